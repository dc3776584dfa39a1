"""The built website, from disk and from a web server. Set BUILT_SITE to test one already built."""

import base64
import gzip
import os
import re
import subprocess
import sys
import zipfile
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import repairable_lib as lib
from repairable_kit.checker.replies import SIGNS
from repairable_kit.exercises import BANK, check
from repairable_kit.site.pages import page_file
from repairable_kit.widgets import Dial
from repairable_kit.widgets.view import SceneView
from tests.browser.site_pages import OLD_ADDRESSES, PHONE, act, enter, words
from tests.notebooks import retired
from tests.notebooks.course import NOTEBOOKS, ROOT, explorers_of, outputs, prose
from tools.lab_driver import PATIENCE
from tools.site_driver import Visit


def file_of(name):
    return page_file(f"{name}.ipynb")


def html_of(site, name):
    return (site / file_of(name)).read_text("utf-8")


def first_with(site, text):
    """The first notebook whose page holds `text`."""
    return next(name for name in NOTEBOOKS if text in html_of(site, name))


def first_explorer(visit, name, selector):
    """The first of a page's explorers that matches `selector`, and the same one in Python."""
    pairs = zip(visit.explorers(), explorers_of(name), strict=True)
    matches = "(box, selector) => box.matches(selector)"
    return next((box, x) for box, (x, _) in pairs if box.evaluate(matches, selector))


def dials_of(explorer):
    return [name for name, control in explorer.controls.items() if isinstance(control, Dial)]


def assert_numbers_are_those_of_the_controls(box, explorer):
    shown = act(box)
    explorer.set(**dict(zip(dials_of(explorer), shown["values"], strict=True)))
    assert shown["readout"] == words(explorer.readout.html())


def test_every_link_leads_somewhere(site):
    for name in NOTEBOOKS:
        html = html_of(site, name)
        for link in map(urlsplit, re.findall(r'(?:href|src|data-view|data-index)="(.+?)"', html)):
            if not link.scheme:
                target = site / (unquote(link.path) or file_of(name))
                assert target.is_file(), (name, link.path)
                if link.fragment:
                    assert f'id="{link.fragment}"' in target.read_text("utf-8"), (name, link)
        download = re.search(r'href="([^"]+)" download', html)[1]
        assert (site / download).read_bytes() == (ROOT / f"notebooks/{name}.ipynb").read_bytes()


@pytest.mark.skipif("BUILT_SITE" not in os.environ, reason="only a site built in full can tell")
def test_the_site_is_small(site):
    assert sum(file.stat().st_size for file in site.rglob("*")) < 40e6


def test_every_address_of_version_0_2_leads_to_what_it_did(site):
    for address in OLD_ADDRESSES:
        path, _, anchor = address.partition("#")
        today = site / path.replace("13_reference", "reference")
        assert (site / path).read_bytes() == today.read_bytes() != b"version 0.2", address
        if anchor not in ("", "13.-Reference"):  # which was the top of the page
            assert f'id="{anchor}"' in today.read_text("utf-8"), address


def test_every_address_of_version_0_3_leads_somewhere(site):
    addresses = (ROOT / "tests/released/addresses_0.3.txt").read_text("utf-8").split()
    assert [address for address in addresses if not (site / address).is_file()] == []


def test_the_menu_has_the_core_then_the_rest_of_the_report_then_extensions(site):
    menu = re.search(r'<nav aria-label="Lessons">(.*?)</nav>', html_of(site, "reference"), re.S)[1]
    groups = [re.findall(r'href="(\d+|[a-z]+)', part) for part in menu.split("<p>")[1:]]
    assert groups == [
        ["index", "01", "02", "03", "04", "05", "06"], ["07", "08"],
        ["09", "10", "11", "12", "13"], ["lecture", "reference"],
    ]  # fmt: skip
    assert re.findall("<p>(.*?)</p>", menu)[:3] == [
        "The core", "Sections 6 and 7 of the report", "Extensions",
    ]  # fmt: skip


@pytest.mark.parametrize("what", ["your own files", "Checking a formula", "A fresh one"])
def test_what_needs_python_says_so_and_where_to_get_the_notebook(site, what):
    html = html_of(site, first_with(site, f'{what} needs Python: use <a href="#notebook">'))
    assert "run python start.py" in words(html.partition('id="notebook"')[2])


