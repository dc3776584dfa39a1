"""A step has no proof. It gets a cross, with numbers that refute it, only if it was understood."""

import random
from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from repairable_lib.symbolic.symbols import BY_NAME, K, R, k, m, n, r

from . import unstated
from .knowledge import Known, Step
from .names import BASIC, BEST_PHASE, PARAMETERS, Meanings, listed
from .polynomials import is_fraction
from .proving import DEFINED, POINTS, Claim, Point, value
from .reasons import Finding, Reason
from .slips import slip

ROUND = tuple(map(sp.Integer, (1, 2, 3, 4, 5, 10)))
ROUND_SHARES = tuple(map(sp.Rational, ("0.2", "0.5", "0.8")))
ROUND_TRIES = 4


def failure(step: Step, known: Known) -> Finding:
    """What to say of a step that has no proof: each doubt in turn, and then a cross."""
    claim = step.claim
    if known.question and unstated.has_numbers_in(step):
        for _, with_numbers in unstated.items_numbers(step, known):
            known = with_numbers
    if known.rounding(step) < 1:
        return Finding(Reason.ROUNDED_FAR, known)
    if K in claim.symbols - known.meanings.keys() - known.tied:
        return Finding(Reason.NOT_THE_COST, known)
    if unknown := _unknown(claim, known):
        return Finding(Reason.UNKNOWN, known, listed(unknown))
    blanks = unstated.blanks(step, known) & BASIC - {*DEFINED, *known.formulas}
    if blanks and unstated.has_numbers_in(step) and known.varies(claim.gap):
        # A value is kept, so that the arithmetic below it can be checked.
        is_kept = claim.right.is_number and known.allows(claim)
        kept = known.assuming(claim) if is_kept else known
        return Finding(Reason.WHICH_NUMBERS, kept, listed(blanks))
    if not known.points(claim, 1) or known.follows(claim) is None:
        return Finding(Reason.NEITHER, known)
    if claim.left in (n, m) and claim.right.is_Integer:
        return Finding(Reason.WHOLE, known)
    if claim.relation == "=":
        if doubt := _doubt_of_own_letters(claim, known):
            return Finding(doubt, known)
        if not claim.right.has(k) and known.assuming(BEST_PHASE).follows(claim):
            return Finding(Reason.NEEDS_PHASE, known)
    return Finding(Reason.REFUTED, known, _counterexample(step, known))


def _unknown(claim: Claim, known: Known) -> set[sp.Symbol]:
    """The letters that are new, and any that parameters replace, as it may stand for them."""
    left, right = known.rests_on(claim.left), known.rests_on(claim.right)
    has_new_parameters = claim.right.free_symbols & PARAMETERS - left
    replaced = left - right - known.tied - BASIC if has_new_parameters else set()
    return claim.symbols - known.seen | replaced


def _doubt_of_own_letters(claim: Claim, known: Known) -> Reason | None:
    """An equation that can be true may be one of two roots, or the second of a pair to solve."""
    either_sign = replace(known, positive=frozenset())
    if claim.symbols & {*BY_NAME.values()} or not either_sign.allows(claim):
        return None
    if len(claim.symbols) == 1 and len(either_sign.values(claim.gap)) <= 2:
        return Reason.ONE_ROOT
    is_setting_out = all(step.claim in known.assumed for step in known.said)
    return Reason.NOT_IN_GENERAL if is_setting_out and claim.symbols <= known.named else None


def _fitted(claim: Claim, known: Known, numbers: Meanings) -> list[Point]:
    """A point with as many of these numbers as fit what is known. What is solved for gives way."""
    for x in sorted(numbers, key=lambda x: (x != n, x not in PARAMETERS, claim.left.has(x))):
        if (more := known.assuming(Claim(x, "=", numbers[x]))).points(claim, 1):
            known = more
    return known.points(claim, 1)


def _easy_points(claim: Claim, known: Known) -> Iterator[Point]:
    """The question's numbers, and then some sets of small round ones."""
    if known.question:
        wanted = known.rests_on(*claim.symbols) | known.tied
        yield from _fitted(claim, known, unstated.numbers_for(wanted, known.question))
    defined = claim.symbols & known.meanings.keys()
    symbols = sorted(claim.symbols - defined | known.rests_on(*defined), key=str)
    choices = {x: ROUND_SHARES if is_fraction(x) or x in (R, r) else ROUND for x in symbols}
    rng = random.Random(0)
    for _ in range(ROUND_TRIES):
        yield from _fitted(claim, known, {x: rng.choice(choices[x]) for x in symbols})


def _counterexample(step: Step, known: Known) -> str:
    """A sentence with numbers that refute the step, and its slip if one change would mend it."""
    claim = step.claim
    points = known.points(claim, POINTS)
    tries = (point for source in (_easy_points(claim, known), points) for point in source)
    point = next((x for x in tries if not claim.holds(x)), points[0])
    left, right = (f"{float(value(side, point)):.6g}" for side in (claim.left, claim.right))
    numbers = ", ".join(f"{x} = {float(point[x]):.6g}" for x in sorted(claim.symbols, key=str))
    it = f"With {numbers}, it" if numbers else "It"
    # Where every value is fixed, a change might mend the line by chance.
    hint = slip(step.left, claim.relation, step.right, points) if known.varies(claim.gap) else ""
    return f"{it} says {left} {claim.relation} {right}. {hint}".strip()
