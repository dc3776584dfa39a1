"""Start JupyterLab on the course, with this Python as its kernel."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .catalogue.sheets import MOST_BYTES

FIRST_NOTEBOOK = "notebooks/00_start_here.ipynb"


@contextmanager
def jupyter_environment() -> Iterator[dict[str, str]]:
    """Environment variables that set Jupyter up for the course, leaving the user's settings be."""
    # A `python3` kernel left by another install would otherwise win, and not find the library.
    kernel = {
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "Python 3 (ipykernel)",
        "language": "python",
    }
    # JupyterLab's offer of news would cover the first picture.
    page = {"disabledExtensions": {"@jupyterlab/apputils-extension:announcements": True}}
    files = {"kernels/python3/kernel.json": kernel, "labconfig/page_config.json": page}
    with tempfile.TemporaryDirectory(prefix="repairable-") as folder:
        for name, settings in files.items():
            Path(folder, name).parent.mkdir(parents=True)
            Path(folder, name).write_text(json.dumps(settings), encoding="utf-8")
        yield os.environ | {
            name: os.pathsep.join(filter(None, [folder, os.environ.get(name)]))
            for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH")
        }


def open_course(folder: Path, arguments: Sequence[str] = ()) -> int:
    """Run JupyterLab in `folder` until it stops, and return its exit code."""
    command = [sys.executable, "-m", "jupyterlab", *arguments]
    if not any("default_url" in argument for argument in arguments):
        command.append(f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}")
    if not any("tornado_settings" in argument for argument in arguments):
        # An upload is one websocket message, and the default limit on those is 10 MB.
        settings = {"websocket_max_message_size": 2 * MOST_BYTES}
        command.append(f"--ServerApp.tornado_settings={settings!r}")
    with jupyter_environment() as environment:
        process = subprocess.Popen(command, cwd=folder, env=environment)
        while True:
            with suppress(KeyboardInterrupt):  # JupyterLab gets Ctrl+C too, and asks first.
                return process.wait()


if __name__ == "__main__":
    sys.exit(open_course(Path.cwd(), sys.argv[1:]))
