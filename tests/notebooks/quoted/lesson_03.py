from repairable_lib import SKETCH

NUMBERS = [SKETCH.D, SKETCH.r0, SKETCH.r2]
