"""Exercises that check themselves, `check("3.1", answer)`, and a check on your own working.

In a notebook, importing either one also brings the cell magic `%%check`.
"""

import sys
from typing import Any

from ..checker import replies
from ..checker.answers import Verdict, judge, judge_working
from . import assumptions, core, further
from .common import PUMP
from .givens import ITEMS, with_givens

__all__ = ["BANK", "PUMP", "Verdict", "check", "check_cell", "check_working"]

# The questions are in the notebooks. Each answer is worked out only when it is checked.
BANK = core.EXERCISES | further.EXERCISES | assumptions.EXERCISES


def check(label: str, answer: Any = None) -> Verdict:
    """Check your answer to an exercise. A wrong one gets a hint, not the answer.

    Args:
        label: the exercise's number, in quotes.
        answer: a number to three figures, a letter, a formula, or lines of working.
            A number or formula may be text, such as "3 months" or "T2 = Q2/(r0 r2 D)".

    >>> check("1.1", 600)
    Read as 600 pumps a year.
    ✗ Not yet. Only the lost units are bought: that is R·D a year, not D.
    >>> check("2.2", "Q_2/(r0 r2 D)")
    Read as Q2/(D*r0*r2).
    ✓ Right.
    """
    if not isinstance(label, str) or label not in BANK:
        raise ValueError(f'label = {label!r} names no exercise. Give one in quotes, such as "3.1".')
    if answer is None or answer is ... or isinstance(answer, str) and not answer.strip(" ."):
        return Verdict("unanswered", replies.UNANSWERED)
    return judge(with_givens(label, BANK[label]()), answer)


def check_working(*lines: Any) -> Verdict:
    """Mark each line of your own working against all that is known by then.

    That is the first line, any "let", the relations 4-7, and what the lessons have defined. A tick
    means that algebra proved the line, and says what else it had to assume. A cross comes with
    numbers at which the line fails. If the checker can do neither, it says so.

    Args:
        lines: expressions, equations or inequalities, as text or SymPy; or one list of them.
            A line such as "let k = R" adds a fact for the lines below it.

    >>> check_working("h1/2 = A1 R D/Q1^2", "Q1^2 = A1 R D/h1").line
    2
    >>> check_working("x^2 = 9", "so x = 3").working[1].note
    'taking x as positive'
    """
    return judge_working(lines[0] if len(lines) == 1 else lines, ITEMS)


def check_cell(label: str, cell: str) -> Verdict:
    """Start a cell with `%%check 5.7`, and type your working below it, a line to a line.

    With no `label` (an exercise's number), any working in the `cell` is checked, as by
    `check_working`.

    >>> check_cell("2.2", "# Your formula for T2").status
    'unanswered'
    """
    label = label.partition("#")[0].strip(" \"'")
    lines = "\n".join(line for line in cell.splitlines() if not line.lstrip().startswith("#"))
    return check(label, lines.strip()) if label else check_working(lines)


if "IPython" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
    shell.register_magic_function(check_cell, "cell", "check")
