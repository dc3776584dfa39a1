"""Read a catalogue from a CSV, TSV or xlsx file, reporting every bad row at once."""

import itertools
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..checks import Array
from ..item import PARAMETERS, RATES, REQUIRED, UNIT_COSTS
from . import cells, headers, sheets
from .columns import Catalogue, faults
from .solver import first_few

MOST_BYTES = sheets.MOST_BYTES
FILE_TYPES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
Fault = tuple[int, int, str]  # row number, column index, cause


class Header(NamedTuple):
    sheet: sheets.Sheet
    row_number: int
    cells: Sequence[Any]
    columns: dict[str, list[int]]


def _find_header(candidates: list[sheets.Sheet]) -> tuple[Header, list[str]]:
    """The first row that names every required column, with its sheet's rows left just after it."""
    complete, closest, unreadable = [], list(REQUIRED), None
    for sheet in candidates:
        try:
            for number, row in enumerate(itertools.islice(sheet.rows, sheets.HEADER_SEARCH_ROWS)):
                columns = headers.find_columns(row)
                missing = [symbol for symbol in REQUIRED if symbol not in columns]
                closest = min(closest, missing, key=len)
                if not missing:
                    complete.append(Header(sheet, number + 1, row, columns))
                    break
        except ValueError as error:  # may only mean that this is the wrong delimiter
            unreadable = error
    if not complete:
        needed = ", ".join(f"{symbol} ({PARAMETERS[symbol][0]})" for symbol in closest)
        raise unreadable or ValueError(
            f"No heading was found for {needed}. One of the first {sheets.HEADER_SEARCH_ROWS} "
            f"rows must name the columns {', '.join(REQUIRED)}."
        )
    first, *others = (header.sheet.title for header in complete)
    notes = [f"Only sheet {first!r} was read, not {', '.join(map(repr, others))}."]
    return complete[0], notes if first and others else []


