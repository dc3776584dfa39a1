"""Decide whether a claim follows from what is known: yes, no, or cannot tell.

"Yes" always rests on exact algebra, and "no" on a point at which the claim fails. Agreement in
numbers alone gives None.
"""

import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

import mpmath  # type: ignore[import-untyped]
import sympy as sp

from repairable_lib.symbolic.symbols import Q1, Q2, T1, T2, X2, D, R, k, n, r, r0, r2, t1, t2

from .polynomials import Ratio, factors_of, is_fraction, is_positive, is_zero, sign_of

Point = dict[sp.Symbol, Any]
POINTS, TRIES = 12, 200
CANCELLED_BITS = 133  # 40 digits
TURNED = str.maketrans("<>", "><")
_mp = mpmath.mp.clone()
_mp.dps = 60


def _sum(parts: list[Any]) -> Any:
    """What cancels to 40 digits is zero."""
    total = _mp.fsum(parts)
    return total if _mp.mag(total) > max(map(_mp.mag, parts)) - CANCELLED_BITS else _mp.zero


def value(expr: sp.Expr, point: Point) -> Any:
    """A formula's value to 60 digits. Raises ArithmeticError if it has no real one."""
    if expr.is_Symbol:
        return _mp.convert(point[expr])
    if expr.is_Rational:
        return _mp.mpf(expr.p) / expr.q
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        parts = [value(part, point) for part in expr.args]
        if expr.is_Add:
            return _sum(parts)
        if expr.is_Mul:
            return _mp.fprod(parts)
        if abs(parts[1]) < 1e6 and (parts[0] >= 0 or expr.exp.is_Integer):
            return parts[0] ** parts[1]
    elif isinstance(expr, sp.floor):  # a whole number may come out a last digit short
        return _mp.floor(value(expr.args[0], point) + _mp.mpf("1e-40"))
    else:
        number = expr.xreplace({x: sp.Float(point[x], 60) for x in expr.free_symbols}).evalf(60)
        if number.is_Number and number.is_finite:
            return _mp.mpf(number)
    raise ArithmeticError


class Claim(NamedTuple):
    """`left` and `right` stand in this `relation`: "=", "<", "<=", ">" or ">="."""

    left: sp.Expr
    relation: str
    right: sp.Expr

    @property
    def gap(self) -> sp.Expr:
        """The larger side less the smaller."""
        return self.right - self.left if "<" in self.relation else self.left - self.right

    @property
    def turned(self) -> "Claim":
        """The same claim, read from right to left."""
        return Claim(self.right, self.relation.translate(TURNED), self.left)

    @property
    def symbols(self) -> set[sp.Symbol]:
        return self.left.free_symbols | self.right.free_symbols

    def holds(self, point: Point) -> bool:
        """Whether both sides are real at this point, and the claim true."""
        try:
            gap = _sum([value(self.left, point), -value(self.right, point)])
        except ArithmeticError:
            return False
        return ("=" if gap == 0 else ">" if gap > 0 else "<") in self.relation


def _draw(symbol: sp.Symbol, rng: random.Random) -> Any:
    """A number of three figures, which a student can try on a calculator."""
    if is_fraction(symbol):  # R falls on both sides of a half, and k on both sides of R
        number = rng.uniform(0.002, 0.998) ** (1 if symbol == k else 0.5)
    else:
        number = (1 if symbol.is_nonnegative else rng.choice((1, -1))) * 10 ** rng.uniform(-2, 2)
    return _mp.mpf(f"{number:.3g}")


@lru_cache(maxsize=256)
def _solutions(gap: sp.Expr) -> list[dict[sp.Symbol, sp.Expr]] | None:
    """Substitutions that between them cover every way to make `gap` zero; None if not found."""
    ratio = Ratio(gap)
    if ratio.top == 0:
        return [{}]
    found = []
    for factor, power in factors_of(ratio.top, ratio.bottom)[1]:
        if power < 0 or sign_of(factor):
            continue
        inner = factor.free_symbols & ratio.meanings.keys()
        free = factor.free_symbols.difference(inner, *(ratio.meanings[x].atoms() for x in inner))
        powers = {x: sp.Poly(factor, x).all_coeffs() for x in free | inner & ratio.squares.keys()}
        powers = {x: coefficients for x, coefficients in powers.items() if len(coefficients) <= 3}
        if not powers:
            return None
        # Solve for the symbol that is least constrained, and easiest to solve for.
        *_, x = min(
            (x in inner, len(p), is_fraction(x), bool(x.is_positive), not sign_of(p[0]), str(x), x)
            for x, p in powers.items()
        )
        a, b, *c = (part.xreplace(ratio.meanings) for part in powers[x])
        if x in inner:
            squared = _solutions(ratio.meanings[x].base - (b / a) ** 2)
            if squared is None:
                return None
            found += squared
            continue
        spread = sp.sqrt(b**2 - 4 * a * c[0]) if c else None
        roots = [(-b + spread) / (2 * a), (-b - spread) / (2 * a)] if c else [-b / a]
        found += [{x: y} for y in roots if not (x.is_positive and is_positive(-y, strict=False))]
    return found


