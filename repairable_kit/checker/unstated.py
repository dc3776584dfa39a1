"""What a student may leave unsaid. Each is printed beside the tick that needs it, and then kept.

Each kind is a function that offers ways to know more, with the words for each.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from repairable_lib.symbolic.symbols import Q1, Q2, K, b, beta, k, m

from .calculus import Unclear, spelt_out, variables_in
from .knowledge import Known, Step
from .names import BASIC, COSTS, LETTERS, PARAMETERS, Meanings, listed, sources, written_out
from .proving import DEFINED, Claim

Offers = Iterator[tuple[str, Known]]
Way = tuple[list[str], Known]  # what was taken, in words, and what is then known
Kind = Callable[[Step, Known], Offers]

MOST_UNSTATED = 3  # for one step; more would be a guess, and slow
LARGEST_IN_ALGEBRA = 4  # a formula may hold a 2 or a 4, but a 5 or a 0.9 has been put in


def has_numbers_in(step: Step) -> bool:
    """Whether numbers seem to have been put in place of symbols."""
    typed = (x for x in step.left.written + step.right.written if x.is_number)
    is_value = step.right.expr.is_number and step.right.expr != 0
    return is_value or any(x not in range(LARGEST_IN_ALGEBRA + 1) for x in typed)


def blanks(step: Step, known: Known) -> set[sp.Symbol]:
    """The symbols behind a step that have no value yet, and are not left in its result."""
    valued = {x.left for x in known.assumed if x.right.is_number}
    return (known.rests_on(step.left.expr) | known.tied) - known.rests_on(step.right.expr) - valued


def meanings_words(meanings: Meanings) -> str:
    words = [f"K as {name}" for name, formula in COSTS.items() if formula == meanings.get(K)]
    if letters := meanings.keys() - {K}:
        words.append(f"{listed(letters)} as in the lessons")
    return "taking " + ", and ".join(words)


def _lessons_meanings(step: Step, known: Known) -> Offers:
    free = known.rests_on(*step.claim.symbols) | known.tied
    for cost in [{}, *({K: x} for x in COSTS.values() if K in free - known.meanings.keys())]:
        used = free | sp.Tuple(*cost.values()).free_symbols
        names = used & LETTERS.keys() - known.meanings.keys()
        if found := cost | {x: written_out(x, LETTERS | known.meanings) for x in names}:
            yield meanings_words(found), known.defining(found)


def _constant(step: Step, known: Known) -> Offers:
    """In K² = α n + β/n + C, the letter C stands for whatever does not hold n."""
    C, (left, _, right) = sp.Symbol("C", real=True), step.claim
    if C in sp.Add.make_args(right) and C not in known.seen and K not in known.rests_on(left):
        rest = left - (right - C)
        for x in variables_in(right - C)[:1]:
            with suppress(Unclear):
                slope = spelt_out(rest, x, known.formulas).diff(x)
                if Known(known.meanings).follows(Claim(slope, "=", sp.S.Zero)):
                    yield f"taking C for the terms without {x}", known.defining({C: rest})


def numbers_for(wanted: set[sp.Symbol], item: Meanings) -> Meanings:
    """An item's numbers for these symbols or, failing that, for what they make up, as R for r0."""
    given = [x for x in item if x not in DEFINED or not sources(x) <= item.keys()]
    return {x: sp.Rational(item[x]).limit_denominator(10**6) for x in given if sources(x) & wanted}


def _numbers_of(name: str, item: Meanings, wanted: set[sp.Symbol], known: Known) -> Offers:
    claims = [Claim(x, "=", number) for x, number in numbers_for(wanted, item).items()]
    if claims := [x for x in claims if x not in known.assumed]:
        shown = ", ".join(f"{x.left} = {float(x.right):.6g}" for x in claims)
        yield f"with the numbers of {name}: {shown}", known.assuming(*claims)


def items_numbers(step: Step, known: Known) -> Offers:
    """The question's numbers or, if it has none, those of an item of the course."""
    if known.question:
        wanted = known.rests_on(*step.claim.symbols) | known.tied
        yield from _numbers_of("the question", known.question, wanted, known)
    elif has_numbers_in(step):
        parameters = blanks(step, known) & PARAMETERS
        lots = blanks(step, known) & {Q1, Q2, k, m} - known.tied  # one that is tied is to be found
        for name, item in known.items.items():
            for wanted in [parameters, parameters | lots] if lots else [parameters]:
                yield from _numbers_of(name, item, wanted, known)


def _zero_slope(step: Step, known: Known) -> Offers:
    """A slope that was worked out; or that of the student's own cost or, if none, of 4-9."""
    worked = (x for x in known.said if x.is_calculus and x.is_slope)
    slopes = {f"on line {x.number}": x.left.expr for x in worked}
    costs = {str(x): f for x, f in known.formulas.items() if x not in BASIC and x not in LETTERS}
    if known.said and not (known.said[0].relation or known.said[0].is_slope):
        costs["the first line"] = known.said[0].left.expr
    free = (step.claim.symbols | known.rests_on(*step.claim.symbols)) - known.tied
    for name, cost in (costs or {x: COSTS[x] for x in ("4-9 at k = R", "4-9")}).items():
        if name == str(step.left.expr):
            continue  # a new formula for the cost itself is a rewriting, and not its least value
        for x in free.intersection(variables_in(cost)):
            with suppress(Unclear):
                slopes[f"of {name} in {x}"] = spelt_out(cost, x, known.formulas).diff(x)
    for which, slope in slopes.items():
        if step.relation == "=" and free.intersection(variables_in(slope)):
            yield f"taking the slope {which} as zero", known.assuming(Claim(slope, "=", sp.S.Zero))


def _positive_letters(step: Step, known: Known) -> Offers:
    """The student's own letters, unless their signs are what the working is about."""
    own = (known.rests_on(*step.claim.symbols) | known.tied) - BASIC - known.meanings.keys()
    own -= {b, beta, *known.positive}
    if step.relation != "=" and len(step.claim.symbols) == 1:
        return
    for claim in known.assumed:
        # From x² = 9, a sign picks one of ±3. From y² = 5 y, it would lose a root unseen.
        is_lopsided = any(claim.gap.subs(x, -x) not in (claim.gap, -claim.gap) for x in own)
        if claim.relation != "=" or len(claim.symbols) == 1 and is_lopsided:
            own -= claim.symbols
    choices = [{x} for x in sorted(own, key=str)]
    for letters in [*choices, own] if len(own) > 1 else choices:
        more = replace(known, positive=known.positive | letters)
        yield f"taking {listed(letters)} as positive", more


# An identity holds everywhere, so it may not rest on a slope being zero.
FOR_AN_IDENTITY = (_lessons_meanings, _constant, items_numbers, _positive_letters)
FOR_A_CLAIM = (_lessons_meanings, _constant, _zero_slope, items_numbers, _positive_letters)


def ways_to_know(step: Step, known: Known, kinds: Iterable[Kind]) -> list[Way]:
    """What is known, and then with one offer of some kinds taken as well: the fewest first."""
    ways: list[Way] = [([], known)]
    for kind in kinds:
        for taken, so_far in [way for way in ways if len(way[0]) < MOST_UNSTATED]:
            ways += [([*taken, words], more) for words, more in kind(step, so_far)]
    return sorted(ways, key=lambda way: len(way[0]))
