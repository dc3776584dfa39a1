"""Where version 0.1 had the explorers of lessons 0 to 5."""

from .annual_cost import cost_terms
from .best_lots import contours, phase, reorder
from .cycles import repair_cycle
from .overview import sawtooth
from .regions import areas
from .system import flow

__all__ = [
    "areas", "contours", "cost_terms", "flow", "phase", "reorder", "repair_cycle", "sawtooth",
]  # fmt: skip
