"""The answers to the exercises of lesson 11."""

from collections.abc import Callable

import sympy as sp

from ...rules import true_components
from ...symbolic import positive_root
from ...symbolic.symbols import A1, Q1, D, H, R, h1, r0, r2
from ...warehouse import warehouse_plan
from ..exercise import Exercise
from .common import PUMP, choice, rhs


def _slack(Q1: float, Q2: float) -> float:
    clock, held_back = (true_components(PUMP, Q1, Q2, rule) for rule in ("clock", "just in time"))
    return (clock.holding_rfi - held_back.holding_rfi) / PUMP.h1


EXERCISES: dict[str, Callable[[], Exercise]] = {
    "11.1": lambda: Exercise(
        _slack(40, 36),
        "Write T1/T2 = r·Q1/(R·Q2) as p/q in lowest terms. Then g = R·Q2/q.",
        {"That is the ceiling's slack. These lots give a simple fraction, so g is not 0.":
         PUMP.r * 40 / 2,
         "g is R·Q2 only when T1/T2 is whole. Divide it by q.": (PUMP.r * 40 - PUMP.R * 36) / 2},
        unit="pumps",
        symbol="slack",
    ),
    "11.2": lambda: Exercise(
        positive_root(rhs("ceiling").diff(Q1), Q1),
        "Only three terms of the ceiling hold Q1. Set their slope to zero.",
        {"That is 4-11, which is the case H = h1.": sp.sqrt(2 * A1 * R * D / h1),
         "The slack grows with Q1 too.": sp.sqrt(2 * A1 * D / h1),
         "The slack is r·Q1/2, not Q1/2.": sp.sqrt(2 * A1 * R * D / (h1 * R + H)),
         "Check which holding cost goes with R.": sp.sqrt(2 * A1 * R * D / (H * R + h1 * r0 * r2))},
        symbol="Q1",
    ),
    "11.3": lambda: Exercise(
        warehouse_plan(PUMP).Q1,
        "Choose the rule first, for H. Then find the least Q1 with Q1·(Q1 + 1) ≥ a1/c1.",
        {"That is the best lot on the clock. Is h2/r2 below h1?":
         warehouse_plan(PUMP.replace(h2=PUMP.h1)).Q1,
         "The slack waits as carcasses, 1/r2 of them to a pump, so H is h2/r2.":
         warehouse_plan(PUMP.replace(h2=PUMP.h2 * PUMP.r2)).Q1},
        unit="pumps",
        symbol="Q1",
    ),
    "11.4": choice(
        "c",
        a="How wide is a spike? And how well are r0 and r2 known?",
        b="The true cost is the ceiling less H·g/2, and g is never negative.",
    ),
}  # fmt: skip
