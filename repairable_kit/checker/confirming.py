"""Compare a result with the report's form, and work it out for an item."""

import math
from dataclasses import dataclass
from typing import Any

import sympy as sp

from repairable_lib.helpers.checks import SAME_RATIO
from repairable_lib.helpers.tables import printable, readable
from repairable_lib.symbolic import symbols as s
from repairable_lib.symbolic.notation import latex
from repairable_lib.symbolic.printed import DEFINED_PARTS, DEFINITIONS, PRINTED_FORMS
from repairable_lib.symbolic.registry import equation

from ..quantities import unit_of
from .calculus import Unclear
from .parsing import Side, Unreadable
from .patience import patience
from .polynomials import is_fraction
from .proving import DEFINED, RATES, TURNED, equal
from .reading import STARS, our_symbol, read
from .slips import slip_in_formula


def _spread(expr: sp.Expr) -> sp.Expr:
    """Write each Total out for two kinds of item, with any number of each kind."""

    def for_kind(term: sp.Expr, kind: int) -> sp.Expr:
        own = {x: sp.Symbol(f"{x}@{kind}", **x.assumptions0) for x in s.Total.OF_AN_ITEM}
        return sp.Symbol(f"M@{kind}", positive=True) * RATES.put(term).xreplace(own)

    if not expr.has(s.Total):
        return expr
    return expr.replace(s.Total, lambda term: for_kind(term, 1) + for_kind(term, 2))


def _all(verdicts: list[bool | None]) -> bool | None:
    return False if False in verdicts else None if None in verdicts else True


def _matched(given: Any, target: Any, bare: bool) -> tuple[bool | None, Any]:
    """Whether `given` is `target`, and `given` as read and turned the same way round.

    If `bare`, an expression may stand for the formula side of an equation.
    """
    if isinstance(target, tuple):
        if not isinstance(given, tuple | list) or len(given) != len(target):
            return False, given
        parts = [_matched(*pair, bare) for pair in zip(given, target, strict=True)]
        return _all([verdict for verdict, _ in parts]), tuple(part for _, part in parts)
    if isinstance(target, sp.MatrixBase):
        if not isinstance(given, sp.MatrixBase) or given.shape != target.shape:
            return False, given
        return _matched(tuple(given), tuple(target), False)[0], sp.ImmutableMatrix(given)
    if isinstance(target, sp.Equality) and target.rhs.is_Matrix:
        is_named = isinstance(given, sp.Equality) and str(given.lhs) == str(target.lhs)
        verdict, matrix = _matched(given.rhs if is_named else given, target.rhs, False)
        return verdict, sp.Eq(target.lhs, matrix, evaluate=False) if verdict else given
    if isinstance(given, tuple | list | sp.MatrixBase):
        return False, given

    line, wanted = read(given), read(target)
    sides, relations = line.sides, line.relations
    if bare and not relations and wanted.relations == ("=",):
        left, right = wanted.sides
        sides, relations = (*sides, right) if right == 0 else (left, *sides), ("=",)
    turned = tuple(sign.translate(TURNED) for sign in relations)
    verdict, best = False, sides
    ways = [(sides, relations), (sides[::-1], turned)] if relations else [(sides, relations)]
    for way, signs in ways:
        if signs == wanted.relations and verdict is False:
            if signs and STARS.get(way[0], way[0]) == STARS.get(wanted.sides[0], wanted.sides[0]):
                way = best = (wanted.sides[0], *way[1:])
            pairs = zip(way, wanted.sides, strict=True)
            verdict = _all([equal(_spread(one), _spread(other)) for one, other in pairs])
            best = best if verdict is False else way
    is_relation = len(best) == 2 and isinstance(target, sp.Rel)
    return verdict, target.func(*best, evaluate=False) if is_relation else best[0]


def same(first: Any, second: Any) -> bool:
    """Whether algebra proves two formulas equal wherever the second is real, with R = 1 − r0·r2.

    Args:
        first, second: expressions or equations, as text or SymPy; or tuples or matrices of them.
            Equations are compared side by side, either way round.

    >>> same("sqrt(D/R)", "D/sqrt(D - r0 r2 D)"), same("abs(R - k)", "R - k")
    (True, False)
    """
    try:
        with patience():
            return bool(_matched(first, second, bare=False)[0])
    except (TimeoutError, Unclear):
        return False
    except Unreadable:
        if isinstance(first, str) or isinstance(second, str):
            raise
        return bool(first == second)


@dataclass(frozen=True)
class Confirmed:
    """What `confirm` shows: as `plain` text in a terminal, and as `markdown` in a notebook."""

    plain: str
    markdown: str

    def __repr__(self) -> str:
        return printable(self.plain)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"text/plain": self.plain, "text/markdown": self.markdown}


def _evaluated(formula: sp.Expr, numbers: dict[sp.Symbol, Any]) -> sp.Expr:
    # In floats 0.6/0.2 is just under 3.
    formula = formula.replace(sp.floor, lambda x: sp.floor(x * (1 + SAME_RATIO)))
    return RATES.put(formula.subs(numbers)).subs(numbers)


