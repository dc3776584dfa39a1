"""Nothing that may state a unit is passed over: it is converted, refused or warned of."""

import json
import shlex
from datetime import date, timedelta

import openpyxl
import pytest
from openpyxl.comments import Comment
from pytest import approx

from repairable_kit import read_catalogue
from repairable_kit.command.cli import main
from repairable_kit.spreadsheets import hints
from repairable_lib import solve_catalogue

from .test_layouts import CLEAN, FILES, MONTHLY, RIGHT, THOUSANDS, assert_right, lines, read, table
from .test_questions import ANSWER, answers

YEAR = date(2026, 1, 1) - date(2025, 1, 1)
DAYS, WEEKS, FORTNIGHTS = (YEAR // timedelta(days) for days in (1, 7, 14))
MONTHS = len({(date(2025, 1, 1) + timedelta(day)).month for day in range(DAYS)})
COST = "Cost by 4-9: $8,869.55"  # of the clean file


def after(symbol, text, heading, *cells):
    """The table with a new column to the right of a symbol's. One cell stands for all three."""
    place, cells = ["name", *RIGHT].index(symbol) + 1, [heading, *(cells * 3)[:3]]
    rows = [line.split(",") for line in text.splitlines()]
    return lines(*(",".join([*x[:place], y, *x[place:]]) for x, y in zip(rows, cells, strict=True)))


def last(text, heading, *cells):
    return lines(*map(",".join, zip(text.splitlines(), [heading, *(cells * 3)[:3]], strict=True)))


@pytest.mark.parametrize(
    "words, in_a_year",
    [
        ("per year|yrly|p.a.|365d|12M", 1),
        ("per quarter|Qtrly|Qtly|per qrtr|L3M", MONTHS / 3),
        ("per month|mthly", MONTHS),
        ("per fortnight|fortnightly|2 weeks", FORTNIGHTS),
        ("per week|wkly", WEEKS),
        ("per day|dly", DAYS),
        ("30d|30D|last 30 days", DAYS / 30),
    ],
)
def test_each_period_against_the_calendar(words, in_a_year):
    for word in words.split("|"):
        assert read(table(D=f"Demand {word}")).D[0] == approx(240 * in_a_year), word
        assert read(table(h2=(f"NRFI holding cost ({word})", 1 / in_a_year))).h2[0] == approx(60)
        assert read(last(CLEAN, "Demand period", word)).D[0] == approx(240 * in_a_year), word
        assert read(last(CLEAN, f"tau1 ({word})", "1")).tau1[0] == approx(1 / in_a_year), word


@pytest.mark.parametrize(
    "scale, written",
    [("units", "2000000"), ("hundreds", "20000"), ("thousands", "2000"), ("millions", "2"),
     ("cents", "200000000")],
)  # fmt: skip
def test_each_scale_gives_two_million(scale, written):
    assert read(table(A1=(f"A1 in {scale}", [written] * 3))).A1[0] == approx(2_000_000)


@pytest.mark.parametrize(
    "name",
    [
        "column_demand_period",
        "column_per_mixed",
        "column_price_per_ten",
        "demand_qtrly",
        "footnote_monthly_average",
    ],
)
def test_a_file_with_its_unit_elsewhere_is_converted(name):
    assert_right(catalogue := read_catalogue(FILES / "same_or_refused" / f"{name}.csv"))
    assert "Warning" not in " ".join(catalogue.notes)


MIXED = table(D=("D", ["20", "2000", "50"]))
CONVERTED = {
    "letters": last(MIXED, "Demand period", "M", "Y", "Q"),
    "counted": last(MIXED, "Period (months)", "1", "12", "3"),
    "measure": after("D", MONTHLY, "Demand UoM", "EA/month"),
    "said twice": last(after("D", MONTHLY, "Per", "month"), "Demand unit", "per month"),
    "no rival": last(table(D=("Forecast demand", 1 / 12)), "Demand basis", "Monthly"),
    "holding": last(table(h1=("h1", 1 / 12), h2=("h2", 1 / 12)), "Holding cost period", "month"),
    "a price": after("C1", table(C1=("Price ($)", ["6000", "100", "1000"])), "Per", "10", "", "EA"),
    "priced": after("C1", table(C1=("C1", 100)), "Priced per", "100"),
    "two prices": after("C1", last(table(C1=("C1", 100), C2=("C2", 5)), "Per", "5"), "Per", "100"),
    "rate on a pack": last(
        table(h1=("h1", ["20%"] * 3), C1=("C1", 100), C2=("C2", 100)), "Price unit", "USD/100"
    ),
    "currency's scale": last(THOUSANDS, "Currency", "kEUR"),
    "star": table(D=("D*", 1 / 52)) + "* Weekly",
    "raised mark": table(D=("Demand¹", 1 / 4)) + "1. Last 3 months",
    "wide brackets": table(D=("D （1）", 1 / 12)) + "（1） Monthly",
    "own marks": table(D="D*", h1=("h1**", 1 / 12)) + "* Forecast\n** per month",
    "one cost": table(A1=("A1 [a]", 1e-3)) + "[a] $000",
}  # fmt: skip
HARMLESS = {
    "one currency": last(CLEAN, "Currency", "USD", "$", "n/a"),
    "the supplier's": last(CLEAN, "Supplier currency", "USD", "EUR", "JPY"),
    "by the year": last(CLEAN, "Per", "year", "p.a.", ""),
    "measures": after("D", CLEAN, "UoM", "EA", "M", "DOZ"),
    "a cost centre": last(CLEAN, "Cost unit", "1000"),
    "a price's year": last(CLEAN, "Price basis", "2025"),
    "an average price": table(D="Annual demand", A1="A1*", C1="C1*") + "* Monthly average",
    "one date": "Printed 3 December 2026\n" + CLEAN,
    "a name": table(D="Demand (Depot 30)"),
}


@pytest.mark.parametrize("layout", CONVERTED | HARMLESS)
def test_what_is_plain_is_read_with_no_option_offered(layout):
    assert_right(catalogue := read((CONVERTED | HARMLESS)[layout]))
    assert "--column" not in " ".join(catalogue.notes)


@pytest.mark.parametrize(
    "text, words",
    [
        ((FILES / "same_or_refused/column_two_currencies.csv").read_text(), r"\$ and jpy"),
        (last(CLEAN, "Ccy", "USD", "HKD", "USD"), r"\$ and hkd"),
        (table(A1="A1*", h1="h1 ($)") + "* In euros", r"\$ and €"),
        (last(CLEAN, "Per", "month", "", "month"), r"\(D\): its unit under 'Per'"),
        (last(CLEAN, "Per", "shift"), "under 'Per'"),
        (last(CLEAN, "Demand period", "Q1 2026"), "under 'Demand period'"),
        (after("h2", CLEAN, "Per", "month"), r"\(h2\): its unit under 'Per'"),
        (table(D="Quaterly demand"), "cannot be converted"),
        (table(D="Demand last 90"), "cannot be converted"),
    ],
    ids=range(9),
)
def test_what_is_plain_but_cannot_be_converted_is_refused(text, words):
    with pytest.raises(ValueError, match=words):
        read(text)


def test_an_unclear_price_unit_leaves_the_prices_out():
    assert "was left out" in read(last(CLEAN, "Price unit", "dozen")).notes[0]


def solve(text, flags, tmp_path, capsys):
    (file := tmp_path / "items.csv").write_text(text, encoding="utf-8")
    status = main(["solve", str(file), *shlex.split(flags)])
    return status, capsys.readouterr().err


QUARTERLY = table(D=("D", 1 / 4))
HINTED = {
    "frequency": last(MONTHLY, "Frequency", "Monthly"),
    "comment": last(MONTHLY, "Comment", "", "figures are per month", ""),
    "keeps the scale": last(table(D=("D (000s)", 1e-3 / 12)), "Frequency", "Monthly"),
    "history": last(QUARTERLY, "Months of history", "3"),
    "another's unit": last(last(MONTHLY, "Shelf life", "9"), "Time unit", "month"),
    "source": table(D=("D*", 1 / 12)) + "* Source: monthly stock report",
    "costs": last(THOUSANDS, "Notes", "costs in thousands", "", ""),
    "dates": "Report 2026-01-01 to 2026-03-31\n" + QUARTERLY,
    "months": "Stores report (January - March)\n" + QUARTERLY,
    "quarter": "Depot report Q1\n" + QUARTERLY,
    "unknown word": last(QUARTERLY, "Per", "kwartaal"),
    "days": "Movements 1 January-31 March\n" + QUARTERLY,
    "from": last(QUARTERLY, "From", "1/1/26"),
    "dates on two lines": "Start,2026-04-01\nEnd,2026-06-30\n" + QUARTERLY,
    "heading and comment": last(table(D=("Annual demand", 1 / 4)), "Note", "quarterly figure"),
    "pcm": last(MONTHLY, "Rate basis", "pcm"),
    "interval": last(QUARTERLY, "Interval", "Q"),
    "observed": last(QUARTERLY, "Weeks observed", "13"),
    "heading and column": last(table(D=("Annual demand", 1 / 4)), "Per", "quarter"),
    "heading and far column": last(last(table(D=("D p.a.", 1 / 4)), "Bin", "7"), "Period", "Q"),
    "heading and footnote": table(D=("Annual demand*", 1 / 4)) + "* per quarter",
    "heading and title": "Demand is per quarter\n" + table(D=("Annual demand", 1 / 4)),
    "holding and column": after("h1", table(h1=("h1 per year", 1 / 4)), "h1 period", "quarter"),
}


@pytest.mark.parametrize("layout", HINTED)
def test_a_hint_is_warned_of_last_and_its_option_gives_the_true_plan(layout, tmp_path, capsys):
    status, said = solve(text := HINTED[layout], "--max-investment 900000.000", tmp_path, capsys)
    assert status == 0 and COST not in said
    warning = said.splitlines()[-1]
    assert warning.startswith("Warning: the file was read with") and " per year" in warning
    ((flags, columns),) = ANSWER.findall(warning)
    if "PERIOD" in flags:  # no plan at all, until the blank is filled in
        assert solve(text, flags, tmp_path, capsys)[0] == 1
    assert_right(read(text, columns=json.loads(columns.replace("PERIOD", "quarter"))))
    _, said = solve(text, flags.replace("PERIOD", "quarter"), tmp_path, capsys)
    assert COST in said and "--column" not in said


def test_an_unknown_price_unit_is_warned_of():
    assert_right(catalogue := read(last(CLEAN, "Price UoM", "EA", "DZ", "EA")))
    assert "'DZ (Price UoM)'" in catalogue.notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        last(MIXED, "Frequency", "Monthly", "Yearly", "Monthly"),
        "Demand is per year\n" + last(CLEAN, "Note", "", "weekly figure", ""),
    ],
)
def test_hints_that_differ_between_items_offer_only_a_blank(text):
    warning = read(text).notes[-1]
    assert [flags for flags, _ in ANSWER.findall(warning)] == [
        '--column "D in units per PERIOD"="D"'
    ]


