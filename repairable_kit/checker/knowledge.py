"""All that is known at some point in a piece of working, and whether a claim follows from it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from repairable_lib.symbolic.symbols import K

from .exercise import Exercise
from .names import BASIC, STOCKS, Meanings, sources, written_out
from .parsing import Side
from .proving import IN_THE_MODEL, Claim, Facts, Point, decide, value, where_real
from .reading import read
from .statements import Lead


class Step(NamedTuple):
    """One link of a statement on line `number`, as a = b ≤ c has two.

    A formula on its own has no `relation`, and is its own `left`. The flags say what else the line,
    or the rest of the working, shows about it.
    """

    number: int
    left: Side = Side(sp.S.Zero)
    relation: str = ""
    right: Side = Side(sp.S.Zero)
    lead: Lead = ""
    roots: tuple[Side, ...] = ()  # every value, in x = 2 or x = -3
    continues: bool = False  # the line began with "="
    is_listed: bool = False  # it stands on a level with the step before, as in 0 < x < 1
    in_chain: bool = False  # a formula is rewritten twice or more on the line
    is_calculus: bool = False  # the left side is a slope, sum or integral
    is_slope: bool = False  # the line began with a slope
    used: frozenset[sp.Symbol] = frozenset()  # the names that any line calculates with
    is_adrift: bool = False  # words above it, or a statement beside it, may say what it is

    @property
    def claim(self) -> Claim:
        return Claim(self.left.expr, self.relation or "=", self.right.expr)


@dataclass(frozen=True)
class Known:
    """The model, and what the working has added to it.

    Args:
        meanings: what each defined name stands for.
        assumed: the claims that were taken as given.
        positive: those of the student's own letters that have been taken as positive.
        said: the steps so far.
        question: the numbers that the exercise gives. They are assumed once a line needs them.
        items: by name, the items whose numbers a line may use if there is no question.
        reserved: names that the student may not define.
    """

    meanings: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    assumed: tuple[Claim, ...] = ()
    positive: frozenset[sp.Symbol] = frozenset()
    said: tuple[Step, ...] = ()
    question: Meanings = field(default_factory=dict)
    items: Mapping[str, Meanings] = field(default_factory=dict)
    reserved: tuple[sp.Symbol, ...] = ()

    def defining(self, meanings: Meanings) -> "Known":
        return replace(self, meanings=self.meanings | dict(meanings))

    def assuming(self, *claims: Claim) -> "Known":
        return replace(self, assumed=self.assumed + claims)

    def saying(self, step: Step) -> "Known":
        """With one more step. A chain also relates its ends: a ≤ b = c says that a ≤ c."""
        said = [step]
        if self.said:
            last = self.said[-1]
            is_chain = last.number == step.number and last.right.expr == step.left.expr
            if is_chain and last.relation and "=" in (last.relation, step.relation):
                relation = step.relation if last.relation == "=" else last.relation
                said.append(last._replace(relation=relation, right=step.right))
        return replace(self, said=(*self.said, *said))

    @property
    def seen(self) -> set[sp.Symbol]:
        """The model's symbols, and every other that has been written."""
        claims = (*self.assumed, *(step.claim for step in self.said))
        return {*BASIC, *STOCKS, *self.reserved, *self.meanings}.union(
            *(claim.symbols for claim in claims)
        )

    @property
    def named(self) -> set[sp.Symbol]:
        """The symbols that are written in an assumption."""
        return set().union(*(claim.symbols for claim in self.assumed))

    @property
    def tied(self) -> set[sp.Symbol]:
        """The symbols that an assumption constrains: T1 = 2 ties T1, and so Q1, r0, r2 and D."""
        return self.named | self.rests_on(*self.named)

    @property
    def formulas(self) -> dict[sp.Symbol, sp.Expr]:
        """The first formula for each name, for calculus. A later one may hold only at one point."""
        claims = [*self.assumed, *(step.claim for step in self.said)]
        equations = [(x, f) for x, relation, f in claims[::-1] if relation == "="]
        first = {x: f for x, f in equations if x.is_Symbol and f.free_symbols and not f.has(x)}
        return first | {x: f for x, f in self.meanings.items() if f.free_symbols}

    def rests_on(self, *formulas: sp.Expr) -> set[sp.Symbol]:
        """The parameters, lots and free letters behind some formulas."""
        return sources(written_out(sp.Tuple(*formulas), STOCKS | self.meanings))

    def meant(self, expr: sp.Expr) -> sp.Expr:
        """A formula without its names. A letter that is not the model's may have either sign."""
        expr = written_out(expr, STOCKS | self.meanings)
        own = {x: sp.Symbol(x.name, real=True) for x in expr.free_symbols - BASIC}
        return expr.xreplace(own | {x: sp.Symbol(x.name, positive=True) for x in self.positive})

    @cached_property
    def _cases(self) -> list[Facts]:
        """Every way in which the assumptions can hold; none if they cannot be solved."""
        cases = [IN_THE_MODEL]
        # Numbers go in first, which leaves less to solve.
        for left, relation, right in sorted(self.assumed, key=lambda x: len(x.symbols) > 1):
            ways = [x.cases(Claim(self.meant(left), relation, self.meant(right))) for x in cases]
            if None in ways:
                return []
            cases = [case for way in ways if way for case in way]
        return cases

    def _cases_for(self, claim: Claim) -> list[Facts]:
        """The cases, at only those points where the claim's square roots are real."""
        parts = sp.Tuple(*map(self.meant, (claim.left, claim.right, *claim.symbols)))
        roots = {x.base for x in parts.atoms(sp.Pow) if not x.exp.is_Integer}
        real = [Claim(x, ">=", sp.S.Zero) for x in sorted(roots, key=str) if not x.is_positive]
        return [case.requiring(*real) for case in self._cases]

    def follows(self, claim: Claim) -> bool | None:
        """True if algebra proves the claim, False if it fails at a point, and else None."""
        if claim.left == claim.right:
            return "=" in claim.relation
        meant = Claim(self.meant(claim.left), claim.relation, self.meant(claim.right))
        return decide(meant, self._cases_for(claim))

    def points(self, claim: Claim, count: int = 8) -> list[Point]:
        """Values for a claim's symbols that fit what is known."""
        meant = {x: self.meant(x) for x in claim.symbols}
        symbols = sp.Tuple(*meant.values()).free_symbols
        # This sum has a real value only where each of its parts has one.
        size = sp.Add(*(self.meant(x) ** 2 for x in (claim.gap, claim.left, *meant)))
        cases = [where_real(size, case) for case in self._cases_for(claim)]
        points = [point for case in cases for point in case.points(symbols, count)]
        return [x | {y: value(meant[y], x) for y in meant} for x in points]

    def allows(self, claim: Claim) -> bool:
        """Whether the claim can be true as well."""
        return bool(self.assuming(claim).points(claim, 1))

    def values(self, formula: sp.Expr) -> set[str]:
        """The different values that a formula takes, at some points that fit what is known."""
        points = self.points(Claim(formula, "=", formula))
        return {f"{float(value(formula, x)):.12g}" for x in points}

    def varies(self, formula: sp.Expr) -> bool:
        return len(self.values(formula)) > 1

    def rounding(self, step: Step) -> float:
        """The share by which an equation is out, if its decimals allow that; and else infinity."""
        claim, slack = step.claim, step.left.slack + step.right.slack
        is_value = claim.left.is_number or claim.right.is_number
        if slack == 0 or claim.relation != "=" or is_value and self.varies(claim.gap):
            return math.inf
        shares = []
        for point in self.points(claim):
            try:
                gap, most, size = (abs(value(x, point)) for x in (claim.gap, slack, claim.right))
            except (ArithmeticError, KeyError):
                return math.inf
            shares.append(gap / (size or 1) if gap <= most else math.inf)
        return max(shares, default=math.inf)


def known_in(exercise: Exercise) -> Known:
    """What the working for an exercise starts from. In a derivation, K is the lessons' cost."""
    known = Known(question=exercise.numbers, reserved=() if exercise.start is None else (K,))
    for name, formula in (read(x).sides for x in exercise.given):
        if name in BASIC:
            known = known.assuming(Claim(name, "=", formula))
        else:
            known = known.defining({name: formula})
    return known
