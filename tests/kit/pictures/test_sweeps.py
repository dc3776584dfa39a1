"""Every position of every explorer gives a sound picture, or a refusal that is due."""

import inspect
import random
import re

import numpy as np
import pytest

import repairable_lib as lib
from repairable_kit import explorers, plots
from repairable_kit.widgets import Dial
from repairable_lib import EXAMPLE_1
from tests.items import random_items
from tests.kit.pictures.looking import cut_off

pytestmark = pytest.mark.slow


def never(item, values):
    return False


def has_no_n(item, values):
    return item.r0 * item.r2 in (0, 1)


def has_no_such_policy(item, values):
    denominator = item.h2 + item.r2 * item.h1 * (2 * item.r0 * item.r2 - 1)
    return has_no_n(item, values) or (denominator <= 0 and values["policy"] != "optimal")


def settles_slowly(item, values):
    best = lib.optimal_policy(item)
    return item.D * (item.tau1 + item.tau2 + best.T1 + best.T2) > 150_000


# When each explorer must refuse.
REFUSES = {
    **dict.fromkeys(["sawtooth", "flow", "limits", "large_catalogue", "your_items"], never),
    **dict.fromkeys(["repair_cycle", "areas", "cost_terms", "contours", "phase"], has_no_n),
    **dict.fromkeys(["no_solution", "whole_n", "drift", "three_policies", "winner_map"], has_no_n),
    **dict.fromkeys(["finite_shop", "backorders"], has_no_n),
    **dict.fromkeys(["random_path", "service"], settles_slowly),
    "reorder": lambda item, _: item.r0 == item.r2 == 1,
    "policies": has_no_such_policy,
}
ODD_ITEMS = [
    EXAMPLE_1.replace(r0=0), EXAMPLE_1.replace(r0=1, r2=1), lib.MOSTLY_LOST,
    EXAMPLE_1.replace(r0=1, r2=0.9999, h2=0),
    EXAMPLE_1.replace(D=7_654_321.5, A1=0.0123, A2=0.5, h1=4321.1, h2=0.001, tau1=7.777, tau2=0),
    EXAMPLE_1.replace(D=0.02, A1=1e7, r0=0.123456),
]  # fmt: skip


def assert_sound(name, explorer):
    where = explorer.item, explorer.values, explorer.refusal
    assert (explorer.refusal is not None) == REFUSES[name](explorer.item, explorer.values), where
    if explorer.refusal:
        assert re.match(r"No picture: (r0|4-15|D and)", explorer.refusal), where
        assert not explorer.readout.lines and explorer.result is None
        return
    assert not re.search(r"\b(nan|inf)\b", str(explorer.readout), re.I), where
    for pen in explorer.pens:
        (left, right), (low, high) = pen.ax.get_xlim(), sorted(pen.ax.get_ylim())
        assert np.isfinite([left, right, low, high]).all(), where
        for x, y, _ in pen.curves():
            assert np.isfinite(x).all() and np.isfinite(y).all(), where
        for key in pen.drawn.keys() & {"stock", "you", "here", "sum", "item", "limits", "chosen"}:
            level, spare = pen.drawn[key].get_ydata(), 1e-6 * (high - low)
            assert low - spare <= min(level) and max(level) <= high + spare, (key, where)


def positions(control):
    return control.steps if isinstance(control, Dial) else control.options


@pytest.mark.parametrize("name", REFUSES)
def test_the_presets_the_ends_and_thirty_other_positions(name):
    explorer, rng = getattr(explorers, name)(), random.Random(1966)
    for item in (*explorer.scene.presets, explorer.item):
        explorer.load(item)
        assert explorer.result is not None and not cut_off(explorer.figure)
    choices = {symbol: positions(control) for symbol, control in explorer.controls.items()}
    with explorer.unseen():
        for symbol, among in choices.items():
            for end in (among[0], among[-1]):
                explorer.set(**{symbol: end})
                assert_sound(name, explorer)
            explorer.reset()
        for _ in range(30):
            explorer.set(**{
                symbol: rng.choice([among[0], among[-1]] if rng.random() < 0.25 else among)
                for symbol, among in choices.items()
            })  # fmt: skip
            assert_sound(name, explorer)


@pytest.mark.parametrize(
    "name", [x for x in REFUSES if "item" in inspect.signature(getattr(explorers, x)).parameters]
)
def test_any_valid_item_starts_exactly(name):
    explorer = getattr(explorers, name)(ODD_ITEMS[0])
    with explorer.unseen():
        for item in ODD_ITEMS + random_items(6, seed=9, decades=2):
            explorer.load(item)
            assert explorer.item == item
            assert_sound(name, explorer)


@pytest.mark.parametrize("number", plots.FIGURES)
def test_still_figures_are_whole_and_described(number):
    picture = plots.figure(number)
    assert not cut_off(picture) and len(picture.alt) > 50
