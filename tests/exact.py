"""Both rules as the lessons word them, run in exact fractions until the start comes back."""

from fractions import Fraction


def exact_cost(item, Q1, Q2, rule):
    """The long-run cost, moving the shelf and the pile from one event to the next."""
    D, r0, r2, Q1, Q2 = (Fraction(str(x)) for x in (item.D, item.r0, item.r2, Q1, Q2))
    X2 = Q2 / r2
    start = shelf, pile = Q1, r0 * Q2
    years = rfi = nrfi = orders = inductions = 0
    while True:
        step = shelf / D if rule == "just in time" else min(shelf / D, (X2 - pile) / (r0 * D))
        rfi += step * (shelf - D * step / 2)
        nrfi += step * (pile + r0 * D * step / 2)
        years, shelf, pile = years + step, shelf - D * step, pile + r0 * D * step
        if pile >= X2:
            shelf, pile, inductions = shelf + Q2, pile - X2, inductions + 1
        else:
            shelf, orders = Q1, orders + 1
        if (shelf, pile) == start:
            spent = item.A1 * orders + item.A2 * inductions + item.h1 * rfi + item.h2 * nrfi
            return float(spent / years)
