"""Section 6: the lots of one item, when each limit's multiplier acts as a price."""

import sympy as sp
from sympy import Eq

from . import symbols as s
from .derivation import Derivation, positive_root
from .symbols import C1, C2, L0, Q1, Q2, D, L, R, lambda1, lambda2, lambda3, lambda4, r0, r2


def derive(d: Derivation) -> None:
    cost = d.equations["4-9"].expr.rhs
    stars = {Q1: s.Q1_star, Q2: s.Q2_star}
    orders, inductions = lambda1 * R * D / Q1, lambda2 * r0 * r2 * D / Q2

    def priced(lot: sp.Symbol, charge: sp.Expr) -> sp.Equality:
        own = cost.as_independent(lot, as_Add=True)[1]
        total = d.step("Add the charge to the terms of 4-9 that hold this lot.", own + charge)
        d.step("Set the slope to zero.", Eq(total.diff(lot), 0))
        return Eq(stars[lot], positive_root(total.diff(lot), lot))

    single_limits = [
        ("6-7", Q1, lambda1 * D / Q1, "The bought lot under P, with the report's count of D/Q₁."),
        ("6-7 corrected", Q1, orders, "The bought lot under P, with the model's count of R·D/Q₁."),
        ("6-15", Q2, inductions, "The repair lot under the limit L on inductions."),
        ("6-21", Q1, lambda3 * C1 * Q1, "The bought lot under the limit I₁ on its value."),
        ("6-27", Q2, lambda4 * C2 * Q2, "The repair lot under the limit I₂ on its value."),
    ]
    for label, lot, charge, meaning in single_limits:
        d.step("Solve for the lot.", priced(lot, charge))
        d.name(label, meaning, "4-9")

    lot = d.equations["6-15"].expr.rhs
    growth = d.step(
        "The price multiplies every lot by this.", sp.simplify(lot / lot.subs(lambda2, 0))
    )
    used = Eq(L, L0 / growth)
    d.step("So it divides the L₀ inductions made without a limit by the same.", used)
    d.step("Solve for the price.", Eq(lambda2, sp.expand(sp.solve(used, lambda2)[0])))
    d.name("equal A2", "The price of an induction, when all items share one A₂.", "6-15")

    both = (priced(Q1, orders + lambda3 * C1 * Q1), priced(Q2, inductions + lambda4 * C2 * Q2))
    d.step("Solve for both lots.", both)
    d.name("two multipliers", "The lots under all four limits (6-31): two prices each.", "4-9")
