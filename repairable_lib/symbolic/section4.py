"""Equations 4-1 to 4-15, derived from the sawtooth's geometry and the definitions of the costs."""

import sympy as sp
from sympy import Eq

from . import symbols as s
from .derivation import Derivation, positive_root, with_R
from .symbols import A1, A2, C1, C2, Q1, Q2, T1, T2, D, K, R, h1, h2, i, k, m, n, r0, r2, t, t1, t2

ALL_RFI = "U V W rfi"
ALL_COSTS = "orders inductions rfi nrfi"
REPAIR_COSTS = "inductions rfi nrfi"


def _after_repair(count: sp.Expr) -> sp.Expr:
    """RFI just after repair lot number `count`: all that has come in, less all that has gone."""
    return Q1 + count * Q2 - D * t1 - (count - 1) * D * T2


def _areas(d: Derivation) -> tuple[sp.Expr, sp.Expr]:
    """The RFI and the NRFI area of one procurement cycle."""
    U = d.step("RFI starts at Q₁ and falls at rate D.", sp.Integral(Q1 - D * t, (t, 0, t1)), "U")
    U = d.step("Integrate.", Eq(s.A_U, U.doit()))
    d.name("4-1", "The unit-years held before the first repair lot arrives.")

    height = d.step("Just after repair lot i, RFI is all in less all out.", _after_repair(i), "Vi")
    Vi = d.step("It then falls for one repair cycle.", sp.Integral(height - D * t, (t, 0, T2)))
    Vi = d.step("Integrate.", Eq(s.A_Vi, sp.factor(Vi.doit())))
    d.name("trapezoid", "The unit-years held between repair lots i and i + 1.")

    change = sp.factor(Vi.subs(i, i + 1) - Vi)
    following = sp.Symbol(r"\mathcal{A}_{V_{i+1}}")
    d.step("Subtract one trapezoid from the next.", Eq(following, s.A_Vi + change), "V")
    d.name("recursion", "Each trapezoid differs from the last by the same amount.", "trapezoid")

    V = d.step("There are n − 1 trapezoids.", sp.Sum(Vi, (i, 1, n - 1)), "V")
    V = d.step("Add them up.", Eq(s.A_V, sp.factor(sp.expand(V).doit())))
    d.name("4-2", "The unit-years held between the first repair lot and the last.", "trapezoid")

    height = d.step("The last repair lot is number n.", _after_repair(n), "W")
    W = d.step("RFI falls from there to zero in t₂.", height * sp.Integral(1 - t / t2, (t, 0, t2)))
    W = d.step("Integrate.", Eq(s.A_W, W.doit()))
    d.name("4-3", "The unit-years held after the last repair lot.")

    d.step("The three pieces fill the cycle.", Eq(s.A_T1, s.A_U + s.A_V + s.A_W), "U V W")
    rfi = d.step("Put in each piece.", Eq(s.A_T1, U + V + W))
    d.name("4-4", "The unit-years of RFI in one procurement cycle.", "4-1", "4-2", "4-3")

    tooth = sp.Integral(Q2 / r2 * t / T2, (t, 0, T2))
    d.step("NRFI climbs from zero to Q₂/r₂ in each repair cycle.", tooth, "N")
    nrfi = d.step("Integrate, and count n of these triangles.", Eq(s.A_N, n * tooth.doit()))
    d.name("NRFI area", "The unit-years of NRFI in one procurement cycle.")
    return rfi, nrfi


def _cycle_times(d: Derivation) -> dict[sp.Symbol, sp.Expr]:
    gathered = Eq(r0 * D * T2, Q2 / r2)
    d.step("One repair cycle gathers the carcasses for one lot.", gathered, "N")
    (repair_cycle,) = sp.solve(gathered, T2)
    balance = Eq(D * T1, Q1 + Q2 * T1 / T2)
    d.step("In one procurement cycle, what goes out must have come in.", balance, "U V W")
    cycle = with_R(sp.solve(balance.subs(T2, repair_cycle), T1)[0])
    relations = (
        Eq(T2, repair_cycle), Eq(T1 / T2, n), Eq(t1, k * T2),
        Eq(t1 + t2, T2), Eq(T1, cycle), Eq(R, 1 - r0 * r2),
    )  # fmt: skip
    d.step("Solve for T₂ and T₁, and list them with the definitions of n, k and R.", relations)
    d.name("4-7", "The lots fix every time in the cycle but the phase k.")
    times = {T1: cycle, T2: repair_cycle, n: cycle / repair_cycle, t1: k * repair_cycle}
    return times | {t2: repair_cycle - times[t1]}


