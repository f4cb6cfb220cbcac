"""Where a command's answer goes: the terminal, JSON, CSV, a plot or a page."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.files import replacing
from lifeluck.base.tidy import to_csv, write_table
from lifeluck.cli import inputs
from lifeluck.pages.words import number

PLOT_FORMATS = (".pdf", ".png", ".svg")
MOST_IN_FULL = 3  # more models than this are summarised a line each
MOST_PANELS = 8
MOST_STAGES = 16  # more are printed in ranges


@dataclass(frozen=True)
class Section:
    """A heading, a table of text whose first column names its rows, and remarks."""

    heading: str
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    remarks: Sequence[str] = ()


@dataclass(frozen=True)
class Answer:
    """rows : all the numbers; sections, key : them in words; panels : functions of an axis."""

    title: str
    rows: pd.DataFrame
    sections: Sequence[Section]
    key: str
    panels: Sequence[tuple[str, Callable[[Any], object]]]
    panel_height: float = 2.8

    def followed_by(self, other: "Answer") -> "Answer":
        """The words and pictures of both."""
        return Answer(
            f"{self.title}; {other.title.lower()}",
            self.rows,
            [*self.sections, *other.sections],
            "\n".join(dict.fromkeys([*self.key.splitlines(), *other.key.splitlines()])),
            [*self.panels, *other.panels],
        )


def check(options: Namespace) -> None:
    """Refuse outputs that cannot be made or would destroy something, before any work is done."""
    if options.plot and Path(options.plot).suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"{options.plot}: a plot's name must end in {', '.join(PLOT_FORMATS)}")
    read = [Path(path) for path in inputs.files(options)]
    written = [Path(path) for path in (options.csv, options.plot, options.html) if path]
    for place, path in enumerate(written):
        if path.exists() and any(other.exists() and path.samefile(other) for other in read):
            raise InputError(f"{path} is an input, and would be overwritten")
        if path.resolve() in (other.resolve() for other in written[:place]):
            raise InputError(f"{path} is given for two outputs")


def write(table: pd.DataFrame, options: Namespace, in_words: Callable[[], str]) -> None:
    """The table as JSON or CSV if that is asked for, and otherwise the words."""
    if options.json:
        rows = table.astype(object).where(table.notna(), None).to_dict("records")
        print(json.dumps(rows, indent=2, default=np.generic.item))
    elif options.csv == "-":
        sys.stdout.write(to_csv(table))
    elif options.csv:
        write_table(table, options.csv)
        print(f"Wrote {len(table)} rows to {options.csv}", file=sys.stderr)
    else:
        print(in_words())


def write_page(page: str, path: str) -> None:
    with replacing(path) as partial:
        partial.write_bytes(page.encode())
    print(f"Wrote {path}", file=sys.stderr)


def write_plot(draw: Callable[[], Any], path: str) -> None:
    from lifeluck.plots import style

    style.render(draw, [path])
    print(f"Drew {path}", file=sys.stderr)


def deliver(answer: Answer, options: Namespace) -> None:
    drawable = 0 < len(answer.panels) <= MOST_PANELS
    if options.plot and not drawable:
        raise InputError(
            f"--plot draws 1 to {MOST_PANELS} panels, but there are {len(answer.panels)}. "
            "Choose with --id or --species"
        )
    write(answer.rows, options, lambda: "\n\n".join([*map(_text, answer.sections), answer.key]))
    if options.plot:
        write_plot(lambda: _figure(answer), options.plot)
    if options.html:
        from lifeluck.pages.report import Block, Picture, report

        picture = Picture(lambda: _figure(answer), f"{answer.title}.")
        blocks: dict[str, list[Block]] = {"": [picture] if drawable else []}
        for each in answer.sections:
            tables = [each.table] * (not each.table.empty)
            blocks.setdefault(each.heading, []).extend([*tables, *each.remarks])
        write_page(report(answer.title, answer.key, blocks), options.html)


def _text(section: Section) -> str:
    lines = [section.heading] * bool(section.heading)
    if not section.table.empty:
        rows = [list(section.table), *section.table.to_numpy().tolist()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for name, *cells in rows:
            padded = [name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]
            lines.append("  ".join(["", *padded]).rstrip())
    return "\n".join([*lines, *section.remarks])


def _figure(answer: Answer) -> Any:
    from lifeluck.plots import style

    count = len(answer.panels)
    figure, axes = style.panels(count, 1, answer.panel_height * count)
    for axis, (title, draw) in zip(axes.flat, answer.panels, strict=True):
        draw(axis)
        axis.set_title(fill(title, 80))
    return figure


def signed(value: float) -> str:
    return "+" * bool(value > 0) + number(value)


def by_stage_and_rate(
    table: pd.DataFrame, column: str, written: Callable[[float], str]
) -> pd.DataFrame:
    """A row for each stage and one for their sum, and a column for each rate, as text."""
    wide = table.pivot_table(column, "stage", "rate", sort=False, dropna=False)
    total = wide.sum(min_count=1)
    wide = wide.drop("all stages", errors="ignore")
    if len(wide) > MOST_STAGES:
        ranges = np.array_split(np.arange(len(wide)), 10)
        sums = {f"stages {r[0] + 1} to {r[-1] + 1}": wide.iloc[r].sum(min_count=1) for r in ranges}
        wide = pd.DataFrame(sums).T
    wide.loc["all stages"] = total
    wide = wide.mask(wide.abs() < 1e-12 * wide.abs().max(axis=None), 0.0)
    text = wide.map(lambda value: "-" if np.isnan(value) else written(value))
    return text.rename_axis(index="stage", columns=None).reset_index()


def rejections(rejected: Sequence[dict]) -> list[Section]:
    remarks = [f"Model {row['model_id']}: {row['note']}" for row in rejected]
    return [Section("", remarks=remarks)] * bool(remarks)
