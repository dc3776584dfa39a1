"""The answers to the exercises of lesson 8."""

from collections.abc import Callable

import sympy as sp

from ...symbolic.symbols import Q2, R, h1, h2, k, r2
from ..exercise import Exercise
from .common import choice, rhs


def _denominator_of_4_15() -> sp.Expr:
    return sp.denom(rhs("4-15") ** 2)


EXERCISES: dict[str, Callable[[], Exercise]] = {
    "8.1": lambda: Exercise(
        float(sp.solve(_denominator_of_4_15(), h2)[0].subs({R: 0.73, r2: 0.9, h1: 30})),
        "Set the denominator of 4-15 to zero.",
        {"The denominator has r2·h1, not h1.": 30 * (2 * 0.73 - 1)},
        unit="dollars per unit-year",
        symbol=h2,
        stated_with=">",
    ),
    "8.2": lambda: Exercise(
        rhs("4-9").subs(k, R / 2) - rhs("4-9").subs(k, R),
        "Only one term of 4-9 holds k.",
        {"Only half of the saving is lost.": h1 * R * Q2,
         "The cost goes up, so the answer is positive.": -h1 * R * Q2 / 2},
    ),
    "8.3": choice(
        "c",
        a="The same units are repaired each year, whatever the lots.",
        b="Smaller lots mean more of them. How many units are repaired in a year?",
    ),
}  # fmt: skip
