"""Small tables that read well in a notebook and in a terminal."""

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral
from typing import Any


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


def as_html_text(text: str) -> str:
    """Text that neither the browser nor MathJax will interpret."""
    return f'<span class="mathjax_ignore tex2jax_ignore">{escape(text)}</span>'


class Table:
    """Rows under a header, with notes beneath. Every cell is shown as plain text."""

    def __init__(
        self, header: Sequence[str], rows: Iterable[Sequence[Any]], notes: Sequence[str] = ()
    ) -> None:
        self.header = list(header)
        self.rows = [list(row) for row in rows]
        self.notes = list(notes)

    def _cells(self) -> list[list[str]]:
        return [[readable(cell) for cell in row] for row in [self.header, *self.rows]]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join(lines + self.notes)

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
        raise NotImplementedError

    def __str__(self) -> str:
        return repr(self.table())

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"text/plain": str(self), "text/html": self.table()._repr_html_()}
