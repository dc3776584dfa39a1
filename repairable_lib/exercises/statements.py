"""What a line of working says, and whether it follows from another."""

from itertools import pairwise
from typing import TypeAlias

import sympy as sp

from ..symbolic import symbols as s
from ..symbolic.parsing import Line, Unreadable
from ..symbolic.proving import Claim, Facts, equal, follows, witnesses
from ..symbolic.reading import STARS
from ..symbolic.slips import slip_in_formula, slip_in_step
from .verdict import Status

Statement: TypeAlias = sp.Expr | Claim
Mark = tuple[Status, str]

# Names whose formulas the checker is not told, since they are what a student derives.
_OPEN_NAMES = {s.A_U, s.A_V, s.A_Vi, s.A_W, s.A_T1, s.A_N, s.a, s.c, s.alpha, s.beta}


def symbols_in(statement: Statement) -> set[sp.Symbol]:
    return statement.symbols if isinstance(statement, Claim) else statement.free_symbols


def slope_in(name: sp.Expr) -> sp.Symbol | None:
    """Q1, if the name is dK/dQ1."""
    return s.BY_NAME.get(name.name.partition("/d")[2]) if name.is_Symbol else None


def statements(line: Line) -> list[Statement]:
    """What a line says, a step at a time: a = b = c says a = b, and then a = c."""
    first, *others = sides = [side.xreplace(STARS) for side in line.sides]
    if not others:
        return [first]
    if set(line.relations) == {"="}:
        return [Claim(first, "=", other) for other in others]
    pairs = zip(pairwise(sides), line.relations, strict=True)
    return [Claim(left, relation, right) for (left, right), relation in pairs]


def lengths_of(line: Line) -> list[int]:
    """How many symbols are written on each side, where a side that is only a name has none."""
    return [0 if side.is_Symbol else n for side, n in zip(line.sides, line.lengths, strict=True)]


def as_let(line: Line) -> Claim:
    """A line that says what a symbol stands for."""
    if line.relations != ("=",) or not line.sides[0].is_Symbol:
        raise Unreadable("After let, give one symbol and what it stands for: let k = R.")
    return statements(line)[0]


def with_let(facts: Facts, let: Claim) -> Facts:
    """The facts, with "let name = formula" among them."""
    name, formula = let.left, facts.put(let.right)
    if name not in facts.known and not formula.has(name):
        cases = [facts.let({name: formula})]
    else:
        cases = facts.cases(let) or []
    if len(cases) != 1 or not cases[0].points([name], count=1):
        raise Unreadable(f"That does not fit what {name} means in the model.")
    return cases[0]


def leads_to(before: Statement, after: Statement, facts: Facts) -> bool | None:
    """Whether one expression equals another, or one claim follows from another."""
    if isinstance(before, Claim) and isinstance(after, Claim):
        return follows(after, before, facts)
    if isinstance(before, Claim) or isinstance(after, Claim):
        return False
    return equal(after, before, facts)


def _is_rounding(before: Statement, after: Statement, facts: Facts, by: sp.Rational) -> bool:
    if isinstance(after, Claim):
        premise, gap = before, after.gap
        if after.relation != "=":
            return False
    else:
        premise, gap = None, after - before
    return all(follows(Claim(x, "<=", by), premise, facts) for x in (gap, -gap))


def _why_undecided(before: Statement, after: Statement, facts: Facts) -> str:
    if isinstance(before, Claim) and isinstance(after, Claim):
        if not witnesses(before, facts, after.symbols):
            return "I can find no positive values that fit the line before."
        if follows(before, after, facts) is False:
            return "It says less than the line before."
    return "I can neither prove it nor find it false. Try a smaller step."


def _why_wrong(before: Statement, after: Statement, facts: Facts) -> str:
    old, new = symbols_in(before), symbols_in(after)
    if after == Claim(s.k, "=", s.R):
        return 'That is a choice, and no consequence. To make it, write "let k = R".'
    is_phase_open = s.k not in facts.known and s.k in old - new
    if is_phase_open and leads_to(before, after, facts.let({s.k: facts.put(s.R)})):
        return 'It holds only if k = R. If you mean that, write "let k = R" above it.'
    strangers = [x for x in new - old if x.name not in s.BY_NAME and not slope_in(x)]
    explain = slip_in_step if isinstance(before, Claim) else slip_in_formula
    if not strangers and (slip := explain(after, before, facts)):
        return slip
    for name in sorted({*strangers, *(old ^ new) & _OPEN_NAMES} - {*facts.known}, key=str):
        return f'I do not know what {name} stands for. If it is a name, write "let {name} = ...".'
    return ""


def mark(before: Statement, after: Statement, facts: Facts, rounding: sp.Rational) -> Mark:
    """The status of a step between two expressions or two claims, and a note on it.

    A decimal may be out by `rounding`.
    """
    verdict = leads_to(before, after, facts)
    if verdict is None:
        return "undecided", _why_undecided(before, after, facts)
    if verdict:
        return "right", ""
    if rounding and _is_rounding(before, after, facts, rounding):
        return "right", "rounded"
    return "wrong", _why_wrong(before, after, facts)
