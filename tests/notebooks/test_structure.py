import re
from itertools import pairwise

import pytest

import repairable_lib
from repairable_kit import explorers, plots
from repairable_kit.exercises import BANK
from repairable_kit.site.running import exercise_in
from repairable_lib import symbolic
from tests.notebooks import retired
from tests.notebooks.course import (
    LESSONS,
    NOTEBOOKS,
    NUMBERED,
    ROOT,
    outputs,
    prose,
    solved,
    sources,
)

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def links(text):
    return [target for target in re.findall(r"\]\(([^)#]+)", text) if "://" not in target]


def test_every_link_leads_somewhere():
    texts = [(ROOT / "notebooks", prose(name)) for name in NOTEBOOKS]
    for folder, text in texts + [(page.parent, page.read_text("utf-8")) for page in PAGES]:
        assert all((folder / target).exists() for target in links(text)), links(text)


def test_every_link_to_a_heading_of_the_docs_finds_it():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^):#]*\.md|)#([^)]+)\)", page.read_text("utf-8")):
            text = (page.parent / (file or page.name)).read_text("utf-8").lower()
            headings = [re.sub(r"[^\w -]", "", x) for x in re.findall(r"^#+ (.*)", text, re.M)]
            assert anchor in [heading.replace(" ", "-") for heading in headings], page.name


def test_neighbours_link_to_each_other_and_the_maps_list_all():
    for earlier, later in pairwise([*NUMBERED, "reference"]):
        assert f"{later}.ipynb" in links(sources(earlier, "markdown")[-1])
        assert f"{earlier}.ipynb" in links(sources(later, "markdown")[-1])
    for name in list(NOTEBOOKS)[1:]:
        assert f"{name}.ipynb" in links(prose("00_start_here"))
        assert f"notebooks/{name}.ipynb" in links(PAGES[0].read_text("utf-8"))


def test_the_course_keeps_within_its_words():
    words = [len(prose(name).split()) for name in NUMBERED]
    assert sum(words[:7]) <= 10_500 and sum(words) <= 22_000


def test_the_readme_groups_the_core_the_rest_of_the_report_and_the_extensions():
    blocks = PAGES[0].read_text("utf-8").split("\n\n")
    tables = [re.findall(r"^\| \[.*\(notebooks/(\w+)", block, re.M) for block in blocks]
    assert list(filter(None, tables)) == [NUMBERED[:7], NUMBERED[7:9], NUMBERED[9:]]


def test_the_teaching_guide_sets_exercises_that_exist():
    guide = (ROOT / "docs" / "teaching.md").read_text("utf-8").partition("## Publishing")[0]
    assert set() < set(re.findall(r"\b\d+\.\d+\b", guide)) <= set(BANK) - set(retired.EXERCISES)


def test_the_index_places_every_equation():
    pattern = r"\| `(.+?)` \|.*\((.+)\.ipynb\) \| `(\w+)` \|"
    rows = re.findall(pattern, prose("reference"))
    assert sorted(label for label, _, _ in rows) == sorted(symbolic.labels())
    for label, notebook, function in rows:
        code = "\n".join(sources(notebook, "code"))
        is_tabulated = label.startswith("6-") and notebook == "07_many_items"
        is_by_slopes = label == "minimum" and "sp.diff(slope_2, Q2)" in code  # with no matrix
        assert f'confirm("{label}",' in code or is_tabulated or is_by_slopes, label
        assert callable(getattr(repairable_lib, function))


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_reads_without_a_kernel(name):
    notebook = NOTEBOOKS[name]
    assert "widget" not in str(notebook.metadata) and "widget-view" not in str(outputs(name))
    for cell in notebook.cells:
        assert not cell.metadata.get("tags") and "NBVAL" not in cell.source
        if re.search(r"(explorers|plots)\.\w+\(", cell.source) and cell.cell_type == "code":
            (output,) = cell.outputs
            assert output.data["image/png"] and output.metadata["image/png"]["alt"]
    assert not any(output.get("name") == "stderr" for output in outputs(name))


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_has_its_parts(name):
    opening, text = sources(name, "markdown")[0], prose(name)
    assert "?**" in opening and "you will be able to" in opening
    assert text.count("Predict, then ") == text.count("<summary>Answer") >= 2


@pytest.mark.slow
@pytest.mark.parametrize("name", LESSONS)
def test_every_worked_solution_passes_its_check(name):
    asked = [label for code in sources(name, "code") if (label := exercise_in(code))]
    own = {label for label in BANK if label.startswith(f"{int(name[:2])}.")}
    assert asked == list(solved(name)) and set(asked) == own - set(retired.EXERCISES)
    assert len(asked) >= 3 and all(verdict for verdict, _ in solved(name).values())


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_imports_the_reports_symbols_and_no_cell_talks_to_the_linter(name):
    code = "\n".join(sources(name, "code"))
    assert "from repairable_lib.symbolic.symbols import *" in code and "noqa" not in code


def test_every_explorer_and_figure_is_used():
    code = "\n".join(cell for name in NOTEBOOKS for cell in sources(name, "code"))
    unused = {x.__name__ for x in explorers.ALL if f"explorers.{x.__name__}(" not in code}
    assert unused == set(retired.EXPLORERS)
    files = {path.name.removeprefix("figure_") for path in (ROOT / "figures").iterdir()}
    assert files == {f"{number}.{kind}" for number in plots.FIGURES for kind in ("png", "svg")}
