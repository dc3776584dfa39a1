"""Stage 1: from text to statements. Every character is either read, or plainly a remark.

A remark is what follows #, a line with no mathematics in it, or one of the `HARMLESS` words.
"""

import re
from collections.abc import Collection, Iterator
from typing import Any, Literal, NamedTuple

from . import replies
from .parsing import LONGEST_LINE, RELATIONS, Line, Unreadable, is_word
from .reading import as_written
from .spelling import BRACKET, respelt
from .units import UNIT, measure, split_unit
from .verdict import Verdict

MOST_LINES = 60
ROW_END = r"\r?\n|\\\\(?:\[\w+\])?"  # as typed, or in LaTeX

# None of these changes the value of what stands beside it. Some say how to take what follows.
Lead = Literal["", "since", "let", "suppose"]
HARMLESS: dict[str, Lead] = {
    **dict.fromkeys(("so", "then", "thus", "hence", "therefore", "and", "now", "we", "get"), ""),
    **dict.fromkeys(("gives", "which", "that", "it", "is", "the", "my", "answer", "option"), ""),
    **dict.fromkeys(("about", "approx", "approximately", "roughly", "extra", "short", "qed"), ""),
    **dict.fromkeys(("since", "because", "using", "use"), "since"),
    **dict.fromkeys(("let", "put", "set", "setting", "take", "substitute", "sub"), "let"),
    **dict.fromkeys(("with", "where", "when", "if", "at", "for", "provided"), "let"),
    **dict.fromkeys(("suppose", "assume"), "suppose"),
}

_LABEL = r"(?:[Ee]q\w*\.? *)?[46]-\d\d?"
_PUNCTUATION = (
    # A line's number, and the labels of equations.
    (r"^ *(\d+[.)]|\([a-z\d]\)(?= {2})|•|[Ss]tep \d+[.:]?) +(?=-?[^-+*/^= ])", ""),
    (rf"\(?\b([Bb]y|[Ff]rom|[Uu]sing|is) \(?{_LABEL}\)?(?= *($|[,.:]))", ","),  # "by 4-7"
    (rf"(\.\.\. *| {{2}})\({_LABEL}\) *$", ""),
    (r"\b(i\.e|e\.g)\.|[✓✔∎□\"]|\.(?= +[A-Za-z]| *$)", ","),
    (r"\b([A-Z]\d?) +is +(?=sqrt|[\d(]|[A-Z]\d)", r"\1 = "),
)  # fmt: skip


class Statement(NamedTuple):
    """A formula or a chain of relations, with its `lead` word and the `units` of its sides.

    In "x = 2 or x = -3", the `line` is the first root and `others` has the rest.
    """

    line: Line
    lead: Lead = ""
    units: tuple[str, ...] = ()
    others: tuple[Line, ...] = ()
    is_listed: bool = False  # only "and" or a comma parts it from the one before


class Row(NamedTuple):
    """One line as `typed`. With no `statements` it is a remark, unless it has an `error`."""

    typed: str
    statements: tuple[Statement, ...] = ()
    error: str = ""


def is_remark(text: str) -> bool:
    """Whether a line is only words: no number, sign or symbol, and not just a unit."""
    runs = re.findall(r"[A-Za-z]+(?:['-][a-z]+)*|[^\s.,:;!?()\"]", text)
    are_words = all(re.fullmatch(r"[A-Za-z][a-z'-]+|[aAI]|QED|OK", x) for x in runs)
    return are_words and any(map(is_word, runs)) and measure(text) is None


def _stretches(text: str, names: Collection[str]) -> Iterator[tuple[list[str], str]]:
    """Each stretch of mathematics, with the harmless words and commas before it."""
    words: list[str] = []
    start = 0
    for found in re.finditer(rf"{UNIT}|(?P<word>[A-Za-z]\w*)|[;:]|,(?!\d)|(?<!\d),", text):
        word, before = found[0], text[: found.start()]
        is_joining = word.lower() in (*HARMLESS, "or") and is_word(word)
        is_break = is_joining or word in ",;:"
        is_function = text.startswith("(", found.end())
        if is_break and before.count("(") == before.count(")"):
            if stretch := before[start:].strip():
                yield words, stretch
                words = []
            words, start = [*words, word.lower()], found.end()
        elif found["word"] and is_word(word) and word not in names and not is_function:
            raise Unreadable(replies.WORD.format(word=word))
    if text[start:].strip():
        yield words, text[start:].strip()
    elif "or" in words:
        raise Unreadable(replies.ROOTS)


def _line(text: str) -> Line:
    """One line of mathematics, which is not `sure` if it might be grouped another way."""
    # On paper Q1/RD is Q1/(R·D), though 1/2D is half of D. Either might be meant the other way.
    tight = r"(?<=[A-Za-z)]\d/|.[A-Za-z)]/)(\d*(?!sqrt)[A-Za-z]\w*)(?![\w(^])"
    doubtful = r"/(?![a-z]{3})[A-Za-z]?\d*(?<!/)[A-Za-z(]|[\w)] {3,}[\w(]|/ *d\w"
    if not re.search(doubtful, text):
        return as_written(text)
    return as_written(re.sub(tight, r"(\1)", text))._replace(sure=False)


