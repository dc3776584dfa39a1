"""Frames, read back as a browser would read them."""

import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from repairable_kit import explorers
from repairable_kit.explorers.overview import SAWTOOTH
from repairable_kit.plots.style import RFI
from repairable_kit.widgets import Explorer, SceneView
from repairable_lib import EXAMPLE_1, sawtooth_curves


def coordinate(axes, way, place):
    left, top, right, bottom = axes["box"]
    start, end = (left, right) if way == "x" else (bottom, top)
    share, (low, high) = (place - start) / (end - start), axes[way]
    return low * (high / low) ** share if axes["log"][way == "y"] else low + share * (high - low)


def parsed(markup):
    return ElementTree.fromstring(f"<svg>{markup}</svg>")


def test_the_line_that_is_sent_is_the_stock_on_the_scale_that_is_sent():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)
    for demand in (120, 130, 900, 20):  # the last two rescale both axes
        explorer.set(D=demand)
        axes = explorer.view.background["axes"][0]
        line = parsed(explorer.view.frame["marks"]).find(f".//path[@stroke='{RFI.lower()}']")
        x, y = np.reshape(list(map(int, re.findall(r"-?\d+", line.get("d")))), (-1, 2)).cumsum(0).T
        time, level = sawtooth_curves(explorer.item, explorer.result, axes["x"][1]).rfi
        assert coordinate(axes, "x", x) == approx(time, abs=time.max() / 2000)
        assert coordinate(axes, "y", y) == approx(level, abs=level.max() / 1000)


def test_tick_labels_follow_every_rescaling():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)
    for values in ({"D": 200}, {"D": 900}, {"h1": 900}, {"D": 20}, {"D": 120, "h1": 100}):
        explorer.set(**values)
        upper, lower = explorer.view.background["axes"]
        ticks = [
            x for x in parsed(explorer.view.background["svg"]).iter("text") if x.text[0].isdigit()
        ]
        assert len(ticks) > 7
        for tick in ticks:
            x, y = int(tick.get("x")), int(tick.get("y"))
            if y > lower["box"][3] + 100:
                axes, way, place = lower, "x", x
            else:  # a label's baseline is a little below its tick
                axes, way, place = upper if y < lower["box"][1] else lower, "y", y - 45
            assert coordinate(axes, way, place) == approx(float(tick.text), abs=axes[way][1] / 50)


def test_an_axis_that_is_renamed_is_drawn_again_reading_upwards():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)
    explorer.pens[0].label(y="<shelf>")
    texts = {x.text: x for x in parsed(explorer._sheet.background()["svg"]).iter("text")}
    assert "RFI (units)" not in texts and texts["<shelf>"].get("transform").startswith(
        "rotate(-90 "
    )


def test_pointing_data_are_both_stocks_and_their_jumps():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)
    exact = sawtooth_curves(EXAMPLE_1, explorer.result, explorer.axes[0].get_xlim()[1])
    sent = {curve["name"]: curve for curve in explorer.view.frame["curves"]}
    for name, (time, level) in (("RFI", exact.rfi), ("NRFI", exact.nrfi)):
        assert np.cumsum(sent[name]["time"]) * sent[name]["tick"] == approx(time, abs=1e-5)
        assert np.cumsum(sent[name]["level"]) * sent[name]["grain"] == approx(level, abs=1e-4)
    bought = np.cumsum(sent["RFI"]["jumps"]["a bought lot arrives"]) * sent["RFI"]["tick"]
    assert bought == approx(exact.procurements, abs=1e-5)


def test_a_mark_is_drawn_again_if_its_place_its_style_or_its_scale_changes():
    explorer, x, seen = explorers.contours(), np.array([1.0, 2.0]), []
    (pen,) = explorer.pens
    for end, colour, words, top in [
        (2, "k", "a", 9), (3, "k", "a", 9), (3, "r", "a", 9), (3, "r", "b", 9), (3, "r", "b", 8),
        (2, "k", "a", 9),
    ]:  # fmt: skip
        x[1] = end  # in place, as a scene might
        pen.new_frame()
        pen.line("line", x, [1, 2], color=colour)
        pen.text("words", 1, 1, words)
        pen.fix("y", 0, top)
        seen.append(explorer._sheet.moving()["marks"])
    assert len(set(seen)) == 5 and seen[0] == seen[-1]


def test_a_background_is_named_by_what_it_shows():
    first, second = Explorer(SAWTOOTH, EXAMPLE_1), Explorer(SAWTOOTH, EXAMPLE_1)
    second.set(D=9000)
    assert second.frame()["background"]["id"] != first.frame()["background"]["id"]
    second.reset()
    assert second.frame() == first.frame()


@pytest.mark.slow
@pytest.mark.parametrize("make", explorers.ALL, ids=lambda make: make.__name__)
def test_a_frame_is_plain_data_whose_handles_stand_where_their_sliders_do(make):
    explorer = make()
    background, sliders, frame = json.loads(json.dumps(explorer.frame(), allow_nan=False)).values()
    assert len(parsed(background["svg"])) and parsed(frame["marks"]) is not None
    steps = {spec["name"]: spec["steps"] for spec in sliders["list"]}
    for handle in frame["handles"]:
        for way, place in zip("xy", handle["at"], strict=True):
            is_off_the_map = place in background["axes"][handle["axes"]]["box"]
            if way in handle and not is_off_the_map:
                name, *rule = handle[way]
                x = coordinate(background["axes"][handle["axes"]], way, place)
                value = np.interp(x, *rule) if len(rule) == 2 else x * rule[0]
                a_step = np.diff(steps[name]).max()
                assert value == approx(explorer.values[name], rel=0.005, abs=min(a_step, 0.5) / 2)
    can_pin = isinstance(explorer.view, SceneView) and any(pen.curves() for pen in explorer.pens)
    assert (explorer.buttons["Pin"] in explorer.toolbar.children) == can_pin
