"""What each explorer draws and says, against hand-worked values, brute force and the simulation."""

import csv
from datetime import datetime

import numpy as np
import pytest
from matplotlib.colors import same_color
from pytest import approx

import repairable_lib as lib
from repairable_kit import explorers
from repairable_kit.plots.style import ACCENT, LIT, PROCUREMENT, REPAIR, RFI
from repairable_lib import COSTLY_INDUCTION, EXAMPLE_1, EXAMPLE_2, MOSTLY_LOST
from tests.kit.pictures.looking import K, drawn, points, shown


def moved(make, **values):
    explorer = make()
    explorer.set(**values)
    return explorer


def assert_shows(explorer, expected):
    numbers = shown(explorer)
    assert {name: numbers[name] for name in expected} == approx(expected, rel=5e-4, abs=1e-9)


def assert_handles(explorer, *names):
    """Each marker can be dragged, and sits where its sliders have it."""
    found = []
    for pen in explorer.pens:
        for marker, controls in pen.handles:
            for axis, (name, *how) in controls.items():
                place = marker.get_xydata()[0, "xy".index(axis)]
                value = place * how[0] if len(how) == 1 else np.interp(place, *how)
                assert value == approx(explorer.values[name])
                found.append(name)
    assert sorted(found) == sorted(names)


def assert_key(ax, *entries):
    """The key has these entries, and a marker of each one's shape and colour is drawn."""
    key = {text.get_text(): text.get_color() for text in ax.texts}
    assert list(key) == list(entries)
    for words, colour in key.items():
        marker = {"◆": "D", "×": "x", "+": "+", "●": "o", "▲": "^", "◯": "o"}[words[0]]
        assert len(points(ax, marker, None if words[0] == "◯" else colour))


def assert_pointable(pens, curves):
    """Pointing at this column gives both stocks, and names their jumps rightly."""
    stocks = {name: stock for pen in pens for name, stock in pen.pointables.items()}
    assert stocks["RFI"].level == approx(curves.rfi.level, abs=1e-6)
    assert stocks["NRFI"].level == approx(curves.nrfi.level, abs=1e-6)
    assert stocks["RFI"].jumps["a bought lot arrives"] == approx(curves.procurements)
    assert stocks["RFI"].jumps["a repair lot arrives"] == approx(curves.repairs)
    assert stocks["NRFI"].jumps["carcasses go into repair"] == approx(curves.inductions)


def simulated(explorer, policy=None, column=0, **options):
    """The simulation's curves over the years drawn, which must be the curve drawn."""
    time, level = drawn(explorer.pens[column], "stock")
    curves = lib.run_policy(explorer.item, policy or explorer.result, time[-1], **options).curves
    assert time == approx(curves.rfi.time) and level == approx(curves.rfi.level, abs=1e-6)
    return curves


def test_sawtooth():
    stock = moved(explorers.sawtooth, D=480, tau2=0.03)  # the lots and costs of Example 1, doubled
    shown = {"bought lot Q₁": 9.724, "repair lot Q₂": 18.002, "cycle ratio n": 5}
    assert_shows(stock, shown | {"annual cost K": 3369})
    assert_pointable(stock.pens, curves := simulated(stock))
    for pen in stock.pens:
        band = pen.drawn["in repair"].get_paths()[0].vertices[:, 0]
        assert (band.min(), band.max()) == approx((curves.inductions[0], curves.repairs[1]))


def test_flow():
    units = moved(explorers.flow, r0=0.8, r2=0.7)
    assert_shows(units, {"lost share R": 0.44, "repaired": 67.2, "bought": 52.8, "demand D": 120})
    assert "repaired = 67.2 units/yr; bought = 52.8" in str(units.readout)
    ax, rows = units.axes[0], {}
    for text in sorted(ax.texts, key=lambda text: text.get_position()):
        rows.setdefault(text.get_position()[1], []).append(text.get_text())
    assert [" ".join(row).strip() for row in rows.values()] == [
        "100 fail",
        "80 reach the shop 20 are scrapped in the field",
        "56 are repaired 24 are scrapped at the shop",
        "56 are back on the shelf 44 are bought new",
    ]
    ends = [bar.vertices[:, 0].max() for bar in ax.collections[0].get_paths()]
    assert ends == approx([100, 100, 80, 100, 56, 80, 56, 100])
    assert_handles(units, "r0", "r2")


