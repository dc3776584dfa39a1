"""Lesson 0: the whole model at a glance."""

from matplotlib.axes import Axes

from ..item import REQUIRED, Item
from ..plots import stocks
from ..report import EXAMPLE_1
from ..solvers import optimal_policy
from .controls import parameter_sliders
from .explorer import Explorer, Readout, Scene, Values
from .readouts import cost_line, lots_line, reorder_line, window_note


def sawtooth(item: Item = EXAMPLE_1) -> Explorer:
    """Move any parameter, and see the best policy's two curves and its cost."""

    def draw(item: Item, _: Values, upper: Axes, lower: Axes) -> Readout:
        policy = optimal_policy(item)
        note = window_note(stocks.draw_sawtooth(upper, lower, item, policy), policy.cycle)
        if item.r == 0:
            note += "Nothing is repaired, so every unit is bought. Raise r₀ and r₂ to see repairs."
        elif item.R == 0:
            note += "Nothing is lost, so nothing is bought. Lower r₀ or r₂ to see purchases."
        return Readout([lots_line(policy) + reorder_line(policy), cost_line(policy)], note, policy)

    scene = Scene(
        alt="RFI stock above NRFI stock against time, under the cheapest lots.",
        controls=lambda item: parameter_sliders(item, *REQUIRED, "tau1", "tau2"),
        draw=draw,
        layout=stocks.stacked,
    )
    return Explorer(scene, item)