@pytest.mark.parametrize(
    "comment",
    ["Price per 100", "sold per dozen", "$4.50/100", "price is for a box of 50", "quoted in JPY"],
)
def test_one_items_pack_or_currency_is_warned_of_with_no_option_for_all(comment):
    assert_right(catalogue := read(last(CLEAN, "Comment", "", comment, "")))
    assert repr(comment) in catalogue.notes[-1] and "--column" not in catalogue.notes[-1]


@pytest.mark.parametrize(
    "text, blank",
    [
        ("Stores report, May 2026\n" + CLEAN, "PERIOD"),
        ("Review of first half 2026\n" + CLEAN, "PERIOD"),
        (last(CLEAN, "Multiplier", "50"), "COUNT"),
    ],
)
def test_a_unit_that_cannot_be_told_is_left_blank(text, blank):
    assert f"fill in {blank}" in read(text).notes[-1]


@pytest.mark.parametrize("place", ["pop-up", "tab", "format"])
def test_a_workbooks_words_outside_the_table_are_hints(place, tmp_path):
    book = openpyxl.Workbook()
    for line in QUARTERLY.splitlines():
        book.active.append(line.split(","))
    if place == "pop-up":
        book.active["B1"].comment = Comment("Units per quarter", "Planner")
    elif place == "tab":
        book.create_sheet("Read me").append(["All figures are quarterly"])
    else:
        book.active["B2"].number_format = '0" per qtr"'
    book.save(file := tmp_path / "items.xlsx")
    ((_, columns),) = ANSWER.findall(read_catalogue(file).notes[-1])
    assert_right(read_catalogue(file, columns=json.loads(columns)))


