"""Make the README's picture of a finished game: python -m tools.game_picture"""

import io
from pathlib import Path

from PIL import Image

from repairable_kit.explorers.stock_game import game
from tools import lab_driver, view_page

TARGET = Path(__file__).resolve().parents[1] / "docs" / "game.png"
WIDTH, COLOURS = 860, 128
# A plausible first try, by week.
BOUGHT, REPAIRED = {1: 15, 7: 20, 15: 15}, {4: 24, 11: 28, 18: 16}


def redraw_game_picture() -> None:
    """Photograph the end of a game in Chromium, and save it as TARGET."""
    finished = game([(BOUGHT.get(week, 0), REPAIRED.get(week, 0)) for week in range(1, 21)])
    with lab_driver.chromium() as browser:
        page = browser.new_page(viewport={"width": WIDTH, "height": 600}, reduced_motion="reduce")
        view_page.show(page, finished)
        page.add_style_tag(content=".rl-game { box-sizing: border-box; padding: 8px }")
        shot = Image.open(io.BytesIO(page.locator(".rl-game").screenshot())).convert("RGB")
    shot.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(TARGET)


if __name__ == "__main__":
    redraw_game_picture()
