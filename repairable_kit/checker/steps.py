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
    """A side in the model's units; unless it only labels the sum `before`: 0.25 * 12 = 3 months."""
    size = 1 if before and side.expr.is_number and before.expr == side.expr else size_of(unit)
    return side._replace(expr=side.expr * size, slack=side.slack * size)


def steps_of(statement: Statement, blank: Step, known: Known) -> Iterator[Step]:
    """The steps of a statement. `blank` has what all those of its line share."""
    line, sides = statement.line, sides_of(statement.line, known)
    units = statement.units or ("",) * len(sides)
    blank = blank._replace(lead=statement.lead, is_slope=isinstance(line.sides[0], sp.Derivative))
    above = known.said[-1] if known.said and line.continues else None
    if above and above.is_slope and sides[0].expr == 0:
        yield blank._replace(left=above.right, relation="=", right=sides[0], is_slope=True)
    elif line.continues or not line.relations:
        first = _converted(sides[0], units[0], above.right if above else None)
        alone = blank._replace(left=first, right=first, is_calculus=blank.is_slope)
        yield alone._replace(continues=line.continues)

    roots = tuple(sides_of(x, known)[1] for x in (line, *statement.others) if statement.others)
    in_chain = len(sides) > 2 and sides[0].length > 1 and not line.sides[1].is_number
    blank = blank._replace(roots=roots, in_chain=in_chain and 0 not in line.sides)
    for at, (left, right) in enumerate(pairwise(sides)):
        right = _converted(right, units[at + 1], None if units[at] else left)
        left, relation = _converted(left, units[at]), line.relations[at]
        is_new = known.said and left.length and right.expr not in {*known.seen, *LETTERS}
        if relation == "=" and right.expr.is_Symbol and (left.expr.is_number or is_new):
            left, right = right, left  # a name goes first
        is_calculus = isinstance(line.sides[at], CALCULUS)
        is_listed = "=" not in line.relations if at else statement.is_listed
        step = blank._replace(is_calculus=is_calculus, is_listed=is_listed)
        yield step._replace(left=left, relation=relation, right=right)
