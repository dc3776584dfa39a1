"""The answers to the exercises of lesson 4."""

from collections.abc import Callable

from ...costs import annual_cost
from ...symbolic.symbols import A1, Q1, T2, D, R, h1, n
from ..checker import Exercise
from .common import ONLY_LOSSES, PUMP, SHOP_SCRAP, choice, rhs

EXERCISES: dict[str, Callable[[], Exercise]] = {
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
}  # fmt: skip
