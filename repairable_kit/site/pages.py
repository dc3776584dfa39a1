"""Turn a notebook into a page: its words, its saved outputs, its explorers and its exercises."""

import base64
import re
from html import escape
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
import jinja2
import nbformat
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from ..exercises import BANK
from ..explorers.stock_game import game
from ..widgets import Explorer
from .recording import record, saved
from .running import exercise_in, run_cells

TEMPLATES = jinja2.Environment(loader=jinja2.PackageLoader(__package__, ""), autoescape=True)
PARTS: Any = TEMPLATES.get_template("parts.html").module
OPTION = re.compile(r'^- `"?(\w)"?`:?', re.M)  # one of a question's choices, as Python takes it
NOTES = re.compile(r"\A<!-- Teacher's notes(.*)-->\s*\Z", re.S)  # a cell that no class sees


class Page(NamedTuple):
    """A page, and the notebook that it stands for, if any. `styles` are its explorers' sheets."""

    notebook: str
    title: str
    body: str
    styles: list[str]
    notes: str = ""  # the teacher's copy

    @property
    def file(self) -> str:
        return page_file(self.notebook)

    @property
    def notes_file(self) -> str:
        return self.file.replace(".html", "_notes.html")


def page_file(notebook: str) -> str:
    """The page that stands for the file `notebook`. The first lesson is the site's first page."""
    return "index.html" if notebook.startswith("00_") else notebook.replace(".ipynb", ".html")


class _Renderer(IPythonRenderer):
    """Marks formulas with brackets, so that a dollar sign on a page is always money."""

    def inline_math(self, body: str) -> str:
        return rf"\({self.escape_html(body)}\)"

    def block_math(self, body: str) -> str:
        return rf"\[{self.escape_html(body)}\]"

    def link(self, text: str, url: str, title: str | None = None) -> str:
        path, mark, place = url.partition("#")
        if "://" not in url and path:
            is_lesson = path.endswith(".ipynb")
            path = page_file(path) if is_lesson else f"notebooks/{path}"
        return super().link(text, path + mark + place, title)


def markdown(source: str) -> str:
    """`source` as HTML, less the quotes and the `%%check` that only a notebook needs."""
    source = re.sub(r"^```\w*\n%%check.*", "```text", OPTION.sub(r"- **\1.**", source), flags=re.M)
    html = MarkdownWithMath(renderer=_Renderer(escape=False)).render(source)
    html = re.sub(r'<a class="anchor-link".*?</a>', "", html)
    # A browser would otherwise start a line with the comma that follows a formula.
    html = re.sub(r"\\\((?:(?!\\\)).)*\\\)[.,;:?]", r'<span class="unbroken">\g<0></span>', html)
    return _scrolling_tables(html)


def _scrolling_tables(html: str) -> str:
    return html.replace("<table", '<div class="wide"><table').replace("</table>", "</table></div>")


def _picture(data: dict[str, Any], metadata: dict[str, Any], site: Path) -> str:
    png = base64.b64decode(data["image/png"])
    about = metadata["image/png"]
    width, height = (int.from_bytes(png[at : at + 4]) for at in (16, 20))
    shown = about.get("width", width)
    size = f'width="{shown}" height="{round(height * shown / width)}"'
    return f'<img src="{saved(png, "pictures/{}.png", site)}" alt="{escape(about["alt"])}" {size}>'


def _output(output: Any, site: Path) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return _picture(data, output.metadata, site)
    if "text/html" in data:
        return _scrolling_tables(data["text/html"])
    if "text/markdown" in data:
        return markdown(data["text/markdown"])
    if "text/latex" in data:
        formula = data["text/latex"].strip().strip("$").removeprefix(r"\displaystyle")
        return rf"\[{escape(formula, quote=False)}\]"
    text = output.get("text") or data.get("text/plain", "")
    return f"<pre>{escape(text)}</pre>"


def _exercise(label: str, question: str, code: str) -> str:
    exercise = BANK[label]()
    key: dict[str, Any] = {"hint": exercise.hint}
    if exercise.kind == "choice":
        key |= {"answer": exercise.answer, "mistakes": exercise.mistakes}
        return PARTS.exercise(label, key, OPTION.findall(question))
    if exercise.kind == "number":
        values = {"": exercise.answer, **exercise.mistakes}
        near = {hint: (float(x), exercise.margin(x)) for hint, x in values.items()}
        key |= {"answer": near.pop(""), "mistakes": near, "unit": exercise.unit}
        key |= {"whole": isinstance(exercise.answer, Integral), "sign": exercise.stated_with}
        return PARTS.exercise(label, key, letters=[])
    given = [line for line in code.splitlines() if not line.startswith(("%%", "#"))]
    return PARTS.on_paper("\n".join(given).strip() if code.startswith("%%") else "")


