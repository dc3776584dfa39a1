"""Equations 4-1 to 4-15, derived from the sawtooth's geometry and the definitions of the costs.

Every line is one that a pencil can take from the line before.
"""

import sympy as sp
from sympy import Eq

from . import symbols as s
from .derivation import Derivation, positive_root, with_R
from .notation import ordered_terms
from .symbols import A1, A2, C1, C2, Q1, Q2, T1, T2, D, K, R, h1, h2, i, k, m, n, r0, r2, t, t1, t2

ALL_RFI = "U V W rfi"
ALL_COSTS = "orders inductions rfi nrfi"
REPAIR_COSTS = "inductions rfi nrfi"

# Letters that live for a few lines only.
H_i, H_n, b = sp.symbols("H_i H_n b", real=True)


def _called(words: str) -> sp.Symbol:
    return sp.Symbol(rf"\text{{{words}}}")


def _slope(of: str, by: str) -> sp.Symbol:
    return sp.Symbol(rf"\frac{{\partial {of}}}{{\partial {by}}}")


def _result(d: Derivation, label: str) -> sp.Expr:
    return d.equations[label].expr.rhs


def _terms(d: Derivation, label: str) -> tuple[sp.Expr, ...]:
    return d.equations[label].working[-1].terms


def _time(d: Derivation, time: sp.Symbol) -> dict[sp.Symbol, sp.Expr]:
    """What 4-7 has for T1, T2 or t1, ready to be put in."""
    return {time: next(line.rhs for line in d.equations["4-7"].expr if line.lhs == time)}


def _after_repair(count: sp.Expr) -> list[sp.Expr]:
    """RFI just after repair lot number `count`: all that has come in, less all that has gone."""
    return [Q1, count * Q2, -D * t1, -D * T2 * (count - 1)]


def _areas(d: Derivation) -> None:
    d.step(
        "RFI starts at Q₁ and falls at rate D.", Eq(s.A_U, sp.Integral(Q1 - D * t, (t, 0, t1))), "U"
    )
    d.each("Integrate: a rectangle, less the triangle that demand cuts off.", lambda x: x.doit())
    d.name("4-1", "The unit-years held before the first repair lot arrives.")

    why = "Just after repair lot i, the height is all that came in less all that went out."
    height = d.write(why, H_i, *_after_repair(i), about="Vi")
    d.step("It then falls for one repair cycle.", Eq(s.A_Vi, sp.Integral(H_i - D * t, (t, 0, T2))))
    d.each("Integrate.", lambda x: x.doit())
    d.times("Divide by the width, T₂, which leaves the average height.", 1 / T2)
    d.put("Put in the height.", {H_i: height})
    d.gather("Gather the terms in DT₂.", -D * T2)
    heights = d.terms
    d.times("Multiply by T₂ again.", T2, bracket=True)
    d.name("trapezoid", "The unit-years held between repair lots i and i + 1.")

    following, trapezoid = sp.Symbol(r"\mathcal{A}_{V_{i+1}}"), _result(d, "trapezoid")
    why = "The next trapezoid has i + 1 in place of i."
    d.step(why, Eq(following, trapezoid.subs(i, i + 1)), "V", "trapezoid")
    change = sp.factor(d.terms[0] - trapezoid)
    d.follow("Its bracket has one more Q₂, and loses one more DT₂.", [s.A_Vi + change])
    d.name("recursion", "Each trapezoid differs from the last by the same amount.")

    each_i = (i, 1, n - 1)
    d.step("There are n − 1 trapezoids.", Eq(s.A_V, sp.Sum(trapezoid, each_i)), "V", "trapezoid")
    split = [term.as_independent(i, as_Add=False) for term in heights]
    sums = [fixed * (n - 1 if part == 1 else sp.Sum(part, each_i)) for fixed, part in split]
    d.follow(
        "Divide by T₂, and add term by term. A term with no i counts n − 1 times.", sums, s.A_V / T2
    )
    for part, why in (
        (i, "Pair the first i with the last, and so on inwards: they average n/2."),
        (i - sp.S.Half, "The other sum is that one less (n − 1)/2."),
    ):
        d.put(why, {sp.Sum(part, each_i): sp.factor(sp.summation(part, each_i))})
    bracket = sp.Add(*(term / (n - 1) for term in d.terms))
    d.follow(
        "Take out the common factor n − 1, and multiply by T₂.", [T2 * (n - 1) * bracket], s.A_V
    )
    d.name("4-2", "The unit-years held between the first repair lot and the last.")

    height = d.write(
        "The last repair lot is number n.", H_n, *_after_repair(n), about="W", uses="trapezoid"
    )
    d.step("RFI falls from there to zero in t₂: a triangle.", Eq(s.A_W, t2 * H_n / 2))
    d.put("Put in the height.", {H_n: height})
    d.name("4-3", "The unit-years held after the last repair lot.")

    pieces = {s.A_U: "4-1", s.A_V: "4-2", s.A_W: "4-3"}
    d.write("The three pieces fill the cycle.", s.A_T1, *pieces, about="U V W")
    areas = {area: _result(d, label) for area, label in pieces.items()}
    d.put("Put in each piece.", areas, "4-1, 4-2, 4-3")
    d.name("4-4", "The unit-years of RFI in one procurement cycle.")

    why = "NRFI climbs from zero to Q₂/r₂ in each repair cycle: a triangle."
    tooth = d.step(why, Eq(_called("one tooth"), T2 * (Q2 / r2) / 2), "N")
    d.step("A procurement cycle holds n of them.", Eq(s.A_N, n * tooth))
    d.name("NRFI area", "The unit-years of NRFI in one procurement cycle.")


