"""Scatter plots of models: a row of panels for each pair of measures, a column for each group."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure, FigureBase
from matplotlib.lines import Line2D

from lifeluck.base.names import LABELS, LINEAR
from lifeluck.papers.study_figures import cell, finish, main_groups, published
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

Groups = Mapping[str, pd.DataFrame]

# The flags that doubt a model's values. The others doubt its entry in a database.
IMPLAUSIBLE = ("long_generation", "long_life", "long_time_step", "few_offspring")
FLAGGED: dict[str, Any] = {
    "linestyle": "",
    "marker": "x",
    "markersize": 3,
    "markeredgewidth": 0.5,
    "color": "black",
    "label": "Flagged as implausible",
}


def models_of(tables: Tables) -> pd.DataFrame:
    """The luck table, with a column `flagged`."""
    flags, luck, key = tables["flags"], tables["luck"], ["source", "model_id"]
    doubted = flags.loc[flags["flag"].isin(IMPLAUSIBLE), key].drop_duplicates()
    drawn = luck[
        luck.columns.intersection([*key, "group", "kind", "class", "growth_form", *LABELS])
    ]
    flagged = drawn.merge(doubted, "left", key, indicator=True)["_merge"] == "both"
    return drawn.assign(flagged=flagged.to_numpy())


def span(column: str, *tables: pd.DataFrame) -> Span:
    """The axis for a column. Flagged models do not set it, unless there are no others."""
    sound = (rows.loc[~rows["flagged"] | rows["flagged"].all(), column] for rows in tables)
    return Span.of(*sound, log=column not in LINEAR)


def frame(axis: Axes, models: pd.DataFrame, x: str, y: str) -> tuple[Span, Span]:
    """Scale and label a panel for these models, and mark those that are flagged."""
    across, up, flagged = span(x, models), span(y, models), models[models["flagged"]]
    cloud.frame(axis, across, up)
    mark_flagged(axis, flagged[x], flagged[y], across, up)
    axis.set(xlabel=LABELS[x], ylabel=LABELS[y] * axis.get_subplotspec().is_first_col())  # type: ignore[union-attr]
    return across, up


def mark_flagged(axis: Axes, x: Any, y: Any, across: Span, up: Span) -> None:
    if len(x):
        look: dict[str, Any] = FLAGGED | {
            "clip_on": False,
            "rasterized": len(x) > cloud.MOST_VECTORS,
        }
        if len(x) > 300:
            look |= {"markersize": 1.6, "markeredgewidth": 0.3, "alpha": (300 / len(x)) ** 0.4}
        axis.plot(across.clip(x), up.clip(y), zorder=3.5, in_layout=False, **look)


def heading(group: str, count: int, off_scale: int) -> str:
    models = f"{group.capitalize()}: {count:,} model" + "s" * int(count != 1)
    return models + f", {off_scale:,} off scale" * bool(off_scale)


def tau_line(tables: Tables, group: str, x: str, y: str) -> str:
    """Kendall's τ over models, the paper's if it is known, and τ over species."""
    taus = tables["correlations"]
    if np.isnan(cell(taus, "tau", group=group, x=x, y=y)):
        x, y = y, x
    ours, species = (cell(taus, name, group=group, x=x, y=y) for name in ("tau", "tau_species"))
    if np.isnan(ours):
        return ""
    theirs = published(tables, "correlations", "tau", group=group, x=x, y=y)
    text = f"\nτ = {ours:z.2f}" + f" (paper: {theirs})" * bool(theirs)
    return (text + f"; by species {species:z.2f}" * int(np.isfinite(species))).replace("-", "−")


def colour_scale(groups: Groups, by: str) -> ScalarMappable:
    """Shared by all groups, over the middle 90% of the values."""
    values = pd.concat(models[by] for models in groups.values())
    low, high = values[values > 0].quantile([0.05, 0.95]).fillna(1)
    if by == "lambda":
        reach = max(abs(low - 1), abs(high - 1), 0.01)
        return ScalarMappable(Normalize(1 - reach, 1 + reach), heatmap.diverging(style.PALE))
    return ScalarMappable(LogNorm(low, max(high, 2 * low), clip=True))


def row(axes: Sequence[Axes], groups: Groups, x: str, y: str, tables: Tables, by: str = "") -> None:
    """Draw each group in its own colour or coloured by the column `by`."""
    scale = by and colour_scale(groups, by)
    for axis, (group, models) in zip(axes, groups.items(), strict=True):
        shown = models[list({x, y, by or x, "flagged"})].dropna(subset=[x, y])
        look: dict[str, Any] = {"color": style.group_colour(group)}
        if scale:
            look = {"colours": scale.to_rgba(shown[by].to_numpy(float))}
        off_scale = cloud.dots(axis, shown[x], shown[y], *frame(axis, shown, x, y), **look)
        cloud.running_median(axis, shown[x], shown[y])
        taus = tau_line(tables, group, x, y) if "correlations" in tables else ""
        axis.set_title(heading(group, len(shown), off_scale) + taus)
    if scale:
        figure: FigureBase = axes[0].figure
        ticks = _stage_ticks(scale.norm) if by == "n_stages" else None
        style.colour_bar(figure, scale, axes, LABELS[by], extend="both", aspect=18, ticks=ticks)


def _stage_ticks(norm: Any) -> list[int]:
    return np.unique(np.geomspace(norm.vmin, norm.vmax, 6).round()).astype(int).tolist()


def key(figure: Figure, *labels: str) -> list[Line2D]:
    """Legend entries for the kinds of mark that a figure has, and for the lines with `labels`."""
    drawn = {line.get_label(): line for axis in figure.axes for line in axis.lines}
    found = [drawn[name] for name in (cloud.MEDIAN["label"], *labels) if name in drawn]
    found += [Line2D([], [], **FLAGGED)] * (FLAGGED["label"] in drawn)
    off_scale = any("off scale" in style.title_of(axis) for axis in figure.axes)
    return found + [cloud.off_scale_key()] * off_scale


def pair_grid(tables: Tables, pairs: Sequence[tuple[str, str]]) -> Figure:
    """A row for each (x, y)."""
    groups = main_groups(models_of(tables))
    height, width = 0.3 + 2.45 * len(pairs), 0.6 + 3.3 * len(groups)
    figure, axes = style.panels(len(pairs), len(groups), height, width)
    for panels, (x, y) in zip(axes, pairs, strict=True):
        row(panels, groups, x, y, tables)
    return finish(figure, axes.flat, tables["luck"], key(figure))