def _style_sheet(css: str, site: Path) -> str:
    """Save `css`, and its font apart: a Content-Security-Policy may allow only the site's files."""
    for url, font in re.findall(r"(data:font/woff;base64,([^)]+))", css):
        css = css.replace(url, saved(base64.b64decode(font), "font-{}.woff", site / "static"))
    return saved(css.encode(), "static/view-{}.css", site)


def _explorer(explorer: Explorer, moves: list[Any], name: str, site: Path) -> str:
    still = _picture(*explorer.figure._repr_mimebundle_(), site)
    kind, index = record(explorer, moves, site)

    # The notebook's own view, as a plain script: a page in a folder may not import a module.
    module = explorer.view._esm.replace("export default", "return")
    source = f'document.currentScript.view = (() => {{\n"use strict";\n{module}\n}})();\n'
    view = saved(source.encode(), "static/view-{}.js", site)

    choices = {} if explorer.view.draws_itself else explorer.choices  # such a view has its own
    presets = [preset.name for preset in explorer.scene.presets]
    can_pin = explorer.view.draws_itself and explorer.buttons["Pin"] in explorer.toolbar.children
    html = str(PARTS.explorer(name, kind, index, view, still, choices, presets, can_pin))
    if any(isinstance(x, widgets.FileUpload) for x in explorer.buttons.values()):
        html += str(PARTS.needs_python("Reading and saving your own files"))
    return html


def _teachers_copy(cells: list[Any]) -> str:
    """A notebook's words with its notes and answers unfolded, or "" if it has no notes."""
    texts = [cell.source for cell in cells if cell.cell_type == "markdown"]
    words = "\n\n".join(NOTES.sub(r"<aside>\1</aside>", text) for text in texts)
    unfolded = words.replace("<details>", "<details open>").replace(r"\Large", "")
    return markdown(unfolded) if any(map(NOTES.match, texts)) else ""


def build_page(file: Path, site: Path) -> Page:
    """The page for the notebook `file`. Its pictures and frames are written into `site`."""
    cells = nbformat.read(file, as_version=4).cells
    title = cells[0].source.partition("\n")[0].lstrip("# ")
    explorers = run_cells(cells, file.parent, {})
    parts: list[str] = []
    for place, cell in enumerate(cells):
        parts += map(PARTS.anchor, cell.metadata.get("old_anchors", []))
        if cell.cell_type == "markdown":
            words = re.sub(r"\n---\n\s*(Previous|Next): .*\s*$", "", cell.source)
            parts.append(markdown(NOTES.sub("", words)))
            continue
        is_hidden = cell.metadata.get("jupyter", {}).get("source_hidden")
        code = "" if is_hidden else markdown(f"```python\n{cell.source}\n```")
        if what := cell.metadata.get("needs_python"):
            parts.append(PARTS.needs_python(what))
        if place in explorers:
            moves = cell.metadata.get("moves", [])
            parts.append(_explorer(explorers[place], moves, f"cell-{place}", site))
            parts.append(code and PARTS.folded("Its code", code))
        elif label := exercise_in(cell.source):
            parts.append(_exercise(label, cells[place - 1].source, cell.source))
        elif not cell.outputs and "import " in cell.source.partition("\n")[0]:
            parts.append(code and PARTS.folded("The imports", code))
        else:
            outputs = "".join(_output(output, site) for output in cell.outputs)
            parts += [code, outputs and f'<div class="output">{outputs}</div>']
    styles = dict.fromkeys(_style_sheet(x.view._css, site) for x in explorers.values())
    body = "\n".join(filter(None, parts))
    return Page(file.name, title, body, list(styles), _teachers_copy(cells))


def pages_for_a_class(pages: list[Page], site: Path) -> dict[str, Page]:
    """By file: the game on its own, and the teacher's copy of each of `pages` that has one."""
    play = game()
    body, styles = _explorer(play, [], "game", site), [_style_sheet(play.view._css, site)]
    copies = {x.notes_file: Page("", x.title, PARTS.notes(x), []) for x in pages if x.notes}
    return copies | {"play.html": Page("", "Run the stock point", PARTS.play(body), styles)}
