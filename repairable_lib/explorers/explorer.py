"""Where version 0.1 kept these names. They live in `engine`."""

from .engine import Explorer, Readout, Scene, Values

__all__ = ["Explorer", "Readout", "Scene", "Values"]
