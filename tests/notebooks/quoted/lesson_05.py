from repairable_kit.exercises import PUMP
from repairable_lib import SKETCH, annual_cost, unconstrained_policy

FREE = unconstrained_policy(SKETCH)


def added_by_buying(x):
    """The rise in the bought lot's part of the cost, if that lot is x times its best size."""
    part = FREE.components.ordering + SKETCH.h1 * FREE.Q1 / 2
    return (annual_cost(SKETCH, x * FREE.Q1, FREE.Q2) - FREE.cost) / part


SHOP_ALONE = (2 * SKETCH.A2 * SKETCH.r * SKETCH.D * SKETCH.r2 / SKETCH.h2) ** 0.5
LOST = annual_cost(SKETCH, FREE.Q1, SHOP_ALONE) - FREE.cost
NUMBERS = [PUMP.R * PUMP.D, PUMP.D, PUMP.R, *map(added_by_buying, (1.25, 2)), SHOP_ALONE, LOST]
