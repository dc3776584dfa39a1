"""The answers to the exercises of lessons 1 to 6."""

import sympy as sp

from repairable_lib import EXAMPLE_1, solvers
from repairable_lib.costs import annual_cost
from repairable_lib.policy import policy_for_lots, procurement_reorder_time
from repairable_lib.symbolic import equation, values
from repairable_lib.symbolic.symbols import A1, Q1, Q2, T2, D, R, h1, h2, i, k, n, r0, r2, t1

from ..checker.exercise import Exercise
from .common import BOTH_RATES, ONLY_LOSSES, PUMP, SHOP_SCRAP, YEARS, Bank, choice, rhs

FREE = solvers.unconstrained_policy(PUMP)
VALVE = policy_for_lots(PUMP.replace(D=250, r0=0.8, r2=0.8), Q1=36, Q2=16, k=0.36)

EXERCISES: Bank = {
    "1.1": lambda: Exercise(
        PUMP.R * PUMP.D,
        "Find the fraction that comes back repaired; the rest is bought.",
        {ONLY_LOSSES: PUMP.D, YEARS: PUMP.R * PUMP.D / 12, BOTH_RATES: (1 - PUMP.r0) * PUMP.D,
         "The shop scraps a tenth of what reaches it, not a tenth of all failures.": 0.3 * PUMP.D,
         "That many are repaired. How many are not?": PUMP.r * PUMP.D},
        unit="pumps a year",
    ),
    "1.2": lambda: Exercise(
        (R - (1 - r0)) * D,
        "How many reach the shop in a year, and what fraction of those fail?",
        {"The shop sees only the units that come back from the field.": (1 - r2) * D,
         "That counts the units scrapped in the field too.": R * D},
    ),
    "1.3": choice(
        "c", a="Work out r0·r2 for both plans.", b="Work out r0·r2 for each plan, and compare."
    ),

    "2.1": lambda: Exercise(
        policy_for_lots(PUMP, 1, 36).X2,
        "How many must go in for 36 to come out?",
        {SHOP_SCRAP: 36, "More must go in than come out.": 36 * PUMP.r2,
         "These carcasses are already back from the field.": 36 / PUMP.r},
        unit="carcasses", symbol="X2",
    ),
    "2.2": lambda: Exercise(
        equation("4-7").expr[0].rhs,
        "Divide the number of carcasses needed by the rate at which they arrive.",
        {SHOP_SCRAP: Q2 / (r0 * D), "Only a fraction r0 of the failures come back.": Q2 / (r2 * D),
         "That is how long a lot lasts on the shelf, not how long it takes to gather.": Q2 / D},
        symbol="T2",
    ),
    "2.3": lambda: Exercise(
        policy_for_lots(PUMP, 42, 36).T1,
        "A bought lot replaces losses. How fast are pumps lost?",
        {ONLY_LOSSES: 42 / PUMP.D, YEARS: 12 * policy_for_lots(PUMP, 42, 36).T1},
        unit="years", symbol="T1",
    ),
    "2.4": choice(
        "b",
        a="Move τ2 in the explorer and watch the upper curve.",
        c="Carcasses in the shop have left the NRFI stock. Watch the height of the lower curve.",
    ),
    "2.5": choice(
        "c",
        a="With enough units it need not. Move τ2 in the explorer, and watch the upper curve.",
        b="The two curves keep their heights. Where else can a pump be?",
    ),

    "3.1": lambda: Exercise(
        float(rhs("4-1").subs({Q1: 42, D: PUMP.D, t1: 0.02})),
        "U is a trapezoid. Find the height of its right side first.",
        {"That is the whole rectangle, but stock falls while you wait.": 42 * 0.02,
         "The piece cut off the rectangle is a triangle: halve it.": 42 * 0.02 - PUMP.D * 0.02**2},
        unit="unit-years", symbol="A_U",
    ),
    "3.2": lambda: Exercise(
        rhs("trapezoid").subs(i, 2),
        "Find the stock just after the second repair lot, then integrate for one repair cycle.",
        {"That is the first trapezoid.": rhs("trapezoid").subs(i, 1),
         "That is a rectangle, but stock falls during the cycle.":
             rhs("trapezoid").subs(i, 2) + D * T2**2 / 2},
        symbol="A_V2",
    ),
    "3.3": lambda: Exercise(
        rhs("NRFI area") / (n * T2),
        "Divide the area by the length of the cycle, n·T2.",
        {SHOP_SCRAP: Q2 / 2, "That is the peak. What is a triangle's average height?": Q2 / r2},
        symbol="NRFI",
    ),
    "3.4": choice(
        "a",
        b="The same lots arrive, but later. Does a unit that arrives later wait longer?",
        c="Move k in the explorer and watch the total area.",
    ),
    "3.5": lambda: Exercise(
        rhs("4-2"),
        "Gather the terms in Q1, in Q2, in D·t1 and in D·T2.",
        {"Both trapezoids have a −D·t1, so the bracket has two.":
             "(n-1)/2 T2 (2 Q1 + n Q2 - D t1 - (n-1) D T2)"},
        start="(n-1)/2 T2 (Q1 + Q2 - D t1 - D T2/2 + Q1 + (n-1) Q2 - D t1 - (n-3/2) D T2)",
    ),
    "3.6": lambda: Exercise(
        (VALVE.k + 3) * VALVE.T2, "Find T2 and T1, and so n. The first repair lot comes at k·T2.",
        {"Between n lots there are only n − 1 gaps.": (VALVE.k + 4) * VALVE.T2}, unit="years",
    ),
    "3.7": lambda: Exercise(
        36 + 16 - 250 * VALVE.k * VALVE.T2, "It comes with the first repair lot, at k·T2.",
        {"Some of the bought lot has been issued by then.": 36 + 16}, unit="units",
    ),
    "3.8": lambda: Exercise(
        36 + 2 * 16 - 250 * (VALVE.k + 2) * VALVE.T2, "Take what has come in, less what has gone.",
        {"That is just after it.": 36 + 3 * 16 - 250 * (VALVE.k + 2) * VALVE.T2}, unit="units",
    ),
    "3.9": lambda: Exercise(
        (VALVE.k + 1) * VALVE.T2 - 0.05, "Count back τ2 from each repair lot.",
        {"That is when RFI jumps. The carcasses go in earlier.": VALVE.k * VALVE.T2}, unit="years",
    ),

    "4.1": lambda: Exercise(
        annual_cost(PUMP, 42, 36),
        "Work out the six terms of 4-9 one at a time, with R = 0.28.",
        {ONLY_LOSSES: annual_cost(PUMP, 42, 36) + PUMP.A1 * PUMP.r * PUMP.D / 42,
         SHOP_SCRAP: annual_cost(PUMP, 42, 36) - PUMP.h2 * 18 * (1 / PUMP.r2 - 1),
         "You left out the saving −h1·k·Q2.": annual_cost(PUMP, 42, 36, k=0)},
        unit="dollars a year", symbol="K",
    ),
    "4.2": lambda: Exercise(
        rhs("4-9").as_independent(Q1, as_Add=True)[1],
        "Keep the terms of 4-9 in which Q1 appears, and no others.",
        {ONLY_LOSSES: A1 * D / Q1 + h1 * Q1 / 2,
         "On average half a lot is on the shelf.": A1 * R * D / Q1 + h1 * Q1},
        symbol="K1",
    ),
    "4.3": choice(
        "c",
        a="Which term of 4-8 holds C2? Does a lot appear in it?",
        b="Look at 4-8, not 4-9: the repairs must still be paid for.",
    ),
    "4.4": lambda: Exercise(
        rhs("average RFI"),
        "Put t1 = k·T2 and t2 = (1 − k)·T2, and tidy each piece with Q1 + n·Q2 = n·D·T2.",
        {"Late repair lots take stock off the shelf: check the sign of the k term.":
             "Q1/2 + Q2/2 + k Q2"},
        start=rhs("4-4") / (n * T2), steps=2,
    ),
    "4.5": lambda: Exercise(
        float(rhs("average RFI").subs({Q1: 42, Q2: 36, k: 0.1})) + 5,
        "Average the two sawtooths. What do 5 pumps that are always there add?",
        {"The reserve is never used up, so all of it counts.": (42 + 36 + 5) / 2 - 0.1 * 36},
        unit="pumps", symbol="RFI",
    ),

    "5.1": lambda: Exercise(
        FREE.Q1,
        "Use 4-11, with R = 1 − r0·r2.",
        {ONLY_LOSSES: solvers.unconstrained_policy(PUMP.replace(r0=0)).Q1,
         YEARS: solvers.unconstrained_policy(PUMP.replace(D=50)).Q1},
        unit="pumps", symbol="Q1_star",
    ),
    "5.2": lambda: Exercise(
        rhs("4-15").subs(h2, 0),
        "Drop the NRFI term from 4-9, put k = R, and set the slope in Q2 to zero.",
        {"You have lost the saving −h1·k·Q2.": rhs("4-12").subs({h2: 0, k: 0}),
         "Put k = R.": rhs("4-12").subs(h2, 0),
         "That is the square of the lot.": rhs("4-15").subs(h2, 0) ** 2},
        symbol="Q2_star",
    ),
    "5.3": lambda: Exercise(
        procurement_reorder_time(0.25, 7 / 12)[1],
        "Find the least m with m·T1 > τ1, then subtract.",
        {YEARS: 2, "That is T1 − τ1, a time before the cycle began. Try a larger m.": 0.25 - 7 / 12,
         "That is what is left of the cycle after the order.": 1 / 12},
        unit="years", symbol="delta_a",
    ),
    "5.4": choice(
        "b",
        a="D sits under a square root.",
        c="n is T1/T2. What happens to each of them?",
    ),
    "5.5": lambda: Exercise(
        -float(rhs("trough").subs(values(PUMP)).subs({Q2: 36, k: 0.4})),
        "Find the last trough: what the bought stock has, less what the repaired stock owes.",
        {"The repaired stock owes that many, but the bought stock covers some of them.": 0.4 * 36,
         "k − R is a share of one repair cycle's demand, D·T2, which is more than Q2.":
             (0.4 - PUMP.R) * 36},
        unit="pumps",
    ),
    "5.6": lambda: Exercise(
        "k <= R",
        "Write t2 and Q2 in terms of T2, by 4-7.",
        {"Dividing by a positive number, or adding one, keeps the sense of ≥.": "k >= R"},
        start="R D t2 >= k Q2",
    ),
    "5.7": lambda: Exercise(
        sp.Eq(Q2, rhs("4-15")),
        "Solve for Q2² and take the root, which gives 4-12. Then put k = R.",
        {"Multiplying by 2·r2 puts a second r2 on top.":
             "Q2 = sqrt(2 A2 r0 r2 D/(h2 + h1 r2 (1 - 2R)))"},
        start=equation("4-10").expr[1], given=("k = R",), steps=2,
    ),
    "5.8": lambda: Exercise(
        40 * (900 / 400) ** 0.5,
        "Multiply the lot by x. What happens to each cost, and when are the two equal?",
        {"As the lot grows, holding rises while ordering falls. Move both.": 40 * 900 / 400},
        unit="units", symbol="Q1_star",
    ),
    "5.9": lambda: Exercise(
        annual_cost(PUMP, 2 * FREE.Q1, FREE.Q2) - FREE.cost,
        "Find the bought lot's part of K*, and use (x + 1/x)/2.",
        {"The repair lot is still the best, so its part of K* does not rise.": FREE.cost / 4},
        unit="dollars a year",
    ),

    "6.1": lambda: Exercise(
        solvers.adjusted_policy(PUMP).Q1,
        "Find both unconstrained lots. What n do they give?",
        {"That is 4-11, before the adjustment.": FREE.Q1,
         "That is the rounded plan: one step too far.": solvers.rounded_policy(PUMP).Q1,
         "That moves both lots; Section 5 keeps Q2.": solvers.optimal_policy(PUMP).Q1},
        unit="pumps", symbol="Q1",
    ),
    "6.2": lambda: Exercise(
        sp.solve(equation("4-7").expr[4].rhs / equation("4-7").expr[0].rhs - n, Q2)[0],
        "Start from T1/T2 = n, with T1 and T2 from 4-7.",
        {BOTH_RATES: Q1 * r0 / (n * R), "Units are lost and repaired at different rates.": Q1 / n},
        symbol="Q2",
    ),
    "6.3": choice(
        "a",
        b="By what factor are the lots too large? They grow as the square root of the fixed costs.",
        c="First find the factor by which the lots are too large, then use (x + 1/x)/2.",
    ),
    "6.4": lambda: Exercise(
        solvers.optimal_policy(PUMP).Q2,
        "Find the best whole n. Then work out b, a and c, and take √(a/c).",
        {"That is 4-15. The best whole-n plan moves Q2 as well.": solvers.adjusted_policy(PUMP).Q2,
         "That is the plan's Q1.": solvers.optimal_policy(PUMP).Q1},
        unit="pumps", symbol="Q2",
    ),
    "6.5": lambda: Exercise(
        min(range(1, 10), key=lambda count: count + 2.47**2 / count),
        "Find the first n for which n(n + 1) reaches the square of the unconstrained n.",
        {"That is the nearest, but is it the cheapest? Compare 2 × 3 with 2.47².": round(2.47)},
        symbol="n",
    ),
    "6.6": lambda: Exercise(
        "n^2 = 2 A1 r0 r2 b/(A2 h1 R)",
        "Multiply out the brackets, differentiate, and get n² alone on the left.",
        {"That is α/β. Which of the two goes with 1/n?": "n^2 = A2 h1 R/(2 A1 r0 r2 b)"},
        start="diff(4 r0 r2 D (A1/n + A2) (b + h1 R n/(2 r0 r2)), n) = 0",
        given=(
            "b = h2/(2 r2) + h1/2 - h1 R", "a = r0 r2 D (A1/n + A2)", "c = b + h1 R n/(2 r0 r2)",
            "alpha = 2 A2 h1 R D", "beta = 4 A1 r0 r2 D b",
        ),
    ),
    "6.7": choice("b", a="Is K in proportion to D?", c="The one base must meet twice the demand."),
    "6.8": lambda: Exercise(
        EXAMPLE_1.r0 * EXAMPLE_1.D * 0.15, "How many carcasses enter the shop in the extra time?",
        {"Only the fraction r0 of the failures reach the shop.": EXAMPLE_1.D * 0.15,
         "Those that will be scrapped are in the shop too.": EXAMPLE_1.r * EXAMPLE_1.D * 0.15},
        unit="units",
    ),
    "6.9": choice("b", a="K is a small part of 4-8.", c="Each repair saves buying one unit."),
    "6.10": choice("b", a="Which terms of 4-9 have no R?", c="Put R = 0 in lesson 5's K*."),
    "6.11": lambda: Exercise(
        (25 / 0.1) / (20 / 0.05), "The shelf falls at D a year, and the pile climbs at r0·D.",
        {"That is r2, the share of a batch that is mended.": 20 / 25}, symbol="r0",
    ),
}  # fmt: skip
