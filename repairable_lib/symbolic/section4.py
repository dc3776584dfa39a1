"""Equations 4-1 to 4-15, derived from the sawtooth's geometry and the definitions of the costs.

Each equation is one function, named for its number. It writes its lines into the Derivation `d`,
and every line is one that a pencil can take from the line before. `d.result("4-1")` is the right
side of an earlier equation, and `d.terms` holds the terms of the line just written.
"""

import sympy as sp
from sympy import Eq

from . import symbols as s
from .derivation import ALL_COSTS, Derivation, partial_slope, with_R
from .notation import ordered_terms
from .symbols import A1, A2, C1, C2, Q1, Q2, T1, T2, D, K, R, h1, h2, i, k, m, n, r0, r2, t, t1, t2
from .whole_n import whole_count

# What a line is about: the parts of the board's picture to light.
ALL_RFI = "U V W rfi"
REPAIR_COSTS = "inductions rfi nrfi"

H_i, H_n = sp.symbols("H_i H_n", real=True)  # RFI just after repair lots i and n


def _called(words: str) -> sp.Symbol:
    return sp.Symbol(rf"\text{{{words}}}")


def _by_4_7(d: Derivation, time: sp.Symbol) -> sp.Expr:
    """What 4-7 has for T1, T2 or t1."""
    return next(line.rhs for line in d.equations["4-7"].expr if line.lhs == time)


def _after_repair(count: sp.Expr) -> list[sp.Expr]:
    """RFI just after repair lot number `count`: all that has come in, less all that has gone."""
    return [Q1, count * Q2, -D * t1, -D * T2 * (count - 1)]


def equation_4_1(d: Derivation) -> None:
    why = "RFI starts at Q₁ and falls at rate D."
    d.step(why, Eq(s.A_U, sp.Integral(Q1 - D * t, (t, 0, t1))), "U")
    d.each("Integrate: a rectangle, less the triangle that demand cuts off.", lambda x: x.doit())
    d.name("4-1", "The unit-years held before the first repair lot arrives.")


def trapezoid(d: Derivation) -> None:
    why = "Just after repair lot i, the height is all that came in less all that went out."
    height = d.write(why, H_i, *_after_repair(i), about="Vi")
    d.step("It then falls for one repair cycle.", Eq(s.A_Vi, sp.Integral(H_i - D * t, (t, 0, T2))))
    d.each("Integrate.", lambda x: x.doit())
    d.times("Divide by the width, T₂, which leaves the average height.", 1 / T2)
    d.put("Put in the height.", {H_i: height})
    d.gather("Gather the terms in DT₂.", -D * T2)
    d.times("Multiply by T₂ again.", T2, bracket=True)
    d.name("trapezoid", "The unit-years held between repair lots i and i + 1.")


def recursion(d: Derivation) -> None:
    this, why = d.result("trapezoid"), "The next trapezoid has i + 1 in place of i."
    line = Eq(sp.Symbol(r"\mathcal{A}_{V_{i+1}}"), this.subs(i, i + 1))
    following = d.step(why, line, "V", "trapezoid")
    change = sp.factor(following - this)
    d.follow("Its bracket has one more Q₂, and loses one more DT₂.", [s.A_Vi + change])
    d.name("recursion", "Each trapezoid differs from the last by the same amount.")


def equation_4_2(d: Derivation) -> None:
    one, each_i = d.result("trapezoid"), (i, 1, n - 1)
    d.step("There are n − 1 trapezoids.", Eq(s.A_V, sp.Sum(one, each_i)), "V", "trapezoid")
    sums = []
    for term in ordered_terms(one / T2):  # its average height
        fixed, part = term.as_independent(i, as_Add=False)
        sums.append(fixed * (n - 1 if part == 1 else sp.Sum(part, each_i)))
    why = "Divide by T₂, and add term by term. A term with no i counts n − 1 times."
    d.follow(why, sums, s.A_V / T2)
    for part, why in (
        (i, "Pair the first i with the last, and so on inwards: they average n/2."),
        (i - sp.S.Half, "The other sum is that one less (n − 1)/2."),
    ):
        d.put(why, {sp.Sum(part, each_i): sp.factor(sp.summation(part, each_i))})
    bracket = sum(term / (n - 1) for term in d.terms)
    why = "Take out the common factor n − 1, and multiply by T₂."
    d.follow(why, [T2 * (n - 1) * bracket], s.A_V)
    d.name("4-2", "The unit-years held between the first repair lot and the last.")


