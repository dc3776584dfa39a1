"""Lesson 1: where failed units go."""

from matplotlib.axes import Axes

from ..item import Item
from ..plots import diagrams
from ..plots.style import panels
from ..report import EXAMPLE_1
from .controls import parameter_sliders
from .explorer import Explorer, Readout, Scene, Values


def flow(item: Item = EXAMPLE_1) -> Explorer:
    """Move the recovery rates, and see where 100 failed units go."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        diagrams.draw_hundred_failures(ax, item)
        shares = [("repaired, r₀·r₂", item.r, ""), ("lost, R", item.R, "")]
        yearly = [
            ("repaired", item.r * item.D, "units/yr"),
            ("bought", item.R * item.D, "units/yr"),
        ]
        return Readout([shares, [("demand D", item.D, "units/yr"), *yearly]], result=item)

    scene = Scene(
        alt="Bars that split 100 failed units into those scrapped, repaired and bought again.",
        controls=lambda item: parameter_sliders(item, "r0", "r2"),
        draw=draw,
        layout=lambda figure: panels(figure, left=0.04),
        height=3.4,
    )
    return Explorer(scene, item)
