"""The RFI and NRFI sawtooth curves of a repeating policy, as exact vertices."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import checks
from .checks import Array
from .item import Item
from .policy import Policy

MOST_LOTS = 2_000_000


class Curve(NamedTuple):
    """Vertices joined by straight lines: years and units. A jump is two vertices at one time."""

    time: Array
    level: Array

    def average(self) -> float:
        return float(np.trapezoid(self.level, self.time) / (self.time[-1] - self.time[0]))


@dataclass(frozen=True)
class Curves:
    """Both stocks from time 0, and the times (years) at which lots move."""

    rfi: Curve
    nrfi: Curve
    procurements: Array
    repairs: Array
    inductions: Array


def _every(period: float, offsets: Array, years: float) -> Array:
    """The times offset + j·period, for j = 0, 1, ..., that fall before `years`."""
    times = (np.arange(math.ceil(years / period))[:, None] * period + offsets).ravel()
    return times[times < years * (1 - 1e-12)]


def _teeth(start: float, slope: float, times: Array, jumps: Array, years: float) -> Curve:
    order = np.argsort(times, kind="stable")
    moved = np.concatenate([[0], np.cumsum(jumps[order])])
    time = np.concatenate([[0], np.repeat(times[order], 2), [years]])
    return Curve(time, start + slope * time + np.repeat(moved, 2))


def check_size(policy: Policy, years: float, procure_every: float | None = None) -> None:
    """Refuse a span with more lots than fit comfortably in memory."""
    count = sum(years / gap for gap in (procure_every or policy.T1, policy.T2) if gap)
    if count > MOST_LOTS:
        raise ValueError(
            f"years = {years:g} spans {count:,.0f} lots, and the limit is {MOST_LOTS:,}. "
            "Give fewer years."
        )


def sawtooth_curves(item: Item, policy: Policy, years: float | None = None) -> Curves:
    """The curves of Figure 4 over `years` (default: two cycles), starting as a lot arrives.

    Each NRFI drop comes τ2 before the RFI jump that it causes. A policy whose n is not whole has
    no repeating cycle: use `run_policy(item, policy, years).curves` for that.
    """
    if not policy.repeats:
        raise ValueError(
            f"n = {policy.n:.6g} is not whole, so no cycle repeats. "
            "run_policy(item, policy, years).curves shows what these lots do."
        )
    years = 2 * policy.cycle if years is None else checks.positive("years", years)
    check_size(policy, years)
    Q1, Q2, D = policy.Q1, policy.Q2, item.D

    def run_of(count: float, gap: float) -> Array:
        return np.arange(min(round(count), math.ceil(years / gap) + 1), dtype=float) * gap

    procurements = repairs = inductions = np.empty(0)
    nrfi = Curve(np.array([0, years]), np.zeros(2))
    if Q1:
        splits = 1 / policy.n if policy.kind == "split" else 1
        procurements = _every(policy.cycle, run_of(splits, Q1 / D), years)
    if Q2:
        # Repair lots come in runs: n back to back under substitution, otherwise one each T2.
        count, period = (policy.n, policy.T1) if policy.kind == "substitution" else (1, policy.T2)
        first, gap, batch = policy.k * policy.T2, Q2 / D, Q2 / item.r2
        repairs = _every(period, first + run_of(count, gap), years)
        # The last induction of a run empties the NRFI bin. Count on from the latest such moment.
        since_empty = (item.tau2 - first - (count - 1) * gap) % period
        next_run = period - (count - 1) * gap - since_empty
        done = min(count - 1, max(0, math.ceil(-next_run / gap)))
        this_run = np.maximum(next_run + done * gap + run_of(count - done, gap), 0)
        later = _every(period, next_run + period + run_of(count, gap), years)
        inductions = np.concatenate([this_run[this_run < years * (1 - 1e-12)], later])
        start = item.r0 * D * since_empty - done * batch
        nrfi = _teeth(start, item.r0 * D, inductions, np.full(len(inductions), -batch), years)
    jumps = np.repeat([Q1, Q2], [len(procurements), len(repairs)])
    rfi = _teeth(0, -D, np.concatenate([procurements, repairs]), jumps, years)
    return Curves(rfi, nrfi, procurements, repairs, inductions)
