"""Stage 3: a step is right if it follows from what is known, and wrong if numbers refute it."""

from dataclasses import replace

import sympy as sp

from repairable_lib.symbolic.symbols import Q1, Q2, D, K, k, r0, r2

from . import unstated
from .failures import failure
from .knowledge import Known, Step
from .names import BEST_PHASE, written_out
from .parsing import Side, plain
from .proving import DEFINED, IN_THE_MODEL, Claim
from .reasons import Finding, Reason
from .roles import Role, has_begun

COARSE = 0.02  # to round by more than this share might be a mistake


def finding_for(step: Step, role: Role, known: Known) -> Finding:
    """Whether a step does what its role asks, and what is known after it."""
    match role:
        case Role.START:
            return Finding(Reason.START, known.saying(step))
        case Role.REWRITING:
            return _rewriting(step, known)
        case Role.DEFINITION:
            found = _definition(step, known)
        case Role.NAMING:
            found = _naming(step, known)
        case Role.ASSUMPTION:
            found = _assumption(step, known)
        case Role.IDENTITY:
            found = _identity(step, known)
        case Role.ROOTS:
            return _roots(step, known)
        case Role.CLAIM:
            found = _proof(step, known, unstated.FOR_A_CLAIM) or failure(step, known)
    return found._replace(known=found.known.saying(step))


def _proof(step: Step, known: Known, kinds: tuple[unstated.Kind, ...] = ()) -> Finding | None:
    """A tick, with the least that has to be taken unsaid; or None if there is no proof."""
    claim = step.claim
    for taken, more in unstated.ways_to_know(step, known, kinds):
        if verdict := more.follows(claim):
            # In solving an inequality, a line that is always true has lost something.
            is_solving = claim.relation != "=" and any(x.relation != "=" for x in known.assumed)
            is_range = len(claim.symbols) < 3 and (claim.left.is_number or claim.right.is_number)
            if is_solving and not is_range and Known().follows(claim):
                return Finding(Reason.WEAKER, known)
            return Finding(Reason.PROVED, more, taken=tuple(taken))
        if verdict is False and more.rounding(step) <= COARSE:
            return Finding(Reason.ROUNDED, more, taken=tuple(taken))
    return None


def _definition(step: Step, known: Known) -> Finding:
    name, _, formula = step.claim
    if name == K**2:
        name, formula = K, sp.sqrt(formula)
    return Finding(Reason.DEFINED, known.defining({name: formula}), str(name))


def _naming(step: Step, known: Known) -> Finding:
    name, _, formula = step.claim
    if any(known.follows(Claim(x.right.expr, "=", formula)) for x in known.said):
        return Finding(Reason.NAMED, known.defining({name: formula}), str(name))
    return Finding(Reason.UNKNOWN, known, str(name))


def _misquotes(claim: Claim) -> bool:
    """Whether an equation among the quantities of 4-7 is at odds with it, even at k = R."""
    symbols = (claim.left / claim.right).free_symbols
    is_about = symbols <= {*DEFINED, Q1, Q2, D, k, r0, r2} and symbols & DEFINED.keys()
    is_choice = claim.left == k or claim.left.is_number or claim.right.is_number
    is_quote = claim.relation == "=" and is_about and not is_choice
    return bool(is_quote and not Known().assuming(BEST_PHASE).follows(claim))


def _assumption(step: Step, known: Known) -> Finding:
    """What already follows is ticked. Anything else is taken as given, if it can be true."""
    claim, is_supposed = step.claim, step.lead == "suppose"
    is_sign = claim.relation != "=" and has_begun(known) and not step.lead  # K'' = 2 a/x^3 > 0
    if found := _proof(step, known, unstated.FOR_AN_IDENTITY if is_sign else ()):
        return found
    points = known.assuming(claim).points(claim)
    is_choice = step.lead and claim.left.is_Symbol
    if not points and (is_choice or claim.symbols - known.seen):
        return Finding(Reason.IMPOSSIBLE, known)
    if not points or (not is_supposed and _misquotes(claim)):
        found = failure(step, known)
        may_be_meant = points and not has_begun(known) and found.status == "wrong"
        return Finding(Reason.NOT_IN_GENERAL, known) if may_be_meant else found
    # (x + 1)^2 = x^2 + 1 is true at x = 0, but is likelier a slip than an equation to solve.
    needs_zero = all(any(point[x] == 0 for x in claim.symbols) for point in points)
    if needs_zero and claim.left.free_symbols and claim.right.free_symbols and not is_supposed:
        return Finding(Reason.NOT_IN_GENERAL, known)
    is_level = step.is_slope and claim.relation == "="
    return Finding(Reason.LEVEL if is_level else Reason.GIVEN, known.assuming(claim))


