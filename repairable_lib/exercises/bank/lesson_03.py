"""The answers to the exercises of lesson 3."""

from collections.abc import Callable

from ...symbolic.symbols import Q1, Q2, T2, D, i, n, r2, t1
from ..checker import Exercise
from .common import PUMP, SHOP_SCRAP, choice, rhs

EXERCISES: dict[str, Callable[[], Exercise]] = {
    "3.1": lambda: Exercise(
        float(rhs("4-1").subs({Q1: 42, D: PUMP.D, t1: 0.02})),
        "U is a trapezoid. Find the height of its right side first.",
        {"That is the whole rectangle, but stock falls while you wait.": 42 * 0.02,
         "The piece cut off the rectangle is a triangle: halve it.": 42 * 0.02 - PUMP.D * 0.02**2},
        unit="unit-years", symbol="A_U",
    ),
    "3.2": lambda: Exercise(
        rhs("trapezoid").subs(i, 2),
        "Find the stock just after the second repair lot, then integrate for one repair cycle.",
        {"That is the first trapezoid.": rhs("trapezoid").subs(i, 1),
         "That is a rectangle, but stock falls during the cycle.":
             rhs("trapezoid").subs(i, 2) + D * T2**2 / 2},
        symbol="A_V2",
    ),
    "3.3": lambda: Exercise(
        rhs("NRFI area") / (n * T2),
        "Divide the area by the length of the cycle, n·T2.",
        {SHOP_SCRAP: Q2 / 2, "That is the peak. What is a triangle's average height?": Q2 / r2},
        symbol="NRFI",
    ),
    "3.4": choice(
        "a",
        b="The same lots arrive, but later. Does a unit that arrives later wait longer?",
        c="Move k in the explorer and watch the total area.",
    ),
    "3.5": lambda: Exercise(
        rhs("4-2"),
        "Gather the terms in Q1, in Q2, in D·t1 and in D·T2.",
        {"Both trapezoids have a −D·t1, so the bracket has two.":
             "(n-1)/2 T2 (2 Q1 + n Q2 - D t1 - (n-1) D T2)"},
        start="(n-1)/2 T2 (Q1 + Q2 - D t1 - D T2/2 + Q1 + (n-1) Q2 - D t1 - (n-3/2) D T2)",
    ),
}  # fmt: skip
