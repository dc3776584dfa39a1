"""The annual cost of given lots: equations 4-8 and 4-9."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .item import Item


class Costs(NamedTuple):
    """The variable cost by component, in dollars a year: numbers, or arrays of one shape."""

    ordering: Any
    inducting: Any
    holding_rfi: Any
    holding_nrfi: Any

    @property
    def total(self) -> Any:
        return sum(self)


COST_NAMES = ("orders", "inductions", "RFI holding", "NRFI holding")


def checked_phase(item: Item, k: float | None) -> float:
    """The phase k = t1/T2 (4-13), which defaults to its best value, R."""
    if k is None:
        return item.R
    k = checks.non_negative("k", k)
    if k > item.R + 1e-12:  # a typed 0.19 is a hair above 1 - 0.9 * 0.9
        raise ValueError(
            f"k = {k:g} is not allowed; it must be between 0 and R = {item.R:g}. "
            "Above R the shelf runs empty before the last repair lot arrives."
        )
    return min(k, item.R)


def cost_components(item: Item, Q1: ArrayLike, Q2: ArrayLike, k: float | None = None) -> Costs:
    """The parts of 4-9, in dollars a year, for lots Q1 and Q2 in units.

    With no repair Q2 plays no part, and with no loss Q1 plays none.
    """
    k = checked_phase(item, k)
    bought, repaired = np.broadcast_arrays(
        checks.lots("Q1", Q1, needed=item.R > 0), checks.lots("Q2", Q2, needed=item.r > 0)
    )
    ordering, inducting, rfi, nrfi = np.zeros((4, *bought.shape))
    if item.R > 0:
        ordering = item.A1 * item.R * item.D / bought
        rfi = bought / 2
    if item.r > 0:
        inducting = item.A2 * item.r * item.D / repaired
        rfi = rfi + repaired / 2 - k * repaired
        nrfi = repaired / (2 * item.r2)
    parts = (ordering, inducting, item.h1 * rfi, item.h2 * nrfi)
    return Costs(*(parts if bought.ndim else map(float, parts)))


def annual_cost(item: Item, Q1: ArrayLike, Q2: ArrayLike, k: float | None = None) -> Any:
    """K of 4-9, in dollars a year: a number, or an array for arrays of lots (units).

    It is the true cost only when T1/T2 is whole; `run_policy` prices any lots.

    >>> from repairable_lib import EXAMPLE_1
    >>> round(annual_cost(EXAMPLE_1, Q1=5, Q2=9), 2)
    1684.76
    """
    return cost_components(item, Q1, Q2, k).total


def full_annual_cost(item: Item, Q1: ArrayLike, Q2: ArrayLike, k: float | None = None) -> Any:
    """Equation 4-8, in dollars a year: 4-9 plus the price of the units bought and repaired."""
    total = annual_cost(item, Q1, Q2, k)
    for symbol, share in (("C1", item.R), ("C2", item.r)):
        price = getattr(item, symbol)
        if share > 0:
            if price is None:
                raise ValueError(f"{symbol} is not given, and 4-8 needs it. Add it to the item.")
            total = total + price * share * item.D
    return total
