"""The committed notebooks, and a way to run their code in this process."""

import ast
import contextlib
import io
import re
from functools import cache
from pathlib import Path

import nbformat

from repairable_lib.explorers import Explorer

ROOT = Path(__file__).parents[2]
NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in sorted(ROOT.glob("notebooks/*.ipynb"))}
LESSONS = list(NOTEBOOKS)[1:-1]


def sources(name, kind):
    return [cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == kind]


def outputs(name):
    return [output for cell in NOTEBOOKS[name].cells for output in cell.get("outputs", [])]


def prose(name):
    return "\n".join(sources(name, "markdown"))


def value_of(code, scope):
    """Run a cell, and give its last line's value."""
    tree = ast.parse(code)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else ast.Constant(None)
    exec(compile(tree, "<cell>", "exec"), scope)
    return eval(ast.unparse(last), scope)


@cache
def _run(name):
    scope, shown = {}, []
    with contextlib.redirect_stdout(io.StringIO()), contextlib.chdir(ROOT / "notebooks"):
        for cell in NOTEBOOKS[name].cells:
            if cell.cell_type == "code":
                shown.append((value_of(cell.source, scope), cell.metadata.get("moves", [])))
    return scope, [(value, moves) for value, moves in shown if isinstance(value, Explorer)]


def explorers_of(name):
    """Each explorer that the notebook shows, with the moves that its prompts ask for."""
    return _run(name)[1]


@cache
def solved(name):
    """Run a notebook, then each worked solution: {label: (verdict, the names it set)}."""
    results = {}
    for code in re.findall(r"```python\n(.*?)```", prose(name), re.S):
        if label := re.search(r'^check\("(.+?)",', code, re.M):
            scope = dict(_run(name)[0])
            used = {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}
            verdict = value_of(code, scope)
            results[label[1]] = verdict, {key: scope[key] for key in used & scope.keys()}
    return results
