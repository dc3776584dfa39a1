"""Seeded random items for the property tests."""

import numpy as np

from repairable_lib import Item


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
