"""Finished still pictures: the report's figures, redrawn from its text, and a few of ours."""

from collections.abc import Callable

from repairable_lib import Catalogue, Curves, Item, Refusal, rounded_policy, run_policy
from repairable_lib.policy import Lots, Policy, policy_for_lots
from repairable_lib.report import EXAMPLE_1, SKETCH

from . import areas, arguments, costs, diagrams, limits, stocks
from .pen import Pen
from .style import INK, NRFI, Picture, house_style, panels

_BARE = {"left": 0.01, "right": 0.99, "bottom": 0.04, "top": 0.93}


def _sketched(item: Item = SKETCH, k: float = 0.3) -> Policy:
    """The lots of lessons 2 to 5: close to Sketch's best, and round enough to check by eye."""
    return policy_for_lots(item, Q1=19.2, Q2=9.6, k=k)


def _cycles(picture: Picture) -> None:
    plan, (upper, lower) = _sketched(k=SKETCH.R), stocks.stacked(picture)
    stocks.draw_sawtooth(upper, lower, SKETCH, plan, 1.5 * plan.T1)
    Pen.of(upper).fix("y", 0, 1.55 * plan.Q1)
    Pen.of(lower).fix("y", 0, 1.45 * plan.X2)
    stocks.draw_span(upper, "T₁", 0, plan.T1, 0.93, INK)
    arrival = (plan.k + 1) * plan.T2
    stocks.draw_span(upper, "T₂", arrival, arrival + plan.T2, 0.66, INK)
    induction = arrival + plan.T2 - SKETCH.tau2
    stocks.draw_span(lower, "T₂", induction, induction + plan.T2, 0.92, INK)
    stocks.draw_repair_lead(upper, lower, SKETCH, plan)


def _regions(picture: Picture) -> None:
    plan, (ax,) = _sketched(), panels(picture)
    Pen.of(ax).fix("y", 0, 1.6 * plan.Q1)
    areas.draw_regions(ax, SKETCH, plan)
    Pen.of(ax).fix("x", 0, 1.03 * plan.T1)
    areas.label_sizes(ax, SKETCH, plan)
    Pen.of(ax).label(stocks.TIME, "RFI (units)")
    Pen.of(ax).key(stocks.LOTS_KEY)


def _triangle(picture: Picture) -> None:
    plan, (ax,) = _sketched(), panels(picture)
    T2, X2 = plan.T2, plan.X2
    Pen.of(ax).fix("x", 0, 1.3 * T2)
    areas.draw_triangles(ax, SKETCH, plan, 1.0001 * T2, lit=False)
    stocks.draw_span(ax, "T₂", 0, T2, 0.88, INK)
    ax.text(1.03 * T2, X2 / 2, "Q₂/r₂ go\ninto repair", va="center", color=INK)
    ax.text(0.45 * T2, X2 / 2, "carcasses arrive,\nr₀·D a year", ha="right", color=NRFI)


def _reorder(picture: Picture, tau1: float) -> None:
    item = SKETCH.replace(tau1=tau1)
    stocks.draw_reorder(panels(picture)[0], item, _sketched(item, k=item.R))


def _two_sawtooths(picture: Picture) -> None:
    picture.set_figheight(5.2)
    top, middle, bottom = panels(picture, 3, 1, height_ratios=[21, 13, 26], right=0.81, hspace=0.3)
    arguments.draw_two_sawtooths(top, middle, bottom, SKETCH, _sketched())


def _last_trough(picture: Picture) -> None:
    left, right = panels(picture, 1, 2)
    arguments.draw_last_trough(left, SKETCH, _sketched(k=0.2), "k = 0.2: some to spare")
    arguments.draw_last_trough(right, SKETCH, _sketched(k=SKETCH.R), "k = R = 0.4: just enough")


