"""Lesson 5: the best lots, the best phase and the time to order."""

from dataclasses import replace

from matplotlib.axes import Axes

from repairable_lib import EXAMPLE_1, SKETCH, Item, Refusal, optimal_policy, sawtooth_curves

from ..plots import costs, stocks
from ..plots.pen import Pen
from ..plots.style import PROCUREMENT, REPAIR, YOU, panels
from ..widgets import Control, Explorer, Readout, Slider, Values
from .common import PHASE, WITH_SKETCH, chosen_lots, lot_sliders, round_Q2, with_n
from .controls import n_slider, parameter_sliders
from .readouts import reorder_line, window_note
from .scene import ItemScene


def contours(item: Item = EXAMPLE_1) -> Explorer:
    """Move the lots Q1 and Q2 of `item` (units) over the contours of 4-9.

    The readout also gives the cost as run, which is higher unless n is whole. `.result` is the
    policy with those lots, priced by 4-9 at k = R.

    >>> bowl = contours()
    >>> bowl.set(Q1=5, Q2=9)
    >>> round(bowl.result.cost, 2)
    1684.76
    """

    def draw(item: Item, values: Values, ax: Axes) -> Readout:
        readout = chosen_lots(item, values)
        costs.draw_contours(ax, item)
        Pen.of(ax).dots("you", values["Q1"], values["Q2"], pin=True, clip_on=False, **YOU)
        Pen.of(ax).draggable("you", x="Q1", y="Q2")
        return readout

    alt = "Rings of equal annual cost over the two lots, with the chosen lots marked."
    headline = ("cycle ratio n", "K by 4-9", "K as run")
    return Explorer(ItemScene(alt=alt, controls=lot_sliders, draw=draw, headline=headline), item)


def phase(item: Item = SKETCH, k: float | None = None, Q2: float | None = None) -> Explorer:
    """Push the phase k of `item` past R, and watch the shelf run short while 4-9 goes on falling.

    The controls are k (0 to 1; R/2 if left out) and n (whole). Q2 (units) is the best lot if left
    out. The lowest trough is Q2·(R − k)/r units. `.result` is the policy, or None once k > R.

    >>> late = phase()
    >>> late.set(k=0.5)
    >>> late.result is None
    True
    """

    def controls(item: Item) -> dict[str, Control]:
        start = item.R / 2 if k is None else k
        return {"k": Slider(PHASE, start, 0, 1), "n": n_slider(optimal_policy(item).n)}

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        k, lot = values["k"], round_Q2(item) if Q2 is None else Q2
        policy = with_n(item, values["n"], lot, min(k, item.R))
        years = stocks.time_axis([left], policy, policy.T1)
        key = [("▲ bought", PROCUREMENT), ("● repaired", REPAIR)]
        stocks.draw_shelf(left, sawtooth_curves(item, replace(policy, k=k), years), key)
        cost = costs.draw_cost_by_phase(right, item, policy, k)
        Pen.of(right).draggable("here", x="k")
        trough = round(lot * (item.R - k) / item.r, 9)
        note = window_note(years, policy.T1)
        if trough < 0:
            note += "k is above R: customers wait (shaded), and 4-9 no longer applies. Lower k."
        line = [
            ("lost share R", item.R, ""),
            ("repair lot Q₂", lot, "units"),
            ("lowest trough", trough, "units"),
            ("K by 4-9", cost, "$/yr"),
        ]
        return Readout([line], note, policy if trough >= 0 else None)

    scene = ItemScene(
        alt="The RFI sawtooth, whose last trough sinks as k grows, beside cost falling with k.",
        headline=("lost share R", "lowest trough", "K by 4-9"),
        controls=controls,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, width_ratios=[5, 3], wspace=0.4),
        height=3.5,
        presets=WITH_SKETCH if Q2 is None else (),  # a given lot suits only its own item
    )
    return Explorer(scene, item)


def reorder(item: Item = SKETCH) -> Explorer:
    """Move the procurement lead time tau1 of `item` (years), and see when the order must go out.

    It goes Δa = m·T1 − τ1 into a cycle, where m is the least whole number with m·T1 > τ1.
    `.result` is the optimal policy.

    >>> order = reorder()
    >>> order.set(tau1=0.5)
    >>> order.result.m, round(order.result.delta_a, 2)
    (2, 0.3)
    """

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        policy = optimal_policy(item)
        if not policy.Q1:
            raise Refusal("r0 = r2 = 1, so nothing is lost and nothing is ever ordered.")
        note = window_note(stocks.draw_reorder(ax, item, policy), policy.m * policy.T1)
        Pen.of(ax).dots("order", policy.delta_a, 0, clip_on=False, zorder=3, **YOU)
        lead_times = [policy.m * policy.T1, (policy.m - 1) * policy.T1]
        Pen.of(ax).draggable("order", x=("tau1", [0, policy.T1], lead_times))
        line = [("procurement cycle T₁", policy.T1, "yr"), ("cycles ahead m", policy.m, "")]
        line += reorder_line(policy)[::-1]
        return Readout([line], note, policy)

    scene = ItemScene(
        alt="The RFI sawtooth, with the lead time reaching from an order to its delivery.",
        headline=("cycles ahead m", "order at Δₐ"),
        controls=lambda item: parameter_sliders(item, "tau1"),
        draw=draw,
        height=3.5,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)
