import repairable_lib as lib

ITEM = lib.EXAMPLE_1
ROUNDED = lib.rounded_policy(ITEM)

NUMBERS = [
    ITEM.r, ITEM.R, ITEM.R * ITEM.D, ITEM.r * ITEM.D,
    2 * ITEM.A2 * ITEM.r0 * ITEM.r2**2 * ITEM.D, ITEM.h2 + ITEM.h1 * ITEM.r2 * (1 - 2 * ITEM.R),
    ROUNDED.X2, ITEM.D * 5 * ROUNDED.T2, ROUNDED.n - 5, 2.47**2,
    4.97,  # as the report prints it
]  # fmt: skip
