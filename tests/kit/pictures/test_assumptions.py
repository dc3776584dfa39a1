"""Lesson 13's pictures and answers, against stock added up in small steps of time."""

import numpy as np
import pytest

import repairable_lib as lib
from repairable_kit import explorers
from repairable_kit.exercises import BANK, PUMP, check
from tests.kit.pictures.looking import K, drawn, shown
from tests.stepped import cycle, price


def leanest_safe_phase(item, Q2, n, mu):
    shelves = {k: cycle(item, Q2, n, k, mu)[1] for k in np.arange(0, 1, 0.04)}
    return min((rfi.mean(), k) for k, rfi in shelves.items() if rfi.min() > -1e-6)


@pytest.mark.parametrize(
    "item, mu, Q2, n",
    [(lib.EXAMPLE_1, 200, 14.76, 3), (lib.EXAMPLE_1, 120, 9, 5), (lib.SKETCH, 90, 12, 1)],
)
def test_the_slow_shop_draws_and_says_what_the_stock_does(item, mu, Q2, n):
    shop = explorers.finite_shop(item)
    shop.set(mu=mu, Q2=Q2, n=n)
    said, (top, middle, bottom) = shown(shop), shop.pens
    time, rfi, nrfi = cycle(item, Q2, n, said["phase k"], mu)
    accounts = sum(np.interp(time, *drawn(top, key)) for key in ("bought", "stock"))
    assert np.allclose(accounts, rfi) and rfi.min() == pytest.approx(0, abs=1e-3)
    assert np.allclose(np.interp(time, *drawn(middle, "stock")), rfi)
    assert np.allclose(np.interp(time, *drawn(bottom, "stock")), nrfi, atol=1e-3)
    assert [said["average RFI"], said["average NRFI"], said["annual cost K"]] == pytest.approx(
        [rfi.mean(), nrfi.mean(), price(item, Q2, n, rfi, nrfi)], rel=1e-3
    )
    assert said["busy share ρ"] == pytest.approx(np.mean(np.diff(nrfi) < 0), abs=1e-3)


@pytest.mark.parametrize("label, mu", [("13.1", 1080), ("13.2", 540)])
def test_no_safe_phase_holds_less_than_the_slow_shop(label, mu):
    least, k = leanest_safe_phase(PUMP, 36, 3, mu)
    shop = explorers.finite_shop(PUMP)
    shop.set(mu=mu, Q2=36, n=3)
    assert shown(shop)["phase k"] == pytest.approx(k) and check(label, least)


@pytest.mark.parametrize(
    "item, B, p, k",
    [(lib.EXAMPLE_1, 1.976, 900, 0.0975), (lib.EXAMPLE_1, 2, 900, 0.15),
     (lib.EXAMPLE_1, 4.5, 200, 0.9), (lib.SKETCH, 3, 500, 0)],
)  # fmt: skip
def test_backorders_draw_and_say_what_the_stock_does(item, B, p, k):
    waiting, best = explorers.backorders(item), lib.optimal_policy(item)
    waiting.set(B=B, p=p, k=k)
    said, (left, right) = shown(waiting), waiting.pens
    time, rfi, nrfi = cycle(item, best.Q2, best.n, k)
    net = rfi - B
    assert np.allclose(np.interp(time, *drawn(left, "stock")), net) and "short" in left.drawn
    names = "average on the shelf", "average waiting w", "empty share x"
    assert [said[name] for name in names] == pytest.approx(
        [net.clip(0).mean(), (-net).clip(0).mean(), np.mean(net < 0)], rel=2e-3
    )
    points = [*drawn(right, "cost").T[::12], *drawn(right, "here").T, (B, said["annual cost K"])]
    for shift, cost in points:
        assert cost == pytest.approx(price(item, best.Q2, best.n, rfi - shift, nrfi, p), rel=1e-3)


def test_the_pumps_best_shift():
    _, rfi, nrfi = cycle(PUMP, 36, 3, PUMP.R)
    best = min(np.arange(15, 20, 0.05), key=lambda B: price(PUMP, 36, 3, rfi - B, nrfi, 120))
    assert BANK["13.3"]().answer == pytest.approx(best, abs=0.05)


def test_with_backorders_somewhat_larger_lots_are_cheaper():
    item, costs = lib.EXAMPLE_1, []
    for scale in (1, 1.07):
        _, rfi, nrfi = cycle(item, 9.001 * scale, 5, item.R)
        costs.append(price(item, 9.001 * scale, 5, rfi - 1.976 * scale, nrfi, 900))
    assert costs[0] == pytest.approx(1575.31, abs=0.1) and costs[1] < costs[0] - 3


def test_the_price_break():
    Q1, n = np.meshgrid(np.arange(20, 140, 0.05).round(2), np.arange(1, 20))
    bill = K(PUMP, Q1, Q1 * 0.72 / (0.28 * n)) - np.where(Q1 >= 80, 3 * 168, 0)
    assert check("13.5", bill[Q1 < 80].min() - bill.min())
