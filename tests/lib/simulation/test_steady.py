import dataclasses

import numpy as np
import pytest
from pytest import approx

import repairable_lib as lib
from repairable_lib import EXAMPLE_1, EXAMPLE_2, run_policy, sawtooth_curves
from tests.exact import exact_cost
from tests.items import EDGES, random_items, typed_cases

SOLVERS = [lib.optimal_policy, lib.substitution_policy, lib.split_policy]


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_simulation_confirms_every_formula(solver):
    for item in random_items(60, seed=4) + EDGES:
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


@pytest.mark.parametrize("solver", [*SOLVERS, lib.warehouse_plan])
def test_the_exact_curves_are_the_simulated_ones(solver):
    for item in random_items(40, seed=6) + EDGES:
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


@pytest.mark.parametrize("rule", ["clock", "just in time"])
def test_any_lots_run_as_they_do_in_exact_arithmetic(rule):
    for item, Q1, Q2 in [*typed_cases(20, seed=2), (EXAMPLE_1, 5, 9), (EXAMPLE_2, 95, 203)]:
        run = run_policy(item, lib.policy_for_lots(item, Q1, Q2), rule=rule)
        assert run.cost == approx(exact_cost(item, Q1, Q2, rule), rel=1e-10)
        assert run.settled and run.lowest_rfi == 0 and run.curves.nrfi.level.min() >= -1e-9


@pytest.mark.parametrize("rule", ["clock", "just in time"])
def test_the_simulation_confirms_the_true_cost_of_lots_that_never_repeat(rule):
    for item in random_items(3, seed=10, decades=0.5):
        lots = lib.policy_for_lots(item, 10 * 2**0.5, 10)
        expected = lib.true_cost(item, lots.Q1, lots.Q2, rule)
        assert run_policy(item, lots, rule=rule).cost == approx(expected, rel=2e-4)


@pytest.mark.parametrize("Q1", [4.862, 4.8625])  # n is a hair below 5, and a hair above
def test_a_slow_drift_is_followed_all_the_way_round(Q1):
    lots = lib.policy_for_lots(EXAMPLE_1, Q1, 9.001)
    run = run_policy(EXAMPLE_1, lots)
    assert run.cost == approx(1728.38, rel=1e-4) and run.settled and not run.notes


def test_a_run_that_cannot_settle_says_so(monkeypatch):
    monkeypatch.setattr("repairable_lib.simulation.steady.LONG_RUN_LOTS", 20_000)
    run = run_policy(EXAMPLE_1, lib.policy_for_lots(EXAMPLE_1, 4.862, 9.001))
    assert not run.settled and "did not settle" in str(run)


@pytest.mark.parametrize("solver", [*SOLVERS, lib.warehouse_plan])
@pytest.mark.parametrize("change", [{"r0": 0.8}, {"r0": 1}, {"r2": 0.7}, {"D": 480}])
def test_a_policy_met_by_another_item_is_run_truly_or_refused(solver, change):
    item, policy = EXAMPLE_1.replace(**change), solver(EXAMPLE_1)
    Q2 = item.r2 * policy.X2 if solver is lib.warehouse_plan else policy.Q2
    run = run_policy(item, policy, years=400)
    assert run.cost == approx(lib.true_cost(item, policy.Q1, Q2, policy.rule), rel=2e-3)
    assert run.lowest_rfi == 0 and run.curves.nrfi.level.min() > -1e-9
    assert "another item" in str(run)
    with pytest.raises(ValueError, match=r"another D, r0 or r2.*run_policy"):
        sawtooth_curves(item, policy)


@pytest.mark.parametrize("function", [run_policy, sawtooth_curves])
def test_bare_lots_are_not_a_policy(function):
    with pytest.raises(ValueError, match="not a tuple. policy_for_lots"):
        function(EXAMPLE_1, (5, 9))


def test_other_costs_and_lead_times_do_not_make_another_item():
    item, policy = EXAMPLE_1.replace(h1=7, tau2=0.1), lib.best_policy(EXAMPLE_1)
    assert not run_policy(item, policy).notes
    curves = sawtooth_curves(item, policy)
    assert curves.inductions[0] == approx(curves.repairs[1] - 0.1)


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


def test_backorders_are_the_area_below_zero():
    # Lots of 10 every 0.15 years meet a demand of 100: the shelf is empty from 0.1 to 0.15, when
    # 5 are owed, and from 0.2 to 0.3, when 10 are.
    item = lib.Item(D=100, r0=0, r2=0, A1=3, A2=0, h1=6, h2=0)
    run = run_policy(item, lib.policy_for_lots(item, 10, 0), years=0.3, procure_every=0.15)
    assert run.average_backorders == approx((5 * 0.05 + 10 * 0.1) / 2 / 0.3)
    assert run.average_rfi == approx((10 * 0.1 + 5 * 0.05) / 2 / 0.3)
    assert (run.lowest_rfi, run.cost) == approx((-10, 2 * 3 / 0.3 + 6 * run.average_rfi))


def test_the_simulation_ignores_the_formulas_cost():
    policy = lib.optimal_policy(EXAMPLE_1)
    blind = dataclasses.replace(policy, components=lib.Costs(0, 0, 0, 0))
    assert run_policy(EXAMPLE_1, blind).cost == approx(1684.5002)


@pytest.mark.parametrize(
    "options, words",
    [({"years": -1}, "years"), ({"years": 1e9}, "limit"), ({"procure_every": 1}, "years"),
     ({"years": 1, "procure_every": 1e-12}, "limit"), ({"rule": "soon"}, "rule")],
)  # fmt: skip
def test_bad_runs_are_refused(options, words):
    with pytest.raises(ValueError, match=words):
        run_policy(EXAMPLE_1, lib.optimal_policy(EXAMPLE_1), **options)


def test_a_run_names_its_rule_beside_its_cost():
    plan = lib.warehouse_plan(EXAMPLE_1)
    assert "cost (rule: just in time)" in str(run_policy(EXAMPLE_1, plan, years=1))
    assert "cost (rule: clock)" in str(run_policy(EXAMPLE_1, plan, years=1, rule="clock"))
