"""Service and cost under random demand, with confidence intervals. Beyond the report."""

import warnings
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..curves import Curves
from ..helpers import checks
from ..helpers.checks import Array, Refusal
from ..helpers.equality import compared_by_value
from ..helpers.tables import Table, Tabular, printable, readable
from ..item import Item
from .poisson import MOST_DEMANDS, WARM_UPS, History, checked_lots, draw_history, settling_time

# The run is cut into stretches long enough to be nearly independent (the batch-means method).
STRETCHES = 20
STUDENT_T = 2.093024  # the 97.5% point with STRETCHES - 1 degrees of freedom
LONG_RUN_DEMANDS = 2_000_000


class Estimate(NamedTuple):
    """A `mean`, and the `half_width` of its 95% confidence interval, both in the same unit.

    >>> print(Estimate(mean=1729.4, half_width=29.2))
    1,729.40 ± 29
    """

    mean: float
    half_width: float

    def __str__(self) -> str:
        return printable(f"{readable(self.mean)} ± {self.half_width:.2g}")


def _estimate(totals: Array, sizes: Array) -> Estimate:
    """Estimate sum(totals)/sum(sizes) from one total and one size for each stretch."""
    mean = totals.sum() / sizes.sum()
    spread = np.std(totals - mean * sizes, ddof=1) / sizes.mean()
    return Estimate(float(mean), float(STUDENT_T * spread / np.sqrt(STRETCHES)))


@dataclass(frozen=True, kw_only=True)
class RandomRun(Tabular):
    """What `run_random` showed after its warm-up. The first five are each an Estimate.

    fill_rate: the fraction of demands met from the shelf at once.
    backorders, average_rfi, average_nrfi: the average units owed, on the shelf and waiting.
    cost: dollars a year.
    demands: how many were counted.
    reorder_point: the one that was run, in units.
    notes: warnings, if the run was too short or shortages too rare to trust the intervals.
    history: every change of stock; `curves(years)` gives it ready to draw.

    >>> from repairable_lib import EXAMPLE_1
    >>> run_random(EXAMPLE_1, Q1=5, Q2=9, reorder_point=50, years=5).notes[0]
    'The run is too short to trust its intervals; use 101 years.'
    """

    fill_rate: Estimate
    backorders: Estimate
    average_rfi: Estimate
    average_nrfi: Estimate
    cost: Estimate
    demands: int
    reorder_point: int
    notes: tuple[str, ...]
    history: History = field(repr=False, compare=False)

    def curves(self, years: float) -> Curves:
        """The stocks over the first `years` after the warm-up."""
        return self.history.curves(self.reorder_point, years)

    def table(self) -> Table:
        """The estimates as a Table."""
        estimates = {
            "fill rate": self.fill_rate,
            "average backorders (units)": self.backorders,
            "average RFI (units)": self.average_rfi,
            "average NRFI (units)": self.average_nrfi,
            "cost on the clock ($/yr)": self.cost,
        }
        rows = [(name, mean, f"± {width:.2g}") for name, (mean, width) in estimates.items()]
        return Table([f"{self.demands:,} demands", "mean", "95% interval"], rows, self.notes)


def _areas(time: Array, level: np.ndarray, edges: Array) -> Array:
    """The area between successive edges under a staircase that takes `level` from each `time`."""
    so_far = np.concatenate([[0], np.cumsum(level[:-1] * np.diff(time))])
    step = np.searchsorted(time, edges, side="right") - 1
    return np.diff(so_far[step] + level[step] * (edges - time[step]))


def _stock_seen(history: History) -> tuple[Array, np.ndarray]:
    """Each demand after the warm-up: its time, and the net RFI it finds at reorder point 0."""
    counted = history.is_demand & (history.time >= history.warm_up)
    if not counted.any():
        years = history.end - history.warm_up
        raise Refusal(f"years = {years:g} is too short: no demand arrived. Give more years.")
    return history.time[counted], history.net[counted] + 1


