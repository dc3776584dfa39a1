"""Live pictures. Each function returns an `Explorer`, and most take the item to start from."""

from typing import Any

from ..lazy import on_first_use

# In the order of the lessons. Only the board and `areas` need SymPy, which is slow to load.
_HOMES = {
    "sawtooth": ".overview",
    "flow": ".system",
    "game": ".stock_game",
    "loop": ".running",
    "repair_cycle": ".cycles",
    "areas": ".regions",
    "derivation": ".stepper",
    "cost_terms": ".annual_cost",
    "contours": ".best_lots",
    "phase": ".best_lots",
    "reorder": ".best_lots",
    "policies": ".worked_examples",
    "limits": ".many_items",
    "large_catalogue": ".many_items",
    "your_items": ".many_items",
    "no_solution": ".faults",
    "whole_n": ".faults",
    "drift": ".faults",
    "three_policies": ".better_policies",
    "winner_map": ".better_policies",
    "random_path": ".random_demand",
    "service": ".random_demand",
    "spikes": ".whole_lots",
    "slack": ".whole_lots",
    "warehouse": ".whole_lots",
    "sensitivity": ".own_item",
    "finite_shop": ".assumptions",
    "backorders": ".assumptions",
}
_find = on_first_use(__name__, _HOMES | {"Explorer": "..widgets", "ItemScene": ".scene"})

__all__ = ["ALL", "Explorer", "ItemScene", *_HOMES]  # noqa: F822


def __getattr__(name: str) -> Any:
    return tuple(map(_find, _HOMES)) if name == "ALL" else _find(name)


def __dir__() -> list[str]:
    return __all__
