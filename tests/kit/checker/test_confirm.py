"""`confirm` and the prover behind it: no tick for a wrong form, no refusal of a right one."""

import math
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy as sp

import repairable_lib as lib
from repairable_kit.checker.confirming import confirm, same
from repairable_kit.checker.patience import patience
from repairable_kit.checker.polynomials import is_positive, is_zero
from repairable_lib.symbolic import equation, labels, values
from repairable_lib.symbolic.symbols import A1, Q1, Q2, T2, D, R, Total, h1, h2, k, r0, r2, t2


def rhs(label):
    return equation(label).expr.rhs


def is_ticked(confirmed):
    return "✓" in confirmed.markdown


@pytest.mark.slow
def test_reversed_signs_and_absolute_values_are_refused():
    for label, wrong in [
        ("4-13", t2 / T2 - 1), ("equal A2", -rhs("equal A2")), ("6-13", 0), ("4-11", "Q1*"),
        ("trough", Q2 * abs(R - k) / (r0 * r2)), ("trough", "Q2 sqrt((R - k)^2)/r"),
        ("4-11", "Q2 = sqrt(2 A1 R D/h1)"), ("4-11", "1.414 sqrt(A1 R D/h1)"),
        ("6-9", "r0 r2 D/Q2 <= L"), ("6-9", Total(r0 * r2 * D / Q2) >= sp.Symbol("L")),
        ("6-14", Total(r0 * r2 * D / Q2 - sp.Symbol("L") / 2)), ("4-7", equation("4-7").expr[:5]),
        ("4-14", rhs("4-9")), ("minimum", rhs("minimum").reshape(1, 4)), ("minimum", 1),
    ]:  # fmt: skip
        with pytest.raises(ValueError, match=f"not {label}"):
            confirm(label, wrong)


def test_floats_text_and_own_symbols_are_proved():
    own = sp.symbols("A_1 R D h1")
    for right in (
        (2 * A1 * R * D / h1) ** 0.5, 2**0.5 * sp.sqrt(A1 * R * D / h1),
        sp.sqrt(2 * own[0] * own[1] * own[2] / own[3]), "sqrt(2 A1 (1 - r0 r2) D h1)/h1 = Q1",
    ):  # fmt: skip
        shown = confirm("4-11", right, at=values(lib.EXAMPLE_1))
        assert is_ticked(shown) and "4.837 units" in shown.markdown
        assert r"$$Q_1^{*} = " in shown.markdown


def test_agreement_in_numbers_is_not_called_a_proof():
    for hidden in (sp.floor(D / 10**6), sp.sin(D) ** 2 + sp.cos(D) ** 2 - 1):
        shown = confirm("4-13", rhs("4-13") + hidden)
        assert not is_ticked(shown) and "Not proved" in shown.plain
        assert not same(rhs("4-13") + hidden, rhs("4-13"))


def test_a_definition_gets_no_tick():
    for label in ("4-14", "6-1", "6-11", "6-29"):
        shown = confirm(label, equation(label).expr)
        assert not is_ticked(shown) and "definition" in shown.markdown
    assert "✓ T2 and T1 are as in the report" in confirm("4-7", equation("4-7").expr).markdown


@pytest.mark.parametrize("bad", [None, [1], "2 +", sp.nan, sp.Eq(Q1, Q1), {}, sp.I])
def test_what_is_no_formula_gets_a_clear_error(bad):
    with pytest.raises(ValueError, match="4-11"):
        confirm("4-11", bad)


def number(expr, seed):
    """A formula's value by SymPy alone, with each sum over three items."""

    def at(expr, item):
        draw = {x: random.Random(f"{x} {seed} {item}") for x in expr.free_symbols}
        own = Total.OF_AN_ITEM if item else draw
        return expr.xreplace({x: sp.Float(draw[x].uniform(0.2, 0.9)) for x in draw if x in own})

    expr = expr.xreplace({R: 1 - r0 * r2})
    return complex(at(expr.replace(Total, lambda term: sum(at(term, j) for j in (1, 2, 3))), 0))


def wrong_forms(formula, rng):
    symbols = sorted(formula.free_symbols, key=str)
    one, other = rng.choice(symbols), rng.choice([*symbols, h2])
    sums = sorted(formula.atoms(sp.Add), key=str)
    forms = [-formula, 2 * formula, formula.xreplace({one: other, other: one})]
    forms += [formula.xreplace({one: sp.S.One}), formula.xreplace({one: 2 * one})]
    if sums:
        whole = rng.choice(sums)
        term = rng.choice(whole.args)
        forms += [formula.xreplace({whole: whole - factor * term}) for factor in (1, 2)]
    forms = [x for x in forms if not x.has(sp.zoo, sp.nan)]
    return [x for x in forms if any(abs(number(x - formula, seed)) > 1e-9 for seed in (1, 2))]


