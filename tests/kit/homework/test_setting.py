"""Setting a class its homework: the roster, the notebooks, the key, and latecomers."""

import re
from html import unescape

import nbformat
import openpyxl
import pytest
from IPython.core.interactiveshell import InteractiveShell

from repairable_kit.command.cli import main
from repairable_kit.homework.problem import QUESTIONS
from repairable_kit.homework.roster import read_roster
from tests.kit.homework.helpers import FILES, old_set, set_for

NAMES = ["Åsa 李", "a/b", "=1+1", "Ann Lee", "Ann Lee", "<b>$x$</b>"]


def names_in(file, names=()):
    return [x.name for x in read_roster(file, [], list(names), [], None)]


def test_each_student_gets_a_valid_notebook_with_their_item_and_no_answer(tmp_path):
    key = set_for(NAMES, folder := tmp_path / "set")
    assert [x["student"] for x in key] == [*NAMES[:2], "'=1+1", "Ann Lee", "Ann Lee (2)", NAMES[5]]
    assert {folder / row["file"] for row in key} == set((folder / "handout").iterdir())
    assert len({row["cost"] for row in key}) == len(NAMES)
    printed = (folder / "print.html").read_text("utf-8").split("<section>")[1:]
    table, prose = (folder / "key.html").read_text("utf-8").split("</table>")
    assert "Marking the essay" in prose and "solution" not in table.partition("<main>")[2]
    for name, row, sheet in zip(NAMES, key, printed, strict=True):
        nbformat.validate(notebook := nbformat.read(folder / row["file"], 4))
        text = "\n".join(cell.source for cell in notebook.cells)
        assert re.findall(r"^%%answer (\w+)", text, re.M) == list(QUESTIONS)
        for shown in (text, sheet):
            assert name in unescape(shown) and "<b>" not in shown
            assert re.search(rf"D\s=\s{float(row['D']):g} ", shown) and "Q2 = sqrt(2" not in shown
            assert f"{float(row['cost']):,.2f}" not in shown
        assert all(f"{float(row['cost']):,.2f}" in part for part in (table, prose))


def test_the_same_seed_and_roster_give_the_items_and_answers_of_0_3(tmp_path):
    new = set_for(["Late", "Student A", "Student B"], tmp_path / "new", "--seed=b")
    for old, row in zip(old_set(tmp_path / "old"), new[1:], strict=True):
        assert old.items() <= row.items()
    # 0.3 read only this roster's surnames, and drew these items for them.
    key = set_for(FILES / "rosters" / "registrar.csv", tmp_path / "registrar", "--seed=b")
    assert [row["cost"] for row in key] == ["12364.878758", "4183.664357"]
    assert set_for(["Student A"], tmp_path / "other")[0]["cost"] != new[1]["cost"]


@pytest.fixture(scope="module")
def run():
    shell = InteractiveShell.instance()
    yield lambda cell: shell.run_cell(cell).result
    InteractiveShell.clear_instance()


@pytest.mark.parametrize(
    "roster, typed",
    [
        (FILES / "rosters" / "moodle_namesakes.csv", ["1001", " A2@example.edu"]),
        (FILES / "rosters" / "blackboard.csv", ["1001", "btwo  # my login"]),
        ("Name;ID\nAnn;1001.0\nBo;1 002", ["1001", "1002"]),
        (["Lée, Ann", "Lée, Ann"], ["ann lee", "Lée, Ann (2)"]),
    ],
)
def test_one_notebook_shows_each_student_their_numbers(tmp_path, run, roster, typed):
    key = set_for(roster, tmp_path / "set")
    nbformat.validate(notebook := nbformat.read(tmp_path / "set" / "homework.ipynb", 4))
    text = "\n".join(cell.source for cell in notebook.cells)
    assert not re.search(r"Ann|btwo|@|\b0*1001\b", text)
    run(notebook.cells[1].source)
    for row, who in zip(key, typed, strict=True):
        story = run(f"# me\n%%student\n{who}").data
        assert all(f"{a}\xa0=\xa0{float(row[b]):g}" in story for a, b in [("D", "D"), ("A₂", "A2")])
        assert row["file"][-16:-6] in story and row["cost"][:6] not in text
    assert "not on this notebook's class list" in run("%%student 9999").data
    assert "Read as 12.5 units." in run("\n# Question 2\n%%answer Q1 12,5").message


def test_a_latecomer_changes_nobody_elses_work_not_even_a_namesakes(tmp_path, capsys):
    folder = tmp_path / "set"
    key = set_for("Name,ID\nAnn Lee,002\nBo,3", folder, "--seed=x")
    (folder / key[0]["file"]).write_text("begun")
    later = set_for("Name,ID\nAnn Lee,1\nAnn Lee,2\nBo Wu,3", folder)
    assert later[:2] == key and (folder / key[0]["file"]).read_text() == "begun"
    assert [(x["student"], x["ID"]) for x in later[2:]] == [("Ann Lee (2)", "1")]
    assert later[2]["cost"] != key[0]["cost"] and "set's Bo." in capsys.readouterr().out
    assert later[2]["file"][-16:-6] in (folder / "homework.ipynb").read_text("utf-8")
    assert set_for("Name,ID\nAnn Lee,1", folder) == later


