"""Re-run the notebooks and redraw figures/ and the README's pictures: python -m tools.refresh

Name notebooks by number (03 05) to refresh only those. A second run changes nothing.
"""

import io
import os
import sys
import time
from pathlib import Path
from unittest.mock import patch

import matplotlib
import nbformat
import numpy as np
from nbclient import NotebookClient
from PIL import Image

from repairable_lib import explorers, plots
from repairable_lib.launch import jupyter_environment
from repairable_lib.plots.style import GREY, INK, PALE

ROOT = Path(__file__).resolve().parents[1]
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def refresh_notebook(path: Path) -> None:
    """Run a notebook, and keep only what reads without a kernel and is the same every time."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    client.comm_open_handlers = {}  # keep what `interact` prints as a plain output
    with jupyter_environment() as environment, patch.dict(os.environ, environment):
        client.execute(cwd=str(path.parent))
    notebook.metadata = nbformat.from_dict(METADATA)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
            if "image/png" in output.get("data", {}) and "alt" in cell.metadata:  # from pyplot
                output.metadata.setdefault("image/png", {})["alt"] = cell.metadata.alt
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def redraw_figures() -> None:
    for number in plots.FIGURES:
        stem = ROOT / "figures" / (f"figure_{number}" if isinstance(number, int) else number)
        picture = plots.figure(number)
        picture.savefig(stem.with_suffix(".png"), dpi=250, metadata={"Description": picture.alt})
        with matplotlib.rc_context({"svg.hashsalt": "repairable"}):
            picture.savefig(stem.with_suffix(".svg"), metadata={"Date": None, "Title": picture.alt})


def redraw_animation() -> None:
    """The sawtooth explorer's own pictures as r0 moves, over a drawing of the slider."""
    explorer, frames = explorers.sawtooth(), []
    rates = np.linspace(0.99, 0.65, 18).round(2)
    for r0 in rates:  # a first pass lets the axes settle
        explorer.set(r0=r0)
    for r0 in rates:
        explorer.set(r0=r0)
        picture = explorer.figure
        picture.make_room_below(0.45)
        slider = picture.add_axes((0.42, 0.02, 0.3, 0.07), xlim=(0, 1), ylim=(-1, 1))
        slider.set_axis_off()
        slider.plot([0, 1], [0, 0], color=PALE, lw=5)
        slider.plot(r0, 0, "o", ms=12, mfc="white", mec=GREY, mew=2, clip_on=False)
        picture.text(0.4, 0.043, f"field recovery rate r₀ = {r0:.2f}", ha="right", color=INK)
        picture.text(0.76, 0.043, f"K = ${explorer.result.cost:,.0f} a year", color=INK)
        picture.savefig(stream := io.BytesIO(), format="png")
        frames.append(Image.open(stream).convert("RGB").quantize(48, dither=Image.Dither.NONE))
    first, *rest = frames + frames[-2:0:-1]
    first.save(
        ROOT / "docs" / "sawtooth.gif", save_all=True, append_images=rest, duration=220, loop=0
    )


def main(numbers: list[str]) -> None:
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        if not numbers or path.name[:2] in numbers:
            started = time.perf_counter()
            refresh_notebook(path)
            print(f"{path.name}: {time.perf_counter() - started:.1f} s")
    if not numbers:
        redraw_figures()
        redraw_animation()


if __name__ == "__main__":
    main(sys.argv[1:])
