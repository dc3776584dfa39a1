"""Break a statement into steps: one for each link of a chain, in the model's own units."""

from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from .calculus import CALCULUS
from .knowledge import Known, Step
from .names import LETTERS
from .parsing import Line, Side
from .reading import STARS, read
from .statements import Statement
from .units import size_of


def sides_of(line: Line, known: Known) -> list[Side]:
    """A line's formulas, with Q1 for Q1* and the calculus done. Nobody typed a result's terms."""
    sides = []
    for typed, side in zip(line.sides, read(line, known.formulas).parts, strict=True):
        terms = () if typed.has(*CALCULUS) else side.terms
        sides.append(side._replace(expr=side.expr.xreplace(STARS), terms=terms))
    return sides


def _converted(side: Side, unit: str, before: Side | None = None) -> Side:
    """A side in the model's units, unless its unit is only a label, as in 0.25 * 12 = 3 months."""
    is_label = before and side.expr.is_number and before.expr == side.expr
    size = 1 if is_label else size_of(unit)
    return side._replace(expr=side.expr * size, slack=side.slack * size)


def _is_named_last(left: Side, right: Side, known: Known) -> bool:
    """Whether an equation ends with its name, as 40 = Q1 does, or 2 D = y if y is new."""
    is_new = known.said and left.length and right.expr not in {*known.seen, *LETTERS}
    return bool(right.expr.is_Symbol and (left.expr.is_number or is_new))


def steps_of(statement: Statement, shared: Step, known: Known) -> Iterator[Step]:
    """The steps of a statement. Each is a copy of `shared`, which has what is true of the line."""
    line, sides = statement.line, sides_of(statement.line, known)
    units = statement.units or ("",) * len(sides)
    is_slope = isinstance(line.sides[0], sp.Derivative)
    shared = shared._replace(lead=statement.lead, is_slope=is_slope)

    # A formula on its own, or one that carries on from the line above with "=".
    above = known.said[-1] if known.said and line.continues else None
    if above and above.is_slope and sides[0].expr == 0:
        yield shared._replace(left=above.right, relation="=", right=sides[0], is_slope=True)
    elif line.continues or not line.relations:
        first = _converted(sides[0], units[0], above.right if above else None)
        alone = shared._replace(left=first, right=first, is_calculus=is_slope)
        yield alone._replace(continues=line.continues)

    # Then a step for each relation.
    if statement.others:
        roots = tuple(sides_of(x, known)[1] for x in (line, *statement.others))
        shared = shared._replace(roots=roots)
    in_chain = len(sides) > 2 and sides[0].length > 1 and not line.sides[1].is_number
    shared = shared._replace(in_chain=in_chain and 0 not in line.sides)
    for at, (left, right) in enumerate(pairwise(sides)):
        right = _converted(right, units[at + 1], None if units[at] else left)
        left, relation = _converted(left, units[at]), line.relations[at]
        if relation == "=" and _is_named_last(left, right, known):
            left, right = right, left
        is_calculus = isinstance(line.sides[at], CALCULUS)
        is_listed = statement.is_listed if at == 0 else "=" not in line.relations
        step = shared._replace(is_calculus=is_calculus, is_listed=is_listed)
        yield step._replace(left=left, relation=relation, right=right)
