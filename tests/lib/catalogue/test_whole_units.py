import itertools
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

import repairable_lib as lib
from repairable_lib import Catalogue, IncompatibleLimits, solve_catalogue
from repairable_lib.catalogue import search
from repairable_lib.catalogue.bounds import Problem
from repairable_lib.catalogue.limits import tight_limits
from repairable_lib.catalogue.multipliers import Side
from tests.items import random_items

THREE = Catalogue.from_items(lib.SECTION_6_ITEMS)


def whole(catalogue, **limits):
    return solve_catalogue(catalogue, whole_units=True, **limits)


def repair_terms(c, X2, row=slice(None)):
    """(cost, inductions, value) of inducting X2 carcasses, written out apart from the library."""
    inductions, Q2 = c.r0[row] * c.D[row] / X2, c.r2[row] * X2
    holding = c.h1[row] * c.r0[row] * c.r2[row] * Q2 / 2 + c.h2[row] * X2 / 2
    return c.A2[row] * inductions + holding, inductions, c.C2[row] * Q2


def buying_terms(c, Q1, row=slice(None)):
    r = c.r0[row] * c.r2[row]
    orders, H = (1 - r) * c.D[row] / Q1, np.minimum(c.h1[row], c.h2[row] / c.r2[row])
    return c.A1[row] * orders + (c.h1[row] * (1 - r) + H * r) * Q1 / 2, orders, c.C1[row] * Q1


SIDES = {("L", "I2"): (repair_terms, "X2"), ("P", "I1"): (buying_terms, "Q1")}


def cost_if_sound(plan, names):
    """The cost of one side, once its lots are known to be whole and within the limits."""
    terms, lot = SIDES[names]
    lots = getattr(plan, lot)
    assert lots.dtype.kind == "i" and lots.min() >= 1
    cost, *used = (part.sum() for part in terms(plan.catalogue, lots))
    for name, total in zip(names, used, strict=True):
        assert plan.usage[name] == approx(total, rel=1e-11)
        assert plan.usage[name] <= plan.limits.get(name, np.inf)
    assert cost == approx(plan.repair_cost if lot == "X2" else plan.procurement_cost, rel=1e-11)
    assert plan.unconstrained_cost * (1 - 1e-6) <= plan.lower_bound <= plan.cost
    return cost


def squeezed(c, names, rng):
    """Limits on both sides of the edge of the possible."""
    free = whole(c).usage
    count, value = (free[name] for name in names)
    _, lots, worth = SIDES[names][0](c, 1)
    share = np.sqrt(lots * worth).sum() / np.sqrt(count * value) * (1 + 10 ** rng.uniform(-4, -1))
    shift = rng.uniform(0.6, 1.3)
    return {names[0]: count * share * shift, names[1]: value * share / shift}


def small_lots(size, seed):
    items = random_items(size, seed, decades=0.7)
    return Catalogue.from_items(item.replace(D=item.D / 30) for item in items)


def by_brute_force(c, names, limits):
    terms, totals = SIDES[names][0], np.zeros((3, 1))
    for row in range(len(c)):
        lots = np.arange(1, limits[names[1]] / terms(c, 1, row)[2] + 1)
        totals = (totals[:, :, None] + np.array(terms(c, lots, row))[:, None]).reshape(3, -1)
        totals = totals[:, (totals[1] <= limits[names[0]]) & (totals[2] <= limits[names[1]])]
    return totals[0].min(initial=np.inf)


def by_milp(c, names, limits):
    """One yes-or-no variable for each item and each lot from 1 to 150."""
    row, lots = np.divmod(np.arange(150 * len(c)), 150)
    cost, count, value = SIDES[names][0](c, lots + 1, row)
    one_each = csr_array((np.ones(len(row)), (row, np.arange(len(row)))))
    shares = 1e4 * np.array([count / limits[names[0]], value / limits[names[1]]])
    result = milp(
        cost, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0, "presolve": False},
        constraints=[LinearConstraint(one_each, 1, 1), LinearConstraint(shares, ub=1e4)],
    )  # fmt: skip
    return result.fun if result.success else np.inf


def assert_as_good_as(peer, size, seeds):
    outcomes = set()
    for seed, names in itertools.product(seeds, SIDES):
        c = small_lots(size, seed)
        limits = squeezed(c, names, np.random.default_rng(seed))
        best = peer(c, names, limits)
        try:
            plan = whole(c, **limits)
        except IncompatibleLimits as error:
            assert error.proved and best == np.inf
        else:
            assert cost_if_sound(plan, names) == approx(best, rel=1e-9)
            assert plan.lower_bound == approx(plan.cost, rel=1e-9)
        outcomes.add(best == np.inf)
    return outcomes


