"""Finished still pictures: the report's figures, redrawn from its text, and a few of ours."""

from collections.abc import Callable

from ..catalogue.columns import Catalogue
from ..curves import Curves
from ..item import Item
from ..policy import Policy, policy_for_lots
from ..report import EXAMPLE_1, SKETCH
from ..solvers import optimal_policy
from . import areas, costs, diagrams, maps, stocks
from .pen import Pen
from .style import INK, NRFI, Picture, panels

_BEST = optimal_policy(SKETCH)
_EARLY = policy_for_lots(SKETCH, _BEST.Q1, _BEST.Q2, k=0.75 * SKETCH.R)
_BARE = {"left": 0.01, "right": 0.99, "bottom": 0.04, "top": 0.93}


def _cycles(picture: Picture) -> None:
    upper, lower = stocks.stacked(picture)
    stocks.draw_sawtooth(upper, lower, SKETCH, _EARLY, 1.5 * _EARLY.T1)
    Pen.of(upper).fix("y", 0, 1.55 * _EARLY.Q1)
    Pen.of(lower).fix("y", 0, 1.45 * _EARLY.X2)
    stocks.draw_span(upper, "T₁", 0, _EARLY.T1, 0.93, INK)
    first = _EARLY.k * _EARLY.T2
    stocks.draw_span(upper, "T₂", first + _EARLY.T2, first + 2 * _EARLY.T2, 0.66, INK)
    stocks.draw_repair_lead(upper, lower, SKETCH, _EARLY)


def _regions(picture: Picture) -> None:
    (ax,) = panels(picture)
    Pen.of(ax).fix("y", 0, 1.6 * _EARLY.Q1)
    areas.draw_regions(ax, SKETCH, _EARLY)
    Pen.of(ax).fix("x", 0, 1.03 * _EARLY.T1)
    Pen.of(ax).label(stocks.TIME, "RFI (units)")
    Pen.of(ax).key(stocks.LOTS_KEY)


def _triangle(picture: Picture) -> None:
    (ax,) = panels(picture)
    T2, X2 = _BEST.T2, _BEST.X2
    Pen.of(ax).fix("x", 0, 1.3 * T2)
    areas.draw_triangles(ax, SKETCH, _BEST, 1.0001 * T2, lit=False)
    stocks.draw_span(ax, "T₂", 0, T2, 0.88, INK)
    ax.text(1.03 * T2, X2 / 2, "Q₂/r₂ go\ninto repair", va="center")
    ax.text(0.45 * T2, X2 / 2, "carcasses arrive,\nr₀·D a year", ha="right", color=NRFI)


def _reorder(picture: Picture, tau1: float) -> None:
    item = SKETCH.replace(tau1=tau1)
    stocks.draw_reorder(panels(picture)[0], item, optimal_policy(item))


# number: (title, alt text, drawing)
FIGURES: dict[int | str, tuple[str, str, Callable[[Picture], None]]] = {
    1: (
        "The naval aviation supply system",
        "Stock points issue RFI units to users and pass their NRFI units to repair activities. "
        "An inventory manager reads stock reports and orders purchases and repairs.",
        lambda picture: diagrams.draw_supply_system(panels(picture, 1, 1, **_BARE)[0]),
    ),
    2: (
        "The flow of material",
        "A loop from the stock point to users, waiting carcasses, the repair shop and back. Scrap "
        "leaves in the field and at the shop, and new units enter at the stock point.",
        lambda picture: diagrams.draw_material_flow(panels(picture, 1, 1, **_BARE)[0], rates=False),
    ),
    3: (
        "The flow, with its rates",
        "The loop with rates: D issued, r0·D returned, lots of Q2/r2 inducted, lots of Q2 back "
        "after tau2, and lots of Q1 bought after tau1.",
        lambda picture: diagrams.draw_material_flow(panels(picture, 1, 1, **_BARE)[0], rates=True),
    ),
    4: (
        "Procurement and repair cycles",
        "RFI above NRFI. RFI jumps at each bought or repaired lot and falls between them. NRFI "
        "climbs, and drops to zero tau2 before each repair lot arrives.",
        _cycles,
    ),
    6: (
        "One procurement cycle",
        "The area under one RFI cycle, cut at each repair arrival into a first piece U, "
        "trapezoids V1 and V2, and a final triangle W.",
        _regions,
    ),
    7: ("One repair cycle", "NRFI forms a triangle of base T2 and height Q2/r2.", _triangle),
    8: (
        "When to order, for τ₁ ≤ T₁",
        "An order placed Delta-a into a cycle arrives at the end of the same cycle.",
        lambda picture: _reorder(picture, 0.6 * _BEST.T1),
    ),
    9: (
        "When to order, for τ₁ > T₁",
        "An order placed Delta-a into a cycle arrives at the end of the third cycle.",
        lambda picture: _reorder(picture, 2.4 * _BEST.T1),
    ),
    "contours": (
        "The annual cost of Example 1, by equation 4-9",
        "Rings of equal cost around the best lots, crossed by rays on which n is whole.",
        lambda picture: costs.draw_contours(panels(picture)[0], EXAMPLE_1),
    ),
}


def figure(number: int | str) -> Picture:
    """Figure 1 to 4 or 6 to 9 of the report, redrawn from its description, or "contours"."""
    if number not in FIGURES:
        raise ValueError(f"number = {number!r} names no figure; they are {list(FIGURES)}.")
    title, alt, draw = FIGURES[number]
    picture = Picture(f"{title}. {alt}")
    draw(picture)
    picture.make_room_below(0.3)
    if isinstance(number, int):
        title = f"Figure {number}. {title} (redrawn from the report's description)"
    picture.text(0.5, 0.02, title, ha="center", fontsize=9.5, style="italic")
    return picture


def sawtooth_figure(item: Item, policy: Policy, years: float | None = None) -> Picture:
    """A repeating policy's RFI and NRFI curves."""
    picture = Picture(f"RFI above NRFI against time, for the policy '{policy.name}'.")
    upper, lower = stocks.stacked(picture)
    stocks.draw_sawtooth(upper, lower, item, policy, years)
    return picture


def curves_figure(curves: Curves) -> Picture:
    """The curves of a run, such as `run_policy(item, policy, years).curves`."""
    picture = Picture("Simulated RFI above NRFI against time.")
    upper, lower = stocks.stacked(picture)
    for ax in (upper, lower):
        Pen.of(ax).fix("x", 0, curves.rfi.time[-1])
    stocks.draw_curves(upper, lower, curves)
    return picture


def limits_figure(catalogue: Catalogue) -> Picture:
    """The extra annual cost against each of the four limits, one at a time."""
    picture = Picture(
        "Each limit costs nothing until it binds, then ever more as it tightens.", 4.2
    )
    maps.draw_cost_against_limits(panels(picture, 2, 2, hspace=0.5, wspace=0.4), catalogue)
    return picture
