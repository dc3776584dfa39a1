"""Sliders as the browser meets them: through `get_state` and `set_state`."""

import itertools

import pytest
from pytest import approx

from repairable_lib import EXAMPLE_1, EXAMPLE_2, explorers
from repairable_lib.explorers.dial import Dial, Slider


def dial_of(spec):
    dial = spec.make()
    spec.apply(dial)
    return dial


@pytest.mark.parametrize("make", explorers.ALL, ids=lambda make: make.__name__)
def test_every_step_gives_a_value_that_maps_back_to_it(make):
    explorer = make()
    for item in (explorer.item, *explorer.scene.presets):
        explorer.load(item)
        for dial in [dial_of(x.spec) for x in explorer.controls.values() if isinstance(x, Dial)]:
            state, values = dial.slider.get_state(), []
            assert all(type(state[name]) is int for name in ("min", "max", "step", "value"))
            assert state["min"] <= state["value"] <= state["max"]
            for step in range(state["min"], state["max"] + 1):
                dial.slider.set_state({"value": step})
                assert dial.slider.get_state()["value"] == step
                values.append(dial.value)
            assert (values[0], values[-1]) == dial.ends
            assert all(low < high for low, high in itertools.pairwise(values))


def test_new_ends_reach_the_browser_before_the_new_value():
    slider = explorers.contours(EXAMPLE_2).controls["Q1"].slider
    for names in itertools.permutations(["min", "max", "step", "value"]):
        assert list(slider.get_state(names).items()) == [
            ("min", 20), ("max", 246), ("step", 1), ("value", 99),
        ]  # fmt: skip


def test_a_move_lands_on_a_round_value_and_is_not_sent_back(monkeypatch):
    explorer, sent = explorers.sawtooth(), []
    for name, expected in (("D", 126), ("r0", 0.96)):
        dial = explorer.controls[name]
        monkeypatch.setattr(dial.slider, "_send", lambda message, **_: sent.append(message))
        dial.slider.set_state({"value": dial.slider.get_state()["value"] + 1})
        assert getattr(explorer.item, name) == dial.box.value == expected
    assert sent == []


@pytest.mark.parametrize(("value", "step"), [(0, 0), (0.001, 1), (0.999, 99), (1, 100)])
def test_the_handle_is_at_an_end_only_when_the_value_is(value, step):
    dial = dial_of(Slider("r", value, 0, 1))
    assert dial.value == value and dial.slider.get_state()["value"] == step


def test_a_log_slider_can_be_loaded_with_zero():
    explorer, item = explorers.sawtooth(), EXAMPLE_1.replace(h2=0)
    explorer.load(item)
    assert explorer.item == item and explorer.controls["h2"].box.value == 0
    assert explorer.controls["h2"].ends == approx((0.1, 1000))
