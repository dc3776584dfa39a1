"""Lesson 13 has no solver behind it, so its formulas and its code are held to moving stock."""

from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar

import repairable_lib as lib
from repairable_lib.item import REQUIRED
from tests.notebooks.course import sources
from tests.notebooks.displayed import displayed, holds, with_a_sign_flipped
from tests.stepped import cycle, price

LESSON = "13_change_one_assumption"
ITEM, BEST = lib.EXAMPLE_1, lib.optimal_policy(lib.EXAMPLE_1)
GIVEN = {name: getattr(ITEM, name) for name in (*REQUIRED, "R")}


def least(cost, low, high):
    found = minimize_scalar(cost, bounds=(low, high), options={"xatol": 1e-4})
    return found.fun, found.x


@cache
def slow_shop(mu=200):
    def cost(Q2, n):
        return price(ITEM, Q2, n, *cycle(ITEM, Q2, n, ITEM.R, mu)[1:])

    (K, Q2), n = min((least(lambda Q2, n=n: cost(Q2, n), 5, 30), n) for n in range(1, 6))
    _, rfi, nrfi = cycle(ITEM, Q2, n, ITEM.R, mu)
    Q1, holding = n * Q2 * ITEM.R / ITEM.r, ITEM.h1 * rfi.mean() + ITEM.h2 * nrfi.mean()
    return GIVEN | {
        "mu": mu, "rho": np.mean(np.diff(nrfi) < 0), "k": ITEM.R, "n": n, "Q1": Q1, "Q2": Q2,
        "K": K, "rfi": rfi.mean(), "a": (K - holding) * Q2, "c": holding / Q2,
        "b": (holding - ITEM.h1 * Q1 / 2) / Q2,
    }  # fmt: skip


def factory(mu=1700):
    item = lib.Item(D=1300, r0=1, r2=1, A1=0, A2=8, h1=0.225, h2=0)
    K, Q2 = least(lambda Q2: price(item, Q2, 1, *cycle(item, Q2, 1, 0, mu)[1:]), 100, 1000)
    assert approx((626.80849, 33.183979), rel=1e-4) == (Q2, K)  # stockpyl's production quantity
    return {"D": item.D, "A2": item.A2, "h1": item.h1, "rho": item.D / mu, "Q2": Q2, "K": K}


def waiting(B=None, p=900, i=2):
    """Example 1 lowered by B units, or else by the best B."""
    time, rfi, nrfi = cycle(ITEM, BEST.Q2, BEST.n, ITEM.R)

    def cost(B):
        return price(ITEM, BEST.Q2, BEST.n, rfi - B, nrfi, p)

    B = B or least(cost, 0, 4)[1]
    return GIVEN | {
        "p": p, "B": B, "x": np.mean(rfi < B), "w": np.maximum(B - rfi, 0).mean(), "K": cost(B),
        "K0": cost(0), "slope": (cost(B + 0.01) - cost(B - 0.01)) / 0.02, "n": BEST.n,
        "Q1": BEST.Q1, "i": i, "trough": rfi[time < (ITEM.R + i - 1) * BEST.T2][-1],
    }  # fmt: skip


def consumable(Q1=310.81256, A1=8, D=1300, h1=0.225, p=5):
    shelf = np.linspace(Q1, 0, 60_000)

    def cost(B):
        return A1 * D / Q1 + np.maximum(h1 * (shelf - B), p * (B - shelf)).mean()

    K, B = least(cost, 0, Q1)
    assert approx((0.0430622, 66.921364), rel=1e-3) == (B / Q1, K)  # stockpyl's example 3.8
    return {"Q1": Q1, "A1": A1, "D": D, "h1": h1, "x": B / Q1, "K": K}


def test_each_displayed_formula_fits_the_stock_and_no_flipped_sign_does():
    cases = [slow_shop(), factory(), waiting(), waiting(B=1.5), consumable()]
    assert len(displayed(LESSON)) > 10
    for formula in displayed(LESSON):
        assert any(holds(formula, case) for case in cases), formula
        for wrong in with_a_sign_flipped(formula):
            assert not any(holds(wrong, case) for case in cases), wrong


def test_a_slower_shop_holds_less_of_both_stocks_and_starts_on_a_smaller_pile():
    _, fast_rfi, fast_pile = cycle(ITEM, BEST.Q2, BEST.n, ITEM.R, mu=600)
    _, slow_rfi, slow_pile = cycle(ITEM, BEST.Q2, BEST.n, ITEM.R, mu=200)
    assert slow_rfi.mean() < fast_rfi.mean()
    assert slow_pile.mean() < fast_pile.mean()
    assert slow_pile.max() < fast_pile.max()  # the pile peaks as a run starts


@pytest.mark.slow
def test_the_lessons_code_finds_what_the_stock_does():
    names, shop, best = {}, slow_shop(), waiting()
    for code in sources(LESSON, "code"):
        if "explorers." not in code and "check(" not in code and not code.startswith("%%"):
            exec(code, names)
    found = [
        float(names[name]) for name in ("runs", "bought_lot", "repair_lot", "shift", "waiting")
    ]
    assert found == approx([shop["n"], shop["Q1"], shop["Q2"], best["B"], best["w"]], rel=2e-3)
    assert names["new_cost"] == approx(best["K"], rel=1e-4)
    moved = names["move_stock"](ITEM, shop["Q1"], shop["Q2"], shop["n"], shop["mu"], ITEM.R)
    assert moved == approx((shop["K"], 0), rel=1e-4, abs=1e-3)
