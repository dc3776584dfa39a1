"""Faults that would embarrass whoever gives the lecture."""

import re
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import pytest
import sympy as sp
from matplotlib.figure import Figure
from pytest import approx

import repairable_lib as lib
from repairable_kit.checker.reading import read
from repairable_kit.explorers import Explorer
from repairable_kit.explorers.game_rules import ITEM, Play, reference_play
from repairable_kit.site.pages import NOTES, markdown
from repairable_kit.site.running import value_of
from repairable_lib.symbolic import equation
from repairable_lib.symbolic.symbols import Q1
from tests.kit.pictures.looking import words
from tests.notebooks.course import NOTEBOOKS, ROOT, prose, sources

CELLS = NOTEBOOKS["lecture"].cells
AS_TYPED = {
    r"\overline{\mathrm{RFI}}": "RFI", r"\frac": " ", "}{": "}/{", r"\left": "", r"\right": "",
    r"\Large": "", "\\": " ",
}  # fmt: skip


class Screen(NamedTuple):
    question: str
    answer: str
    notes: str
    pictures: list


@cache
def given():
    """The lecture's names, and its screens with their pictures as they open."""
    scope, screens = {}, []
    starts = [place for place, cell in enumerate(CELLS) if cell.source.startswith("## ")]
    for start, end in pairwise([0, *starts, len(CELLS)]):
        texts = [x.source for x in CELLS[start:end] if x.cell_type == "markdown"]
        shown = [value_of(x.source, scope) for x in CELLS[start:end] if x.cell_type == "code"]
        public = "\n".join(x for x in texts if not NOTES.match(x))
        question, _, answer = public.partition("<details>")
        screens.append(Screen(question, answer, "".join(filter(NOTES.match, texts)), shown))
    return scope, screens[1:]


def numbers(text):
    without_labels = re.sub(r"^## \d+|Figure \d+|\b4-\d+", "", text)
    return {
        float(x.replace(",", "")) for x in re.findall(r"(?<![\w.])\d[\d,]*\.?\d*", without_labels)
    }


def test_the_minutes_follow_on_and_add_up_to_what_the_teacher_is_told():
    found = [re.search(r"Minutes (\d+) to (\d+)", screen.notes) for screen in given()[1]]
    spans = [(int(x[1]), int(x[2])) for x in found]
    assert all(start < end == following for (start, end), (following, _) in pairwise(spans))
    (first, _), (_, last) = spans[0], spans[-1]
    assert first == 0 and last <= 42 and f"take {last} minutes" in prose("lecture")
    assert f"{last}-minute lecture" in (ROOT / "docs/teaching.md").read_text("utf-8")


def test_a_screen_asks_a_question_in_few_words_and_shows_one_thing():
    for question, _, _, pictures in given()[1]:
        assert "?**" in question and len(question.split()) < 85
        assert len(pictures) + question.count("$$") // 2 == 1


def test_it_opens_and_ends_with_a_fresh_game_and_answers_its_title():
    first, *_, last = given()[1]
    assert first.pictures[0].result == last.pictures[0].result == Play()
    assert reference_play("clock").cost not in numbers(first.question + first.answer)
    asked = CELLS[0].source.partition("\n")[0].partition(": ")[2]
    assert asked in last.question.lower()


def test_no_picture_prints_a_number_that_its_class_is_to_find():
    for question, answer, _, pictures in given()[1]:
        for picture in pictures:
            figure = picture if isinstance(picture, Figure) else picture.figure
            printed = [text.get_text() for text in words(figure)]
            printed.append(str(getattr(picture, "readout", "")))
            to_find = numbers(answer) - numbers(question) - {0, 1, 2}  # as in 1 − k and Q/2
            assert not to_find & numbers(" ".join(printed)), question


def test_every_picture_opens_with_the_games_item_and_one_phase():
    scope, screens = given()
    live = [x for screen in screens[1:-1] for x in screen.pictures if isinstance(x, Explorer)]
    plans = [x for x in scope.values() if isinstance(x, lib.Policy)] + [x.result for x in live]
    assert {(x.item, x.result.Q2) for x in live} == {(ITEM, scope["plan"].Q2)}
    assert all(plan.k == approx(ITEM.R) and lib.policy.is_own(ITEM, plan) for plan in plans)


def test_the_plan_that_it_ends_with_is_whole_and_mends_what_it_is_to_mend():
    scope, _ = given()
    plan, free = scope["plan"], scope["free"]
    assert tuple(map(max, zip(*reference_play("clock").moves, strict=True))) == (plan.Q1, plan.X2)
    assert plan.n == lib.optimal_policy(ITEM).n
    as_run = lib.run_policy(ITEM, plan, years=10 * plan.T1).cost
    assert as_run == approx(plan.cost) and as_run < lib.true_cost(ITEM, free.Q1, free.Q2)


def test_the_class_sees_neither_the_code_nor_the_notes():
    assert all(cell.metadata.jupyter.source_hidden for cell in CELLS if cell.cell_type == "code")
    for text in sources("lecture", "markdown"):
        seen = re.sub("<!--.*?-->", "", markdown(text), flags=re.S).strip()
        assert not seen if NOTES.match(text) else not re.search("Minutes|[Nn]otes|<!--", text)


@pytest.mark.slow
def test_each_formula_is_a_derived_one():
    derived = [equation(label).expr.rhs for label in ("average RFI", "4-9", "4-11", "4-15")]
    derived.append(sp.expand(derived[1]).as_independent(Q1, as_Add=True)[1])
    formulas = re.findall(r"\$\$(.+?)\$\$", prose("lecture"))
    assert len(formulas) >= len(derived)
    for text in formulas:
        for old, new in AS_TYPED.items():
            text = text.replace(old, new)
        (shown,) = read(text.rpartition("=")[2]).sides
        assert any(sp.simplify(shown - right) == 0 for right in derived), text
