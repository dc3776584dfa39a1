"""The problem set for a student alone, with hints and worked solutions."""

import random
from typing import Any

from repairable_lib import Refusal
from repairable_lib.helpers.tables import printable

from ..checker.answers import Verdict, judge
from .problem import DERIVATION, NUMERIC, draw_item, exercise, in_words, page


class Practice:
    """The problem set for one `item`, which `seed` draws. `practice` makes one."""

    def __init__(self, seed: int | str) -> None:
        self.seed, self.item = seed, draw_item(f"practice {seed}")  # never anyone's homework

    def check(self, name: str, answer: Any = ...) -> Verdict:
        """Check your `answer` to the question of this `name`: a number, text, or lines."""
        if name not in (names := [*NUMERIC, DERIVATION]):
            raise Refusal(f"{name!r} cannot be checked. Choose from {', '.join(names)}.")
        return judge(exercise(name, self.item), answer)

    def __repr__(self) -> str:
        return printable(page("practice.txt").render(in_words(self.item), seed=self.seed))

    def _repr_html_(self) -> str:
        return page("practice.html").render(in_words(self.item), seed=self.seed)


def practice(seed: int | str | None = None) -> Practice:
    """A fresh item to take from its rates to a plan, using lessons 1 to 6.

    End a cell with the result to show the questions, each with a folded hint and worked solution.
    Its `check` marks an answer, and its `item` is the Item.

    Args:
        seed: a number or a word; the same one gives the same item. Leave it out for a new item.

    >>> problem = practice(seed=1)
    >>> problem  # doctest: +ELLIPSIS
    Practice item 1
    A fleet needs ...
    >>> problem.check("losses", problem.item.R * problem.item.D).status
    'right'
    """
    return Practice(random.SystemRandom().randrange(100_000) if seed is None else seed)
