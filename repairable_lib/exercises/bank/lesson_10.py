"""The answers to the exercises of lesson 10."""

from collections.abc import Callable

from ...symbolic.symbols import D, R, r0, r2, tau1, tau2
from ..exercise import Exercise
from .common import ONLY_LOSSES, PUMP, YEARS, choice

EXERCISES: dict[str, Callable[[], Exercise]] = {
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
}  # fmt: skip
