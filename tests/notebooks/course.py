"""The committed notebooks, and a way to run their code in this process."""

import ast
import contextlib
import io
import re
from functools import cache
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[2]
NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in sorted(ROOT.glob("notebooks/*.ipynb"))}
LESSONS = list(NOTEBOOKS)[1:-1]


def sources(name, kind):
    return [cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == kind]


def outputs(name):
    return [output for cell in NOTEBOOKS[name].cells for output in cell.get("outputs", [])]


def prose(name):
    return "\n".join(sources(name, "markdown"))


@cache
def solved(name):
    """Run a notebook, then each worked solution: {label: (verdict, the names it set)}."""
    namespace, results = {}, {}
    with contextlib.redirect_stdout(io.StringIO()):
        for code in sources(name, "code"):
            exec(code, namespace)
    for code in re.findall(r"```python\n(.*?)```", prose(name), re.S):
        *working, last = code.strip().splitlines()
        scope = dict(namespace)
        exec("\n".join(working), scope)
        stored = {n.id for n in ast.walk(ast.parse(code)) if isinstance(n, ast.Name)} & scope.keys()
        label = re.fullmatch(r'check\("(.+)", answer\)', last)[1]
        results[label] = eval(last, scope), {key: scope[key] for key in stored}
    return results
