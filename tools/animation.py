"""Make the README's animation from the running loop: python -m tools.animation"""

import io
from pathlib import Path

import numpy as np
from PIL import Image

from repairable_kit.explorers.running import loop
from tools import lab_driver, view_page

TARGET = Path(__file__).resolve().parents[1] / "docs" / "loop.gif"
WIDTH, FRAMES, MILLISECONDS_A_FRAME, COLOURS = 860, 160, 80, 128


def redraw_animation() -> None:
    """Photograph the loop in Chromium at even steps of time, and save the GIF as TARGET."""
    running, shots = loop(), []
    with lab_driver.chromium() as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": 600})
        view_page.show(page, running)
        stage = page.locator(".rl-stage")
        stage.evaluate("node => node.style.padding = '8px'")
        box = stage.bounding_box()
        for time in np.linspace(0, running.controls["time"].ends[1], FRAMES, endpoint=False):
            page.evaluate("time => model.set('time', time)", time)
            shots.append(Image.open(io.BytesIO(page.screenshot(clip=box))).convert("RGB"))
    # With one palette for all, a frame stores only the pixels that changed.
    palette = shots[FRAMES * 4 // 5].quantize(COLOURS, Image.Quantize.MAXCOVERAGE)
    first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in shots)
    first.save(TARGET, save_all=True, append_images=rest, duration=MILLISECONDS_A_FRAME, loop=0)


if __name__ == "__main__":
    redraw_animation()
