"""Compare a student's answer with the right one, and with the usual wrong ones."""

import re
from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

import sympy as sp

from repairable_lib.symbolic.symbols import BY_NAME, K1, K2, A_Vi, K, R

from . import replies
from .calculus import Unclear
from .derivations import judge_derivation
from .exercise import Exercise
from .knowledge import Known, known_in
from .names import BASIC, LETTERS, STOCKS, Meanings, listed, written_out
from .parsing import Line, Side, Unreadable
from .patience import patience
from .proving import IN_THE_MODEL, RATES, equal
from .reading import STARS, our_symbol, read
from .reasons import Reason
from .slips import slip_in_formula
from .statements import HARMLESS, Row, Statement, as_lines, is_remark, read_rows
from .units import converted, size_of
from .verdict import Marked, Verdict
from .working import Working, mark_rows, verdict_on

__all__ = ["Exercise", "Verdict", "judge"]

# A student need not number a part of the cost or a trapezoid.
_PLAINLY = {K1: K, K2: K, our_symbol("A_V2"): A_Vi}


def _not_yet(hint: str) -> Verdict:
    return Verdict("wrong", replies.NOT_YET.format(hint=hint).strip())


def _judge_letter(exercise: Exercise, lines: list[Any]) -> Verdict:
    first, *others = map(str, lines)
    words = [x for x in re.findall(r"[^\s.,:;()\[\]\"']+", first.lower()) if x not in HARMLESS]
    if all(map(is_remark, others)):
        if words == [exercise.answer]:
            return Verdict("right", replies.RIGHT)
        for hint, wrong in exercise.mistakes.items():
            if words == [wrong]:
                return _not_yet(hint)
    advice = " Put any words after a #." if len(words) > 1 else ""
    return Verdict("undecided", replies.LETTER + advice)


def _wanted(exercise: Exercise) -> sp.Symbol | None:
    return exercise.symbol and our_symbol(str(exercise.symbol)).xreplace(STARS)


def _place_of_answer(line: Line, exercise: Exercise) -> int | Verdict:
    """Which side of a line is the answer, or why the line does not give this one."""
    wanted = _wanted(exercise)
    names = STARS | {_PLAINLY.get(wanted): wanted}
    sides = [side.xreplace(names) for side in line.sides]
    place = -2 if line.relations and sides[-1] == wanted else -1
    signs = {x[0] for x in line.relations} - {"="}
    if signs and exercise.stated_with not in ("<", ">"):
        return Verdict("undecided", "Give one answer, or an equation.")
    if signs and (signs == {exercise.stated_with}) != (place == -1):
        return _not_yet("The inequality points the wrong way.")
    name = sides[0 if place == -1 else -1]
    if line.relations and name != wanted:
        is_another = name in {*BASIC, *STOCKS, K, K1, K2, 0} or isinstance(name, sp.Derivative)
        if wanted and (is_another or name.has(wanted) and name.count_ops() < 2):
            return _not_yet(f"One side of the equation must be {wanted} alone.")
        if name in BASIC or name == 0:
            return Verdict("undecided", f"The answer is not {name}: give it with no name.")
    return place


def _judge_number(exercise: Exercise, number: float) -> Verdict:
    def is_near(given: float, value: Any) -> bool:
        return abs(given - float(value)) <= exercise.margin(value) * (1 + 1e-9) + 1e-12

    right = float(exercise.answer)
    if is_near(number, right):
        return Verdict("right", replies.RIGHT)
    for hint, wrong in exercise.mistakes.items():
        if is_near(number, wrong):
            return _not_yet(hint)
    if is_near(-number, right):
        return _not_yet(replies.SIGN)
    if exercise.unit == "%" and is_near(100 * number, right):
        return _not_yet(replies.FRACTION)
    if isinstance(exercise.answer, Integral):
        return _not_yet(exercise.hint if number.is_integer() else replies.WHOLE)
    if abs(number - right) <= replies.CLOSE_WITHIN * abs(right) or number == float(f"{right:.2g}"):
        return Verdict("wrong", replies.CLOSE)
    return _not_yet(exercise.hint)


