"""One look for every picture. Each colour has a shape, a dash or a hatch that says the same."""

import base64
import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

# From the colour-blind-safe palettes of Okabe and Ito, and of Paul Tol.
RFI, NRFI, PROCUREMENT, REPAIR = "#0072B2", "#D55E00", "#00845F", "#AA4499"
CURVE, ACCENT = "#332288", "#997700"  # for costs that belong to no one stock or lot
INK, GREY, PALE, LIT = "#222222", "#707070", "#E8E8E8", "#F0E442"

BOUGHT: dict[str, Any] = {"color": PROCUREMENT, "marker": "^", "ms": 7}
REPAIRED: dict[str, Any] = {"color": REPAIR, "marker": "o", "ms": 4.5}
# In the order of `Costs`.
COST_COLOURS = (PROCUREMENT, REPAIR, RFI, NRFI)
ON_WHITE = {"facecolor": "white", "edgecolor": "none", "pad": 1.2, "alpha": 0.95}

WIDTH = 6.4  # inches; text sizes are chosen for this


class Picture(Figure):
    """A Matplotlib figure that shows itself in a notebook, with alt text, without pyplot."""

    def __init__(self, alt: str = "", height: float = 3.9, dpi: float = 100) -> None:
        super().__init__(figsize=(WIDTH, height), dpi=dpi, facecolor="white")
        FigureCanvasAgg(self)
        self.alt = alt

    def make_room_below(self, inches: float) -> None:
        """Grow downwards, for a caption."""
        self.set_figheight(self.get_figheight() + inches)
        added = inches / self.get_figheight()
        for ax in self.axes:
            left, bottom, width, height = ax.get_position().bounds
            ax.set_position((left, added + (1 - added) * bottom, width, (1 - added) * height))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        self.savefig(stream := io.BytesIO(), format="png", dpi=130, metadata={"Software": None})
        png = base64.b64encode(stream.getvalue()).decode()
        about = {"alt": self.alt, "width": round(100 * self.get_figwidth())}
        return {"image/png": png, "text/plain": self.alt}, {"image/png": about}


def short_number(value: float, _position: Any = None) -> str:
    """A tick label of at most about six characters, so that margins can stay fixed."""
    for size, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if (10 if suffix == "k" else 1) * size <= abs(value) < 1000 * size:
            return f"{value / size:.4g}{suffix}"
    text = f"{value:.2g}" if abs(value) < 1e-3 or abs(value) >= 1e12 else f"{value:.5g}"
    return text.replace("-", "−")


def panels(figure: Figure, rows: int = 1, columns: int = 1, **grid: Any) -> list[Axes]:
    """Styled axes with fixed margins: automatic layout would cost more than all the drawing."""
    height = figure.get_figheight()
    margins = {"left": 0.115, "right": 0.97, "bottom": 0.5 / height, "top": 1 - 0.3 / height}
    spec = figure.add_gridspec(rows, columns, **(margins | {"wspace": 0.3, "hspace": 0.3} | grid))
    all_axes = [figure.add_subplot(cell) for cell in spec]  # type: ignore[attr-defined]
    for ax in all_axes:
        ax.spines[["top", "right"]].set_visible(False)
        for axis, most in ((ax.xaxis, 7 // columns + 1), (ax.yaxis, 4)):
            axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(FuncFormatter(short_number))
    return all_axes
