"""Set up .venv, then open the course (python start.py) or test it (python start.py test).

Further arguments go to JupyterLab or pytest.
"""

# This file keeps to syntax that old Pythons can parse, so that they reach the version message.
import hashlib
import os
import subprocess
import sys

ROOT = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(ROOT, ".venv")
PYTHON = os.path.join(VENV, *(("Scripts", "python.exe") if os.name == "nt" else ("bin", "python")))
STAMP = os.path.join(VENV, "installed.txt")
OLDEST_PYTHON = (3, 11)


def fingerprint():
    # type: () -> str
    """What an install depends on. The folder counts, because a moved .venv is broken."""
    digest = hashlib.sha256(os.fsencode(os.path.realpath(ROOT)))
    for name in ("requirements.txt", "pyproject.toml"):
        with open(os.path.join(ROOT, name), "rb") as file:
            digest.update(file.read())
    return digest.hexdigest()


def is_installed():
    # type: () -> bool
    if not (os.path.exists(PYTHON) and os.path.exists(STAMP)):
        return False
    with open(STAMP) as file:
        return file.read() == fingerprint()


def works(*arguments):
    # type: (str) -> bool
    """Whether .venv's Python can run these arguments."""
    return os.path.exists(PYTHON) and not subprocess.call(
        [PYTHON] + list(arguments), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )


def install():
    # type: () -> None
    print("Installing into " + VENV + ". This takes a few minutes, once.")
    sys.stdout.flush()
    unfinished = os.path.join(VENV, "unfinished.txt")
    # pip cannot mend a package that it was stopped in the middle of, so start such a .venv afresh.
    if os.path.exists(unfinished) or not works("-m", "pip", "--version"):
        clear = ["--clear"] if os.path.exists(os.path.join(VENV, "pyvenv.cfg")) else []
        if subprocess.call([sys.executable, "-m", "venv"] + clear + [VENV]):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv first.")
    if os.path.exists(STAMP):
        os.remove(STAMP)
    with open(unfinished, "w") as file:
        file.write(fingerprint())
    if subprocess.call([PYTHON, "-m", "pip", "install", "-r", "requirements.txt"], cwd=ROOT):
        sys.exit("The install failed; pip says why above. Run this command again to finish it.")
    os.replace(unfinished, STAMP)


def run(arguments):
    # type: (list[str]) -> int
    process = subprocess.Popen([PYTHON] + arguments, cwd=ROOT)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # Ctrl+C reaches the child too, and JupyterLab asks before it stops.


def main(arguments):
    # type: (list[str]) -> int
    if sys.version_info < OLDEST_PYTHON:
        found = sys.version.split()[0]
        sys.exit("This course needs Python 3.11 or newer, and this is Python " + found + ".")
    if not is_installed():
        try:
            install()
        except KeyboardInterrupt:
            sys.exit("The install was interrupted. Run this command again to finish it.")
    if arguments[:1] == ["test"]:
        return run(["-m", "pytest"] + arguments[1:])
    return run(["-m", "repairable_lib.launch"] + arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
