"""Work out derivatives, sums and integrals, though a name hides the variable as T1 hides Q1."""

import sympy as sp

from repairable_lib.symbolic import symbols as s
from repairable_lib.symbolic.symbols import Q1, Q2, k, n

from .names import BASIC, COST, COSTS, LETTERS, STOCKS, Meanings, listed, sources, written_out
from .parsing import PRIME
from .proving import DEFINED

CALCULUS = (sp.Derivative, sp.Sum, sp.Integral)


class Unclear(ValueError):
    """A derivative, sum or integral can be read in more than one way. The message says why."""


def variables_in(expr: sp.Expr) -> list[sp.Symbol]:
    """The symbols that a cost might be a function of: a lot, n, a cycle or a letter such as x."""
    usual = {x for x in expr.free_symbols if x.name in ("Q1", "Q2", "n", "t", "x", "Q")}
    others = expr.free_symbols - {*BASIC, *LETTERS, *STOCKS} | expr.free_symbols & {s.T1, s.T2}
    return sorted(usual or others, key=str)


def lessons_names(expr: sp.Expr, x: sp.Symbol, meanings: Meanings) -> dict[sp.Symbol, sp.Expr]:
    """The lessons' meanings for the names that hide x in a formula, and have no other meaning."""
    expr, found = written_out(expr, {y: f for y, f in meanings.items() if y != x}), {}
    if expr.has(s.K):
        found[s.K] = COSTS["2 sqrt(a c)"] if x == n else COST
        expr = expr.xreplace(found)
    # Where x is in plain sight, as in a/Q2 + c Q2, the letters beside it are constants.
    is_in_sight = variables_in(expr) if x == PRIME else expr.has(x)
    is_hidden = not is_in_sight or x in BASIC - {n, Q1, Q2}
    for name in expr.free_symbols & LETTERS.keys() - {x}:
        if is_hidden or name in (s.K1, s.K2):
            found[name] = written_out(name, LETTERS | dict(meanings))
    return found


def spelt_out(expr: sp.Expr, x: sp.Symbol, meanings: Meanings) -> sp.Expr:
    """A formula with its names replaced, so that calculus sees the variable x wherever it is.

    Raises `Unclear` if the result would depend on a guess at what is held fixed.

    >>> spelt_out(s.A1 / s.T1, Q1, {})
    A1*D*R/Q1
    """
    table = STOCKS | lessons_names(expr, x, meanings) | dict(meanings)
    # Where the student has solved for a quantity of the model, it is put in only to bring in x.
    table = {
        y: f
        for y, f in table.items()
        if y != x and (y not in BASIC or x in {*f.free_symbols, *sources(f)} and y != n)
    }
    expr = written_out(expr, table)
    if x not in DEFINED:
        expr = written_out(expr, {y: f for y, f in DEFINED.items() if y != n and x in sources(y)})
    if not expr.has(x) and (expr.is_Symbol or not {x, *expr.free_symbols} <= BASIC):
        raise Unclear(f"No line above says how it depends on {x}.")
    # What must move for x to: itself, or Q1 for T1, or either lot for n.
    movers = sources(x) & {Q1, Q2, k} or sources(x)
    if x in DEFINED:
        fixed = {y for y in expr.free_symbols - {x} if sources(y) & movers}
        tied = fixed if movers <= set().union(*map(sources, fixed)) or not expr.has(x) else set()
    else:  # The best whole n is found by moving Q2 at a fixed n, once Q1 is out of the formula.
        is_n_fixed = x == Q2 and Q1 not in sources(expr.subs(n, s.m))
        tied = {n} if expr.has(n) and x in sources(n) and not is_n_fixed else set()
    if tied:
        names = listed(tied)
        raise Unclear(
            f"{x} is tied to {names}, so I cannot tell what is held fixed. "
            f"Write the formula without {names} first."
        )
    return expr


def worked_out(expr: sp.Expr, meanings: Meanings, beside: sp.Expr = sp.S.Zero) -> sp.Expr:
    """A formula with its calculus done. What is `beside` it may show which slope K' is."""

    def done(part: sp.Expr) -> sp.Expr:
        body = part.args[0]
        if not isinstance(part, sp.Derivative):
            for x in part.variables:
                body = spelt_out(body, x, meanings)
                if not body.is_polynomial(x):
                    raise Unclear(f"I can sum or integrate only a polynomial in {x}.")
            return part.func(sp.expand(body), *part.limits).doit()
        names = {s.K: COST} | {x: f for x, f in meanings.items() if x not in BASIC}
        # With no formula for y, y' is not dy/dy.
        own = [x for x in variables_in(written_out(body, names)) if x != body]
        meant = [x for x in own if beside.has(x)] or own
        if PRIME in part.variables and len(meant) != 1:
            raise Unclear("Say which slope is meant, as in dK/dQ1.")
        for x in (meant[0] if x == PRIME else x for x in part.variables):
            body = spelt_out(body, x, meanings).diff(x)
        return body

    expr = expr.replace(lambda x: isinstance(x, CALCULUS), done)
    return expr.doit() if expr.has(sp.Limit, sp.Product, sp.Subs, sp.UnevaluatedExpr) else expr
