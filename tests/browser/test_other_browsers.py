"""One short visit to the website in Firefox and one in WebKit. Only CI requires them."""

import os

import pytest

import repairable_lib as lib
from repairable_kit.widgets.view import SceneView
from tests.browser.site_pages import ACT, words
from tests.notebooks.course import explorers_of
from tools import other_browsers

# Neither window shrinks to a phone's width, so the pages are opened in a frame that does.
VISIT = f"""(async () => {{
    const act = {ACT};
    const frame = document.body.appendChild(document.createElement("iframe"));
    Object.assign(frame, {{ width: 375, height: 630 }});
    frame.scrollIntoView();
    async function open(file) {{
        await new Promise((onload) => Object.assign(frame, {{ onload, src: file }}));
        const page = frame.contentDocument;
        while (!page.documentElement.dataset.typeset) await new Promise((x) => setTimeout(x, 50));
        return page;
    }}
    let page = await open("index.html");
    const seen = {{}};
    seen.first = await act(page.querySelector(".explorer"), {{ type: [[0, 150], [1, 0.6]] }});
    seen.curveWidth = page.querySelector(".rl-curve").getBoundingClientRect().width;

    page = await open("04_annual_cost.html");
    seen.recorded = await act(page.querySelector("[class*=-positions]"), {{ press: "Example 2" }});
    const board = page.querySelector(".board");
    const line = () => Number(board.querySelector("[type=range]").value);
    const before = line();
    board.querySelector(".rl-lead").click();
    seen.linesMoved = line() - before;
    seen.slateHeight = board.querySelector(".rl-slate").clientHeight;
    seen.boardFont = (await page.fonts.load('1em "Board Math"')).map((font) => font.status);
    const form = page.querySelector("form:has(input)");
    form.typed.value = JSON.parse(form.dataset.key).answer[0];
    form.querySelector("button").click();
    seen.verdict = form.querySelector("[role=status]").textContent;
    seen.formulas = page.querySelectorAll("mjx-math").length;
    seen.failures = page.querySelectorAll("mjx-merror, .explorer > img").length;
    seen.width = page.documentElement.scrollWidth;
    return seen;
}})()"""


@pytest.fixture(scope="session", params=["firefox", "webkit"])
def name(request):
    if missing := other_browsers.missing(request.param):
        why = f"To drive {request.param}, install {', '.join(missing)}, as .ci/run does."
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(why)
    return request.param


@pytest.mark.filterwarnings("ignore::DeprecationWarning")  # the drivers' own
def test_the_site_works_at_a_phones_width(name, web):
    seen = getattr(other_browsers, f"in_{name}")(f"{web}/index.html", VISIT)
    assert isinstance(seen, dict), seen

    best = lib.optimal_policy(lib.SKETCH.replace(D=150, r0=0.6))
    assert seen["first"]["values"][:2] == [150, 0.6]
    assert f"annual cost K {best.cost:,.2f}" in seen["first"]["readout"]
    assert 250 < seen["curveWidth"] < seen["width"] <= 375
    recorded = seen["recorded"]
    explorer = next(x for x, _ in explorers_of("04_annual_cost") if isinstance(x.view, SceneView))
    explorer.load(lib.EXAMPLE_2)
    assert recorded["readout"] == words(explorer.readout.html()) and not recorded["notices"]
    assert seen["linesMoved"] == 1 and seen["slateHeight"] > 190 and seen["boardFont"] == ["loaded"]
    assert seen["verdict"].startswith("✓ Right")
    assert seen["formulas"] > 20 and not seen["failures"]
