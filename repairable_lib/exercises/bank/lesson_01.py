"""The answers to the exercises of lesson 1."""

from collections.abc import Callable

from ...symbolic.symbols import D, R, r0, r2
from ..checker import Exercise
from .common import BOTH_RATES, ONLY_LOSSES, PUMP, YEARS, choice

EXERCISES: dict[str, Callable[[], Exercise]] = {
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
}  # fmt: skip
