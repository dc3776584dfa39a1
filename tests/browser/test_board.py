"""The board in Chromium: alone in a page, and in JupyterLab."""

from collections import defaultdict

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import repairable_lib as lib
from repairable_kit import explorers
from repairable_kit.explorers.board_lines import lines
from repairable_lib import EXAMPLE_1
from tools import view_page
from tools.lab_driver import TWO_FRAMES
from tools.view_page import press

K_SQUARED = next(at for at, (_, x, _) in enumerate(lines(), 1) if x.why.endswith("terms in k²."))
# Steps through every line, and lists those that are cut off or that make the page wider.
CUT_OFF = """(count) => {
    const slate = document.querySelector('.rl-slate'), cut = [];
    for (let line = 1; line <= count; line++) {
        model.set('line', line);
        const frame = slate.getBoundingClientRect();
        const outside = (box) =>
            box.right > frame.right || box.top < frame.top - 1 || box.bottom > frame.bottom + 1;
        const parts = [...slate.querySelectorAll('.rl-newest :is(.rl-why, math, .rl-total)')];
        if (parts.some((part) => outside(part.getBoundingClientRect()))) cut.push(line);
        if (document.documentElement.scrollWidth > innerWidth) cut.push(-line);
    }
    return cut;
}"""
# For each line with a left side: where its sign is, and the pixels of space before that.
SIGNS = """() => [...document.querySelectorAll('.rl-slate .rl-math')].map(formula => {
    if (formula.matches('.rl-list') || formula.children.length < 3) return null;
    const sign = [...formula.firstChild.querySelectorAll('mo')].at(-1);
    const [own, before] = [sign, sign.previousElementSibling].map(x => x.getBoundingClientRect());
    return {place: own.left, gap: own.left - before.right};
})"""


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_the_lines_stay_and_the_newest_is_marked(page):
    view_page.show(page, explorers.derivation())
    where = page.get_by_role("button", name="Next").bounding_box()
    for _ in range(2):
        press(page, "Next")
    assert texts(page, ".rl-line:visible .rl-math") == [
        "𝒜U=∫0t1(Q1−Dt)dt", "𝒜U=t1Q1−Dt122", "Hi=Q1+iQ2−Dt1−DT2(i−1)",
    ]  # fmt: skip
    for line in page.locator(".rl-line:visible").all():
        expect(line.locator(".rl-math")).to_be_in_viewport(ratio=1)
    page.get_by_role("slider").fill(str(K_SQUARED))
    assert texts(page, ".rl-slate [data-mark=cancels]") == ["−k2DT22", "+k2DT22"]
    press(page, "Next")
    assert texts(page, ".rl-slate [data-mark=taken]") == ["−k2DT22", "+k2DT22"]
    assert "k2" not in texts(page, ".rl-newest .rl-math")[0]
    page.keyboard.press("ArrowRight")
    assert texts(page, ".rl-slate [data-mark=changed]") == ["−nkDT2", "+nDT22"]
    page.keyboard.press("PageDown")
    assert texts(page, ".rl-slate [data-mark=substituted]") == ["−k(Q1+nQ2)", "+Q12", "+nQ22"]
    assert page.get_by_role("button", name="Next").bounding_box() == where
    assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]


def test_it_jumps_shows_what_a_line_uses_and_comes_back(page):
    view_page.show(page, explorers.derivation())
    page.get_by_label("Jump to").select_option("4-4")
    press(page, "Next")
    here = page.locator(".rl-where").text_content()
    assert texts(page, ".rl-used button") == ["(4-1)", "(4-2)", "(4-3)"]
    assert texts(page, ".rl-used .rl-math")[0] == "𝒜U=t1Q1−Dt122"
    lit = page.locator(".rl-marks").inner_html()
    press(page, "(4-1)")
    assert texts(page, ".rl-newest .rl-result b") == ["(4-1) "]
    assert page.locator(".rl-marks").inner_html() != lit
    page.keyboard.press("Enter")  # the focus is on the way back
    assert page.locator(".rl-where").text_content() == here
    page.get_by_role("slider").press("End")
    page.get_by_role("button", name="Next").press("Enter")
    assert page.locator(".rl-where").text_content() == f"line {len(lines())} of {len(lines())}"


