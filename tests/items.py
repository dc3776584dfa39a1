"""Seeded random items for the property tests."""

import numpy as np

from repairable_lib import EXAMPLE_1, MOSTLY_LOST, Item

EDGES = [
    EXAMPLE_1.replace(r0=0), EXAMPLE_1.replace(r2=0), EXAMPLE_1.replace(r0=1, r2=1),
    EXAMPLE_1.replace(r0=1, r2=1, h1=0, tau2=0), EXAMPLE_1.replace(tau1=0, tau2=0),
    EXAMPLE_1.replace(h2=0), EXAMPLE_1.replace(r0=1, r2=0.9999), MOSTLY_LOST,
]  # fmt: skip


def random_items(count, seed, decades=1.5):
    rng = np.random.default_rng(seed)

    def around(middle):
        return middle * 10 ** rng.uniform(-decades, decades)

    return [
        Item(
            D=around(500), r0=rng.uniform(0.05, 1), r2=rng.uniform(0.05, 1), A1=around(100),
            A2=around(50), h1=around(30), h2=around(10), C1=around(200), C2=around(80),
            tau1=rng.uniform(0, 2), tau2=rng.uniform(0, 1),
        )
        for _ in range(count)
    ]  # fmt: skip


def typed_cases(count, seed):
    """Items with short decimal rates and whole lots, whose pattern repeats soon."""
    rng = np.random.default_rng(seed)
    return [
        (item.replace(r0=rng.integers(1, 11) / 10, r2=rng.integers(1, 10) / 10, D=100),
         *rng.integers(1, 9, 2).tolist())
        for item in random_items(count, seed)
    ]  # fmt: skip