def _name(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return "" if cell is None else str(cell).strip()


def _gather(header: Header) -> tuple[list[int], dict[int, list[Any]], list[Fault], list[str]]:
    """The numbers of the item rows, their cells by column, misshapen rows, and notes."""
    wanted: dict[int, list[Any]] = {c: [] for columns in header.columns.values() for c in columns}
    required = [header.columns[symbol][0] for symbol in REQUIRED]
    name_column = header.columns.get("name", [0])[0]
    numbers, problems, notes = [], [], []
    width = len(header.cells)
    for number, row in enumerate(header.sheet.rows, header.row_number + 1):
        if len(row) < width:
            row = [*row, *[None] * (width - len(row))]
        if all(cells.is_blank(row[column]) for column in wanted) or row == header.cells:
            continue
        name = _name(row[name_column])
        is_total = re.fullmatch(r"((grand |sub)?totals?|sum|average|mean)( *\(.*\))?:?", name, re.I)
        is_remark = re.match(r"#|(notes?|source)\s*:", name, re.I) and all(
            cells.is_blank(row[column]) for column in required if column != name_column
        )
        if is_total or is_remark:
            notes.append(f"Row {number} ({name[:40]}) is not an item, and was left out.")
        elif header.sheet.delimiter and any(map(_name, row[width:])):
            cause = "the row has more cells than the header. Put quotes around any value with a "
            problems.append((number, width, f"{cause}{header.sheet.delimiter!r} in it."))
        else:
            numbers.append(number)
            for column, values in wanted.items():
                values.append(row[column])
        if len(numbers) > sheets.MOST_ROWS:
            raise sheets.too_large(f"over {sheets.MOST_ROWS:,} rows")
    return numbers, wanted, problems, notes


def _read_column(
    symbol: str, heading: str, column: list[Any], mark: str | None
) -> tuple[Array, dict[int, str]]:
    """A column's numbers, and the cause for each row index that could not be read."""
    values, causes = np.full(len(column), math.nan), {}
    # Under "r0 (%)", 95 is a percentage; but a column with nothing above 1 holds fractions.
    percent = False
    if symbol in RATES and headers.PERCENT.search(heading):
        plain, _ = _read_column(symbol, "", column, mark)
        percent = bool((plain > 1).any())
    for index, cell in enumerate(column):
        if symbol not in REQUIRED and cells.is_blank(cell):
            values[index] = math.nan if symbol in UNIT_COSTS else 0
            continue
        try:
            values[index] = cells.read_number(
                cell, mark, is_rate=symbol in RATES, percent_column=percent
            )
        except ValueError as error:
            causes[index] = str(error)
    return values, causes


def _is_unused(symbol: str, columns: dict[str, Array], index: int) -> bool:
    """Whether an item has no use for a value, as a consumable has none for a repair cost."""
    rates = [columns[rate][index] for rate in RATES if rate in columns]
    return rates == [1, 1] if symbol == "A1" else symbol in ("r2", "A2", "h2") and 0 in rates


def _refusal(header: Header, problems: list[Fault]) -> ValueError:
    by_row: dict[int, list[str]] = {}
    for number, column, cause in sorted(problems):
        heading = f" ({_name(header.cells[column])})" if column < len(header.cells) else ""
        place = f"column {headers.column_letter(column)}{heading}"
        by_row.setdefault(number, []).append(f"{place}: {cause}")
    lines = [f"Row {number}, {' Also '.join(causes)}" for number, causes in by_row.items()]
    count = f"{len(lines):,} rows need" if len(lines) > 1 else "1 row needs"
    return ValueError("\n".join([f"{count} mending:", *first_few(lines, "rows")]))


def _read_columns(
    header: Header, numbers: list[int], by_column: dict[int, list[Any]], decimal: str | None
) -> tuple[dict[str, Any], list[Fault], list[str]]:
    """Each parameter's values, whatever is wrong with them, and notes on how they were read."""
    numeric = {symbol: places for symbol, places in header.columns.items() if symbol != "name"}
    marks = {c: cells.decimal_marks(by_column[c]) for places in numeric.values() for c in places}
    file_marks = set().union(*marks.values()) or ({"."} if header.sheet.delimiter == "," else set())
    columns: dict[str, Any] = {}
    problems, notes, worded, unread = [], [], [], set()
    for symbol in filter(numeric.__contains__, PARAMETERS):  # the rates come before the costs
        for place in numeric[symbol]:
            heading, unit = header.cells[place], PARAMETERS[symbol][1]
            if headers.has_foreign_unit(symbol, heading):
                if symbol.startswith("tau"):  # no plan needs a lead time
                    notes.append(f"Column {heading!r} is not in years, and was left out.")
                else:
                    problems.append((header.row_number, place, f"convert this column to {unit}."))
                continue
            if not headers.is_symbol(symbol, heading):
                worded.append(f"{heading!r} as {symbol} ({unit})")
            proven = marks[place] or file_marks
            mark = decimal or (next(iter(proven)) if len(proven) == 1 else None)
            values, causes = _read_column(symbol, heading, by_column[place], mark)
            for index, cause in causes.items():
                if cells.is_blank(by_column[place][index]) and _is_unused(symbol, columns, index):
                    values[index] = 0
                else:
                    problems.append((numbers[index], place, cause))
                    unread.add((index, symbol))
            if not np.array_equal(columns.setdefault(symbol, values), values, equal_nan=True):
                twin = headers.column_letter(numeric[symbol][0])
                cause = f"column {twin} also means {symbol}, with other values. Keep one of them."
                problems.append((header.row_number, place, cause))
    if all(symbol in columns for symbol in REQUIRED):
        problems += [
            (numbers[index], numeric[symbol][0], cause)
            for index, symbol, cause in faults(columns)
            if (index, symbol) not in unread
        ]
    return columns, problems, notes + [f"Read {', '.join(worded)}."] * bool(worded)


def parse_catalogue(
    data: bytes, *, encoding: str | None = None, decimal: str | None = None
) -> Catalogue:
    """`read_catalogue` for a file's contents, such as an upload."""
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal = {decimal!r} is not allowed; it must be '.' or ','.")
    candidates, notes = sheets.sheets_of(data, encoding)
    header, sheet_notes = _find_header(candidates)
    numbers, by_column, misshapen, row_notes = _gather(header)
    if not numbers and not misshapen:
        raise ValueError(f"There are no items under the header in row {header.row_number}.")
    columns, problems, column_notes = _read_columns(header, numbers, by_column, decimal)
    if misshapen or problems:
        raise _refusal(header, misshapen + problems)
    names = [""] * len(numbers)
    if "name" in header.columns:
        names = list(map(_name, by_column[header.columns["name"][0]]))
    return Catalogue(names=names, notes=notes + sheet_notes + column_notes + row_notes, **columns)


def read_catalogue(
    path: str | os.PathLike[str], *, encoding: str | None = None, decimal: str | None = None
) -> Catalogue:
    """Read items from CSV, TSV or xlsx: one row an item, under headings such as D or demand.

    The encoding and the decimal mark ('.' or ',') are worked out unless given. Anything that
    cannot be read raises one ValueError with the row, column and cause of each fault.
    """
    file = Path(path).expanduser()
    try:
        if (size := file.stat().st_size) > sheets.MOST_BYTES:
            raise sheets.too_large(f"{size / 1e6:,.0f} MB")
        with file.open("rb") as stream:
            data = stream.read(sheets.MOST_BYTES + 1)  # a pipe has no size to check
    except OSError as error:
        raise ValueError(f"Cannot read {file}: {error.strerror}.") from error
    return parse_catalogue(data, encoding=encoding, decimal=decimal)
