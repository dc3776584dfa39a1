"""Explorers for Section 6: a catalogue under the four limits."""

from functools import lru_cache
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..catalogue.columns import Catalogue, synthetic_catalogue
from ..catalogue.reading import parse_catalogue
from ..catalogue.solver import (
    LIMITS,
    Half,
    IncompatibleLimits,
    Plan,
    first_few,
    halves,
    solve_catalogue,
    tight_limits,
)
from ..plots import limits as maps
from ..plots.style import panels
from ..report import SECTION_6_ITEMS
from .controls import Control, Slider, around
from .explorer import Explorer, Readout, Scene, Values


def _layout(figure: Figure) -> list[Axes]:
    return panels(figure, 2, 2, height_ratios=[3, 1], hspace=0.45, wspace=0.42, bottom=0.07)


def _limit_slider(name: str, free: float, start: float) -> Slider:
    label = f"{maps.SHOWN[name]} {LIMITS[name][0]} ({LIMITS[name][1]})"
    if not free:  # no item has such lots, or prices are missing
        return Slider(label, 1, 1, 2, disabled=True)
    slider = around(label, start, maps.TIGHTEST * free, maps.LOOSEST * free)
    return slider._replace(value=float(f"{round(start / slider.step) * slider.step:.12g}"))


def _read_out(plan: Plan) -> Readout:
    shown = {name: maps.SHOWN[name] for name in plan.limits}
    lines = [
        [("cost", plan.cost, "$/yr"), ("without limits", plan.unconstrained_cost, "$/yr")],
        [(f"{symbol} used", plan.usage[name], "") for name, symbol in shown.items()],
        [(f"price of {symbol}", plan.multipliers[name], "") for name, symbol in shown.items()],
    ]
    return Readout(lines, " ".join(first_few(plan.notes, "notes, in .result.notes", most=3)), plan)


def _explorer(catalogue: Catalogue, *, tight: bool = False) -> Explorer:
    @lru_cache(maxsize=1)
    def both_halves(catalogue: Catalogue) -> tuple[Half, Half]:
        return halves(catalogue)[:2]

    def controls(catalogue: Catalogue) -> dict[str, Control]:
        sliders: dict[str, Control] = {}
        starts = tight_limits(catalogue) if tight else {}
        for half in both_halves(catalogue):
            for name, free in maps.free_usage(half).items():
                sliders[name] = _limit_slider(name, free, starts.get(name, 1.25 * free))
        return {name: sliders[name] for name in LIMITS}

    def draw(catalogue: Catalogue, values: Values, *axes: Axes) -> Readout:
        pair = both_halves(catalogue)
        limits: dict[str, Any] = {}
        for half in pair:
            limits |= {name: values[name] for name, free in maps.free_usage(half).items() if free}
        try:
            readout = _read_out(solve_catalogue(catalogue, **limits))
        except IncompatibleLimits as error:
            readout = Readout([[("plan", "none", "")]], str(error))
        for half, upper, lower, lot in zip(pair, axes[:2], axes[2:], ("Q1", "Q2"), strict=True):
            maps.draw_binding_map(upper, half, limits, catalogue)
            maps.draw_lot_changes(lower, catalogue, half, getattr(readout.result, lot, None))
        return readout

    scene = Scene(
        alt="Maps of which limits bind and where no plan exists, above each lot's change in size.",
        controls=controls,
        draw=draw,
        layout=_layout,
        height=4.1,
        presets=(),
    )
    return Explorer(scene, catalogue)


def limits(catalogue: Catalogue | None = None) -> Explorer:
    """Tighten the four limits on a catalogue (default: the report's), and see their prices."""
    return _explorer(catalogue or Catalogue.from_items(SECTION_6_ITEMS))


def large_catalogue() -> Explorer:
    """The same for 31,000 synthetic items, starting with all four limits binding."""
    return _explorer(synthetic_catalogue(), tight=True)


def your_items() -> Explorer:
    """`limits` with a button to upload a CSV, TSV or xlsx file. `.result` is the plan."""
    explorer = limits()
    upload = widgets.FileUpload(accept=".csv,.tsv,.txt,.xlsx", description="Upload items")

    def read(change: Any) -> None:
        for file in change.new:
            try:
                explorer.adopt(parse_catalogue(bytes(file["content"])))
            except ValueError as error:
                explorer.refuse(f"{file['name']} was not read. {error}")

    upload.observe(read, "value")
    explorer.add_to_toolbar(upload, first=True)
    return explorer
