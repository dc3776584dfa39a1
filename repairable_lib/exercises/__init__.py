"""Exercises that check themselves, `check("3.1", answer)`, and a check on your own working."""

from typing import Any

from . import replies
from .bank import BANK, PUMP
from .checker import Verdict, judge
from .working import check_working

__all__ = ["PUMP", "Verdict", "check", "check_working"]


def check(label: str, answer: Any = None) -> Verdict:
    """Check your answer to an exercise. A wrong one gets a hint, not the answer.

    Args:
        label: the exercise's number, in quotes.
        answer: a number to three figures, a letter, a formula, or a list of lines of working.
            A number or formula may be text, such as "3 months" or "T2 = Q2/(r0 r2 D)".

    >>> check("1.1", 600)
    ✗ Not yet. Only the lost units are bought: that is R·D a year, not D.
    >>> check("2.2", "Q_2/(r0 r2 D)")
    Read as Q2/(D*r0*r2).
    ✓ Right.
    """
    if not isinstance(label, str) or label not in BANK:
        raise ValueError(f'label = {label!r} names no exercise. Give one in quotes, such as "3.1".')
    if answer is None or answer is ... or isinstance(answer, str) and not answer.strip(" ."):
        return Verdict("unanswered", replies.UNANSWERED)
    return judge(BANK[label](), answer)
