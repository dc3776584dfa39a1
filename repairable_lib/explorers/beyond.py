"""Where version 0.1 had the explorers of lessons 9 and 10."""

from .better_policies import three_policies, winner_map
from .random_demand import random_path, service

__all__ = ["random_path", "service", "three_policies", "winner_map"]  # fmt: skip
