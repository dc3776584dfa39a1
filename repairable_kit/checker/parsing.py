"""Turn a typed formula into SymPy, and into LaTeX as it was written. Nothing is passed to eval."""

import re
from typing import NamedTuple

import sympy as sp

from repairable_lib.symbolic.notation import latex
from repairable_lib.symbolic.symbols import BY_NAME, Q1, Q2, r0, r2

from .spelling import respelt

LONGEST_LINE, DEEPEST, HIGHEST_POWER, MOST_BITS = 1000, 30, 100, 1000

RELATIONS = {"=": "=", "<=": r"\le", ">=": r"\ge", "<": r"\lt", ">": r"\gt"}
FUNCTIONS = {
    "sqrt": "sqrt(x)", "abs": "abs(x)", "floor": "floor(x)", "ceil": "ceil(x)",
    "diff": "diff(f, Q1)", "integrate": "integrate(f, t, 0, t1)", "sum": "sum(f, i, 1, n - 1)",
}  # fmt: skip
PREFIXES = ("frac", "D_in", "S_in")  # as `respelt` writes a fraction, d/dx and Σ
PRIME = sp.Symbol("'")  # stands for the variable that K' does not name
SYMBOLS = BY_NAME | {"q1": Q1, "q2": Q2, "R0": r0, "R2": r2}
SYMBOLS |= {name: sp.Symbol(name, real=True) for name in ("rho", "mu")}  # lesson 13's
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NAME = r"[A-Za-z][A-Za-z0-9_]*"
_KNOWN = "|".join(sorted([*SYMBOLS, *FUNCTIONS, *PREFIXES, "lambda", "TC"], key=len, reverse=True))
_FACTOR = re.compile(rf"Delta_\w+|(?:{_KNOWN})(?![\d_])|[A-Za-z]+_\w+|[A-Za-z]\d*")


class Unreadable(ValueError):
    """What was given is not a formula. The message says why, in words for a student."""


class Side(NamedTuple):
    """A formula, with the names and numbers `written` in it, before SymPy collected any.

    `slack` is how far its value may be out, if its decimals were rounded. `terms` has each term as
    it was typed, at any depth, and `loose` those like a/b*c; both are None for a SymPy object.
    """

    expr: sp.Expr
    written: tuple[sp.Expr, ...] = ()
    slack: sp.Expr = sp.S.Zero
    terms: tuple[sp.Expr, ...] | None = None
    loose: tuple[sp.Expr, ...] | None = None

    @property
    def length(self) -> int:
        """How many symbols are written, where a name on its own counts for none."""
        return 0 if self.expr.is_Symbol else sum(x.is_Symbol for x in self.written)


class Line(NamedTuple):
    """Formulas with a relation between each pair, as in a = b ≤ c, in `text` and in `latex`.

    `continues` marks a line that began with "=". A line that could be read another way is not
    `sure`.
    """

    parts: tuple[Side, ...]
    relations: tuple[str, ...]
    text: str
    latex: str
    continues: bool = False
    sure: bool = True

    @property
    def sides(self) -> tuple[sp.Expr, ...]:
        return tuple(part.expr for part in self.parts)

    def __str__(self) -> str:
        first, *others = map(plain, self.sides)
        rest = (f" {sign} {side}" for sign, side in zip(self.relations, others, strict=True))
        return ("= " if self.continues else "") + first + "".join(rest)


def plain(expr: sp.Expr) -> str:
    """An expression as text that a student could type back."""

    def under_one_root(product: sp.Expr) -> sp.Expr:
        roots = [x for x in product.args if x.is_Pow and abs(x.exp) == sp.S.Half]
        if len(roots) < 2 or sum(not x.base.is_positive for x in roots) > 1:
            return product
        rest = (x for x in product.args if x not in roots)
        return sp.Mul(*rest, sp.Function("sqrt")(sp.Mul(*(x**2 for x in roots))))

    return str(expr.replace(lambda x: x.is_Mul, under_one_root)).replace("**", "^")


def is_word(run: str) -> bool:
    """Whether some letters are English, and not a symbol or a product such as kR, Dt or ac."""
    if re.fullmatch("an|at|it|by|my|any|can|try|ok|qed|lhs|rhs", run.lower()):
        return True
    is_product = re.fullmatch("([A-Zdm]|)[abcknrtxyz]+", run) or re.fullmatch(_KNOWN, run)
    return bool(re.fullmatch("[A-Za-z][a-z]+", run)) and not is_product


class _Part(NamedTuple):
    expr: sp.Expr
    latex: str
    unbracketed: str = ""  # for where the layout shows the grouping

    @property
    def bare(self) -> str:
        return self.unbracketed or self.latex


def _tokens(text: str) -> list[str]:
    tokens = []
    for token in re.findall(rf"{NUMBER}|{_NAME}|<=|>=|\S", text):
        factors = _FACTOR.findall(token)
        tokens += factors if "".join(factors) == token and not is_word(token) else [token]
    return tokens