def test_the_course_that_a_reader_downloads_is_whole(site, tmp_path):
    with zipfile.ZipFile(site / "repairable-course.zip") as archive:
        archive.extractall(tmp_path)
    course = tmp_path / "repairable-course"
    for name in ("start.py", "pyproject.toml", "requirements.txt", "README.md"):
        assert (course / name).read_bytes() == (ROOT / name).read_bytes()
    assert sorted(x.stem for x in course.glob("notebooks/*.ipynb")) == list(NOTEBOOKS)
    code = "from repairable_kit import explorers as x; x.sawtooth(); x.loop(); print(x.__file__)"
    options = {"cwd": course, "env": os.environ | {"PYTHONPATH": str(course)}, "text": True}
    assert "repairable-course" in subprocess.check_output([sys.executable, "-c", code], **options)


def unpacked(file):
    return gzip.decompress(base64.b64decode(file.read_text().split('"')[1])).decode()


def test_the_boards_data_is_stored_once(site):
    boards = [x for x in site.glob("frames/*") if '"equations"' in unpacked(x)]
    assert sum("own-view board" in html_of(site, name) for name in NOTEBOOKS) > len(boards) > 0


def attempts(exercise):
    if exercise.kind == "choice":
        return [exercise.answer, *exercise.mistakes.values()]
    right = float(exercise.answer)
    values = [right, -right, 1.015 * right, 7.7 * right, *map(float, exercise.mistakes.values())]
    head = exercise.unit.split(" a ")[0]
    return [
        *(f"{value:.6g}" for value in values), f"{right:.3g}", f"{right:,.4f} {exercise.unit}",
        f"{right:.6g} {head}", f"{12 * right:.6g} months", f"{right / 12:.6g} a month",
        f"{100 * right:.6g}%", f"${right:.6g}", f"{right:.6g} furlongs", f"{right:.2g}",
        f"{right / 100:.6g}", *[f"+/-{right:.6g}"] * (exercise.stated_with == "±"),
    ]  # fmt: skip


@pytest.fixture(scope="class", params=NOTEBOOKS)
def name(request):
    return request.param


@pytest.fixture(scope="class")
def visit(browser, site, name):
    with Visit(browser, site.as_uri(), file_of(name), color_scheme="dark", **PHONE) as visit:
        yield visit
        assert not visit.faults


class TestEveryPage:
    """Each page is opened once, from disk on a dark phone, and must end with no fault."""

    def test_it_reads(self, visit, name):
        page, order = visit.page, list(NOTEBOOKS)
        place = order.index(name)
        for way, near in (("prev", order[:place][-1:]), ("next", order[place + 1 :][:1])):
            links = page.locator(f"a[rel={way}]").all()
            assert [link.get_attribute("href") for link in links] == list(map(file_of, near))
        assert page.locator(".menu a").count() == len(NOTEBOOKS)
        folds = prose(name) + "".join(x.get("data", {}).get("text/html", "") for x in outputs(name))
        assert page.locator("main details:not([open], .quiet)").count() == folds.count("<details")
        pictures = [x for x in outputs(name) if "image/png" in x.get("data", {})]
        assert page.locator("main img[alt], .rl-explorer:not([hidden])").count() == len(pictures)

        page.evaluate("document.querySelectorAll('main details').forEach(x => x.open = true)")
        text = page.evaluate("""() => {
            const copy = document.querySelector("main").cloneNode(true);
            copy.querySelectorAll("pre, code, math, style").forEach(x => x.remove());
            return copy.textContent;
        }""")
        assert not re.findall(r"\\[a-zA-Z(\[]+|\$\$|\$[A-Za-z]\w*\$|[_^]\{|\*\*|```", text)
        assert not page.locator("mjx-merror, merror, mjx-mtext[style*=red], a p, p a h2").count()
        page.wait_for_function("document.documentElement.scrollWidth <= 375")

    def test_it_shows_nothing_that_only_a_notebook_needs(self, visit, site, name):
        assert not re.search(r'^"\w"', "\n".join(visit.page.locator("li").all_inner_texts()), re.M)
        code = "\n".join(visit.page.locator("pre").all_text_contents())
        assert not re.search(r"^%%check \d", code, re.M)
        for cell in NOTEBOOKS[name].cells:
            if cell.cell_type == "code" and cell.metadata.get("jupyter", {}).get("source_hidden"):
                assert cell.source.strip() not in code
            elif re.match(r"%%check \d.*\n[^#]", cell.source):  # the line to start from
                assert cell.source.splitlines()[1] in code

    def test_every_prompt_can_be_carried_out_and_shows_the_librarys_numbers(self, visit, name):
        for box, (explorer, moves) in zip(visit.explorers(), explorers_of(name), strict=True):
            if not isinstance(explorer.view, SceneView):
                continue
            presets = {preset.name: preset for preset in explorer.scene.presets}
            dials = dials_of(explorer)
            with explorer.unseen():
                for move in [{}, *moves, *({"preset": x} for x in presets)]:
                    start = move.get("preset", "Reset")
                    explorer.load(presets[start]) if start in presets else explorer.reset()
                    for control, value in ({"preset": start} | move).items():
                        if control == "preset":
                            shown = act(box, press=value)
                        elif control in dials:
                            shown = act(box, type=[(dials.index(control), value)])
                        else:
                            shown = act(box, choose=(control, value))
                        if control != "preset":
                            explorer.set(**{control: value})
                        assert shown["readout"] == words(explorer.readout.html()), move
                        values = [explorer.values[x] for x in dials]
                        assert shown["values"] == pytest.approx(values, rel=1e-12)
                        assert not shown["notices"]

    def test_an_exercise_gets_the_verdict_and_the_hint_that_python_gives(self, visit, name):
        labels = [x for x in BANK if x.partition(".")[0].zfill(2) == name[:2]]
        labels = [x for x in labels if x not in retired.EXERCISES]
        labels = [x for x in labels if BANK[x]().kind in ("number", "choice")]
        assert visit.page.locator("form").count() == len(labels)
        assert labels or not 1 <= list(NOTEBOOKS).index(name) <= 13
        for label in labels:
            tries = attempts(BANK[label]())
            replies = visit.page.locator(f"form[aria-label='Exercise {label}']").evaluate(
                """(form, tries) => tries.map((text) => {
                    if (form.typed) form.typed.value = text;
                    form.querySelector(form.typed ? "button" : `[value="${text}"]`).click();
                    return form.querySelector("[role=status]").textContent;
                })""",
                tries,
            )
            for attempt, reply in zip(tries, replies, strict=True):
                verdict = check(label, attempt)
                assert reply.startswith(SIGNS[verdict.status]), (label, attempt, reply)
                if "furlongs" not in attempt:  # a notebook says to put such a word after a #
                    assert verdict.message.removeprefix("Not yet. ") in reply, (label, attempt)


