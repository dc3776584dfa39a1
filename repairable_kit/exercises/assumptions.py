"""The answers to the exercises of lesson 13. The pumps' lots are 42 and 36, with n = 3."""

from repairable_lib import annual_cost, optimal_policy

from ..checker.exercise import Exercise
from .common import ONLY_LOSSES, PUMP, Bank

D, r, R = PUMP.D, PUMP.r, PUMP.R
DEPTHS = (42 + 3 * 36) * PUMP.h1 / (PUMP.h1 + 120)  # x·D·T1, at p = 120
K_AT_80 = min(annual_cost(PUMP, 80, 80 * r / (n * R)) for n in range(1, 13))

EXERCISES: Bank = {
    "13.1": lambda: Exercise(
        42 / 2 + (1 - r * D / 1080) * 36 / 2 - R * 36,
        "Find ρ = r0·r2·D/μ. Only the height of the repaired stock's tooth shrinks.",
        {"The shop mends r0·r2·D units a year, not D.": 42 / 2 + (1 - D / 1080) * 36 / 2 - R * 36},
        unit="pumps", symbol="RFI",
    ),
    "13.2": lambda: Exercise(
        42 / 2 - (1 - r * D / 540) * 36 / 2,
        "The repaired stock's tooth is (1 − ρ)·Q2 tall, and its top is at zero.",
        {"That formula needs μ ≥ D.": 42 / 2 + (1 - r * D / 540) * 36 / 2 - R * 36},
        unit="pumps", symbol="RFI",
    ),
    "13.3": lambda: Exercise(
        (DEPTHS + 42 / 3) / 3,  # the troughs at 0, 0 and Q1/n dip
        "List the troughs. The depths of those below zero must add up to x·D·T1.",
        {"At that depth a third trough is below zero too.": DEPTHS / 2},
        unit="pumps", symbol="B",
    ),
    "13.4": lambda: Exercise(
        "B = h1 D T1/(2 (h1 + p))",
        "Differentiate, and get B alone on the left.",
        {"The slope of B² is 2·B.": "-h1 + (h1 + p) B/(D T1) = 0"},
        start="diff(-h1 B + (h1 + p) B^2/(D T1), B) = 0",
    ),
    "13.5": lambda: Exercise(
        3 * R * D - (K_AT_80 - optimal_policy(PUMP).cost),
        "Try a few whole n in 4-9, and set the rise in K against a year's discount.",
        {ONLY_LOSSES: 3 * D - (K_AT_80 - optimal_policy(PUMP).cost),
         "That is the discount, but the larger lots raise K.": 3 * R * D},
        unit="dollars a year",
    ),
}  # fmt: skip
