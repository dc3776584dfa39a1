"""One rule for marks: a firm 0 needs an answer that is plainly wrong or absent, with nothing in
doubt about it or about those that it builds on. All else earns its mark, or goes to the teacher.
"""

from collections.abc import Collection
from contextlib import suppress
from math import isclose
from time import process_time
from typing import NamedTuple

from repairable_lib import Item

from ..spreadsheets.numbers import read_cell
from .answering import NUMBER, judged
from .problem import DERIVATION, NUMERIC, OPEN, PLAN, QUESTIONS, answer
from .returned import AGAIN, Work

SECONDS = 4  # of the processor, for one student
MOST_LETTERS = 20_000
MOST_SLIPS = 2  # with more, there are so many ways to carry them on that a guess could fit one
UNMOVED = "unmoved Q1"
Route = tuple[float, tuple[str, ...]]  # a value, and the student's own answers that lead to it


class Mark(NamedTuple):
    """`points` is None if the teacher must decide. `note` is for marks.csv, `reply` for a page."""

    points: float | None = None
    note: str = "for you to mark"
    reply: str = ""
    numbers: tuple[float, ...] = ()  # the answer's value, by each decimal mark that fits


def _routes(name: str, item: Item, marks: dict[str, Mark]) -> list[Route]:
    """The values that an answer may fairly have: the right one, and those that carry on a slip."""
    ways: list[tuple[dict[str, float], tuple[str, ...]]] = [({}, ())]
    for step in [*QUESTIONS[name].get("builds_on", []), name]:
        before, ways = ways, []
        for values, used in before:
            with suppress(ValueError, ArithmeticError):  # a slip may leave no lot at all
                ways.append((values | {step: answer(step, item, values)}, used))
            own = [(x, step) for x in marks.get(step, Mark()).numbers if x > 0]
            own += [(values["Q1"], UNMOVED)] if step == PLAN != name else []
            ways += [(values | {step: x}, (*used, source)) for x, source in own]
        if step == "losses":  # a slip may be in R·D alone, or in R, or in r and so in R
            in_R = [(x | {"R": x[step] / item.D}, used) for x, used in ways if used]
            ways += in_R + [(x | {"r": 1 - x["R"]}, used) for x, used in in_R]
    return sorted(((x[name], used) for x, used in ways), key=lambda x: (UNMOVED in x[1], len(x[1])))


def _follows(name: str, number: float, routes: list[Route], marks: dict[str, Mark]) -> Mark | None:
    """The mark for a `number` that is not the key's, if it fits one of the `routes`, or nearly."""
    right, doubt = routes[0][0], None
    errors = {x for x, mark in marks.items() if mark.numbers and mark.points != 1}
    for value, used in routes:
        slips = ", ".join(x for x in used if x not in marks or x in errors or marks[x].note)
        gap, dropped = abs(number - value), errors - set(used)
        fits = gap <= QUESTIONS[name]["tolerance"] * abs(value)
        if fits and used and not dropped and len(errors) <= MOST_SLIPS and UNMOVED not in used:
            note = slips and f"follows from their own {slips}"
            return Mark(1, note, f"✓ Right, given your own {slips or 'figures'}.")
        # A slip may have been carried on with more figures than were written, or n rounded down.
        is_near = gap < min(abs(number - right) / 4, abs(value) / 10)
        is_near = is_near or name == "n" and number == value - 1 > 0
        is_rounded = number in (float(f"{value:.2g}"), round(value) or value)
        if fits or is_rounded or is_near and slips and len(dropped) <= 1:
            doubt = doubt or Mark(reply=f"Their own {slips or 'item'} would give {value:,.5g}.")
    return doubt


def _doubt(name: str, work: Work, routes: list[Route], marks: dict[str, Mark]) -> str:
    """Why an answer that is blank, or seems wrong, should not get a firm 0; or else ""."""
    text, beside = work[name], work.get(f"beside {name}")
    if beside and (not text or name == DERIVATION) or not text and work.get(f"beside {OPEN}"):
        return "They wrote outside the answer's cell."
    if text and (unsure := [x for x, mark in marks.items() if mark.points is None]):
        return f"It may follow from their {', '.join(unsure)}, which is in doubt."
    cells = [name] if text else NUMERIC  # a bare number in one is just what it seems
    searched = [x for x in cells if beside or not NUMBER.fullmatch(work.get(x, "").lstrip("-−"))]
    words = "\n".join(work[x] for x in work if x in searched or x not in QUESTIONS)
    if "#" in text or len(words) > MOST_LETTERS:  # a remark may say that 2.3 is in months
        return "What else they wrote may hold their answer, or change its meaning."
    written = {x for number in NUMBER.findall(words) for x in read_cell(number).values.values()}
    for size in {abs(value) for value, _ in routes}:
        if any(isclose(x, size, rel_tol=QUESTIONS[name]["tolerance"]) for x in written):
            return f"Somewhere they wrote about {size:,.5g}, which may be their answer."
    return ""


def _mark(name: str, item: Item, work: Work, marks: dict[str, Mark], seconds: float) -> Mark:
    """Mark one answer, given the `marks` of those that it builds on."""
    text, mark = work.get(name), Mark(0, "blank", "No answer.")
    if text is None or text and name == OPEN or AGAIN in text or len(text) > MOST_LETTERS:
        return Mark()
    if text:
        verdicts = judged(name, text, item, seconds)
        verdicts = [x for x in verdicts if x] or verdicts  # either decimal mark will do
        numbers = tuple(x.number for x in verdicts if x.number is not None)
        reply = "\nOr: ".join(dict.fromkeys(map(repr, verdicts)))
        mark = Mark(int(any(verdicts)), "", reply, numbers)
        if mark.points:
            return mark
        if any(x.status != "wrong" or name in NUMERIC and x.number is None for x in verdicts):
            return Mark(reply=reply, numbers=numbers)
    routes = _routes(name, item, marks) if name in NUMERIC else []
    if found := [x for number in mark.numbers if (x := _follows(name, number, routes, marks))]:
        return max(found, key=lambda x: x.points or 0)._replace(numbers=mark.numbers)
    doubt = _doubt(name, work, routes, marks)
    return Mark(reply=doubt, numbers=mark.numbers) if doubt else mark


def score(item: Item, work: Work, asked: Collection[str] = QUESTIONS) -> dict[str, Mark]:
    """A Mark for each question `asked`, from one student's `work`."""
    marks, deadline = dict.fromkeys(asked, Mark()), process_time() + SECONDS
    for name in asked:
        # Half of the time that is left, so that a slow answer leaves enough for the plain ones.
        seconds = max((deadline - process_time()) / 2, 0.05)
        earlier = {x: marks[x] for x in QUESTIONS[name].get("builds_on", []) if x in marks}
        with suppress(Exception):  # whatever trips the checker is left to the teacher
            marks[name] = _mark(name, item, work, earlier, seconds)
    return marks
