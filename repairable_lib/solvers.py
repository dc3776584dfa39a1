"""The best lots under the report's policy: Sections 4 and 5, and the best whole-n plan."""

from math import sqrt
from typing import Any

import numpy as np

from .costs import checked_phase
from .helpers import checks
from .helpers.checks import Numbers, Refusal, plain
from .helpers.moved import old_names
from .item import Item
from .policy import Policy, policy_for_lots


class NoSolution(Refusal):
    """Equation 4-12 or 4-15 has no solution for this item: its denominator is not positive.

    >>> from repairable_lib import MOSTLY_LOST
    >>> try:
    ...     unconstrained_policy(MOSTLY_LOST)
    ... except NoSolution as error:
    ...     print(str(error).split(":")[0])
    Equation 4-15 has no solution
    """


def lot_denominator(item: Any, k: Numbers) -> Any:
    """The denominator of 4-12, in dollars per unit-year, for an item or a whole catalogue."""
    return item.h2 + item.r2 * item.h1 * (1 - 2 * k)


def has_repair_lot(item: Any, k: Numbers) -> Any:
    """Whether 4-12 has a solution: its denominator must be above zero by more than rounding."""
    return lot_denominator(item, k) > 1e-14 * item.r2 * item.h1


def unconstrained_policy(item: Item, k: float | None = None) -> Policy:
    """The lots that minimise 4-9 when n = T1/T2 is left fractional.

        Q1* = √(2·A1·R·D / h1)                               (4-11)
        Q2* = √(2·A2·r0·r2²·D / (h2 + r2·h1·(1 − 2k)))       (4-12; 4-15 when k = R)

    item: the Item. If that denominator is not positive, NoSolution is raised.
    k: the phase t1/T2 (4-13), from 0 to R; R if left out.

    >>> from repairable_lib import EXAMPLE_1
    >>> free = unconstrained_policy(EXAMPLE_1)
    >>> round(free.Q1, 3), round(free.Q2, 3)
    (4.837, 9.019)
    """
    label = "4-15" if k is None else "4-12"
    k = checked_phase(item, k)
    D, r0, r2, R, A1, A2, h1 = item.D, item.r0, item.r2, item.R, item.A1, item.A2, item.h1
    denominator = lot_denominator(item, k)
    if item.r > 0 and not has_repair_lot(item, k):
        raise NoSolution(
            f"Equation {label} has no solution: with k = {k:.4g}, its denominator "
            f"h2 + r2·h1·(1 - 2k) = {round(denominator, 12) + 0.0:.4g} is not positive, so 4-9 "
            "keeps falling as Q2 grows. Use optimal_policy, which keeps n whole."
        )
    Q1 = sqrt(2 * A1 * R * D / h1) if R > 0 else 0.0  # 4-11
    Q2 = sqrt(2 * A2 * r0 * r2**2 * D / denominator) if item.r > 0 else 0.0  # 4-12
    return policy_for_lots(item, Q1, Q2, k, name="unconstrained")


def adjusted_policy(item: Item) -> Policy:
    """Section 5's second step: keep Q2 from 4-15, and move Q1 to n·Q2·R/r (4-7).

    n is the whole number nearest to T1/T2, and at least 1.

    item: the Item. NoSolution is raised if 4-15 has none.

    >>> from repairable_lib import EXAMPLE_1
    >>> adjusted = adjusted_policy(EXAMPLE_1)
    >>> adjusted.n, round(adjusted.Q1, 3)
    (5, 4.872)
    """
    free = unconstrained_policy(item)
    Q1 = matching_Q1(item, checks.nearest_count(free.n), free.Q2) if item.is_mixed else free.Q1
    return policy_for_lots(item, Q1, free.Q2, name="adjusted")


def rounded_policy(item: Item) -> Policy:
    """Section 5's last step: the adjusted lots in whole units, each at least 1 if it is needed.

    item: the Item. NoSolution is raised if 4-15 has none.

    Rounding spoils whole n, so these lots cost more than 4-9 says: see `true_cost`, and
    `warehouse_plan` for the best whole lots.

    >>> from repairable_lib import EXAMPLE_1
    >>> rounded = rounded_policy(EXAMPLE_1)
    >>> rounded.Q1, rounded.Q2, round(rounded.n, 2)
    (5.0, 9.0, 5.14)
    """
    adjusted = adjusted_policy(item)
    Q1, Q2 = checks.nearest_count(adjusted.Q1), checks.nearest_count(adjusted.Q2)
    return policy_for_lots(item, Q1, Q2, name="rounded")


def require_mixed(item: Item) -> None:
    """Refuse an item that has only one kind of lot, and so no n."""
    if not item.is_mixed:
        raise Refusal(
            f"r0·r2 = {item.r:g}, so this item is never {'lost' if item.r else 'repaired'} and "
            "n = T1/T2 has no meaning. r0·r2 must lie strictly between 0 and 1."
        )


def matching_Q1(item: Item, n: float, Q2: float) -> float:
    """Q1 = n·Q2·R/r (4-7), the units lost while n repair lots of Q2 units are made."""
    require_mixed(item)
    return checks.number("n", n) * checks.number("Q2", Q2) * item.R / item.r


@np.errstate(divide="ignore", invalid="ignore")  # a may be 0 or less, and c may be 0
def best_whole(a: Numbers, c: Numbers) -> Any:
    """The whole x from 1 up that minimises a/x + c·x, as a float or an array of floats.

    Going from x to x + 1 pays while c·x·(x + 1) < a.

    >>> best_whole(a=2.1, c=1)
    2.0
    """
    below = np.fmax(1, np.floor(np.sqrt(np.divide(a, c))))
    return plain(np.where(c * below * (below + 1) < a, below + 1, below))


def optimal_policy(item: Item, n: int | None = None) -> Policy:
    """The minimum of 4-9 with k = R and n whole. Unlike 4-15, it always exists.

        Q1 = n·Q2·R/r
        Q2 = √((A1/n + A2)·r·D / (h2/(2·r2) + h1·(1/2 − R) + n·h1·R/(2·r)))

    item: the Item.
    n: the repair lots to each bought lot; the cheapest whole number if left out.

    >>> from repairable_lib import EXAMPLE_2
    >>> best = optimal_policy(EXAMPLE_2)
    >>> best.n, round(best.cost, 2)
    (2, 6925.26)
    """
    if n is None and not item.is_mixed:
        free = unconstrained_policy(item)
        return policy_for_lots(item, free.Q1, free.Q2, name="optimal")
    require_mixed(item)
    D, r, R, r2 = item.D, item.r, item.R, item.r2
    A1, A2, h1, h2 = item.A1, item.A2, item.h1, item.h2
    # With Q1 = n·Q2·R/r put in, 4-9 is K = a/Q2 + c·Q2, and c = b + n·h1·R/(2·r).
    b = h2 / (2 * r2) + h1 * (1 / 2 - R)
    if n is None:
        # At the best Q2, K² = 4·a·c. Its terms with n in them are 4·r·D times these two.
        n, name = best_whole(A1 * b, A2 * h1 * R / (2 * r)), "optimal"
    else:
        n = checks.whole("n", n, least=1)
        name = f"best for n = {n}"
    a = (A1 / n + A2) * r * D
    c = b + n * h1 * R / (2 * r)
    Q2 = sqrt(a / c)
    Q1 = n * Q2 * R / r
    return policy_for_lots(item, Q1, Q2, name=name)


__getattr__ = old_names(__name__)
