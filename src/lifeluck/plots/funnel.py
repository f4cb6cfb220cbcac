"""How many records are left after each criterion."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from lifeluck.plots import style

KINDS = {"mpm": "matrix models", "ipm": "integral projection models"}
PAPERS: dict = {"marker": "D", "markersize": 4, "color": "black", "mec": "white", "linestyle": ""}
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
    """A panel for each kind and group. `published` gives a paper's final count for any of them."""
    groups = sorted(set(table["group"]))
    steps = {kind: rows["step"].unique() for kind, rows in table.groupby("kind", sort=False)}
    heights = [len(names) + 1 for names in steps.values()]
    height, width = 0.3 + 0.7 * len(steps) + 0.16 * sum(heights), 2.6 + 2.3 * len(groups)
    figure, axes = style.panels(len(steps), len(groups), height, width, height_ratios=heights)
    for row, (kind, names) in zip(axes, steps.items(), strict=True):
        for axis, group in zip(row, groups, strict=True):
            left = table.loc[(table["kind"] == kind) & (table["group"] == group), "n"].to_numpy()
            theirs = published.get((group, kind))
            _bars(axis, left, style.group_colour(group), theirs)
            title = f"{group.capitalize()}: {left[-1] if len(left) else 0:,} kept"
            title += "" if theirs is None else f" (paper: {theirs:,})"
            axis.set(title=f"{title}\n{KINDS[kind].capitalize()}", xlabel="Records left", yticks=[])
            axis.set_ylim(len(names) - 0.4, -0.6)
        row[0].tick_params(left=False)
        row[0].set_yticks(range(len(names)), [plain(name) for name in names])
    key: list = [Patch(color=style.PALE, label="Lost at this step")]
    if published:
        key.append(Line2D([], [], label="Kept by the paper", **PAPERS))
    figure.legend(handles=key, loc="outside lower center", ncols=2)
    style.letter(axes.flat)
    return figure


def _bars(axis: Axes, left: np.ndarray, colour: str, published: int | None) -> None:
    most, lost = left.max(initial=published or 1), -np.diff(left, prepend=left[:1])
    axis.barh(range(len(left)), left, color=colour)
    axis.barh(np.flatnonzero(lost), lost[lost > 0], left=left[lost > 0], color=style.PALE)
    if published is not None:
        axis.plot(published, len(left) - 1, clip_on=False, **PAPERS)
    for place, count in enumerate(left):
        axis.text(1.25 * most, place, f"{count:,}", ha="right", va="center", size="small")
    axis.grid(False)
    axis.set_xlim(0, 1.26 * most)
    style.whole_numbers(axis.xaxis, 4)
