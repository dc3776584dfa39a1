"""The JavaScript and CSS of the explorers that draw themselves."""

from pathlib import Path

from ...widgets import script, styles

HERE = Path(__file__).parent


def source(*names: str) -> tuple[str, str]:
    """The whole script and the whole stylesheet of a view that is made of the parts `names`."""
    parts = [HERE / name for name in ("shared", *names)]
    sheets = filter(Path.exists, (part.with_suffix(".css") for part in parts))
    return script(*(part.with_suffix(".js") for part in parts)), styles(*sheets)
