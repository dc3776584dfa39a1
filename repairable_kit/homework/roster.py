"""Read a class list as a teacher typed it, or as a course system exported it."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from repairable_lib import Refusal

from .tables import Row, plain, read_table

KNOWN = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
HEADINGS = [*KNOWN["names"], *KNOWN["other_names"], KNOWN["student"], KNOWN["ids"]]


class Entry(NamedTuple):
    """One student on a roster. Their item is drawn for `seed_name`, which is as 0.3 read it."""

    name: str
    seed_name: str
    ids: dict[str, str]


def _columns(header: Row, *patterns: str) -> list[int]:
    headings = (re.sub(r"[\W_]", "", plain(x)) for x in header)
    return [i for i, x in enumerate(headings) if any(re.fullmatch(y, x) for y in patterns)]


def _name_columns(header: Row) -> tuple[list[int], list[int]]:
    """The name's columns, or none if they are in doubt; and those that 0.3 took for them."""

    def chosen(first: list[int], last: list[int], whole: list[int]) -> list[int]:
        parts = first + last if first and last else first + whole + last
        return parts or _columns(header, KNOWN["student"])[:1]

    usual = [_columns(header, x) for x in KNOWN["names"]]
    found = [x or _columns(header, y) for x, y in zip(usual, KNOWN["other_names"], strict=True)]
    columns = chosen(*found)
    is_half, is_twice = columns in found[:2], any(x[1:] and x[0] in columns for x in found)
    return [] if is_half or is_twice else columns, chosen(*(x[:1] for x in usual))


def read_roster(
    file: Path, notes: list[str], names: Row, ids: Row, encoding: str | None
) -> list[Entry]:
    """The students in a table or a list. `names` and `ids` are any headings the teacher gave."""
    said, entries = names + ids, list[Entry]()
    header, rows = read_table(
        file, lambda x: x in said or _columns([x], *HEADINGS), notes, encoding
    )
    if not header[1:] and (header or file.suffix.lower() == ".txt"):  # "Lee, Ann" is one name
        rows = [[", ".join(filter(None, row))] for row in rows]
    is_list = not header[1:] and not any(any(row[1:]) for row in rows)
    name_columns, seed_columns = ([0], [0]) if is_list else _name_columns(header)
    if set(said) - set(header) or not (names or name_columns):
        raise Refusal(
            f"Which columns of {file} hold the names? Give each as --name HEADING, spelt as in "
            f'{header or rows[:1]}. If those are not headings, put "name" above the names.'
        )
    name_columns = [*map(header.index, names)] or name_columns
    id_columns = [*map(header.index, ids)] or _columns(header, KNOWN["ids"])
    for row in (cells + [""] * len(header) for cells in rows if cells != header):
        name, seed_name = (
            " ".join(word for i in columns for word in row[i].split())
            for columns in (name_columns, seed_columns or name_columns)
        )
        entry = Entry(name, seed_name, {header[i]: row[i] for i in id_columns})
        is_again = any(entry.ids.values()) and entry in entries
        label = row[0] if row[0].isalpha() and 0 not in name_columns else name  # such as "Total"
        if is_again or any(re.fullmatch(KNOWN["no_student"], plain(x)) for x in (name, label)):
            why = "listed twice" if is_again else "no student"
            notes.append(f"Skipped, as {why}: {name or ', '.join(filter(None, row))}.")
        else:
            entries.append(entry)
    if not entries or max(len(x.name) for x in entries) > 100:
        raise Refusal(f"{file} has no names, or one over 100 letters long. Is a quote left open?")
    return entries
