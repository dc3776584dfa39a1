"""Lines of numbers that several explorers show."""

from typing import Any

from ..costs import COST_NAMES
from ..policy import Policy

Line = list[tuple[str, Any, str]]


def lots_line(policy: Policy) -> Line:
    n: Any = policy.n if policy.Q1 and policy.Q2 else None
    if not policy.repeats and abs(policy.n - round(policy.n)) < 0.05:
        n = f"{policy.n:.7g}"  # enough figures to show that it is not whole
    return [("Q₁", policy.Q1, "units"), ("Q₂", policy.Q2, "units"), ("n", n, "")]


def reorder_line(policy: Policy) -> Line:
    return [
        ("induct at X₂", policy.X2 or None, "carcasses"),
        ("order at Δₐ", policy.delta_a or None, "yr into a cycle"),
    ]


def cost_line(policy: Policy) -> Line:
    parts = [(name, cost, "") for name, cost in zip(COST_NAMES, policy.components, strict=True)]
    return [("annual cost K", policy.cost, "$/yr, of which"), *parts]


def window_note(years: float, wanted: float) -> str:
    """A sentence if the picture had to stop early."""
    if years >= wanted * (1 - 1e-9):
        return ""
    return f"There are too many lots to draw, so only the first {years:.3g} years are shown. "
