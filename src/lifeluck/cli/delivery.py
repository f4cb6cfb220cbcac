"""The options that say where a report goes: the terminal, JSON, CSV, a plot or a page."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lifeluck.base.errors import InputError
from lifeluck.base.notices import collect

if TYPE_CHECKING:
    from lifeluck.reports.section import Report

PLOT_FORMATS = (".pdf", ".png", ".svg")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print every number as JSON")
    add("--csv", metavar="OUT", help="write every number as a table; - prints it")
    add("--plot", metavar="OUT", help="draw the result: .pdf, .png or .svg")
    add("--html", metavar="OUT", help="write a report with pictures, in one file")


def check(options: argparse.Namespace, inputs: Sequence[str], others: Sequence[str] = ()) -> None:
    """Refuse outputs that cannot be made or would destroy something, before any work is done.

    `inputs` are the files that the command reads, and `others` any more that it writes.
    """
    if options.json and options.csv == "-":
        raise InputError("--json and --csv - would both be printed. Give --csv a file's name")
    if options.plot and Path(options.plot).suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"{options.plot}: a plot's name must end in {', '.join(PLOT_FORMATS)}")
    read = [Path(path) for path in inputs if Path(path).exists()]
    outputs = [Path(path) for path in (options.csv, options.plot, options.html, *others) if path]
    places = [path.resolve() for path in outputs]
    for path in outputs:
        if path.exists() and any(map(path.samefile, read)):
            raise InputError(f"{path} is an input, and would be overwritten")
        if places.count(path.resolve()) > 1:
            raise InputError(f"{path} is given for two outputs, and would be overwritten")


def deliver(report: Report, options: argparse.Namespace) -> None:
    """Write the report in each format that is asked for, and as text if not as JSON or CSV."""
    from lifeluck.reports.as_data import as_json
    from lifeluck.reports.as_text import as_text
    from lifeluck.reports.formatting import labelled, notices_to_show

    with collect() as drawing_notices:
        if options.plot:
            _plot(report, options.plot)
        if options.html:
            _page(report, options.html)
    for notice in drawing_notices:
        print(labelled(notice), file=sys.stderr)
    is_text = not (options.json or options.csv)
    if not is_text or _is_output_redirected():  # Nobody may ever read the notices there.
        for notice in notices_to_show(report):
            print(labelled(notice), file=sys.stderr)
    if is_text:
        print(as_text(report))
    if options.json:
        _print_data(as_json(report) + "\n")
    if options.csv:
        _table(report, options.csv)


def _is_output_redirected() -> bool:
    """Return whether the output goes neither to a terminal nor to where the errors go."""
    if sys.stdout.isatty():
        return False
    try:
        return not os.path.sameopenfile(sys.stdout.fileno(), sys.stderr.fileno())
    except OSError:  # as in a notebook, whose streams are no files
        return True


def _print_data(text: str) -> None:
    """Print the bytes that a file would have. On Windows, a pipe is not UTF-8 unless it is told."""
    if hasattr(sys.stdout, "reconfigure") and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    sys.stdout.write(text)


def _table(report: Report, path: str) -> None:
    from lifeluck.base.tidy import to_csv, write_table
    from lifeluck.reports.as_data import as_table

    table = as_table(report)
    if path == "-":
        _print_data(to_csv(table))
    else:
        write_table(table, path)
        print(f"Wrote {len(table)} rows to {path}", file=sys.stderr)


def _page(report: Report, path: str) -> None:
    from lifeluck.base.files import write_text
    from lifeluck.reports.as_html import as_html

    write_text(path, as_html(report))
    print(f"Wrote {path}", file=sys.stderr)


def _plot(report: Report, path: str) -> None:
    from lifeluck.plots import style
    from lifeluck.reports.as_figure import sheet_of, stamp_of

    style.render(sheet_of(report), [path], stamp_of(report))
    print(f"Drew {path}", file=sys.stderr)
