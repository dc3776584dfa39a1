"""What a few words, such as a heading, say of a parameter's unit.

A known period or scale is converted. One that cannot be converted is a doubt, and so is demand
"per" an unknown word when no period is stated. Any other word is unknown, and is only quoted.
"""

import re
import unicodedata
from calendar import month_abbr, month_name
from fractions import Fraction
from typing import NamedTuple

from repairable_lib.item import RATES

HOLDING, LEAD_TIMES = ("h1", "h2"), ("tau1", "tau2")
BY_THE_YEAR, MONEY = ("D", *HOLDING), ("A1", "A2", "C1", "C2", *HOLDING)
TIMED = BY_THE_YEAR + LEAD_TIMES
IN_A_YEAR = {"year": 1, "quarter": 4, "month": 12, "fortnight": 26, "week": 52, "day": 365}
SCALES = {"units": 1, "hundreds": 100, "thousands": 1000, "millions": 10**6, "cents": 0.01}

CODES = "usd|eur|gbp|jpy|cad|aud|nzd|chf|cny|inr|sek|nok|dkk|pln|czk|brl|mxn|zar|kr|zł|rs"
MONTHS = "|".join([*month_name[1:], *month_abbr[1:], "sept"]).lower()
FILLERS = (
    "units?|items?|parts?|pieces?|pcs?|each|ea|qty|quantity|number|no|#|an?|the|of|in|as|at|is|are"
    "|and|for|s|us|figures|values|data|basis|period|fixed|shown|given|stated|expressed"
)
PER, BY = r"(?:(?:1 )?/ |per )?(?:(?P<count>[1-9][\d.]*) )??", "(?:[x×] )?"
LETTER = r"((?<=per )|(?<=/ )|(?<=\d ))"  # one letter is a period only after "per" or a count
TIME = r"(day|week|wk|month|mo|quarter|year|yr|annual)\w*"
# Each row takes its words out of the text in turn, and gives a part of the Unit its value.
# With no value, the words themselves are kept. As a period or a scale, they cannot be converted.
WORDS = [
    ("base", "C2", "(of|x|×) (the )?((unit )?repair (cost|price)|c 2)"),
    ("base", "C1", r"(of|x|×) (the )?((\w+ )?(cost|price|value)|c 1)|[$€£] (/|per) [$€£]"),
    ("share", "%", "%|percent(age)?|per cent|pct"),
    ("share", "fraction", "fraction|(share|proportion)(?! of)"),
    ("share", "rate", "(?<!flat )rates?"),
    ("currency", "€", "euros?|eur"),
    ("currency", "£", "gbp"),
    ("currency", "", f"[£-¥₠-₿]|(?!usd)({CODES})"),
    ("currency", "$", r"\$|usd|dollars?"),  # the last, since "CAD $" is one currency
    ("span", "", r"20\d\d (to )?20\d\d"),  # demand over a span is not a year's
    ("date", "", rf"as (of|at) (\d\d? )?({MONTHS})|jan\w* (to )?dec\w*|\d\d? / \d\d? / \d+"),
    ("date", "", r"(?<!/ )((fy|cy) (20)?|19|20)\d\d( / \d+| prices)?|(day|night) shifts?"),
    ("date", "", "(last|this|next|current|prior|previous) year|year end"),
    ("span", "", rf"{MONTHS}|[qh] [1-4]|[ymq]td|to date|since|spring|summer|autumn|winter|season"),
    ("span", "", r"(?<!per )(?<!/ )(week|wk|day|month|quarter) (\d\d?|end\w*|of|commencing)"),
    ("period", "", f"(bi|semi|half|twice a|two|three|four|five|six|work(ing)?|business) ?{TIME}"),
    ("period", "", rf"(avg|average|mean)( \w+)* \d+ {TIME}|\d+ {TIME} (avg|average|mean)"),
    ("period", "", r"(per|/) (shift|period)|hour\w*|hrs?|(?<!\d )(days|weeks|months|years)"),
    ("period", "", r"(monat|mens[uia]|mois|mes\b|maand|woche|sema[ni]|trimest|мес|\w*[月周週])\w*"),
    ("period", "year", "12 months?|52 weeks?|365 days?|(l )?12 m|[lt]tm|p ?a|annum|jahr"),
    ("period", "year", rf"{PER}(years?|yrs?|y(ea)?rly|annual\w*|{LETTER}[ya])"),
    ("period", "quarter", f"{PER}(quarters?|qr?tr?ly|qr?trs?|quarterly|{LETTER}q)"),
    ("period", "month", f"{PER}(months?|mos?|mn?ths?|m(on|n)?thly|pcm|{LETTER}mon|(?<=[2-9] )m)"),
    ("period", "fortnight", f"{PER}(fortnight(s|ly)?|{LETTER}fn)"),
    ("period", "week", f"{PER}(weeks?|wks?|weekly|wkly|{LETTER}w)"),
    ("period", "day", f"{PER}(days?|d(ai)?ly|{LETTER}d)"),
    ("period", "", r"(qu?a?r?t|mo?n|we+k|fort|night)\w*ly|semesters?"),  # misspelt, or unknown
    ("scale", "", r"(per|/) ([1-9][\d,.]+|hundred|thousand)|[x×] \d\d?(?! \^)|dozens?|doz|tens"),
    ("scale", "", r"(lakh|crore|billion)s?|bn|thou|th?sd|tausend|mil|mille|тыс\w*|[千万]\w*"),
    ("scale", "millions", rf"{BY}(millions?|(1[,.]?)?000[,.]?000|10 \^? ?6|mn|mio|mm?|meur|musd)"),
    ("scale", "thousands", rf"{BY}(thousands?|k|1?[,.]?000|10 \^? ?3|[kt]({CODES})|({CODES})k)"),
    ("scale", "hundreds", "hundreds?|100 s"),
    ("scale", "cents", "cents?|pence|¢"),
    ("filler", "", "(per|/) (unit|item|part|piece|sku|order|lot|batch|induction|usage)"),
    ("span", "", r"(per|/) [^ |]+|((?<=^ )|last |past |l )(7|14|28|30|60|90|180)"),  # days
    ("filler", "", f"{FILLERS}|per|/|0 1|n?rfi|std|standard|avg|average|mean|current|new|last"),
    ("filler", "", "(?<!and )costs?|past|est|estimated|actual|expected|planned|inventory|ex vat"),
    ("unknown", "", "[^ |]+"),
]


