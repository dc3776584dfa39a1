"""Time the catalogue solver and the random simulation: python -m tools.benchmark_solvers

The comparison with CVXPY needs the optional extra: pip install -e ".[benchmark]"
"""

import statistics
import time
import timeit
import tracemalloc
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from repairable_lib import EXAMPLE_1, Catalogue, run_random, solve_catalogue, synthetic_catalogue
from repairable_lib.catalogue.solver import halves, tight_limits

from .plain_loop import run_loop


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
    time_random_demand()
