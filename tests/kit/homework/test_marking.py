"""Marking a class: the files that come back, and marks.csv on its way to and from the teacher."""

import json
import re
import shutil
import zipfile
from html import unescape

import pytest

from repairable_kit.command.cli import main
from repairable_kit.homework import returned
from repairable_kit.homework.problem import QUESTIONS
from tests.kit.homework.helpers import FILES, filled, marked, old_set, right, set_for, write_csv
from tools.benchmark_homework import read_csv

ROSTER = "Name,ID,Login\nAnn One,0101,aone\nBo Two,0102,btwo\nAnn One,0103,a2\n=<b>Zoë</b>,0104,z"


class Class:
    """A set in `folder`, with its `key`."""

    def __init__(self, folder):
        self.folder, self.key = folder, read_csv(folder / "key.csv")

    def work(self, row, **changes):
        """The class's notebook, with the right numbers of the student in this `row`."""
        typed = right(self.key[row]) | {"student": self.key[row]["ID"], "advice": "Hold spares."}
        return filled(self.folder / "homework.ipynb", typed | changes)

    def zipped(self, files, method=zipfile.ZIP_DEFLATED):
        with zipfile.ZipFile(file := self.folder.parent / "download.zip", "w", method) as archive:
            for name, text in files.items():
                archive.writestr(name, text)
        return file

    def mark(self, files):
        return marked(self.folder, self.zipped(files))

    def page(self, row=None):
        name = "to_read.ipynb" if row is None else self.key[row]["file"]
        file = self.folder / name.replace("handout", "feedback").replace(".ipynb", ".html")
        return file.read_text("utf-8")


@pytest.fixture(scope="module")
def first_set(tmp_path_factory):
    set_for(ROSTER, folder := tmp_path_factory.mktemp("homework") / "set")
    return folder


@pytest.fixture
def course(first_set, tmp_path):
    return Class(shutil.copytree(first_set, tmp_path / "set"))


