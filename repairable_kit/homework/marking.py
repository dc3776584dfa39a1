"""Mark a class: write marks.csv and the pages, and keep the marks that the teacher has typed.

The column "record" has a sheet's code and what was written here, so all else is the teacher's.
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
from .tables import Cells, Row, Student, as_csv, digest, read_key, read_own_table, save


def _number(row: Cells, column: str) -> float | None:
    """The mark in a cell of the last marks.csv, if there is one."""
    values = read_cell(cell := row.get(column, "")).values
    if cell and not values:
        raise Refusal(f"In marks.csv, {row['student']}'s {column} is {cell!r}. Type a number.")
    return min(values.values(), default=None)  # a mark of 1,000 is 1


def _last_marks(file: Path, students: list[Student], asked: Row, notes: list[str]) -> dict:
    """The rows of the last marks.csv, by the code of their sheet."""
    rows, names = dict[str, Cells](), {x.name: x.code for x in students}
    for row in read_own_table(file) if file.exists() else []:
        if lost := [x for x in ("student", *asked, "total") if x not in row]:
            raise Refusal(f"{file} has lost the heading {lost[0]}. Mend the file, or rename it.")
        code = row.get("record", "").removeprefix("sheet-")[:10] or names.get(row["student"], "")
        if names.get(row["student"], code) != code:
            raise Refusal(f"In {file}, {row['student']} is beside another student's record.")
        if code not in names.values() or rows.setdefault(code, row) is not row:
            notes.append(f"In marks.csv, the row {row['student']!r} is extra, and was left out.")
    return rows


def _typed(last: Cells, marks: dict[str, Mark]) -> dict[str, float]:
    """The marks, and any total, that the teacher has typed in a student's `last` row."""
    cells = {x: value for x in [*marks, "total"] if (value := _number(last, x)) is not None}
    given = {name: mark.points for name, mark in marks.items()}  # 0.3 kept no record
    if record := last.get("record", "").split("/")[1:]:
        given = {x: float(cell) for x, cell in zip([*marks, "total"], record, strict=False) if cell}
    is_sum = not record or abs(2 * cells.get("total", 0) - sum(cells.values())) < 1e-6
    if is_sum and len(cells) > 1:
        cells.pop("total", None)
    return {x: value for x, value in cells.items() if value != given.get(x)}


def _marked(student: Student, asked: list[str], copies: list[Copy], last: Cells) -> dict[str, Any]:
    """All that the pages say of a student, from the `copies` of their sheet and their last row."""
    work, touched = Work(), [x for x in copies if any(x.work.values())] or copies
    copies = [x for x in touched if not x.named_for] or touched
    for place, text in (x for copy in copies for x in copy.work.items()):
        add(work, place, text)
    marks = score(student.item, work, asked)
    if any(x.named_for for x in copies):  # it may be another's work
        marks = {name: Mark(reply=x.reply) for name, x in marks.items()}
    typed = _typed(last, marks)
    if not copies:  # a late notebook may be marked alone
        marks |= {name: Mark(_number(last, name)) for name in marks if name not in typed}
    points = {name: typed.get(name, mark.points) for name, mark in marks.items()}
    total = round(sum(filter(None, points.values())), 6) if {*points.values()} != {None} else None
    points["total"] = typed.get("total", total)
    sheet = {"student": student, "copies": copies, "work": work, "last": last, "marks": marks}
    return sheet | {"typed": typed, "points": points} | in_words(student.item, asked)


def _row(sheet: dict[str, Any], notes: str) -> Cells:
    """A student's row of marks.csv. It ends with any columns that the teacher has added."""
    cells = {name: "" if x is None else f"{x:g}" for name, x in sheet["points"].items()}
    student, last = sheet["student"], sheet["last"]
    given = ("" if name in sheet["typed"] else x for name, x in cells.items())
    row = {"student": student.name, **student.ids, **cells, "notes": " ".join(notes.split())}
    row["record"] = "/".join([f"sheet-{student.code}", *given, digest(row["notes"])])
    if last.get("notes") and not last.get("record", "").endswith(digest(last["notes"])):
        row["earlier notes"] = f"{last.get('earlier notes', '')} {last['notes']}".strip()
    return row | {heading: x for heading, x in last.items() if heading not in row}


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
        if not (file := folder / "feedback" / f"{student.stem}.html").exists() or not notes.is_kept:
            file.write_text(page("feedback.html").render(sheet), "utf-8", "replace")
    to_read = page("to_read.html").render(sheets=sheets, faults=faults, unmarked=unmarked)
    (folder / "to_read.html").write_text(to_read, "utf-8", "replace")
    faults += [f"{why}: {listed([*map(repr, files)])}." for why, files in unmarked.items()]
    save(folder / "marks.csv", as_csv(rows), faults)
    return [*faults, f"In {folder}, see marks.csv, to_read.html and feedback/."]
