"""The repairable item inventory model of Hatchett, McNall, Schrady and Zehna (1966).

This import loads NumPy only. Ask for `symbolic`, `plots`, `explorers` or `exercises` by name.
"""

from . import interrupts  # noqa: F401 (first, so that Ctrl+C is handled while NumPy loads)
from .alternatives import best_policy, split_policy, substitution_policy
from .catalogue.columns import Catalogue, synthetic_catalogue
from .catalogue.reading import read_catalogue
from .catalogue.solver import IncompatibleLimits, Plan, solve_catalogue
from .catalogue.template import save_template
from .catalogue.writing import save_plan
from .costs import Costs, annual_cost, cost_components, full_annual_cost
from .curves import Curve, Curves, sawtooth_curves
from .item import Item
from .policy import Policy, policy_for_lots, procurement_reorder_time, repair_reorder_point
from .report import (
    COSTLY_INDUCTION,
    EXAMPLE_1,
    EXAMPLE_2,
    MOSTLY_LOST,
    SECTION_6_ITEMS,
    SKETCH,
    SLOW_SPARE,
)
from .rules import true_cost
from .simulation.service import (
    Estimate,
    RandomRun,
    least_reorder_point,
    no_safety_reorder_point,
    run_random,
)
from .simulation.steady import Run, run_policy
from .solvers import (
    NoSolution,
    adjusted_policy,
    optimal_policy,
    rounded_policy,
    unconstrained_policy,
)
from .tables import Table
from .warehouse import WarehousePlan, warehouse_plan

__all__ = [
    "COSTLY_INDUCTION", "EXAMPLE_1", "EXAMPLE_2", "MOSTLY_LOST", "SECTION_6_ITEMS", "SKETCH",
    "SLOW_SPARE",
    "Catalogue", "Costs", "Curve", "Curves", "Estimate", "IncompatibleLimits", "Item",
    "NoSolution", "Plan", "Policy", "RandomRun", "Run", "Table", "WarehousePlan",
    "adjusted_policy", "annual_cost", "best_policy", "cost_components", "full_annual_cost",
    "least_reorder_point", "no_safety_reorder_point", "optimal_policy", "policy_for_lots",
    "procurement_reorder_time", "read_catalogue", "repair_reorder_point", "rounded_policy",
    "run_policy", "run_random", "save_plan", "save_template", "sawtooth_curves",
    "solve_catalogue", "split_policy", "substitution_policy", "synthetic_catalogue", "true_cost",
    "unconstrained_policy", "warehouse_plan",
]  # fmt: skip
