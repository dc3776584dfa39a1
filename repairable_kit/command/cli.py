"""Open the course, build its website, set and mark homework, or plan a file of items."""

import argparse
import io
import os
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from repairable_lib.catalogue.solver import solve_catalogue
from repairable_lib.catalogue.writing import check_output, save_plan, write_plan
from repairable_lib.item import UNIT_COSTS

from ..spreadsheets.numbers import read_cell
from ..spreadsheets.reading import read_catalogue
from ..spreadsheets.template import TEMPLATE, save_template
from .course import update_course
from .launch import open_course
from .progress import counted, working

LIMIT_FLAGS = {
    "P": ("--max-orders", "most procurements a year"),
    "L": ("--max-inductions", "most repair inductions a year"),
    "I1": ("--max-investment", "most dollars in one bought lot of every item (needs C1)"),
    "I2": ("--max-repair-value", "most dollars in one repair lot of every item (needs C2)"),
}
REPORTS = {
    "removed": "Removed {}, which you had not changed. The course has renamed or replaced it.",
    "kept": "Kept your {}, which differs from the course's. Rename it to get a fresh copy.",
    "retired": "Kept your {}, though the course has renamed or replaced it.",
}


def _limit(text: str) -> str:
    if not read_cell(text).values or read_cell(text).is_percent:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number")
    return text


def _column(text: str) -> tuple[str, str]:
    meaning, _, heading = text.partition("=")
    if not (meaning and heading):
        raise argparse.ArgumentTypeError(f'write it as D="Units issued", not as {text!r}')
    return meaning, heading


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="repairable", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder and open it",
        epilog="Other options go to JupyterLab; write them as --port=9000.",
        allow_abbrev=False,
    )
    lab.add_argument(
        "folder", nargs="?", type=Path, default="repairable-course", help="default: %(default)s"
    )
    lab.add_argument("--copy-only", action="store_true", help="stop after the copy")

    site = commands.add_parser("site", help="build the course as a website")
    site.add_argument(
        "folder", nargs="?", type=Path, default="repairable-site", help="default: %(default)s"
    )

    homework = commands.add_parser("homework", help="set homework, with an item for each student")
    homework.add_argument("source", metavar="roster", type=Path, help="a list or table of names")
    homework.add_argument("folder", type=Path, help="a new folder, or a set to add latecomers to")
    homework.add_argument("--seed", metavar="TEXT", help="other text gives other items")
    for flag, holds in (("--name", "all or part of the name"), ("--id", "an ID, login or email")):
        about = f"a column with {holds}; may be repeated"
        homework.add_argument(flag, action="append", default=[], metavar="HEADING", help=about)
    homework.add_argument("--encoding", help="the roster's encoding, such as cp1250")

    mark = commands.add_parser("mark", help="mark the homework that has come back")
    mark.add_argument("folder", type=Path, help="the folder that `repairable homework` wrote")
    mark.add_argument("returned", nargs="+", type=Path, help="each zip, folder or late notebook")

    template = commands.add_parser("template", help="write a file of items to fill in")
    template.add_argument("file", nargs="?", type=Path, help="default: standard output")

    solve = commands.add_parser("solve", help="find the best lots for a file of items")
    solve.add_argument("file", type=Path, help="CSV or workbook with D, r0, r2, A1, A2, h1, h2")
    for name, (flag, meaning) in LIMIT_FLAGS.items():
        solve.add_argument(flag, dest=name, type=_limit, help=meaning)
    solve.add_argument(
        "--whole-units", action="store_true",
        help="whole lots, each item under its cheaper rule: on the clock, or just in time",
    )  # fmt: skip
    solve.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
    solve.add_argument("--force", action="store_true", help="replace an output that is not a plan")
    solve.add_argument("--encoding", help="the file's encoding, such as cp1250")
    solve.add_argument("--decimal", choices=".,", metavar="MARK", help="the file's decimal mark")
    solve.add_argument(
        "--column", type=_column, action="append", default=[], metavar="SYMBOL=HEADING",
        help='what a column means, as in D="Units issued" or "D per month"=Usage; may be repeated',
    )  # fmt: skip
    return parser


