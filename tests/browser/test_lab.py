"""The course in a real JupyterLab."""

import os
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.notebooks.course import NOTEBOOKS, outputs, sources
from tools import lab_driver

expect.set_options(timeout=lab_driver.PATIENCE)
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
CUT_LABELS = "nodes => nodes.filter(x => x.scrollWidth > x.clientWidth).map(x => x.textContent)"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if not lab_driver.find_browser():
        why = "No Chromium or Chrome on the PATH. Install one, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(why)
    with (
        lab_driver.Server(tmp_path_factory.mktemp("lab")) as server,
        lab_driver.chromium() as browser,
    ):
        yield browser, server


def assert_clean(tab):
    page = tab.page
    for cell in page.locator(".jp-Notebook .jp-Cell").all():  # cells are typeset when in view
        cell.evaluate("x => { x.scrollIntoView(); return new Promise(requestAnimationFrame) }")
    page.wait_for_function(f"() => ({LOOSE_TEXT})().length == 0")
    assert not re.search(TROUBLE, page.locator(".jp-Notebook").text_content())
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator(".Toastify__toast").count() == 0  # no pop-up over the picture
    assert page.evaluate(TOO_WIDE) == [] and tab.outside == []


def move_a_control(explorer):
    picture = explorer.locator("img")
    expect(picture).to_have_attribute("src", re.compile("^data:image/png"))
    before = picture.get_attribute("src")  # the picture's own bytes
    if explorer.locator(".noUi-handle").count():
        explorer.locator(".noUi-handle").first.press("PageUp")
    else:
        explorer.get_by_role("radio").last.check()
    expect(picture).not_to_have_attribute("src", before)
    assert picture.evaluate("img => img.decode().then(() => img.naturalWidth)") == 640


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_shows_runs_and_moves(lab, name):
    saved = sum("image/png" in output.get("data", {}) for output in outputs(name))
    code = sources(name, "code")
    live = sum(bool(re.search(r"explorers\.\w+\(", cell)) for cell in code)
    with lab_driver.open_notebook(*lab, f"{name}.ipynb") as tab:
        page = tab.page
        assert_clean(tab)
        shown = (
            "[...document.querySelectorAll('.jp-RenderedImage img')].filter(x => x.naturalWidth)"
        )
        page.wait_for_function(f"{shown}.length == {saved}")
        tab.run_all()
        expect(page.locator(".rl-explorer img")).to_have_count(live)
        for explorer in tab.explorers():
            tab.bring_into_view(explorer)
            room = page.locator(".jp-WindowedPanel-outer").bounding_box()
            assert explorer.bounding_box()["height"] < room["height"]
            assert explorer.locator(".widget-label").evaluate_all(CUT_LABELS) == []
            move_a_control(explorer)
        assert_clean(tab)


def test_values_stay_exact_in_the_browser(lab):
    code = (
        "from repairable_lib import explorers\ndisplay(explorers.sawtooth(), explorers.contours())"
    )
    with lab_driver.open_notebook(*lab, lab[1].write_notebook("exact.ipynb", code)) as tab:
        tab.run_all()
        expect(tab.page.locator(".rl-explorer img")).to_have_count(2)
        explorer, contours = tab.explorers()
        box, readout = explorer.locator("input").first, explorer.locator(".rl-readout")
        expect(readout).to_contain_text("1,684.50")
        explorer.get_by_text("Example 2").click()
        expect(readout).to_contain_text("6,925.26")
        box.fill("48000")
        box.press("Enter")
        expect(readout).to_contain_text("13,850.52")
        for key, end in (("End", "100000"), ("Home", "1")):
            explorer.locator(".noUi-handle").first.press(key)
            expect(box).to_have_value(end)

        contours.get_by_text("Example 2").click()  # this preset moves the sliders' ends too
        expect(contours.locator(".noUi-handle").first).to_have_attribute("aria-valuenow", "99.0")
        expect(contours.locator(".rl-readout")).to_contain_text("6,925.26")

        explorer.get_by_text("Projector").click()
        expect(explorer.locator("img")).to_have_js_property("naturalWidth", 1408)
        assert explorer.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}


def test_presets_in_quick_succession_end_on_the_last(lab):
    code = "from repairable_lib import explorers\nexplorers.sawtooth()"
    with lab_driver.open_notebook(*lab, lab[1].write_notebook("quick.ipynb", code)) as tab:
        tab.run_all()
        page = tab.page
        expect(page.locator(".rl-readout")).to_contain_text("1,684.50")
        presets = page.locator(".rl-buttons button", has_text="Example")
        presets.evaluate_all("([one, two]) => [two, one, two].forEach(x => x.click())")
        # The kernel answers in order, so each answered click comes after all earlier reports.
        for width in (1408, 640):
            page.get_by_text("Projector").click()
            expect(page.locator(".rl-explorer img")).to_have_js_property("naturalWidth", width)
        shown = page.locator(".rl-dial input").evaluate_all("boxes => boxes.map(x => +x.value)")
        assert shown == [12000, 0.9, 0.9, 50, 50, 20, 10, 0.75, 0.25]


def test_a_large_upload_with_awkward_names(lab, tmp_path):
    file = Path(tmp_path, "mine.csv")
    row = f"x,100,0.9,0.9,80,40,30,6,{'padding' * 200}\n"
    header = "name,D,r0,r2,A1,A2,h1,h2,remark\n<b>$x$</b>,500,0.3,0.9,80,40,30,6,\n"
    file.write_text(header + row * 9000)  # past the server's default limit of 10 MB
    code = "from repairable_lib import explorers\nmine = explorers.your_items()\nmine"
    notebook = lab[1].write_notebook("upload.ipynb", code, "mine.result.lots()")
    with lab_driver.open_notebook(*lab, notebook) as tab:
        tab.run_all()
        with tab.page.expect_file_chooser() as chooser:
            tab.page.locator(".widget-upload").click()
        chooser.value.set_files(file)
        expect(tab.page.locator(".rl-readout")).to_contain_text("<b>$x$</b>: 4-15 has no solution")
        tab.page.locator(".cm-content").last.click()
        tab.command("notebook:run-cell")
        expect(tab.page.locator("td").first).to_have_text("<b>$x$</b>")
        assert tab.page.locator("mjx-container").count() == 0
