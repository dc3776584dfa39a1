"""The game in Chromium: alone in a page, in JupyterLab and on the site. And the lecture's notes."""

import random
import re

import numpy as np
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pytest import approx

from repairable_kit import explorers
from repairable_kit.explorers.game_rules import Play, played, reference_play
from repairable_lib import Refusal
from tests.browser.site_pages import PHONE, words
from tools import view_page
from tools.site_driver import Visit
from tools.view_page import press

REPORT, BEST = reference_play("clock"), reference_play("just in time")
# Tries each move in turn, and gives the weeks played and the sums on show after it.
TRY = """(moves) => moves.map((move) => {
    document.querySelectorAll(".rl-game input").forEach((box, i) => (box.value = move[i]));
    document.querySelector(".rl-lead").click();
    const sums = [...document.querySelectorAll("[data-play=yours] b")];
    return [model.get("moves").length, ...sums.map((x) => +x.textContent.replace(/[$,]/g, ""))];
})"""


def box(page, name):
    return page.get_by_role("spinbutton", name=name, exact=True)


def total(page, play):
    return page.locator(f"[data-play={play}] .rl-total")


def type_in(page, moves):
    """Play by keyboard alone, from the Buy box."""
    for buy, repair in moves:
        if repair:
            for key in ("Tab", *str(repair), "Shift+Tab"):
                page.keyboard.press(key)
        page.keyboard.type(f"{buy or ''}\n")


def test_the_browser_takes_refuses_and_prices_moves_as_python_does(page):
    rng = random.Random(1966)
    view_page.show(page, explorers.game())
    for _ in range(4):
        play, moves, expected = Play(), [], []
        while len(play.moves) < 20:
            buy = rng.choice([0] * 12 + [1, 2, 4, 5, 7, 100, 101, -1, 2.5])
            moves.append((buy, rng.choice([0] * 6 + [4, 6, 8, 12, 16, 40, -4])))
            try:
                play = play.after(*moves[-1])
            except Refusal:
                assert moves[-1] != (5, 0)  # which is always allowed
            expected.append([len(play.moves), play.cost, *play.components])
        assert page.evaluate(TRY, moves) == expected
        press(page, "Start again")


def test_a_refusal_gives_its_reason_and_undo_takes_back_a_week_or_a_new_start(page):
    view_page.show(page, explorers.game())
    for buy, repair, why in [
        ("0", "4", "5 units are needed this week, and the shelf would hold 3"),
        ("5", "16", "only 12 carcasses are waiting"), ("5", "6", "groups of 4. Try 4 or 8"),
        ("1e", "8", "whole numbers"),  # which the browser reports as an empty box
    ]:  # fmt: skip
        box(page, "Repair").fill(repair)
        box(page, "Buy").clear()
        page.keyboard.type(f"{buy}\n")
        expect(page.locator(".rl-refusal")).to_contain_text(why)
    page.evaluate(TRY, [(20, 0), (0, 16)])
    press(page, "Start again")
    expect(total(page, "yours")).to_have_text("$0")
    press(page, "Undo")
    press(page, "Undo")
    assert page.evaluate("model.get('moves')") == [[20, 0]]
    expect(box(page, "Repair")).to_have_value("16")


def test_the_report_comes_only_at_the_end_and_the_best_only_when_asked(page):
    view_page.show(page, explorers.game([(5, 0)] * 19))
    game = page.locator(".rl-game")
    assert not re.search("report|best|2,400|2,240", game.inner_text())
    page.evaluate(TRY, [(5, 0)])
    expect(total(page, "report")).to_have_text("$2,400")
    assert "2,240" not in game.inner_text()
    press(page, "Show the best")
    expect(total(page, "best")).to_have_text("$2,240")
    assert "Buy 20 in weeks 1 and 11. Repair 20 in weeks 5, 8, 15 and 18." in game.inner_text()

    for name, play in (("yours", played([(5, 0)] * 20)), ("report", REPORT), ("best", BEST)):
        panel = page.locator(f"[data-play={name}]")
        ticks = panel.locator("text[text-anchor=end]").evaluate_all(
            "ticks => ticks.map(x => [x.getAttribute('y') - 4, +x.textContent])"
        )
        for column, stock, its in ((1, "shelf", ticks[:3]), (2, "pile", ticks[3:])):
            points = panel.locator(f"g[data-is={stock}] .rl-curve").get_attribute("points")
            heights = [float(point.split(",")[1]) for point in points.split()]
            levels = np.polyval(np.polyfit(*np.transpose(its), 1), heights)
            assert levels == approx(np.array(play.stocks)[:, column], abs=1e-6)
    press(page, "Undo")
    assert not re.search("report|best|2,400|2,240", game.inner_text())


