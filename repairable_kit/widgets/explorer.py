"""The one mechanism behind every explorer: controls, a picture and a readout."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes

from repairable_lib.helpers.checks import Refusal

from ..plots.pen import Pen
from ..plots.style import Picture, house_style
from .controls import Dial
from .frames import Json, Sheet, with_id
from .readout import Readout
from .scene import Scene, Values
from .view import SceneView, View

LIBRARIES = ("numpy", "matplotlib", "contourpy", "sympy", "scipy")
# Hidden by our stylesheet, which only anywidget can load.
NO_ANYWIDGET = (
    "<b>This picture needs anywidget on the Jupyter server, as well as in the kernel.</b> Run "
    "<code>pip install anywidget</code> where Jupyter is installed, and restart Jupyter. Until "
    "then, add <code>.figure</code> to the cell's last line to see a still picture."
)


def _is_refusal(error: Exception) -> bool:
    """Whether this is a Refusal, or a plain ValueError from a user's own scene."""
    *_, (frame, _line) = traceback.walk_tb(error.__traceback__)
    package = frame.f_globals.get("__name__", "").partition(".")[0]
    is_users = package not in ("repairable_lib", "repairable_kit", *LIBRARIES)
    return isinstance(error, Refusal) or (isinstance(error, ValueError) and is_users)