def equation_4_3(d: Derivation) -> None:
    why = "The last repair lot is number n."
    height = d.write(why, H_n, *_after_repair(n), about="W", uses="trapezoid")
    d.step("RFI falls from there to zero in t₂: a triangle.", Eq(s.A_W, t2 * H_n / 2))
    d.put("Put in the height.", {H_n: height})
    d.name("4-3", "The unit-years held after the last repair lot.")


def equation_4_4(d: Derivation) -> None:
    d.write("The three pieces fill the cycle.", s.A_T1, s.A_U, s.A_V, s.A_W, about="U V W")
    areas = {s.A_U: d.result("4-1"), s.A_V: d.result("4-2"), s.A_W: d.result("4-3")}
    d.put("Put in each piece.", areas, "4-1, 4-2, 4-3")
    d.name("4-4", "The unit-years of RFI in one procurement cycle.")


def nrfi_area(d: Derivation) -> None:
    why = "NRFI climbs from zero to Q₂/r₂ in each repair cycle: a triangle."
    tooth = d.step(why, Eq(_called("one tooth"), T2 * (Q2 / r2) / 2), "N")
    d.step("A procurement cycle holds n of them.", Eq(s.A_N, n * tooth))
    d.name("NRFI area", "The unit-years of NRFI in one procurement cycle.")


def equation_4_5(d: Derivation) -> None:
    buying, repairing = [A1, C1 * Q1], [n * A2, n * C2 * Q2]
    d.write("A cycle has one order, for Q₁ units.", _called("buying"), *buying, about="orders")
    why = "It has n inductions, each yielding Q₂."
    d.write(why, _called("repairing"), *repairing, about="inductions")
    why, about = "Holding costs a rate times an area.", "U V W N rfi nrfi"
    d.write(why, _called("holding"), h2 * s.A_N, h1 * s.A_T1, about=about, uses="4-4")
    d.put("Put in the NRFI area.", {s.A_N: d.result("NRFI area")}, "NRFI area")
    holding = d.terms
    d.write("Add the three.", s.K_T1, *buying, *repairing, *holding, about=ALL_COSTS)
    d.put("Write n as T₁/T₂.", {n: T1 / T2})
    d.name("4-5", "The dollars spent in one procurement cycle.")


def equation_4_6(d: Derivation) -> None:
    why, yearly = "Divide each term by the cycle's length.", [x / T1 for x in d.terms_of("4-5")]
    d.write(why, s.K_full, *yearly, about=ALL_COSTS, uses="4-5")
    d.name("4-6", "The dollars spent in a year.")


def equation_4_7(d: Derivation) -> None:
    d.step("One repair cycle gathers the carcasses for one lot.", Eq(r0 * D * T2, Q2 / r2), "N")
    repair_cycle = d.times("Divide by r₀D.", 1 / (r0 * D))
    why = "In one procurement cycle, what goes out must have come in."
    d.write(why, D * T1, Q1, Q2 * T1 / T2, about="U V W")
    bought, repaired = ordered_terms(d.put("Put in T₂.", {T2: repair_cycle}))
    why = "Move the repaired units across, and write R for 1 − r₀r₂."
    d.follow(why, [bought], with_R(D * T1 - repaired))
    cycle = d.times("Divide by RD.", 1 / (R * D))
    relations = (
        Eq(T2, repair_cycle), Eq(T1 / T2, n), Eq(t1, k * T2),
        Eq(t1 + t2, T2), Eq(T1, cycle), Eq(R, 1 - r0 * r2),
    )  # fmt: skip
    d.step("List both with the definitions of n, k and R.", relations)
    d.name("4-7", "The lots fix every time in the cycle but the phase k.")


