"""The best lots for a whole catalogue under any of the four limits of Section 6."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import checks
from ..checks import Array
from ..solvers import has_repair_lot
from ..tables import Table, Tabular
from .columns import Catalogue
from .multipliers import TOLERANCE, Side

# name: (meaning, unit)
LIMITS = {
    "P": ("procurements", "per yr"),
    "L": ("inductions", "per yr"),
    "I1": ("value of bought lots", "$"),
    "I2": ("value of repair lots", "$"),
}


class IncompatibleLimits(ValueError):
    """No lots meet the limits together. `least` holds each one's least value, given its partner."""

    def __init__(self, message: str, least: dict[str, float] | None = None) -> None:
        super().__init__(message)
        self.least = least or {}


class Half(NamedTuple):
    """The buying or the repairing half of the problem, and the items that take part in it."""

    side: Side
    rows: NDArray[np.bool_] | slice
    count_name: str
    value_name: str
    price_name: str


def first_few(lines: list[str], what: str, most: int = 20) -> list[str]:
    """The first lines of a long list, and a count of the rest."""
    rest = len(lines) - most
    return lines[:most] + ([f"… and {rest:,} more {what}."] if rest > 0 else [])


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan(Tabular):
    """Lots (units) and costs (dollars a year, by 4-9), with one array entry for each item.

    `n` is T1/T2, or 0 for an item with one kind of lot. `multipliers` gives the dollars a year
    that one more unit of each limit would save. `usage` leaves out I1 or I2 if prices are missing.
    """

    catalogue: Catalogue
    Q1: Array
    Q2: Array
    n: Array
    k: Array
    item_costs: Array
    procurement_cost: float  # K1 of 6-3
    repair_cost: float  # K2 of 6-11
    unconstrained_cost: float
    limits: dict[str, float]
    usage: dict[str, float]
    multipliers: dict[str, float]
    notes: list[str]

    @property
    def cost(self) -> float:
        return self.procurement_cost + self.repair_cost

    def table(self) -> Table:
        """Each limit's usage and multiplier, the cost and the notes."""
        rows = [
            (f"{name}: {meaning} ({unit})", self.limits.get(name), self.usage.get(name),
             self.multipliers[name])
            for name, (meaning, unit) in LIMITS.items()
        ]  # fmt: skip
        cost = (
            f"Items: {len(self.Q1):,}. Cost: ${self.cost:,.2f} a year; "
            f"without limits, ${self.unconstrained_cost:,.2f}."
        )
        notes = [cost, *first_few(self.notes, "notes")]
        return Table(["limit", "allowed", "used", "multiplier"], rows, notes)

    def lots(self) -> Table:
        """The lots of the first few items."""
        columns = {"Q1": self.Q1, "Q2": self.Q2, "T1/T2": self.n, "cost ($/yr)": self.item_costs}
        return self.catalogue.first_rows(columns, [])


def halves(catalogue: Catalogue, as_printed: bool = False) -> tuple[Half, Half, Array]:
    """The two independent problems, and each item's k: R, or R/2 where 4-15 has no solution."""
    if not isinstance(catalogue, Catalogue):
        kind = type(catalogue).__name__
        raise ValueError(f"catalogue is a {kind}; make one with Catalogue.from_items(items).")
    c = catalogue
    r = c.r0 * c.r2
    R = 1 - r
    k = np.where(has_repair_lot(c, R) | (r == 0), R, R / 2)
    # A slice spares the copies when every item takes part.
    i, j = (slice(None) if rows.all() else rows for rows in (R > 0, r > 0))
    bought, repaired = R[i] * c.D[i], r[j] * c.D[j]
    buying = Side(c.A1[i] * bought, c.D[i] if as_printed else bought, c.h1[i] / 2, c.C1[i])
    holding = c.h2[j] / (2 * c.r2[j]) + c.h1[j] * (0.5 - k[j])
    repairing = Side(c.A2[j] * repaired, repaired, holding, c.C2[j])
    return Half(buying, i, "P", "I1", "C1"), Half(repairing, j, "L", "I2", "C2"), k


def tight_limits(catalogue: Catalogue) -> dict[str, float]:
    """Four limits that all bind: two thirds of the way from the free usage to the impossible."""
    limits: dict[str, float] = {}
    for side, _, count_name, value_name, _ in halves(catalogue)[:2]:
        count, value = side.count(side.free_lots), side.value(side.free_lots)
        share = (1 + 2 * math.sqrt(side.least_product / (count * value))) / 3
        limits |= {count_name: share * count, value_name: share * value}
    return limits