def _annual_cost(d: Derivation, rfi: sp.Expr, nrfi: sp.Expr) -> sp.Expr:
    buying = d.step("A cycle has one order, for Q₁ units.", A1 + C1 * Q1, "orders")
    repairing = d.step("It has n inductions, each yielding Q₂.", n * (A2 + C2 * Q2), "inductions")
    holding = d.step("Holding costs rate times area.", h1 * s.A_T1 + h2 * nrfi, "U V W N rfi nrfi")
    total = sp.expand((buying + repairing + holding).subs(n, T1 / T2))
    d.step("Add, and write n as T₁/T₂.", Eq(s.K_T1, total), ALL_COSTS)
    d.name("4-5", "The dollars spent in one procurement cycle.", "4-4", "NRFI area")

    yearly = d.step("Divide by the cycle's length.", Eq(s.K_full, sp.expand(total / T1)), ALL_COSTS)
    d.name("4-6", "The dollars spent in a year.", "4-5")

    times = _cycle_times(d)
    d.step("Area divided by time is average stock.", Eq(s.RFI, s.A_T1 / T1), ALL_RFI)
    average = sp.expand(with_R((rfi / T1).subs(times)))
    d.step("Put in 4-4 and 4-7. Nearly everything cancels.", Eq(s.RFI, average))
    d.name("average RFI", "The units on the shelf, on average.", "4-4", "4-7")

    yearly = d.step("Put the average RFI into 4-6.", yearly.subs(s.A_T1, average * T1), ALL_COSTS)
    full = d.step("Replace T₁ and T₂.", Eq(s.K_full, sp.expand(yearly.subs(times))))
    d.name("4-8", "The whole annual cost, in terms of the lots.", "4-6", "4-7", "average RFI")

    fixed, variable = full.as_independent(Q1, Q2, as_Add=True)
    d.step("No choice of lots changes these terms.", fixed)
    d.step("Drop them.", Eq(K, variable), ALL_COSTS)
    d.name("4-9", "The annual cost that the lots can change.", "4-8")
    return variable


