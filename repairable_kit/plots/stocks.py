"""Stock against time: the RFI and NRFI sawtooth curves and their lead times."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from repairable_lib import Curve, Curves, Item, Policy, procurement_reorder_time, sawtooth_curves
from repairable_lib.helpers import checks
from repairable_lib.helpers.checks import Array
from repairable_lib.helpers.tables import readable
from repairable_lib.policy import Lots, require_own

from .pen import Pen
from .style import BOUGHT, GREY, INK, NRFI, OVERLAYS, PROCUREMENT, REPAIR, REPAIRED, RFI, panels

MOST_TEETH, MOST_MARKERS = 1000, 70
TIME = "time (years)"
LOTS_KEY = [("▲ bought lot arrives", PROCUREMENT), ("● repair lot arrives", REPAIR)]
ORDER_KEY = ("▽ order placed", PROCUREMENT)


def stacked(figure: Figure, **grid: Any) -> list[Axes]:
    """Axes for RFI above NRFI on `figure`. `grid` goes to `panels`."""
    upper, lower = panels(figure, 2, 1, **{"height_ratios": [3, 2], "hspace": 0.28} | grid)
    upper.tick_params(labelbottom=False)
    return [upper, lower]


def _layer(pen: Pen) -> int:
    """0 on axes with no stock curve yet. Otherwise keep what is there, and count from 1."""
    return pen.overlay() if "stock" in pen.drawn else 0


def time_axis(axes: list[Axes], policy: Lots, years: float) -> float:
    """Give `axes` one time scale that shows `years`, or all the teeth of `policy` that fit.

    Returns the years for which curves should be drawn.
    """
    longest = MOST_TEETH * min(gap for gap in (policy.T1, policy.T2) if gap)
    first, *others = map(Pen.of, axes)
    _layer(first)
    limits = first.hold("x", 0, min(years, longest))
    for pen in others:
        pen.fix("x", *limits)
    return min(limits[1], 3 * longest)


def _jumps(pen: Pen, curve: Curve, times: Array, style: dict[str, Any], key: str) -> None:
    """Colour the curve's jumps at these times, and mark their tops."""
    # If a bought and a repaired lot land together, as at k = 0, the bought one is the first.
    starts = curve.time[1:-1:2]
    first, last = np.searchsorted(starts, times), np.searchsorted(starts, times, "right") - 1
    at = 1 + 2 * (first if key == "bought" else last)[first <= last]
    x, before, after = curve.time[at], curve.level[at], curve.level[at + 1]
    if len(x) > MOST_MARKERS:
        return
    y = np.column_stack([before, after, np.full(len(x), np.nan)]).ravel()
    width = 2 if len(x) < 25 else 1
    pen.line(key, np.repeat(x, 3), y, color=style["color"], lw=width, solid_capstyle="butt")
    pen.dots((key, "tops"), x, np.maximum(before, after), clip_on=False, **style)


def _stock(pen: Pen, curve: Curve, colour: str, name: str = "") -> None:
    layer, dash = _layer(pen), "-"
    if layer:
        colour, dash = OVERLAYS[(layer - 1) % len(OVERLAYS)]
    width = np.interp(len(curve.time), [50, 900], [1.6, 0.7]).round(1)
    pen.curve("stock", *curve, color=colour, ls=dash, lw=width, label=name or f"run {layer + 1}")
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


def _point_at(pen: Pen, curves: Curves, stock: str, *, drawn: bool = True) -> None:
    if stock == "RFI":
        jumps = {
            "a bought lot arrives": curves.procurements,
            "a repair lot arrives": curves.repairs,
        }
    else:
        jumps = {"carcasses go into repair": curves.inductions}
    time, level = getattr(curves, stock.lower())
    pen.pointable(stock, time, level, jumps, drawn=drawn)


