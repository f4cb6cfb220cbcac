"""Beyond the paper: what experimental treatments do to luck."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measures import short_label
from lifeluck.papers.study_figures import finish, main_groups, with_interval
from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

SHOWN = {
    name: short_label(name)
    for name in ("lifespan_mean", "lifespan_var", "lro_raw_mean", "lro_raw_var", "lro_var")
} | {"opportunity": "Raw LRO variance / mean²"}
PAIRS = {"all": ("All pairs", "black"), "same site and year": ("Same site and year", "#888888")}
WHITE = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}


def treatments(tables: Tables) -> Figure:
    table = tables["treatment_summary"]
    table = table[table["measure"].isin(SHOWN) & table["pairs"].isin(PAIRS)]
    groups = main_groups(table)
    figure, (axes,) = style.panels(1, len(groups), 3.4, sharey=True)
    for axis, (group, rows) in zip(axes, groups.items(), strict=False):
        _ratios(axis, rows)
        counts = f"{rows['n_pairs'].max():,} pairs, {rows['n_species'].max():,} species"
        axis.set(title=f"{group.capitalize()}: {counts}", xlabel="Treatment / control")
    axes[0].set_yticks(range(len(SHOWN)), SHOWN.values())
    key = [*axes[0].get_legend_handles_labels()[0], *cloud.off_scale_key(list(axes))]
    return finish(figure, axes, table, key)


def _ratios(axis: Axes, rows: pd.DataFrame) -> None:
    """Draw each ratio with its interval. Those of all pairs are also written above their line."""
    ends = np.nan_to_num(rows[["ratio", "low", "high"]].to_numpy(float), nan=1)
    fold = 1.2 * np.clip(max(ends.max(), 1 / max(ends.min(), 1e-9)), 2, 300)
    across, up = Span(1 / fold, fold, log=True), Span(-0.7, len(SHOWN) - 0.4, log=False)
    cloud.frame(axis, across, up)
    axis.set_ylim(up.high, up.low)
    axis.axvline(1, color=style.PALE, linewidth=0.6, zorder=0)
    for k, (pairs, (name, colour)) in enumerate(PAIRS.items()):
        some = rows[rows["pairs"] == pairs]
        places = some["measure"].map(list(SHOWN).index) + 0.25 * k
        axis.hlines(places, across.clip(some["low"]), across.clip(some["high"]), colour, lw=1)
        look: dict = {"color": colour, "marker": style.MARKERS[k], "label": name, "alpha": 1}
        cloud.dots(axis, some["ratio"], places, across, up, **look)
    for row in rows[(rows["pairs"] == "all") & rows["ratio"].notna()].itertuples():
        text = with_interval(row.ratio, row.low, row.high)
        place = float(across.clip(row.ratio)), list(SHOWN).index(row.measure) - 0.15
        axis.text(*place, text, ha="center", va="bottom", size="small", bbox=WHITE, in_layout=False)
