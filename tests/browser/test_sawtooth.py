"""The sawtooth, which the browser draws: on the website against the library, and in a notebook."""

import json
import random

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import repairable_lib as lib
from repairable_kit import explorers
from repairable_kit.explorers.readouts import cost_line, lots_line
from repairable_kit.widgets import Readout
from repairable_lib.solvers import has_repair_lot
from tests.browser.site_pages import ACT, PHONE, act, enter, words
from tools.benchmark_sliders import ROUND_TRIP, drag, show, slow_link
from tools.site_driver import Visit

SYMBOLS = ("D", "r0", "r2", "A1", "A2", "h1", "h2", "tau1", "tau2")

# Reads the picture as a reader would: each place against the labelled ticks of its axes.
DRAWN = """(box) => {
    const all = (selector) => [...box.querySelectorAll(selector)];
    const at = (node, name) => Number(node.getAttribute(name));
    const number = (text) => Number(text.textContent.replace("k", "e3").replace("M", "e6"));
    const scale = ([zero, next], way, shift) => (place) =>
        number(next) * (place + shift - at(zero, way)) / (at(next, way) - at(zero, way));
    const upright = all(".rl-back text[text-anchor=end]");
    const lower = upright.findLastIndex((text) => text.textContent === "0");
    const time = scale(all(".rl-back text[text-anchor=middle]"), "x", 0);
    const level = { shelf: scale(upright, "y", 4), pile: scale(upright.slice(lower), "y", 4) };
    const drawn = {};
    for (const line of all(".rl-curve, .rl-ghost")) {
        const places = line.getAttribute("points").split(" ").map((x) => x.split(",").map(Number));
        const name = (line.matches(".rl-ghost") ? "ghost " : "") + line.dataset.is;
        drawn[name] = places.flatMap(([x, y]) => [time(x), level[line.dataset.is](y)]).join(" ");
    }
    for (const mark of all(".rl-marks .rl-mark")) {
        const [x] = mark.getAttribute("transform").match(/[-\\d.e]+(?= )/);
        drawn[mark.dataset.is] = `${drawn[mark.dataset.is] ?? ""} ${time(Number(x))}`;
    }
    const band = box.querySelector(".rl-marks .rl-band");
    if (band) drawn.band = `${time(at(band, "x"))} ${time(at(band, "x") + at(band, "width"))}`;
    return drawn;
}"""


def as_arrays(drawn):
    return {name: np.array(text.split(), float) for name, text in drawn.items()}


def typing(values):
    return [(SYMBOLS.index(name), repr(value)) for name, value in values.items()]


def seeded_items(count):
    """Items of every size. One in ten is of each awkward kind."""
    draw = random.Random(1966)

    def spread(low, high):
        return float(f"{10 ** draw.uniform(low, high):.3g}")

    for number in range(count):
        values = {
            "D": spread(-1, 6), "r0": draw.randint(1, 99) / 100, "r2": draw.randint(1, 100) / 100,
            "A1": spread(0, 4), "A2": spread(0, 4), "h1": spread(-1, 4), "h2": spread(-1, 3),
            "tau1": draw.choice([0, spread(-2, 1)]), "tau2": draw.choice([0, spread(-2, 0)]),
        }  # fmt: skip
        awkward = [
            {draw.choice(["r0", "r2"]): 0},
            {"r0": 1, "r2": 1},
            {"r0": draw.choice([0.9999, 0.999999]), "r2": 1, "A1": spread(4, 6), "A2": 1},
            {"r0": draw.randint(1, 30) / 100, "h2": 0},
        ]
        yield lib.Item(**values | (awkward[number % 10] if number % 10 < len(awkward) else {}))


@pytest.fixture(scope="module")
def visit(browser, web):
    with Visit(browser, web, "index.html") as visit:
        yield visit
        assert not visit.faults


@pytest.fixture
def box(visit):
    box = visit.explorers()[0]
    act(box, press="Reset")
    return box


