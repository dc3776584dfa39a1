"""Cost against the lots, against n, against k and against service.

Each function draws on the Matplotlib axes `ax`. Lots are in units, and costs in dollars a year.

>>> from repairable_lib import EXAMPLE_1
>>> from repairable_kit import plots
>>> ax = plots.Picture().add_subplot()
>>> draw_lot_costs(ax, EXAMPLE_1, "Q1", lot=5)
>>> [text.get_text() for text in ax.texts]
['orders', 'RFI', 'sum']
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from repairable_lib import Costs, Item, NoSolution, Refusal, annual_cost, cost_components, true_cost
from repairable_lib.beyond.alternatives import report_holding
from repairable_lib.policy import Policy, policy_for_lots, require_own
from repairable_lib.simulation.service import RandomRun, ServiceCurve
from repairable_lib.solvers import has_repair_lot, matching_Q1, optimal_policy, unconstrained_policy

from .pen import Pen
from .style import ACCENT, COST_COLOURS, CURVE, GREY, INK, LIT, NRFI, ON_WHITE, YOU

COST, BY_4_9 = "cost ($/year)", "K by 4-9 ($/year)"
LOT_RANGE = 2.5  # lot axes run to this multiple of the best lot
SMALL_LABEL: dict[str, Any] = {"ha": "center", "va": "center", "size": 9, "bbox": ON_WHITE}
TERMS = {"orders": "orders", "inductions": "inductions", "rfi": "RFI", "nrfi": "NRFI"}


def _name_curves(ax: Axes, ends: Mapping[str, tuple[float, str]]) -> None:
    """Write names at the curves' right ends, pushed apart where they would collide."""
    low, high = ax.get_ylim()
    height = -np.inf
    for name, (end, colour) in sorted(ends.items(), key=lambda entry: entry[1]):
        height = max(end, height + 0.07 * (high - low), low + 0.03 * (high - low))
        ax.text(1.02, height, name, color=colour, va="center", transform=ax.get_yaxis_transform())


def draw_lot_costs(ax: Axes, item: Item, symbol: str, lot: float) -> None:
    """The terms of 4-9 for `item` that depend on `symbol`, "Q1" or "Q2", marked at `lot`."""
    pen, best = Pen.of(ax), optimal_policy(item)

    def terms(size: Any) -> dict[str, Any]:
        if symbol == "Q1":
            return {"orders": cost_components(item, size, 1).ordering, "rfi": item.h1 * size / 2}
        costs = cost_components(item, 1, size)
        rfi = item.h1 * (0.5 - item.R) * size
        return {"inductions": costs.inducting, "rfi": rfi, "nrfi": costs.holding_nrfi}

    sizes = np.linspace(0.02, LOT_RANGE, 150) * getattr(best, symbol)
    curves = terms(sizes)
    total = sum(curves.values())
    pen.fix("x", 0, sizes[-1])
    highest = max(total[10], total[-1], *(curve[-1] for curve in curves.values()))
    pen.fix("y", min(0, 1.1 * curves["rfi"].min()), 1.1 * highest)

    def draw(ax: Axes) -> None:
        ends = {"sum": (total[-1], INK)}
        for term, colour, dash in zip(TERMS, COST_COLOURS, ("--", "--", "-", ":"), strict=True):
            if term in curves:
                ax.plot(sizes, curves[term], color=colour, ls=dash, label=TERMS[term])
                ends[TERMS[term]] = (curves[term][-1], colour)
        ax.plot(sizes, total, color=INK, lw=2.2, label="sum")
        _name_curves(ax, ends)

    pen.backdrop("terms", item, draw)
    here = terms(lot)
    pen.line("guide", [lot, lot], ax.get_ylim(), color=GREY, lw=0.8)
    pen.dots("parts", [lot] * len(here), list(here.values()), color=GREY, ms=4)
    pen.dots("sum", lot, sum(here.values()), pin=True, clip_on=False, **YOU)
    pen.label("Q₁ (units)" if symbol == "Q1" else "Q₂ (units)", COST if symbol == "Q1" else "")


def draw_cost_bars(ax: Axes, costs: Costs, lit: Collection[str]) -> None:
    """The four parts of `costs` as bars, with those named in `lit` picked out."""
    pen = Pen.of(ax)

    def draw(ax: Axes) -> None:
        ax.barh(range(4), costs, 0.3, color=COST_COLOURS, zorder=3)
        ax.set_yticks([])
        ax.xaxis.set_major_locator(MaxNLocator(2))

    pen.backdrop("bars", costs, draw)
    pen.fix("x", 0, width := 1.1 * max(costs))
    pen.fix("y", 3.4, -0.7)
    for row, (term, name) in enumerate(TERMS.items()):
        glow = {"facecolor": LIT, "edgecolor": INK, "pad": 2, "visible": term in lit}
        weight = "bold" if term in lit else "normal"
        pen.text(term, 0.04 * width, row - 0.27, name, weight=weight, bbox=glow)
    pen.label(COST)


