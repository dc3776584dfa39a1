"""Lesson 10: random demand and safety stock."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from repairable_lib import EXAMPLE_1, Estimate, Item, RandomRun, Refusal, no_safety_reorder_point
from repairable_lib.curves import sawtooth_curves
from repairable_lib.helpers.checks import nearest_count
from repairable_lib.simulation.poisson import History, checked_lots, draw_history, settling_time
from repairable_lib.simulation.service import ServiceCurve, measure, service_curve
from repairable_lib.solvers import optimal_policy

from ..plots import costs, stocks
from ..plots.pen import Pen
from ..widgets import Control, Explorer, Readout, Slider, Values
from .controls import parameter_sliders
from .readouts import Line
from .scene import ItemScene

DEMANDS, MOST_WARM_UP_DEMANDS, MOST_DEMANDS_DRAWN = 60_000, 500_000, 3000


def _whole_lots(item: Item) -> tuple[int, int]:
    best = optimal_policy(item)
    return nearest_count(best.Q1) if best.Q1 else 0, nearest_count(best.Q2) if best.Q2 else 0


@lru_cache(maxsize=2)  # safety stock changes no demand and no repair
def _history(item: Item, seed: int) -> History:
    Q1, Q2 = _whole_lots(item)
    settling = item.D * settling_time(item, *checked_lots(item, Q1, Q2))
    if 3 * settling > MOST_WARM_UP_DEMANDS:
        raise Refusal("D and the lead times need too long a warm-up for a slider; use run_random.")
    return draw_history(item, Q1, Q2, DEMANDS / item.D, seed)


def _with_margin(estimate: Estimate, scale: float = 1) -> str:
    """A mean ± its margin, both to the margin's second figure."""
    mean, margin = scale * estimate.mean, scale * estimate.half_width
    decimals = max(0, 1 - math.floor(math.log10(margin))) if margin else 0
    return f"{mean:,.{decimals}f} ± {margin:,.{decimals}f}"


def _random_explorer(item: Item, draw_run: Callable[..., Line], **scene: Any) -> Explorer:
    def controls(item: Item) -> dict[str, Control]:
        spread = math.sqrt(item.D * (item.R * item.tau1 + item.tau2) + 1)
        return {
            "safety": Slider("s safety stock (units)", 0, 0, math.ceil(6 * spread), "whole"),
            **parameter_sliders(item, "tau1", "tau2"),
            "seed": Slider("seed of the random history (count)", 1, 1, 20, "whole"),
        }

    def draw(item: Item, values: Values, *axes: Axes) -> Readout:
        point = no_safety_reorder_point(item, *_whole_lots(item)) + values["safety"]
        run = measure(item, _history(item, values["seed"]), point)
        line = [
            ("reorder point", point, "units"),
            ("fill rate", _with_margin(run.fill_rate, 100), "%"),
            ("average backorders", _with_margin(run.backorders), "units"),
            ("annual cost on the clock", _with_margin(run.cost), "$/yr"),
        ]
        lines = [line, draw_run(item, run, values, *axes)]
        note = " ".join(run.notes[:1])
        return Readout(lines, note and f"{note} run_random can run for longer.", run)

    return Explorer(ItemScene(controls=controls, draw=draw, **scene), item)


def random_path(item: Item = EXAMPLE_1) -> Explorer:
    """Lay one random history of `item` over its steady sawtooth.

    The controls are safety (whole units), tau1 and tau2 (years) and the seed. `.result` is the
    `RandomRun`, measured over far more years than are drawn.

    >>> path = random_path()
    >>> path.set(safety=12)
    >>> path.result.fill_rate.mean > 0.98
    True
    """

    def draw(item: Item, run: RandomRun, values: Values, upper: Axes, lower: Axes) -> Line:
        policy = optimal_policy(item)
        wanted = min(3 * policy.cycle, MOST_DEMANDS_DRAWN / item.D)
        years = stocks.time_axis([upper, lower], policy, wanted)
        steady = sawtooth_curves(item, policy, years)
        stocks.draw_random_path(upper, lower, run.curves(years), steady, values["safety"])
        return [("measured over", run.demands, "demands")]

    alt = "A jagged random stock level wanders around the regular sawtooth, and dips below zero."
    return _random_explorer(item, draw, alt=alt, layout=stocks.stacked)


def service(item: Item = EXAMPLE_1) -> Explorer:
    """Buy fill rate for `item` with safety stock, and see what it costs.

    The controls are safety (whole units), tau1 and tau2 (years) and the seed. `.result` is the
    `RandomRun` at the chosen safety stock.

    >>> trade = service()
    >>> trade.set(safety=4)
    >>> round(trade.result.fill_rate.mean, 1)
    0.9
    """

    @lru_cache(maxsize=1)
    def whole_curve(item: Item, seed: int) -> ServiceCurve:
        return service_curve(item, _history(item, seed))

    def draw(item: Item, run: RandomRun, values: Values, ax: Axes) -> Line:
        curve = whole_curve(item, values["seed"])
        costs.draw_service(ax, curve, run, optimal_policy(item).cost)
        none = run.reorder_point - values["safety"]
        rates, first = np.unique(curve.fill_rate, return_index=True)
        Pen.of(ax).draggable("here", x=("safety", 100 * rates, curve.reorder_point[first] - none))
        return [
            (f"safety stock for {target:.0%}", curve.least_for(target) - none, "units")
            for target in (0.9, 0.95, 0.99)
        ]

    alt = "Annual cost against fill rate: the curve steepens sharply near 100%."
    return _random_explorer(item, draw, alt=alt, height=3.7)
