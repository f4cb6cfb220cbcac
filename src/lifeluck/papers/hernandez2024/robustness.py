"""Beyond the paper: which conclusions hold, among species, under every analysis choice."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.base.measures import short_label
from lifeluck.papers.study_figures import finish, main_groups
from lifeluck.plots import heatmap, style
from lifeluck.plots.style import Tables

TAU = "Kendall's τ among species"
_VARIANTS = {
    "baseline": "Baseline",
    "offspring=raw": "Raw LRO in place of weighted",
    "longevity=breeder_lifespan": "Longevity of all breeders",
    "clutch_size=raw": "Raw clutch size (Eq. 6)",
    "lambda_range=any": "Any growth rate λ",
    "immortality=drop": "Apparently immortal models dropped",
    "immortality=ignore": "Apparently immortal models as given",
    "immortality=correct": "Apparently immortal models corrected",
    "clutch=negative_binomial": "Geometric clutches",
    "clutch=negative_binomial:1": "Geometric clutches",
    "flagged=drop": "Flagged models dropped",
    "flagged=keep": "Flagged models kept",
    "ipm_integration=bin_to_bin": "IPMs integrated bin to bin",
    "ipm_integration=midpoint": "IPMs by the midpoint rule",
}


def robustness(tables: Tables) -> Figure:
    table = _with_labels(tables["robustness"])
    if table["tau_species"].isna().all():
        return style.message("Too few species to correlate")
    groups = main_groups(table)
    variants, pairs = table["variant"].unique(), table["pair"].unique()
    figure, axes = style.panels(len(groups), 1, 0.3 + 0.18 * (len(variants) + 7.5) * len(groups))
    for axis, (group, all_rows) in zip(axes.flat, groups.items(), strict=True):
        rows = _without_repeats(all_rows)
        tau, conclusions = (
            rows.pivot(index="variant", columns="pair", values=name)
            .reindex(index=variants, columns=pairs)
            .rename(index=variant_label)
            for name in ("tau_species", "conclusion")
        )
        heatmap.draw(axis, tau, conclusions != "unclear")
        foot = len(variants) + 0.9
        for column, pair in enumerate(pairs):
            tally = _agreement(rows[rows["pair"] == pair])
            axis.text(column + 0.5, foot, tally, ha="center", va="center", size="small")
        axis.set_yticks(
            [*np.arange(len(variants)) + 0.5, foot],
            [*tau.index, "The baseline's conclusion,\nand the variants that share it"],
        )
        axis.set(ylim=(foot + 1, 0), title=group.capitalize())
    heatmap.colour_bar(figure, axes, TAU, shrink=0.4)
    note = "In brackets: the 95% interval includes 0. Blank: unchanged, so not counted"
    figure.supxlabel(note, size="small")
    return finish(figure, axes.flat, table)


def robustness_full(tables: Tables) -> Figure:
    table = _with_labels(tables["robustness_full"])
    groups = main_groups(table)
    if not groups:
        return style.message()
    table["Offspring"] = table["offspring"].str.capitalize() + " LRO"
    kinds_of_lro = table["Offspring"].unique()
    colours = dict(zip(kinds_of_lro, (style.GREY, style.GREEN), strict=False))
    pairs = list(table["pair"].unique())
    figure, axes = style.panels(len(groups), 1, 0.4 + 3 * len(groups))
    for axis, group in zip(axes.flat, groups, strict=True):
        rows = table[table["group"] == group]
        sns.stripplot(
            rows,
            x="pair",
            y="tau_species",
            hue="Offspring",
            order=pairs,
            hue_order=kinds_of_lro,
            palette=colours,
            dodge=True,
            jitter=False,
            marker="_",
            size=14,
            linewidth=0.5,
            alpha=0.35,
            legend=False,
            ax=axis,
        )
        for column, pair in enumerate(pairs):
            tally = _agreement(_without_repeats(rows[rows["pair"] == pair]))
            axis.text(column, 1.1, tally, ha="center", va="center", size="small")
        axis.axhline(0, color="black", linewidth=0.6)
        axis.set(ylim=(-1, 1.3), yticks=np.linspace(-1, 1, 5), xlabel="", ylabel=TAU)
        axis.set_title(group.capitalize())
    key = [Line2D([], [], color=colour, label=name) for name, colour in colours.items()]
    return finish(figure, axes.flat, table, key)


def variant_label(name: str) -> str:
    """Return a variant of robustness.csv in plain words."""
    if name in _VARIANTS:
        return _VARIANTS[name]
    choice, _, value = name.partition("=")
    if choice == "lambda_range":
        return f"Growth rate λ from {value}"
    if choice == "clutch":
        law, _, size = value.replace("_", " ").capitalize().partition(":")
        return f"{law} clutches, size {size}" if size else f"{law} clutches"
    return f"Releases {value}"


def _with_labels(table: pd.DataFrame) -> pd.DataFrame:
    """Add a column `pair` that names both measures, without "weighted", which variants change."""
    labels = []
    for x, y in zip(table["x"], table["y"], strict=True):
        first, second = (short_label(name).removeprefix("Weighted ") for name in (x, y))
        if not second.startswith("LRO"):
            second = second.lower()
        labels.append(f"{heatmap.two_lines(first)},\n{heatmap.two_lines(second)}")
    return table.assign(pair=labels)


def _without_repeats(rows: pd.DataFrame) -> pd.DataFrame:
    """Drop the variants whose correlations are exactly those of an earlier row.

    A clutch law cannot change a correlation between two measures of lifespan, for example, so
    its agreement there is no evidence.
    """
    return rows.drop_duplicates(["pair", "tau", "tau_species"])


def _agreement(rows: pd.DataFrame) -> str:
    """Say how many variants reach the conclusion of the first row, which is the baseline."""
    baseline, variants = rows["conclusion"].iloc[0], rows["conclusion"].iloc[1:]
    return f"{baseline}\n{(variants == baseline).sum()} of {len(variants)}"
