"""The answers to the exercises, worked out by the library. The questions are in the notebooks."""

from collections.abc import Callable

import sympy as sp

from .. import report, solvers
from ..catalogue.columns import Catalogue
from ..catalogue.solver import solve_catalogue
from ..costs import annual_cost
from ..item import Item
from ..policy import policy_for_lots, procurement_reorder_time
from ..symbolic import equation, values
from ..symbolic.symbols import (
    A1,
    C1,
    Q1,
    Q2,
    T2,
    D,
    R,
    h1,
    h2,
    i,
    k,
    lambda1,
    lambda3,
    n,
    r0,
    r2,
    t1,
    tau1,
    tau2,
)  # fmt: skip
from .checker import Exercise

# The item that the exercises share.
PUMP = Item(D=600, r0=0.8, r2=0.9, A1=200, A2=60, h1=40, h2=18, tau1=0.75, tau2=1 / 12, name="Pump")

ONLY_LOSSES = "Only the lost units are bought: that is R·D a year, not D."
SHOP_SCRAP = "Some carcasses fail repair, so a lot of Q2 needs Q2/r2 of them."
YEARS = "The model's unit of time is the year, not the month."
BOTH_RATES = "A unit must get through both the field and the shop."


def _rhs(label: str) -> sp.Expr:
    return equation(label).expr.rhs


def _choice(right: str, **hints: str) -> Callable[[], Exercise]:
    return lambda: Exercise(right, "", {hint: letter for letter, hint in hints.items()})


def _denominator_of_4_15() -> sp.Expr:
    return sp.denom(_rhs("4-15") ** 2)


def _price_of_inductions(L: float) -> float:
    return solve_catalogue(Catalogue.from_items(report.SECTION_6_ITEMS), L=L).multipliers["L"]


