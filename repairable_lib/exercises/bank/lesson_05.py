"""The answers to the exercises of lesson 5."""

from collections.abc import Callable

from ... import solvers
from ...policy import procurement_reorder_time
from ...symbolic.symbols import h2, k
from ..checker import Exercise
from .common import ONLY_LOSSES, PUMP, YEARS, choice, rhs

EXERCISES: dict[str, Callable[[], Exercise]] = {
    "5.1": lambda: Exercise(
        solvers.unconstrained_policy(PUMP).Q1,
        "Use 4-11, with R = 1 − r0·r2.",
        {ONLY_LOSSES: solvers.unconstrained_policy(PUMP.replace(r0=0)).Q1,
         YEARS: solvers.unconstrained_policy(PUMP.replace(D=50)).Q1},
    ),
    "5.2": lambda: Exercise(
        rhs("4-15").subs(h2, 0),
        "Drop the NRFI term from 4-9, put k = R, and set the slope in Q2 to zero.",
        {"You have lost the saving −h1·k·Q2.": rhs("4-12").subs({h2: 0, k: 0}),
         "Put k = R.": rhs("4-12").subs(h2, 0),
         "That is the square of the lot.": rhs("4-15").subs(h2, 0) ** 2},
    ),
    "5.3": lambda: Exercise(
        procurement_reorder_time(0.25, 7 / 12)[1],
        "Find the least m with m·T1 > τ1, then subtract.",
        {YEARS: 2, "That is T1 − τ1, a time before the cycle began. Try a larger m.": 0.25 - 7 / 12,
         "That is what is left of the cycle after the order.": 1 / 12},
        tolerance=0.021,
    ),
    "5.4": choice(
        "b",
        a="D sits under a square root.",
        c="n is T1/T2. What happens to each of them?",
    ),
}  # fmt: skip
