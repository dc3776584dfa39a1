"""Read text, a number or anyone's SymPy as exact formulas in the course's own symbols."""

import math
import re
from fractions import Fraction
from typing import Any

import sympy as sp

from repairable_lib.helpers import checks
from repairable_lib.symbolic.notation import latex
from repairable_lib.symbolic.symbols import BY_NAME, K_star, Q1_star, Q2_star

from .calculus import worked_out
from .names import Meanings
from .parsing import RELATIONS, Line, Side, Unreadable, parse, plain

_UNADORNED = {name.replace("_", ""): symbol for name, symbol in BY_NAME.items()}
STARS = {star: BY_NAME[star.name.removesuffix("_star")] for star in (Q1_star, Q2_star, K_star)}


def our_symbol(name: str) -> sp.Symbol:
    """The course's symbol of this name, however it is spelt, or else a real one."""
    bare = re.sub(r"[_{}\\^]", "", name).replace("*", "star")
    return _UNADORNED.get(bare, sp.Symbol(name, real=True))


def symbols_written(expr: sp.Expr) -> tuple[sp.Symbol, ...]:
    """The symbols in a formula, each as often as it appears."""
    return tuple(part for part in sp.preorder_traversal(expr) if part.is_Symbol)


def _exact(number: sp.Float) -> sp.Expr:
    """What a float stands for: 0.5 is a half, and the value of 2**0.5 is the root of 2."""
    x = float(number)
    if not (number.is_zero or 1e-100 < abs(x) < 1e100):
        raise Unreadable("A number in it is too large or too small.")
    for power in (1, 2):
        simple = Fraction(abs(x) ** power).limit_denominator(10_000)
        if math.isclose(simple, abs(x) ** power, rel_tol=1e-14):
            return (-1 if x < 0 else 1) * sp.root(sp.Rational(simple), power)
    return sp.Rational(repr(x))


def _side(given: Any) -> Side:
    if not isinstance(given, sp.Expr) or given.is_Matrix:
        try:
            given = sp.Float(checks.number("It", given))
        except ValueError:
            raise Unreadable("Give one number, or one formula as text or in SymPy.") from None
    if not given.is_commutative:
        raise Unreadable("Its symbols must stand for numbers.")
    ours = {x: our_symbol(x.name) for x in given.atoms(sp.Symbol) if x != our_symbol(x.name)}
    expr = given.xreplace(ours | {x: _exact(x) for x in given.atoms(sp.Float)})
    return Side(expr, symbols_written(expr))


def as_written(given: Any) -> Line:
    """Like `read`, but with derivatives, sums and integrals not yet worked out."""
    if isinstance(given, str):
        return parse(given)
    if given is True or given is False or given is sp.true or given is sp.false:
        raise Unreadable(
            f"Python has already worked it out as {given}. "
            'Put an equation in quotes, such as "k = R", or use sp.Eq.'
        )
    relation = getattr(given, "rel_op", "").replace("==", "=")
    sides = tuple(_side(side) for side in (given.args if relation in RELATIONS else [given]))
    shown = f" {RELATIONS.get(relation)} ".join(latex(side.expr) for side in sides)
    text = f" {relation} ".join(plain(side.expr) for side in sides)
    return Line(sides, (relation,) * (len(sides) - 1), text, shown)


def read(given: Any, meanings: Meanings | None = None) -> Line:
    """One expression, equation or inequality. Raises `Unreadable`, a ValueError, for all else.

    Args:
        given: text, a number, a `Line` or a SymPy object. Symbols are matched by name.
        meanings: what some names stand for, for calculus.

    >>> print(read((2 * sp.Symbol("A_1")) ** 0.5))
    sqrt(2*A1)
    """
    line = given if isinstance(given, Line) else as_written(given)
    parts = (
        x._replace(expr=worked_out(x.expr, meanings or {}, line.sides[-1])) for x in line.parts
    )
    line = line._replace(parts=tuple(parts))
    if any(side.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.I) for side in line.sides):
        raise Unreadable("It has no real value: look for a division by zero or a negative root.")
    return line
