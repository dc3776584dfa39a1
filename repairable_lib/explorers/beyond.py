"""Explorers beyond the report: two other policies, and random demand."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..alternatives import best_policy, split_policy, substitution_policy
from ..checks import nearest_count
from ..curves import sawtooth_curves
from ..item import Item
from ..plots import costs, maps, stocks
from ..plots.pen import Pen
from ..plots.style import panels
from ..policy import KIND_NAMES, Policy
from ..report import COSTLY_INDUCTION, EXAMPLE_1, EXAMPLE_2
from ..simulation.poisson import History, checked_lots, draw_history, settling_time
from ..simulation.service import RandomRun, measure, no_safety_reorder_point, service_curve
from ..solvers import optimal_policy, require_mixed
from .controls import Control, Slider, parameter_sliders
from .explorer import Explorer, Readout, Scene, Values
from .readouts import Line, window_note

PRESETS = (EXAMPLE_1, EXAMPLE_2, COSTLY_INDUCTION)
DEMANDS, MOST_WARM_UP_DEMANDS, MOST_DEMANDS_DRAWN = 60_000, 500_000, 3000


def _three(item: Item) -> tuple[list[Policy], Readout]:
    require_mixed(item)
    three = [optimal_policy(item), substitution_policy(item), split_policy(item)]
    best = best_policy(item)
    line = [
        (f"{name} (n = {policy.n:.3g})", policy.cost, "$/yr")
        for name, policy in zip(KIND_NAMES.values(), three, strict=True)
    ]
    note = f"Cheapest: {best.name}"
    if best.n == 1:
        note = "With n = 1 the three are the same policy"
    elif best.kind != "report":
        note += f", by {100 * (1 - best.cost / three[0].cost):.1f}%"
    return three, Readout([line], f"{note}. ", best)


def three_policies(item: Item = EXAMPLE_2) -> Explorer:
    """The report's policy, substitution and split procurement under shared sliders."""

    def layout(figure: Figure) -> list[Axes]:
        axes = panels(figure, 2, 3, wspace=0.12, hspace=0.12)
        for place, ax in enumerate(axes):
            ax.tick_params(labelleft=place % 3 == 0, labelbottom=place >= 3)
        return axes

    def draw(item: Item, _: Values, *axes: Axes) -> Readout:
        three, readout = _three(item)
        wanted = max(policy.cycle for policy in three)
        densest = min(three, key=lambda policy: min(policy.T1, policy.T2))
        years = stocks.time_axis(list(axes), densest, wanted)
        curves = [sawtooth_curves(item, policy, years) for policy in three]
        rows = (("RFI", axes[:3], stocks.draw_rfi), ("NRFI", axes[3:], stocks.draw_nrfi))
        for stock, row, draw_stock in rows:
            top = max(getattr(pair, stock.lower()).level.max() for pair in curves)
            limits = Pen.of(row[0]).hold("y", 0, 1.04 * top)
            for ax, pair, name in zip(row, curves, KIND_NAMES.values(), strict=True):
                draw_stock(ax, pair, scale=False)
                Pen.of(ax).fix("y", *limits)
                x, title = ("", name) if stock == "RFI" else (stocks.TIME, "")
                Pen.of(ax).label(x, f"{stock} (units)" if ax is row[0] else "", title)
        return readout._replace(note=readout.note + window_note(years, wanted))

    scene = Scene(
        alt="RFI above NRFI for three policies, side by side on the same scales.",
        controls=lambda item: parameter_sliders(item, "h2", "h1", "r0", "r2", "A1", "A2"),
        draw=draw,
        layout=layout,
        presets=PRESETS,
    )
    return Explorer(scene, item)


def winner_map(item: Item = EXAMPLE_2) -> Explorer:
    """Move an item across the map of which policy is cheapest."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        readout = _three(item)[1]
        maps.draw_winner_map(ax, item)
        if not 0.03 <= item.h2 / item.h1 <= 5:
            return readout._replace(note=readout.note + "h₂/h₁ is off the map; move h₂ back.")
        return readout

    scene = Scene(
        alt="Regions of recovery rate and holding-cost ratio in which each policy is cheapest.",
        controls=lambda item: parameter_sliders(item, "r0", "h2"),
        draw=draw,
        presets=PRESETS,
    )
    return Explorer(scene, item)


def _whole_lots(item: Item) -> tuple[int, int]:
    best = optimal_policy(item)
    return nearest_count(best.Q1) if best.Q1 else 0, nearest_count(best.Q2) if best.Q2 else 0


def _history(item: Item, seed: int) -> History:
    Q1, Q2 = _whole_lots(item)
    settling = item.D * settling_time(item, *checked_lots(item, Q1, Q2))
    if 3 * settling > MOST_WARM_UP_DEMANDS:
        raise ValueError(
            "D and the lead times need too long a warm-up for a slider; use run_random."
        )
    return draw_history(item, Q1, Q2, DEMANDS / item.D, seed)


def _random_explorer(item: Item, draw_run: Callable[..., Line], **scene: Any) -> Explorer:
    history = lru_cache(maxsize=1)(_history)  # safety stock changes no demand and no repair

    def controls(item: Item) -> dict[str, Control]:
        spread = math.sqrt(item.D * (item.R * item.tau1 + item.tau2) + 1)
        return {
            "safety": Slider("s safety stock (units)", 0, 0, math.ceil(6 * spread), "whole"),
            **parameter_sliders(item, "tau1", "tau2"),
            "seed": Slider("seed of the random history (count)", 1, 1, 20, "whole"),
        }

    def draw(item: Item, values: Values, *axes: Axes) -> Readout:
        point = no_safety_reorder_point(item, *_whole_lots(item)) + values["safety"]
        run = measure(item, history(item, values["seed"]), point)
        fill, width = (100 * x for x in run.fill_rate)
        line = [
            ("reorder point", point, "units"),
            ("fill rate", f"{fill:.1f} ± {width:.1f}", "%"),
            ("backorders", str(run.backorders), "units"),
            ("cost", str(run.cost), "$/yr"),
        ]
        lines = [line, draw_run(item, run, values["safety"], *axes)]
        return Readout(lines, " ".join(run.notes[:1]), run)

    return Explorer(Scene(controls=controls, draw=draw, **scene), item)


def random_path(item: Item = EXAMPLE_1) -> Explorer:
    """Lay one random history over the steady sawtooth."""

    def draw(item: Item, run: RandomRun, safety: int, upper: Axes, lower: Axes) -> Line:
        policy = optimal_policy(item)
        wanted = min(3 * policy.cycle, MOST_DEMANDS_DRAWN / item.D)
        years = stocks.time_axis([upper, lower], policy, wanted)
        steady = sawtooth_curves(item, policy, years)
        stocks.draw_random_path(upper, lower, run.curves(years), steady, safety)
        return [("measured over", run.demands, "demands")]

    alt = "A jagged random stock level wanders around the regular sawtooth, and dips below zero."
    return _random_explorer(item, draw, alt=alt, layout=stocks.stacked)


def service(item: Item = EXAMPLE_1) -> Explorer:
    """Buy fill rate with safety stock."""

    def draw(item: Item, run: RandomRun, safety: int, ax: Axes) -> Line:
        curve = service_curve(item, run.history)
        costs.draw_service(ax, curve, run, optimal_policy(item).cost)
        none = run.reorder_point - safety
        return [
            (f"safety stock for {target:.0%}", curve.least_for(target) - none, "units")
            for target in (0.9, 0.95, 0.99)
        ]

    alt = "Annual cost against fill rate: the curve steepens sharply near 100%."
    return _random_explorer(item, draw, alt=alt, height=3.7)
