import repairable_lib as lib

NUMBERS = [
    lib.best_policy(lib.SLOW_SPARE).Q1,
    lib.EXAMPLE_2.r,
    lib.EXAMPLE_2.R,
    365 * lib.warehouse_plan(lib.EXAMPLE_1).Q1 / lib.EXAMPLE_1.D,
]
run = lib.run_policy(lib.SKETCH, lib.policy_for_lots(lib.SKETCH, 16, 9.6))
NUMBERS += run.curves.rfi.level[1::2].tolist()  # what each lot finds on the shelf
