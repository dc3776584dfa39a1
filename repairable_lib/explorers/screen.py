"""Turn a figure into PNG frames quickly, by repainting only what moves."""

import struct
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..plots.pen import Pen
from ..plots.style import Picture

Layout = Callable[[Figure], list[Axes]]


def fast_png(rgba: np.ndarray) -> bytes:
    """A PNG with no row filters. Pillow tries every filter, which takes longer than the drawing."""

    def chunk(kind: bytes, body: bytes) -> bytes:
        return (
            struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        )

    height, width, _ = rgba.shape
    rows = np.zeros((height, 1 + 4 * width), np.uint8)
    rows[:, 1:] = rgba.reshape(height, -1)
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(rows.data, 1))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b"")


class Screen:
    """One figure that lives as long as its explorer, and its cached background."""

    def __init__(self, layout: Layout, height: float) -> None:
        self.figure = Picture(height=height)
        self.axes = layout(self.figure)
        self.pens = [Pen.of(ax) for ax in self.axes]
        self._background: Any = None

    def set_dpi(self, dpi: float) -> None:
        self.figure.set_dpi(dpi)
        self._background = None

    def frame(self) -> bytes:
        """The picture as it now stands."""
        canvas: Any = self.figure.canvas
        moving = [artist for pen in self.pens for artist in pen.drawn.values()]
        if self._background is None or any(pen.background_changed for pen in self.pens):
            for artist in moving:
                artist.set_visible(False)
            canvas.draw()
            self._background = canvas.copy_from_bbox(self.figure.bbox)
            for artist in moving:
                artist.set_visible(True)
            for pen in self.pens:
                pen.background_changed = False
        else:
            canvas.restore_region(self._background)
        for artist in sorted(moving, key=lambda artist: artist.get_zorder()):
            self.figure.draw_artist(artist)
        return fast_png(np.asarray(canvas.buffer_rgba()))

    def blank(self) -> bytes:
        """An empty frame of the same size."""
        width, height = self.figure.canvas.get_width_height()
        return fast_png(np.full((height, width, 4), 255, np.uint8))
