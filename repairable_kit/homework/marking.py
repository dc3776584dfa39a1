"""Mark a class: write marks.csv and the pages, and keep the marks that the teacher has typed.

The column "record" has a sheet's code and the marks given here, so any other is the teacher's.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from repairable_lib import Refusal

from ..spreadsheets.numbers import read_cell
from ..spreadsheets.sheet import listed
from .problem import in_words, page
from .returned import Copy, Work, add, collect
from .scoring import Mark, score
from .tables import Row, Student, as_csv, read_key, read_own_table, save

Cells = dict[str, str]


def _number(row: Cells, column: str) -> float | None:
    """The mark in a cell of the last marks.csv, if there is one."""
    if not (cell := row.get(column)):
        return None
    if not (values := read_cell(cell).values):
        raise Refusal(f"In marks.csv, {row['student']}'s {column} is {cell!r}. Type a number.")
    return min(values.values())  # a mark of 1,000 is 1


def _last_marks(file: Path, students: list[Student], asked: Row, notes: list[str]) -> dict:
    """The rows of the last marks.csv, by the code of their sheet."""
    rows, names = dict[str, Cells](), {x.name: x.code for x in students}
    for row in read_own_table(file) if file.exists() else []:
        if lost := [x for x in ("student", *asked, "total") if x not in row]:
            raise Refusal(f"{file} has lost the heading {lost[0]}. Mend the file, or rename it.")
        code = row.get("record", "").removeprefix("sheet-")[:10] or names.get(row["student"], "")
        if code not in names.values() or rows.setdefault(code, row) is not row:
            notes.append(f"In marks.csv, the row {row['student']!r} is extra, and was left out.")
    return rows


def _typed(last: Cells, marks: dict[str, Mark]) -> dict[str, float]:
    """The marks, and any total, that the teacher has typed in a student's `last` row."""
    cells = {x: value for x in [*marks, "total"] if (value := _number(last, x)) is not None}
    if list(cells) == ["total"]:
        return cells
    if record := last.get("record"):
        given = dict(zip([*marks, "total"], record.split("/")[1:], strict=False))
        if abs(2 * cells.get("total", 0) - sum(cells.values())) < 1e-6:  # they only added up
            cells.pop("total", None)
        return {x: value for x, value in cells.items() if value != _number(given, x)}
    # 0.3 kept no record. Its zeros are marked afresh, but for answers that it left to the teacher.
    left = [x for x in marks if cells.get(x) or f"{x}: for you" in last.get("notes", "")]
    return {x: cells[x] for x in left if x in cells and cells[x] != marks[x].points}


def _marked(student: Student, asked: list[str], copies: list[Copy], last: Cells) -> dict[str, Any]:
    """All that the pages say of a student, from the `copies` of their sheet and their last row."""
    work, touched = Work(), [x for x in copies if any(x.work.values())] or copies
    copies = [x for x in touched if not x.named_for] or touched
    for place, text in (x for copy in copies for x in copy.work.items()):
        add(work, place, text)
    marks = score(student.item, work, asked)
    if any(x.named_for for x in copies):  # no 0 is firm, in what may be another's work
        marks |= {name: Mark(reply=x.reply) for name, x in marks.items() if x.points == 0}
    typed = _typed(last, marks)
    points = {name: typed.get(name, mark.points) for name, mark in marks.items()}
    total = round(sum(filter(None, points.values())), 6) if copies or typed else None
    points["total"] = typed.get("total", total)
    sheet = {"student": student, "copies": copies, "work": work, "last": last, "marks": marks}
    return sheet | {"typed": typed, "points": points} | in_words(student.item, asked)


def _row(sheet: dict[str, Any], notes: str) -> Cells:
    """A student's row of marks.csv. It ends with any columns that the teacher has added."""
    cells = {name: "" if x is None else f"{x:g}" for name, x in sheet["points"].items()}
    student, given = sheet["student"], cells | dict.fromkeys(sheet["typed"], "")
    row = {"student": student.name, **student.ids, **cells, "notes": " ".join(notes.split())}
    row["record"] = "/".join([f"sheet-{student.code}", *given.values()])
    return row | {heading: x for heading, x in sheet["last"].items() if heading not in {*row, ""}}


def mark_homework(folder: Path, returned: list[Path], counted: Callable = iter) -> list[str]:
    """Write the marks and feedback in `folder`; return what to tell. `counted` shows progress."""
    students, asked = read_key(folder / "key.csv")
    faults = [f"{x.name} is not read. Save it as marks.csv." for x in folder.glob("marks.[xo]*")]
    last, rows = _last_marks(folder / "marks.csv", students, asked, faults), []
    found, unmarked = collect(returned, students, asked)
    sheets = [_marked(x, asked, found[x.code], last.get(x.code, {})) for x in counted(students)]
    strays = [(x, copy) for x in students for copy in found[x.code] if copy.named_for]
    (folder / "feedback").mkdir(exist_ok=True)
    for student, sheet in zip(students, sheets, strict=True):
        notes: Any = page("notes.txt").make_module(sheet | {"strays": strays})
        faults += [f"{student.name}: {alarm}" for alarm in notes.alarms]
        rows.append(_row(sheet, str(notes)))
        feedback = page("feedback.html").render(sheet)
        (folder / "feedback" / f"{student.stem}.html").write_text(feedback, "utf-8", "replace")
    to_read = page("to_read.html").render(sheets=sheets, faults=faults, unmarked=unmarked)
    (folder / "to_read.html").write_text(to_read, "utf-8", "replace")
    faults += [f"{why}: {listed([*map(repr, files)])}." for why, files in unmarked.items()]
    save(folder / "marks.csv", as_csv(rows), faults)
    return [*faults, f"In {folder}, see marks.csv, to_read.html and feedback/."]
