"""Lesson 11: what any fixed lots really cost, and the best whole ones."""

import math
from fractions import Fraction

import numpy as np
from matplotlib.axes import Axes

from repairable_lib import Item, policy_for_lots, run_policy, true_cost, warehouse_plan
from repairable_lib.beyond.rules import ceiling, common_measure
from repairable_lib.helpers import checks
from repairable_lib.policy import CLOCK, JUST_IN_TIME
from repairable_lib.report import EXAMPLE_1, EXAMPLE_2, SKETCH, SLOW_SPARE
from repairable_lib.solvers import matching_Q1, require_mixed, unconstrained_policy

from ..plots import stocks, whole_lots
from ..plots.pen import Pen
from ..plots.style import INK, PROCUREMENT, REPAIR, panels
from ..widgets import Choice, Control, Explorer, Readout, Row, Slider, Values
from .common import round_Q2, rounded_lots
from .controls import lot_label, parameter_sliders
from .readouts import Line
from .scene import ItemScene

RULE = Choice("rule for repair lots", (CLOCK, JUST_IN_TIME), CLOCK)


def spikes(item: Item = EXAMPLE_2, Q1: int | None = None, Q2: int | None = None) -> Explorer:
    """The true cost against T1/T2: a ceiling, with a spike at every simple fraction.

    item: the Item to start from.
    Q1, Q2: its whole lots to start from, in units; the report's rounded lots if left out.

    >>> hunt = spikes()
    >>> hunt.set(Q1=133, Q2=189)
    >>> round(hunt.result, 2)  # the true cost
    6980.37
    """
    asked = {"Q1": Q1, "Q2": Q2}
    given = {s: checks.whole(s, lot, least=1) for s, lot in asked.items() if lot is not None}

    def controls(shown: Item) -> dict[str, Control]:
        lots = rounded_lots(shown) | given if shown == item else rounded_lots(shown)
        sliders = {
            s: Slider(lot_label(s), lot, math.ceil(lot / 2), 2 * lot, "whole", open_ended=True)
            for s, lot in lots.items()
        }
        low, high = max(round(shown.r0 - 0.02, 3), 0), min(round(shown.r0 + 0.02, 3), 1)
        label = parameter_sliders(shown, "r0")["r0"].label
        r0 = Slider(label, shown.r0, low, high, step=0.001, open_ended=True)
        return {**sliders, "r0": r0, "rule": RULE}

    def draw(item: Item, values: Values, ax: Axes) -> Readout:
        require_mixed(item)
        Q1, Q2, rule = values["Q1"], values["Q2"], values["rule"]
        lots, top = policy_for_lots(item, Q1, Q2), ceiling(item, rule)
        best = unconstrained_policy(item, k=0).Q1
        span = np.array([min(0.42 * best, Q1), max(2.1 * best, Q1)])
        whole_lots.draw_spikes(ax, item, Q1, Q2, rule, span)
        g, cost = float(common_measure(item.r * Q1, item.R * Q2)), true_cost(item, Q1, Q2, rule)
        fraction = f"{item.r * Q1 / g:,.0f}/{item.R * Q2 / g:,.0f}" if g else "no simple one"
        lines = [
            [("T₁/T₂", f"{lots.n:.5g}", ""), ("as a fraction", fraction, ""), ("rule", rule, "")],
            [("true cost", cost, "$/yr"), ("ceiling", float(top.cost(Q1, Q2)), "$/yr"),
             ("K by 4-9", lots.cost, "$/yr")],
        ]  # fmt: skip
        return Readout(lines, result=cost)

    alt = "The true cost against T1/T2: a smooth curve with thin spikes hanging from it."
    return Explorer(ItemScene(alt=alt, controls=controls, draw=draw), item)