@dataclass(frozen=True)
class Facts:
    """Symbols that are `known` in terms of the free ones, and `claims` that a point must meet."""

    known: dict[sp.Symbol, sp.Expr]
    claims: tuple[Claim, ...] = ()

    def put(self, expr: sp.Expr) -> sp.Expr:
        """The formula in the free symbols alone."""
        return expr.xreplace(self.known)

    def requiring(self, *claims: Claim) -> "Facts":
        """These facts, at only those points where some more claims hold."""
        return Facts(self.known, self.claims + claims)

    def let(self, new: dict[sp.Symbol, sp.Expr]) -> "Facts":
        """These facts, with some free symbols now known."""
        known = {x: formula.xreplace(new) for x, formula in self.known.items()}
        return Facts(known | new, self.claims)

    def cases(self, claim: Claim) -> list["Facts"] | None:
        """The ways in which a claim can hold as well; None if it cannot be solved."""
        name, formula = claim.left, self.put(claim.right)
        if claim.relation != "=":
            return [self.requiring(claim)]
        if name.is_Symbol and name not in self.known and formula.is_number:
            return [self.let({name: formula})]
        solutions = _solutions(self.put(claim.gap))
        return None if solutions is None else [self.let(x).requiring(claim) for x in solutions]

    def points(self, symbols: Iterable[sp.Symbol], count: int = POINTS) -> list[Point]:
        """Up to `count` sets of values for these symbols that fit the facts, the same each time."""
        return list(islice(self._fitting(symbols), count))

    def _fitting(self, symbols: Iterable[sp.Symbol]) -> Iterator[Point]:
        wanted = set(symbols).union(*(claim.symbols for claim in self.claims))
        fixed = {x: y for x, y in self.known.items() if x in wanted}
        fixed |= {x: self.known[x] for x in self.known.keys() - IN_THE_MODEL.known.keys()}
        free = sorted(wanted.union(*(y.free_symbols for y in fixed.values())) - {*fixed}, key=str)
        rng = random.Random(0)
        for _ in range(TRIES):
            point = {x: _draw(x, rng) for x in free}
            try:
                point |= {x: value(formula, point) for x, formula in fixed.items()}
            except ArithmeticError:
                continue
            is_negative = any(point[x] < 0 for x in fixed if x.is_nonnegative)
            is_over_one = any(point[x] > 1 for x in fixed if is_fraction(x))
            if not (is_negative or is_over_one) and all(x.holds(point) for x in self.claims):
                yield point

    def prove(self, claim: Claim) -> bool:
        """Whether algebra proves the claim from what is known."""
        gap = self.put(claim.gap)
        if claim.relation == "=":
            return is_zero(gap)
        strict = "=" not in claim.relation
        if gap.is_positive or is_positive(gap, strict):
            return True
        # Else it may be a positive multiple of something that is known to be positive.
        bounds = [x for x in self.claims if x.relation != "="]
        positives = [self.put(x.gap) for x in bounds if not (strict and "=" in x.relation)]
        positives += [y for x, y in self.known.items() if x.is_positive and x not in DEFINED]
        return any(is_positive(gap / x) for x in positives if x != 0)


# What the model's names stand for: 4-7, and X2. Each comes before the names in its formula.
DEFINED = {
    n: T1 / T2, t1: k * T2, t2: (1 - k) * T2, T1: Q1 / (R * D), T2: Q2 / (r * D), X2: Q2 / r2,
    R: 1 - r0 * r2, r: r0 * r2,
}  # fmt: skip
RATES = Facts({name: DEFINED[name] for name in (R, r)})
IN_THE_MODEL = Facts({name: x.subs(list(DEFINED.items())) for name, x in DEFINED.items()})


def decide(claim: Claim, cases: list[Facts]) -> bool | None:
    """True if the claim is proved in every case, False if it fails at a point, and else None.

    >>> decide(Claim(Q1, "=", sp.sqrt(D)), RATES.cases(Claim(Q1**2, "=", D)))
    True
    """
    for count in (1, POINTS):  # one point is enough to refute most claims
        points = [point for case in cases for point in case.points(claim.symbols, count)]
        if not points:
            return None
        if not all(map(claim.holds, points)):
            return False
    return all(case.prove(claim) for case in cases) or None


def where_real(expr: sp.Expr, facts: Facts) -> Facts:
    """The facts, at only those points where the formula has a real value."""
    return facts.requiring(Claim(expr, "=", expr))


def equal(given: sp.Expr, target: sp.Expr, facts: Facts = RATES) -> bool | None:
    """Whether `given` equals `target` wherever that is real: proved, refuted, or None."""
    return given == target or decide(Claim(given, "=", target), [where_real(target, facts)])
