"""A figure for each organism: observed lives beside expected ones, and what explains the gap."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.plots import records, style
from lifeluck.plots.style import Tables

LAWS = {"expected": "Luck", "expected_poisson": "Luck, Poisson"}
BASES = {
    "records": ("Observed", style.PALE),
    "fixed_clutches": ("Luck, fixed clutches", style.GREEN),
    "observed_clutches": ("Luck, observed clutches", style.BLUE),
    "poisson_clutches": ("Luck, Poisson clutches", style.VERMILION),
    "groups": ("Observed clutches\nand known groups", style.PURPLE),
}


def _variances(axis: Axes, moments: pd.DataFrame) -> None:
    rows = moments.query("outcome == 'lro_raw'").set_index("basis")
    rows = rows.loc[[basis for basis in BASES if basis in rows.index]]
    labels, colours = zip(*(BASES[basis] for basis in rows.index), strict=True)
    axis.barh(labels, rows["variance"], 0.65, color=colours)
    axis.hlines(0, *rows.loc["records", ["low", "high"]], color="black", linewidth=0.9)
    for place, (value, end) in enumerate(rows[["variance", "high"]].to_numpy()):
        axis.annotate(
            f"{value:#.3g}", (np.fmax(value, end), place), (3, 0), textcoords="offset points",
            va="center",
        )  # fmt: skip
    axis.set(xlabel=f"Variance in raw LRO ({rows['unit'].iloc[0]}²)", xmargin=0.16)
    axis.set(title="Variance, observed and expected", ylim=(len(rows) - 0.5, -0.5))
    axis.tick_params(axis="y", length=0)


def _groups(axis: Axes, rows: pd.DataFrame, label: str, ranked: bool) -> None:
    rows = rows.sort_values("observed_mean") if ranked else rows
    places, means = np.arange(1, len(rows) + 1), rows["observed_mean"]
    spreads = (("expected_var", -0.15, style.BLUE, "Luck"), ("observed_var", 0.15, "k", "Observed"))
    for column, shift, colour, name in spreads:
        spread = np.sqrt(rows[column])
        axis.errorbar(places + shift, means, spread, fmt="o", ms=2, lw=0.9, c=colour, label=name)
    if not ranked:
        axis.set_xticks(places, rows["level"])
    axis.set(title="Known groups: mean ± SD", xlabel=label, ylabel="Raw LRO (offspring)")
    axis.set_ylim(0, None)
    style.whole_numbers(axis.yaxis)
    axis.legend(loc="lower center", ncols=2)


def _compared(tables: Tables, organism: str, groups: str = "", ranked: bool = False) -> Figure:
    lives, moments, by_group = (
        tables[name][tables[name]["organism"] == organism]
        for name in ("lives_distributions", "lives_moments", "lives_groups")
    )
    figure = style.new_figure(4.9 if groups else 4.1)
    upper, lower = style.stacked(figure, 2.6, 2.3 if groups else 1.5)
    axes = [*upper.subplots(1, 2), *lower.subplots(1, 1 + bool(groups), squeeze=False).flat]
    units = dict(lives[["outcome", "unit"]].to_numpy())
    label = f"Lifespan ({units['lifespan']})"
    records.lives(axes[0], lives, "lifespan", {"expected": "Luck"}, label).set_title("Lifespan")
    records.lives(axes[1], lives, "lro_raw", LAWS, f"Raw LRO ({units['lro_raw']})")
    axes[1].set_title("Lifetime reproductive output (LRO)")
    _variances(axes[2], moments)
    if groups:
        _groups(axes[3], by_group.query("outcome == 'lro_raw'"), groups, ranked)
    style.letter(axes)
    return style.flagged(figure, lives, "Not the published records")


def rotifers(tables: Tables) -> Figure:
    return _compared(tables, "rotifers", "Mother's age (days)")


def duckweed(tables: Tables) -> Figure:
    return _compared(tables, "duckweed", "Strain, ranked by its mean", ranked=True)


def aquilegia(tables: Tables) -> Figure:
    figure = _compared(tables, "aquilegia")
    for axis in figure.axes[:2]:
        axis.set(yscale="log", ylim=(2e-4, 1.5))
        style.log_ticks(axis.yaxis)
        style.percent(axis.yaxis)
    return figure
