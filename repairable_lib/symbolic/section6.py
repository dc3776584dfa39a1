"""Equations 6-1 to 6-32. The report treats four limits in the same way, so one pattern serves."""

from itertools import count
from typing import Any, NamedTuple

import sympy as sp
from sympy import Eq

from . import symbols as s
from .derivation import Derivation, positive_root
from .symbols import C1, C2, L0, Q1, Q2, D, L, R, Total, lambda2, r0, r2


class Limit(NamedTuple):
    """The items' `use` of something, which their `lot` decides, adds up to at most `size`."""

    size: sp.Symbol
    use: sp.Expr
    lot: sp.Symbol
    price: sp.Symbol
    lagrangian: sp.Symbol
    words: str

    @property
    def charge(self) -> sp.Expr:
        return self.price * (Total(self.use) - self.size)


LIMITS = (
    Limit(s.P, D / Q1, Q1, s.lambda1, s.J1, "orders a year, counted as the report does"),
    Limit(L, r0 * r2 * D / Q2, Q2, lambda2, s.J2, "inductions a year"),
    Limit(s.I1, C1 * Q1, Q1, s.lambda3, s.J3, "the value of the bought lots"),
    Limit(s.I2, C2 * Q2, Q2, s.lambda4, s.J4, "the value of the repair lots"),
)
BEST = {Q1: s.Q1_star, Q2: s.Q2_star}
COSTS = {Q1: (s.K1j, s.K1, "bought"), Q2: (s.K2j, s.K2, "repair")}


class _Numbering:
    """Gives each result the next of the report's numbers, and remembers where each cost is."""

    def __init__(self, d: Derivation) -> None:
        self.d = d
        self.numbers = count(1)
        self.cost_of: dict[sp.Symbol, str] = {}

    def add(self, why: str, result: Any, meaning: str, *follows_from: str) -> str:
        label = f"6-{next(self.numbers)}"
        if isinstance(result, sp.Equality) and result.rhs.has(Total):
            self.d.write(why, result.lhs, result.rhs)  # one piece, which the printer wraps
        else:
            self.d.step(why, result)
        self.d.name(label, meaning, *follows_from)
        return label


def _terms_with(d: Derivation, lot: sp.Symbol) -> sp.Expr:
    return sum(term for term in d.terms_of("4-9") if term.has(lot))


def _one_limit(page: _Numbering, limit: Limit) -> str:
    """From a limit to its price. Returns the limit's label."""
    size, use, lot, price, J, words = limit
    own, (one, every, kind) = _terms_with(page.d, lot), COSTS[lot]
    stated = page.add("Add up over the items.", Total(use) <= size, f"The limit on {words}.")
    if lot not in page.cost_of:
        why = f"Keep the terms of 4-9 that hold {lot}."
        part = page.add(why, Eq(one, own), f"One item's cost that its {kind} lot changes.", "4-9")
        meaning = f"All the items' cost that their {kind} lots change."
        page.cost_of[lot] = page.add("Add up.", Eq(every, Total(own)), meaning, part)

    bill = Total(own) + limit.charge
    why, meaning = "Add a price times the excess over the limit.", f"The Lagrangian for {size}."
    priced = page.add(why, Eq(J, bill), meaning, stated, page.cost_of[lot])
    why = "Differentiate by item j's lot, which is in only one term of each sum."
    meaning = f"The Lagrangian for {size} is level in each lot."
    level = page.add(why, Eq(bill.diff(lot), 0), meaning, priced)
    meaning = f"The limit {size} is just met."
    met = page.add("Differentiate by the price.", Eq(bill.diff(price), 0), meaning, priced)

    best = positive_root(bill.diff(lot), lot)
    page.d.step("Solve for the square of item j's lot.", Eq(lot**2, best**2))
    meaning = f"The {kind} lot under the limit on {words}."
    solved = page.add("Take the positive root.", Eq(BEST[lot], best), meaning, level)
    why, meaning = "Put those lots into the limit.", f"The equation that fixes the price of {size}."
    page.add(why, Eq(size, Total(use.subs(lot, best))), meaning, met, solved)
    return stated


def _all_limits(page: _Numbering, stated: list[str]) -> None:
    cost = sum(Total(_terms_with(page.d, lot)) for lot in COSTS)
    page.d.step("Each term of 4-9 holds one lot or the other.", Eq(s.K, cost))
    why, meaning = "Call the two sums by their names.", "The whole variable cost."
    whole = page.add(why, Eq(s.K, s.K1 + s.K2), meaning, *page.cost_of.values())
    bill = cost + sum(limit.charge for limit in LIMITS)
    meaning = "The Lagrangian for all four limits."
    priced = page.add("Charge for each limit.", Eq(s.J, bill), meaning, whole, *stated)
    slopes = tuple(Eq(bill.diff(lot), 0) for lot in BEST)
    page.add("Differentiate by item j's two lots.", slopes, "J is level in every lot.", priced)
    slopes = tuple(Eq(bill.diff(limit.price), 0) for limit in LIMITS)
    page.add("Differentiate by each price.", slopes, "All four limits are just met.", priced)


def _lot_under(d: Derivation, *limits: Limit) -> sp.Equality:
    lot = limits[0].lot
    bill = Total(_terms_with(d, lot)) + sum(limit.charge for limit in limits)
    d.step(f"Charge for {' and '.join(str(limit.size) for limit in limits)}.", bill)
    d.step("Set the slope in item j's lot to zero.", Eq(bill.diff(lot), 0))
    return Eq(BEST[lot], positive_root(bill.diff(lot), lot))


def derive(d: Derivation) -> None:
    """Add Section 6 to a derivation that already holds Section 4."""
    page = _Numbering(d)
    _all_limits(page, [_one_limit(page, limit) for limit in LIMITS])

    orders, inductions, bought, repaired = LIMITS
    orders = orders._replace(use=R * D / Q1)
    d.step("Solve for the lot.", _lot_under(d, orders))
    d.name("6-7 corrected", "The bought lot under P, with the model's count of R·D/Q₁.", "6-3")

    lot = d.result("6-15")
    growth = sp.sqrt(sp.cancel(lot**2 / lot.subs(lambda2, 0) ** 2))
    d.step("The price multiplies every lot by this.", growth)
    used = Eq(L, L0 / growth)
    d.step("So it divides the L₀ inductions made without a limit by the same.", used)
    squared = L**2 - used.rhs**2
    d.step("Solve for the price.", Eq(lambda2, sp.expand(sp.solve(squared, lambda2)[0])))
    d.name("equal A2", "The price of an induction, when all items share one A₂.", "6-15", "6-16")

    both = (_lot_under(d, orders, bought), _lot_under(d, inductions, repaired))
    d.step("Solve for both lots.", both)
    d.name("two multipliers", "The lots under all four limits, with R·D/Q₁ orders a year.", "6-31")
