"""Two policies beyond the report, in which every lot arrives just as RFI reaches zero.

Both are cases of `true_cost`. Substitution is just in time with whole n. Split procurement is
either rule with whole 1/n, where no repair lot ever waits.
"""

from dataclasses import asdict, replace
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ..helpers import checks
from ..helpers.checks import Array, Numbers
from ..item import Item
from ..policy import JUST_IN_TIME, KIND_NAMES, Kind, Policy, timed_policy
from ..solvers import best_whole, matching_Q1, optimal_policy, require_mixed
from .rules import true_components

TIE = 1e-12
ALL_ALIKE = len(KIND_NAMES)  # among the winners, the place after the three policies


class Holding(NamedTuple):
    """The holding cost per unit of Q2, base + slope·n, once Q1 = n·Q2·R/r is put in. Then

        K = (A1/n + A2)·r·D/Q2 + (base + slope·n)·Q2,

    which is an EOQ problem in Q2 alone. Its numbers, and those of `item`, may be arrays.
    """

    base: Numbers
    slope: Numbers

    def best_Q2(self, item: Any, n: Numbers) -> Array:
        """The Q2 (units) at which the two terms of K are equal, and K is least."""
        return np.sqrt((item.A1 / n + item.A2) * item.r * item.D / (self.base + self.slope * n))

    def least_cost(self, item: Any, n: Numbers) -> Array:
        """K at the best Q2, in dollars a year: twice its holding term."""
        return 2 * self.best_Q2(item, n) * (self.base + self.slope * n)

    def best_count(self, item: Any, *, inverse: bool = False) -> Any:
        """The whole n, or the whole 1/n if `inverse`, with the least cost. Squared, that cost is

        4·r·D·(A1/n + A2)·(base + slope·n) = 4·r·D·(A1·base/n + A2·slope·n + constant).
        """
        falling, rising = item.A1 * self.base, item.A2 * self.slope
        return best_whole(rising, falling) if inverse else best_whole(falling, rising)


def tied_holding(item: Any, H: Numbers) -> Holding:
    """The holding terms of `true_cost` for whole n, with slack at H dollars per unit-year."""
    r, R, h1, h2, r2 = item.r, item.R, item.h1, item.h2, item.r2
    return Holding(base=(h1 * r + h2 / r2 - H * R) / 2, slope=(h1 * R + H * r) * R / (2 * r))


def report_holding(item: Any) -> Holding:
    """The holding terms of 4-9 with k = R: base = h2/(2·r2) + h1·(1/2 − R), slope = h1·R/(2·r)."""
    return tied_holding(item, H=item.h1)


def _holding(item: Any, kind: Kind) -> Holding:
    slack_rates = {"report": item.h1, "substitution": item.h2 / item.r2, "split": 0}
    return tied_holding(item, H=slack_rates[kind])


def _solve(item: Item, kind: Kind, count: int | None) -> Policy:
    if count is None and not item.is_mixed:  # with one kind of lot, the policies are all one
        return optimal_policy(item)
    require_mixed(item)
    split, holding = kind == "split", _holding(item, kind)
    if count is None:
        count = holding.best_count(item, inverse=split)
    count = checks.whole("splits" if split else "n", count, least=1)
    n = 1 / count if split else count
    Q2 = float(holding.best_Q2(item, n))
    Q1 = matching_Q1(item, n, Q2)
    costs = true_components(item, Q1, Q2, JUST_IN_TIME)
    k = item.R if split else n * item.R
    return timed_policy(item, Q1, Q2, k=k, costs=costs, name=KIND_NAMES[kind], kind=kind)


def substitution_policy(item: Item, n: int | None = None) -> Policy:
    """The best lots when one bought lot is followed by n repair lots back to back (lesson 9).

        K = A1·R·D/Q1 + A2·r·D/Q2 + h1·(R·Q1 + r·Q2)/2 + h2·r0·(Q1 + Q2)/2

    item: the Item.
    n: the repair lots to each bought lot; the cheapest whole number if left out.

    >>> from repairable_lib import EXAMPLE_1
    >>> policy = substitution_policy(EXAMPLE_1)
    >>> policy.n, round(policy.cost, 2)
    (7, 1587.74)
    """
    return _solve(item, "substitution", n)


def split_policy(item: Item, splits: int | None = None) -> Policy:
    """The best lots when several bought lots are followed by one repair lot (lesson 9).

        K = A1·R·D/Q1 + A2·r·D/Q2 + h1·(R·Q1 + r·Q2)/2 + h2·Q2/(2·r2)

    item: the Item.
    splits: the bought lots to each repair lot, 1/n; the cheapest whole number if left out.

    >>> from repairable_lib import COSTLY_INDUCTION
    >>> policy = split_policy(COSTLY_INDUCTION)
    >>> round(1 / policy.n), round(policy.cost, 2)
    (3, 3525.28)
    """
    return _solve(item, "split", splits)


def best_policy(item: Item) -> Policy:
    """The cheapest of the report's policy, substitution and split procurement.

    item: the Item.

    `kind` and `name` say which; a tie goes to the report's policy. The lots are fractions of a
    unit, and may be less than one: `warehouse_plan` gives lots that can be carried out.

    >>> from repairable_lib import EXAMPLE_1
    >>> best_policy(EXAMPLE_1).kind
    'substitution'
    """
    best = optimal_policy(item)
    for rival in (substitution_policy(item), split_policy(item)):
        if rival.cost < best.cost * (1 - TIE):
            best = rival
    return replace(best, name=KIND_NAMES[best.kind])


def winners(item: Item, r0: Array, h2: Array) -> Array:
    """The cheapest policy over a grid of r0 and h2, as its place in KIND_NAMES.

    ALL_ALIKE (3) means that all three are best with n = 1, where they are one and the same policy.
    """
    r = r0 * item.r2
    grid = SimpleNamespace(**asdict(item) | {"r0": r0, "h2": h2, "r": r, "R": 1 - r})
    costs, counts = [], []
    for kind in KIND_NAMES:
        holding = _holding(grid, kind)
        count = holding.best_count(grid, inverse=kind == "split")
        cost = holding.least_cost(grid, 1 / count if kind == "split" else count)
        counts.append(count)
        costs.append(cost * (1 - TIE) if kind == "report" else cost)  # the report's wins a tie
    return np.where(np.max(counts, axis=0) == 1, ALL_ALIKE, np.argmin(costs, axis=0))