def average_rfi(d: Derivation) -> None:
    why = "The balance of a cycle, which lasts nT₂: what goes out has come in."
    balance = {n * D * T2: d.write(why, n * D * T2, Q1, n * Q2, about=ALL_RFI, uses="4-7")}
    phase = {t1: _by_4_7(d, t1)}

    d.write("Take the pieces in turn. First U.", s.A_U, *d.terms_of("4-1"), about="U", uses="4-1")
    d.put("Put in t₁ = kT₂.", phase, "4-7")
    d.times("Divide by T₂.", 1 / T2)
    U = d.terms

    bracket = d.result("4-2") / (T2 * (n - 1))
    d.step("Next V, which is (n − 1)T₂ times this.", Eq(_called("bracket"), bracket), "V", "4-2")
    d.put("Put in t₁ = kT₂.", phase, "4-7")
    d.each("Multiply out.", sp.expand)
    d.put("By the balance, nDT₂ is Q₁ + nQ₂.", balance)
    d.gather("The terms in nQ₂ cancel. Add the two in Q₁.")
    V = [(n - 1) * term for term in d.terms]
    d.write("So, dividing V by T₂ too:", s.A_V / T2, *V)

    d.write("Last W, starting with its height.", H_n, *_after_repair(n), about="W", uses="4-3")
    d.put("Put in t₁ = kT₂.", phase, "4-7")
    d.each("Multiply out.", sp.expand)
    d.put("By the balance, nDT₂ is Q₁ + nQ₂.", balance)
    height = d.gather("Both lots cancel. Gather the rest.", D * T2)
    why = "W is half its height times its base, t₂ = (1 − k)T₂."
    triangle = d.write(why, s.A_W / T2, height * (1 - k) / 2, uses="4-3, 4-7")
    W = sorted(sp.expand(triangle).args, key=lambda term: sp.degree(term, k))
    d.follow("Multiply out: (1 − k)² is 1 − 2k + k².", W)

    why = "Add the three pieces. Look at the two terms in k²."
    d.write(why, s.A_T1 / T2, *U, *V, *W, about=ALL_RFI, uses="4-4")
    d.gather("The terms in k² cancel.")
    d.gather("Gather the terms in kDT₂, and the other two in DT₂.", k * D * T2, D * T2)
    d.put("By the balance, nDT₂ is Q₁ + nQ₂.", balance)
    d.each("Multiply out.", sp.expand)
    d.gather("Two pairs cancel, and every term that is left has the factor n.")
    why = "Divide by n. On the left is the area over nT₂ = T₁, which is the average stock."
    d.follow(why, [term / n for term in d.terms], s.RFI, uses="4-7")
    d.name("average RFI", "The units on the shelf, on average.")


def two_sawtooths(d: Derivation) -> None:
    why = "Let bought stock meet the share R of demand. It falls from Q₁ in a straight line."
    bought, repaired, owed = map(_called, ("bought", "repaired", "owed"))
    d.step(why, Eq(bought, Q1 - R * D * T1 / 2), ALL_RFI)
    why = "That is its height halfway, and so its average. Put in T₁."
    d.put(why, {T1: _by_4_7(d, T1)}, "4-7")
    averages = {bought: d.gather("Add.")}
    why = "Repaired stock meets the rest. It starts at zero, and owes this by its first lot."
    d.step(why, Eq(owed, r0 * r2 * D * t1))
    first_wait = _by_4_7(d, t1).subs(T2, _by_4_7(d, T2))
    debt = d.put("Put in t₁ = kT₂, and then T₂.", {t1: first_wait}, "4-7")
    why = "Each lot lifts it by Q₂ and it falls back, so it averages Q₂/2 above its lowest."
    averages[repaired] = d.write(why, repaired, Q2 / 2, -debt)
    d.write("The shelf holds both.", s.RFI, bought, repaired)
    d.put("The same average, with no trapezoids.", averages)
    d.name("two sawtooths", "The average RFI again, by the short route.")


def equation_4_8(d: Derivation) -> None:
    why = "Start from the yearly cost."
    d.write(why, s.K_full, *d.terms_of("4-6"), about=ALL_COSTS, uses="4-6")
    why = "The area over T₁ is the average RFI."
    d.put(why, {s.A_T1: T1 * d.result("average RFI")}, "average RFI")
    d.each("Multiply out.", sp.expand)
    d.put("Put in T₁: dividing by it multiplies by RD/Q₁.", {T1: _by_4_7(d, T1)}, "4-7")
    d.put("Put in T₂: dividing by it multiplies by r₀r₂D/Q₂.", {T2: _by_4_7(d, T2)}, "4-7")
    d.name("4-8", "The whole annual cost, in terms of the lots.")


