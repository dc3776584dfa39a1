from repairable_lib.exercises import PUMP

NUMBERS = [PUMP.R * PUMP.D, PUMP.D, PUMP.R]
