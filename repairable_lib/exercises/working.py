"""Mark a student's working, each line against the one before."""

import re
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from ..symbolic import symbols as s
from ..symbolic.parsing import Line, Unreadable, spelt_out
from ..symbolic.patience import patience
from ..symbolic.proving import IN_THE_MODEL, Claim, Facts, equal, follows
from ..symbolic.reading import STARS, read
from . import replies
from .statements import Mark, Statement, as_let, lengths_of, mark, slope_in, statements, with_let
from .verdict import Marked, Verdict

MOST_LINES = 60
ASSUMED, RECALLED = "taken as given", "known already"
# A line may go on to differentiate the formula for one of these, or to set it to zero.
_STUDIED = {s.K, s.K**2, s.K1, s.K2, s.K_full, s.J, s.J1, s.J2, s.J3, s.J4, s.trough}


@dataclass
class Marker:
    """Takes the lines in turn. `said` holds what they said, as (line number, statement).

    `lengths` counts the symbols written in each. `lets` is like `said`, for the lines that added a
    fact. In a `chain` of expressions, a first line "a = b" is a step to check, where otherwise it
    is an equation to assume.
    """

    facts: Facts = IN_THE_MODEL
    chain: bool = False
    said: list[tuple[int, Statement]] = field(default_factory=list)
    lengths: list[int] = field(default_factory=list)
    lets: list[tuple[int, Claim]] = field(default_factory=list)
    rows: list[Marked] = field(default_factory=list)
    _seconds: float | None = None

    def add(self, given: Any) -> None:
        """Mark one more line."""
        row = Marked(given[:200] if isinstance(given, str) else type(given).__name__, "")
        let = re.match(r"\s*(let|put)\s", given, re.I) if isinstance(given, str) else None
        try:
            with patience(self._seconds):
                line = read(given[let.end() :] if let else given, self.facts.meanings)
                plain = given.strip() if isinstance(given, str) else str(line)
                row = Marked(plain, r"\text{let } " * bool(let) + line.latex)
                status, note = self._let(line) if let else self._mark(line)
            if status == "wrong" and any(earlier.status == "wrong" for earlier in self.rows):
                note = "not from the line above, which may be the one at fault"
        except Unreadable as error:
            status, note = "wrong", f"I cannot read it. {error}"
        except TimeoutError as error:
            status, note = "undecided", str(error)
            self._seconds = 0.2  # so that many such lines cannot add up to a long wait
        self.rows.append(row._replace(status=status, note=note))

    def _let(self, line: Line) -> Mark:
        let = as_let(line)
        self.facts = with_let(self.facts, let)
        self.lets.append((len(self.rows) + 1, let))
        return "unanswered", ASSUMED

    def _mark(self, line: Line) -> Mark:
        only_equals = not set(line.relations) - {"="}
        if line.continues and not (self.said and only_equals):
            raise Unreadable('A line that begins with "=" needs one above it, and no inequality.')
        is_chain = not self.said and only_equals and (self.chain or len(line.sides) > 2)
        steps = statements(line)
        if line.continues or is_chain and not any(x.is_Symbol or x == 0 for x in line.sides):
            steps = [side.xreplace(STARS) for side in line.sides]
        lengths = lengths_of(line)
        if len(steps) < len(lengths):
            lengths = [lengths[0] + other for other in lengths[1:]]
        marks = []
        for step, length in zip(steps, lengths, strict=True):
            marks.append(self._step(step, line.rounding))
            self.lengths += [length] * (len(self.said) - len(self.lengths))
        order = ("wrong", "undecided", "right", "unanswered")
        status, note = min(marks, key=lambda x: (order.index(x[0]), x[1] == RECALLED))
        if status == "right" and ("unanswered", ASSUMED) in marks:
            return status, f"{note}; the last part is {ASSUMED}".lstrip("; ")
        return status, note

    def _say(self, statement: Statement) -> None:
        self.said.append((len(self.rows) + 1, statement))

    def _step(self, after: Statement, rounding: sp.Rational) -> Mark:
        if not self.said:
            self._say(after)
            return "unanswered", "the start"
        before = self.said[-1][1]
        if not isinstance(after, Claim):
            return self._rewritten(before, after, rounding)
        if self._is_recalled(before, after):
            return "right", RECALLED
        self._say(after)
        if not isinstance(before, Claim):
            return self._studied(None, before, after) or self._named(before, after, rounding)
        is_studied = before.relation == "=" and (before.left in _STUDIED or slope_in(before.left))
        studied = self._studied(before.left, before.right, after) if is_studied else None
        return studied or mark(before, after, self.facts, rounding)

    def _rewritten(self, before: Statement, after: sp.Expr, rounding: sp.Rational) -> Mark:
        """An expression rewrites the one before it, or the formula side of an equation."""
        if not isinstance(before, Claim):
            self._say(after)
            return mark(before, after, self.facts, rounding)
        side = "left" if before.right == 0 else "right"
        self._say(before._replace(**{side: after}))
        return mark(getattr(before, side), after, self.facts, rounding)

    def _is_recalled(self, before: Statement, claim: Claim) -> bool:
        """Whether a line only recalls a fact, so that the next line should not be held to it."""
        if not follows(claim, None, self.facts):
            return False
        if isinstance(before, Claim):
            return not follows(before, None, self.facts)
        return not any(equal(side, before, self.facts) for side in (claim.left, claim.right))

    def _studied(self, name: sp.Expr | None, formula: sp.Expr, after: Claim) -> Mark | None:
        """The mark for a line that takes a formula's slope, or compares it or that with zero."""
        lot = slope_in(after.left)
        if lot and after.left != name and after.relation == "=" and after.right != 0:
            status, note = mark(self._slope(formula, lot), after.right, self.facts, sp.S.Zero)
            held = f"the slope in {lot}, with other symbols held fixed"
            return status, held if status == "right" else f"It should be {held}. {note}".strip()
        is_zero_set = 0 in (after.left, after.right)
        if is_zero_set and name in (after.left, after.right):
            side = "left" if after.right == 0 else "right"
            self.said[-1] = (self.said[-1][0], after._replace(**{side: formula}))
            return "unanswered", ASSUMED

        def is_about(expr: sp.Expr) -> bool:
            return any(equal(sign * after.gap, expr, self.facts) for sign in (1, -1))

        if (is_zero_set or name is not None and slope_in(name)) and is_about(formula):
            return "unanswered", ASSUMED
        for lot in (s.Q1, s.Q2, s.n):
            slope = self._slope(formula, lot)
            if after.relation == "=" and slope != 0 and is_about(slope):
                return "right", f"the slope in {lot}; that it is zero is {ASSUMED}"
        return None

    def _slope(self, formula: sp.Expr, lot: sp.Symbol) -> sp.Expr:
        return spelt_out(formula, lot, self.facts.meanings).diff(lot)

    def _named(self, before: sp.Expr, after: Claim, rounding: sp.Rational) -> Mark:
        """An equation after an expression may name it, or carry it on."""
        if after.relation != "=" or 0 in (after.left, after.right):
            return "wrong", "Neither side is the line before, or its slope."
        in_use = self.facts.put(before).free_symbols
        for name, formula in ((after.left, after.right), (after.right, after.left)):
            if name.is_Symbol and not self.facts.put(name).free_symbols & in_use:
                status, note = mark(before, formula, self.facts, rounding)
                return status, f"calling it {name}" if status == "right" else note
        self.said[-1] = (self.said[-1][0], after.right)
        first = mark(before, after.left, self.facts, rounding)
        return mark(after.left, after.right, self.facts, rounding) if first[0] == "right" else first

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
        given = ", with what is taken as given" * any(ASSUMED in row.note for row in rows)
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
    carries_on = [re.match(r"\s*=(?!>)", x) for x in rows[1:2] if isinstance(x, str)]
    marker = Marker(chain=any(carries_on))
    for row in rows:
        marker.add(row)
    return marker.verdict()
