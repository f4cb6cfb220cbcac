"""How many species and records are left after each criterion."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from lifeluck.plots import style

KINDS = {"mpm": "matrix models", "ipm": "IPMs"}
# The steps of funnel.csv whose names need more words
PLAIN = {
    "records": "All records",
    "chosen (.*)": r"Of the chosen \1",
    "split into U and F": "Survival and reproduction given apart",
    "not clonal": "No clonal reproduction",
    "valid rates": "Possible rates (such as survival ≤ 1)",
    "irreducible": "Each stage leads to all others (irreducible)",
    "primitive": "No fixed cycle of stages (primitive)",
    "one sex": "Not a two-sex model",
    "composite: (.*)": r"Matrix type: \1",
    "(.*≤) λ (≤.*)": r"Growth rate \1 λ \2",
    "interval known": "Length of the time step known",
    "interval of (.*) y": r"Time step of \1 yr",
    "not immortal": "Not apparently immortal",
    "I − U invertible": "Everyone dies in the end",
    "I − U well conditioned": "Lifespan numerically reliable",
    "offspring from stage 1": "Those born in stage 1 can breed",
    "no stages of males": "No separate stages for males",
    "not one season": "Not the matrix of one season",
    "some newborns breed": "Some newborns breed",
    "not a repeated mean": "Not a mean of kept matrices",
    "not excluded": "Not on the list of exclusions",
    "no outlier": "Raw LRO is not an outlier",
    "not indexed": "Not one of a set by year or site",
}


def plain(step: str) -> str:
    """Return the name of a screening step in plain words."""
    for pattern, words in PLAIN.items():
        found = re.fullmatch(pattern, step)
        if found:
            return found.expand(words)
    return step[:1].upper() + step[1:]


def draw_funnel(table: pd.DataFrame, published: Mapping[tuple[str, str], int]) -> Figure:
    """Draw a panel for each kind of model and each group.

    `published` gives the number of records that a paper kept, for any (group, kind).
    """
    groups = sorted(set(table["group"]))
    steps = {kind: rows["step"].unique() for kind, rows in table.groupby("kind", sort=False)}
    heights = [len(names) + 2 for names in steps.values()]
    height = 0.3 + 0.8 * len(steps) + 0.16 * sum(heights)
    width = 2.6 + 2.3 * len(groups)
    figure, axes = style.panels(len(steps), len(groups), height, width, height_ratios=heights)
    for row, (kind, names) in zip(axes, steps.items(), strict=True):
        for axis, group in zip(row, groups, strict=True):
            rows = table[(table["kind"] == kind) & (table["group"] == group)]
            title = f"{group.capitalize()}: {KINDS[kind]}"
            if rows.empty:
                style.say(axis, "None")
            else:
                _bars(axis, rows, style.group_colour(group))
                title += f"\nRecords kept: {rows['n'].iloc[-1]:,}"
            if (group, kind) in published:
                title += f" (paper: {published[group, kind]:,})"
            axis.set(title=title, yticks=[], ylim=(len(names) - 0.4, -1.6))
        row[0].tick_params(left=False)
        row[0].set_yticks(range(len(names)), [plain(name) for name in names])
    lost = Patch(color=style.PALE, label="Species lost at this step")
    figure.legend(handles=[lost], loc="outside lower center")
    style.letter(axes.flat)
    return figure


def _bars(axis: Axes, rows: pd.DataFrame, colour: str) -> None:
    """Draw the species left after each step, and write their number and that of the records."""
    species = rows["n_species"].to_numpy()
    lost = -np.diff(species, prepend=species[0])
    most = max(species[0], 1)
    axis.barh(range(len(species)), species, color=colour)
    axis.barh(np.flatnonzero(lost), lost[lost > 0], left=species[lost > 0], color=style.PALE)
    for heading, counts, right in (("Species", species, 1.4), ("Records", rows["n"], 1.85)):
        cells = [heading, *(f"{count:,}" for count in counts)]
        for place, text in enumerate(cells, start=-1):
            axis.text(
                right * most, place, text, ha="right", va="center", size="small", in_layout=False
            )
    ticks = MaxNLocator(3, integer=True, steps=[1, 2, 5, 10]).tick_values(0, most)
    axis.set(xlim=(0, 1.86 * most), xticks=[tick for tick in ticks if tick <= most])
    axis.set_xlabel("Species left", loc="left")
    axis.spines["bottom"].set_bounds(0, most)
    axis.grid(False)