def test_repair_cycle():
    cycle = moved(explorers.repair_cycle, Q2=18, n=2)
    assert_shows(cycle, {
        "bought lot Q₁": 24, "procurement cycle T₁": 0.5, "repair cycle T₂": 0.25,
        "induct at X₂": 24,
    })  # fmt: skip
    assert drawn(cycle.pens[0], ("T₁", "bar"))[0, [0, -1]] == approx([0, 0.5])
    assert drawn(cycle.pens[0], ("T₂", "bar"))[0, [0, -1]] == approx(simulated(cycle).repairs[:2])
    assert_pointable(cycle.pens, simulated(cycle))


def test_areas():
    regions = explorers.areas()
    # Trapezoids by hand: 19.2 falls to 14.4, 24 to 8, 17.6 to 1.6, and 11.2 to 0.
    U, V, W = 0.04 * 16.8, (16 + 9.6) * 2 / 15, 11.2 / 120 * 5.6
    total = U + V + W
    assert_shows(regions, {"area U": U, "area V": V, "area W": W, "average RFI": total / 0.4})
    with regions.unseen():
        for region, area, letter in (("U (4-1)", U, "U"), ("V (4-2)", V, "V"), ("W (4-3)", W, "W")):
            regions.set(region=region)
            pieces = [path.vertices.T for path in regions.pens[0].drawn["lit"].get_paths()]
            assert sum(np.trapezoid(y, x) for x, y in pieces) == approx(area)
            assert letter in regions.axes[0].get_title("left").partition("=")[0]
        assert not same_color(regions.pens[1].drawn["area"].get_facecolor(), LIT)
        regions.set(n=1, k=0, region="NRFI")
    assert same_color(regions.pens[1].drawn["area"].get_facecolor(), LIT)
    assert_shows(regions, {"area U": 0, "area V": 0, "area W": 16 * 16 / 240})


def test_cost_terms():
    terms = moved(explorers.cost_terms, Q1=10, Q2=5)
    left, right = (
        {line.get_label(): line.get_xydata().T for line in ax.lines} for ax in terms.axes
    )
    Q1, Q2 = left["sum"][0], right["sum"][0]
    assert left["sum"][1] + right["sum"][1] == approx(K(EXAMPLE_1, Q1, Q2))
    assert left["orders"][1] == approx(1170 / Q1) and left["RFI"][1] == approx(50 * Q1)
    assert right["inductions"][1] == approx(5415 / Q2) and right["RFI"][1] == approx(40.25 * Q2)
    assert right["NRFI"][1] == approx(Q2 * 50 / 1.9)
    assert sum(drawn(pen, "sum")[1] for pen in terms.pens) == approx(K(EXAMPLE_1, 10, 5))
    names = sorted(terms.axes[1].texts, key=lambda text: text.get_position()[1])
    assert [text.get_text() for text in names] == ["inductions", "NRFI", "RFI", "sum"]
    assert_shows(terms, {"orders": 117, "inductions": 1083, "K by 4-9": K(EXAMPLE_1, 10, 5)})
    assert_handles(terms, "Q1", "Q2")