def _rounded_up(value: float) -> str:
    """Short enough to type, and never below the value, so that typing it works."""
    digits = max(6, len(f"{value:.0f}") + 2)
    return f"{Context(digits, ROUND_CEILING).create_decimal_from_float(value).normalize():,f}"


def _check_limits(catalogue: Catalogue, both: list[Half], limits: dict[str, float]) -> None:
    messages, least = [], {}
    for side, rows, count, value, price in both:
        if value not in limits:
            continue
        if (unpriced := np.isnan(side.d)).any():
            missing = np.arange(len(catalogue))[rows][unpriced]
            others = f" and {len(missing) - 1:,} more" if len(missing) > 1 else ""
            raise ValueError(
                f"The limit {value} needs the unit cost {price}, which is missing for "
                f"{catalogue.label(missing[0])}{others}."
            )
        if count in limits and limits[count] * limits[value] < side.least_product * (1 - TOLERANCE):
            least[count] = side.least_product / limits[value]
            least[value] = side.least_product / limits[count]
            messages.append(
                f"{count} = {limits[count]:,.10g} and {value} = {limits[value]:,.10g} cannot both "
                f"be met: fewer lots must be larger. Raise {value} to at least "
                f"{_rounded_up(least[value])}, or {count} to at least {_rounded_up(least[count])}."
            )
    if messages:
        raise IncompatibleLimits(" ".join(messages), least)


def solve_catalogue(
    catalogue: Catalogue,
    P: float | None = None,
    L: float | None = None,
    I1: float | None = None,
    I2: float | None = None,
    as_printed: bool = False,
) -> Plan:
    """Minimise the sum of 4-9 over all items (6-30), leaving each n fractional.

    P limits procurements a year, ΣR·D/Q1, or the report's ΣD/Q1 if `as_printed`. L limits
    inductions a year, Σr·D/Q2. I1 and I2 limit ΣC1·Q1 and ΣC2·Q2, in dollars.

    >>> from repairable_lib import SECTION_6_ITEMS
    >>> plan = solve_catalogue(Catalogue.from_items(SECTION_6_ITEMS), L=50)
    >>> round(plan.multipliers["L"], 2)
    22.1
    """
    limits = {
        name: checks.amount(name, checks.positive(name, value))
        for name, value in {"P": P, "L": L, "I1": I1, "I2": I2}.items()
        if value is not None
    }
    buying, repairing, k = halves(catalogue, as_printed)
    _check_limits(catalogue, [buying, repairing], limits)

    Q1, Q2, item_costs, n = np.zeros((4, len(catalogue)))
    usage, multipliers, costs, free_cost = {}, {}, [], 0.0
    for (side, rows, count, value, _), lots in ((buying, Q1), (repairing, Q2)):
        Q, multipliers[count], multipliers[value] = side.solve(
            limits.get(count, math.inf), limits.get(value, math.inf)
        )
        lots[rows], cost = Q, side.cost(Q)
        item_costs[rows] += cost
        costs.append(float(cost.sum()))
        free_cost += float(side.cost(side.free_lots).sum())
        usage[count], usage[value] = side.count(Q), side.value(Q)

    r = catalogue.r0 * catalogue.r2
    np.divide(Q1 * r, Q2 * (1 - r), out=n, where=(r > 0) & (r < 1))
    notes = [
        f"{catalogue.label(row)}: 4-15 has no solution, so it is planned with k = R/2."
        for row in np.flatnonzero(k < 1 - r).tolist()
    ]
    if strained := np.count_nonzero((n > 0) & (n < 1) & (k == 1 - r)):
        notes.append(
            f"T1/T2 is below 1 for {strained:,} of the items. There 4-9 can be far below the true "
            "cost; best_policy plans such an item exactly."
        )
    return Plan(
        catalogue=catalogue, Q1=Q1, Q2=Q2, n=n, k=k, item_costs=item_costs,
        procurement_cost=costs[0], repair_cost=costs[1], unconstrained_cost=free_cost,
        limits=limits,
        usage={name: usage[name] for name in LIMITS if not math.isnan(usage[name])},
        multipliers={name: multipliers[name] for name in LIMITS},
        notes=[*catalogue.notes, *notes],
    )  # fmt: skip
