import gc
import inspect
import io
import math
import random
import re
import sys
from datetime import datetime

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib.artist import Artist
from matplotlib.text import Text
from PIL import Image
from pytest import approx

import repairable_lib as lib
from repairable_lib import EXAMPLE_1, explorers, plots
from repairable_lib.explorers.dial import Dial
from repairable_lib.explorers.screen import Screen
from repairable_lib.item import PARAMETERS
from tests.items import random_items

every_explorer = pytest.mark.parametrize("make", explorers.ALL, ids=lambda make: make.__name__)
TAKE_AN_ITEM = [make for make in explorers.ALL if "item" in inspect.signature(make).parameters]
ODD_ITEMS = [
    EXAMPLE_1.replace(r0=0), EXAMPLE_1.replace(r0=1, r2=1), lib.MOSTLY_LOST,
    EXAMPLE_1.replace(r0=1, r2=0.9999, h2=0),
    EXAMPLE_1.replace(D=7_654_321.5, A1=0.0123, A2=0.5, h1=4321.1, h2=0.001, tau1=7.777, tau2=0),
    EXAMPLE_1.replace(D=0.02, A1=1e7, r0=0.123456),
]  # fmt: skip
CSV = "name,D,r0,r2,A1,A2,h1,h2\n<b>$x$,100,0.3,0.9,80,40,30,6\n$\\no$,9,1,1,8,4,3,6\n"


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.image.value)))


def assert_sound(explorer, drawn=True):
    """A finite picture that fits its axes, or a blank one with a sentence and no numbers."""
    readout = explorer.readout
    assert not re.search(r"\b(nan|inf)\b", str(readout), re.I), explorer.values
    if readout.note.startswith("No picture"):
        # Only our own sentences, which name a parameter or an equation; never a stray error.
        assert re.match(r"No picture: (r0|4-15|D and|years =)", readout.note), readout.note
        assert not readout.lines and explorer.result is None and pixels(explorer).min() == 255
        return
    for pen in explorer._screen.pens:
        assert np.isfinite([*pen.ax.get_xlim(), *pen.ax.get_ylim()]).all()
        for x, y, _ in pen.curves():
            assert np.isfinite(x).all() and np.isfinite(y).all()
        if "stock" in pen.drawn:
            (low, high), level = pen.ax.get_ylim(), pen.drawn["stock"].get_ydata()
            assert low - 1e-6 * (high - low) <= min(level) and max(level) <= high, explorer.values
    if drawn:
        assert pixels(explorer).min() < 100


def positions(control):
    if not isinstance(control, Dial):
        return list(control.options)
    if control.spec.scale == "whole":
        return range(control.ends[0], control.ends[1] + 1)
    between = np.geomspace if control.is_log else np.linspace
    return between(*control.ends, 101).tolist()


@every_explorer
def test_the_ends_of_every_control(make):
    explorer = make()
    for name, control in explorer.controls.items():
        for end in (positions(control)[0], positions(control)[-1]):
            explorer.set(**{name: end})
            assert explorer.values[name] == end
            assert_sound(explorer)
        explorer.reset()


@every_explorer
def test_hundreds_of_random_positions(make, monkeypatch):
    explorer, rng, paint = make(), random.Random(1966), Screen.frame
    for move in range(200):
        # Painting takes most of the time, so only every twentieth picture is painted.
        painted = move % 20 == 0
        monkeypatch.setattr(Screen, "frame", paint if painted else lambda _: b"")
        choices = {name: positions(control) for name, control in explorer.controls.items()}
        explorer.set(**{
            name: rng.choice([among[0], among[-1]] if rng.random() < 0.25 else among)
            for name, among in choices.items()
        })  # fmt: skip
        assert_sound(explorer, painted)


@pytest.mark.parametrize("make", TAKE_AN_ITEM, ids=lambda make: make.__name__)
def test_any_valid_item_starts_exactly(make):
    for item in ODD_ITEMS + random_items(2, seed=9, decades=3):
        explorer = make(item)
        assert explorer.item == item
        for name in explorer.controls.keys() & PARAMETERS:
            assert explorer.controls[name].slider.value == getattr(item, name)
        assert_sound(explorer)
    for preset in explorer.scene.presets:
        explorer.buttons[preset.name].click()
        assert explorer.item == preset and explorer.result is not None


