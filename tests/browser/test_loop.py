"""The running loop in Chromium: alone in a page, and in JupyterLab."""

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pytest import approx

import repairable_lib as lib
from repairable_kit import explorers
from repairable_lib import EXAMPLE_1, EXAMPLE_2, SKETCH
from tools import view_page
from tools.view_page import press

BEST = lib.optimal_policy(SKETCH)
COUNTS = """() => Object.fromEntries([...document.querySelectorAll('.rl-count')].map(x =>
    [x.closest('.rl-place').dataset.is, Number(x.textContent.replaceAll(',', ''))]))"""
SQUARES = "nodes => nodes.reduce((sum, x) => sum + x.width.baseVal.value / 13, 0)"
OUT_OF_THEIR_BOXES = """() => [...document.querySelectorAll('.rl-place text')].filter(x =>
    x.getBoundingClientRect().right > x.parentNode.firstChild.getBoundingClientRect().right
    ).map(x => x.textContent)"""


def clock(page):
    return float(page.locator(".rl-where").text_content().split()[0])


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def read_axis(page, anchor, way, place, rows=slice(None)):
    """What a reader would make of this place in the chart, from its tick labels alone."""
    ticks = page.locator(f".rl-chart text[text-anchor={anchor}]").evaluate_all(
        "(nodes, way) => nodes.map(x => [+x.getAttribute(way), +x.textContent])", way
    )
    places, values = np.array([tick for tick in ticks if np.isfinite(tick[1])][rows]).T
    return np.polyval(np.polyfit(places, values, 1), place)


@pytest.mark.parametrize(
    "item, solve",
    [(SKETCH, lib.optimal_policy), (EXAMPLE_1, lib.substitution_policy),
     (lib.COSTLY_INDUCTION, lib.split_policy), (EXAMPLE_2, lib.rounded_policy),
     (EXAMPLE_1, lib.warehouse_plan), (EXAMPLE_1.replace(r0=0), lib.optimal_policy),
     (EXAMPLE_1.replace(r0=1, r2=1), lib.optimal_policy),
     (EXAMPLE_2.replace(D=3e7), lib.optimal_policy)],
)  # fmt: skip
def test_the_counts_the_squares_and_the_cursor_are_the_curves_values(page, item, solve):
    running = explorers.loop(item, solve(item))
    film, owned = running.view.film, []
    years, rounding = film["times"][-1], 0.51 * 10.0 ** -film["decimals"]["units"]
    curves = lib.run_policy(item, solve(item), years).curves
    view_page.show(page, running)
    for step in (37, 163, 311, 479):
        page.get_by_role("slider", name="time").fill(str(step))
        time, counts = years * step / 500, page.evaluate(COUNTS)
        assert clock(page) == approx(time, abs=years / 1000)
        for name, curve in (("shelf", curves.rfi), ("pile", curves.nrfi)):
            level = np.interp(time, *curve)
            assert counts[name] == approx(level, abs=rounding)
            squares = page.locator(f".rl-place[data-is={name}] .rl-token").evaluate_all(SQUARES)
            assert squares * film["token"] == approx(level, rel=1e-4, abs=1e-4)
        head = page.locator(".rl-head[data-is=shelf]")
        assert read_axis(page, "middle", "x", float(head.get_attribute("cx"))) == approx(time)
        if counts["shelf"] < 1000:  # larger ticks are written as 10k
            rows, y = slice(len(film["axes"]["shelf"]["ticks"])), float(head.get_attribute("cy"))
            assert read_axis(page, "end", "y", y + 4, rows) == approx(counts["shelf"], abs=rounding)
        bought = page.locator(".rl-road[data-is=delivery] text").first.text_content().split()[0]
        there = sum(counts[name] for name in ("shelf", "pile", "shop", "scrapped"))
        owned.append(there - float(bought.replace(",", "")))
    assert np.ptp(owned) <= 10 * rounding
    assert page.evaluate(OUT_OF_THEIR_BOXES) == []


def test_events_come_in_order_and_lots_are_on_their_roads(page):
    view_page.show(page, explorers.loop())
    news, parcels = page.locator(".rl-news"), page.locator(".rl-parcel")
    for time, words, on_the_way in [
        (BEST.k * BEST.T2 - 0.05, "A batch of 12.80 carcasses goes into the shop", ["12.80"]),
        (BEST.k * BEST.T2, "A repair lot of 9.60 reaches the shelf. The other 3.20", []),
        ((BEST.k + 1) * BEST.T2 - 0.05, "A batch of 12.80", ["12.80"]),
        (BEST.T1 - 0.25, "An order for 19.19 goes to the supplier", ["19.19", "12.80"]),
    ]:
        press(page, "Next event")
        assert f"At {time:.4f} years: {words}" in news.text_content()
        assert parcels.all_text_contents() == on_the_way
    assert (page.evaluate(COUNTS)["on_order"], page.evaluate(COUNTS)["shop"]) == (19.19, 12.8)
    set_out, _ = centre(parcels.first)
    page.evaluate("model.set('time', 0.3)")
    assert centre(parcels.first)[0] < set_out - 100
    assert parcels.all_text_contents() == ["19.19", "12.80"]
    press(page, "Previous event")
    assert clock(page) == approx((BEST.k + 2) * BEST.T2 - 0.05, abs=1e-4)


