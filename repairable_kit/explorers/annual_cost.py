"""Lesson 4: the terms of the annual cost."""

from matplotlib.axes import Axes

from repairable_lib import EXAMPLE_1, Item

from ..plots import costs
from ..plots.pen import Pen
from ..plots.style import panels
from ..widgets import Explorer, Readout, Values
from .common import chosen_lots, lot_sliders
from .scene import ItemScene


def cost_terms(item: Item = EXAMPLE_1) -> Explorer:
    """Move the lots Q1 and Q2 of `item` (units), and see each term of 4-9 rise or fall.

    `.result` is the policy with those lots, priced by 4-9 at k = R.

    >>> terms = cost_terms()
    >>> terms.set(Q1=10)
    >>> round(terms.result.components.ordering, 2)
    117.0
    """

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        readout = chosen_lots(item, values)
        for ax, symbol in ((left, "Q1"), (right, "Q2")):
            costs.draw_lot_costs(ax, item, symbol, values[symbol])
            Pen.of(ax).draggable("sum", x=symbol)
        return readout

    scene = ItemScene(
        alt="For each lot, a falling fixed cost and rising holding costs add up to a shallow U.",
        headline=("K by 4-9", "K as run"),
        controls=lot_sliders,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, right=0.87, wspace=0.62),
    )
    return Explorer(scene, item)