def right_forms(formula):
    own = {x: sp.Symbol(x.name.replace("1", "_1")) for x in formula.free_symbols}
    halves = formula.replace(lambda x: x == sp.S.Half, lambda _: sp.Float(0.5))
    forms = [sp.expand(formula), sp.together(formula), formula.xreplace(own), halves]
    forms += [formula.xreplace({R: 1 - r0 * r2}), formula.xreplace({r0: (1 - R) / r2})]
    return forms if formula.has(Total) else [*forms, str(formula).replace("**", "^")]


def each_formula(label):
    """Each formula in a result, with a function that puts another in its place."""
    result = equation(label).expr
    parts = result if isinstance(result, tuple) else (result,)
    for place, part in enumerate(parts):
        side = 0 if part.rhs == 0 or not isinstance(part, sp.Equality) else 1

        def put(new, place=place, part=part, side=side):
            sides = [*part.args]
            sides[side] = new
            if part.rhs.is_Matrix:
                new = sp.diag(new, part.rhs[1, 1]).as_immutable()
            elif not isinstance(new, str):
                new = part.func(*sides, evaluate=False)
            return (*parts[:place], new, *parts[place + 1 :]) if len(parts) > 1 else new

        yield part.rhs[0, 0] if part.rhs.is_Matrix else part.args[side], put


@pytest.mark.slow
def test_every_label_refuses_wrong_forms_and_takes_right_ones(monkeypatch):
    # Explaining each refusal would take most of the time.
    monkeypatch.setattr("repairable_kit.checker.confirming._why_not", lambda *_: "")
    passed, refused, tried = [], [], 0
    for label in labels():
        rng = random.Random(label)
        formula, put = rng.choice(list(each_formula(label)))
        for wrong in wrong_forms(formula, rng):
            tried += 1
            try:
                passed.append((label, wrong, confirm(label, put(wrong))))
            except ValueError as error:
                assert label in str(error)
        for right in rng.sample(right_forms(formula), 3):
            if label != "minimum" or not isinstance(right, str):
                refused += [(label, right)] * ("Not proved" in confirm(label, put(right)).plain)
    assert (passed, refused) == ([], []) and tried > 4 * len(labels())


def random_formula(rng, depth):
    if not depth:
        return rng.choice([Q1, D, k, r0, sp.Symbol("x", real=True), sp.S(2), sp.S.One])
    first, second = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice([
        first + second, first - second, first * second, first / (second or 1), first**2,
        sp.sqrt(first), abs(first),
    ])  # fmt: skip


def real_values(expr, rng):
    for _ in range(40):
        point = {"Q1": rng.uniform(0, 4), "D": rng.uniform(0, 4), "x": rng.uniform(-4, 4)}
        point |= {"k": rng.random(), "r0": rng.random(), "sqrt": math.sqrt, "Abs": abs}
        try:
            value = eval(expr, point)
        except (TypeError, ValueError, ZeroDivisionError):
            continue
        if not isinstance(value, complex):
            yield value


@pytest.mark.slow
def test_the_algebra_alone_proves_nothing_false():
    """The comparison in numbers would hide a fault in the algebra, so this goes round it."""
    rng, proved = random.Random(0), 0
    for _ in range(60):
        a, b = random_formula(rng, 2), random_formula(rng, 2)
        for expr in (
            a - b, sp.sqrt(a * b) - sp.sqrt(a) * sp.sqrt(b), sp.sqrt(sp.expand(a**2)) - a,
            sp.sqrt(sp.expand(a**2 * b)) - a * sp.sqrt(b), a * b,
        ):  # fmt: skip
            if expr.has(sp.I, sp.zoo, sp.nan, sp.re, sp.im, sp.cos, sp.sign) or expr.is_number:
                continue
            found = list(real_values(str(expr), rng))
            if is_zero(expr):
                proved += 1
                assert all(abs(value) < 1e-5 for value in found), expr
            elif is_positive(expr):
                proved += 1
                assert all(value > 0 for value in found), expr
    assert proved > 30


def test_zero_is_not_called_positive():
    assert is_positive((Q1 - D) ** 2, strict=False) and not is_positive((Q1 - D) ** 2)
    assert is_positive(1 - r0 * r2) and not is_positive(sp.sqrt(Q1 - D))


def test_endless_work_is_stopped_in_any_thread_without_tracing():
    def endless():
        with patience(0.01):
            assert sys.gettrace() is hook
            sp.expand((Q1 + Q2 + D + h1 + h2 + A1 + k + R) ** 99)

    hook = sys.gettrace()
    with pytest.raises(TimeoutError):
        endless()
    hook = None
    with ThreadPoolExecutor() as pool, pytest.raises(TimeoutError):
        pool.submit(endless).result()