def test_a_hint_is_found_on_any_item_or_said_to_be_unchecked(monkeypatch):
    items = [f"P{x},9,.9,.9,9,9,9,5,Motor assembly {x}" for x in range(3000)]
    text = lines("name,D,r0,r2,A1,A2,h1,h2,Note", *items, "Z,9,.9,.9,9,9,9,5,weekly usage")
    assert "D in units per week" in read(text).notes[-1]
    monkeypatch.setattr(hints, "MOST_HINTS", 0)
    assert "not checked for units: 'weekly usage'" in read(text).notes[-1]


def test_a_notebook_shows_the_warning_last():
    plan = solve_catalogue(catalogue := read("Report for Q1\n" + table(D=("D", 1e-4))))
    assert "below one unit" in str(plan)
    for shown in catalogue.table(), plan.table(), plan.lots():
        assert "D in units per PERIOD" in str(shown).splitlines()[-1]
        assert "D in units per PERIOD" in shown._repr_html_().split("<p>")[-1]


def test_the_warning_follows_the_solvers_notes(tmp_path, capsys):
    text = "Report for Q1\n" + table(D=("D", 1e-4))
    *earlier, warning = solve(text, "", tmp_path, capsys)[1].splitlines()
    assert "below one unit" in " ".join(earlier) and "D in units per year" in warning


