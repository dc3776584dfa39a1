"""Explorers for Sections 1 to 4: the model, its areas, its cost and its best lots."""

from dataclasses import replace

from matplotlib.axes import Axes

from ..curves import sawtooth_curves
from ..item import REQUIRED, Item
from ..plots import areas as area_plots
from ..plots import costs, diagrams, stocks
from ..plots.pen import Pen
from ..plots.style import PROCUREMENT, REPAIR, panels
from ..policy import Policy, policy_for_lots
from ..report import EXAMPLE_1, EXAMPLE_2, SKETCH
from ..solvers import matching_Q1, optimal_policy, require_mixed
from ..symbolic import equation, latex
from .controls import Choice, Control, Slider, around, lot_label, n_slider, parameter_sliders
from .explorer import Explorer, Readout, Scene, Values
from .readouts import cost_line, lots_line, reorder_line, window_note

WITH_SKETCH = (SKETCH, EXAMPLE_1, EXAMPLE_2)
REGIONS = {"U (4-1)": "4-1", "V (4-2)": "4-2", "W (4-3)": "4-3", "NRFI": "NRFI area"}


def sawtooth(item: Item = EXAMPLE_1) -> Explorer:
    """Move any parameter, and see the best policy's two curves and its cost."""

    def draw(item: Item, _: Values, upper: Axes, lower: Axes) -> Readout:
        policy = optimal_policy(item)
        note = window_note(stocks.draw_sawtooth(upper, lower, item, policy), policy.cycle)
        if item.r == 0:
            note += "Nothing is repaired, so every unit is bought. Raise r₀ and r₂ to see repairs."
        elif item.R == 0:
            note += "Nothing is lost, so nothing is bought. Lower r₀ or r₂ to see purchases."
        return Readout([lots_line(policy) + reorder_line(policy), cost_line(policy)], note, policy)

    scene = Scene(
        alt="RFI stock above NRFI stock against time, under the cheapest lots.",
        controls=lambda item: parameter_sliders(item, *REQUIRED, "tau1", "tau2"),
        draw=draw,
        layout=stocks.stacked,
    )
    return Explorer(scene, item)


