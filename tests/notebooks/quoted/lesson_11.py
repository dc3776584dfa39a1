import repairable_lib as lib

NUMBERS = [
    lib.best_policy(lib.SLOW_SPARE).Q1,
    lib.EXAMPLE_2.r,
    lib.EXAMPLE_2.R,
    365 * lib.warehouse_plan(lib.EXAMPLE_1).Q1 / lib.EXAMPLE_1.D,
]
