"""Run any lots under the report's steady demand, and count what they cost."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ..beyond.rules import is_just_in_time
from ..curves import Curve, Curves, check_size
from ..helpers import checks
from ..helpers.checks import SAME_RATIO, Array, Refusal
from ..helpers.tables import Table, Tabular
from ..item import Item
from ..policy import CLOCK, JUST_IN_TIME, Lots, Policy, Rule, is_own, policy_for_lots

LONG_RUN_LOTS = 1_000_000
# A run that ends this many lots on, nearer to its start than ever before, is within 0.02%.
ENOUGH_LOTS = 10_000


@dataclass(frozen=True, kw_only=True)
class Run(Tabular):
    """What `run_policy` showed.

    years: the length of the run.
    cost, rule: dollars a year, with no charge for shortage, and the rule that was run.
    average_rfi, average_nrfi, average_backorders: units on the shelf, waiting and owed.
    lowest_rfi: units; like the RFI curve, it is below zero while customers wait.
    curves: both stocks over the whole run, and when each lot moved.
    settled: False if the long run was asked for and not reached.
    notes: sentences on anything that you should know about this run.

    >>> from repairable_lib import EXAMPLE_1, optimal_policy
    >>> run = run_policy(EXAMPLE_1, optimal_policy(EXAMPLE_1))
    >>> round(run.average_rfi, 3), run.lowest_rfi, run.settled
    (6.054, 0.0, True)
    """

    years: float
    cost: float
    average_rfi: float
    average_nrfi: float
    average_backorders: float
    lowest_rfi: float
    curves: Curves = field(repr=False)
    settled: bool = True
    notes: tuple[str, ...] = ()
    rule: Rule = CLOCK

    def table(self) -> Table:
        """The run as a Table."""
        rows = [
            ("length of run", self.years, "yr"),
            ("average RFI", self.average_rfi, "units"),
            ("average NRFI", self.average_nrfi, "units"),
            ("lowest RFI", self.lowest_rfi, "units"),
            (f"cost (rule: {self.rule})", self.cost, "$/yr"),
        ]
        return Table(["simulated", "value", "unit"], rows, self.notes)


def _turns(item: Item, lots: Policy) -> Iterator[tuple[int, int, bool]]:
    """Each lot as its turn comes to be issued: the bought and repaired lots issued before it,
    and whether it is a bought one. Both rules issue the same lots in the same order.

    A repair lot takes the turn if its carcasses were there in time. Counted in the good units
    that they would yield, the first lot is k·Q2 short at time 0. Issuing a bought lot brings in
    r·Q1. A repair lot takes Q2 and brings back all but R·Q2.
    """
    brought_in, drained, short = item.r * lots.Q1, item.R * lots.Q2, lots.k * lots.Q2
    # A tie goes to the repair lot, except that k = 0 puts the bought lot a moment ahead of it.
    brought_in *= 1 + SAME_RATIO if lots.k else 1 - SAME_RATIO
    bought = repaired = 0
    while True:
        buys = bought * brought_in <= short + repaired * drained and lots.Q1 > 0
        yield bought, repaired, buys
        if buys:
            bought += 1
        else:
            repaired += 1


def _long_run(item: Item, lots: Policy) -> tuple[float, bool]:
    """Years until the starting state returns, or as good as returns; and whether it did."""
    if not item.is_mixed:
        return (lots.Q1 + lots.Q2) / item.D, True
    check_size(lots, max(lots.T1, lots.T2), name="max(T1, T2)")
    brought_in, drained, nearest = item.r * lots.Q1, item.R * lots.Q2, math.inf
    for bought, repaired, buys in _turns(item, lots):
        if buys and repaired:
            # How far the carcass pile is from where it stood as the first bought lot landed.
            distance = abs(math.remainder(bought * brought_in, drained))
            enough = distance < nearest and max(repaired, item.r * bought) >= ENOUGH_LOTS
            settled = enough or distance <= SAME_RATIO * bought * brought_in
            if settled or bought + repaired > LONG_RUN_LOTS:
                break
            nearest = min(nearest, distance)
    return (bought * lots.Q1 + repaired * lots.Q2) / item.D, settled


def _landings(item: Item, lots: Policy, held_back: bool, years: float) -> tuple[Array, Array]:
    """When the bought lots and the repair lots land, up to `years` at least."""
    procurements: list[float] = []
    repairs: list[float] = []
    Q1, Q2, D = lots.Q1, lots.Q2, item.D
    for bought, repaired, buys in _turns(item, lots):
        empty = (bought * Q1 + repaired * Q2) / D
        if empty > years:
            break
        (procurements if buys else repairs).append(empty)
    if Q2 and not held_back:
        return np.array(procurements), (lots.k + np.arange(years // lots.T2 + 1)) * lots.T2
    return np.array(procurements), np.array(repairs)


def _before(times: Array, end: float) -> Array:
    return times[times < end * (1 - SAME_RATIO)]


def _move(level: float, slope: float, end: float, *moves: tuple[Array, float]) -> Curve:
    """Follow one stock from `level` at time 0, through each (times, jump) of `moves`."""
    times = np.concatenate([times for times, _ in moves])
    order = np.argsort(times, kind="stable")
    which = np.repeat(np.arange(len(moves)), [len(times) for times, _ in moves])[order]
    # Lots are counted and not summed, so that rounding does not build up.
    moved = sum(np.cumsum(which == place) * jump for place, (_, jump) in enumerate(moves))
    time = np.concatenate([[0], np.repeat(times[order], 2), [end]])
    levels = level + slope * time + np.repeat(np.append(0, moved), 2)
    dust = abs(levels) <= 2 * SAME_RATIO * abs(slope) * time  # rounding is not a shortage
    return Curve(time, np.where(dust, 0.0, levels))


def _lots_on(item: Item, policy: Lots, held_back: bool) -> Policy:
    """The policy's lots, timed for this item."""
    if (policy.Q1 > 0, policy.Q2 > 0) != (item.R > 0, item.r > 0):
        raise Refusal(
            f"Q1 = {policy.Q1:g} and Q2 = {policy.Q2:g} do not suit an item with "
            f"r0·r2 = {item.r:g}. Make the policy from this item."
        )
    # A warehouse plan fixes the carcasses in an induction, whatever they turn out to yield.
    Q2 = policy.Q2 if isinstance(policy, Policy) else item.r2 * policy.X2
    own_phase = math.isclose(item.r * policy.Q1, policy.n * item.R * Q2) and not held_back
    return policy_for_lots(item, policy.Q1, Q2, min(policy.k, item.R) if own_phase else None)


