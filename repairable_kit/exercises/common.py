"""What the exercises of several lessons share."""

from collections.abc import Callable

import sympy as sp

from repairable_lib.item import Item
from repairable_lib.symbolic import equation

from ..checker.exercise import Exercise

Bank = dict[str, Callable[[], Exercise]]  # by label

# The item that the exercises share.
PUMP = Item(D=600, r0=0.8, r2=0.9, A1=200, A2=60, h1=40, h2=18, tau1=0.75, tau2=1 / 12, name="Pump")

ONLY_LOSSES = "Only the lost units are bought: that is R·D a year, not D."
SHOP_SCRAP = "Some carcasses fail repair, so a lot of Q2 needs Q2/r2 of them."
YEARS = "The model's unit of time is the year, not the month."
BOTH_RATES = "A unit must get through both the field and the shop."


def rhs(label: str) -> sp.Expr:
    return equation(label).expr.rhs


def choice(right: str, **hints: str) -> Callable[[], Exercise]:
    return lambda: Exercise(right, "", {hint: letter for letter, hint in hints.items()})
