"""Drive a real JupyterLab in Chromium on loopback, for the browser tests and the benchmark."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import nbformat
import psutil
from playwright.sync_api import Browser, Locator, Page, sync_playwright

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
# The address bar's pop-ups take a second to load in every window. This list replaces Playwright's,
# so it repeats the features that reach for the network or hold back a page.
UNWANTED = [
    "WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "AimEnabled", "HttpsUpgrades", "LensOverlay",
    "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints", "PaintHolding",
    "PreconnectToSearch",
]  # fmt: skip
QUIET_FLAGS = [
    "--disable-gpu", "--disable-quic", "--disable-background-networking",
    f"--disable-features={','.join(UNWANTED)}",
]  # fmt: skip
PATIENCE = int(os.environ.get("BROWSER_PATIENCE", 120_000))  # milliseconds
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))

TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
FORGET = "import ipywidgets; ipywidgets.Widget.close_all(); get_ipython().reset()"
REPLACE_CELLS = """sources => {
    const notebook = jupyterapp.shell.currentWidget.content.model.sharedModel;
    const old = notebook.cells.length;
    notebook.insertCells(old, sources.map(source => ({cell_type: 'code', source})));
    notebook.deleteCellRange(0, old);
}"""
PRINTED = """async code => {
    const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
    const run = kernel.requestExecute({code, store_history: false});
    let printed = '';
    run.onIOPub = ({content}) => { printed += content.text ?? content.evalue ?? '' };
    await run.done;
    return printed.trim();
}"""
VISIT = """async ([path, ownKernel]) => {
    const home = window.home = jupyterapp.shell.currentWidget;
    const kernel = ownKernel ? {name: 'python3'} : {id: home.sessionContext.session.kernel.id};
    window.guest = await jupyterapp.commands.execute('docmanager:open', {path, kernel});
    await guest.revealed;
    while (jupyterapp.shell.currentWidget != guest) await new Promise(requestAnimationFrame);
}"""
LEAVE = """async ownKernel => {
    if (ownKernel) await guest.sessionContext.shutdown();
    guest.dispose();
    jupyterapp.shell.activateById(home.id);
    while (jupyterapp.shell.currentWidget != home) await new Promise(requestAnimationFrame);
}"""


def find_browser() -> str | None:
    """The browser named by the CHROMIUM variable, or one on the PATH."""
    names = [os.environ["CHROMIUM"]] if "CHROMIUM" in os.environ else BROWSER_NAMES
    return next(filter(None, map(shutil.which, names)), None)


def free_port() -> int:
    """A port on loopback that nothing is using."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    """`repairable lab` running on a fresh copy of the course, with settings of its own."""

    def __init__(self, folder: Path, python: str = sys.executable) -> None:
        port = free_port()
        self.url, self.token = f"http://127.0.0.1:{port}", secrets.token_hex(16)
        self.course, settings = folder / "the course", folder / "settings"
        options = [
            "--no-browser", "--ip=127.0.0.1", f"--port={port}",
            f"--IdentityProvider.token={self.token}", "--LabApp.expose_app_in_browser=True",
            "--LabApp.extension_manager=readonly",  # the default one asks PyPI for its list
        ]  # fmt: skip
        self._log = folder / "server.log"
        with self._log.open("w") as log:
            self._process = subprocess.Popen(
                [python, "-m", "repairable_kit", "lab", str(self.course), *options],
                env={**os.environ, "JUPYTER_CONFIG_DIR": str(settings)},
                cwd=folder, stdout=log, stderr=log,
            )  # fmt: skip

    def api(self, path: str, method: str = "GET") -> Any:
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(f"{self.url}/api/{path}", headers=headers, method=method)
        with _DIRECT.open(request, timeout=60) as reply:
            return json.loads(reply.read() or "null")

    def __enter__(self) -> "Server":
        deadline = time.monotonic() + PATIENCE / 1000
        while self._process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError):
                self.api("status")
                return self
            time.sleep(0.3)
        self._kill()
        raise RuntimeError(f"JupyterLab did not start:\n{self._log.read_text()}")

    def __exit__(self, *_: Any) -> None:
        with suppress(OSError):
            self.api("shutdown", "POST")
        try:
            self._process.wait(timeout=15)
        except subprocess.TimeoutExpired:
            self._kill()  # Jupyter Server can hang if it is stopped in the middle of a request

    def _kill(self) -> None:
        with suppress(psutil.NoSuchProcess):
            for child in psutil.Process(self._process.pid).children(recursive=True):
                with suppress(psutil.NoSuchProcess):
                    child.kill()
        self._process.kill()
        self._process.wait()

    def write_notebook(self, name: str, *cells: str) -> str:
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        notebook.metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.course / "notebooks" / name)
        return name


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_browser(), args=QUIET_FLAGS)


class Tab:
    """One open notebook. `outside` lists any request that tried to leave the machine."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.outside: list[str] = []
        page.set_default_timeout(PATIENCE)
        page.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), self._block)

    def _block(self, route: Any) -> None:
        self.outside.append(route.request.url)
        route.abort()

    def command(self, name: str, **arguments: Any) -> None:
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }"
        self.page.evaluate(script, [name, arguments])

    def wait_for_kernel(self) -> None:
        self.page.wait_for_function(
            "jupyterapp.shell.currentWidget?.sessionContext?.isReady && "
            "jupyterapp.shell.currentWidget.sessionContext.session?.kernel?.status == 'idle'"
        )

    def run_all(self) -> None:
        self.wait_for_kernel()
        self.command("notebook:run-all-cells")

    def run_alone(self, *cells: str) -> None:
        """Put code `cells` in place of all that the notebook held and showed, and run them."""
        self.wait_for_kernel()
        self.page.evaluate(REPLACE_CELLS, cells)
        self.run_all()

    def ask(self, code: str) -> str:
        """What `code` prints, when the kernel runs it outside any cell."""
        return str(self.page.evaluate(PRINTED, code))

    def until_printed(self, code: str, start: str) -> None:
        """Wait until what `code` prints begins with `start`: a widget's news may be on its way."""
        deadline = time.monotonic() + PATIENCE / 1000
        while not (printed := self.ask(code)).startswith(start):
            if time.monotonic() > deadline:
                raise TimeoutError(f"{code} prints {printed!r}, not {start!r}.")

    @contextmanager
    def visiting(self, name: str, *, own_kernel: bool = False) -> Iterator[None]:
        """Bring the notebook `name` to the front of this tab, and then close it unsaved.

        Unless it needs its `own_kernel`, it borrows the present one, emptied of names and widgets.
        That saves loading the libraries again.
        """
        self.run_alone("")
        self.ask(FORGET)
        self.page.evaluate(VISIT, [f"notebooks/{name}", own_kernel])
        try:
            yield
        finally:
            self.page.evaluate(LEAVE, own_kernel)

    def set_theme(self, name: str) -> None:
        self.command("apputils:change-theme", theme=name)
        self.page.wait_for_selector(f"body[data-jp-theme-name='{name}']", state="attached")
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def explorers(self) -> list[Locator]:
        return self.page.locator(".rl-explorer").all()

    def bring_into_view(self, element: Locator) -> None:
        for _ in range(2):  # cells above take their true height only once they have been near
            element.evaluate("node => node.scrollIntoView({block: 'center'})")
            self.page.evaluate(TWO_FRAMES)


@contextmanager
def open_notebook(
    browser: Browser, server: Server, name: str, size: tuple[int, int] = (1280, 720),
    without: str = "", **device: Any,
) -> Iterator[Tab]:  # fmt: skip
    """The notebook `name` in a window of this `size`, `without` the Lab extension of that name.

    `device` is passed to Playwright.
    """
    page = browser.new_page(viewport={"width": size[0], "height": size[1]}, **device)
    tab = Tab(page)
    if without:
        page.route(f"**/lab/extensions/{without}/**", lambda route: route.fulfill(status=404))
    try:
        workspace = f"{server.url}/lab/workspaces/{secrets.token_hex(4)}"
        page.goto(f"{workspace}/tree/notebooks/{name}?token={server.token}")
        page.wait_for_selector(".jp-Notebook .jp-Cell")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        page.wait_for_function("jupyterapp.shell.currentWidget?.context?.isReady")
        yield tab
    finally:
        page.close()
        for session in server.api("sessions"):
            if session["path"].endswith(name):
                server.api(f"sessions/{session['id']}", "DELETE")
