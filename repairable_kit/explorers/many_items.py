"""Lesson 7: a catalogue under the four limits of Section 6."""

import io
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repairable_lib import Catalogue, IncompatibleLimits, Plan, solve_catalogue, synthetic_catalogue
from repairable_lib.beyond.rules import ceiling
from repairable_lib.catalogue.limits import LIMITS, Half, halves, tight_limits, whole_halves
from repairable_lib.catalogue.plan import first_few
from repairable_lib.catalogue.writing import write_plan
from repairable_lib.policy import CLOCK
from repairable_lib.report import SECTION_6_ITEMS

from ..plots import limits as maps
from ..plots.pen import Pen
from ..plots.style import panels
from ..spreadsheets.reading import FILE_TYPES, parse_catalogue
from ..widgets import Choice, Control, Explorer, Readout, Row, Slider, Values
from .controls import around
from .scene import ItemScene

MANY = 1000  # items
# For each limit, the unit of what is used and of its price.
UNITS = dict.fromkeys(("P", "L"), ("lots/yr", "$/lot")) | dict.fromkeys(("I1", "I2"), ("$", "/yr"))


def _layout(figure: Figure) -> list[Axes]:
    return panels(
        figure, 2, 2, height_ratios=[3, 1], hspace=0.45, wspace=0.46, bottom=0.07, left=0.125
    )


def _limit_slider(name: str, frees: list[float], start: float | None) -> Slider:
    label = f"{maps.SHOWN[name]} {LIMITS[name][0]} ({LIMITS[name][1]})"
    if not max(frees):  # no item has such lots, or prices are missing
        return Slider(label, 1, 1, 2, disabled=True)
    # Unless told otherwise, open where the limit binds neither fractional lots nor whole ones.
    start = start or max(1.25 * frees[0], 1.05 * frees[-1])
    slider = around(label, start, maps.TIGHTEST * min(frees), maps.LOOSEST * max(frees))
    on_a_step = float(f"{round(start / slider.step) * slider.step:.12g}")
    return slider._replace(value=on_a_step, open_ended=True)


def _read_out(plan: Plan) -> Readout:
    promise = "cost at most" if plan.whole_units else "cost by 4-9"
    costs: dict[str, Any] = {promise: plan.cost, "the same without limits": plan.unconstrained_cost}
    on_the_clock = ceiling(plan.catalogue, CLOCK).cost(plan.Q1, plan.Q2).sum()
    rules = []
    if plan.whole_units:
        costs |= {"cost as run": plan.cost_as_run, "lower bound": plan.lower_bound}
        held_back = ("run just in time", int((plan.rule != CLOCK).sum()), "of the items")
        rules = [held_back, ("with all on the clock, at most", on_the_clock, "$/yr")]
    elif len(plan.catalogue) <= MANY:
        costs["as run on the clock"] = plan.cost_as_run
    else:  # fractional lots run at all but their ceiling, which is ten times as quick to find
        costs["on the clock, at most"] = on_the_clock
    used, prices = [], []
    for name in plan.limits:
        used.append((f"{maps.SHOWN[name]} used", plan.usage[name], UNITS[name][0]))
        prices.append((f"price of {maps.SHOWN[name]}", plan.multipliers[name], UNITS[name][1]))
    own = len(plan.catalogue.notes)
    notes = plan.notes[:own] + first_few(plan.notes[own:], "notes, in .result.notes", most=2)
    if plan.whole_units:
        notes.append("For whole lots the maps and the prices are only a guide.")
    notes.sort(key=lambda note: note.startswith("Warning"))  # last, as under a table
    line = [(name, cost, "$/yr") for name, cost in costs.items()]
    return Readout([line, rules, used, prices], "\n".join(notes), plan)


