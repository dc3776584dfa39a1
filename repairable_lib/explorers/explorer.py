"""The one mechanism behind every explorer: controls, a blitted picture and a readout."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.resources import files
from typing import Any, NamedTuple

import ipywidgets as widgets
from matplotlib.axes import Axes

from ..item import PARAMETERS, Item
from ..plots.pen import Pen
from ..plots.style import Picture, panels
from ..report import EXAMPLE_1, EXAMPLE_2
from ..tables import as_html_text, readable
from .controls import Control
from .dial import Dial
from .live_image import LiveImage
from .screen import Layout, Screen

Values = dict[str, Any]
DPI, PROJECTOR_DPI = 100, 220


class Readout(NamedTuple):
    """What to say beside the picture: lines of (name, value, unit), a sentence and a formula."""

    lines: Sequence[Sequence[tuple[str, Any, str]]] = ()
    note: str = ""
    result: Any = None
    latex: str = ""

    def html(self) -> str:
        def entry(name: str, value: Any, unit: str) -> str:
            name, value, unit = map(as_html_text, (name, readable(value), unit))
            return f'<span class="rl-value">{name} <b>{value}</b> {unit}</span> '

        lines = "".join(f"<p>{''.join(entry(*part) for part in line)}</p>" for line in self.lines)
        formula = rf"\[{self.latex}\]" if self.latex else ""
        return f'{lines}<p class="rl-note">{as_html_text(self.note)}</p>{formula}'

    def __str__(self) -> str:
        parts = [f"{name} {readable(x)} {unit}" for line in self.lines for name, x, unit in line]
        return "; ".join(filter(None, [*map(str.strip, parts), self.note]))


@dataclass(frozen=True, kw_only=True)
class Scene:
    """What one explorer shows.

    `controls(item)` describes the controls; those named after a parameter change the item.
    `draw(item, values, *axes)` draws the whole picture. A ValueError from it becomes a sentence.
    """

    alt: str
    controls: Callable[[Any], Mapping[str, Control]]
    draw: Callable[..., Readout]
    layout: Layout = panels
    height: float = 3.9
    presets: Sequence[Item] = (EXAMPLE_1, EXAMPLE_2)
    has_formulas: bool = False


def _stylesheet(*names: str) -> str:
    rules = "".join((files(__package__) / name).read_text(encoding="utf-8") for name in names)
    return f"<style>{rules}</style>"


def _styled(widget: Any, name: str) -> Any:
    widget.add_class(name)
    return widget


class Explorer(widgets.VBox):
    """A live picture. Take `item`, `result` and `figure` back into Python, or call `set`."""

    def __init__(self, scene: Scene, item: Any) -> None:
        self.scene, self._first_item, self._base_item = scene, item, item
        self._screen = Screen(scene.layout, scene.height)
        self._waiting = False
        self.readout = Readout()
        self.controls = {name: control.make() for name, control in scene.controls(item).items()}
        self.image = LiveImage(tooltip=scene.alt)
        self._words = (widgets.HTMLMath if scene.has_formulas else widgets.HTML)()
        self._style = widgets.HTML(_stylesheet("explorer.css"), layout={"display": "none"})
        self._column = _styled(widgets.VBox(list(self.controls.values())), "rl-controls")
        self._toolbar = _styled(widgets.HBox(), "rl-buttons")
        main = _styled(widgets.HBox([self._column, self.image]), "rl-main")
        super().__init__([self._style, main, _styled(self._words, "rl-readout"), self._toolbar])
        self.add_class("rl-explorer")

        self.buttons: dict[str, Any] = {}
        for preset in scene.presets:
            self.add_button(preset.name, lambda preset=preset: self.load(preset))
        self.add_button("Reset", self.reset)
        self._add_toggle("Pin", "Keep the current curve as a dotted ghost", self._pin)
        self._add_toggle("Projector", "Fill the window with a sharper picture", self._project)
        for control in self.controls.values():
            control.observe(lambda _: self.redraw(), "value")
        self.load(item)

    def add_to_toolbar(self, widget: Any, *, first: bool = False) -> None:
        self.buttons[widget.description] = widget
        others = self._toolbar.children
        self._toolbar.children = (widget, *others) if first else (*others, widget)

    def add_button(self, name: str, action: Callable[..., None], *, first: bool = False) -> None:
        button = widgets.Button(description=name)
        button.on_click(lambda _: action())
        self.add_to_toolbar(button, first=first)

    def _add_toggle(self, name: str, tip: str, action: Callable[[bool], None]) -> None:
        toggle = widgets.ToggleButton(description=name, tooltip=tip)
        toggle.observe(lambda change: action(change.new), "value")
        self.add_to_toolbar(toggle)

    @property
    def values(self) -> Values:
        """The position of every control."""
        return {name: control.value for name, control in self.controls.items()}

    @property
    def item(self) -> Any:
        """The item as the sliders now have it (or the catalogue, in an explorer of limits)."""
        changes = {name: value for name, value in self.values.items() if name in PARAMETERS}
        return self._base_item.replace(**changes) if changes else self._base_item

    @property
    def result(self) -> Any:
        """The policy, plan or run on show, or None if there is none."""
        return self.readout.result

    @property
    def figure(self) -> Picture:
        """The current picture as a Matplotlib figure of your own, to change or save."""
        picture = Picture(self.scene.alt, self.scene.height)
        axes = self.scene.layout(picture)
        for ax, pen in zip(axes, self._screen.pens, strict=True):
            Pen.of(ax).imitate(pen)
        self._draw(axes)
        return picture

    @contextmanager
    def _one_redraw(self) -> Iterator[None]:
        was_waiting, self._waiting = self._waiting, True
        try:
            yield
        finally:
            self._waiting = was_waiting
            self.redraw()

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once."""
        for name in values.keys() - self.controls.keys():
            raise ValueError(f"{name} is not a control here; they are {', '.join(self.controls)}.")
        with self._one_redraw():
            for name, value in values.items():
                control = self.controls[name]
                if isinstance(control, Dial):
                    control.move_to(value)
                else:
                    control.value = value

    def load(self, item: Any) -> None:
        """Start again from this item."""
        with self._one_redraw():
            for name, control in self.scene.controls(item).items():
                control.apply(self.controls[name])
            self._base_item = item
            for pen in self._screen.pens:
                pen.refit()

    def adopt(self, item: Any) -> None:
        """Make this the item that Reset goes back to, and go there."""
        self._first_item = item
        self.reset()

    def reset(self) -> None:
        """Go back to how the explorer opened."""
        with self._one_redraw():
            self.buttons["Pin"].value = False
            self.load(self._first_item)

    def _pin(self, on: bool) -> None:
        for pen in self._screen.pens:
            pen.pin(pen.curves() if on else [])
        self.redraw()

    def _project(self, on: bool) -> None:
        self._style.value = _stylesheet("explorer.css", *["projector.css"] * on)
        (self.add_class if on else self.remove_class)("rl-projector")
        self._screen.set_dpi(PROJECTOR_DPI if on else DPI)
        self.redraw()

    def _draw(self, axes: list[Axes]) -> Readout:
        return self.scene.draw(self.item, self.values, *axes)

    def redraw(self) -> None:
        if self._waiting:
            return
        for pen in self._screen.pens:
            pen.new_frame()
        try:
            readout = self._draw(self._screen.axes)
        except ValueError as error:
            self.refuse(f"No picture: {error} Move the last slider back, or choose a preset.")
        else:
            self._show(self._screen.frame(), readout)

    def refuse(self, why: str) -> None:
        """Show a sentence in place of the picture and its numbers."""
        self._show(self._screen.blank(), Readout(note=why))

    def _show(self, png: bytes, readout: Readout) -> None:
        self.readout = readout
        self.image.value, self._words.value = png, readout.html()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, with a still picture for readers who have no kernel."""
        bundle = super()._repr_mimebundle_(**options) | {"text/plain": str(self.readout)}
        if self.result is None and not self.readout.lines:
            return bundle, {}
        still, about = self.figure._repr_mimebundle_()
        return still | bundle, about

    def __repr__(self) -> str:
        return f"<Explorer: {self.readout}>"
