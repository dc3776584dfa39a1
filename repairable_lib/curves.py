"""The RFI and NRFI sawtooth curves of Figure 4, as exact vertices."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .helpers import checks
from .helpers.checks import SAME_RATIO, Array, Refusal
from .helpers.equality import compared_by_value
from .item import Item
from .policy import JUST_IN_TIME, Lots, Policy, require_own

MOST_LOTS = 2_000_000


@compared_by_value
class Curve(NamedTuple):
    """Vertices joined by straight lines. A jump is two vertices at one time.

    time: years.
    level: units.

    >>> Curve(np.array([0, 1]), np.array([8, 0])).average()
    4.0
    """

    time: Array
    level: Array

    def average(self) -> float:
        """The area under the curve divided by its length, in units."""
        return float(np.trapezoid(self.level, self.time) / (self.time[-1] - self.time[0]))


@compared_by_value
@dataclass(frozen=True)
class Curves:
    """Both stocks from time 0, and the times at which lots move.

    rfi, nrfi: a Curve each, of the good units on the shelf and of the carcasses waiting.
    procurements, repairs: when bought and repaired lots land, in years.
    inductions: when carcasses go into the shop, in years.

    >>> from repairable_lib import SKETCH, optimal_policy
    >>> curves = sawtooth_curves(SKETCH, optimal_policy(SKETCH))
    >>> len(curves.procurements), len(curves.repairs)
    (2, 6)
    """

    rfi: Curve
    nrfi: Curve
    procurements: Array
    repairs: Array
    inductions: Array


def check_size(
    policy: Lots, years: float, procure_every: float | None = None, name: str = "years"
) -> None:
    """Refuse a span of `years`, called `name`, with more lots than fit comfortably in memory."""
    count = sum(years / gap for gap in (procure_every or policy.T1, policy.T2) if gap)
    if count > MOST_LOTS:
        raise Refusal(
            f"{name} = {years:g} spans {count:,.0f} lots, and the limit is {MOST_LOTS:,}. "
            "Give fewer years."
        )


@dataclass(frozen=True)
class Timetable:
    """When each of a policy's lots lands, in years. Lots are numbered from 0 at time 0."""

    item: Item
    policy: Lots

    def bought(self, i: Array) -> Array:
        """Bought lot i lands once i bought lots and i·n repair lots have been issued."""
        Q1, Q2, n = self.policy.Q1, self.policy.Q2, self.policy.n
        return (i * Q1 + _whole_part(i * n) * Q2) / self.item.D

    def repaired(self, j: Array) -> Array:
        """On the clock, repair lot j lands at t1 + j·T2, where t1 = k·T2 (4-7).

        Just in time, it lands once j repair lots and (j + 1)/n bought lots, rounded up, have
        been issued.
        """
        Q1, Q2, n = self.policy.Q1, self.policy.Q2, self.policy.n
        if self.policy.rule == JUST_IN_TIME:
            return (_whole_above((j + 1) / n) * Q1 + j * Q2) / self.item.D
        return (self.policy.k + j) * self.policy.T2

    def procurements(self, years: float) -> Array:
        """When each bought lot lands, before `years`."""
        return _times_before(years, self.bought) if self.policy.Q1 else np.empty(0)

    def repairs(self, years: float) -> Array:
        """When each repair lot lands, before `years`."""
        return _times_before(years, self.repaired) if self.policy.Q2 else np.empty(0)


def _times_before(years: float, time_of: Callable[[Array], Array]) -> Array:
    """The times of lots 0, 1, 2 and so on: list more until one is too late, and keep the rest."""
    times = time_of(np.arange(1.0))
    while times[-1] < years:
        times = time_of(np.arange(2.0 * len(times)))
    return times[times < years * (1 - SAME_RATIO)]


def _whole_part(x: Array) -> Array:
    """x rounded down, unless only rounding error keeps it below a whole number."""
    return np.minimum(np.floor(x + SAME_RATIO * abs(x)), np.ceil(x))


def _whole_above(x: Array) -> Array:
    """x rounded up, with the same care."""
    return -_whole_part(-x)


def _teeth(start: float, slope: float, times: Array, jumps: Array, years: float) -> Curve:
    """A stock at time t is start + slope·t, plus all the jumps so far."""
    order = np.argsort(times, kind="stable")
    so_far = np.concatenate([[0], np.cumsum(jumps[order])])
    time = np.concatenate([[0], np.repeat(times[order], 2), [years]])
    return Curve(time, start + slope * time + np.repeat(so_far, 2))


def sawtooth_curves(item: Item, policy: Lots, years: float | None = None) -> Curves:
    """The two curves of Figure 4, starting as a lot lands on an empty shelf.

    RFI falls at D a year, and jumps by Q1 or Q2 as a lot lands. NRFI rises at r0·D a year, and
    drops by X2 = Q2/r2 at each induction, τ2 before that repair lot lands.

    item: the Item.
    policy: a Policy whose cycles repeat, or a WarehousePlan, made for that item. For any other
        lots, use `run_policy(item, policy, years).curves`.
    years: how long to draw; two cycles if left out.

    The average RFI is Q1/2 + Q2/2 − k·Q2, as in 4-9:

    >>> from repairable_lib import EXAMPLE_1, optimal_policy
    >>> best = optimal_policy(EXAMPLE_1)
    >>> round(sawtooth_curves(EXAMPLE_1, best).rfi.average(), 3)
    6.054
    >>> round(best.Q1 / 2 + best.Q2 / 2 - best.k * best.Q2, 3)
    6.054
    """
    require_own(item, policy)
    if isinstance(policy, Policy) and not policy.repeats:
        raise Refusal(
            f"n = {policy.n:.6g} is not whole, so no cycle repeats. "
            "run_policy(item, policy, years).curves shows what these lots do."
        )
    years = 2 * policy.cycle if years is None else checks.positive("years", years)
    tau2 = item.tau2
    if isinstance(policy, Policy) and policy.Q2:  # whole periods of lead time change nothing
        tau2 %= policy.T1 if policy.rule == JUST_IN_TIME else policy.T2
    check_size(policy, years)
    check_size(policy, tau2, name="tau2")
    D, Q1, Q2, when = item.D, policy.Q1, policy.Q2, Timetable(item, policy)

    procurements, repairs = when.procurements(years), when.repairs(years)
    jumps = np.repeat([Q1, Q2], [len(procurements), len(repairs)])
    rfi = _teeth(0, -D, np.concatenate([procurements, repairs]), jumps, years)

    # The lots that land before τ2 are in the shop already. The rest are still to be inducted.
    in_shop = len(when.repairs(tau2))
    inductions = np.maximum(when.repairs(tau2 + years)[in_shop:] - tau2, 0)
    X2, returns = (Q2 / item.r2, item.r0 * D) if Q2 else (0, 0)
    # The pile was empty as lot −1, the last before time 0, went into the shop.
    waiting = returns * (tau2 - float(when.repaired(np.array(-1)))) - in_shop * X2
    nrfi = _teeth(waiting, returns, inductions, np.full(len(inductions), -X2), years)
    return Curves(rfi, nrfi, procurements, repairs, inductions)