def flow(item: Item = EXAMPLE_1) -> Explorer:
    """Move the recovery rates, and see where 100 failed units go."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        diagrams.draw_hundred_failures(ax, item)
        shares = [("repaired, r₀·r₂", item.r, ""), ("lost, R", item.R, "")]
        yearly = [
            ("repaired", item.r * item.D, "units/yr"),
            ("bought", item.R * item.D, "units/yr"),
        ]
        return Readout([shares, [("demand D", item.D, "units/yr"), *yearly]], result=item)

    scene = Scene(
        alt="Bars that split 100 failed units into those scrapped, repaired and bought again.",
        controls=lambda item: parameter_sliders(item, "r0", "r2"),
        draw=draw,
        layout=lambda figure: panels(figure, left=0.04),
        height=3.4,
    )
    return Explorer(scene, item)


def _lot_slider(item: Item, symbol: str) -> Slider:
    best = getattr(optimal_policy(item), symbol) or 1.0
    return around(lot_label(symbol), best, 0.2 * best, costs.LOT_RANGE * best)


def _lot_sliders(item: Item) -> dict[str, Control]:
    return {symbol: _lot_slider(item, symbol) for symbol in ("Q1", "Q2")}


def _with_n(item: Item, n: int, Q2: float, k: float | None = None) -> Policy:
    return policy_for_lots(item, matching_Q1(item, n, Q2), Q2, k)


def repair_cycle(item: Item = SKETCH) -> Explorer:
    """Move Q2, n and the lead times, and follow a batch from NRFI to RFI."""

    def controls(item: Item) -> dict[str, Control]:
        lots = {"Q2": _lot_slider(item, "Q2"), "n": n_slider(optimal_policy(item).n)}
        return {**lots, **parameter_sliders(item, "tau1", "tau2")}

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        policy = _with_n(item, values["n"], values["Q2"])
        wanted = max(1.6 * policy.T1, item.tau2 + policy.T2)
        years = stocks.draw_sawtooth(upper, lower, item, policy, wanted)
        stocks.draw_repair_lead(upper, lower, item, policy)
        cycles = [("T₁", policy.T1, "yr"), ("T₂", policy.T2, "yr")]
        lines = [lots_line(policy) + cycles + reorder_line(policy)[:1], cost_line(policy)]
        return Readout(lines, window_note(years, wanted), policy)

    scene = Scene(
        alt="RFI above NRFI, with a band that joins one NRFI drop to the RFI jump it causes.",
        controls=controls,
        draw=draw,
        layout=stocks.stacked,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)


def areas(item: Item = SKETCH) -> Explorer:
    """Move n and k, and light each region beside its formula."""

    def controls(item: Item) -> dict[str, Control]:
        k = Slider("k phase, t₁/T₂ (fraction)", 0.75 * item.R, 0, item.R, step=item.R / 40 or 1)
        region = Choice("region to light", list(REGIONS), "V (4-2)")
        return {"n": n_slider(optimal_policy(item).n), "k": k, "region": region}

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        policy = _with_n(item, values["n"], optimal_policy(item).Q2, values["k"])
        lit = values["region"].split()[0]
        years = area_plots.draw_regions(upper, item, policy, [lit])
        Pen.of(lower).fix("x", *upper.get_xlim())
        area_plots.draw_triangles(lower, item, policy, years, lit=lit == "NRFI")
        formula = latex(equation(REGIONS[values["region"]]).expr).replace(r"\frac", r"\dfrac")
        Pen.of(upper).label(y="RFI (units)", title=f"${formula}$")
        # The areas are measured on the picture, so they check the formulas and do not use them.
        first, last = policy.k * policy.T2, (1 - policy.k) * policy.T2
        edges = (first, policy.T1 - last, policy.T1) if years == policy.T1 else ()
        so_far = [x * sawtooth_curves(item, policy, x).rfi.average() if x else 0 for x in edges]
        pieces = zip("UVW", [0, *so_far], so_far, strict=False)
        line = [(f"area {name}", round(end - start, 12), "") for name, start, end in pieces]
        if line:
            line.append(("total", so_far[-1], "unit-years"))
            line.append(("average RFI", so_far[-1] / policy.T1, "units"))
        return Readout([lots_line(policy), line], window_note(years, policy.T1), policy)

    scene = Scene(
        alt="One RFI cycle cut into U, V and W above the NRFI triangles, with one region lit.",
        controls=controls,
        draw=draw,
        layout=lambda figure: stocks.stacked(figure, top=0.86, hspace=0.12),
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)


def _chosen_lots(item: Item, values: Values) -> Readout:
    require_mixed(item)
    policy = policy_for_lots(item, values["Q1"], values["Q2"])
    excess = round(100 * (policy.cost / optimal_policy(item).cost - 1), 2)
    lines = [
        [*lots_line(policy), ("above the best with whole n by", excess, "%")],
        cost_line(policy),
    ]
    note = "" if policy.repeats else "n is not whole here, so 4-9 is only an estimate."
    return Readout(lines, note, policy)


def cost_terms(item: Item = EXAMPLE_1) -> Explorer:
    """Move the lots, and see each term of 4-9 rise or fall."""

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        readout = _chosen_lots(item, values)
        costs.draw_lot_costs(left, item, "Q1", values["Q1"])
        costs.draw_lot_costs(right, item, "Q2", values["Q2"])
        return readout

    scene = Scene(
        alt="For each lot, a falling fixed cost and rising holding costs add up to a shallow U.",
        controls=_lot_sliders,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, right=0.87, wspace=0.62),
    )
    return Explorer(scene, item)


def contours(item: Item = EXAMPLE_1) -> Explorer:
    """Move a point over the cost contours."""

    def draw(item: Item, values: Values, ax: Axes) -> Readout:
        readout = _chosen_lots(item, values)
        costs.draw_contours(ax, item)
        Pen.of(ax).dots("you", values["Q1"], values["Q2"], pin=True, **costs.YOU)
        return readout

    alt = "Rings of equal annual cost over the two lots, with the chosen lots marked."
    return Explorer(Scene(alt=alt, controls=_lot_sliders, draw=draw), item)


def phase(item: Item = SKETCH) -> Explorer:
    """Push k past R, and watch the shelf run short while 4-9 goes on falling."""

    def controls(item: Item) -> dict[str, Control]:
        k = Slider("k phase, t₁/T₂ (fraction)", item.R / 2, 0, 1)
        return {"k": k, "n": n_slider(optimal_policy(item).n)}

    def draw(item: Item, values: Values, left: Axes, right: Axes) -> Readout:
        k, Q2 = values["k"], optimal_policy(item).Q2
        policy = _with_n(item, values["n"], Q2, min(k, item.R))
        years = stocks.time_axis([left], policy, policy.T1)
        stocks.draw_rfi(left, sawtooth_curves(item, replace(policy, k=k), years))
        Pen.of(left).label(stocks.TIME, "RFI (units)")
        Pen.of(left).key([("▲ bought", PROCUREMENT), ("● repaired", REPAIR)])
        cost = costs.draw_cost_by_phase(right, item, policy, k)
        trough = round(Q2 * (item.R - k) / item.r, 9)
        note = window_note(years, policy.T1)
        if trough < 0:
            note += "k is above R: customers wait (shaded), and 4-9 no longer applies. Lower k."
        line = [("R", item.R, ""), ("lowest trough", trough, "units"), ("4-9", cost, "$/yr")]
        return Readout([line], note, policy if trough >= 0 else None)

    scene = Scene(
        alt="The RFI sawtooth, whose last trough sinks as k grows, beside cost falling with k.",
        controls=controls,
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, width_ratios=[5, 3], wspace=0.4),
        height=3.5,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)


def reorder(item: Item = SKETCH) -> Explorer:
    """Move the procurement lead time, and see when the order must go out."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        policy = optimal_policy(item)
        if not policy.Q1:
            raise ValueError("r0 = r2 = 1, so nothing is lost and nothing is ever ordered.")
        note = window_note(stocks.draw_reorder(ax, item, policy), policy.m * policy.T1)
        line = [("T₁", policy.T1, "yr"), ("m", policy.m, "cycles"), *reorder_line(policy)]
        return Readout([line], note, policy)

    scene = Scene(
        alt="The RFI sawtooth, with the lead time reaching from an order to its delivery.",
        controls=lambda item: parameter_sliders(item, "tau1"),
        draw=draw,
        height=3.5,
        presets=WITH_SKETCH,
    )
    return Explorer(scene, item)
