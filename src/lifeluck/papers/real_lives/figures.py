"""A figure for each organism: observed lives beside expected ones, and what explains the gap."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.papers.real_lives.panels import estimates, finished, rows_of
from lifeluck.plots import records, style
from lifeluck.plots.style import Tables

LAWS = {"expected": "Luck", "expected_poisson": "Luck, Poisson clutches"}
VARIANCES = {
    "records": "Observed",
    "fixed_clutches": "Luck, fixed clutches",
    "observed_clutches": "Luck, observed clutches",
    "poisson_clutches": "Luck, Poisson clutches",
    "groups": "Luck and {factor}",
    "post_reproductive": "Luck, with a post-\nreproductive stage",
}
RESEMBLANCES = {  # the label, colour and marker of each basis
    "records": ("Observed", "black", "o"),
    "post_reproductive": ("Allowing for the post-\nreproductive stage", style.GREEN, "s"),
    "simulated_identical": ("Simulated identical\nfemales", style.PURPLE, "^"),
}


def _variances(axis: Axes, moments: pd.DataFrame, factor: str) -> None:
    rows = moments.query("outcome == 'lro_raw'").set_index("basis")
    rows = rows.loc[[basis for basis in VARIANCES if basis in rows.index]]
    labels = [VARIANCES[basis].format(factor=factor) for basis in rows.index]
    colours = ["black" if basis == "records" else style.BLUE for basis in rows.index]
    estimates(axis, rows.assign(estimate=rows["variance"]), labels, colours, "{estimate:.1f}")
    axis.set(title="Variance in raw LRO", xlabel="Variance (offspring²)")


def _groups(axis: Axes, rows: pd.DataFrame, ranked: bool) -> None:
    if ranked:
        rows = rows.sort_values("observed_mean")
    places = np.arange(1, len(rows) + 1)
    spreads = (("expected_var", -0.15, style.BLUE, "Luck"), ("observed_var", 0.15, "k", "Observed"))
    for column, shift, colour, name in spreads:
        look: dict[str, Any] = {"fmt": "o", "ms": 2, "lw": 0.9, "c": colour, "label": name}
        axis.errorbar(places + shift, rows["observed_mean"], np.sqrt(rows[column]), **look)
    if not ranked:
        axis.set_xticks(places, rows["level"])
    axis.set(ylabel="Raw LRO: mean ± s.d.", ylim=(0, None))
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
    axis.set_title("Autocorrelation of daily clutch size")
    if lags["basis"].nunique() > 1:
        axis.legend(loc="upper right")


def _shares(axis: Axes, patterns: pd.DataFrame) -> None:
    labels = [RESEMBLANCES[basis][0] for basis in patterns["basis"]]
    colours = [RESEMBLANCES[basis][1] for basis in patterns["basis"]]
    rows = patterns.assign(estimate=patterns["trait_share"])
    estimates(axis, rows, labels, colours, "{estimate:.0%}")
    style.percent(axis.xaxis)
    axis.set(title="If the correlation lasted for life", xlabel="Share of the variance (%)")


def _compared(tables: Tables, organism: str, factor: str, label: str, ranked: bool) -> Figure:
    """Draw the first four panels, and leave room for a row below them.

    `factor` names the known groups, and `label` is their axis. They may be `ranked` by their means.
    """
    lives = rows_of(tables, "lives_distributions", organism)
    figure = style.new_figure(7.2)
    rows = style.stacked(figure, 2.3, 2.4, 2.5)
    lifespans, offspring = rows[0].subplots(1, 2)
    records.lives(lifespans, lives, "lifespan", {"expected": "Luck"}, "Lifespan (days)")
    records.lives(offspring, lives, "lro_raw", LAWS)
    lifespans.set_title("Lifespan")
    offspring.set_title("Lifetime reproductive output (LRO)")

    variances, groups = rows[1].subplots(1, 2)
    _variances(variances, rows_of(tables, "lives_moments", organism), factor)
    _groups(groups, rows_of(tables, "lives_groups", organism).query("outcome == 'lro_raw'"), ranked)
    explained = rows_of(tables, "lives_explained", organism).query("outcome == 'lro_raw'")
    share = explained["share"].item()
    groups.set(title=f"{factor.capitalize()} explains {share:.0%} of the variance", xlabel=label)
    return figure


def rotifers(tables: Tables) -> Figure:
    figure = _compared(tables, "rotifers", "mother's age", "Mother's age (days)", ranked=False)
    rows = rows_of(tables, "lives_lags", "rotifers")
    lags, shares = figure.subfigs[-1].subplots(1, 2, width_ratios=[4, 3])
    _lags(lags, rows, printed=[1, 6])
    _shares(shares, rows_of(tables, "lives_patterns", "rotifers"))
    return finished(figure, rows)


def duckweed(tables: Tables) -> Figure:
    figure = _compared(tables, "duckweed", "strain", "Strain, ranked by its mean", ranked=True)
    rows = rows_of(tables, "lives_lags", "duckweed")
    _lags(figure.subfigs[-1].subplots(), rows, printed=[1, 2, 3])
    return finished(figure, rows)


def aquilegia(tables: Tables) -> Figure:
    lives = rows_of(tables, "lives_distributions", "aquilegia")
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
    lifespans.set_ylabel("Seen at least this long (%)")
    style.whole_numbers(lifespans.xaxis)
    lifespans.legend()

    moments = rows_of(tables, "lives_moments", "aquilegia").query("outcome == 'lro_raw'")
    recruits = int(moments["lives"].iloc[0])
    none = lives.query("outcome == 'lro_raw' and value == 0").iloc[0]
    shares = [1 - none["observed"], 1 - none["expected"]]
    bars = fruited.bar(["Observed", "Luck"], shares, 0.6, color=[style.PALE, style.BLUE])
    plants = [f"{recruits * shares[0]:.0f} plants", f"{recruits * shares[1]:.1f} plants"]
    fruited.bar_label(bars, plants, padding=2)
    style.percent(fruited.yaxis)
    fruited.set(title=f"Of {recruits} recruits, those that fruited", ymargin=0.15)
    fruited.set_ylabel("Share of recruits (%)")
    return finished(figure, lives)
