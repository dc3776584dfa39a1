"""Say what is wrong with a line, by finding one small change to it that would mend it.

A hint names only a term that the student typed. Where no such change is found, there is no hint.
"""

from collections.abc import Callable, Iterator
from itertools import combinations

import sympy as sp

from .parsing import Side, plain
from .proving import Claim, Facts, Point, where_real

BRACKETS = "Check your brackets: a/b*c means (a/b)*c. To divide by both, write a/(b*c)."
LONGEST = 150  # parts of a formula; past that, the search would keep the student waiting

Change = Callable[[sp.Expr], list[sp.Expr]]


def _bracketed(term: sp.Expr) -> list[sp.Expr]:
    """The term with some of its factors moved below the line."""
    top, bottom = sp.fraction(term)
    factors = [x for x in sp.Mul.make_args(top) if bottom != 1 and not x.is_number][:5]
    choices = (moved for count in range(len(factors)) for moved in combinations(factors, count + 1))
    return [term / sp.Mul(*moved) ** 2 for moved in choices]


_CHANGES: dict[str, Change] = {
    "Check the sign of {}.": lambda term: [-term],
    "Check {}: a factor of 2 is wrong.": lambda term: [2 * term, term / 2],
    BRACKETS: _bracketed,
    "Check {}: it should not be there, or what cancels it is lost.": lambda term: [sp.S.Zero],
}


def _variants(expr: sp.Expr, change: Change, is_term: bool = True) -> Iterator[tuple[sp.Expr, ...]]:
    """The formula with one term changed, at any depth, and that term. Numbers are left alone."""
    if is_term and not expr.is_number:
        yield from ((changed, expr) for changed in change(expr))
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        for place, part in enumerate(expr.args[:1] if expr.is_Pow else expr.args):
            for changed, term in _variants(part, change, is_term=expr.is_Add):
                parts = (*expr.args[:place], changed, *expr.args[place + 1 :])
                yield expr.func(*parts, evaluate=False), term


def _mendings(side: Side, symbols: list[sp.Symbol]) -> Iterator[tuple[sp.Expr, str, sp.Expr]]:
    """Each small change to a formula, with the slip that it would undo and the part at fault."""
    expr = side.expr
    has_root = any(x.exp.is_Rational and x.exp.q == 2 for x in expr.atoms(sp.Pow))
    if has_root and expr.is_Mul and expr.could_extract_minus_sign():
        yield -expr, "That is the negative root. Take the other one.", expr
    for sentence, change in _CHANGES.items():
        typed = side.loose if sentence == BRACKETS else side.terms
        for changed, term in _variants(expr, change):
            if changed != 0 and (typed is None or term in typed or -term in typed):
                yield changed, sentence, term
    for factor in (2**sp.S.Half, 2**-sp.S.Half) if has_root else ():
        yield expr * factor, "A factor of 2 is wrong under the root.", expr
    yield 1 / expr, "A fraction is upside down.", expr
    yield sp.sqrt(expr), "A square root is missing.", expr
    for x in symbols:
        sentence = "It is out by a factor of {}." if expr.has(x) else "A factor is missing."
        yield from ((expr * factor, sentence, x) for factor in (x, 1 / x))


def slip(left: Side, relation: str, right: Side, points: list[Point]) -> str:
    """Why a step fails, or "" if no one change to what was typed mends it at all these points."""
    if not points or sp.count_ops(left.expr - right.expr) > LONGEST:
        return ""
    if relation != "=":
        is_turned = all(map(Claim(right.expr, relation, left.expr).holds, points))
        return "The inequality points the wrong way." if is_turned else ""
    for side, other in ((right, left), (left, right)):
        if side.terms == () or side.expr.is_Atom:
            continue
        found: dict[str, set[sp.Expr]] = {}
        for changed, sentence, part in _mendings(side, sorted(points[0], key=str)):
            if all(map(Claim(changed, "=", other.expr).holds, points)):
                found.setdefault(sentence, set()).add(part)
        if found:
            sentence, (part, *others) = next(iter(found.items()))  # the likeliest comes first
            return "" if others else sentence.format(plain(part))  # two suspects are no hint
    return ""


def slip_in_formula(given: Side, target: sp.Expr, facts: Facts) -> str:
    """Why `given` is not `target`, or "" if no one slip explains it. No term of `target` is named.

    >>> from .proving import Q1, Q2, RATES
    >>> slip_in_formula(Side(Q1 / 2 + Q2), (Q1 + Q2) / 2, RATES)
    'Check Q2: a factor of 2 is wrong.'
    """
    points = where_real(target, facts).points(given.expr.free_symbols, count=6)
    shorter = [x for x, _ in _variants(sp.expand(target), lambda term: [sp.S.Zero])]
    if any(x != 0 and all(map(Claim(x, "=", given.expr).holds, points)) for x in shorter):
        return "A term is missing."
    return slip(Side(target, terms=()), "=", given, points)