def _judge_formula(exercise: Exercise, side: Side, known: Known) -> Verdict:
    (target,) = read(exercise.answer).sides
    names = {x: y for x, y in (LETTERS | known.meanings).items() if not target.has(x)}
    given = written_out(side.expr, names)
    if not given.free_symbols:
        return Verdict("wrong", "This one asks for a formula in the symbols, not a number.")
    if (verdict := equal(given, target)) is None:
        return Verdict("undecided", "It agrees in numbers, but I cannot prove it. Simplify it.")
    if verdict:
        letters = side.expr.free_symbols & LETTERS.keys() - {*known.meanings, *target.free_symbols}
        taken = f" That is with {listed(letters)} as in the lessons." if letters else ""
        return Verdict("right", replies.RIGHT + taken)
    for hint, wrong in exercise.mistakes.items():
        if equal(given, *read(wrong).sides):
            return _not_yet(hint)
    if equal(written_out(given, STOCKS), target, IN_THE_MODEL):
        return Verdict("unanswered", f"True. Now write it in {listed(target.free_symbols)}.")
    if unknown := {x for x in given.free_symbols if x.name not in BY_NAME} - target.free_symbols:
        return Verdict("undecided", f"The report has no {listed(unknown)}. Check the spelling.")
    if slip := slip_in_formula(side._replace(expr=given), target, RATES):
        return _not_yet(slip)
    needed = RATES.put(target).free_symbols
    extra = {x for x in side.expr.free_symbols if not RATES.put(x).free_symbols <= needed}
    spare = f"The answer can be written without {listed(extra)}. " if extra else ""
    # With just the right symbols, they may well have done what the general hint says.
    is_under_way = RATES.put(given).free_symbols == needed
    return _not_yet(spare + ("" if is_under_way else exercise.hint))


def _judge_value(exercise: Exercise, side: Side, unit: str) -> Verdict:
    """The verdict on a number, with the value that was read."""
    if left := side.expr.free_symbols:
        also = " R is 1 − r0·r2." if R in left else ""
        return Verdict("undecided", f"Give a number, without {listed(left)}.{also}")
    if not (side.expr.is_extended_real and abs(side.expr) < 1e100):
        raise Unreadable("It has no real value of a usable size.")
    typed = float(side.expr)
    number = converted(typed, unit, exercise.unit) if unit else typed
    is_exact = side.expr.is_Rational and number == round(number, 6)
    shown = f"{number:.10g}" if is_exact else f"{number:.6g}"
    before = f"{typed:.6g} {unit}, which is " if number != typed else ""
    read_as = Marked(f"{before}{shown} {exercise.unit}".strip(), "")
    return replace(_judge_number(exercise, number), number=number, read_as=read_as)


def _answer_in(rows: list[Row], exercise: Exercise) -> Statement:
    """The last statement; or, if that gives another quantity, the last that could be the answer."""
    stated = [row.statements for row in rows if row.statements]
    if not stated:
        raise Unreadable("Give one number or formula.")
    last, wanted = stated[-1][-1], _wanted(exercise)
    if last.line.relations and last.line.sides[0].xreplace(STARS) in {*BY_NAME.values()} - {wanted}:
        named = [x for row in stated for x in row if x.line.sides[0].xreplace(STARS) == wanted]
        alone = [x for x in stated[-1] if not x.line.relations or x.line.sides[0].is_number]
        return [last, *named, *alone][-1]
    return last


def _with_working(verdict: Verdict, working: Working, exercise: Exercise) -> Verdict:
    """A right answer keeps its tick only if all that stands beside it is sound."""
    row = [row for row in working.findings if row][-1]
    last, claim = row[-1], working.known.said[-1].claim if working.known.said else None
    if last.reason is Reason.UNATTACHED and _wanted(exercise) not in working.known.tied:
        row[-1] = last._replace(reason=Reason.ANSWER)  # it need not equal a line above
    if last.reason is Reason.GIVEN and claim and claim.relation == "=" and not claim.left.is_Symbol:
        row[-1] = last._replace(reason=Reason.UNSUPPORTED)
    marked = verdict_on(working)
    verdict = replace(verdict, working=marked.working)
    if marked.status in ("right", "unanswered"):
        return verdict
    # Longer working may rest on something in the question that the checker does not know.
    is_sure = len(working.rows) == 1 and (exercise.numbers or claim and not claim.symbols)
    message = f"The answer is right, but look at the working. {marked.message}"
    return replace(verdict, status=marked.status if is_sure else "undecided", message=message)