def _statement(text: str, lead: Lead) -> Statement:
    pieces = re.split("([<>]=?|=)", text)
    pieces[::2], units = zip(*map(split_unit, pieces[::2]), strict=True)
    bare = " ".join(pieces)
    if re.search(UNIT, bare):
        raise Unreadable("Give one unit for a side, at its end.")
    line, *others = (_line(bare.replace("±", x)) for x in ("+-" if "±" in bare else "+"))
    if lead and not line.relations:
        raise Unreadable("After that word comes an equation, as in: with D = 600.")
    if any(units) and not others:  # show them, since they change the value
        for at, unit in enumerate(re.sub("([%$])", r"\\\1", x) for x in units):
            side = pieces[2 * at].strip() and _line(pieces[2 * at]).latex
            pieces[2 * at] = rf"{side}\text{{ {unit}}}" if unit else side
        pieces[1::2] = (RELATIONS[sign] for sign in pieces[1::2])
        line = line._replace(text=text, latex=" ".join(pieces))
    return Statement(line, lead, units[line.continues :], tuple(others))


def _are_roots(lines: tuple[Line, ...]) -> bool:
    name = lines[0].sides[0]
    is_alike = all(x.relations == ("=",) and x.sides[0] == name for x in lines)
    return is_alike and not name.is_number


def statements(given: Any, names: Collection[str] = ()) -> list[Statement]:
    """The statements in a line, with its reasons first. Raises `Unreadable` if any of it is unread.

    Args:
        given: a line of text, or a number or a SymPy object.
        names: words that the student has made into symbols, as by "let area = ...".

    >>> [str(x.line) for x in statements("so h1 k = 2 D (using 4-7), with k = R")]
    ['k = R', 'h1*k = 2*D']
    """
    if not isinstance(given, str) or len(given) > LONGEST_LINE:
        return [Statement(as_written(given))]
    text = re.sub(r"\$([^$]+)\$(?![\d/])", r"\1", given.replace("$$", "").replace(r"\$", "$"))
    if text.strip() not in names and is_remark(text):
        return []
    text = respelt(text)
    for pattern, replacement in _PUNCTUATION:
        text = re.sub(pattern, replacement, text)
    # A bracket with a relation in it is no part of a formula, but a reason: (k = R).
    text = re.sub(BRACKET, lambda x: f" since {x[0][1:-1]}," if {*x[0]} & {*"=<>"} else x[0], text)
    found: list[Statement] = []
    for words, stretch in _stretches(text, names):
        leads = [HARMLESS[x] for x in words if HARMLESS.get(x)]
        is_listed = found and {*words} <= {",", "and", "or"}  # "where a = 1, c = 2"
        inherited: Lead = found[-1].lead if is_listed else ""
        new = _statement(stretch, leads[-1] if leads else inherited)
        if is_listed and _are_roots((found[-1].line, new.line)):
            found[-1] = found[-1]._replace(others=(*found[-1].others, new.line, *new.others))
        elif "or" in words or (new.others and not _are_roots((new.line, *new.others))):
            raise Unreadable(replies.ROOTS)
        elif not (new.line.relations or new.line.continues) and any(not x.lead for x in found):
            raise Unreadable("Put each formula on a line of its own, or join them with =.")
        else:
            found.append(new._replace(is_listed=bool(is_listed)))
    return sorted(found, key=lambda x: not x.lead)


def _runs_on(above: str, row: str) -> bool:
    """Whether a long formula has been broken over two rows."""
    is_open = re.search(r"[-+(\[] *$", above)
    is_name = re.fullmatch(r" *[A-Za-z]\w*(/\w+)? *", above) and re.match(r" *=(?!>)", row)
    return bool(is_open or is_name or re.match(r"[\s&]*(\+(?!/)|\\quad|- [^=<>]*$)", row))


def _is_blank(line: Any) -> bool:
    """Whether the dots that stand for an answer are still there."""
    return line is ... or bool(isinstance(line, str) and re.fullmatch(r"(.*=)? *\.\.\. *", line))


def as_lines(typed: Any) -> list[Any] | Verdict:
    """The lines of a list, or of one text, without what follows #; or why they cannot be marked."""
    lines: list[Any] = []
    for given in typed if isinstance(typed, list | tuple) else [typed]:
        rows = re.split(ROW_END, re.sub("#.*", "", given)) if isinstance(given, str) else [given]
        for row in rows:
            if not isinstance(row, str):
                lines.append(row)
            elif lines and isinstance(lines[-1], str) and _runs_on(lines[-1], row):
                lines[-1] += f" {row.strip()}".replace(r"\quad", "")
            elif re.sub(r"\\(begin|end)\{\w+\*?\}|[\s$]", "", row):
                lines.append(row)
    if not lines or any(map(_is_blank, lines)):
        return Verdict("unanswered", replies.UNANSWERED.replace("answer", "lines"))
    if len(lines) > MOST_LINES:
        return Verdict("undecided", f"Give at most {MOST_LINES} lines at a time.")
    return lines


def read_rows(lines: list[Any]) -> list[Row]:
    """Read each line. A word is a symbol after "let", or if it is given a value and then used."""
    text = "\n".join(x for x in lines if isinstance(x, str))
    valued = re.findall(r"^ *([a-z]{3,}) *=", text, re.M)
    names = re.findall(r"\b[Ll]et +(\w+) *=", text)
    names += [x for x in valued if re.search(rf"[-+*/(] *{x}\b|\b{x} *[-+*/^)]", text)]
    rows = []
    for line in lines:
        typed = line.strip()[:200] if isinstance(line, str) else type(line).__name__
        try:
            rows.append(Row(typed, tuple(statements(line, names))))
        except Unreadable as error:
            rows.append(Row(typed, error=str(error)))
    return rows
