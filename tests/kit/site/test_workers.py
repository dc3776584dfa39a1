"""The site's build in its worker processes, on a course of tiny lessons."""

from multiprocessing import active_children

import nbformat
import pytest

from repairable_kit import site
from repairable_kit.command.cli import main

pytestmark = pytest.mark.slow

ENDLESS = "import time; time.sleep(600)"


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Run `repairable site` on lessons of one cell each. Gives its exit status."""
    course = tmp_path / "course"
    (course / "notebooks").mkdir(parents=True)
    monkeypatch.setattr(site, "course_source", lambda: course)
    monkeypatch.setattr(site.os, "cpu_count", lambda: 2)

    def build(**lessons):
        for name, code in lessons.items():
            cells = [nbformat.v4.new_markdown_cell(f"# {name}"), nbformat.v4.new_code_cell(code)]
            notebook = nbformat.v4.new_notebook(cells=cells)
            nbformat.write(notebook, course / "notebooks" / f"{name}.ipynb")
        return main(["site", str(tmp_path / "site")])

    return build


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_a_worker_that_dies_stops_the_build_and_leaves_the_old_site(build, tmp_path, capsys):
    assert build(reference="'the first build'") == 0
    assert "[1/1] reference" in capsys.readouterr().out
    assert "the first build" in (tmp_path / "site" / "reference.html").read_text("utf-8")
    before = contents(tmp_path / "site")

    assert build(reference="import os; os._exit(1)") == 1
    assert "A worker process died" in capsys.readouterr().err
    assert contents(tmp_path / "site") == before and not active_children()


def test_a_lesson_that_fails_does_not_wait_for_the_others(build, tmp_path, capsys):
    assert build(endless=ENDLESS, reference="raise ValueError('a bad lesson')") == 1
    assert "a bad lesson" in capsys.readouterr().err
    assert not (tmp_path / "site").exists() and not active_children()