def _early_order(picture: Picture) -> None:
    picture.set_figheight(4.6)
    plan, (upper, lower) = rounded_policy(EXAMPLE_1), panels(picture, 2, 1, hspace=0.4)
    cases = (
        (upper, plan.T1, "The bought lot ▲ lands at T₁, after the next repair lot ●"),
        (lower, round(plan.n) * plan.T2, "Brought forward, it lands before the shelf empties"),
    )
    for ax, due, title in cases:
        run = run_policy(EXAMPLE_1, plan, years=1.015 * plan.T1, procure_every=due)
        arguments.draw_cycle_end(ax, run.curves, plan, title)
    lower.set_xlabel(stocks.TIME)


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
        "trapezoids V1 and V2, and a final triangle W. It starts at Q1, has slope -D, and jumps "
        "by Q2 at each cut.",
        _regions,
    ),
    7: ("One repair cycle", "NRFI forms a triangle of base T2 and height Q2/r2.", _triangle),
    8: (
        "When to order, for τ₁ ≤ T₁",
        "An order placed Delta-a into a cycle arrives at the end of the same cycle.",
        lambda picture: _reorder(picture, SKETCH.tau1),
    ),
    9: (
        "When to order, for τ₁ > T₁",
        "An order placed Delta-a into a cycle arrives at the end of the third cycle.",
        lambda picture: _reorder(picture, 1),
    ),
    "contours": (
        "The annual cost of Example 1, by equation 4-9",
        "Rings of equal cost around the best lots, crossed by rays on which n is whole.",
        lambda picture: costs.draw_contours(panels(picture)[0], EXAMPLE_1),
    ),
    "two_sawtooths": (
        "Sketch's RFI as the sum of two plain sawtooths",
        "Bought stock falls from Q1 to 0 and averages Q1/2. Repaired stock falls again and again "
        "from (1 - k)·Q2 to -k·Q2, and averages Q2/2 - k·Q2. Their sum is the RFI curve.",
        _two_sawtooths,
    ),
    "last_trough": (
        "Sketch's two stocks, just before the last repair lot",
        "At k = 0.2 the bought stock has more than the repaired stock owes. At k = R the two are "
        "equal, and the shelf is empty.",
        _last_trough,
    ),
    "early_order": (
        "The end of Example 1's first cycle, with lots of 5 and 9",
        "If the bought lot lands at T1, RFI dips below zero first. Brought forward by 0.14·T2, it "
        "lands just before the shelf empties.",
        _early_order,
    ),
}


@house_style()
def figure(number: int | str) -> Picture:
    """One of the course's still pictures, with its caption.

    number: 1 to 4 or 6 to 9, for that figure of the report, redrawn from its description; or
        "contours", "two_sawtooths", "last_trough" or "early_order", for one of ours.

    >>> figure(7).alt
    'One repair cycle. NRFI forms a triangle of base T2 and height Q2/r2.'
    """
    if number not in FIGURES:
        raise Refusal(f"number = {number!r} names no figure; they are {list(FIGURES)}.")
    title, alt, draw = FIGURES[number]
    picture = Picture(f"{title}. {alt}")
    draw(picture)
    picture.make_room_below(0.3)
    if isinstance(number, int):
        title = f"Figure {number}. {title} (redrawn from the report's description)"
    picture.text(0.5, 0.02, title, ha="center", fontsize=9.5, style="italic", color=INK)
    return picture


@house_style()
def sawtooth_figure(item: Item, policy: Lots, years: float | None = None) -> Picture:
    """A picture of a policy's RFI curve above its NRFI curve.

    item: the item that the policy was made for.
    policy: lots whose cycles are all alike, such as `optimal_policy`'s, or a `warehouse_plan`.
    years: the least time to show; two cycles if left out.

    >>> from repairable_lib import EXAMPLE_1, optimal_policy
    >>> picture = sawtooth_figure(EXAMPLE_1, optimal_policy(EXAMPLE_1), years=1)
    >>> [ax.get_ylabel() for ax in picture.axes]
    ['RFI (units)', 'NRFI (units)']
    """
    picture = Picture(f"RFI above NRFI against time, for the policy '{policy.name}'.")
    upper, lower = stocks.stacked(picture)
    stocks.draw_sawtooth(upper, lower, item, policy, years)
    return picture


@house_style()
def curves_figure(curves: Curves) -> Picture:
    """A picture of a run's RFI curve above its NRFI curve, whether or not its cycles repeat.

    curves: both stocks (units) against time (years), as a run gives them.

    >>> from repairable_lib import EXAMPLE_1, rounded_policy, run_policy
    >>> run = run_policy(EXAMPLE_1, rounded_policy(EXAMPLE_1), years=2)
    >>> float(curves_figure(run.curves).axes[0].get_xlim()[1])
    2.0
    """
    picture = Picture("Simulated RFI above NRFI against time.")
    upper, lower = stocks.stacked(picture)
    stocks.draw_curves(upper, lower, curves)
    return picture


@house_style()
def limits_figure(catalogue: Catalogue) -> Picture:
    """A picture of the extra cost (dollars a year) against each of Section 6's four limits.

    catalogue: the items that share the limits, with their unit costs C1 and C2.

    >>> from repairable_lib import synthetic_catalogue
    >>> len(limits_figure(synthetic_catalogue(3)).axes)
    4
    """
    picture = Picture(
        "Each limit costs nothing until it binds, then ever more as it tightens.", 4.2
    )
    limits.draw_cost_against_limits(panels(picture, 2, 2, hspace=0.5, wspace=0.4), catalogue)
    return picture
