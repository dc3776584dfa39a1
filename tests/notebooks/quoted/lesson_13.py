import repairable_lib as lib
from repairable_kit.exercises import PUMP

BEST = lib.optimal_policy(lib.EXAMPLE_1)
ISSUED, STEP = lib.EXAMPLE_1.D * BEST.T1, BEST.Q1 / BEST.n
DEPTHS = 0.1 * ISSUED
PUMP_K = lib.optimal_policy(PUMP).cost

NUMBERS = [
    ISSUED, DEPTHS, STEP, 2 * STEP, 3 * STEP, DEPTHS / 2, (DEPTHS + STEP) / 3,
    PUMP.r * PUMP.D, 42 / 3, 2 * 42 / 3, 42 + 3 * 36, 40 / (40 + 120), 37.5 / 2,
    PUMP_K, 3 * PUMP.R * PUMP.D, TIED := 80 * PUMP.r / PUMP.R,
    lib.annual_cost(PUMP, 80, TIED / 6) - PUMP_K,
]  # fmt: skip

ONE = lib.EXAMPLE_1
SAVED = ONE.r * ONE.D * (1 / 200 - 1 / 600) * BEST.Q2 * (ONE.h1 + ONE.h2 / ONE.r2) / 2
NUMBERS += [365 * SAVED / (ONE.h2 * ONE.r0 * ONE.D)]  # the days of τ2 that cost as much
