"""Lesson 13: a shop with a finite rate, and customers who wait."""

from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from repairable_lib import EXAMPLE_1, Item, optimal_policy
from repairable_lib.curves import Curve, sawtooth_curves

from ..plots import costs, stocks
from ..plots.pen import Pen
from ..plots.style import GREY, INK, NRFI, PROCUREMENT, REPAIR, RFI, YOU, panels
from ..widgets import Control, Explorer, Readout, Slider, Values
from .common import PHASE, lot_slider, with_n
from .controls import around, n_slider
from .readouts import lots_line
from .scene import ItemScene


def finite_shop(item: Item = EXAMPLE_1) -> Explorer:
    """Repair `item` at mu units a year, in n runs of Q2 units a cycle, as late as is safe.

    >>> round(finite_shop().result, 2)  # dollars a year, with the stocks measured on the picture
    1560.51
    """

    def controls(item: Item) -> dict[str, Control]:
        best = optimal_policy(item)
        mu = around("μ shop's rate (units/yr)", 5 * item.D, item.r * item.D, 5 * item.D)
        return {"mu": mu, "Q2": lot_slider("Q2", best.Q2), "n": n_slider(best.n)}

    def draw(item: Item, values: Values, top: Axes, middle: Axes, bottom: Axes) -> Readout:
        lots, rho = with_n(item, values["n"], values["Q2"]), item.r * item.D / values["mu"]
        k = min(item.R, 1 - rho)  # the last run must be over when the cycle ends
        starts_and_ends = np.add.outer(np.arange(lots.n), [k, k + rho]).ravel()
        time = lots.T2 * np.array([0, *starts_and_ends, lots.n])
        bought = lots.Q1 - item.R * item.D * time
        repaired = lots.Q2 * np.array([0, *np.tile([-k, 1 - rho - k], values["n"]), 0])
        rfi = Curve(time, bought + repaired)
        nrfi = Curve(time, (repaired.max() - repaired) / item.r2)
        Pen.of(top).line("zero", [0, lots.T1], [0, 0], color=GREY, lw=0.8)
        Pen.of(top).curve("bought", time, bought, color=PROCUREMENT, ls="--")
        Pen.of(top).key([("- - bought stock", PROCUREMENT), ("— repaired stock", REPAIR)])
        rows = (top, repaired, REPAIR), (middle, rfi.level, RFI), (bottom, nrfi.level, NRFI)
        for (ax, level, colour), name in zip(rows, ("stock", "RFI", "NRFI"), strict=True):
            Pen.of(ax).curve("stock", time, level, color=colour)
            Pen.of(ax).fix("x", 0, lots.T1)
            Pen.of(ax).hold("y", min(0, level.min()), max(level.max(), lots.Q1))
            Pen.of(ax).label(stocks.TIME if ax is bottom else "", f"{name} (units)")
        fixed = lots.components.ordering + lots.components.inducting
        cost = fixed + item.h1 * rfi.average() + item.h2 * nrfi.average()
        held = [("average RFI", rfi.average(), "units"), ("average NRFI", nrfi.average(), "units")]
        line = [*held, ("annual cost K", cost, "$/yr"), ("busy share ρ", rho, "")]
        return Readout([line, [*lots_line(lots), ("phase k", k, "")]], result=cost)

    alt = "One cycle with a slow shop: bought and repaired stock, their sum RFI, and NRFI."
    layout = partial(panels, rows=3)
    scene = ItemScene(alt=alt, controls=controls, draw=draw, layout=layout, height=4.6)
    return Explorer(scene, item)


def backorders(item: Item = EXAMPLE_1) -> Explorer:
    """Lower the RFI of `item`'s best lots by B units, at phase k. Waiting costs p a unit-year.

    >>> round(backorders().result, 2)  # dollars a year; B = 0 is the report's model
    1684.5
    """

    def controls(item: Item) -> dict[str, Control]:
        best = optimal_policy(item)
        B = around("B curve lowered by (units)", 0, 0, min(best.Q1, best.Q2) or 1)
        p = around("p cost of waiting ($/unit-yr)", 9 * item.h1, 2 * item.h1, 20 * item.h1)
        return {"B": B, "p": p, "k": Slider(PHASE, item.R, 0, 1)}

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        best, B = optimal_policy(item), values["B"]
        lots = replace(with_n(item, round(best.n), best.Q2), k=values["k"])
        curves = sawtooth_curves(item, lots, stocks.time_axis([left], lots, lots.T1))
        stocks.draw_rfi(left, replace(curves, rfi=Curve(curves.rfi.time, curves.rfi.level - B)))
        Pen.of(left).label(stocks.TIME, "net RFI (units)", "shaded: customers waiting")
        # Price B and then the slider's whole range. Each tooth falls from a peak to a trough.
        cycle, issued = sawtooth_curves(item, lots, lots.T1).rfi, item.D * lots.T1
        shifts = np.array([B, *np.linspace(0, min(lots.Q1, lots.Q2), 60)])
        depth = np.maximum(np.subtract.outer(shifts, cycle.level.round(12)), 0)
        empty = (depth[:, 1::2] - depth[:, 0::2]).sum(axis=1) / issued
        waiting = (depth[:, 1::2] ** 2 - depth[:, 0::2] ** 2).sum(axis=1) / (2 * issued)
        shelf = cycle.average() - shifts + waiting
        cost = best.cost - best.components.holding_rfi + item.h1 * shelf + values["p"] * waiting
        Pen.of(right).curve("cost", shifts[1:], cost[1:], color=INK)
        Pen.of(right).dots("here", B, cost[0], clip_on=False, **YOU)
        Pen.of(right).draggable("here", x="B")
        Pen.of(right).fix("x", 0, shifts[-1])
        Pen.of(right).hold("y", cost.min(), cost.max())
        Pen.of(right).label("B (units)", costs.COST)
        line = [("empty share x", empty[0], ""), ("average waiting w", waiting[0], "units")]
        line += [("average on the shelf", shelf[0], "units"), ("annual cost K", cost[0], "$/yr")]
        return Readout([line, lots_line(best)], result=float(cost[0]))

    alt = "The RFI sawtooth, lowered until troughs dip below zero, beside its cost against B."
    layout = partial(panels, columns=2, width_ratios=[2, 1], wspace=0.38)
    return Explorer(ItemScene(alt=alt, controls=controls, draw=draw, layout=layout), item)
