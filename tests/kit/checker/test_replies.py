"""What a reply says: what was read, what was assumed, and numbers and hints that fit the line."""

import re

import pytest
import sympy as sp

from repairable_kit.checker import patience
from repairable_kit.checker.answers import Exercise, judge
from repairable_kit.checker.confirming import confirm
from repairable_kit.checker.knowledge import Known, Step
from repairable_kit.checker.polynomials import factors_of
from repairable_kit.checker.reading import read
from repairable_kit.checker.roles import Role, role_of
from repairable_kit.checker.statements import HARMLESS
from repairable_kit.exercises import BANK, check, check_working
from repairable_kit.exercises.givens import NUMBERS
from repairable_lib.symbolic import equation
from repairable_lib.symbolic.symbols import D

COST, LOT = "K = A1 R D/Q1 + h1 Q1/2", "Q1 = sqrt(2 A1 R D/h1)"


@pytest.mark.parametrize("word", ["negative", "minus", "half", "twice", "monthly", "not", "dozen"])
def test_a_word_beside_mathematics_is_never_passed_over(word):
    for text in (f"{word} 168", f"168 {word}", f"168 ({word})", f"{word}: 168", f"168, {word}"):
        verdict = check("1.1", text)
        assert verdict.status == "undecided" and f'"{word}"' in verdict.message, text
        assert "after a #" in verdict.message and verdict.number is None
    assert check("1.1", f"168 # {word}")


def test_the_docs_list_the_harmless_words(request):
    page = (request.config.rootpath / "docs" / "algebra.md").read_text("utf-8")
    listed = " ".join(re.findall(r"^\| \*(.*?)\* \|", page, re.M))
    assert set(re.findall(r"\w+", listed)) == set(HARMLESS)


def test_the_echo_is_the_value_that_was_read():
    assert repr(check("1.1", "so about 0.28 × 600")) == "Read as 168 pumps a year.\n✓ Right."
    rows = check_working("so 3x = 6 # easy", "divide through", "then x = 2").working
    assert [row.plain for row in rows] == ["3x = 6", "divide through", "x = 2"]
    assert rows[1].note == "a remark, not checked"
    assert r"3\text{ months}" in check_working("T1 = 0.25 years = 3 months")._repr_html_()


@pytest.mark.parametrize(
    "above, line, taken, contradiction",
    [(COST, LOT, "taking the slope of K in Q1 as zero", "Q1 = sqrt(3 A1 R D/h1)"),
     ("x^2 = a/c", "x = sqrt(a/c)", "taking x as positive", "x = -sqrt(a/c)"),
     ("T1 = Q1/(R D)", "T1 = Q1/11.7",
      "with the numbers of Example 1: D = 120, r0 = 0.95, r2 = 0.95", "D = 600"),
     ("h2/(2 r2) + h1/2 - h1 R", "b", "taking b as in the lessons", "b = h2"),
     ("Q1 > 0", "dK/dQ1 = h1/2 - A1 R D/Q1^2", "taking K as 4-9", COST)],
)  # fmt: skip
def test_what_a_tick_needed_is_printed_and_then_known(above, line, taken, contradiction):
    verdict = check_working(above, line, contradiction)
    assert (verdict.working[1].status, verdict.working[1].note) == ("right", taken)
    assert verdict.line == 3


def test_a_tick_that_needed_nothing_says_nothing():
    assert check_working("x + 3 = 1", "x = -2").working[1].note == ""
    assert "let k = R" in check_working("h1 k Q2", "h1 R Q2").message


def numbers_in(message):
    pairs = re.findall(r"(\w+) = ([\d.]+),", message)
    return {name: float(number) for name, number in pairs}


def test_a_cross_has_small_round_numbers_that_show_the_fault():
    message = check_working("Q2 (n - 1)", "Q2 (n - 2)").message
    at = numbers_in(message)
    assert {*at.values()} <= {1, 2, 3, 4, 5, 10}
    assert f"it says {at['Q2'] * (at['n'] - 1):g} = {at['Q2'] * (at['n'] - 2):g}." in message


