"""Time key press to new picture in JupyterLab: python -m tools.benchmark_sliders [EXPLORER ...]

Prints a Markdown table of key presses, one of a drag over a slow link, and the time from
Shift+Enter to lesson 0's first picture. With no EXPLORER it times all that have a control.
Fails if a target is missed. Needs Chromium, and an otherwise idle machine.
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from playwright.sync_api import Page

from repairable_kit import explorers

from .lab_driver import TWO_FRAMES, Server, Tab, chromium, open_notebook

PRESSES, OTHER_PRESSES, INTERACT_PRESSES, WARM_UP, ROUNDS = 40, 30, 12, 2, 3
SAWTOOTH_TARGET, TARGET = 1, 2  # medians, as multiples of a bare label's
DRAG_STEPS, ROUND_TRIP = 120, 300  # one step in each frame; milliseconds
SMOOTH = 35  # milliseconds between pictures, 19 times in 20: at most one 60 Hz frame is dropped

Laps = list[list[float]]

LABEL = """
import ipywidgets as widgets
slider, label = widgets.IntSlider(50), widgets.Label("50")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
widgets.VBox([slider, label.add_class("timed")])
"""
EXPLORER = "from repairable_kit import explorers\nexplorers.{name}()"
# The sawtooth's scene without its own view, so that Python draws every picture.
IN_PYTHON = """
from repairable_kit import explorers
stock = explorers.sawtooth()
explorers.Explorer(stock.scene, stock.item)
"""
# The sawtooth, drawn by the same code on a new pyplot figure of the same size.
INTERACT = """
import ipywidgets as widgets
import matplotlib.pyplot as plt
from repairable_kit import explorers
stock = explorers.sawtooth()

def draw(D):
    figure = plt.figure(figsize=(6.4, stock.scene.height), dpi=100)
    stock.scene.draw(stock.item.replace(D=D), stock.values, *stock.scene.layout(figure))
    plt.show()

