"""The record of a derivation: equations, each with the lines that lead to it."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy as sp

from .notation import latex
from .symbols import R, h1, r0, r2


class Step(NamedTuple):
    """One line of working. `about` names the regions or cost terms to light in a picture."""

    why: str
    expr: Any
    about: tuple[str, ...]


@dataclass(frozen=True)
class Equation:
    """A derived result. `expr` is a sympy.Eq, or a tuple of them; the last step is the result."""

    label: str
    meaning: str
    follows_from: tuple[str, ...]
    steps: tuple[Step, ...]

    @property
    def expr(self) -> Any:
        return self.steps[-1].expr

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        sources = f" It follows from {', '.join(self.follows_from)}." if self.follows_from else ""
        lines = [f"**({self.label})** {self.meaning}{sources}"]
        lines += [f"{step.why}\n\n$${latex(step.expr)}$$" for step in self.steps]
        return {"text/plain": f"({self.label}) {self.expr}", "text/markdown": "\n\n".join(lines)}


class Derivation:
    """Collects lines of working, and files them under a label when they reach a result."""

    def __init__(self) -> None:
        self.equations: dict[str, Equation] = {}
        self._steps: list[Step] = []

    def step(self, why: str, expr: Any, about: str = "") -> Any:
        """Record a line. It is `about` the same things as the line before, unless stated."""
        lit = tuple(about.split()) or (self._steps[-1].about if self._steps else ())
        self._steps.append(Step(why, expr, lit))
        return expr.rhs if isinstance(expr, sp.Equality) else expr

    def name(self, label: str, meaning: str, *follows_from: str) -> None:
        self.equations[label] = Equation(label, meaning, follows_from, tuple(self._steps))
        self._steps = []


def with_R(expr: sp.Expr) -> sp.Expr:
    """Simplify a ratio of polynomials, writing 1 − r0·r2 as R."""
    return sp.factor(expr.subs(r0, (1 - R) / r2)).xreplace({R - 1: -r0 * r2})


def positive_root(slope: sp.Expr, lot: sp.Symbol) -> sp.Expr:
    """The positive lot at which a slope of the form c − a/lot² is zero."""
    (square,) = sp.solve(slope, lot**2, simplify=False, check=False)
    top, bottom = sp.fraction(sp.factor(square))
    if top.could_extract_minus_sign():
        top, bottom = -top, -bottom
    return sp.sqrt(top / sp.collect(sp.expand(bottom), h1 * r2))