def test_a_cross_has_the_numbers_of_the_question_or_the_student():
    slip = ["h1/2 = A1 R D/Q1^2", "Q1^2 = A1 R D/h1"]
    pump = {"A1": 200, "D": 600, "R": 0.28, "h1": 40, "Q1": 40.9878}
    assert numbers_in(check("5.1", [*slip, "Q1 = 41"]).message) == pump
    own = check_working("with D = 500, R = 0.4, A1 = 80, h1 = 20", *slip)
    assert numbers_in(own.message) == {"A1": 80, "D": 500, "R": 0.4, "h1": 20, "Q1": 40}


@pytest.mark.parametrize(
    "label, formula",
    [("1.1", "R D"), ("2.1", "X2"), ("2.3", "T1"), ("3.1", "A_U"), ("3.6", "T1 - t2"),
     ("3.9", "t1 + T2 - tau2"), ("4.5", "RFI + 5"), ("5.3", "m T1 - tau1"), ("5.5", "-trough"),
     ("7.1", "A2 (L0/L)^2 - A2"), ("8.1", "r2 h1 (2R - 1)"), ("10.1", "r0 D tau2"),
     ("9.1", "(h1 - h2/r2) (n - 1) R Q2/2"), ("13.1", "Q1/2 + (1 - rho) Q2/2 - R Q2"),
     ("13.2", "Q1/2 - (1 - rho) Q2/2"), ("4.1", str(equation("4-9").expr.rhs))],
)  # fmt: skip
def test_the_numbers_kept_for_a_question_give_its_answer(label, formula):
    verdict = check(label, [f"({formula})", f"= {float(BANK[label]().answer):.4g}"])
    assert verdict and "the numbers of the question" in verdict.working[1].note, verdict
    assert NUMBERS.keys() <= BANK.keys()


@pytest.mark.parametrize(
    "lines",
    [("2 (Q1 + D)", "2 (Q1 - D) + 0 Q2"),  # SymPy sees a term −2·D, which nobody typed
     ("h1 = 2 h2 D", "h2 D - h1 = 0"),  # either term might be the one at fault
     ("4x + 8 = 20", "x + 8 = 5")],  # −x would mend it, by chance
)  # fmt: skip
def test_there_is_no_hint_where_none_is_sure(lines):
    assert re.search(r"it says [-\d.]+ = [-\d.]+\.$", check_working(*lines).message)


def test_a_hint_does_not_ask_for_what_is_done():
    assert "brackets" not in check("2.2", "Q2 D/(r0 r2)").message
    assert "Put R = 1" not in check("7.2", "sqrt((A1 + lambda1) D)/(h1/2 + lambda3 C1)").message
    assert check("5.6", "R (1 - k) >= k (1 - R)").message.endswith("not the goal yet.")
    with_k = ["2 A2 r0 r2^2 D/Q2^2 = h2 + h1 r2 (1 - 2k)"]
    assert check("5.7", with_k).message.endswith("The goal has no k.")


@pytest.mark.parametrize(
    "above, line, role",
    [([], "Q1 + D", Role.START), (["Q1 + D"], "D + Q1", Role.REWRITING),
     ([], "y = 2 D", Role.DEFINITION), (["Q1 + D"], "y = 2 D", Role.NAMING),
     ([], "Q1^2 = D", Role.ASSUMPTION), (["Q1^2 = D"], "Q1^2 = 2 D", Role.CLAIM),
     (["Q1 + D"], "D = 5", Role.ASSUMPTION), (["Q1 + D"], "A_U = D", Role.CLAIM)],
)  # fmt: skip
def test_a_role_comes_from_the_form_of_a_step(above, line, role):
    def step(text):
        line = read(text)
        return Step(1, line.parts[0], "".join(line.relations), line.parts[-1])

    assert role_of(step(line), Known(said=tuple(map(step, above)))) is role


EOQ = Exercise(LOT, "", start="h1/2 = A1 R D/Q1^2")


