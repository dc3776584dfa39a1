"""An explorer in JupyterLab: on any screen, by any hand, over any link."""

import re

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import repairable_lib as lib
from repairable_kit import explorers
from repairable_kit import widgets as engine
from repairable_lib import EXAMPLE_1
from tools import lab_driver, view_page
from tools.benchmark_sliders import IN_PYTHON, slow_link

# Moves the slider `count` times, each after the last has been answered.
LONG_DRAG = """async (range, count) => {
    const readout = range.closest('.rl-explorer').querySelector('.rl-readout');
    for (let move = 0; move < count; move++) {
        range.value = 70 + move % 60;
        range.dispatchEvent(new Event('input'));
        await new Promise(done => new MutationObserver((_, watcher) => done(watcher.disconnect()))
            .observe(readout, {childList: true}));
    }
}"""
IS_ON_TOP = """node => {
    const box = node.getBoundingClientRect(), x = box.x + box.width / 2;
    return [box.top + 3, box.bottom - 3].every(y => node.contains(document.elementFromPoint(x, y)));
}"""
CELLS = "jupyterapp.shell.currentWidget.content.model.sharedModel.cells"
LABEL_PIXELS = """texts => texts.map(x => {
    const {a, b} = x.getScreenCTM();
    return parseFloat(getComputedStyle(x).fontSize) * Math.hypot(a, b);
})"""


@pytest.fixture
def link(tab):
    with slow_link(tab.page):
        yield


class Shown:
    """One explorer, freshly run, and its parts."""

    def __init__(self, tab, name=None):
        """With no `name`, an explorer of nine sliders whose every picture comes from Python."""
        code = f"from repairable_kit import explorers\nexplorers.{name}()"
        tab.run_alone(code if name else IN_PYTHON)
        self.page, self.root = tab.page, tab.page.locator(".rl-explorer")
        self.readout, self.sheet = self.root.locator(".rl-readout"), self.root.locator(".rl-sheet")
        self.sliders, self.boxes = self.root.get_by_role("slider"), self.root.get_by_role("textbox")
        expect(self.readout).to_contain_text(re.compile(r"\d"))
        expect(self.button("Projector")).to_have_attribute("aria-pressed", "false")

    def button(self, name):
        return self.root.get_by_role("button", name=name)

    def type(self, place, text):
        self.boxes.nth(place).fill(text)
        self.boxes.nth(place).press("Enter")

    def pixel(self, axes, x, y):
        """Where on the screen the point x, y of Python's `axes` is."""
        box = self.sheet.bounding_box()
        across, up = (axes.transData + axes.figure.transFigure.inverted()).transform((x, y))
        return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]

    def expect_cost_for(self, **changes):
        cost = lib.optimal_policy(EXAMPLE_1.replace(**changes)).cost
        expect(self.readout).to_contain_text(f"{cost:,.2f}")


def test_values_stay_exact_and_presets_are_never_clamped(tab):
    stock = Shown(tab, "sawtooth")
    stock.button("Example 2").click()
    expect(stock.readout).to_contain_text("6,925.26")
    stock.type(0, "48000")
    expect(stock.readout).to_contain_text("13,850.52")
    for key, value in (("ArrowRight", "50,100"), ("End", "100,000"), ("Home", "1")):
        stock.sliders.first.press(key)
        expect(stock.boxes.first).to_have_value(value)
    stock.type(0, "680000000")
    expect(stock.boxes.first).to_have_value("680,000,000")

    contours = Shown(tab, "contours")
    expect(contours.boxes.first).to_have_value("≈4.862")
    contours.type(0, "50")
    expect(contours.root.get_by_role("alert").first).to_contain_text(
        "beyond this slider, 1 to 12.1"
    )
    expect(contours.boxes.first).to_have_value("≈4.862")
    contours.button("Example 2").click()  # this preset moves the sliders' ends too
    expect(contours.readout).to_contain_text("6,925.26")
    expect(contours.sliders.first).to_have_attribute("aria-valuemax", "246")


