"""The answers to the exercises of lesson 9."""

from collections.abc import Callable

import sympy as sp

from ...policy import policy_for_lots
from ...symbolic import values
from ...symbolic.symbols import h1, h2, r2
from ..exercise import Exercise
from .common import PUMP, SHOP_SCRAP, choice, rhs

EXERCISES: dict[str, Callable[[], Exercise]] = {
    "9.1": lambda: Exercise(
        policy_for_lots(PUMP, 42, 36).cost
        - float(rhs("substitution").subs(values(PUMP, policy_for_lots(PUMP, 42, 36)))),
        "Use the formula for the saving, with R = 1 − r0·r2.",
        {SHOP_SCRAP: (PUMP.h1 - PUMP.h2) * 2 * PUMP.R * 18,
         "The saving has n − 1, not n.": (PUMP.h1 - PUMP.h2 / PUMP.r2) * 3 * PUMP.R * 18},
        unit="dollars a year",
        symbol="saving",
    ),
    "9.2": lambda: Exercise(
        sp.solve(rhs("saving"), h2)[0],
        "Set the saving to zero, with n > 1.",
        {SHOP_SCRAP: h1, "Check which side r2 goes on.": h1 / r2},
        symbol=h2,
    ),
    "9.3": choice(
        "b",
        a="How many policies did we compare?",
        c="Each policy was already given its own best lots.",
    ),
}  # fmt: skip