def test_a_set_of_0_3_takes_latecomers_and_ids_but_keeps_its_questions(tmp_path, capsys):
    key, roster = old_set(folder := tmp_path / "set"), tmp_path / "class.csv"
    roster.write_text("Name,Email\nLate,l@x\nStudent B,b@x\nStudent A,a@x")
    assert main(["homework", str(roster), str(folder), "--seed=c"]) == 1
    assert "another --seed" in capsys.readouterr().err
    later = set_for(roster, folder, "--seed=b")
    assert [x.pop("Email") for x in later] == ["a@x", "b@x", "l@x"] and later[:2] == key
    first, last = (nbformat.read(folder / x["file"], 4).cells[1:] for x in later[::2])
    assert first == last


def test_a_folder_that_holds_no_set_is_left_alone(tmp_path, capsys):
    (tmp_path / "class.txt").write_text("Ann")
    assert main(["homework", str(tmp_path / "class.txt"), str(tmp_path)]) == 1
    assert "holds no set" in capsys.readouterr().err and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    "system, names, ids, skipped",
    [
        ("canvas", ["One, Ann", "Two, Bo"], ["ID", "SIS User ID", "SIS Login ID"], 3),
        ("moodle_namesakes", ["Ann One"] * 2, ["ID number", "Email address"], 0),
        ("blackboard", ["Ann One", "Bo Two"], ["Username", "Student ID"], 1),
        ("registrar", ["Ann One", "Bo One"], ["User ID", "Email"], 0),
    ],
)
def test_a_course_systems_roster_gives_its_students_and_their_ids(system, names, ids, skipped):
    entries = read_roster(FILES / "rosters" / f"{system}.csv", notes := [], [], [], None)
    assert [x.name for x in entries] == names and list(entries[0].ids) == ids
    assert len(notes) == skipped


@pytest.mark.parametrize(
    "name, text, encoding",
    [
        ("list.txt", "Åsa Berg\r\n\r\n  Ann  Lee \r\n---\r\nTotal: 2 students", "utf-8-sig"),
        ("list.csv", "Name\nÅsa Berg\nAnn Lee", "cp1252"),
        ("excel.csv", "Students;;\nID;Student name;Role\n1;Åsa Berg;Student\n2;Ann Lee;Student", "cp1252"),  # noqa: E501
        ("excel.txt", "student\tname\n1\tÅsa Berg\n2\tAnn Lee\n3\t\nTotal\t2", "utf-16"),
        ("twice.csv", "Surname,First name,Email\nBerg,Åsa,a\nLee,Ann,b\nLee,Ann,b", "utf-8"),
        ("german.csv", "Name;Vorname\nBerg;Åsa\nLee;Ann", "utf-8"),
    ],
)  # fmt: skip
def test_a_roster_is_read_as_it_was_saved(tmp_path, name, text, encoding):
    (tmp_path / name).write_bytes(text.encode(encoding))
    assert names_in(tmp_path / name) == ["Åsa Berg", "Ann Lee"]


def test_a_roster_may_be_a_workbook_or_put_surnames_first(tmp_path):
    book = openpyxl.Workbook()
    for row in [["ID", "Name"], [1, "Lee, Ann"], [2, 1234]]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert names_in(tmp_path / "class.xlsx") == ["Lee, Ann", "1234"]
    key = set_for(["Lee, Ann", "Lee, Ann (2)", "Lee, Ann"], tmp_path / "set")
    assert [x["student"] for x in key] == ["Lee, Ann", "Lee, Ann (2)", "Lee, Ann (3)"]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("name\n", "no names"),
        ('"' + "Ann Lee\n" * 20, "quote"),
        ("1,Ann\n2,Bo", 'put "name" above'),
        ("Surname,Called,ID\nLee,Ann,1", "--name HEADING.*Called"),
        ("Name,Full name\nOR 201,Ann Lee", "--name HEADING"),
    ],
)
def test_a_roster_without_plain_names_is_refused(tmp_path, text, cause):
    (tmp_path / "class.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        names_in(tmp_path / "class.csv")


def test_the_teacher_can_say_how_to_read_a_roster(tmp_path):
    (roster := tmp_path / "class.csv").write_bytes("Nr;Imię;Ród\n7;Łucja;Żak".encode("cp1250"))
    options = ["--name=Imię", "--name=Ród", "--id=Nr", "--encoding=cp1250"]
    (row,) = set_for(roster, tmp_path / "set", *options)
    assert (row["student"], row["Nr"]) == ("Łucja Żak", "7")
