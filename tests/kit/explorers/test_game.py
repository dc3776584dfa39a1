"""The game's rules and its two plans, against 4-9, the simulation and an integer program."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import Bounds, LinearConstraint, milp

import repairable_lib as lib
from repairable_kit import explorers
from repairable_kit.explorers.game_rules import ITEM, played, reference_play
from tests.kit.pictures.looking import cut_off, words

REPORT, BEST = reference_play("clock"), reference_play("just in time")


def in_weeks(buy, repair=()):
    return [(dict(buy).get(week, 0), dict(repair).get(week, 0)) for week in range(1, 21)]


def test_plays_cost_what_they_do_on_paper():
    assert played([(2, 4)] * 20).components == (20 * 400, 20 * 120, 20 * 4 * 2.5, 20 * 10)
    assert played(in_weeks({1: 35, 8: 35, 15: 30})).cost == 3580


def test_the_reports_plan_costs_2400_by_4_9_and_as_played():
    assert list(REPORT.moves) == in_weeks({1: 20, 11: 20}, dict.fromkeys([3, 8, 13, 18], 20))
    by_formula = lib.cost_components(ITEM, Q1=20, Q2=15)
    assert REPORT.components == approx(np.multiply(by_formula, 20 / 52)) and REPORT.cost == 2400


def test_the_best_play_is_substitution():
    assert list(BEST.moves) == in_weeks({1: 20, 11: 20}, dict.fromkeys([5, 8, 15, 18], 20))
    assert BEST.cost == approx(lib.true_cost(ITEM, 20, 15, "just in time") * 20 / 52)


@pytest.mark.slow
def test_highs_proves_that_no_play_costs_less_than_2240():
    """The rules are written out afresh. Each week has four unknowns."""
    bought, fours, orders, batches = np.split(np.eye(80), 4)
    so_far, gone = np.tril(np.ones((20, 20))), np.arange(20)
    # Once a week's lots are in, the shelf holds landed − 5·gone, and the pile came − sent.
    landed, came, sent = so_far @ (bought + 3 * fours), 12 + 4 * gone, so_far @ (4 * fours)
    rules = [
        LinearConstraint(landed, lb=5 * gone + 5),
        LinearConstraint(sent, ub=came),
        LinearConstraint(bought - 100 * orders, ub=0),
        LinearConstraint(4 * fours - np.diag(came) @ batches, ub=0),
    ]
    varying = (400 * orders + 120 * batches + 4 * landed - sent).sum(axis=0)
    constant = np.sum(4 * (-5 * gone - 2.5) + came + 2)
    bounds = Bounds(0, np.repeat([100, 22, 1, 1], 20))
    least = milp(
        varying, constraints=rules, integrality=1, bounds=bounds, options={"mip_rel_gap": 0}
    )

    assert least.success and least.mip_dual_bound + constant == approx(2240, abs=0.01)
    moves = np.column_stack([bought @ least.x, 4 * fours @ least.x]).round()
    assert played(moves).cost == BEST.cost == 2240


@pytest.mark.parametrize(
    "moves, why",
    [([(4, 0)], "Week 1 .* the shelf would hold 4"), ([(5, 0), (0, 4)], "Week 2 .* would hold 3"),
     ([(0, 16)], "only 12 carcasses"), ([(5, 6)], "groups of 4"), ([(101, 0)], "only 100 units"),
     ([(5.5, 0)], "whole number"), ([(9, -4)], "at least 0"), ([(5, 0)] * 21, "only 20 weeks"),
     ([20, 0], "is a pair")],
)  # fmt: skip
def test_a_move_against_the_rules_is_refused_with_its_reason(moves, why):
    with pytest.raises(lib.Refusal, match=why):
        explorers.game(moves)


def test_the_result_and_the_still_picture_follow_the_browser_and_hide_the_report_until_the_end():
    game = explorers.game()
    for weeks in (0, 19, 20, 19):
        game.view.moves = [list(move) for move in BEST.moves[:weeks]]
        assert game.result == played(BEST.moves[:weeks])
        figure = game.figure
        said = " ".join([str(game.readout), *(text.get_text() for text in words(figure))])
        assert ("2,400" in said) == ("report" in said) == (weeks == 20) and not cut_off(figure)
        assert len(figure.axes[0].lines) == 1 + (weeks == 20)
    game.reset()
    assert game.view.moves == [] and game.result.cost == 0
