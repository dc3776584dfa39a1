import csv
import io
import os
from pathlib import Path

import pytest
from pytest import approx

from repairable_lib.catalogue import writing
from repairable_lib.cli import main

SAMPLE = Path(__file__).parents[1] / "notebooks" / "data" / "three_items.csv"


@pytest.fixture(autouse=True)
def items(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = SAMPLE.read_text().replace("Item 1", "=1+1").replace("Item 2", "00123")
    Path("items.csv").write_text(text)


def test_solve_writes_the_plan_and_a_summary(capsys):
    assert main(["solve", "items.csv", "--max-inductions=50", "--max-repair-value=17,200"]) == 0
    out, err = capsys.readouterr()
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [row["name"] for row in rows] == ["'=1+1", "00123", "Item 3"]
    assert float(rows[1]["Q2"]) == approx(99.6777) and "22.1" in err


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["absent.csv"], "Cannot read"),
        (["items.csv", "--max-orders=-1"], "P = -1"),
        (["items.csv", "--max-orders=1", "--max-investment=1", "--output=p.csv"], "at least"),
        (["items.csv", "--output=items.csv", "--force"], "input file"),
        (["items.csv", "--output=absent/plan.csv"], "Cannot write"),
        (["items.csv", "--encoding=klingon"], "unknown"),
    ],
)
def test_an_error_is_one_message_and_leaves_no_file(arguments, words, capsys):
    assert main(["solve", *arguments]) == 1
    out, err = capsys.readouterr()
    assert not out and words in err and err.count("\n") == 1
    assert os.listdir() == ["items.csv"]


def test_only_an_earlier_plan_is_replaced_unasked():
    command = ["solve", "items.csv", "--output", "plan.csv"]
    Path("plan.csv").write_text("my notes")
    assert main(command) == 1 and Path("plan.csv").read_text() == "my notes"
    assert main([*command, "--force"]) == 0 and main(command) == 0


def test_a_failed_write_keeps_the_earlier_plan(monkeypatch):
    command = ["solve", "items.csv", "--output", "plan.csv"]
    main(command)
    before = Path("plan.csv").read_bytes()

    def fill_the_disk(plan, stream):
        stream.write("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(writing, "write_plan", fill_the_disk)
    assert main(command) == 1 and Path("plan.csv").read_bytes() == before
    assert sorted(os.listdir()) == ["items.csv", "plan.csv"]
