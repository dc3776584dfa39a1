"""Tell a table's items from its other rows: units, titles, sections, footers and totals."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from repairable_lib.helpers.checks import Array
from repairable_lib.item import RATES, REQUIRED

from .headings import Header, find_columns, recognise, unit_in
from .numbers import NO_RESULT, is_blank, read_cell, read_numbers
from .sheet import Fault, Mask, listed, text_of
from .totals import totals

MOST = 4  # of a row's seven required cells
SUMS_ALL = "it sums the others. To plan it as it stands, move it among them; if not, call it Total."


def _is_a_unit(symbol: str, text: str) -> bool:
    """Whether a cell holds a unit and no other word, but for one as in "pumps/month"."""
    unit, (_, named) = unit_in(symbol, text), recognise(text) or ((), symbol)
    if symbol in RATES and (unit.period or unit.scale):
        return False
    others = re.sub("per|/", "", f"{unit.unknown} {unit.span}").split()
    return not others or (len(others) == 1 and named == symbol and bool(re.search("per |/", text)))


class Rows:
    """Sorts the rows of a table. Every index counts the sheet's rows from 0."""

    def __init__(self, header: Header, decimal: str | None, is_name_given: bool) -> None:
        self.header, self.sheet = header, header.sheet
        places = {x for symbol, found in header.columns.items() if symbol != "name" for x in found}
        self.numbers = read_numbers(self.sheet, sorted(places), decimal)
        self.others = {i: text_of(x) for i, x in enumerate(header.cells) if i not in places}
        self.required = [header.columns[symbol][0] for symbol in REQUIRED]
        self.values = np.column_stack([self.numbers[column].values for column in self.required])
        self.is_item: Mask = np.arange(len(self.values)) > header.row_number
        self.labels: list[int] = []  # rows of units
        self.remarks: list[int] = []  # titles, footnotes and the names of sections
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        self.names = self._names(is_name_given)

        self._sort_rows_of_words()
        found = totals(self.sheet, self.names, self.values, self.is_item)
        self.faults += [(x, self.required[0], SUMS_ALL) for x in found if found[x] == "unclear"]
        self._skip([x for x in found if found[x] == "total"], "as totals or averages")
        if named := [repr(self.names[x]) for x in found if found[x] == "named"]:
            self.notes.append(f"Warning: planned as items, as they sum no rows: {listed(named)}.")
        if self.sheet.delimiter and not self.sheet.is_turned and self.is_item.any():
            self.faults += self._shifted_rows()
        self.is_item[[row for row, *_ in self.faults]] = False
        self._skip(np.flatnonzero(self.is_item & (self.values[:, 0] == 0)), "for having no demand")
        self._skip(self.remarks, "as not being items")
        self.items = np.flatnonzero(self.is_item)

    def texts(self, column: int) -> list[str]:
        cells = self.sheet.column(column)
        return [text_of(cells[row]) for row in self.items.tolist()]

    def _skip(self, rows: Any, why: str) -> None:
        self.is_item[rows] = False
        if places := [f"{self.sheet.row_name(x)} ({self.sheet.words(x)[:60]})" for x in rows]:
            self.notes.append(f"Skipped, and left out of the plan {why}: {listed(places)}.")

    def _names(self, is_given: bool) -> list[str]:
        """From a column headed as names, but for line numbers, or else one of text left of D."""
        sample = np.flatnonzero(self.is_item & (self.values[:, 0] > 0))[:200]
        rows = [list(map(text_of, self.sheet.cells(x, len(self.header.cells)))) for x in sample]
        headed = self.header.columns.get("name", [])
        for column in [*headed, *(x for x in range(self.required[0]) if x not in self.numbers)]:
            cells = [row[column] for row in rows if row[column]]
            are_lines = any(cells == [str(x * (i + 1)) for i in range(len(cells))] for x in (1, 10))
            if column in headed and (is_given or not are_lines):
                break
            if len({x for x in cells if re.search(r"[^\W\d]|^0\d|\d-\d", x)}) > len(rows) / 2:
                self.notes.append(f"The names were taken from {self.sheet.column_name(column)}.")
                break
        else:
            if not headed:
                self.notes.append("No names were found. If a column has them, give it as name.")
                return [""] * len(self.values)
            column = headed[0]
        return list(map(str.strip if self.sheet.delimiter else text_of, self.sheet.column(column)))

    def _sort_rows_of_words(self) -> None:
        top, values, repeated = self.header.row_number, self.values, [list(self.header.cells)]
        # In a row of units a dash, which reads as 0, means "none", and 1 or 1000 is a scale.
        counts = ((np.abs(values) > 0) & (values != 1) & (values != 1000)).sum(axis=1)
        full = np.flatnonzero(self.is_item & (counts > 1))
        first, last = (full[0], full[-1]) if full.size else (len(values), top)
        for row in [*range(top), *np.flatnonzero(self.is_item & (counts <= 1)).tolist()]:
            cells = self.sheet.cells(row, len(self.header.cells))
            texts = {x: text_of(cells[y[0]]) for x, y in self.header.columns.items() if x != "name"}
            for symbol, text in list(texts.items()):  # keep those that are words, or a scale
                is_scale = np.isnan(values[row, 1]) and re.fullmatch(r"\D*1?,?000", text)
                if is_blank(text) or (read_cell(text).values and not is_scale):
                    del texts[symbol]
            is_new = cells not in repeated  # and not the header again, on a new page
            self.is_item[row] = row > top and is_new and self._is_an_item(row, texts, counts, last)
            if self.is_item[row] or not is_new:
                continue
            # One cell of units will do if it touches the heading, and is not as in "Shift, Day".
            lead = "".join(map(text_of, cells[: min(self.numbers)]))
            touches = top < row < first or (row == top - 1 and re.match("(?i)$|unit|uom", lead))
            units = sum(_is_a_unit(symbol, text) for symbol, text in texts.items())
            if first < row and len(find_columns(cells, {}).keys() & REQUIRED) >= MOST:
                self.faults.append((row, self.required[0], "new headings begin. Keep one table."))
            elif units >= (1 if touches else MOST) and not first < row < last:
                self.labels.append(row)
                repeated.append(cells)
            elif self.sheet.words(row):
                self.remarks.append(row)

    def _is_an_item(self, row: int, texts: dict[str, str], counts: Array, last: int) -> bool:
        """Whether a row with hardly a number is an item all the same, if a faulty one."""
        garbled = sum(bool(re.match(r"\W?(?!1,?000)[1-9]", text)) for text in texts.values())
        cells = (self.numbers[column].unread.get(row) for column in self.required)
        if garbled >= MOST or any(NO_RESULT.match(str(cell)) for cell in cells):
            return True
        if row > last and np.count_nonzero(~np.isnan(self.values[row])) == 1:
            is_apart = self.sheet.row_numbers[row] - self.sheet.row_numbers[last] > row - last
            if is_apart or re.search(r"(?i):$|^(count|items|rows|records|page)\b", self.names[row]):
                return False  # a footer, such as "Items: 3"
        return bool(counts[row] or (not texts and (self.values[row] >= 0).any()))

    def _shifted_rows(self) -> Iterator[Fault]:
        """Catch 1,000 without quotes, which takes two cells and moves the rest of its row along."""
        sheet, width, after = self.sheet, len(self.header.cells), max(self.numbers) + 1
        mark = sheet.delimiter
        lengths = np.array([x.count(mark) + 1 if type(x) is str else len(x) for x in sheet.rows])
        is_long = lengths > np.bincount(lengths[self.is_item]).argmax()
        spills = is_long & (lengths > width)
        if after < width and mark == ",":  # a number in a column of words
            spilt = np.array([x.replace(".", "", 1).strip().isdigit() for x in sheet.column(after)])
            spills |= spilt & (is_long | (spilt[self.is_item].mean() < 0.7))
        has_zero = np.any([column.values == 0 for column in self.numbers.values()], axis=0)
        advice = f"Put quotes around any value with a {mark!r} in it."
        for row in np.flatnonzero(self.is_item & (spills | has_zero | (lengths > width))).tolist():
            cells = sheet.cells(row, after + 1)
            if "".join(cells[width:]).strip():
                yield row, width, f"the row has more cells than the header. {advice}"
            elif mark == "," and (spills[row] or "000" in cells):
                # Two innocent cells often look like 60,600, seldom like 1,500, never like 6,000.
                split = r"\d\d?,\d{3}" if is_long[row] else r"\d,\d{3}" if spills[row] else ""
                pairs = {",".join(cells[x : x + 2]): x for x in self.numbers}
                found = [x for x in pairs if re.fullmatch(rf"\W?(?!0)(\d+,000|{split})(\.\d+)?", x)]
                for pair in sorted(found, key=len)[:1]:
                    yield row, pairs[pair], f"{pair} looks like one number. {advice}"
