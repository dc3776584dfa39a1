import repairable_lib as lib

NUMBERS = [lib.rounded_policy(lib.EXAMPLE_1).n - 5]
