"""One cycle of stock, added up in small steps of time, with no formula for any average."""

import numpy as np

STEPS = 60_000


def cycle(item, Q2, n, k, mu=1e12):
    """The times, RFI and NRFI of a cycle in which runs at the rate mu start at the phase k."""
    T2 = Q2 / (item.r * item.D)
    time = (np.arange(STEPS) + 0.5) * n * T2 / STEPS
    made = sum(np.clip(mu * (time - (k + run) * T2), 0, Q2) for run in range(-1, n))
    made -= np.clip(mu * (1 - k) * T2, 0, Q2)  # what the run before had made by time 0
    pile = item.r0 * item.D * time - made / item.r2
    return time, n * Q2 * item.R / item.r + made - item.D * time, pile - pile.min()


def price(item, Q2, n, rfi, nrfi, p=0):
    fixed = (item.A1 / n + item.A2) * item.r * item.D / Q2
    return fixed + np.mean(np.where(rfi > 0, item.h1 * rfi, -p * rfi) + item.h2 * nrfi)
