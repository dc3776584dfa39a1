import repairable_lib as lib

item = lib.MOSTLY_LOST
NUMBERS = [
    lib.report.PRINTED["Example 1"]["rounded"]["cost"],
    item.R * item.h1,
    item.h1 / 2,
    item.h2 / (2 * item.r2),
]
