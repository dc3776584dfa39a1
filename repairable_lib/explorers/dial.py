"""A slider that keeps exact values: its description, and the widget made from it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

import ipywidgets as widgets
import traitlets

from .. import checks


class Slider(NamedTuple):
    """A range that widens, if it must, to take in `value`.

    A typed value is held within the range, unless it is `open_ended`.
    """

    label: str
    value: float
    low: float
    high: float
    scale: Literal["linear", "log", "whole"] = "linear"
    step: float = 0.01
    disabled: bool = False
    open_ended: bool = False

    def make(self) -> "Dial":
        return Dial(self)

    def apply(self, widget: "Dial") -> None:
        widget.configure(self)


# By default the kernel echoes each move back, and every message costs the browser milliseconds.
class _WholeSlider(widgets.IntSlider):
    value = traitlets.CInt(0).tag(sync=True, echo_update=False)


class _LinearSlider(widgets.FloatSlider):
    value = traitlets.CFloat(0).tag(sync=True, echo_update=False)


class _LogSlider(widgets.FloatLogSlider):
    value = traitlets.CFloat(1).tag(sync=True, echo_update=False)


class Dial(widgets.Box):
    """A slider beside a box that holds the exact value.

    The browser snaps a slider to its nearest step and reports that as a move, so a slider alone
    would turn D = 120 into 120.23.
    """

    value = traitlets.Any()

    def __init__(self, spec: Slider) -> None:
        self.is_log = spec.scale == "log" and spec.value > 0
        if spec.scale == "whole":
            self.slider, self.box = _WholeSlider(readout=False), widgets.IntText()
        else:
            kind = _LogSlider if self.is_log else _LinearSlider
            self.slider, self.box = kind(readout=False), widgets.FloatText(step=None)
        super().__init__([self.slider, self.box])
        self.add_class("rl-dial")
        self.spec, self._busy = spec, False
        self.slider.observe(self._slid, "value")
        self.box.observe(self._typed, "value")

    def configure(self, spec: Slider) -> None:
        low, high = min(spec.low, spec.value), max(spec.high, spec.value)
        step = spec.step if spec.scale == "linear" else 1
        if self.is_log:
            # Whole decades, so that the ends are round numbers.
            low, high, step = math.floor(math.log10(low)), math.ceil(math.log10(high)), 0.02
            low, high = low - (10.0**low > spec.value), high + (10.0**high < spec.value)
        elif high > spec.high:  # the end must fall on a step, or the handle cannot reach it
            high = max(high, low + step * math.ceil((high - low) / step))
        self.spec, slider = spec, self.slider
        with self._quietly(), slider.hold_sync():
            slider.min, slider.max = min(low, slider.min), max(high, slider.max)
            slider.min, slider.max, slider.step, slider.value = low, high, step, spec.value
            slider.description = spec.label
            # A computed start, such as the best lot, would overflow the box with digits.
            is_computed = spec.scale == "linear" and not spec.open_ended
            self.box.value = float(f"{spec.value:.5g}") if is_computed else spec.value
            slider.disabled = self.box.disabled = spec.disabled
        self.value = spec.value

    @property
    def ends(self) -> tuple[float, float]:
        low, high = self.slider.min, self.slider.max
        return (10.0**low, 10.0**high) if self.is_log else (low, high)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        self._busy = True
        try:
            yield
        finally:
            self._busy = False

    def _steps(self, value: float) -> float:
        """How many steps from the low end a value puts the handle."""
        value = min(max(value, self.ends[0]), self.ends[1])
        return ((math.log10(value) if self.is_log else value) - self.slider.min) / self.slider.step

    def _slid(self, change: Any) -> None:
        if self._busy:
            return
        value, steps = change.new, self._steps(change.new)
        if abs(steps - round(steps)) < 1e-6 and self.spec.scale != "whole":
            if abs(steps - self._steps(self.value)) <= 0.5 + 1e-6:
                return  # the snap, not a move
            value = float(f"{value:.3g}" if self.is_log else f"{value:.12g}")
        self.value = value  # first, because the picture should not queue behind the box
        with self._quietly():
            self.box.value = value

    def _typed(self, change: Any) -> None:
        if not self._busy:
            self.move_to(change.new)

    def move_to(self, value: float) -> None:
        value = checks.number(self.spec.label.split()[0], value)
        within = min(max(value, self.ends[0]), self.ends[1])
        with self._quietly():
            self.slider.value, self.box.value = within, value if self.spec.open_ended else within
        self.value = self.box.value
