"""What `solve_catalogue` returns, and its summary."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..beyond.rules import ceiling, cheaper_rule, true_cost
from ..helpers.checks import Array
from ..helpers.equality import compared_by_value
from ..helpers.tables import Table, Tabular, and_more
from ..policy import CLOCK
from .columns import Catalogue
from .limits import LIMITS, rounded_up


def first_few(lines: list[str], what: str, most: int = 20) -> list[str]:
    """The first lines of a long list, and a count of the rest."""
    rest = and_more(len(lines) - most)
    return [*lines[:most], f"…{rest} {what}."] if rest else lines[:]


@compared_by_value
@dataclass(frozen=True, kw_only=True, eq=False)
class Plan(Tabular):
    """Lots for a whole catalogue, as `solve_catalogue` gives them. Costs are in dollars a year.

    catalogue: the items. Each array below has one entry for each.
    Q1, Q2: the bought and the repaired lots, in units; 0 where an item never has one.
    n: T1/T2, or 0 for an item with one kind of lot.
    k: the phase put into 4-9; in whole units, the starting phase R.
    item_costs: by 4-9; in whole units, the ceiling on `true_cost`.
    procurement_cost, repair_cost: the parts that depend on Q1 and on Q2 (6-3 and 6-11).
    unconstrained_cost: the cost by the same method without limits.
    limits, usage: by the limit's name. `usage` leaves out I1 or I2 if prices are missing.
    multipliers: what one more unit of each limit would save. Whole lots save in jumps, so for
        them these prices are only a guide.
    notes: the catalogue's notes, then the items that need a second look.
    lower_bound: in whole units, a cost that no whole lots within the limits can beat by the
        same ceiling; otherwise None.

    It also has `X2`, `rule`, `cost`, `cost_as_run`, `whole_units` and `lots()`.

    >>> from repairable_lib import SECTION_6_ITEMS, solve_catalogue
    >>> plan = solve_catalogue(Catalogue.from_items(SECTION_6_ITEMS), L=50)
    >>> round(plan.cost), round(plan.cost_as_run)
    (8970, 9338)
    """

    catalogue: Catalogue
    Q1: NDArray[Any]
    Q2: Array
    n: Array
    k: Array
    item_costs: Array
    procurement_cost: float
    repair_cost: float
    unconstrained_cost: float
    limits: dict[str, float]
    usage: dict[str, float]
    multipliers: dict[str, float]
    notes: list[str]
    lower_bound: float | None = None

    @property
    def whole_units(self) -> bool:
        """Whether Q1 and X2 are whole."""
        return self.lower_bound is not None

    @property
    def cost(self) -> float:
        """The sum of `item_costs`, in dollars a year."""
        return self.procurement_cost + self.repair_cost

    @cached_property
    def X2(self) -> NDArray[Any]:
        """The carcasses in each induction, Q2/r2."""
        X2 = self.Q2 / np.where(self.Q2 > 0, self.catalogue.r2, 1)
        return as_counts(X2) if self.whole_units else X2

    @cached_property
    def rule(self) -> NDArray[np.str_]:
        """How to run each item: "clock", as the report always does, or "just in time"."""
        return cheaper_rule(self.catalogue) if self.whole_units else np.full(len(self.Q1), CLOCK)

    @cached_property
    def cost_as_run(self) -> float:
        """The sum of `true_cost` for these lots and rules, in dollars a year."""
        return float(true_cost(self.catalogue, self.Q1, self.Q2, self.rule).sum())

    def _verdict(self) -> list[str]:
        items = f"Items: {len(self.Q1):,}."
        free = f"without limits, ${self.unconstrained_cost:,.2f}."
        if self.lower_bound is None:
            return [
                f"{items} Cost by 4-9: ${self.cost:,.2f} a year; {free}",
                f"As run on the clock, these lots cost ${self.cost_as_run:,.2f} a year, "
                f"{max(0, self.cost_as_run / self.cost - 1):.1%} more. For whole lots, and each "
                "item's cheaper rule, use whole_units=True or --whole-units.",
            ]
        gap = 1 - self.lower_bound / self.cost
        on_the_clock = ceiling(self.catalogue, CLOCK).cost(self.Q1, self.Q2).sum()
        return [
            f"{items} Cost in whole units: at most ${self.cost:,.2f} a year; {free}",
            "This is the best whole plan within the limits, by that measure."
            if gap < 1e-9
            else f"Lower bound: ${math.floor(100 * self.lower_bound) / 100:,.2f}. No whole plan "
            f"within the limits lowers that by more than {rounded_up(100 * gap, digits=2)}%.",
            f"The rule is just in time for {np.sum(self.rule != CLOCK):,} of the items. With all "
            f"on the clock, as in the report, these lots cost at most ${on_the_clock:,.2f}.",
        ]

    def table(self) -> Table:
        """Each limit's usage and multiplier, the cost and the notes."""
        rows = [
            (f"{name}: {meaning} ({unit})", self.limits.get(name), self.usage.get(name),
             self.multipliers[name])
            for name, (meaning, unit) in LIMITS.items()
        ]  # fmt: skip
        own = len(self.catalogue.notes)
        notes = [*self._verdict(), *self.notes[:own], *first_few(self.notes[own:], "notes")]
        return Table(["limit", "allowed", "used", "multiplier"], rows, notes)

    def lots(self) -> Table:
        """The lots of the first few items. `save_plan` writes them all."""
        columns: dict[str, NDArray[Any]] = (
            {"Q1": self.Q1, "X2": self.X2, "Q2": self.Q2, "rule": self.rule}
            if self.whole_units
            else {"Q1": self.Q1, "Q2": self.Q2, "T1/T2": self.n}
        )
        warnings = [note for note in self.catalogue.notes if note.startswith("Warning")]
        return self.catalogue.first_rows({**columns, "cost ($/yr)": self.item_costs}, warnings)


def as_counts(lots: Array) -> NDArray[Any]:
    """Whole lots as integers, unless some are too large for that."""
    return np.rint(lots).astype(np.int64) if lots.max() < 2**62 else lots
