"""The best lots under the report's policy: Sections 4 and 5, and the optimum for whole n."""

from math import sqrt
from typing import Any, NamedTuple

import numpy as np

from . import checks
from .costs import checked_phase
from .item import Item
from .policy import Policy, policy_for_lots
from .rules import best_whole


class NoSolution(ValueError):
    """Equation 4-12 or 4-15 has no solution for this item: its denominator is not positive.

    >>> from repairable_lib import MOSTLY_LOST
    >>> try:
    ...     unconstrained_policy(MOSTLY_LOST)
    ... except NoSolution as error:
    ...     print(str(error).split(":")[0])
    Equation 4-15 has no solution
    """


def lot_denominator(item: Any, k: Any) -> Any:
    """The denominator of 4-12, in dollars per unit-year, for an item or a whole catalogue."""
    return item.h2 + item.r2 * item.h1 * (1 - 2 * k)


def has_repair_lot(item: Any, k: Any) -> Any:
    """Whether 4-12 has a solution: its denominator must be above zero by more than rounding."""
    return lot_denominator(item, k) > 1e-14 * item.r2 * item.h1


def unconstrained_policy(item: Item, k: float | None = None) -> Policy:
    """The lots that minimise 4-9 when n = T1/T2 is left fractional.

        Q1* = √(2·A1·R·D / h1)                               (4-11)
        Q2* = √(2·A2·r0·r2²·D / (h2 + r2·h1·(1 − 2k)))       (4-12; 4-15 when k = R)

    item: the Item. If that denominator is not positive, NoSolution is raised.
    k: the phase t1/T2 (4-13), from 0 to R; R if left out.

    >>> from repairable_lib import EXAMPLE_1
    >>> free = unconstrained_policy(EXAMPLE_1)
    >>> round(free.Q1, 3), round(free.Q2, 3)
    (4.837, 9.019)
    """
    label = "4-15" if k is None else "4-12"
    k = checked_phase(item, k)
    D, r0, r2, R, A1, A2, h1 = item.D, item.r0, item.r2, item.R, item.A1, item.A2, item.h1
    denominator = lot_denominator(item, k)
    if item.r > 0 and not has_repair_lot(item, k):
        raise NoSolution(
            f"Equation {label} has no solution: with k = {k:.4g}, its denominator "
            f"h2 + r2·h1·(1 - 2k) = {round(denominator, 12) + 0.0:.4g} is not positive, so 4-9 "
            "keeps falling as Q2 grows. Use optimal_policy, which keeps n whole."
        )
    Q1 = sqrt(2 * A1 * R * D / h1) if R > 0 else 0.0  # 4-11
    Q2 = sqrt(2 * A2 * r0 * r2**2 * D / denominator) if item.r > 0 else 0.0  # 4-12
    return policy_for_lots(item, Q1, Q2, k, name="unconstrained")


def adjusted_policy(item: Item) -> Policy:
    """Section 5's second step: keep Q2 from 4-15, and move Q1 to n·Q2·R/r (4-7).

    n is the whole number nearest to T1/T2, and at least 1.

    item: the Item. NoSolution is raised if 4-15 has none.

    >>> from repairable_lib import EXAMPLE_1
    >>> adjusted = adjusted_policy(EXAMPLE_1)
    >>> adjusted.n, round(adjusted.Q1, 3)
    (5, 4.872)
    """
    free = unconstrained_policy(item)
    Q1 = matching_Q1(item, checks.nearest_count(free.n), free.Q2) if item.is_mixed else free.Q1
    return policy_for_lots(item, Q1, free.Q2, name="adjusted")


def rounded_policy(item: Item) -> Policy:
    """Section 5's last step: the adjusted lots in whole units, each at least 1 if it is needed.

    item: the Item. NoSolution is raised if 4-15 has none.

    Rounding spoils whole n, so these lots cost more than 4-9 says: see `true_cost`, and
    `warehouse_plan` for the best whole lots.

    >>> from repairable_lib import EXAMPLE_1
    >>> rounded = rounded_policy(EXAMPLE_1)
    >>> rounded.Q1, rounded.Q2, round(rounded.n, 2)
    (5.0, 9.0, 5.14)
    """
    adjusted = adjusted_policy(item)
    Q1, Q2 = checks.nearest_count(adjusted.Q1), checks.nearest_count(adjusted.Q2)
    return policy_for_lots(item, Q1, Q2, name="rounded")


def require_mixed(item: Item) -> None:
    """Refuse an item that has only one kind of lot, and so no n."""
    if not item.is_mixed:
        raise ValueError(
            f"r0·r2 = {item.r:g}, so this item is never {'lost' if item.r else 'repaired'} and "
            "n = T1/T2 has no meaning. r0·r2 must lie strictly between 0 and 1."
        )


def matching_Q1(item: Item, n: float, Q2: float) -> float:
    """Q1 = n·Q2·R/r (4-7), the units lost while n repair lots of Q2 units are made."""
    require_mixed(item)
    return checks.number("n", n) * checks.number("Q2", Q2) * item.R / item.r


class Holding(NamedTuple):
    """The holding cost per unit of Q2, base + slope·n, once Q1 = n·Q2·R/r is put in. Then

        K = (A1/n + A2)·r·D/Q2 + (base + slope·n)·Q2,

    which is an EOQ problem in Q2 alone. Its numbers, and those of `item`, may be arrays.
    """

    base: Any
    slope: Any

    def best_Q2(self, item: Any, n: Any) -> Any:
        """The Q2 (units) at which the two terms of K are equal, and K is least."""
        return np.sqrt((item.A1 / n + item.A2) * item.r * item.D / (self.base + self.slope * n))

    def least_cost(self, item: Any, n: Any) -> Any:
        """K at the best Q2, in dollars a year: twice its holding term."""
        return 2 * self.best_Q2(item, n) * (self.base + self.slope * n)

    def best_count(self, item: Any, *, inverse: bool = False) -> Any:
        """The whole n, or the whole 1/n if `inverse`, with the least cost. Squared, that cost is

        4·r·D·(A1/n + A2)·(base + slope·n) = 4·r·D·(A1·base/n + A2·slope·n + constant).
        """
        falling, rising = item.A1 * self.base, item.A2 * self.slope
        return best_whole(rising, falling) if inverse else best_whole(falling, rising)


def tied_holding(item: Any, H: Any) -> Holding:
    """The holding terms of `true_cost` for whole n, with slack at H dollars per unit-year."""
    r, R, h1, h2, r2 = item.r, item.R, item.h1, item.h2, item.r2
    return Holding(base=(h1 * r + h2 / r2 - H * R) / 2, slope=(h1 * R + H * r) * R / (2 * r))


def report_holding(item: Any) -> Holding:
    """The holding terms of 4-9 with k = R: base = h2/(2·r2) + h1·(1/2 − R), slope = h1·R/(2·r)."""
    return tied_holding(item, H=item.h1)


def optimal_policy(item: Item, n: int | None = None) -> Policy:
    """The true minimum of 4-9, with k = R and n whole. Unlike 4-15, it always exists.

        Q1 = n·Q2·R/r
        Q2 = √((A1/n + A2)·r·D / (h2/(2·r2) + h1·(1/2 − R) + n·h1·R/(2·r)))

    item: the Item.
    n: the repair lots to each bought lot; the cheapest whole number if left out.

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
