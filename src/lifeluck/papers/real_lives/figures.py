"""A figure for each organism: observed lives beside expected ones, and what explains the gap."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.plots import records, style
from lifeluck.plots.style import Tables

NOT_PUBLISHED = "Not the published records"
LAWS = {"expected": "Luck", "expected_poisson": "Luck, Poisson clutches"}
VARIANCES = {
    "records": "Observed",
    "fixed_clutches": "Luck, fixed clutches",
    "observed_clutches": "Luck, observed clutches",
    "poisson_clutches": "Luck, Poisson clutches",
    "groups": "Luck and known groups",
    "post_reproductive": "Luck, with a stage\nafter the last offspring",
}
RESEMBLANCES = {  # the label, colour and marker of each basis
    "records": ("Observed", "black", "o"),
    "post_reproductive": ("Given a stage after\nthe last offspring", style.GREEN, "s"),
    "simulated_identical": ("Simulated identical\nfemales", style.PURPLE, "^"),
}


def _rows(tables: Tables, name: str, organism: str) -> pd.DataFrame:
    return tables[name][tables[name]["organism"] == organism]


def _values(axis: Axes, rows: pd.DataFrame, labels: list[str], text: str) -> None:
    """Draw each row's `value` with its interval, if it has one, and print it above its point."""
    for place, row in enumerate(rows.itertuples()):
        colour = style.BLUE if row.expected else "black"
        axis.hlines(place, row.low, row.high, color=colour, linewidth=0.9)
        axis.plot(row.value, place, "o", color=colour, markersize=4)
        where: dict[str, Any] = {"xytext": (0, 4), "textcoords": "offset points", "ha": "center"}
        axis.annotate(text.format(row.value), (row.value, place), size="small", **where)
    axis.set_yticks(range(len(rows)), labels)
    axis.set(ylim=(len(rows) - 0.5, -0.8), xmargin=0.12)
    axis.set_xlim(0, None)
    axis.tick_params(axis="y", length=0)


def _variances(axis: Axes, moments: pd.DataFrame) -> None:
    rows = moments.query("outcome == 'lro_raw'").set_index("basis")
    rows = rows.loc[[basis for basis in VARIANCES if basis in rows.index]]
    rows = rows.assign(value=rows["variance"], expected=rows.index != "records")
    _values(axis, rows, [VARIANCES[basis] for basis in rows.index], "{:.1f}")
    axis.set(title="Variance in raw LRO", xlabel="Variance (offspring²)")


def _groups(axis: Axes, rows: pd.DataFrame, share: float, label: str, ranked: bool) -> None:
    if ranked:
        rows = rows.sort_values("observed_mean")
    places = np.arange(1, len(rows) + 1)
    spreads = (("expected_var", -0.15, style.BLUE, "Luck"), ("observed_var", 0.15, "k", "Observed"))
    for column, shift, colour, name in spreads:
        look: dict[str, Any] = {"fmt": "o", "ms": 2, "lw": 0.9, "c": colour, "label": name}
        axis.errorbar(places + shift, rows["observed_mean"], np.sqrt(rows[column]), **look)
    if not ranked:
        axis.set_xticks(places, rows["level"])
    axis.set(title=f"Groups explain {share:.0%} of the variance", xlabel=label)
    axis.set(ylabel="Raw LRO: mean ± SD", ylim=(0, None))
    style.whole_numbers(axis.yaxis)
    axis.legend(loc="lower center", ncols=2)


def _lags(axis: Axes, lags: pd.DataFrame, printed: list[int]) -> None:
    """Draw each basis, and print the records' correlations at the lags in `printed`."""
    for basis, rows in lags.groupby("basis", sort=False):
        label, colour, marker = RESEMBLANCES[basis]
        records.lags(axis, rows, "days", colour, marker, label)
    for row in lags[(lags["basis"] == "records") & lags["lag"].isin(printed)].itertuples():
        offset = (5, 2) if row.correlation > 0 else (5, -7)
        where: dict[str, Any] = {"textcoords": "offset points", "size": "small"}
        axis.annotate(
            f"{row.correlation:.2f}".replace("-", "−"), (row.lag, row.correlation), offset, **where
        )
    axis.set_title("Resemblance of an individual's days")
    if lags["basis"].nunique() > 1:
        axis.legend(loc="upper right")


