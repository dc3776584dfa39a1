"""Two policies beyond the report, in which every lot arrives just as RFI reaches zero."""

from dataclasses import asdict, replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from . import checks
from .checks import Array
from .costs import cost_components
from .item import Item
from .policy import KIND_NAMES, Kind, Policy, timed_policy
from .solvers import Holding, matching_Q1, optimal_policy, report_holding, require_mixed

TIE = 1e-12


def _holding_costs(item: Any, kind: Kind, Q1: Any, Q2: Any) -> tuple[Any, Any]:
    """The costs of RFI and of NRFI, in dollars a year."""
    nrfi = Q2 / (2 * item.r2) if kind == "split" else item.r0 * (Q1 + Q2) / 2
    return item.h1 * (item.r * Q2 + item.R * Q1) / 2, item.h2 * nrfi


def _holding(item: Any, kind: Kind) -> Holding:
    base = sum(_holding_costs(item, kind, Q1=0, Q2=1))
    return Holding(base, slope=sum(_holding_costs(item, kind, Q1=item.R / item.r, Q2=0)))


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
    rfi, nrfi = _holding_costs(item, kind, Q1, Q2)
    costs = cost_components(item, Q1, Q2)._replace(holding_rfi=rfi, holding_nrfi=nrfi)
    k = item.R if split else n * item.R
    return timed_policy(item, Q1, Q2, k=k, costs=costs, name=KIND_NAMES[kind], kind=kind)


def substitution_policy(item: Item, n: int | None = None) -> Policy:
    """One bought lot, then n repair lots back to back; the cheapest n unless one is given."""
    return _solve(item, "substitution", n)


def split_policy(item: Item, splits: int | None = None) -> Policy:
    """`splits` bought lots to each repair lot, so n = 1/splits; the cheapest unless given."""
    return _solve(item, "split", splits)


def best_policy(item: Item) -> Policy:
    """The cheapest of the report's policy, substitution and split procurement.

    `kind` and `name` say which. A tie goes to the report's policy.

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

    3 means that all three are best with n = 1, where they are one and the same policy.
    """
    r = r0 * item.r2
    grid = SimpleNamespace(**asdict(item) | {"r0": r0, "h2": h2, "r": r, "R": 1 - r})
    costs, counts = [], []
    for kind in KIND_NAMES:
        holding = report_holding(grid) if kind == "report" else _holding(grid, kind)
        counts.append(count := holding.best_count(grid, inverse=kind == "split"))
        costs.append(holding.least_cost(grid, 1 / count if kind == "split" else count))
    costs[0] = costs[0] * (1 - TIE)
    return np.where(np.max(counts, axis=0) == 1, 3, np.argmin(costs, axis=0))
