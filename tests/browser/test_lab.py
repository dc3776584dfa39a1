"""The course in a real JupyterLab."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from repairable_kit import explorers
from tests.notebooks.course import NOTEBOOKS, outputs, sources

TROUBLE = r"Traceback|model not found|Error displaying widget|javascript error|Math input error"
# Each cell's text, less the parts where a dollar sign or a backslash is meant to show.
LOOSE_TEXT = """() =>
    [...document.querySelectorAll('.jp-RenderedMarkdown, .jp-RenderedLatex, .rl-readout')]
    .map(node => {
        const copy = node.cloneNode(true);
        copy.querySelectorAll('mjx-container, code, .mathjax_ignore').forEach(x => x.remove());
        return copy.textContent;
    }).filter(text => /[$\\\\]/.test(text))"""
TOO_WIDE = """() => [...document.querySelectorAll('mjx-math')].filter(math =>
    math.getBoundingClientRect().right > math.closest('.jp-Cell').getBoundingClientRect().right
    ).map(math => math.parentNode.textContent)"""
# Cells are typeset when they come into view.
READ_THROUGH = """async () => {
    for (const {node} of jupyterapp.shell.currentWidget.content.widgets) {
        const {top, bottom} = node.getBoundingClientRect();
        if (top > 0 && bottom < innerHeight) continue;
        node.scrollIntoView();
        await new Promise(requestAnimationFrame);
    }
}"""
PICTURES = "[...document.querySelectorAll('.jp-RenderedImage img')].filter(x => x.naturalWidth)"
CUT_LABELS = "nodes => nodes.filter(x => x.scrollWidth > x.clientWidth).map(x => x.textContent)"


def assert_clean(tab):
    page = tab.page
    page.wait_for_function(f"() => ({LOOSE_TEXT})().length == 0")
    assert not re.search(TROUBLE, page.locator(".jp-Notebook:visible").text_content())
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator(".Toastify__toast").count() == 0  # no pop-up over the picture
    assert page.evaluate(TOO_WIDE) == [] and tab.outside == []


def move_a_control(explorer):
    shown = (
        "root => [...root.querySelectorAll('.rl-view > :not(.rl-sliders)')].map(x => x.innerHTML)"
    )
    before = explorer.evaluate(shown)
    sliders = explorer.locator("input[type=range]:enabled")
    if sliders.count():
        is_lowest = sliders.first.evaluate("x => +x.value == +x.min")
        sliders.first.press("End" if is_lowest else "Home")
    elif (options := explorer.get_by_role("radio", checked=False)).count():
        options.last.check()
    else:  # the game
        explorer.locator(".rl-lead:visible").first.click()
    changed = f"([root, before]) => String(({shown})(root)) != before"
    explorer.page.wait_for_function(changed, arg=[explorer.element_handle(), ",".join(before)])


@pytest.mark.parametrize("name", [make.__name__ for make in explorers.ALL])
def test_an_explorer_fits_the_window_and_moves(tab, name):
    tab.run_alone(f"from repairable_kit import explorers\nexplorers.{name}()")
    expect(tab.page.locator(".rl-project[aria-pressed]")).to_have_count(1)
    (explorer,) = tab.explorers()
    tab.bring_into_view(explorer)
    room = tab.page.locator(".jp-WindowedPanel-outer:visible").bounding_box()
    assert explorer.bounding_box()["height"] < room["height"]
    assert explorer.locator("label").evaluate_all(CUT_LABELS) == []
    move_a_control(explorer)
    assert_clean(tab)


def test_a_large_upload_with_awkward_names(tab, tmp_path):
    file = Path(tmp_path, "mine.csv")
    row = f"x,100,0.9,0.9,80,40,30,6,{'padding' * 200}\n"
    header = "name,D,r0,r2,A1,A2,h1,h2,remark\n<b>$x$</b>,500,0.3,0.9,80,40,30,6,\n"
    file.write_text(header + row * 9000)  # past the server's default limit of 10 MB
    tab.run_alone("from repairable_kit import explorers\n(mine := explorers.your_items())", "")
    with tab.page.expect_file_chooser() as chooser:
        tab.page.locator(".widget-upload").click()
    chooser.value.set_files(file)
    expect(tab.page.locator(".rl-readout")).to_contain_text("<b>$x$</b>: 4-15 has no solution")
    tab.page.locator(".cm-content").last.fill("mine.result.lots()")
    tab.command("notebook:run-cell")
    expect(tab.page.locator("td").first).to_have_text("<b>$x$</b>")
    assert tab.page.locator("mjx-container").count() == 0


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_saved_notebook_reads_cleanly(tab, name):
    pictures = sum("image/png" in output.get("data", {}) for output in outputs(name))
    with tab.visiting(f"{name}.ipynb"):
        tab.page.evaluate(READ_THROUGH)
        expect(tab.page.locator(".jp-OutputArea-output")).to_have_count(len(outputs(name)))
        tab.page.wait_for_function(f"{PICTURES}.length == {pictures}")
        assert_clean(tab)


def test_a_whole_lesson_runs(tab):
    """nbval runs them all. This one has SymPy, a figure, explorers and a `%%check` cell."""
    name = "03_area_under_the_sawtooth"
    live = sum(bool(re.search(r"explorers\.\w+\(", cell)) for cell in sources(name, "code"))
    with tab.visiting(f"{name}.ipynb"):
        tab.run_all()
        expect(tab.page.locator(".rl-project[aria-pressed]")).to_have_count(live)
        move_a_control(tab.explorers()[0])
        tab.page.evaluate(READ_THROUGH)
        assert_clean(tab)