def _cycle_times(d: Derivation) -> None:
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


def _average_rfi(d: Derivation) -> None:
    why = "The balance of a cycle, which lasts nT₂: what goes out has come in."
    balance = {n * D * T2: d.write(why, n * D * T2, Q1, n * Q2, about=ALL_RFI, uses="4-7")}
    phase = _time(d, t1)

    d.write("Take the pieces in turn. First U.", s.A_U, *_terms(d, "4-1"), about="U", uses="4-1")
    d.put("Put in t₁ = kT₂.", phase, "4-7")
    d.times("Divide by T₂.", 1 / T2)
    U = d.terms

    bracket = _result(d, "4-2") / (T2 * (n - 1))
    d.step("Next V, which is (n − 1)T₂ times this.", Eq(_called("bracket"), bracket), "V", "4-2")
    d.put("Put in t₁ = kT₂.", phase, "4-7")
    d.each("Multiply out.", sp.expand)
    d.put("By the balance, nDT₂ is Q₁ + nQ₂.", balance)
    d.gather("The terms in nQ₂ cancel. Add the two in Q₁.")
    d.write("So, dividing V by T₂ too:", s.A_V / T2, *((n - 1) * term for term in d.terms))
    V = d.terms

    d.write("Last W, starting with its height.", H_n, *_after_repair(n), about="W", uses="4-3")
    d.put("Put in t₁ = kT₂.", phase, "4-7")
    d.each("Multiply out.", sp.expand)
    d.put("By the balance, nDT₂ is Q₁ + nQ₂.", balance)
    height = d.gather("Both lots cancel. Gather the rest.", D * T2)
    why = "W is half its height times its base, t₂ = (1 − k)T₂."
    d.write(why, s.A_W / T2, height * (1 - k) / 2, uses="4-3, 4-7")
    powers = sorted(sp.expand(d.terms[0]).args, key=lambda term: sp.degree(term, k))
    d.follow("Multiply out: (1 − k)² is 1 − 2k + k².", powers)

    why = "Add the three pieces. Look at the two terms in k²."
    d.write(why, s.A_T1 / T2, *U, *V, *d.terms, about=ALL_RFI, uses="4-4")
    d.gather("The terms in k² cancel.")
    d.gather("Gather the terms in kDT₂, and the other two in DT₂.", k * D * T2, D * T2)
    d.put("By the balance, nDT₂ is Q₁ + nQ₂.", balance)
    d.each("Multiply out.", sp.expand)
    d.gather("Two pairs cancel, and every term that is left has the factor n.")
    why = "Divide by n. On the left is the area over nT₂ = T₁, which is the average stock."
    d.follow(why, [term / n for term in d.terms], s.RFI, uses="4-7")
    d.name("average RFI", "The units on the shelf, on average.")


