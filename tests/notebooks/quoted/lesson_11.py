import repairable_lib as lib
from repairable_kit.exercises.common import PUMP

clock, held_back = (lib.true_cost(lib.EXAMPLE_1, 5, 9, rule) for rule in ("clock", "just in time"))

NUMBERS = [PUMP.h2, lib.warehouse_plan(PUMP).Q1 + 1, clock - held_back]
