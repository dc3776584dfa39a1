"""The unit in which each of the report's results is shown."""

import sympy as sp

from repairable_lib.symbolic import symbols as s

UNITS = {
    "unit-years": (s.A_U, s.A_V, s.A_Vi, s.A_W, s.A_T1, s.A_N),
    "units": (s.Q1_star, s.Q2_star, s.RFI, s.trough, s.slack, s.X2),
    "years": (s.T1, s.T2, s.t1, s.t1 + s.t2, s.delta_a),
    "dollars": (s.K_T1, s.lambda2),
    "dollars a year": (s.K, s.K_full, s.K_star, s.saving, s.K1j, s.K2j),
}


def unit_of(name: sp.Expr | None) -> str:
    """The unit to print after a value of `name`, with a space before it; or "" if it has none."""
    return next((f" {unit}" for unit, names in UNITS.items() if name in names), "")
