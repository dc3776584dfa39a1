"""Where version 0.1 kept these names. They live in `engine`."""

from .engine import Dial, Slider

__all__ = ["Dial", "Slider"]
