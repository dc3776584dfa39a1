"""What the course's names stand for."""

from collections.abc import Mapping

import sympy as sp

from repairable_lib.report import EXAMPLE_1
from repairable_lib.symbolic import symbols as s
from repairable_lib.symbolic import values
from repairable_lib.symbolic.printed import PRINTED_FORMS
from repairable_lib.symbolic.symbols import A1, A2, Q1, Q2, D, R, a, b, c, h1, h2, k, n, r, r2

from .proving import DEFINED, IN_THE_MODEL, Claim

Meanings = Mapping[sp.Symbol, sp.Expr]

PARAMETERS = set(values(EXAMPLE_1))
# These stand for nothing but themselves, or for what 4-7 says.
BASIC = {*PARAMETERS, *DEFINED, Q1, Q2, k, s.t, s.i}
BEST_PHASE = Claim(k, "=", R)

# These always mean what the lessons say.
STOCKS = dict(PRINTED_FORMS[x].args for x in ("4-1", "trapezoid", "4-2", "4-3", "4-4", "NRFI area"))
STOCKS |= {sp.Symbol(f"A_V{i}", real=True): STOCKS[s.A_Vi].subs(s.i, i) for i in (1, 2, 3)}
STOCKS |= {s.RFI: s.A_T1 / s.T1, s.NRFI: s.A_N / s.T1}
STOCKS |= {s.trough: Q1 + (n - 1) * Q2 - D * (s.T1 - s.t2)}

# A student may mean something else by the rest, except in the lessons that define them.
COST = PRINTED_FORMS["4-9"].rhs
_HEIGHT = Q1 + s.i * Q2 - D * s.t1 - (s.i - 1) * D * s.T2  # of RFI, just after repair lot i
_REGIONS = {"U": s.A_U, "V": s.A_V, "W": s.A_W, "H_i": _HEIGHT, "H_n": _HEIGHT.subs(s.i, n)}
_REGIONS |= {f"H{i}": _HEIGHT.subs(s.i, i) for i in (1, 2, 3, 4)}
_REGIONS |= {f"V{i}": STOCKS[s.A_Vi].subs(s.i, i) for i in (1, 2, 3)}
REGIONS = {sp.Symbol(name, real=True): formula for name, formula in _REGIONS.items()}
LETTERS = REGIONS | {
    b: h2 / (2 * r2) + h1 / 2 - h1 * R,
    a: r * D * (A1 / n + A2),
    c: b + h1 * R * n / (2 * r),
    s.alpha: 2 * A2 * h1 * R * D,
    s.beta: 4 * A1 * r * D * b,
    s.delta_a: s.m * s.T1 - s.tau1,
    s.K1: COST.as_independent(Q1, as_Add=True)[1],
    s.K2: COST.as_independent(Q2, as_Add=True)[1],
    **{sp.Symbol(x.name.lower(), real=True): x for x in (A1, A2, D)},
}
COSTS = {  # each is called K somewhere
    "4-9": COST,
    "4-9 at k = R": COST.subs(k, R),
    "the part of 4-9 that holds Q1": LETTERS[s.K1],
    "the part of 4-9 that holds Q2": LETTERS[s.K2],
    "2 sqrt(a c)": 2 * sp.sqrt(a * c),
}


def written_out(expr: sp.Expr, meanings: Meanings) -> sp.Expr:
    """A formula with each name replaced by its meaning, and so on for the names in that."""
    names = expr.free_symbols & meanings.keys()
    others = {x: {y: f for y, f in meanings.items() if y != x} for x in names}
    return expr.xreplace({x: written_out(meanings[x], others[x]) for x in names})


def sources(expr: sp.Expr) -> set[sp.Symbol]:
    """The symbols that a formula rests on by 4-7, as T1 rests on Q1, r0, r2 and D."""
    return set().union(*(IN_THE_MODEL.put(x).free_symbols for x in expr.free_symbols))


def listed(things: set[sp.Symbol], joined_by: str = "and") -> str:
    """Some symbols in words: "D, Q1 and h1"."""
    *others, last = sorted(map(str, things))
    return f"{', '.join(others)} {joined_by} {last}" if others else last
