"""The course as static pages, with explorers that replay frames recorded from Python."""

from pathlib import Path

from .folder import draft_of

__all__ = ["build_site"]


def build_site(folder: Path) -> None:
    with draft_of(folder):
        raise ValueError("The pages cannot be built yet.")
