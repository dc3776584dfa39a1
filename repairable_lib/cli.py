"""The `repairable` command: open the course, build its website, or plan a file of items."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from . import interrupts
from .catalogue.cells import read_number
from .catalogue.reading import read_catalogue
from .catalogue.solver import solve_catalogue
from .catalogue.template import TEMPLATE, save_template
from .catalogue.writing import save_plan, write_plan
from .course import update_course
from .launch import open_course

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

    site = commands.add_parser("site", help="build the course as a website")
    site.add_argument(
        "folder", nargs="?", type=Path, default="repairable-site", help="default: %(default)s"
    )

    template = commands.add_parser("template", help="write a file of items to fill in")
    template.add_argument("file", nargs="?", type=Path, help="default: standard output")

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
    outcomes = update_course(folder)
    copied, refreshed = map(list(outcomes.values()).count, ("copied", "refreshed"))
    print(f"The course is in {folder} ({copied} files copied, {refreshed} refreshed).")
    for name, outcome in outcomes.items():
        if outcome in REPORTS:
            print(REPORTS[outcome].format(name))
    sys.stdout.flush()
    return 0 if options.copy_only else open_course(folder, for_jupyter)


def _site(options: argparse.Namespace) -> int:
    from .site import build_site  # it loads Matplotlib and SymPy

    build_site(options.folder.expanduser())
    return 0


def _template(options: argparse.Namespace) -> int:
    if options.file is None:
        print(TEMPLATE, end="")
    elif options.file.expanduser().exists():
        raise ValueError(f"{options.file} is already there. Choose another name.")
    else:
        print(f"Fill in {save_template(options.file)}, with one row for each item.")
    return 0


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
    """Run the command with these `arguments`, or those of the process; return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Redirected output on Windows cannot spell every folder's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = _parser()
    options, others = parser.parse_known_args(arguments)
    if others and (options.command != "lab" or options.copy_only):
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        interrupts.loaded()
        if options.command == "lab":
            return _lab(options, others)
        return {"site": _site, "template": _template, "solve": _solve}[options.command](options)
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, ArithmeticError) as error:
        print(f"repairable: {error}", file=sys.stderr)
    except MemoryError:
        print(
            "repairable: out of memory. Close other programs, or split the file.", file=sys.stderr
        )
    except KeyboardInterrupt:
        print(interrupts.MESSAGE, file=sys.stderr)
        return interrupts.STATUS
    return 1
