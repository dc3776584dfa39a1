"""What the explorers of several lessons share."""

from repairable_lib import Item, NoSolution, Policy, optimal_policy, policy_for_lots, rounded_policy
from repairable_lib.helpers.checks import nearest_count
from repairable_lib.report import EXAMPLE_1, EXAMPLE_2, SKETCH
from repairable_lib.solvers import matching_Q1, require_mixed

from ..plots.costs import LOT_RANGE
from ..widgets import Control, Readout, Slider, Values
from .controls import around, lot_label
from .readouts import both_costs, lots_line

WITH_SKETCH = (SKETCH, EXAMPLE_1, EXAMPLE_2)
PHASE = "k phase, t₁/T₂ (fraction)"


def round_Q2(item: Item) -> float:
    """The best repair lot to two figures, so that a student can check the picture on paper."""
    return float(f"{optimal_policy(item).Q2:.2g}")


def rounded_lots(item: Item) -> dict[str, int]:
    """Section 5's whole lots, or the best whole-n lots rounded if 4-15 has no solution."""
    try:
        start = rounded_policy(item)
    except NoSolution:
        start = optimal_policy(item)
    return {symbol: nearest_count(getattr(start, symbol)) for symbol in ("Q1", "Q2")}


def with_n(item: Item, n: int, Q2: float, k: float | None = None) -> Policy:
    """The report's policy with `n` repair lots of `Q2` units to each bought lot, at phase `k`."""
    return policy_for_lots(item, matching_Q1(item, n, Q2), Q2, k)


def lot_slider(symbol: str, start: float) -> Slider:
    """A slider for the lot `symbol`, around `start` units."""
    start = start or 1.0
    return around(lot_label(symbol), start, 0.2 * start, LOT_RANGE * start)


def lot_sliders(item: Item) -> dict[str, Control]:
    """Sliders for both lots, starting at the best with whole n."""
    best = optimal_policy(item)
    return {"Q1": lot_slider("Q1", best.Q1), "Q2": lot_slider("Q2", best.Q2)}


def chosen_lots(item: Item, values: Values) -> Readout:
    """What the lots on the sliders cost, with each lot's fixed cost beside its own holding."""
    require_mixed(item)
    policy = policy_for_lots(item, values["Q1"], values["Q2"])
    orders, inductions, rfi, nrfi = policy.components
    bought = item.h1 * policy.Q1 / 2
    lines = [
        lots_line(policy)[-1:] + both_costs(item, policy),
        [("orders", orders, "$/yr"), ("holding bought stock", bought, "$/yr")],
        [("inductions", inductions, "$/yr"),
         ("holding repaired stock and carcasses", rfi - bought + nrfi, "$/yr")],
    ]  # fmt: skip
    note = "" if policy.repeats else "Here n is not whole, so 4-9 is only an estimate."
    return Readout(lines, note, policy)