widgets.interact(draw, D=widgets.IntSlider(120, 6, 240, 6));
"""
# A slider and its box change at once, so they do not count as the result.
RESULT = ".timed, .jp-OutputArea img, .rl-view > *"
HANDLE = ".jp-OutputArea :is(.noUi-handle, input[type=range]:enabled)"
# Resolves with the milliseconds from the key going down to the start and the end of the animation
# frame that has the result. The targets are for the start; the end adds layout and painting.
STOPWATCH = """selector => {
    window.lap = new Promise(resolve => {
        let pressed;
        addEventListener('keydown', () => pressed = performance.now(), {capture: true, once: true});
        const watcher = new MutationObserver(async changes => {
            const nodes = changes.flatMap(x => [x.target, ...x.addedNodes]).filter(x => x.closest);
            const result = nodes.filter(x => !x.closest('.rl-dial'))
                .map(x => x.closest(selector) ?? x.querySelector('img')).find(x => x?.isConnected);
            if (!pressed || !result) return;
            watcher.disconnect();
            if (result.complete === false) await new Promise(loaded => result.onload = loaded);
            const {port1, port2} = new MessageChannel();
            port1.onmessage = ({data}) => resolve([data - pressed, performance.now() - pressed]);
            requestAnimationFrame(() => port2.postMessage(performance.now()));
        });
        watcher.observe(document.body, {subtree: true, childList: true, attributeFilter: ['src']});
        setTimeout(() => resolve(null), 20000);
    });
}"""
# Goes to the first code cell, and counts the cells from there to the first explorer.
TO_FIRST_CELL = """() => {
    const notebook = jupyterapp.shell.currentWidget.content;
    const code = notebook.model.toJSON().cells.map(x => x.cell_type == 'code' ? x.source : '');
    notebook.activeCellIndex = code.findIndex(Boolean);
    notebook.activate();
    return code.findIndex(text => text.includes('explorers.')) - notebook.activeCellIndex + 1;
}"""
AT_END = """(x, key) => +(x.value ?? x.ariaValueNow) ==
    +(key == 'ArrowRight' ? x.max ?? x.ariaValueMax : x.min ?? x.ariaValueMin)"""

# Holds each of the kernel's messages for `link.delay` ms each way, or loses it.
SLOW_LINK = """() => {
    if (window.link) return;
    const link = window.link = {delay: 0, losing: '', moves: 0};
    const later = action => link.delay ? setTimeout(action, link.delay) : action();
    const send = WebSocket.prototype.send, slowed = new WeakSet();
    WebSocket.prototype.send = function (data) {
        if (!this.url.includes('/kernels/')) return send.call(this, data);
        if (!slowed.has(this)) {
            const receive = this.onmessage;
            slowed.add(this);
            this.onmessage = x => link.losing == 'answers' || later(() => receive(x));
        }
        link.socket = this;
        link.moves += new TextDecoder().decode(data).includes('"token"');
        if (link.losing != 'moves') later(() => send.call(this, data));
    };
}"""
# Raises D by a step in each frame, and then lingers for late answers. Gives each annual cost that
# was shown, with its time, and counts the frames in which the handle was not where it was put.
DRAG = """async (range, [steps, linger]) => {
    const readout = range.closest('.rl-explorer').querySelector('.rl-readout'), shown = [];
    const cost = () => +[...readout.querySelectorAll('b')].at(-1).textContent.replaceAll(',', '');
    const watcher = new MutationObserver(() => shown.push([performance.now(), cost()]));
    watcher.observe(readout, {childList: true});
    let place = range.valueAsNumber, slips = 0;
    for (let step = 0; step < steps; step++) {
        range.value = ++place;
        range.dispatchEvent(new Event('input'));
        await new Promise(requestAnimationFrame);
        slips += range.valueAsNumber != place;
    }
    await new Promise(done => setTimeout(done, linger));
    watcher.disconnect();
    return [shown, slips + (range.valueAsNumber != place)];
}"""


class Drag(NamedTuple):
    """How many `pictures` a drag showed, the milliseconds between them, and its `snaps` back."""

    pictures: int
    median: float
    slow: float  # the 95th percentile
    snaps: int


@contextmanager
def slow_link(page: Page, round_trip: float = 0) -> Iterator[None]:
    """Within this `with`, the trip to the kernel and back takes `round_trip` milliseconds more."""
    page.evaluate(SLOW_LINK)
    page.evaluate("delay => link.delay = delay", round_trip / 2)
    try:
        yield
    finally:
        page.evaluate("Object.assign(link, {delay: 0, losing: '', moves: 0})")


def drag(page: Page, steps: int = DRAG_STEPS) -> Drag:
    """Drag the sawtooth's demand upwards. Its cost must rise, so any fall is a snap back."""
    shown, slips = page.locator(HANDLE).first.evaluate(DRAG, [steps, 3 * ROUND_TRIP])
    gaps, rises = np.diff(shown, axis=0).T
    median, slow = np.percentile(gaps, [50, 95])
    return Drag(len(shown), float(median), float(slow), slips + int(np.sum(rises < 0)))


