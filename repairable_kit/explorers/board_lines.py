"""Section 4's lines as plain data for the board: typeset, marked, and worked out in numbers."""

import re
from functools import cache
from typing import Any

import sympy as sp
from latex2mathml.converter import convert

from repairable_lib.helpers.tables import readable
from repairable_lib.item import Item
from repairable_lib.solvers import optimal_policy, unconstrained_policy
from repairable_lib.symbolic import Equation, Step, latex, section_4, values
from repairable_lib.symbolic import symbols as s
from repairable_lib.symbolic.derivation import Working, relation_latex, signed_latex

from ..quantities import unit_of

# These hold at the level point of 4-9. The others count trapezoids, and need n whole.
AT_THE_LEVEL_POINT = ("4-10", "4-11", "4-12", "minimum", "4-14", "4-15")


@cache
def lines() -> list[tuple[Equation, Step, Working]]:
    """Every line of Section 4, in order."""
    return [(x, *line) for x in section_4() for line in zip(x.steps, x.working, strict=True)]


@cache
def _mathml(text: str) -> str:
    # Chromium leaves a gap beside any bracket that may stretch, so only those that must, may.
    text = re.sub(r"\\left\(((?:(?!\\frac|\\left|\\right).)*)\\right\)", r"(\1)", text)
    inner = convert(text).partition(">")[2]
    # MathML counts text as blank, and would leave no space between a word and its sign.
    inner = inner.replace("<mtext>", '<mi mathvariant="normal">').replace("</mtext>", "</mi>")
    return f'<math displaystyle="true">{inner}'


def _pieces(step: Step, how: Working) -> list[str]:
    """The left side and then each term, in LaTeX. A long line may be broken between any two."""
    if isinstance(step.expr, tuple):
        return [latex(part) for part in step.expr]
    if not how.terms:
        return [latex(step.expr)]
    terms = signed_latex(how.terms)
    left = f"{latex(step.expr.lhs)} {relation_latex(step.expr)} {{}}"
    first, *others = (f"{sign} {term}" for sign, term in terms)
    return [left, first, *("{}" + term for term in others)]  # {} keeps the space before a sign


def _marks(before: Working, how: Working, follows: bool) -> list[str]:
    """For each term, whether it cancels another, or is new since the line before, and how."""
    new = "substituted" if how.move == "substitute" else "changed"
    return [
        "cancels" if -term in how.terms else new if follows and term not in before.terms else ""
        for term in how.terms
    ]


@cache
def written_lines() -> list[dict[str, Any]]:
    """For each line: its reason, its pieces in MathML, their marks, and what it uses.

    `taken` lists the pieces of the line before that this one has worked on.
    """
    written = []
    for (_, earlier, before), (equation, step, how) in zip(
        [lines()[0], *lines()], lines(), strict=False
    ):
        follows = step is not equation.steps[0] and (
            how.move != "state"
            or bool(before.terms and how.terms and earlier.expr.lhs == step.expr.lhs)
        )
        written.append({
            "label": equation.label,
            "why": re.sub(" ([=+−]) ", "\xa0\\1\xa0", step.why),  # keep a formula on one row
            "pieces": [_mathml(piece) for piece in _pieces(step, how)],
            "isList": isinstance(step.expr, tuple),
            "marks": ["", *_marks(before, how, follows)],
            "taken": [at for at, x in enumerate(before.terms, 1) if follows and x not in how.terms],
            "about": " ".join(sorted(step.about)),
            "uses": list(how.uses),
        })  # fmt: skip
    return written


@cache
def _worked(term: sp.Expr) -> sp.Expr:
    return term.doit() if term.has(sp.Integral, sp.Sum) else term


def _value(term: sp.Expr, known: dict[sp.Expr, Any]) -> float | None:
    number = sp.sympify(_worked(term).xreplace(known))
    return float(number) if number.is_number and number.is_real else None


def _shown(value: float | None, name: sp.Expr | None = None) -> str:
    if value is None:
        return ""
    return readable(value).replace("-", "−") + unit_of(name)


def _in_numbers(step: Step, how: Working, known: dict[sp.Expr, Any]) -> dict[str, Any]:
    """A line's values. A letter that it defines is added to `known`."""
    if isinstance(step.expr, tuple):
        right = [x.rhs for x in step.expr]
        under, total = [_shown(_value(x.rhs, known), x.lhs) for x in step.expr], None
    else:
        right, terms = list(how.terms), [_value(term, known) for term in how.terms]
        numbers = [term for term in terms if term is not None]
        total = sum(numbers) if terms and numbers == terms else None
        if total is not None and abs(total) < 1e-11 * sum(map(abs, numbers)):
            total = 0.0  # rounding dust
        if total is not None and step.expr.lhs.is_Symbol:
            known.setdefault(step.expr.lhs, total)
        under = ["", *map(_shown, terms)] if len(terms) > 1 else []
    used = {x for term in right for x in term.free_symbols}
    symbols = sorted(used, key=lambda x: (x.name.lower(), x.name))  # T2 before t2, on every run
    return {
        "under": under,
        "total": _shown(total, getattr(step.expr, "lhs", None)),
        "given": [(_mathml(latex(x)), _shown(known.get(x)) or "not given") for x in symbols],
    }


def numbered_lines(item: Item) -> list[dict[str, Any]]:
    """For each line at the item's best lots: each term's value, their total, and each letter's."""
    best = optimal_policy(item)
    whole = values(item, best) | ({s.i: best.n // 2} if best.n > 1 else {})  # the one that is lit
    at = {False: (whole, f"at the best lots with n whole (n\xa0=\xa0{best.n})")}
    try:
        free = unconstrained_policy(item)
        at[True] = (values(item, free), "at the lots of 4-11 and 4-15, before n is made whole")
    except ValueError:
        at[True] = (values(item), "for which 4-15 has no solution")
    numbered = []
    for equation, step, how in lines():
        known, where = at[equation.label in AT_THE_LEVEL_POINT]
        numbered.append(
            _in_numbers(step, how, known) | {"of": f"{item.name or 'Your item'}, {where}"}
        )
    return numbered
