"""Stock against time: the RFI and NRFI sawtooth curves and their lead times."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..checks import Array
from ..curves import Curve, Curves, sawtooth_curves
from ..item import Item
from ..policy import Policy
from .pen import Pen
from .style import BOUGHT, GREY, INK, NRFI, ON_WHITE, PROCUREMENT, REPAIR, REPAIRED, RFI, panels

MOST_TEETH, MOST_MARKERS = 1000, 70
TIME = "time (years)"
LOTS_KEY = [("▲ bought lot arrives", PROCUREMENT), ("● repair lot arrives", REPAIR)]


def stacked(figure: Figure, **grid: Any) -> list[Axes]:
    """Axes for RFI above NRFI."""
    upper, lower = panels(figure, 2, 1, **{"height_ratios": [3, 2], "hspace": 0.28} | grid)
    upper.tick_params(labelbottom=False)
    return [upper, lower]


def time_axis(axes: list[Axes], policy: Policy, years: float) -> float:
    """Give the axes one time scale that shows `years`, or all the teeth that can be told apart.

    Returns the years for which curves should be drawn.
    """
    longest = MOST_TEETH * min(gap for gap in (policy.T1, policy.T2) if gap)
    first, *others = map(Pen.of, axes)
    limits = first.hold("x", 0, min(years, longest))
    for pen in others:
        pen.fix("x", *limits)
    return min(limits[1], 3 * longest)


def _jumps(pen: Pen, curve: Curve, times: Array, style: dict[str, Any], key: str) -> None:
    """Colour the curve's jumps at these times, and mark their tops."""
    at = 1 + 2 * np.flatnonzero(np.isin(curve.time[1:-1:2], times))
    x, before, after = curve.time[at], curve.level[at], curve.level[at + 1]
    if len(x) > MOST_MARKERS:
        return
    y = np.column_stack([before, after, np.full(len(x), np.nan)]).ravel()
    width = 2 if len(x) < 25 else 1
    pen.line(key, np.repeat(x, 3), y, color=style["color"], lw=width, solid_capstyle="butt")
    pen.dots((key, "tops"), x, np.maximum(before, after), clip_on=False, **style)


def _stock(pen: Pen, curve: Curve, colour: str) -> None:
    pen.curve("stock", *curve, color=colour, lw=np.interp(len(curve.time), [50, 900], [1.6, 0.7]))
    if curve.level.min() < -1e-9 * np.abs(curve.level).max():
        pen.line("zero", curve.time[[0, -1]], [0, 0], color=GREY, lw=0.8)
        pen.areas("short", [_below_zero(curve)], facecolor=INK, alpha=0.55)


def _below_zero(curve: Curve) -> Array:
    """The outline of the shortage, with a vertex wherever the curve crosses zero."""
    time, level = curve
    at = np.flatnonzero(level[:-1] * level[1:] < 0)
    crossings = time[at] + (time[at + 1] - time[at]) * level[at] / (level[at] - level[at + 1])
    x, y = np.insert(time, at + 1, crossings), np.insert(np.minimum(level, 0), at + 1, 0)
    return np.column_stack([[x[0], *x, x[-1]], [0, *y, 0]])


def draw_rfi(ax: Axes, curves: Curves, *, scale: bool = True) -> None:
    """The RFI curve, with bought and repaired lots told apart and any shortage shaded."""
    pen = Pen.of(ax)
    _stock(pen, curves.rfi, RFI)
    _jumps(pen, curves.rfi, curves.procurements, BOUGHT, "bought")
    _jumps(pen, curves.rfi, curves.repairs, REPAIRED, "repaired")
    if scale:
        pen.hold("y", min(0, curves.rfi.level.min()), 1.04 * curves.rfi.level.max())


def draw_nrfi(ax: Axes, curves: Curves, *, scale: bool = True) -> None:
    """The NRFI curve, with its inductions marked."""
    pen = Pen.of(ax)
    _stock(pen, curves.nrfi, NRFI)
    _jumps(pen, curves.nrfi, curves.inductions, REPAIRED | {"mfc": "white"}, "inducted")
    if scale:
        pen.hold("y", 0, 1.04 * curves.nrfi.level.max())


def draw_curves(upper: Axes, lower: Axes, curves: Curves, *, orders: bool = False) -> None:
    """RFI above NRFI, labelled."""
    draw_rfi(upper, curves)
    draw_nrfi(lower, curves)
    Pen.of(upper).label(y="RFI (units)")
    Pen.of(upper).key(LOTS_KEY + [("▽ order placed", PROCUREMENT)] * orders)
    Pen.of(lower).label(TIME, "NRFI (units)")
    Pen.of(lower).key([("○ carcasses go into repair", REPAIR)])