def test_contours():
    bowl = explorers.contours()
    ax, ring = bowl.axes[0], bowl.pens[0].drawn["you"]
    assert points(ax, "D") == approx(ring.get_xydata())
    assert bowl.pens[0].drawn["best"].zorder > ring.zorder  # or the ring would hide the ◆
    assert points(ax, "+") == approx(np.array([(4.83735, 9.01932)]), abs=1e-5)
    for percent, path in zip((1, 5, 15, 40), ax.collections[0].get_paths(), strict=True):
        assert K(EXAMPLE_1, *path.vertices.T) == approx(1684.5 * (1 + percent / 100), rel=3e-3)
    for text in ax.texts:
        (Q1, Q2), label = text.get_position(), text.get_text()
        if label.startswith("n = "):
            assert approx(int(label[4:])) == (Q1 / 0.0975) / (Q2 / 0.9025)
        elif label.endswith("%"):
            assert 100 * (K(EXAMPLE_1, Q1, Q2) / 1684.5 - 1) == approx(float(label[:-1]), rel=0.02)
    assert {f"n = {n}" for n in range(1, 11)} <= {text.get_text() for text in ax.texts}
    bowl.set(Q1=5, Q2=9)
    assert_shows(bowl, {"K by 4-9": 1684.76, "K as run": 1728.51})
    assert "only an estimate" in bowl.readout.note
    assert_handles(bowl, "Q1", "Q2")
    bowl.set(Q1=4.83735, Q2=9.01932)  # the bottom, where the two costs of a row are equal
    for (_, fixed, _), (_, held, _) in bowl.readout.lines[1:]:
        assert fixed == approx(held, rel=1e-5)


def test_phase():
    late = moved(explorers.phase, k=0.3)
    assert_shows(late, {"lowest trough": 1.6, "K by 4-9": K(lib.SKETCH, 19.2, 9.6, 0.3)})
    assert_pointable(late.pens[:1], simulated(late))
    assert "short" not in late.pens[0].drawn and not late.readout.note
    late.set(k=0.7)
    assert_shows(late, {"lowest trough": -4.8})
    assert drawn(late.pens[0], "stock")[1].min() == approx(-4.8) and "Lower k" in late.readout.note
    assert_handles(late, "k")


def test_reorder():
    order = moved(explorers.reorder, tau1=0.5)
    pen, T1 = order.pens[0], order.result.T1
    assert_shows(order, {"cycles ahead m": 2, "order at Δₐ": 2 * T1 - 0.5})
    assert drawn(pen, ("τ₁", "bar"))[0, [0, -1]] == approx([2 * T1 - 0.5, 2 * T1])
    assert drawn(pen, ("Δₐ", "bar"))[0, [0, -1]] == approx([0, 2 * T1 - 0.5])
    assert points(pen.ax, "v")[:2, 0] + 0.5 == approx(points(pen.ax, "^")[1:3, 0] + T1)
    assert_pointable([pen], simulated(order))
    assert_handles(order, "tau1")


def brute_force(item, n):
    Q2 = np.geomspace(1, 2000, 20_000)
    return K(item, n * Q2 * item.R / item.r, Q2).min()


def test_policies():
    plans = moved(explorers.policies, policy="rounded")
    assert_shows(plans, {"bought lot Q₁": 95, "K by 4-9": 6930.47, "K as run": 7314.27})
    assert_pointable(plans.pens[:1], simulated(plans))
    lower = plans.axes[1]
    assert points(lower, "s") == approx(np.array([(1.99507, 7314.27)]), rel=1e-5)
    assert points(lower, "o") == approx(np.array([(1.99507, 6930.47)]), rel=1e-5)
    plans.set(policy="adjusted")
    assert_shows(plans, {"cycle ratio n": 2, "K by 4-9": 6929.46, "K as run": 6929.46})
    assert points(lower, "s") == approx(points(lower, "o")) and not plans.readout.note


def test_no_solution():
    falling = explorers.no_solution()
    assert_shows(falling, {"denominator of 4-15": -6.42, "annual cost K": 1548.186})
    pen, Q1 = falling.pens[0], (2 * 80 * 0.73 * 500 / 30) ** 0.5
    Q2, cost = drawn(pen, "cost")
    assert cost == approx(K(MOSTLY_LOST, Q1, Q2)) and "no solution" in falling.readout.note
    assert pen.drawn["outside"].get_paths()[0].vertices[0, 0] == approx(Q1 * 0.27 / 0.73)
    assert drawn(pen, "best")[1] == approx(1548.186)
    falling.set(h2=30)
    Q2, cost = drawn(pen, "cost")
    assert Q2[cost.argmin()] == approx(23.51, abs=0.6) and "Q₂ = 23.51" in falling.readout.note


