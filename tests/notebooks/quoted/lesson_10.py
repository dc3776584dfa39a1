import repairable_lib as lib

NUMBERS = [lib.EXAMPLE_1.D, lib.EXAMPLE_1.R]