def draw_contours(ax: Axes, item: Item) -> None:
    """Equal-cost lines of 4-9 for `item` over both lots, and the rays on which n is whole."""
    pen, best = Pen.of(ax), optimal_policy(item)
    right, top = LOT_RANGE * best.Q1, LOT_RANGE * best.Q2

    def draw(ax: Axes) -> None:
        Q1, Q2 = np.meshgrid(np.linspace(0.02, 1, 120) * right, np.linspace(0.02, 1, 120) * top)
        excess = 100 * (annual_cost(item, Q1, Q2) / best.cost - 1)
        lines = ax.contour(Q1, Q2, excess, [1, 5, 15, 40], colors=CURVE, linewidths=1.2)
        # Label each ring once, straight below the best lots.
        below = np.linspace(1, 0.1, 50) * best.Q2
        rise = 100 * (annual_cost(item, best.Q1, below) / best.cost - 1)
        for level in lines.levels:
            height = float(np.interp(level, np.maximum.accumulate(rise), below))
            ax.text(best.Q1, height, f"+{level:g}%", color=CURVE, zorder=3, **SMALL_LABEL)
        step = max(1, round(best.n / 5))  # every ray near the best, while their names fit
        for n in sorted({min(max(1, best.n + step * away), 2 * best.n) for away in range(-4, 6)}):
            Q2_end = min(top, right / matching_Q1(item, n, 1))
            Q1_end = matching_Q1(item, n, Q2_end)
            ax.plot([0, Q1_end], [0, Q2_end], color=GREY, lw=0.8, ls="--")
            ax.text(0.93 * Q1_end, 0.93 * Q2_end, f"n = {n}", color=GREY, **SMALL_LABEL)
        with suppress(NoSolution):
            free = unconstrained_policy(item)
            ax.plot(free.Q1, free.Q2, "+", color=ACCENT, ms=22, mew=1.5)

    pen.backdrop("contours", item, draw)
    pen.dots("best", best.Q1, best.Q2, marker="D", color=INK, ms=5.5, zorder=4.5)  # over the ring
    pen.fix("x", 0, right)
    pen.fix("y", 0, top)
    pen.label("bought lot Q₁ (units)", "repair lot Q₂ (units)")
    key = [("— ring of equal cost", CURVE), ("- - ray of whole n", GREY), ("+ bottom", ACCENT)]
    pen.key([*key, ("◆ best on a ray", INK)])


def draw_cost_by_n(ax: Axes, item: Item, chosen: Policy | None, *, as_run: bool = False) -> None:
    """4-9 for `item` against n, as both lots move and as only Q1 does (Section 5).

    The `chosen` policy, one of the report's kind, is ringed at this item's prices. With `as_run`,
    a square shows what it really costs.
    """
    if chosen:
        require_own(item, chosen)
        if getattr(chosen, "kind", None) != "report":
            raise Refusal("4-9 prices only the report's policy, such as optimal_policy(item).")
        chosen = policy_for_lots(item, chosen.Q1, chosen.Q2, chosen.k)
    pen, best = Pen.of(ax), optimal_policy(item)
    pen.overlay()
    marked = [best.n, chosen.n] if chosen else [best.n]
    first, last = pen.hold("x", max(0, min(marked) - 1.5), max(marked) + 1.5)
    counts = np.unique(np.linspace(max(1, np.ceil(first)), np.floor(last), 20).round())
    free = unconstrained_policy(item) if has_repair_lot(item, item.R) else None
    # Without 4-15, 4-9 has no floor below n = 1.
    between = np.geomspace(max(first, min(1, free.n / 4) if free else 1), last, 60)
    costs = {"best": lambda n: report_holding(item).least_cost(item, n)}
    if free:
        costs["moved"] = lambda n: annual_cost(item, n * free.Q1 / free.n, free.Q2)
        pen.dots("free", free.n, free.cost, color=CURVE, marker="+", ms=11, mew=1.5)
    shown = [free.cost if free else best.cost, 1.0001 * best.cost]
    styles = {"best": {"color": INK, "marker": "D"}, "moved": {"color": ACCENT, "marker": "x"}}
    for name, cost in costs.items():
        pen.line((name, "between"), between, cost(between), color=styles[name]["color"], lw=0.7)
        pen.dots(name, counts, cost(counts), pin=True, ms=6, mew=1.5, **styles[name])
        shown += [*cost(np.array([max(1, best.n - 1), best.n + 1]))]
    if chosen:
        pen.dots("chosen", chosen.n, chosen.cost, zorder=3, **YOU)
        shown.append(chosen.cost)
        if as_run:
            shown.append(true := true_cost(item, chosen.Q1, chosen.Q2))
            pen.line("rise", [chosen.n] * 2, [chosen.cost, true], color=NRFI, ls=":")
            pen.dots("as run", chosen.n, true, color=NRFI, marker="s")
    pen.hold("y", min(shown), max(shown))
    pen.backdrop("ticks", None, lambda ax: ax.xaxis.set_major_locator(MaxNLocator(6, integer=True)))
    pen.label("n = T₁/T₂ (4-9 is the true cost only at whole n)", COST)
    key = [("+ unconstrained", CURVE), ("× adjusted", ACCENT), ("◆ optimal", INK)]
    key.append(("◯ chosen", INK))
    pen.key([*key, ("■ as run", NRFI)] if as_run else key)


