"""Look up an equation by its label. Each part is derived the first time it is asked for."""

from functools import cache

from . import beyond, section4, section6
from .derivation import Derivation, Equation

_PARTS = (section4, section6, beyond)


@cache
def _derived(parts: int) -> dict[str, Equation]:
    """The equations of the first so many parts."""
    derivation = Derivation()
    if parts > 1:
        derivation.equations.update(_derived(parts - 1))
    _PARTS[parts - 1].derive(derivation)
    return derivation.equations


def section_4() -> list[Equation]:
    """Section 4's equations, in the order of their derivation."""
    return list(_derived(1).values())


def labels() -> list[str]:
    """Every label that `equation` takes."""
    return list(_derived(len(_PARTS)))


def equation(label: str) -> Equation:
    """The derived equation with this label.

    >>> equation("4-13").expr
    Eq(k, 1 - t2/T2)
    """
    for parts in range(1, len(_PARTS) + 1):
        if label in _derived(parts):
            return _derived(parts)[label]
    raise ValueError(f"label = {label!r} names no equation; the labels are {', '.join(labels())}.")