def test_it_adds_example_1s_numbers_and_pictures_the_same_item(page):
    view_page.show(page, explorers.derivation(start="4-9"))
    press(page, "Next")
    assert texts(page, ".rl-newest .rl-total") == [""]
    page.get_by_label("Numbers").select_option(label="Example 1")
    costs = lib.optimal_policy(EXAMPLE_1).components
    assert texts(page, ".rl-newest .rl-under")[1:3] == [f"{x:.2f}" for x in costs[:2]]
    assert texts(page, ".rl-newest .rl-total") == ["= 1,684.50 dollars a year"]
    assert {"D = 120", "Q1 = 4.862", "k = 0.0975"} < set(texts(page, ".rl-given > span"))
    assert "Example 1 at its best lots" in page.locator(".rl-back").text_content()
    page.get_by_label("Numbers").select_option(label="Sketch")
    assert "Sketch at its best lots" in page.locator(".rl-back").text_content()


@pytest.mark.parametrize("width", [360, 768, 1280])
def test_every_line_fits(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    board = explorers.derivation()
    board.set(numbers="Example 1")
    view_page.show(page, board)
    assert page.evaluate(CUT_OFF, len(lines())) == []


def test_it_is_accessible_on_a_dark_phone(page):
    """The test in JupyterLab tries a light, wide screen."""
    page.set_viewport_size({"width": 360, "height": 740})
    page.emulate_media(color_scheme="dark")
    board = explorers.derivation()
    board.set(line=K_SQUARED, numbers="Example 1")
    view_page.show(page, board)
    assert Axe().run(page, context=".rl-explorer").response["violations"] == []


def test_the_signs_of_a_chain_line_up_with_room_before_them(page):
    view_page.show(page, explorers.derivation())
    page.evaluate("count => model.set('line', count)", len(lines()))
    for width in (1280, 1000):
        page.set_viewport_size({"width": width, "height": 740})
        page.evaluate(TWO_FRAMES)
        chains = defaultdict(list)
        for (equation, _, _), sign in zip(lines(), page.evaluate(SIGNS), strict=True):
            chains[equation.label] += [sign] if sign else []
        assert len(chains["4-5"]) > 4  # "buying =", "repairing =" and the rest
        for label, signs in chains.items():
            assert all(abs(x["place"] - signs[0]["place"]) < 1.5 for x in signs), label
            assert all(x["gap"] > 3 for x in signs), label


@pytest.mark.parametrize("size", [(1280, 720), (1024, 768)])
def test_in_projector_the_picture_is_large_and_every_line_fits(page, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    view_page.show(page, explorers.derivation())
    press(page, "Projector")
    page.evaluate(TWO_FRAMES)
    assert page.locator(".rl-sheet").bounding_box()["width"] > 0.42 * size[0]
    assert page.evaluate(CUT_OFF, len(lines())) == []


def test_a_clicker_turns_lines_wherever_the_focus_is(page):
    view_page.show(page, explorers.derivation())
    for line, place in enumerate([".rl-project", "select", "[type=range]", ".rl-slate"], 2):
        page.locator(place).first.press("PageDown")
        expect(page.locator(".rl-where")).to_contain_text(f"line {line} of")


def test_outside_jupyter_back_closes_projector_and_no_other_way_out_leaves_a_step(page):
    view_page.show(page, explorers.derivation())
    projector = page.locator(".rl-projector")
    for leave in (lambda: page.evaluate("history.back()"), lambda: page.keyboard.press("Escape")):
        press(page, "Projector")
        expect(projector).to_be_visible()
        leave()
        expect(projector).to_have_count(0)
        page.wait_for_function("history.state == null")
        expect(page.locator(".rl-board")).to_be_visible()


def test_in_jupyterlab_python_and_the_board_follow_each_other(tab):
    page, why = tab.page, tab.page.locator(".rl-newest .rl-why")
    tab.run_alone("from repairable_kit import explorers\n(b := explorers.derivation(start='4-11'))")
    expect(why).to_be_in_viewport()
    assert tab.ask("print(b.readout.note)").startswith("Take one slope")
    press(page, "Projector")
    expect(page.locator(".rl-projector")).to_be_visible()
    page.keyboard.press("PageDown")  # a clicker works at once
    expect(why).to_have_text("Move the first term across.")
    for key in ("PageUp", "Enter", "ArrowRight"):
        page.keyboard.press(key)
    expect(why).to_have_text("Multiply by 2Q₁².")
    for part in (".rl-newest .rl-math", ".rl-board-picture", ".rl-project"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    size = "node => parseFloat(getComputedStyle(node).fontSize)"
    assert page.locator(".rl-newest .rl-math").evaluate(size) >= 720 / 27
    assert Axe().run(page, context=".rl-board").response["violations"] == []
    page.keyboard.press("Escape")
    tab.until_printed("print(b.readout.note)", "Multiply by 2Q₁².")
    press(page, "Reset")
    expect(why).to_have_text("Take one slope, set to zero.")
