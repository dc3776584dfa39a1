"""The rule for marks: a firm 0 only for what is plainly wrong or absent."""

import json
import re

import pytest

from repairable_kit.homework import answering, scoring
from repairable_kit.homework.answering import how_read, typed
from repairable_kit.homework.problem import NUMERIC, QUESTIONS, draw_item
from tests.kit.homework.helpers import FILES, filled, marked, old_set

START, SOLUTION = QUESTIONS["derivation"]["start"], QUESTIONS["derivation"]["solution"]
ITEM = draw_item("homework b\nStudent A")  # Q1 = 28.918, K = 8493.8, and repair saves -6104.3
CASES = json.loads((FILES / "answers.json").read_text("utf-8"))  # model-labelled


def points(name, text):
    work = dict.fromkeys(QUESTIONS, "") | dict([typed(f"%%answer {name}\n{text}")])
    return scoring.score(ITEM, work)[name].points


def marks_of_A(tmp_path, edit=str, **changes):
    """Student A's marks, and the teacher's page, in the set that 0.3 wrote."""
    handout = tmp_path / old_set(tmp_path)[0]["file"]
    (file := tmp_path / "mine.ipynb").write_text(edit(filled(handout, **changes)))
    return marked(tmp_path, file)[0], (tmp_path / "to_read.html").read_text("utf-8")


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["about"])
def test_homework_as_it_really_comes_back(tmp_path, case):
    after = {f"answer-{name}": text for name, text in case.get("next_cell", {}).items()}
    above = "# my answer\n" * case.get("comment", False)
    marks, to_read = marks_of_A(tmp_path, typed=case["typed"], after=after, above=above)
    for name, must in case["must"].items():
        assert marks[name] != must[-1] if must.startswith("not") else marks[name] == must
        if not marks[name]:
            assert "mine.ipynb" in to_read
            assert f">{case['typed'][name] or after[f'answer-{name}']}<" in to_read
    assert marks["derivation"] == marks["advice"] == "0"


@pytest.mark.parametrize(
    "text, after, expected",
    [
        ("", {"ask-Q2": "19"}, ""),
        ("", {"answer-advice": "Number 3 is 19"}, ""),
        ("", {"opening": "Q2 is 23,3"}, ""),
        ("19", {"answer-Q2": "Sorry, I meant 23.28"}, ""),
        ("19", {"answer-Q2": "2 * 240 * 0.9"}, "0"),
        ("", {"answer-losses": "1 - 0.9 * 0.8"}, "0"),
    ],
)
def test_what_is_written_outside_an_answers_cell_may_be_the_answer(tmp_path, text, after, expected):
    answers = {"losses": "78.4", "Q2": text}
    assert marks_of_A(tmp_path, typed=answers, after=after)[0]["Q2"] == expected


def test_an_answer_may_be_typed_into_its_question_or_under_a_wrong_name(tmp_path):
    def edit(text):
        return text.replace("bought in a year?", "bought in a year? 70").replace("r X2", "r x2")

    marks, to_read = marks_of_A(tmp_path, edit, typed={"X2": "31"})
    assert (marks["losses"], marks["Q1"], marks["X2"]) == ("", "0", "")
    assert ">70<" in to_read and "x2\n31<" in to_read


READ = {
    "28.9": 1, "Q1 = 28.92 units": 1, '"28.918"  # by 4-11': 1, "sqrt(2*800*78,4/150)": 1,
    "...\n28.9": 1, "...28.9": 1, "28,918": 1, "2,89e1": 1, "29.5": 0, "0": 0, "19,600": 0,
    "-28.9": 0, "19 # or 28.9": None,
}  # fmt: skip
UNREAD = [
    "no idea", "7 or 28.9", "# 28.9", "sqrt(2 A1 R D/h1)", "1/0", "9^9^9^9", "(" * 5000,
    "28.9 years", "\0", "Q2 = 28.9",
]  # fmt: skip


@pytest.mark.parametrize("text, expected", READ.items())
def test_a_number_that_was_read_is_marked_and_the_cell_shows_it(text, expected):
    assert points("Q1", text) == expected
    assert re.match(r"Read as -?\d", how_read("Q1", text).message)


@pytest.mark.parametrize("text", UNREAD, ids=range(len(UNREAD)))
def test_anything_else_goes_to_the_teacher_and_the_cell_gives_advice(text):
    assert points("Q1", text) is None and "Type it like" in how_read("Q1", text).message


@pytest.mark.parametrize(
    "text", ["8,494", "8.494", "8.493,8", "8,493.8", "8 493,8", "8\u202f493,8", "8'493.8", "$8,494"]
)
def test_either_decimal_mark_will_do(text):
    assert points("cost", text) == 1 and "849" in how_read("cost", text).message