def _two_sawtooths(d: Derivation) -> None:
    why = "Let bought stock meet the share R of demand. It falls from Q₁ in a straight line."
    bought, repaired, owed = map(_called, ("bought", "repaired", "owed"))
    d.step(why, Eq(bought, Q1 - R * D * T1 / 2), ALL_RFI)
    d.put("That is its height halfway, and so its average. Put in T₁.", _time(d, T1), "4-7")
    bought_average = d.gather("Add.")
    why = "Repaired stock meets the rest. It starts at zero, and owes this by its first lot."
    d.step(why, Eq(owed, r0 * r2 * D * t1))
    debt = d.put("Put in t₁ = kT₂, and then T₂.", {t1: _time(d, t1)[t1].subs(_time(d, T2))}, "4-7")
    why = "Each lot lifts it by Q₂ and it falls back, so it averages Q₂/2 above its lowest."
    repaired_average = d.write(why, repaired, Q2 / 2, -debt)
    d.write("The shelf holds both.", s.RFI, bought, repaired)
    d.put(
        "The same average, with no trapezoids.",
        {bought: bought_average, repaired: repaired_average},
    )
    d.name("two sawtooths", "The average RFI again, by the short route.")


def _annual_cost(d: Derivation) -> None:
    buying, repairing, holding = map(_called, ("buying", "repairing", "holding"))
    d.write("A cycle has one order, for Q₁ units.", buying, A1, C1 * Q1, about="orders")
    terms = d.terms
    d.write(
        "It has n inductions, each yielding Q₂.", repairing, n * A2, n * C2 * Q2, about="inductions"
    )
    terms += d.terms
    d.write(
        "Holding costs a rate times an area.",
        holding,
        h2 * s.A_N,
        h1 * s.A_T1,
        about="U V W N rfi nrfi",
        uses="4-4",
    )
    d.put("Put in the NRFI area.", {s.A_N: _result(d, "NRFI area")}, "NRFI area")
    d.write("Add the three.", s.K_T1, *terms, *d.terms, about=ALL_COSTS)
    d.put("Write n as T₁/T₂.", {n: T1 / T2})
    d.name("4-5", "The dollars spent in one procurement cycle.")

    yearly = [term / T1 for term in _terms(d, "4-5")]
    d.write(
        "Divide each term by the cycle's length.", s.K_full, *yearly, about=ALL_COSTS, uses="4-5"
    )
    d.name("4-6", "The dollars spent in a year.")

    _cycle_times(d)
    _average_rfi(d)
    _two_sawtooths(d)

    d.write("Start from the yearly cost.", s.K_full, *yearly, about=ALL_COSTS, uses="4-6")
    why = "The area over T₁ is the average RFI."
    d.put(why, {s.A_T1: T1 * _result(d, "average RFI")}, "average RFI")
    d.each("Multiply out.", sp.expand)
    d.put("Put in T₁: dividing by it multiplies by RD/Q₁.", _time(d, T1), "4-7")
    d.put("Put in T₂: dividing by it multiplies by r₀r₂D/Q₂.", _time(d, T2), "4-7")
    d.name("4-8", "The whole annual cost, in terms of the lots.")

    fixed, variable = _result(d, "4-8").as_independent(Q1, Q2, as_Add=True)
    why = "No choice of lots changes these two terms."
    d.step(why, Eq(_called("unavoidable"), fixed), uses="4-8")
    d.step("Drop them.", Eq(K, variable), ALL_COSTS, "4-8")
    d.name("4-9", "The annual cost that the lots can change.")


def _move_across(d: Derivation, slope: sp.Expr, lot: sp.Symbol, about: str) -> sp.Expr:
    """From slope = 0 to falling part = rising part. Returns the falling part."""
    rising, falling = slope.as_independent(lot, as_Add=True)
    d.write(
        "Take one slope, set to zero.",
        sp.S.Zero,
        falling,
        *ordered_terms(rising),
        about=about,
        uses="4-10",
    )
    d.follow("Move the first term across.", [rising], -falling)
    return -falling


