"""Lesson 2: the procurement and repair cycles."""

from matplotlib.axes import Axes

from ..item import Item
from ..plots import stocks
from ..report import SKETCH
from ..solvers import optimal_policy
from .common import WITH_SKETCH, lot_slider, with_n
from .controls import Control, n_slider, parameter_sliders
from .explorer import Explorer, Readout, Scene, Values
from .readouts import cost_line, lots_line, reorder_line, window_note


def repair_cycle(item: Item = SKETCH) -> Explorer:
    """Move Q2, n and the lead times, and follow a batch from NRFI to RFI."""

    def controls(item: Item) -> dict[str, Control]:
        lots = {"Q2": lot_slider(item, "Q2"), "n": n_slider(optimal_policy(item).n)}
        return {**lots, **parameter_sliders(item, "tau1", "tau2")}

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        policy = with_n(item, values["n"], values["Q2"])
        wanted = max(1.6 * policy.T1, item.tau2 + policy.T2)
        years = stocks.draw_sawtooth(upper, lower, item, policy, wanted)
        stocks.draw_repair_lead(upper, lower, item, policy)
        cycles = [("T₁", policy.T1, "yr"), ("T₂", policy.T2, "yr")]
        lines = [lots_line(policy) + cycles + reorder_line(policy)[:1], cost_line(policy)]
        return Readout(lines, window_note(years, wanted), policy)

    scene = Scene(
        alt="RFI above NRFI, with a band that joins one NRFI drop to the RFI jump it causes.",
        controls=controls,
        draw=draw,
        layout=stocks.stacked,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)
