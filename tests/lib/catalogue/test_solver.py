import itertools
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from pytest import approx
from scipy.optimize import minimize

import repairable_lib as lib
from repairable_lib import Catalogue, Item, solve_catalogue
from tests.items import random_items

THREE = Catalogue.from_items(lib.SECTION_6_ITEMS)
NAMES = ("P", "L", "I1", "I2")
SUBSETS = [subset for size in range(5) for subset in itertools.combinations(NAMES, size)]


def test_the_section_6_example():
    free, limited = solve_catalogue(THREE), solve_catalogue(THREE, L=50)
    assert list(free.Q2) == approx([11.6439, 83.0082, 8.2335], abs=6e-5)
    assert (free.usage["L"], free.repair_cost) == approx((60.0409, 6004.088))
    assert list(limited.Q2) == approx([13.9822, 99.6777, 9.8869], abs=6e-5)
    assert (limited.multipliers["L"], limited.repair_cost) == approx((22.0982, 6104.908), rel=3e-6)
    assert limited.unconstrained_cost == approx(free.cost)
    assert free.n[1] == approx(lib.unconstrained_policy(THREE[1]).n)


def test_the_mo_book_case():
    catalogue = Catalogue(
        D=[1300, 700, 500, 2000], r0=0, r2=0, A1=[200, 250, 200, 180], A2=0,
        h1=[1, 2.8, 1.2, 0.8], h2=0, C1=[3, 8, 5, 3],
    )  # fmt: skip
    plan = solve_catalogue(catalogue, I1=4000, L=1, I2=1)
    assert list(plan.Q1) == approx([306.2, 153.2, 151.0, 367.0], abs=0.06)
    assert not plan.Q2.any()


def usage(c, Q1, Q2):
    r = c.r0 * c.r2
    return {
        "P": ((1 - r) * c.D / np.where(r < 1, Q1, 1)).sum(),
        "L": (r * c.D / np.where(r > 0, Q2, 1)).sum(),
        "I1": (c.C1 * Q1)[r < 1].sum(),
        "I2": (c.C2 * Q2)[r > 0].sum(),
    }


def limits_between(c, gap, shift=1.0):
    """Limits whose products exceed the least possible by the fraction `gap`."""
    r, free = c.r0 * c.r2, solve_catalogue(c).usage
    limits = {}
    for count, value, flow, price in (("P", "I1", 1 - r, c.C1), ("L", "I2", r, c.C2)):
        least = np.sqrt(flow * c.D * price).sum() ** 2
        limits[count] = shift * np.sqrt(least * free[count] / free[value])
        limits[value] = least * (1 + gap) / limits[count]
    return limits


def mixed_catalogue(count, seed, decades):
    items = random_items(count, seed, decades)
    edges = [items[0].replace(r0=0), items[1].replace(r0=1, r2=1)]
    return Catalogue.from_items([*items, *edges, lib.MOSTLY_LOST.replace(C1=50, C2=20)])


@pytest.mark.slow
@pytest.mark.parametrize("subset", SUBSETS, ids="+".join)
def test_a_general_solver_agrees(subset):
    c = mixed_catalogue(3, seed=len(subset) % 2 + 1, decades=0.5)
    limits = {name: value for name, value in limits_between(c, 0.01).items() if name in subset}
    plan = solve_catalogue(c, **limits)
    assert all(plan.multipliers[name] > 0 for name in subset)
    items = list(c)

    def cost(x):
        lots = zip(items, *np.exp(x).reshape(2, -1), plan.k, strict=True)
        return sum(lib.annual_cost(*arguments) for arguments in lots) / plan.unconstrained_cost

    def slack(x):
        used = usage(c, *np.exp(x).reshape(2, -1))
        return [1.0] + [np.log(limits[name] / used[name]) for name in limits]

    found = minimize(
        cost, np.full(2 * len(c), 3.0), method="SLSQP", constraints={"type": "ineq", "fun": slack},
        bounds=[(-5, 10)] * (2 * len(c)), options={"ftol": 1e-13, "maxiter": 500},
    )  # fmt: skip
    assert found.fun * plan.unconstrained_cost == approx(plan.cost, rel=1e-7)
    lots = np.concatenate([plan.Q1, plan.Q2])
    assert np.exp(found.x)[lots > 0] == approx(lots[lots > 0], rel=2e-3)


