"""The explorer as Python and the browser's messages drive it."""

import base64
import gc
import io
import sys
from dataclasses import replace

import ipywidgets as widgets
import numpy as np
import pytest
from ipywidgets.widgets.widget import _instances as open_widgets
from matplotlib import style
from matplotlib.artist import Artist
from PIL import Image

from repairable_kit import explorers
from repairable_kit.explorers.overview import SAWTOOTH
from repairable_kit.plots.pen import Pen
from repairable_kit.widgets import Explorer, Readout, Scene, Slider
from repairable_lib import EXAMPLE_1, EXAMPLE_2


def plain(when_moved=lambda: None):
    def draw(item, values, ax):
        if values["x"]:
            when_moved()
        Pen.of(ax).dots("x", values["x"], 0.5)
        return Readout([[("x", values["x"], "")]], result=values["x"])

    scene = Scene(alt="A dot.", controls=lambda _: {"x": Slider("x", 0, 0, 1)}, draw=draw)
    return Explorer(scene, EXAMPLE_1)


def listen(explorer):
    sent = []
    explorer.view._send = lambda message, buffers=None: sent.append(message.get("state", message))
    return sent


def move(explorer, token, again=False, **values):
    explorer.view._handle_custom_msg({"token": token, "values": values, "again": again}, [])


def test_a_move_is_one_message_with_a_background_only_if_that_changed():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)
    sent = listen(explorer)
    move(explorer, "a", D=126)
    move(explorer, "b", D=9000)
    assert [set(x) for x in sent] == [{"answered", "frame"}, {"answered", "frame", "background"}]
    assert sent[1]["answered"] == "b" and sent[1]["frame"]["controls"]["D"]["value"] == 9000
    assert sent[1]["frame"]["background"] == sent[1]["background"]["id"]


def test_a_repeated_move_is_answered_in_full_and_undoes_no_preset():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)
    move(explorer, "a", D=126)
    explorer.buttons["Example 2"].click()
    sent = listen(explorer)
    move(explorer, "a", again=True, D=126)
    assert explorer.item == EXAMPLE_2
    assert sent == [explorer.frame() | {"answered": "a", "notice": "", "notices": {}}]


def test_a_move_that_cannot_be_made_is_answered_with_the_reason():
    explorer = plain()
    move(explorer, "a", x=7)
    assert explorer.view.answered == "a" and "beyond this slider" in explorer.view.notices["x"]
    move(explorer, "b", x=1)
    assert explorer.result == 1 and not explorer.view.notices


def test_opening_showing_a_preset_and_reset_each_draw_once():
    scene, drawn = SAWTOOTH, []
    counted = replace(scene, draw=lambda item, *x: drawn.append(item) or scene.draw(item, *x))
    explorer = Explorer(counted, EXAMPLE_1)
    explorer._repr_mimebundle_()
    explorer.buttons["Example 2"].click()
    explorer.buttons["Reset"].click()
    assert drawn == [EXAMPLE_1, EXAMPLE_2, EXAMPLE_1]


def test_the_still_is_the_current_picture_over_a_caption():
    explorer = explorers.contours()
    explorer.set(Q1=9)
    before = explorer.frame()
    bundle, about = explorer._repr_mimebundle_()
    still = np.asarray(Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))), int)
    explorer.figure.savefig(png := io.BytesIO(), dpi=130)
    fresh = np.asarray(Image.open(png))
    assert (abs(still[: len(fresh)] - fresh) > 60).mean() < 1e-4 and still[len(fresh) :].min() < 130
    assert about["image/png"]["alt"] == explorer.scene.alt
    explorer.redraw()
    assert explorer.frame() == before


def refuse():
    raise ValueError("x must be 0.")


def test_a_refusal_is_a_sentence_with_no_picture_and_no_numbers():
    explorer = plain(refuse)
    explorer.set(x=1)
    frame = explorer.view.frame
    assert explorer.refusal.startswith("No picture: x must be 0.") and explorer.result is None
    assert frame["refused"] and not frame["marks"] and not explorer.view.background["svg"]
    assert "<dl>" not in frame["readout"] and "image/png" in explorer._repr_mimebundle_()[0]
    explorer.set(x=0)
    assert explorer.refusal is None and explorer.frame() == plain().frame()


@pytest.mark.parametrize(
    "slip",
    [
        lambda: Slider("x", 1, -1, 2, "log").make(),  # the kit's own log(-1)
        lambda: np.max([]),
        lambda: np.linspace(0, 1, -1),
        lambda: 1 / 0,
    ],
)
def test_a_fault_is_not_passed_off_as_a_refusal(slip):
    explorer = plain(slip)
    with pytest.raises((ValueError, ZeroDivisionError)):
        explorer.set(x=1)
    assert (
        explorer.refusal.startswith("The explorer has a fault") and explorer.view.frame["refused"]
    )


def test_a_picture_that_cannot_be_rendered_leaves_no_stale_one():
    explorer = plain(lambda: Pen.of(explorer.axes[0]).label(r"$\nothing{$"))
    with pytest.raises(ValueError):
        explorer.set(x=1)
    assert explorer.view.frame["refused"] and explorer.view.frame["controls"]["x"]["value"] == 1


def test_a_ghost_stays_until_unpinned_and_in_its_own_explorer():
    explorer, other = Explorer(SAWTOOTH, EXAMPLE_1), Explorer(SAWTOOTH, EXAMPLE_1)
    before = other.frame()
    explorer.buttons["Pin"].value = True
    explorer.set(D=130)
    (ghost,) = [line for line in explorer.figure.axes[0].lines if line.get_linestyle() == ":"]
    assert ghost.get_ydata()[2] == pytest.approx(4.86198, abs=1e-5)
    assert "dasharray" in explorer.view.background["svg"]
    explorer.reset()
    other.redraw()
    assert explorer.frame() == other.frame() == before


def test_pin_is_offered_only_with_something_to_pin():
    for explorer, offered in ((plain(), False), (explorers.contours(), True)):
        assert ("Pin" in [x.description for x in explorer.toolbar.children]) == offered


def test_unseen_moves_send_only_the_last():
    explorer = plain()
    sent = listen(explorer)
    with explorer.unseen():
        explorer.set(x=0.5)
        explorer.set(x=1)
    assert [x["frame"]["controls"] for x in sent] == [{"x": {"value": 1}}]


def test_the_users_matplotlib_style_changes_nothing():
    def frame():
        explorer = explorers.phase()
        explorer.load(EXAMPLE_2)
        return explorer.frame()

    with style.context("dark_background"):
        in_the_dark = frame()
    assert in_the_dark == frame()


@pytest.mark.parametrize("make", [explorers.areas, explorers.your_items, plain])
def test_a_closed_explorer_frees_its_widgets(make):
    before = set(open_widgets)
    make().close()
    assert set(open_widgets) <= before


@pytest.mark.slow
def test_many_moves_leak_nothing():
    explorer = Explorer(SAWTOOTH, EXAMPLE_1)

    def after(moves):
        for count in range(moves):
            explorer.set(D=120 * 1.1 ** (count % 20))
        explorer.reset()
        gc.collect()
        kept = sum(issubclass(type(x), Artist | widgets.Widget) for x in gc.get_objects())
        return kept, sys.getallocatedblocks()

    (artists, blocks), (artists_later, blocks_later) = after(60), after(120)
    assert artists_later <= artists and blocks_later - blocks < 600
