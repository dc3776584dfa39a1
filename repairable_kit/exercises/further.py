"""The answers to the exercises of lesson 7 and those after it."""

import sympy as sp

from repairable_lib import report
from repairable_lib.beyond.rules import ceiling, true_components
from repairable_lib.beyond.warehouse import warehouse_plan
from repairable_lib.catalogue.columns import Catalogue
from repairable_lib.catalogue.solver import solve_catalogue
from repairable_lib.policy import policy_for_lots
from repairable_lib.solvers import matching_Q1
from repairable_lib.symbolic import equation, positive_root, symbols, values
from repairable_lib.symbolic.symbols import A1, C1, Q1, Q2, D, H, R, h1, h2, k, r0, r2, tau1, tau2

from ..checker.exercise import Exercise
from . import core
from .common import ONLY_LOSSES, PUMP, SHOP_SCRAP, YEARS, Bank, choice, rhs


def _price_of_inductions(L: float) -> float:
    return solve_catalogue(Catalogue.from_items(report.SECTION_6_ITEMS), L=L).multipliers["L"]


def _slack(Q1: float, Q2: float) -> float:
    clock, held_back = (true_components(PUMP, Q1, Q2, rule) for rule in ("clock", "just in time"))
    return (clock.holding_rfi - held_back.holding_rfi) / PUMP.h1


def _margin(successes: int, trials: int) -> Exercise:
    share = successes / trials
    miss = (share * (1 - share) / trials) ** 0.5
    return Exercise(
        2 * miss,
        "Find the share returned, and then twice its typical miss.",
        {"That is the typical miss. A 95% interval takes twice as much.": miss,
         "That is the estimate itself. How far off might it be?": share,
         "The trials are the units issued, not those returned.":
             2 * miss * (trials / successes) ** 0.5},
        stated_with="±",
    )  # fmt: skip


def _elasticity_of_the_lot() -> Exercise:
    lot = rhs("4-11").subs(R, 1 - r0 * r2)
    answer = sp.cancel(r2 * sp.diff(lot**2, r2) / (2 * lot**2))
    return Exercise(
        answer,
        "Find the elasticity of R = 1 − r0·r2 first.",
        {"That is the elasticity of R. What does the square root do to it?": 2 * answer,
         "That is the slope of ln Q1. An elasticity multiplies it by r2.": answer / r2},
    )  # fmt: skip


def _percent_extra(times: float) -> float:
    """For any item, the cost of the lots planned when its demand was that many times smaller."""
    a1, c1, a2, c2 = truth = ceiling(PUMP)

    def cost(scale: float) -> float:
        return float(truth.cost((a1 / c1 / scale) ** 0.5, (a2 / c2 / scale) ** 0.5))

    return 100 * (cost(times) / cost(1) - 1)


