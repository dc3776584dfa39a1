"""Read numbers as people type them: 0,95 or 95% or $1,000."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

BLANKS = {"", "-", "–", "—", "n/a", "na", "#n/a", "null", "none", "nan"}
CURRENCY = re.compile(r"^(?:US\$|USD|EUR|GBP|[$€£¥])\s*|\s*(?:USD|EUR|GBP|[$€£¥])$", re.I)


class Percentage(float):
    """A workbook's number that is shown as a percentage: 0.95, shown as 95%."""


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    groups = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:{groups}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[+-]?\d+)?")


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


PLAIN = {mark: re.compile(rf"[0-9]+(?:[{mark}][0-9]+)?") for mark in PATTERNS}


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and cell.strip().casefold() in BLANKS)


@lru_cache(maxsize=65_536)
def _readings(cell: str) -> tuple[dict[str, float], bool]:
    """The cell's value under each decimal mark that fits it, and whether it is a percentage."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\u200b", "")
    text = text.strip().removeprefix("'")
    is_percent = text.endswith("%")
    text = text.removesuffix("%").strip()
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    sign = "-" if text.startswith("-") else ""
    text = sign + CURRENCY.sub("", text.removeprefix("-")).lower()
    values = {
        mark: float(re.sub(rf"[^\de+\-{mark}]", "", text).replace(",", "."))
        for mark, pattern in PATTERNS.items()
        if len(text) < 100 and pattern.fullmatch(text)
    }
    return values, is_percent


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells prove: 0,95 proves a comma, and 1,000 proves nothing."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            if len(marks) == 1 and PLAIN[min(marks)].fullmatch(cell):
                continue  # it can prove nothing new
            values, _ = _readings(cell)
            if len(values) == 1:
                marks |= values.keys()
    return marks


def read_number(cell: Any, mark: str | None, *, is_rate: bool, percent_column: bool) -> float:
    """One cell's number. `mark` settles cells such as 1,000; None means that it is unknown."""
    if mark and not percent_column and type(cell) is str and PLAIN[mark].fullmatch(cell):
        return float(cell.replace(",", "."))  # most cells, many times faster
    if is_blank(cell):
        raise ValueError("the cell has no value (or a formula never calculated); give a number.")
    if isinstance(cell, Percentage):
        cell, mark = f"{100 * cell:.15g}%", "."
    if type(cell) in (int, float):
        value, is_percent = float(cell), False
    else:
        values, is_percent = _readings(str(cell))
        if not values:
            raise ValueError(f"{str(cell)[:40]!r} is not a number.")
        if len(set(values.values())) == 1:
            mark = next(iter(values))
        elif mark is None and "$" in cell and "," in cell:
            mark = "."
        elif mark is None:
            raise ValueError(
                f"{cell!r} could mean {values['.']:g} or {values[',']:g}. "
                "Write it without a thousands mark, or state the decimal mark."
            )
        value = values[mark]
    if is_percent and not is_rate:
        raise ValueError(f"{cell!r} is a percentage, and only r0 and r2 can be.")
    if percent_column and not is_percent and 0 < value < 1:
        raise ValueError(f"{cell!r} could be a fraction or a percentage. Add a % sign to be clear.")
    if is_percent or percent_column:
        return float(f"{value / 100:.15g}")  # so that 95.7% is exactly the float 0.957
    return value