def _require_possible(formula: sp.Expr, numbers: dict[sp.Symbol, Any]) -> None:
    """Refuse a number that the formula rests on if it is out of range, or contradicts the rest."""
    used = set(formula.free_symbols)
    for name, meaning in {s.m: sp.floor(s.tau1 / s.T1) + 1, **DEFINED}.items():
        if name in used:
            used |= meaning.free_symbols
            given, implied = _evaluated(name, numbers), _evaluated(meaning, numbers)
            is_known = all(x.is_number and x.is_finite for x in (given, implied))
            if is_known and not math.isclose(given, implied, rel_tol=1e-3, abs_tol=1e-12):
                raise ValueError(
                    f"`at` has {name} = {float(given):.4g}, but its other numbers make it "
                    f"{float(implied):.4g}. Change the item, as in values(item.replace(r0=0.8))."
                )
    for name in sorted(used & numbers.keys(), key=str):
        given = _evaluated(name, numbers)
        is_over_one = is_fraction(name) and (given - 1).is_positive
        if is_over_one or (name.is_nonnegative and given.is_negative):
            raise ValueError(f"`at` has {name} = {numbers[name]}, which the model does not allow.")


def _worked_out(result: sp.Rel, at: dict[Any, float]) -> tuple[str, str]:
    """The result's value, as plain text and as Markdown."""
    if not isinstance(result, sp.Equality) or result.has(s.Total) or result.rhs.is_Matrix:
        raise ValueError("This is not one number for one item, so leave out `at`.")
    name, formula = (result.lhs, result.lhs) if result.rhs == 0 else result.args
    numbers = {our_symbol(str(symbol)): value for symbol, value in at.items()}
    _require_possible(formula, numbers)
    number = _evaluated(formula, numbers)
    if not (number.is_number and number.is_real):
        missing = ", ".join(sorted(map(str, number.free_symbols)))
        why = f"No value is given for {missing}." if missing else "It has no real value."
        if number.has(s.k, s.t1, s.t2, s.m):
            why += " This needs the report's policy, such as policy_for_lots(item, Q1, Q2)."
        raise ValueError(why)
    value = readable(round(float(number), 9)) + unit_of(name)
    if result.rhs == 0:
        (lot,) = formula.free_symbols & {s.Q1, s.Q2}
        return f"slope in {lot} = {value}", f"the slope in ${latex(lot)}$ is {value}"
    return f"{name} = {value}", f"${latex(name)}$ = {value}"


def _why_not(result: Any, target: Any) -> str:
    if isinstance(target, tuple):
        if not isinstance(result, tuple) or len(result) != len(target):
            return f"Give its {len(target)} equations together, in brackets."
        wrong = [_matched(*pair, True)[0] for pair in zip(result, target, strict=True)].index(False)
        return f"Look at equation {wrong + 1} of {len(target)}."
    why = ""
    if isinstance(result, sp.Equality) and not (target.has(s.Total) or target.rhs.is_Matrix):
        side = 0 if target.rhs == 0 else 1
        if result.args[1 - side] != target.args[1 - side]:
            return f"One side must be {target.args[1 - side]}."
        why = slip_in_formula(Side(result.args[side]), target.args[side], RATES)
    return why or "Check the steps above."


def _verdict(label: str, proved: bool, source: str) -> str:
    if not proved:
        return f"? Not proved: it agrees with {source} in numbers, but the algebra is undecided."
    if label in DEFINITIONS:
        return "A definition, as in the report."
    if label not in DEFINED_PARTS:
        return "✓ As in the report." if label in PRINTED_FORMS else "✓ Correct."
    parts = enumerate(PRINTED_FORMS[label])
    *others, last = (str(part.lhs) for at, part in parts if at not in DEFINED_PARTS[label])
    return f"✓ {', '.join(others)} and {last} are as in the report; the rest is definition."


def confirm(label: str, result: Any, at: dict[sp.Symbol, float] | None = None) -> Confirmed:
    """Show your own result under its label, or raise ValueError if it is not that equation.

    It gets a tick only if algebra proves it equal to the report's form or, where the report prints
    none, to the library's derivation. A definition gets no tick.

    Args:
        label: one of `labels()`, such as "4-11".
        result: the equation, either way round, or just its formula; as text or in any SymPy
            symbols of the right names. A label with several equations takes a tuple.
        at: numbers for the symbols, usually from `values`, to work the result out.

    >>> confirm("4-13", "(T2 - t2)/T2", at={"t2": 3, "T2": 4})
    (4-13) Eq(k, (T2 - t2)/T2)
    ✓ As in the report.
    k = 0.25
    """
    in_report = isinstance(label, str) and label in PRINTED_FORMS
    target = PRINTED_FORMS[label] if in_report else equation(label).expr
    source = "the report's form" if in_report else "the library's own derivation"
    try:
        with patience():
            proved, result = _matched(result, target, bare=True)
            why = _why_not(result, target) if proved is False else ""
    except (Unreadable, Unclear, TimeoutError) as error:
        raise ValueError(f"This cannot be compared with {label}. {error}") from None
    if proved is False:
        raise ValueError(f"This is not {label}: it differs from {source}. {why}")
    verdict = _verdict(label, bool(proved), source)
    plain = f"({label}) {result}\n{verdict}"
    if at:
        parts = result if isinstance(result, tuple) else (result,)
        texts, marked = zip(*(_worked_out(part, at) for part in parts), strict=True)
        plain, verdict = f"{plain}\n{'; '.join(texts)}", f"{verdict} Here {'; '.join(marked)}."
    return Confirmed(plain, f"**({label})**\n\n$${latex(result)}$$\n\n{verdict}")
