"""The description of one explorer."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...item import Item
from ...plots.style import panels
from ...report import EXAMPLE_1, EXAMPLE_2
from .controls import Control
from .readout import Readout
from .view import SceneView, View

Values = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Scene:
    """What one explorer shows.

    alt: the picture in words, for readers who cannot see it.
    controls: `controls(item)` describes them, by name. Those named after a parameter change it.
    draw: `draw(item, values, *axes)` draws the whole picture through `Pen`, and returns a
        `Readout`. Where there is no picture, it raises ValueError with a sentence that says why.
    layout: `layout(figure)` makes the axes.
    height: of the picture, in inches. Its width is 6.4.
    presets: items that get a button each.
    has_formulas: whether the readout's `latex` is shown.
    view: the widget that shows it all, for an explorer with JavaScript of its own.

    >>> from repairable_lib.explorers.engine import Explorer, Slider
    >>> scene = Scene(
    ...     alt="Empty axes.",
    ...     controls=lambda item: {"years": Slider("years ahead", 2, 0, 5)},
    ...     draw=lambda item, values, ax: Readout([[("demand", item.D * values["years"], "")]]),
    ... )
    >>> Explorer(scene, EXAMPLE_1)
    <Explorer: demand = 240>
    """

    alt: str
    controls: Callable[[Any], Mapping[str, Control]]
    draw: Callable[..., Readout]
    layout: Callable[[Figure], list[Axes]] = panels
    height: float = 3.9
    presets: Sequence[Item] = (EXAMPLE_1, EXAMPLE_2)
    has_formulas: bool = False
    view: type[View] = SceneView
