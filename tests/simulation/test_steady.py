import dataclasses
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

import repairable_lib as lib
from repairable_lib import EXAMPLE_1, EXAMPLE_2, run_policy, sawtooth_curves
from tests.items import random_items

SOLVERS = [lib.optimal_policy, lib.substitution_policy, lib.split_policy]
EDGES = [EXAMPLE_1.replace(r0=0), EXAMPLE_1.replace(r2=0), EXAMPLE_1.replace(r0=1, r2=1),
         EXAMPLE_1.replace(tau2=0), EXAMPLE_1.replace(r0=1, r2=0.9999),
         lib.MOSTLY_LOST]  # fmt: skip


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_simulation_confirms_every_formula(solver):
    for item in random_items(150, seed=4) + EDGES:
        policy = solver(item)
        run = run_policy(item, policy)
        assert run.cost == approx(policy.cost, rel=1e-9)
        assert item.h2 * run.average_nrfi == approx(policy.components.holding_nrfi, rel=1e-9)
        assert run.lowest_rfi == 0


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 1])
def test_any_phase_matches_4_9_over_many_cycles(share):
    for n, item in enumerate(random_items(30, seed=5), 1):
        policy = lib.policy_for_lots(item, n * 7 * item.R / item.r, 7, k=share * item.R)
        for years in (None, 25 * policy.T1):
            assert run_policy(item, policy, years).cost == approx(policy.cost, rel=1e-9)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_exact_curves_are_the_simulated_ones(solver):
    for item in random_items(80, seed=6) + EDGES:
        policy = solver(item)
        for years in (0.137 * policy.cycle, 3.3137 * policy.cycle):
            drawn, run = sawtooth_curves(item, policy, years), run_policy(item, policy, years)
            for stock in ("rfi", "nrfi"):
                exact, moved = getattr(drawn, stock), getattr(run.curves, stock)
                assert exact.average() == approx(moved.average(), rel=1e-7)
                assert exact.level.min() > -1e-7
            assert drawn.repairs == approx(run.curves.repairs)
            assert drawn.procurements == approx(run.curves.procurements)


@pytest.mark.parametrize("solver", SOLVERS)
def test_each_nrfi_drop_comes_tau2_before_its_rfi_jump(solver):
    curves = sawtooth_curves(EXAMPLE_1, solver(EXAMPLE_1), years=3)
    due = curves.inductions[curves.inductions < 2.7] + 0.25
    assert len(due) > 5 and np.abs(due[:, None] - curves.repairs).min(axis=1).max() < 1e-12


def test_curves_are_vertices_not_samples():
    assert len(sawtooth_curves(EXAMPLE_1, lib.optimal_policy(EXAMPLE_1)).rfi.time) == 2 * 12 + 2


def exact_average_rfi(r, Q1, Q2):
    """The long run in exact fractions, with one unit of demand as the unit of time."""
    stock, wait, area, time = Fraction(Q1), (1 - r) * Q2 / r, 0, 0
    start = (stock, wait)
    while True:
        step = min(stock, wait)
        area, time = area + step * (stock - step / 2), time + step
        stock, wait = stock - step, wait - step
        stock, wait = (stock + Q2, Q2 / r) if wait == 0 else (Fraction(Q1), wait)
        if (stock, wait) == start:
            return float(area / time)


@pytest.mark.parametrize(
    "item, r, cost",
    [(EXAMPLE_1, Fraction(19, 20) ** 2, 1728.51), (EXAMPLE_2, Fraction(9, 10) ** 2, 7314.27)],
)
def test_rounded_lots_in_the_long_run(item, r, cost):
    policy = lib.rounded_policy(item)
    run = run_policy(item, policy)
    assert run.cost == approx(cost, rel=1e-4)
    exact = exact_average_rfi(r, int(policy.Q1), int(policy.Q2))
    assert run.average_rfi == approx(exact, rel=1e-10)


def test_lots_that_never_repeat_cost_what_half_the_phase_does():
    for item in (EXAMPLE_1, lib.COSTLY_INDUCTION):
        policy = lib.unconstrained_policy(item)
        half = lib.annual_cost(item, policy.Q1, policy.Q2, k=item.R / 2)
        assert run_policy(item, policy).cost == approx(half, rel=1e-4)


def test_a_fixed_clock_runs_short_or_piles_up():
    policy = lib.rounded_policy(EXAMPLE_1)
    late = run_policy(EXAMPLE_1, policy, 1.1 * policy.T1, procure_every=policy.T1)
    # Just before the sixth repair lot, one bought lot and five repaired ones have come in.
    issued = 120 * (5 + EXAMPLE_1.R) * policy.T2
    assert late.lowest_rfi == approx(5 + 5 * 9 - issued) and late.average_backorders > 0
    early = run_policy(EXAMPLE_1, policy, 500 * policy.T2, procure_every=5 * policy.T2)
    assert early.curves.rfi.level[-1] / 100 == approx(0.1385, abs=5e-5)


def test_the_simulation_ignores_the_formulas_cost():
    policy = lib.optimal_policy(EXAMPLE_1)
    blind = dataclasses.replace(policy, components=lib.Costs(0, 0, 0, 0))
    assert run_policy(EXAMPLE_1, blind).cost == approx(1684.5002)


@pytest.mark.parametrize(
    "options, words",
    [({"years": -1}, "years"), ({"years": 1e9}, "limit"), ({"procure_every": 1}, "years"),
     ({"years": 1, "procure_every": 1e-12}, "limit")],
)  # fmt: skip
def test_bad_runs_are_refused(options, words):
    with pytest.raises(ValueError, match=words):
        run_policy(EXAMPLE_1, lib.optimal_policy(EXAMPLE_1), **options)
