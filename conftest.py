"""Which tests are slow, in what order they run, and which must share a worker process."""

import gc
from pathlib import Path

import pytest

ROOT = Path(__file__).parent
NOTEBOOKS, LESSONS, BROWSER = ROOT / "notebooks", ROOT / "tests/notebooks", ROOT / "tests/browser"
# The quick tests report first. Then come the long groups, so that short tests fill the gaps.
ORDER = ["quick", "lessons", "site", "lab", "browser", "notebook", "slow"]


def kind_of(item):
    fixtures = getattr(item, "fixturenames", [])
    if item.path.is_relative_to(NOTEBOOKS):
        return "notebook"
    if item.path.is_relative_to(BROWSER):
        return "site" if "site" in fixtures else "lab" if "lab" in fixtures else "browser"
    if not item.get_closest_marker("slow"):
        return "quick"
    return "lessons" if item.path.is_relative_to(LESSONS) else "slow"


def pytest_itemcollected(item):
    kind = kind_of(item)
    if kind != "quick":
        item.add_marker(pytest.mark.slow)
    # A group's tests share a kernel, a JupyterLab, or one run of the lessons and the site built
    # from it. Any other test goes to whichever worker is free.
    groups = {"notebook": item.path.stem, "lab": "lab", "lessons": "course", "site": "course"}
    if kind in groups:
        item.add_marker(pytest.mark.xdist_group(groups[kind]))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: ORDER.index(kind_of(item)))


def pytest_collection_finish():
    """Spare the garbage collector the libraries, which it would search thousands of times."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_xdist_auto_num_workers(config):
    """Workers take seconds to start, so files and folders that are named run without them."""
    return 0 if config.args_source == pytest.Config.ArgsSource.ARGS else None