class Explorer(widgets.VBox):
    """A live picture of `scene`, starting from `item` (a catalogue, in an explorer of limits).

    Move it by hand or with `set`, and take `item`, `result` and `figure` back into Python.
    `controls` and `buttons` hold those by name, `choices` the controls that are radio buttons, and
    `readout` the numbers on show. `refusal` is the sentence that stands in place of the picture,
    or None. A `view` replaces the scene's own.

    >>> from repairable_kit import explorers
    >>> stock = explorers.sawtooth()
    >>> stock.set(D=480)
    >>> stock.item.D, round(stock.result.cost, 2)
    (480.0, 3369.0)
    """

    @house_style()
    def __init__(self, scene: Scene, item: Any, view: type[View] | None = None) -> None:
        self.scene, self._first_item, self._base_item = scene, item, item
        self.readout = Readout()
        self.refusal: str | None = None
        self.buttons: dict[str, Any] = {}
        self._waiting, self._seen = False, True
        self._frame: Json = {}
        self._sliders: Json = {}
        self._sheet = Sheet(scene.layout, scene.height, scene.alt)
        self.controls = {name: control.make() for name, control in scene.controls(item).items()}
        self.choices = {name: x for name, x in self.controls.items() if not isinstance(x, Dial)}

        super().__init__()
        self.view = (view or scene.view)(self).add_class("rl-view")
        choices = list(self.choices.values())
        body = [self.view, *([widgets.VBox(choices).add_class("rl-choices")] if choices else [])]
        body.append(widgets.HTML(NO_ANYWIDGET).add_class("rl-missing"))
        self._formula = [widgets.HTMLMath().add_class("rl-formula")] if scene.has_formulas else []
        self.toolbar = widgets.HBox().add_class("rl-buttons")
        self.children = [widgets.VBox(body).add_class("rl-body"), *self._formula, self.toolbar]
        self.add_class("rl-explorer")

        for preset in scene.presets:
            self.add_button(preset.name, lambda preset=preset: self.load(preset))
        self.add_button("Reset", self.reset)
        pin = widgets.ToggleButton(description="Pin", tooltip="Keep this curve as a dotted ghost")
        self.buttons["Pin"] = pin.add_class("rl-toggle")
        pin.observe(lambda change: self._pin(change.new), "value")
        tip = "Fill the window. Esc leaves it."
        projector = widgets.ToggleButton(description="Projector", tooltip=tip)
        self.add_to_toolbar(projector.add_class("rl-toggle").add_class("rl-project"))
        for control in self.controls.values():
            control.observe(lambda _: self.redraw(), "value")
        self.redraw()

    def add_to_toolbar(self, widget: Any, *, first: bool = False) -> None:
        """Put an ipywidgets `widget` after the buttons, or before them if `first`."""
        self.buttons[widget.description] = widget
        others = self.toolbar.children
        self.toolbar.children = (widget, *others) if first else (*others, widget)

    def add_button(self, name: str, action: Callable[..., None], *, first: bool = False) -> None:
        """Add a button called `name` that calls `action()`, before the others if `first`."""
        button = widgets.Button(description=name)
        button.on_click(lambda _: action())
        self.add_to_toolbar(button, first=first)

    @property
    def values(self) -> Values:
        """The position of every control."""
        return {name: control.value for name, control in self.controls.items()}

    @property
    def item(self) -> Any:
        """The item as the sliders now have it (or the catalogue, in an explorer of limits)."""
        changes = {name: x for name, x in self.values.items() if name in self.scene.parameters}
        return self._base_item.replace(**changes) if changes else self._base_item

    @property
    def result(self) -> Any:
        """The policy, plan or run on show, or None if there is none."""
        return self.readout.result

    @property
    def axes(self) -> list[Axes]:
        """The axes of the live picture. To change or save a picture, use `figure`."""
        return self._sheet.axes

    @property
    def pens(self) -> list[Pen]:
        """The `Pen` of each of the live axes."""
        return self._sheet.pens

    @property
    @house_style()
    def figure(self) -> Picture:
        """The current picture as a Matplotlib figure of your own, to change or save."""
        picture = Picture(self.scene.alt, self.scene.height)
        axes = self.scene.layout(picture)
        for ax, pen in zip(axes, self.pens, strict=True):
            Pen.of(ax).imitate(pen)
        self.scene.draw(self.item, self.values, *axes)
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
        """Move the controls that `values` name, and redraw once.

        If one of them cannot take its value exactly, this raises ValueError and moves none.
        """
        for name, value in values.items():
            control = self.controls.get(name)
            if control is None:
                names = ", ".join(self.controls)
                raise Refusal(f"{name} is not a control here; they are {names}.")
            if isinstance(control, Dial):
                control.checked(value)
            elif value not in control.options:
                options = ", ".join(map(repr, control.options))
                raise Refusal(f"{name} = {value!r} is not one of {options}.")
        with self._one_redraw():
            for name, value in values.items():
                self.controls[name].value = value

    def load(self, item: Any) -> None:
        """Start again from `item`."""
        controls = self.scene.controls(item)
        with self._one_redraw():
            self._base_item, self._sliders = item, {}
            for name, control in controls.items():
                control.apply(self.controls[name])
            for pen in self.pens:
                pen.refit()

    def adopt(self, item: Any) -> None:
        """Make `item` the one that Reset goes back to, and go there."""
        self.scene.controls(item)  # an item that it refuses must not replace the last good one
        self._first_item = item
        self.reset()

    def reset(self) -> None:
        """Go back to how the explorer opened."""
        with self._one_redraw():
            self.buttons["Pin"].value = False
            self.load(self._first_item)

    def _pin(self, on: bool) -> None:
        for pen in self.pens:
            pen.pin(pen.curves() if on else [])
        self.view.pin(on)
        self.redraw()

    def _offer_pin(self) -> None:
        pin, buttons = self.buttons["Pin"], list(self.toolbar.children)
        shows_pens = isinstance(self.view, SceneView)
        if pin not in buttons and shows_pens and any(pen.curves() for pen in self.pens):
            buttons.insert(buttons.index(self.buttons["Projector"]), pin)
            self.toolbar.children = buttons

    def redraw(self) -> None:
        """Draw the scene as the controls now have it."""
        if self._waiting:
            return
        for pen in self.pens:
            pen.new_frame()
        try:
            with house_style():
                readout = self.scene.draw(self.item, self.values, *self.axes)
            self._offer_pin()
            self._show(readout, None)
        except Exception as error:
            if not _is_refusal(error):
                self.refuse(f"The explorer has a fault here: {error!r}. Choose Reset.")
                raise
            self.refuse(f"No picture: {error} Move the last slider back, or choose a preset.")

    def refuse(self, why: str) -> None:
        """Show the sentence `why` in place of the picture and its numbers."""
        self._show(Readout(note=why), why)

    def say(self, notice: str) -> None:
        """Show the sentence `notice` under the readout, until the next move."""
        self.view.notice = notice

    def download(self, name: str, data: bytes) -> None:
        """Have the browser save `data` as a file called `name`."""
        self.view.send({"download": name}, [data])

    def _show(self, readout: Readout, refusal: str | None) -> None:
        self.readout, self.refusal, self._frame = readout, refusal, {}
        self._update_view()

    def _update_view(self) -> None:
        if not self._seen:
            return
        self._seen = False  # a view may move the explorer, to collect frames ahead
        try:
            with self.view.hold_sync():
                self.view.notice = ""
                self.view.show(self)
        finally:
            self._seen = True
        for formula in self._formula:
            formula.value = rf"\[{self.readout.latex}\]" if self.readout.latex else ""

    @contextmanager
    def unseen(self) -> Iterator[None]:
        """Within this `with`, a move makes no frame unasked. The browser sees only the last."""
        was_seen, self._seen = self._seen, False
        try:
            yield
        finally:
            self._seen = was_seen
            self._update_view()

    def sliders(self) -> Json:
        """Each slider's label and steps, as plain data."""
        if not self._sliders:
            dials = {name: x for name, x in self.controls.items() if isinstance(x, Dial)}
            self._sliders = with_id({"list": [{"name": x, **dials[x].described()} for x in dials]})
        return self._sliders

    def frame(self) -> Json:
        """The picture as Python draws it, in plain data. docs/explorers.md gives the format."""
        if not self._frame:
            refused = self.refusal is not None
            with house_style():
                background = self._sheet.blank() if refused else self._sheet.background()
                nothing = {"marks": "", "handles": [], "curves": []}
                moving = nothing if refused else self._sheet.moving()
            frame = {
                "background": background["id"], **moving, "refused": refused,
                "readout": self.readout._replace(latex="").html(self.scene.headline),
                "controls": {name: {"value": value} for name, value in self.values.items()},
            }  # fmt: skip
            self._frame = {"background": background, "sliders": self.sliders(), "frame": frame}
        return self._frame

    def close(self) -> None:
        """Remove the explorer from the page, and free all its widgets."""
        parts = [*self.children, *getattr(self, "buttons", {}).values(), self.layout]
        super().close()
        for part in parts:
            parts += getattr(part, "children", ())
            parts += [getattr(part, name) for name in ("layout", "style") if part.has_trait(name)]
            part.close()

    def _repr_mimebundle_(self, **options: Any) -> tuple[Json, Json]:
        """The live widget, with a still picture for readers who have no kernel."""
        bundle = super()._repr_mimebundle_(**options) | {"text/plain": str(self.readout)}
        with house_style():
            still, about = self._sheet.still(self.refusal)
        mark: Json = {"repairable": {}}  # which server_extension looks for
        return still | bundle, about | mark

    def __repr__(self) -> str:
        return f"<Explorer: {self.readout}>"
