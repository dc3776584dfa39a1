"""Set a class its homework: its notebooks, sheets to print, and the key."""

import re
from collections.abc import Callable, Iterator
from itertools import chain, count
from pathlib import Path

from repairable_lib import Refusal
from repairable_lib.item import PARAMETERS

from .problem import QUESTIONS, draw_item, in_words, page
from .roster import Entry
from .tables import Student, as_csv, digest, read_key, save, sign_ins, spelling


def _numbered(name: str) -> Iterator[str]:
    return chain([name], (f"{name} ({number})" for number in count(2)))


def _likeness(entry: Entry, student: Student) -> int:
    """2 if their IDs show that they are one person; 1 if only a name can, and does; or else 0."""
    pairs = [(x, student.ids.get(heading, "")) for heading, x in entry.ids.items()]
    agree = [spelling(x) == spelling(y) for x, y in pairs if x and y]
    names = {spelling(student.name), spelling(student.bare_name)}
    is_named = spelling(entry.name) in names or spelling(entry.seed_name) in names
    return 2 * (all(agree) or any(agree) and is_named) if agree else is_named


def _latecomers(roster: list[Entry], students: list[Student], notes: list[str]) -> list[Entry]:
    """Those who are not yet among the `students`. Those who are gain any IDs that they lacked."""
    late, unseen = list(roster), list(students)
    for likeness in (2, 1):
        for entry in list(late):
            if student := next((x for x in unseen if _likeness(entry, x) == likeness), None):
                student.ids.update({x: student.ids.get(x) or y for x, y in entry.ids.items()})
                late.remove(entry)
                unseen.remove(student)
                if entry.name != (student.bare_name if likeness == 2 else student.name):
                    who = " ".join([entry.name, *entry.ids.values()]).strip()
                    notes.append(f"The roster's {who} is taken to be the set's {student.name}.")
    return late


def _open_set(folder: Path, seed: str | None) -> tuple[list[Student], list[str], str]:
    """The students, questions and seed of the set in `folder`, which may be a new one."""
    if not (folder / "key.csv").exists():
        if any(folder.glob("*")):
            raise Refusal(f"{folder} is not empty, and holds no set. Name a new folder.")
        return [], list(QUESTIONS), seed or ""
    students, asked = read_key(folder / "key.csv")
    kept = file.read_text("utf-8") if (file := folder / "seed.txt").exists() else None
    seed = (kept or "") if seed is None else seed
    if seed != kept and all(digest(seed, x.name) != x.code for x in students):  # 0.3 kept none
        raise Refusal(f"{folder} has another --seed, and is never overwritten. Give that seed.")
    return students, asked, seed


def set_homework(
    roster: list[Entry], folder: Path, seed: str | None, counted: Callable = iter
) -> list[str]:
    """Write a set in `folder`, or add latecomers to it, and return what to tell.

    An item depends only on the `seed` and a name. `counted` shows progress.
    """
    (students, asked, seed), notes = _open_set(folder, seed), list[str]()
    for entry in counted(late := _latecomers(roster, students, notes)):
        names, codes = {spelling(x.name) for x in students}, {x.code for x in students}
        name = next(x for x in _numbered(entry.name) if spelling(x) not in names)
        drawn = next(x for x in _numbered(entry.seed_name) if digest(seed, x) not in codes)
        stem = "_".join([*re.findall(r"\w+", name[:40]), digest(seed, drawn)])
        students.append(Student(name, entry.ids, stem, draw_item(f"homework {seed}\n{drawn}")))
    (folder / "handout").mkdir(parents=True, exist_ok=True)
    (folder / "seed.txt").write_text(seed, "utf-8")
    sheets = [{"student": x, **in_words(x.item, asked)} for x in students]
    no_ids, key = {heading: "" for student in students for heading in student.ids}, []
    for (name, ids, stem, item), sheet in zip(students, sheets, strict=True):
        key.append(row := {"student": name, **no_ids, **ids, "file": f"handout/{stem}.ipynb"})
        row |= {symbol: getattr(item, symbol) for symbol in PARAMETERS}
        row |= {x: question["answer"] for x, question in sheet["questions"].items()}
        if not (folder / row["file"]).exists():
            (folder / row["file"]).write_text(page("notebook.json").render(sheet), "utf-8")
    save(folder / "key.csv", as_csv(key), notes)
    for name in ("print.html", "key.html"):
        (folder / name).write_text(page(name).render(sheets=sheets), "utf-8")
    about = {"students": students, "opens": sign_ins(students), "folder": folder, "late": late}
    for_all = page("notebook.json").render(about, questions=sheets[0]["questions"], digest=digest)
    save(folder / "homework.ipynb", for_all, notes)
    return [*notes, page("set.txt").render(about, spelling=spelling)]
