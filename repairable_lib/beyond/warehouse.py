"""The best fixed lots in whole units, and their calendar of averages. Beyond the report."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..curves import Timetable, sawtooth_curves
from ..helpers import checks
from ..helpers.checks import SAME_RATIO, Array, Refusal, per
from ..helpers.tables import Table, Tabular, and_more, readable
from ..item import Item
from ..policy import CLOCK, Rule, cycle_times
from ..solvers import best_whole
from .rules import average_stocks, ceiling, cheaper_rule, is_just_in_time, true_cost

DAYS = 365
MOST_ENTRIES, MOST_ROWS = 200_000, 200


class Entry(NamedTuple):
    """One line of a calendar.

    time: years from the start.
    action: "order", "induct", "receive bought" or "receive repaired".
    units: how many. A repair lot is its average, Q2 = r2·X2.
    due: when that lot lands, in years.
    """

    time: float
    action: str
    units: float
    due: float


def _sent(action: str, units: float, landings: Array, lead: float) -> list[Entry]:
    """An Entry `lead` years before each landing, but for the opening stock at time 0."""
    is_at_start = abs(landings - lead) <= SAME_RATIO * lead  # and not a hair before it
    times = np.where(is_at_start, 0, landings - lead)
    pairs = zip(times.tolist(), landings.tolist(), strict=True)
    return [Entry(time, action, units, due) for time, due in pairs if due > 0]


@dataclass(frozen=True, kw_only=True)
class Calendar(Tabular):
    """A schedule of averages, from `WarehousePlan.calendar`. Under chance it would run short.

    opening_rfi, opening_nrfi: the units on the shelf and the carcasses waiting at time 0.
    on_its_way: the orders and inductions from before time 0 that have yet to land.
    entries: every Entry from time 0 on, in order.
    """

    opening_rfi: float
    opening_nrfi: float
    on_its_way: tuple[Entry, ...]
    entries: tuple[Entry, ...]

    def table(self) -> Table:
        """The calendar as a Table, in days from the start."""

        def rows(entries: tuple[Entry, ...], label: str) -> list[tuple[Any, ...]]:
            shown: list[tuple[Any, ...]] = []
            for time, action, units, due in entries[:MOST_ROWS]:
                lands = "" if action.startswith("receive") else f"{DAYS * due:,.1f}"
                shown.append((f"{DAYS * time:,.1f}", label + action, units, lands))
            if rest := and_more(len(entries) - MOST_ROWS):
                shown.append(("...", rest.strip(), "", ""))
            return shown

        opening = [
            ("0.0", "start with, on the shelf", self.opening_rfi, ""),
            ("0.0", "start with, carcasses waiting", self.opening_nrfi, ""),
        ]
        lines = rows(self.on_its_way, "on its way: ") + opening + rows(self.entries, "")
        return Table(["day", "action", "units", "lands on day"], lines)


class Owned(NamedTuple):
    """The average number of units in each place, over the long run."""

    on_shelf: float
    waiting: float
    in_shop: float

    @property
    def total(self) -> float:
        """The average number owned, in units."""
        return self.on_shelf + self.waiting + self.in_shop


@dataclass(frozen=True, kw_only=True)
class WarehousePlan(Tabular):
    """Whole lots and a rule for running them, as `warehouse_plan` gives them.

    item: the Item that it was made for.
    Q1: the units in an order; 0 if nothing is lost.
    X2: the carcasses in an induction; 0 if nothing is repaired.
    rule: "clock" or "just in time".

    It also has Q2, T1, T2, n, `cost`, `owned`, `most_owned` and `calendar(years)`.

    >>> from repairable_lib import EXAMPLE_1
    >>> round(WarehousePlan(item=EXAMPLE_1, Q1=5, X2=10, rule="clock").cost, 2)
    1732.69
    """

    item: Item
    Q1: int
    X2: int
    rule: Rule
    name: ClassVar[str] = "warehouse plan"  # a title for tables and pictures

    def __post_init__(self) -> None:
        for lot, share in (("Q1", self.item.R), ("X2", self.item.r)):
            size = checks.whole(lot, getattr(self, lot), least=1 if share else 0)
            object.__setattr__(self, lot, size if share else 0)
        if not is_just_in_time(self.rule) or not self.item.is_mixed:
            object.__setattr__(self, "rule", CLOCK)  # with one kind of lot, the rules are one

    @property
    def Q2(self) -> float:
        """The good units in an average repair lot, r2·X2."""
        return self.item.r2 * self.X2

    @property
    def T1(self) -> float:
        """The average years between bought lots (4-7)."""
        return cycle_times(self.item, self.Q1, self.Q2)[0]

    @property
    def T2(self) -> float:
        """The average years between repair lots (4-7)."""
        return cycle_times(self.item, self.Q1, self.Q2)[1]

    @property
    def n(self) -> float:
        """T1/T2, which need not be whole; 0 with only one kind of lot."""
        return self.T1 / self.T2 if self.T2 else 0.0

    @property
    def k(self) -> float:
        """The starting phase, R: the first repair lot could land at R·T2."""
        return self.item.R

    @property
    def cycle(self) -> float:
        """Years in which each kind of lot comes about once or more: the longer of T1 and T2."""
        return max(self.T1, self.T2)

    @property
    def cost(self) -> float:
        """The ceiling on the long-run cost, in dollars a year."""
        return float(ceiling(self.item, self.rule).cost(self.Q1, self.Q2))

    @property
    def owned(self) -> Owned:
        """The average units on the shelf, waiting and in the shop, as the ceiling counts them."""
        shelf, pile = average_stocks(self.item, self.Q1, self.Q2, self.rule, g=0)
        in_shop = self.item.r0 * self.item.D * self.item.tau2 if self.X2 else 0.0
        return Owned(float(shelf), float(pile), in_shop)

    @property
    def most_owned(self) -> int:
        """The units that must be owned at the peak, as a bought lot lands: Q1 + X2 + r0·D·τ2."""
        return self.Q1 + self.X2 + math.ceil(self.owned.in_shop * (1 - SAME_RATIO))

    def calendar(self, years: float) -> Calendar:
        """The opening stock and the first `years` of lots, if demand and yields never vary.

        >>> from repairable_lib import EXAMPLE_1
        >>> calendar = warehouse_plan(EXAMPLE_1).calendar(years=1)
        >>> calendar.opening_rfi, len(calendar.on_its_way)
        (6, 5)
        >>> [round(365 * entry.time) for entry in calendar.entries if entry.action == "order"]
        [184, 358]
        """
        years, item, when = checks.positive("years", years), self.item, Timetable(self.item, self)
        lots = float(per(years + item.tau1, self.T1) + per(years + item.tau2, self.T2))
        if 2 * lots > MOST_ENTRIES:
            raise Refusal(
                f"years = {years:g}, with the lead times, makes {2 * lots:,.0f} entries, and the "
                f"limit is {MOST_ENTRIES:,}. Give fewer years, or check tau1 and tau2."
            )
        orders = _sent("order", self.Q1, when.procurements(years + item.tau1), item.tau1)
        repairs = when.repairs(years + item.tau2)
        sent = sorted(orders + _sent("induct", self.X2, repairs, item.tau2))
        received = _sent("receive bought", self.Q1, when.procurements(years), lead=0)
        received += _sent("receive repaired", self.Q2, when.repairs(years), lead=0)
        waiting = float(sawtooth_curves(item, self, years).nrfi.level[0])
        if not (self.Q1 or item.tau2):  # the opening lot has just taken the whole pile
            waiting = 0.0
        return Calendar(
            opening_rfi=self.Q1 or self.Q2,
            opening_nrfi=waiting,
            on_its_way=tuple(entry for entry in sent if entry.time < 0),
            entries=tuple(sorted(entry for entry in sent + received if entry.time >= 0)),
        )

    def table(self) -> Table:
        """The plan as a Table."""
        rows = [
            ("buy Q1", self.Q1, "units"),
            ("induct X2", self.X2, "carcasses"),
            ("which yield Q2", self.Q2, "units, on average"),
            ("rule", self.rule, ""),
            ("on the shelf", self.owned.on_shelf, "units, on average"),
            ("waiting", self.owned.waiting, "carcasses, on average"),
            ("in the shop", self.owned.in_shop, "carcasses, on average"),
            ("owned in all", self.most_owned, "units, at most"),
            ("annual cost K", self.cost, "$/yr, at most"),
        ]
        exact, notes = true_cost(self.item, self.Q1, self.Q2, self.rule), []
        if exact < 0.9995 * self.cost:
            notes = [f"If r0 and r2 are exactly as given, it runs at {readable(exact)} $/yr."]
        return Table([self.name, "value", "unit"], rows, notes)


def warehouse_plan(item: Item) -> WarehousePlan:
    """The fixed whole Q1, whole X2 and rule with the least ceiling on `true_cost`.

    The ceiling is a1/Q1 + c1·Q1 + a2/Q2 + c2·Q2 with Q2 = r2·X2, so each lot is chosen apart
    from the other. The rule is "just in time" if h2/r2 < h1. Lesson 11 derives all this.

    item: any Item, even one that is never repaired or never lost.

    >>> from repairable_lib import EXAMPLE_1
    >>> plan = warehouse_plan(EXAMPLE_1)
    >>> plan.Q1, plan.X2, plan.rule, round(plan.cost, 2)
    (6, 9, 'just in time', 1610.9)
    """
    a1, c1, a2, c2 = ceiling(item)
    Q1, X2 = best_whole(a1, c1), best_whole(a2, c2 * item.r2**2)
    return WarehousePlan(item=item, Q1=int(Q1), X2=int(X2), rule=cheaper_rule(item))
