"""Copy the installed course to a folder of the learner's own."""

import filecmp
import shutil
from pathlib import Path
from typing import NamedTuple

PARTS = ("notebooks", "figures")


class Copied(NamedTuple):
    """Paths within the folder: files just written, and files that differ and were left alone."""

    added: list[Path]
    kept: list[Path]


def course_source() -> Path:
    """Where the original notebooks are: in the checkout, or where the wheel put them."""
    beside = Path(__file__).resolve().parent.parent
    packaged = beside / "repairable_course"
    return packaged if packaged.is_dir() else beside


def copy_course(folder: Path) -> Copied:
    """Add the course's files that `folder` lacks. No existing file is ever replaced."""
    source, result = course_source(), Copied([], [])
    for original in sorted(file for part in PARTS for file in (source / part).rglob("*")):
        name = original.relative_to(source)
        if original.is_dir() or any(part.startswith((".", "__")) for part in name.parts):
            continue
        target = folder / name
        if not (target.exists() or target.is_symlink()):
            target.parent.mkdir(parents=True, exist_ok=True)
            # Half a file would pass for the learner's own work the next time.
            draft = target.with_name(f".{target.name}.part")
            shutil.copyfile(original, draft)
            draft.replace(target)
            result.added.append(name)
        elif not (target.is_file() and filecmp.cmp(original, target, shallow=False)):
            result.kept.append(name)
    return result
