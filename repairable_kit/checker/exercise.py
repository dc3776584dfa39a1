"""What an exercise asks for, as plain data."""

import math
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, Literal

import sympy as sp


@dataclass(frozen=True)
class Exercise:
    """The right answer to a question, and what to say about the wrong ones.

    Args:
        answer: a number (an int if it must be whole), a letter, a SymPy formula, or the goal
            of a derivation.
        hint: what to say when nothing more is known about a wrong answer.
        mistakes: hints, each with the wrong answer that earns it. In a derivation, that is a
            wrong line, or a right one that stops short.
        tolerance: the relative error allowed in a number. None asks for three figures, or for
            an int exactly.
        unit: a number's unit, such as "years", "pumps a year" or "%". Empty for a pure number.
        symbol: what the answer is a value of, so that "T2 = ..." can be checked.
        start: the line that a derivation starts from. The student need not copy it.
        given: equations that the working may use besides 4-7, such as "k = R".
        steps: the fewest lines of working between a derivation's start and its goal.
        stated_with: ">" or "<" if the answer is a bound, as in "h2 > 12.4"; "±" for a margin.
        numbers: the value of each symbol that the question gives, as `values` returns them.

    >>> lot = Exercise(40.99, "Use 4-11.", unit="pumps", symbol="Q1")
    >>> lot.kind, lot.margin(lot.answer)
    ('number', 0.05)
    """

    answer: Any
    hint: str
    mistakes: dict[str, Any] = field(default_factory=dict)
    tolerance: float | None = None
    unit: str = ""
    symbol: Any = None
    start: Any = None
    given: tuple[Any, ...] = ()
    steps: int = 1
    stated_with: Literal["", ">", "<", "±"] = ""
    numbers: dict[sp.Symbol, float] = field(default_factory=dict)

    @property
    def kind(self) -> Literal["number", "choice", "formula", "derivation"]:
        """Which sort of answer is wanted."""
        if self.start is not None:
            return "derivation"
        if isinstance(self.answer, str):
            return "choice"
        return "formula" if sp.sympify(self.answer, strict=True).free_symbols else "number"

    def margin(self, value: Any) -> float:
        """How far a number may lie from `value` and count as it, in the exercise's unit."""
        size = abs(float(value))
        is_count = isinstance(self.answer, Integral) and size.is_integer()
        if self.tolerance is not None or is_count or not size:
            return size * (self.tolerance or 0)
        return 0.5 * 10.0 ** (math.floor(math.log10(size)) - 2)
