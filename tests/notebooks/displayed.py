"""Read a lesson's displayed formulas back, and try them on numbers."""

import re
from itertools import pairwise

import sympy as sp
from pytest import approx

from tests.notebooks.course import prose

AS_PYTHON = [
    (r"\\frac\{dK\}\{dB\}", " slope "),
    (r"\\overline\{\\mathrm\{RFI\}\}", " rfi "),
    (r"\\text\{(\w+)\}", r" \1 "),
    (r"\\left|\\right|\^\*|[ ,.]+$", ""),
    (r"\\frac", " "),
    (r"\}\{", ")/("),
    (r"\{", "("),
    (r"\}", ")"),
    (r"\\(\w+)", r" \1 "),
    (r"([A-Za-z])_(\d)", r" \1\2 "),
]
WORDS = r"slope|rfi|trough|sqrt|rho|mu|[A-Za-z]\d?|\d+"


def displayed(name):
    """The LaTeX of each formula that a lesson sets on a line of its own."""
    lines = re.findall(r"\$\$(.+?)\$\$", prose(name), re.S)
    return [formula.strip() for line in lines for formula in line.split(r"\qquad")]


def value(latex, numbers):
    """The number that one side comes to. KeyError if it has a symbol that `numbers` lacks."""
    for pattern, python in AS_PYTHON:
        latex = re.sub(pattern, python, latex)

    def number(word):
        return word[0] if word[0] == "sqrt" or word[0].isdigit() else f"({numbers[word[0]]})"

    text = re.sub(WORDS, number, latex).replace("^", "**")
    return float(sp.sympify(re.sub(r"(?<=[\d)])\s*(?=\(|sqrt)", "*", text)))


def holds(formula, numbers):
    """Whether an equation is true of these numbers, or their n is the first to meet a ≥."""
    try:
        if r"\ge" in formula:
            left, right = formula.split(r"\ge")
            before = numbers | {"n": numbers["n"] - 1}
            return value(left, before) < value(right, numbers) <= value(left, numbers)
        sides = [value(side, numbers) for side in formula.split("=")]
    except (KeyError, TypeError):  # a symbol of another case, or the root of a negative number
        return False
    return len(sides) > 1 and all(a == approx(b, rel=1e-3) for a, b in pairwise(sides))


def with_a_sign_flipped(formula):
    for sign in re.finditer("[-+]", formula):
        yield formula[: sign.start()] + {"+": "-", "-": "+"}[sign[0]] + formula[sign.end() :]