def _judge_answer(exercise: Exercise, lines: list[Any]) -> Verdict:
    if exercise.stated_with == "±":  # a margin is its size
        lines = [re.sub(r"±|\+/?[-−]|\\pm", "", x) if isinstance(x, str) else x for x in lines]
    rows = read_rows(lines)
    for number, row in enumerate(rows, 1):
        if row.error:
            which = f"line {number}" if rows[1:] else "that"
            return Verdict("undecided", f"I cannot read {which}. {row.error}")
    answer = _answer_in(rows, exercise)
    if answer.others:
        return Verdict("undecided", "Give one value. Of two roots, a lot is the positive one.")
    line, place = answer.line, _place_of_answer(answer.line, exercise)
    if isinstance(place, Verdict):
        return place
    has_name = any(x.is_Symbol for x in line.sides)
    is_bare = len(line.sides) <= (2 if has_name else 1)
    is_alone = is_bare and len(rows) == 1 and len(rows[0].statements) == 1
    known = known_in(exercise)
    working = None if is_alone else mark_rows(rows, known)
    if working:  # they have set out, and the general hint might name a step already taken
        known, exercise = working.known, replace(exercise, hint="")
    (side,) = read(line._replace(parts=(line.parts[place],), relations=()), known.formulas).parts
    unit = answer.units[place] if answer.units else ""
    if exercise.kind == "number":
        verdict = _judge_value(exercise, side, unit)
    elif size_of(unit) != 1:
        return Verdict("undecided", "Give the formula in the model's own units, with no unit.")
    else:
        read_as = Marked(str(line), line.latex)
        verdict = replace(_judge_formula(exercise, side, known), read_as=read_as)
        if verdict.status == "wrong" and not line.sure:
            message = f"If I have read it rightly: {verdict.message}"
            verdict = replace(verdict, status="undecided", message=message)
    return _with_working(verdict, working, exercise) if verdict and working else verdict


def _unwrapped(answer: Any) -> Any:
    """One answer out of what sympy.solve returns, with or without dict=True."""
    if isinstance(answer, dict) and len(answer) == 1:
        return sp.Eq(*(read(x).sides[0] for x in next(iter(answer.items()))), evaluate=False)
    if isinstance(answer, list | tuple | set | sp.FiniteSet) and len(answer) == 1:
        return _unwrapped(*answer)
    return answer


def _judged(exercise: Exercise, answer: Any) -> Verdict:
    answer = _unwrapped(answer)
    lines = as_lines(answer)
    if isinstance(lines, Verdict):
        return lines
    if exercise.kind == "choice":
        return _judge_letter(exercise, lines)
    if exercise.kind == "derivation":
        return judge_derivation(exercise, lines)
    if lines[1:] and not any(isinstance(x, str | sp.Rel) for x in lines):
        return _not_yet("That is several answers. If they are roots, a lot is the positive one.")
    return _judge_answer(exercise, lines)


def judge(exercise: Exercise, answer: Any, seconds: float | None = None) -> Verdict:
    """Mark an answer to any exercise. `check` does this for the course's own.

    Args:
        exercise: what is wanted.
        answer: the student's number, letter, text, SymPy formula or list of lines.
        seconds: the most processor time for the whole reply; by default, five.

    >>> judge(Exercise(0.25, "Divide.", unit="years"), "3 months")
    Read as 3 months, which is 0.25 years.
    ✓ Right.
    """
    try:
        with patience(seconds):
            return _judged(exercise, answer)
    except Unreadable as error:
        return Verdict("undecided", f"I cannot read that. {error}")
    except (Unclear, TimeoutError) as error:
        return Verdict("undecided", str(error))


def judge_working(typed: Any, items: Mapping[str, Meanings]) -> Verdict:
    """Mark working that answers no exercise. It may put in the numbers of any of the `items`."""
    lines = as_lines(typed)
    if isinstance(lines, Verdict):
        return lines
    try:
        with patience():
            return verdict_on(mark_rows(read_rows(lines), Known(items=items)))
    except TimeoutError as error:
        return Verdict("undecided", str(error))
