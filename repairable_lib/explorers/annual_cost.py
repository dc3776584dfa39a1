"""Lesson 4: the terms of the annual cost."""

from matplotlib.axes import Axes

from ..item import Item
from ..plots import costs
from ..plots.style import panels
from ..report import EXAMPLE_1
from .common import chosen_lots, lot_sliders
from .explorer import Explorer, Readout, Scene, Values


def cost_terms(item: Item = EXAMPLE_1) -> Explorer:
    """Move the lots, and see each term of 4-9 rise or fall."""

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        readout = chosen_lots(item, values)
        costs.draw_lot_costs(left, item, "Q1", values["Q1"])
        costs.draw_lot_costs(right, item, "Q2", values["Q2"])
        return readout

    scene = Scene(
        alt="For each lot, a falling fixed cost and rising holding costs add up to a shallow U.",
        controls=lot_sliders,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, right=0.87, wspace=0.62),
    )
    return Explorer(scene, item)