LAYOUTS = {
    "Canvas": "twobo_LATE_0102_998877_{}.ipynb",
    "Moodle": "Bo Two_0101_assignsubmission_file_/{}.ipynb",
    "Blackboard": "Week 6_btwo_attempt_2026-10-01-09-00-00_{}.ipynb",
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_download_is_marked_and_untouched_copies_block_nothing(course, layout):
    files = {
        "homework (1)": course.work(1),
        "homework": (course.folder / "homework.ipynb").read_text("utf-8"),
        "signed": filled(course.folder / "homework.ipynb", {"student": "0102"}),
        "handout": (course.folder / course.key[1]["file"]).read_text("utf-8"),
    }
    rows = course.mark({layout.format(name): text for name, text in files.items()})
    assert list(rows[0]) == ["student", "ID", "Login", *QUESTIONS, "total", "notes", "record"]
    assert [(x["ID"], x["total"]) for x in rows[:2]] == [("0101", ""), ("0102", "11")]
    assert rows[1]["notes"] == "derivation: blank. advice: for you to mark."
    assert "Untouched" in course.page() and "wrote elsewhere" not in course.page()


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_file_that_is_named_for_another_student_is_flagged(course, layout, capsys):
    files = {layout.format("Ann One"): course.work(0, X2="1"), "Ann One.ipynb": course.work(2)}
    rows = course.mark(files)
    assert ["is named for Bo Two" in x["notes"] for x in rows] == [True, True, False, False]
    assert "named for" in capsys.readouterr().out and rows[0]["X2"] == ""
    assert rows[0]["Q1"] == rows[0]["total"] == ""  # it may be Bo's work
    assert course.mark(files | {"aone.ipynb": course.work(0)})[0]["X2"] == "1"


def test_each_file_that_is_amiss_is_named_and_the_rest_are_marked(course, tmp_path, capsys):
    set_for(ROSTER, tmp_path / "other", "--seed=x")
    damaged = {"cut.ipynb": '{"cells": [', "odd": '{"cells": [3]}', "nested": "[" * 10**5}
    amiss = damaged | {
        "draft": course.work(1, X2="1", Q1="..."),
        "final": course.work(1),
        "stranger": Class(tmp_path / "other").work(2),
        "nameless": course.work(2, student="..."),
    }
    others = {
        "deep/work.txt": course.work(0),
        ".ipynb_checkpoints/old.ipynb": course.work(0, Q1="1"),
        "../markup": course.work(3, advice="<script>\ud800"),
    }
    rows = course.mark(amiss | others)
    assert [row["total"] for row in rows] == ["11", "10", "", "11"]
    assert (rows[1]["Q1"], rows[1]["X2"], rows[2]["notes"]) == ("1", "", "Missing.")
    said = capsys.readouterr().out
    assert all(f"'{name}'" in said and f"'{name}'" in unescape(course.page()) for name in amiss)
    assert "old.ipynb" not in said and "&lt;script&gt;" in course.page()
    pages = [course.page(row) for row in (None, 0, 1, 2, 3)]
    assert not any("<script>" in text or "<b>" in text for text in pages)
    assert 'class="solution"' not in course.page(2)  # none before it is handed in


def test_a_zip_is_read_only_within_the_limits(course, monkeypatch, capsys):
    def refusal(file):
        assert main(["mark", str(course.folder), str(file)]) == 1
        return capsys.readouterr().err

    monkeypatch.setattr(returned, "MOST_MB_EACH", 1)
    assert course.mark({"a.ipynb": " " * 10**6 + course.work(0)})[0]["notes"] == "Missing."
    assert "over 1 MB: 'a.ipynb'" in capsys.readouterr().out
    assert "5,000 files" in refusal(course.zipped(dict.fromkeys(map(str, range(5001)), "")))
    assert "Unzip it" in refusal(course.zipped({"a": "{}"}, zipfile.ZIP_BZIP2))
    monkeypatch.setattr(returned, "MOST_MB", 1)
    assert "1 MB" in refusal(file := course.zipped({"a": " " * 10**6, "b": " "}))
    file.write_bytes(file.read_bytes()[:50])
    assert "damaged zip" in refusal(file) and "not there" in refusal(course.folder / "none")


def test_the_item_comes_from_the_key_and_nothing_is_run(course, tmp_path):
    code = f"open({str(trace := tmp_path / 'trace')!r}, 'w')"
    notebook = json.loads(course.work(0, X2=code, derivation=code))
    notebook["cells"][1]["source"] = notebook["cells"][1]["source"].replace("D=", "D=7")
    notebook["cells"].insert(0, {"cell_type": "code", "source": code})
    marks = course.mark({"x": json.dumps(notebook)})[0]
    assert (marks["total"], marks["X2"], marks["derivation"]) == ("10", "", "")
    assert "X2: for you to mark" in marks["notes"] and not trace.exists()


@pytest.mark.parametrize("encoding, delimiter", [("utf-8", ","), ("cp1252", ";"), ("utf-16", "\t")])
def test_typed_marks_survive_count_and_reach_the_feedback(course, tmp_path, encoding, delimiter):
    download = course.zipped({"a": course.work(0), "z": course.work(3)})
    rows = [x | {"ID": int(x["ID"]), "mine": ""} for x in marked(course.folder, download)]
    rows[0] |= {"advice": "0,5", "Q1": "0", "derivation": "1", "mine": "Très bien"}
    rows[2] |= {"total": "0"}  # nothing was handed in
    rows[3] |= {"advice": "1", "total": "12"}
    write_csv(course.folder / "marks.csv", rows[::-1], encoding, delimiter=delimiter)
    (late := tmp_path / "late.ipynb").write_text(course.work(1))
    for _ in range(2):
        rows = marked(course.folder, download, late)
        assert [x["total"] for x in rows] == ["11.5", "11", "0", "12"]
        assert [rows[0][x] for x in ("ID", "Q1", "mine")] == ["0101", "0", "Très bien"]
        assert "11.5 out of 13." in course.page(0) and "teacher's mark: 0.5" in course.page(0)
        assert "0 out of 13." in course.page(2) and course.page().count("Hold spares.") == 1
    rows[0]["Q1"], rows[3]["advice"] = "", "0"  # an emptied cell is marked afresh
    write_csv(course.folder / "marks.csv", rows)
    assert [x["total"] for x in marked(course.folder, download)] == ["12.5", "11", "0", "11"]


def test_a_new_notebook_changes_only_the_marks_that_the_teacher_did_not_type(course):
    assert course.mark({"a": course.work(0, X2="1")})[0]["X2"] == "0"
    marks = course.mark({"a": course.work(0, height="1")})[0]
    assert (marks["X2"], marks["height"]) == ("1", "0")


@pytest.mark.parametrize("text, cause", [("good", "Ann One's advice is 'good'"), (None, "heading")])
def test_marks_that_cannot_be_read_are_not_overwritten(course, capsys, text, cause):
    row = course.mark({"a": course.work(0)})[0] | {"advice": text}
    write_csv(file := course.folder / "marks.csv", [row if text else {"who": "Ann"}])
    before = file.read_bytes()
    assert main(["mark", str(course.folder), str(course.zipped({}))]) == 1
    assert cause in capsys.readouterr().err and file.read_bytes() == before


def test_marking_that_was_begun_in_0_3_can_be_finished(tmp_path, capsys):
    old_set(tmp_path)
    rows, file = read_csv(FILES / "set_0.3" / "marks.csv"), FILES / "set_0.3" / "returned_A.json"
    assert [rows[0][x] for x in ("Q1", "Q2", "cost", "X2", "advice")] == ["0", "1", "", "0", ""]
    typed = {"Q2": "0", "cost": "0", "X2": "1", "advice": "1"}
    write_csv(tmp_path / "marks.csv", [rows[0] | typed | {"total": "5"}, rows[1] | {"Q1": "0"}])
    rows, said = marked(tmp_path, file), capsys.readouterr().out
    assert rows[0] | typed == rows[0] and rows[1]["Q1"] == "0" and "plan_Q1" not in rows[0]
    assert re.findall(r"who gave the \d for (\w+)", said) == ["Q1", "Q2", "X2"]
    assert "The total was 5" in said and rows[0]["total"] == "8"
    write_csv(tmp_path / "marks.csv", [rows[0] | {"Q1": ""}])  # that 0 was 0.3's own
    assert [marked(tmp_path, file)[0][x] for x in ("Q1", "Q2", "total")] == ["1", "0", "9"]


def test_a_late_notebook_marked_alone_takes_nothing_from_the_others(course, capsys):
    before, page = course.mark({"a": course.work(0, X2="1")})[0], course.page(0)
    rows = course.mark({"late": course.work(1)})
    assert all(rows[0][x] == before[x] for x in [*QUESTIONS, "total"]) and course.page(0) == page
    assert rows[1]["total"] == "11" and "Ann One: Not among" in capsys.readouterr().out
    assert course.mark({"a": course.work(0)})[0]["X2"] == "1"


def test_words_typed_in_the_notes_or_under_no_heading_are_kept(course):
    rows = [x | {"": ""} for x in course.mark({"a": course.work(0)})]
    rows[0] |= {"notes": "Saw her on Monday.", "": "extension"}
    write_csv(course.folder / "marks.csv", rows)
    for _ in range(2):
        rows = course.mark({"a": course.work(0)})
        assert [x["earlier notes"] for x in rows] == ["Saw her on Monday.", "", "", ""]
        assert "extension" in rows[0].values()


def test_rows_that_were_sorted_without_their_records_are_refused(course, capsys):
    ann, bo = course.mark({"a": course.work(0)})[:2]
    write_csv(course.folder / "marks.csv", [bo | {"record": ann["record"], "advice": "1"}])
    assert main(["mark", str(course.folder), str(course.zipped({}))]) == 1
    assert "Bo Two is beside another student's record" in capsys.readouterr().err


def test_a_key_that_a_spreadsheet_saved_again_still_marks(course):
    rows = [{x: re.sub(r"^(\d+)\.", r"\1,", y) for x, y in row.items()} for row in course.key]
    write_csv(course.folder / "key.csv", rows, "utf-16", delimiter=";")
    marks = course.mark({"x": course.work(3)})[3]
    assert (marks["student"], marks["total"]) == ("'=<b>Zoë</b>", "11")
