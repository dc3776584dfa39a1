"""Re-run the notebooks and redraw figures/ and the README's pictures: python -m tools.refresh

Name notebooks (03 05 reference) to refresh only those. A second run changes nothing.
"""

import os
import sys
import time
from pathlib import Path
from unittest.mock import patch

import matplotlib
import nbformat
from nbclient import NotebookClient

from repairable_kit import plots
from repairable_kit.command.launch import jupyter_environment
from repairable_kit.command.server_extension import WIDGET_VIEW

from .animation import redraw_animation
from .game_picture import redraw_game_picture

ROOT = Path(__file__).resolve().parents[1]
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
    client.comm_open_handlers = {}  # the widgets are stripped, so nothing need follow them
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


def main(names: list[str]) -> None:
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        if not names or path.name.startswith(tuple(names)):
            started = time.perf_counter()
            refresh_notebook(path)
            print(f"{path.name}: {time.perf_counter() - started:.1f} s")
    if not names:
        redraw_figures()
        redraw_animation()
        redraw_game_picture()


if __name__ == "__main__":
    main(sys.argv[1:])