def draw_cost_by_Q2(ax: Axes, item: Item, Q1: float) -> None:
    """4-9 for `item` against Q2 with `Q1` fixed, shading the lots that make T1/T2 less than 1."""
    pen, best = Pen.of(ax), optimal_policy(item)
    one_repair = Q1 / matching_Q1(item, 1, 1)
    _, right = pen.hold("x", 0, 8 * best.Q2)
    sizes = np.linspace(0.002, 1, 200) * right
    costs = annual_cost(item, Q1, sizes)
    low, high = pen.hold("y", min(0, costs.min()), 1.6 * best.cost)
    outside = [(one_repair, low), (right, low), (right, high), (one_repair, high)]
    pen.areas("outside", [outside] if one_repair < right else [], facecolor=GREY, alpha=0.18)
    pen.line("zero", [0, right], [0, 0], color=GREY, lw=0.8)
    pen.curve("cost", sizes, costs, color=CURVE, lw=2)
    pen.line("best", [0, right], [best.cost] * 2, color=INK, ls="--", lw=1)
    pen.label("repair lot Q₂ (units)", BY_4_9)
    pen.key([("— 4-9, with Q₁ by 4-11", CURVE), ("- - least with whole n", INK), ("■ n < 1", GREY)])


def draw_cost_by_phase(ax: Axes, item: Item, policy: Policy, k: float) -> float:
    """4-9 for `item` and the lots of `policy` against the phase, dashed where k > R.

    Returns its value at `k`, in dollars a year.
    """
    pen = Pen.of(ax)
    phases = np.array([0, item.R, 1, k])
    costs = annual_cost(item, policy.Q1, policy.Q2, k=0) - item.h1 * policy.Q2 * phases
    pen.line("true", phases[:2], costs[:2], color=INK, lw=2)
    pen.line("false", phases[1:3], costs[1:3], color=GREY, lw=1.2, ls="--")
    pen.dots("here", k, costs[3], pin=True, clip_on=False, **YOU)
    pen.fix("x", 0, 1)
    pen.hold("y", costs[2], costs[0])
    pen.label("phase k", BY_4_9)
    pen.key([("— 4-9 holds", INK), ("- - fails", GREY)])
    return float(costs[3])


def draw_service(ax: Axes, curve: ServiceCurve, run: RandomRun, promised: float) -> None:
    """The `curve` of cost against fill rate, with `run` marked and a line at `promised`."""
    pen = Pen.of(ax)
    last = int(np.searchsorted(curve.fill_rate, 1))
    # Once every demand is met, more stock only adds to the cost.
    percent = np.append(100 * curve.fill_rate[: last + 1], 100)
    costs = np.append(curve.cost[: last + 1], max(curve.cost[last], run.cost.mean))
    pen.curve("curve", percent, costs, color=CURVE, lw=2)
    pen.line("promised", [0, 100], [promised] * 2, color=GREY, ls="--", lw=1.2)
    pen.dots("here", 100 * run.fill_rate.mean, run.cost.mean, clip_on=False, **YOU)
    pen.fix("x", 0, 102)
    pen.hold("y", 0, max(costs[-1], promised))
    pen.label("fill rate (% of demands met at once)", COST)
    pen.key(
        [("— random demand", CURVE), ("- - 4-9, for steady demand", GREY), ("◯ your choice", INK)]
    )
