"""A figure for each organism: observed lives beside expected ones, and what explains the gap."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.pipeline import declare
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


@declare.figure(
    tables=["lives_distributions", "lives_moments", "lives_groups"],
    files=["rotifers"],
    title="Rotifers differ by more than luck",
    caption=(
        "Female rotifers in the laboratory, beside a life table fitted to them (data of Hernández "
        "et al. 2020). A clutch is a day's offspring. (A) A life table returns the lifespans that "
        "it was fitted to, so this is no test. (B) Raw LRO. (C) Its variance, with a 95% interval "
        "for the observed one; the last bar has a life table for each age of the mother. (D) Those "
        "four groups."
    ),
    finding=(
        "The variance in raw LRO is "
        "{lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=records]:.0f}, where luck "
        "alone gives "
        "{lives_moments.variance[organism=rotifers;outcome=lro_raw;basis=observed_clutches]:.0f}. "
        "The mother's age explains {lives_explained.share[organism=rotifers;outcome=lro_raw]:.0%} "
        "of it. Even among daughters of like mothers, females differ in fecundity for life "
        "(p = {lives_tests.p[organism=rotifers;within=fate mother_age]:.3f})."
    ),
    new=True,
)
def rotifers(tables: Tables) -> Figure:
    return _compared(tables, "rotifers", "Mother's age (days)")


@declare.figure(
    tables=["lives_distributions", "lives_moments", "lives_groups"],
    files=["duckweed"],
    title="Duckweed is more regular than luck",
    caption=(
        "Duckweed fronds in the laboratory, beside a life table fitted to them (data of Barks et "
        "al. 2018). A clutch is a day's offspring, and a life ends at its last one. (A) A life "
        "table returns the lifespans that it was fitted to, so this is no test. (B) Raw LRO. (C) "
        "Its variance, with a 95% interval for the observed one; the last bar has a life table for "
        "each strain. (D) The strains."
    ),
    finding=(
        "The variance in raw LRO is only "
        "{lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=records]:.1f}, where luck "
        "alone gives "
        "{lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=observed_clutches]:.1f}, "
        "or {lives_moments.variance[organism=duckweed;outcome=lro_raw;basis=poisson_clutches]:.1f} "
        "with Poisson clutches: a frond's good days go with poor ones "
        "(p = {lives_tests.p_regular[organism=duckweed;within=fate]:.3f}). That hides lasting "
        "differences from the test, though strain explains "
        "{lives_explained.share[organism=duckweed;outcome=lro_raw]:.0%} of the variance."
    ),
    new=True,
)
def duckweed(tables: Tables) -> Figure:
    return _compared(tables, "duckweed", "Strain, ranked by its mean", ranked=True)


@declare.figure(
    tables=["lives_distributions", "lives_moments", "lives_groups"],
    files=["aquilegia"],
    title="Aquilegia recruits fare worse than one model of all years predicts",
    caption=(
        "Recruits of Aquilegia in the field, beside a model of four stages that was fitted to "
        "plants of all ages and years (data of Milligan, Stubben and Strand). Either could make "
        "the gap: recruits may be the weakest of their stage, or have met the worst years. Fruits "
        "stand for offspring. "
        "Where the study cut lives short, the model's are cut likewise. (A) Lifespan and (B) raw "
        "LRO, on logarithmic axes. (C) The variance in raw LRO. The 95% interval of the observed "
        "one rests on the few recruits that fruited, and is probably too narrow."
    ),
    finding=(
        "Of {lives_moments.lives[organism=aquilegia;outcome=lro_raw;basis=records]:d} recruits, "
        "{lives_distributions.observed[organism=aquilegia;outcome=lro_raw;value=0]:.1%} never "
        "fruited, where the model expects "
        "{lives_distributions.expected[organism=aquilegia;outcome=lro_raw;value=0]:.1%}. Plants "
        "differ in fecundity for life (p = {lives_tests.p[organism=aquilegia;within=fate year]:.2f}"
        "), but that explains only "
        "{lives_tests.trait_share[organism=aquilegia;within=fate year]:.1%} of the model's "
        "variance in raw LRO."
    ),
    new=True,
)
def aquilegia(tables: Tables) -> Figure:
    figure = _compared(tables, "aquilegia")
    for axis in figure.axes[:2]:
        axis.set(yscale="log", ylim=(2e-4, 1.5))
        style.log_ticks(axis.yaxis)
        style.percent(axis.yaxis)
    return figure