@pytest.mark.parametrize("size", [1, 2, 3])
def test_brute_force_agrees(size):
    assert assert_as_good_as(by_brute_force, size, range(15)) == {True, False}


@pytest.mark.slow
def test_highs_agrees_on_ten_items():
    assert False in assert_as_good_as(by_milp, 10, range(5))


@pytest.mark.slow
@pytest.mark.parametrize("branches", [1, 500])
def test_a_search_cut_short_still_has_a_true_bound(branches, monkeypatch):
    effort = search.Effort(gap=1e-10, branches=branches, items=2, width=10)
    monkeypatch.setattr(search, "effort_for", lambda size: effort)
    names, gaps = ("L", "I2"), []
    for seed in range(12):
        c = small_lots(4, seed)
        limits = squeezed(c, names, np.random.default_rng(seed))
        best = by_brute_force(c, names, limits)
        try:
            plan = whole(c, **limits)
        except IncompatibleLimits as error:
            assert best == np.inf or not error.proved
            assert ("not proved" in str(error)) != error.proved
            continue
        bound = plan.lower_bound - plan.procurement_cost
        assert bound <= best * (1 + 1e-12) <= cost_if_sound(plan, names) * (1 + 1e-11)
        gaps.append(1 - plan.lower_bound / plan.cost)
        assert ("is the best whole plan" in str(plan)) == (gaps[-1] < 1e-9)
        if saving := re.search(r"more than ([\d.]+)%", str(plan)):
            assert 100 * gaps[-1] <= float(saving[1]) <= 110 * gaps[-1]
    assert (max(gaps) < 1e-9) == (branches == 500)


@pytest.mark.parametrize("free_lot, width", [(3, 1), (3, 50), (700, 1000)])
def test_a_blind_beam_keeps_the_bound_of_what_it_drops(free_lot, width):
    """With no prices to guide it, the first lot starts far from its best: twice its free size."""
    same = np.ones(2)
    side = Side(free_lot**2 * same, 1.001 * free_lot * same, same, 0 * same)
    problem = Problem(side, 1.0 * same, 9999 * same)
    best = min(
        side.cost(np.array(lots)).sum()
        for lots in itertools.product(range(2 * free_lot - 3, 2 * free_lot + 4), repeat=2)
        if side.count(np.array(lots)) <= 1
    )
    with np.errstate(divide="ignore"):
        lots, bound = search._beam(problem, np.zeros((1, 2)), np.zeros(3), np.inf, width)
    assert bound <= best <= side.cost(lots).sum()


def test_a_plans_own_usage_gives_it_back():
    for size in (4, 10):
        c = lib.synthetic_catalogue(size, seed=size)
        plan = whole(c, **{name: 0.8 * whole(c).usage[name] for name in ("P", "L")})
        assert whole(c, **plan.usage).cost == approx(plan.cost, rel=1e-9)


def test_the_section_6_items():
    plan = whole(THREE, L=50)
    assert (plan.Q1.tolist(), plan.X2.tolist()) == ([8, 77, 6], [15, 103, 11])
    assert plan.cost == approx(8700.149, abs=1e-3) and set(plan.rule) == {"just in time"}
    assert "at most $8,700.15" in str(plan) and "is the best whole plan" in str(plan)
    assert "just in time for 3 of the items" in str(plan)
    alone = zip(THREE, plan.Q1, plan.X2, strict=True)
    clock = sum(lib.WarehousePlan(item=x, Q1=Q1, X2=X2, rule="clock").cost for x, Q1, X2 in alone)
    assert f"as in the report, these lots cost at most ${clock:,.2f}" in str(plan)
    assert plan.lots().rows[0][:5] == ["Item 1", 8, 15, approx(14.25), "just in time"]
    assert (THREE.D / whole(THREE, P=50, as_printed=True).Q1).sum() == approx(49.5, abs=0.5)


def test_without_limits_each_item_gets_its_warehouse_plan():
    one = lib.EXAMPLE_1
    edges = [one.replace(r0=0), one.replace(r2=0), one.replace(r0=1, r2=1, h1=0, A1=0)]
    items = [*random_items(20, 1), *edges, one.replace(h2=99), one.replace(h2=0), lib.MOSTLY_LOST]
    plan, alone = whole(Catalogue.from_items(items)), [lib.warehouse_plan(x) for x in items]
    for name in ("Q1", "X2", "rule"):
        assert getattr(plan, name).tolist() == [getattr(each, name) for each in alone]
    assert list(plan.item_costs) == approx([each.cost for each in alone])
    assert list(plan.n) == approx([each.n for each in alone])
    assert plan.cost == approx(plan.unconstrained_cost) == plan.lower_bound


