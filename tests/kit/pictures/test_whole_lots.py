"""Lesson 11's explorers draw and say what the exact arithmetic gives."""

import numpy as np
import pytest
from pytest import approx

import repairable_lib as lib
from repairable_kit import explorers
from repairable_lib import EXAMPLE_2, SKETCH
from tests.exact import exact_cost
from tests.kit.pictures.looking import cut_off


def drawn(explorer, key, panel=0):
    return np.array(explorer.pens[panel].drawn[key].get_data(), float)


def shown(explorer):
    return {name: value for line in explorer.readout.lines for name, value, _ in line}


def test_the_spikes_hang_from_the_ceiling_and_4_9_passes_through_the_longest():
    spikes = explorers.spikes(Q1=133, Q2=189)
    n, safe = drawn(spikes, "ceiling")
    Q1 = n * 189 * 19 / 81
    assert safe == approx(lib.annual_cost(EXAMPLE_2, Q1, 189, k=0.095))
    assert drawn(spikes, "whole n")[1] == approx(lib.annual_cost(EXAMPLE_2, Q1, 189))
    at, ends = drawn(spikes, "spikes")
    tips = dict(zip(at[1::3], ends[1::3], strict=True))
    assert tips[3] == approx(exact_cost(EXAMPLE_2, 133, 189, "clock"))
    assert tips[1.5] == approx(exact_cost(EXAMPLE_2, 66.5, 189, "clock"))
    assert drawn(spikes, "you").ravel() == approx([3, tips[3]])
    assert spikes.pens[0].handles[0][1] == {"x": ["Q1", approx(133 / 3)]}  # what a drag sets
    labels = [x for key, x in spikes.pens[0].drawn.items() if key[0] == "fraction"]
    assert {x.get_text(): x.get_position()[0] for x in labels}["5/2"] == 2.5
    assert shown(spikes) == {
        "T₁/T₂": "3", "as a fraction": "3/1", "true cost": approx(tips[3]),
        "ceiling": approx(tips[3] + 20 * 0.19 * 189 / 2), "K by 4-9": approx(tips[3]),
        "rule": "clock",
    }  # fmt: skip
    spikes.set(rule="just in time")
    assert drawn(spikes, "you")[1] == approx(exact_cost(EXAMPLE_2, 133, 189, "just in time"))
    assert np.interp(3, *drawn(spikes, "whole n")) == approx(spikes.result, abs=0.1)
    spikes.set(rule="clock", r0=0.901)
    assert drawn(spikes, "you")[1] == approx(np.interp(3.0176, *drawn(spikes, "ceiling")), abs=0.2)


def shaded_area(explorer, panel):
    x, y = explorer.pens[panel].drawn["slack"].get_paths()[0].vertices.T
    return abs(np.trapezoid(y, x))


def test_repair_lots_find_every_step_and_the_shaded_area_is_the_slack():
    slack = explorers.slack()
    assert drawn(slack, "found")[1][:5] == approx([9.6, 3.2, 12.8, 6.4, 0], abs=1e-9)
    assert drawn(slack, "levels")[1][::3] == approx([0, 3.2, 6.4, 9.6, 12.8])
    assert shown(slack)["slack"] == approx(3.84)
    assert shown(slack)["cost"] == approx(exact_cost(SKETCH, 16, 9.6, "clock"))
    on_shelf = shaded_area(slack, 0)
    assert on_shelf == approx(3.84 * drawn(slack, "stock")[0][-1], rel=0.2)
    slack.set(rule="just in time")
    assert "slack" not in slack.pens[0].drawn
    assert shaded_area(slack, 1) == approx(on_shelf / 0.75, rel=0.2)
    assert shown(slack)["cost"] == approx(exact_cost(SKETCH, 16, 9.6, "just in time"))
    slack.set(p=1, q=3)
    assert (shown(slack)["slack"], shaded_area(slack, 1)) == approx((0, 0), abs=1e-9)


@pytest.mark.parametrize("item", [lib.EXAMPLE_1, lib.SLOW_SPARE])
def test_the_marked_lots_are_the_lowest_whole_ones_and_add_up_to_the_cost(item):
    whole, plan = explorers.warehouse(item), lib.warehouse_plan(item)
    (Q1, buying), (X2, repairing) = (drawn(whole, "best", panel).ravel() for panel in (0, 1))
    assert (Q1, X2, buying + repairing) == approx((plan.Q1, plan.X2, shown(whole)["cost, at most"]))
    assert [drawn(whole, "whole", panel)[1].min() for panel in (0, 1)] == approx(
        [buying, repairing]
    )
    lowest = drawn(whole, "cost", 0)[1].min() + drawn(whole, "cost", 1)[1].min()
    assert shown(whole)["if lots could be fractions"] == approx(lowest, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("make", [explorers.spikes, explorers.slack, explorers.warehouse])
def test_both_ends_of_every_slider_have_a_picture(make):
    explorer = make()
    for item in (*explorer.scene.presets, lib.MOSTLY_LOST, lib.COSTLY_INDUCTION):
        explorer.load(item)
        assert explorer.refusal is None and not cut_off(explorer.figure)
        for name, control in explorer.controls.items():
            for value in (*(getattr(control, "ends", None) or control.options), control.value):
                with explorer.unseen():
                    explorer.set(**{name: value})
                assert explorer.refusal is None, (item.name, name, value)
    explorer.load(EXAMPLE_2.replace(r0=0))
    assert "never repaired" in explorer.refusal


@pytest.mark.parametrize("item", [SKETCH, lib.EXAMPLE_2])
def test_two_scales_hold_the_slack_for_every_p(item):
    slack = explorers.slack(item)
    with slack.unseen():
        for q in (1, 5):
            scales = set()
            for p in (1, 5, 6, 7, 11, 12):
                slack.set(p=p, q=q)
                scales.add(tuple((ax.get_xlim(), ax.get_ylim()) for ax in slack.axes))
                for pen in slack.pens:
                    for curve in ("stock", "other rule"):
                        assert pen.drawn[curve].get_ydata().max() < pen.ax.get_ylim()[1]
            assert len(scales) == 2
