import math

import pytest
import sympy as sp

from repairable_lib.exercises import BANK, check


@pytest.mark.parametrize("label", BANK)
def test_each_known_mistake_gets_its_own_hint(label):
    exercise = BANK[label]()
    assert exercise.mistakes
    for hint, wrong in exercise.mistakes.items():
        verdict = check(label, wrong)
        assert not verdict and hint in verdict.message


@pytest.mark.parametrize("label", BANK)
def test_nonsense_is_wrong_and_no_answer_is_a_prompt(label):
    x = sp.Symbol("x")
    for answer in (-123.456, "z", x, [1, 2], math.nan, sp.I, sp.zoo, sp.Matrix([1]), x > 1, {}):
        assert check(label, answer).status == "wrong"
    assert check(label, ...).status == check(label).status == "unanswered"


def test_the_students_own_symbols_and_any_equivalent_form():
    A1, D, h1, Q1, r0, r2, r = sp.symbols("A1 D h_1 Q1 r0 r2 r")
    assert check("4.2", (2 * A1 * (1 - r0 * r2) * D + h1 * Q1**2) / (2 * Q1))
    assert check("4.2", sp.Eq(sp.Symbol("K"), A1 * (1 - r) * D / Q1 + 0.5 * h1 * Q1))
    assert "R·D" in check("4.2", A1 * D / Q1 + h1 * Q1 / 2).message


def test_the_usual_mistakes():
    assert "year" in check("1.1", 14).message and "168" not in check("1.1", 14).message
    assert "Q2/r2" in check("2.1", 36).message
    assert check("5.1", 41) and check("1.3", " (C) ") and not check("5.1", 42)
