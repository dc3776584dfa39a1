import repairable_lib as lib

ISSUED, RETURNED, FINISHED, REPAIRED = (
    sum(counts)
    for counts in (
        [58, 66, 51, 63, 70, 55, 61, 56], [53, 57, 47, 58, 61, 51, 54, 51],
        [45, 60, 45, 60, 60, 45, 60, 45], [39, 50, 36, 53, 51, 40, 49, 39],
    )
)  # fmt: skip
GEARBOX = lib.Item(
    D=ISSUED / 2, r0=RETURNED / ISSUED, r2=REPAIRED / FINISHED, A1=600, A2=150, h1=240, h2=127.5,
    C1=1200, C2=450,
)  # fmt: skip
r, R, saving = GEARBOX.r, GEARBOX.R, GEARBOX.C1 - GEARBOX.C2
x = 2**0.5

NUMBERS = [
    ISSUED, RETURNED, FINISHED, REPAIRED, r, R, r / R, r * GEARBOX.D, saving,
    r * GEARBOX.D * saving, x, 1 / x, x - 1, (x + 1 / x) / 2,
]  # fmt: skip
