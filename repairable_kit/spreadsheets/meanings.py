"""A column's unit: from its heading, its cells of units, plain statements, then columns of units.

Each source fills in only what those before it leave unsaid, so a heading is never overruled.
A remark that only mentions the column's period or scale is a question; a vaguer one is a warning.
"""

import re
from collections.abc import Iterator
from functools import reduce

from .headings import LABEL, unit_in, way_out
from .rows import Rows
from .sheet import text_of
from .units import BY_THE_YEAR, FILLERS, HOLDING, LEAD_TIMES, MONEY, MONTHS, TIME, Unit, tokens

QUANTITIES = {
    "demands?|usage|consumption|quantities|issues|^d": ("D",),
    "order(ing)?|a 1": ("A1",),
    "induction|a 2": ("A2",),
    "(?<!rfi )(?<!carcass )(holding|carrying)(?= cost| rate| i[sn]| per\\b)": HOLDING,
    "rfi (holding|and)|h 1": ("h1",),
    "(nrfi|carcass) holding|h 2": ("h2",),
    "prices?|unit costs?|c 1": ("C1",),
    "repair costs?|c 2": ("C2",),
    "lead times?|tau [12]": LEAD_TIMES,
}
TIMED = BY_THE_YEAR + LEAD_TIMES
COSTS = "costs?|money|monetary|amounts"
CURRENCY = r"[$€£]|\b(dollars|euros|[kt]?(usd|eur|gbp))\b"
SUBJECT = re.compile(rf"(({'|'.join(QUANTITIES)}|{COSTS}|{FILLERS}|all|annual|20\d\d) )*")
FIGURES = re.compile(r"\b(figures|values|data|period|basis|per|thousands|millions|k|(?<!\d.)000)\b")
CLAUSE = re.compile(r"[;\n]|\.\s|(?:[,:(|]|\s[-–])\s*(?=all |demand|costs|amounts|figures)", re.I)
NOT_A_UNIT = re.compile(  # marks, small print, amounts, initials, and how the figures were made
    r"(?i)^[^\w$€£]*(notes?:? )?([1-9]\W+(?=[a-z]))?|\b(unless|as of|as at) .*"
    r"|.*(annuali[sz]ed|[x×*] ?(12|52|365)\b).*|(budget|value|sales|spend)\b.*[:,] ?[1-9].*"
    r"|\b[1-9][\d,.]* ?(k|m|million|thousand)\b|\b(?!1,)[1-9]\d*, ?000|\d ?%.*"
    r"|(?<![$€£])(?<![$€£] )(?<!in )\b[km]\b(?! ?[$€£]| units| usd| eur)"
    r"|\b(not|nearest|(updat|review|revis|refresh|count)ed) (in |per |every |each )?[$\d ]*\w+"
)
MARK = re.compile(r"(?i)[*†‡]+|[¹²³]|(?:(?<=[(（\[])|(?<=note ))[1-9a-c]\b|^[1-9a-c](?=[.):])")
STATES = re.compile(rf"(?i)^(av\w+ )?\w+ly\b|\b(per|a) ({TIME}|shift|hour|\d)|thousands|[$€£]000")
SHORT = {"d": "day", "w": "week", "m": "month", "q": "quarter", "y": "year", "shift": "per shift"}
PACK = re.compile(r"(?:.*(?:per|/|of) )?(?!20[1-3]\d)([1-9]\d*)(?: [a-z]{2,})?")  # but no year
DATE = rf"(?!jan\w*\W+dec)(\b({MONTHS})\b|\d[-/.]\d\d?[-/.]\d\d|20\d\d-\d\d\b)"
SPAN = rf"{DATE}.*{DATE}|20\d\d ?[-–] ?20|-\d\d {DATE}|\b(q[1-4]|[ymq]td|since|(?<!\d )p[mw])\b"
TIMING = rf"(?i)period|freq|histo|demand \d\d$|\b(days|months|from)\)?$|^per$|\D{{6}}\(per|{SPAN}"
HINT = re.compile(rf"{TIMING}|{TIME}|ly\b|thousand|million|[$€£'’]000|mth|qtr|\d ?d\b")
Remark = tuple[bool, str, Unit]  # whether a clause is a plain statement, its words, and its unit


class Question(Exception):
    """A column's unit is in doubt. Its args are the cause, the unit as it stands, and another."""


def _named(text: str) -> set[str]:
    return {x for words, xs in QUANTITIES.items() if re.search(rf"\b({words})\b", text) for x in xs}


def _spoken_of(text: str) -> set[str]:
    """The quantities that a text names. "Costs" or "$" with no more said is all the money."""
    is_general = _named(text).isdisjoint(MONEY) or re.search(r"\b(except|but)\b", text)
    is_of_money = re.search(rf"\b({COSTS}|ccy|curr(ency)?( code)?$)\b|{CURRENCY}", text)
    return _named(text).union(MONEY if is_general and is_of_money else ())


