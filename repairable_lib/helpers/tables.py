"""Small tables that read well in a notebook and in a terminal."""

import sys
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral
from typing import Any

PLAIN = {
    "−": "-", "–": "-", "—": "-", "·": "*", "×": "x", "±": "+/-", "≤": "<=", "≥": ">=", "≈": "~",
    "√": "sqrt", "→": "->", "✓": "OK", "✗": "X", "Δ": "delta_", "λ": "lambda", "τ": "tau",
}  # fmt: skip


def printable(text: str) -> str:
    """The text, with any character that `print` could not write spelled in ones that it can."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def spelled(character: str) -> str:
        if character.encode(encoding, "ignore"):
            return character
        plain = PLAIN.get(character) or unicodedata.normalize("NFKC", character)
        return plain.encode(encoding, "backslashreplace").decode(encoding)

    return text if text.isascii() else "".join(map(spelled, text))


def readable(value: Any) -> str:
    """Text as it is; a number to two decimals from 100 up, and to four figures below."""
    if value is None:
        return "–"
    if isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return f"{int(value):,}"
    value = float(value) + 0.0
    if 100 <= abs(value) < 1e12:
        return f"{value:,.2f}".removesuffix(".00")
    return f"{value:.4g}"


def and_more(rest: int) -> str:
    """The words that end a list with `rest` things left out, or "" if there are none."""
    return f" and {rest:,} more" if rest > 0 else ""


def as_html_text(text: str) -> str:
    """Text that neither the browser nor MathJax will interpret."""
    return f'<span class="mathjax_ignore tex2jax_ignore">{escape(text)}</span>'


class Table:
    """Rows under a header, with notes beneath. Every cell is shown as plain text.

    header: a title for each column.
    rows: the cells of each row, as text or numbers.
    notes: sentences to show beneath. Those that start with "Warning" go last.

    >>> Table(["lot", "units"], [("Q1", 4.86198), ("Q2", 9)])
    lot  units
    Q1   4.862
    Q2   9
    """

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[Any]], notes: Sequence[str] = ()
    ) -> None:
        self.header = list(header)
        self.rows = [list(row) for row in rows]
        self.notes = sorted(notes, key=lambda note: note.startswith("Warning"))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and vars(self) == vars(other)

    def _cells(self) -> list[list[str]]:
        return [[readable(cell) for cell in row] for row in [self.header, *self.rows]]

    def __repr__(self) -> str:
        cells = [list(map(printable, row)) for row in self._cells()]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join(lines + list(map(printable, self.notes)))

    def _repr_html_(self) -> str:
        def row_html(row: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) + "</tr>\n"

        header, *rows = self._cells()
        body = "".join(row_html(row, "td") for row in rows)
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        return (
            '<div class="mathjax_ignore tex2jax_ignore">'
            f"<table><thead>{row_html(header, 'th')}</thead><tbody>{body}</tbody></table>"
            f"{notes}</div>"
        )


class Tabular:
    """Shows an object in a notebook as its `table()`."""

    def table(self) -> Table:
        """The object as a Table."""
        raise NotImplementedError

    def __str__(self) -> str:
        return repr(self.table())

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"text/plain": str(self), "text/html": self.table()._repr_html_()}
