"""Exercises that check themselves: `check("3.1", answer)`."""

from typing import Any

from .bank import BANK, PUMP
from .checker import Verdict, judge

__all__ = ["PUMP", "Verdict", "check"]


def check(label: str, answer: Any = None) -> Verdict:
    """Check a number, a SymPy expression or a letter. A wrong one gets a hint, not the answer.

    >>> check("1.1", 600)
    ✗ Not yet. Only the lost units are bought: that is R·D a year, not D.
    """
    if label not in BANK:
        raise ValueError(f'label = {label!r} names no exercise. Give one in quotes, such as "3.1".')
    if answer is ... or answer is None:
        return Verdict(
            "unanswered", "Your turn: replace the dots with your answer and run the cell."
        )
    return judge(BANK[label](), answer)
