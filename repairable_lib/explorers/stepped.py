"""Sliders that hold true values in Python, and count in whole steps to the browser.

The browser rounds a value that falls between steps, and reports that just as it reports a hand.
D = 120 would come back as 120.23, perhaps after the next preset. A whole step needs no rounding,
so every report is a real move.
"""

import math
from typing import Any

import ipywidgets as widgets
import traitlets


class _Stepped(widgets.Widget):
    _view_name = traitlets.Unicode("IntSliderView").tag(sync=True)

    def _along(self, value: float) -> float:
        """Where a value lies on the scale of `min`, `max` and `step`."""
        return value

    def _value_at(self, place: float) -> float:
        return place if place in (self.min, self.max) else float(f"{place:.12g}")

    def _end_steps(self) -> tuple[int, int]:
        first = round(self.min / self.step)
        return first, first + round((self.max - self.min) / self.step)

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        state = super().get_state(key, drop_defaults)
        (first, last), place = self._end_steps(), self._along(self.value)
        step = first + round((place - self.min) / self.step)
        if self.min < place < self.max:  # a handle already at an end could not be moved there
            step = min(max(step, first + 1), last - 1)
        # The browser takes these in order, and holds the value within the ends that it has so far.
        steps = {"min": first, "max": last, "step": 1, "value": step}
        return {name: x for name, x in state.items() if name not in steps} | steps

    def set_state(self, sync_data: dict[str, Any]) -> None:
        if "value" in sync_data:
            (first, last), step = self._end_steps(), sync_data["value"]
            place = self.max if step >= last else self.min + max(step - first, 0) * self.step
            sync_data = sync_data | {"value": self._value_at(place)}
        super().set_state(sync_data)


# By default the kernel echoes each move back, and every message costs the browser milliseconds.
class WholeSlider(_Stepped, widgets.IntSlider):
    value = traitlets.CInt(0).tag(sync=True, echo_update=False)


class LinearSlider(_Stepped, widgets.FloatSlider):
    value = traitlets.CFloat(0).tag(sync=True, echo_update=False)


class LogSlider(_Stepped, widgets.FloatLogSlider):
    value = traitlets.CFloat(1).tag(sync=True, echo_update=False)

    def _along(self, value: float) -> float:
        return math.log10(value)

    def _value_at(self, place: float) -> float:
        return float(f"{10**place:.3g}")
