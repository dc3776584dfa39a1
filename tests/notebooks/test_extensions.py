"""What lessons 8 to 12 claim in words or in displayed formulas, tried in another way."""

import re

from pytest import approx
from scipy.optimize import minimize

import repairable_lib as lib
from repairable_lib.item import REQUIRED
from repairable_lib.symbolic import equation, values
from repairable_lib.symbolic.symbols import Q1, Q2
from tests.notebooks.displayed import displayed, holds

ITEM = lib.EXAMPLE_2
GIVEN = {name: getattr(ITEM, name) for name in (*REQUIRED, "R")}


def test_lesson_9s_square_roots_are_substitutions_best_lots():
    cost = equation("substitution").expr.rhs.xreplace(values(ITEM))
    found = minimize(lambda x: float(cost.subs({Q1: x[0], Q2: x[1]})), [100, 200], method="Powell")
    roots = [x for x in displayed("09_better_policies") if re.match(r"Q_\d\^\*", x)]
    numbers = GIVEN | {"Q1": found.x[0], "Q2": found.x[1]}
    assert len(roots) == 2 and all(holds(root, numbers) for root in roots)


def test_lesson_8s_a_and_c_give_the_best_whole_n_plan():
    best = lib.optimal_policy(ITEM)
    fixed = best.components.ordering + best.components.inducting
    holding = best.cost - fixed
    numbers = GIVEN | {"n": best.n, "a": fixed * best.Q2, "c": holding / best.Q2}
    numbers["b"] = (holding - ITEM.h1 * best.Q1 / 2) / best.Q2
    parts = [x for x in displayed("08_where_the_report_breaks") if re.match("[ac] =", x)]
    assert len(parts) == 2 and all(holds(part, numbers) for part in parts)


def test_a_rate_just_below_the_spike_loses_it_at_once_unless_repairs_start_early():
    def first_year(r0, early=0):
        item = ITEM.replace(r0=r0)
        lots = lib.policy_for_lots(item, 133, 189, k=item.R - early)
        return lib.run_policy(item, lots, years=1).average_rfi

    long_run = lib.run_policy(low := ITEM.replace(r0=0.899), lib.policy_for_lots(low, 133, 189))
    assert first_year(0.899) > long_run.average_rfi > first_year(0.899, early=0.06) + 10
    assert first_year(0.899, early=0.06) == approx(first_year(0.901), rel=0.01)
