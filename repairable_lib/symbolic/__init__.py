"""The report's equations, derived by SymPy. Its symbols are here too: `symbolic.Q1`."""

from .confirming import confirm, same, values
from .derivation import Equation, Step, positive_root, with_R
from .notation import latex, use_report_notation
from .printed import PRINTED_FORMS
from .registry import equation, labels, section_4
from .symbols import *  # noqa: F403

__all__ = [
    "PRINTED_FORMS", "Equation", "Step", "confirm", "equation", "labels", "latex",
    "positive_root", "same", "section_4", "use_report_notation", "values", "with_R",
]  # fmt: skip