def _atom(token: str) -> sp.Expr:
    if not re.fullmatch(NUMBER, token):
        return SYMBOLS.get(token, sp.Symbol(token, real=True))
    if len(token) > 40 or re.search(r"[eE][-+]?\d{3}", token):
        raise Unreadable("A number in it is too large or too long.")
    return sp.Rational(token)


def _modest(expr: sp.Expr, power: sp.Rational) -> sp.Expr:
    """The formula raised to a power, unless that is too large to work out."""
    if not power.is_Rational:
        raise Unreadable("A power must be a plain number, such as ^2 or ^(1/2).")
    size = max(abs(power.p), power.q)
    bits = max((max(abs(x.p), x.q).bit_length() for x in expr.atoms(sp.Rational)), default=1)
    inner = max((abs(x.exp) for x in expr.atoms(sp.Pow)), default=1)
    if max(size, abs(power) * inner) > HIGHEST_POWER or size * bits > MOST_BITS:
        raise Unreadable("A power in it is too large to work out.")
    return expr**power


def _quotient(top: _Part, bottom: _Part) -> _Part:
    if bottom.expr == 0:
        raise Unreadable("It divides by zero.")
    return _Part(top.expr / bottom.expr, rf"\frac{{{top.bare}}}{{{bottom.bare}}}")


def _calculus(name: str, body: _Part, x: _Part, *ends: _Part) -> _Part:
    """A derivative, sum or integral, left for `calculus` to work out."""
    if not x.expr.is_Symbol:
        raise Unreadable(f"Name the variable, like this: {FUNCTIONS[name]}.")
    inside = body.latex if body.expr.is_Symbol else rf"\left({body.bare}\right)"
    if name == "diff":
        slope = rf"\frac{{\partial}}{{\partial {x.latex}}}{inside}" if x.latex else f"{{{inside}}}'"
        return _Part(sp.Derivative(body.expr, x.expr), slope)
    low, high = ends
    span, top = (x.expr, low.expr, high.expr), f"^{{{high.bare}}}{inside}"
    if name == "sum":
        return _Part(sp.Sum(body.expr, span), rf"\sum_{{{x.latex} = {low.bare}}}{top}")
    return _Part(sp.Integral(body.expr, span), rf"\int_{{{low.bare}}}{top}\,d{x.latex}")


class _Parser:
    """Recursive descent. Products and quotients are taken from left to right, as in Python."""

    def __init__(self, tokens: list[str]) -> None:
        self.ahead = ["", *reversed(tokens)]
        self.depth = 0
        self.sure = True
        self.terms: list[sp.Expr] = []
        self.loose: list[sp.Expr] = []

    def take(self, *wanted: str) -> str:
        return self.ahead.pop() if self.ahead[-1] in wanted else ""

    def stuck(self) -> Unreadable:
        token = self.ahead[-1]
        reasons = {
            "": "It stops before the formula is finished.",
            ")": "A bracket closes too early, or was never opened.",
            ",": "It has a stray comma. Write decimals with a point.",
            "\\": "It has a LaTeX command that I do not know.",
        }
        if re.fullmatch(NUMBER, token):
            return Unreadable(f"Put an operator before {token}, or join it to its letter.")
        return Unreadable(reasons.get(token, f'"{token}" is out of place in it.'))

    def sum(self) -> _Part:
        terms: list[sp.Expr] = []
        text, sign = "", self.take("+", "-")
        while sign or not terms:
            term = self.product()
            terms.append(-term.expr if sign == "-" else term.expr)
            text += f" {sign} {term.latex}"
            sign = self.take("+", "-")
        self.terms += terms
        return term if text.strip() == term.latex else _Part(sp.Add(*terms), text.strip())

    def product(self) -> _Part:
        left, is_divided, is_loose = self.power(), False, False
        while (sign := self.take("*", "/")) or re.match("[A-Za-z(]", self.ahead[-1]):
            right = self.power()
            if sign == "/":
                left, is_divided = _quotient(left, right), True
            else:
                is_loose = is_divided
                gap = r" \cdot " if re.match(r"[\d.]", right.latex) else r"\,"
                left = _Part(left.expr * right.expr, left.latex + gap + right.latex)
        if is_loose:
            self.loose.append(left.expr)
        return left

    def power(self) -> _Part:
        self.depth += 1
        if self.depth > DEEPEST:
            raise Unreadable("It is nested too deeply.")
        if self.take("-"):
            inner = self.power()
            part = _Part(-inner.expr, rf"\left(-{inner.latex}\right)", f"-{inner.latex}")
        else:
            part = self.atom()
            if self.take("^"):
                exponent = self.power()
                base = f"{{{part.latex}}}" if "^" in part.latex else part.latex
                part = _Part(_modest(part.expr, exponent.expr), f"{base}^{{{exponent.bare}}}")
        self.depth -= 1
        return part

    def close(self) -> None:
        if not self.take(")"):
            raise self.stuck() if self.ahead[-1] else Unreadable("A bracket is never closed.")

    def atom(self) -> _Part:
        if self.take("("):
            inner = self.sum()
            self.close()
            return _Part(inner.expr, rf"\left({inner.bare}\right)", inner.bare)
        if self.take("frac"):
            return _quotient(self.atom(), self.atom())
        if prefix := self.take("D_in", "S_in"):
            span = [self.atom() for _ in range(1 if prefix == "D_in" else 3)]
            body = self.product()
            # With no bracket, d/dx might be meant for one factor, and Σ for the next term too.
            is_last = prefix == "S_in" and self.ahead[-1] not in ("+", "-")
            self.sure &= bool(body.unbracketed) or is_last
            return _calculus("diff" if prefix == "D_in" else "sum", body, *span)
        if name := self.take(*FUNCTIONS):
            return self.call(name)
        token = self.ahead[-1]
        if not re.fullmatch(f"{NUMBER}|{_NAME}", token):
            raise self.stuck()
        self.ahead.pop()
        if re.fullmatch(NUMBER, token):
            text = re.sub("(.+)[eE](.+)", r"\\left(\1 \\cdot 10^{\2}\\right)", token)
            return _Part(_atom(token), text)
        looks_like_function = is_word(token) or token in ("K", "TC", "C", "F", "f", "G", "g")
        if looks_like_function and self.ahead[-1] == "(":
            raise Unreadable(f"{token} is not one of the functions {', '.join(FUNCTIONS)}.")
        return _Part(_atom(token), latex(_atom(token)))

    def arguments(self) -> list[_Part]:
        if not self.take("("):
            body = self.atom()  # as in √1680; but √2 D could be either of two things
            self.sure &= not re.match("[A-Za-z(*/]", self.ahead[-1])
            return [body]
        parts = [self.sum()]
        while self.take(","):
            parts.append(self.sum())
        self.close()
        return parts

    def call(self, name: str) -> _Part:
        body, *others = self.arguments()
        if name == "diff" and not others:
            others = [_Part(PRIME, "")]
        if len(others) != FUNCTIONS[name].count(","):
            raise Unreadable(f"Write {name} like this: {FUNCTIONS[name]}.")
        if name == "sqrt":
            return _Part(_modest(body.expr, sp.S.Half), rf"\sqrt{{{body.latex}}}")
        if name == "abs":
            return _Part(abs(body.expr), rf"\left|{body.latex}\right|")
        if name in ("floor", "ceil"):
            whole = sp.floor(body.expr) if name == "floor" else -sp.floor(-body.expr)
            return _Part(whole, rf"\left\l{name} {body.latex}\right\r{name} ")
        return _calculus(name, body, *others)


