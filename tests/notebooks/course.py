"""The committed notebooks, and a way to run their code in this process."""

import ast
import re
from functools import cache
from pathlib import Path

import nbformat

from repairable_kit.site.running import exercise_in, run_cells, value_of

ROOT = Path(__file__).parents[2]
NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in sorted(ROOT.glob("notebooks/*.ipynb"))}
NUMBERED = [name for name in NOTEBOOKS if name[0].isdigit()]
LESSONS = NUMBERED[1:]


def sources(name, kind):
    return [cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == kind]


def outputs(name):
    return [output for cell in NOTEBOOKS[name].cells for output in cell.get("outputs", [])]


def prose(name):
    return "\n".join(sources(name, "markdown"))


@cache
def _run(name):
    scope = {}
    return scope, run_cells(NOTEBOOKS[name].cells, ROOT / "notebooks", scope)


def shown_in(name):
    """Each explorer that the notebook shows, as it opens, by the place of its cell."""
    _, shown = _run(name)
    for explorer in shown.values():
        explorer.reset()  # another test may have moved it
    return shown


def explorers_of(name):
    """Each explorer that the notebook shows, with the moves that its prompts ask for."""
    cells = NOTEBOOKS[name].cells
    return [(x, cells[place].metadata.get("moves", [])) for place, x in shown_in(name).items()]


def _names_in(code):
    return {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}


@cache
def solved(name):
    """Run a notebook, then each worked solution: {label: (verdict, the names it set)}."""
    results = {}
    for code in re.findall(r"```\w*\n(.*?)```", prose(name), re.S):
        if label := exercise_in(code):
            scope = dict(_run(name)[0])
            used = set() if code.startswith("%%check") else _names_in(code)
            verdict = value_of(code, scope)
            results[label] = verdict, {key: scope[key] for key in used & scope.keys()}
    return results
