"""Live pictures. Each function returns an `Explorer`, and most take the item to start from."""

from .beyond import random_path, service, three_policies, winner_map
from .explorer import Explorer
from .faults import drift, no_solution, policies, whole_n
from .many_items import large_catalogue, limits, your_items
from .model import areas, contours, cost_terms, flow, phase, reorder, repair_cycle, sawtooth
from .stepper import derivation

ALL = (
    sawtooth, flow, repair_cycle, areas, derivation, cost_terms, contours, phase, reorder,
    policies, limits, large_catalogue, your_items, no_solution, whole_n, drift,
    three_policies, winner_map, random_path, service,
)  # fmt: skip

__all__ = ["ALL", "Explorer", *(explorer.__name__ for explorer in ALL)]
