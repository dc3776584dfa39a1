"""The record of a derivation: equations, each with the lines that lead to it."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import sympy as sp

from .notation import latex, ordered_terms
from .symbols import R, h1, r0, r2

Move = Literal["state", "rewrite", "substitute"]
TERMS_IN_A_ROW = 4
ALL_COSTS = "orders inductions rfi nrfi"  # what a line about the whole cost lights in a picture


class Step(NamedTuple):
    """One line of working: the reason `why`, and the line itself, `expr`.

    `about` names the regions or cost terms to light in a picture.

    >>> from repairable_lib.symbolic import equation
    >>> equation("4-13").steps[0].expr
    Eq(T2, t1 + t2)
    """

    why: str
    expr: Any
    about: tuple[str, ...]


class Working(NamedTuple):
    """A line as a pencil has it, which SymPy's own form of it would hide.

    `terms` is the right side in the order written, with like terms still apart. `move` says
    whether the line is a fresh statement or comes from the one before. `uses` holds the labels of
    the earlier equations that it needs.
    """

    terms: tuple[sp.Expr, ...]
    move: Move
    uses: tuple[str, ...]


def signed_latex(terms: Iterable[sp.Expr]) -> list[tuple[str, str]]:
    """The sign and the LaTeX of each term of a sum. A leading plus is left out."""
    negative = [(term, term.as_coeff_Mul()[0].is_negative) for term in terms]
    return [
        ("-", latex(-term)) if minus else ("+" if place else "", latex(term))
        for place, (term, minus) in enumerate(negative)
    ]


def relation_latex(relation: sp.Rel) -> str:
    return {"==": "=", "<=": r"\le", ">=": r"\ge"}[relation.rel_op]


def _as_written(step: Step, working: Working) -> str:
    if len(working.terms) < 2:
        return latex(step.expr)
    terms = [f"{sign} {term}" for sign, term in signed_latex(working.terms)]
    rows = (
        " ".join(terms[at : at + TERMS_IN_A_ROW]) for at in range(0, len(terms), TERMS_IN_A_ROW)
    )
    head = f"{latex(step.expr.lhs)} {relation_latex(step.expr)}{{}}"
    return rf"\begin{{aligned}}{head}&" + r"\\ &".join(rows) + r"\end{aligned}"


@dataclass(frozen=True)
class Equation:
    """A derived result, which shows its lines in a notebook.

    `label` is its number in the report, or a name. `meaning` says it in words. `follows_from`
    holds the labels of the equations it needs. `steps` are its lines, and `working` says how each
    was written and reached. `expr` is the last line: a sympy.Eq, or a tuple of them.

    >>> from repairable_lib.symbolic import equation
    >>> equation("4-12").follows_from
    ('4-10',)
    """

    label: str
    meaning: str
    follows_from: tuple[str, ...]
    steps: tuple[Step, ...]
    working: tuple[Working, ...] = ()

    @property
    def expr(self) -> Any:
        return self.steps[-1].expr

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        sources = f" It follows from {', '.join(self.follows_from)}." if self.follows_from else ""
        lines = [f"**({self.label})** {self.meaning}{sources}"]
        working = self.working or [Working((), "state", ())] * len(self.steps)
        for step, how in zip(self.steps, working, strict=True):
            lines.append(f"{step.why}\n\n$${_as_written(step, how)}$$")
        return {"text/plain": f"({self.label}) {self.expr}", "text/markdown": "\n\n".join(lines)}


class Derivation:
    """Collects lines of working, and files them under a label when they reach a result.

    `step` and `write` state a line. The other moves compute a line from the one before, term by
    term, so that nothing is collected or cancelled until a line says so. Each returns the right
    side. `uses` names earlier equations, with commas between them.
    """

    def __init__(self) -> None:
        self.equations: dict[str, Equation] = {}
        self._lines: list[tuple[Step, Working]] = []

    @property
    def terms(self) -> tuple[sp.Expr, ...]:
        """The terms on the right of the last line."""
        return self._lines[-1][1].terms

    def result(self, label: str) -> sp.Expr:
        """The right side of an earlier equation."""
        return self.equations[label].expr.rhs

    def terms_of(self, label: str) -> tuple[sp.Expr, ...]:
        """The terms on the right of an earlier equation, in the order written."""
        return self.equations[label].working[-1].terms

    def _record(
        self, why: str, expr: Any, terms: Iterable[sp.Expr], move: Move, about: str, uses: str
    ) -> Any:
        lit = tuple(about.split()) or (self._lines[-1][0].about if self._lines else ())
        labels = tuple(re.findall(r"[^, ][^,]*", uses))
        self._lines.append((Step(why, expr, lit), Working(tuple(terms), move, labels)))
        return expr.rhs if isinstance(expr, sp.Equality) else expr

    def step(self, why: str, expr: Any, about: str = "", uses: str = "") -> Any:
        """State a line. It is `about` the same things as the line before, unless stated."""
        is_sum = isinstance(expr, sp.Rel) and not expr.rhs.is_Matrix
        return self._record(
            why, expr, ordered_terms(expr.rhs) if is_sum else (), "state", about, uses
        )

    def write(
        self, why: str, left: sp.Expr, *terms: sp.Expr, about: str = "", uses: str = ""
    ) -> Any:
        """State that `left` is the sum of these terms, and keep them apart and in this order."""
        line = sp.Eq(left, sp.Add(*terms), evaluate=False)
        return self._record(why, line, terms, "state", about, uses)

    def follow(
        self,
        why: str,
        parts: Iterable[sp.Expr],
        left: sp.Expr | None = None,
        move: Move = "rewrite",
        uses: str = "",
    ) -> Any:
        """Go on from the last line, with `parts` on the right and, if given, a new `left`."""
        last = self._lines[-1][0].expr
        terms = [term for part in parts for term in ordered_terms(part) if term != 0]
        line = last.func(last.lhs if left is None else left, sp.Add(*terms), evaluate=False)
        return self._record(why, line, terms, move, "", uses)

    def each(self, why: str, change: Callable[[sp.Expr], sp.Expr]) -> Any:
        """Write each term in another form, as `sympy.expand` does."""
        return self.follow(why, map(change, self.terms))

    def put(self, why: str, new: Mapping[sp.Expr, sp.Expr], uses: str = "") -> Any:
        """Substitute on the right."""
        return self.follow(why, (term.subs(new) for term in self.terms), None, "substitute", uses)

    def times(self, why: str, factor: sp.Expr, *, bracket: bool = False) -> Any:
        """Multiply both sides, term by term unless the right side is to stay in a `bracket`."""
        terms = [sp.Add(*self.terms)] if bracket else self.terms
        return self.follow(why, (factor * x for x in terms), factor * self._lines[-1][0].expr.lhs)

    def gather(self, why: str, *factors: sp.Expr) -> Any:
        """Add up the multiples of each factor, or like terms if none is given."""

        def common(term: sp.Expr) -> sp.Expr:
            dividing = (x for x in factors if not (term / x).has(*x.free_symbols))
            return next(dividing, term.as_coeff_Mul()[1])

        multiples: dict[sp.Expr, sp.Expr] = {}
        for term in self.terms:
            multiples[common(term)] = multiples.get(common(term), 0) + term / common(term)
        return self.follow(why, (sp.expand(count) * x for x, count in multiples.items()))

    def name(self, label: str, meaning: str, *follows_from: str) -> None:
        """File the lines so far. They follow from what they use, and from `follows_from`."""
        steps, working = zip(*self._lines, strict=True)
        sources = dict.fromkeys([*follows_from, *(x for line in working for x in line.uses)])
        self.equations[label] = Equation(label, meaning, tuple(sources), steps, working)
        self._lines = []


def partial_slope(of: str, by: str) -> sp.Symbol:
    """A name that prints as ∂`of`/∂`by`, both given in LaTeX."""
    return sp.Symbol(rf"\frac{{\partial {of}}}{{\partial {by}}}")


def with_R(expr: sp.Expr) -> sp.Expr:
    """Simplify `expr`, a ratio of polynomials, writing 1 − r0·r2 as R.

    >>> with_R(h1 - h1 * r0 * r2)
    R*h1
    """
    return sp.factor(expr.subs(r0, (1 - R) / r2)).xreplace({R - 1: -r0 * r2})


def positive_root(slope: sp.Expr, lot: sp.Symbol) -> sp.Expr:
    """The positive `lot` at which a `slope` of the form c − a/lot² is zero.

    >>> from repairable_lib.symbolic.symbols import A1, D, Q1
    >>> positive_root(h1 / 2 - A1 * R * D / Q1**2, Q1) ** 2
    2*A1*D*R/h1
    """
    (square,) = sp.solve(slope, lot**2, simplify=False, check=False)
    top, bottom = sp.fraction(sp.factor(square))
    if top.could_extract_minus_sign():
        top, bottom = -top, -bottom
    return sp.sqrt(top / sp.collect(sp.expand(bottom), h1 * r2))
