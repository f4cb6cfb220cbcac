"""What the figures of both comparative papers share: groups, and the paper's own values."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.plots import style
from lifeluck.plots.funnel import KINDS, draw_funnel
from lifeluck.plots.style import Tables

MOST_GROUPS = 3  # that fit side by side


def main_groups(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The rows of each of the largest groups, by name."""
    sizes = table["group"].value_counts().sort_index().sort_values(ascending=False, kind="stable")
    return {group: table[table["group"] == group] for group in sorted(sizes.index[:MOST_GROUPS])}


def colours_of(groups: Iterable[str]) -> dict[str, str]:
    """A different colour for each group that shares a panel."""
    spare = iter(style.PALETTE[2:])
    return {g: style.group_colour(g) if g in ("animals", "plants") else next(spare) for g in groups}


def group_for(wanted: str, table: pd.DataFrame) -> str:
    """The group for a figure of "animals" or of "plants". Others take the places that are free."""
    present = set(table["group"])
    free = [name for name in ("animals", "plants") if name not in present]
    others = main_groups(table[~table["group"].isin(["animals", "plants"])])
    return dict(zip(free, others, strict=False)).get(wanted, wanted)


def finish(
    figure: Figure, axes: Iterable[Axes], table: pd.DataFrame, key: Iterable[Artist] = ()
) -> Figure:
    """Letter the panels, put the key below, and say if `table` has groups that did not fit."""
    style.letter(axes)
    if handles := list(key):
        figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))
    if (count := table["group"].nunique()) > MOST_GROUPS:
        figure.suptitle(f"The {MOST_GROUPS} largest of {count} groups")
    return figure


def cell(table: pd.DataFrame, column: str, **where: object) -> Any:
    """The value in the first row that matches, or NaN if none does."""
    matches = np.all([table[name].to_numpy() == value for name, value in where.items()], axis=0)
    return next(iter(table[column].to_numpy()[matches]), np.nan)


def published(tables: Tables, table: str, column: str, **where: str) -> str:
    """The number that the paper prints for a cell of ours; "" if none, or in another study."""
    if (claims := tables.get("published")) is None:
        return ""
    wanted = {f"{name}={value}" for name, value in where.items()}
    columns = (claims[name].tolist() for name in ("where", "published", "test", "table", "column"))
    for rows, value, *kind in zip(*columns, strict=True):
        if kind == ["equals", table, column] and set(str(rows).split(";")) == wanted:
            return value
    return ""


def screening_funnel(tables: Tables) -> Figure:
    table = tables["funnel"]
    sizes = table.groupby("group")["n"].max().nlargest(MOST_GROUPS)
    counts = {
        (group, kind): int(count)
        for group in sizes.index
        for kind in KINDS
        if (count := published(tables, "summary", "value", group=group, measure=f"kept_{kind}"))
    }
    return finish(draw_funnel(table[table["group"].isin(sizes.index)], counts), [], table)
