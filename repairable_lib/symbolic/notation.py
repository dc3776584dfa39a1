"""Print SymPy expressions as the report writes them: its letters, its order, one root sign."""

from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

NAMES = {
    "A_U": r"\mathcal{A}_U", "A_V": r"\mathcal{A}_V", "A_Vi": r"\mathcal{A}_{V_i}",
    "A_W": r"\mathcal{A}_W", "A_T1": r"\mathcal{A}_{T_1}", "A_N": r"\mathcal{A}_N",
    "K_T1": r"\mathcal{K}_{T_1}", "K_full": r"\mathcal{K}", "K_star": "K^{*}",
    "Q1_star": "Q_1^{*}", "Q2_star": "Q_2^{*}", "delta_a": r"\Delta_a",
    "RFI": r"\overline{\mathrm{RFI}}", "NRFI": r"\overline{\mathrm{NRFI}}",
    "trough": r"\text{lowest RFI}", "saving": r"\text{saving}",
}  # fmt: skip
FACTOR_ORDER = (
    "lambda1 lambda2 lambda3 lambda4 A1 A2 C1 C2 h1 h2 i m n k R r0 r2 D "
    "t t1 t2 Q1 Q1_star Q2 Q2_star T1 T2"
)
TERM_ORDER = (
    "A1 C1 A2 C2 h2 h1 A_U A_V A_W Q1 Q1_star R k Q2 Q2_star D t1 T1 T2 n t2 t i r0 r2 "
    "lambda1 lambda2 lambda3 lambda4"
)
WIDEST_LINE = 44  # in symbols and signs; fits a 1280-pixel window with room to spare


def _ranks(expr: sp.Expr, order: str) -> list[tuple[int, str]]:
    names = order.split()
    found = [symbol.name for symbol in expr.free_symbols]
    return sorted((names.index(name) if name in names else 99, name) for name in found)


def _is_negative(term: sp.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)


def _is_root(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.q == 2)


def _place(term: sp.Expr) -> tuple[Any, ...]:
    ranks = _ranks(term, TERM_ORDER)
    is_price = any(name.startswith("lambda") for _, name in ranks)
    return term.is_number, is_price, term.has(sp.Add), ranks, str(term)


def ordered_terms(expr: sp.Expr) -> list[sp.Expr]:
    """The terms of a sum in the order of 4-9, but a − b rather than −b + a."""
    terms = sorted(sp.Add.make_args(expr), key=_place)
    return sorted(terms, key=_is_negative) if len(terms) == 2 else terms


def _is_backwards(factor: sp.Expr) -> bool:
    """Whether a bracket reads better negated, as (k − R) does."""
    return bool(factor.is_Add) and _is_negative(min(factor.args, key=_place))


class ReportPrinter(LatexPrinter):
    def _print_Symbol(self, symbol: sp.Symbol, style: str = "plain") -> str:
        return NAMES.get(symbol.name) or super()._print_Symbol(symbol, style)

    def signed_terms(self, expr: sp.Expr) -> list[str]:
        first, *others = (
            self._print_Mul(term, in_sum=True) if term.is_Mul else self._print(term)
            for term in ordered_terms(expr)
        )
        return [first, *(text if text.startswith("-") else f"+ {text}" for text in others)]

    def _print_Add(self, expr: sp.Expr, order: Any = None) -> str:
        return " ".join(self.signed_terms(expr))

    def _product(self, factors: list[sp.Expr], *, bare: bool) -> str:
        def place(factor: sp.Expr) -> tuple[Any, ...]:
            return not factor.is_number, factor.has(sp.Add), _ranks(factor, FACTOR_ORDER)

        if bare and len(factors) == 1:
            return str(self._print(factors[0]))
        parts = [
            rf"\left({self._print(factor)}\right)" if factor.is_Add else self._print(factor)
            for factor in sorted(factors, key=place)
        ]
        return " ".join(parts) or "1"

    def _print_Mul(self, expr: sp.Expr, in_sum: bool = False) -> str:
        number, rest = expr.as_coeff_Mul()
        sign, number = "- " * bool(number.is_negative), abs(number)
        factors, root = list(sp.Mul.make_args(rest)), ""
        if any(factor.is_number and not _is_root(factor) for factor in factors):
            return str(super()._print_Mul(expr))
        brackets = [factor for factor in factors if factor.is_Add]
        flippable = [*filter(_is_backwards, brackets), *([] if in_sum else brackets)]
        if sign and flippable:
            sign, factors[factors.index(flippable[0])] = "", -flippable[0]
        if any(map(_is_root, factors)):  # SymPy splits √(a·b) into √a·√b; join them again
            inside = [factor for factor in factors if _is_root(factor) or factor.is_positive]
            factors = [factor for factor in factors if factor not in inside]
            if any(factor.is_number for factor in inside):
                inside, number = [*inside, number], sp.S.One
            root = rf" \sqrt{{{self._print(sp.Mul(*(factor**2 for factor in inside)))}}}"
        top, bottom = ([part] if part != 1 else [] for part in sp.fraction(number))
        for factor in factors:
            if factor.is_Pow and factor.exp.is_negative:
                bottom.append(factor.base**-factor.exp)
            else:
                top.append(factor)
        if bottom:
            above, below = self._product(top, bare=True), self._product(bottom, bare=True)
            return rf"{sign}\frac{{{above}}}{{{below}}}{root}"
        return sign + (self._product(top, bare=False) if top or not root else "") + root


def _width(expr: sp.Basic) -> int:
    """Roughly how many symbols and signs wide the expression prints."""
    if expr.is_Mul:
        return max(1, *(sum(map(_width, sp.Mul.make_args(part))) for part in sp.fraction(expr)))
    if expr.is_Pow:
        return _width(expr.base)
    return sum(_width(part) + 1 for part in expr.args) + 1


def latex(expr: Any) -> str:
    """LaTeX for an expression, an equation or a tuple of equations. Long sums are wrapped."""
    printer = ReportPrinter()
    if isinstance(expr, tuple):
        gap = r",\qquad "
        rows = [gap.join(map(latex, expr[at : at + 3])) for at in range(0, len(expr), 3)]
        return r"\begin{gathered}" + r"\\[4pt] ".join(rows) + r"\end{gathered}"
    is_equation = isinstance(expr, sp.Equality)
    body = expr.rhs if is_equation else expr
    if not (isinstance(body, sp.Add) and _width(body) > WIDEST_LINE):
        return str(printer.doprint(expr))
    lines, used = [""], 0
    for term, text in zip(ordered_terms(body), printer.signed_terms(body), strict=True):
        if used and used + _width(term) > WIDEST_LINE:
            lines, used = [*lines, ""], 0
        lines[-1], used = f"{lines[-1]} {text}", used + _width(term) + 1
    head = printer.doprint(expr.lhs) + " ={}" if is_equation else ""
    return rf"\begin{{aligned}}{head}&" + r"\\ &".join(lines) + r"\end{aligned}"


def use_report_notation() -> None:
    """Make this notebook show every SymPy result in the report's notation."""
    from IPython.core.getipython import get_ipython

    if shell := get_ipython():
        formatters = shell.display_formatter.formatters  # type: ignore[union-attr]
        for kind in (sp.Basic, sp.MatrixBase):
            formatters["text/latex"].for_type(kind, lambda expr: rf"$\displaystyle {latex(expr)}$")
