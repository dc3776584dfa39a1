from repairable_kit.exercises.core import VALVE
from repairable_lib import SKETCH, policy_for_lots, sawtooth_curves

LATE, EARLY = (policy_for_lots(SKETCH, 19.2, 9.6, k) for k in (SKETCH.R, 0.3))
PILES = [sawtooth_curves(SKETCH, plan).nrfi.level[0] for plan in (LATE, EARLY)]
RETURNS = SKETCH.r0 * SKETCH.D

NUMBERS = [
    SKETCH.D, VALVE.k, VALVE.Q1 / VALVE.T1, VALVE.Q2 / VALVE.T2,
    LATE.X2, RETURNS, *PILES, LATE.X2 - PILES[0], (LATE.X2 - PILES[0]) / RETURNS,
    LATE.k * LATE.T2, SKETCH.tau2 / LATE.T2, LATE.X2 + PILES[1],
]  # fmt: skip
