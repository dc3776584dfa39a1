"""Compare a student's answer with the right one, and with the usual wrong ones."""

import math
import random
from dataclasses import dataclass
from typing import Any, Literal

import sympy as sp

from .. import checks
from ..symbolic import symbols as s
from ..tables import as_html_text
from .exercise import Exercise


@dataclass(frozen=True)
class Verdict:
    """The checker's reply. It is true if the answer was right."""

    status: Literal["right", "wrong", "unanswered"]
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return {"right": "✓ ", "wrong": "✗ ", "unanswered": ""}[self.status] + self.message

    def _repr_html_(self) -> str:
        return f"<p>{as_html_text(repr(self))}</p>"


def _in_our_symbols(answer: Any) -> sp.Expr:
    """Match symbols by name, so that the student's own `symbols("Q1")` or `Q_1` will do."""
    if isinstance(answer, sp.Equality):
        answer = answer.rhs
    if not isinstance(answer, sp.Expr):
        return sp.Float(checks.number("answer", answer))
    known = {name.replace("_", ""): symbol for name, symbol in s.BY_NAME.items()}
    known["r"] = s.r0 * s.r2
    names = {x: x.name.translate(str.maketrans("", "", "_{}\\")) for x in answer.free_symbols}
    ours = answer.doit().xreplace({x: known.get(name, x) for x, name in names.items()})
    return ours.subs(s.R, 1 - s.r0 * s.r2)


def _agree(given: sp.Expr, expected: Any, tolerance: float) -> bool:
    """Formulas are compared at several points, which sees through any way of writing them."""
    target = _in_our_symbols(expected)
    if target.free_symbols:
        tolerance = 1e-6
    symbols, rng = sorted(given.free_symbols | target.free_symbols, key=str), random.Random(0)
    for _ in range(5):
        # These ranges keep the rates below 1, k below R, and every root of the course real.
        point = {
            x: rng.uniform(0.75, 0.95) if x in (s.r0, s.r2) else rng.uniform(2, 9) for x in symbols
        }
        point[s.k] = rng.uniform(0.01, 0.09)
        try:
            first, second = (float(expr.xreplace(point)) for expr in (given, target))
        except (TypeError, ZeroDivisionError):  # complex, or not a value at all
            return False
        if not math.isclose(first, second, rel_tol=tolerance, abs_tol=1e-12):
            return False
    return True


def _judge_letter(exercise: Exercise, answer: Any) -> Verdict:
    letter = answer.strip(" ().").lower() if isinstance(answer, str) else None
    if letter == exercise.answer:
        return Verdict("right", "Right.")
    for hint, wrong in exercise.mistakes.items():
        if letter == wrong:
            return Verdict("wrong", f"Not yet. {hint}")
    return Verdict("wrong", 'Answer with one of the letters offered, in quotes: "a", for example.')


def judge(exercise: Exercise, answer: Any) -> Verdict:
    if isinstance(exercise.answer, str):
        return _judge_letter(exercise, answer)
    if isinstance(answer, list | tuple) and len(answer) == 1:  # as sympy.solve returns it
        (answer,) = answer
    tolerance = exercise.tolerance or 0.005
    try:
        given = _in_our_symbols(answer)
    except ValueError:
        return Verdict("wrong", "Give one number or one SymPy expression, without quotes or units.")
    if _agree(given, exercise.answer, tolerance):
        return Verdict("right", "Right.")
    for hint, wrong in exercise.mistakes.items():
        if _agree(given, wrong, tolerance):
            return Verdict("wrong", f"Not yet. {hint}")
    wanted = _in_our_symbols(exercise.answer).free_symbols
    if wanted and not given.free_symbols:
        return Verdict("wrong", "This one asks for a formula in the symbols, not a number.")
    if extra := sorted(map(str, given.free_symbols - wanted)):
        return Verdict(
            "wrong", f"Not yet. The answer has no {', '.join(extra)} in it. {exercise.hint}"
        )
    if not wanted and _agree(given, exercise.answer, 4 * tolerance):
        return Verdict("wrong", "Close. Keep more digits as you work.")
    return Verdict("wrong", f"Not yet. {exercise.hint}")