def assert_optimal(c, limits):
    plan = solve_catalogue(c, **limits)
    price, used, r = plan.multipliers, usage(c, plan.Q1, plan.Q2), c.r0 * c.r2
    for name, limit in limits.items():
        assert price[name] >= 0 and used[name] <= limit * (1 + 1e-11)
        assert price[name] == 0 or used[name] == approx(limit, rel=1e-11)
    falling = (c.A1 + price["P"]) * (1 - r) * c.D
    np.testing.assert_allclose(plan.Q1**2 * (c.h1 / 2 + price["I1"] * c.C1), falling, rtol=1e-10)
    holding = c.h2 / (2 * c.r2) + c.h1 * (0.5 - plan.k) + price["I2"] * c.C2
    np.testing.assert_allclose(plan.Q2**2 * holding, (c.A2 + price["L"]) * r * c.D, rtol=1e-10)


@pytest.mark.parametrize(
    "decades", [1, *(pytest.param(x, marks=pytest.mark.slow) for x in (0.01, 4, 9))]
)
@pytest.mark.parametrize("gap", [0, 1e-14, 1e-12, 1e-9, 1e-5, 0.1, 100])
def test_optimality_across_scales_and_at_the_edge(decades, gap):
    for seed in range(12):
        c = mixed_catalogue(2 + seed**2, seed, decades)
        for shift in (1e-4, 0.7, 1, 1e3):
            assert_optimal(c, limits_between(c, gap, shift))


def test_one_item_and_free_repairs():
    for items in ([lib.EXAMPLE_1], [lib.EXAMPLE_1, lib.EXAMPLE_2.replace(C2=0)]):
        c = Catalogue.from_items(items)
        for gap, shift in itertools.product((0, 1e-6, 1), (0.1, 1, 10)):
            assert_optimal(c, limits_between(c, gap, shift))


def test_a_multiplier_is_the_saving_from_one_more_unit():
    limits = limits_between(THREE, 1e-4)
    plan = solve_catalogue(THREE, **limits)
    for name, limit in limits.items():
        eased = solve_catalogue(THREE, **{**limits, name: limit * (1 + 1e-8)})
        saving = (plan.cost - eased.cost) / (limit * 1e-8)
        assert saving == approx(plan.multipliers[name], rel=1e-3, abs=1e-3)


def test_incompatible_limits_name_values_that_work():
    with pytest.raises(lib.IncompatibleLimits, match="L = 50 and I2 = 17,000") as caught:
        solve_catalogue(THREE, L=50, I2=17_000)
    assert caught.value.least["I2"] == approx(17_006.78, abs=0.01)
    I2, L = (float(x.replace(",", "")) for x in re.findall(r"least ([\d,.]+\d)", str(caught.value)))
    assert solve_catalogue(THREE, L=50, I2=I2).usage["I2"] == approx(I2)
    assert solve_catalogue(THREE, L=L, I2=17_000).usage["L"] == approx(L)


def test_as_printed_counts_every_demand():
    plan = solve_catalogue(THREE, P=50, as_printed=True)
    assert (THREE.D / plan.Q1).sum() == approx(50)
    assert solve_catalogue(THREE, P=50).multipliers["P"] == 0


def test_the_summary_says_what_the_lots_really_cost():
    plan = solve_catalogue(THREE, L=50)
    assert "by 4-9: $8,970.37" in str(plan) and "cost $9,337.95 a year, 4.1% more" in str(plan)
    assert "whole_units=True" in str(plan) and not plan.notes and plan.lower_bound is None
    assert list(plan.X2) == approx(list(plan.Q2 / THREE.r2))
    assert plan == solve_catalogue(THREE, L=50) != solve_catalogue(THREE, L=51)