def test_whole_n():
    whole = explorers.whole_n()
    assert_shows(whole, {
        "annual cost K": 3653.26, "annual cost K'": 3808.85, "against the optimum": 4.26,
        "T₁/T₂ before adjusting": 0.1732,
    })  # fmt: skip
    ax, Q2 = whole.axes[0], (2 * 400 * 0.7 * 0.81 * 1000 / (8 + 18 * 0.26)) ** 0.5
    for n, cost in points(ax, "D"):
        assert cost == approx(brute_force(COSTLY_INDUCTION, n))
    n, cost = points(ax, "x", ACCENT).T
    assert cost == approx(K(COSTLY_INDUCTION, n * Q2 * 0.37 / 0.63, Q2))
    in_view = [ax.viewLim.contains(*at) for marker in "Dx+" for at in points(ax, marker)]
    assert sum(in_view) >= 5
    assert_key(ax, "+ unconstrained", "× adjusted", "◆ optimal", "◯ chosen")
    n, cost = drawn(whole.pens[0], ("moved", "between"))
    assert cost == approx(K(COSTLY_INDUCTION, n * Q2 * 0.37 / 0.63, Q2))


def test_drift():
    run = explorers.drift()
    lots, lower = lib.policy_for_lots(EXAMPLE_1, 5, 9), run.axes[1]
    assert_shows(run, {"K by 4-9": 1684.76, "K as run": 1728.51, "lowest RFI": 0})
    assert_pointable(run.pens[:1], simulated(run, lots))
    assert len(points(run.axes[0], "o")) < 20
    # Five repair cycles use 9/r units each, and bring in 50, so each cycle leaves 0.1385 over.
    over, one_more = 50 - 45 / 0.9025, 9 / 0.9025 - 9
    assert points(lower, "o", REPAIR)[:, 1] == approx(over * np.arange(1, 17) % one_more)
    assert points(lower, "^", PROCUREMENT)[:, 1] == approx(np.zeros(16))
    assert_key(lower, "● as its last repair lot arrives", "▲ as it ends")
    run.set(rule="every n·T₂, n rounded")
    assert points(lower, "^")[:, 1] == approx(over * np.arange(1, 17))
    assert "K as run" not in shown(run)
    run.set(rule="every T₁")
    assert shown(run)["lowest RFI"] < 0 and "runs short" in run.readout.note


def test_three_policies():
    rivals = explorers.three_policies()
    assert_shows(rivals, {"the report's policy (n = 2)": 6925.26, "substitution (n = 3)": 6658.29})
    makers = (lib.optimal_policy, lib.substitution_policy, lib.split_policy)
    for column, (make, title) in enumerate(zip(makers, ("the r", "subst", "split"), strict=True)):
        assert_pointable(rivals.pens[column::3], simulated(rivals, make(EXAMPLE_2), column))
        assert rivals.axes[column].get_title("left").startswith(title)
    assert rivals.readout.note.startswith("Cheapest: substitution, by 3.9%")
    with rivals.unseen():
        rivals.set(h2=18)
        assert "cost the same" in rivals.readout.note
        rivals.load(COSTLY_INDUCTION)
    assert_shows(rivals, {"split procurement (n = 1/3)": 3525.28})


def test_winner_map():
    place = moved(explorers.winner_map, r0=0.4, h2=30)
    labels = [text for text in place.axes[0].texts if text.get_bbox_patch()]
    assert len(labels) == 4
    for label, region in zip(labels, place.axes[0].collections[::2], strict=True):
        r0, ratio = label.get_position()
        item = EXAMPLE_2.replace(r0=r0, h2=20 * ratio)
        makers = {"report's": lib.optimal_policy, "substitution": lib.substitution_policy}
        makers["split"] = lib.split_policy
        cost = {name: lib.run_policy(item, make(item)).cost for name, make in makers.items()}
        alike = max(cost.values()) == approx(min(cost.values()))
        assert label.get_text().split()[0] == ("all" if alike else min(cost, key=cost.get))
        assert region.get_paths()[0].contains_point((r0, ratio))
    assert_handles(place, "r0", "h2")