def _read_clause(clause: str, may_state: bool) -> Iterator[Remark]:
    """A plain statement is a subject and then a unit, with no other word: "Demand is per month"."""
    text = " ".join(tokens(NOT_A_UNIT.sub("", clause)))
    rest = SUBJECT.sub("", text, count=1)
    subjects, spoken_of = _spoken_of(text.removesuffix(rest)), _spoken_of(text)
    if not subjects and re.search(CURRENCY, rest):  # "$000" needs no subject
        subjects = spoken_of
    for symbol in subjects | spoken_of or (("D", *MONEY) if FIGURES.search(text) else ()):
        unit, is_named = unit_in(symbol, rest), symbol in _named(text)
        # Among other words, a period that has no quantity is a report's: "Quarterly cost review".
        is_timed = is_named or (not unit.unknown and symbol in (subjects | spoken_of or {"D"}))
        scale = unit.scale or ("units" if unit.currency and is_named else "")
        said = Unit(symbol, unit.period if is_timed and symbol in TIMED else "", scale)
        if symbol == "D" and is_named and not unit.unknown:
            said = said._replace(span=unit.span)  # "Demand for Q1", unlike "Demand review, Q1"
        if symbol in HOLDING and is_named and (unit.base or unit.share == "%"):
            said = said._replace(share=unit.share, base=unit.base)
        is_vague = said.period and not re.search(r"\b(per|a|each|(is|are) for|lead)\b|/|ly\b", text)
        is_unclear = unit.unknown or said.is_in_doubt or (symbol == "D" and unit.currency)
        yield may_state and symbol in subjects and not (is_vague or is_unclear), clause, said


def _footnotes(heading: str, rows: Rows) -> dict[str, str]:
    """Each line that starts with a mark that the heading has, and its words after the mark."""
    marks = [tokens(x) or x for x in MARK.findall(heading)]  # so that ¹ is 1
    found = (MARK.search(rows.sheet.words(row)) for row in rows.remarks if marks)
    ours = (x for x in found if x and x.start() < 7 and (tokens(x[0]) or x[0]) in marks)
    return {x.string: x.string[x.end() :].strip(" )）].:,") for x in ours}


def remarks_of(rows: Rows) -> list[Remark]:
    """What titles and footnotes say, the plain first. A section or tab may not speak for all."""
    first, last, sheet = rows.is_item.argmax(), rows.items.max(initial=0), rows.sheet
    lines = {sheet.title: False} | {sheet.words(x): not first < x < last for x in rows.remarks}
    others = dict(rows.others)
    if sheet.is_turned:  # a title is then a heading with nothing under it
        cells = sheet.cells(last, len(rows.header.cells))
        lines |= {others.pop(column): True for column in list(others) if not cells[column]}
    for line, note in _footnotes(sheet.words(rows.header.row_number), rows).items():
        if not (_named(note.lower()) or re.search(COSTS, note, re.I)):
            lines.pop(line, None)  # it speaks only of the columns that have its mark
    of_others = tuple(f"{x} {verb} ".lower() for x in others.values() for verb in ("is", "in"))
    clauses = {x.strip(" .*"): lines[line] for line in lines for x in CLAUSE.split(line[:1000])}
    ours = [x for x in clauses if not x.lower().startswith(of_others)]
    return sorted((y for x in ours for y in _read_clause(x, clauses[x])), reverse=True)


def unit_of(symbol: str, column: int, rows: Rows, remarks: list[Remark]) -> tuple[Unit, str]:
    """A column's unit, and the words that give it. Raises a Question if there is a doubt."""
    labels = [list(map(text_of, rows.sheet.cells(row, column + 1))) for row in rows.labels]
    texts = [text_of(rows.header.cells[column])]
    texts += [row[column] for row in labels if not re.fullmatch("[-–—01]?|n/?a", row[column], re.I)]
    for note in (NOT_A_UNIT.sub("", x) for x in _footnotes(texts[0], rows).values()):
        if (said := unit_in(symbol, note)).is_stated and not (said.unknown or said.is_in_doubt):
            texts.append(note)
        elif STATES.search(note) and (symbol in TIMED or said.scale):
            remarks = [*remarks, (False, note, said)]
    own = reduce(Unit.filled_from, [unit_in(symbol, text) for text in texts])
    if own.is_in_doubt:
        raise Question(f"the unit in {' / '.join(texts)!r} cannot be converted.", Unit(symbol), own)
    if unit_in(symbol, texts[0]).currency or own.share or "units" in tokens(texts[0]):
        own = own._replace(scale=own.scale or "units")  # "($)" states a scale too
    costs = [found[0] for x, found in rows.header.columns.items() if x in MONEY and symbol in MONEY]
    for row in labels:  # "$000" over a cost to the left may span this one, as merged cells do
        if (start := max((x for x in range(column + 1) if row[x]), default=-1)) in costs:
            label = unit_in(symbol, row[start])
            remarks = remarks if label.is_in_doubt else [*remarks, (False, row[start], label)]
    unit = own
    for is_plain, text, said in (x for x in remarks if x[2].symbol == symbol):
        told = unit.filled_from(said)
        if is_plain and told != own.filled_from(said).filled_from(unit):
            raise Question(f"{text!r} disagrees with another statement.", own, told)
        if not is_plain and (str(told) != str(unit) or told.is_in_doubt):
            raise Question(f"{text!r} may or may not give its unit.", unit, told)
        if is_plain and told != unit:
            unit, texts = told, [*texts, text]
    if unit.scale not in ("", "units") and rows.sheet.hides_thousands:
        raise Question("the scale may be only a cell format's.", unit._replace(scale=""), unit)
    return unit, " / ".join(texts)


