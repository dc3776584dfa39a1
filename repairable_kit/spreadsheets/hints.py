"""Warn of words that may give a column another unit than the one it was read with.

A hint, such as a comment or a range of dates, never changes the plan or stops it. Nor does a
plain remark that a heading has overruled.
"""

import re
from collections.abc import Iterator

from repairable_lib.item import UNIT_COSTS

from .headings import unit_in
from .questions import agreed, offer
from .remarks import Remark, footnotes, read_clause, spoken_of
from .rows import Rows
from .sheet import text_of
from .units import CODES, MONEY, MONTHS, TIMED, Unit, tokens

MOST_HINTS = 2000  # each takes about a millisecond to read
DATE = rf"(?!jan\w*\W+dec)(\b({MONTHS})\b|\d[-/.]\d\d?[-/.]\d\d|20\d\d-\d\d\b)"
SPAN = (
    rf"{DATE}.*{DATE}|-\d\d {DATE}|20\d\d ?[-–] ?20"  # April to June, 1-30 June, 2024-2026
    r"|\b(q[1-4]|h[12] 20\d\d|(first|second) half|[ymq]td|since|(?<!\d )p[mw])\b"
)
TIMING = (  # words that suggest a period without giving one
    rf"(?i){SPAN}|period|freq|interval|histo|demand \d\d$"
    r"|\b(days|weeks|months)\b|\bfrom\)?$|^per$|\D{6}\(per"
)
SCALING = r"(?i)multiplier|\bscal(e|ing)( factor)?\)?$"
A_MONTH = rf"(?i)\bmonth of|(?<!\d\W)\b({MONTHS}) 20\d\d"  # in a title, the month reported on
PERIODS = r"day|week|wk|month|mth|pcm|\bmos?\b|quart|qtr|year|yr|annual|\d ?d\b"
ADVERBS = r"(dai|\bd|qt|night)ly"
PACKS = r"10+|1,000|\d+ ?(pcs|pieces|units)|hundred|thousand|dozen|pair|box|pack|carton"
PACK = rf"(?i)(\bper|/|\bprice.* (for|of|by)( an?| the)?) ?({PACKS})\b"
FOREIGN = rf"(?i)\bin ({CODES}|euros|yen|pounds)\b"
LETTER = re.compile(r"[^\W\d]|[$€£]")
WORDS = [TIMING, SCALING, A_MONTH, PERIODS, ADVERBS, PACK, FOREIGN, "thousand|million|[$€£'’]000"]
HINT = re.compile("|".join(x.removeprefix("(?i)") for x in WORDS), re.I)


def _lines(rows: Rows, headings: dict[str, str]) -> Iterator[str]:
    """The words around the table. A footnote follows its heading, and dates may make a range."""
    marked = {
        line: f"{x}: {y}" for x in headings.values() for line, y in footnotes(x, rows).items()
    }
    lines = [rows.sheet.title, *map(rows.sheet.words, rows.remarks)]
    yield from (marked.get(line, line) for line in lines)
    yield ", ".join(line for line in lines if re.search(DATE, line, re.I))
    yield from rows.sheet.asides
    if re.search(TIMING, headings["D"]):
        yield headings["D"]


def _cells(rows: Rows) -> Iterator[str]:
    """The words in each column that is not read, on every item."""
    for column in sorted(rows.others.keys() - rows.header.columns.get("name", ())):
        heading, cells = rows.others[column], dict.fromkeys(filter(None, rows.texts(column)))
        words = [cell for cell in cells if LETTER.search(cell)]
        if re.search(TIMING, heading) or (re.search(SCALING, heading) and {*cells} != {"1"}):
            # Under "Months of history" even 3 is a hint, and two numbers show that items differ.
            numbers = [cell for cell in cells if not LETTER.search(cell)][:2]
            yield from (f"{cell} ({heading})" for cell in words + numbers)
        else:
            yield from words
        if not cells:  # a note beside the headings
            yield heading


