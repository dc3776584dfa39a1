"""Lesson 3: the area under the sawtooth."""

from matplotlib.axes import Axes

from ..curves import sawtooth_curves
from ..item import Item
from ..plots import areas as area_plots
from ..plots import stocks
from ..plots.pen import Pen
from ..report import SKETCH
from ..solvers import optimal_policy
from ..symbolic import equation, latex
from .common import WITH_SKETCH, with_n
from .controls import Choice, Control, Slider, n_slider
from .explorer import Explorer, Readout, Scene, Values
from .readouts import lots_line, window_note

REGIONS = {"U (4-1)": "4-1", "V (4-2)": "4-2", "W (4-3)": "4-3", "NRFI": "NRFI area"}


def areas(item: Item = SKETCH) -> Explorer:
    """Move n and k, and light each region beside its formula."""

    def controls(item: Item) -> dict[str, Control]:
        k = Slider("k phase, t₁/T₂ (fraction)", 0.75 * item.R, 0, item.R, step=item.R / 40 or 1)
        region = Choice("region to light", list(REGIONS), "V (4-2)")
        return {"n": n_slider(optimal_policy(item).n), "k": k, "region": region}

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        policy = with_n(item, values["n"], optimal_policy(item).Q2, values["k"])
        lit = values["region"].split()[0]
        years = area_plots.draw_regions(upper, item, policy, [lit])
        Pen.of(lower).fix("x", *upper.get_xlim())
        area_plots.draw_triangles(lower, item, policy, years, lit=lit == "NRFI")
        formula = latex(equation(REGIONS[values["region"]]).expr).replace(r"\frac", r"\dfrac")
        Pen.of(upper).label(y="RFI (units)", title=f"${formula}$")
        # The areas are measured on the picture, so they check the formulas and do not use them.
        first, last = policy.k * policy.T2, (1 - policy.k) * policy.T2
        edges = (first, policy.T1 - last, policy.T1) if years == policy.T1 else ()
        so_far = [x * sawtooth_curves(item, policy, x).rfi.average() if x else 0 for x in edges]
        pieces = zip("UVW", [0, *so_far], so_far, strict=False)
        line = [(f"area {name}", round(end - start, 12), "") for name, start, end in pieces]
        if line:
            line.append(("total", so_far[-1], "unit-years"))
            line.append(("average RFI", so_far[-1] / policy.T1, "units"))
        return Readout([lots_line(policy), line], window_note(years, policy.T1), policy)

    scene = Scene(
        alt="One RFI cycle cut into U, V and W above the NRFI triangles, with one region lit.",
        controls=controls,
        draw=draw,
        layout=lambda figure: stocks.stacked(figure, top=0.86, hspace=0.12),
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)