EXERCISES: Bank = {
    "7.1": lambda: Exercise(
        _price_of_inductions(40),
        "Use the closed form, with the inductions made when there is no limit.",
        {"That is A2 + λ2, the whole cost of an induction.": _price_of_inductions(40) + 50,
         "Lots grow as the square root of the price, so square the ratio.":
             (50 * (_price_of_inductions(40) + 50)) ** 0.5 - 50},
        unit="dollars per induction", symbol=symbols.lambda2,
    ),
    "7.2": lambda: Exercise(
        equation("two multipliers").expr[0].rhs.subs(R, 1),
        "Put R = 1 into the form for two multipliers.",
        {"Both limits bind: the price of an order is missing.": rhs("6-21").subs(R, 1),
         "The charge λ3·C1 is on the whole lot, while h1 is on half of it.":
             sp.sqrt(2 * D * (A1 + symbols.lambda1) / (h1 + symbols.lambda3 * C1))},
        symbol=symbols.Q1_star,
    ),
    "7.3": choice(
        "b",
        a="The multiplier is a saving per induction, not a count of them.",
        c="The multiplier is the saving from one more induction. Is that above the charge?",
    ),

    "8.1": lambda: Exercise(
        float(sp.solve(sp.denom(rhs("4-15") ** 2), h2)[0].subs({R: 0.73, r2: 0.9, h1: 30})),
        "Set the denominator of 4-15 to zero.",
        {"The denominator has r2·h1, not h1.": 30 * (2 * 0.73 - 1)},
        unit="dollars per unit-year",
        symbol=h2,
        stated_with=">",
    ),
    "8.2": lambda: Exercise(
        rhs("4-9").subs(k, R / 2) - rhs("4-9").subs(k, R),
        "Only one term of 4-9 holds k.",
        {"Only half of the saving is lost.": h1 * R * Q2,
         "The cost goes up, so the answer is positive.": -h1 * R * Q2 / 2},
    ),
    "8.3": choice(
        "c",
        a="The same units are repaired each year, whatever the lots.",
        b="Smaller lots mean more of them. How many units are repaired in a year?",
    ),
    "8.4": core.EXERCISES["6.6"],

    "9.1": lambda: Exercise(
        policy_for_lots(PUMP, 42, 36).cost
        - float(rhs("substitution").subs(values(PUMP, policy_for_lots(PUMP, 42, 36)))),
        "Use the formula for the saving, with R = 1 − r0·r2.",
        {SHOP_SCRAP: (PUMP.h1 - PUMP.h2) * 2 * PUMP.R * 18,
         "The saving has n − 1, not n.": (PUMP.h1 - PUMP.h2 / PUMP.r2) * 3 * PUMP.R * 18},
        unit="dollars a year",
        symbol="saving",
    ),
    "9.2": lambda: Exercise(
        sp.solve(rhs("saving"), h2)[0],
        "Set the saving to zero, with n > 1.",
        {SHOP_SCRAP: h1, "Check which side r2 goes on.": h1 / r2},
        symbol=h2,
    ),
    "9.3": choice(
        "b",
        a="How many policies did we compare?",
        c="Each policy was already given its own best lots.",
    ),

    "10.1": lambda: Exercise(
        PUMP.r0 * PUMP.D * PUMP.tau2,
        "Multiply the rate at which carcasses enter the shop by the time they stay.",
        {YEARS: PUMP.r0 * PUMP.D, "Only the carcasses that come back enter the shop.": 50,
         "Those that will fail repair are in the shop too.": PUMP.r * PUMP.D * PUMP.tau2},
        unit="pumps",
    ),
    "10.2": lambda: Exercise(
        R * D * tau1 + r0 * D * tau2,
        "For each pipeline, multiply the rate going in by the time inside.",
        {ONLY_LOSSES: D * tau1 + r0 * D * tau2,
         "Those that will fail repair are in the shop too.": R * D * tau1 + r0 * r2 * D * tau2},
    ),
    "10.3": choice(
        "a",
        b="That is true of 4-9, where demand is steady. Try it in the explorer.",
        c="Try it in the explorer: watch the safety stock needed for 95%.",
    ),

    "11.1": lambda: Exercise(
        _slack(40, 36),
        "Write T1/T2 = r·Q1/(R·Q2) as p/q in lowest terms. Then g = R·Q2/q.",
        {"That is the ceiling's slack. These lots give a simple fraction, so g is not 0.":
         PUMP.r * 40 / 2,
         "g is R·Q2 only when T1/T2 is whole. Divide it by q.": (PUMP.r * 40 - PUMP.R * 36) / 2},
        unit="pumps",
        symbol="slack",
    ),
    "11.2": lambda: Exercise(
        positive_root(rhs("ceiling").diff(Q1), Q1),
        "Only three terms of the ceiling hold Q1. Set their slope to zero.",
        {"That is 4-11, which is the case H = h1.": sp.sqrt(2 * A1 * R * D / h1),
         "The slack grows with Q1 too.": sp.sqrt(2 * A1 * D / h1),
         "The slack is r·Q1/2, not Q1/2.": sp.sqrt(2 * A1 * R * D / (h1 * R + H)),
         "Check which holding cost goes with R.": sp.sqrt(2 * A1 * R * D / (H * R + h1 * r0 * r2))},
        symbol="Q1",
    ),
    "11.3": lambda: Exercise(
        warehouse_plan(PUMP).Q1,
        "Choose the rule first, for H. Then find the least Q1 with Q1·(Q1 + 1) ≥ a1/c1.",
        {"That is the best lot on the clock. Is h2/r2 below h1?":
         warehouse_plan(PUMP.replace(h2=PUMP.h1)).Q1,
         "The slack waits as carcasses, 1/r2 of them to a pump, so H is h2/r2.":
         warehouse_plan(PUMP.replace(h2=PUMP.h2 * PUMP.r2)).Q1},
        unit="pumps",
        symbol="Q1",
    ),
    "11.4": choice(
        "c",
        a="How wide is a spike? And how well are r0 and r2 known?",
        b="The true cost is the ceiling less H·g/2, and g is never negative.",
    ),
    "11.5": lambda: Exercise(
        matching_Q1(PUMP, 4, PUMP.r2 * 38),
        "How many issues send back n·X2 carcasses, and what fraction of those issues is lost?",
        {"R is a fraction of the issues, and not every issue sends a carcass back.":
         4 * 38 * PUMP.R,
         "X2 counts carcasses. A repair lot is only r2·X2.": matching_Q1(PUMP, 4, 38),
         "That is the loss for one batch. A cycle has n.": matching_Q1(PUMP, 1, PUMP.r2 * 38)},
        unit="pumps",
    ),

    "12.1": lambda: _margin(170, 200),
    "12.2": _elasticity_of_the_lot,
    "12.3": lambda: Exercise(
        _percent_extra(3),
        "Find x, the planned lot over the best one, and put it into (x + 1/x)/2.",
        {"A lot goes as the square root of demand, so x is not 1/3.": _percent_extra(9),
         "That is the whole cost. How much of it is extra?": 100 + _percent_extra(3)},
        unit="%",
    ),
    "12.4": choice(
        "c",
        a="Would the rent fall if you placed one order fewer?",
        b="You buy the same units in a year whatever the lot, so that is part of their price.",
    ),
}  # fmt: skip
