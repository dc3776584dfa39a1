"""Lesson 8: the places where the report's method fails."""

from matplotlib.axes import Axes

from ..checks import nearest_count
from ..item import Item
from ..plots import costs
from ..policy import policy_for_lots
from ..report import COSTLY_INDUCTION, EXAMPLE_1, EXAMPLE_2, MOSTLY_LOST
from ..solvers import (
    NoSolution,
    adjusted_policy,
    lot_denominator,
    optimal_policy,
    require_mixed,
    rounded_policy,
    unconstrained_policy,
)
from .common import draw_run
from .controls import Choice, Control, Slider, lot_label, parameter_sliders
from .explorer import Explorer, Readout, Scene, Values
from .readouts import lots_line
from .worked_examples import policies as policies  # where version 0.1 had it

RULES = ("as RFI reaches zero", "every T₁", "every n·T₂, n rounded")


def no_solution(item: Item = MOSTLY_LOST) -> Explorer:
    """Lower r0 or h2 until 4-9 has no lowest point."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        require_mixed(item)
        best = optimal_policy(item)
        costs.draw_cost_by_Q2(ax, item, unconstrained_policy(item, k=0).Q1)
        try:
            note = f"4-15 gives Q₂ = {unconstrained_policy(item).Q2:.4g}."
        except NoSolution:
            note = "4-15 has no solution: the curve never turns up. Raise r₀ or h₂ to bend it back."
        denominator = lot_denominator(item, item.R)
        lines = [
            [("R", item.R, ""), ("denominator of 4-15", denominator, "$/unit-yr")],
            [("best with whole n: K", best.cost, "$/yr"), *lots_line(best)],
        ]
        return Readout(lines, note, best)

    scene = Scene(
        alt="Annual cost by 4-9 against the repair lot. It may keep falling where n is below 1.",
        controls=lambda item: parameter_sliders(item, "r0", "h2"),
        draw=draw,
        height=3.6,
        presets=(MOSTLY_LOST, EXAMPLE_1),
    )
    return Explorer(scene, item)


def whole_n(item: Item = COSTLY_INDUCTION) -> Explorer:
    """Move the fixed costs, and compare Section 5's adjustment with the optimum."""

    def draw(item: Item, _: Values, ax: Axes) -> Readout:
        require_mixed(item)
        best, adjusted, note = optimal_policy(item), None, ""
        lines = [[("optimal: n", best.n, ""), ("K", best.cost, "$/yr")]]
        try:
            adjusted = adjusted_policy(item)
            excess = round(100 * (adjusted.cost / best.cost - 1), 2)
            lines.append([
                ("Section 5: T₁/T₂", unconstrained_policy(item).n, ""), ("so n", adjusted.n, ""),
                ("K", adjusted.cost, "$/yr"), ("dearer by", excess, "%"),
            ])  # fmt: skip
        except NoSolution:
            note = "4-15 has no solution, so Section 5 has nothing to adjust. Choose a preset."
        costs.draw_cost_by_n(ax, item, adjusted)
        return Readout(lines, note, best)

    scene = Scene(
        alt="The least cost at each whole n, and the higher cost when only Q1 is moved.",
        controls=lambda item: parameter_sliders(item, "A1", "A2"),
        draw=draw,
        height=3.6,
        presets=(COSTLY_INDUCTION, EXAMPLE_1, EXAMPLE_2),
    )
    return Explorer(scene, item)


def drift(item: Item = EXAMPLE_1) -> Explorer:
    """Run whole-number lots under three rules for when to buy."""

    def controls(item: Item) -> dict[str, Control]:
        try:
            start = rounded_policy(item)
        except NoSolution:
            start = optimal_policy(item)
        lots = {symbol: nearest_count(getattr(start, symbol)) for symbol in ("Q1", "Q2")}
        sliders = {s: Slider(lot_label(s), lot, 1, 3 * lot, "whole") for s, lot in lots.items()}
        return {**sliders, "rule": Choice("a bought lot arrives", RULES, RULES[0])}

    def draw(item: Item, values: Values, ax: Axes) -> Readout:
        require_mixed(item)
        policy = policy_for_lots(item, values["Q1"], values["Q2"])
        every = (None, policy.T1, nearest_count(policy.n) * policy.T2)[RULES.index(values["rule"])]
        run, note = draw_run(ax, item, policy, 8, every)
        if run.lowest_rfi < 0:
            note += "The shelf runs short (shaded). Buy as RFI reaches zero to prevent it."
        lines = [
            [*lots_line(policy), ("K by 4-9", policy.cost, "$/yr")],
            [("in the years shown: average RFI", run.average_rfi, "units"),
             ("lowest RFI", run.lowest_rfi, "units")],
        ]  # fmt: skip
        return Readout(lines, note, run)

    alt = "Simulated RFI over several cycles that differ from one another."
    return Explorer(Scene(alt=alt, controls=controls, draw=draw, height=3.6), item)
