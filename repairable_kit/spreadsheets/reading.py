"""Read a catalogue from a planner's file: the right numbers, or one error that asks about them."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from repairable_lib.catalogue.columns import Catalogue
from repairable_lib.catalogue.plan import first_few
from repairable_lib.helpers.checks import Refusal
from repairable_lib.item import PARAMETERS, REQUIRED

from .headings import SYMBOLS, Header, find_columns, recognise, unit_in, way_out
from .hints import warnings_of
from .numbers import read_cell
from .questions import BLANKS
from .remarks import notes_on
from .rows import Rows
from .sheet import HEADER_SEARCH_ROWS, MOST_BYTES, Fault, Sheet, listed, text_of, too_large
from .text import text_sheets
from .units import Unit, tokens
from .values import Values
from .workbooks import XLS, ZIP, workbook_sheets

FILE_TYPES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
DEMANDS = "issues issued use used usage consumed consumption removals requisitions sold"


def _understand(columns: Mapping[str, str]) -> tuple[dict[str, str], dict[str, Unit]]:
    """By symbol, the heading that the user points to, and any unit that they give it."""
    given, told = dict[str, str](), {}
    words = [*columns, *columns.values()] if isinstance(columns, Mapping) else [None]
    if not all(isinstance(x, str) and x.strip() for x in words):
        raise Refusal('columns must pair meanings with headings, as in {"D": "Issues"}.')
    for meaning, heading in columns.items():
        _, symbol = recognise(meaning) or ((), "name")
        unit = unit_in(symbol, meaning)
        if tokens(meaning) != ["name"] and (symbol == "name" or unit.is_in_doubt or unit.unknown):
            hint = f"Give name or one of {', '.join(PARAMETERS)}, with any unit: 'D per month'."
            hint = "Fill in the blank." if BLANKS.keys() & meaning.split() else hint
            raise Refusal(f"{meaning!r} is not understood as a column's meaning. {hint}")
        if tokens(given.setdefault(symbol, heading)) != tokens(heading):
            raise Refusal(f"Two columns are given for {symbol}; keep one.")
        if unit.is_stated:
            told[symbol] = unit
    return given, told


def _find_header(sheets: Iterator[Sheet], given: Mapping[str, str], notes: list[str]) -> Header:
    """The first row that names every column needed, or column if the items run across."""
    needed = dict.fromkeys([*REQUIRED, *given]).keys()
    tried, found, asides = [Header(Sheet.of([]), 0, [], {})], [], list[str]()
    for sheet in sheets:
        headers = (
            Header(view, row, view.cells(row), find_columns(view.cells(row), given))
            for view in (sheet, sheet.turned(HEADER_SEARCH_ROWS))
            for row in range(min(len(view.rows), HEADER_SEARCH_ROWS))
        )
        for header in headers:
            tried.append(header)
            if needed <= header.columns.keys():  # symbols win over a row of words above them
                both = [x for x in (header, next(headers, header)) if needed <= x.columns.keys()]
                header = max(both, key=lambda x: sum(str(y).lower() in SYMBOLS for y in x.cells))
                whole = sheet.turned() if header.sheet.is_turned else sheet
                found.append(header._replace(sheet=whole))
                break
        else:  # a tab of notes may explain the columns
            asides += [] if sheet.delimiter else notes_on(sheet)
        if found and sheet.delimiter:  # the other sheets are the same text, split another way
            break
    if not found:
        raise _no_heading(tried, list(needed), given)
    header, *others = [x for x in found if x.row_number + 1 < len(x.sheet.rows)] or found[:1]
    if others:
        titles = listed([repr(x.sheet.title) for x in others])
        notes.append(f"Only sheet {header.sheet.title!r} was read, not {titles}.")
    return header._replace(sheet=header.sheet._replace(asides=(*header.sheet.asides, *asides)))


def _no_heading(tried: list[Header], needed: list[str], given: Mapping[str, str]) -> Refusal:
    sheet, top, cells, columns = max(tried, key=lambda x: (len(x.columns), bool(x.cells)))
    missing, seen = [x for x in needed if x not in columns], [text_of(x) for x in cells[:40]]
    wanted = [f"{x} ({given[x]!r})" if x in given else f"{x} ({PARAMETERS[x][0]})" for x in missing]
    message = f"No heading was found for {', '.join(wanted)} among {[x[:60] for x in seen if x]}."
    below = [sheet.cells(row, 100) for row in range(len(sheet.rows))[top + 1 : top + 21]]
    for column, heading in enumerate(seen if "D" in missing else ()):  # a rate may be a loss
        has_numbers = sum(bool(read_cell(row[column]).values) for row in below) > len(below) / 2
        if has_numbers and unit_in("D", heading).unknown in DEMANDS.split():
            return Refusal(f"{message} If D is {heading!r}, use {way_out({'D': heading})}.")
    advice = f"If a column means just that, and not a loss or a total, rename it {missing[0]}."
    return Refusal(f"{message} {advice} `repairable template` or save_template() shows a layout.")


def _refusal(header: Header, faults: list[Fault]) -> Refusal:
    sheet, by_row = header.sheet, dict[str, list[str]]()
    for row, column, cause in sorted(set(faults)):
        if column < len(header.cells):
            cause = f"{sheet.column_name(column)} ({text_of(header.cells[column])}): {cause}"
        by_row.setdefault(sheet.row_name(row), []).append(cause)
    lines = [f"{row[0].upper()}{row[1:]}, {' Also '.join(x)}" for row, x in by_row.items()]
    return Refusal("\n".join(first_few(lines, "columns" if sheet.is_turned else "rows")))


def parse_catalogue(
    data: bytes,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Catalogue:
    r"""`read_catalogue` for a file's contents, such as an upload: `data` is its bytes.

    >>> data = b"part,Usage,r0,r2,A1,A2,h1,h2\npump,20,95%,95%,100,50,120,60"
    >>> parse_catalogue(data, columns={"D per month": "Usage"})[0].D
    240.0
    """
    if decimal not in (None, ".", ","):
        raise Refusal(f"decimal = {decimal!r} is not allowed; it must be '.' or ','.")
    given, told = _understand({} if columns is None else columns)
    if len(data) > MOST_BYTES:
        raise too_large(f"{len(data) / 1e6:,.0f} MB")
    data, notes = bytes(data), list[str]()
    is_workbook = data.startswith((ZIP, XLS))
    sheets = workbook_sheets(data) if is_workbook else text_sheets(data, encoding, notes)
    header = _find_header(sheets, given, notes)
    rows = Rows(header, decimal, is_name_given="name" in given)
    if not rows.items.size and not rows.faults:
        raise Refusal(" ".join(["There are no items under the header.", *rows.notes]))
    values = Values(rows, told)
    if faults := rows.faults + [fault for symbol in REQUIRED for fault in values.faults[symbol]]:
        raise _refusal(header, faults)
    names = [rows.names[row] for row in rows.items.tolist()]
    notes += [*values.notes, *rows.notes, *warnings_of(rows, values.assumed, values.overruled)]
    return Catalogue(names=names, notes=notes, **values.columns)


def read_catalogue(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Catalogue:
    """Read items from a CSV, TSV, xlsx, xls or ods file, under headings such as D or demand.

    Stated units are converted to units, dollars and years, and rows such as totals are skipped.
    The catalogue's `notes` say what was done. Whatever is unclear or wrong raises one ValueError,
    with the row, column and cause of each fault.

    path: the file, with one row or one column for each item.
    encoding: a text file's encoding, such as "cp1250". Worked out unless given.
    decimal: the decimal mark, "." or ",". Worked out unless given.
    columns: which heading means what, as in {"D": "Issues"}. A meaning with a unit,
        as in {"D per month": "Usage"}, replaces all that the file says of that unit.

    >>> from repairable_kit.spreadsheets.template import save_template
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     read_catalogue(save_template(f"{folder}/my_items.csv"))[0].D
    240.0
    """
    file = Path(path).expanduser()
    try:
        if (size := file.stat().st_size) > MOST_BYTES:
            raise too_large(f"{size / 1e6:,.0f} MB")
        data = file.read_bytes()
    except OSError as error:
        raise Refusal(f"Cannot read {file}: {error.strerror}.") from error
    return parse_catalogue(data, encoding=encoding, decimal=decimal, columns=columns)