def _best_lots(d: Derivation) -> None:
    slopes = []
    for lot, part, name, about in ((Q1, s.K1, "Q₁", "orders rfi"), (Q2, s.K2, "Q₂", REPAIR_COSTS)):
        terms = [term for term in _terms(d, "4-9") if term.has(lot)]
        why = f"Only these terms change with {name}. The others have no slope."
        d.write(why, part, *terms, about=about, uses="4-9")
        why = f"Differentiate each. The slope of 1/{name} is −1/{name}², and that of {name} is 1."
        slopes.append(d.write(why, _slope("K", sp.latex(lot)), *(x.diff(lot) for x in terms)))
    d.step("Set both slopes to zero.", tuple(Eq(slope, 0) for slope in slopes), ALL_COSTS)
    d.name("4-10", "At the cheapest lots the cost is level in both directions.")

    falling = _move_across(d, slopes[0], Q1, "orders rfi")
    d.times("Multiply by 2Q₁².", 2 * Q1**2)
    square = d.follow("Divide by h₁, and swap the sides.", [2 * Q1**2 * falling / h1], Q1**2)
    d.step("Take the positive root. The star marks a best value.", Eq(s.Q1_star, sp.sqrt(square)))
    d.name("4-11", "The best procurement lot: the classic EOQ for the units lost.")

    falling = _move_across(d, slopes[1], Q2, REPAIR_COSTS)
    d.times("Multiply by 2r₂, to clear the fractions on the right.", 2 * r2)
    holding = d.gather("Gather the terms in h₁r₂.", h1 * r2)
    why = "Multiply by Q₂², divide by the right side, and swap the sides."
    square = d.follow(why, [2 * r2 * falling * Q2**2 / holding], Q2**2)
    d.step("Take the positive root.", Eq(s.Q2_star, sp.sqrt(square)))
    d.name("4-12", "The best repair lot for a given phase k.")

    for lot, slope, why in (
        (Q1, slopes[0], "Differentiate the first slope again. The slope of −1/Q₁² is 2/Q₁³."),
        (Q2, slopes[1], "And the second. Both results are positive."),
    ):
        curvature = _slope("^2 K", sp.latex(lot) + "^2")
        d.step(why, Eq(curvature, slope.diff(lot)), ALL_COSTS, "4-10")
    hessian = sp.ImmutableMatrix(sp.hessian(_result(d, "4-9"), (Q1, Q2)))
    why = "List them in a table. Its zeros say that neither slope depends on the other lot."
    d.step(why, Eq(sp.Symbol("H"), hessian, evaluate=False))
    d.name("minimum", "The cost is a bowl, so its level point is its lowest.")


def _best_phase(d: Derivation) -> None:
    d.write("The two end pieces make up one repair cycle.", T2, t1, t2, about="U W", uses="4-7")
    d.put("Put in t₁ = kT₂.", _time(d, t1), "4-7")
    d.times("Divide by T₂.", 1 / T2)
    phase = d.follow("Solve for k.", [sp.S.One, -d.terms[1]], k)
    d.name("4-13", "The fraction of a repair cycle that comes before the first repair lot.")

    why = "The last trough is lowest. W takes t₂ to empty, so it starts at Dt₂, which is Q₂ higher."
    d.write(why, s.trough, D * t2, -Q2, about="trough", uses="recursion")
    d.put("Put in t₂ = (1 − k)T₂.", {t2: sp.expand(sp.solve(phase - k, t2)[0]).collect(T2)}, "4-13")
    lot = sp.solve(_time(d, T2)[T2] - T2, Q2)[0].subs(r0 * r2, 1 - R)
    d.put("A repair lot is the share r₀r₂ = 1 − R of the demand DT₂.", {Q2: lot}, "4-7")
    d.each("Multiply out.", sp.expand)
    d.gather("One pair cancels. Gather the rest.", D * T2)
    low = d.put("Put in T₂.", _time(d, T2), "4-7")
    d.name("trough", "The lowest RFI before a repair lot. It is negative if k exceeds R.")

    best = [term.subs({Q1: s.Q1_star, Q2: s.Q2_star}) for term in _terms(d, "4-9")]
    least = d.write(
        "Put the best lots into 4-9.", s.K_star, *best, about=ALL_COSTS, uses="4-9, 4-11, 4-12"
    )
    d.name("4-14", "The least cost for a given phase k.")

    why = "Only one term has k. Its slope is negative, so k should be as large as it can."
    d.step(why, Eq(_slope("K^*", "k"), least.diff(k)), "rfi", "4-14")
    why = "The report's limit: the last piece must last long enough to issue a whole repair lot."
    d.step(why, sp.Ge(t2, Q2 / D), "W")
    d.step("The shortest t₂ gives the largest k.", sp.Le(k, phase.subs(t2, Q2 / D)), "U W", "4-13")
    d.put("Put in T₂.", _time(d, T2), "4-7")
    d.follow("That is R.", [with_R(sp.Add(*d.terms))], move="substitute", uses="4-7")
    why = "Take the largest k. The last trough is then just zero."
    largest_k = d.step(why, Eq(k, sp.solve(low, k)[0]), "trough", "trough")
    d.step("Recall the best repair lot.", d.equations["4-12"].expr, REPAIR_COSTS, "4-12")
    d.put("Put in k = R.", {k: largest_k})
    d.name("4-15", "The best repair lot at the best phase.")


