"""Stage 4: each thing that can be found about a step, with its mark and its words."""

from enum import Enum
from typing import NamedTuple

from .knowledge import Known
from .verdict import Status


class Reason(Enum):
    PROVED = "right", ""
    ROUNDED = "right", "rounded"
    ANSWER = "right", "the answer"
    EARLIER = "right", "it equals {}"
    NAMED = "right", "calling it {}"

    START = "unanswered", "the start"
    DEFINED = "unanswered", "this defines {}"
    GIVEN = "unanswered", "taken as given"
    LEVEL = "unanswered", "taking the slope as zero"

    REFUTED = "wrong", "{}"

    UNREAD = "undecided", "I cannot read it. {}"
    UNCLEAR = "undecided", "{}"
    TWO_READINGS = "undecided", "It fails as I read it. Use brackets if you meant something else."
    IN_DOUBT = "undecided", "It may rest on the line in doubt above. {}"
    NEITHER = "undecided", "I can neither prove it nor find it false. Try a smaller step."
    ROUNDED_FAR = "undecided", "It is rounded too far to tell. Give three figures."
    UNATTACHED = "undecided", "I cannot tell what it is meant to equal. Write an equation."
    UNKNOWN = "undecided", "No line above says what {} stands for."
    NOT_THE_COST = "undecided", "No line above says what K is, and this fails for the lessons' K."
    WHICH_NUMBERS = "undecided", 'I cannot tell your numbers for {}. Give them after "with".'
    IMPOSSIBLE = "undecided", "I can find no values that fit it, the model and the lines above."
    NOT_IN_GENERAL = "undecided", 'That is not so in general. If you mean it, begin with "suppose".'
    NEEDS_PHASE = "undecided", 'It holds only if k = R. If you mean that, write "let k = R".'
    NEEDS_LEVEL = "undecided", "It holds only where the slope is zero, not in general."
    WEAKER = "undecided", "That is always true, so it says less than the lines above."
    WHOLE = "undecided", "To choose a whole number is not a step that I can check."
    ONE_ROOT = "undecided", "That is one root. Give them all on one line, as in x = 2 or x = -3."
    UNSUPPORTED = "undecided", "I cannot see why its two sides are equal."
    NO_ROOT = "undecided", "I cannot see that {} fits the lines above."


class Finding(NamedTuple):
    """The `reason` for a step's mark, what is `known` after it, and what was `taken` unsaid."""

    reason: Reason
    known: Known
    detail: str = ""
    taken: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        return self.reason.value[0]

    @property
    def notes(self) -> list[str]:
        words: str = self.reason.value[1]
        return [x for x in (*self.taken, words.format(self.detail)) if x]