def _read_unit_cell(symbol: str, label: str, cell: str) -> Unit:
    """What a cell under a `label` such as "demand period" or "price unit" says of a unit."""
    text, is_named = " ".join(tokens(cell.replace(",000", "000"))), bool(_spoken_of(label))
    if is_period := re.search("period|basis|per$|time", label):  # "M", or 6 for "(months)"
        text = " ".join([SHORT.get(text, text), *re.findall("days|weeks|months", label)])
    said, pack = unit_in(symbol, text), PACK.fullmatch(text)
    is_price = symbol not in TIMED and not said.period and re.search(r"price [ubq]|per\b", label)
    if is_price and (pack or not said.currency):
        return Unit(symbol, pack=pack[1] if pack else "nan" if said.scale else "1")
    is_span = " period" in label and not re.search("jan.*dec|apr.*mar|jul.*jun|oct.*sep", text)
    is_timed = is_period or is_named or symbol != "D" or re.search("/|per ", text)
    period = (said.period or (said.span if is_span else "")) if is_timed and symbol in TIMED else ""
    period = "unclear" if symbol in HOLDING and said.per_year != 1 and not is_named else period
    scale = said.scale if is_named and said.factor and not text.isdigit() else ""
    currency = said.currency or (text if len(text) == 3 and re.search("curr|ccy", label) else "")
    return Unit(symbol, period, scale, currency=currency if symbol in MONEY else "")


def item_units(unit: Unit, rows: Rows) -> tuple[list[Unit], str]:
    """`unit` alone, or each item's as the columns of units fill it in, and their headings."""
    units, headings = [unit], list[str]()
    for column, heading in rows.others.items():
        subject, is_unit = LABEL.subn("", label := " ".join(tokens(heading)))
        left = {x for x, found in rows.header.columns.items() if column - 1 in found}
        owners = (named := _spoken_of(label)) or left.intersection(TIMED) or {"D", "C1"}
        is_ours = unit.symbol in owners or (unit.symbol == "C2" and "C1" in owners - left)
        if is_unit and is_ours and SUBJECT.fullmatch(subject) and (named or left or label == "per"):
            pairs = [(units[i % len(units)], cell) for i, cell in enumerate(rows.texts(column))]
            told = {(x, y): x.filled_from(_read_unit_cell(x.symbol, label, y)) for x, y in {*pairs}}
            units, headings = [told[pair] for pair in pairs], [*headings, heading]
    return units, " and ".join(map(repr, headings))


def warnings_of(rows: Rows, assumed: list[Unit]) -> Iterator[str]:
    """For each remark or cell that may give another unit: how we read it, and the way out."""
    heads = {x: text_of(rows.header.cells[found[0]]) for x, found in rows.header.columns.items()}
    marked = {y: f"{x}: {note}" for x in heads.values() for y, note in _footnotes(x, rows).items()}
    texts = [heads["D"], rows.sheet.title, *map(rows.sheet.words, rows.remarks)]
    for column in sorted(rows.others.keys() - rows.header.columns.get("name", ())):
        tag = f" ({heading})" if re.search(TIMING, heading := rows.others[column]) else ""
        texts += [cell[:200] + tag for cell in rows.texts(column, 1000) if cell] or [heading]
    for text in [marked.get(x, x) for x in dict.fromkeys(texts) if HINT.search(x)][:500]:
        said = {x.symbol: x for *_, x in _read_clause(text, False) if not x.is_in_doubt}
        span, named = unit_in("D", text), _spoken_of(" ".join(tokens(text)))
        if (span.period or re.search(TIMING, text)) and not (named and named < {*TIMED} - {"D"}):
            period = span.period if span.period and span.per_year else "N months"
            said["D"] = said.get("D", Unit("D"))._replace(period=period)
        told = {x: x.filled_from(said.get(x.symbol, x)) for x in assumed}
        if read := [x for x in assumed if str(told[x]) != str(x)]:
            assumed = [x for x in assumed if x not in read]
            how = f"Warning: the file was read with {', '.join(map(str, read))}."
            way = way_out({str(told[x]): heads[x.symbol] for x in read})
            yield f"{how} If {text[:200]!r} gives every item's unit, use {way}."
