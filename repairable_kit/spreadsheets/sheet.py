"""A file's rows of cells, and names for places in it."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from repairable_lib.helpers.tables import and_more

from . import MOST_BYTES

MOST_ROWS, MOST_UNPACKED_BYTES = 1_000_000, 1_000_000_000
HEADER_SEARCH_ROWS = 100
SHOWN_AS_PERCENT = "\ue000"  # `workbooks` puts this before a fraction that is shown so
Mask = NDArray[np.bool_]
Fault = tuple[int, int, str]  # row, column, cause


def too_large(size: str) -> ValueError:
    limit = f"{MOST_ROWS:,} rows and {MOST_BYTES // 10**6} MB"
    return ValueError(f"The file has {size}. The limit is {limit}, or 1 GB unpacked; split it.")


def text_of(cell: Any) -> str:
    """A cell as a spreadsheet shows it: the part number 123 is not 123.0."""
    is_whole = type(cell) is float and cell.is_integer()
    return str(int(cell) if is_whole else cell).strip().removeprefix(SHOWN_AS_PERCENT)


def listed(things: Sequence[str], most: int = 8) -> str:
    return ", ".join(things[:most]) + and_more(len(things) - most)


def _letters(number: int) -> str:
    """A for column 1, AA for 27."""
    return _letters((number - 1) // 26) + chr(ord("A") + (number - 1) % 26) if number else ""


class Sheet(NamedTuple):
    """The rows that are not empty. Once `turned`, its rows are the file's columns.

    A row is a list of cells, or a line of text that is split only when its cells are asked for.
    """

    rows: list[Any]
    row_numbers: Sequence[int]
    column_numbers: Sequence[int]
    delimiter: str = ""
    title: str = ""
    hides_thousands: bool = False  # whether some cell's format shows 1000 as 1
    is_turned: bool = False
    asides: tuple[str, ...] = ()  # words in the workbook that are not in this sheet's cells

    @classmethod
    def of(cls, rows: Iterable[Any], left: int = 0, delimiter: str = "", **about: Any) -> "Sheet":
        kept, numbers = [], []
        for number, row in enumerate(rows, 1):
            if row.strip(delimiter + " ") if type(row) is str else any(row):
                kept.append(row)
                numbers.append(number)
        if len(kept) > MOST_ROWS + HEADER_SEARCH_ROWS:
            raise too_large(f"{len(kept):,} rows")
        return cls(kept, numbers, range(left + 1, 10**9), delimiter, **about)

    def cells(self, row: int, width: int = 0) -> list[Any]:
        found = self.rows[row]
        cells = found.split(self.delimiter) if type(found) is str else found
        return [*cells, *[""] * (width - len(cells))]

    def column(self, index: int) -> list[Any]:
        rows = (x.split(self.delimiter, index + 1) if type(x) is str else x for x in self.rows)
        return [row[index] if index < len(row) else "" for row in rows]

    def turned(self, height: int | None = None) -> "Sheet":
        rows = map(self.cells, range(len(self.rows))[:height])
        columns = list(zip_longest(*rows, fillvalue=""))
        down, across = self.column_numbers, self.row_numbers
        return self._replace(rows=columns, row_numbers=down, column_numbers=across, is_turned=True)

    def row_name(self, row: int) -> str:
        """What the user's spreadsheet calls this row."""
        number = self.row_numbers[row]
        return f"column {_letters(number)}" if self.is_turned else f"row {number}"

    def column_name(self, column: int) -> str:
        number = self.column_numbers[column]
        return f"row {number}" if self.is_turned else f"column {_letters(number)}"

    def words(self, row: int) -> str:
        return ", ".join(filter(None, map(text_of, self.cells(row)[:50])))