def test_every_lot_on_a_crowded_road_is_drawn(page):
    view_page.show(page, explorers.loop(EXAMPLE_2))
    page.evaluate("model.set('time', 0.031)")
    orders = page.locator(".rl-parcel[data-is=delivery]")
    assert orders.count() == round(page.evaluate(COUNTS)["on_order"] / 98.77) == 18
    assert orders.locator("text").count() == 0


def start_with_a_held_clock(page):
    page.clock.install(time=0)
    view_page.show(page, running := explorers.loop())
    page.clock.pause_at(3600)
    page.get_by_role("button", name="Play").press("Enter")
    return running.view.film


def test_it_plays_evenly_at_the_chosen_speed_and_stops_at_the_end(page):
    film = start_with_a_held_clock(page)
    a_second = film["times"][-1] / film["seconds"]
    page.clock.run_for(2000)
    assert clock(page) == approx(2 * a_second, rel=0.03)
    assert page.locator(".rl-moving .rl-token").count() >= 4
    page.get_by_label("Speed").select_option("4")
    page.clock.run_for(1000)
    page.get_by_role("button", name="Pause").press("Space")
    page.clock.run_for(1000)
    assert clock(page) == approx(6 * a_second, rel=0.03)
    assert page.evaluate("model.get('time')") == approx(clock(page), abs=1e-4)
    page.get_by_role("button", name="Play").press("Enter")
    page.clock.run_for(round(250 * film["seconds"]))
    assert clock(page) == approx(2 * BEST.T1, abs=1e-4)
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def test_with_reduced_motion_it_goes_from_event_to_event(page):
    page.emulate_media(reduced_motion="reduce")
    film = start_with_a_held_clock(page)
    seen = set()
    for _ in range(10):
        page.clock.run_for(500)
        seen.add(clock(page))
    assert seen == {round(time, 4) for time in film["times"][:4]}
    assert page.locator(".rl-moving .rl-token").count() == 0


def test_dragging_on_the_curves_scrubs(page):
    view_page.show(page, explorers.loop())
    start, end = (page.locator(".rl-chart text", has_text=x) for x in ("0.2", "0.6"))
    page.mouse.move(*centre(start))
    page.mouse.down()
    page.mouse.move(*centre(end))
    assert clock(page) == approx(0.6, abs=0.005)


@pytest.mark.parametrize("width, theme", [(360, "light"), (360, "dark"), (1280, "dark")])
def test_it_fits_and_is_accessible(page, width, theme):
    page.set_viewport_size({"width": width, "height": 740})
    page.emulate_media(color_scheme=theme)
    view_page.show(page, explorers.loop(SKETCH.replace(name="<b>$x$</b>")))
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator(".rl-diagram").bounding_box()["width"] >= min(340, 0.45 * width)
    assert page.locator(".rl-key").text_content().startswith("<b>$x$</b>, optimal")
    assert "19.19 on the shelf" in page.get_by_role("slider").get_attribute("aria-valuetext")
    assert Axe().run(page, context=".rl-explorer").response["violations"] == []


def test_in_jupyterlab_python_and_the_loop_follow_each_other(tab):
    page, time = tab.page, "print(running.values['time'])"
    tab.run_alone("from repairable_kit import explorers\nrunning = explorers.loop()\nrunning")
    expect(page.locator(".rl-project[aria-pressed]")).to_be_visible()
    assert tab.ask(time) == "0.0"
    page.get_by_role("button", name="Next event").press("Enter")
    page.keyboard.press("Enter")
    tab.until_printed(time, f"{BEST.k * BEST.T2}"[:11])
    press(page, "Play")
    press(page, "Reset")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    expect(page.locator(".rl-where")).to_have_text("0.0000 years")
    press(page, "Example 2")
    expect(page.locator(".rl-key")).to_contain_text("Example 2, optimal: Q₁ = 98.8")
    press(page, "Projector")
    expect(page.locator(".rl-projector")).to_be_visible()
    expect(page.get_by_role("button", name="Projector")).to_be_in_viewport(ratio=1)
    assert page.locator(".rl-diagram").bounding_box()["width"] > 550
    assert Axe().run(page, context=".rl-loop").response["violations"] == []
    page.keyboard.press("PageDown")  # a clicker goes to the next event
    assert clock(page) > 0


@pytest.mark.parametrize(
    "make, trait",
    [(explorers.loop, "film"), (explorers.derivation, "board"), (explorers.game, "rules")],
)
def test_a_view_that_is_shown_before_its_data_waits_for_them(page, make, trait):
    explorer = make()
    data = getattr(explorer.view, trait)
    setattr(explorer.view, trait, {})
    view_page.show(page, explorer)
    assert "Waiting for Python" in page.locator("#view").inner_text()
    page.evaluate("([name, data]) => model.set(name, data)", [trait, data])
    assert "Waiting" not in page.locator("#view").inner_text() and page.locator("svg").count()
