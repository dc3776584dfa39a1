"""Tell which column of a header holds which parameter."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from repairable_lib.item import PARAMETERS, REQUIRED

from .sheet import Sheet, text_of
from .units import HOLDING, Unit, read_unit, tokens

# Besides the symbol itself and its meaning in PARAMETERS.
PHRASES = {
    "D": "annual demand, demand rate, yearly demand, demand per year, usage, consumption",
    "r0": "field recovery, return rate",
    "r2": "repair recovery, o&r recovery rate, repair yield",
    "A1": "order cost, ordering cost, fixed order cost, fixed procurement cost, cost per order",
    "A2": "induction cost, fixed repair cost, repair setup cost, repair order cost, "
    "cost per induction",
    "h1": "rfi holding, holding cost, holding cost rfi, holding rate, holding %, holding fraction, "
    "carrying cost, carrying rate, carrying charge",
    "h2": "nrfi holding, carcass holding, carcass holding cost, holding cost nrfi",
    "C1": "unit cost, unit price, price, purchase price, purchase cost",
    "C2": "unit repair cost, unit cost of repair, repair cost, repair price",
    "tau1": "τ1, lead time, order lead time",
    "tau2": "τ2, repair time",
}
NAMES = (  # earlier ones win
    "name, item name, item, part number, part no, part, sku, nsn, niin, item number, item no, "
    "item id, item code, part id, part code, id, code, stock number, stock code, part name, "
    "component, product, material, article, description, item description, part description"
)
CARCASS = {"nrfi", "carcass", "carcasses", "unserviceable"}
OTHER_QUANTITIES = "value|variance|dev|stdev|deviation|error|rank|class|index|growth|scrap|max|min"
KINDS = "(time )?(period|basis|units?( of measure)?)( in)?( days| weeks| months)?|per( qty)?|uo ?m"
LABEL = re.compile(rf"(?<!per )(?<!/ )\b({KINDS}|(?<=price )q\w*ty|curr(ency)?( code)?|ccy)$")
SPELLINGS = {
    "".join(tokens(phrase)): symbol
    for symbol, phrases in PHRASES.items()
    for phrase in [symbol, PARAMETERS[symbol][0], *phrases.split(", ")]
}
SYMBOLS = {symbol.casefold() for symbol in PARAMETERS} | {"τ1", "τ2"}
NAME_RANKS = {phrase.replace(" ", ""): rank for rank, phrase in enumerate(NAMES.split(", "))}


class Header(NamedTuple):
    """Where a table starts, and for each symbol the columns that mean it. Both count from 0."""

    sheet: Sheet
    row_number: int
    cells: Sequence[Any]
    columns: dict[str, list[int]]


def _key(text: str) -> str:
    return "".join(word for word in tokens(text) if word.isalnum())


def _phrases_in(words: list[str]) -> Iterator[tuple[str, str, slice]]:
    """(symbol, spelling, place) of each known phrase, from the left, taking the longest."""
    end = 0
    for start in range(len(words)):
        for stop in range(min(start + 6, len(words)), start, -1):
            key = "".join(words[start:stop])
            key = key if key in SPELLINGS or len(key) < 6 else key.removesuffix("s")
            is_days = key == "d" and start and re.fullmatch(r"/|per|\d{1,3}", words[start - 1])
            if start >= end and key in SPELLINGS and not is_days:
                yield SPELLINGS[key], key, slice(start, end := stop)


@lru_cache(maxsize=4096)
def unit_in(symbol: str, text: str) -> Unit:
    """What a text says of a parameter's unit, in the words that do not just name the parameter."""
    words, telling = tokens(text), {"%", "fraction", "rate", "annual", "yearly", "year"}
    for found, key, place in reversed(list(_phrases_in(words))):
        if found == symbol or ({found, symbol} == set(HOLDING) and key not in SYMBOLS):
            words[place] = [word for word in words[place] if word in telling]
    return read_unit(symbol, words)


@lru_cache(maxsize=4096)
def recognise(heading: str) -> tuple[tuple[bool, ...], str] | None:
    """The symbol that a heading names, after its drawbacks. The least drawbacks win the symbol."""
    words = tokens(heading) if len(heading) <= 200 else []
    found, parts = list(_phrases_in(words)), re.split(r"[()\[\],:\n]| [-–] ", heading)
    apart = {_key(part) for part in parts if part.strip() != "d"}  # "(d)" is more often days
    if len({symbol for symbol, *_ in found}) > 3:  # a whole line, split at the wrong separator
        return None
    for symbol, key, place in sorted(found, key=lambda x: x[1] not in SYMBOLS & apart):
        is_general = symbol == "h1" and key not in SYMBOLS and "rfi" not in words
        symbol = "h2" if is_general and CARCASS & set(words) else symbol
        unit, home = unit_in(symbol, heading), next((x for x in parts if key in _key(x)), "")
        run_on = set(unit_in(symbol, home).unknown.split()) - CARCASS - {"forecast", "stock"}
        is_stray = key in SYMBOLS and key not in apart and place.start > 0 and unit.unknown  # "R&D"
        if is_stray or (key in ("usage", "consumption") and (run_on or not unit.period)):
            continue
        # "Demand variance" is no demand. A plan can do without a price, so "Selling price" is none.
        may_run_on = symbol in REQUIRED or (place.start == 0 and place.stop > 1)
        if any(re.fullmatch(OTHER_QUANTITIES, x) or not may_run_on for x in run_on):
            return None
        is_label = bool(LABEL.search(" ".join(words))) and words[-1] != "units" and key not in apart
        is_vague = bool(unit.unknown and not unit.period)
        is_unsure = is_label, bool(run_on), unit.is_in_doubt, is_general, is_vague
        needs_converting = unit.factor != 1 or (symbol in HOLDING and bool(unit.share))
        is_phrase = key not in SYMBOLS or heading.strip() == "d"
        is_wordy = is_phrase, key not in apart, bool(unit.unknown)
        return (*is_unsure, needs_converting, *is_wordy, not unit.is_stated), symbol
    return None


def find_columns(row: Sequence[Any], given: Mapping[str, str]) -> dict[str, list[int]]:
    """For each symbol that this row names, its best columns; for "name", all, the best first."""
    ranked: dict[str, list[tuple[Any, int]]] = {}
    for column, heading in enumerate(map(text_of, row[:2000])):
        chosen: Any = [(heading != y, x) for x, y in given.items() if tokens(y) == tokens(heading)]
        if not chosen and re.search(r"[^\W\d]", heading):
            keys = map(_key, [heading, re.split(r"[(\[,:]", heading)[0]])
            names: Any = [(NAME_RANKS[key], "name") for key in keys if key in NAME_RANKS]
            match = recognise(heading) or min(names, default=None)
            chosen = [match] if match and match[1] not in given else []
        for rank, symbol in chosen:
            ranked.setdefault(symbol, []).append((rank, column))
    return {
        symbol: [i for rank, i in sorted(found) if symbol == "name" or rank == min(found)[0]]
        for symbol, found in ranked.items()
    }


def way_out(columns: Mapping[str, str]) -> str:
    """How to give headings their meanings, at the command line and in Python."""
    # A shell would expand $000, and headings are matched whatever their spaces and quotes.
    safe = {x: " ".join(re.split(r'[\s"`!\\]+|(?<=\$)(?=[\w({])', y)) for x, y in columns.items()}
    flags = [f'--column {json.dumps(x) if " " in x else x}="{y}"' for x, y in safe.items()]
    return f"{' '.join(flags)} or columns={json.dumps(safe, ensure_ascii=False)}"
