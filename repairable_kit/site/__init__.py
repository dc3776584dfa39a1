"""The course as static pages, with explorers that replay frames recorded from Python."""

import json
import os
import shutil
import signal
import tempfile
import time
import zipfile
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from importlib import metadata
from multiprocessing import active_children, get_context
from pathlib import Path

from pygments.formatters import HtmlFormatter

from repairable_lib.helpers.checks import Refusal

from ..checker import replies, units
from ..course_files import course_files, course_source
from ..widgets import script
from .folder import draft_of
from .pages import TEMPLATES, Page, build_page, page_file, pages_for_a_class

__all__ = ["build_site"]

HERE = Path(__file__).parent
MATHJAX = "sphinx-mathjax-offline"
MOST_WORKERS = 4
WORKER_DIED = "A worker process died (out of memory?), so the build stopped. Nothing was changed."
RENAMED = {"13_reference.ipynb": "reference.ipynb"}  # old addresses must still lead somewhere
ZIP, PACKAGES = "repairable-course.zip", ("repairable_lib", "repairable_kit")
START = ("start.py", "pyproject.toml", "requirements.txt", "README.md")


def _copy_mathjax(target: Path) -> None:
    try:
        source = Path(str(metadata.distribution(MATHJAX).locate_file(f"{MATHJAX}/static/mathjax")))
    except metadata.PackageNotFoundError:
        raise Refusal(
            f"The site's formulas need the `site` extra. Run: pip install {MATHJAX}"
        ) from None
    shutil.copytree(source / "output/chtml/fonts/woff-v2", target / "output/chtml/fonts/woff-v2")
    shutil.copyfile(source / "tex-chtml-full.js", target / "tex-chtml-full.js")


def _write_static(static: Path) -> None:
    shutil.copytree(HERE / "static", static)
    _copy_mathjax(static / "mathjax")
    words = {name: x for name, x in vars(replies).items() if name.isupper()}
    words |= {"WORDS": units.WORDS, "PER": units.PER}
    (static / "shared.js").write_text(f"{script()}\nconst SAY = {json.dumps(words)};", "utf-8")
    light, dark = (
        HtmlFormatter(style=style).get_token_style_defs(".highlight")
        for style in ("xcode", "github-dark")
    )
    rules = ["@media print, (prefers-color-scheme: light) {", *light, "}"]
    rules += ["@media screen and (prefers-color-scheme: dark) {", *dark, "}"]
    (static / "code.css").write_text("\n".join(rules), "utf-8")


def _zip_course(site: Path) -> str | None:
    """Zip all that `python start.py` needs, and name the file. A wheel's course has no start.py."""
    source = course_source()
    if not (source / "start.py").exists():
        return None
    with zipfile.ZipFile(site / ZIP, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        code = [x for name in PACKAGES for x in (source / name).rglob("*.*") if x.suffix != ".pyc"]
        for file in sorted([*code, *(source / name for name in {*START, *course_files(source)})]):
            archive.write(file, "repairable-course" / file.relative_to(source))
    return ZIP


def _build_pages(notebooks: Sequence[Path], site: Path) -> list[Page]:
    workers = min(os.cpu_count() or 1, MOST_WORKERS, len(notebooks))
    leave_ctrl_c_to_us = signal.signal, (signal.SIGINT, signal.SIG_IGN)
    pages, not_ours = [], set(active_children())
    with ProcessPoolExecutor(workers, get_context("spawn"), *leave_ctrl_c_to_us) as pool:
        try:
            for job in as_completed([pool.submit(build_page, x, site) for x in notebooks]):
                pages.append(job.result())
                print(f"[{len(pages)}/{len(notebooks)}] {pages[-1].title}", flush=True)
        except BrokenExecutor:
            raise ChildProcessError(WORKER_DIED) from None
        finally:  # a failure or Ctrl+C must not wait for the other lessons
            for worker in set(active_children()) - not_ours:
                worker.terminate()
    return sorted(pages)


def build_site(folder: Path | str) -> None:
    """Build the whole course as static pages in `folder`, and print the progress.

    The folder must be new, empty or an earlier site, which stays whole if the build fails. Lessons
    are recorded in several processes, so a script must call this under
    `if __name__ == "__main__":`. It takes a few minutes.

    >>> build_site("repairable-site")  # doctest: +SKIP
    """
    folder, started = Path(folder).expanduser().resolve(), time.monotonic()
    with draft_of(folder) as site, tempfile.TemporaryDirectory() as scratch:
        _write_static(site / "static")
        for name in course_files(course_source()):
            for copy in (site / name, Path(scratch, name)):  # lessons may write files as they run
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(course_source() / name, copy)
        notebooks = sorted(Path(scratch).glob("notebooks/*.ipynb"))
        print(f"Recording {len(notebooks)} lessons. This takes a few minutes.", flush=True)
        pages, template = _build_pages(notebooks, site), TEMPLATES.get_template("page.html")
        whole = {"pages": pages, "archive": _zip_course(site)}
        for before, page, after in zip([None, *pages], pages, [*pages[1:], None], strict=False):
            html = template.render(whole, page=page, before=before, after=after)
            (site / page.file).write_text(html, encoding="utf-8")
        for file, page in pages_for_a_class(pages, site).items():
            (site / file).write_text(template.render(whole, page=page), encoding="utf-8")
        for old, new in RENAMED.items():
            shutil.copyfile(site / "notebooks" / new, site / "notebooks" / old)
            shutil.copyfile(site / page_file(new), site / page_file(old))
        (site / ".nojekyll").touch()  # tells GitHub Pages to serve the files as they are
        size = sum(file.stat().st_size for file in site.rglob("*") if file.is_file())
    print(f"Built {size / 1e6:.1f} MB in {time.monotonic() - started:.0f} s.")
    print(f"Open {(folder / 'index.html').as_uri()}")
