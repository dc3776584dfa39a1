"""What the tests of the built website share."""

import hashlib
import json
import re
from html import unescape
from unittest.mock import patch

from repairable_kit import site
from repairable_kit.site import pages, recording
from repairable_kit.site.positions import choose_stops, thinned
from tests.notebooks.course import ROOT, shown_in

PHONE = {"viewport": {"width": 375, "height": 630}, "is_mobile": True, "has_touch": True}
OLD_ADDRESSES = (ROOT / "tests/released/addresses_0.2.txt").read_text("utf-8").split()

# Works an explorer's controls, waits for its answer, and reads it. One call is far quicker than
# Playwright's click by click, and any browser can run it.
ACT = """async (box, { press, type = [], choose }) => {
    const all = (selector) => [...box.querySelectorAll(selector)];
    if (press) all("button").find((x) => x.textContent === press).click();
    for (const [place, value] of type) {
        const field = all(".rl-dial [type=text]")[place];
        field.value = value;
        field.dispatchEvent(new Event("change"));
    }
    const radio = choose && `fieldset[name="${choose[0]}"] input`;
    if (choose) all(radio).find((x) => x.value === choose[1]).click();
    do await new Promise((resolve) => setTimeout(resolve));
    while (box.hasAttribute("aria-busy"));
    return {
        readout: box.querySelector(".rl-readout").textContent.replace(/\\s+/g, " ").trim(),
        values: all(".rl-dial [type=range]").map((x) => Number(x.getAttribute("aria-valuenow"))),
        notices: all(".rl-notice, .rl-complaint").map((x) => x.textContent).join(""),
    };
}"""


def act(box, **actions):
    """`press` a button, `type` in sliders' boxes by place, or `choose` (control, option)."""
    return box.evaluate(ACT, actions)


def enter(field, value):
    field.fill(str(value))
    field.press("Enter")


def words(html):
    return " ".join(unescape(re.sub("<[^>]+>", "", html)).split())


def few_stops(steps, choices, dragged, wanted):
    """Only a slider's ends and what is wanted, or a few more if a marker drags it.

    Whether controls move together is decided as in the full site.
    """
    few = {name: [own[0], own[-1]] for name, own in steps.items()}
    few |= {name: thinned(steps[name], 6, []) for pair in dragged for name in pair}
    stops, _ = choose_stops(few, choices, dragged, wanted)
    _, is_complete = choose_stops(steps, choices, dragged, wanted)
    return stops, is_complete


def pages_in_brief(notebooks, folder):
    """Each page, from the lesson as the tests have run it. Every stop would take minutes."""
    built = []
    with patch.object(recording, "choose_stops", few_stops):
        for file in notebooks:
            with patch.object(pages, "run_cells", return_value=shown_in(file.stem)):
                built.append(pages.build_page(file, folder))
    return built


def build_over_an_old_site(folder):
    """Build the site in a folder laid out as version 0.2 left it, with a file of the user's."""
    names = {address.partition("#")[0] for address in OLD_ADDRESSES} | {"frames/00-1/index.js"}
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(b"version 0.2")
    record = dict.fromkeys(names, hashlib.sha256(b"version 0.2").hexdigest())
    (folder / ".repairable-site.json").write_text(json.dumps(record))
    (folder / "CNAME").write_text("mine")

    with patch.object(site, "_build_pages", pages_in_brief):
        site.build_site(folder)
    assert (folder / "CNAME").read_text() == "mine" and not (folder / "frames/00-1").exists()
    return folder
