"""What the explorers of several lessons share."""

from matplotlib.axes import Axes

from ..item import Item
from ..plots import costs, stocks
from ..plots.pen import Pen
from ..policy import Policy, policy_for_lots
from ..report import EXAMPLE_1, EXAMPLE_2, SKETCH
from ..simulation.steady import Run, run_policy
from ..solvers import matching_Q1, optimal_policy, require_mixed
from .controls import Control, Slider, around, lot_label
from .explorer import Readout, Values
from .readouts import cost_line, lots_line, window_note

WITH_SKETCH = (SKETCH, EXAMPLE_1, EXAMPLE_2)


def lot_slider(item: Item, symbol: str) -> Slider:
    best = getattr(optimal_policy(item), symbol) or 1.0
    return around(lot_label(symbol), best, 0.2 * best, costs.LOT_RANGE * best)


def lot_sliders(item: Item) -> dict[str, Control]:
    return {symbol: lot_slider(item, symbol) for symbol in ("Q1", "Q2")}


def with_n(item: Item, n: int, Q2: float, k: float | None = None) -> Policy:
    return policy_for_lots(item, matching_Q1(item, n, Q2), Q2, k)


def chosen_lots(item: Item, values: Values) -> Readout:
    require_mixed(item)
    policy = policy_for_lots(item, values["Q1"], values["Q2"])
    excess = round(100 * (policy.cost / optimal_policy(item).cost - 1), 2)
    lines = [
        [*lots_line(policy), ("above the best with whole n by", excess, "%")],
        cost_line(policy),
    ]
    note = "" if policy.repeats else "n is not whole here, so 4-9 is only an estimate."
    return Readout(lines, note, policy)


def draw_run(
    ax: Axes, item: Item, policy: Policy, cycles: int, every: float | None = None
) -> tuple[Run, str]:
    wanted = cycles * max(policy.T1, policy.T2)
    run = run_policy(item, policy, stocks.time_axis([ax], policy, wanted), procure_every=every)
    stocks.draw_rfi(ax, run.curves)
    Pen.of(ax).label(stocks.TIME, "RFI (units)")
    Pen.of(ax).key(stocks.LOTS_KEY)
    return run, window_note(run.years, wanted)
