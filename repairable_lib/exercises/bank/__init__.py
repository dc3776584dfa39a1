"""The answers to the exercises, worked out by the library. The questions are in the notebooks."""

import pkgutil
from collections.abc import Callable
from importlib import import_module

from ..exercise import Exercise
from .common import PUMP

__all__ = ["BANK", "PUMP"]

# Each is worked out only when it is checked, so that a notebook starts quickly.
BANK: dict[str, Callable[[], Exercise]] = {
    label: exercise
    for module in pkgutil.iter_modules(__path__)
    if module.name.startswith("lesson_")
    for label, exercise in import_module(f".{module.name}", __name__).EXERCISES.items()
}
