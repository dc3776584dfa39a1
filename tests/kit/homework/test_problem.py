"""The problem set's answers, against brute force, the simulation and a student's calculator."""

import re
from math import floor, sqrt

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar

from repairable_kit import practice
from repairable_kit.homework.problem import NUMERIC, RENT, answers, draw_item, in_words
from repairable_kit.homework.scoring import score as score_work
from repairable_lib import optimal_policy, policy_for_lots, run_policy

SEEDS = [f"test {number}" for number in range(8)]


def score(item, typed):
    return score_work(item, dict.fromkeys(NUMERIC, "") | typed)


def by_hand(item, keep=float, **slips):
    """A student's answers. Each step passes through `keep`, and `slips` replace some answers."""
    D, r0, r2, A1, A2, h1, h2 = (getattr(item, x) for x in "D r0 r2 A1 A2 h1 h2".split())  # noqa: SIM905
    own = {}

    def write(name, value):
        own[name] = keep(slips.get(name, value))
        return own[name]

    r = r0 * r2
    R = write("losses", (1 - r) * D) / D
    Q1 = write("Q1", sqrt(2 * A1 * R * D / h1))
    Q2 = write("Q2", sqrt(2 * A2 * r0 * r2**2 * D / (h2 + r2 * h1 * (1 - 2 * R))))
    holding = h1 * (Q1 / 2 + Q2 / 2 - R * Q2) + h2 * Q2 / (2 * r2)
    K = write("cost", A1 * R * D / Q1 + A2 * r * D / Q2 + holding)
    n = write("n", round(r * Q1 / (R * Q2)))
    Q1, T2 = write("plan_Q1", n * R * Q2 / r), Q2 / (r * D)
    write("X2", Q2 / r2)
    T1 = Q1 / (R * D) if "plan_Q1" in slips else n * T2
    write("order_time", (floor(item.tau1 / T1) + 1) * T1 - item.tau1)
    write("height", Q1 + Q2 - D * R * T2)
    write("wrong_lot", h1 * Q1 - 2 / 3 * A1 * R * D / Q1)
    bill = item.C1 * R * D + item.C2 * r * D + K + RENT
    write("repair_saving", item.C1 * D + sqrt(2 * A1 * D * h1) - bill)
    return {name: repr(value) for name, value in own.items()}


def three_figures(value):
    return float(f"{value:.3g}")


@pytest.mark.parametrize("seed", SEEDS[:4])
def test_the_key_agrees_with_brute_force_and_the_simulation(seed):
    item = draw_item(seed)
    key, r = answers(item), item.r0 * item.r2

    def cost(lots):
        return policy_for_lots(item, *np.exp(lots)).cost

    best = minimize(cost, [3, 3], method="Nelder-Mead", options={"xatol": 1e-7})
    assert [key["Q1"], key["Q2"], key["cost"]] == pytest.approx([*np.exp(best.x), best.fun], 1e-5)
    assert key["n"] == min(range(1, 12), key=lambda n: optimal_policy(item, n).cost)

    Q1 = key["n"] * key["Q2"] * (1 - r) / r
    run, tripled = (run_policy(item, policy_for_lots(item, x * Q1, key["Q2"])) for x in (1, 3))
    rfi = run.curves.rfi
    assert key["plan_Q1"] == pytest.approx(Q1)
    assert key["losses"] == pytest.approx(Q1 / run.years)
    assert key["X2"] == pytest.approx(run.curves.nrfi.level.max())
    assert key["height"] == pytest.approx(rfi.level[rfi.time == run.curves.repairs[0]].max())
    assert key["wrong_lot"] == pytest.approx(tripled.cost - run.cost)
    cycles = (key["order_time"] + item.tau1) / run.years  # the order lands as a cycle ends
    assert 0 < key["order_time"] < run.years and cycles == pytest.approx(round(cycles))

    buying = minimize_scalar(lambda Q: item.A1 * item.D / Q + item.h1 * Q / 2, bounds=(1, 999))
    saved_on_units = (item.C1 - item.C2) * r * item.D
    assert key["repair_saving"] == pytest.approx(saved_on_units + buying.fun - best.fun - RENT)


@pytest.mark.parametrize("seed", SEEDS)
def test_three_figures_all_the_way_earn_every_mark_with_no_note(seed):
    item = draw_item(seed)
    marks = score(item, by_hand(item, three_figures))
    assert {marks[name][:2] for name in NUMERIC} == {(1, "")}


