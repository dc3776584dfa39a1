"""Every answer that a question offers can be pasted, and does what its words say."""

import json
import re
import shlex

import pytest
from pytest import approx

from repairable_kit.command.cli import main
from repairable_kit.spreadsheets.reading import parse_catalogue
from repairable_lib import Catalogue, solve_catalogue

from .test_layouts import CLEAN, FILES, HEADER, ONE, RIGHT, THREE, TWO, beside, lines, table, under

ANSWER = re.compile(r"(--column .*?) or columns=(\{.*?\})")
FACTORS = {"thousands": 1000, "per month": 12, "per 24 months": 0.5, "as %": 0.01}
HEADINGS = {
    "D": "Demand per shift|Demand (Q1)|Demand YTD|Demand (March)|Demand (2023-2025)|Demand (M)"
    "|Demand per working day|Demand (biweekly)|Demand (semi-annual)|Demand (dozens)|Demand ($)"
    "|Demand (6-month average)|Monthly demand (last 12 months)|D (%)|Demand (pro Monat)"
    "|Demand per 1000 flight hours|Demand per aircraft|Demand (months)|Demand (x12)"
    "|Demand (two years)|Demand p.m.|Demand (Jan-Jun)|Demand/2000|Demand (thsd)",
    "A1": "Annual order cost|Order cost (%)|A1 (lakhs)|A1 (hours)|A1 (K)|Annual order cost ($000)",
    "h1": "Holding cost per 100 units|h1 per hour",
}
TITLES = (
    "Monthly demand forecast|Monthly figures|Demand for Q1|Demand is per shift|(in thousands)"
    '|Spares plan ($000)|"$ in thousands, except unit costs"'
    "|Demand is per year; demand is per month|Demand is per month; demand is per year"
)
ASKED = {
    **{x: table(**{symbol: x}) for symbol, found in HEADINGS.items() for x in found.split("|")},
    **{x: f"{x}\n{CLEAN}" for x in TITLES.split("|")},
    "unit below": under(",per shift", CLEAN),
    "a section's own unit": lines(HEADER, ONE, "Demand per month", TWO, THREE),
    "rate or dollars": table(h1=("Holding rate", ["20"] * 3)),
    "bare rate for h2": table(h2=("h2", ["0.1"] * 3)),
    **{
        name: (FILES / "same_or_refused" / f"{name}.csv").read_text()
        for name in (
            "holding_cost_is_really_a_rate",
            "symbols_footer_demand_based",
            "symbols_title_monthly_demand_forecast",
        )
    },
}


def answers(text):
    with pytest.raises(ValueError) as caught:
        parse_catalogue(text.encode())
    found = ANSWER.findall(str(caught.value))
    return str(caught.value), [(flags, json.loads(columns)) for flags, columns in found]


def as_written(text):
    rows = [line.split(",")[1:] for line in text.splitlines() if line.startswith("Item")]
    return {symbol: [float(row[i]) for row in rows] for i, symbol in enumerate(RIGHT)}


def as_said(columns, written):
    """The items that an answer's words describe, worked out apart from the reader."""
    said = dict(written)
    for meaning in columns:
        symbol = meaning.split()[0]
        for words, factor in FACTORS.items():
            if words in meaning:
                said[symbol] = [factor * x for x in said[symbol]]
        if "of unit cost" in meaning:
            said[symbol] = [x * price for x, price in zip(said[symbol], said["C1"], strict=True)]
    return said


def filled_in(text):
    return (
        text.replace("PERIOD", "month").replace("COUNT", "thousands").replace("MONEY", "thousands")
    )


@pytest.mark.parametrize("layout", ASKED)
def test_an_answer_is_refused_until_filled_in_or_does_what_it_says(layout, tmp_path, capsys):
    message, offered = answers(text := ASKED[layout])
    written = as_written(text)
    (file := tmp_path / "items.csv").write_text(text)
    if len(offered) == 1:
        ((flags, columns),) = offered
        assert main(["solve", str(file), *shlex.split(flags)]) == 1
        assert "Fill in the blank" in capsys.readouterr().err
        offered = [(filled_in(flags), {filled_in(x): y for x, y in columns.items()})]
    else:
        assert layout not in "|".join(HEADINGS.values()).split("|"), "its unit is not known"
        assert as_said(offered[0][1], written) != as_said(offered[1][1], written)
        assert all(f"every item has {', '.join(y)}, use {x}" in message for x, y in offered)
    for flags, columns in offered:
        said, found = as_said(columns, written), parse_catalogue(text.encode(), columns=columns)
        for symbol in said:
            assert getattr(found, symbol) == approx(said[symbol]), symbol
        assert not re.search(r"\$[\w({]", flags), "a shell would expand it"
        assert main(["solve", str(file), *shlex.split(flags)]) == 0
        assert f"{solve_catalogue(Catalogue(**said)).cost:,.2f}" in capsys.readouterr().err


def test_two_statements_that_disagree_are_the_two_answers():
    _, found = answers("Demand is per week; demand is per month\n" + CLEAN)
    assert {x for _, columns in found for x in columns} == {
        "D in units per week",
        "D in units per month",
    }


def test_no_option_is_offered_that_would_drop_a_column_of_units():
    message, found = answers("(in thousands)\n" + beside(CLEAN, "Per", "month", "year", "week"))
    assert not found and "under 'Per'" in message


def test_a_rate_of_what_offers_both_costs():
    _, found = answers(text := table(h2=("h2 (%)", ["50"] * 3)))
    h2 = [parse_catalogue(text.encode(), columns=columns).h2[0] for _, columns in found]
    assert h2 == [RIGHT["C1"][0] / 2, RIGHT["C2"][0] / 2]


def test_two_equally_good_columns_are_both_offered():
    _, found = answers(text := beside(table(D="Demand 2025"), "Demand 2026", "1", "2", "4"))
    D = [parse_catalogue(text.encode(), columns=columns).D.tolist() for _, columns in found]
    assert [RIGHT["D"], [1, 2, 4]] == D


def test_an_answer_may_follow_the_column_already_given():
    text = "Monthly figures\n" + table(D="Issued")
    assert (
        parse_catalogue(text.encode(), columns={"D": "Issued", "D per year": "Issued"}).D[0] == 240
    )


def test_a_column_of_text_is_never_suggested_for_a_number():
    text = beside(lines("Planner", "Ann", "Bob", "Cy"), *table(D="Issued").splitlines())
    assert [columns for _, columns in answers(text)[1]] == [{"D": "Issued"}]
    assert answers(text.replace("240", "x").replace("2000", "y"))[1] == []


@pytest.mark.parametrize(
    "meaning, factor",
    [
        ("D per year", 1),
        ("D per quarter", 4),
        ("D in thousands per week", 52_000),
        ("D in millions per day", 365e6),
        ("A1 in $", 1),
        ("A1 in $000", 1000),
        ("A1 in $ thousands", 1000),
        ("C2 in $ millions", 1e6),
        ("h1 in $ per year", 1),
        ("h2 in $ thousands per month", 12_000),
        ("h1 as % of unit cost", 6),
        ("h1 as % per month", 72),
        ("r2 in fraction", 1),
        ("tau1 in years", 1),
        ("tau1 in days", 1 / 365),
    ],
)
def test_the_answers_that_version_0_2_offered_still_work(meaning, factor):
    symbol, text = meaning.split()[0], beside(CLEAN, "tau1", "9", "9", "9")
    found = parse_catalogue(text.encode(), columns={meaning: symbol})
    assert getattr(found, symbol)[0] == approx(factor * RIGHT.get(symbol, [9])[0])
