"""Write the derived formulas as JavaScript for the sawtooth: python -m tools.print_formulas

So the browser has no model of its own, and lesson 0 need not wait for SymPy to load.
"""

import sympy as sp

from repairable_kit.explorers import views
from repairable_lib.symbolic import equation
from repairable_lib.symbolic import symbols as s

FILE = views.HERE / "formulas.js"
HEADING = "// SymPy printed this from the derivation. To renew it: python -m tools.print_formulas"


def _lines(label: str) -> dict[sp.Expr, sp.Expr]:
    """Each left side in the working of the equation `label`, with the last thing that it equals."""
    lines = [step.expr for step in equation(label).steps]
    return {line.lhs: line.rhs for line in lines if isinstance(line, sp.Eq)}


def model_script() -> str:
    """A script that defines `MODEL`: for each formula, a function of an object of its symbols."""
    timing = {line.lhs: line.rhs for line in equation("4-7").expr}
    whole_n, K = _lines("whole n"), equation("4-9").expr.rhs
    formulas = {
        **{str(symbol): timing[symbol] for symbol in (s.R, s.T1, s.T2, s.t1)},
        **{str(line.lhs): line.rhs for line in equation("reorder").expr},
        "freeQ1": equation("4-11").expr.rhs,
        "freeQ2": equation("4-15").expr.rhs,
        "nSquared": whole_n[s.n**2],
        "Q2": whole_n[s.Q2_star],
        "Q1": sp.solve(timing[s.T1] / timing[s.T2] - s.n, s.Q1)[0],
        # K's four parts are its terms in A1, in A2, in h1 and in h2.
        **{f"{cost}Part": cost * K.diff(cost) for cost in (s.A1, s.A2, s.h1, s.h2)},
    }
    functions = [
        f"  {name}: ({{ {', '.join(sorted(map(str, x.free_symbols)))} }}) => {sp.jscode(x)},"
        for name, x in formulas.items()
    ]
    return "\n".join([HEADING, "const MODEL = {", *functions, "};", ""])


if __name__ == "__main__":
    FILE.write_text(model_script(), "utf-8", newline="\n")