def _shares(axis: Axes, patterns: pd.DataFrame) -> None:
    rows = patterns.assign(value=patterns["trait_share"], expected=False)
    _values(axis, rows, [RESEMBLANCES[basis][0] for basis in rows["basis"]], "{:.0%}")
    style.percent(axis.xaxis)
    axis.set(title="If lags of 3+ days lasted", xlabel="Share of the variance (%)")


def _compared(tables: Tables, organism: str, groups: str, ranked: bool) -> tuple[Figure, list]:
    """Return a figure with its first four panels drawn, and room for a row below them."""
    lives = _rows(tables, "lives_distributions", organism)
    figure = style.new_figure(7.2)
    rows = style.stacked(figure, 2.3, 2.4, 2.5)
    axes = [*rows[0].subplots(1, 2), *rows[1].subplots(1, 2)]
    records.lives(axes[0], lives, "lifespan", {"expected": "Luck"}, "Lifespan (days)")
    records.lives(axes[1], lives, "lro_raw", LAWS)
    axes[0].set_title("Lifespan")
    axes[1].set_title("Lifetime reproductive output (LRO)")
    _variances(axes[2], _rows(tables, "lives_moments", organism))
    by_group = _rows(tables, "lives_groups", organism).query("outcome == 'lro_raw'")
    explained = _rows(tables, "lives_explained", organism).query("outcome == 'lro_raw'")
    _groups(axes[3], by_group, explained["share"].iloc[0], groups, ranked)
    return style.flagged(figure, lives, NOT_PUBLISHED), axes


def rotifers(tables: Tables) -> Figure:
    figure, axes = _compared(tables, "rotifers", "Mother's age (days)", ranked=False)
    lags, shares = figure.subfigs[-1].subplots(1, 2, width_ratios=[3, 2])
    _lags(lags, _rows(tables, "lives_lags", "rotifers"), printed=[1, 6])
    _shares(shares, _rows(tables, "lives_patterns", "rotifers"))
    style.letter([*axes, lags, shares])
    return figure


def duckweed(tables: Tables) -> Figure:
    figure, axes = _compared(tables, "duckweed", "Strain, ranked by its mean", ranked=True)
    lags = figure.subfigs[-1].subplots()
    _lags(lags, _rows(tables, "lives_lags", "duckweed"), printed=[1, 2, 3])
    style.letter([*axes, lags])
    return figure


def aquilegia(tables: Tables) -> Figure:
    lives = _rows(tables, "lives_distributions", "aquilegia")
    figure, axes = style.panels(1, 2, 2.6, width_ratios=[3, 2])
    lifespans, fruited = axes[0]

    rows = lives.query("outcome == 'lifespan'")
    for column, label, look in (("expected", "Luck", "C0s-"), ("observed", "Observed", "ko")):
        at_least = rows[column][::-1].cumsum()[::-1]
        shown = at_least > 1e-9
        lifespans.plot(rows["value"][shown], at_least[shown], look, ms=3.5, lw=1, label=label)
    style.log_scale(lifespans, "y")
    style.percent(lifespans.yaxis)
    lifespans.set(title="Survivorship", xlabel="Lifespan (years)")
    lifespans.set_ylabel("Seen this long (%, log scale)")
    lifespans.legend()

    moments = _rows(tables, "lives_moments", "aquilegia").query("outcome == 'lro_raw'")
    recruits = int(moments["lives"].iloc[0])
    none = lives.query("outcome == 'lro_raw' and value == 0").iloc[0]
    shares = [1 - none["observed"], 1 - none["expected"]]
    bars = fruited.bar(["Observed", "Luck"], shares, 0.6, color=[style.PALE, style.BLUE])
    plants = [f"{recruits * shares[0]:.0f} plants", f"{recruits * shares[1]:.1f} plants"]
    fruited.bar_label(bars, plants, padding=2)
    style.percent(fruited.yaxis)
    fruited.set(title=f"Of {recruits} recruits, those that fruited", ymargin=0.15)
    fruited.set_ylabel("Share of recruits (%)")
    style.letter(axes[0])
    return style.flagged(figure, lives, NOT_PUBLISHED)
