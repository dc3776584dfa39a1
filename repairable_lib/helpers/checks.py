"""Checks on numbers that come from the user. Each error names the symbol and what is allowed."""

import math
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Numbers = float | Array  # one number, or one for each of many items or lots

# Within these bounds no product in the model's formulas overflows or underflows.
SMALLEST, LARGEST = 1e-30, 1e30
SAME_RATIO = 1e-12  # two numbers this close differ only by rounding


class Refusal(ValueError):
    """The model has no answer for this input. The message says why, in a sentence for a reader.

    >>> positive("D", 0)
    Traceback (most recent call last):
    repairable_lib.helpers.checks.Refusal: D = 0 is not allowed; it must be above 0.
    """


def number(symbol: str, value: Any) -> float:
    """`value` as a finite float."""
    is_sympy_number = getattr(value, "is_number", False) and value.is_extended_real
    if isinstance(value, bool) or not (isinstance(value, Real | Decimal) or is_sympy_number):
        raise Refusal(f"{symbol} = {value!a} is not a real number; give one such as 12.5.")
    try:
        # A float32 stands for the decimal that it prints as: 0.9, and not 0.89999998.
        result = float(str(value) if isinstance(value, np.float32 | np.float16) else value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise Refusal(f"{symbol} = {result} is not allowed; it must be a finite number.")
    return result


def non_negative(symbol: str, value: Any) -> float:
    """`value` as a float from 0 up."""
    result = number(symbol, value)
    if result < 0:
        raise Refusal(f"{symbol} = {result:.12g} is not allowed; it cannot be negative.")
    return result + 0.0  # turns -0.0 into 0.0


def positive(symbol: str, value: Any) -> float:
    """`value` as a float above 0."""
    result = number(symbol, value)
    if result <= 0:
        raise Refusal(f"{symbol} = {result:.12g} is not allowed; it must be above 0.")
    return result


def amount(symbol: str, value: Any) -> float:
    """Zero, or a positive number of a size that is safe to compute with."""
    result = non_negative(symbol, value)
    if result and not SMALLEST <= result <= LARGEST:
        raise Refusal(
            f"{symbol} = {result:g} is beyond what can be computed; "
            f"keep it between {SMALLEST:g} and {LARGEST:g}."
        )
    return result


def rate(symbol: str, value: Any) -> float:
    """A fraction from 0 to 1."""
    result = number(symbol, value)
    if not 0 <= result <= 1:
        hint = f" For {result:.12g}%, write {result / 100:.12g}." if 2 <= result <= 100 else ""
        raise Refusal(f"{symbol} = {result:.12g} is not allowed; it must be between 0 and 1.{hint}")
    return amount(symbol, result)


def whole(symbol: str, value: Any, least: int | None = None) -> int:
    """`value` as an int, no less than `least`."""
    result = number(symbol, value)
    if not result.is_integer() or (least is not None and result < least):
        bound = "" if least is None else f", at least {least}"
        raise Refusal(f"{symbol} = {result:.12g} is not allowed; it must be a whole number{bound}.")
    return int(value if isinstance(value, Integral) else result)


def lots(symbol: str, values: Any, *, needed: bool) -> Array:
    """Lot sizes as an array. They may be 0 only where such lots are not `needed`."""
    check = positive if needed else non_negative
    array = np.asarray(values)
    if array.dtype.kind not in "iuf":
        array = np.reshape([check(symbol, value) for value in array.ravel().tolist()], array.shape)
    if array.size:
        check(symbol, array.min())
        check(symbol, array.max())
    return as_floats(array)


def as_floats(array: NDArray[Any]) -> Array:
    """A copy of `array` in full precision, with short floats read as `number` reads them."""
    is_short = array.dtype in (np.float32, np.float16)
    return (array.astype(str) if is_short else array).astype(float)


def both_lots(item: Any, Q1: Any, Q2: Any) -> tuple[Array, Array]:
    """Q1 and Q2 (units) as arrays, set to 0 where the item or catalogue never has such a lot."""
    checked = []
    for symbol, values, needed in (("Q1", Q1, item.R > 0), ("Q2", Q2, item.r > 0)):
        sizes = lots(symbol, values, needed=bool(np.all(needed)))
        if np.any((sizes == 0) & needed):
            positive(symbol, 0)
        checked.append(np.where(needed, sizes, 0.0))
    try:
        np.broadcast_shapes(*map(np.shape, checked))
    except ValueError:
        shapes = f"Q1 has shape {np.shape(checked[0])} and Q2 {np.shape(checked[1])}"
        raise Refusal(f"{shapes}; give one Q2 for each Q1, or a single number.") from None
    return checked[0], checked[1]


def nearest_count(value: float) -> int:
    """The nearest whole number, halves going up, and at least 1."""
    return max(1, math.floor(value + 0.5))


def per(amount: Numbers, divisor: Numbers) -> Array:
    """amount/divisor, and 0 where there is no such lot or no repair."""
    return amount / np.where(divisor > 0, divisor, np.inf)


def plain(values: Array) -> Any:
    """An array as it is, and a single number as a float."""
    return values if values.ndim else float(values)