def test_its_numbers_vertices_and_marks_are_the_librarys_for_300_items(box):
    items = list(seeded_items(300))
    policies = list(map(lib.optimal_policy, items))
    assert sum(x.n == 1 for x in policies) > 20 and sum(x.n > 10_000 for x in policies) > 10
    assert sum(x.is_mixed and not has_repair_lot(x, x.R) for x in items) > 20
    assert sum(x.r == 0 for x in items) == sum(x.R == 0 for x in items) == 30

    script = f"""async (box, moves) => {{
        const seen = [];
        for (const type of moves) seen.push([await ({ACT})(box, {{ type }}), ({DRAWN})(box)]);
        return seen;
    }}"""
    moves = [typing({name: getattr(item, name) for name in SYMBOLS}) for item in items]
    for item, policy, (shown, drawn) in zip(
        items, policies, box.evaluate(script, moves), strict=True
    ):
        assert shown["values"] == [getattr(item, name) for name in SYMBOLS] and not shown["notices"]
        lines = [lots_line(policy) + cost_line(policy)[:1]]
        assert shown["readout"].startswith(words(Readout(lines).html())), item

        drawn = as_arrays(drawn)
        years = drawn["shelf"][-2]
        assert years >= 2 * policy.cycle * (1 - 1e-9) or years > 999 * policy.T2
        assert ("too many lots" in shown["readout"]) == (years < policy.cycle)
        curves = lib.sawtooth_curves(item, policy, years)
        for name, curve in (("shelf", curves.rfi), ("pile", curves.nrfi)):
            for seen, right in ((drawn[name][::2], curve.time), (drawn[name][1::2], curve.level)):
                np.testing.assert_allclose(seen, right, atol=1e-7 * right.max(), err_msg=str(item))
        orders = np.arange(policy.delta_a, years * (1 - 1e-9), policy.T1) if policy.Q1 else []
        events = {"delivery": curves.procurements, "repair": curves.repairs, "order": orders}
        for kind, times in (events | {"induction": curves.inductions}).items():
            right = times if len(times) <= 70 else []
            np.testing.assert_allclose(drawn.get(kind, []), right, atol=1e-9 * years)
        assert ("band" in drawn) == (item.r > 0)
        if item.r > 0 and drawn["band"][1] < 0.999 * years:
            for end, times in zip(drawn["band"], (curves.inductions, curves.repairs), strict=True):
                assert np.abs(times - end).min() < 1e-9 * years
            assert np.ptp(drawn["band"]) == pytest.approx(item.tau2, abs=1e-9 * years)


@pytest.mark.parametrize(
    "values",
    [
        {"D": 0}, {"D": -3.5}, {"r0": 95}, {"r2": 250}, {"r2": -0.1}, {"h2": -1}, {"tau1": -1},
        {"A1": 1e31}, {"r0": 1e-40}, {"A1": 0}, {"A2": 0}, {"h1": 0}, {"h2": 0},
        {"r0": 0, "A2": 0}, {"r0": 1, "r2": 1, "A1": 0, "h1": 0}, {"A1": 1e12, "A2": 0.001},
        {"r0": 1, "r2": 1, "h1": 0, "h2": 0}, {"D": 1e30}, {"D": 1e-30}, {"tau1": 1e30},
        {"D": 100, "r0": 0, "A1": 50, "h1": 100, "tau1": 0.3},  # τ1 is three cycles exactly
    ],
    ids=str,
)  # fmt: skip
def test_it_refuses_and_explains_in_the_notebooks_words(box, in_python, values):
    in_python.reset()
    for name, value in values.items():  # one by one, since the time axis remembers
        in_python.set(**{name: value})
        shown = act(box, type=typing({name: value}))
    assert shown["readout"] == words(in_python.readout.html())
    assert box.locator(".rl-curve").count() == (0 if in_python.refusal else 2)
    expect(box.locator(".rl-instead")).to_have_text(in_python.refusal or "")


@pytest.fixture(scope="module")
def in_python():
    explorer = explorers.sawtooth(lib.SKETCH)
    with explorer.unseen():
        yield explorer


def test_a_typed_value_stays_when_another_slider_moves(box):
    enter(box.get_by_role("textbox").first, 150)
    box.get_by_role("slider").nth(1).press("ArrowLeft")
    shown = act(box)
    assert shown["values"][:2] == [150, 0.79] and not shown["notices"]
    assert f"{lib.optimal_policy(lib.SKETCH.replace(D=150, r0=0.79)).cost:,.2f}" in shown["readout"]


def test_pin_keeps_the_curves_until_reset(box):
    before = as_arrays(box.evaluate(DRAWN))
    box.get_by_role("button", name="Pin").click()
    expect(box.get_by_role("button", name="Pin")).to_have_attribute("aria-pressed", "true")
    act(box, type=typing({"D": 30}))
    after = as_arrays(box.evaluate(DRAWN))
    for name in ("shelf", "pile"):
        np.testing.assert_allclose(after[f"ghost {name}"], before[name], atol=1e-9)
        assert after[name][1::2].max() == pytest.approx(before[name][1::2].max() / 2)
    act(box, type=typing({"D": 12_000}))  # a shorter time axis cuts the ghost
    after = as_arrays(box.evaluate(DRAWN))
    assert after["ghost shelf"][-2] == pytest.approx(after["shelf"][-2])
    act(box, press="Reset")
    assert not box.locator(".rl-ghost").count()
    expect(box.get_by_role("button", name="Pin")).to_have_attribute("aria-pressed", "false")


def test_pointing_at_a_jump_reads_both_sides_of_it(box):
    act(box, type=typing({"D": 150}))
    box.locator(".rl-marks [data-is=repair]").first.hover(force=True)
    best = lib.optimal_policy(lib.SKETCH.replace(D=150))
    left = best.Q1 - 150 * best.k * best.T2
    expect(box.locator(".rl-tip")).to_contain_text(f"RFI {left:.2f} → {left + best.Q2:.2f} units")
    expect(box.locator(".rl-tip")).to_contain_text("a repair lot arrives")