def test_typing_is_read_as_it_was_meant(tab):
    stock = Shown(tab, "sawtooth")
    for typed, meant in (("12,5", 12.5), ("1/2", 0.5), ("1 250", 1250)):
        stock.type(0, typed)
        stock.expect_cost_for(D=meant)
    stock.type(0, "4,800")
    expect(stock.root.get_by_role("alert").first).to_have_text(
        "4,800 is ambiguous: type 4800 or 4.8."
    )
    expect(stock.boxes.first).to_have_value("1250")
    for value in ("0.94", "0.93"):
        stock.boxes.nth(1).press("ArrowDown")
        expect(stock.boxes.nth(1)).to_have_value(value)
    stock.type(1, "0")
    stock.boxes.nth(1).press("ArrowDown")
    stock.expect_cost_for(D=1250, r0=0)
    expect(stock.boxes.nth(1)).to_have_value("0")
    stock.type(1, "95")
    expect(stock.sheet).to_contain_text("write 0.95")


def test_every_way_of_writing_a_number(page):
    meant = {
        "0,125": 0.125, "1,2345": 1.2345, ",5": 0.5, "1,234.5": 1234.5, "1.234,5": 1234.5,
        "1,234,567": 1234567, "1 234,5": 1234.5, "1'234": 1234, "95%": 0.95, "7 %": 0.07,
        "1 1/2": 1.5, "1,5 / 3": 0.5, "−2": -2, " 1e3 ": 1000, "$50": 50, "≈4.862": 4.862,
    }  # fmt: skip
    unclear = ["", "abc", "1,234", "1/0", "1/2/3", "1.2.3", "1 2", "12,34,5", "0x10", "1e999", "5k"]
    read = "x => { try { return readNumber(x) } catch (error) { return error.message } }"
    page.add_script_tag(content=engine.script())
    assert {text: page.evaluate(read, text) for text in meant} == meant
    for text in unclear:
        assert re.search("ambiguous|not a number", str(page.evaluate(read, text))), text


@pytest.mark.parametrize("hand", ["mouse", "finger"])
def test_a_marker_is_dragged_and_the_sliders_follow(tab, hand):
    touch = tab.page.context.new_cdp_session(tab.page)

    def drag(*places):
        if hand == "mouse":
            tab.page.mouse.move(*places[0])
            tab.page.mouse.down()
            for place in places[1:]:
                tab.page.mouse.move(*place, steps=3)
            return tab.page.mouse.up()
        for count, (x, y) in enumerate(places):
            kind = "touchMove" if count else "touchStart"
            touch.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    contours, (axes,) = Shown(tab, "contours"), explorers.contours().axes
    drag(*(contours.pixel(axes, *lots) for lots in [(4.862, 9.001), (2, 20), (8, 15)]))
    expect(contours.readout).to_contain_text(f"{lib.annual_cost(EXAMPLE_1, 8, 15):,.2f}")
    assert [box.input_value() for box in contours.boxes.all()] == ["8", "15"]

    # A log axis of h2/h1, by way of r0 = 0, where there is no picture.
    winners, (axes,) = Shown(tab, "winner_map"), explorers.winner_map().axes
    drag(*(winners.pixel(axes, *place) for place in [(0.9, 0.5), (-0.05, 1), (0.3, 0.1)]))
    expect(winners.boxes.first).to_have_value("0.3")
    expect(winners.boxes.last).to_have_value("2")

    # A table: moving the order later shortens the lead time.
    live = explorers.reorder()
    reorder, order = Shown(tab, "reorder"), live.result.delta_a
    drag(*(reorder.pixel(live.axes[0], x, 0) for x in (order, order - 0.15, order - 0.1)))
    expect(reorder.boxes.first).to_have_value(f"{live.item.tau1 + 0.1:g}")


def test_pointing_gives_the_time_and_both_stocks_and_names_a_jump(tab):
    stock, live = Shown(tab), explorers.sawtooth()
    curves, tip = lib.sawtooth_curves(EXAMPLE_1, live.result, 1), stock.root.locator(".rl-tip")
    tab.page.mouse.move(*stock.pixel(live.axes[1], 0.3, 5))
    expect(tip).to_contain_text("NRFI")
    time, *levels = map(float, re.findall(r"[\d.]+", tip.inner_text()))
    assert time == pytest.approx(0.3, abs=0.003)
    assert levels == pytest.approx(
        [np.interp(time, *x) for x in (curves.rfi, curves.nrfi)], abs=0.006
    )

    tab.page.touchscreen.tap(*stock.pixel(live.axes[0], live.result.T1 - 0.004, 5))
    expect(tip).to_contain_text("a bought lot arrives")
    expect(tip).to_contain_text(f"time {live.result.T1:.3f} yrRFI 0.00 → 4.86 units")
    tab.page.mouse.move(*stock.pixel(live.axes[0], -0.05, 5))
    expect(tip).to_have_count(0)


