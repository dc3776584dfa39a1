"""The JavaScript and CSS of the explorers that draw themselves."""

from pathlib import Path

from ...widgets import script, styles

HERE = Path(__file__).parent


def source(*names: str) -> tuple[str, str]:
    """The whole script and the whole stylesheet of a view that is made of the parts `names`."""
    return (
        script(*(HERE / f"{name}.js" for name in ("shared", *names))),
        styles(*(HERE / f"{name}.css" for name in ("shared", *names))),
    )