def measure(
    item: Item, history: History, reorder_point: int, backorder_cost: float = 0
) -> RandomRun:
    """The service and cost of one history at one reorder point (units)."""
    reorder_point = checks.whole("reorder_point", reorder_point)
    checks.amount("the size of reorder_point", abs(reorder_point))
    backorder_cost = checks.amount("backorder_cost", backorder_cost)
    edges = np.linspace(history.warm_up, history.end, STRETCHES + 1)
    lengths = np.diff(edges)

    def counts(times: Array) -> Array:
        return np.diff(np.searchsorted(times, edges)).astype(float)

    demands, seen = _stock_seen(history)
    met = demands[seen > -float(reorder_point)]
    net = history.net + float(reorder_point)
    rfi = _areas(history.time, np.maximum(net, 0), edges)
    backorders = _areas(history.time, np.maximum(-net, 0), edges)
    returns = np.concatenate([[0], history.carcasses])
    nrfi = _areas(returns, np.arange(len(returns)) % history.batch, edges)
    cost = item.A1 * counts(history.orders) + item.A2 * counts(history.inductions)
    cost += item.h1 * rfi + item.h2 * nrfi + backorder_cost * backorders

    notes = []
    if lengths[0] < history.warm_up:
        enough = np.ceil(STRETCHES * history.warm_up)
        notes.append(f"The run is too short to trust its intervals; use {enough:,.0f} years.")
    if np.count_nonzero(counts(demands) - counts(met)) < STRETCHES / 2:
        notes.append("Shortages were too rare to trust the intervals for fill rate and backorders.")
    return RandomRun(
        fill_rate=_estimate(counts(met), counts(demands)),
        backorders=_estimate(backorders, lengths),
        average_rfi=_estimate(rfi, lengths),
        average_nrfi=_estimate(nrfi, lengths),
        cost=_estimate(cost, lengths),
        demands=len(demands),
        reorder_point=reorder_point,
        notes=tuple(notes),
        history=history,
    )


def run_random(
    item: Item,
    *,
    Q1: float,
    Q2: float,
    reorder_point: int,
    years: float,
    seed: int | None = 0,
    backorder_cost: float = 0,
) -> RandomRun:
    """Simulate Poisson demand, with chance deciding each return and each repair (lesson 10).

    item: the Item.
    Q1: the units in an order, a whole number.
    Q2: the good units wanted from an induction. Q2/r2 carcasses, rounded, go in together.
    reorder_point: order when losses take the system position down to this many units. The
        position is every unit held, in repair or on order, less backorders.
    years: the length of the run, after a warm-up.
    seed: the same whole number gives the same run, and None a new one each time.
    backorder_cost: the cost of keeping a customer waiting, in dollars per unit-year.

    >>> from repairable_lib import EXAMPLE_1
    >>> run = run_random(EXAMPLE_1, Q1=5, Q2=9, reorder_point=59, years=2000)
    >>> round(run.fill_rate.mean, 2)
    0.99
    """
    return measure(item, draw_history(item, Q1, Q2, years, seed), reorder_point, backorder_cost)


@compared_by_value
class ServiceCurve(NamedTuple):
    """Fill rate and cost (dollars a year) at each reorder point, from no service to full."""

    reorder_point: np.ndarray
    fill_rate: Array
    cost: Array

    def least_for(self, fill_rate: float) -> int:
        """The least reorder point that reaches this fill rate."""
        target = checks.positive("fill_rate", checks.rate("fill_rate", fill_rate))
        return int(self.reorder_point[np.searchsorted(self.fill_rate, target)])


def service_curve(item: Item, history: History) -> ServiceCurve:
    """What every reorder point would have done with the same demands and repairs."""
    _, seen = _stock_seen(history)
    first = np.searchsorted(history.time, history.warm_up, side="right") - 1
    net = history.net[first:]
    spans = np.diff(np.concatenate([[history.warm_up], history.time[first + 1 :], [history.end]]))
    # Index j stands for reorder point j - top, which leaves stock on the shelf if top - net < j.
    top = int(net.max())
    size = top - int(net.min()) + 2
    met = np.cumsum(np.bincount(top - seen + 1, minlength=size))
    stocked = np.cumsum(np.bincount(top - net + 1, spans, minlength=size)) / spans.sum()
    cost = measure(item, history, -top).cost.mean + item.h1 * np.cumsum(stocked)
    return ServiceCurve(np.arange(size) - top, met / len(seen), cost)


