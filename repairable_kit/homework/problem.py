"""The problem set: its items, its answers, and the words of questions.toml in an item's numbers."""

import random
import tomllib
from collections.abc import Collection
from functools import cache
from math import sqrt
from pathlib import Path
from typing import Any

import jinja2
import sympy as sp

from repairable_lib import Item
from repairable_lib.helpers.tables import readable
from repairable_lib.solvers import adjusted_policy, best_whole, unconstrained_policy
from repairable_lib.symbolic import equation, symbols, values

from ..checker.exercise import Exercise

WORDS = tomllib.loads(Path(__file__).with_name("questions.toml").read_text("utf-8"))
QUESTIONS = WORDS["questions"]
*NUMERIC, DERIVATION, OPEN = QUESTIONS
PLAN = "plan_Q1"
RENT = 30_000  # dollars a year, for the test bench

# Autoescape keeps a student's name or answer as text.
_PAGES = jinja2.Environment(loader=jinja2.PackageLoader(__package__, "pages"), autoescape=True)
_PAGES.filters["readable"] = readable
page = _PAGES.get_template
_sentence = cache(jinja2.Environment(finalize=lambda x: readable(x).replace("-", "−")).from_string)
_formula: Any = cache(_PAGES.compile_expression)


def answer(name: str, item: Item, earlier: dict[str, float]) -> float:
    """The answer to a numeric question that follows from the `earlier` ones, right or wrong."""
    given = vars(item) | {"r": item.r, "R": item.R, "rent": RENT} | earlier
    return _formula(QUESTIONS[name]["formula"])(given, sqrt=sqrt, best_whole=best_whole)


@cache
def answers(item: Item) -> dict[str, float]:
    """The right answer to each numeric question."""
    right: dict[str, float] = {}
    for name in NUMERIC:
        right[name] = answer(name, item, right)
    return right


def exercise(name: str, item: Item | None) -> Exercise:
    """A question as the checker takes it. With no `item`, it serves only to read an answer."""
    about = {key: x for key, x in QUESTIONS[name].items() if key in Exercise.__annotations__}
    if name == DERIVATION:
        lot = equation("4-15").expr.rhs.subs(symbols.h2, 2 * symbols.h2)
        return Exercise(sp.Eq(symbols.Q2, lot), **about)
    value, numbers = (answers(item)[name], values(item)) if item else (1, {})
    return Exercise(value, numbers=numbers, **about)


def _is_fair(item: Item) -> bool:
    """Whether no rounding on the way could miss an answer, and no short cut could hit one."""
    free = unconstrained_policy(item)
    if not (2 <= round(free.n) <= 6 and 0.15 < abs(free.n - round(free.n)) < 0.35):
        return False
    plan, saving = adjusted_policy(item), abs(answers(item)["repair_saving"])
    # A small difference of large numbers magnifies rounding, and a large one hides the lots' costs.
    lots_matter = abs(unconstrained_policy(item.replace(r0=0)).cost - free.cost) > 0.03 * saving
    return item.tau1 / 3 < plan.delta_a < 0.9 * plan.T1 and saving > RENT / 6 and lots_matter


def draw_item(seed: str) -> Item:
    """An item in round numbers, the same for the same `seed`. With R < 1/2, 4-15 has a solution."""
    pick, rates = random.Random(seed).choice, [0.75, 0.8, 0.85, 0.9, 0.95]
    while True:
        C1 = pick(range(200, 1001, 100))
        h1 = C1 * pick([15, 20, 25]) // 100
        item = Item(
            D=pick(range(60, 481, 20)), r0=pick(rates), r2=pick(rates),
            A1=pick(range(100, 801, 50)), A2=pick(range(40, 301, 10)),
            h1=h1, h2=h1 * pick([2, 3]) // 5, C1=C1, C2=C1 * pick([4, 5, 6, 7, 8]) // 10,
            tau1=pick([0.25, 0.5, 0.75]), tau2=pick([0.05, 0.1, 0.15]),
        )  # fmt: skip
        if _is_fair(item):
            return item


def asks(asked: Collection[str]) -> dict[str, str]:
    """The words of the questions `asked`, which are the same for every item."""
    older = {} if PLAN in asked else WORDS["asked_by_0_3"]
    return {x: _sentence(older.get(x, QUESTIONS[x]["ask"])).render(rent=RENT) for x in asked}


def in_words(item: Item, asked: Collection[str] = QUESTIONS) -> dict[str, Any]:
    """The `story` of an item, and the `questions` with its numbers in them."""
    numbers = vars(item) | answers(item) | {"r": item.r, "R": item.R, "rent": RENT}
    numbers["free"], numbers["plan"] = unconstrained_policy(item), adjusted_policy(item)
    numbers["discard"] = unconstrained_policy(item.replace(r0=0))
    questions = {name: QUESTIONS[name] | {"ask": ask} for name, ask in asks(asked).items()}
    for name, words in questions.items():
        words["solution"] = _sentence(words["solution"]).render(numbers)
        words["answer"] = round(numbers[name], 6) if name in NUMERIC else words["solution"]
    return {"story": _sentence(WORDS["story"]).render(numbers), "questions": questions}
