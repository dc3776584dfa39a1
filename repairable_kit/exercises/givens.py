"""What a student's working may use without saying so: an item's numbers, and a lesson's symbols."""

from dataclasses import replace

import sympy as sp

from repairable_lib import EXAMPLE_1, EXAMPLE_2, Item, policy_for_lots
from repairable_lib.symbolic import values
from repairable_lib.symbolic.symbols import A2, L0, Q1, Q2, D, L, R, b, h1, k, n, p, r, r0, r2, t1

from ..checker.exercise import Exercise
from ..checker.names import LETTERS, REGIONS
from .common import PUMP, rhs

mu, rho = sp.symbols("mu rho", real=True)


def _with_lots(item: Item, Q1: float, Q2: float) -> dict[sp.Symbol, float]:
    return values(item, policy_for_lots(item, Q1, Q2))


# For working that belongs to no exercise.
ITEMS = {
    "the pump": _with_lots(PUMP, 42, 36),
    "Example 1": _with_lots(EXAMPLE_1, 5, 9),
    "Example 2": _with_lots(EXAMPLE_2, 95, 203),
}

_PUMP, _PLAN = values(PUMP), ITEMS["the pump"]
_VALVE = _with_lots(PUMP.replace(D=250, r0=0.8, r2=0.8, tau2=0.05), 36, 16)
NUMBERS = {
    **dict.fromkeys(("1.1", "5.1", "5.9", "6.1", "6.4", "10.1", "11.3", "13.5"), _PUMP),
    **dict.fromkeys(("2.1", "2.3", "4.1", "9.1"), _PLAN),
    **dict.fromkeys(("3.6", "3.7", "3.8", "3.9"), _VALVE),
    "3.1": {Q1: 42, D: PUMP.D, t1: 0.02},
    "4.5": _PUMP | {Q1: 42, Q2: 36, k: 0.1},
    "5.3": _with_lots(PUMP.replace(tau1=7 / 12), 42, 36),
    "5.5": _PUMP | {Q2: 36, k: 0.4},
    "6.8": {D: EXAMPLE_1.D, r0: EXAMPLE_1.r0, r2: EXAMPLE_1.r2},
    "7.1": {A2: 50, L0: 60.04, L: 40},
    "8.1": {R: 0.73, r2: 0.9, h1: 30},
    "11.1": _PUMP | {Q1: 40, Q2: 36},
    "11.5": _PUMP | {n: 4, Q2: 38 * PUMP.r2},
    "13.1": _PLAN | {mu: 1080},
    "13.2": _PUMP | {Q1: 42, Q2: 36, mu: 540},
    "13.3": _PLAN | {p: 120},
}
# By lesson, or by exercise.
SYMBOLS = {
    **dict.fromkeys(("3", "4"), REGIONS),
    **dict.fromkeys(("5.7", "5.9", "6.1", "6.4"), {b: LETTERS[b]}),
    "12.2": {Q1: rhs("4-11")},
    "13": {rho: r * D / mu},
}


def with_givens(label: str, exercise: Exercise) -> Exercise:
    """An exercise of the course, with the numbers of its question and the symbols of its lesson."""
    meanings = SYMBOLS.get(label) or SYMBOLS.get(label.partition(".")[0], {})
    given = tuple(sp.Eq(name, formula) for name, formula in meanings.items())
    numbers = exercise.numbers or NUMBERS.get(label, {})
    return replace(exercise, given=exercise.given + given, numbers=numbers)
