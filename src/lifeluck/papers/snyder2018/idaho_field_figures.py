"""The Idaho field data: Figures C1-C7."""

import math

import numpy as np
from matplotlib.figure import Figure

from lifeluck.papers.snyder2018 import panels
from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables

PLANTS = {
    "seedlings": "All seedlings",
    "survivors": "Seedlings that survive",
    "older": "Older plants",
    "predicted": "Survivors as predicted",
}
FITS = {"linear": "o", "quadratic": "s", "spline": "^"}


def _crowding(tables: Tables, code: str) -> Figure:
    table = tables["idaho_field_crowding"].query("code == @code")
    figure, axes = style.panels(2, 2, 4.6, sharex=True, sharey=True)
    for axis, (plants, title) in zip(axes.flat, PLANTS.items(), strict=True):
        rows = table[table["plants"] == plants]
        edges, (n, mean) = [*rows["low"], rows["high"].max()], rows[["n", "mean"]].iloc[0]
        colour = style.ORANGE if plants == "predicted" else style.BLUE
        axis.stairs(rows["density"], edges, fill=True, color=colour)
        axis.axvline(mean, color="black", linewidth=0.9, linestyle="--")
        count = "" if plants == "predicted" else f"n = {n:,.0f}, "
        axis.set(title=f"{title}: {count}mean {mean:.2f}".replace("-", "−"))
        axis.set(xlabel="Log crowding", ylabel="Probability density")
        axis.label_outer()
    fixed = table.query("plants == 'predicted_by_tableC1'")["density"]
    axis.stairs(fixed, edges, color="black", linewidth=0.7)
    key = ["Mean", "Predicted with effects of year and site", "Predicted without them"]
    figure.legend([*axis.lines, *axis.patches], key, loc="outside lower center", ncols=3)
    return panels.headed(figure, table)


def _by_species(tables: Tables, name: str, x: str, y: str) -> tuple[Figure, dict]:
    """A figure, and the rows of one species for each of its panels."""
    species = tables[name].groupby("species", sort=False)
    lines = math.ceil(len(species) / 2)
    figure, axes = style.panels(lines, 2, 1.2 + 2 * lines)
    parts = dict(zip(axes.flat, (rows for _, rows in species), strict=False))
    for axis, rows in parts.items():
        axis.set(xlabel=x, ylabel=y)
        axis.set_title(rows["species"].iloc[0], loc="center", style="italic")
    style.letter(parts)
    return style.flagged(figure, tables[name]), parts


def _key(figure: Figure) -> Figure:
    handles = figure.axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=4)
    return figure


@declare.figure(
    tables=["idaho_field_crowding"],
    files=["ARTR_survival"],
    title="Which seedlings survive: Artemisia tripartita",
    caption=(
        "Field data for *Artemisia tripartita*: log crowding by its own species of (A) all "
        "seedlings, (B) those that survive to age 2, and (C) older plants. (D) The seedlings of A, "
        "each weighted by its survival in the refitted regression, with its effects of year and "
        "site (bars) and without (outline). Dashed lines are the means of the bars."
    ),
    finding=(
        "Mean log crowding is {idaho_field_crowding.mean[code=ARTR;plants=seedlings]:.2f} in all "
        "seedlings and {idaho_field_crowding.mean[code=ARTR;plants=survivors]:.2f} in survivors; "
        "the regression predicts {idaho_field_crowding.mean[code=ARTR;plants=predicted]:.2f}."
    ),
)
def figC1(tables: Tables) -> Figure:
    return _crowding(tables, "ARTR")


@declare.figure(
    tables=["idaho_field_crowding"],
    files=["HECO_survival"],
    title="Which seedlings survive: Hesperostipa comata",
    caption=(
        "As Figure C1, for *Hesperostipa comata*: log crowding of (A) all seedlings, "
        "(B) those that survive, (C) older plants, and (D) the predicted survivors."
    ),
    finding=(
        "Mean log crowding is {idaho_field_crowding.mean[code=HECO;plants=seedlings]:.2f} in all "
        "seedlings and {idaho_field_crowding.mean[code=HECO;plants=survivors]:.2f} in survivors; "
        "the regression predicts {idaho_field_crowding.mean[code=HECO;plants=predicted]:.2f}."
    ),
)
def figC2(tables: Tables) -> Figure:
    return _crowding(tables, "HECO")


@declare.figure(
    tables=["idaho_field_crowding"],
    files=["POSE_survival"],
    title="Which seedlings survive: Poa secunda",
    caption=(
        "As Figure C1, for *Poa secunda*: log crowding of (A) all seedlings, "
        "(B) those that survive, (C) older plants, and (D) the predicted survivors."
    ),
    finding=(
        "Mean log crowding is {idaho_field_crowding.mean[code=POSE;plants=seedlings]:.2f} in all "
        "seedlings and {idaho_field_crowding.mean[code=POSE;plants=survivors]:.2f} in survivors; "
        "the regression predicts {idaho_field_crowding.mean[code=POSE;plants=predicted]:.2f}."
    ),
)
def figC3(tables: Tables) -> Figure:
    return _crowding(tables, "POSE")