@pytest.mark.parametrize(
    "text",
    [
        table(D=("Units issued per month", 1 / 12)),
        after("name", table(D="Removals"), "On hand", "7"),
        table(D=("Demand (1)", 1 / 12)) + "(1) Average monthly issues from the stores ledger",
    ],
    ids=range(3),
)
def test_a_refusals_option_gives_the_true_plan(text, tmp_path, capsys):
    flags, _ = answers(text)[1][-1]
    assert COST in solve(text, flags, tmp_path, capsys)[1]


@pytest.mark.parametrize(
    "symbol, heading",
    [("r0", "Field loss rate"), ("r2", "Scrap rate"), ("D", "On hand"), ("D", "Issue price"),
     ("A1", "Freight"), ("h2", "Weight")],
)  # fmt: skip
def test_a_column_that_may_mean_something_else_is_not_offered(symbol, heading):
    message, offered = answers(table(**{symbol: (heading, ["5%"] * 3)}))
    assert not offered and f"rename it {symbol}" in message


def test_one_note_says_that_a_column_of_units_was_used():
    text = table(D=("Demand", 1 / 12))
    catalogue = read(after("D", text, "Demand period", "Month"))
    assert_right(catalogue)
    assert list(catalogue.notes) == [
        "Read 'Demand' as D (units/yr), converted item by item "
        "from the units under 'Demand period'."
    ]


@pytest.mark.parametrize("heading, cell", [("Demand units", "35"), ("Demand basis", "Forecast")])
def test_a_column_that_converted_nothing_is_named_as_passed_over(heading, cell):
    catalogue = read(after("D", table(D="Demand"), heading, cell))
    assert_right(catalogue)
    assert f"Took 'Demand' for D, and not {heading}." in catalogue.notes
