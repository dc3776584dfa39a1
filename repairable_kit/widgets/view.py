"""The widget that carries frames to the browser, and moves back from it."""

from pathlib import Path
from typing import Any

import traitlets
from anywidget import AnyWidget

from repairable_lib.helpers.checks import Refusal

HERE = Path(__file__).parent
VIEW_JS = HERE / "view.js"
PARTS = [HERE / f"{name}.js" for name in ("page", "slider", "picture", "scene")]


def script(*files: Path) -> str:
    """The JavaScript `files`, after the engine's plain functions, as one module."""
    return "\n".join(file.read_text("utf-8") for file in (*PARTS, *files))


def styles(*files: Path) -> str:
    """The CSS `files`, after the engine's own."""
    return "\n".join(file.read_text("utf-8") for file in (HERE / "explorer.css", *files))


class View(AnyWidget):
    """The part of `explorer` that JavaScript draws. A subclass gives `_esm` and `show`."""

    _css = styles()
    draws_itself = True  # so the website needs only its traits, and records no frames
    notice = traitlets.Unicode().tag(sync=True)

    def __init__(self, explorer: Any) -> None:
        self.explorer = explorer
        super().__init__()

    def show(self, explorer: Any) -> None:
        """Bring the traits up to date with `explorer`, which has just been redrawn."""
        raise NotImplementedError

    def pin(self, on: bool) -> None:
        """Hear that Pin has been switched `on` or off, before the explorer is redrawn."""


class SceneView(View):
    """The sliders, the picture and the readout. Only the traits that change are sent."""

    _esm = script(VIEW_JS)
    draws_itself = False
    background = traitlets.Dict().tag(sync=True)
    sliders = traitlets.Dict().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)
    notices = traitlets.Dict().tag(sync=True)
    answered = traitlets.Unicode().tag(sync=True)

    def __init__(self, explorer: Any) -> None:
        super().__init__(explorer)
        self.on_msg(self._answer)

    def show(self, explorer: Any) -> None:
        with self.hold_sync():
            self.notices = {}
            for name, value in explorer.frame().items():
                setattr(self, name, value)

    def _answer(self, _widget: Any, move: dict[str, Any], _buffers: Any) -> None:
        """Make a move, and say in the same message as its frame that it has been made."""
        is_repeat = move["token"] == self.answered
        with self.hold_sync():
            self.answered = move["token"]
            if move["values"] and not is_repeat:
                try:
                    self.explorer.set(**move["values"])
                except Refusal as error:  # a preset has moved the slider's ends meanwhile
                    self.notices = dict.fromkeys(move["values"], str(error))
        if move.get("again"):  # an answer may have been lost, and a background with it
            self.send_state(["background", "sliders", "frame", "notice", "notices", "answered"])
