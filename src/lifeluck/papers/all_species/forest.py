"""Forest plots of findings.csv: a row for each selection of species, a panel for each measure."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lifeluck.papers.study_figures import main_groups, written
from lifeluck.plots import style

ROW_HEIGHT = 0.165  # inches
FEWEST_SHOWN = 5  # species. Fewer have no interval.
SUBSETS = {
    "annual steps": "Annual time steps only",
    "unflagged": "Unflagged models only",
    "shrinking": "Shrinking populations",
    "growing": "Growing populations",
}
OURS: dict[str, Any] = {"marker": "o", "markersize": 3.6, "linestyle": "", "zorder": 3}
NULL: dict[str, Any] = {"marker": "D", "markersize": 4.6, "linestyle": "", "zorder": 2}
NULL |= {"markerfacecolor": "white", "color": style.GREY, "markeredgewidth": 0.7}


class Panel(NamedTuple):
    """One measure of findings.csv, and how to draw it."""

    measure: str
    title: str
    label: str
    scale: str  # "share", "ratio" or "plain"
    beside: str = ""  # another measure, to draw in place of the null


def rows_of(findings: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Choose the selections that have a measure, and give each its `label` and `place`."""
    chosen = findings[(findings["measure"] == measure) & (findings["n_species"] >= FEWEST_SHOWN)]
    rows = []
    place = 0.0
    for group, own in main_groups(chosen).items():
        place += 1.0  # room for the number above a group's first row
        for subset, clutch, n in own[["subset", "clutch", "n_species"]].itertuples(index=False):
            if clutch != "poisson":
                label = f"with {clutch} clutches"
            elif subset == "all":
                label = f"All {group} ({n:,})"
            else:
                label = f"{SUBSETS.get(subset, subset)} ({n:,})"
            rows.append((group, subset, clutch, label, place))
            place += 1
    return pd.DataFrame(rows, columns=["group", "subset", "clutch", "label", "place"])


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
    is_whole = (rows["subset"] == "all") & (rows["clutch"] == "poisson")
    for label, bold in zip(axes[0].get_yticklabels(), is_whole, strict=True):
        label.set_fontweight("bold" if bold else "normal")


def _draw_panel(axis: Axes, findings: pd.DataFrame, rows: pd.DataFrame, panel: Panel) -> None:
    found = _values(findings, rows, panel.measure)
    null = found[["place", "null", "null_low", "null_high"]]
    if panel.beside:
        null = _values(findings, rows, panel.beside)[["place", "value", "low", "high"]]
    places, centres, lows, highs = null.to_numpy(float).T
    guides = axis.get_yaxis_transform()  # x runs from 0 to 1 across the panel
    axis.hlines(places, 0, 1, "#EEEEEE", linewidth=0.5, zorder=0, transform=guides, in_layout=False)
    axis.hlines(places, lows, highs, style.PALE, linewidth=4, zorder=1)
    no_effect = {"ratio": 1, "plain": 0}.get(panel.scale)
    if no_effect is not None:
        axis.axvline(no_effect, color=style.GREY, linewidth=0.6, zorder=1.5)
    is_on_line = (centres == no_effect) & np.isnan(lows)
    axis.plot(centres[~is_on_line], places[~is_on_line], clip_on=False, in_layout=False, **NULL)
    for group, own in found.groupby("group"):
        colour = style.group_colour(str(group))
        axis.hlines(own["place"], own["low"], own["high"], colour, linewidth=1, zorder=3)
        axis.plot(own["value"], own["place"], color=colour, clip_on=False, in_layout=False, **OURS)
    for row in np.flatnonzero((found["subset"] == "all") & (found["clutch"] == "poisson")):
        text = _number(found["value"].iloc[row], panel.scale)
        if np.isfinite(centres[row]) and not is_on_line[row]:
            text += f"  (◇ {_number(centres[row], panel.scale)})"
        axis.text(0.5, places[row] - 0.95, text, transform=guides, **_NUMBER)
    if panel.scale == "share":
        axis.set_xlim(left=0)
        style.percent(axis.xaxis)
    elif panel.scale == "ratio":
        style.log_scale(axis, "x")
        # One wide interval would otherwise squeeze all the estimates together.
        estimates = np.append(found["value"], [*centres, 1])
        left, right = axis.get_xlim()
        axis.set_xlim(max(left, np.nanmin(estimates) / 5), min(right, np.nanmax(estimates) * 5))


_NUMBER: dict[str, Any] = {"ha": "center", "va": "center", "size": "small", "zorder": 4}
_NUMBER["bbox"] = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}


def _values(findings: pd.DataFrame, rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    own = findings[(findings["measure"] == measure) & (findings["n_species"] >= FEWEST_SHOWN)]
    return rows.merge(own, how="left", on=["group", "subset", "clutch"])


def _number(value: float, scale: str) -> str:
    if scale == "share":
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
    entries.append(Line2D([], [], label=null, **NULL))
    return entries
