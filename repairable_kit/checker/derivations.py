"""Mark a "derive it yourself" exercise: sound working, from the given line to the goal."""

from dataclasses import replace
from typing import Any

import sympy as sp

from repairable_lib.symbolic.symbols import R, r, r0, r2

from . import replies
from .exercise import Exercise
from .knowledge import Known, Step, known_in
from .names import BASIC, LETTERS, STOCKS, listed, written_out
from .proving import RATES, Claim, equal
from .reading import as_written, symbols_written
from .reasons import Reason
from .statements import read_rows
from .steps import sides_of
from .verdict import Verdict
from .working import Working, mark_rows, verdict_on

GOAL_SLACK = 1.25  # how much longer than the goal a line may be written, and be it
UNTOUCHED = "Your turn: add your working below the first line."


def _step(given: Any, known: Known) -> Step:
    """One of the exercise's own lines."""
    line = as_written(given)
    sides = sides_of(line, known)
    return Step(0, sides[0], "".join(line.relations), sides[-1])


def _is_written_as(step: Step, model: Step, known: Known) -> bool:
    """Whether it is the model side by side, without 4-7, and about as short."""
    names = {x: y for x, y in (LETTERS | known.meanings).items() if x not in BASIC}

    def is_like(*pair: sp.Expr) -> bool:
        side, other = (written_out(x, names) for x in pair)
        is_short = len(symbols_written(side)) <= GOAL_SLACK * len(symbols_written(other)) + 1
        return is_short and bool(equal(side, other))

    claim, (left, relation, right) = step.claim, model.claim
    if not model.relation:
        return claim.relation == "=" and is_like(claim.right, right)
    ways = (claim, claim.turned, Claim(claim.left**2, claim.relation, claim.right**2))
    return any(
        x.relation == relation and is_like(x.left, left) and is_like(x.right, right) for x in ways
    )


def _form(step: Step) -> tuple[frozenset[sp.Expr], int]:
    """What is left of a line when its order, and a name on one side, are ignored.

    Collecting terms is a step, though SymPy sees no change, so the length is kept too.
    """
    sides = {x.expr: x.length for x in (step.left, step.right) if not x.expr.is_Atom}
    return frozenset(map(RATES.put, sides)), sum(sides.values())


def _gist(step: Step) -> Any:
    """What different steps differ in. To scale an equation, or add to both sides, is one step."""
    if not step.relation:
        return _form(step)
    _, gap = RATES.put(step.claim.gap).as_content_primitive()
    return frozenset((gap, -gap))


def _on_the_way(steps: list[Step], start: Step, known: Known) -> list[Step]:
    """The steps that work on the start. A quoted relation or a side sum is true without it."""
    if start.relation:
        without = replace(known, assumed=tuple(x for x in known.assumed if x != start.claim))
        return [x for x in steps if not without.follows(x.claim)]
    # A formula is rewritten, whole or an area at a time, so each side is a step.
    return [
        step._replace(left=side, relation="", right=side)
        for step in steps
        for side in (step.left, step.right)
        if not side.expr.is_Atom and not written_out(side.expr, known.meanings).has(*STOCKS)
        if written_out(step.left.expr, known.meanings).has(*STOCKS)
        or known.follows(Claim(side.expr, "=", start.right.expr))
    ]


def _own_hint(exercise: Exercise, known: Known, steps: list[Step]) -> str:
    """The exercise's own hint, if it has one for any of these steps."""
    for hint, wrong in exercise.mistakes.items():
        if any(_is_written_as(x, _step(wrong, known), known) for x in steps):
            return hint
    return ""


def _what_remains(exercise: Exercise, working: Working, question: Known) -> str:
    """What keeps sound working from being this derivation, or "" if nothing does."""
    known, start = working.known, question.said[-1]
    goal, own = _step(exercise.answer, known), [x for x in known.said if x.number]
    if all(_form(x) == _form(start) or x.lead for x in own):
        return UNTOUCHED
    for number, findings in enumerate(working.findings, 1):
        if any(x.known.assumed != question.assumed or x.reason is Reason.START for x in findings):
            return f"Line {number} assumes something that the question does not give."
    steps = [x for x in _on_the_way(own, start, known) if _form(x) != _form(start)]
    goals = [x for x in steps if _is_written_as(x, goal, known)]
    if _is_written_as(start, goal, known):  # only the writing differs, so it must be shorter
        goals = [x for x in goals if _form(x)[1] <= (_form(start)[1] + _form(goal)[1]) / 2]
        between = [x for x in steps if goals and x.number <= goals[-1].number]
    else:
        named = [x for x in goals if x.right.length and x.claim.symbols & known.meanings.keys()]
        between = [x for x in steps if x not in goals or x in named]
        between = [x for x in between if goals and x.number <= goals[0].number]
    if not goals:
        # The general hint is for starting out. Later, it might name a step already taken.
        spare = own[-1].claim.symbols & BASIC - goal.claim.symbols - {R, r, r0, r2}
        later = f"The goal has no {listed(spare, 'or')}." if spare else ""
        hint = _own_hint(exercise, known, own[-1:]) or (later if steps else exercise.hint)
        return f"Right so far, but this is not the goal yet. {hint}".strip()
    if len({_gist(x) for x in between if _form(x) != _form(goals[-1])}) < exercise.steps:
        least = "a line" if exercise.steps == 1 else f"{exercise.steps} different lines"
        return (
            f"That is the goal. Show your steps: at least {least} between it and the start. "
            "Each must work on the first line; a quoted relation does not count."
        )
    return ""


def judge_derivation(exercise: Exercise, lines: list[Any]) -> Verdict:
    """Mark the `lines` of an exercise that has a `start`, and whose answer is the goal."""
    question = known_in(exercise)
    start = _step(exercise.start, question)
    letters = start.claim.symbols - BASIC - question.meanings.keys()
    question = replace(question, positive=frozenset(x for x in letters if x.is_positive))
    question = (question.assuming(start.claim) if start.relation else question).saying(start)
    working = mark_rows(read_rows(lines), question)
    verdict = verdict_on(working)
    if verdict.status in ("wrong", "undecided"):
        at_fault = [x for x in working.known.said if x.number == verdict.line]
        hint = _own_hint(exercise, working.known, at_fault[-1:])
        return replace(verdict, message=f"{verdict.message} {hint}".strip())
    if remains := _what_remains(exercise, working, question):
        return Verdict("unanswered", remains, None, () if remains == UNTOUCHED else verdict.working)
    return replace(verdict, status="right", message=f"{replies.RIGHT} Each line follows.")