def run_policy(
    item: Item,
    policy: Lots,
    years: float | None = None,
    *,
    procure_every: float | None = None,
    rule: Rule | None = None,
) -> Run:
    """Move stock lot by lot under steady demand, and count the cost. It checks `true_cost`.

    item: the Item. If the policy was made for another, its lots and rule are kept, and the lots
        land when this item needs them.
    policy: a Policy or a WarehousePlan. `policy_for_lots` makes one from any lots.
    years: the length of the run. Left out, it is the long run, to within 0.05%. If a million
        lots are too few for that, the result's `settled` and `notes` say so.
    procure_every: years between bought lots on a fixed clock, which can run short or pile stock
        up. Left out, a bought lot lands as RFI reaches zero.
    rule: "clock" or "just in time"; the policy's own if left out.

    A lot's fixed cost is charged when it lands.

    >>> from repairable_lib import EXAMPLE_1
    >>> lots = policy_for_lots(EXAMPLE_1, Q1=5, Q2=9)
    >>> round(run_policy(EXAMPLE_1, lots).cost, 2)
    1728.51
    >>> round(run_policy(EXAMPLE_1, lots, rule="just in time").cost, 2)
    1621.69
    """
    notes = []
    if not is_own(item, policy):
        notes.append("These lots were made for another item, and are timed here for this one.")
    held_back = bool(is_just_in_time(policy.rule if rule is None else rule)) and item.is_mixed
    lots, settled = _lots_on(item, policy, held_back), True
    if procure_every is not None:
        procure_every = checks.positive("procure_every", procure_every)
        if years is None:
            raise Refusal("years is needed with procure_every: such stock may never settle.")
    if years is None:
        years, settled = _long_run(item, lots)
    else:
        years = checks.positive("years", years)
        check_size(lots, years, procure_every)
    if not settled:
        notes.append(
            f"The run did not settle: with T1/T2 = {lots.n:.12g} the phase drifts too slowly. "
            "The cost is for these years only; true_cost gives the long run."
        )

    # Whole cycles of lead time change nothing in the pile, so only the rest need be run.
    period = lots.T2 if not held_back else lots.T1 if lots.repeats else math.inf
    lead = item.tau2 % period if lots.Q2 else 0.0
    check_size(lots, lead, name="tau2")
    procurements, repairs = _landings(item, lots, held_back, years + lead)
    if procure_every and lots.Q1:
        procurements = np.arange(years // procure_every + 1) * procure_every
    in_shop = len(_before(repairs, lead))
    inductions = np.maximum(_before(repairs, years + lead)[in_shop:] - lead, 0)
    procurements, repairs = _before(procurements, years), _before(repairs, years)

    rfi = _move(0, -item.D, years, (procurements, lots.Q1), (repairs, lots.Q2))
    inflow = item.r0 * item.D if lots.Q2 else 0.0
    pile = inflow * lead + (1 - lots.k - in_shop) * lots.X2
    nrfi = _move(pile, inflow, years, (inductions, -lots.X2))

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
        curves=Curves(rfi, nrfi, procurements, repairs, inductions),
        settled=settled,
        notes=tuple(notes),
        rule=JUST_IN_TIME if held_back else CLOCK,
    )