def _read_hint(text: str, is_one_items: bool) -> list[Remark]:
    """What a text would say of each unit. A period or scale that nothing claims may be demand's."""
    named, said = spoken_of(" ".join(tokens(text))), unit_in("D", text)
    prices = named.intersection(UNIT_COSTS) if named else UNIT_COSTS
    if prices and not said.period and re.search(PACK, text):
        return [Remark(True, text, Unit(symbol, pack="nan")) for symbol in prices]
    if re.search(SCALING, text):
        return [Remark(False, text, Unit(symbol, scale="unclear")) for symbol in named or ["D"]]
    found = {x.unit.symbol: x for x in read_clause(text) if x.unit.symbol in named or x.unit.factor}
    is_anothers = named and named <= set(TIMED) - {"D"}
    is_vague = re.search(TIMING, text) or (not is_one_items and re.search(A_MONTH, text))
    if (said.period or is_vague) and not is_anothers:
        is_plain, _, unit = found.get("D", Remark(False, text, Unit("D")))
        if is_one_items and not is_vague and ("D" in named or "figure" in text.lower()):
            is_plain = True  # "weekly figure" is this item's exception to the heading
        period = unit.period or said.period or "unclear"
        found["D"] = Remark(is_plain, text, unit._replace(period=period))
    remarks = [remark for remark in found.values() if remark.unit.is_stated]
    if is_one_items and not remarks and (foreign := re.search(FOREIGN, text)):
        currency = unit_in("A1", foreign[1]).currency or foreign[1]
        return [Remark(True, text, Unit(symbol, currency=currency)) for symbol in named or MONEY]
    return remarks


def _if_true(remark: Remark, unit: Unit) -> Unit:
    """The unit if a remark is right. Only a plain one can contradict what the heading says."""
    said = remark.unit._replace(scale="") if remark.is_plain else Unit(unit.symbol)
    return said.filled_from(unit).filled_from(remark.unit)


def _warning(text: str, doubts: dict[Unit, list[Unit]], headings: dict[str, str]) -> str:
    """`doubts` holds each unit that the text doubts, and all that the file suggests instead."""
    how = f"Warning: the file was read with {', '.join(map(str, doubts))}"
    how += f", but it also says {text[:200]!r}."
    if any((x.pack, x.currency) != (y.pack, y.currency) for x in doubts for y in doubts[x]):
        return f"{how} Each cost must be for one unit, and in one currency."  # no option does that
    option = offer([agreed(units) for units in doubts.values()], headings)
    return (
        f"{how} {option} If only some differ, convert them in the file; if none, the plan stands."
    )


def warnings_of(rows: Rows, read: list[Unit], overruled: list[Remark]) -> Iterator[str]:
    """For each text that may give other units than those `read`: what to do if it does."""
    headings = {x: text_of(rows.header.cells[found[0]]) for x, found in rows.header.columns.items()}
    is_one_items = dict.fromkeys(_lines(rows, headings), False) | dict.fromkeys(_cells(rows), True)
    hints = [text for text in is_one_items if HINT.search(text[:1000])]
    if rest := hints[MOST_HINTS:]:
        yield f"Warning: {len(rest):,} remarks were not checked for units: {rest[0][:200]!r}, …"
    remarks = list(overruled)
    for text in hints[:MOST_HINTS]:
        remarks += _read_hint(text[:1000], is_one_items[text])
    doubts: dict[str, dict[Unit, list[Unit]]] = {}
    for unit in read:
        ours = [x for x in remarks if x.unit.symbol == unit.symbol]
        if against := [x for x in ours if not _if_true(x, unit).is_like(unit)]:
            others = [_if_true(x, unit) for x in against]
            # If the heading or a remark supports the reading, the true unit is not known.
            is_contradicted = unit.period and any(x.period != unit.period for x in others)
            if is_contradicted or any(x.unit.is_like(unit) for x in ours):
                others.append(unit)
            doubts.setdefault(against[0].text, {})[unit] = others
    yield from (_warning(text, doubts[text], headings) for text in doubts)
