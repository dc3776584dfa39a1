"""Every number in the prose, but for whole numbers up to 12, must be a rounding of a computed one.

It may come from the notebook's code or outputs, a worked solution, or an explorer at a position
listed in MOVES. Numbers that none of those shows are worked out in OTHERS.
"""

import re

import pytest

import repairable_lib as lib
from repairable_lib import explorers
from repairable_lib.exercises import PUMP
from repairable_lib.explorers.faults import RULES
from tests.notebooks.course import NOTEBOOKS, outputs, prose, solved, sources

# The positions that the "predict, then move" prompts ask for.
MOVES = {
    "sawtooth": [{"D": 480}, {"r0": 0.6}, {"tau1": 2, "tau2": 0.5}],
    "flow": [{"r0": 0.8, "r2": 0.8}, {"r0": 0.5, "r2": 1}, {"r0": 1, "r2": 0.5}],
    "repair_cycle": [{"Q2": 19.2}, {"n": 6}, {"tau2": 0.2}],
    "areas": [{"k": 0}, {"k": 0.4}],
    "cost_terms": [{"Q1": 9.7}, {"Q2": 4.5}, {"Q2": 18}],
    "contours": [{"Q1": 6}],
    "phase": [{"k": 0.6}, {"k": 0.6, "n": 6}],
    "reorder": [{"tau1": 0.5}, {"tau1": 1}],
    "policies": [{"policy": "adjusted"}, {"policy": "optimal"}],
    "limits": [{"L": 50}, {"L": 50, "I2": 17_050}, {"L": 50, "I2": 16_000}],
    "large_catalogue": [{"L": 1_200_000}],
    "no_solution": [{"h2": 13}, {"r0": 0.6}],
    "whole_n": [{"A1": 700}],
    "drift": [{"rule": RULES[1]}],
    "three_policies": [{"h2": 18}, {"r0": 0.3}],
    "random_path": [{"seed": 2}, {"safety": 7}, {"tau1": 0, "tau2": 0}],
    "service": [{"safety": 4}, {"tau2": 1}],
}

OTHERS = {
    "01": [
        0.8 * 0.9,
        PUMP.R,
        PUMP.D,
        *(100 * x for x in (1, 0.2, 0.4, 0.8, 0.8 * 0.2, 1 - 0.8**2)),
    ],
    "02": [PUMP.R * PUMP.D],
    "05": [PUMP.R * PUMP.D, PUMP.D],
    "06": [lib.rounded_policy(lib.EXAMPLE_1).n - 5],
    "07": [len(lib.synthetic_catalogue())],
    "08": [lib.report.PRINTED["Example 1"]["rounded"]["cost"]],
    "09": [lib.EXAMPLE_2.r2],
}
NOT_QUANTITIES = (
    r"```.*?```|\]\(.*?\)|\b[46]-\d+|(Sections?|Exercise) \d+(\.\d+)?|19\d\d|No\. 71|14 \(|391–398"
)
NUMBER = r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?"


def numbers(text):
    return [float(x.replace(",", "")) for x in re.findall(NUMBER, text.replace("_000", "000"))]


def shown_by(name):
    explorer = getattr(explorers, name)()
    yield f"{explorer.readout} {explorer.values}"
    for move in MOVES.get(name, []):
        explorer.reset()
        explorer.set(**move)
        yield f"{explorer.readout} {move}"
    for preset in explorer.scene.presets:
        explorer.load(preset)
        yield str(explorer.readout)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_prose_quotes_computed_numbers(name):
    code = "\n".join(sources(name, "code") + re.findall(r"```(.*?)```", prose(name), re.S))
    texts = [code, *(x.get("text") or x.data["text/plain"] for x in outputs(name))]
    texts += [str(names) for _, names in solved(name).values()]
    texts += [text for used in re.findall(r"explorers\.(\w+)\(", code) for text in shown_by(used)]
    known = numbers(" ".join(texts)) + OTHERS.get(name[:2], [])

    def is_known(quoted, percent):
        value, decimals = float(quoted.replace(",", "")), len(quoted.partition(".")[2])
        candidates = known + [100 * x for x in known] * bool(percent)
        return any(abs(x - value) <= 0.5001 * 10**-decimals for x in candidates)

    quotes = re.findall(f"({NUMBER})(%?)", re.sub(NOT_QUANTITIES, " ", prose(name), flags=re.S))
    quotes = [(x, percent) for x, percent in quotes if not (x.isdigit() and int(x) <= 12)]
    assert not [quoted for quoted, percent in quotes if not is_known(quoted, percent)]
