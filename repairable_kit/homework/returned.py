"""Find each student's work among the files that came back. They are read as data, and never run."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from repairable_lib import Refusal

from .answering import MAGIC, WHO, typed
from .problem import asks
from .tables import Student, plain, sign_ins, spelling

MOST_FILES, MOST_MB, MOST_MB_EACH = 5000, 1000, 20
AGAIN = "\n(and in another place)\n"
HIDDEN = r"(^|/)\.(ipynb_checkpoints/|_|DS_Store)"
GIVEN = r"(?m)\A# Homework: (?s:.*)|^(%reload_ext|# The class|SHEETS =) .*"  # the first cells
NO_ID = r"\d{4}(-\d\d){2,}|\d+_assignsubmission"  # numbers that Blackboard and Moodle add
Work = dict[str, str]  # the answer to "Q1", and all else that was written "beside Q1" or "apart"


class Copy(NamedTuple):
    file: str
    work: Work
    named_for: str  # another student than the sheet's, if the file's name points to one


def add(work: Work, place: str, text: str) -> None:
    """Add to what a student wrote in this `place`. Two answers that differ are both kept."""
    work[place] = AGAIN.join(dict.fromkeys(filter(None, [work.get(place), text.strip()])))


def _files(source: Path) -> Iterator[tuple[str, Callable]]:
    """The name of each file in a folder or a zip, and how to open it. Nothing is written out."""
    if source.is_dir():
        for file in sorted(filter(Path.is_file, source.rglob("*"))):
            yield file.relative_to(source).as_posix(), partial(file.open, "rb")
    elif source.is_file() and source.suffix.lower() != ".zip":
        yield source.name, partial(source.open, "rb")
    else:
        try:
            archive = ZipFile(source)
        except (BadZipFile, FileNotFoundError):
            raise Refusal(f"{source} is not there, or is a damaged zip.") from None
        with archive:
            parts = [x for x in archive.infolist() if not x.is_dir()]
            is_large = parts[MOST_FILES:] or sum(x.file_size for x in parts) > MOST_MB * 1e6
            # Python unpacks only stored and deflated files a little at a time.
            if is_large or any(x.compress_type > ZIP_DEFLATED for x in parts):
                limit = f"{MOST_FILES:,} files and {MOST_MB:,} MB"
                raise Refusal(f"{source} is not a plain zip within {limit}. Unzip it yourself.")
            yield from ((x.filename, partial(archive.open, x)) for x in parts)


def _read_work(cells: list[str], questions: dict[str, str]) -> Work:
    """All that a student wrote. What is outside an answer is beside the question above it."""
    work, place = Work(), "apart"
    for cell in cells:
        words, *magics = re.split(f"(?m)^(?={MAGIC})", re.sub(GIVEN, "", cell))
        for number, (name, ask) in enumerate(questions.items(), 1):
            if words.startswith(label := f"**{number}.**"):
                place, words = f"beside {name}", words.removeprefix(label).replace(ask, "")
        is_comment = magics and not re.sub("#.*", "", words).strip()
        add(work, "apart" if is_comment else place, words)
        for magic in magics:
            name, text = typed(magic)
            place = f"beside {name}" if name in questions else place
            add(work, *((name, text) if name in (*questions, WHO) else (place, magic)))
    return work


def _aliases(student: Student) -> set[str]:
    """How a file's name may spell a student: by an ID, or by their names from any one on."""
    names = re.findall(r"[^\W_]+", plain(student.bare_name))
    ids = (re.sub(r"@.*|[\W_]", "", plain(x)) for x in student.ids.values())
    return {"".join(names[i:] + names[:i]) for i in range(len(names))} | {x for x in ids if x[2:]}


def _named_for(file: str, owner: Student, aliases: dict[str, str]) -> str:
    words = re.findall(r"[^\W_]+", plain(re.sub(NO_ID, "", file)))
    runs = {"".join(words[i : i + size]) for i in range(len(words)) for size in range(1, 7)}
    own = " ".join(runs & _aliases(owner))  # "Ann Lee" within "Jo Ann Lee" is nobody else
    return next((aliases[x] for x in sorted(runs) if x in aliases and x not in own), "")


def collect(sources: list[Path], students: list[Student], asked: list[str]) -> tuple[dict, dict]:
    """Each sheet's copies, by its code; and the files that are nobody's, by the reason."""
    found, unmarked = defaultdict(list), defaultdict(list)
    questions, opens = asks(asked), sign_ins(students)
    aliases = {alias: student.name for student in students for alias in _aliases(student)}
    for file, opened in (x for y in sources for x in _files(y) if not re.search(HIDDEN, x[0])):
        try:
            with opened() as stream:
                notebook = json.loads(stream.read(MOST_MB_EACH * 10**6))
            work = _read_work(["".join(cell["source"]) for cell in notebook["cells"]], questions)
        except Exception:  # zip and JSON raise many kinds
            why = f"Damaged, or over {MOST_MB_EACH} MB" if ".ipynb" in file else "Not a notebook"
            unmarked[why].append(file)
            continue
        codes = set(re.findall(r"sheet-(\w{10})\b", str(notebook)))
        owners = [x for x in students if x.code in codes]
        if owners and WHO in work:  # the class's notebook has every code
            owners = [opens[who]] if (who := spelling(work.pop(WHO))) in opens else []
        if len(owners) == 1:
            found[owners[0].code].append(Copy(file, work, _named_for(file, owners[0], aliases)))
        else:
            why = f"From another set, or not marked until you correct the ID under {WHO} in it"
            unmarked[why if any(work.values()) else "Untouched"].append(file)
    return found, unmarked
