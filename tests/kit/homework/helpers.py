"""What the tests of homework share: the commands, and notebooks as students return them."""

import csv
import json
import shutil
from pathlib import Path

from repairable_kit.command.cli import main
from repairable_kit.homework.problem import NUMERIC
from tools.benchmark_homework import read_csv

FILES = Path(__file__).with_name("files")


def set_for(roster, folder, *options):
    """Set homework for a list of names, or for a table as text or as a file; return the key."""
    if not isinstance(roster, Path):
        text = roster if isinstance(roster, str) else "\n".join(roster)
        roster = folder.with_suffix(".csv" if isinstance(roster, str) else ".txt")
        roster.write_text(text, "utf-8")
    assert main(["homework", str(roster), str(folder), *options]) == 0
    return read_csv(folder / "key.csv")


def old_set(folder):
    """The key that 0.3 wrote for Student A and Student B with the seed b, and A's notebook."""
    (folder / "handout").mkdir(parents=True)
    key = read_csv(Path(shutil.copy(FILES / "set_0.3" / "key.csv", folder)))
    shutil.copy(FILES / "set_0.3" / "handout_A.json", folder / key[0]["file"])
    return key


def marked(folder, *returned):
    assert main(["mark", *map(str, [folder, *returned])]) == 0
    return read_csv(folder / "marks.csv")


def right(row):
    return {name: f"{float(row[name]):.3g}" for name in NUMERIC if name in row}


def filled(handout, typed, after=None, above=""):
    """The text of a notebook with these answers, and new cells `after` the cells of some ids."""
    notebook, cells = json.loads(handout.read_text("utf-8")), []
    for cell in notebook["cells"]:
        if cell["source"].startswith("%%"):
            magic, _, text = cell["source"].partition("\n")
            cell["source"] = f"{above}{magic}\n{typed.get(magic.split()[-1].strip('%'), text)}"
        cells.append(cell)
        if cell["id"] in (after or {}):
            cells.append({"cell_type": "markdown", "source": after[cell["id"]]})
    return json.dumps(notebook | {"cells": cells})


def write_csv(file, rows, encoding="utf-8", **form):
    with file.open("w", encoding=encoding, newline="") as stream:
        writer = csv.DictWriter(stream, rows[0], **form)
        writer.writeheader()
        writer.writerows(rows)
