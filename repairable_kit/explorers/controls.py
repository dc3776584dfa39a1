"""The sliders that several explorers share."""

import math

from repairable_lib.item import PARAMETERS, RATES, Item

from ..widgets import Choice as Choice  # where version 0.1 had it
from ..widgets import Control, Slider

SHOWN = str.maketrans("012", "₀₁₂")
# (low, high) for the parameters whose values span decades.
LOG_RANGES = {"D": (1, 1e5), "A1": (1, 1e4), "A2": (1, 1e4), "h1": (1, 1e3), "h2": (0.1, 1e3)}


def parameter_sliders(item: Item, *symbols: str) -> dict[str, Control]:
    """Sliders for the parameters of `item` that `symbols` name, starting at its values.

    >>> from repairable_lib import EXAMPLE_1
    >>> parameter_sliders(EXAMPLE_1, "D", "r0")["r0"].value
    0.95
    """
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
    """A slider called `label` that starts at `value`, and runs from about `low` to about `high`.

    Its ends are round numbers, and it has 50 to 500 steps.

    >>> slider = around("Q₁ (units)", 4.862, 0.972, 12.155)
    >>> slider.low, slider.high, slider.step
    (1.0, 12.1, 0.1)
    """
    digits = 2 - math.floor(math.log10(2 * (high - low)))
    step = 10.0**-digits
    low, high = math.ceil(low / step) * step, math.floor(high / step) * step
    return Slider(label, value, round(low, digits), round(high, digits), step=step)


def lot_label(symbol: str) -> str:
    """The label of the slider for the lot `symbol`, "Q1" or "Q2".

    >>> lot_label("Q2")
    'Q₂ repair lot (units)'
    """
    return "Q₁ bought lot (units)" if symbol == "Q1" else "Q₂ repair lot (units)"


def n_slider(n: float, high: int = 12) -> Slider:
    """A slider of repair lots a cycle, from 1 to `high`, starting at the count nearest to `n`.

    >>> n_slider(4.8).value
    5
    """
    return Slider("n repair lots a cycle (count)", max(1, round(n)), 1, high, "whole")
