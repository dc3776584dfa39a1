"""Stage 2: what a step is for. This is decided from its form and what is known, with no algebra."""

from enum import Enum, auto

import sympy as sp

from repairable_lib.symbolic.symbols import BY_NAME, Q1, Q2, K, R, k, n, r

from .calculus import variables_in
from .knowledge import Known, Step
from .names import BEST_PHASE, LETTERS, PARAMETERS, STOCKS


class Role(Enum):
    START = auto()  # the formula that is to be rewritten
    REWRITING = auto()  # a formula that should equal an earlier one
    DEFINITION = auto()  # a new name, and what it stands for
    NAMING = auto()  # a new name that nothing uses, so it should be for an earlier formula
    ASSUMPTION = auto()  # to be taken as given, if it can be true
    IDENTITY = auto()  # the result of calculus, which should hold everywhere
    ROOTS = auto()  # x = 2 or x = -3
    CLAIM = auto()  # anything else should follow from what is known


def role_of(step: Step, known: Known) -> Role:
    """The one role of a step."""
    name, relation, formula = step.claim
    if not step.relation:
        return Role.START if _is_start(step, known) else Role.REWRITING
    if step.roots:
        return Role.ROOTS
    if known.question and known.rests_on(name, formula) <= known.question.keys():
        return Role.CLAIM  # the question's numbers settle it
    is_second_premise = step.is_listed and known.said and known.said[-1].claim in known.assumed
    if (step.lead == "suppose" or is_second_premise) and not _is_new(name, known):
        return Role.ASSUMPTION
    if relation != "=":
        return Role.ASSUMPTION if _is_bound(step, known) else Role.CLAIM
    if step.is_slope and formula == 0:  # a choice, unless the point has already been chosen
        return Role.CLAIM if {*variables_in(name)} & known.named else Role.ASSUMPTION
    if step.is_calculus:
        return Role.IDENTITY
    if name == K**2 and K not in known.seen and not has_begun(known):
        return Role.DEFINITION
    if not name.is_Symbol or formula.has(name):
        is_new_problem = step.claim.symbols and not step.claim.symbols & known.seen
        is_premise = (is_new_problem or not has_begun(known)) and not step.in_chain
        return Role.ASSUMPTION if is_premise else Role.CLAIM
    if _is_new(name, known):
        return _role_of_new_name(step, known)
    return Role.ASSUMPTION if _is_chosen(step, known) else Role.CLAIM


def has_begun(known: Known) -> bool:
    """Whether the working has its first line. What only sets the scene does not count."""
    for step in known.said:
        is_aside = step.lead or _is_value(step) or step.left.expr in (R, r, *LETTERS)
        if not step.relation or (step.claim.symbols and not is_aside):
            return True
    return False


def _is_new(name: sp.Expr, known: Known) -> bool:
    return name.is_Symbol and name not in known.seen


def _is_value(step: Step) -> bool:
    return bool(step.left.expr.is_Symbol and step.right.expr.is_number)


def _is_start(step: Step, known: Known) -> bool:
    """The first formula on its own is, unless an equation above it could be what it rewrites."""
    if any(not x.relation for x in known.said) or step.continues and known.said:
        return False
    above = [x.left.expr for x in known.said if not x.lead]
    if not above:
        return True
    return above[-1] in known.meanings and step.right.expr.has(above[-1])  # it uses a new name


def _is_bound(step: Step, known: Known) -> bool:
    """Whether an inequality is a premise: called one, or the first about its symbols."""
    if step.lead in ("let", "suppose") or not has_begun(known):
        return True
    is_first = all(x.relation == "=" for x in known.assumed)
    return is_first and not step.claim.symbols & known.named


def _is_shorthand(step: Step) -> bool:
    """Whether a letter of the lessons is given to a group of parameters, as in a = A2 r D."""
    return step.left.expr in LETTERS and step.right.expr.free_symbols <= {*PARAMETERS, n, k}


def _role_of_new_name(step: Step, known: Known) -> Role:
    is_meant = step.lead or step.left.expr in step.used or _is_value(step) or _is_shorthand(step)
    if is_meant or not has_begun(known):
        return Role.DEFINITION
    name = step.left.expr
    is_the_courses = name in (K, *LETTERS) or (len(name.name) > 1 and name.name in BY_NAME)
    return Role.CLAIM if is_the_courses else Role.NAMING


def _is_chosen(step: Step, known: Known) -> bool:
    """Whether "name = formula", for a name that is in use, is a choice and not a result."""
    name, _, formula = step.claim
    is_let = step.lead == "let"
    if name in known.meanings:
        is_formula = not known.meanings[name].is_number
        return is_formula and (formula == 0 or (is_let and formula.is_number))
    if name in STOCKS:
        is_free = is_let or name not in known.formulas
        return formula == 0 or (formula.is_number and is_free)
    if is_let or step.claim == BEST_PHASE or _is_shorthand(step):
        return True
    if not formula.is_number:
        return not has_begun(known)
    is_root = name in (Q1, Q2) and has_begun(known) and not formula.is_Rational
    is_result = is_root or name in known.named or name in known.formulas
    return name in PARAMETERS or not is_result
