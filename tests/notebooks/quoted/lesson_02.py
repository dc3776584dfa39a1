from repairable_kit.exercises import PUMP
from repairable_lib import EXAMPLE_1

NUMBERS = [PUMP.R * PUMP.D, EXAMPLE_1.C1]
