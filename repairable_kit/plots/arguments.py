"""Pictures that carry an argument: the average RFI, the limit on k, and the early order.

Each is laid out for its figure in the lessons, such as `plots.figure("two_sawtooths")`.
"""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from repairable_lib import Curve, Curves, Item, Policy, sawtooth_curves

from .pen import Pen
from .stocks import TIME, draw_rfi, draw_span
from .style import GREY, INK, PROCUREMENT, REPAIR, RFI


def _accounts(item: Item, policy: Policy) -> tuple[Curve, Curve, Curve]:
    """One cycle of bought stock, of repaired stock, and of RFI, which is their sum."""
    rfi = Curve(*(values[2:] for values in sawtooth_curves(item, policy, policy.T1).rfi))
    lots_so_far = np.arange(len(rfi.time)) // 2
    bought = policy.Q1 - item.R * item.D * rfi.time
    repaired = policy.Q2 * lots_so_far - item.r * item.D * rfi.time
    return Curve(rfi.time, bought), Curve(rfi.time, repaired), rfi


def draw_two_sawtooths(
    top: Axes, middle: Axes, bottom: Axes, item: Item, policy: Policy, *, averages: bool = True
) -> None:
    """One cycle of `item` under `policy`: bought stock, repaired stock and RFI, with `averages`.

    On the axes `top`, `middle` and `bottom` these are Q1/2, Q2/2 − k·Q2 and their sum (units).
    """
    bought, repaired, rfi = _accounts(item, policy)
    rows = (
        (top, bought, PROCUREMENT, "Bought stock falls at R·D a year", "Q₁/2"),
        (middle, repaired, REPAIR, "+ repaired stock falls at r₀r₂·D a year", "Q₂/2 − kQ₂"),
        (bottom, rfi, RFI, "= RFI falls at D a year", "the sum"),
    )
    for ax, curve, colour, title, formula in rows:
        pen, average = Pen.of(ax), curve.average()
        pen.fix("x", 0, policy.T1)
        pen.fix("y", 1.6 * min(0, curve.level.min().round(9)), curve.level.max() + 0.2 * policy.Q2)
        pen.line("stock", *curve, color=colour, lw=2)
        if averages:
            pen.line("average", [0, policy.T1], [average] * 2, color=INK, lw=1, ls="--")
            words = f"average {average:.4g}\n= {formula}"
            pen.text("average words", 1.02 * policy.T1, average, words, va="center", color=INK)
        pen.label(TIME if ax is bottom else "", "units", title)
        ax.tick_params(labelbottom=ax is bottom)
    pen, beside = Pen.of(middle), 0.012 * policy.T1
    pen.line("zero", [0, policy.T1], [0, 0], color=GREY, lw=0.8)
    (_, first, *_), (_, low, high, *_) = repaired
    pen.text("low", first + beside, low, "−kQ₂", va="center", color=REPAIR)
    pen.text("high", first + 3 * beside, high, "(1 − k)Q₂", va="center", color=REPAIR)
    Pen.of(top).text("high", 5 * beside, policy.Q1, "Q₁", va="center", color=PROCUREMENT)


def draw_last_trough(ax: Axes, item: Item, policy: Policy, title: str) -> None:
    """Draw on `ax`, under `title`, the bought and the repaired stock of `item` under `policy`.

    Bars show what one has (R·D·t2) and the other owes (k·Q2) just before the last repair lot.
    """
    pen, (bought, repaired, _) = Pen.of(ax), _accounts(item, policy)
    pen.fix("x", 0, 1.02 * policy.T1)
    pen.fix("y", -0.9 * policy.Q2, 1.25 * policy.Q1)
    pen.line("zero", [0, policy.T1], [0, 0], color=GREY, lw=0.8)
    moment = bought.time[-3]
    stocks = (
        (bought, PROCUREMENT, "bought stock has\nR·D·t₂", 0.68 * policy.Q1),
        (repaired, REPAIR, "repaired stock owes\nk·Q₂", -0.66 * policy.Q2),
    )
    for curve, colour, words, height in stocks:
        level = curve.level[-3]
        pen.line(words, *curve, color=colour, lw=1.3, zorder=1.9)
        pen.line(
            (words, "bar"), [moment] * 2, [0, level], color=colour, lw=7, solid_capstyle="butt"
        )
        label = f"{words} = {abs(level):.3g}"
        pen.text((words, "size"), policy.T1, height, label, ha="right", va="center", color=colour)
    draw_span(ax, "t₂", moment, policy.T1, 0.93, INK)
    pen.label(TIME, "units", title)


def draw_cycle_end(ax: Axes, curves: Curves, policy: Policy, title: str) -> None:
    """Draw on `ax`, under `title`, a close look at the RFI in `curves` from n·T2 to T1.

    `curves` is a run of just over one cycle of `policy`, whose T1/T2 is a little above a whole n.
    """
    pen, n = Pen.of(ax), round(policy.n)
    early, late, height = n * policy.T2, policy.T1, 1.75 * policy.Q2
    rfi = Curve(*(values[2 * (n + 1) :] for values in curves.rfi))  # from repair lot n on
    pen.fix("x", early - 0.8 * (late - early), rfi.time[-1])
    pen.fix("y", -0.35 * policy.Q2, 2 * policy.Q2)
    draw_rfi(ax, replace(curves, rfi=rfi), scale=False)
    pen.line("zero", rfi.time[[0, -1]], [0, 0], color=GREY, lw=0.8)
    for words, time, side in ((f"{n}·T₂ ", early, "right"), (" T₁", late, "left")):
        pen.line((words, "mark"), [time] * 2, ax.get_ylim(), color=GREY, lw=0.8, ls=":")
        pen.text(words, time, height, words, ha=side, va="center", color=INK)
    draw_span(ax, f"{policy.n - n:.2f}·T₂", early, late, 0.9, INK)
    if (lowest := rfi.level.min()) < 0:
        words, time = f"short by {-lowest:.2f} units", rfi.time[rfi.level.argmin()]
        pen.text("lowest", time, 1.5 * lowest, words, ha="right", va="top", color=INK)
    pen.label(y="RFI (units)", title=title)