class Unit(NamedTuple):
    """All that is said of one parameter's unit. With nothing said, it is the plan's own unit."""

    symbol: str
    period: str = ""  # such as "month" or "24 months"
    scale: str = ""
    share: str = ""  # "%", "fraction" or "rate"
    base: str = ""  # C1 or C2, if it is said to be a share of one
    currency: str = ""
    span: str = ""
    unknown: str = ""
    pack: str = ""  # how many units an item's price is for, or "nan" if that is unclear

    @property
    def is_stated(self) -> bool:
        return bool(self.period or self.scale or self.share or self.currency)

    @property
    def per_year(self) -> Fraction:
        """How many of the period make a year, or 0 if that cannot be told."""
        counted = re.fullmatch(r"(\d+(?:\.\d+)?) (\w+)s", self.period)
        count, name = counted.groups() if counted else ("1", self.period or "year")
        return IN_A_YEAR.get(name, 0) / Fraction(count)

    @property
    def factor(self) -> Fraction:
        """What turns the values into the plan's unit, or 0 if nothing can."""
        if self.symbol in LEAD_TIMES:
            return self.per_year and 1 / self.per_year
        if self.symbol not in BY_THE_YEAR and (self.period or self.symbol in RATES):
            return Fraction(1 if self.symbol in RATES else 0)  # a rate is the same for any period
        return self.per_year * Fraction(str(SCALES.get(self.scale or "units", 0)))

    @property
    def is_in_doubt(self) -> bool:
        if self.symbol == "D" and (self.currency or (self.span and not self.period)):
            return True
        return not self.factor or (self.share == "%" and self.symbol not in RATES + HOLDING)

    def is_like(self, other: "Unit") -> bool:
        """Whether the two units would give a column the same values."""
        return (str(self), self.currency, self.pack) == (str(other), other.currency, other.pack)

    def filled_from(self, other: "Unit") -> "Unit":
        """This unit, with what it leaves unsaid taken from `other`."""
        return Unit._make(mine or theirs for mine, theirs in zip(self, other, strict=True))

    def __str__(self) -> str:
        """Words that `read_unit` reads as this unit, such as "D in thousands per month"."""
        amount, period = "units" if self.symbol == "D" else "$", self.period or "year"
        words = f"in {amount if self.scale in ('', 'units') else self.scale}"
        if self.share and self.symbol in HOLDING:
            words = f"as {self.share} of {'repair' if self.base == 'C2' else 'unit'} cost"
        if self.symbol in LEAD_TIMES:
            words = f"in {period.removesuffix('s')}s"
        return f"{self.symbol} {words}" + (f" per {period}" if self.symbol in BY_THE_YEAR else "")


def tokens(text: str) -> list[str]:
    """The words, numbers and telling signs of a text, in lower case: h₁/Yr is h, 1, / and yr."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|\[\d\]| \(\d\)", " ", unicodedata.normalize("NFKC", text))
    return re.findall(r"[^\W\d_]+|\d+(?:[.,]\d+)*|[%/×^#$¢-¥₠-₿]", text.casefold())


def read_unit(symbol: str, words: list[str]) -> Unit:
    """Understand the `words` said of one parameter.

    >>> print(read_unit("D", tokens("000s, monthly")))
    D in thousands per month
    """
    text = f" {' '.join(words)} "
    if symbol in LEAD_TIMES:  # "days" alone are counted in ones
        text = re.sub(r"(?<!\d)(?<!ing|ess) ([dwy]|days|weeks|months|years) ", r" 1 \1 ", text)
    found: dict[str, list[str]] = {part: [] for part, *_ in WORDS}
    for part, value, pattern in WORDS:
        for match in re.finditer(pattern := f"(?<= )(?:{pattern})(?= )", text):
            count = match.groupdict().get("count") or "1"
            found[part].append((value or match[0]) if count == "1" else f"{count} {value}s")
        text = re.sub(pattern, "|", text)
    codes = found["currency"] = found["currency"][:1]
    found["share"] = found["share"][:1] or ["rate" for _ in found["base"][:1]]
    if found["share"] == ["rate"] and (symbol not in HOLDING or (codes and not found["base"])):
        found["share"] = []  # a demand rate, or a holding rate in dollars
    # With no currency, M may be a month, and K a series of parts or the textbooks' order cost.
    letters = {"m", "mm", "k"} if found["unknown"] or symbol in ("A1", "A2") else {"m", "mm"}
    found["scale"] += letters.intersection(words) if found["scale"] and not codes else []
    return Unit(symbol, *(" ".join(dict.fromkeys(found[part])) for part in Unit._fields[1:-1]))
