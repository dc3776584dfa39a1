"""Compare a result with the report's form, and work it out for an item."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..item import PARAMETERS, Item
from ..policy import Policy
from ..tables import readable
from . import symbols as s
from .notation import latex
from .printed import PRINTED_FORMS
from .registry import equation

UNITS = {
    "unit-years": (s.A_U, s.A_V, s.A_Vi, s.A_W, s.A_T1, s.A_N),
    "units": (s.Q1_star, s.Q2_star, s.RFI, s.trough, s.X2),
    "years": (s.T1, s.T2, s.t1, s.t1 + s.t2, s.delta_a),
    "dollars": (s.K_T1, s.lambda2),
    "dollars a year": (s.K, s.K_full, s.K_star, s.saving),
}


def values(item: Item, policy: Policy | None = None) -> dict[sp.Symbol, float]:
    """The numbers that the symbols take for an item, and for a policy, ready for `subs`."""
    numbers = {name: getattr(item, name) for name in [*PARAMETERS, "R"]}
    if policy:
        numbers |= {name: getattr(policy, name) for name in ("Q1", "Q2", "T1", "T2", "n", "k", "m")}
        numbers |= {"t1": policy.k * policy.T2, "t2": (1 - policy.k) * policy.T2}
        numbers |= {"Q1_star": policy.Q1, "Q2_star": policy.Q2}
    return {s.BY_NAME[name]: value for name, value in numbers.items() if value is not None}


def same(first: Any, second: Any) -> bool:
    """Whether algebra proves two expressions, equations or tuples of them equal."""
    if isinstance(first, tuple) or isinstance(second, tuple):
        alike = isinstance(first, tuple) and isinstance(second, tuple) and len(first) == len(second)
        return alike and all(map(same, first, second))
    if isinstance(first, sp.Equality):
        return isinstance(second, sp.Equality) and same(first.args, second.args)
    if isinstance(first, sp.MatrixBase):
        return isinstance(second, sp.MatrixBase) and same(tuple(first), tuple(second))
    first, second = (sp.sympify(x, strict=True).subs(s.R, 1 - s.r0 * s.r2) for x in (first, second))
    if sp.cancel(first - second) == 0:
        return True
    # Roots with equal squares can differ only in sign, which one point settles.
    point = dict.fromkeys((first - second).free_symbols, sp.Rational(1, 3)) | {s.h2: 5}
    return sp.cancel(first**2 - second**2) == 0 and bool(abs((first - second).subs(point)) < 1e-9)


@dataclass(frozen=True)
class Confirmed:
    plain: str
    markdown: str

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"text/plain": self.plain, "text/markdown": self.markdown}


def _worked_out(result: sp.Equality, at: dict[sp.Symbol, float]) -> tuple[str, str]:
    """The result's value, as plain text and as Markdown."""
    name, formula = (result.lhs, result.lhs) if result.rhs == 0 else result.args
    number = formula.subs(at)
    if not (number.is_number and number.is_real):
        missing = ", ".join(sorted(map(str, number.free_symbols)))
        raise ValueError(
            f"No value is given for {missing}." if missing else "It has no real value."
        )
    unit = next((f" {unit}" for unit, names in UNITS.items() if name in names), "")
    value = readable(round(float(number), 9)) + unit
    if result.rhs == 0:
        (lot,) = formula.free_symbols & {s.Q1, s.Q2}
        return f"slope in {lot} = {value}", f"the slope in ${latex(lot)}$ is {value}"
    return f"{name} = {value}", f"${latex(name)}$ = {value}"


def confirm(label: str, result: Any, at: dict[sp.Symbol, float] | None = None) -> Confirmed:
    """Show your own result under its label, once it is proved equal to the report's form.

    A result that the report does not print is compared with the library's derivation instead.
    `at`, from `values`, also works it out in numbers.
    """
    in_report = label in PRINTED_FORMS
    target = PRINTED_FORMS[label] if in_report else equation(label).expr
    source = "the report's form" if in_report else "the library's own derivation"
    if isinstance(result, sp.Expr) and isinstance(target, sp.Equality):
        result = sp.Eq(target.lhs, result, evaluate=False)
    if not same(result, target):
        raise ValueError(f"This is not {label}: it differs from {source}. Check the steps above.")
    plain, verdict = f"({label}) {result}", f"✓ Equal to {source}."
    if at:
        parts = result if isinstance(result, tuple) else (result,)
        texts, marked = zip(*(_worked_out(part, at) for part in parts), strict=True)
        plain, verdict = f"{plain}\n{'; '.join(texts)}", f"{verdict} Here {'; '.join(marked)}."
    return Confirmed(plain, f"**({label})**\n\n$${latex(result)}$$\n\n{verdict}")
