"""Each formula in the library's docstrings is read back, and held to what the code gives."""

import ast
import math
import re
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import repairable_lib as lib
from repairable_lib.beyond import alternatives, rules
from repairable_lib.catalogue.limits import tight_limits
from repairable_lib.catalogue.multipliers import Side

# No two parameters are alike, so that no slip of a letter goes unseen.
ITEM = lib.Item(D=610, r0=0.8, r2=0.7, A1=230, A2=60, h1=41, h2=17, C1=300, C2=90, tau1=0.9)
GIVEN = asdict(ITEM) | {"r": ITEM.r, "R": ITEM.R, "sqrt": math.sqrt}
AS_PYTHON = {
    "·": "*", "−": "-", "√": "sqrt", "²": "**2", "2k": "2*k", "λ": "lambda_", "τ": "tau", "μ": "mu",
    "Δ": "delta_",
}  # fmt: skip
# A right side runs on for as long as operators join its words, in a display or in a sentence.
FORMULA = r"(?<!\S)(\w+)\*? = ([\w·/√()]+(?: [+−/] [\w·/√()]+)*)"


def formulas(docstring):
    """Each `name = right side` that has an operator in it, as Python."""
    for sides in re.findall(FORMULA, " ".join(docstring.partition(">>>")[0].split())):
        if re.search("[·/√+−]", sides[1]):
            yield [re.sub("|".join(AS_PYTHON), lambda x: AS_PYTHON[x[0]], side) for side in sides]


def docstrings():
    """Each docstring of the library that has a formula, by the name of what it describes."""
    for file in sorted(Path(lib.__file__).parent.rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            can_have_one = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
            if can_have_one and (found := list(formulas(ast.get_docstring(node) or ""))):
                yield getattr(node, "name", file.stem), found


def of(policy):
    return vars(policy) | {"K": policy.cost}


def catalogue_lots():
    three = lib.Catalogue.from_items([ITEM, *lib.SECTION_6_ITEMS])
    plan = lib.solve_catalogue(three, **tight_limits(three))
    assert all(plan.multipliers.values())
    prices = {f"lambda_{i}": price for i, price in enumerate(plan.multipliers.values(), 1)}
    return prices | {"Q1": plan.Q1[0], "Q2": plan.Q2[0], "k": ITEM.R}


def tied_cost():
    holding, best = alternatives.report_holding(ITEM), lib.optimal_policy(ITEM, n=3)
    return holding._asdict() | of(best)


def one_side():
    side = Side(*np.array([[900.0, 500], [7, 3], [2, 5], [11, 13]]))
    Q, count_price, value_price = side.solve(count=0.5, value=452)
    assert count_price and value_price
    first = {name: column[0] for name, column in asdict(side).items()}
    return first | {"Q": Q[0], "lambda_": count_price, "mu": value_price}


def any_plan():
    """What holds for every policy. Its t1 is read off the sawtooth."""
    policy = lib.optimal_policy(ITEM, n=3)
    return of(policy) | {"t1": lib.sawtooth_curves(ITEM, policy).repairs[0]}


def true_cost():
    """T1/T2 = 2/1. H is the just-in-time rule's, which the docstring gives a formula for."""
    H, K = rules.slack_rate(ITEM, "just in time"), lib.true_cost(ITEM, 33, 21, "just in time")
    return LOTS | {"H": H, "K": K, "q": 1, "g": rules.common_measure(ITEM.r * 33, ITEM.R * 21)}


LOTS = {"Q1": 33, "Q2": 21, "k": 0.3}  # T1/T2 = 2
# The numbers that a docstring's symbols stand for, where they are not those of any plan.
CASES = {
    "annual_cost": lambda: LOTS | {"K": lib.annual_cost(ITEM, **LOTS)},
    "cost_components": lambda: LOTS | lib.cost_components(ITEM, **LOTS)._asdict(),
    "unconstrained_policy": lambda: of(lib.unconstrained_policy(ITEM, k=0.3)),
    "substitution_policy": lambda: of(lib.substitution_policy(ITEM, n=3)),
    "split_policy": lambda: of(lib.split_policy(ITEM, splits=3)),
    "true_cost": true_cost,
    "ceiling": lambda: {"H": 41} | rules.ceiling(ITEM, "clock")._asdict(),
    "Holding": tied_cost,
    "report_holding": tied_cost,
    "solve_catalogue": catalogue_lots,
    "multipliers": one_side,
}
FOUND = list(docstrings())


@pytest.mark.parametrize("name, found", FOUND, ids=[name for name, _ in FOUND])
def test_the_formulas_give_the_results(name, found):
    numbers = GIVEN | CASES.get(name, any_plan)()
    for left, right in found:
        assert eval(right, dict(numbers)) == pytest.approx(numbers[left], rel=1e-9), left


def test_a_formula_is_found_wherever_it_stands():
    assert CASES.keys() <= {name for name, _ in FOUND}
    text = "X2 = Q2·r2 (Section 4): induct. With k = R, then\n R = 1 − r by buying, or n = T1/T2."
    assert list(formulas(text)) == [["X2", "Q2*r2"], ["R", "1 - r"], ["n", "T1/T2"]]
