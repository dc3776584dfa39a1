"""Draw on axes so that drawing again moves the same artists instead of making new ones.

A plotting function simply draws its whole picture. That serves a still figure, and it lets an
explorer repaint a few artists over a cached background.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.text import Text
from numpy.typing import ArrayLike

from .style import GREY

HEADROOM, SHRINK_BELOW = 1.25, 0.4


class Pen:
    """The artists of one Axes, by name. Get it with `Pen.of(ax)`."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        self.background_changed = True
        self.drawn: dict[Hashable, Artist] = {}  # in this frame
        self._artists: dict[Hashable, tuple[Any, dict[str, Any]]] = {}
        self._backdrops: dict[str, tuple[Hashable, list[Artist]]] = {}
        self._held: dict[str, tuple[float, float]] = {}
        self._curves: set[Hashable] = set()
        self._ghost: list[tuple[Any, Any, Any]] = []

    @classmethod
    def of(cls, ax: Axes) -> "Pen":
        if "_pen" not in vars(ax):
            vars(ax)["_pen"] = cls(ax)
        return vars(ax)["_pen"]

    def new_frame(self) -> None:
        """Hide what moves, until it is drawn again."""
        for artist in self.drawn.values():
            artist.set_visible(False)
        self.drawn = {}

    def _artist(self, key: Hashable, make: Callable[[], Artist], style: dict[str, Any]) -> Any:
        artist, last_style = self._artists.get(key) or (self.ax.add_artist(make()), None)
        if style != last_style:
            artist.set(**style)
        artist.set_visible(True)
        self._artists[key], self.drawn[key] = (artist, style), artist
        return artist

    def line(self, key: Hashable, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
        self._artist(key, lambda: Line2D([], []), style).set_data(x, y)

    def curve(self, key: Hashable, x: ArrayLike, y: ArrayLike, **style: Any) -> None:
        """A line that `pin` keeps as a ghost."""
        self._curves.add(key)
        self.line(key, x, y, **style)

    def dots(
        self, key: Hashable, x: ArrayLike, y: ArrayLike, *, pin: bool = False, **style: Any
    ) -> None:
        draw = self.curve if pin else self.line
        draw(
            key,
            np.atleast_1d(x),
            np.atleast_1d(y),
            **{"ls": "", "marker": "o", "zorder": 4} | style,
        )

    def areas(self, key: Hashable, polygons: Any, **style: Any) -> None:
        made = self._artist(key, lambda: PolyCollection([]), {"linewidth": 0} | style)
        made.set_verts(polygons)

    def text(self, key: Hashable, x: float, y: float, words: str, **style: Any) -> None:
        made = self._artist(key, Text, {"clip_on": False, "zorder": 5} | style)
        made.set_position((x, y))
        made.set_text(words)

    def backdrop(self, key: str, depends_on: Hashable, draw: Callable[[Axes], Any]) -> None:
        """Put slow or still things in the background, and redraw them if `depends_on` changes."""
        if key in self._backdrops and self._backdrops[key][0] == depends_on:
            return
        for artist in self._backdrops.pop(key, (None, []))[1]:
            artist.remove()
        before = set(self.ax.get_children())
        draw(self.ax)
        added = [artist for artist in self.ax.get_children() if artist not in before]
        self._backdrops[key], self.background_changed = (depends_on, added), True

    def label(self, x: str = "", y: str = "", title: str = "") -> None:
        def draw(ax: Axes) -> None:
            ax.set(xlabel=x, ylabel=y)
            ax.set_title(title, loc="left", fontsize=10)

        self.backdrop("labels", (x, y, title), draw)

    def key(self, entries: Sequence[tuple[str, str]]) -> None:
        """A row of (words, colour) above the axes."""

        def draw(ax: Axes) -> None:
            anchor: Any = ax.transAxes
            place, gap = (0, 1), (0, 4)
            for words, colour in entries:
                anchor = ax.annotate(
                    words, place, gap, anchor, "offset points", color=colour, va="bottom"
                )
                place, gap = (1, 0), (12, 0)

        self.backdrop("key", tuple(entries), draw)

    def fix(self, axis: str, low: float, high: float) -> None:
        """Set the limits of axis "x" or "y"."""
        if self._held.get(axis) != (low, high):
            self._held[axis], self.background_changed = (low, high), True
            (self.ax.set_xlim if axis == "x" else self.ax.set_ylim)(low, high)

    def hold(self, axis: str, low: float, high: float) -> tuple[float, float]:
        """Limits that show `low` to `high`. They stay put until it leaves them or shrinks a lot.

        Still axes are faster, and they let the eye see the curve change.
        """
        for x, y, _ in self._ghost:
            if axis == "y":
                low, high = min(low, np.nanmin(y)), max(high, np.nanmax(y))
            elif len(x) == 1:
                high = max(high, x[0])
        span = high - low or 1.0
        start, end = self._held.get(axis, (np.inf, -np.inf))
        if low < start - 1e-9 * span or high > end or span < SHRINK_BELOW * (end - start):
            room = (HEADROOM - 1) * span
            self.fix(axis, low - room / 2 if abs(low) > 1e-9 * span else 0, low + span + room)
        return self._held[axis]

    def refit(self) -> None:
        self._held.clear()

    def curves(self) -> list[tuple[Any, Any, Any]]:
        """The (x, y, marker) of the curves now showing."""
        lines: list[Any] = [line for key, line in self.drawn.items() if key in self._curves]
        return [(*line.get_data(orig=False), line.get_marker()) for line in lines]

    def pin(self, ghost: list[tuple[Any, Any, Any]]) -> None:
        """Keep these curves in grey behind the live ones."""
        self._ghost = ghost

        def draw(ax: Axes) -> None:
            for x, y, marker in ghost:
                ax.add_artist(Line2D(x, y, color=GREY, lw=1.3, ls=":", marker=marker, mfc="none"))

        self.backdrop("ghost", object(), draw)

    def imitate(self, other: "Pen") -> None:
        """Take on another pen's limits and ghost."""
        for axis, limits in other._held.items():
            self.fix(axis, *limits)
        self.pin(other._ghost)
