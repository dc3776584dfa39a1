"""Lesson 5: the best lots, the best phase and the time to order."""

from dataclasses import replace

from matplotlib.axes import Axes

from ..curves import sawtooth_curves
from ..item import Item
from ..plots import costs, stocks
from ..plots.pen import Pen
from ..plots.style import PROCUREMENT, REPAIR, panels
from ..report import EXAMPLE_1, SKETCH
from ..solvers import optimal_policy
from .common import WITH_SKETCH, chosen_lots, lot_sliders, with_n
from .controls import Control, Slider, n_slider, parameter_sliders
from .explorer import Explorer, Readout, Scene, Values
from .readouts import reorder_line, window_note


def contours(item: Item = EXAMPLE_1) -> Explorer:
    """Move a point over the cost contours."""

    def draw(item: Item, values: Values, ax: Axes) -> Readout:
        readout = chosen_lots(item, values)
        costs.draw_contours(ax, item)
        Pen.of(ax).dots("you", values["Q1"], values["Q2"], pin=True, **costs.YOU)
        return readout

    alt = "Rings of equal annual cost over the two lots, with the chosen lots marked."
    return Explorer(Scene(alt=alt, controls=lot_sliders, draw=draw), item)


def phase(item: Item = SKETCH) -> Explorer:
    """Push k past R, and watch the shelf run short while 4-9 goes on falling."""

    def controls(item: Item) -> dict[str, Control]:
        k = Slider("k phase, t₁/T₂ (fraction)", item.R / 2, 0, 1)
        return {"k": k, "n": n_slider(optimal_policy(item).n)}

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        k, Q2 = values["k"], optimal_policy(item).Q2
        policy = with_n(item, values["n"], Q2, min(k, item.R))
        years = stocks.time_axis([left], policy, policy.T1)
        stocks.draw_rfi(left, sawtooth_curves(item, replace(policy, k=k), years))
        Pen.of(left).label(stocks.TIME, "RFI (units)")
        Pen.of(left).key([("▲ bought", PROCUREMENT), ("● repaired", REPAIR)])
        cost = costs.draw_cost_by_phase(right, item, policy, k)
        trough = round(Q2 * (item.R - k) / item.r, 9)
        note = window_note(years, policy.T1)
        if trough < 0:
            note += "k is above R: customers wait (shaded), and 4-9 no longer applies. Lower k."
        line = [("R", item.R, ""), ("lowest trough", trough, "units"), ("4-9", cost, "$/yr")]
        return Readout([line], note, policy if trough >= 0 else None)

    scene = Scene(
        alt="The RFI sawtooth, whose last trough sinks as k grows, beside cost falling with k.",
        controls=controls,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, width_ratios=[5, 3], wspace=0.4),
        height=3.5,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)


def reorder(item: Item = SKETCH) -> Explorer:
    """Move the procurement lead time, and see when the order must go out."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        policy = optimal_policy(item)
        if not policy.Q1:
            raise ValueError("r0 = r2 = 1, so nothing is lost and nothing is ever ordered.")
        note = window_note(stocks.draw_reorder(ax, item, policy), policy.m * policy.T1)
        line = [("T₁", policy.T1, "yr"), ("m", policy.m, "cycles"), *reorder_line(policy)]
        return Readout([line], note, policy)

    scene = Scene(
        alt="The RFI sawtooth, with the lead time reaching from an order to its delivery.",
        controls=lambda item: parameter_sliders(item, "tau1"),
        draw=draw,
        height=3.5,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)
