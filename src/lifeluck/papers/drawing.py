"""Draw a paper's figures from table files."""

import importlib
import logging
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from lifeluck.base.notices import collect
from lifeluck.base.tidy import read_table
from lifeluck.papers.catalogue import contents
from lifeluck.plots import style
from lifeluck.plots.look import Look


def draw_figures(
    paper: str,
    table_files: Iterable[str],
    figure_files: Iterable[str],
    look: Look,
    stamp: str = "",
    own: bool = False,
) -> None:
    """Draw the figures that `figure_files` name. Each sees only the tables that it declares.

    Parameters
    ----------
    paper : str
        The paper's folder.
    table_files, figure_files : iterable of str
        A table or figure has the name of its file.
    look : mapping
        The `figures:` section of config.yaml.
    stamp : str
        A warning to head each figure with.
    own : bool
        Whether this is the paper's own study. Only then do its figures get the paper's
        claims.csv, as the table "published".
    """
    folder = contents(paper)
    files = list(figure_files)
    tables = {Path(file).stem: read_table(file) for file in table_files}
    published = {}
    if own and folder.claims.exists():
        published["published"] = pd.read_csv(folder.claims, dtype=str)

    reduced = []
    with collect() as notices:
        for figure in folder.figures:
            paths = [file for file in files if Path(file).stem == figure.name]
            if not paths:
                continue
            module = importlib.import_module(f"lifeluck.papers.{paper}.{figure.module.stem}")
            its_tables = {name: tables[name] for name in figure.tables} | published
            draw: Callable[[], Figure] = partial(getattr(module, figure.name), its_tables)
            if tables[figure.tables[0]].empty:
                draw = style.message
            share_of_size = style.render(draw, paths, stamp, look)
            if share_of_size < 1:
                reduced.append(f"{figure.name} to {share_of_size:.0%}")

    log = logging.getLogger("lifeluck")
    for notice in notices:
        log.warning("figures: %s", notice)
    if reduced:
        log.warning(
            "figures: text of this font_size would overlap at this width, so it was reduced in %s",
            ", ".join(reduced),
        )