@pytest.mark.parametrize(
    ("size", "least"),
    [((1920, 1080), 1000), ((853, 480), 400), ((768, 1024), 320), ((390, 750), 260)],
    ids=["desktop", "laptop at 150%", "tablet", "phone"],
)
def test_the_picture_takes_its_width_and_stays_in_view_with_each_slider(tab, size, least):
    tab.page.set_viewport_size({"width": size[0], "height": size[1]})
    if size[0] < 500:
        tab.page.evaluate("jupyterapp.shell.collapseLeft()")  # or the notebook is 50 px wide
    stock = Shown(tab, "sawtooth")
    tab.page.wait_for_function(f"document.querySelector('.rl-sheet').clientWidth > {least}")
    assert stock.root.evaluate("x => x.scrollWidth <= x.clientWidth")
    stock.sliders.first.focus()
    for place, keys in ((0, []), (8, ["Tab"] * 16), (3, ["Shift+Tab"] * 10)):
        for key in [*keys, "ArrowLeft"]:
            tab.page.keyboard.press(key)
        expect(stock.sliders.nth(place)).to_be_focused()
        numbers = stock.root.locator(".rl-headline:visible").all()
        assert numbers or size[0] > 1000
        for part in (stock.sliders.nth(place), stock.sheet, *numbers):
            tab.page.wait_for_function(IS_ON_TOP, arg=part.element_handle())
    assert min(stock.sheet.locator("text").evaluate_all(LABEL_PIXELS)) > 9.5


def test_sliders_are_named_announced_and_show_their_focus(tab):
    stock = Shown(tab, "sawtooth")
    slider = stock.root.get_by_role("slider", name="D demand (units/yr)")
    expect(slider).to_have_attribute("aria-valuetext", "120")
    stock.root.get_by_role("textbox", name="D demand (units/yr), exact value").focus()
    tab.page.keyboard.press("Shift+Tab")
    expect(slider).to_be_focused()
    expect(slider).to_have_css("outline-style", "solid")
    tab.page.keyboard.press("ArrowUp")
    expect(slider).to_have_attribute("aria-valuetext", "126")
    expect(stock.root.get_by_role("status").last).to_contain_text("1,726.10")
    expect(stock.root.get_by_role("img")).to_have_accessible_name(re.compile("RFI stock"))
    for pressed in ("true", "false"):
        stock.button("Pin").click()
        expect(stock.button("Pin")).to_have_attribute("aria-pressed", pressed)


def test_axe_finds_nothing_in_either_theme(tab):
    shown = "display(explorers.areas(), explorers.your_items(), explorers.sawtooth())"
    tab.run_alone(f"from repairable_kit import explorers\n{shown}")
    expect(tab.page.locator(".rl-project[aria-pressed]")).to_have_count(3)
    tab.page.get_by_role("button", name="Pin").last.click()
    for theme in ("JupyterLab Dark", "JupyterLab Light"):
        tab.set_theme(theme)
        found = Axe().run(tab.page, context=".rl-explorer")
        assert found.violations_count == 0, found.generate_report()


def test_a_drag_over_a_slow_link_ends_on_the_right_picture(tab, link):
    stock, page = Shown(tab), tab.page
    page.evaluate("Object.assign(link, {delay: 150, moves: 0})")
    burst = """(range, places) => places.forEach(place => {
        range.value = place;
        range.dispatchEvent(new Event('input'));
    })"""
    stock.sliders.first.evaluate(burst, list(range(105, 151)))
    stock.expect_cost_for(D=1000)
    assert page.evaluate("link.moves") < 5  # moves merge, and do not queue

    box = stock.sliders.first.bounding_box()
    page.mouse.move(box["x"] + 0.6 * box["width"], y := box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] - 20, y, steps=25)
    page.mouse.up()
    stock.expect_cost_for(D=1)
    expect(stock.boxes.first).to_have_value("1")

    # Presets in quick succession, hard on the heels of moves that are still waiting.
    then_click = f"""(range, places) => {{
        ({burst})(range, places);
        const [one, two] = [...document.querySelectorAll('.rl-buttons button')]
            .filter(x => x.textContent.includes('Example'));
        [two, one, two].forEach(x => x.click());
    }}"""
    stock.sliders.first.evaluate(then_click, [10, 20, 30])
    expect(stock.readout).to_contain_text("6,925.26")
    # The kernel answers in order, so this comes after all the rest. No answer may cut into it.
    stock.boxes.nth(3).evaluate("x => { x.value = 51; x.dispatchEvent(new Event('change')) }")
    expect(stock.readout).to_contain_text(
        f"{lib.optimal_policy(lib.EXAMPLE_2.replace(A1=51)).cost:,.2f}"
    )


