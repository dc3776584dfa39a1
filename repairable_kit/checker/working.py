"""Mark a student's working: take each line through the stages, and sum up."""

from collections.abc import Iterator
from typing import NamedTuple

import sympy as sp

from repairable_lib.symbolic.symbols import K

from .calculus import CALCULUS, Unclear, lessons_names
from .knowledge import Known, Step
from .names import BEST_PHASE
from .parsing import Unreadable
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


def _names_in_calculus(statement: Statement, known: Known) -> dict[sp.Symbol, sp.Expr]:
    """The lessons' meanings that calculus needs, as dK/dQ1 needs a K that nobody has defined."""
    meanings: dict[sp.Symbol, sp.Expr] = {}
    for part in sp.Tuple(*statement.line.sides).atoms(*CALCULUS):
        meanings |= lessons_names(part.args[0], part.variables[0], known.formulas)
    return meanings


def _findings(statements: tuple[Statement, ...], shared: Step, known: Known) -> Iterator[Finding]:
    """What is found about each step of one line, as far as the first that is wrong."""
    for statement in statements:
        borrowed = _names_in_calculus(statement, known)
        taken = (meanings_words(borrowed),) if borrowed else ()
        may_be_own_cost = K in borrowed and not known.said
        known = known.defining(borrowed)
        for step in steps_of(statement, shared, known):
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
        has_several = len([x for x in row.statements if not x.lead]) > 1
        shared = Step(at + 1, used=used, is_adrift=after_remark or has_several)
        try:
            for found in _findings(row.statements, shared, known):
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
    shown = findings if status == "right" else [x for x in findings if x.status == status]
    note = "; ".join(dict.fromkeys(note for x in shown for note in x.notes))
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
    last_claim = max([1, *claims])
    if not any(row.status == "right" for row in rows[last_claim - 1 :]):
        return Verdict("unanswered", "Add a line that follows from this.", None, rows)
    return Verdict("right", "Each line follows.", None, rows)