def _lab(options: argparse.Namespace, for_jupyter: list[str]) -> int:
    folder = options.folder.expanduser().resolve()
    outcomes = update_course(folder)
    count = Counter(outcomes.values())
    copied, refreshed = count["copied"], count["refreshed"]
    print(f"The course is in {folder} ({copied} files copied, {refreshed} refreshed).")
    for name, outcome in outcomes.items():
        if outcome in REPORTS:
            print(REPORTS[outcome].format(name))
    sys.stdout.flush()
    return 0 if options.copy_only else open_course(folder, for_jupyter)


def _site(options: argparse.Namespace) -> int:
    from ..site import build_site  # it loads Matplotlib and SymPy

    build_site(options.folder)
    return 0


def _homework(options: argparse.Namespace) -> int:
    from ..homework import marking, roster, setting  # they load SymPy

    folder, notes = options.folder.expanduser(), list[str]()
    if options.command == "mark":
        notes = marking.mark_homework(folder, [x.expanduser() for x in options.returned], counted)
    else:
        source = options.source.expanduser()
        entries = roster.read_roster(source, notes, options.name, options.id, options.encoding)
        notes += setting.set_homework(entries, folder, options.seed, counted)
    print(*notes, sep="\n")
    return 0


def _template(options: argparse.Namespace) -> int:
    if options.file is None:
        print(TEMPLATE, end="")
    elif options.file.expanduser().exists():
        raise ValueError(f"{options.file} is already there. Choose another name.")
    else:
        print(f"Fill in {save_template(options.file)}, with one row for each item.")
    return 0


def _limits(options: argparse.Namespace) -> tuple[dict[str, Any], list[str]]:
    """The limits given, and a note on each that could be read two ways, as 17.200 can."""
    limits, notes = {}, []
    for name, (flag, _) in LIMIT_FLAGS.items():
        if (text := getattr(options, name)) is not None:
            values = read_cell(text).values
            # With decimal commas, either mark before exactly three digits marks thousands.
            mark = "," if options.decimal == "," and "," not in text else "."
            limits[name] = values.get(mark, min(values.values()))
            if len(set(values.values())) > 1 and (options.decimal == "," or "." in text):
                notes.append(f"{flag} {text} was read as {limits[name]:.12g}.")
    return limits, notes


def _solve(options: argparse.Namespace) -> int:
    source, output = options.file.expanduser(), options.output and options.output.expanduser()
    if output:
        if output.exists() and source.exists() and output.samefile(source):
            raise ValueError(f"--output {output} is the input file. Choose another name.")
        if output.suffix.lower().startswith((".xls", ".ods")):
            raise ValueError(f"--output {output} would hold CSV, not a workbook. End it in .csv.")
        check_output(output, options.force)
    columns = dict(options.column)
    if len(columns) < len(options.column):
        raise ValueError("--column gives one symbol twice; keep one.")
    limits, notes = _limits(options)
    with working("Reading the items"):
        catalogue = read_catalogue(
            source, encoding=options.encoding, decimal=options.decimal, columns=columns
        )
    try:
        with working(f"Planning {len(catalogue):,} items"):
            plan = solve_catalogue(catalogue, **limits, whole_units=options.whole_units)
    except ValueError as error:  # how a limit or a price was read may be the cause
        prices = [note for note in catalogue.notes if note.startswith(UNIT_COSTS)]
        raise ValueError(" ".join([str(error), *notes, *prices])) from error
    if output:
        with working("Writing the plan"):
            save_plan(plan, output, force=options.force)
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        with nullcontext() if sys.stdout.isatty() else working("Writing the plan"):
            write_plan(plan, sys.stdout)
            sys.stdout.flush()
    print(*notes, plan, sep="\n", file=sys.stderr)  # the plan's summary ends with any warning
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these `arguments`, or those of the process; return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Redirected output on Windows cannot spell every folder's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and (options.command != "lab" or options.copy_only):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        if options.command == "lab":
            return _lab(options, others)
        commands = {"site": _site, "template": _template, "solve": _solve}
        return (commands | {"homework": _homework, "mark": _homework})[options.command](options)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, ArithmeticError) as error:
        print(f"repairable: {error}", file=sys.stderr)
    except MemoryError:
        print(
            "repairable: out of memory. Close other programs, or split the file.", file=sys.stderr
        )
    except KeyboardInterrupt:
        print("repairable: interrupted.", file=sys.stderr)
        return 130
    return 1