def test_back_closes_the_projector_and_the_page_is_accessible(visit, box):
    box.get_by_role("button", name="Projector").click()
    expect(box.locator(".rl-projector .rl-sheet")).to_be_in_viewport(ratio=1)
    visit.page.go_back()
    expect(box.locator(".rl-projector")).to_have_count(0)
    result = Axe().run(visit.page)
    assert not result.violations_count, result.generate_report()


def test_on_a_phone_the_answer_is_seen_to_change_and_the_labels_can_be_read(browser, web):
    with Visit(browser, web, "index.html", **PHONE) as visit:
        box, loaded = visit.explorers()[0], list(visit.requests)
        for part in (".rl-sheet", ".rl-headline", "[type=range]"):
            expect(box.locator(part).first).to_be_in_viewport(ratio=1)
        assert sum("/frames/" in url for url in loaded) == 1  # the sliders and the presets
        sizes = box.locator(".rl-sheet text").evaluate_all(
            "all => all.map((x) => parseFloat(getComputedStyle(x).fontSize) * x.getScreenCTM().a)"
        )
        assert min(sizes) > 12

        box.get_by_role("slider").first.press("End")
        box.get_by_role("slider").nth(6).press("End")  # h2, which is below the first screen
        best = lib.optimal_policy(lib.SKETCH.replace(D=100_000, h2=1000))
        headline = [f"{x:,.2f}" for x in (best.Q1, best.Q2, best.cost)]
        expect(box.locator(".rl-headline b")).to_have_text(headline)
        for part in (".rl-sheet", ".rl-headline"):
            expect(box.locator(part)).to_be_in_viewport(ratio=0.99)
        assert visit.requests == loaded and not visit.faults


@pytest.fixture
def live(tab):
    """The sawtooth in JupyterLab, where Python calls it `stock`."""
    show(tab, "from repairable_kit import explorers\n(stock := explorers.sawtooth())")
    return tab.page.locator(".rl-explorer")


def expect_the_picture_of_figure(tab, live):
    """The screen has the curves and ghosts of Python's `.figure`, which end where its axes do."""
    lines = "[x for ax in stock.figure.axes for x in ax.lines if x.get_linestyle() == ':']"
    lines += " + [pen.drawn['stock'] for pen in stock.pens]"
    right = json.loads(tab.ask(f"print([x.get_xydata().ravel().tolist() for x in {lines}])"))
    drawn = as_arrays(live.evaluate(DRAWN))
    names = [x for x in ("ghost shelf", "ghost pile", "shelf", "pile") if x in drawn]
    for name, places in zip(names, right, strict=True):
        np.testing.assert_allclose(drawn[name], places, atol=1e-7, err_msg=name)


def test_over_a_slow_link_a_drag_shows_every_step_and_python_ends_on_the_same_picture(tab, live):
    with slow_link(tab.page, ROUND_TRIP):
        seen = drag(tab.page, 46)
        assert (seen.pictures, seen.snaps) == (46, 0)
        tab.until_printed("print(stock.item.D)", "1000.0")
        expect_the_picture_of_figure(tab, live)

        # Pin comes before Python has heard of the move, which must not be undone meanwhile.
        pin_at_once = f"""async (box) => {{
            await ({ACT})(box, {{ type: [[0, 800], [0, 750]] }});
            await ({ACT})(box, {{ press: "Pin" }});
            return ({ACT})(box, {{ type: [[1, 0.9]] }});
        }}"""
        assert live.evaluate(pin_at_once)["values"][:2] == [750, 0.9]
        tab.until_printed("print(stock.item.D, stock.item.r0)", "750.0 0.9")
        expect(live.locator(".rl-ghost")).to_have_count(2)
        expect_the_picture_of_figure(tab, live)


def test_python_moves_pins_and_refuses_the_picture(tab, live):
    readout = live.locator(".rl-readout")
    tab.ask("stock.buttons['Pin'].value = True; stock.set(D=30)")
    expect(readout).to_contain_text("842.25")  # half the published cost
    expect_the_picture_of_figure(tab, live)
    tab.ask("stock.refuse('Not <b>now</b>.')")
    expect(live.locator(".rl-instead")).to_have_text("Not <b>now</b>.")
    live.get_by_role("button", name="Reset").click()
    expect(readout).to_contain_text("1,684.50")
    expect_the_picture_of_figure(tab, live)


def test_it_moves_while_python_is_silent_and_says_so(tab, live):
    with slow_link(tab.page):
        tab.page.evaluate("link.losing = 'moves'")
        assert "3,369.00" in act(live, type=typing({"D": 480}))["readout"]
        expect(live.locator(".rl-notice")).to_contain_text("Python is not answering")
        expect(live.locator(".rl-instead")).to_be_hidden()
    tab.until_printed("print(stock.item.D)", "480.0")
    expect(live.locator(".rl-notice")).to_be_empty()