def time_presses(page: Page, presses: int = PRESSES, handle: str = HANDLE) -> Laps:
    """Milliseconds for each key press on the first slider, or failing that the first choice.

    The slider goes out and back, far enough that the axes must rescale on the way.
    """
    handles, choices, laps = page.locator(handle).all(), page.get_by_role("radio").all(), []
    keys = ["ArrowRight", "ArrowLeft"] * (WARM_UP // 2)
    keys += ["ArrowRight"] * (presses // 2) + ["ArrowLeft"] * (presses // 2)
    for count, key in enumerate(keys):
        if not handles:
            key = "Space"
            chosen = [choice.is_checked() for choice in choices].index(True)
            choices[(chosen + 1) % len(choices)].focus()
        elif handles[0].evaluate(AT_END, key):
            key = "ArrowLeft" if key == "ArrowRight" else "ArrowRight"
        if handles and not count:
            handles[0].focus()
        page.evaluate(STOPWATCH, RESULT)
        page.keyboard.press(key)
        if (lap := page.evaluate("window.lap")) is None:
            raise RuntimeError(f"Press {count + 1}, {key}, brought no new picture.")
        laps.append(lap)
        page.wait_for_timeout(30 + count * 7 % 17)  # so that presses fall all over a 60 Hz frame
    return laps[WARM_UP:]


def show(tab: Tab, code: str) -> None:
    """Run `code` as the notebook's only cell, and wait for its controls."""
    tab.run_alone(code)
    tab.page.wait_for_selector(f"{HANDLE}, .jp-OutputArea input[type=radio]")
    tab.page.wait_for_selector(RESULT, state="attached")
    tab.page.wait_for_timeout(500)


def measure(tab: Tab, code: str, presses: int = PRESSES) -> Laps:
    """Time the first control of what `code` shows."""
    show(tab, code)
    return time_presses(tab.page, presses)


def measure_drag(tab: Tab, code: str) -> Drag:
    """Drag the sawtooth that `code` shows, over a slow link."""
    show(tab, code)
    with slow_link(tab.page, ROUND_TRIP):
        return drag(tab.page)


def summary(laps: Laps) -> tuple[float, float, float]:
    """The median and the 95th percentile to the frame's start, and the median to its end."""
    starts, ends = np.transpose(laps)
    return float(np.median(starts)), float(np.percentile(starts, 95)), float(np.median(ends))


def first_picture(tab: Tab) -> float:
    """Seconds from Shift+Enter in lesson 0, on a kernel that has run nothing, to its picture."""
    with tab.visiting("00_start_here.ipynb", own_kernel=True):
        tab.wait_for_kernel()
        cells = tab.page.evaluate(TO_FIRST_CELL)
        tab.page.wait_for_timeout(1000)  # a reader is no quicker, and the page is still settling
        start = time.perf_counter()
        for _ in range(cells):
            tab.page.keyboard.press("Shift+Enter")
        tab.page.wait_for_function("document.querySelector('.rl-marks > *')")
        tab.page.evaluate(TWO_FRAMES)
        return time.perf_counter() - start


def main(names: list[str]) -> bool:
    """Print the table for the sawtooth and these other explorers. Says if every target is met."""
    names = names or [make.__name__ for make in explorers.ALL if make().controls]
    others = [name for name in names if name != "sawtooth"]
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        chromium() as browser,
        open_notebook(browser, server, server.write_notebook("timing.ipynb", "")) as tab,
    ):
        waits = [first_picture(tab) for _ in range(ROUNDS)]
        label: Laps = []
        laps: dict[str, Laps] = {"sawtooth": []}
        for turn in range(ROUNDS):  # turn about, so that a busy spell slows the label too
            label += measure(tab, LABEL)
            laps["sawtooth"] += measure(tab, EXPLORER.format(name="sawtooth"))
            for name in others[turn::ROUNDS]:
                laps[name] = measure(tab, EXPLORER.format(name=name), OTHER_PRESSES)
        interact = measure(tab, INTERACT, INTERACT_PRESSES)
        smooth = measure_drag(tab, EXPLORER.format(name="sawtooth"))
        drags = {"`sawtooth`": smooth, "drawn in Python": measure_drag(tab, IN_PYTHON)}

    a_label = summary(label)[0]
    rows = {"a label only": label} | {f"`{name}`": laps[name] for name in ["sawtooth", *others]}
    rows["the sawtooth by `interact`"] = interact
    print("| explorer | median | 95th | painted | labels |\n|:--|--:|--:|--:|--:|")
    for name, times in rows.items():
        median, slow, painted = summary(times)
        print(f"| {name} | {median:.0f} | {slow:.0f} | {painted:.0f} | {median / a_label:.2f} |")

    print(f"\n| {DRAG_STEPS} steps at {ROUND_TRIP} ms | pictures | median | 95th | snaps back |")
    print("|:--|--:|--:|--:|--:|")
    for name, seen in drags.items():
        print("| {} | {} | {:.0f} | {:.0f} | {} |".format(name, *seen))

    labels = {name: summary(times)[0] / a_label for name, times in laps.items()}
    worst = max(labels, key=labels.__getitem__)
    print(f"\nThe sawtooth takes {labels['sawtooth']:.2f} labels (at most {SAWTOOTH_TARGET}).")
    print(f"The slowest, {worst}, takes {labels[worst]:.2f} labels (at most {TARGET}).")
    print(f"A drag must show each step, 95% within {SMOOTH} ms of the last, and never go back.")
    print(f"Lesson 0's first picture comes {np.median(waits):.1f} s after Shift+Enter.")
    is_smooth = smooth.pictures == DRAG_STEPS and smooth.slow <= SMOOTH and not smooth.snaps
    return is_smooth and labels["sawtooth"] <= SAWTOOTH_TARGET and labels[worst] <= TARGET


if __name__ == "__main__":
    sys.exit(not main(sys.argv[1:]))
