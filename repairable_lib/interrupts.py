"""One line for Ctrl+C while the `repairable` command is still loading.

Python imports the package, and with it NumPy, before the command's own code can catch anything.
So the package imports this module first. In any other program it does nothing.
"""

import os
import signal
import sys

MESSAGE, STATUS = "repairable: interrupted.", 130


def _stop(*_: object) -> None:
    # An exception would not do: NumPy turns one that comes during its import into an ImportError.
    os.write(2, f"{MESSAGE}\n".encode())
    os._exit(STATUS)


def loaded() -> None:
    """Let Ctrl+C raise KeyboardInterrupt again, so that unfinished files are cleared away."""
    if signal.getsignal(signal.SIGINT) is _stop:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _is_the_command() -> bool:
    if sys.argv[:1] == ["-m"]:  # as it is while Python looks for the module to run
        return sys.orig_argv[-len(sys.argv)] == __package__
    return os.path.basename("".join(sys.argv[:1])) in ("repairable", "repairable.exe")


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _stop)
