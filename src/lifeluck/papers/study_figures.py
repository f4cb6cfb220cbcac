"""What the figures of comparative studies share: groups, and the paper's own values."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.comparative.variables import commonest_taxa, species_of, taxa
from lifeluck.plots import style
from lifeluck.plots.funnel import KINDS, draw_funnel
from lifeluck.plots.style import Tables

MOST_GROUPS = 3  # that fit side by side
KINGDOMS = ("animals", "plants")


def main_groups(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return the rows of each of the largest groups, in the order of their names."""
    sizes = table["group"].value_counts().sort_index().sort_values(ascending=False, kind="stable")
    return {group: table[table["group"] == group] for group in sorted(sizes.index[:MOST_GROUPS])}


def colours_of(groups: Iterable[str]) -> dict[str, str]:
    """Return a different colour for each group that shares a panel."""
    spare = iter(style.PALETTE[2:])
    return {
        group: style.group_colour(group) if group in KINGDOMS else next(spare) for group in groups
    }


def group_for(wanted: str, table: pd.DataFrame) -> str:
    """Return "animals" or "plants" as `wanted`, or another group if the study has none of them."""
    present = set(table["group"])
    absent = [name for name in KINGDOMS if name not in present]
    others = main_groups(table[~table["group"].isin(KINGDOMS)])
    return dict(zip(absent, others, strict=False)).get(wanted, wanted)


def species_by_taxon(
    table: pd.DataFrame, columns: list[str], statistic: str = "median"
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Reduce each species to one row, and list it under its whole group and under its taxon.

    Returns
    -------
    species : DataFrame
        The `statistic` of each of `columns`, and a `label` such as "Aves (37)".
    colours : dict
        The colour of each label, in the order in which to draw them.
    """
    groups = main_groups(table)
    parts, colours = [], {}
    for group, rows in groups.items():
        labels = dict.fromkeys(["group", "class", "growth_form"], "first")
        species = rows.groupby(species_of(rows)).agg(labels | dict.fromkeys(columns, statistic))
        species = species.rename_axis("species").reset_index()
        common = commonest_taxa(species, 4)
        members = {f"All {group}": species}
        for taxon in common:
            members[taxon] = species[taxa(species) == taxon]
        if common:
            members[f"Other {group}"] = species[~taxa(species).isin(common)]
        for name, some in members.items():
            if len(some):
                label = f"{name} ({len(some):,})"
                parts.append(some.assign(label=label))
                colours[label] = colours_of(groups)[group]
    return pd.concat(parts, ignore_index=True), colours


def median_species(species: pd.DataFrame, column: str, form: str) -> str:
    """Return a title that gives each group's median, from the table of `species_by_taxon`."""
    medians = species.drop_duplicates(["group", "species"]).groupby("group")[column].median()
    words = [f"{group} {written(median, form)}" for group, median in medians.items()]
    return "Median species:\n" + ", ".join(words)


def finish(
    figure: Figure, axes: Iterable[Axes], table: pd.DataFrame, key: Iterable[Artist] = ()
) -> Figure:
    """Letter the panels, put the key below, and say if `table` has groups that did not fit."""
    style.letter(axes)
    handles = list(key)
    if handles:
        figure.legend(handles=handles, loc="outside lower center", ncols=len(handles))
    count = table["group"].nunique()
    if count > MOST_GROUPS:
        figure.suptitle(f"The {MOST_GROUPS} largest of {count} groups")
    return figure


def cell(table: pd.DataFrame, column: str, **where: object) -> Any:
    """Return the value in the first row that matches, or NaN if none does."""
    matches = np.all([table[name].to_numpy() == value for name, value in where.items()], axis=0)
    values = table[column].to_numpy()[matches]
    return values[0] if len(values) else np.nan


def written(value: float, form: str = ".2f") -> str:
    """Write a number for a label, with a true minus sign, or say that it is undefined."""
    if np.isnan(value):
        return "undefined"
    return format(value, f"z{form}").replace("-", "−")


def counted(models: int, off_scale: int = 0) -> str:
    """Say how many models a panel has, and how many of them lie beyond its axes."""
    text = "1 model" if models == 1 else f"{models:,} models"
    if off_scale:
        text += f", {off_scale:,} off scale"
    return text


def with_interval(value: float, low: float, high: float) -> str:
    """Write a number for a label, followed by its interval if it has one."""
    if np.isnan(low):
        return written(value)
    return f"{written(value)} ({written(low)} to {written(high)})"


def published(tables: Tables, table: str, column: str, **where: str) -> str:
    """Return the number that the paper prints for a cell of ours, or "" if there is none.

    Only the paper's own study has the table "published".
    """
    if "published" not in tables:
        return ""
    claims = tables["published"]
    of_column = (claims["table"] == table) & (claims["column"] == column)
    wanted = {f"{name}={value}" for name, value in where.items()}
    for claim in claims[of_column & (claims["test"] == "equals")].to_dict("records"):
        if set(str(claim["where"]).split(";")) == wanted:
            return claim["published"]
    return ""


def screening_funnel(tables: Tables) -> Figure:
    """Draw what is left after each screening step, beside the number that the paper kept."""
    table = tables["funnel"]
    groups = table.groupby("group")["n"].max().nlargest(MOST_GROUPS).index
    papers_counts = {}
    for group in groups:
        for kind in KINDS:
            count = published(tables, "summary", "value", group=group, measure=f"kept_{kind}")
            if count:
                papers_counts[group, kind] = int(count)
    figure = draw_funnel(table[table["group"].isin(groups)], papers_counts)
    return finish(figure, [], table)
