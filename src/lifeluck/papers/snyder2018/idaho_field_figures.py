"""The Idaho field data: Figures C1-C7."""

import math

import pandas as pd
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import by_measure, finish, remark
from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

PLANTS = {
    "seedlings": "All seedlings",
    "survivors": "Seedlings that survive",
    "older": "Older plants",
    "predicted": "Survivors as predicted",
}
NO_NEIGHBOUR = -6  # log(0 + 0.0025), to the nearest edge of a bar
FITS = {"linear": "o", "quadratic": "s", "spline": "^"}


def _crowding(tables: Tables, code: str) -> Figure:
    table = tables["idaho_field_crowding"].query("code == @code")
    figure, axes = style.panels(2, 2, 4.6, sharex=True, sharey=True)
    for axis, (plants, title) in zip(axes.flat, PLANTS.items(), strict=True):
        rows = table[table["plants"] == plants]
        edges = [*rows["low"], rows["high"].max()]
        n, mean = rows[["n", "mean"]].iloc[0]
        colour = style.ORANGE if plants == "predicted" else style.BLUE
        axis.stairs(rows["density"], edges, fill=True, color=colour)
        axis.axvline(mean, color="black", linewidth=0.9, linestyle="--")
        count = "" if plants == "predicted" else f"n = {n:,.0f}, "
        axis.set(title=f"{title}: {count}mean {mean:.2f}".replace("-", "−"))
        axis.set(xlabel="Log crowding", ylabel="Probability density")
        axis.label_outer()
    lowest = table.query("plants == 'seedlings'").iloc[0]
    if lowest["low"] == NO_NEIGHBOUR and lowest["density"] > 0:
        middle = (lowest["low"] + lowest["high"]) / 2
        axes[0, 0].annotate(
            "No neighbours,\nor almost none",
            (middle, lowest["density"]),
            (middle, 0.8),
            textcoords=axes[0, 0].get_xaxis_transform(),
            size="small",
            arrowprops={"arrowstyle": "-", "linewidth": 0.6, "relpos": (0, 0)},
        )
    fixed = table.query("plants == 'predicted_by_tableC1'")["density"]
    axis.stairs(fixed, edges, color="black", linewidth=0.7)
    key = ["Mean", "Predicted with effects of year and site", "Predicted without them"]
    figure.legend([*axis.lines, *axis.patches], key, loc="outside lower center", ncols=3)
    return panels.headed(figure, table)


def _by_species(tables: Tables, name: str, x: str, y: str) -> tuple[Figure, dict]:
    """Return a figure, and the rows of one species for each of its panels."""
    species = tables[name].groupby("species", sort=False)
    lines = math.ceil(len(species) / 2)
    figure, axes = style.panels(lines, 2, 1.2 + 2 * lines)
    parts = dict(zip(axes.flat, (rows for _, rows in species), strict=False))
    for axis, rows in parts.items():
        axis.set(xlabel=x, ylabel=y)
        axis.set_title(rows["species"].iloc[0], loc="center", style="italic")
    return style.flagged(figure, tables[name]), parts


def _of_species(table: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Select from a table the species of these rows."""
    return table[table["code"] == rows["code"].iloc[0]]


def _with_key(figure: Figure) -> Figure:
    handles = figure.axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=4)
    return finish(figure)


def figC1(tables: Tables) -> Figure:
    return _crowding(tables, "ARTR")


def figC2(tables: Tables) -> Figure:
    return _crowding(tables, "HECO")


def figC3(tables: Tables) -> Figure:
    return _crowding(tables, "POSE")


def figC4(tables: Tables) -> Figure:
    return _crowding(tables, "PSSP")


def figC5(tables: Tables) -> Figure:
    labels = ("Size at age 2 (log cm²)", "Probability density")
    figure, parts = _by_species(tables, "idaho_second_size", *labels)
    for axis, rows in parts.items():
        axis.plot(rows["z"], rows["observed"], color="black", linewidth=1, label="Observed")
        axis.plot(rows["z"], rows["fitted"], "--", color=style.BLUE, label="Fitted mixture")
        summary = by_measure(_of_species(tables["idaho_field_summary"], rows))
        remark(axis, f"{summary['too_small_at_age_2']:.0%} too small to measure", side="right")
    return _with_key(figure)


def figC6(tables: Tables) -> Figure:
    labels = ("Size this year (log cm²)", "Mean size next year (log cm²)")
    figure, parts = _by_species(tables, "idaho_growth", *labels)
    for axis, rows in parts.items():
        look = {"color": "black", "markersize": 2.5, "linewidth": 0.6, "zorder": 3}
        axis.plot(rows["z"], rows["observed"], "o-", label="Observed", **look)
        for fit, marker in FITS.items():
            look = {"markerfacecolor": "none", "markeredgewidth": 0.7, "markersize": 6}
            axis.plot(rows["z"], rows[fit], marker, label=f"{fit.capitalize()} fit", **look)
        summary = by_measure(_of_species(tables["idaho_field_summary"], rows))
        remark(axis, f"Linear and spline fits: r = {summary['linear_spline_correlation']:.3f}")
    return _with_key(figure)


def figC7(tables: Tables) -> Figure:
    labels = ("Log crowding this year", "Log crowding next year")
    figure, parts = _by_species(tables, "idaho_crowding_change", *labels)
    for axis, rows in parts.items():
        look = {"markersize": 2, "markeredgewidth": 0, "alpha": 0.4, "color": style.GREY}
        axis.plot(rows["w"], rows["next_w"], "o", label="One plant in one year", **look)
        ends = rows.iloc[[0, -1]]
        axis.plot(ends["w"], ends["fitted"], color="black", linewidth=1, label="Regression")
        band, _ = axis.plot(ends["w"], ends[["low", "high"]], "--", color=style.VERMILION)
        band.set_label("5th and 95th percentiles")
        axis.plot(ends["w"], ends["w"], ":", color=style.BLUE, label="No change")
        remark(axis, f"Slope {_of_species(tables['tableC4'], rows)['b_W'].item():.2f}")
    return _with_key(figure)