@every_explorer
def test_a_blitted_frame_is_the_picture_drawn_afresh(make):
    explorer = make()
    explorer.buttons["Pin"].value = True
    for name, control in explorer.controls.items():
        explorer.set(**{name: positions(control)[len(positions(control)) * 2 // 3]})
    fresh = explorer.figure
    fresh.canvas.draw()
    difference = np.abs(pixels(explorer).astype(int) - np.asarray(fresh.canvas.buffer_rgba()))
    assert (difference.max(axis=2) > 60).mean() < 0.004  # curves pass over the axes, not under


def cut_off(picture):
    picture.canvas.draw()
    frame = picture.bbox.padded(1)
    ticks = {t for ax in picture.axes for t in ax.get_xticklabels() + ax.get_yticklabels()}
    texts = [
        t for t in picture.findobj(Text) if t.get_visible() and t.get_text() and t not in ticks
    ]
    boxes = {t.get_text(): t.get_window_extent() for t in texts}
    return [
        words for words, box in boxes.items()
        if not re.fullmatch(r"[−\d.kMG]+", words)
        and not all(frame.contains(*c) for c in box.corners())
    ]  # fmt: skip


@every_explorer
def test_no_label_is_cut_off(make):
    explorer = make()
    for item in (explorer.item, *explorer.scene.presets):
        explorer.load(item)
        assert not cut_off(explorer.figure)


@pytest.mark.parametrize("number", plots.FIGURES)
def test_still_figures_are_whole_and_described(number):
    picture = plots.figure(number)
    assert not cut_off(picture) and len(picture.alt) > 50


def test_the_named_hard_cases_are_explained():
    for make, values, words in [
        (explorers.sawtooth, {"r0": 0}, "Nothing is repaired"),
        (explorers.sawtooth, {"r0": 1, "r2": 1}, "Nothing is lost"),
        (explorers.sawtooth, {"r0": 1, "r2": 0.999, "A1": 1e4, "A2": 1}, "too many lots"),
        (explorers.sawtooth, {"r0": 95}, "write 0.95"),
        (explorers.phase, {"k": 0.9}, "Lower k"),
        (explorers.no_solution, {}, "no solution"),
        (explorers.limits, {"L": 40, "I2": 10_000}, "Raise I2 to at least"),
    ]:
        explorer = make()
        explorer.set(**values)
        assert words in explorer.readout.note


def test_n_in_the_hundreds_is_drawn_whole():
    explorer = explorers.sawtooth(EXAMPLE_1.replace(r0=1, r2=0.99, A2=1))
    time, level = explorer._screen.pens[0].drawn["stock"].get_data()
    policy = explorer.result
    assert 100 < policy.n < 1000 and time[-1] >= 2 * policy.T1
    assert max(level) == approx(policy.Q1 + policy.Q2 - 120 * policy.k * policy.T2)


def test_a_preset_or_reset_redraws_once(monkeypatch):
    explorer, frames = explorers.sawtooth(), []
    explorer.buttons["Pin"].value = True
    monkeypatch.setattr(Screen, "frame", lambda _: frames.append(1) or b"")
    explorer.buttons["Example 2"].click()
    explorer.buttons["Reset"].click()
    assert len(frames) == 2 and explorer.item == EXAMPLE_1


def test_two_explorers_share_nothing():
    first, second = explorers.sawtooth(), explorers.sawtooth()
    before = second.image.value
    first.buttons["Pin"].value = first.buttons["Projector"].value = True
    first.set(D=999)
    second.redraw()
    assert second.item == EXAMPLE_1 and second.image.value == before
    assert pixels(first).shape[1] > 2 * pixels(second).shape[1]


def test_a_ghost_stays_until_unpinned():
    explorer = explorers.sawtooth()
    explorer.buttons["Pin"].value = True
    explorer.set(D=130)
    (ghost,) = [line for line in explorer.figure.axes[0].lines if line.get_linestyle() == ":"]
    assert ghost.get_ydata()[2] == approx(4.86198, abs=1e-5)
    explorer.buttons["Pin"].value = False
    assert not [line for line in explorer.figure.axes[0].lines if line.get_linestyle() == ":"]


def test_a_thousand_moves_leak_nothing():
    explorer = explorers.sawtooth()

    def after(moves):
        for move in range(moves):
            explorer.set(D=120 * 4 ** math.sin(move * math.pi / 50))
        gc.collect()
        kept = sum(issubclass(type(x), Artist | widgets.Widget) for x in gc.get_objects())
        return kept, sys.getallocatedblocks()

    (artists, blocks), (artists_later, blocks_later) = after(300), after(1000)
    assert artists_later <= artists and blocks_later - blocks < 2000


def upload(explorer, text):
    file = {"name": "mine.csv", "content": memoryview(text.encode())}
    file |= {"type": "text/csv", "size": len(text), "last_modified": datetime.now()}
    explorer.buttons["Upload items"].value = (file,)


def test_an_upload_is_solved_and_its_names_stay_text():
    explorer = explorers.your_items()
    upload(explorer, CSV)
    assert explorer.result.catalogue.names == ("<b>$x$", "$\\no$")
    assert explorer.controls["I1"].slider.disabled and "&lt;b&gt;$x$" in explorer.readout.html()
    assert_sound(explorer)
    upload(explorer, CSV.replace("0.3", "30"))
    assert "Row 2, column C" in explorer.readout.note and explorer.result is None
    explorer.reset()
    assert len(explorer.result.Q1) == 2
