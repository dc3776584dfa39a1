"""A timeline as plain data for the running loop: its counts, words, scales and moving parts."""

import math
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from repairable_lib.helpers.tables import readable
from repairable_lib.item import Item
from repairable_lib.policy import Lots

from ..plots.style import short_number
from .timeline import Timeline

NAMES = {
    "shelf": "on the shelf", "pile": "waiting", "shop": "in repair",
    "on_order": "on order", "bought": "bought so far", "scrapped": "scrapped so far",
}  # fmt: skip
MOST_TOKENS = 30  # the room on the drawn shelf
MOST_PARCELS, MOST_DOTS_ON_A_ROAD = 300, 6


def _ticks(top: float, most: int) -> list[tuple[float, str]]:
    ticks = MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(0, top)
    return [(float(tick), short_number(tick)) for tick in ticks if 0 <= tick <= top]


def _units_a_token(peak: float) -> float:
    """The smallest round number that fits the peak on the shelf; 1 if that shows anything."""
    least = max(peak / MOST_TOKENS, peak / 10 if peak < 1 else 1)
    decade = 10.0 ** math.floor(math.log10(least))
    return next(size * decade for size in (1, 2, 5, 10) if size * decade >= least)


def _parcels(arrivals: Any, lead: float, years: float) -> list[tuple[float, float]]:
    """When each lot sets out and arrives. Of a great many, only those seen to do either."""
    if len(arrivals) > MOST_PARCELS:
        arrivals = arrivals[(arrivals <= years) | (arrivals >= lead)]
    return [(end - lead, end) for end in arrivals.tolist()]


def film(item: Item, policy: Lots, run: Timeline) -> dict[str, Any]:
    """All that the browser needs to play `run`, the timeline of `item` under `policy`, as JSON."""
    years = float(run.times[-1])
    peaks = {name: float(run.counts[name].max()) for name in ("shelf", "pile")}
    token = _units_a_token(max(peaks.values()))
    decimals = max(0, 2 - math.floor(math.log10(min(filter(None, (policy.Q1, policy.Q2))))))
    batch, returned = (policy.Q2 / item.r2, item.r0) if policy.Q2 else (0, 0)
    lots = {"order": policy.Q1, "batch": batch, "repair": policy.Q2, "failed": batch - policy.Q2}
    lot = {name: f"{size:,.{decimals}f}" for name, size in lots.items()}
    fails = f" The other {lot['failed']} of its batch are scrapped." if lots["failed"] > 0 else ""
    sentences = {
        "order": f"An order for {lot['order']} goes to the supplier.",
        "delivery": f"The shelf is empty, and a bought lot of {lot['order']} lands.",
        "induction": f"A batch of {lot['batch']} carcasses goes into the shop.",
        "repair": f"A repair lot of {lot['repair']} reaches the shelf.{fails}",
    }
    chosen = [f"{x} = {lot[y]}" for x, y in (("Q₁", "order"), ("Q₂", "repair")) if lots[y]]
    rule = ", just in time" if item.is_mixed and policy.rule == "just in time" else ""
    happen = [[kind for kind in sentences if run.events[kind][at]] for at in range(len(run.times))]

    # A dot for each token issued, or fewer if they would blur. The scrapped are spread evenly.
    seconds = min(60, max(12, 1.8 * len(run.times)))
    transit = years / seconds
    a_dot = max(token, item.D * transit / MOST_DOTS_ON_A_ROAD)
    issued = np.arange(-2 * MOST_DOTS_ON_A_ROAD, math.ceil(item.D * years / a_dot) + 1)
    comes_back = np.diff(np.floor(returned * np.append(issued, issued[-1] + 1) + 0.5)) > 0

    def a_year(share: float) -> str:
        return f"{readable(float(f'{share * item.D:.6g}'))} a year"

    return {
        "times": run.times.tolist(),
        "counts": {name: count.tolist() for name, count in run.counts.items()},
        "events": [{"kinds": x, "says": " ".join(sentences[y] for y in x)} for x in happen],
        "names": NAMES,
        "lots": lot,
        "rates": {
            "issued": a_year(1), "returned": a_year(returned),
            "inducted": f"lots of {lot['batch']}", "repaired": f"lots of {lot['repair']}",
        },
        "flows": {
            "buy": policy.Q1 > 0, "repair": policy.Q2 > 0,
            "field scrap": returned < 1, "shop scrap": lots["failed"] > 0,
        },
        "crowded": {
            "orders": bool(run.counts["on_order"].max() > 5.5 * policy.Q1),
            "batches": bool(run.counts["shop"].max() > 4.5 * batch),
        },
        "orders": _parcels(run.deliveries, item.tau1, years),
        "batches": _parcels(run.repairs, item.tau2, years),
        "dots": list(zip((issued * a_dot / item.D).tolist(), comes_back.tolist(), strict=True)),
        "dotsAreTokens": a_dot == token,
        "transit": transit,
        "token": token,
        "key": f"{item.name or 'Your item'}, {policy.name}{rule}: {' and '.join(chosen)}. "
        f"Each square is {token:,.12g} {'unit' if token == 1 else 'units'}.",
        "leads": {"order": f"τ₁ = {item.tau1:.4g} yr", "batch": f"τ₂ = {item.tau2:.4g} yr"},
        "decimals": {"units": decimals, "years": max(0, 3 - math.floor(math.log10(years)))},
        "axes": {
            name: {"top": top, "ticks": _ticks(top, most)}
            for name, top, most in (
                ("time", years, 5),
                ("shelf", 1.08 * peaks["shelf"], 5),
                ("pile", 1.08 * peaks["pile"] or 1, 4),
            )
        },
        "seconds": seconds,
    }  # fmt: skip