def whole_count(d: Derivation, cost: sp.Expr, count: sp.Symbol, ratio: sp.Expr) -> None:
    """Steps to the best Q2 and the best `count`, for a cost in which T1/T2 is held at `ratio`."""
    a, c, alpha, beta = s.a, s.c, s.alpha, s.beta
    terms = [term.subs(Q1, ratio * Q2 * R / (r0 * r2)) for term in ordered_terms(sp.expand(cost))]
    why = f"For T₁/T₂ to be {ratio}, Q₁ must be {ratio} times RQ₂/(r₀r₂). Put that in."
    tied = d.write(why, K, *terms, about=ALL_COSTS, uses="4-7")
    falling = d.step("Some terms fall as Q₂ grows. Call them a/Q₂.", Eq(a, tied.coeff(Q2, -1)))
    rising = d.step("The others rise. Call them cQ₂.", Eq(c, tied.coeff(Q2, 1)))
    steady, varying = rising.as_independent(count, as_Add=True)
    d.step(f"Call b the part of c that has no {count}.", Eq(b, steady))
    short = d.write("Now the cost is short.", K, a / Q2, c * Q2)
    why = "Its slope, c − a/Q₂², is zero here."
    best = d.step(why, Eq(s.Q2_star, positive_root(short.diff(Q2), Q2)))
    d.put("Put in a and c.", {a: falling, c: rising})
    least = d.step("At that lot, a/Q₂ and cQ₂ are each √(ac).", Eq(K, short.subs(Q2, best)))
    d.step("The square is least when the cost is, and it has no root sign.", Eq(K**2, least**2))
    d.put("Put in a and c.", {a: falling, c: b + sp.factor(varying)})
    square = d.each("Multiply out: each term of one bracket by each of the other.", sp.expand)
    up = d.step(
        f"One term rises with {count}. Call it α{count}.", Eq(alpha, square.coeff(count, 1))
    )
    down = d.step(f"One falls. Call it β/{count}.", Eq(beta, square.coeff(count, -1)))
    slope = (alpha * count + beta / count).diff(count)
    d.step(f"The rest has no {count}, and so no slope.", Eq(_slope("K^2", str(count)), slope))
    why = (
        "The slope is zero here. The best whole number is next to the root, or 1 if there is none."
    )
    d.step(why, Eq(count**2, sp.solve(slope, count**2)[0]))
    d.put("Put in α and β.", {alpha: up, beta: down})
    d.each("Put in b, over one denominator.", lambda x: x.subs(b, sp.together(steady)))


def _reorder(d: Derivation) -> None:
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
    """Add Section 4's equations to the derivation `d`."""
    _areas(d)
    _annual_cost(d)
    _best_lots(d)
    _best_phase(d)
    d.step("Recall the annual cost.", d.equations["4-9"].expr, ALL_COSTS, "4-9")
    whole_count(d, d.put("Put in the best phase, k = R.", {k: R}, "4-15"), n, ratio=n)
    d.name("whole n", "The best n. Its root is just T₁/T₂ for the lots of 4-11 and 4-15.")
    _reorder(d)
