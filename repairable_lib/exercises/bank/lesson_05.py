"""The answers to the exercises of lesson 5."""

from collections.abc import Callable

import sympy as sp

from ... import solvers
from ...policy import procurement_reorder_time
from ...symbolic import equation, values
from ...symbolic.symbols import Q2, h2, k
from ..checker import Exercise
from .common import ONLY_LOSSES, PUMP, YEARS, choice, rhs

EXERCISES: dict[str, Callable[[], Exercise]] = {
    "5.1": lambda: Exercise(
        solvers.unconstrained_policy(PUMP).Q1,
        "Use 4-11, with R = 1 − r0·r2.",
        {ONLY_LOSSES: solvers.unconstrained_policy(PUMP.replace(r0=0)).Q1,
         YEARS: solvers.unconstrained_policy(PUMP.replace(D=50)).Q1},
        unit="pumps", symbol="Q1_star",
    ),
    "5.2": lambda: Exercise(
        rhs("4-15").subs(h2, 0),
        "Drop the NRFI term from 4-9, put k = R, and set the slope in Q2 to zero.",
        {"You have lost the saving −h1·k·Q2.": rhs("4-12").subs({h2: 0, k: 0}),
         "Put k = R.": rhs("4-12").subs(h2, 0),
         "That is the square of the lot.": rhs("4-15").subs(h2, 0) ** 2},
        symbol="Q2_star",
    ),
    "5.3": lambda: Exercise(
        procurement_reorder_time(0.25, 7 / 12)[1],
        "Find the least m with m·T1 > τ1, then subtract.",
        {YEARS: 2, "That is T1 − τ1, a time before the cycle began. Try a larger m.": 0.25 - 7 / 12,
         "That is what is left of the cycle after the order.": 1 / 12},
        unit="years", symbol="delta_a",
    ),
    "5.4": choice(
        "b",
        a="D sits under a square root.",
        c="n is T1/T2. What happens to each of them?",
    ),
    "5.5": lambda: Exercise(
        -float(rhs("trough").subs(values(PUMP)).subs({Q2: 36, k: 0.4})),
        "Find the last trough: what the bought stock has, less what the repaired stock owes.",
        {"The repaired stock owes that many, but the bought stock covers some of them.": 0.4 * 36,
         "k − R is a share of one repair cycle's demand, D·T2, which is more than Q2.":
             (0.4 - PUMP.R) * 36},
        unit="pumps",
    ),
    "5.6": lambda: Exercise(
        "k <= R",
        "Write t2 and Q2 in terms of T2, by 4-7.",
        {"Dividing by a positive number, or adding one, keeps the sense of ≥.": "k >= R"},
        start="R D t2 >= k Q2",
    ),
    "5.7": lambda: Exercise(
        sp.Eq(Q2, rhs("4-15")),
        "Solve for Q2² and take the root, which gives 4-12. Then put k = R.",
        {"Multiplying by 2·r2 puts a second r2 on top.":
             "Q2 = sqrt(2 A2 r0 r2 D/(h2 + h1 r2 (1 - 2R)))"},
        start=equation("4-10").expr[1], given=("k = R",), steps=2,
    ),
}  # fmt: skip
