"""The map of the cheapest policy."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import FuncFormatter, NullLocator

from ..alternatives import winners
from ..item import Item
from .costs import YOU
from .pen import Pen
from .style import GREY, ON_WHITE, PALE, short_number

WINNERS = ("report's policy", "substitution", "split procurement", "all one policy: n = 1")
WINNER_COLOURS = ("#C6DEEF", "#E9CDE5", "#BFE3D6", PALE)


def draw_winner_map(ax: Axes, item: Item) -> None:
    """The cheapest of the three policies over r0 and h2/h1, with this item marked."""
    pen, ratio = Pen.of(ax), item.h2 / item.h1

    def draw(ax: Axes) -> None:
        r0, ratios = np.meshgrid(np.linspace(0.002, 0.998, 400), np.geomspace(0.03, 5, 260))
        best = winners(item, r0, ratios * item.h1)
        colours = ListedColormap(WINNER_COLOURS)
        ax.pcolormesh(r0, ratios, best, cmap=colours, vmin=0, vmax=3, rasterized=True)
        for index, name in enumerate(WINNERS):
            if (region := best == index).mean() > 0.01:
                ax.contour(r0, ratios, region, [0.5], colors=GREY, linewidths=0.7)
                x, y = np.median(r0[region]), np.clip(np.median(ratios[region]), 0.1, 3)
                upright = np.ptp(r0[region]) < 0.3 or not 0.17 < x < 0.86
                ax.text(x, y, name, ha="center", va="center", rotation=90 * upright, bbox=ON_WHITE)
        ax.set_yscale("log")
        ax.set_yticks([0.05, 0.1, 0.2, 0.5, 1, 2, 5])
        ax.yaxis.set_major_formatter(FuncFormatter(short_number))
        ax.yaxis.set_minor_locator(NullLocator())

    pen.backdrop("map", (item.r2, item.A1 / item.A2), draw)
    pen.fix("x", 0, 1)
    pen.fix("y", 0.03, 5)
    pen.dots("item", item.r0, np.clip(ratio, 0.03, 5), pin=True, clip_on=False, **YOU)
    title = f"The cheapest of the three, for r₂ = {item.r2:.3g} and A₁/A₂ = {item.A1 / item.A2:.3g}"
    pen.label("field recovery rate r₀ (fraction)", "holding costs, h₂/h₁", title)
