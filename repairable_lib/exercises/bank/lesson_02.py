"""The answers to the exercises of lesson 2."""

from collections.abc import Callable

from ...policy import policy_for_lots
from ...symbolic import equation
from ...symbolic.symbols import Q2, D, r0, r2
from ..checker import Exercise
from .common import ONLY_LOSSES, PUMP, SHOP_SCRAP, YEARS, choice

EXERCISES: dict[str, Callable[[], Exercise]] = {
    "2.1": lambda: Exercise(
        policy_for_lots(PUMP, 1, 36).X2,
        "How many must go in for 36 to come out?",
        {SHOP_SCRAP: 36, "More must go in than come out.": 36 * PUMP.r2,
         "These carcasses are already back from the field.": 36 / PUMP.r},
        unit="carcasses", symbol="X2",
    ),
    "2.2": lambda: Exercise(
        equation("4-7").expr[0].rhs,
        "Divide the number of carcasses needed by the rate at which they arrive.",
        {SHOP_SCRAP: Q2 / (r0 * D), "Only a fraction r0 of the failures come back.": Q2 / (r2 * D),
         "That is how long a lot lasts on the shelf, not how long it takes to gather.": Q2 / D},
        symbol="T2",
    ),
    "2.3": lambda: Exercise(
        policy_for_lots(PUMP, 42, 36).T1,
        "A bought lot replaces losses. How fast are pumps lost?",
        {ONLY_LOSSES: 42 / PUMP.D, YEARS: 12 * policy_for_lots(PUMP, 42, 36).T1},
        unit="years", symbol="T1",
    ),
    "2.4": choice(
        "b",
        a="Move τ2 in the explorer and watch the upper curve.",
        c="Carcasses in the shop have left the NRFI stock. Watch the height of the lower curve.",
    ),
}  # fmt: skip
