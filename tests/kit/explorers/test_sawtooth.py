"""Python's side of the sawtooth that the browser draws."""

from dataclasses import replace

from repairable_kit import explorers
from repairable_kit.widgets import Explorer, Readout
from repairable_lib import EXAMPLE_1
from tools import print_formulas


def test_the_browsers_formulas_are_what_sympy_prints():
    saved = print_formulas.FILE.read_text("utf-8")
    assert saved == print_formulas.model_script(), "Run: python -m tools.print_formulas"


def test_a_move_gives_the_figure_the_browsers_axes():
    stock, tops = explorers.sawtooth(), {"time": 1.5, "shelf": 20, "pile": 15}
    stock.view._handle_custom_msg({"token": "a", "values": {"D": 126}, "tops": tops}, [])
    upper, lower = stock.figure.axes
    assert (upper.get_xlim(), upper.get_ylim(), lower.get_ylim()) == ((0, 1.5), (0, 20), (0, 15))
    assert stock.item.D == 126 and stock.view.frame["tops"] == tops


def test_pin_keeps_the_values_of_its_moment_even_unseen():
    stock = explorers.sawtooth()
    with stock.unseen():
        stock.set(D=200)
        stock.buttons["Pin"].value = True
        stock.set(D=300)
    assert stock.view.pinned["controls"]["D"] == {"value": 200}


def test_a_scene_made_from_it_shows_its_own_drawing():
    scene = replace(explorers.sawtooth().scene, draw=lambda *_: Readout(note="Mine."))
    assert "Mine." in Explorer(scene, EXAMPLE_1).view.frame["readout"]
