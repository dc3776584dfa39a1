"""Under steady demand: which parameters matter, and what a wrong estimate costs."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from repairable_lib import EXAMPLE_1, Catalogue, Item
from repairable_lib.beyond.rules import ceiling, cheaper_rule
from repairable_lib.helpers.checks import Array
from repairable_lib.item import RATES, REQUIRED
from repairable_lib.solvers import require_mixed

from ..plots.own_item import SUBSCRIPTS, draw_penalties, draw_ranking
from ..plots.style import panels
from ..widgets import Choice, Control, Explorer, Readout, Row, Slider, Values
from .controls import parameter_sliders
from .scene import ItemScene

ERRORS = np.arange(-50.0, 101.0)  # per cent
NUDGE = -1e-7  # downwards, since a rate may already be 1


def _estimates(item: Item, symbol: str, values: Array) -> Catalogue:
    columns: Any = {name: getattr(item, name) for name in REQUIRED}
    columns[symbol] = np.minimum(values, 1) if symbol in RATES else values  # 1 may round up
    return Catalogue(**columns)


def _best(estimates: Catalogue) -> Array:
    """The unrounded Q1 and X2 that minimise the ceiling, and its value there."""
    a1, c1, a2, c2 = bound = ceiling(estimates)
    Q1, Q2 = np.sqrt(a1 / c1), np.sqrt(a2 / c2)
    return np.array([Q1, Q2 / estimates.r2, bound.cost(Q1, Q2)])


def _respond(item: Item, symbol: str) -> tuple[Array, Array]:
    """The elasticities of `_best` to one parameter, and the extra cost (%) at each of ERRORS.

    The cost is NaN where the estimate is above 1 for a rate, or would say that nothing is lost.
    """
    values = getattr(item, symbol) * np.concatenate([[1, 1 + NUDGE], 1 + ERRORS / 100])
    possible = np.full(len(values), True)
    if symbol in RATES:
        possible = (values <= 1 + 1e-15) & (values * item.r / values[0] < 1 - 1e-15)
    estimates = _estimates(item, symbol, values[possible])
    Q1, X2, K = best = _best(estimates)
    extra = np.full(len(values), np.nan)
    extra[possible] = ceiling(item, cheaper_rule(estimates)).cost(Q1, item.r2 * X2) / K[0] - 1
    return (best[:, 1] / best[:, 0] - 1) / NUDGE, np.maximum(100 * extra[2:], 0)


def sensitivity(item: Item = EXAMPLE_1) -> Explorer:
    """Rank the parameters by their effect on the plan, and price a wrong estimate of each.

    item: the true Item. Plans are those of `warehouse_plan`, but with their lots unrounded.

    An elasticity is the per cent by which a result changes when one parameter alone rises by 1%.
    `result` gives each parameter's three, for Q1, X2 and the cost, from the largest down.

    >>> explorer = sensitivity()
    >>> explorer.result["D"].round(3).tolist(), list(explorer.result)[:2]
    ([0.5, 0.5, 0.5], ['r0', 'r2'])
    """

    def controls(item: Item) -> dict[str, Control]:
        return {
            "error": Slider("error in the estimate (%)", 10, ERRORS[0], ERRORS[-1], "whole"),
            **parameter_sliders(item, "r0", "r2"),
            "parameter": Choice("wrong estimate of", REQUIRED, "D"),
        }

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        require_mixed(item)
        chosen, error = values["parameter"], values["error"]
        slopes, extra = {}, {}
        for symbol in REQUIRED:
            slopes[symbol], extra[symbol] = _respond(item, symbol)
        order = sorted(REQUIRED, key=lambda symbol: -round(np.abs(slopes[symbol]).max(), 4))
        ranked = {symbol: slopes[symbol] for symbol in order}
        draw_ranking(left, ranked)
        draw_penalties(right, ERRORS, extra, chosen, error)

        name, truth = chosen.translate(SUBSCRIPTS), getattr(item, chosen)
        cost = extra[chosen][int(error - ERRORS[0])]
        estimate = truth * (1 + error / 100)
        line = [(f"true {name}", truth, ""), ("estimate", estimate, "")]
        note = "No plan: a rate cannot exceed 1, and this item does lose units. Lower the error."
        if not np.isnan(cost):
            line, note = [*line, ("extra cost", round(cost, 2), "%")], ""
            rule = cheaper_rule(_estimates(item, chosen, np.array([estimate])))[0]
            if rule != cheaper_rule(item):
                note = f"This estimate also makes the planner choose the wrong rule: {rule}."
        cells = zip(("of Q₁", "of X₂", "of K"), ranked[chosen].round(2), strict=True)
        elasticities = Row(f"elasticity to {name}", [(of, value, "") for of, value in cells])
        return Readout([line, elasticities], note, ranked)

    scene = ItemScene(
        alt="Parameters ranked by elasticity, beside the flat U of cost against an error in each.",
        controls=controls,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, left=0.06),
    )
    return Explorer(scene, item)