def _scene(*, tight: bool = False, offer_whole: bool = False) -> ItemScene:
    @lru_cache(maxsize=2)
    def problems(catalogue: Catalogue, whole: bool) -> list[tuple[Half, dict[str, float]]]:
        """The buying and the repairing half, each with what it uses without limits."""
        pair = (whole_halves if whole else halves)(catalogue)[:2]
        return [(half, maps.free_usage(half, whole=whole)) for half in pair]

    def controls(catalogue: Catalogue) -> dict[str, Control]:
        starts = tight_limits(catalogue) if tight else {}
        usages = [
            usage for whole in (False, offer_whole) for _, usage in problems(catalogue, whole)
        ]
        made: dict[str, Control] = {
            name: _limit_slider(name, [x[name] for x in usages if name in x], starts.get(name))
            for name in LIMITS
        }
        if offer_whole:
            made["lots"] = Choice("lots", ("fractional", "whole"), "fractional")
        return made

    def draw(catalogue: Catalogue, values: Values, *axes: Axes) -> Readout:
        whole = values.get("lots") == "whole"
        both = problems(catalogue, whole)
        limits = {name: values[name] for _, usage in both for name in usage if usage[name]}
        try:
            readout = _read_out(solve_catalogue(catalogue, **limits, whole_units=whole))
        except IncompatibleLimits as error:
            readout = Readout([[("plan", "none", "")]], str(error))
        lots = ("Q1", "X2" if whole else "Q2")
        for (half, _), upper, lower, lot in zip(both, axes[:2], axes[2:], lots, strict=True):
            maps.draw_binding_map(upper, half, limits, (catalogue, whole))
            if half.value_name in limits:
                Pen.of(upper).draggable("limits", x=half.count_name, y=half.value_name)
            sizes = getattr(readout.result, lot, None)
            maps.draw_lot_changes(lower, catalogue, half, sizes, whole=whole)
        return readout

    return ItemScene(
        alt="Maps of which limits bind and where no plan exists, above each lot's change in size.",
        controls=controls,
        draw=draw,
        layout=_layout,
        height=4.1,
        presets=(),
        headline=("cost by 4-9", "cost at most", "the same without limits", "plan"),
    )


def limits(catalogue: Catalogue | None = None) -> Explorer:
    """Tighten the four limits on a `catalogue` (default: the report's), and see their prices.

    The controls are P and L (lots a year) and I1 and I2 (dollars), as in `solve_catalogue`.
    `.result` is the plan, or None if the limits cannot all be met.

    >>> shop = limits()
    >>> shop.set(L=50)
    >>> round(shop.result.multipliers["L"], 1)
    22.1
    """
    return Explorer(_scene(), catalogue or Catalogue.from_items(SECTION_6_ITEMS))


def large_catalogue() -> Explorer:
    """`limits` for 31,000 synthetic items, starting with all four limits binding.

    >>> min(large_catalogue().result.multipliers.values()) > 0
    True
    """
    return Explorer(_scene(tight=True), synthetic_catalogue())


def your_items(
    *,
    columns: Mapping[str, str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Explorer:
    """`limits` with buttons to upload your own table of items, and to save its plan.

    It takes the files that `read_catalogue` takes, and reads them with the same `columns`,
    `encoding` and `decimal`. The extra control, lots, is "fractional" or "whole". `.result` is
    the plan. Save plan hands it to the browser as a download, so it replaces no file.

    >>> mine = your_items(columns={"D": "Annual usage"})
    >>> mine.set(lots="whole", L=50)
    >>> mine.result.X2.tolist()
    [15, 103, 11]
    """
    scene, source = _scene(offer_whole=True), "The report's items"

    def draw(*arguments: Any) -> Readout:
        readout = scene.draw(*arguments)
        first, *others = readout.lines
        return readout._replace(lines=[Row(source, first), *others])

    explorer = Explorer(replace(scene, draw=draw), Catalogue.from_items(SECTION_6_ITEMS))

    def read(change: Any) -> None:
        nonlocal source
        for file in change.new:
            try:
                data = bytes(file["content"])
                catalogue = parse_catalogue(
                    data, columns=columns, encoding=encoding, decimal=decimal
                )
            except ValueError as error:
                hint = "\nGive such options to your_items(...)." if "columns=" in str(error) else ""
                explorer.refuse(f"{file['name']} was not read. {error}{hint}")
            else:
                source, lots = file["name"], explorer.values["lots"]
                with explorer.unseen():
                    explorer.adopt(catalogue)
                    explorer.set(lots=lots)

    def save() -> None:
        if explorer.result is None:
            explorer.say("There is no plan to save.")
            return
        write_plan(explorer.result, text := io.StringIO())
        explorer.download("plan.csv", text.getvalue().encode("utf-8-sig"))
        explorer.say("The plan has gone to your browser's downloads, as plan.csv.")

    upload = widgets.FileUpload(accept=",".join(FILE_TYPES), description="Upload items")
    upload.observe(read, "value")
    explorer.add_button("Save plan", save, first=True)
    explorer.add_to_toolbar(upload, first=True)
    return explorer
