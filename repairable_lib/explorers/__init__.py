"""Live pictures. Each function returns an `Explorer`, and most take the item to start from."""

from . import beyond, dial, explorer, model  # noqa: F401 (where version 0.1 kept its names)
from .annual_cost import cost_terms
from .best_lots import contours, phase, reorder
from .better_policies import three_policies, winner_map
from .cycles import repair_cycle
from .engine import Explorer
from .faults import drift, no_solution, whole_n
from .many_items import large_catalogue, limits, your_items
from .overview import sawtooth
from .own_item import sensitivity
from .random_demand import random_path, service
from .regions import areas
from .running import loop
from .stepper import derivation
from .system import flow
from .whole_lots import slack, spikes, warehouse
from .worked_examples import policies

ALL = (
    sawtooth, flow, loop, repair_cycle, areas, derivation, cost_terms, contours, phase, reorder,
    policies, limits, large_catalogue, your_items, no_solution, whole_n, drift,
    three_policies, winner_map, random_path, service, spikes, slack, warehouse, sensitivity,
)  # fmt: skip

__all__ = ["ALL", "Explorer", *(make.__name__ for make in ALL)]
