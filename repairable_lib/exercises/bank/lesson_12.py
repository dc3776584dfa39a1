"""The answers to the exercises of lesson 12."""

from collections.abc import Callable

import sympy as sp

from ...rules import ceiling
from ...symbolic.symbols import R, r0, r2
from ..exercise import Exercise
from .common import PUMP, choice, rhs


def _margin(successes: int, trials: int) -> Exercise:
    share = successes / trials
    miss = (share * (1 - share) / trials) ** 0.5
    return Exercise(
        2 * miss,
        "Find the share returned, and then twice its typical miss.",
        {"That is the typical miss. A 95% interval takes twice as much.": miss,
         "That is the estimate itself. How far off might it be?": share,
         "The trials are the units issued, not those returned.":
             2 * miss * (trials / successes) ** 0.5},
        stated_with="±",
    )  # fmt: skip


def _elasticity_of_the_lot() -> Exercise:
    lot = rhs("4-11").subs(R, 1 - r0 * r2)
    answer = sp.cancel(r2 * sp.diff(lot**2, r2) / (2 * lot**2))
    return Exercise(
        answer,
        "Find the elasticity of R = 1 − r0·r2 first.",
        {"That is the elasticity of R. What does the square root do to it?": 2 * answer,
         "That is the slope of ln Q1. An elasticity multiplies it by r2.": answer / r2},
    )  # fmt: skip


def _percent_extra(times: float) -> float:
    """For any item, the cost of the lots planned when its demand was that many times smaller."""
    a1, c1, a2, c2 = truth = ceiling(PUMP)

    def cost(scale: float) -> float:
        return float(truth.cost((a1 / c1 / scale) ** 0.5, (a2 / c2 / scale) ** 0.5))

    return 100 * (cost(times) / cost(1) - 1)


EXERCISES: dict[str, Callable[[], Exercise]] = {
    "12.1": lambda: _margin(170, 200),
    "12.2": _elasticity_of_the_lot,
    "12.3": lambda: Exercise(
        _percent_extra(3),
        "Find x, the planned lot over the best one, and put it into (x + 1/x)/2.",
        {"A lot goes as the square root of demand, so x is not 1/3.": _percent_extra(9),
         "That is the whole cost. How much of it is extra?": 100 + _percent_extra(3)},
        unit="%",
    ),
    "12.4": choice(
        "c",
        a="Would the rent fall if you placed one order fewer?",
        b="You buy the same units in a year whatever the lot, so that is part of their price.",
    ),
}  # fmt: skip
