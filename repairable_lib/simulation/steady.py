"""Run any lots under the report's steady demand, and count what they cost."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from .. import checks
from ..curves import Curve, Curves, check_size
from ..item import Item
from ..policy import Policy
from ..tables import Table, Tabular

# Times are worked out from counts of lots, never accumulated, so their error stays below this.
SAME_INSTANT = 1e-14
LONG_RUN_LOTS = 50_000


@dataclass(frozen=True, kw_only=True)
class Run(Tabular):
    """What a run showed. Stocks are in units; `cost` is in dollars a year, with none for shortage.

    `average_rfi` counts units on the shelf. `lowest_rfi` and the RFI curve go below zero while
    customers wait.
    """

    years: float
    cost: float
    average_rfi: float
    average_nrfi: float
    average_backorders: float
    lowest_rfi: float
    curves: Curves = field(repr=False)

    def table(self) -> Table:
        rows = [
            ("length of run", self.years, "yr"),
            ("average RFI", self.average_rfi, "units"),
            ("average NRFI", self.average_nrfi, "units"),
            ("lowest RFI", self.lowest_rfi, "units"),
            ("cost", self.cost, "$/yr"),
        ]
        return Table(["simulated", "value", "unit"], rows)


def _before(earlier: float, later: float) -> bool:
    return earlier < later * (1 - SAME_INSTANT)


def _repair_time(item: Item, policy: Policy, index: int) -> float:
    """When repair lot number `index` arrives; lot 0 is the first from time 0 on."""
    if policy.Q2 == 0:
        return math.inf
    if policy.kind == "substitution":  # as soon as all the lots before it are used up
        return ((index // round(policy.n) + 1) * policy.Q1 + index * policy.Q2) / item.D
    return (policy.k + index) * policy.Q2 / (item.r * item.D)


def _arrivals(
    item: Item, policy: Policy, procure_every: float | None
) -> Iterator[tuple[float, bool]]:
    """Every lot in turn, without end: its time, and whether it was bought."""
    bought = repaired = 0
    while True:
        repair = _repair_time(item, policy, repaired)
        if policy.Q1 == 0:
            procurement = math.inf
        elif procure_every is None:
            procurement = (bought * policy.Q1 + repaired * policy.Q2) / item.D  # RFI reaches 0
        else:
            procurement = bought * procure_every
        # A repair lot that lands just as RFI reaches zero makes a purchase needless. The
        # exception is k = 0, which means that the bought lot comes a moment ahead of it.
        buys = _before(procurement, repair) if policy.k else not _before(repair, procurement)
        yield (procurement if buys else repair), buys
        bought, repaired = bought + buys, repaired + (not buys)


def _long_run(item: Item, policy: Policy) -> float:
    """Years until the starting state returns, or until LONG_RUN_LOTS have come if it does not."""
    if not (policy.Q1 and policy.Q2):
        return (policy.Q1 + policy.Q2) / item.D
    check_size(policy, max(policy.T1, policy.T2))
    wait, repaired = _repair_time(item, policy, 0), 0
    for count, (time, bought) in enumerate(_arrivals(item, policy, None)):
        repaired += not bought
        if bought and repaired:
            next_repair = _repair_time(item, policy, repaired)
            if count > LONG_RUN_LOTS or math.isclose(time + wait, next_repair, rel_tol=1e-13):
                break
    return time


def _move(level: float, slope: float, events: list[tuple[float, float]], end: float) -> Curve:
    """Follow one stock from `level` at time 0 through (time, jump) events."""
    vertices, now = [(0.0, level)], 0.0
    for time, jump in [*events, (end, 0.0)]:
        time = max(time, now)
        level += slope * (time - now)
        if abs(level) <= 100 * SAME_INSTANT * abs(slope) * time:
            level = 0.0  # rounding dust is not a shortage
        vertices += [(time, level), (time, level + jump)]
        level, now = level + jump, time
    return Curve(*np.array(vertices[:-1]).T)


def _carcasses(item: Item, policy: Policy, years: float) -> tuple[Curve, list[float]]:
    """The NRFI curve and the induction times, each τ2 before a repair lot arrives."""
    if policy.Q2 == 0:
        return _move(0, 0, [], years), []
    run = round(policy.n) if policy.kind == "substitution" else 1
    check_size(policy, run * policy.T2)
    lead = item.tau2 % (_repair_time(item, policy, run) - _repair_time(item, policy, 0))
    # The bin was empty after lot -1, the last of a run, was inducted; replay from there.
    emptied = _repair_time(item, policy, -1) - lead
    times = (_repair_time(item, policy, index) - lead for index in itertools.count())
    inductions = list(itertools.takewhile(lambda time: _before(time, years), times))
    batch, inflow = policy.Q2 / item.r2, item.r0 * item.D
    level = -inflow * emptied - batch * sum(time < 0 for time in inductions)
    inductions = [time for time in inductions if time >= 0]
    return _move(level, inflow, [(time, -batch) for time in inductions], years), inductions


def run_policy(
    item: Item, policy: Policy, years: float | None = None, *, procure_every: float | None = None
) -> Run:
    """Move stock event by event for `years`, or for the long run if that is None.

    Repair lots keep their clock, and a bought lot lands as RFI reaches zero, so any lots work.
    `procure_every` (years) buys on a fixed clock instead, which can run short or pile stock up.
    A lot's fixed cost is charged when it arrives.

    >>> from repairable_lib import EXAMPLE_1, rounded_policy
    >>> round(run_policy(EXAMPLE_1, rounded_policy(EXAMPLE_1)).cost, 1)
    1728.5
    """
    if (policy.Q1 > 0, policy.Q2 > 0) != (item.R > 0, item.r > 0):
        raise ValueError(
            f"Q1 = {policy.Q1:g} and Q2 = {policy.Q2:g} do not suit an item with "
            f"r0·r2 = {item.r:g}. Make the policy from this item."
        )
    if procure_every is not None:
        procure_every = checks.positive("procure_every", procure_every)
        if years is None:
            raise ValueError("years is needed with procure_every: such stock may never settle.")
    if years is None:
        years = _long_run(item, policy)
    else:
        years = checks.positive("years", years)
        check_size(policy, years, procure_every)

    every_lot = _arrivals(item, policy, procure_every)
    lots = list(itertools.takewhile(lambda lot: _before(lot[0], years), every_lot))
    procurements = np.array([time for time, bought in lots if bought])
    repairs = np.array([time for time, bought in lots if not bought])
    jumps = [(time, policy.Q1 if bought else policy.Q2) for time, bought in lots]
    rfi = _move(0, -item.D, jumps, years)
    nrfi, inductions = _carcasses(item, policy, years)

    # Each stretch between lots falls at rate D, so its part below zero is a difference of squares.
    short = np.minimum(rfi.level, 0) ** 2
    backorders = float((short[1::2] - short[::2]).sum() / (2 * item.D * years))
    on_shelf, waiting = rfi.average() + backorders, nrfi.average()
    fixed_costs = item.A1 * len(procurements) + item.A2 * len(repairs)
    return Run(
        years=years,
        cost=fixed_costs / years + item.h1 * on_shelf + item.h2 * waiting,
        average_rfi=on_shelf,
        average_nrfi=waiting,
        average_backorders=backorders,
        lowest_rfi=float(rfi.level.min()),
        curves=Curves(rfi, nrfi, procurements, repairs, np.array(inductions)),
    )
