"""A column's unit: from its heading, its cells of units and its footnotes, then plain statements.

Each source fills in only what those before it leave unsaid, so a heading is never overruled.
A remark that only mentions the column's period or scale is a question.
"""

import re
from collections.abc import Iterator
from functools import reduce

from .headings import unit_in
from .questions import Question
from .remarks import NOT_A_UNIT, Remark, footnotes
from .rows import Rows
from .sheet import text_of
from .units import MONEY, TIME, TIMED, Unit, tokens

NO_UNIT = re.compile("(?i)[-–—01]?|n/?a")
STATES = re.compile(rf"(?i)^(av\w+ )?\w+ly\b|\b(per|a) ({TIME}|shift|hour|\d)|thousands|[$€£]000")


def _merged_labels(symbol: str, column: int, rows: Rows) -> Iterator[Remark]:
    """A label such as "$000" over a cost to the left may span this cost, as merged cells do."""
    costs = [found[0] for x, found in rows.header.columns.items() if x in MONEY]
    for row in rows.labels if symbol in MONEY else ():
        cells = list(map(text_of, rows.sheet.cells(row, column + 1)))
        start = max((x for x in range(column + 1) if cells[x]), default=-1)
        if start in costs and not (label := unit_in(symbol, cells[start])).is_in_doubt:
            yield Remark(False, cells[start], label)


def unit_of(symbol: str, column: int, rows: Rows, remarks: list[Remark]) -> tuple[Unit, list[str]]:
    """A column's unit, and the texts that give it, heading first. A doubt raises a Question."""
    heading = text_of(rows.header.cells[column])
    labels = [text_of(rows.sheet.cells(row, column + 1)[column]) for row in rows.labels]
    texts = [heading, *(x for x in labels if not NO_UNIT.fullmatch(x))]
    remarks = [x for x in remarks if x.unit.symbol == symbol]
    for note in (NOT_A_UNIT.sub("", x) for x in footnotes(heading, rows).values()):
        said = unit_in(symbol, note)
        if said.is_stated and not (said.unknown or said.is_in_doubt):
            texts.append(note)
        elif STATES.search(note) and (symbol in TIMED or said.scale):
            remarks.append(Remark(False, note, said))

    own = reduce(Unit.filled_from, [unit_in(symbol, text) for text in texts])
    if own.is_in_doubt:
        raise Question(f"the unit in {' / '.join(texts)!r} cannot be converted.", own)
    if unit_in(symbol, heading).currency or own.share or "units" in tokens(heading):
        own = own._replace(scale=own.scale or "units")  # "($)" states a scale too

    unit = own
    for is_plain, text, said in [*remarks, *_merged_labels(symbol, column, rows)]:
        told, if_first = unit.filled_from(said), own.filled_from(said).filled_from(unit)
        if is_plain and told != if_first:
            raise Question(f"{text!r} disagrees with another statement.", told, if_first)
        if not is_plain and (str(told) != str(unit) or told.is_in_doubt):
            raise Question(f"{text!r} may or may not give its unit.", unit, told)
        if is_plain and told != unit:
            unit, texts = told, [*texts, text]
    if unit.scale not in ("", "units") and rows.sheet.hides_thousands:
        raise Question("the scale may be only a cell format's.", unit._replace(scale=""), unit)
    return unit, texts
