import repairable_lib as lib

NUMBERS = [
    lib.EXAMPLE_2.r2,
    lib.optimal_policy(lib.EXAMPLE_1).cost - lib.substitution_policy(lib.EXAMPLE_1).cost,
]
