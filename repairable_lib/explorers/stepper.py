"""Walk through Section 4 one line at a time, for teaching at the board."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..item import Item
from ..plots import areas, costs, stocks
from ..plots.pen import Pen
from ..plots.style import panels
from ..policy import policy_for_lots
from ..report import SKETCH
from ..solvers import optimal_policy, require_mixed
from ..symbolic import latex, section_4
from .controls import Slider
from .explorer import Explorer, Readout, Scene, Values


def _layout(figure: Figure) -> list[Axes]:
    return [*stocks.stacked(figure, right=0.76, hspace=0.15), *panels(figure, left=0.79)]


def derivation(item: Item = SKETCH, start: str = "4-1") -> Explorer:
    """Step through the derivation from the equation `start`, with what each line is about lit."""
    lines = [(equation, step) for equation in section_4() for step in equation.steps]
    labels = [equation.label for equation, _ in lines]
    if start not in labels:
        raise ValueError(f"start = {start!r} is not one of {', '.join(dict.fromkeys(labels))}.")

    def draw(item: Item, values: Values, upper: Axes, lower: Axes, bars: Axes) -> Readout:
        require_mixed(item)
        equation, step = lines[values["line"] - 1]
        best = optimal_policy(item)
        policy = policy_for_lots(item, best.Q1, best.Q2, k=0.75 * item.R)
        years = areas.draw_regions(upper, item, policy, step.about)
        Pen.of(upper).label(y="RFI (units)")
        Pen.of(lower).fix("x", *upper.get_xlim())
        areas.draw_triangles(lower, item, policy, years, lit="N" in step.about)
        costs.draw_cost_bars(bars, policy.components, step.about)
        arrived = step is equation.steps[-1]
        title = f"Line {values['line']}: {'result' if arrived else 'towards'} {equation.label}"
        Pen.of(upper).text("title", 0, 1.05, title, transform=upper.transAxes, weight="bold")
        note = f"{step.why} ({equation.label}) {equation.meaning}" if arrived else step.why
        return Readout(note=note, result=equation, latex=latex(step.expr))

    slider = Slider(
        "line of the derivation (count)", labels.index(start) + 1, 1, len(lines), "whole"
    )
    scene = Scene(
        alt="The sawtooth's regions and the four cost terms, with those of the current line lit.",
        controls=lambda _: {"line": slider},
        draw=draw,
        layout=_layout,
        height=3.1,
        presets=(),
        has_formulas=True,
    )
    explorer = Explorer(scene, item)
    for name, move in (("Next", 1), ("Back", -1)):
        explorer.add_button(
            name, lambda move=move: explorer.set(line=explorer.values["line"] + move), first=True
        )
    return explorer