def draw_rfi(ax: Axes, curves: Curves, *, scale: bool = True, name: str = "") -> None:
    """The RFI of `curves` on `ax`, with bought and repaired lots told apart and shortage shaded.

    `scale` fits the vertical axis to it, and `name` is what a legend calls it.
    """
    pen = Pen.of(ax)
    _stock(pen, curves.rfi, RFI, name)
    _jumps(pen, curves.rfi, curves.procurements, BOUGHT, "bought")
    _jumps(pen, curves.rfi, curves.repairs, REPAIRED, "repaired")
    _point_at(pen, curves, "RFI")
    if scale:
        pen.hold("y", min(0, curves.rfi.level.min()), 1.04 * curves.rfi.level.max())


def draw_nrfi(ax: Axes, curves: Curves, *, scale: bool = True, name: str = "") -> None:
    """The NRFI of `curves` on `ax`, with inductions marked. The rest is as in `draw_rfi`."""
    pen = Pen.of(ax)
    _stock(pen, curves.nrfi, NRFI, name)
    _jumps(pen, curves.nrfi, curves.inductions, REPAIRED | {"mfc": "white"}, "inducted")
    _point_at(pen, curves, "NRFI")
    if scale:
        pen.hold("y", 0, 1.04 * curves.nrfi.level.max())


def draw_shelf(
    ax: Axes, curves: Curves, key: Sequence[tuple[str, str]] = LOTS_KEY, *, scale: bool = True
) -> None:
    """`draw_rfi` with labels and a `key`, for a picture that has no NRFI panel."""
    pen = Pen.of(ax)
    draw_rfi(ax, curves, scale=scale)
    _point_at(pen, curves, "NRFI", drawn=False)
    pen.label(TIME, "RFI (units)")
    pen.key(key)


def _show_users_data(upper: Axes, lower: Axes) -> None:
    """Widen the axes to what the user has plotted. A pen's artists do not count in `dataLim`."""
    times = [*upper.dataLim.intervalx, *lower.dataLim.intervalx]
    for ax in (upper, lower):
        levels = 1.04 * ax.dataLim.intervaly
        for axis, limits, data in (("x", ax.get_xlim(), times), ("y", ax.get_ylim(), levels)):
            if finite := [value for value in data if np.isfinite(value)]:
                Pen.of(ax).fix(axis, min(*limits, *finite), max(*limits, *finite))


def draw_curves(
    upper: Axes, lower: Axes, curves: Curves, *, orders: bool = False, name: str = ""
) -> None:
    """Draw the RFI of `curves` on the axes `upper` and their NRFI on `lower`, labelled.

    `orders` adds the order marker to the key. Curves drawn on the same axes again are laid over
    the first, dashed, and a legend gives each its `name`.

    >>> from repairable_lib import EXAMPLE_1, rounded_policy, run_policy
    >>> from repairable_kit import plots
    >>> upper, lower = plots.Picture().subplots(2)  # or pyplot's subplots
    >>> run = run_policy(EXAMPLE_1, rounded_policy(EXAMPLE_1), years=2)
    >>> draw_curves(upper, lower, run.curves)
    >>> lower.get_xlabel()
    'time (years)'
    """
    pen = Pen.of(upper)
    for ax, draw in ((upper, draw_rfi), (lower, draw_nrfi)):
        draw(ax, curves, name=name.replace("$", r"\$"))
        if ax.get_autoscalex_on() or ax.get_xlim()[1] < curves.rfi.time[-1]:
            Pen.of(ax).fix("x", 0, curves.rfi.time[-1])
    _show_users_data(upper, lower)
    pen.label(y="RFI (units)")
    pen.key([*LOTS_KEY, ORDER_KEY] if orders else LOTS_KEY)
    Pen.of(lower).label(TIME, "NRFI (units)")
    Pen.of(lower).key([("○ carcasses go into repair", REPAIR)])
    if (1, "stock") in pen.drawn:
        pen.backdrop("legend", len(pen.drawn), lambda ax: ax.legend(loc="upper right", fontsize=8))


