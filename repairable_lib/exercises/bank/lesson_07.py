"""The answers to the exercises of lesson 7."""

from collections.abc import Callable

import sympy as sp

from ... import report
from ...catalogue.columns import Catalogue
from ...catalogue.solver import solve_catalogue
from ...symbolic import equation
from ...symbolic.symbols import A1, C1, D, Q1_star, R, h1, lambda1, lambda2, lambda3
from ..exercise import Exercise
from .common import choice, rhs


def _price_of_inductions(L: float) -> float:
    return solve_catalogue(Catalogue.from_items(report.SECTION_6_ITEMS), L=L).multipliers["L"]


EXERCISES: dict[str, Callable[[], Exercise]] = {
    "7.1": lambda: Exercise(
        _price_of_inductions(40),
        "Use the closed form, with the inductions made when there is no limit.",
        {"That is A2 + λ2, the whole cost of an induction.": _price_of_inductions(40) + 50,
         "Lots grow as the square root of the price, so square the ratio.":
             (50 * (_price_of_inductions(40) + 50)) ** 0.5 - 50},
        unit="dollars per induction", symbol=lambda2,
    ),
    "7.2": lambda: Exercise(
        equation("two multipliers").expr[0].rhs.subs(R, 1),
        "Put R = 1 into the form for two multipliers.",
        {"Both limits bind: the price of an order is missing.": rhs("6-21").subs(R, 1),
         "The charge λ3·C1 is on the whole lot, while h1 is on half of it.":
             sp.sqrt(2 * D * (A1 + lambda1) / (h1 + lambda3 * C1))},
        symbol=Q1_star,
    ),
    "7.3": choice(
        "b",
        a="The multiplier is a saving per induction, not a count of them.",
        c="The multiplier is the saving from one more induction. Is that above the charge?",
    ),
}  # fmt: skip