def test_enter_checks_a_typed_answer(browser, site):
    with Visit(browser, site.as_uri(), file_of(first_with(site, 'name="typed"'))) as visit:
        form = visit.page.locator("form:has(input)").first
        label = form.get_attribute("aria-label").split()[1]
        enter(form.get_by_role("textbox"), f"{float(BANK[label]().answer):.6g}")
        expect(form.get_by_role("status")).to_contain_text("✓ Right")


@pytest.fixture
def recorded(browser, site, web):
    """On a phone, an explorer whose sliders move one at a time, and the same one in Python."""
    name = first_with(site, "explorer some-positions")
    with Visit(browser, web, file_of(name), **PHONE) as visit:
        yield visit.page, *first_explorer(visit, name, ".some-positions")


def test_a_control_that_cannot_take_a_value_or_goes_back_says_so_beside_it(recorded):
    page, box, explorer = recorded
    expect(box.locator("+ .aside")).to_contain_text("stop at recorded values")
    first, last = box.locator(".rl-dial").first, box.locator(".rl-dial").last
    low, high = explorer.controls[dials_of(explorer)[0]].ends
    opening = act(box)["values"]

    enter(first.get_by_role("textbox"), f"{low + 0.98765 * (high - low):.7g}")
    expect(first.get_by_role("alert")).to_contain_text("The nearest that this page has is")
    expect(first.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
    assert act(box)["values"][0] != opening[0]
    assert_numbers_are_those_of_the_controls(box, explorer)

    for key in ("End", "ArrowLeft"):  # the notice outlasts the first step of a drag
        last.get_by_role("slider").press(key)
        assert act(box)["values"][0] == opening[0]
        expect(last.get_by_role("alert")).to_contain_text("Back to")
        expect(last.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
        assert_numbers_are_those_of_the_controls(box, explorer)
    assert not act(box, press="Reset")["notices"]


def test_a_file_that_fails_to_load_leaves_the_controls_true_and_is_tried_again(recorded):
    page, box, explorer = recorded
    opening, slider = act(box), box.get_by_role("slider").first
    page.route("**/frames/**", lambda route: route.abort(), times=1)
    slider.press("End")
    expect(box.get_by_role("alert").first).to_contain_text("could not be loaded")
    assert act(box)["values"] == opening["values"]
    slider.press("End")
    assert act(box)["values"] != opening["values"] and not act(box)["notices"]
    assert_numbers_are_those_of_the_controls(box, explorer)


def test_the_point_on_the_contours_can_be_dragged(browser, web):
    with Visit(browser, web, "05_optimal_lots.html") as visit:
        box, explorer = first_explorer(visit, "05_optimal_lots", ":has(.rl-grip)")
        opening, mouse = act(box)["values"], visit.page.mouse
        box.locator(".rl-grip").hover()
        grip = box.locator(".rl-grip").bounding_box()
        mouse.down()
        mouse.move(grip["x"] + 140, grip["y"] - 60)
        mouse.up()
        (Q1, Q2), readout = act(box)["values"], act(box)["readout"]
        assert 1.2 * opening[0] < Q1 and 1.2 * opening[1] < Q2
        assert f"K by 4-9 {lib.annual_cost(explorer.item, Q1, Q2):,.2f}" in readout


def test_the_board_works_in_full_with_its_font_on_a_strict_host(browser, web):
    with Visit(browser, web, "04_annual_cost.html", **PHONE) as visit:
        board = visit.page.locator(".explorer.board").first
        assert not board.get_by_role("radio").count()
        board.get_by_label("Jump to").select_option("4-15")
        board.get_by_label("Numbers").select_option("Example 1")
        board.get_by_role("slider").press("End")
        expect(board).to_contain_text(f"{lib.unconstrained_policy(lib.EXAMPLE_1).Q2:.3f}")
        fonts = visit.page.evaluate("[...document.fonts].map((x) => [x.family, x.status])")
        assert ["Board Math", "loaded"] in fonts
        visit.page.evaluate("document.querySelectorAll('main details').forEach(x => x.open = true)")
        cut = visit.page.locator("mjx-container.cut").first  # too wide for a phone, and says so
        assert "scroll" in cut.evaluate("x => getComputedStyle(x, '::after').content")
        assert not visit.faults


def test_the_board_has_its_room_before_it_wakes_and_a_link_finds_its_heading(browser, site, web):
    name = first_with(site, "own-view board")
    anchor = re.findall(r'<h\d id="(.+?)"', html_of(site, name).partition("</main>")[0])[-1]
    with browser.new_page(**PHONE) as page:
        board, held, is_free = page.locator(".explorer.board").first, [], False

        def rooms():
            for width, height in [(1920, 1080), (1280, 720), (700, 900), (320, 560), (375, 630)]:
                page.set_viewport_size({"width": width, "height": height})
                yield board.bounding_box()["height"]

        # The frames come late, and to a browser that does not hold its place as the page grows.
        page.route(
            "**/frames/**", lambda route: route.continue_() if is_free else held.append(route)
        )
        page.goto(f"{web}/{file_of(name)}#{anchor}", wait_until="domcontentloaded")
        page.evaluate("document.documentElement.style.overflowAnchor = 'none'")
        expect(board.locator("img")).to_be_visible()
        asleep, is_free = list(rooms()), True
        for route in held:
            route.continue_()
        page.locator("html[data-typeset]").wait_for(state="attached", timeout=PATIENCE)
        assert page.locator(":target").bounding_box()["y"] == pytest.approx(0, abs=2)
        assert not page.locator(".explorer > img").count()  # none is left to wake later
        assert list(rooms()) == pytest.approx(asleep, abs=1)


def test_the_loop_works_in_full_and_its_page_is_accessible(browser, site):
    name = first_with(site, "own-view loop")
    with Visit(browser, site.as_uri(), file_of(name)) as visit:
        loop, explorer = first_explorer(visit, name, ".loop")
        loop.get_by_role("button", name="Example 2").click()
        expect(loop).to_contain_text(f"{lib.optimal_policy(lib.EXAMPLE_2).Q1:.1f}")
        loop.get_by_role("button", name="Play").click()
        expect(loop.get_by_role("slider")).not_to_have_value("0")
        loop.get_by_role("button", name="Reset").click()
        expect(loop).to_contain_text(f"{explorer.result.Q1:.2f}")
        expect(loop.get_by_role("slider")).to_have_value("0")
        assert not visit.faults
        for theme in ("light", "dark"):
            visit.page.emulate_media(color_scheme=theme)
            result = Axe().run(visit.page)
            assert not result.violations_count, result.generate_report()


@pytest.mark.parametrize("name", ["04_annual_cost", "reference"])
def test_a_page_prints_within_the_paper_with_its_answers_unfolded(browser, site, name):
    paper = {"viewport": {"width": 680, "height": 960}, "color_scheme": "dark"}  # A4, less margins
    with Visit(browser, site.as_uri(), file_of(name), **paper) as visit:
        page = visit.page
        page.emulate_media(media="print")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert not page.locator("main details:not([open], .quiet)").count()
        expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        expect(page.locator(".menu")).to_be_hidden()
        page.wait_for_function("document.documentElement.scrollWidth <= 680")