@declare.figure(
    tables=["idaho_field_crowding"],
    files=["PSSP_survival"],
    title="Which seedlings survive: Pseudoroegneria spicata",
    caption=(
        "As Figure C1, for *Pseudoroegneria spicata*: log crowding of (A) all seedlings, "
        "(B) those that survive, (C) older plants, and (D) the predicted survivors."
    ),
    finding=(
        "Mean log crowding is {idaho_field_crowding.mean[code=PSSP;plants=seedlings]:.2f} in all "
        "seedlings and {idaho_field_crowding.mean[code=PSSP;plants=survivors]:.2f} in survivors; "
        "the regression predicts {idaho_field_crowding.mean[code=PSSP;plants=predicted]:.2f}."
    ),
)
def figC4(tables: Tables) -> Figure:
    return _crowding(tables, "PSSP")


@declare.figure(
    tables=["idaho_second_size"],
    files=[
        "ARTR_survival",
        "ARTR_growth",
        "HECO_survival",
        "HECO_growth",
        "POSE_survival",
        "POSE_growth",
        "PSSP_survival",
        "PSSP_growth",
    ],
    title="Size at age 2",
    caption=(
        "Field data: the log area of seedlings that survive to age 2, as a kernel density with a "
        "bandwidth of 0.2, and the refitted mixture of two normal distributions. The tall peak is "
        "of plants still too small to measure."
    ),
    finding=(
        "At age 2, between {idaho_field_summary.value[code=POSE;measure=too_small_at_age_2]:.0%} "
        "(*Poa*) and {idaho_field_summary.value[code=HECO;measure=too_small_at_age_2]:.0%} "
        "(*Hesperostipa*) of survivors are still too small to measure."
    ),
)
def figC5(tables: Tables) -> Figure:
    labels = ("Size at age 2 (log cm²)", "Probability density")
    figure, parts = _by_species(tables, "idaho_second_size", *labels)
    for axis, rows in parts.items():
        axis.plot(rows["z"], rows["observed"], color="black", linewidth=1, label="Observed")
        axis.plot(rows["z"], rows["fitted"], "--", color=style.BLUE, label="Fitted mixture")
    return _key(figure)


@declare.figure(
    tables=["idaho_growth"],
    files=[
        "ARTR_survival",
        "ARTR_growth",
        "HECO_survival",
        "HECO_growth",
        "POSE_survival",
        "POSE_growth",
        "PSSP_survival",
        "PSSP_growth",
    ],
    title="A straight line serves for growth",
    caption=(
        "Field data: the mean size of older plants next year, for each tenth of them by size this "
        "year. Beside it are three regressions on size and crowding, with effects of year and "
        "site: linear, with a quadratic term in size, and with splines in size and crowding."
    ),
    finding=(
        "The predictions of the linear and spline fits have a correlation of "
        "{idaho_field_summary.value[code=ARTR;measure=linear_spline_correlation]:.3f} in "
        "*Artemisia*, and more in the three grasses."
    ),
)
def figC6(tables: Tables) -> Figure:
    labels = ("Size this year (log cm²)", "Mean size next year (log cm²)")
    figure, parts = _by_species(tables, "idaho_growth", *labels)
    for axis, rows in parts.items():
        look = {"color": "black", "markersize": 2.5, "linewidth": 0.6, "zorder": 3}
        axis.plot(rows["z"], rows["observed"], "o-", label="Observed", **look)
        for fit, marker in FITS.items():
            look = {"markerfacecolor": "none", "markeredgewidth": 0.7, "markersize": 6}
            axis.plot(rows["z"], rows[fit], marker, label=f"{fit.capitalize()} fit", **look)
    return _key(figure)


@declare.figure(
    tables=["idaho_crowding_change"],
    files=["ARTR_survival", "PSSP_survival"],
    title="Crowding changes slowly",
    caption=(
        "Field data: each plant's log crowding next year against this year, with the refitted "
        "regression and the 5th and 95th percentiles of its Student's t residuals. Plants with no "
        "neighbour lie along the left and lower edges."
    ),
    finding=(
        "A difference in log crowding persists to the next year with a slope of "
        "{tableC4.b_W[code=ARTR]:.2f} in the shrub and {tableC4.b_W[code=PSSP]:.2f} in the grass."
    ),
)
def figC7(tables: Tables) -> Figure:
    labels = ("Log crowding this year", "Log crowding next year")
    figure, parts = _by_species(tables, "idaho_crowding_change", *labels)
    for axis, rows in parts.items():
        look = {"markersize": 2, "markeredgewidth": 0, "alpha": 0.4, "color": style.GREY}
        axis.plot(rows["w"], rows["next_w"], "o", label="One plant in one year", **look)
        ends = rows.iloc[[0, -1]]
        axis.plot(ends["w"], ends["fitted"], color="black", linewidth=1, label="Regression")
        x, y = np.r_[ends["w"], np.nan, ends["w"]], np.r_[ends["low"], np.nan, ends["high"]]
        axis.plot(x, y, "--", color=style.VERMILION, label="5th and 95th percentiles")
        axis.plot(ends["w"], ends["w"], ":", color=style.BLUE, label="No change")
    return _key(figure)
