"""Every number in the prose, but for whole numbers up to 12, must be a rounding of a computed one.

It may come from the notebook's code or outputs, a worked solution, or an explorer at a position
listed under `moves` in its cell's metadata. Any others are worked out in quoted/.
"""

import re
from importlib import import_module
from importlib.util import find_spec

import pytest

from tests.notebooks.course import (
    NOTEBOOKS,
    NUMBERED,
    explorers_of,
    outputs,
    prose,
    solved,
    sources,
)

NOT_QUANTITIES = (
    r"```.*?```|\]\(.*?\)|\b[46]-\d+|(Sections?|Exercise) \d+(\.\d+)?|19\d\d|No\. 71|14 \(|391–398"
    r"|## Further reading.*|Minutes \d+ to \d+|\d+ minutes|[Ll]essons? 13|\b13\. Change"
)
NUMBER = r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?"


def numbers(text):
    return [float(x.replace(",", "")) for x in re.findall(NUMBER, text.replace("_000", "000"))]


def shown_by(explorer, moves):
    presets = {preset.name: preset for preset in explorer.scene.presets}
    yield f"{explorer.readout} {explorer.values}"
    for move in [*moves, *({"preset": name} for name in presets)]:
        explorer.reset()
        if "preset" in move:
            explorer.load(presets[move["preset"]])
        explorer.set(**{name: value for name, value in move.items() if name != "preset"})
        yield f"{explorer.readout} {move}"


def worked_out(name):
    module = "tests.notebooks.quoted." + (f"lesson_{name[:2]}" if name in NUMBERED else name)
    return import_module(module).NUMBERS if find_spec(module) else []


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_prose_quotes_computed_numbers(name):
    code = "\n".join(sources(name, "code") + re.findall(r"```(.*?)```", prose(name), re.S))
    texts = [code, *(x.get("text") or x.data["text/plain"] for x in outputs(name))]
    texts += [str(names) for _, names in solved(name).values()]
    texts += [text for shown in explorers_of(name) for text in shown_by(*shown)]
    known = numbers(" ".join(texts)) + worked_out(name)

    def is_known(quoted, percent):
        value, decimals = float(quoted.replace(",", "")), len(quoted.partition(".")[2])
        candidates = known + [100 * x for x in known] * bool(percent)
        return any(abs(x - value) <= 0.5001 * 10**-decimals for x in candidates)

    quotes = re.findall(f"({NUMBER})(%?)", re.sub(NOT_QUANTITIES, " ", prose(name), flags=re.S))
    quotes = [(x, percent) for x, percent in quotes if not (x.isdigit() and int(x) <= 12)]
    assert not [quoted for quoted, percent in quotes if not is_known(quoted, percent)]
