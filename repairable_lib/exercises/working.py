"""Mark a student's working, each line against the one before."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import sympy as sp

from ..symbolic.parsing import Line, Unreadable
from ..symbolic.patience import patience
from ..symbolic.proving import IN_THE_MODEL, Claim, Facts, equal, follows, witnesses
from ..symbolic.reading import STARS, read
from ..symbolic.slips import slip_in_formula, slip_in_step
from ..symbolic.symbols import BY_NAME, R, k
from . import replies
from .verdict import Marked, Status, Verdict

MOST_LINES = 60
ASSUMED = "taken as given"
RECALLED = "true whatever came before"
Statement = sp.Expr | Claim
_STATUS: dict[bool | None, Status] = {True: "right", False: "wrong", None: "undecided"}


def symbols_in(statement: Statement) -> set[sp.Symbol]:
    return statement.symbols if isinstance(statement, Claim) else statement.free_symbols


def statements(line: Line) -> list[Statement]:
    """What a line says, a step at a time: a = b = c says a = b, and then a = c."""
    first, *others = sides = [side.xreplace(STARS) for side in line.sides]
    if not others:
        return [first]
    if set(line.relations) != {"="}:
        pairs = zip(pairwise(sides), line.relations, strict=True)
        return [Claim(left, relation, right) for (left, right), relation in pairs]
    if len(others) == 2 and 0 in (others[0], others[1]) and first.is_Symbol:  # slope = … = 0
        return [Claim(others[0], "=", others[1])]
    return [Claim(first, "=", other) for other in others]


def leads_to(before: Statement, after: Statement, facts: Facts) -> bool | None:
    """Whether one expression equals another, or one claim follows from another."""
    if isinstance(before, Claim) and isinstance(after, Claim):
        return follows(after, before, facts)
    if isinstance(before, Claim) or isinstance(after, Claim):
        return False
    return equal(after, before, facts)


def as_let(line: Line) -> Claim:
    """A line that says what a symbol stands for."""
    if line.relations != ("=",) or not line.sides[0].is_Symbol:
        raise Unreadable("After let, give one symbol and what it stands for: let k = R.")
    return statements(line)[0]


def with_let(facts: Facts, statement: Claim) -> Facts:
    """The facts, with "let name = formula" among them."""
    name, formula = statement.left, facts.put(statement.right)
    if name not in facts.known and not formula.has(name):
        return facts.let({name: formula})
    cases = facts.cases(statement)
    if not cases or len(cases) > 1:
        raise Unreadable(f"{name} already has a meaning, and this does not fit it.")
    return cases[0]


@dataclass
class Marker:
    """Takes the lines in turn. `said` holds what they said, as (line number, statement).

    `lets` holds the same for the lines that added a fact. In a `chain` of expressions, a first
    line "a = b" is a step to check, where otherwise it is an equation to assume.
    """

    facts: Facts = IN_THE_MODEL
    chain: bool = False
    said: list[tuple[int, Statement]] = field(default_factory=list)
    lets: list[tuple[int, Claim]] = field(default_factory=list)
    rows: list[Marked] = field(default_factory=list)
    _seconds: float | None = None

    def add(self, given: Any) -> None:
        """Mark one more line."""
        row = Marked(given[:200] if isinstance(given, str) else type(given).__name__, "")
        let = re.match(r"\s*(let|put)\s", given, re.I) if isinstance(given, str) else None
        try:
            with patience(self._seconds):
                line = read(given[let.end() :] if let else given)
                plain = given.strip() if isinstance(given, str) else str(line)
                row = Marked(plain, r"\text{let } " * bool(let) + line.latex)
                status, note = self._let(line) if let else self._mark(line)
        except Unreadable as error:
            status, note = "wrong", f"I cannot read it. {error}"
        except TimeoutError as error:
            status, note = "undecided", str(error)
            self._seconds = 0.2  # so that many such lines cannot add up to a long wait
        self.rows.append(row._replace(status=status, note=note))

    def _let(self, line: Line) -> tuple[Status, str]:
        let = as_let(line)
        self.facts = with_let(self.facts, let)
        self.lets.append((len(self.rows) + 1, let))
        return "unanswered", ASSUMED

    def _mark(self, line: Line) -> tuple[Status, str]:
        steps = statements(line)
        before = self.said[-1][1] if self.said else None
        only_equals = not set(line.relations) - {"="}
        if line.continues and (before is None or not only_equals):
            raise Unreadable('A line that begins with "=" needs one above it, and no inequality.')
        is_chain = before is None and only_equals and (self.chain or len(line.sides) > 2)
        if line.continues or is_chain and not any(x.is_Symbol or x == 0 for x in line.sides):
            steps = [side.xreplace(STARS) for side in line.sides]
        marks = [self._step(step, line.rounding) for step in steps]
        order = ("wrong", "undecided", "right", "unanswered")
        return min(marks, key=lambda mark: (order.index(mark[0]), mark[1] == RECALLED))

    def _step(self, after: Statement, rounding: sp.Rational) -> tuple[Status, str]:
        number = len(self.rows) + 1
        before = self.said[-1][1] if self.said else None
        if isinstance(before, Claim) and not isinstance(after, Claim):  # it rewrites one side
            side = "left" if before.right == 0 else "right"
            self.said.append((number, before._replace(**{side: after})))
            is_rewritten = equal(after, getattr(before, side), self.facts)
            if not is_rewritten and before.relation == "=" and side == "right":
                return self._judge(before, self.said[-1][1], rounding)
            return self._judge(getattr(before, side), after, rounding)
        if isinstance(after, Claim) and before is not None and self._is_known(after, before):
            return "right", RECALLED
        self.said.append((number, after))
        if before is None:
            return "unanswered", "the start"
        if isinstance(before, Claim) or not isinstance(after, Claim):
            return self._judge(before, after, rounding)
        return self._first_equation(before, after, rounding)

    def _is_known(self, claim: Claim, before: Statement) -> bool:
        """Whether a line only recalls a fact, so that the next line should not be held to it."""
        if not isinstance(before, Claim):
            return bool(follows(claim, None, self.facts)) and not any(
                equal(side, before, self.facts) for side in (claim.left, claim.right)
            )
        return bool(follows(claim, None, self.facts)) and not follows(before, None, self.facts)

    def _first_equation(
        self, before: sp.Expr, after: Claim, rounding: sp.Rational
    ) -> tuple[Status, str]:
        """An equation after an expression may name it, set it to zero, or carry it on."""
        for name, formula in ((after.left, after.right), (after.right, after.left)):
            is_new_name = name.is_Symbol and not self.facts.put(name).free_symbols & (
                self.facts.put(before).free_symbols
            )
            if name == 0 or is_new_name and after.relation == "=":
                status, note = self._judge(before, formula, rounding)
                if status != "right":
                    return status, note
                return ("unanswered", ASSUMED) if name == 0 else (status, f"calling it {name}")
        if after.relation != "=":
            return "wrong", "An inequality cannot follow from an expression."
        self.said[-1] = (self.said[-1][0], after.right)
        status, note = self._judge(before, after.left, rounding)
        if status != "right":
            return status, note
        return self._judge(after.left, after.right, rounding)

    def _judge(
        self, before: Statement, after: Statement, rounding: sp.Rational
    ) -> tuple[Status, str]:
        verdict = leads_to(before, after, self.facts)
        if verdict is False and rounding and self._rounds(before, after, rounding):
            return "right", "rounded"
        if verdict is None:
            return "undecided", self._why_undecided(before, after)
        return _STATUS[verdict], "" if verdict else self._why_wrong(before, after)

    def _rounds(self, before: Statement, after: Statement, rounding: sp.Rational) -> bool:
        premise, claim = (before, after) if isinstance(after, Claim) else (None, None)
        gap = claim.gap if claim else after - before
        if claim and claim.relation != "=":
            return False
        return all(follows(Claim(x, "<=", rounding), premise, self.facts) for x in (gap, -gap))

    def _why_undecided(self, before: Statement, after: Statement) -> str:
        if isinstance(before, Claim) and isinstance(after, Claim):
            if not witnesses(before, self.facts, after.symbols):
                return "I can find no positive values that fit the line before."
            if follows(before, after, self.facts) is False:
                return "It says less than the line before."
        return "It holds in numbers, but I cannot prove it. Try a smaller step."

    def _why_wrong(self, before: Statement, after: Statement) -> str:
        old, new = symbols_in(before), symbols_in(after)
        if k not in self.facts.known and R in new:
            at_best_phase = self.facts.let({k: self.facts.put(R)})
            if leads_to(before, after, at_best_phase):
                return 'It holds only if k = R. If you mean that, write "let k = R" above it.'
        if isinstance(before, Claim):
            slip = slip_in_step(after, before, self.facts)
        else:
            slip = slip_in_formula(after, before, self.facts)
        free = [set().union(*(self.facts.put(x).free_symbols for x in xs)) for xs in (old, new)]
        fresh = sorted(str(x) for x in free[1] - free[0] if x in new)
        if fresh and (not slip or fresh[0] not in BY_NAME):
            return f'{fresh[0]} is new here. If it is a name, say "let {fresh[0]} = ..." first.'
        return slip

    def verdict(self) -> Verdict:
        """The verdict on all the lines so far."""
        rows = tuple(self.rows)
        for status, words in (("wrong", "does not follow"), ("undecided", "is not decided")):
            for number, row in enumerate(rows, 1):
                if row.status == status:
                    message = f"Line {number} {words}. {row.note}"
                    if row.note.startswith("I cannot read"):
                        message = row.note.replace("read it", f"read line {number}", 1)
                    first = number if status == "wrong" else None
                    return Verdict(row.status, message.strip(), first, rows)
        if not any(row.status == "right" for row in rows):
            return Verdict("unanswered", "Add a line that follows from this.", None, rows)
        given = ", with what is taken as given" * any(row.note == ASSUMED for row in rows)
        return Verdict("right", f"Each line follows from the one before{given}.", None, rows)


def as_lines(lines: Any) -> list[Any] | Verdict:
    """The lines of a list, or of one text with a line on each row; or why they cannot be marked."""
    given = list(lines) if isinstance(lines, list | tuple) else [lines]
    rows = [row for x in given for row in (x.splitlines() if isinstance(x, str) else [x])]
    rows = [row for row in rows if not isinstance(row, str) or row.strip()]
    if not rows or any(row is ... or isinstance(row, str) and row.strip() == "..." for row in rows):
        return Verdict("unanswered", replies.UNANSWERED.replace("answer", "lines"))
    if len(rows) > MOST_LINES:
        return Verdict("undecided", f"Give at most {MOST_LINES} lines at a time.")
    return rows


def check_working(*lines: Any) -> Verdict:
    """Mark each line of your own working against the one before.

    The checker knows that R = 1 − r0·r2, the relations 4-7, and that lots are positive. A tick
    means that algebra proved the step. If it can neither prove nor refute one, it says so.

    Args:
        lines: expressions, equations or inequalities, as text or SymPy; or one list of them.
            A line such as "let k = R" adds a fact for the lines below it.

    >>> check_working("h1/2 = A1 R D/Q1^2", "Q1^2 = A1 R D/h1").line
    2
    >>> check_working("Q2/D <= t2", "r0 r2 <= 1 - k", "k <= R").message
    'Each line follows from the one before.'
    """
    rows = as_lines(lines[0] if len(lines) == 1 else lines)
    if isinstance(rows, Verdict):
        return rows
    marker = Marker(chain=any(isinstance(x, str) and x.lstrip()[0] == "=" for x in rows[1:2]))
    for row in rows:
        marker.add(row)
    return marker.verdict()
