"""The answers to the exercises of lesson 6."""

from collections.abc import Callable

import sympy as sp

from ... import solvers
from ...symbolic import equation
from ...symbolic.symbols import Q1, Q2, R, n, r0
from ..checker import Exercise
from .common import BOTH_RATES, PUMP, choice

EXERCISES: dict[str, Callable[[], Exercise]] = {
    "6.1": lambda: Exercise(
        solvers.adjusted_policy(PUMP).Q1,
        "Find both unconstrained lots. What n do they give?",
        {"That is 4-11, before the adjustment.": solvers.unconstrained_policy(PUMP).Q1,
         "That is the rounded plan: one step too far.": solvers.rounded_policy(PUMP).Q1,
         "That moves both lots; Section 5 keeps Q2.": solvers.optimal_policy(PUMP).Q1},
    ),
    "6.2": lambda: Exercise(
        sp.solve(equation("4-7").expr[4].rhs / equation("4-7").expr[0].rhs - n, Q2)[0],
        "Start from T1/T2 = n, with T1 and T2 from 4-7.",
        {BOTH_RATES: Q1 * r0 / (n * R), "Units are lost and repaired at different rates.": Q1 / n},
    ),
    "6.3": choice(
        "a",
        b="By what factor are the lots too large? They grow as the square root of the fixed costs.",
        c="First find the factor by which the lots are too large, then use the table.",
    ),
}  # fmt: skip
