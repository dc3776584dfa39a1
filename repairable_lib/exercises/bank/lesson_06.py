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
        unit="pumps", symbol="Q1",
    ),
    "6.2": lambda: Exercise(
        sp.solve(equation("4-7").expr[4].rhs / equation("4-7").expr[0].rhs - n, Q2)[0],
        "Start from T1/T2 = n, with T1 and T2 from 4-7.",
        {BOTH_RATES: Q1 * r0 / (n * R), "Units are lost and repaired at different rates.": Q1 / n},
        symbol="Q2",
    ),
    "6.3": choice(
        "a",
        b="By what factor are the lots too large? They grow as the square root of the fixed costs.",
        c="First find the factor by which the lots are too large, then use the table.",
    ),
    "6.4": lambda: Exercise(
        solvers.optimal_policy(PUMP).Q2,
        "Find the best whole n. Then work out b, a and c, and take √(a/c).",
        {"That is 4-15. The true optimum moves Q2 as well.": solvers.adjusted_policy(PUMP).Q2,
         "That is the optimum's Q1.": solvers.optimal_policy(PUMP).Q1},
        unit="pumps", symbol="Q2",
    ),
    "6.5": lambda: Exercise(
        min(range(1, 10), key=lambda count: count + 2.47**2 / count),
        "β/α is the square of the unconstrained n. Find the first n with n(n + 1) ≥ β/α.",
        {"That is the nearest, but is it the cheapest? Compare 2 × 3 with β/α.": round(2.47)},
        symbol="n",
    ),
    "6.6": lambda: Exercise(
        "n^2 = 2 A1 r0 r2 b/(A2 h1 R)",
        "Multiply out the brackets, differentiate, and get n² alone on the left.",
        {"That is α/β. Which of the two goes with 1/n?": "n^2 = A2 h1 R/(2 A1 r0 r2 b)"},
        start="diff(4 r0 r2 D (A1/n + A2) (b + h1 R n/(2 r0 r2)), n) = 0",
        given=(
            "b = h2/(2 r2) + h1/2 - h1 R", "a = r0 r2 D (A1/n + A2)", "c = b + h1 R n/(2 r0 r2)",
            "alpha = 2 A2 h1 R D", "beta = 4 A1 r0 r2 D b",
        ),
    ),
}  # fmt: skip
