"""What was written against a release keeps working: its names, and its notebooks' code."""

import inspect
import json
import shutil
import subprocess
import sys
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest
from repairable_lib.exercises import Verdict

from repairable_kit.site.running import exercise_in, value_of
from repairable_kit.widgets import SceneView

HERE = Path(__file__).parent
# Each release, and the package that its list of names leaves unsaid.
RELEASES = {"0.1": "repairable_lib.", "0.2": "repairable_lib.", "0.3": ""}
NOTEBOOKS = {
    f"{release} {name}": code
    for release in RELEASES
    for name, code in json.loads((HERE / f"cells_{release}.json").read_text("utf-8")).items()
}


def accepts(function, arguments):
    signature = inspect.signature(function)
    named = [x for x in arguments if not x.startswith("...")]
    in_order = [x.rstrip("=") for x in named if not x.startswith("*")]
    if list(signature.parameters)[: len(in_order)] != in_order:
        return False
    try:
        signature.bind(*in_order, **{x.strip("*="): 0 for x in named if x.startswith("*")})
        signature.bind(**{x.strip("*"): 0 for x in named if not x.endswith("=")})
    except TypeError:
        return False
    return True


@pytest.mark.parametrize("release", RELEASES)
def test_every_name_is_where_it_was_and_takes_what_it_took(release):
    broken = []
    # Each line is module:name, then its arguments: *keyword_only, optional=, ...any_number.
    for line in (HERE / f"names_{release}.txt").read_text("utf-8").splitlines():
        place, *arguments = line.split()
        module, name = place.split(":")
        try:
            found = attrgetter(name)(import_module((RELEASES[release] + module).rstrip(".")))
        except (ImportError, AttributeError):
            broken.append(place)
            continue
        if arguments and not accepts(found, arguments):
            broken.append(f"{place}{inspect.signature(found)}")
    assert not broken


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_copied_notebook_runs_and_its_solutions_keep_their_ticks(name, monkeypatch, tmp_path):
    shutil.copytree(HERE.parents[1] / "notebooks" / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(SceneView, "show", lambda *_: None)  # there is no browser to draw for
    scope = {}
    for code in NOTEBOOKS[name]["cells"]:
        shown = value_of(code, scope)
        if exercise_in(code):
            assert isinstance(shown, Verdict) and shown.status in ("right", "unanswered"), code
    for code in NOTEBOOKS[name]["solutions"]:
        verdict = value_of(code, dict(scope))
        assert verdict.status == "right", f"{code}\n{verdict}"


OLD_WAYS = """
import pickle
import repairable_lib as lib
assert lib.explorers.model.sawtooth is lib.explorers.overview.sawtooth
assert lib.catalogue.reading.read_catalogue is lib.read_catalogue
assert lib.rules.true_cost is lib.true_cost and lib.plots.pen.Pen
assert pickle.loads(b"crepairable_lib.warehouse\\nWarehousePlan\\n.") is lib.WarehousePlan
from repairable_lib import *
from repairable_lib.explorers import *
from repairable_lib.plots.maps import *
from repairable_lib.rules import *
from repairable_lib.symbolic import *
from repairable_lib.explorers.engine import *
lib.symbolic.confirming.values, lib.simulation.timeline.timeline
read_catalogue, sawtooth, ALL, draw_winner_map, free_usage, best_whole, confirm, same

def draw(item, values, ax):
    if item.D > 200:
        raise ValueError("Too much demand.")
    return Readout([[("demand", item.D, "")]])

scene = Scene(alt="", controls=lambda item: {"D": Slider("D", 150, 1, 500)}, draw=draw)
own = Explorer(scene, EXAMPLE_1)
assert own.item.D == 150 and "Example 2" in own.buttons
own.set(D=300)
assert "Too much demand." in own.refusal
"""


@pytest.mark.slow
def test_old_attributes_stars_and_scenes_work_without_a_warning():
    subprocess.run(
        [sys.executable, "-W", "error::DeprecationWarning:__main__", "-c", OLD_WAYS], check=True
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "module, argument, said",
    [("repairable_lib", "template", "D: demand"), ("repairable_lib.launch", "--version", "4.")],
)
def test_the_old_modules_still_run(module, argument, said):
    assert said in subprocess.check_output([sys.executable, "-m", module, argument], text=True)


def test_a_module_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("repairable_lib.plots.nothing")