def no_safety_reorder_point(item: Item, Q1: float, Q2: float) -> int:
    """The reorder point (units) that gives the same average net RFI as the report's sawtooth.

    It is R·D·τ1 on order, r0·D·τ2 in repair, (X2 − 1)/2 waiting and Q2·(1/2 − R) on the shelf,
    less a half, rounded. Any units above it are safety stock.

    item: the Item.
    Q1, Q2: the bought lot (whole) and the repaired lot, in units.

    >>> from repairable_lib import EXAMPLE_1
    >>> no_safety_reorder_point(EXAMPLE_1, Q1=5, Q2=9)
    47
    """
    order, batch = checked_lots(item, Q1, Q2)
    point = 0.0
    if item.R > 0:
        # On order, plus the sawtooth's Q1/2, less the position's average lead over the point.
        point += item.R * item.D * item.tau1 + order / 2 - (order + 1) / 2
    if item.r > 0:
        # In repair, plus waiting, plus the rest of the sawtooth's average RFI.
        point += item.r0 * item.D * item.tau2 + (batch - 1) / 2 + float(Q2) * (0.5 - item.R)
    return int(np.floor(point + 0.5))


def _doubt(item: Item, history: History, curve: ServiceCurve, fill_rate: float) -> str:
    """Why this history cannot pin down the least reorder point, or "" if it can."""
    point = curve.least_for(fill_rate)
    run = measure(item, history, point)
    if run.notes:
        return run.notes[0]
    # Doubled, since a run that happened on few shortages also understates its own interval.
    margin = 2 * run.fill_rate.half_width
    low = curve.least_for(max(fill_rate - margin, 1e-9))
    high = curve.least_for(min(fill_rate + margin, 1))
    # For a fast mover one unit is too fine a test, so allow a fifth of the stock's spread.
    if max(point - low, high - point) > max(1, _stock_seen(history)[1].std() / 5):
        return f"In the long run it could be anywhere from {low:,} to {high:,}. Use more years."
    return ""


def least_reorder_point(
    item: Item,
    *,
    Q1: float,
    Q2: float,
    fill_rate: float,
    years: float | None = None,
    seed: int | None = 0,
) -> int:
    """The least reorder point (units) at which `run_random` reaches a fill rate.

    item, Q1, Q2, seed: as for `run_random`.
    fill_rate: the fraction of demands to be met from the shelf at once, such as 0.95.
    years: the length of the run; left out, about two million demands.

    The answer is exact for that one run. It comes with a warning if the run is too short to put
    the long-run answer within a unit of it (or a fifth of the stock's standard deviation).

    >>> from repairable_lib import EXAMPLE_1
    >>> least_reorder_point(EXAMPLE_1, Q1=5, Q2=9, fill_rate=0.99)
    59
    """
    fill_rate = checks.positive("fill_rate", checks.rate("fill_rate", fill_rate))
    if fill_rate == 1:
        raise Refusal("fill_rate = 1 cannot be promised under random demand; ask for less.")
    if years is None:
        trusted = (STRETCHES + 1) * WARM_UPS * settling_time(item, *checked_lots(item, Q1, Q2))
        years = min(max(LONG_RUN_DEMANDS / item.D, trusted), MOST_DEMANDS / 2 / item.D)
    history = draw_history(item, Q1, Q2, years, seed)
    curve = service_curve(item, history)
    point = curve.least_for(fill_rate)
    if doubt := _doubt(item, history, curve, fill_rate):
        warnings.warn(f"The reorder point {point:,} holds for this run only. {doubt}", stacklevel=2)
    return point
