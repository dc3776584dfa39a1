"""What any fixed lots really cost, under either of two rules for running them. Beyond the report.

Under both rules a bought lot lands as RFI reaches zero. They differ over a repair lot whose
carcasses are ready before the shelf is empty:

- "clock", the report's rule, inducts them at once, so the slack waits on the shelf;
- "just in time" holds them back until the lot is needed, so the slack waits in the pile.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..catalogue.columns import Catalogue
from ..costs import Costs
from ..helpers import checks
from ..helpers.checks import SAME_RATIO, Array, Numbers, Refusal, per, plain
from ..item import Item
from ..policy import CLOCK, JUST_IN_TIME

# T1/T2 is the fraction p/q if it is within SAME_RATIO of it, and p or q is no larger than this.
LARGEST_COUNT = 100_000


def is_just_in_time(rule: Any) -> Any:
    """Whether `rule`, or each of an array of rules, is "just in time". Refuses other names."""
    names = np.asarray(rule, dtype=str)
    unknown = names[(names != CLOCK) & (names != JUST_IN_TIME)]
    if unknown.size:
        raise Refusal(
            f"rule = {str(unknown[0])!a} is not allowed; it must be 'clock' or 'just in time'."
        )
    return names == JUST_IN_TIME


def cheaper_rule(item: Item | Catalogue) -> Any:
    """The rule with the cheaper slack: "just in time" if h2/r2 < h1, and otherwise "clock".

    An item with only one kind of lot has no slack, and gets "clock", as a tie does.

    >>> from repairable_lib import EXAMPLE_1
    >>> cheaper_rule(EXAMPLE_1), cheaper_rule(EXAMPLE_1.replace(h2=99))
    ('just in time', 'clock')
    """
    pays = (item.h2 < item.r2 * item.h1 * (1 - SAME_RATIO)) & (item.r > 0) & (item.R > 0)
    rules = np.where(pays, JUST_IN_TIME, CLOCK)
    return rules if rules.ndim else str(rules)


def slack_rate(item: Item | Catalogue, rule: Any) -> Array:
    """H, in dollars per unit-year: h1 on the clock, and h2/r2 just in time."""
    return np.where(is_just_in_time(rule), per(item.h2, item.r2), item.h1)


def common_measure(first: ArrayLike, second: ArrayLike) -> Array:
    """The greatest length that goes a whole number of times into both, or 0 if none does.

    This is Euclid's algorithm, stopped when the remainder is only rounding.

    >>> float(common_measure(0.75, 0.5)), float(common_measure(2**0.5, 1))
    (0.25, 0.0)
    """
    larger, smaller = np.maximum(first, second), np.minimum(first, second)
    measure = np.zeros(smaller.size)
    place = np.flatnonzero(smaller)
    long, short = larger.ravel()[place], smaller.ravel()[place]
    # `count` is how many times the trial measure goes into the smaller length.
    count, previous = np.zeros(len(place)), np.ones(len(place))
    while len(place):
        times, left = np.divmod(long, short)
        count, previous = times * count + previous, count
        simple = count <= LARGEST_COUNT
        found = simple & (left <= SAME_RATIO * count * larger.ravel()[place])
        measure[place[found]] = smaller.ravel()[place[found]] / count[found]
        go_on = simple & ~found
        place, count, previous = place[go_on], count[go_on], previous[go_on]
        long, short = short[go_on], left[go_on]
    return measure.reshape(smaller.shape)


def average_stocks(
    item: Item | Catalogue, Q1: Numbers, Q2: Numbers, rule: Any, g: Numbers
) -> tuple[Array, Array]:
    """The average RFI and NRFI, in units, with the slack (r·Q1 − g)/2 where the rule puts it."""
    slack, waits_in_pile = (item.r * Q1 - g) / 2, is_just_in_time(rule)
    rfi = (item.R * Q1 + item.r * Q2) / 2 + np.where(waits_in_pile, 0, slack)
    nrfi = per(Q2 / 2 + np.where(waits_in_pile, slack, 0), item.r2)
    return rfi, nrfi


def true_components(
    item: Item | Catalogue, Q1: ArrayLike, Q2: ArrayLike, rule: Any = CLOCK
) -> Costs:
    """The four parts of `true_cost`, in dollars a year, for the same arguments."""
    D, r, R = item.D, item.r, item.R
    Q1, Q2 = checks.both_lots(item, Q1, Q2)
    rfi, nrfi = average_stocks(item, Q1, Q2, rule, g=common_measure(r * Q1, R * Q2))
    parts = per(item.A1 * R * D, Q1), per(item.A2 * r * D, Q2), item.h1 * rfi, item.h2 * nrfi
    return Costs(*map(plain, np.broadcast_arrays(*parts)))


def true_cost(item: Item | Catalogue, Q1: ArrayLike, Q2: ArrayLike, rule: Any = CLOCK) -> Any:
    """The long-run cost of any fixed lots, in dollars a year, from the best starting phase.

        K = A1·R·D/Q1 + A2·r·D/Q2 + h1·(R·Q1 + r·Q2)/2 + h2·Q2/(2·r2) + H·(r·Q1 − g)/2

    item: an Item, or a Catalogue.
    Q1, Q2: the bought and the repaired lot, in units; numbers or arrays.
    rule: "clock", for which H = h1, or "just in time", for which H = h2/r2.

    If T1/T2 is the fraction p/q in lowest terms, g = R·Q2/q; otherwise g = 0. Rates count as the
    decimals that you typed, so 0.9 is 9/10. T1/T2 counts as p/q if the two agree to one part in
    10^12, and p or q is at most 100,000. Lesson 11 derives the formula.

    With whole n, the clock gives 4-9:

    >>> from repairable_lib import EXAMPLE_1, EXAMPLE_2, annual_cost
    >>> round(true_cost(EXAMPLE_2, 133, 189), 2), round(annual_cost(EXAMPLE_2, 133, 189), 2)
    (6980.37, 6980.37)
    >>> round(true_cost(EXAMPLE_1, 5, 9), 2), round(true_cost(EXAMPLE_1, 5, 9, "just in time"), 2)
    (1728.51, 1621.69)
    """
    return true_components(item, Q1, Q2, rule).total


class Ceiling(NamedTuple):
    """The true cost with g = 0, which no lots exceed: a1/Q1 + c1·Q1 + a2/Q2 + c2·Q2.

    Each a is in dollar-units a year, and each c in dollars per unit-year. Both are 0 for a kind
    of lot that the item never has.
    """

    a1: Any
    c1: Any
    a2: Any
    c2: Any

    def cost(self, Q1: Numbers, Q2: Numbers) -> Array:
        """The ceiling at these lots (units), in dollars a year."""
        return per(self.a1, Q1) + self.c1 * Q1 + per(self.a2, Q2) + self.c2 * Q2


def ceiling(item: Item | Catalogue, rule: Any = None) -> Ceiling:
    """The coefficients of the ceiling on `true_cost`.

        a1 = A1·R·D    c1 = (h1·R + H·r)/2    a2 = A2·r·D    c2 = (h1·r + h2/r2)/2

    item: an Item, or a Catalogue.
    rule: "clock" or "just in time"; the cheaper if left out.

    >>> from repairable_lib import EXAMPLE_1
    >>> round(float(ceiling(EXAMPLE_1).cost(Q1=6, Q2=8.55)), 2)
    1610.9
    """
    r, R = item.r, item.R
    H = slack_rate(item, cheaper_rule(item) if rule is None else rule)
    return Ceiling(
        a1=item.A1 * R * item.D,
        c1=plain(np.where(R > 0, (item.h1 * R + H * r) / 2, 0)),
        a2=item.A2 * r * item.D,
        c2=(item.h1 * r + np.where(r > 0, per(item.h2, item.r2), 0)) / 2,
    )