def draw_orders(ax: Axes, policy: Policy, years: float) -> None:
    """Mark each order of `policy` on the time axis of `ax`, Δa into its cycle, up to `years`."""
    if policy.Q1 and years < MOST_MARKERS * policy.cycle:
        times = np.arange(policy.delta_a, years, policy.cycle)
        style = BOUGHT | {"marker": "v", "mfc": "white", "mew": 1.4, "clip_on": False}
        Pen.of(ax).dots("orders", times, np.zeros(len(times)), **style)


def _with_lead_time(item: Item, policy: Policy) -> Policy:
    """The policy, ordering in time for this item's τ1 and not its own item's."""
    m, delta_a = procurement_reorder_time(policy.cycle, item.tau1)
    return replace(policy, m=m, delta_a=delta_a)


def draw_sawtooth(
    upper: Axes, lower: Axes, item: Item, policy: Lots, years: float | None = None
) -> float:
    """Draw the exact RFI of `item` under `policy` on the axes `upper`, and its NRFI on `lower`.

    The curves cover at least `years` (default: two cycles) if their teeth fit. Returns the years
    drawn. A second policy is laid over the first, dashed, with a legend; clear the axes to start
    again.

    >>> from repairable_lib import EXAMPLE_1, best_policy, optimal_policy
    >>> from repairable_kit import plots
    >>> upper, lower = plots.Picture().subplots(2)  # or pyplot's subplots
    >>> for policy in (optimal_policy(EXAMPLE_1), best_policy(EXAMPLE_1)):
    ...     years = draw_sawtooth(upper, lower, EXAMPLE_1, policy, years=1)
    >>> [entry.get_text() for entry in upper.get_legend().texts]
    ['optimal: Q₁ = 4.862, Q₂ = 9.001', 'substitution: Q₁ = 6.632, Q₂ = 8.77']
    """
    require_own(item, policy)
    years = 2 * policy.cycle if years is None else checks.positive("years", years)
    years = time_axis([upper, lower], policy, years)
    name = f"{policy.name}: Q₁ = {readable(policy.Q1)}, Q₂ = {readable(policy.Q2)}"
    curves = sawtooth_curves(item, policy, years)
    if isinstance(policy, Policy) and policy.kind != "split" and policy.Q1 > 0:  # one order a cycle
        draw_curves(upper, lower, curves, orders=True, name=name)
        draw_orders(upper, _with_lead_time(item, policy), years)
    else:
        draw_curves(upper, lower, curves, orders=False, name=name)
    return years


def draw_span(ax: Axes, words: str, start: float, end: float, height: float, colour: str) -> None:
    """A bar in `colour` from `start` to `end` (years), labelled with `words`.

    `height` runs from 0, the time axis of `ax`, to 1, its top.
    """
    pen, (left, right) = Pen.of(ax), ax.get_xlim()
    style = {"color": colour, "transform": ax.get_xaxis_transform()}
    if start >= min(end, right):
        return
    per_point = (right - left) / (ax.bbox.width * 72 / ax.figure.dpi)
    middle, room = (start + min(end, right)) / 2, (3 + 3 * len(words)) * per_point
    if middle - start > room + 4 * per_point:  # a gap for the words is quicker than a box
        bar, x, align = [start, middle - room, np.nan, middle + room, end], middle, "center"
    else:
        bar, x, align = [start, end], min(end, right) + 4 * per_point, "left"
    ends = {"marker": "|", "markevery": [0, -1], "ms": 8, "mew": 1.5}
    pen.line((words, "bar"), bar, [height] * len(bar), **ends, **style)
    pen.text(words, x, height, words, ha=align, va="center", **style)


def draw_repair_lead(
    upper: Axes, lower: Axes, item: Item, policy: Policy, *, measured: bool = True
) -> None:
    """Shade one batch's time in the shop, from its NRFI drop on `lower` to its jump on `upper`.

    The batch is one of `policy`, and waits the τ2 of `item`. If `measured`, a bar says so.
    """
    require_own(item, policy)
    clear = 0.2 * policy.T2  # of the vertical axis
    start = clear + (policy.k * policy.T2 - item.tau2 - clear) % policy.T2
    end = start + item.tau2
    band = [(start, 0), (end, 0), (end, 1), (start, 1)]
    for ax in (upper, lower):
        Pen.of(ax).areas(
            "in repair", [band], facecolor=REPAIR, alpha=0.15, transform=ax.get_xaxis_transform()
        )
    if measured:
        draw_span(lower, "τ₂", start, end, 0.92, REPAIR)


