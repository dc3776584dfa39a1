"""Turn a figure into plain data: a background that seldom changes, and the marks that move."""

import base64
import hashlib
import io
import json
import math
import textwrap
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from ...plots.pen import Pen, Pointable
from ...plots.style import GREY, WIDTH, Picture
from .svg import DPI, IMAGE_DPI, UNITS_A_PIXEL, Svg

Json = dict[str, Any]
STILL_CAPTION = "A still picture. Run this cell to move it."


def with_id(content: Json) -> Json:
    """`content` with an "id" that depends on nothing else."""
    return {"id": hashlib.sha256(json.dumps(content).encode()).hexdigest()[:12], **content}


def _unit(largest: float) -> float:
    """The power of ten that counts `largest` to six figures."""
    return 10.0 ** (math.floor(math.log10(largest or 1)) - 5)


def _packed(values: Any, unit: float) -> list[int]:
    """Each value less the one before, in whole units: a third of the length of the numbers."""
    return np.diff(np.rint(np.asarray(values) / unit).astype(int), prepend=0).tolist()


def _curve(name: str, curve: Pointable, tick: float) -> Json:
    grain = _unit(np.abs(curve.level).max()) if (curve.level % 1).any() else 1
    return {
        "name": name, "unit": curve.unit, "drawn": curve.drawn, "tick": tick, "grain": grain,
        "time": _packed(curve.time, tick), "level": _packed(curve.level, grain),
        "jumps": {words: _packed(times, tick) for words, times in curve.jumps.items()},
    }  # fmt: skip


class Sheet:
    """One figure that lives as long as its explorer, with the axes that `layout` gives it."""

    def __init__(self, layout: Callable[[Figure], list[Axes]], height: float, alt: str) -> None:
        self.figure = Picture(alt, height, DPI)
        self.axes = layout(self.figure)
        self._svg = Svg(WIDTH * DPI, height * DPI)
        self._renderer: Any = MixedModeRenderer(self.figure, WIDTH, height, IMAGE_DPI, self._svg)
        self._pieces: dict[Artist, tuple[Any, str]] = {}
        self._background: Json = {}

    @property
    def pens(self) -> list[Pen]:
        return [Pen.of(ax) for ax in self.axes]

    def _markup(self, name: str, artists: Iterable[Artist]) -> str:
        self._svg.start(name)
        for artist in sorted(artists, key=lambda artist: artist.get_zorder()):
            artist.draw(self._renderer)
        return self._svg.finish()

    def _places(self, pixels: Any) -> list[int]:
        places = (np.asarray(pixels) - (0, self._svg.height)) * (UNITS_A_PIXEL, -UNITS_A_PIXEL)
        return np.rint(places).astype(int).ravel().tolist()

    def _scales(self, ax: Axes) -> Json:
        left, bottom, right, top = self._places(ax.bbox.get_points())
        x, y = ax.viewLim.get_points().T.tolist()
        log = [ax.get_xscale() == "log", ax.get_yscale() == "log"]
        return {"box": [left, top, right, bottom], "x": x, "y": y, "log": log}

    def _sheet(self, svg: str, axes: list[Axes]) -> Json:
        size = [round(UNITS_A_PIXEL * x) for x in self._svg.get_canvas_width_height()]
        scales = list(map(self._scales, axes))
        return with_id({"size": size, "alt": self.figure.alt, "svg": svg, "axes": scales})

    def blank(self) -> Json:
        """An empty background of the same size."""
        return self._sheet("", [])

    def _piece(self, artist: Artist, name: str, limits: Any, hidden: Iterable[Artist] = ()) -> str:
        """The markup of `artist` less its `hidden` parts, drawn again only for new `limits`."""
        if self._pieces.get(artist, (None,))[0] != limits:
            hidden = [part for part in hidden if part.get_visible()]
            for part in hidden:
                part.set_visible(False)
            try:
                self._pieces[artist], self._background = (limits, self._markup(name, [artist])), {}
            finally:
                for part in hidden:
                    part.set_visible(True)
        return self._pieces[artist][1]

    def background(self) -> Json:
        """All that does not move. Ticks are slow, so an axis is drawn again only if it changed."""
        svg = ""
        for index, ax in enumerate(self.figure.axes):
            pen, both = Pen.of(ax), (ax.xaxis, ax.yaxis)
            if pen.background_changed:
                for artist in (ax, *both):
                    self._pieces.pop(artist, None)
                pen.background_changed = False
            limits = ax.get_xlim(), ax.get_ylim()
            svg += self._piece(ax, f"b{index}-", limits, [*pen.drawn.values(), *both])
            # A spine placed among the data takes its ticks along when the other axis is rescaled.
            are_tied = any(spine.get_position()[0] != "outward" for spine in ax.spines.values())
            for axis, name, own in zip(both, "xy", limits, strict=True):
                if ax.axison and ax.get_visible():
                    svg += self._piece(axis, f"{name}{index}-", limits if are_tied else own)
        if not self._background:
            loose = [x for x in self.figure.get_children()[1:] if not isinstance(x, Axes)]
            self._background = self._sheet(svg + self._markup("f", loose), self.axes)
        return self._background

    def moving(self) -> Json:
        """The marks, the markers that can be dragged, and the curves that can be pointed at."""
        artists = [artist for ax in self.figure.axes for artist in Pen.of(ax).drawn.values()]
        ends = [curve.time[-1] for pen in self.pens for curve in pen.pointables.values()]
        handles, curves, tick = [], [], _unit(max(ends, default=0))
        for index, pen in enumerate(self.pens):
            for marker, controls in pen.handles:
                at = self._places(marker.get_transform().transform(marker.get_xydata()[:1]))
                handles.append({"axes": index, "at": at, **controls})
            curves += [{"axes": index, **_curve(*named, tick)} for named in pen.pointables.items()]
        return {"marks": self._markup("m", artists), "handles": handles, "curves": curves}

    def still(self, refusal: str | None) -> tuple[Json, Json]:
        """A PNG of the picture as it stands, or of its `refusal`, for readers with no kernel."""
        figure = self.figure
        if refusal is not None:
            words = textwrap.fill(refusal, 75)
            figure = Picture(refusal, height=0.4 + 0.17 * words.count("\n"))
            figure.text(0.03, 0.5, words, va="center", parse_math=False)
        under = -0.12 / figure.get_figheight()
        caption = figure.text(0.98, under, STILL_CAPTION, ha="right", color=GREY, size=8.5)
        room = Bbox([[0, -0.2], [WIDTH, figure.get_figheight()]])
        png = io.BytesIO()
        figure.savefig(png, format="png", dpi=130, bbox_inches=room, metadata={"Software": None})
        caption.remove()
        about = {"alt": figure.alt, "width": round(DPI * WIDTH)}
        return {"image/png": base64.b64encode(png.getvalue()).decode()}, {"image/png": about}