def goal(padding):
    return judge(EOQ, ["Q1^2 = 2 A1 R D/h1", f"Q1 = sqrt(2 A1 R D {padding}/h1)"])


def hint_beside(terms):
    rest = " + ".join(f"Q2^{power}" for power in range(2, terms))
    return "sign" in check_working(f"D (h1 + {rest})", f"D (-h1 + {rest})").message


def is_read(text):
    return check_working(text).status != "undecided"


def is_factored(power):
    """There are 100 × 100 × (power + 1) possible terms, though only two are there."""
    x, y, z = sp.symbols("x y z")
    try:
        return bool(factors_of(sp.expand(x**99 * y**99 * z ** (power - 1) * (z + 1)), sp.S.One))
    except patience.TooLong:
        return False


def is_confirmed_at(T2):
    try:
        return bool(
            confirm(
                "4-13", "(T2 - t2)/T2", at={"t2": 3, "T2": T2, "Q2": 4, "D": 1, "r0": 1, "r2": 1}
            )
        )
    except ValueError as error:
        assert "its other numbers make it" in str(error)
        return False


THRESHOLDS = {
    "rounding": (lambda x: check_working(f"T1 = {x}", "T1 = 2"), 2.039, 2.041),
    "close": (lambda x: "three figures" in judge(Exercise(100.0, ""), x).message, 101.9, 102.1),
    "numbers put in": (lambda x: check_working("Q1 D", f"{x} Q1").status == "wrong", 4, 5),
    "goal's length": (goal, "(r + R)", "(r + R) (r0 r2 + R)"),
    "lines": (lambda x: check_working(*["1"] * x), 60, 61),
    "characters": (lambda x: is_read("1" + " " * (x - 4) + "+ 1"), 1000, 1001),
    "depth": (lambda x: is_read("(" * x + "D" + ")" * x), 29, 30),
    "power": (lambda x: is_read(f"D^{x}"), 100, 101),
    "size of a power": (lambda x: is_read(f"{x}^100"), 1023, 1024),
    "length for a hint": (hint_beside, 36, 42),
    "terms to factor": (is_factored, 29, 30),
    "numbers that agree": (is_confirmed_at, 4.003, 4.005),
    "digits": (lambda x: is_read("1" * x), 40, 41),
    "exponent": (lambda x: is_read(f"1e{x}"), 99, 100),
    "size of a float": (is_read, 9e99, 1e100),
    "figures that may be rounded": (lambda x: check_working("D/3", f"{x} D"), 0.333, 0.33),
    "cancelling": (lambda x: check_working("D", f"D + D/10^{x}").status == "wrong", 37, 43),
    "range": (lambda x: check_working("k < R", f"{x} > 0"), "D h1", "D h1 h2"),
}


@pytest.mark.parametrize("name", THRESHOLDS)
def test_a_threshold_has_a_case_on_either_side(name):
    passes, within, beyond = THRESHOLDS[name]
    assert passes(within) and not passes(beyond)


def test_at_most_three_things_go_unsaid(monkeypatch):
    lines = ["K = A1 R D/x + h1 x/2", "x = sqrt(8.4 A1)"]
    assert len(check_working(*lines).working[1].note.split("; ")) == 3
    monkeypatch.setattr("repairable_kit.checker.unstated.MOST_UNSTATED", 2)
    assert not check_working(*lines)


def test_the_limit_is_for_a_whole_reply(monkeypatch):
    """On a clock that each line moves by a second, no one line is over the limit."""
    from repairable_kit.checker import working

    now, finding_for = [0.0], working.finding_for

    def slowly(*arguments):
        now[0] += 1
        while now[0] > patience.PATIENCE:  # until the watch sees the clock
            sp.expand((D + 1) ** 2)
        return finding_for(*arguments)

    monkeypatch.setattr(patience.time, "process_time", lambda: now[0])
    monkeypatch.setattr(working, "finding_for", slowly)
    assert check_working(*["D"] * 5)
    now[0] = 0
    assert "too long" in check_working(*["D"] * 6).message