def equation_4_9(d: Derivation) -> None:
    fixed, variable = d.result("4-8").as_independent(Q1, Q2, as_Add=True)
    why = "No choice of lots changes these two terms."
    d.step(why, Eq(_called("unavoidable"), fixed), uses="4-8")
    d.step("Drop them.", Eq(K, variable), ALL_COSTS, "4-8")
    d.name("4-9", "The annual cost that the lots can change.")


def equation_4_10(d: Derivation) -> None:
    level = []
    for lot, part, name, about in ((Q1, s.K1, "Q₁", "orders rfi"), (Q2, s.K2, "Q₂", REPAIR_COSTS)):
        terms = [term for term in d.terms_of("4-9") if term.has(lot)]
        why = f"Only these terms change with {name}. The others have no slope."
        d.write(why, part, *terms, about=about, uses="4-9")
        why = f"Differentiate each. The slope of 1/{name} is −1/{name}², and that of {name} is 1."
        slope = d.write(why, partial_slope("K", sp.latex(lot)), *(x.diff(lot) for x in terms))
        level.append(Eq(slope, 0))
    d.step("Set both slopes to zero.", tuple(level), ALL_COSTS)
    d.name("4-10", "At the cheapest lots the cost is level in both directions.")


def _slope_in(d: Derivation, lot: sp.Symbol) -> sp.Expr:
    """The one of 4-10's two slopes that has this lot in it."""
    return next(line.lhs for line in d.equations["4-10"].expr if line.has(lot))


def _move_across(d: Derivation, lot: sp.Symbol, about: str) -> sp.Expr:
    """From slope = 0 to falling part = rising part. Returns the falling part."""
    rising, falling = _slope_in(d, lot).as_independent(lot, as_Add=True)
    why = "Take one slope, set to zero."
    d.write(why, sp.S.Zero, falling, *ordered_terms(rising), about=about, uses="4-10")
    d.follow("Move the first term across.", [rising], -falling)
    return -falling


def equation_4_11(d: Derivation) -> None:
    falling = _move_across(d, Q1, "orders rfi")
    holding = d.times("Multiply by 2Q₁².", 2 * Q1**2)
    (square,) = sp.solve(Eq(2 * Q1**2 * falling, holding), Q1**2)
    d.follow("Divide by h₁, and swap the sides.", [square], Q1**2)
    d.step("Take the positive root. The star marks a best value.", Eq(s.Q1_star, sp.sqrt(square)))
    d.name("4-11", "The best procurement lot: the classic EOQ for the units lost.")


def equation_4_12(d: Derivation) -> None:
    falling = _move_across(d, Q2, REPAIR_COSTS)
    d.times("Multiply by 2r₂, to clear the fractions on the right.", 2 * r2)
    holding = d.gather("Gather the terms in h₁r₂.", h1 * r2)
    why = "Multiply by Q₂², divide by the right side, and swap the sides."
    square = d.follow(why, [2 * r2 * falling * Q2**2 / holding], Q2**2)
    d.step("Take the positive root.", Eq(s.Q2_star, sp.sqrt(square)))
    d.name("4-12", "The best repair lot for a given phase k.")


def minimum(d: Derivation) -> None:
    for lot, why in (
        (Q1, "Differentiate the first slope again. The slope of −1/Q₁² is 2/Q₁³."),
        (Q2, "And the second. Both results are positive."),
    ):
        curvature = partial_slope("^2 K", sp.latex(lot) + "^2")
        d.step(why, Eq(curvature, _slope_in(d, lot).diff(lot)), ALL_COSTS, "4-10")
    hessian = sp.ImmutableMatrix(sp.hessian(d.result("4-9"), (Q1, Q2)))
    why = "List them in a table. Its zeros say that neither slope depends on the other lot."
    d.step(why, Eq(sp.Symbol("H"), hessian, evaluate=False))
    d.name("minimum", "The cost is a bowl, so its level point is its lowest.")


def equation_4_13(d: Derivation) -> None:
    d.write("The two end pieces make up one repair cycle.", T2, t1, t2, about="U W", uses="4-7")
    d.put("Put in t₁ = kT₂.", {t1: _by_4_7(d, t1)}, "4-7")
    shares = d.times("Divide by T₂.", 1 / T2)
    (phase,) = sp.solve(Eq(1, shares), k)
    d.follow("Solve for k.", [sp.expand(phase)], k)
    d.name("4-13", "The fraction of a repair cycle that comes before the first repair lot.")


