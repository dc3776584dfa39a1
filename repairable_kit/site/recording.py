"""Record an explorer's frames in files that static/replay.js loads as it needs them."""

import base64
import gzip
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..course_files import digest
from ..widgets import Dial, Explorer, Values
from ..widgets.frames import Json, with_id
from ..widgets.view import View
from .positions import choose_stops, sweeps

FRAMES, FRAMES_A_FILE = "frames/{}.js", 50
LARGE = 20_000  # characters of a view's state that are worth a file of their own


def saved(content: bytes, pattern: str, folder: Path) -> str:
    """Save a file under a name that comes from its content, so that no browser keeps an old one."""
    name = pattern.format(digest(content)[:12])
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(content)
    return name


def _packed(data: Any) -> bytes:
    """A script, because a page that is opened from a folder may not fetch a data file."""
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    packed = base64.b64encode(gzip.compress(text.encode(), mtime=0))
    return b'document.currentScript.packed = "%s";\n' % packed


def _record_run(explorer: Explorer, item: Any, run: Sequence[Values]) -> Json:
    explorer.load(item)  # axes remember where they have been, so each run starts afresh
    frames, backgrounds = [], {}
    for values in run:
        explorer.set(**values)
        shown = explorer.frame()
        frames.append(shown["frame"])
        backgrounds[shown["background"]["id"]] = shown["background"]
    return {"frames": frames, "backgrounds": backgrounds}


def _record_scene(explorer: Explorer, item: Any, moves: list[Values], site: Path) -> Json:
    """Record from one start. A position is listed as its file, its place there, and its stops."""
    opening, shown = explorer.values, explorer.frame()
    specs, prompts = shown["sliders"]["list"], [_exact(explorer, move) for move in moves]
    steps = {x["name"]: x["steps"] for x in specs if not x["disabled"]}
    choices = {name: list(x.options) for name, x in explorer.choices.items()}
    dragged = [(x["x"][0], x["y"][0]) for x in shown["frame"]["handles"] if x.keys() >= {"x", "y"}]
    dragged = [pair for pair in dict.fromkeys(dragged) if steps.keys() >= set(pair)]
    stops, is_complete = choose_stops(steps, choices, dragged, [opening, *prompts])
    runs = sweeps(opening, stops, [list(stops)] if is_complete else dragged, prompts)
    parts = [run[at:][:FRAMES_A_FILE] for run in runs for at in range(0, len(run), FRAMES_A_FILE)]

    stops = {name: stops.get(name, [value]) for name, value in opening.items()}
    files, positions = [], []
    for number, part in enumerate([[opening], *parts]):
        files.append(FRAMES.format(digest(repr([item, shown, part]).encode())[:12]))
        if not (site / files[-1]).exists():  # another page may show the same explorer
            (site / files[-1]).write_bytes(_packed(_record_run(explorer, item, part)))
        for place, values in enumerate(part):
            positions.append([number, place, *(stops[n].index(values[n]) for n in stops)])
    specs = [x if x["disabled"] else x | {"steps": stops[x["name"]]} for x in specs]
    recorded = {"stops": stops, "files": files, "positions": positions}
    return recorded | {"sliders": with_id({"list": specs}), "complete": is_complete}


def _record_view(explorer: Explorer, site: Path) -> Json:
    """A view with a script of its own is sent its whole state. Pages share the large parts."""
    explorer.view.show(explorer)
    names = set(explorer.view.trait_names(sync=True)) - set(View.class_trait_names())
    state = explorer.view.get_state(sorted(x for x in names if not x.startswith("_")))
    large = {n: saved(_packed(x), FRAMES, site) for n, x in state.items() if len(str(x)) > LARGE}
    return {"small": {name: x for name, x in state.items() if name not in large}, "large": large}


def _exact(explorer: Explorer, move: Values) -> Values:
    """A prompt's values as the controls hold them."""
    controls = {name: explorer.controls[name] for name in move if name != "preset"}
    return {n: x.checked(move[n]) if isinstance(x, Dial) else move[n] for n, x in controls.items()}


def record(explorer: Explorer, moves: Sequence[Values], site: Path) -> tuple[str, str]:
    """Write what `explorer` needs into `site`. Gives its kind, and the file of its index.

    `moves` are the positions that the lesson's prompts ask for, each from the opening or from the
    "preset" that it names.
    """
    items = {"Reset": explorer._first_item} | {x.name: x for x in explorer.scene.presets}
    # A preset that is the opening item shares its frames.
    first = {name: next(n for n, x in items.items() if x == item) for name, item in items.items()}
    starts: dict[str, Json] = {}
    (site / FRAMES).parent.mkdir(parents=True, exist_ok=True)
    with explorer.unseen():
        for name in dict.fromkeys(first.values()):
            explorer.load(items[name])
            if explorer.view.draws_itself:
                kind = f"own-view {type(explorer.view).__name__.lower()}"  # for its own CSS
                starts[name] = _record_view(explorer, site)
            else:
                own = [x for x in moves if first[x.get("preset", "Reset")] == name]
                starts[name] = _record_scene(explorer, items[name], own, site)
                is_complete = all(start["complete"] for start in starts.values())
                kind = "all-positions" if is_complete else "some-positions"
    return kind, saved(_packed({"starts": starts, "buttons": first}), FRAMES, site)
