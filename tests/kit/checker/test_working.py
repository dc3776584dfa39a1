"""A student's working, line by line, and the exercises built on it."""

import random
import re

import pytest
import sympy as sp

from repairable_kit.checker.answers import Exercise, judge
from repairable_kit.exercises import check, check_working
from repairable_lib.symbolic import equation
from repairable_lib.symbolic.symbols import A1, Q1, D, R, h1, k, r0

SLOPE, LOT = "h1/2 - A1 R D/Q1^2 = 0", "Q1 = sqrt(2 A1 R D/h1)"
DERIVATIONS = {
    "area": ["A_U = integrate(Q1 - D t, t, 0, t1)", "= t1 (2 Q1 - D t1)/2", "t1 Q1 - D t1^2/2"],
    "average RFI": [
        "(t1 Q1 - D t1^2/2 + T2 (2 (n-1) (Q1 - D t1) + (n^2 - n) Q2 - (n-1)^2 D T2)/2"
        " + t2 (n Q2 + Q1 - D t1 - (n-1) D T2)/2)/T1",
        "Q1 + (n + 1) Q2/2 - k Q2 - n D T2/2",
        "Q1 + (n + 1) Q2/2 - k Q2 - (Q1 + n Q2)/2",
        "RFI = Q1/2 + Q2/2 - k Q2",
    ],
    "4-11": [
        "K = A1 R D/Q1 + h1 Q1/2", "dK/dQ1 = h1/2 - A1 R D/Q1^2", "dK/dQ1 = 0",
        "h1 Q1^2 = 2 A1 R D", "Q1* = sqrt(2 A1 (1 - r0 r2) D/h1)",
    ],
    "4-15": [
        "A2 r0 r2 D/Q2^2 = h2/(2 r2) + h1/2 - h1 k", "let k = R",
        "2 A2 r0 r2^2 D/Q2^2 = h2 + r2 h1 (1 - 2R)", "Q2^2 = 2 A2 r0 r2^2 D/(h2 + r2 h1 (1 - 2R))",
        "Q2 = r2 sqrt(2 A2 r0 D)/sqrt(h2 + r2 h1 - 2 r2 h1 R)",
    ],
    "k <= R": ["Q2/D <= t2", "Q2/D <= (1 - k) Q2/(r0 r2 D)", "1 - k >= r0 r2", "k <= R"],
    "trough": ["trough = Q1 + (n-1) Q2 - D (k + n - 1) T2", "= Q2 (R - k)/r",
               "trough >= 0", "k <= R"],
    "least cost": ["K = a/Q2 + c Q2", "let Q2 = sqrt(a/c)", "K = 2 sqrt(a c)", "K^2 = 4 a c"],
    "alpha and beta": [
        "let alpha = 2 A2 h1 R D", "let beta = 2 A1 r D (h2/r2 + h1 (1 - 2R))",
        "4 (A1/n + A2) r D (h1 n R/(2r) + h2/(2 r2) + h1/2 - h1 R)",
        "alpha n + beta/n + 2 A1 h1 R D + 2 A2 r D (h2/r2 + h1 (1 - 2R))",
    ],
    "best n": ["K^2 = alpha n + beta/n + b", "alpha - beta/n^2 = 0", "n = sqrt(beta/alpha)"],
    "whole n": ["alpha n + beta/n <= alpha (n+1) + beta/(n+1)", "beta/alpha <= n (n + 1)"],
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("name", DERIVATIONS)
def test_the_courses_derivations_pass_and_a_slip_is_found_on_its_line(name):
    lines = DERIVATIONS[name]
    verdict = check_working(*lines)
    assert verdict and verdict.line is None, verdict
    rng = random.Random(name)
    first = next(at for at, line in enumerate(lines) if not line.startswith("let"))
    for at, line in list(enumerate(lines))[first + 1 :]:
        if not (line.startswith("let") or line.endswith("= 0")):
            *_, formula = sides = re.split("(<=|>=|=)", line)
            symbol = rng.choice(re.findall(r"\b(?:[A-Za-z]\d|[DRakn]|beta)\b", formula))
            slipped = re.sub(rf"\b{symbol}\b", f"(3 {symbol})", formula, count=1)
            verdict = check_working(*lines[:at], "".join([*sides[:-1], slipped]))
            is_weaker = verdict.status != "wrong" and "=" not in sides
            assert not verdict and (verdict.line == at + 1 or is_weaker), verdict


@pytest.mark.parametrize(
    "before, after, why",
    [(SLOPE, "Q1^2 = A1 R D/h1", "factor of 2"), (SLOPE, "h1/2 = -A1 R D/Q1^2", "sign"),
     (SLOPE, "Q1 = -sqrt(2 A1 R D/h1)", "negative root"), (SLOPE, "Q1 = 2 A1 R D/h1", "root"),
     (SLOPE, "Q1^2 = 2 A1 D/h1", "factor is missing"),
     (SLOPE, "Q1^2 = h1/(2 A1 R D)", "upside down"),
     ("Q1 - D (t1 + T2)", "Q1 - D t1 + D T2", "sign of D*T2"),
     ("Q1 + Q2", "Q1 + Q2 + D", "should not be there"), ("T2", "Q2/r0 r2 D", "brackets"),
     ("-k >= -R", "k >= R", "wrong way"), ("(1-2R) Q1 <= h1", "Q1 <= h1/(1-2R)", ""),
     ("D <= Q1", "D = Q1", ""), ("A_T1/T1", "Q1/2", ""), ("(n - 1) (h1 - h2) = 0", "h1 = h2", ""),
     ("Q1^2 = 23.4", "Q1 = 4.83", "4.83735 = 4.83"), ("h1 (R - k) >= h2 (R - k)", "h1 >= h2", ""),
     ("K = D/Q1", "dK/dQ1 = D/Q1^2", "sign"), ("D/Q1 + Q1", "D/Q1^2 + 1 = 0", ""),
     ("2 (Q1 + D)", "2 (Q1 + D) = 2 Q1 + D", "factor of 2")],
)  # fmt: skip
def test_a_wrong_line_is_named_and_explained(before, after, why):
    verdict = check_working(before, after)
    assert (verdict.status, verdict.line) == ("wrong", 2) and why in verdict.message


@pytest.mark.parametrize(
    "lines",
    [("Q1^2 = 23.4", "Q1 = 4.84"), ("sqrt(Q1) = 3", "Q1 = 9"), ("k < R", "0 < k <= R"),
     ("k <= R", "R = 1 - r0 r2", "k <= 1 - r0 r2"), ("Q1 = Q2", "Q1 + D > Q2"),
     ("T1/T2 = n", "Q2 = Q1 r0 r2/(n R)"), ("let h2 = 0", "h1 + h2", "h1"), ("Q1 + Q1\n\n= 2 Q1",),
     ([sp.Eq(h1 / 2, A1 * R * D / Q1**2), sp.Eq(Q1, (2 * A1 * R * D / h1) ** 0.5)],),
     ("K = D/Q1 + h1 Q1/2", "dK/dQ1 = h1/2 - D/Q1^2 = 0", "h1 Q1^2 = 2 D"),
     ("x^2 = 4", "abs(x) = 2"),
     ("K = a/Q2 + c Q2", "dK/dQ2 = c - a/Q2^2", "c = a/Q2^2"), ("K = a/Q2 + c Q2", "c = a/Q2^2"),
     ("h1/2 = D/Q1^2", "=> Q1^2 = 2 D/h1"), ("let c = D n", "diff(c n, n)", "2 D n"),
     ("let x = D i", "sum(x, i, 1, 3)", "6 D"), ("let c = D n", "K = c n", "dK/dn = 2 D n")],
)  # fmt: skip
def test_sound_steps_pass(lines):
    assert check_working(*lines)


COST = "K = A1 R D/Q1 + h1 Q1/2"


@pytest.mark.parametrize(
    "above, right, wrong",
    [([COST, "K = A1/T1 + h1 Q1/2"], "dK/dQ1 = h1/2 - A1 R D/Q1^2", "dK/dQ1 = h1/2"),
     (["diff(r0 R, r0)"], "1 - 2 r0 r2", "R"), ([sp.Derivative(r0 * R, r0)], "1 - 2r", "R"),
     (["diff(t1 t2, k)"], "(1 - 2k) T2^2", "0"), (["diff(X2 Q2, Q2)"], "2 X2", "X2"),
     (["integrate(r, r0, 0, 1)"], "r2/2", "r"), (["Q2/r2"], "X2", "2 X2"),
     (["let x = R D", "diff(x r0, r0)"], "D (1 - 2r)", "x"),
     (["let Q1 = n Q2 R/r", "K = Q1"], "dK/dQ2 = n R/r", "dK/dQ2 = n"),
     (["K = D Q1 Q2", "dK/dQ1 = D Q2"], "dK/dQ2 = D Q1", "dK/dQ2 = D"),
     ([COST, "dK/dQ1 = 0"], SLOPE, "h1/2 + A1 R D/Q1^2 = 0"),
     ([COST, "0 = dK/dQ1", "dK/dQ1 = h1/2 - A1 R D/Q1^2"], LOT, "Q1 = 2 A1 R D/h1"),
     (["K^2 = alpha n + beta/n"], "dK^2/dn = alpha - beta/n^2", "dK^2/dn = alpha"),
     (["K = D n"], "d(K²)/dn = 2 D^2 n", "dK^2/dn = D"),
     (["R = 1 - r0 r2"], "dR/dr2 = -r0", "dR/dr2 = 0"),
     (["K = a/Q + c Q"], "dK/dQ = c - a/Q^2", "dK/dQ = c"),
     ([LOT], "dQ1/dD = Q1/(2D)", "dQ1/dD = Q1/D"),
     (["n = 2.47"], "floor(n) = 2", "floor(n) = 2.47"),
     (["n = 3"], "floor(T1/T2) = 3", "floor(n) = 2"),
     (["m = 0.173"], "abs(m - 1) = 0.827", "abs(m - 1) = -0.827")],
)  # fmt: skip
def test_what_a_name_hides_is_seen(above, right, wrong):
    assert check_working(*above, right)
    assert check_working(*above, wrong).line == len(above) + 1


@pytest.mark.parametrize(
    "lines",
    [("K = A2 n/T1 + Q1", "dK/dQ1 = 1"), ("K = n Q1 + Q2", "dK/dn = Q1"),
     ("K = n Q1 Q2", "dK/dQ2 = n Q1"), ("K = Q1 A_T1", "dK/dQ1 = A_T1"), ("diff(Q1 T1, T1)", "Q1"),
     (COST, "dK/dQ = h1/2"), ("D", "diff(Q1 T1, T1)", "Q1"), ("Q1", "sum(1/i, i, 1, 10^9)")],
)  # fmt: skip
def test_a_line_with_two_readings_is_undecided(lines):
    assert check_working(*lines).status == "undecided"


def test_a_step_that_holds_only_for_a_small_R_is_refuted():
    assert check_working("1 - 2R", "abs(1 - 2R)").line == 2


@pytest.mark.slow
def test_the_lessons_own_names_are_understood():
    cost = equation("4-9").expr.rhs.subs(k, R)
    assert check_working(cost, "a/Q2 + c Q2")
    assert check_working("4 a c", "alpha n + beta/n + 4 A2 r D b + 2 A1 h1 R D")
    assert check_working("A_T1/T1 = (A_U + A_V + A_W)/(n T2)", "= Q1/2 + Q2/2 - k Q2")
    assert "factor of 2" in check_working("A_T1/T1", "Q1 + Q2/2 - k Q2").message
    assert not check_working("let b = h2", "b", "h2/(2 r2) + h1/2 - h1 R")
    assert check_working("diff(4 a c, n) = 0", "n^2 = beta/alpha")


@pytest.mark.slow
def test_a_goal_may_be_written_with_names_or_without():
    start, given = "h1 - b/n^2 = 0", ("b = h2 + D",)
    short = {"Now solve for the square.": "h1 n^2 = b"}
    best = Exercise("n^2 = b/h1", "", short, start=start, given=given)
    assert judge(best, [start, "h1 n^2 = b", "n^2 = (h2 + D)/h1"])
    assert judge(best, [start, "let b = D + h2", "let x = b/h1", "h1 n^2 = b", "n^2 = x"])
    assert "Now solve" in judge(best, [start, "h1 n^2 = b"]).message


def test_the_first_wrong_line_is_named_and_the_rest_are_not_blamed():
    verdict = check_working("2 (Q1 + D)", "2 Q1 + 2 D", "2 Q1 + D", "D + Q1 + Q1", "D")
    assert verdict.line == 3
    assert [row.status for row in verdict.working[1:3]] == ["right", "wrong"]
    assert {row.status for row in verdict.working[3:]} == {"unanswered"}
    page = verdict._repr_html_()
    assert r"$\displaystyle 2\,\left(Q_{1} + D\right)$" in page and page.count("✓") == 1


def test_a_slip_within_the_first_line_of_a_chain_is_not_assumed():
    assert check_working("2 (Q1 + D) = 2 Q1 + D", "= D + 2 Q1").line == 1
    assert check_working("2 (Q1 + D) = 2 Q1 + D = D + 2 Q1").line == 1


@pytest.mark.parametrize(
    "lines",
    [("Q1", "Q1 + floor(D/10^6)"), ("k <= R", "k <= 2 R"), ("Q1 = Q2", "1/(Q1 - Q2) = 1"),
     ("Q1^5 + Q1 = 3", "Q1 = 1"), ("D",) * 61,
     ("a/Q1", "A1 R D/Q1"), ("(Q1 - D) (Q2 - D) = 0", "(Q1 - D) floor(Q1/10^9) = 0")],
)  # fmt: skip
def test_it_says_when_it_cannot_decide(lines):
    verdict = check_working(*lines)
    assert (verdict.status, verdict.line, bool(verdict)) == ("undecided", None, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "lines",
    [("(Q1 + D + h1 + h2 + A1 + T2)^99", "(Q1 + D + h1 + h2 + A1 + t1 + t2)^99"),
     ("D^97 Q1^89 h1^83 h2^79 A1^73 + D Q1 h1 h2 A1 = Q2", "2 Q2 = Q2 + D"),
     ("D", "sum((D + Q1 + Q2 + h1 + h2 + A1 + i)^99, i, 1, 2)")],
)  # fmt: skip
def test_huge_algebra_is_given_up(lines, monkeypatch):
    monkeypatch.setattr("repairable_kit.checker.patience.PATIENCE", 0.2)
    verdict = check_working(*lines)
    assert verdict.status == "undecided" and "too long" in verdict.message


def test_lines_that_are_not_working():
    assert {check_working(*x).status for x in ([], ["Q1"], ["Q1", ...], [[]])} == {"unanswered"}
    for bad in (
        "<img src=x> $",
        "Q1 = ",
        None,
        True,
        [1],
        "let Q1 = -1",
        "let R = 2",
    ):
        verdict = check_working("Q1", bad, "Q1")
        assert verdict.status == "undecided" and verdict.message.startswith("Line 2"), bad
        assert "<img" not in verdict._repr_html_()


EOQ = Exercise(LOT, "Solve for Q1.", {"Mind the 2.": "Q1^2 = A1 R D/h1"}, start=SLOPE)
SQUARE = "Q1^2 = 2 A1 R D/h1"


def test_a_derivation_goes_from_the_start_to_the_goal():
    assert judge(EOQ, [SLOPE, SQUARE, LOT])
    assert judge(EOQ, f"0 = -A1RD/Q1^2 + h1/2\n{SQUARE}\n(2 A1 R D/h1)^0.5 = Q1*")
    assert "Mind the 2" in judge(EOQ, [SLOPE, "Q1^2 = A1 D R/h1", LOT]).message
    assert judge(EOQ, [SLOPE, ...]).status == "unanswered"


@pytest.mark.slow
@pytest.mark.parametrize(
    "lines, why",
    [([SLOPE, LOT], "Show your steps"), ([SLOPE, SLOPE, LOT, LOT], "Show your steps"),
     ([SLOPE, "R = 1 - r0 r2", "0 = h1/2 - A1 D R/Q1^2 + 0", LOT], "Show your steps"),
     ([LOT], "Show your steps"), ([SLOPE, SQUARE], "not the goal"), ([SLOPE], "Your turn"),
     ([SLOPE, SQUARE, "Q1 = Q1"], "not the goal"), (["let x = 1"], "Your turn"),
     ([SLOPE, "let h1 = 2 A1 R D", "Q1 = 1", LOT], "assumes")],
)  # fmt: skip
def test_unfinished_working_is_told_what_remains_with_no_cross(lines, why):
    verdict = judge(EOQ, lines)
    assert verdict.status == "unanswered" and why in verdict.message


@pytest.mark.slow
def test_an_expression_must_end_in_the_goals_form():
    start, middle = "t1 (Q1 + Q1 - D t1)/2", "t1 (2 Q1 - D t1)/2"
    area = Exercise("t1 Q1 - D t1^2/2", "Multiply out.", start=start)
    assert judge(area, [f"{start} = {middle}", "A_U = Q1 t1 - D t1^2/2"])
    assert not judge(area, [start, middle, "k T2 Q1 - D t1^2/2"])
    assert not judge(area, [start, middle, start])


@pytest.mark.slow
def test_the_goal_may_be_in_the_reports_form_or_be_passed():
    start = "(n-1)/2 T2 (Q1 + Q2 - D t1 - D T2/2 + Q1 + (n-1) Q2 - D t1 - (n-3/2) D T2)"
    begun = "(n-1)/2 T2 (2 Q1 + Q2 - D t1 - D T2/2 + (n-1) Q2 - D t1 - (n-3/2) D T2)"
    printed = "T2/2 (2 (n-1) (Q1 - D t1) + (n^2 - n) Q2 - (n-1)^2 D T2)"
    assert check("3.5", [start, begun, printed])
    assert "not the goal" in check("3.5", [start, begun]).message
    assert judge(EOQ, [SLOPE, SQUARE, LOT, "Q1/D = sqrt(2 A1 R/(h1 D))"])


def test_a_derivation_may_use_what_is_given_and_name_things():
    saving = Exercise("h1 Q2 (1 - 2R)/2", "", start="h1 Q2/2 - h1 k Q2", given=("k = R",), steps=2)
    lines = [saving.start, "let k = R", "let b = h1 Q2", "b/2 - b R", "b (1/2 - R)", saving.answer]
    assert judge(saving, lines)
    assert "2 different lines" in judge(saving, lines[:4] + lines[5:]).message
