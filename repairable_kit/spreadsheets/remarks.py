"""What a sentence in the file, such as a title or a footnote, says of the columns' units."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .headings import unit_in
from .rows import Rows
from .sheet import HEADER_SEARCH_ROWS, Sheet
from .units import FILLERS, HOLDING, LEAD_TIMES, MONEY, TIMED, Unit, tokens

QUANTITIES = {
    "demands?|usage|consumption|quantities|issues|^d": ("D",),
    "order(ing)?|a 1": ("A1",),
    "induction|a 2": ("A2",),
    "(?<!rfi )(?<!carcass )(holding|carrying)(?= cost| rate| i[sn]| per\\b)": HOLDING,
    "rfi (holding|and)|h 1": ("h1",),
    "(nrfi|carcass) holding|h 2": ("h2",),
    "price[sd]?|unit costs?|c 1": ("C1",),
    "repair costs?|c 2": ("C2",),
    "lead times?|tau [12]": LEAD_TIMES,
}
COSTS = "costs?|money|monetary|amounts"
CURRENCY = r"[$€£]|\b(dollars|euros|[kt]?(usd|eur|gbp))\b"
SUBJECT = re.compile(rf"(({'|'.join(QUANTITIES)}|{COSTS}|{FILLERS}|all|annual|20\d\d) )*")
FIGURES = re.compile(r"\b(figures|values|data|period|basis|per|thousands|millions|k|(?<!\d.)000)\b")
CLAUSE = re.compile(r"[;\n]|\.\s|(?:[,:(|]|\s[-–])\s*(?=all |demand|costs|amounts|figures)", re.I)
MARK = re.compile(r"(?i)[*†‡]+|[¹²³]|(?:(?<=[(（\[])|(?<=note ))[1-9a-c]\b|^[1-9a-c](?=[.):])")
NOT_A_UNIT = re.compile(
    r"(?i)^[^\w$€£]*(notes?:? )?([1-9]\W+(?=[a-z]))?"  # Note 1:
    r"|\b(unless|as of|as at) .*"  # unless stated
    r"|.*(annuali[sz]ed|[x×*] ?(12|52|365)\b).*"  # monthly issues × 12
    r"|(budget|value|sales|spend)\b.*[:,] ?[1-9].*"  # Budget ($000): 250
    r"|\b[1-9][\d,.]* ?(k|m|million|thousand)\b|\b(?!1,)[1-9]\d*, ?000|\d ?%.*"  # 2 million
    r"|(?<![$€£])(?<![$€£] )(?<!in )\b[km]\b(?! ?[$€£]| units| usd| eur)"  # K. Smith
    r"|\b(not|nearest|(updat|review|revis|refresh|count)ed) (in |per |every |each )?[$\d ]*\w+"
)


class Remark(NamedTuple):
    """Words that bear on a unit. A plain one surely gives it, as "Demand is per month" does."""

    is_plain: bool
    text: str
    unit: Unit


def _named(text: str) -> set[str]:
    return {x for words, xs in QUANTITIES.items() if re.search(rf"\b({words})\b", text) for x in xs}


def spoken_of(text: str) -> set[str]:
    """The quantities that a text names. "Costs" or "$" with no more said is all the money."""
    is_general = _named(text).isdisjoint(MONEY) or re.search(r"\b(except|but)\b", text)
    is_of_money = re.search(rf"\b({COSTS}|ccy|curr(ency)?( code)?$)\b|{CURRENCY}", text)
    return _named(text).union(MONEY if is_general and is_of_money else ())


def _what_counts(unit: Unit, is_named: bool, is_meant: bool) -> Unit:
    """The parts of a unit that a clause gives. It gives more to a quantity that it names."""
    said = Unit(unit.symbol, scale=unit.scale or ("units" if unit.currency and is_named else ""))
    # Among other words, a period that has no quantity is a report's: "Quarterly cost review".
    if unit.symbol in TIMED and (is_named or (is_meant and not unit.unknown)):
        said = said._replace(period=unit.period)
    if unit.symbol == "D" and is_named and not unit.unknown:
        said = said._replace(span=unit.span)  # "Demand for Q1", unlike "Demand review, Q1"
    if unit.symbol in HOLDING and is_named and (unit.base or unit.share == "%"):
        said = said._replace(share=unit.share, base=unit.base)
    return said


def read_clause(clause: str, may_state: bool = True) -> Iterator[Remark]:
    """A remark for each quantity that a clause may mean. Plain is a subject, a unit and no more."""
    text = " ".join(tokens(NOT_A_UNIT.sub("", clause)))
    rest = SUBJECT.sub("", text, count=1)
    subjects = spoken_of(text.removesuffix(rest))
    if not subjects and re.search(CURRENCY, rest):  # "$000" needs no subject
        subjects = spoken_of(text)
    meant = subjects | spoken_of(text)
    for symbol in meant or (("D", *MONEY) if FIGURES.search(text) else ()):
        unit = unit_in(symbol, rest)
        said = _what_counts(unit, symbol in _named(text), symbol in (meant or {"D"}))
        is_vague = said.period and not re.search(r"\b(per|a|each|(is|are) for|lead)\b|/|ly\b", text)
        is_unclear = unit.unknown or said.is_in_doubt or (symbol == "D" and unit.currency)
        is_plain = may_state and symbol in subjects and not (is_vague or is_unclear)
        yield Remark(is_plain, clause, said)


def footnotes(heading: str, rows: Rows) -> dict[str, str]:
    """Each line that starts with a mark that the heading has, and its words after the mark."""
    marks = [tokens(x) or x for x in MARK.findall(heading)]  # so that ¹ is 1
    found = {}
    for line in map(rows.sheet.words, rows.remarks if marks else ()):
        mark = MARK.search(line)
        if mark and mark.start() <= len("Note: ") and (tokens(mark[0]) or mark[0]) in marks:
            found[line] = line[mark.end() :].strip(" )）].:,")
    return found


def notes_on(tab: Sheet) -> Iterator[str]:
    """The lines of another tab that name a quantity, or are too short to be a table's."""
    for row in range(len(tab.rows))[:HEADER_SEARCH_ROWS]:
        line = tab.words(row)
        if sum(map(bool, tab.cells(row))) <= 2 or spoken_of(" ".join(tokens(line))):
            yield line


def remarks_of(rows: Rows) -> list[Remark]:
    """What the lines around the items say, the plain remarks first."""
    first, last, sheet = rows.is_item.argmax(), rows.items.max(initial=0), rows.sheet
    may_state = {sheet.title: False}  # a tab's name, or a section's, may not speak for all items
    may_state |= {sheet.words(row): not first < row < last for row in rows.remarks}
    others = dict(rows.others)
    if sheet.is_turned:  # a title is then a heading with nothing under it
        cells = sheet.cells(last, len(rows.header.cells))
        may_state |= {others.pop(column): True for column in list(others) if not cells[column]}
    for line, note in footnotes(sheet.words(rows.header.row_number), rows).items():
        if not (_named(note.lower()) or re.search(COSTS, note, re.I)):
            may_state.pop(line, None)  # it speaks only of the columns that have its mark
    of_others = tuple(f"{x} {verb} ".lower() for x in others.values() for verb in ("is", "in"))
    clauses = {x.strip(" .*"): may_state[y] for y in may_state for x in CLAUSE.split(y[:1000])}
    ours = [x for x in clauses if not x.lower().startswith(of_others)]
    return sorted((remark for x in ours for remark in read_clause(x, clauses[x])), reverse=True)
