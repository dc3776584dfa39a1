"""Offer the options that settle a doubt about a unit.

Each option says what it asserts. Where the true unit is not known, the option has a blank in
capitals, and is refused until that is filled in.
"""

from collections.abc import Mapping, Sequence

from .headings import way_out
from .units import SCALES, TIMED, Unit

BLANKS = {
    "COUNT": "units or thousands",
    "MONEY": "$ or thousands",
    "PERIOD": "year, quarter or 90 days",
}


class Question(Exception):
    """A column's unit is in doubt. Its args are the cause, and each unit that it may have."""


def agreed(units: Sequence[Unit]) -> Unit:
    """The unit that these all are, or else one with a blank for each part that is still open."""
    unit = units[0]
    if all(x.is_like(unit) and not x.is_in_doubt for x in units):
        return unit
    periods, scales = {x.period for x in units}, {x.scale or "units" for x in units}
    if unit.symbol in TIMED and not (len(periods) == 1 and unit.period and unit.per_year):
        unit = unit._replace(period="PERIOD")
    if len(scales) > 1 or not scales <= SCALES.keys() or unit.period != "PERIOD":
        unit = unit._replace(scale="COUNT" if unit.symbol == "D" else "MONEY")
    return unit


def offer(units: Sequence[Unit], headings: Mapping[str, str]) -> str:
    """A sentence with the option that gives these units to their columns."""
    meanings = ", ".join(map(str, units))
    option = way_out({str(unit): headings[unit.symbol] for unit in units})
    if blanks := [f"{x} (such as {examples})" for x, examples in BLANKS.items() if x in meanings]:
        return f"If one unit fits every item, fill in {' and '.join(blanks)} in {option}."
    return f"If every item has {meanings}, use {option}."


def answers(asked: Sequence[Sequence[Unit]], headings: Mapping[str, str]) -> str:
    """The answers to a question. `asked` holds, for each column, the units that it may have."""
    if any(unit.is_in_doubt for units in asked for unit in units):
        form = offer([agreed(units) for units in asked], headings)
        return f"{form} If none does, convert the column in the file."
    offers = [offer(units, headings) for units in zip(*asked, strict=True)]
    return " ".join([*offers, "If neither is so, write the true unit in the option."])