def draw_reorder(ax: Axes, item: Item, policy: Policy) -> float:
    """Figures 8 and 9 on `ax`: the first order of `policy` for `item`, and its delivery.

    The order goes Δa = m·T1 − τ1 years into the cycle. Returns the years drawn.
    """
    require_own(item, policy)
    policy = _with_lead_time(item, policy)
    pen, delivery = Pen.of(ax), policy.m * policy.T1
    years = time_axis([ax], policy, max(delivery, 2 * policy.T1))
    curves = sawtooth_curves(item, policy, years)
    draw_shelf(ax, curves, [*LOTS_KEY, ORDER_KEY], scale=False)
    pen.hold("y", 0, 1.35 * curves.rfi.level.max())
    draw_orders(ax, policy, years)
    draw_span(ax, "Δₐ", 0, policy.delta_a, 0.79, INK)
    draw_span(ax, "τ₁", policy.delta_a, delivery, 0.875, PROCUREMENT)
    draw_span(ax, "m·T₁", 0, delivery, 0.96, GREY)
    return years


def draw_random_path(upper: Axes, lower: Axes, path: Curves, steady: Curves, lift: float) -> None:
    """A random `path` over the `steady` sawtooth, with RFI on `upper` and NRFI on `lower`.

    The steady RFI is raised by the safety stock, `lift` units.
    """
    for ax, stock, rise, colour in ((upper, "RFI", lift, RFI), (lower, "NRFI", 0, NRFI)):
        pen, random = Pen.of(ax), getattr(path, stock.lower())
        time, level = getattr(steady, stock.lower())
        _stock(pen, random, colour)
        pen.line("steady", time, level + rise, color=GREY, lw=1, ls="--", zorder=1.5)
        _point_at(pen, path, stock)
        pen.hold("y", min(0, random.level.min()), max(random.level.max(), level.max() + rise))
    Pen.of(upper).label(y="net RFI (units)")
    Pen.of(upper).key([("— random", RFI), ("- - steady", GREY), ("■ customers waiting", INK)])
    Pen.of(lower).label(TIME, "NRFI (units)")


def draw_troughs(ax: Axes, curves: Curves, cycles: int) -> None:
    """On `ax`, the RFI of `curves` as each cycle's last repair lot lands, and as the cycle ends.

    It shows the first `cycles`. In a cycle that repeats with k = R, both are 0.
    """
    pen, (time, level) = Pen.of(ax), curves.rfi
    starts, ends = curves.procurements[:-1][:cycles], curves.procurements[1:][:cycles]
    numbers = np.arange(1, len(ends) + 1)
    last_repairs = np.append(-1, curves.repairs)[np.searchsorted(curves.repairs, ends)]
    has_repair = last_repairs >= starts
    repaired = level[np.searchsorted(time, last_repairs[has_repair])]
    bought = level[np.searchsorted(time, ends)]
    pen.curve("repaired", numbers[has_repair], repaired, lw=1, clip_on=False, **REPAIRED)
    pen.curve("bought", numbers, bought, lw=1, clip_on=False, **BOUGHT)
    pen.backdrop("zero", None, lambda ax: ax.axhline(0, color=GREY, lw=0.8))
    pen.fix("x", 0, cycles + 0.5)
    shown = [0, 0.02 * level.max(), *repaired, *bought]
    pen.hold("y", min(shown), max(shown))
    pen.label("procurement cycle (count)", "RFI left (units)")
    pen.key([("● as its last repair lot arrives", REPAIR), ("▲ as it ends", PROCUREMENT)])
