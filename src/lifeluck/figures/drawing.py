"""Draw a module's figures from table files."""

import importlib
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import pandas as pd

from lifeluck.figures import style
from lifeluck.tidy import read_table


def draw_figures(
    module: str, table_files: Iterable[str], figure_files: Iterable[str], simulated: bool = False
) -> None:
    """Tables and figures are named by their files."""
    figures = importlib.import_module(f"lifeluck.figures.{module}").FIGURES
    tables = {Path(file).stem: read_table(file) for file in table_files}
    files: dict[str, list[str]] = {}
    for file in figure_files:
        files.setdefault(Path(file).stem, []).append(file)
    empty = next(iter(tables.values()), pd.DataFrame()).empty
    for name, paths in files.items():
        draw = style.message if empty else partial(figures[name], tables)
        style.render(draw, paths, "Simulated data" * simulated)
