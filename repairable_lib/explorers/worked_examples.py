"""Lesson 6: the policies of Section 5."""

from matplotlib.axes import Axes

from ..item import Item
from ..plots import costs
from ..plots.style import panels
from ..report import EXAMPLE_2
from ..solvers import (
    NoSolution,
    adjusted_policy,
    optimal_policy,
    require_mixed,
    rounded_policy,
    unconstrained_policy,
)
from .common import draw_run
from .controls import Choice
from .explorer import Explorer, Readout, Scene, Values
from .readouts import lots_line

SOLVERS = {
    "unconstrained": unconstrained_policy,
    "adjusted": adjusted_policy,
    "rounded": rounded_policy,
    "optimal": optimal_policy,
}


def policies(item: Item = EXAMPLE_2) -> Explorer:
    """Switch between Section 5's three policies and the optimum."""

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        require_mixed(item)
        try:
            policy = SOLVERS[values["policy"]](item)
        except NoSolution:
            raise ValueError("4-15 has no solution here; only 'optimal' exists.") from None
        _, note = draw_run(upper, item, policy, cycles=5)
        costs.draw_cost_by_n(lower, item, policy)
        if not policy.repeats:
            note += "n is not whole, so the cycles differ and 4-9 is not the true cost."
        return Readout([[*lots_line(policy), ("K by 4-9", policy.cost, "$/yr")]], note, policy)

    scene = Scene(
        alt="The simulated RFI of the chosen policy, above the cost at each whole n.",
        controls=lambda _: {"policy": Choice("policy", list(SOLVERS), "unconstrained")},
        draw=draw,
        layout=lambda figure: panels(figure, 2, hspace=0.65),
        height=4.1,
    )
    return Explorer(scene, item)
