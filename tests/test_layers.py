"""Imports run one way, and a part is loaded only when it is used."""

import ast
import re
import subprocess
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import packages_distributions
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
REPORT = ["item", "costs", "policy", "solvers", "curves", "report"]
# A part of the kit may import only from the rows below its own.
KIT = [
    "__main__",
    "command",
    "site homework",
    "explorers",
    "exercises widgets",
    "checker spreadsheets plots",
    "comparisons course_files lazy notation quantities",
]


def nodes_that_run(node):
    """All of the syntax tree but what is there only for the type checker."""
    if not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from nodes_that_run(child)


@cache
def imports(package):
    """Each module of the package, with the full name of everything that it imports."""
    found = {}
    for file in (ROOT / package).rglob("*.py"):
        parts = file.relative_to(ROOT).with_suffix("").parts
        names = found[".".join(parts)] = set()
        for node in nodes_that_run(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
                names |= {f"{source}.{alias.name}" for alias in node.names}
    return found


def parts_used(names, package):
    return {name.split(".")[1] for name in names if name.startswith(package + ".")}


def test_the_library_needs_only_numpy_and_sympy():
    used = {name.split(".")[0] for names in imports("repairable_lib").values() for name in names}
    assert used - sys.stdlib_module_names == {"numpy", "sympy", "repairable_lib"}


def names_of(requirements):
    return {re.match(r"[\w-]*", line)[0].lower().replace("_", "-") for line in requirements}


def test_every_package_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    kit = project["dependencies"] + extras["site"]
    for_ci = (ROOT / ".ci" / "requirements.txt").read_text("utf-8").splitlines()
    declared = {
        "repairable_kit": kit,
        "tests": kit + extras["test"],
        "tools": kit + extras["test"] + extras["benchmark"] + for_ci,
    }
    ours, homes = {"repairable_lib", *declared}, packages_distributions()
    for folder, requirements in declared.items():
        used = {name.split(".")[0] for names in imports(folder).values() for name in names}
        others, allowed = used - sys.stdlib_module_names - ours, names_of(requirements)
        assert not [x for x in others if not names_of(homes.get(x, [x])) & allowed], folder


def test_the_reports_modules_use_nothing_beyond_it():
    for module in REPORT:
        used = parts_used(imports("repairable_lib")[f"repairable_lib.{module}"], "repairable_lib")
        assert used <= {*REPORT, "helpers"}, module


def test_the_library_has_no_circle():
    modules = imports("repairable_lib")
    needs = {
        module: {x for x in modules for name in names if f"{name}.".startswith(f"{x}.")}
        for module, names in modules.items()
    }
    assert set(TopologicalSorter(needs).static_order()) == set(modules)


def test_the_kit_imports_only_downwards():
    row = {part: place for place, parts in enumerate(KIT) for part in parts.split()}
    for module, names in imports("repairable_kit").items():
        if (part := module.split(".")[1]) != "__init__":
            assert all(row[x] > row[part] for x in parts_used(names, "repairable_kit") - {part})


def test_the_widgets_know_nothing_of_items():
    for module, names in imports("repairable_kit").items():
        if module.startswith("repairable_kit.widgets"):
            assert parts_used(names, "repairable_lib") <= {"helpers"}, module


def test_the_library_stays_small():
    files = (ROOT / "repairable_lib").rglob("*.py")
    assert sum(len(file.read_text("utf-8").splitlines()) for file in files) <= 5000


@pytest.mark.parametrize(
    "code, unwanted",
    [
        ("import repairable_lib", "sympy matplotlib IPython repairable_kit"),
        ("import repairable_lib.symbolic", "matplotlib IPython repairable_kit"),
        ("from repairable_kit import explorers; explorers.sawtooth(); explorers.loop", "sympy"),
        ("import repairable_kit.command.server_extension", "numpy repairable_lib"),
    ],
)
def test_a_part_is_loaded_only_when_it_is_used(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    loaded = subprocess.check_output(command, text=True, cwd=ROOT).split()
    assert not set(loaded) & set(unwanted.split())
