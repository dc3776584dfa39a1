"""Units that a student may type after a number, and how they convert."""

import re
from collections import Counter
from fractions import Fraction

from . import replies
from .calculus import Unclear

# Each word's dimension, and its size in the model's own units: units, lots, dollars and years.
WORDS: dict[str, tuple[str, float]] = {
    **dict.fromkeys(("unit", "pump", "carcass", "item", "part", "piece"), ("unit", 1.0)),
    **dict.fromkeys(("lot", "order", "induction", "procurement", "cycle"), ("lot", 1.0)),
    **dict.fromkeys(("dollar", "$", "usd"), ("dollar", 1.0)),
    **dict.fromkeys(("year", "yr", "annum"), ("year", 1.0)),
    **dict.fromkeys(("%", "percent"), ("", 0.01)),
    "cent": ("dollar", 0.01), "month": ("year", 1 / 12), "mo": ("year", 1 / 12),
    "week": ("year", 1 / 52), "wk": ("year", 1 / 52), "day": ("year", 1 / 365),
    "hour": ("year", 1 / (365 * 24)), "thousand": ("", 1e3), "million": ("", 1e6),
}  # fmt: skip
PER = ("a", "an", "per", "each", "/")  # every word after one of these divides
_WORD = rf"(?:(?:{'|'.join(filter(str.isalpha, WORDS))})(?:e?s)?\b|per cent|[%$])"
_MORE = rf"(?: *(?:[-·/]|\b(?:an?|per|each) )? *{_WORD})"
UNIT = rf"(?<=[\d)])(?: of (?:an?|one) {_WORD}|{_MORE}){_MORE}*"  # a unit, after its number
_TOKEN = re.compile(r"[A-Za-z]+|[^\s·*.-]")


def _word(token: str) -> tuple[str, float] | None:
    spellings = (token.lower().removesuffix(ending) for ending in ("", "s", "es"))
    return next((WORDS[word] for word in spellings if word in WORDS), None)


def measure(unit: str) -> tuple[dict[str, int], float] | None:
    """A unit's powers of each dimension, and its size. None if one of its words is unknown.

    >>> measure("pumps a month")
    ({'unit': 1, 'year': -1}, 12.0)
    """
    powers: Counter[str] = Counter()
    size, power = 1.0, 1
    for token in _TOKEN.findall(unit.lower().replace("per cent", "%")):
        if token in PER:
            power = -1
        elif word := _word(token):
            powers[word[0]] += power
            size *= word[1] ** power
        else:
            return None
    return {name: power for name, power in powers.items() if name and power}, size


def converted(number: float, typed: str, unit: str) -> float:
    """A number typed in one unit, in another. Raises Unclear if they measure other things."""
    head = re.split(" (?:an?|per) ", unit)[0]
    is_rate = re.match(r"/|(an?|per|each)\b", typed)  # "168 a year"
    given, wanted = measure(f"{head} {typed}" if is_rate else typed), measure(unit) or ({}, 1.0)
    if given is not None:
        if given[0] == wanted[0]:
            return number * given[1] / wanted[1]
        # "168 pumps" answers "how many pumps a year?", and "5 lots" answers "what is n?"
        if given == measure(head or "lots"):
            return number
    if not unit:
        raise Unclear(replies.NO_UNIT)
    sentence = replies.UNKNOWN_UNIT if given is None else replies.WRONG_UNIT
    raise Unclear(sentence.format(typed=typed, unit=unit))


def size_of(unit: str) -> Fraction:
    """A unit's size in the model's own units, or 1 if it is unknown."""
    return Fraction((measure(unit) or ({}, 1))[1]).limit_denominator(10**6)


def split_unit(side: str) -> tuple[str, str]:
    """One side of a relation, and the unit that ends it. A percentage in a product is a number.

    >>> split_unit("$1,684.50 per year"), split_unit("28% * 600")
    (('1,684.50', 'dollars per year'), ('(28/100) * 600', ''))
    """
    if re.fullmatch(r"( *[-+±]? *[\d.]+ ?%)+ *", side):
        return side.replace("%", ""), "%"
    # At the end of "0.155 * 100%", the sign is the unit.
    side = re.sub(r"(?<![\d.])(?!100 ?%$)([\d.]+) ?%", r"(\1/100)", side.strip())
    side, dollars = re.subn(r"\$ *(?=[\d.])", "", side)
    ending = re.search(f"{UNIT}$", side)
    # "1/4 of a year" is not a rate.
    unit = re.sub(r"^ of \w+", "", ending[0]).strip() if ending else ""
    if dollars and "dollar" not in unit:
        unit = f"dollars {unit}".strip()
    return side[: ending.start()] if ending else side, unit
