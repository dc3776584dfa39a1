"""The `repairable` command: `lab` opens the course, `solve` plans a catalogue."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .catalogue.cells import read_number
from .catalogue.reading import read_catalogue
from .catalogue.solver import solve_catalogue
from .catalogue.writing import save_plan, write_plan
from .course import copy_course
from .launch import open_course

LIMIT_FLAGS = {
    "P": ("--max-orders", "most procurements a year"),
    "L": ("--max-inductions", "most repair inductions a year"),
    "I1": ("--max-investment", "most dollars in one bought lot of every item (needs C1)"),
    "I2": ("--max-repair-value", "most dollars in one repair lot of every item (needs C2)"),
}


def _limit(text: str) -> float:
    """Takes the 17,006.78 that an error message suggests."""
    try:
        return read_number(text, ".", is_rate=False, percent_column=False)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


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

    solve = commands.add_parser("solve", help="find the best lots for a file of items")
    solve.add_argument("file", type=Path, help="CSV, TSV or xlsx with D, r0, r2, A1, A2, h1, h2")
    for name, (flag, meaning) in LIMIT_FLAGS.items():
        solve.add_argument(flag, dest=name, type=_limit, help=meaning)
    solve.add_argument("--output", type=Path, metavar="FILE", help="default: standard output")
    solve.add_argument("--force", action="store_true", help="replace an output that is not a plan")
    solve.add_argument("--encoding", help="the file's encoding, such as cp1250")
    solve.add_argument("--decimal", choices=".,", metavar="MARK", help="its decimal mark: . or ,")
    return parser


def _lab(options: argparse.Namespace, for_jupyter: list[str]) -> int:
    folder = options.folder.expanduser().resolve()
    added, kept = copy_course(folder)
    print(f"The course is in {folder} ({len(added)} files copied).")
    for name in kept:
        print(f"Kept your {name}, which differs from the course's. Rename it to get a fresh copy.")
    sys.stdout.flush()
    return 0 if options.copy_only else open_course(folder, for_jupyter)


def _solve(options: argparse.Namespace) -> int:
    source, output = options.file.expanduser(), options.output and options.output.expanduser()
    catalogue = read_catalogue(source, encoding=options.encoding, decimal=options.decimal)
    if output and output.exists() and output.samefile(source):
        raise ValueError(f"--output {output} is the input file. Choose another name.")
    if output and output.suffix.lower() in (".xlsx", ".xls"):
        raise ValueError(f"--output {output} would hold CSV, not a workbook. End it in .csv.")
    plan = solve_catalogue(catalogue, **{name: getattr(options, name) for name in LIMIT_FLAGS})
    if output:
        save_plan(plan, output, force=options.force)
    else:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        write_plan(plan, sys.stdout)
        sys.stdout.flush()
    print(plan, file=sys.stderr)
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and (options.command == "solve" or options.copy_only):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        return _lab(options, others) if options.command == "lab" else _solve(options)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, OSError, ArithmeticError) as error:
        print(f"repairable: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
