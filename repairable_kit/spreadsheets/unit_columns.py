"""Columns that give each item its own unit, such as "Per", "Currency" or "Price unit"."""

import re
from collections.abc import Iterator

from .headings import LABEL, unit_in
from .remarks import SUBJECT, Remark, spoken_of
from .rows import Rows
from .units import HOLDING, MONEY, TIMED, Unit, tokens

SHORT = {"d": "day", "w": "week", "m": "month", "q": "quarter", "y": "year", "shift": "per shift"}
PACK = re.compile(r"(?:.*(?:per|/|of) )?(?!20[1-3]\d)([1-9]\d*)(?: [a-z]{2,})?")  # but no year
TWELVE_MONTHS = re.compile("jan.*dec|apr.*mar|jul.*jun|oct.*sep")


def _columns_for(symbol: str, rows: Rows) -> Iterator[tuple[int, bool]]:
    """Each column of units that may be this symbol's, and whether it surely is."""
    for column, heading in rows.others.items():
        label = " ".join(tokens(heading))
        if not (LABEL.search(label) and SUBJECT.fullmatch(LABEL.sub("", label))):
            continue
        # It is for what it names, or else its left neighbour, or else the demand and the prices.
        named = spoken_of(label)
        left = {x for x, found in rows.header.columns.items() if column - 1 in found}
        owners = named or left.intersection(TIMED) or {"D", "C1"}
        if symbol in owners or (symbol == "C2" and "C1" in owners - left):
            yield column, bool(named or left or label == "per")


def _read_cell(symbol: str, heading: str, cell: str) -> Unit:
    """What a cell under a heading such as "Demand period" or "Price unit" says of a unit."""
    label, text = " ".join(tokens(heading)), " ".join(tokens(cell.replace(",000", "000")))
    is_named, is_period = bool(spoken_of(label)), re.search("period|basis|per$|time", label)
    if is_period:  # "M", or 6 under "Period (months)"
        text = " ".join([SHORT.get(text, text), *re.findall("days|weeks|months", label)])
    said = unit_in(symbol, text)

    if symbol not in TIMED and not said.period and re.search(r"price [ubq]|per\b", label):
        if pack := PACK.fullmatch(text):
            return Unit(symbol, pack=pack[1])
        if not said.currency:  # "dozen" is unclear, and "each" is 1
            return Unit(symbol, pack="nan" if said.scale else "1")

    period = ""
    if symbol in TIMED and (is_period or is_named or symbol != "D" or re.search("/|per ", text)):
        is_span = " period" in label and not TWELVE_MONTHS.search(text)
        period = said.period or (said.span if is_span else "")
    if symbol in HOLDING and said.per_year != 1 and not is_named:
        period = "unclear"  # a bare "Per" after the holding costs may as well be the demand's
    scale = said.scale if is_named and said.factor and not text.isdigit() else ""
    code = text if len(text) == 3 and re.search("curr|ccy", label) else ""
    return Unit(symbol, period, scale, currency=(said.currency or code) if symbol in MONEY else "")


def item_units(unit: Unit, rows: Rows) -> tuple[list[Unit], list[str]]:
    """`unit` alone, or each item's as the columns of units fill it in, and their headings."""
    columns = [column for column, is_sure in _columns_for(unit.symbol, rows) if is_sure]
    headings = [rows.others[column] for column in columns]
    cells_by_item = list(zip(*map(rows.texts, columns), strict=True)) or [()]
    filled = dict.fromkeys(cells_by_item, unit)  # most items say the same, so read that once
    for cells in filled:
        for heading, cell in zip(headings, cells, strict=True):
            filled[cells] = filled[cells].filled_from(_read_cell(unit.symbol, heading, cell))
    return [filled[cells] for cells in cells_by_item], headings


def column_remarks(symbol: str, rows: Rows) -> Iterator[Remark]:
    """What the columns of units say that may go unheeded, as when a heading contradicts it."""
    for column, _ in _columns_for(symbol, rows):
        for cell in dict.fromkeys(rows.texts(column)):
            said = _read_cell(symbol, rows.others[column], cell)
            text = f"{cell} ({rows.others[column]})"
            if said.period or said.currency:
                yield Remark(True, text, said)
            elif said.pack == "1" and "price" in text.lower() and unit_in(symbol, cell).unknown:
                yield Remark(True, text, said._replace(pack="nan"))  # "DZ" was taken for one
