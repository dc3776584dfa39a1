"""The controls that explorers are built from."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import ipywidgets as widgets

from ..item import PARAMETERS, RATES, Item
from .dial import Slider

SHOWN = str.maketrans("012", "₀₁₂")
# (low, high) for the parameters whose values span decades.
LOG_RANGES = {"D": (1, 1e5), "A1": (1, 1e4), "A2": (1, 1e4), "h1": (1, 1e3), "h2": (0.1, 1e3)}


class Choice(NamedTuple):
    label: str
    options: Sequence[str]
    value: str

    def make(self) -> Any:
        return widgets.RadioButtons(options=self.options, description=self.label)

    def apply(self, widget: Any) -> None:
        widget.value = self.value


Control = Slider | Choice


def parameter_sliders(item: Item, *symbols: str) -> dict[str, Control]:
    """Sliders for some of the item's parameters, starting at its values."""
    sliders: dict[str, Control] = {}
    for symbol in symbols:
        meaning, unit = PARAMETERS[symbol]
        label = f"{symbol.replace('tau', 'τ').translate(SHOWN)} {meaning} ({unit})"
        value = getattr(item, symbol)
        if symbol in LOG_RANGES:
            sliders[symbol] = Slider(label, value, *LOG_RANGES[symbol], "log", open_ended=True)
        else:
            sliders[symbol] = Slider(label, value, 0, 1 if symbol in RATES else 2, open_ended=True)
    return sliders


def around(label: str, value: float, low: float, high: float) -> Slider:
    """A linear slider from about `low` to about `high`, with round ends and about 100 steps."""
    digits = 2 - math.floor(math.log10(2 * (high - low)))
    step = 10.0**-digits
    low, high = math.ceil(low / step) * step, math.floor(high / step) * step
    return Slider(label, value, round(low, digits), round(high, digits), step=step)


def lot_label(symbol: str) -> str:
    return "Q₁ procurement lot (units)" if symbol == "Q1" else "Q₂ repair lot (units)"


def n_slider(n: float, high: int = 12) -> Slider:
    return Slider("n repair lots a cycle (count)", max(1, round(n)), 1, high, "whole")
