import numpy as np

import repairable_lib as lib
from repairable_kit.explorers.game_rules import ITEM, WEEKS_A_YEAR, reference_play

PLAN, FREE = lib.policy_for_lots(ITEM, 20, 15), lib.unconstrained_policy(ITEM)
A_YEAR = [ITEM.D, *PLAN.components, PLAN.cost, FREE.cost, lib.true_cost(ITEM, FREE.Q1, FREE.Q2)]

NUMBERS = [
    *np.divide(A_YEAR, WEEKS_A_YEAR), WEEKS_A_YEAR, ITEM.D, ITEM.r0, ITEM.r2, ITEM.A1, ITEM.A2,
    100 * ITEM.R, 100 * ITEM.r0, 100 * (1 - ITEM.r0 + 1 - ITEM.r2), 100, ITEM.D * PLAN.T2,
    PLAN.Q2 * (1 / 2 - PLAN.k), PLAN.components.holding_rfi / ITEM.h1, FREE.Q2, FREE.n,
    reference_play("clock").cost, reference_play("just in time").cost,
]  # fmt: skip
