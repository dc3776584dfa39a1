"""The best lots under the report's policy: Sections 4 and 5, and the optimum for whole n."""

import math
from typing import Any, NamedTuple

import numpy as np

from . import checks
from .costs import checked_phase
from .item import Item
from .policy import Policy, policy_for_lots


class NoSolution(ValueError):
    """Equation 4-12 or 4-15 has no solution for this item."""


def lot_denominator(item: Any, k: Any) -> Any:
    """The denominator of 4-12, in dollars per unit-year, for an item or a whole catalogue."""
    return item.h2 + item.r2 * item.h1 * (1 - 2 * k)


def has_repair_lot(item: Any, k: Any) -> Any:
    """Whether 4-12 has a solution: its denominator must be above zero by more than rounding."""
    return lot_denominator(item, k) > 1e-14 * item.r2 * item.h1


def unconstrained_policy(item: Item, k: float | None = None) -> Policy:
    """Q1 by 4-11 and Q2 by 4-12, or by 4-15 when k is left at R. n is left fractional.

    >>> from repairable_lib import EXAMPLE_1
    >>> round(unconstrained_policy(EXAMPLE_1).Q2, 3)
    9.019
    """
    label = "4-15" if k is None else "4-12"
    k = checked_phase(item, k)
    Q1 = math.sqrt(2 * item.A1 * item.R * item.D / item.h1) if item.R > 0 else 0.0
    Q2 = 0.0
    if item.r > 0:
        denominator = lot_denominator(item, k)
        if not has_repair_lot(item, k):
            raise NoSolution(
                f"Equation {label} has no solution: with k = {k:.4g}, its denominator "
                f"h2 + r2·h1·(1 − 2k) = {round(denominator, 12) + 0.0:.4g} is not positive, so 4-9 "
                "keeps falling as Q2 grows. Use optimal_policy, which keeps n whole."
            )
        Q2 = math.sqrt(2 * item.A2 * item.r0 * item.r2**2 * item.D / denominator)
    return policy_for_lots(item, Q1, Q2, k, name="unconstrained")


def adjusted_policy(item: Item) -> Policy:
    """Section 5: keep Q2 from 4-15, and move Q1 so that n is the nearest whole number from 1 up."""
    free = unconstrained_policy(item)
    Q1 = matching_Q1(item, checks.nearest_count(free.n), free.Q2) if item.is_mixed else free.Q1
    return policy_for_lots(item, Q1, free.Q2, name="adjusted")


def rounded_policy(item: Item) -> Policy:
    """Section 5: the adjusted lots in whole units. A lot that is needed is at least 1."""
    adjusted = adjusted_policy(item)
    Q1, Q2 = checks.nearest_count(adjusted.Q1), checks.nearest_count(adjusted.Q2)
    return policy_for_lots(item, Q1, Q2, name="rounded")


def require_mixed(item: Item) -> None:
    if not item.is_mixed:
        raise ValueError(
            f"r0·r2 = {item.r:g}, so this item is never {'lost' if item.r else 'repaired'} and "
            "n = T1/T2 has no meaning. r0·r2 must lie strictly between 0 and 1."
        )


def matching_Q1(item: Item, n: float, Q2: float) -> float:
    """The Q1 (units) that replaces what is lost during n repair cycles (4-7)."""
    require_mixed(item)
    return float(n * Q2 * item.R / item.r)


class Holding(NamedTuple):
    """A yearly holding cost of Q2·(base + slope·n), once Q1 = n·Q2·R/r is put in.

    Its numbers, and those of the `item` given to it, may be arrays.
    """

    base: Any
    slope: Any

    def best_count(self, item: Any, *, inverse: bool = False) -> Any:
        """The whole n, or the whole 1/n, that minimises K² = α·n + β/n + constant."""
        alpha, beta = item.A2 * self.slope, item.A1 * self.base
        if inverse:
            alpha, beta = beta, alpha
        below = np.maximum(1, np.floor(np.sqrt(np.maximum(beta, 0) / alpha)))
        return below + (alpha * below * (below + 1) < beta)

    def best_Q2(self, item: Any, n: Any) -> Any:
        return np.sqrt((item.A1 / n + item.A2) * item.r * item.D / (self.base + self.slope * n))

    def least_cost(self, item: Any, n: Any) -> Any:
        """At the best Q2 the fixed costs equal the holding cost."""
        return 2 * self.best_Q2(item, n) * (self.base + self.slope * n)


def report_holding(item: Any) -> Holding:
    """The holding terms of 4-9 with k = R."""
    base = item.h2 / (2 * item.r2) + item.h1 * (0.5 - item.R)
    return Holding(base, slope=item.h1 * item.R / (2 * item.r))


def optimal_policy(item: Item, n: int | None = None) -> Policy:
    """The true minimum of 4-9 with k = R over whole n, or the best lots for a given n.

    >>> from repairable_lib import EXAMPLE_2
    >>> best = optimal_policy(EXAMPLE_2)
    >>> best.n, round(best.cost, 2)
    (2, 6925.26)
    """
    if n is None and not item.is_mixed:
        free = unconstrained_policy(item)
        return policy_for_lots(item, free.Q1, free.Q2, name="optimal")
    require_mixed(item)
    holding = report_holding(item)
    count = holding.best_count(item) if n is None else checks.whole("n", n, least=1)
    Q2 = holding.best_Q2(item, count)
    name = "optimal" if n is None else f"best for n = {count}"
    return policy_for_lots(item, matching_Q1(item, count, Q2), Q2, name=name)
