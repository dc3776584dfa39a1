"""A policy: lots, their timing, the reorder points and the cost."""

import math
from dataclasses import dataclass
from typing import Literal

from . import checks
from .costs import COST_NAMES, Costs, checked_phase, cost_components
from .item import Item
from .tables import Table, Tabular

Kind = Literal["report", "substitution", "split"]
KIND_NAMES: dict[Kind, str] = {
    "report": "the report's policy",
    "substitution": "substitution",
    "split": "split procurement",
}


def _is_whole(value: float) -> bool:
    return math.isclose(value, round(value), rel_tol=1e-12)


def repair_reorder_point(item: Item, Q2: float) -> float:
    """X2, in NRFI units: induct when this many carcasses are waiting."""
    return checks.positive("Q2", Q2) / item.r2 if item.r > 0 else 0.0


def procurement_reorder_time(T1: float, tau1: float) -> tuple[int, float]:
    """(m, Δa): order Δa years after each cycle starts, for delivery m cycles after that start.

    m is the least whole number with m·T1 > τ1, both in years.

    >>> procurement_reorder_time(T1=0.5, tau1=1.25)
    (3, 0.25)
    """
    cycles = checks.non_negative("tau1", tau1) / checks.positive("T1", T1)
    if _is_whole(cycles):
        return round(cycles) + 1, T1
    return math.floor(cycles) + 1, T1 - tau1 % T1


@dataclass(frozen=True, kw_only=True)
class Policy(Tabular):
    """How much to buy and repair, and when. Lots are in units and times in years.

    With no repair, Q2, T2, X2 and n are 0. With no loss, Q1, T1, m, delta_a and n are 0.
    Where lots come at uneven gaps (substitution, split), T1 and T2 are the average gaps.
    """

    name: str
    kind: Kind
    Q1: float
    Q2: float
    T1: float
    T2: float
    n: float  # T1/T2
    k: float  # t1/T2
    X2: float
    m: int
    delta_a: float
    components: Costs

    @property
    def cost(self) -> float:
        """The variable cost, in dollars a year."""
        return float(self.components.total)

    @property
    def cycle(self) -> float:
        """Years until the pattern of lots starts again."""
        return self.T2 if self.kind == "split" or self.Q1 == 0 else self.T1

    @property
    def repeats(self) -> bool:
        """Whether every cycle is alike. If not, `cost` is 4-9's figure but not the true one."""
        return self.kind != "report" or _is_whole(self.n)

    def table(self) -> Table:
        rows = [
            ("procurement lot Q1", self.Q1, "units"),
            ("repair lot Q2", self.Q2, "units"),
            ("procurement cycle T1", self.T1, "yr"),
            ("repair cycle T2", self.T2, "yr"),
            ("n = T1/T2", self.n, ""),
            ("k = t1/T2", self.k, ""),
            ("induct at X2", self.X2, "carcasses"),
            ("order at Δa", self.delta_a, "yr into the cycle"),
            *((name, cost, "$/yr") for name, cost in zip(COST_NAMES, self.components, strict=True)),
            ("annual cost K", self.cost, "$/yr"),
        ]
        caution = "n is not whole, so K by 4-9 is not what these lots cost; run_policy gives that."
        return Table([self.name, "value", "unit"], rows, [] if self.repeats else [caution])


def timed_policy(
    item: Item, Q1: float, Q2: float, *, k: float, costs: Costs, name: str, kind: Kind = "report"
) -> Policy:
    """Add the cycle times (4-7) and the reorder points to lots that are already priced."""
    T1 = Q1 / (item.R * item.D) if Q1 else 0.0
    T2 = Q2 / (item.r * item.D) if Q2 else 0.0
    n = T1 / T2 if T2 else 0.0
    cycle = T2 if kind == "split" else T1
    m, delta_a = procurement_reorder_time(cycle, item.tau1) if Q1 else (0, 0.0)
    X2 = repair_reorder_point(item, Q2)
    if kind == "substitution":  # its run of inductions starts from the carcasses of Q1 + Q2 issues
        X2 = item.r0 * (Q1 + Q2)
    return Policy(
        name=name, kind=kind, Q1=Q1, Q2=Q2, T1=T1, T2=T2, n=round(n) if _is_whole(n) else n,
        k=k, X2=X2, m=m, delta_a=delta_a, components=costs,
    )  # fmt: skip


def policy_for_lots(
    item: Item, Q1: float, Q2: float, k: float | None = None, name: str = "chosen lots"
) -> Policy:
    """The report's policy with any lots Q1 and Q2 (units), priced by 4-9."""
    Q1, Q2 = checks.number("Q1", Q1), checks.number("Q2", Q2)
    costs = cost_components(item, Q1, Q2, k)
    Q1, Q2 = Q1 if item.R > 0 else 0.0, Q2 if item.r > 0 else 0.0
    return timed_policy(item, Q1, Q2, k=checked_phase(item, k), costs=costs, name=name)
