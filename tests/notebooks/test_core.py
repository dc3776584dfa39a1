"""What lessons 0 to 6 claim, checked by another road than the one that they take."""

import contextlib
import io
import re

import numpy as np
import pytest
from pytest import approx

import repairable_lib as lib
from repairable_kit import check, plots
from repairable_kit.checker.reading import read
from repairable_kit.explorers.timeline import timeline
from repairable_kit.plots.pen import Pen
from repairable_kit.site.running import value_of
from repairable_lib import EXAMPLE_1, EXAMPLE_2, SKETCH
from repairable_lib.symbolic import values
from repairable_lib.symbolic.symbols import b
from tests.kit.pictures.looking import drawn
from tests.notebooks.course import NUMBERED, prose, sources

WORKED = "06_worked_examples"


def test_the_short_path_takes_five_hours():
    minutes = [re.search(r"(\d+) minutes", sources(x, "markdown")[0])[1] for x in NUMBERED[:7]]
    assert sum(map(int, minutes)) == 5 * 60


@pytest.mark.parametrize("name", NUMBERED[1:7])
def test_a_lesson_opens_with_its_essential_exercises(name):
    listed = re.findall(r"\d\.\d+", sources(name, "markdown")[0].partition("Short path")[2])
    assert listed == re.findall(r"Exercise (\S+) \(essential\)", prose(name))
    assert len(listed) in (3, 4)


@pytest.mark.parametrize(("k", "waiting", "in_shop"), [(0.4, 12.48, 0), (0.3, 0.96, 12.8)])
def test_the_opening_pile_sets_the_phase(k, waiting, in_shop):
    counts = timeline(SKETCH, lib.policy_for_lots(SKETCH, 19.2, 9.6, k)).at(0)
    assert (counts["pile"], counts["shop"]) == approx((waiting, in_shop))


def test_the_displayed_repair_lot_is_the_optimal_plans():
    top, bottom = re.search(r"\$\$Q_2 = \\sqrt\{\\frac\{(.*)\}\{(.*)\}\}", prose(WORKED)).groups()
    (square,) = read(f"({top})/({bottom})").sides
    for item in (EXAMPLE_1, EXAMPLE_2, SKETCH):
        best = lib.optimal_policy(item)
        at = values(item, best) | {b: item.h2 / (2 * item.r2) + item.h1 * (0.5 - item.R)}
        assert float(square.xreplace(at)) == approx(best.Q2**2)


def run_with(old, new):
    """Make a problem's change to its marked line, and run it: its names, and what it shows."""
    (code,) = (x for x in sources(WORKED, "code") if "# change" in x and old in x.splitlines()[0])
    scope = {"lib": lib, "plots": plots, "Table": lib.Table, "EXAMPLE_1": EXAMPLE_1}
    with contextlib.redirect_stdout(io.StringIO()):
        return scope, value_of(code.replace(old, new), scope)


def test_pooling_saves_the_square_root():
    names, _ = run_with("bases = 1", "bases = 2")
    assert names["pooled"] / names["apart"] == approx(0.5**0.5)


def test_a_slower_shop_takes_the_units_that_the_loop_counts():
    owned = []
    for tau2 in (0.25, 0.4):
        item = EXAMPLE_1.replace(tau2=tau2)
        run = timeline(item, plan := lib.optimal_policy(item))
        counts = [run.at(time) for time in (np.arange(500) + 0.5) / 500 * plan.T1]
        owned.append(np.mean([x["shelf"] + x["pile"] + x["shop"] for x in counts]))
        assert run_with("tau2=0.25", f"tau2={tau2}")[0]["owned"] == approx(owned[-1], abs=0.1)
    assert check("6.8", round(owned[1] - owned[0], 1))


@pytest.mark.parametrize(("C2", "cheaper"), [(498, "repair"), (499, "discard")])
def test_repair_pays_until_it_costs_nearly_as_much_as_a_new_unit(C2, cheaper):
    names, _ = run_with("C2=250", f"C2={C2}")
    assert min(names["rows"], key=lambda row: row[-1])[0] == cheaper


def test_perfect_recovery_leaves_the_cost_of_the_repair_lots():
    names, _ = run_with("rate = 0.95", "rate = 1")
    assert names["plan"].cost == approx((2 * 50 * 120 * (100 + 50)) ** 0.5)


def test_the_rates_read_off_the_picture_draw_it_again():
    names, again = run_with("D=120, r0=0.95, r2=0.95", "D=400, r0=0.625, r2=0.8")
    (code,) = (x for x in sources(WORKED, "code") if x.startswith("# The records"))
    for ours, theirs in zip(again.axes, value_of(code, names).axes, strict=True):
        assert drawn(Pen.of(ours), "stock") == approx(drawn(Pen.of(theirs), "stock"))
    assert check("6.11", 0.625)
