"""Recognise a catalogue's column headings, written as symbols or as plain words."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from ..item import PARAMETERS, RATES

# Besides the symbol itself and its meaning in PARAMETERS. For the name, earlier words win.
WORDS = {
    "name": "name, item name, item, part number, part no, part, sku, nsn, niin, item number, "
    "item no, item id, part id, id, code, stock number, part name, component, product, "
    "material, article, description",
    "D": "annual demand, demand rate, yearly demand, demand per year",
    "r0": "field recovery, return rate",
    "r2": "repair recovery, o&r recovery rate, repair yield",
    "A1": "order cost, ordering cost, fixed order cost, fixed procurement cost",
    "A2": "induction cost, fixed repair cost, repair setup cost, repair order cost",
    "h1": "rfi holding, holding cost, holding cost rfi",
    "h2": "nrfi holding, carcass holding cost, holding cost nrfi",
    "C1": "unit cost, unit price, price, purchase price, purchase cost",
    "C2": "unit repair cost, repair cost, repair price",
    "tau1": "τ1, lead time, order lead time",
    "tau2": "τ2, repair time",
}
BRACKETS = re.compile(r"[(\[](.*?)[)\]]")
PERCENT = re.compile("%|percent", re.I)
OTHER_UNITS = re.compile(
    r"\b(month\w*|mo|mth|pcm|week\w*|wk|days?|daily|hours?|hr|quarter\w*|qtr|cents?)\b"
    r"|(?<!\w)([2-9]|\d\d+)[ -]?y|thousand|million|000|\bk\$|\$k\b",
    re.I,
)


def _key(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


_SPELLINGS = {
    _key(word): (symbol, rank)
    for symbol, words in WORDS.items()
    for rank, word in enumerate([symbol, *PARAMETERS.get(symbol, ())[:1], *words.split(", ")])
}


def _recognise(heading: Any) -> tuple[str, int] | None:
    """The symbol in 'r_0', 'Demand (units/yr)', 'Yearly use (D)' or 'Demand rate, D'."""
    if not isinstance(heading, str) or len(heading) > 200:
        return None
    bare = BRACKETS.sub("", heading)
    parts = [_key(part) for part in re.split("[,:]", bare)]
    if len(parts) > 2:  # a whole line, split at the wrong delimiter
        return None
    symbols = [key for key in map(_key, BRACKETS.findall(heading)) if key in map(_key, PARAMETERS)]
    keys = [_key(heading), *symbols, _key(bare), *parts]
    return next((_SPELLINGS[key] for key in keys if key in _SPELLINGS), None)


def find_columns(row: Sequence[Any]) -> dict[str, list[int]]:
    """For each symbol that this row names, the columns that name it."""
    found: dict[str, list[int]] = {}
    matches = [(match, column) for column, cell in enumerate(row) if (match := _recognise(cell))]
    for (symbol, _), column in sorted(matches):
        found.setdefault(symbol, []).append(column)
    return found


def has_foreign_unit(symbol: str, heading: str) -> bool:
    """Whether a heading states a unit that the model would misread, such as 'per month'."""
    return bool(OTHER_UNITS.search(heading) or (symbol not in RATES and PERCENT.search(heading)))


def is_symbol(symbol: str, heading: str) -> bool:
    """Whether a heading is the symbol itself, and so cannot have been misunderstood."""
    return _key(heading) == _key(symbol)


def column_letter(index: int) -> str:
    """A spreadsheet's name for the column: A for 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