def test_one_sentence_says_where_the_money_went(page):
    view_page.show(page, explorers.game())
    for moves, sentence in [
        ([(2, 4)] * 20, r"\$10,800 is \$8,400 more .* 20 orders cost you \$8,000, .* \$800"),
        ([(100, 0)] + [(0, 0)] * 19, r"\$3,040 more .* holding good units cost you \$4,000,"),
        (REPORT.moves, r"matches .* \$920 for holding good units"),
        (BEST.moves, r"beats .* by \$160, .* good units cost you \$680, against its \$920"),
    ]:  # fmt: skip
        page.evaluate("moves => model.set('moves', moves)", [list(move) for move in moves])
        expect(page.locator(".rl-verdict")).to_have_text(re.compile(sentence))


def test_in_jupyterlab_it_is_played_by_keyboard_and_python_has_the_result(tab):
    page = tab.page
    tab.run_alone("from repairable_kit import explorers\ngame = explorers.game()\ngame")
    expect(page.locator(".rl-project[aria-pressed]")).to_be_visible()
    box(page, "Buy").click()
    type_in(page, BEST.moves[:10])
    page.get_by_role("button", name="Next week").press("2")  # JupyterLab's key for a heading
    press(page, "Projector")
    for part in (".rl-story", ".rl-news", "[data-play=yours]", ".rl-project"):
        expect(page.locator(f".rl-projector {part}")).to_be_in_viewport(ratio=1)
    box(page, "Buy").focus()
    type_in(page, BEST.moves[10:])
    press(page, "Show the best")
    for part in (".rl-verdict", "[data-play=best]", ".rl-project"):
        expect(page.locator(f".rl-projector {part}")).to_be_in_viewport(ratio=1)
    tab.until_printed("print(game.result.cost, game.result.moves)", f"2240 {BEST.moves}")
    tab.ask("game.reset()")
    expect(total(page, "yours")).to_have_text("$0")


def test_its_page_works_on_a_phone_and_is_accessible(browser, web):
    with Visit(browser, web, "play.html", **PHONE) as visit:
        page = visit.page
        next_week = page.get_by_role("button", name="Next week")
        for _ in range(4):
            page.get_by_role("button", name="+5").tap()
        expect(page.get_by_label("Buy")).to_have_value("20")
        page.locator(".rl-news").evaluate("node => node.scrollIntoView({block: 'end'})")
        next_week.tap()
        for part in (total(page, "yours"), next_week, page.locator(".rl-news")):
            expect(part).to_be_in_viewport(ratio=0.95)  # all that a turn needs, with no scrolling
        for theme, moves in (("dark", REPORT.moves[1:]), ("light", [])):
            page.emulate_media(color_scheme=theme)
            assert page.evaluate("document.documentElement.scrollWidth") <= 375
            result = Axe().run(page)
            assert not result.violations_count, result.generate_report()
            if moves:
                box(page, "Buy").focus()
                type_in(page, moves)
        expect(total(page, "yours")).to_have_text("$2,400")
        expect(page.locator(".rl-verdict")).to_be_in_viewport()
        assert not visit.faults


def test_the_lectures_notes_print_on_two_pages_and_are_not_on_its_own(browser, site):
    lecture = (site / "lecture.html").read_text("utf-8")
    assert 'href="lecture_notes.html"' in lecture and "Minutes" not in lecture
    assert 'id="12.-Your-turn"' in lecture  # a heading of release 0.3
    with Visit(browser, site.as_uri(), "lecture_notes.html") as visit:
        notes = words(visit.page.locator("main").inner_html())
        assert len(re.findall(r"Minutes \d+ to", notes)) == len(re.findall(r'<h2 id="\d', lecture))
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type /Page\b", visit.page.pdf(format=paper))) == 2