@pytest.mark.parametrize(
    "name, text",
    [
        *(("repair_saving", x) for x in ["negative 6104", "(6104)", "6104 # a loss", "6104-"]),
        ("repair_saving", "6104\ndiscarding is cheaper"),
        ("repair_saving", "−6.104,27"),
        ("order_time", ",193"),
        ("order_time", "2,32 months"),
        ("order_time", "2.32 # months"),
        ("cost", "8.49 # in thousands"),
        ("Q2", "23"),
        ("Q2", "23·28"),
    ],
)
def test_an_answer_that_may_be_right_never_gets_a_0(name, text):
    assert points(name, text) != 0


def test_working_may_put_in_the_students_own_numbers():
    assert points("Q1", "Q1 = sqrt(2 A1 R D/h1) = sqrt(2*800*78,4/150) = 28,92") == 1


def test_an_answer_may_be_labelled_with_its_questions_name():
    assert points("cost", "cost = 8494") == 1 and points("cost", "cost = 900") == 0


@pytest.mark.parametrize("R, r", [(0.28, 0.72), (0.4, 0.72), (0.4, 0.6)], ids=["RD", "R", "r"])
def test_a_slip_in_the_losses_is_followed_wherever_it_was_made(R, r):
    Q1, Q2 = (2 * 800 * 112 / 150) ** 0.5, (480 * r * 0.8 * 280 / (90 + 120 * (1 - 2 * R))) ** 0.5
    K = 800 * 112 / Q1 + 240 * r * 280 / Q2 + 150 * (Q1 / 2 + Q2 / 2 - R * Q2) + 90 * Q2 / 1.6
    saving = 600 * 280 + (2 * 800 * 280 * 150) ** 0.5 - (600 * 112 + 480 * r * 280 + K + 30000)
    work = {"losses": 112, "Q1": Q1, "Q2": Q2, "cost": K, "repair_saving": saving}
    marks = scoring.score(ITEM, {name: f"{x:.5g}" for name, x in work.items()})
    assert [marks[name].points for name in work] == [0, 1, 1, 1, 1]


@pytest.mark.parametrize(
    "losses, n, expected",
    [("78.4", "4", 1), ("78.4", "7", None), ("78.4", "2", None), ("84", "4", None)],
    ids=["from both lots", "from Q1 alone", "from Q2 alone", "after three slips"],
)
def test_a_mark_needs_all_of_their_slips_and_few_enough_to_rule_out_luck(losses, n, expected):
    assert (
        scoring.score(ITEM, {"losses": losses, "Q1": "60", "Q2": "40", "n": n})["n"].points
        == expected
    )


def test_a_slip_is_followed_by_either_decimal_mark():
    marks = scoring.score(ITEM, ({"Q2": "19,600", "X2": "24,5"}))
    assert marks["X2"].points == 1


def test_an_answer_cell_gives_nothing_away():
    for text in ("1", "-1", "1.01", "2.5"):  # 1 stands in for the answer there
        for name in NUMERIC:
            assert not re.search("✓|✗|Right|Close|whole", repr(how_read(name, text)))
    shown = how_read("derivation", f"{START}\nQ2 = 3 h1\nQ2 = (")
    assert [row.status for row in shown.working[:2]] == ["unanswered"] * 2
    assert [bool(row.note) for row in shown.working] == [False, False, True]


@pytest.mark.slow
@pytest.mark.parametrize(
    "lines, expected",
    [
        (SOLUTION, 1),
        (f"{START}\nQ2^2 = A2 r0 r2 D/(h2/r2 + 0,5 h1 - h1 R)\nQ2 = sqrt(A2 r0 r2 D/(h2/r2 + h1/2 - h1 R))", 1),  # noqa: E501
        (SOLUTION.replace("2 h2", "h2"), 0),
        (f"{START}\n{SOLUTION.splitlines()[-1]}", None),
        (START, 0),
        (f"{START}\nQ2 = sqrt(", None),
        (f"{START}\n" * 70, None),
    ],
    ids=range(7),
)  # fmt: skip
def test_the_derivation_is_marked_line_by_line(lines, expected):
    assert points("derivation", lines) == expected


def test_a_lost_cell_or_a_failing_checker_is_left_to_the_teacher(monkeypatch):
    monkeypatch.setattr(answering, "judge", lambda *_: 1 / 0)
    assert {x.points for x in scoring.score(ITEM, ({"Q1": "3"})).values()} == {None}


def test_all_of_one_students_answers_share_a_few_seconds(monkeypatch):
    used = []

    def slow(name, text, item, seconds):
        used.append(seconds)
        raise TimeoutError

    monkeypatch.setattr(scoring, "judged", slow)
    monkeypatch.setattr(scoring, "process_time", lambda: sum(used))
    scoring.score(ITEM, (dict.fromkeys(QUESTIONS, "1")))
    assert len(used) == 12 and min(used) > 0 and sum(used) < 5
