"""The tables that come in and go out, and the students in them."""

import csv
import hashlib
import io
import re
from collections.abc import Callable
from functools import cache
from itertools import chain, count, zip_longest
from pathlib import Path
from typing import Any, NamedTuple
from unicodedata import normalize

from repairable_lib import Item, Refusal
from repairable_lib.item import PARAMETERS

from ..spreadsheets.sheet import HEADER_SEARCH_ROWS, Sheet, text_of
from ..spreadsheets.text import decode, text_sheets
from ..spreadsheets.workbooks import XLS, ZIP, workbook_sheets
from .problem import PLAN, QUESTIONS

FORMULA = r"(?=\s*[=+@-])"  # what a spreadsheet would run, but for an apostrophe in front
NO_PART = r"(^|\s)#\s.*|(?<=\d)([ ,.](?=\d{3}\b)|\.0+$)"  # a remark; the marks in an ID of 1,001.0
Row = list[str]
Cells = dict[str, str]  # a row, by its headings


class Student(NamedTuple):
    """`ids` has their ID, login or email by the roster's heading. `stem` names their files."""

    name: str
    ids: dict[str, str]
    stem: str
    item: Item

    @property
    def code(self) -> str:
        return self.stem[-10:]

    @property
    def bare_name(self) -> str:
        return re.sub(r" \(\d+\)$", "", self.name)  # a second Ann Lee is "Ann Lee (2)"


def plain(text: str) -> str:
    """Text without capitals or accents."""
    return re.sub("[\u0300-\u036f]", "", normalize("NFKD", text.casefold()))


@cache
def spelling(typed: str) -> str:
    """What is left of a name or ID however it is typed: "Lee, Ann" is "ann lee", and 007 is 7."""
    words = re.findall(r"[^\s,\"'’]+", re.sub(NO_PART, "", plain(typed)))
    return " ".join(sorted(word.lstrip("0") or word for word in words))


def digest(*parts: str) -> str:
    """Ten characters that stand for these texts, and do not show them."""
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()[:10]


def sign_ins(students: list[Student]) -> dict[str, Student]:
    """Whose sheet each ID opens, or the name of one with no ID. A latecomer takes nobody's."""
    typed = [(x, y) for y in students for x in [*filter(None, y.ids.values())] or [y.name]]
    return {spelling(text): student for text, student in reversed(typed)}


def read_table(
    file: Path, is_heading: Callable[[str], Any], notes: list[str], encoding: str | None = None
) -> tuple[Row, list[Row]]:
    """The row with the most known headings, and those below it; or no such row, and all."""
    if (data := file.read_bytes()).startswith((ZIP, XLS)):
        sheets = workbook_sheets(data)
    else:
        plain_list = csv.reader(decode(data, encoding, notes).splitlines())  # with no separator
        sheets = chain(text_sheets(data, encoding, []), map(Sheet.of, [plain_list]))
    tables: list[list[Row]] = []
    for sheet in sheets:
        cells = (map(text_of, sheet.cells(row)) for row in range(len(sheet.rows)))
        tables.append(rows := [[re.sub(f"^'{FORMULA}", "", x) for x in row] for row in cells])
        known = [(sum(bool(is_heading(x)) for x in row), sum(map(bool, row))) for row in rows]
        if (most := max(known[:HEADER_SEARCH_ROWS], default=(0, 0)))[0]:
            return rows[known.index(most)], rows[known.index(most) + 1 :]
    return [], [row for rows in tables[:1] for row in rows if any(row)]


def read_own_table(file: Path) -> list[Cells]:
    """The rows of the key or the marks, however a spreadsheet has saved them since."""
    header, rows = read_table(file, {"student", "file", "total"}.__contains__, [])
    pairs = (enumerate(zip_longest(header, row, fillvalue=""), 1) for row in rows)
    return [{x or f"column {i}": cell for i, (x, cell) in row if x or cell} for row in pairs]


def read_key(file: Path) -> tuple[list[Student], list[str]]:
    """The students, and the names of the questions that they were asked."""
    students = []
    try:
        header = list((rows := read_own_table(file))[0])
        for row in rows:
            numbers: dict[str, Any] = {x: float(row[x].replace(",", ".")) for x in PARAMETERS}
            ids = {x: row[x] for x in header[header.index("student") + 1 : header.index("file")]}
            students.append(Student(row["student"], ids, Path(row["file"]).stem, Item(**numbers)))
    except (OSError, LookupError, ValueError) as error:
        raise Refusal(f"{file} is not a key that `repairable homework` wrote: {error}") from error
    return students, [x for x in QUESTIONS if x != PLAN or x in header]  # 0.3 did not ask that


def as_csv(rows: list[dict[str, Any]]) -> str:
    """A table that a spreadsheet opens with its accents, and with its text as text."""
    header = list({heading: None for row in rows for heading in row})
    writer = csv.writer(stream := io.StringIO())
    for row in [{x: x for x in header}, *rows]:
        cells = map(row.get, header)
        writer.writerow(re.sub(f"^{FORMULA}", "'", x) if type(x) is str else x for x in cells)
    return "\ufeff" + stream.getvalue()


def save(file: Path, text: str, notes: list[str]) -> None:
    """Write a file that the teacher may have edited, and keep the last one if it differs."""
    data = text.encode(errors="replace")
    if file.exists() and file.read_bytes() != data:
        names = (file.with_stem(f"earlier_{file.stem}_{number}") for number in count(1))
        kept = file.rename(next(x for x in names if not x.exists()))
        notes.append(f"The last {file.name} is kept as {kept.name}.")
    file.write_bytes(data)
