"""Where version 0.1 had the plots of `limits` and `winners`."""

from .limits import draw_binding_map, draw_cost_against_limits, draw_lot_changes, free_usage
from .winners import draw_winner_map

__all__ = [
    "draw_binding_map", "draw_cost_against_limits", "draw_lot_changes", "draw_winner_map",
    "free_usage",
]  # fmt: skip
