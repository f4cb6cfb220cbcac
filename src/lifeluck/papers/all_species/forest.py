"""Forest plots of findings.csv: a row for each selection of species, a panel for each measure."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lifeluck.papers.study_figures import main_groups, written
from lifeluck.plots import style
from lifeluck.plots.cloud import Span

ROW_HEIGHT = 0.165  # inches
FEWEST_SHOWN = 5  # species. Fewer have no interval.
SUBSETS = {
    "annual steps": "Annual time steps only",
    "unflagged": "Unflagged models only",
    "shrinking": "Shrinking populations",
    "growing": "Growing populations",
}
OURS: dict[str, Any] = {"marker": "o", "markersize": 3.6, "linestyle": "", "zorder": 3}
NULL: dict[str, Any] = {
    "marker": "D",
    "markersize": 4.6,
    "markerfacecolor": "white",
    "markeredgewidth": 0.7,
    "markeredgecolor": style.GREY,
    "zorder": 2,
}
NO_EFFECT = {"ratio": 1, "plain": 0}  # by the scale of a panel


class Panel(NamedTuple):
    """One measure of findings.csv, and how to draw it."""

    measure: str
    title: str
    label: str
    scale: str  # "share" (from 0 to 100%), "small share" (from 0), "ratio" or "plain"
    beside: str = ""  # the measure as observed, to draw in place of the null


def rows_of(findings: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Choose the selections that have a measure, and give each its `label` and `place`.

    `is_first` marks the row that heads a group: all its species, with Poisson clutches.
    """
    rows = []
    place = 0.0
    for group, own in main_groups(_shown(findings, measure)).items():
        place += 1.0  # room for the number above a group's first row
        for subset, clutch, n in own[["subset", "clutch", "n_species"]].itertuples(index=False):
            if clutch != "poisson":
                label = f"with {clutch} clutches"
            elif subset == "all":
                label = f"All {group} ({n:,})"
            else:
                label = f"{SUBSETS.get(subset, subset)} ({n:,})"
            is_first = subset == "all" and clutch == "poisson"
            rows.append((group, subset, clutch, label, place, is_first))
            place += 1
    return pd.DataFrame(rows, columns=["group", "subset", "clutch", "label", "place", "is_first"])


def height_of(rows: pd.DataFrame) -> float:
    """Return the height in inches that the rows need, with titles and a key."""
    return 1.3 + ROW_HEIGHT * (len(rows) + rows["group"].nunique())


def draw(axes: list[Axes], findings: pd.DataFrame, rows: pd.DataFrame, panels: list[Panel]) -> None:
    """Draw each panel's measure with its interval and its null, in axes that share their rows."""
    for axis, panel in zip(axes, panels, strict=True):
        _draw_panel(axis, findings, rows, panel)
        axis.set(title=panel.title, xlabel=panel.label, yticks=[])
        axis.set_ylim(rows["place"].max() + 0.7, -0.5)
    axes[0].set_yticks(rows["place"], rows["label"])
    axes[0].tick_params(left=False)
    axes[0].grid(False, axis="y")
    for label, is_first in zip(axes[0].get_yticklabels(), rows["is_first"], strict=True):
        if is_first:
            label.set_fontsize("medium")


def _draw_panel(axis: Axes, findings: pd.DataFrame, rows: pd.DataFrame, panel: Panel) -> None:
    found = _values(findings, rows, panel.measure)
    if panel.beside:
        beside = _values(findings, rows, panel.beside)
        found = found.assign(null=beside["value"], null_low=beside["low"], null_high=beside["high"])
    places = found["place"]
    guides = axis.get_yaxis_transform()  # x runs from 0 to 1 across the panel
    axis.hlines(places, 0, 1, "#EEEEEE", linewidth=0.5, zorder=0, transform=guides, in_layout=False)
    axis.hlines(places, found["null_low"], found["null_high"], style.PALE, linewidth=4, zorder=1)
    no_effect = NO_EFFECT.get(panel.scale, np.nan)
    if np.isfinite(no_effect):
        axis.axvline(no_effect, color=style.GREY, linewidth=0.6, zorder=1.5)
    found["null"] = found["null"].mask(found["null"] == no_effect)  # the line shows those
    axis.plot(found["null"], places, linestyle="", clip_on=False, in_layout=False, **NULL)
    for group, own in found.groupby("group"):
        colour = style.group_colour(str(group))
        axis.hlines(own["place"], own["low"], own["high"], colour, linewidth=1, zorder=3)
        axis.plot(own["value"], own["place"], color=colour, clip_on=False, in_layout=False, **OURS)

    if panel.scale in ("share", "small share"):
        axis.set_xlim(0, 1 if panel.scale == "share" else None)
        style.percent(axis.xaxis)
    elif panel.scale == "ratio":
        style.log_scale(axis, "x")
        # One wide interval would otherwise squeeze all the estimates together.
        estimates = [*found["value"], *found["null"], 1]
        left, right = axis.get_xlim()
        axis.set_xlim(max(left, np.nanmin(estimates) / 5), min(right, np.nanmax(estimates) * 5))
    for row in found[found["is_first"] & found["value"].notna()].itertuples():
        _write_above(axis, row, panel)


def _write_above(axis: Axes, row: Any, panel: Panel) -> None:
    """Write a row's estimate above its point, followed by its null."""
    text = _number(row.value, panel.scale)
    if np.isfinite(row.null):
        name = "observed" if panel.beside else "null"
        text += f" ({name} {_number(row.null, panel.scale)})"
    left, right = axis.get_xlim()
    along = Span(left, right, log=panel.scale == "ratio").position(row.value)
    side = "center"
    if along < 0.3:
        side = "left"
    elif along > 0.7:
        side = "right"
    white = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
    axis.text(row.value, row.place - 0.9, text, ha=side, va="center", size="small", bbox=white)


def _shown(findings: pd.DataFrame, measure: str) -> pd.DataFrame:
    return findings[(findings["measure"] == measure) & (findings["n_species"] >= FEWEST_SHOWN)]


def _values(findings: pd.DataFrame, rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Return a measure's numbers for each of `rows`. They are missing where it has none."""
    return rows.merge(_shown(findings, measure), how="left", on=["group", "subset", "clutch"])


def _number(value: float, scale: str) -> str:
    if scale in ("share", "small share"):
        return written(value, ".1%" if value < 0.1 else ".0%")
    if scale == "ratio" and value >= 10:
        return written(value, ",.0f")
    return written(value)


def key(ours: str, null: str, groups: list[str]) -> list[Artist]:
    """Return the entries of the legend."""
    entries: list[Artist] = [
        Line2D([], [], color=style.group_colour(group), label=group.capitalize(), **OURS)
        for group in groups
    ]
    entries.append(Line2D([], [], color="black", label=ours, marker="o", markersize=3.6))
    entries.append(Line2D([], [], color=style.PALE, linewidth=4, label=null, **NULL))
    return entries
