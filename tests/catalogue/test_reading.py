import io
from pathlib import Path

import openpyxl
import pytest

from repairable_lib import SECTION_6_ITEMS, read_catalogue
from repairable_lib.catalogue import sheets
from repairable_lib.catalogue.reading import parse_catalogue

SAMPLE = Path(__file__).parents[2] / "notebooks" / "data" / "three_items.csv"
CLEAN = SAMPLE.read_text()
HEADER, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
WORDS = (
    "Part number,Demand (units/yr),field recovery rate,O&R recovery rate,Order cost,"
    'induction cost,RFI holding cost,"NRFI holding cost, h2",Unit cost [$],Repair (C2)\n'
)
SAME_ITEMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": EUROPEAN.replace("2000", "2.000").replace("1000", "1 000,00 €"),
    "money and percent": CLEAN.replace("1000", '"$1,000"').replace("0.95", "95%"),
    "percent heading": CLEAN.replace("r0,r2", "r0 (%),r2 %").replace("0.9", "9"),
    "capitals": HEADER.upper().replace("R0", " r_0 ").replace("H1", "h₁") + "\n" + BODY,
    "words": WORDS + BODY,
    "title": "Spares; 1966, draft\n\n" + CLEAN.replace("\n", "\n,,,\n"),
    "sep line": "sep=;\n" + EUROPEAN,
    "extra columns": "".join(f"x,{line},\n" for line in CLEAN.splitlines()),
    "reversed": "\r\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "old Mac": CLEAN.replace("\n", "\r"),
    "total": CLEAN + "Total,2440,2.8,2.8,300,150,340,170,1700,1060\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le"])
@pytest.mark.parametrize("form", SAME_ITEMS)
def test_a_file_as_people_save_it(form, encoding):
    assert tuple(parse_catalogue(SAME_ITEMS[form].encode(encoding))) == SECTION_6_ITEMS


def test_the_sample_holds_the_reports_items():
    assert tuple(read_catalogue(SAMPLE)) == SECTION_6_ITEMS


@pytest.mark.parametrize(
    "name, encoding", [("Kühler – côté", "cp1252"), ("Насос гидравлический", "cp1251")]
)
def test_a_code_page_is_guessed_and_the_guess_is_stated(name, encoding):
    catalogue = parse_catalogue(CLEAN.replace("Item 1", name).encode(encoding))
    assert catalogue.names[0] == name and encoding in catalogue.notes[0]


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page():
    data = CLEAN.replace("Item 1", "côté réglé").encode().replace(b"Item 3", b"\xff")
    with pytest.raises(ValueError, match="Row 4 .*not UTF-8"):
        parse_catalogue(data)


def test_a_stated_encoding_wins():
    data = CLEAN.replace("Item 1", "Čerpadlo").encode("cp1250")
    assert parse_catalogue(data, encoding="cp1250").names[0] == "Čerpadlo"


@pytest.mark.parametrize("name", ["00123", "1E5", "=1+1", "<b>", "$x$", "NA", '3" pipe'])
def test_names_stay_text(name):
    assert parse_catalogue(CLEAN.replace("Item 1", name).encode()).names[0] == name


def workbook(percent_cell="Z1"):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Items")
    for row in (
        ["Spares"],
        [],
        HEADER.split(","),
        [123, 240, 0.95, "95%", 100, 50, 120, 60, "$600"],
    ):
        sheet.append(row)
    sheet["A4"].number_format = "00000"
    sheet[percent_cell].number_format = "0%"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_a_workbook():
    assert list(parse_catalogue(workbook())) == [SECTION_6_ITEMS[0].replace(name="00123", C2=None)]


def test_a_cost_shown_as_a_percentage_is_not_read_as_dollars():
    assert parse_catalogue(workbook(percent_cell="C4"))[0].r0 == 0.95
    with pytest.raises(ValueError, match="Row 4, column G .*percentage"):
        parse_catalogue(workbook(percent_cell="G4"))


def test_what_an_item_does_not_need_may_be_blank_and_guesses_are_stated():
    catalogue = parse_catalogue(b"demand,r0,r2,A1,A2,h1,h2,Lead time (days)\n9,0,,8,,2,,30\n")
    assert (catalogue[0].r, catalogue[0].A2, catalogue[0].tau1) == (0, 0, 0)
    assert "left out" in catalogue.notes[0] and "'demand' as D (units/yr)" in catalogue.notes[1]


def test_an_ambiguous_number_is_not_guessed():
    data = b"D;r0;r2;A1;A2;h1;h2\n1,200;95%;95%;1;1;1;1\n"
    with pytest.raises(ValueError, match=r"Row 2, column A \(D\).*1200 or 1.2"):
        parse_catalogue(data)
    assert [parse_catalogue(data, decimal=mark).D[0] for mark in ".,"] == [1200, 1.2]


@pytest.mark.parametrize(
    "text, words",
    [
        ("", "No heading"),
        (HEADER, "no items"),
        (CLEAN.replace("h2", "x"), r"No heading was found for h2 \(NRFI"),
        (CLEAN.replace("C2", "H1"), "Row 1, column J .*also means h1"),
        (CLEAN.replace("0.90,0.90", "90,0.9"), r"Row 3, column C \(r0\).*0\.9\."),
        (CLEAN.replace("2000", ""), "Row 3, column B .*no value"),
        (CLEAN.replace("2000", "2,000"), "Row 3, .*more cells"),
        (CLEAN.replace("2000", "inf"), "Row 3, .*not a number"),
        (CLEAN.replace(",120,", ",20%,"), "Row 2, column G .*percentage"),
        (CLEAN.replace(",D,", ",demand (per month),"), "Row 1, column B .*units/yr"),
        (CLEAN.replace(",D,", ",Demand (2 yrs),"), "Row 1, column B .*units/yr"),
        (CLEAN.replace("h1", "Holding cost (%)"), "Row 1, column G .*unit-yr"),
        (CLEAN.replace("r0", "r0 (%)").replace("2000,0.90", "2000,90"), "Row 2, .*fraction or"),
        (CLEAN.replace("Item 2", '"Item 2'), "Row 3.*quote"),
        (CLEAN + "Item 4\n", "Row 5, .*no value"),
        ("PK\x03\x04 broken", "not a readable xlsx"),
    ],
)
def test_a_fault_is_placed_and_explained(text, words):
    with pytest.raises(ValueError, match=words):
        parse_catalogue(text.encode())


def test_all_bad_rows_are_reported_at_once():
    with pytest.raises(ValueError, match="^30 rows") as caught:
        parse_catalogue((CLEAN + "x,lots,2,0.9,1,1,1,1,1,1\n" * 30).encode())
    lines = str(caught.value).splitlines()
    assert len(lines) == 22 and "10 more rows" in lines[-1]
    assert "'lots'" in lines[1] and "r0 = 2" in lines[1]


def test_size_limits(monkeypatch, tmp_path):
    with pytest.raises(ValueError, match="limit is 1,000,000 rows"):
        parse_catalogue(CLEAN.encode() + b"x\n" * 1_100_000)
    monkeypatch.setattr(sheets, "MOST_UNPACKED_BYTES", 100)
    with pytest.raises(ValueError, match="when unpacked"):
        parse_catalogue(workbook())
    with pytest.raises(ValueError, match="Cannot read"):
        read_catalogue(tmp_path / "absent.csv")
