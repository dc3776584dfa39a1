import repairable_lib as lib

item = lib.MOSTLY_LOST
NUMBERS = [
    lib.report.PRINTED["Example 1"]["rounded"]["cost"],
    item.R * item.h1,
    item.h1 / 2,
    item.h2 / (2 * item.r2),
]

one, rounded = lib.EXAMPLE_1, lib.rounded_policy(lib.EXAMPLE_1)
NUMBERS += [rounded.Q1 - one.R * one.D * 5 * rounded.T2, lib.unconstrained_policy(lib.EXAMPLE_2).n]