@pytest.mark.parametrize(
    ("lost", "closes"), [("moves", True), ("answers", True), ("answers", False)]
)
def test_it_recovers_when_the_connection_drops_mid_move(tab, link, lost, closes):
    stock, live = Shown(tab), explorers.sawtooth()
    tab.page.evaluate("lost => link.losing = lost", lost)
    stock.type(0, "9000")  # this needs a new background too
    expect(stock.sheet).to_contain_text("Python is not answering")
    tab.page.evaluate("closes => { link.losing = ''; if (closes) link.socket.close(4000) }", closes)
    stock.expect_cost_for(D=9000)
    expect(stock.sheet).not_to_contain_text("not answering")
    live.set(D=9000)
    ticks = re.findall(">([^<]+)</text>", live.frame()["background"]["svg"])
    assert stock.root.locator(".rl-back text").all_text_contents() == ticks


def test_a_long_drag_does_not_grow_the_browsers_memory(tab):
    stock, tools = Shown(tab), tab.page.context.new_cdp_session(tab.page)
    tools.send("Performance.enable")

    def after(moves):
        stock.sliders.first.evaluate(LONG_DRAG, moves)
        tools.send("HeapProfiler.collectGarbage")
        return {x["name"]: x["value"] for x in tools.send("Performance.getMetrics")["metrics"]}

    before, later = after(30), after(90)
    growth = {name: later[name] - before[name] for name in before}
    # Keeping each frame would take 90 times 5 kB, and each set of marks 90 times 20 nodes.
    assert growth["JSHeapUsedSize"] < 400_000, growth
    assert growth["Nodes"] < 200 and growth["JSEventListeners"] < 50, growth


def test_projector_can_be_left_with_or_without_a_kernel(lab, tab):
    with tab.visiting(lab[1].write_notebook("projector.ipynb", ""), own_kernel=True):
        stock, window = Shown(tab), {"x": 0, "y": 0, "width": 1280, "height": 720}
        projector = stock.button("Projector")

        def enter():
            projector.click()
            expect(projector).to_have_attribute("aria-pressed", "true")
            assert stock.root.bounding_box() == window and stock.sheet.bounding_box()["width"] > 800
            assert projector.evaluate(IS_ON_TOP) and stock.sheet.evaluate(IS_ON_TOP)

        def expect_to_have_left():
            expect(projector).to_have_attribute("aria-pressed", "false")
            assert tab.page.locator("#jp-top-panel").evaluate(IS_ON_TOP)

        enter()
        stock.sliders.first.press("Escape")
        expect_to_have_left()
        enter()
        tab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        stock.sliders.first.press("ArrowRight")
        expect(stock.sheet).to_contain_text("run this cell again")
        expect(stock.root.get_by_text("needs anywidget")).to_be_hidden()
        tab.page.keyboard.press("Escape")
        expect_to_have_left()
        enter()
        tab.page.set_viewport_size({"width": 390, "height": 600})  # a phone has no Esc
        tab.page.wait_for_function(IS_ON_TOP, arg=projector.element_handle())
        projector.click()
        expect_to_have_left()