def _optimum(d: Derivation, cost: sp.Expr) -> None:
    slopes = [cost.diff(Q1), cost.diff(Q2)]
    d.step(
        "Differentiate by Q₁.", Eq(sp.Symbol(r"\partial K/\partial Q_1"), slopes[0]), "orders rfi"
    )
    d.step("And by Q₂.", Eq(sp.Symbol(r"\partial K/\partial Q_2"), slopes[1]), REPAIR_COSTS)
    d.step("Set both slopes to zero.", tuple(Eq(slope, 0) for slope in slopes), ALL_COSTS)
    d.name("4-10", "At the cheapest lots the cost is level in both directions.", "4-9")

    d.step("Solve the first for Q₁².", Eq(Q1**2, sp.solve(slopes[0], Q1**2)[0]), "orders rfi")
    d.step("Take the positive root.", Eq(s.Q1_star, positive_root(slopes[0], Q1)))
    d.name("4-11", "The best procurement lot: the classic EOQ for the units lost.", "4-10")

    best_Q2 = positive_root(slopes[1], Q2)
    d.step("Solve the second for Q₂².", Eq(Q2**2, best_Q2**2), REPAIR_COSTS)
    d.step("Take the positive root.", Eq(s.Q2_star, best_Q2))
    d.name("4-12", "The best repair lot for a given phase k.", "4-10")

    hessian = sp.ImmutableMatrix(sp.hessian(cost, (Q1, Q2)))
    curvature = Eq(sp.Symbol("H"), hessian, evaluate=False)
    d.step("Differentiate again: both curvatures are positive.", curvature, ALL_COSTS)
    d.name("minimum", "The cost is a bowl, so its level point is its lowest.", "4-10")

    ends = Eq(k * T2 + t2, T2)
    d.step("The two end pieces make up one repair cycle.", ends, "U W")
    d.step("Solve for k.", Eq(k, sp.expand(sp.solve(ends, k)[0])))
    d.name("4-13", "The fraction of a repair cycle that comes before the first repair lot.", "4-7")

    low = d.step("The troughs fall, so look just before lot n.", _after_repair(n) - Q2, "trough")
    T2_value, T1_value = (d.equations["4-7"].expr[place].rhs for place in (0, 4))
    low = with_R(low.subs(t1, k * T2).subs({n: T1_value / T2_value, T2: T2_value}))
    d.step("Put in 4-7.", Eq(s.trough, low))
    d.name("trough", "The lowest RFI before a repair lot. It is negative if k exceeds R.", "4-7")

    least = cost.subs({Q1: s.Q1_star, Q2: s.Q2_star})
    d.step("Put the best lots into 4-9.", Eq(s.K_star, least), ALL_COSTS)
    d.name("4-14", "The least cost for a given phase k.", "4-9", "4-11", "4-12")

    d.step("The cost's slope in k is negative, so k should be large.", least.diff(k), "rfi")
    largest_k = d.step(
        "It may grow until the trough is zero.", Eq(k, sp.solve(low, k)[0]), "trough"
    )
    d.step("Put that into 4-12.", Eq(s.Q2_star, best_Q2.subs(k, largest_k)), REPAIR_COSTS)
    d.name("4-15", "The best repair lot at the best phase.", "4-12", "4-14", "trough")


def whole_count(d: Derivation, cost: sp.Expr, count: sp.Symbol, ratio: sp.Expr) -> None:
    """Steps to the best Q2 and the best `count`, for a cost in which T1/T2 is held at `ratio`."""
    tied = sp.expand(cost.subs(Q1, ratio * Q2 * R / (r0 * r2)))
    falling, rising = sp.factor(tied.coeff(Q2, -1)), tied.coeff(Q2, 1)
    d.step("Tie Q₁ to Q₂ by 4-7.", Eq(K, falling / Q2 + rising * Q2), ALL_COSTS)
    a, c = sp.symbols("a c", positive=True)
    best = positive_root((a / Q2 + c * Q2).diff(Q2), Q2)
    d.step("Minimise over Q₂.", Eq(s.Q2_star, best.subs({a: falling, c: rising})))
    squared = sp.expand(((a / best + c * best) ** 2).subs({a: falling, c: rising}))
    alpha, beta = (sp.factor(squared.coeff(count, power)) for power in (1, -1))
    constant = sp.Symbol(r"\text{constant}")
    d.step("Square the least cost.", Eq(K**2, alpha * count + beta / count + constant))
    d.step(
        "Its slope is zero here. The best whole number is next to this root, or 1 if it has none.",
        Eq(count**2, sp.factor(beta / alpha)),
    )


def derive(d: Derivation) -> None:
    cost = _annual_cost(d, *_areas(d))
    _optimum(d, cost)

    whole_count(d, cost.subs(k, R), n, ratio=n)
    d.name("whole n", "The best lots when n must be whole.", "4-7", "4-9")

    (carcasses,) = sp.solve(Eq(r2 * s.X2, Q2), s.X2)
    on_time = Eq(s.delta_a + s.tau1, m * T1)
    d.step("An order placed Δₐ into a cycle must land as a cycle ends.", on_time, "orders")
    (wait,) = sp.solve(on_time, s.delta_a)
    d.step(
        "Solve for Δₐ. A fraction r₂ of the X₂ carcasses inducted must make Q₂.",
        (Eq(s.X2, carcasses), Eq(s.delta_a, wait), Eq(m, sp.floor(s.tau1 / T1) + 1)),
    )
    d.name("reorder", "When to induct and when to order.", "4-7")