@pytest.mark.parametrize("slip", ["losses", "Q1", "Q2", "cost", "n", "plan_Q1"])
def test_a_slip_that_is_followed_through_costs_one_mark(slip):
    item = draw_item(SEEDS[0])
    wrong = answers(item)[slip] * (2 if slip == "n" else 1.3)
    marks = score(item, by_hand(item, three_figures, **{slip: wrong}))
    assert [name for name in NUMERIC if marks[name].points != 1] == [slip]
    assert any(re.match(f"follows from their own .*{slip}", x.note) for x in marks.values())


def test_an_n_that_is_rounded_from_their_own_lots_is_left_to_the_teacher():
    item = draw_item(SEEDS[0])
    Q1 = 1.45 * item.R * answers(item)["Q2"] / item.r  # the best n is 2, and the nearest 1
    assert score(item, by_hand(item, Q1=Q1))["n"].points is None


def test_a_slip_excuses_no_other_wrong_answer():
    item = draw_item(SEEDS[0])
    work = {name: repr(2.5 * value) for name, value in answers(item).items()}
    marks = score(item, work | {"Q2": "-5", "n": "0"})
    assert not any(marks[name].points for name in NUMERIC) and marks["cost"].points == 0


@pytest.mark.parametrize("nought", NUMERIC)
def test_an_answer_of_0_is_wrong_and_raises_no_warning(nought, recwarn):
    item = draw_item(SEEDS[0])
    later = dict.fromkeys(NUMERIC[NUMERIC.index(nought) :], "123456")
    work = by_hand(item) | later | {nought: "0"}
    assert score(item, work)[nought].points == 0 and not recwarn


@pytest.mark.parametrize("slip", ["losses", "Q1", "Q2", "cost", "n", "plan_Q1"])
def test_nothing_that_builds_on_an_unread_slip_gets_a_0(slip):
    item = draw_item(SEEDS[0])
    work = by_hand(item, **{slip: 2 * answers(item)[slip]})
    marks = score(item, work | {slip: f"{work[slip]} or thereabouts, perhaps"})
    assert 0 not in {marks[name].points for name in NUMERIC}


@pytest.mark.parametrize("factor, points", [(1.004, 1), (1.012, None), (1.5, 0)])
def test_an_answer_that_nearly_follows_is_left_to_the_teacher(factor, points):
    item = draw_item(SEEDS[0])
    assert score(item, {"Q2": "200", "X2": repr(factor * 200 / item.r2)})["X2"].points == points


@pytest.mark.parametrize("seed", SEEDS)
def test_the_usual_short_cuts_earn_nothing(seed):
    item = draw_item(seed)
    key = answers(item)
    short_cuts = {
        "cost": key["cost"] + item.h1 * item.R * key["Q2"],
        "X2": key["Q2"],
        "repair_saving": (item.C1 - item.C2) * item.r * item.D - RENT,
    }
    for name, value in short_cuts.items():
        assert score(item, by_hand(item) | {name: repr(value)})[name].points == 0


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_the_arithmetic_in_the_worked_solutions_holds(seed):
    item = draw_item(seed)
    questions, sums = in_words(item)["questions"], 0
    for name in NUMERIC:
        text = questions[name]["solution"].replace(",", "")
        for sign, python in zip("−×²√⅔", ["-", "*", "**2", "sqrt", "(2/3)"], strict=True):
            text = text.replace(sign, python)
        found = re.findall(r"(?:=|adds|saves) ((?:sqrt|[-+*/(). \d])+) = (-?[\d.]*\d)", text)
        for left, right in found:
            assert eval(left) == pytest.approx(float(right), rel=3e-3), text
        sums += len(found)
        assert any(
            float(x) == pytest.approx(answers(item)[name], rel=1e-3)
            for x in re.findall(r"= (-?[\d.]*\d)", text)
        )
    assert sums >= 14
    is_repaired = answers(item)["repair_saving"] > 0
    assert questions["repair_saving"]["solution"].endswith("repair." if is_repaired else "discard.")


def test_practice_is_fresh_unless_it_has_a_seed():
    assert practice(3).item == practice("3").item != practice(4).item
    fresh = [practice() for _ in range(3)]
    assert len({problem.item for problem in fresh}) > 1
    assert practice(fresh[0].seed).item == fresh[0].item


def test_practice_checks_hints_and_solves():
    problem = practice(1)
    right = by_hand(problem.item)
    assert all(problem.check(name, text) for name, text in right.items())
    assert "4-15" in problem.check("Q2", 1).message
    assert problem.check("Q2", ...).status == "unanswered"
    assert problem._repr_html_().count(f"= {float(right['Q2']):.4g} units") == 1
    with pytest.raises(ValueError, match="Choose from losses, Q1"):
        problem.check("q1", 1)