def trough(d: Derivation) -> None:
    why = "The last trough is lowest. W takes t₂ to empty, so it starts at Dt₂, which is Q₂ higher."
    d.write(why, s.trough, D * t2, -Q2, about="trough", uses="recursion")
    (last_wait,) = sp.solve(Eq(k, d.result("4-13")), t2)
    d.put("Put in t₂ = (1 − k)T₂.", {t2: sp.expand(last_wait).collect(T2)}, "4-13")
    (lot,) = sp.solve(Eq(T2, _by_4_7(d, T2)), Q2)
    why = "A repair lot is the share r₀r₂ = 1 − R of the demand DT₂."
    d.put(why, {Q2: lot.subs(r0 * r2, 1 - R)}, "4-7")
    d.each("Multiply out.", sp.expand)
    d.gather("One pair cancels. Gather the rest.", D * T2)
    d.put("Put in T₂.", {T2: _by_4_7(d, T2)}, "4-7")
    d.name("trough", "The lowest RFI before a repair lot. It is negative if k exceeds R.")


def equation_4_14(d: Derivation) -> None:
    best = [term.subs({Q1: s.Q1_star, Q2: s.Q2_star}) for term in d.terms_of("4-9")]
    d.write("Put the best lots into 4-9.", s.K_star, *best, about=ALL_COSTS, uses="4-9, 4-11, 4-12")
    d.name("4-14", "The least cost for a given phase k.")


def equation_4_15(d: Derivation) -> None:
    why = "Only one term has k. Its slope is negative, so k should be as large as it can."
    d.step(why, Eq(partial_slope("K^*", "k"), d.result("4-14").diff(k)), "rfi", "4-14")
    why = "The report's limit: the last piece must last long enough to issue a whole repair lot."
    d.step(why, sp.Ge(t2, Q2 / D), "W")
    limit = d.result("4-13").subs(t2, Q2 / D)
    d.step("The shortest t₂ gives the largest k.", sp.Le(k, limit), "U W", "4-13")
    d.put("Put in T₂.", {T2: _by_4_7(d, T2)}, "4-7")
    d.follow("That is R.", [with_R(sum(d.terms))], move="substitute", uses="4-7")
    (largest_k,) = sp.solve(d.result("trough"), k)
    why = "Take the largest k. The last trough is then just zero."
    d.step(why, Eq(k, largest_k), "trough", "trough")
    d.step("Recall the best repair lot.", d.equations["4-12"].expr, REPAIR_COSTS, "4-12")
    d.put("Put in k = R.", {k: largest_k})
    d.name("4-15", "The best repair lot at the best phase.")


def whole_n(d: Derivation) -> None:
    d.step("Recall the annual cost.", d.equations["4-9"].expr, ALL_COSTS, "4-9")
    cost = d.put("Put in the best phase, k = R.", {k: R}, "4-15")
    whole_count(d, cost, n, ratio=n)
    d.name("whole n", "The best n. Its root is just T₁/T₂ for the lots of 4-11 and 4-15.")


def reorder(d: Derivation) -> None:
    d.step("A fraction r₂ of the X₂ carcasses inducted must make Q₂.", Eq(r2 * s.X2, Q2), "N")
    carcasses = d.times("Divide by r₂.", 1 / r2)
    why = "An order placed Δₐ into a cycle must land as a cycle ends, m cycles on."
    lands = d.step(why, Eq(s.delta_a + s.tau1, m * T1), "orders", "4-7")
    wait = d.follow("Subtract τ₁.", [lands, -s.tau1], s.delta_a)
    d.step(
        "For Δₐ to fall inside the cycle, m is the first whole number above τ₁/T₁.",
        (Eq(s.X2, carcasses), Eq(s.delta_a, wait), Eq(m, sp.floor(s.tau1 / T1) + 1)),
    )
    d.name("reorder", "When to induct and when to order.")


def derive(d: Derivation) -> None:
    """Add Section 4's equations to the derivation `d`, each after those that it needs."""
    for add in (
        equation_4_1, trapezoid, recursion, equation_4_2, equation_4_3, equation_4_4, nrfi_area,
        equation_4_5, equation_4_6, equation_4_7, average_rfi, two_sawtooths, equation_4_8,
        equation_4_9, equation_4_10, equation_4_11, equation_4_12, minimum, equation_4_13, trough,
        equation_4_14, equation_4_15, whole_n, reorder,
    ):  # fmt: skip
        add(d)
