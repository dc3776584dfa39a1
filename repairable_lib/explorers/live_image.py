"""The widget that carries an explorer's picture to the browser."""

import base64

import ipywidgets as widgets
import traitlets


def _as_data_url(png: bytes, _: widgets.Widget) -> bytes:
    return b"data:image/png;base64," + base64.b64encode(png)


class LiveImage(widgets.Image):
    """An Image whose `value` is a PNG, sent as a data URL.

    The browser shows a data URL at once. Plain bytes become a blob, which it must then fetch.
    """

    value = traitlets.Bytes().tag(sync=True, to_json=_as_data_url)
    format = traitlets.Unicode("url").tag(sync=True)
    # The browser turns a tooltip into the image's title, but only if this trait exists.
    description = traitlets.Unicode("").tag(sync=True)
