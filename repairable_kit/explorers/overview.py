"""Lesson 0: the whole model at a glance."""

import traitlets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repairable_lib.item import REQUIRED, Item
from repairable_lib.report import EXAMPLE_1
from repairable_lib.solvers import optimal_policy

from ..plots import stocks
from ..plots.style import REPAIR
from ..widgets import Explorer, Readout, SceneView, Values
from . import views
from .common import WITH_SKETCH
from .controls import parameter_sliders
from .readouts import cost_line, lots_line, window_note
from .scene import ItemScene

NO_REPAIRS = "Nothing is repaired, so every unit is bought. Raise r₀ and r₂ to see repairs."
NO_LOSSES = "Nothing is lost, so nothing is bought. Lower r₀ or r₂ to see purchases."


def _layout(figure: Figure) -> list[Axes]:
    upper, lower = stocks.stacked(figure)
    words = "band: one batch in the shop, for τ₂"
    lower.text(1, 1.05, words, color=REPAIR, ha="right", va="bottom", transform=lower.transAxes)
    return [upper, lower]


def _draw(item: Item, _: Values, upper: Axes, lower: Axes) -> Readout:
    policy = optimal_policy(item)
    note = window_note(stocks.draw_sawtooth(upper, lower, item, policy), policy.cycle)
    if item.r == 0:
        note += NO_REPAIRS
    else:
        stocks.draw_repair_lead(upper, lower, item, policy, measured=False)
    if item.R == 0:
        note += NO_LOSSES
    return Readout([lots_line(policy) + cost_line(policy)[:1]], note, policy)


# Python draws it for `.figure` and the still picture. views/sawtooth.js draws the live one.
SAWTOOTH = ItemScene(
    alt="RFI stock above NRFI stock against time, under the cheapest lots.",
    controls=lambda item: parameter_sliders(item, *REQUIRED, "tau1", "tau2"),
    draw=_draw,
    layout=_layout,
    presets=WITH_SKETCH,
)


class Sawtooth(SceneView):
    """Draws in the browser, so its `frame`, and the one that is `pinned`, hold no picture."""

    _esm, _css = views.source("chart", "formulas", "best-plan", "sawtooth")
    draws_itself = True
    pinned = traitlets.Any().tag(sync=True)
    alt = traitlets.Unicode(SAWTOOTH.alt).tag(sync=True)
    notes = traitlets.List([NO_REPAIRS, NO_LOSSES]).tag(sync=True)

    def _present_frame(self) -> Values:
        controls = {name: {"value": value} for name, value in self.explorer.values.items()}
        upper, lower = self.explorer.axes
        tops = {"time": upper.viewLim.x1, "shelf": upper.viewLim.y1, "pile": lower.viewLim.y1}
        return {"controls": controls, "tops": tops, "refusal": self.explorer.refusal}

    def show(self, explorer: Explorer) -> None:
        self.sliders, self.frame = explorer.sliders(), self._present_frame()

    def pin(self, on: bool) -> None:
        self.pinned = self._present_frame() if on else None

    def _answer(self, widget: object, move: Values, buffers: object) -> None:
        """Take the browser's axes: they remember the whole drag, and Python hears only a part."""
        if move["values"]:
            for pen, name in zip(self.explorer.pens, ("shelf", "pile"), strict=True):
                pen.fix("x", 0, move["tops"]["time"])
                pen.fix("y", 0, move["tops"][name])
        super()._answer(widget, move, buffers)


def sawtooth(item: Item = EXAMPLE_1) -> Explorer:
    """Move any parameter of `item`, and see the two stocks and the cost under its best lots.

    The controls are D, r0, r2, A1, A2, h1, h2, tau1 and tau2, in the units of `Item`. The band
    follows one batch through the shop. `.result` is `optimal_policy(explorer.item)`.

    >>> stock = sawtooth()
    >>> stock.set(D=480)  # four times the demand doubles the lots
    >>> round(stock.result.Q2, 2)
    18.0
    """
    return Explorer(SAWTOOTH, item, Sawtooth)
