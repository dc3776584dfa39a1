"""Service and cost under random demand, with confidence intervals. Beyond the report."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .. import checks
from ..checks import Array
from ..curves import Curves
from ..item import Item
from ..tables import Table, Tabular, readable
from .poisson import History, checked_lots, draw_history

# The run is cut into stretches long enough to be nearly independent (the batch-means method).
STRETCHES = 20
STUDENT_T = 2.093024  # the 97.5% point with STRETCHES - 1 degrees of freedom


class Estimate(NamedTuple):
    """A mean, and the half-width of its 95% confidence interval."""

    mean: float
    half_width: float

    def __str__(self) -> str:
        return f"{readable(self.mean)} ± {self.half_width:.2g}"


def _estimate(totals: Array, sizes: Array) -> Estimate:
    """Estimate sum(totals)/sum(sizes) from one total and one size for each stretch."""
    mean = totals.sum() / sizes.sum()
    spread = np.std(totals - mean * sizes, ddof=1) / sizes.mean()
    return Estimate(float(mean), float(STUDENT_T * spread / np.sqrt(STRETCHES)))


@dataclass(frozen=True, kw_only=True)
class RandomRun(Tabular):
    """What a random run showed after its warm-up. Stocks are in units, cost in dollars a year."""

    fill_rate: Estimate  # the fraction of demands met from the shelf at once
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
        return self.history.curves(self.reorder_point, checks.positive("years", years))

    def table(self) -> Table:
        estimates = {
            "fill rate": self.fill_rate,
            "average backorders (units)": self.backorders,
            "average RFI (units)": self.average_rfi,
            "average NRFI (units)": self.average_nrfi,
            "cost ($/yr)": self.cost,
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
        raise ValueError(f"years = {years:g} is too short: no demand arrived. Give more years.")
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
    """Simulate Poisson demand for `years` after a warm-up. The same seed gives the same run.

    Q2/r2 carcasses (rounded, at least 1) are inducted together. The system position, every unit
    held, in repair or on order less backorders, starts at `reorder_point` + Q1; when losses take
    it down to `reorder_point`, Q1 (whole) units are ordered. Unmet demand waits, at
    `backorder_cost` dollars a unit-year.
    """
    return measure(item, draw_history(item, Q1, Q2, years, seed), reorder_point, backorder_cost)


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
    """The reorder point (units) that gives the same average net RFI as the report's sawtooth."""
    order, batch = checked_lots(item, Q1, Q2)
    point = 0.0
    if item.R > 0:
        # On order, plus the sawtooth's Q1/2, less the position's average lead over the point.
        point += item.R * item.D * item.tau1 + order / 2 - (order + 1) / 2
    if item.r > 0:
        # In repair, plus waiting, plus the rest of the sawtooth's average RFI.
        point += item.r0 * item.D * item.tau2 + (batch - 1) / 2 + Q2 * (0.5 - item.R)
    return int(np.floor(point + 0.5))


def least_reorder_point(
    item: Item, *, Q1: float, Q2: float, fill_rate: float, years: float, seed: int | None = 0
) -> int:
    """The least reorder point (units) at which `run_random` with this seed reaches `fill_rate`."""
    if checks.rate("fill_rate", fill_rate) == 1:
        raise ValueError("fill_rate = 1 cannot be promised under random demand; ask for less.")
    return service_curve(item, draw_history(item, Q1, Q2, years, seed)).least_for(fill_rate)