def test_in_projector_no_key_reaches_the_notebook_and_the_focus_comes_back(tab):
    stock, page = Shown(tab, "sawtooth"), tab.page
    cells = f"{CELLS}.map(x => [x.id, x.cell_type, x.execution_count])"
    before = page.evaluate(cells)
    stock.button("Projector").click()
    expect(stock.sliders.first).to_be_focused()
    strays = [
        lambda: stock.button("Reset").focus(),
        lambda: stock.readout.click(),
        lambda: page.evaluate("document.activeElement.blur()"),
        lambda: page.evaluate("jupyterapp.shell.currentWidget.content.activeCell.node.focus()"),
    ]
    for stray in strays:
        for key in ("b", "x", "m"):
            stray()
            page.keyboard.press(key)
    stock.sliders.first.press("Shift+Enter")
    page.keyboard.press("Shift+Tab")
    expect(stock.button("Projector")).to_be_focused()
    page.keyboard.press("Tab")
    expect(stock.sliders.first).to_be_focused()
    page.keyboard.press("Escape")
    expect(stock.button("Projector")).to_be_focused()
    assert page.evaluate(cells) == before
    page.keyboard.press("b")  # and now the notebook hears it
    page.wait_for_function(f"{CELLS}.length == 2")


@pytest.mark.parametrize("control", ["slider", "textbox"])
def test_a_control_keeps_its_own_keys_and_leaves_jupyter_the_rest(tab, control):
    stock, page = Shown(tab, "sawtooth"), tab.page
    is_saved = "!jupyterapp.shell.currentWidget.context.model.dirty"
    stock.sliders.first.press("1")  # goes into the box, and makes no heading of the cell
    page.keyboard.type("50\n")
    stock.expect_cost_for(D=150)
    stock.root.get_by_role(control).first.press("ArrowDown")
    stock.expect_cost_for(D=145)
    assert not page.evaluate(is_saved)
    page.keyboard.press("ControlOrMeta+s")
    page.wait_for_function(is_saved)
    stock.root.get_by_role(control).first.press("Shift+Enter")
    stock.expect_cost_for(D=120)


def test_a_server_without_anywidget_says_what_to_install(lab):
    browser, server = lab
    cell = "from repairable_kit import explorers\nexplorers.flow()"
    name = server.write_notebook("without.ipynb", cell)
    with lab_driver.open_notebook(browser, server, name, without="anywidget") as tab:
        tab.run_all()
        expect(tab.page.get_by_text("pip install anywidget")).to_be_visible()
        assert tab.page.locator(".rl-sheet").count() == 0


@pytest.mark.parametrize(
    ("make", "names"),
    [(explorers.sawtooth, ["bought lot Q₁", "repair lot Q₂", "annual cost K"]),
     (explorers.phase, ["lost share R", "lowest trough", "K by 4-9"])],
)  # fmt: skip
def test_on_a_phone_the_headline_follows_the_numbers_and_labels_are_readable(page, make, names):
    page.set_viewport_size({"width": 360, "height": 480})
    view_page.show(page, live := make())
    first = next(iter(live.controls))
    live.set(**{first: 1.3 * live.values[first]})
    page.evaluate("x => Object.entries(x).forEach(t => model.set(...t))", live.view.get_state())
    page.get_by_role("slider").last.scroll_into_view_if_needed()
    headline = page.locator(".rl-headline")
    assert [x.strip() for x in headline.locator("dt").all_text_contents()] == names
    numbers = {name: value for line in live.readout.lines for name, value, _ in line}
    shown = [float(x.replace(",", "")) for x in headline.locator("b").all_text_contents()]
    assert shown == pytest.approx([numbers[name] for name in names], rel=1e-3)
    assert headline.evaluate(IS_ON_TOP) and headline.evaluate("x => x.scrollWidth <= x.clientWidth")
    assert min(page.locator(".rl-sheet text").evaluate_all(LABEL_PIXELS)) > 11


def test_a_notice_stands_under_its_slider_and_comes_into_view(page):
    page.set_viewport_size({"width": 360, "height": 480})
    view_page.show(page, explorers.sawtooth())
    dial = page.locator(".rl-dial").nth(4)
    dial.get_by_role("textbox").fill("77")
    dial.evaluate("node => node.scrollIntoView({block: 'end'})")
    page.evaluate("() => { model.send = ({token}) => window.token = token }")
    page.keyboard.press("Enter")
    page.evaluate("model.set('notices', {A2: 'Not <b>77</b>.'})")
    page.evaluate("model.set('answered', token)")
    expect(dial.get_by_role("textbox")).to_have_value("50")
    expect(dial.get_by_role("alert")).to_have_text("Not <b>77</b>.")
    expect(dial.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
    page.evaluate("model.set('notices', {})")
    expect(dial.get_by_role("alert", include_hidden=True)).to_be_empty()
