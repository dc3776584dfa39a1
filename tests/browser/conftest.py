"""One Chromium, one JupyterLab, one tab, one kernel and one built site for all the tests."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.site_pages import build_over_an_old_site
from tools import lab_driver
from tools.site_driver import served

expect.set_options(timeout=lab_driver.PATIENCE)
# A user's own, which ours must not replace.
OWN_SETTINGS = """
def sign(model, **_):
    if model["type"] == "notebook":
        model["content"]["metadata"]["own hook"] = True

c.ContentsManager.pre_save_hook = sign
c.ServerApp.tornado_settings = {"headers": {"X-Own-Setting": "kept"}}
"""


@pytest.fixture(scope="package")
def browser():
    if not lab_driver.find_browser():
        why = "No Chromium or Chrome on the PATH. Install one, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(why)
    with lab_driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    (folder / "settings").mkdir()
    (folder / "settings" / "jupyter_server_config.py").write_text(OWN_SETTINGS)
    with lab_driver.Server(folder) as server:
        yield browser, server


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    if "BUILT_SITE" in os.environ:
        return Path(os.environ["BUILT_SITE"]).resolve()
    return build_over_an_old_site(tmp_path_factory.mktemp("web") / "the course")


@pytest.fixture(scope="session")
def web(site):
    with served(site) as root:
        yield root


@pytest.fixture(scope="package")
def shared_tab(lab):
    name = lab[1].write_notebook("scratch.ipynb", "")
    with lab_driver.open_notebook(*lab, name, has_touch=True) as tab:
        yield tab


@pytest.fixture
def tab(shared_tab):
    """The scratch notebook. A test must leave no script error, and send nothing off the machine."""
    errors, page = [], shared_tab.page
    page.on("pageerror", note := lambda error: errors.append(error))
    yield shared_tab
    page.remove_listener("pageerror", note)
    if page.locator(".rl-projector").count():
        page.keyboard.press("Escape")
    page.set_viewport_size({"width": 1280, "height": 720})
    page.evaluate("jupyterapp.shell.expandLeft()")
    # JupyterLab itself may say this some time after an earlier test's notebook closed.
    assert [error for error in errors if error.message != "Disposed"] == []
    assert shared_tab.outside == []


@pytest.fixture
def page(browser):
    """A bare page, which must end with no script error."""
    errors = []
    with browser.new_page(viewport={"width": 1000, "height": 740}) as page:
        page.set_default_timeout(lab_driver.PATIENCE)
        page.on("pageerror", errors.append)
        yield page
    assert not errors
