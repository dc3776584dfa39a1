"""start.py's decisions, with the slow commands that it runs replaced by a recorder."""

import importlib.util
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.fixture
def start(tmp_path, monkeypatch):
    folder = tmp_path / "a course"
    folder.mkdir()
    for name in ("start.py", "requirements.txt", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    spec = importlib.util.spec_from_file_location("start", folder / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.installs, module.runs, module.interrupt = 0, [], False

    def call(command, **options):
        if "venv" in command:
            Path(module.PYTHON).parent.mkdir(parents=True, exist_ok=True)
            Path(module.PYTHON).touch()
        if "install" in command:
            module.installs += 1
            if module.interrupt:
                raise KeyboardInterrupt
        return 0

    monkeypatch.setattr(module.subprocess, "call", call)
    module.run = module.runs.append
    return module


def test_a_second_start_skips_the_install_and_arguments_pass_through(start):
    start.main(["--port=9000"])
    start.main(["test", "-k", "a b"])
    assert start.installs == 1
    assert start.runs == [
        ["-m", "repairable_lib.launch", "--port=9000"],
        ["-m", "pytest", "-k", "a b"],
    ]


def test_an_interrupted_install_is_finished_next_time(start):
    start.interrupt = True
    with pytest.raises(SystemExit, match="interrupted"):
        start.main([])
    start.interrupt = False
    start.main([])
    assert (start.installs, len(start.runs)) == (2, 1)


def test_new_requirements_are_installed(start):
    start.main([])
    Path(start.ROOT, "requirements.txt").write_text("numpy")
    start.main([])
    assert start.installs == 2


def test_an_old_python_gets_one_line(start):
    start.OLDEST_PYTHON = (99, 0)
    with pytest.raises(SystemExit, match="^This course needs Python 3.11 or newer[^\n]*$"):
        start.main([])