def test_random_path():
    path = moved(explorers.random_path, safety=3)
    run = lib.run_random(EXAMPLE_1, Q1=5, Q2=9, reorder_point=50, years=500, seed=1)
    numbers = shown(path)
    assert numbers["reorder point"] == 50
    assert numbers["fill rate"] == approx(100 * run.fill_rate.mean, abs=0.05)
    assert numbers["average backorders"] == approx(run.backorders.mean, abs=0.005)
    assert f"the clock = {run.cost.mean:,.0f} ± {run.cost.half_width:.0f} " in str(path.readout)
    assert f" ± {100 * run.fill_rate.half_width:.1f}%" in str(path.readout)
    time, level = drawn(path.pens[0], "stock")
    assert level == approx(run.curves(time[-1]).rfi.level)
    assert drawn(path.pens[0], "steady")[1].min() == approx(3)
    assert path.pens[0].drawn["stock"].get_color() == RFI
    assert_pointable(path.pens, run.curves(time[-1]))


def test_service():
    trade = explorers.service()
    numbers, (fill, cost) = shown(trade), drawn(trade.pens[0], "curve")
    assert drawn(trade.pens[0], "promised")[1] == approx(1684.5, abs=0.01)
    with trade.unseen():
        for target in (90, 95, 99):
            for less in (1, 0):
                trade.set(safety=numbers[f"safety stock for {target}%"] - less)
                (x,), (y,) = drawn(trade.pens[0], "here")
                assert (x < target) == less and y == approx(np.interp(x, fill, cost))
                assert (x, y) == approx((100 * trade.result.fill_rate.mean, trade.result.cost.mean))
    assert_handles(trade, "safety")


def binding(catalogue, half, place):
    """The name that the map should have at this place."""
    try:
        plan = lib.solve_catalogue(catalogue, **dict(zip(half, place, strict=True)))
    except lib.IncompatibleLimits:
        return "no plan"
    names = [name.translate({49: "₁", 50: "₂"}) for name in half if plan.multipliers[name] > 0]
    return ["neither", *names[:1], "both"][len(names)] if names else "neither"


def test_limits():
    shop = moved(explorers.limits, L=50)
    items, plan = lib.SECTION_6_ITEMS, shop.result
    as_run = sum(map(lib.true_cost, items, plan.Q1, plan.Q2))
    assert_shows(shop, {
        "L used": 50, "price of L": 22.098, "price of P": 0, "as run on the clock": as_run,
        "cost by 4-9": sum(map(K, items, plan.Q1, plan.Q2)), "the same without limits": 8869.55,
        "I₂ used": 300 * 13.9822 + 60 * 99.6777 + 700 * 9.8869,
    })  # fmt: skip
    assert drawn(shop.pens[2], "ratios")[1] == approx([1] * 3)
    assert drawn(shop.pens[3], "ratios")[1] == approx([60.0409 / 50] * 3)
    for ax, half in zip(shop.axes, (("P", "I1"), ("L", "I2")), strict=False):
        assert (ax.get_xlabel()[0], ax.get_ylabel()[0]) == (half[0], "I")
        for text in ax.texts:
            place = getattr(text, "xy", None) or ax.transLimits.inverted().transform(
                text.get_position()
            )
            assert text.get_text() == binding(shop.item, half, place)
    assert_handles(shop, "P", "L", "I1", "I2")
    shop.set(L=40, I2=10_000)
    assert shop.result is None and "Raise I2 to at least" in shop.readout.note


