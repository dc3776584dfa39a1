"""The second day: a lesson that was run, saved and shut down opens with its pictures."""

import json

import pytest
from playwright.sync_api import expect

from tools import lab_driver

pytestmark = pytest.mark.slow
LESSON = "00_start_here.ipynb"
OWN_SETTINGS = """
def sign(model, **_):
    if model["type"] == "notebook":
        model["content"]["metadata"]["own hook"] = True

c.ContentsManager.pre_save_hook = sign
c.ServerApp.tornado_settings = {"headers": {"X-Own-Setting": "kept"}}
"""
PICTURES_SHOWN = """count => [...document.querySelectorAll('.jp-RenderedImage img')]
    .filter(picture => picture.naturalWidth > 300).length == count"""


def test_a_saved_lesson_reopens_with_its_pictures_and_own_settings_hold(browser, tmp_path):
    (tmp_path / "settings").mkdir()
    (tmp_path / "settings" / "jupyter_server_config.py").write_text(OWN_SETTINGS)
    tall = (1280, 6000)  # JupyterLab draws only the cells that are in view
    with lab_driver.Server(tmp_path) as server:
        with lab_driver.open_notebook(browser, server, LESSON, tall) as tab:
            tab.run_all()
            expect(tab.page.locator(".rl-readout").first).to_contain_text("$/yr")
            tab.command("docmanager:save")
            assert tab.explorers()  # saving leaves the open explorer live
            reply = tab.page.request.get(f"{server.url}/api/status?token={server.token}")
            assert reply.headers["x-own-setting"] == "kept"

        saved = json.loads((server.course / "notebooks" / LESSON).read_bytes())
        outputs = [output for cell in saved["cells"] for output in cell.get("outputs", [])]
        pictures = sum("image/png" in output.get("data", {}) for output in outputs)
        assert saved["metadata"]["own hook"] and pictures
        assert "widget-view" not in json.dumps(outputs)

        with lab_driver.open_notebook(browser, server, LESSON, tall) as tab:
            tab.page.wait_for_function(PICTURES_SHOWN, arg=pictures)
            assert "widget" not in "".join(tab.page.locator(".jp-OutputArea").all_text_contents())
