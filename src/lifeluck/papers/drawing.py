"""Draw a paper's figures from table files."""

import importlib
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path

from lifeluck.base.tidy import read_table
from lifeluck.papers.catalogue import papers
from lifeluck.plots import style


def draw_figures(
    paper: str,
    table_files: Iterable[str],
    figure_files: Iterable[str],
    look: Mapping[str, object],
    stamp: str = "",
) -> None:
    """Tables and figures are named by their files. A figure sees only the tables it declares."""
    tables = {Path(file).stem: read_table(file) for file in table_files}
    for figure in papers()[paper].figures:
        if paths := [file for file in figure_files if Path(file).stem == figure.name]:
            module = importlib.import_module(f"lifeluck.papers.{paper}.{figure.module.stem}")
            draw = partial(getattr(module, figure.name), {n: tables[n] for n in figure.tables})
            style.render(
                style.message if tables[figure.tables[0]].empty else draw, paths, stamp, look
            )