def test_items_with_one_kind_of_lot_meet_only_its_limits():
    consumable, never_lost = lib.EXAMPLE_1.replace(r0=0), lib.EXAMPLE_1.replace(r0=1, r2=1)
    plan = whole(Catalogue.from_items([consumable, never_lost]), P=2, L=3, I1=30_000, I2=10_000)
    assert (plan.Q1.tolist(), plan.X2.tolist()) == ([60, 0], [0, 40])
    assert whole(Catalogue.from_items([consumable]), L=1e-9, I2=1e-9).usage["L"] == 0


def test_a_limit_that_is_just_met_counts_as_met():
    c = Catalogue(D=[1, 2], r0=0, r2=0, A1=1, A2=0, h1=1, h2=0, C1=[0.1, 0.2])
    plan = whole(c, P=3, I1=0.3)
    assert plan.Q1.tolist() == [1, 1] and plan.usage["I1"] <= 0.3
    with pytest.raises(IncompatibleLimits, match="proved, as lots of one.*I1 to at least 0.3\\.$"):
        whole(c, I1=0.3 - 1e-11)


@pytest.mark.parametrize(
    "size", [3, *(pytest.param(x, marks=pytest.mark.slow) for x in (10, 2000))]
)
def test_the_limits_that_an_error_suggests_would_do(size):
    c = lib.synthetic_catalogue(size)
    limits = {name: 0.9 * value for name, value in tight_limits(c).items() if name in ("L", "I2")}
    with pytest.raises(IncompatibleLimits, match="this is proved") as caught:
        whole(c, **limits)
    typed = re.findall(r"(\w+) to at least ([\d,.]+\d)", str(caught.value))
    assert caught.value.proved and [name for name, _ in typed] == ["I2", "L"]
    for name, text in typed:
        for value in (float(text.replace(",", "")), caught.value.least[name]):
            cost_if_sound(whole(c, **{**limits, name: value}), ("L", "I2"))
        with pytest.raises(IncompatibleLimits):
            whole(c, **{**limits, name: 0.9999 * value})


def test_conflicts_on_both_sides_are_told_together():
    with pytest.raises(IncompatibleLimits, match="P = 10 and I1.*L = 50 and I2") as caught:
        whole(THREE, P=10, I1=10_000, L=50, I2=17_010)  # fractional lots would meet L and I2
    assert set(caught.value.least) == {"P", "I1", "L", "I2"}


@pytest.mark.parametrize("size", [30, pytest.param(100, marks=pytest.mark.slow), 1000, 31_000])
def test_larger_catalogues_come_close_to_their_bound(size):
    c = lib.synthetic_catalogue(size)
    plan = whole(c, **tight_limits(c))
    assert sum(cost_if_sound(plan, names) for names in SIDES) < plan.lower_bound * (1 + 1e-5)


def test_thousands_of_items_alike_share_out_the_limit():
    c = Catalogue.from_items([lib.EXAMPLE_1] * 5000)
    plan = whole(c, L=5000 * 11, I2=5000 * 2470)
    assert cost_if_sound(plan, ("L", "I2")) + plan.procurement_cost < plan.lower_bound * 1.00001
    assert set(plan.X2) == {10, 11}


@pytest.mark.slow
@pytest.mark.parametrize("decades", [0.01, 2, 6])
def test_any_scale_gives_a_plan_or_limits_that_would_do(decades):
    for seed, names in itertools.product((0, 1, 2, 4), SIDES):
        c = Catalogue.from_items(random_items(2 + seed**3, seed, decades))
        limits = squeezed(c, names, np.random.default_rng(seed))
        try:
            plan = whole(c, **limits)
        except IncompatibleLimits as error:
            plan = whole(c, **{**limits, names[1]: error.least[names[1]]})
        cost_if_sound(plan, names)


@pytest.mark.parametrize("whole_units", [False, True])
def test_the_simulation_runs_at_the_cost_as_run(whole_units):
    plan = solve_catalogue(THREE, L=50, whole_units=whole_units)
    lots = zip(THREE, plan.Q1, plan.Q2, plan.rule, strict=True)
    runs = [
        lib.run_policy(item, lib.policy_for_lots(item, Q1, Q2), rule=rule)
        for item, Q1, Q2, rule in lots
    ]
    assert sum(run.cost for run in runs) == approx(plan.cost_as_run, rel=5e-4)
    assert (plan.cost_as_run <= plan.cost) == whole_units
