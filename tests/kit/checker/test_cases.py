"""Working as students write it: a tick if it is right, and a cross only for a real mistake."""

import random
from pathlib import Path

import pytest

from repairable_kit.checker.reading import read
from repairable_kit.exercises import BANK, check, check_working

HERE = Path(__file__).parent
pytestmark = pytest.mark.slow

ROWS = (HERE / "cases.txt").read_text("utf-8").partition("\n\n")[2].splitlines()
CASES = [tuple(row.split(" ", 2)) for row in ROWS]
STATUS = {"✓": "right", "✗": "wrong", "?": "undecided", "…": "unanswered"}


def reply(label, text):
    if label == "-":
        return check_working(*text.split(" ¦ "))
    if (start := BANK[label]().start) is not None:
        text = text.replace("START", start if isinstance(start, str) else str(read(start)))
    return check(label, text.split(" ¦ "))


@pytest.mark.parametrize("label, wanted, text", CASES, ids=[f"{x[0]} {x[2][-30:]}" for x in CASES])
def test_a_case_gets_its_reply(label, wanted, text):
    verdict = reply(label, text)
    assert verdict.status == STATUS[wanted[0]], verdict
    assert not wanted[1:] or verdict.line == int(wanted[1:]), verdict


@pytest.mark.parametrize("shown", (HERE / "lessons_latex.txt").read_text("utf-8").splitlines())
def test_latex_as_the_lessons_write_it_is_read_and_never_faulted(shown):
    verdict = check_working(shown)
    assert verdict.status in ("right", "unanswered") and all(x.latex for x in verdict.working)


PIECES = (
    "Q1 Q2 n k R D K x a b T1 t1 A_U alpha 0 1 2 0.5 40 = = = <= > + - * / ^ ( ) ( ) ' , ; ... so "
    "let with sqrt( floor( abs( diff( sum( d/dQ1 dK/dn ∫_0^1 dt ± √ | months % $ # \\frac{ } \\\\ é"
)


def test_no_input_gives_a_traceback():
    rng, pieces = random.Random(0), PIECES.split()
    for _ in range(25):
        label, _, text = rng.choice(CASES)
        words = text.split(" ")
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(words))
            words[at : at + rng.randint(0, 1)] = [rng.choice(pieces)]
        noise = " ".join(rng.choices(pieces, k=rng.randint(1, 6)))
        for verdict in (reply(label, " ".join(words)), reply(label, noise)):
            assert repr(verdict) and verdict._repr_html_()
