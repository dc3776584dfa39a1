"""A Chromium and a JupyterLab for each file of browser tests."""

import os

import pytest
from playwright.sync_api import expect

from tools import lab_driver

expect.set_options(timeout=lab_driver.PATIENCE)


@pytest.fixture(scope="module")
def browser():
    if not lab_driver.find_browser():
        why = "No Chromium or Chrome on the PATH. Install one, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip)(why)
    with lab_driver.chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with lab_driver.Server(tmp_path_factory.mktemp("lab")) as server:
        yield browser, server
