"""Lesson 2: the procurement and repair cycles."""

from matplotlib.axes import Axes

from repairable_lib import SKETCH, Item, optimal_policy

from ..plots import stocks
from ..plots.pen import Pen
from ..plots.style import INK
from ..widgets import Control, Explorer, Readout, Values
from .common import WITH_SKETCH, lot_slider, round_Q2, with_n
from .controls import n_slider, parameter_sliders
from .readouts import lots_line, reorder_line, window_note
from .scene import ItemScene


def repair_cycle(item: Item = SKETCH) -> Explorer:
    """Move the repair lot and the lead times of `item`, and follow a batch from NRFI to RFI.

    The controls are Q2 (units), n (whole), tau1 and tau2 (years). Q1 = n·Q2·R/r replaces what one
    cycle loses (4-7). `.result` is the policy.

    >>> cycle = repair_cycle()
    >>> cycle.set(Q2=18)
    >>> round(cycle.result.T2, 3)
    0.25
    """

    def controls(item: Item) -> dict[str, Control]:
        lots = {"Q2": lot_slider("Q2", round_Q2(item)), "n": n_slider(optimal_policy(item).n)}
        return {**lots, **parameter_sliders(item, "tau1", "tau2")}

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        policy = with_n(item, values["n"], values["Q2"])
        wanted = max(1.6 * policy.T1, item.tau2 + 1.2 * policy.T2)
        years = stocks.draw_sawtooth(upper, lower, item, policy, wanted)
        stocks.draw_repair_lead(upper, lower, item, policy)
        t1 = policy.k * policy.T2
        peak = policy.Q1 + max(0, policy.Q2 - item.D * t1)
        Pen.of(upper).hold("y", 0, 1.35 * peak)  # room for the two bars
        stocks.draw_span(upper, "T₁", 0, policy.T1, 0.95, INK)
        stocks.draw_span(upper, "T₂", t1, t1 + policy.T2, 0.84, INK)
        cycles = [("procurement cycle T₁", policy.T1, "yr"), ("repair cycle T₂", policy.T2, "yr")]
        lines = [lots_line(policy), cycles + reorder_line(policy)[:1]]
        return Readout(lines, window_note(years, wanted), policy)

    scene = ItemScene(
        alt="RFI above NRFI, with a band that joins one NRFI drop to the RFI jump it causes.",
        controls=controls,
        draw=draw,
        layout=stocks.stacked,
        headline=("bought lot Q₁", "procurement cycle T₁", "repair cycle T₂"),
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)
