"""The checker's reply, as text and as it is shown in a notebook."""

from dataclasses import dataclass
from html import escape
from typing import Literal, NamedTuple

from repairable_lib.helpers.tables import as_html_text, printable

from .replies import READ_AS, SIGNS

Status = Literal["right", "wrong", "undecided", "unanswered"]


class Marked(NamedTuple):
    """A line as it was read, in `plain` text and `latex`, with its `status` and a `note`.

    An "unanswered" line is taken as given. A line that could not be read has no LaTeX.
    """

    plain: str
    latex: str
    status: Status = "unanswered"
    note: str = ""

    @property
    def html(self) -> str:
        return rf"$\displaystyle {escape(self.latex)}$" if self.latex else as_html_text(self.plain)


@dataclass(frozen=True, repr=False)
class Verdict:
    """The checker's reply. It is true only if the answer was right.

    Args:
        status: "right", "wrong", "undecided" if the checker cannot tell, or "unanswered" if
            nothing is wrong but the work is not finished.
        message: the reply in words.
        line: in a piece of working, the first line (from 1) that does not follow, or None.
        working: each line as it was read and marked.
        read_as: a single answer as it was read.
        number: its value in the exercise's unit, if it is a number.

    >>> bool(Verdict("undecided", "I cannot tell."))
    False
    """

    status: Status
    message: str
    line: int | None = None
    working: tuple[Marked, ...] = ()
    read_as: Marked | None = None
    number: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "message", printable(self.message))

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        rows = [
            f"{number:>2} {SIGNS[row.status]:2}{row.plain}" + (row.note and f"   ({row.note})")
            for number, row in enumerate(self.working, 1)
        ]
        if self.read_as:
            rows.append(READ_AS.format(answer=self.read_as.plain))
        return printable("\n".join([*rows, SIGNS[self.status] + self.message]))

    def _repr_html_(self) -> str:
        cell = '<td style="text-align:left; font-size:var(--jp-content-font-size1)">{}</td>'.format
        rows = "".join(
            f"<tr>{cell(number)}{cell(row.html)}{cell(as_html_text(SIGNS[row.status] + row.note))}"
            "</tr>"
            for number, row in enumerate(self.working, 1)
        )
        shown = rows and f'<table style="table-layout:auto; margin-left:0">{rows}</table>'
        if self.read_as:
            shown += f"<p>{READ_AS.format(answer=self.read_as.html)}</p>"
        return f"{shown}<p>{as_html_text(SIGNS[self.status] + self.message)}</p>"
