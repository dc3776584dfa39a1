"""Write a plan as CSV."""

import csv
import os
from pathlib import Path
from typing import TextIO

from .solver import Plan

HEADER = ("name", "Q1", "Q2", "T1/T2", "k", "cost")


def _as_text(name: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name such as =1+1."""
    return "'" + name if name.lstrip().startswith(("=", "+", "-", "@")) else name


def write_plan(plan: Plan, stream: TextIO) -> None:
    """One row for each item: lots in units, and cost in dollars a year."""
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(HEADER)
    columns = (plan.Q1, plan.Q2, plan.n, plan.k, plan.item_costs)
    for row, values in enumerate(zip(*(column.tolist() for column in columns), strict=True)):
        name = plan.catalogue.label(row).replace("\r\n", "\n").replace("\r", "\n")
        writer.writerow([_as_text(name), *(f"{value:.12g}" for value in values)])


def _is_replaceable(file: Path) -> bool:
    """Whether the file is empty or an earlier plan, rather than someone's own work."""
    with file.open(encoding="utf-8-sig", errors="replace") as stream:
        return stream.readline(200) in ("", ",".join(HEADER) + "\n")


def save_plan(plan: Plan, path: str | os.PathLike[str], *, force: bool = False) -> None:
    """Write the plan whole or not at all. Without `force`, only an earlier plan is replaced."""
    file = Path(path).expanduser().resolve()
    draft = file.with_name(f".{file.name}.{os.getpid()}.part")
    try:
        if file.exists() and not file.is_file():
            raise ValueError(f"{path} is not a file that can be replaced. Name a CSV file.")
        if file.exists() and not force and not _is_replaceable(file):
            raise ValueError(f"{path} exists and is not a plan. Choose another name, or force it.")
        try:
            # The byte-order mark makes Excel read names as UTF-8.
            with draft.open("w", encoding="utf-8-sig", newline="") as stream:
                write_plan(plan, stream)
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ValueError(f"Cannot write {path}: {error.strerror}.") from error
