"""Live pictures. Each function returns an `Explorer`, and most take the item to start from."""

import pkgutil
from importlib import import_module
from typing import Any

from .explorer import Explorer

_found: dict[str, Any] = {
    name: value
    for module in pkgutil.iter_modules(__path__)
    if not module.ispkg
    for name, value in vars(import_module(f".{module.name}", __name__)).items()
    if not name.startswith("_") and getattr(value, "__annotations__", {}).get("return") is Explorer
}
globals().update(_found)
ALL = tuple(_found.values())

__all__ = ["ALL", "Explorer", *_found]
