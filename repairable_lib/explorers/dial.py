"""A slider that keeps exact values: its description, and the widget made from it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

import ipywidgets as widgets
import traitlets

from .. import checks
from .stepped import LinearSlider, LogSlider, WholeSlider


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


class Dial(widgets.Box):
    """A slider beside a box that shows the exact value, and takes a typed one."""

    value = traitlets.Any()

    def __init__(self, spec: Slider) -> None:
        self.is_log = spec.scale == "log" and spec.value > 0
        if spec.scale == "whole":
            self.slider, self.box = WholeSlider(readout=False), widgets.IntText()
        else:
            kind = LogSlider if self.is_log else LinearSlider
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
            low = low or spec.low  # no log scale reaches 0, so only the box shows that value
            # Whole decades, so that the ends are round numbers.
            first, last, step = math.floor(math.log10(low)), math.ceil(math.log10(high)), 0.02
            low, high = first - (10.0**first > low), last + (10.0**last < high)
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

    def _slid(self, change: Any) -> None:
        if self._busy:
            return
        self.value = change.new  # first, because the picture should not queue behind the box
        with self._quietly():
            self.box.value = change.new

    def _typed(self, change: Any) -> None:
        if not self._busy:
            self.move_to(change.new)

    def move_to(self, value: float) -> None:
        value = checks.number(self.spec.label.split()[0], value)
        within = min(max(value, self.ends[0]), self.ends[1])
        with self._quietly():
            self.slider.value, self.box.value = within, value if self.spec.open_ended else within
        self.value = self.box.value