def _side(tokens: list[str], expr: sp.Expr, parser: _Parser) -> Side:
    """Add what was written. A number on its own may be rounded, and so may a long decimal."""
    slack = sp.S.Zero
    for at, token in enumerate(tokens):
        whole, _, decimals = token.partition(".")
        figures = (whole + decimals).lstrip("0")
        is_alone = expr.is_Rational and len(tokens) < 3  # but for a sign
        if figures.isdigit() and (is_alone or (decimals and len(figures) > 2)):
            # Zeros after the third figure may only fill places: 16800 is good to the nearest 100.
            whole_figures = max(len(whole.rstrip("0")), min(3, len(whole)))
            places = len(decimals) or whole_figures - len(whole)
            nudged = [*tokens[:at], "(", token, "+", f"5e{-places - 1}", ")", *tokens[at + 1 :]]
            slack += abs(_Parser(nudged).sum().expr - expr)
    atoms = [x for x in tokens if re.fullmatch(f"{NUMBER}|{_NAME}", x)]
    written = tuple(_atom(x) for x in atoms if x not in (*FUNCTIONS, *PREFIXES))
    return Side(expr, written, slack, tuple(parser.terms), tuple(parser.loose))


def parse(text: str) -> Line:
    """Read an expression, equation or inequality, typed as docs/algebra.md describes.

    >>> print(parse("T_2 = Q2/(r0 r2 D)"))
    T2 = Q2/(D*r0*r2)
    """
    if len(text) > LONGEST_LINE:
        raise Unreadable(f"It is longer than {LONGEST_LINE:,} characters.")
    text = " ".join(respelt(text).split())
    parser = _Parser(_tokens(text))
    continues = bool(parser.take("="))
    sides, relations, shown = [], [], "= " if continues else ""
    while True:
        before = parser.ahead[::-1]
        part = parser.sum()
        sides.append(_side(before[: len(before) - len(parser.ahead)], part.expr, parser))
        if not (relation := parser.take(*RELATIONS)):
            break
        relations.append(relation)
        shown += f"{part.latex} {RELATIONS[relation]} "
    if parser.ahead[-1]:
        raise parser.stuck()
    line = Line(tuple(sides), tuple(relations), text, shown + part.latex, continues, parser.sure)
    return line._replace(text=str(line)) if re.search("|".join(PREFIXES), text) else line
