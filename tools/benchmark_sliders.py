"""Time key press to new picture in JupyterLab: python -m tools.benchmark_sliders [EXPLORER ...]

Prints a Markdown table. Needs Chromium, and an otherwise idle machine.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

from repairable_lib import explorers

from .lab_driver import Server, chromium, open_notebook

# Out and back, far enough that the axes must rescale on the way.
KEYS = ["ArrowRight"] * 20 + ["ArrowLeft"] * 20
WARM_UP = ["ArrowRight", "ArrowLeft"] * 2

LABEL = """
import ipywidgets as widgets
slider, label = widgets.IntSlider(50), widgets.Label("50")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
widgets.VBox([slider, label.add_class("timed")])
"""
EXPLORER = """
from repairable_lib import explorers
explorer = explorers.{name}()
name, control = next(iter(explorer.controls.items()))
control = getattr(control, "slider", control)
"""
# The same scene, drawn by the same code on a new pyplot figure of the same size and resolution.
INTERACT = """
import ipywidgets as widgets
import matplotlib.pyplot as plt
explorer.redraw = lambda: None

def draw(position):
    figure = plt.figure(figsize=(6.4, explorer.scene.height), dpi=100, layout=LAYOUT)
    explorer.scene.draw(explorer.item, explorer.values, *explorer.scene.layout(figure))
    plt.show()

widgets.interact(draw, position=control);
"""
# Resolves with the milliseconds from the key going down to the frame that shows the result.
STOPWATCH = """() => {
    const shown = () => document.querySelector('.timed, .jp-OutputArea img');
    const state = () => shown()?.src ?? shown()?.textContent;
    const before = state();
    window.lap = new Promise(resolve => {
        let pressed;
        addEventListener('keydown', () => pressed = performance.now(), {capture: true, once: true});
        const watcher = new MutationObserver(async () => {
            if (!state() || state() == before) return;
            watcher.disconnect();
            if (shown().complete === false) await new Promise(loaded => shown().onload = loaded);
            requestAnimationFrame(() => resolve(performance.now() - pressed));
        });
        watcher.observe(document.body, {subtree: true, childList: true, attributeFilter: ['src']});
        setTimeout(() => resolve(null), 20000);
    });
}"""
AT_END = """(handle, key) => handle.getAttribute('aria-valuenow') ==
    handle.getAttribute(key == 'ArrowRight' ? 'aria-valuemax' : 'aria-valuemin')"""


def measure(browser: Browser, server: Server, code: str) -> tuple[float, float]:
    """The median and the 95th percentile, in milliseconds, for the first control."""
    with open_notebook(browser, server, server.write_notebook("timing.ipynb", code)) as tab:
        page, laps = tab.page, []
        tab.run_all()
        page.wait_for_selector(".timed, .jp-OutputArea img")
        page.wait_for_timeout(1500)
        handles, choices = page.locator(".noUi-handle").all(), page.get_by_role("radio").all()
        for count, key in enumerate(WARM_UP + KEYS, 1):
            control = handles[0] if handles else choices[count % len(choices)]
            if not handles:
                key = "Space"
            elif control.evaluate(AT_END, key):
                key = "ArrowLeft" if key == "ArrowRight" else "ArrowRight"
            control.focus()
            page.evaluate(STOPWATCH)
            page.keyboard.press(key)
            if (lap := page.evaluate("window.lap")) is None:
                raise RuntimeError(f"{key} brought no new picture from:\n{code}")
            laps.append(lap)
            page.wait_for_timeout(60)
    median, slow = np.percentile(laps[len(WARM_UP) :], [50, 95])
    return median, slow


def main(names: list[str]) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        chromium() as browser,
    ):
        print("| explorer | median | 95th | `interact` median | 95th | times as fast |")
        print("|:--|--:|--:|--:|--:|--:|")
        print("| a label only | {:.0f} | {:.0f} | | | |".format(*measure(browser, server, LABEL)))
        for name in names or [make.__name__ for make in explorers.ALL]:
            setup = EXPLORER.format(name=name)
            ours = measure(browser, server, setup + "explorer")
            # Our fixed margins spare `interact` the automatic layout that its users would ask for.
            for layout in [None, "constrained"] if name == "sawtooth" else [None]:
                theirs = measure(browser, server, setup + INTERACT.replace("LAYOUT", repr(layout)))
                times = " | ".join(f"{value:.0f}" for value in (*ours, *theirs))
                label = f"`{name}`" + f", `interact` with {layout} layout" * bool(layout)
                print(f"| {label} | {times} | {theirs[0] / ours[0]:.1f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
