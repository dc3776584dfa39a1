"""Mark a student's working: take each line through the stages, and sum up."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy as sp

from repairable_lib.symbolic.symbols import K

from .calculus import CALCULUS, Unclear, lessons_names
from .knowledge import Known, Step
from .names import BEST_PHASE
from .parsing import Side, Unreadable
from .reasons import Finding, Reason
from .roles import role_of
from .statements import Row, Statement
from .steps import steps_of
from .truth import finding_for
from .unstated import meanings_words
from .verdict import Marked, Status, Verdict

_WORST_FIRST: tuple[Status, ...] = ("wrong", "undecided", "right", "unanswered")


class Working(NamedTuple):
    """The `rows` as read, the `findings` about each, and what is `known` at the end."""

    rows: list[Row]
    findings: list[list[Finding]]
    known: Known


def _findings(statements: tuple[Statement, ...], blank: Step, known: Known) -> Iterator[Finding]:
    """What is found about each step of one line, as far as the first that is wrong."""
    for statement in statements:
        # Calculus must see through the lessons' names, so from here on they keep that meaning.
        hidden: dict[sp.Symbol, sp.Expr] = {}
        for part in sp.Tuple(*statement.line.sides).atoms(*CALCULUS):
            hidden |= lessons_names(part.args[0], part.variables[0], known.formulas)
        taken = (meanings_words(hidden),) if hidden else ()
        may_be_own_cost, known = K in hidden and not known.said, known.defining(hidden)
        for step in steps_of(statement, blank, known):
            found = finding_for(step, role_of(step, known), known)
            if found.status == "wrong" and may_be_own_cost:
                found = Finding(Reason.NOT_THE_COST, known)
            elif found.status == "wrong" and not statement.line.sure:
                found = Finding(Reason.TWO_READINGS, known)
            yield found._replace(taken=taken + found.taken)
            if found.status == "wrong":
                return
            known = found.known


def mark_rows(rows: list[Row], known: Known) -> Working:
    """Mark each row against all that is known by then, as far as the first that is wrong."""
    formulas = [side for row in rows for x in row.statements for side in x.line.sides]
    used = frozenset().union(*(x.free_symbols for x in formulas if not x.is_Symbol))
    findings: list[list[Finding]] = [[] for _ in rows]
    for at, row in enumerate(rows):
        above = {found.status for earlier in findings for found in earlier}
        if row.error:
            findings[at].append(Finding(Reason.UNREAD, known, row.error))
        if "wrong" in above:
            continue
        after_remark = at > 0 and not rows[at - 1].statements
        is_adrift = after_remark or sum(not x.lead for x in row.statements) > 1
        blank = Step(at + 1, Side(sp.S.Zero), "", Side(sp.S.Zero), used=used, is_adrift=is_adrift)
        try:
            for found in _findings(row.statements, blank, known):
                if found.status == "wrong" and "undecided" in above:
                    found = Finding(Reason.IN_DOUBT, found.known, " ".join(found.notes))
                findings[at].append(found)
                known = found.known
        except (Unclear, Unreadable) as error:
            findings[at].append(Finding(Reason.UNCLEAR, known, str(error)))
        except ZeroDivisionError:  # from SymPy's polynomials, with a root inside a root
            findings[at].append(Finding(Reason.NEITHER, known))
    return Working(rows, findings, known)


def _marked(row: Row, findings: list[Finding]) -> Marked:
    """A row as it was read, with its worst mark. A tick shows everything that it took as given."""
    statuses = {found.status for found in findings}
    status = next((x for x in _WORST_FIRST if x in statuses), _WORST_FIRST[-1])
    notes = (note for x in findings if status in (x.status, "right") for note in x.notes)
    note = "; ".join(dict.fromkeys(notes))
    if not row.statements:
        return Marked(row.typed, "", status, note if row.error else "a remark, not checked")
    lines = [(x.line, *x.others) for x in row.statements]
    text = ", ".join(" or ".join(x.text for x in roots) for roots in lines)
    latex = r",\quad ".join(r"\text{ or }".join(x.latex for x in roots) for roots in lines)
    return Marked(text, latex, status, note)


def verdict_on(working: Working) -> Verdict:
    """The first cross, or else the first doubt. A tick needs the last thing said to be proved."""
    rows = tuple(map(_marked, working.rows, working.findings))
    for status, words in (("wrong", "does not follow"), ("undecided", "is not decided")):
        for number, row in enumerate(rows, 1):
            if row.status == status:
                first = number if status == "wrong" else None
                return Verdict(row.status, f"Line {number} {words}. {row.note}", first, rows)
    claims = [x.number for x in working.known.said if x.claim != BEST_PHASE and not x.lead]
    if not any(row.status == "right" for row in rows[max([1, *claims]) - 1 :]):
        return Verdict("unanswered", "Add a line that follows from this.", None, rows)
    return Verdict("right", "Each line follows.", None, rows)
