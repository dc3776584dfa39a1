"""The reference's formula sheet is prose, so each formula is read back and checked."""

import re

import pytest
import sympy as sp

import repairable_lib as lib
from repairable_kit.checker.confirming import same
from repairable_kit.checker.reading import read
from repairable_lib.symbolic import equation, values
from repairable_lib.symbolic.symbols import Q1, Q2, k, n
from tests.items import random_items
from tests.notebooks.course import sources

(SHEET,) = (text for text in sources("reference", "markdown") if "| Formula | Label |" in text)
AS_TYPED = {
    r"\overline{\mathrm{RFI}}": "RFI", r"\dfrac": " ", "}{": "}/{", r"\Delta_a": "delta_a",
    r"\lfloor": "floor(", r"\rfloor": ")", r"\ge": ">=", "\\": " ",
}  # fmt: skip


def formulas(*labels):
    """(label, formula as a student would type it), for these labels or else for all."""
    for cell, label in re.findall(r"^\|.*?\| (\$.*\$) \| (.*) \|$", SHEET, re.M):
        for text in re.findall(r"\$(.+?)\$", cell) if not labels or label in labels else ():
            for old, new in AS_TYPED.items():
                text = text.replace(old, new)
            yield label, text


@pytest.mark.slow
def test_each_formula_is_the_derived_one():
    listed = [
        row for row in formulas() if row[0] not in ("trough", "whole n") and "lesson" not in row[0]
    ]
    assert len(listed) == 14
    for label, text in listed:
        derived = equation(label).expr
        parts = derived if isinstance(derived, tuple) else (derived,)
        assert any(same(text, part) for part in parts), text
    ((_, phase),) = formulas("trough")
    assert same(phase, sp.Eq(k, *sp.solve(equation("trough").expr.rhs, k)))


def test_the_recipe_for_whole_n_gives_the_best_policy():
    enough, *lots = (read(text).sides for _, text in formulas("whole n"))
    for item in [lib.EXAMPLE_1, lib.EXAMPLE_2, lib.MOSTLY_LOST, *random_items(5, seed=3)]:
        best = lib.optimal_policy(item)
        at = values(item, best)
        reaches = [enough[0].subs(n, x) >= enough[1].xreplace(at) for x in (best.n - 1, best.n)]
        assert reaches[1] and (best.n == 1 or not reaches[0])
        assert all(float(lot.xreplace(at)) == pytest.approx(at[name]) for name, lot in lots)


def test_the_least_cost_is_4_9_at_the_best_lots():
    ((_, text),) = formulas("lesson 5")
    least = read(text.partition("=")[2]).sides[0]
    for item in (lib.EXAMPLE_1, lib.EXAMPLE_2, lib.COSTLY_INDUCTION):
        best = lib.unconstrained_policy(item)
        assert float(least.xreplace(values(item, best))) == pytest.approx(best.cost)


def test_substitutions_lots_are_where_its_cost_is_level():
    cost, at = equation("substitution").expr.rhs, values(lib.EXAMPLE_2)
    for lot, (_, text) in zip((Q1, Q2), formulas("lesson 9"), strict=True):
        best = read(text.partition("=")[2]).sides[0]
        assert float(cost.diff(lot).subs(lot, best).xreplace(at)) == pytest.approx(0, abs=1e-9)


def test_the_reports_formulas_stand_apart_from_ours():
    theirs, ours = SHEET.split("| Our own")
    labels = [set(re.findall(r"\$ \| (.*) \|$", part, re.M)) for part in (theirs, ours)]
    assert labels[0] == {"4-7", "4-9", "trough", "4-11", "4-15", "reorder"}
    assert not labels[0] & labels[1]
