"""Hernández et al. (2024): luck against life-history traits. Figures 2 and S7-S15."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measures import label, short_label
from lifeluck.comparative.variables import LIFE_HISTORY, PACE, RESPONSES, STRATEGY
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import cell, counted, finish, main_groups, written
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.style import Tables

FISH = {"fish": "Fish", "non-fish": "Other animals"}
TRENDS = {"shrinking": "Shrinking (λ < 1)", "growing": "Growing (λ ≥ 1)"}


def _among_species(taus: pd.DataFrame) -> pd.DataFrame:
    """Return correlations.csv with the values among species in place of those among models."""
    return taus.assign(tau=taus["tau_species"], p=taus["p_species"], n=taus["n_species"])


def fig2(tables: Tables) -> Figure:
    taus, groups = tables["correlations"], list(main_groups(tables["luck"]))
    figure, axes = style.panels(3, 1, 6.6, height_ratios=[5, 4, 4])
    traits, models, species = axes.flat
    heatmap.tau_grid(traits, taus, LIFE_HISTORY[:-1], LIFE_HISTORY[1:], groups)
    heatmap.tau_grid(models, taus, RESPONSES, LIFE_HISTORY, groups)
    heatmap.tau_grid(species, _among_species(taus), RESPONSES, LIFE_HISTORY, groups)
    traits.set_title("Trait against trait, among models")
    models.set_title("Luck against traits, among models")
    species.set_title("Luck against traits, among species")
    figure.supxlabel(heatmap.key_to(groups, pd.concat([taus["p"], taus["p_species"]])))
    heatmap.colour_bar(figure, axes, "Kendall's τ", shrink=0.45)
    return finish(figure, axes.flat, tables["luck"])


def figS7(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in PACE])


def figS8(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in STRATEGY])


def figS9(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in STRATEGY])


def figS10(tables: Tables) -> Figure:
    groups = main_groups(scatter.models_of(tables))
    figure, axes = style.panels(len(PACE), len(groups), 8.2, 0.6 + 3.3 * len(groups))
    for row, trait in zip(axes, PACE, strict=True):
        for axis, (group, models) in zip(row, groups.items(), strict=True):
            _by_growth(axis, tables, group, models.dropna(subset=[trait, "lro_var"]), trait)
        row[0].set_ylabel(label("lro_var"))
    return finish(figure, axes.flat, tables["luck"], scatter.key(figure, *TRENDS.values()))


def _by_growth(axis: Axes, tables: Tables, group: str, models: pd.DataFrame, trait: str) -> None:
    """Draw variance in LRO against a trait, with shrinking and growing populations apart."""
    across, up = scatter.span(trait, models), scatter.span("lro_var", models)
    cloud.frame(axis, across, up)
    shrinks = models["lambda"] < 1
    shrinking_colour, _, growing_colour = scatter.growth_colours()
    off_scale, taus = 0, []
    for trend, rows, colour, dashes in (
        ("shrinking", models[shrinks], shrinking_colour, "--"),
        ("growing", models[~shrinks], growing_colour, "-"),
    ):
        x, y = rows[trait], rows["lro_var"]
        off_scale += cloud.dots(axis, x, y, across, up, color=colour)
        cloud.running_median(axis, x, y, color=colour, ls=dashes, label=TRENDS[trend])
        where = {"group": f"{group}, {trend}", "x": "lro_var", "y": trait}
        tau = cell(tables["correlations"], "tau_species", **where)
        if np.isfinite(tau):
            taus.append(f"{trend} {written(tau)}")
    scatter.mark_flagged(axis, models, trait, "lro_var", across, up)
    title = f"{group.capitalize()}: {counted(len(models), off_scale)}"
    axis.set(xlabel=label(trait), title=title)
    scatter.add_to_title(axis, scatter.tau_in_words(tables, group, trait, "lro_var"))
    if taus:
        scatter.add_to_title(axis, f"Among species: {', '.join(taus)}")


def figS11(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in PACE])


def figS12(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in STRATEGY])


def figS13(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in PACE])


def figS14(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in STRATEGY])


def figS15(tables: Tables) -> Figure:
    taus = tables["correlations"]
    taus = taus[(taus["x"] == "lifespan_skew") & taus["y"].isin(LIFE_HISTORY)]
    groups = [group for group in FISH if group in set(taus["group"])]
    groups += [group for group in main_groups(tables["luck"]) if group != "animals"]
    figure, axes = style.panels(2, 1, 1.6 + 0.7 * len(groups), 6.4)
    units = {"models": taus, "species": _among_species(taus)}
    for axis, (unit, rows) in zip(axes.flat, units.items(), strict=True):
        counts = rows.groupby("group")["n"].max()
        names = {
            group: f"{FISH.get(group, group.capitalize())}\n{counts.get(group, 0):,} {unit}"
            for group in groups
        }
        tau, p = (
            rows.pivot(index="group", columns="y", values=name)
            .reindex(index=groups, columns=LIFE_HISTORY)
            .rename(index=names, columns=lambda trait: heatmap.two_lines(short_label(trait)))
            for name in ("tau", "p")
        )
        heatmap.draw(axis, tau, p < heatmap.SIGNIFICANCE)
        axis.set_title(f"Lifespan skewness against traits, among {unit}")
    figure.supxlabel(heatmap.NOT_SIGNIFICANT)
    heatmap.colour_bar(figure, axes, "Kendall's τ", shrink=0.7)
    return finish(figure, axes.flat, tables["luck"])
