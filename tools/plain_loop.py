"""`run_random`'s rules as a plain event loop: a check on it, and the baseline for its speed."""

import heapq
import random

from repairable_lib import Item


def run_loop(
    item: Item, Q1: int, Q2: float, reorder_point: int, years: float, seed: int
) -> dict[str, float]:
    """Averages over `years`, with no warm-up."""
    rng = random.Random(seed)
    batch = max(1, round(Q2 / item.r2))
    net = position = reorder_point + Q1
    nrfi = demands = met = 0
    now = rfi_area = nrfi_area = short_area = fixed_costs = 0.0
    events = [(rng.expovariate(item.D), "demand")]
    while events[0][0] < years:
        time, kind = heapq.heappop(events)
        rfi_area += max(net, 0) * (time - now)
        short_area += max(-net, 0) * (time - now)
        nrfi_area += nrfi * (time - now)
        now = time
        if kind == "demand":
            heapq.heappush(events, (now + rng.expovariate(item.D), "demand"))
            demands, met, net = demands + 1, met + (net > 0), net - 1
            if rng.random() >= item.r0:
                position -= 1
            elif (nrfi := nrfi + 1) == batch:
                nrfi, fixed_costs = 0, fixed_costs + item.A2
                heapq.heappush(events, (now + item.tau2, "repair"))
        elif kind == "repair":
            good = sum(rng.random() < item.r2 for _ in range(batch))
            net, position = net + good, position - (batch - good)
        else:
            net += Q1
        while Q1 and position <= reorder_point:
            position, fixed_costs = position + Q1, fixed_costs + item.A1
            heapq.heappush(events, (now + item.tau1, "procurement"))
    return {
        "fill_rate": met / demands,
        "backorders": short_area / now,
        "average_rfi": rfi_area / now,
        "average_nrfi": nrfi_area / now,
        "cost": (fixed_costs + item.h1 * rfi_area + item.h2 * nrfi_area) / now,
    }
