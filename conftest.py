"""Whatever runs a whole notebook or starts a browser is slow, without saying so itself."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent
SLOW = [ROOT / "notebooks", ROOT / "tests" / "browser"]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if any(item.path.is_relative_to(folder) for folder in SLOW):
            item.add_marker(pytest.mark.slow)