@pytest.mark.slow
def test_large_catalogue():
    navy = explorers.large_catalogue()
    ratios = navy.result.Q2 / lib.solve_catalogue(navy.item).Q2
    share, drawn_ratios = drawn(navy.pens[3], "ranked")
    assert drawn_ratios == approx(np.quantile(ratios, share), rel=1e-3)
    assert_shows(navy, {"cost by 4-9": 307.9e6, "I₁ used": 680e6})
    assert 0 <= shown(navy)["on the clock, at most"] / navy.result.cost_as_run - 1 < 1e-6
    assert "1000M" in [text.get_text() for text in navy.axes[0].get_yticklabels()]


CSV = "name,D,r0,r2,A1,A2,h1,h2\n<b>$x$,100,0.3,0.9,80,40,30,6\n$\\no$,9,1,1,8,4,3,6\n"


def upload(explorer, text):
    file = {"name": "mine.csv", "content": memoryview(text.encode())}
    file |= {"type": "text/csv", "size": len(text), "last_modified": datetime.now()}
    explorer.buttons["Upload items"].value = (file,)


@pytest.mark.slow
def test_an_upload_is_solved_and_its_names_stay_text():
    mine = explorers.your_items()
    upload(mine, CSV + "idle,0,1,1,8,4,3,6\n")
    assert mine.result.catalogue.names == ("<b>$x$", "$\\no$")
    assert mine.controls["I1"].spec.disabled and "&lt;b&gt;$x$" in mine.readout.html()
    assert str(mine.readout).startswith("mine.csv: ")
    assert mine.item.notes and all(note in mine.readout.note for note in mine.item.notes)
    upload(mine, "Report for Q1\n" + CSV)
    for lots in "whole", "fractional":
        mine.set(lots=lots)
        assert "'Report for Q1'" in mine.readout.note.splitlines()[-1]
    upload(mine, CSV.replace("0.3", "many"))
    assert "mine.csv was not read" in mine.refusal and "many" in mine.refusal
    mine.reset()
    assert len(mine.result.Q1) == 2
    assert ".ods" in mine.buttons["Upload items"].accept


@pytest.mark.slow
def test_a_plan_in_whole_units_is_saved_as_a_download(monkeypatch):
    mine, saved = explorers.your_items(columns={"D": "Usage"}), {}
    monkeypatch.setattr(mine, "download", saved.__setitem__)
    mine.set(lots="whole", L=50)
    assert_shows(mine, {"cost at most": 8700.15, "lower bound": 8700.15})
    assert_shows(mine, {"run just in time": 3, "with all on the clock, at most": 9439.05})
    # A slow, costly spare: its whole lots are worth several times its fractional ones.
    upload(mine, "name,Usage,r0,r2,A1,A2,h1,h2,C1,C2\nÅ,2,.9,.9,200,100,5000,2500,25000,9000\n")
    assert_shows(mine, {"cost at most": 4928.5, "the same without limits": 4928.5})
    assert drawn(mine.pens[2], "ratios")[1] == approx(1)
    mine.buttons["Save plan"].click()
    (row,) = csv.DictReader(saved.pop("plan.csv").decode("utf-8-sig").splitlines())
    assert (row["name"], row["Q1"], row["X2"], row["rule"]) == ("Å", "1", "1", "just in time")
    mine.set(I1=20_000)
    mine.buttons["Save plan"].click()
    assert not saved and "no plan" in mine.view.notice


@pytest.mark.slow
def test_the_hard_cases_of_the_sawtooth_are_explained():
    stock = explorers.sawtooth()
    with stock.unseen():
        for values, words in [
            ({"r0": 0}, "Nothing is repaired"),
            ({"r0": 1, "r2": 1}, "Nothing is lost"),
            ({"r0": 1, "r2": 0.999, "A1": 1e4, "A2": 1}, "too many lots"),
            ({"r0": 95}, "write 0.95"),
        ]:
            stock.set(**values)
            assert words in stock.readout.note
        stock.set(r0=1, r2=0.99, A1=100)
    assert 100 < stock.result.n < 1000
    assert simulated(stock).rfi.time[-1] >= 2 * stock.result.T1