def _identity(step: Step, known: Known) -> Finding:
    """It may use the values that names were given, but no equation that is being solved."""
    general = replace(known, assumed=tuple(x for x in known.assumed if x.left.is_Symbol))
    if found := _proof(step, general, unstated.FOR_AN_IDENTITY):
        added = found.known.assumed[len(general.assumed) :]
        return found._replace(known=replace(found.known, assumed=known.assumed + added))
    return Finding(Reason.NEEDS_LEVEL, known) if known.follows(step.claim) else failure(step, known)


def _rewriting(step: Step, known: Known) -> Finding:
    """A formula rewrites the last one or, after a side calculation, takes up an earlier one."""
    formula, lines = step.right, [x for x in known.said if not x.lead] or list(known.said)
    starts = [x for x in lines if not x.relation and not step.continues]
    latest, meant = lines[-1], (starts or lines)[-1]

    def link(above: Step) -> Step:
        return step._replace(left=above.right._replace(terms=()), relation="=")

    def carrying_on(above: Step, found: Finding) -> Finding:
        said = above._replace(number=step.number, right=formula, lead="", is_calculus=False)
        said = said if above.relation else said._replace(left=formula)
        return found._replace(known=found.known.saying(said))

    if found := _proof(link(latest), known):
        return carrying_on(latest, found)
    for above in lines[::-1] if not formula.expr.is_Atom else ():
        for side, taken_up in ((above.right, above), (above.left, step)):
            if known.follows(Claim(side.expr, "=", formula.expr)):
                if step.continues:
                    return Finding(Reason.UNATTACHED, known)
                where = f"line {above.number}" if above.number else "the start"
                return carrying_on(taken_up, Finding(Reason.EARLIER, known, where))
    if found := _proof(link(meant), known, unstated.FOR_AN_IDENTITY):
        return carrying_on(meant, found)
    # After an equation, only a formula in the same symbols is surely meant to go on.
    name, _, last = latest.claim
    is_alike = name.is_Symbol and formula.expr.free_symbols == last.free_symbols != set()
    is_going_on = (starts or is_alike) and not step.is_adrift
    if step.continues or is_going_on:
        return carrying_on(meant, failure(link(meant), known))
    return Finding(Reason.UNATTACHED, known)


def _roots(step: Step, known: Known) -> Finding:
    """One of the roots must be the value, and each must solve the equation, whatever its sign."""
    x, roots = step.left.expr, [root.expr for root in step.roots]
    if len(roots) == 2 and sum(roots) == 0:  # ± may be rounded, so try −x in place of the number
        one_of = step._replace(left=Side(abs(x)), right=step.right._replace(expr=abs(roots[0])))
        tried = {roots[1]: -x}
    else:
        one_of = step._replace(left=Side(sp.Mul(*(x - y for y in roots))), right=Side(sp.S.Zero))
        tried = {root: root for root in roots}
    found = _proof(one_of, known, unstated.FOR_A_CLAIM)
    known = found.known if found else known
    equations = [y.gap for y in known.assumed if y.relation == "=" and x in known.rests_on(y.gap)]
    for root, put_in in tried.items():
        gaps = [IN_THE_MODEL.put(written_out(y, known.meanings)).subs(x, put_in) for y in equations]
        solves = gaps and all(known.follows(Claim(gap, "=", sp.S.Zero)) for gap in gaps)
        if not (solves or root.is_number and known.allows(Claim(x, "=", root))):
            return Finding(Reason.NO_ROOT, known, f"{plain(x)} = {plain(root)}")
    return found._replace(known=known.saying(step)) if found else failure(one_of, known)
