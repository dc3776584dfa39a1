"""A policy: lots, their timing, the reorder points and the cost."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Union

from .costs import COST_NAMES, Costs, checked_phase, cost_components
from .helpers import checks
from .helpers.checks import SAME_RATIO, Refusal
from .helpers.tables import Table, Tabular
from .item import Item

if TYPE_CHECKING:
    from .beyond.warehouse import WarehousePlan

# When a repair lot is inducted. The report's rule is the clock: as soon as its carcasses are there.
Rule = Literal["clock", "just in time"]
CLOCK: Rule = "clock"
JUST_IN_TIME: Rule = "just in time"

Kind = Literal["report", "substitution", "split"]
KIND_NAMES: dict[Kind, str] = {
    "report": "the report's policy",
    "substitution": "substitution",
    "split": "split procurement",
}


def _is_whole(value: float) -> bool:
    return math.isclose(value, round(value), rel_tol=SAME_RATIO)


def cycle_times(item: Item, Q1: float, Q2: float) -> tuple[float, float]:
    """T1 = Q1/(R·D) and T2 = Q2/(r·D) of 4-7, in years; 0 for a lot that the item never has."""
    T1 = Q1 / (item.R * item.D) if item.R else 0.0
    T2 = Q2 / (item.r * item.D) if item.r else 0.0
    return T1, T2


def repair_reorder_point(item: Item, Q2: float) -> float:
    """X2 = Q2/r2 (Section 4): induct when this many carcasses are waiting.

    item: the Item. If nothing is repaired, X2 is 0.
    Q2: the good units wanted from each induction.

    >>> from repairable_lib import EXAMPLE_2
    >>> repair_reorder_point(EXAMPLE_2, Q2=189)
    210.0
    """
    return checks.positive("Q2", Q2) / item.r2 if item.r > 0 else 0.0


def procurement_reorder_time(T1: float, tau1: float) -> tuple[int, float]:
    """(m, Δa): order Δa years after each cycle starts, for delivery m cycles after that start.

    Δa = m·T1 − τ1, where m is the least whole number with m·T1 > τ1 (Section 4).

    T1: the procurement cycle, in years.
    tau1: the procurement lead time, in years.

    >>> procurement_reorder_time(T1=0.5, tau1=1.25)
    (3, 0.25)
    """
    tau1, T1 = checks.non_negative("tau1", tau1), checks.positive("T1", T1)
    cycles = checks.number("tau1/T1", tau1 / T1)
    if _is_whole(cycles):
        return round(cycles) + 1, T1
    return math.floor(cycles) + 1, T1 - tau1 % T1


@dataclass(frozen=True, kw_only=True)
class Policy(Tabular):
    """How much to buy and repair, and when. `optimal_policy` and its fellows make one.

    name: a title for its table.
    kind: "report", "substitution" or "split".
    Q1, Q2: the bought and the repaired lot, in units.
    T1, T2: the years between bought lots and between repair lots (4-7), on average.
    n: T1/T2. Under split procurement it is 1/splits.
    k: t1/T2 (4-13), where t1 is the wait from a cycle's start to its first repair lot.
    X2: the carcasses waiting when an induction is made; under substitution, when a run of
        inductions starts.
    m, delta_a: order delta_a years into a cycle, for the cycle that starts m cycles on.
    components: the Costs, in dollars a year. `cost` is their sum.

    With no repair, Q2, T2, X2 and n are 0. With no loss, Q1, T1, m, delta_a and n are 0.

    >>> from repairable_lib import EXAMPLE_1
    >>> policy = policy_for_lots(EXAMPLE_1, Q1=5, Q2=9)
    >>> policy.m, round(policy.delta_a, 3), policy.repeats
    (3, 0.282, False)
    """

    name: str
    kind: Kind
    Q1: float
    Q2: float
    T1: float
    T2: float
    n: float
    k: float
    X2: float
    m: int
    delta_a: float
    components: Costs

    @property
    def cost(self) -> float:
        """The variable cost, in dollars a year."""
        return float(self.components.total)

    @property
    def rule(self) -> Rule:
        """The rule that runs it: "just in time" for substitution, and otherwise "clock"."""
        return JUST_IN_TIME if self.kind == "substitution" else CLOCK

    @property
    def cycle(self) -> float:
        """Years until the pattern of lots starts again."""
        return self.T2 if self.kind == "split" or self.Q1 == 0 else self.T1

    @property
    def repeats(self) -> bool:
        """Whether every cycle is alike. If not, `cost` is 4-9's figure but not the true one."""
        return self.kind != "report" or _is_whole(self.n)

    def table(self) -> Table:
        """The policy as a Table."""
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
        caution = "n is not whole, so K by 4-9 is not what these lots cost; true_cost gives that."
        return Table([self.name, "value", "unit"], rows, [] if self.repeats else [caution])


# Either kind of plan. Both have Q1, Q2, X2, T1, T2, n, k, cycle, rule, cost and name.
Lots = Union[Policy, "WarehousePlan"]


def is_own(item: Item, policy: Lots) -> bool:
    """Whether the policy's cycle times are those that its lots have for this item (4-7)."""
    if not hasattr(policy, "T1"):
        raise Refusal(
            f"policy must be a Policy or a WarehousePlan, not a {type(policy).__name__}. "
            "policy_for_lots(item, Q1, Q2) makes one from any lots."
        )
    times = cycle_times(item, policy.Q1, policy.Q2)
    has_each_lot = (policy.Q1 > 0, policy.Q2 > 0) == (item.R > 0, item.r > 0)
    return has_each_lot and all(map(math.isclose, times, (policy.T1, policy.T2)))


def require_own(item: Item, policy: Lots) -> None:
    """Refuse a policy that was timed for another demand or other recovery rates."""
    if not is_own(item, policy):
        raise Refusal(
            "This policy was made for an item with another D, r0 or r2, so its timing does not "
            "fit this one. Make it from this item, or use run_policy(item, policy) to see what "
            "the same lots do here: it gives their cost and their curves."
        )


def timed_policy(
    item: Item, Q1: float, Q2: float, *, k: float, costs: Costs, name: str, kind: Kind = "report"
) -> Policy:
    """Add the cycle times (4-7) and the reorder points to lots (units) that are already priced."""
    Q1, Q2 = checks.number("Q1", Q1), checks.number("Q2", Q2)
    T1, T2 = cycle_times(item, Q1, Q2)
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
    """The report's policy with any lots, timed by 4-7 and priced by 4-9.

    item: the Item.
    Q1, Q2: the bought and the repaired lot, in units.
    k: the phase t1/T2 (4-13), from 0 to R; R if left out.
    name: a title for its table.

    Unless n comes out whole, the lots really cost what `true_cost` says.

    >>> from repairable_lib import EXAMPLE_2
    >>> policy = policy_for_lots(EXAMPLE_2, Q1=133, Q2=189)
    >>> policy.n, round(policy.cost, 2)
    (3, 6980.37)
    """
    Q1, Q2 = map(float, checks.both_lots(item, checks.number("Q1", Q1), checks.number("Q2", Q2)))
    costs = cost_components(item, Q1, Q2, k)
    return timed_policy(item, Q1, Q2, k=checked_phase(item, k), costs=costs, name=str(name))
