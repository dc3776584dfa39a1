"""Mark a "derive it yourself" exercise: sound working, from the given line to the goal."""

from dataclasses import replace
from typing import Any

import sympy as sp

from ..symbolic.patience import patience
from ..symbolic.proving import IN_THE_MODEL, RATES, Claim, Facts, equal, follows
from ..symbolic.reading import length, read
from . import replies
from .exercise import Exercise
from .statements import Statement, as_let, leads_to, statements, symbols_in, with_let
from .verdict import Verdict
from .working import Marker, as_lines


def _statement(given: Any) -> Statement:
    return statements(read(given))[-1]


def _sides_like(statement: Statement, model: Statement) -> list[tuple[sp.Expr, ...]]:
    """The ways to lay a statement's sides beside a model's. A name may be left on, or off."""
    if not isinstance(statement, Claim):
        if isinstance(model, Claim) and model.relation == "=" and model.left.is_Symbol:
            return [(model.left, statement)]
        return [(statement,)]
    left, relation, right = statement
    if not isinstance(model, Claim):
        return [(x,) for x, name in ((right, left), (left, right)) if name.is_Symbol]
    turned = relation.translate(str.maketrans("<>", "><"))
    ways = (((left, right), relation), ((right, left), turned))
    return [sides for sides, sign in ways if sign == model.relation]


def _is_written_as(statement: Statement, model: Statement, slack: float | None) -> bool:
    """Whether it is the model side by side, without 4-7, and no more than `slack` times as long.

    With no slack, only the order of terms and factors may differ.
    """
    wanted = (model.left, model.right) if isinstance(model, Claim) else (model,)
    for sides in _sides_like(statement, model):
        if len(sides) == len(wanted) and all(
            side == other if slack is None else
            length(side) <= slack * length(other) + (not other.is_Atom) and equal(side, other)
            for side, other in zip(sides, wanted, strict=True)
        ):  # fmt: skip
            return True
    return False


def _shape(statement: Statement) -> frozenset[sp.Expr]:
    """What is left of a line when its order, and a name on one side, are ignored."""
    sides = (statement.left, statement.right) if isinstance(statement, Claim) else (statement,)
    return frozenset(RATES.put(side) for side in sides if not side.is_Symbol)


def _shortfall(exercise: Exercise, marker: Marker, facts: Facts) -> tuple[str, int | None]:
    """What keeps sound working from being this derivation, and the line at fault if one is."""
    start, goal = _statement(exercise.start), _statement(exercise.answer)
    from_the_start = f"Start from the line given: {read(exercise.start)}."
    if not marker.said:
        return from_the_start, None
    (number, first), (_, last) = marker.said[0], marker.said[-1]
    # Where the start is as short as the goal, length cannot tell them apart.
    slack = None if _is_written_as(start, goal, 1.25) else 1.25
    if not _is_written_as(first, start, 2) or _is_written_as(first, goal, slack):
        return from_the_start, number
    fixed = {x for y in symbols_in(start) | symbols_in(goal) for x in facts.put(y).free_symbols}
    for number, let in marker.lets:
        if facts.put(let.left).free_symbols & fixed and not follows(let, None, facts):
            return f"Line {number} assumes something that the question does not give.", number
    if not _is_written_as(last, goal, slack):
        return f"Each line follows, but the last is not the goal yet. {exercise.hint}", None
    # Collecting terms is a step, though SymPy sees no change; reordering them is not.
    written = [(_shape(x), size) for (_, x), size in zip(marker.said, marker.lengths, strict=True)]
    if len(set(written) - {written[0], written[-1]}) < exercise.steps:
        lines = "a line" if exercise.steps == 1 else f"{exercise.steps} different lines"
        return f"Show your steps: at least {lines} between the start and the goal.", None
    return "", None


def judge_derivation(exercise: Exercise, lines: Any) -> Verdict:
    """Mark the `lines` of an exercise that has a `start`, and whose answer is the goal."""
    rows = as_lines(lines)
    if isinstance(rows, Verdict):
        return rows
    facts = IN_THE_MODEL
    for given in exercise.given:
        facts = with_let(facts, as_let(read(given)))
    marker = Marker(facts, chain=not read(exercise.start).relations)
    for row in rows:
        marker.add(row)
    verdict = marker.verdict()
    if verdict.status == "undecided":
        return verdict
    try:
        with patience():
            if verdict.status == "wrong":
                return _with_hint(exercise, marker, verdict)
            shortfall, line = _shortfall(exercise, marker, facts)
    except TimeoutError as error:
        if verdict.status == "wrong":
            return verdict
        return replace(verdict, status="undecided", message=str(error))
    if shortfall:
        message = replies.NOT_YET.format(hint=shortfall)
        return replace(verdict, status="wrong", message=message, line=line)
    return replace(verdict, message=f"{replies.RIGHT} {verdict.message}")


def _with_hint(exercise: Exercise, marker: Marker, verdict: Verdict) -> Verdict:
    """Add the exercise's own hint, if the line that does not follow is a known mistake."""
    for hint, wrong in exercise.mistakes.items():
        known = _statement(wrong)
        for number, line in marker.said:
            ways = ((line, known), (known, line))
            if number == verdict.line and (
                _is_written_as(line, known, 2) or all(leads_to(*x, marker.facts) for x in ways)
            ):
                return replace(verdict, message=f"Line {number} does not follow. {hint}")
    return verdict