def test_absurd_items_are_named_worst_first():
    bad, worse = (lib.MOSTLY_LOST.replace(h2=h2, name=f"h2 {h2}") for h2 in (13, 12.43))
    slow = lib.EXAMPLE_1.replace(D=2, name="Slow")
    plan = solve_catalogue(Catalogue.from_items([lib.EXAMPLE_1, bad, slow, worse]))
    assert [note.split(":")[0] for note in plan.notes] == [
        "A lot is below one unit for Slow.", "h2 12.43", "h2 13",
    ]  # fmt: skip
    assert re.search(r"Q2 = 985\.\d+ .* promises \$1,334\.\d+ .* at \$12,130", plan.notes[1])


def test_an_item_without_4_15_is_planned_and_named():
    plan = solve_catalogue(Catalogue.from_items([lib.EXAMPLE_1, lib.MOSTLY_LOST]))
    assert plan.Q2[1] == approx(lib.unconstrained_policy(lib.MOSTLY_LOST, k=0.73 / 2).Q2)
    assert len(plan.notes) == 1 and "Mostly lost" in plan.notes[0]
    assert set(plan.usage) == {"P", "L"}


@pytest.mark.parametrize(
    "limits, words",
    [({"I1": 5}, "C1.*Mostly lost"), ({"I2": 5}, "C2"), ({"P": 0}, "P = 0"), ({"L": "9"}, "L = ")],
)
def test_bad_limits(limits, words):
    with pytest.raises(ValueError, match=words):
        solve_catalogue(Catalogue.from_items([lib.EXAMPLE_1, lib.MOSTLY_LOST]), **limits)


def test_a_list_of_items_is_pointed_to_the_catalogue():
    with pytest.raises(ValueError, match="from_items"):
        solve_catalogue([lib.EXAMPLE_1])


def test_columns_are_checked_like_items():
    columns = {"D": [1, 2], "r0": 0.5, "r2": 0.5, "A1": 1, "A2": 1, "h1": 1, "h2": 1}
    assert Catalogue(**columns)[1] == Item(**{**columns, "D": 2})
    for change, words in [({"r0": [1, 95]}, "item 2: r0"), ({"h1": [1, 2, 3]}, "h1 must"),
                          ({"A1": 0}, "A1 = 0"), ({"x": 1}, "x is not")]:  # fmt: skip
        with pytest.raises(ValueError, match=words):
            Catalogue(**{**columns, **change})


def test_any_column_sets_the_size():
    rest = {"r2": Decimal("0.9"), "A1": sympy.Integer(1), "A2": 1, "h1": Fraction(1, 2), "h2": 1}
    assert Catalogue(D=100, r0=[0.8, 0.9], **rest).D.tolist() == [100, 100]
    assert Catalogue(names="Pump", D=100, r0=0.8, **rest)["Pump"].h1 == 0.5
    for D, words in [([], "at least one"), ([[1, 2]], "flat list"), (["many"], "D must")]:
        with pytest.raises(ValueError, match=words):
            Catalogue(D=D, r0=0.8, **rest)
    with pytest.raises(ValueError, match="list of Item"):
        Catalogue.from_items([{"D": 1}])


def test_picking_and_comparing():
    first, second, third = lib.SECTION_6_ITEMS
    assert THREE[0:2] == Catalogue.from_items([first, second]) != THREE[1:]
    assert THREE[THREE.D < 500] == THREE[[0, 2]] and list(THREE[::-2]) == [third, first]
    assert THREE[-1] == THREE["Item 3"] == THREE[np.int64(2)] == THREE[sympy.Integer(2)] == third
    assert THREE[:1] != Catalogue.from_items([first.replace(tau2=1)]) != "text"
    assert len({Catalogue.from_items([lib.MOSTLY_LOST]) for _ in "ab"}) == 1  # it has no prices
    for which in (3, 1.5, [True], None):
        with pytest.raises(IndexError, match="row from 0 to 2"):
            THREE[which]
    with pytest.raises(KeyError, match="No items are named 'D'"):
        THREE["D"]


def test_a_short_float_column_is_read_as_the_decimals_typed():
    rates = np.array([0.9, 0.8], dtype=np.float32)
    catalogue = Catalogue(D=100, r0=rates, r2=0.9, A1=1, A2=1, h1=1, h2=1)
    assert catalogue.r0.tolist() == [0.9, 0.8]