def draw_orders(ax: Axes, policy: Policy, years: float) -> None:
    """Mark each order on the time axis, Δa into its cycle."""
    if policy.Q1 and years < MOST_MARKERS * policy.cycle:
        times = np.arange(policy.delta_a, years, policy.cycle)
        style = BOUGHT | {"marker": "v", "mfc": "white", "mew": 1.4, "clip_on": False}
        Pen.of(ax).dots("orders", times, np.zeros(len(times)), **style)


def draw_sawtooth(
    upper: Axes, lower: Axes, item: Item, policy: Policy, years: float | None = None
) -> float:
    """A policy's exact curves, over at least `years` (default: two cycles) if they fit.

    Returns the years drawn.
    """
    years = time_axis([upper, lower], policy, years or 2 * policy.cycle)
    one_order_a_cycle = policy.kind != "split"
    draw_curves(upper, lower, sawtooth_curves(item, policy, years), orders=one_order_a_cycle)
    if one_order_a_cycle:
        draw_orders(upper, policy, years)
    return years


def draw_span(ax: Axes, words: str, start: float, end: float, height: float, colour: str) -> None:
    """A labelled stretch of time, at a `height` from 0 (the axis) to 1 (the top)."""
    pen, (left, right) = Pen.of(ax), ax.get_xlim()
    style = {"color": colour, "transform": ax.get_xaxis_transform()}
    if start < right:
        pen.line((words, "bar"), [start, end], [height] * 2, marker="|", ms=8, mew=1.5, **style)
        end, width = min(end, right), right - left
        is_short = end - start < 0.08 * width  # then the words go beside the bar, not on it
        x, align = (end + 0.012 * width, "left") if is_short else ((start + end) / 2, "center")
        pen.text(words, x, height, words, ha=align, va="center", bbox=ON_WHITE, **style)


def draw_repair_lead(upper: Axes, lower: Axes, item: Item, policy: Policy) -> None:
    """Shade one batch's time in the shop, from its NRFI drop to its RFI jump."""
    start = (policy.k * policy.T2 - item.tau2) % policy.T2
    end = start + item.tau2
    for ax in (upper, lower):
        band = [(start, 0), (end, 0), (end, 1), (start, 1)]
        Pen.of(ax).areas(
            "in repair", [band], facecolor=REPAIR, alpha=0.15, transform=ax.get_xaxis_transform()
        )
    draw_span(lower, "τ₂", start, end, 0.92, REPAIR)


def draw_reorder(ax: Axes, item: Item, policy: Policy) -> float:
    """Figures 8 and 9: the first cycle's order, and the delivery that it becomes m cycles on."""
    pen, delivery = Pen.of(ax), policy.m * policy.T1
    years = time_axis([ax], policy, max(delivery, 2 * policy.T1))
    curves = sawtooth_curves(item, policy, years)
    draw_rfi(ax, curves, scale=False)
    pen.hold("y", 0, 1.35 * curves.rfi.level.max())
    draw_orders(ax, policy, years)
    draw_span(ax, "Δₐ", 0, policy.delta_a, 0.79, INK)
    draw_span(ax, "τ₁", policy.delta_a, delivery, 0.875, PROCUREMENT)
    draw_span(ax, "m·T₁", 0, delivery, 0.96, GREY)
    pen.label(TIME, "RFI (units)")
    pen.key([*LOTS_KEY, ("▽ order placed", PROCUREMENT)])
    return years


def draw_random_path(upper: Axes, lower: Axes, path: Curves, steady: Curves, lift: float) -> None:
    """A random history over the steady sawtooth, whose RFI is raised by `lift` units."""
    stocks = ((upper, path.rfi, steady.rfi, lift, RFI), (lower, path.nrfi, steady.nrfi, 0, NRFI))
    for ax, random, (time, level), rise, colour in stocks:
        pen = Pen.of(ax)
        pen.line("steady", time, level + rise, color=GREY, lw=1, ls="--")
        _stock(pen, random, colour)
        pen.hold("y", min(0, random.level.min()), max(random.level.max(), level.max() + rise))
    Pen.of(upper).label(y="net RFI (units)")
    Pen.of(upper).key([("— random", RFI), ("- - steady", GREY), ("■ customers waiting", INK)])
    Pen.of(lower).label(TIME, "NRFI (units)")
