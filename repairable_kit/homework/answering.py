"""The cells that a student types in, and how they are read. They never show what is right."""

import re
from itertools import dropwhile
from typing import Any

from IPython.display import HTML

from repairable_lib import Item

from ..checker.answers import Verdict, judge
from ..spreadsheets.numbers import read_cell
from .problem import DERIVATION, NUMERIC, OPEN, QUESTIONS, exercise, in_words, page
from .tables import digest, spelling

MAGIC, WHO = r"[ \t]*%%(?:answer|student)\b", "%%student"
NUMBER = re.compile(r"(?<![\w.,)])[.,]?\d+(?:[.,]\d+|[ '’\xa0\u2009\u202f]\d{3}(?!\d))*")


def typed(cell: str) -> tuple[str, str]:
    """The name in a cell that starts `%%answer` or `%%student`, and its text, which may be ""."""
    name, *rest = cell.strip().removeprefix("%%answer").split(maxsplit=1) or [""]
    lines = (line.strip().removeprefix("...").strip() for line in "".join(rest).splitlines())
    text = "\n".join(line for line in lines if line.strip("."))
    return name, "" if name == DERIVATION and text == QUESTIONS[name]["start"] else text


def readings(text: str) -> list[str]:
    """The text with plain numbers, for each decimal mark that fits all of them.

    >>> readings("28,918 units"), readings("1.234,5")
    (['28918 units', '28.918 units'], ['1234.5'])
    """

    def with_point(mark: str) -> str:
        return NUMBER.sub(lambda x: re.sub(rf"[^\d{mark}]", "", x[0]).replace(",", "."), text)

    numbers = NUMBER.findall(re.sub("#.*", "", text))
    marks = [mark for mark in ".," if all(mark in read_cell(x).values for x in numbers)]
    raised = [text.replace("·", ".")] if re.fullmatch(r"[^·.]*\d·\d[^·.]*", text) else []  # 28·9
    return [*(dict.fromkeys(map(with_point, marks)) or [text]), *raised]


def judged(name: str, text: str, item: Item | None = None, seconds: float = 5) -> list[Verdict]:
    """The verdict on each reading of an answer, within so many `seconds` for them all."""
    texts = readings(re.sub(rf"^{name} *=", "", text) if name in NUMERIC else text)  # cost = 8494
    return [judge(exercise(name, item), x, seconds / len(texts)) for x in texts]


def how_read(line: str, cell: str) -> Verdict:
    """Start a cell with `%%answer Q1`, and type your answer below it."""
    name, text = typed(f"%%answer {line}\n{cell}")
    if name not in QUESTIONS:
        return Verdict("undecided", f"After %%answer comes one of {', '.join(QUESTIONS)}.")
    if not text or name == OPEN:
        return Verdict("unanswered", "Your teacher will read this." if text else "No answer yet.")
    verdicts = judged(name, text)
    if name in NUMERIC:
        numbers = dict.fromkeys(x.number for x in verdicts if x.number is not None)
        said = page("read_as.txt").render(QUESTIONS[name], numbers=list(numbers))
        return Verdict("unanswered" if numbers else "undecided", said)
    rows = (x._replace(status="unanswered", note="") if x.latex else x for x in verdicts[0].working)
    return Verdict("unanswered", "It is marked after you hand in.", None, (*rows,))


def _magic_first(lines: list[str]) -> list[str]:
    """IPython wants a cell magic on the first line, and some line below it."""
    rest = list(dropwhile(lambda x: x.strip()[:1] in ("", "#"), lines))
    return [rest[0].strip() + "\n", *rest[1:], "\n"] if rest and re.match(MAGIC, rest[0]) else lines


def load_ipython_extension(shell: Any) -> None:
    def student(line: str, cell: str) -> HTML:
        """Type your ID below `%%student`, to see your numbers from the notebook's SHEETS."""
        who, found = spelling(typed(f"{WHO} {line}\n{cell}")[1]), {}
        for sheet, (digests, numbers) in shell.user_ns.get("SHEETS", {}).items():
            if digest(sheet, who) in digests.split():
                found = in_words(Item(**numbers)) | {"sheet": sheet}
        return HTML(page("own_numbers.html").render(found, typed=who))

    shell.register_magic_function(how_read, "cell", "answer")
    shell.register_magic_function(student, "cell")
    shell.input_transformers_cleanup.append(_magic_first)