def slack(item: Item = SKETCH) -> Explorer:
    """Run lots with T1/T2 = p/q under both rules, and see where the slack waits.

    item: the Item to start from. Q2 is its best repair lot to two figures, and Q1 follows from p/q.

    >>> waiting = slack()
    >>> waiting.set(rule="just in time")
    >>> round(waiting.result.average_rfi, 2)
    6.08
    """

    def controls(_: Item) -> dict[str, Control]:
        return {
            "p": Slider("p repair lots (count)", 5, 1, 12, "whole"),
            "q": Slider("q bought lots (count)", 2, 1, 6, "whole"),
            "rule": RULE,
        }

    def draw(item: Item, values: Values, upper: Axes, lower: Axes) -> Readout:
        require_mixed(item)
        rule, n = values["rule"], Fraction(values["p"], values["q"])
        Q2, most = round_Q2(item), 6 if values["p"] <= 6 else 12  # two scales serve every p
        lots = policy_for_lots(item, matching_Q1(item, float(n), Q2), Q2)
        years, Q1 = 1.04 * most * lots.T2, matching_Q1(item, most / values["q"], Q2)
        clock, held_back = (run_policy(item, lots, years, rule=x) for x in (CLOCK, JUST_IN_TIME))
        levels = np.arange(n.numerator) * lots.Q1 / n.numerator
        whole_lots.draw_slack(upper, lower, clock.curves, held_back.curves, rule, levels)
        for ax, peak in ((upper, Q1 + Q2), (lower, (item.r * Q1 + Q2) / item.r2)):
            Pen.of(ax).fix("x", 0, years)
            Pen.of(ax).fix("y", 0, 1.04 * peak)
        runs = {x: run_policy(item, lots, rule=x) for x in (CLOCK, JUST_IN_TIME)}
        run, extra = runs[rule], runs[CLOCK].average_rfi - runs[JUST_IN_TIME].average_rfi
        lines = [
            [("bought lot Q₁", lots.Q1, "units"), ("repair lot Q₂", Q2, "units"),
             ("T₁/T₂", str(n), ""), ("rule", rule, "")],
            Row("simulated", [
                ("slack", round(extra, 9), "units"), ("average RFI", run.average_rfi, "units"),
                ("average NRFI", run.average_nrfi, "units"), ("cost", run.cost, "$/yr"),
            ]),
        ]  # fmt: skip
        note = "The slack is shaded, and the other rule is dashed."
        if rule == CLOCK:
            note += " × marks what a repair lot finds."
        return Readout(lines, note, run)

    scene = ItemScene(
        alt="RFI above NRFI. A shaded band shows repair lots that wait, on the shelf or the pile.",
        controls=controls,
        draw=draw,
        layout=stocks.stacked,
        presets=(SKETCH, EXAMPLE_2),
        headline=("T₁/T₂", "slack", "cost"),
    )
    return Explorer(scene, item)


def warehouse(item: Item = EXAMPLE_1) -> Explorer:
    """Choose each whole lot by its own part of the ceiling.

    item: the Item to start from.

    >>> whole = warehouse()
    >>> whole.set(h2=99)
    >>> whole.result.Q1, whole.result.X2, whole.result.rule
    (5, 8, 'clock')
    """

    def draw(item: Item, _: Values, left: Axes, right: Axes) -> Readout:
        require_mixed(item)
        plan, (a1, c1, a2, c2), r2 = warehouse_plan(item), ceiling(item), item.r2
        whole_lots.draw_whole_lot(left, a1, c1, plan.Q1, "Q₁ bought (units)", PROCUREMENT)
        whole_lots.draw_whole_lot(
            right, a2 / r2, c2 * r2, plan.X2, "X₂ inducted (carcasses)", REPAIR
        )
        Pen.of(left).key([("◆ best whole lot", INK), ("+ lowest point", INK)])
        fractional = 2 * math.sqrt(a1 * c1) + 2 * math.sqrt(a2 * c2)
        lines: list[Line] = [
            [("buy Q₁", plan.Q1, "units"), ("induct X₂", plan.X2, "carcasses"),
             ("rule", plan.rule, "")],
            [("cost, at most", plan.cost, "$/yr"),
             ("if lots could be fractions", fractional, "$/yr")],
        ]  # fmt: skip
        return Readout(lines, result=plan)

    scene = ItemScene(
        alt="Two U-shaped cost curves, one for each lot, with the best whole lot marked on each.",
        controls=lambda item: parameter_sliders(item, "D", "h2", "A1", "A2"),
        draw=draw,
        layout=lambda figure: panels(figure, 1, 2, wspace=0.35),
        height=3.3,
        presets=(EXAMPLE_1, EXAMPLE_2, SLOW_SPARE),
        headline=("buy Q₁", "induct X₂", "rule"),
    )
    return Explorer(scene, item)