# Each is worked out only when it is checked, so that a notebook starts quickly.
BANK: dict[str, Callable[[], Exercise]] = {
    "1.1": lambda: Exercise(
        PUMP.R * PUMP.D,
        "Find the fraction that comes back repaired; the rest is bought.",
        {ONLY_LOSSES: PUMP.D, YEARS: PUMP.R * PUMP.D / 12, BOTH_RATES: (1 - PUMP.r0) * PUMP.D,
         "The shop scraps a tenth of what reaches it, not a tenth of all failures.": 0.3 * PUMP.D,
         "That many are repaired. How many are not?": PUMP.r * PUMP.D},
    ),
    "1.2": lambda: Exercise(
        (R - (1 - r0)) * D,
        "How many reach the shop in a year, and what fraction of those fail?",
        {"The shop sees only the units that come back from the field.": (1 - r2) * D,
         "That counts the units scrapped in the field too.": R * D},
    ),
    "1.3": _choice(
        "c", a="Work out r0·r2 for both plans.", b="Work out r0·r2 for each plan, and compare."
    ),
    "2.1": lambda: Exercise(
        policy_for_lots(PUMP, 1, 36).X2,
        "How many must go in for 36 to come out?",
        {SHOP_SCRAP: 36, "More must go in than come out.": 36 * PUMP.r2,
         "These carcasses are already back from the field.": 36 / PUMP.r},
    ),
    "2.2": lambda: Exercise(
        equation("4-7").expr[0].rhs,
        "Divide the number of carcasses needed by the rate at which they arrive.",
        {SHOP_SCRAP: Q2 / (r0 * D), "Only a fraction r0 of the failures come back.": Q2 / (r2 * D),
         "That is how long a lot lasts on the shelf, not how long it takes to gather.": Q2 / D},
    ),
    "2.3": lambda: Exercise(
        policy_for_lots(PUMP, 42, 36).T1,
        "A bought lot replaces losses. How fast are pumps lost?",
        {ONLY_LOSSES: 42 / PUMP.D, YEARS: 12 * policy_for_lots(PUMP, 42, 36).T1},
    ),
    "2.4": _choice(
        "b",
        a="Move τ2 in the explorer and watch the upper curve.",
        c="Carcasses in the shop have left the NRFI stock. Watch the height of the lower curve.",
    ),
    "3.1": lambda: Exercise(
        float(_rhs("4-1").subs({Q1: 42, D: PUMP.D, t1: 0.02})),
        "U is a trapezoid. Find the height of its right side first.",
        {"That is the whole rectangle, but stock falls while you wait.": 42 * 0.02,
         "The piece cut off the rectangle is a triangle: halve it.": 42 * 0.02 - PUMP.D * 0.02**2},
    ),
    "3.2": lambda: Exercise(
        _rhs("trapezoid").subs(i, 2),
        "Find the stock just after the second repair lot, then integrate for one repair cycle.",
        {"That is the first trapezoid.": _rhs("trapezoid").subs(i, 1),
         "That is a rectangle, but stock falls during the cycle.":
             _rhs("trapezoid").subs(i, 2) + D * T2**2 / 2},
    ),
    "3.3": lambda: Exercise(
        _rhs("NRFI area") / (n * T2),
        "Divide the area by the length of the cycle, n·T2.",
        {SHOP_SCRAP: Q2 / 2, "That is the peak. What is a triangle's average height?": Q2 / r2},
    ),
    "3.4": _choice(
        "a",
        b="The same lots arrive, but later. Does a unit that arrives later wait longer?",
        c="Move k in the explorer and watch the total area.",
    ),
    "4.1": lambda: Exercise(
        annual_cost(PUMP, 42, 36),
        "Work out the six terms of 4-9 one at a time, with k = R.",
        {ONLY_LOSSES: annual_cost(PUMP, 42, 36) + PUMP.A1 * PUMP.r * PUMP.D / 42,
         SHOP_SCRAP: annual_cost(PUMP, 42, 36) - PUMP.h2 * 18 * (1 / PUMP.r2 - 1),
         "You left out the saving −h1·k·Q2.": annual_cost(PUMP, 42, 36, k=0)},
        tolerance=0.002,
    ),
    "4.2": lambda: Exercise(
        _rhs("4-9").as_independent(Q1, as_Add=True)[1],
        "Keep the terms of 4-9 in which Q1 appears, and no others.",
        {ONLY_LOSSES: A1 * D / Q1 + h1 * Q1 / 2,
         "On average half a lot is on the shelf.": A1 * R * D / Q1 + h1 * Q1},
    ),
    "4.3": _choice(
        "c",
        a="Which term of 4-8 holds C2? Does a lot appear in it?",
        b="Look at 4-8, not 4-9: the repairs must still be paid for.",
    ),
    "5.1": lambda: Exercise(
        solvers.unconstrained_policy(PUMP).Q1,
        "Use 4-11, with R = 1 − r0·r2.",
        {ONLY_LOSSES: solvers.unconstrained_policy(PUMP.replace(r0=0)).Q1,
         YEARS: solvers.unconstrained_policy(PUMP.replace(D=50)).Q1},
    ),
    "5.2": lambda: Exercise(
        _rhs("4-15").subs(h2, 0),
        "Drop the NRFI term from 4-9, put k = R, and set the slope in Q2 to zero.",
        {"You have lost the saving −h1·k·Q2.": _rhs("4-12").subs({h2: 0, k: 0}),
         "Put k = R.": _rhs("4-12").subs(h2, 0),
         "That is the square of the lot.": _rhs("4-15").subs(h2, 0) ** 2},
    ),
    "5.3": lambda: Exercise(
        procurement_reorder_time(0.25, 7 / 12)[1],
        "Find the least m with m·T1 > τ1, then subtract.",
        {YEARS: 2, "That is T1 − τ1, a time before the cycle began. Try a larger m.": 0.25 - 7 / 12,
         "That is what is left of the cycle after the order.": 1 / 12},
        tolerance=0.021,
    ),
    "5.4": _choice(
        "b",
        a="D sits under a square root.",
        c="n is T1/T2. What happens to each of them?",
    ),
    "6.1": lambda: Exercise(
        solvers.adjusted_policy(PUMP).Q1,
        "Find both unconstrained lots. What n do they give?",
        {"That is 4-11, before the adjustment.": solvers.unconstrained_policy(PUMP).Q1,
         "That is the rounded plan: one step too far.": solvers.rounded_policy(PUMP).Q1,
         "That moves both lots; Section 5 keeps Q2.": solvers.optimal_policy(PUMP).Q1},
    ),
    "6.2": lambda: Exercise(
        sp.solve(equation("4-7").expr[4].rhs / equation("4-7").expr[0].rhs - n, Q2)[0],
        "Start from T1/T2 = n, with T1 and T2 from 4-7.",
        {BOTH_RATES: Q1 * r0 / (n * R), "Units are lost and repaired at different rates.": Q1 / n},
    ),
    "6.3": _choice(
        "a",
        b="By what factor are the lots too large? They grow as the square root of the fixed costs.",
        c="First find the factor by which the lots are too large, then use the table.",
    ),
    "7.1": lambda: Exercise(
        _price_of_inductions(40),
        "Use the closed form, with the inductions made when there is no limit.",
        {"That is A2 + λ2, the whole cost of an induction.": _price_of_inductions(40) + 50,
         "Lots grow as the square root of the price, so square the ratio.":
             (50 * (_price_of_inductions(40) + 50)) ** 0.5 - 50},
    ),
    "7.2": lambda: Exercise(
        equation("two multipliers").expr[0].rhs.subs(R, 1),
        "Put R = 1 into the form for two multipliers.",
        {"Both limits bind: the price of an order is missing.": _rhs("6-21").subs(R, 1),
         "The charge λ3·C1 is on the whole lot, while h1 is on half of it.":
             sp.sqrt(2 * D * (A1 + lambda1) / (h1 + lambda3 * C1))},
    ),
    "7.3": _choice(
        "b",
        a="The multiplier is a saving per induction, not a count of them.",
        c="The multiplier is the saving from one more induction. Is that above the charge?",
    ),
    "8.1": lambda: Exercise(
        float(sp.solve(_denominator_of_4_15(), h2)[0].subs({R: 0.73, r2: 0.9, h1: 30})),
        "Set the denominator of 4-15 to zero.",
        {"The denominator has r2·h1, not h1.": 30 * (2 * 0.73 - 1)},
    ),
    "8.2": lambda: Exercise(
        _rhs("4-9").subs(k, R / 2) - _rhs("4-9").subs(k, R),
        "Only one term of 4-9 holds k.",
        {"Only half of the saving is lost.": h1 * R * Q2,
         "The cost goes up, so the answer is positive.": -h1 * R * Q2 / 2},
    ),
    "8.3": _choice(
        "c",
        a="The same units are repaired each year, whatever the lots.",
        b="Smaller lots mean more of them. How many units are repaired in a year?",
    ),
    "9.1": lambda: Exercise(
        policy_for_lots(PUMP, 42, 36).cost
        - float(_rhs("substitution").subs(values(PUMP, policy_for_lots(PUMP, 42, 36)))),
        "Use the formula for the saving, with R = 1 − r0·r2.",
        {SHOP_SCRAP: (PUMP.h1 - PUMP.h2) * 2 * PUMP.R * 18,
         "The saving has n − 1, not n.": (PUMP.h1 - PUMP.h2 / PUMP.r2) * 3 * PUMP.R * 18},
    ),
    "9.2": lambda: Exercise(
        sp.solve(_rhs("saving"), h2)[0],
        "Set the saving to zero, with n > 1.",
        {SHOP_SCRAP: h1, "Check which side r2 goes on.": h1 / r2},
    ),
    "9.3": _choice(
        "b",
        a="How many policies did we compare?",
        c="Each policy was already given its own best lots.",
    ),
    "10.1": lambda: Exercise(
        PUMP.r0 * PUMP.D * PUMP.tau2,
        "Multiply the rate at which carcasses enter the shop by the time they stay.",
        {YEARS: PUMP.r0 * PUMP.D, "Only the carcasses that come back enter the shop.": 50,
         "Those that will fail repair are in the shop too.": PUMP.r * PUMP.D * PUMP.tau2},
    ),
    "10.2": lambda: Exercise(
        R * D * tau1 + r0 * D * tau2,
        "For each pipeline, multiply the rate going in by the time inside.",
        {ONLY_LOSSES: D * tau1 + r0 * D * tau2,
         "Those that will fail repair are in the shop too.": R * D * tau1 + r0 * r2 * D * tau2},
    ),
    "10.3": _choice(
        "a",
        b="That is true of 4-9, where demand is steady. Try it in the explorer.",
        c="Try it in the explorer: watch the safety stock needed for 95%.",
    ),
}  # fmt: skip
