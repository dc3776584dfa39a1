"""Time the catalogue solver and the random simulation: python -m tools.benchmark_solvers

The comparisons need the optional extras: pip install -e ".[test,benchmark]"
"""

import statistics
import time
import timeit
import tracemalloc
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

from repairable_lib import (
    EXAMPLE_1,
    Catalogue,
    IncompatibleLimits,
    run_random,
    solve_catalogue,
    synthetic_catalogue,
)
from repairable_lib.catalogue.limits import halves, tight_limits, whole_halves

from .plain_loop import run_loop

HIGHS_SECONDS = 60  # for each half of a problem


def seconds(work: Callable[[], Any], repeats: int) -> float:
    return statistics.median(timeit.repeat(work, number=1, repeat=repeats))


def peak_megabytes(work: Callable[[], Any]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def cvxpy_cost(catalogue: Catalogue, limits: dict[str, float]) -> float:
    """The same problem, split in two and scaled near 1 to give CVXPY its best chance."""
    import cvxpy as cp

    total = 0.0
    for side, _, count, value, _ in halves(catalogue)[:2]:
        free, size = side.free_lots, len(side.a)
        x, inverse = cp.Variable(size), cp.Variable(size)
        scale = side.cost(free).mean()
        problem = cp.Problem(
            cp.Minimize((side.a / free / scale) @ inverse + (side.c * free / scale) @ x),
            [
                cp.inv_pos(x) <= inverse,
                (size * side.b / free / limits[count]) @ inverse <= size,
                (size * side.d * free / limits[value]) @ x <= size,
            ],
        )
        total += scale * problem.solve(solver=cp.CLARABEL)
    return total


def time_catalogue(size: int, *, against_peer: bool) -> float:
    catalogue = synthetic_catalogue(size)
    limits: Any = tight_limits(catalogue)
    plan = solve_catalogue(catalogue, **limits)
    assert all(plan.multipliers.values()), "all four limits must bind"
    ours = seconds(lambda: solve_catalogue(catalogue, **limits), 21)
    memory = peak_megabytes(lambda: solve_catalogue(synthetic_catalogue(size), **limits))
    print(f"{size:,} items: {1000 * ours:.1f} ms; {memory:.0f} MB with the catalogue")
    if against_peer:
        import cvxpy  # noqa: F401  (so that its import is not timed)

        started = time.perf_counter()
        gap = abs(cvxpy_cost(catalogue, limits) / plan.cost - 1)
        theirs = time.perf_counter() - started
        print(f"CVXPY with Clarabel: {theirs:.2f} s, {theirs / ours:.0f} times as long")
        print(f"The two costs differ by {gap:.0e}")
    return ours


def highs_cost(catalogue: Catalogue, limits: dict[str, float]) -> tuple[float, float]:
    """(cost, bound) for the same problem in whole units, from HiGHS at its usual gap of 0.01%.

    For its best chance, each half is solved apart, and each item chooses among only the lots
    around its fractional best: six, or more if the items are few. Its bound holds for those alone.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    cost = bound = 0.0
    for half in whole_halves(catalogue)[:2]:
        side, (count, value), size = half.side, half.within(limits), len(half.side.a)
        reach = max(3, 300 // size)
        first = np.maximum(1, np.ceil(side.solve(count, value).Q) - reach)
        lots = first + np.arange(2 * reach)[:, None]
        columns = np.arange(lots.size)
        one_each = csr_array((np.ones(lots.size), (columns % size, columns)))
        shares = size * np.array([side.b / lots / count, side.d * lots / value]).reshape(2, -1)
        result = milp(
            side.cost(lots).ravel(), integrality=1, bounds=Bounds(0, 1),
            constraints=[LinearConstraint(one_each, 1, 1), LinearConstraint(shares, ub=size)],
            options={"time_limit": HIGHS_SECONDS, "presolve": False},  # presolve only slows it here
        )  # fmt: skip
        if result.x is None:
            return np.inf, 0.0
        cost, bound = cost + result.fun, bound + result.mip_dual_bound
    return cost, bound


def time_whole_units(size: int, *, against_peer: bool) -> None:
    catalogue = synthetic_catalogue(size)
    limits: Any = tight_limits(catalogue)
    try:
        plan = solve_catalogue(catalogue, **limits, whole_units=True)
    except IncompatibleLimits as error:  # a few items in whole lots need more money
        limits |= {name: 1.01 * error.least[name] for name in ("I1", "I2") if name in error.least}
        plan = solve_catalogue(catalogue, **limits, whole_units=True)
    assert plan.lower_bound
    ours = seconds(lambda: solve_catalogue(catalogue, **limits, whole_units=True), 5)
    gap = plan.cost / plan.lower_bound - 1
    print(f"{size:,} items in whole units: {1000 * ours:.0f} ms; {gap:.0e} above its bound")
    if against_peer:
        import scipy.optimize  # noqa: F401  (so that its import is not timed)

        started = time.perf_counter()
        cost, bound = highs_cost(catalogue, limits)
        theirs = time.perf_counter() - started
        outcome = "no plan"
        if bound:
            outcome = f"{cost / bound - 1:.0e} above its bound; {cost / plan.cost - 1:+.0e} on ours"
        print(f"  HiGHS: {theirs:.2f} s, {theirs / ours:.0f} times as long; {outcome}")


def time_random_demand() -> None:
    lots: Any = {"Q1": 5, "Q2": 9, "reorder_point": 54, "seed": 1}
    years = 2_000_000 / EXAMPLE_1.D
    runs = {"run_random": run_random, "plain event loop": run_loop}
    for name, run in runs.items():
        taken = seconds(lambda run=run: run(EXAMPLE_1, years=years, **lots), 5)  # type: ignore[misc]
        print(f"{name}: {2 / taken:.2f} million demands a second")


if __name__ == "__main__":
    small = time_catalogue(31_000, against_peer=find_spec("cvxpy") is not None)
    large = time_catalogue(393_000, against_peer=False)
    print(f"393,000 items take {large / small:.1f} times as long as 31,000")
    for size in (10, 100, 1000, 31_000, 310_000):
        time_whole_units(size, against_peer=size <= 31_000 and find_spec("scipy") is not None)
    time_random_demand()
