"""Draw a paper's figures from table files."""

import gc
import importlib
import logging
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import pandas as pd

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
    held, files = contents(paper), list(figure_files)
    tables = {Path(file).stem: read_table(file) for file in table_files}
    claims = held.folder / "claims.csv"
    published = {"published": pd.read_csv(claims, dtype=str)} if own and claims.exists() else {}
    shrunk = []
    for figure in held.figures:
        if paths := [file for file in files if Path(file).stem == figure.name]:
            module = importlib.import_module(f"lifeluck.papers.{paper}.{figure.module.stem}")
            seen = {name: tables[name] for name in figure.tables} | published
            draw = partial(getattr(module, figure.name), seen)
            empty = tables[figure.tables[0]].empty
            if (share := style.render(style.message if empty else draw, paths, stamp, look)) < 1:
                shrunk.append(f"{figure.name} to {share:.0%}")
            gc.collect(1)  # a figure refers to itself, and holds all its pixels
    if shrunk:
        logging.getLogger("lifeluck").warning(
            "figures: text of this font_size would overlap at this width, so it was reduced in %s",
            ", ".join(shrunk),
        )
