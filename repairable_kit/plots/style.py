"""One look for every picture. Each colour has a shape or a dash that says the same."""

import base64
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb, to_rgba, to_rgba_array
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
OVERLAYS = ((INK, "--"), (ACCENT, "-."), (CURVE, ":"))  # for a second, third and fourth curve
# The marker that stands for the controls. What lies under it shows through.
YOU: dict[str, Any] = {"ms": 14, "mfc": LIT + "80", "mec": INK, "mew": 1.5}
ON_WHITE = {"facecolor": "white", "edgecolor": "none", "pad": 1.2, "alpha": 0.95}

WIDTH = 6.4  # inches; text sizes are chosen for this
# What stands in for each colour on a dark ground.
ON_DARK = {
    RFI: "#56B4E9", NRFI: "#F0914A", PROCUREMENT: "#2CC597", REPAIR: "#DD8CCE",
    CURVE: "#B3A9F2", ACCENT: "#DDBB44", GREY: "#AAAAAA", PALE: "#3A3A3A", LIT: "#857A00",
}  # fmt: skip
_DEFAULTS = {
    name: matplotlib.rcParamsDefault[name]
    for name in matplotlib.rcParamsDefault
    # How a file is written is no part of our look, so those settings stay the user's.
    if name not in ("backend", "interactive") and not name.startswith(("svg.", "pdf.", "ps."))
}


@contextmanager
def house_style() -> Iterator[None]:
    """Set the user's Matplotlib style aside. Use `with`, or as `@house_style()` on a function."""
    # Every frame comes through here, and rc_context would copy and check all 300 settings.
    settings = matplotlib.rcParams
    users = {name: settings[name] for name, ours in _DEFAULTS.items() if settings[name] != ours}
    settings.update({name: _DEFAULTS[name] for name in users})
    try:
        yield
    finally:
        settings.update(users)


def follow_style(ax: Axes, artists: Iterable[Artist]) -> None:
    """On the user's own axes, give these artists of ours the ink and the ground of those axes."""
    if isinstance(ax.figure, Picture):
        return
    is_clear = to_rgba(ax.get_facecolor())[3] == 0
    ground = (ax.figure if is_clear else ax).get_facecolor()
    ink = ax.xaxis.label.get_color()
    inks = {INK: ink} | (ON_DARK if np.mean(to_rgb(ground)) < 0.4 else {})

    def swapped(colour: Any, is_fill: bool) -> tuple[float, ...]:
        swaps = inks | {"#FFFFFF": ground} if is_fill else inks  # white ink is the user's own
        return (*to_rgb(swaps.get(to_hex(colour).upper(), colour)), colour[3])

    parts: list[Any] = [part for artist in artists for part in artist.findobj()]
    parts += [getattr(part, "arrow_patch", None) for part in parts] + [
        part.get_bbox_patch() for part in parts if hasattr(part, "get_bbox_patch")
    ]
    for part in parts:
        for name in ("markerfacecolor", "markeredgecolor", "facecolor", "edgecolor", "color"):
            if hasattr(part, f"get_{name}"):
                old = list(map(tuple, to_rgba_array(getattr(part, f"get_{name}")())))
                if (new := [swapped(colour, "face" in name) for colour in old]) != old:
                    part.set(**{name: new[0] if len(new) == 1 else new})


class Picture(Figure):
    """A Matplotlib figure that shows itself in a notebook, without pyplot.

    `alt` describes it for readers who cannot see it. It is 6.4 inches wide and `height` inches
    high, at `dpi` dots an inch, and always white, whatever Matplotlib style is in use.

    >>> picture = Picture("A rising line.", height=2)
    >>> _ = picture.add_subplot().plot([0, 1], [0, 1])
    >>> picture.canvas.get_width_height()
    (640, 200)
    """

    @house_style()
    def __init__(self, alt: str = "", height: float = 3.9, dpi: float = 100) -> None:
        super().__init__(figsize=(WIDTH, height), dpi=dpi, facecolor="white")
        FigureCanvasAgg(self)
        self.alt = alt

    # Ticks are made, and fonts chosen, only as a figure is drawn.
    draw = house_style()(Figure.draw)
    savefig = house_style()(Figure.savefig)

    def make_room_below(self, inches: float) -> None:
        """Grow downwards by `inches`, for a caption."""
        self.set_figheight(self.get_figheight() + inches)
        added = inches / self.get_figheight()
        for ax in self.axes:
            left, bottom, width, height = ax.get_position().bounds
            ax.set_position((left, added + (1 - added) * bottom, width, (1 - added) * height))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        png, about = as_png(self)
        return png | {"text/plain": self.alt}, about


def as_png(picture: Picture, **options: Any) -> tuple[dict[str, str], dict[str, Any]]:
    """The data and the metadata that show `picture` in a notebook. `options` go to `savefig`."""
    png = io.BytesIO()
    picture.savefig(png, format="png", dpi=130, metadata={"Software": None}, **options)
    about = {"alt": picture.alt, "width": round(100 * picture.get_figwidth())}
    return {"image/png": base64.b64encode(png.getvalue()).decode()}, {"image/png": about}


def short_number(value: float, _position: Any = None, *, largest: float = 0) -> str:
    """`value` as a tick label of about six characters, on the scale of the `largest` tick.

    >>> [short_number(x) for x in (-0.5, 2500, 25_000, 8e8, 1.2e9, 5e10)]
    ['−0.5', '2500', '25k', '800M', '1200M', '50bn']
    """
    text = f"{value:.6g}" if 1e-3 <= abs(value) < 1e4 else f"{value:.3g}"
    for least, size, suffix in ((1e4, 1e3, "k"), (1e6, 1e6, "M"), (1e10, 1e9, "bn")):
        if value and least <= max(abs(value), largest) < 1e13:
            text = f"{value / size:.5g}{suffix}"
    return text.replace("-", "−")


class _Ticks(FuncFormatter):
    def format_ticks(self, values: Any) -> list[str]:
        largest = np.abs(values).max(initial=0)
        return [short_number(value, largest=largest) for value in values]


def panels(figure: Figure, rows: int = 1, columns: int = 1, **grid: Any) -> list[Axes]:
    """`rows` by `columns` styled axes on `figure`. `grid` goes to Matplotlib's GridSpec.

    The margins are fixed: automatic layout would cost more than all the drawing.
    """
    height = figure.get_figheight()
    margins = {"left": 0.115, "right": 0.97, "bottom": 0.5 / height, "top": 1 - 0.3 / height}
    spec = figure.add_gridspec(rows, columns, **(margins | {"wspace": 0.3, "hspace": 0.3} | grid))
    all_axes = [figure.add_subplot(cell) for cell in spec]  # type: ignore[attr-defined]
    for ax in all_axes:
        ax.spines[["top", "right"]].set_visible(False)
        for axis, most in ((ax.xaxis, 7 // columns + 1), (ax.yaxis, 4)):
            axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
            axis.set_major_formatter(_Ticks(short_number))
    return all_axes
