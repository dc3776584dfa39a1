"""Open a page on loopback in Firefox or WebKit, and run a script there.

Playwright drives only its own builds of these, so each has its own driver. WebKit here is
WebKitGTK: Safari's engine, but not Safari.
"""

import json
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from .lab_driver import PATIENCE, free_port

# The programs and the Python package that each browser needs.
NEEDS = {
    "firefox": (["firefox-esr"], "marionette_driver"),
    "webkit": (["WebKitWebDriver", "Xvfb"], "selenium"),
}
QUIET_FIREFOX = {
    "app.update.disabledForTesting": True,
    "app.normandy.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "toolkit.telemetry.enabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
}


def missing(browser: str) -> list[str]:
    """What this machine lacks in order to drive `browser`, "firefox" or "webkit"."""
    programs, package = NEEDS[browser]
    absent = [name for name in programs if not shutil.which(name)]
    return absent if find_spec(package) else [*absent, package]


@contextmanager
def _running(command: list[str], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def _awaited(script: str) -> str:
    """`script`, an expression that gives a promise, as both drivers want it."""
    return f"({script}).then(arguments[0], (error) => arguments[0](String(error)))"


def in_firefox(url: str, script: str) -> Any:
    """What the promise `script` comes to on the page at `url`."""
    from marionette_driver.marionette import Marionette

    port = free_port()
    # With the page's own server as its proxy, no request of Firefox's leaves the machine.
    settings: dict[str, Any] = {**QUIET_FIREFOX, "marionette.port": port, "network.proxy.type": 1}
    for kind in ("http", "ssl"):
        settings[f"network.proxy.{kind}"] = "127.0.0.1"
        settings[f"network.proxy.{kind}_port"] = urlsplit(url).port
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        lines = [f'user_pref("{name}", {json.dumps(x)});' for name, x in settings.items()]
        Path(profile, "user.js").write_text("\n".join(lines))
        command = ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", profile]
        with _running(command, stdout=subprocess.DEVNULL, env=os.environ | {"HOME": profile}):
            firefox = Marionette("127.0.0.1", port=port)
            firefox.start_session(timeout=PATIENCE / 1000)
            try:
                firefox.navigate(url)
                options = {"sandbox": None, "script_timeout": PATIENCE}
                return firefox.execute_async_script(_awaited(script), **options)
            finally:
                firefox.delete_session()


def in_webkit(url: str, script: str) -> Any:
    """What the promise `script` comes to on the page at `url`."""
    from selenium import webdriver

    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-*/MiniBrowser")))
    options.add_argument("--automation")
    with _running(["Xvfb", "-displayfd", "1", "-nolisten", "tcp"], stdout=subprocess.PIPE) as x:
        assert x.stdout
        screen = os.environ | {"DISPLAY": f":{int(x.stdout.readline())}"}
        service = webdriver.WebKitGTKService(shutil.which("WebKitWebDriver"), env=screen)
        with webdriver.WebKitGTK(options=options, service=service) as webkit:
            webkit.set_script_timeout(PATIENCE / 1000)
            webkit.get(url)
            return webkit.execute_async_script(_awaited(script))
