"""The kinds of figure that the species of Snyder & Ellner (2016) share."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from lifeluck.plots import style
from lifeluck.plots.style import Tables

FATES = {"lucky": ("-", style.BLUE), "unlucky": ("--", style.VERMILION)}
RATES = {"growth_mean": "Expected next size", "survival": "Survival", "growth_sd": "S.d. of growth"}
LARGEST = 80  # cm: the last size worth drawing
RARE = 1e-6  # a curve by age ends where a smaller share of its fate is alive


class Species(NamedTuple):
    """The words for one species, and where its IPM begins. Smaller sizes are seedling stages."""

    case: str
    name: str
    size: str
    counted: str
    smallest: float = 0

    @property
    def size_label(self) -> str:
        return f"{self.size.capitalize()} (cm)"

    def table(self, tables: Tables, name: str) -> pd.DataFrame:
        table = tables[f"{self.case}_{name}"]
        return table[table["size"] <= LARGEST] if "size" in table else table

    def value(self, tables: Tables, measure: str) -> float:
        return self.table(tables, "summary").set_index("measure")["value"][measure]

    def headed(self, figure: Figure, tables: Tables) -> Figure:
        """Letter the panels, and name the species or what stands in for it."""
        plots = [axis for axis in figure.axes if axis.get_label() != "<colorbar>"]
        style.letter(plots if len(plots) > 1 else [])
        figure.suptitle(self.name, style="italic", size="medium")
        return style.flagged(figure, self.table(tables, "summary"), f"In place of {self.name}")


def life_cycle(species: Species, tables: Tables, breeding: str, rates_label: str) -> Figure:
    rows = species.table(tables, "by_size")
    rows = rows[rows["size"] > species.smallest]
    figure, axes = style.panels(2, 2, 5.0)
    rates, remaining, stable, parents = axes.flat
    rates.plot(rows["size"], rows["survival"], label="Survival")
    rates.plot(rows["size"], rows["yearly_count"], "--", label=breeding)
    remaining.plot(rows["size"], rows["count_mean"], label="Mean")
    remaining.plot(rows["size"], rows["count_sd"], "--", label="Standard deviation")
    stable.plot(rows["size"], rows["stable"] / rows["width"])
    parents.plot(rows["size"], rows["parents"] / rows["width"])
    labels = (
        rates_label,
        f"{species.counted.capitalize()} still to come",
        "Share of plants (per cm)",
        "Share of parents (per cm)",
    )
    for axis, label in zip(axes.flat, labels, strict=True):
        axis.set(xlabel=species.size_label, ylabel=label)
    rates.legend()
    remaining.legend()
    return species.headed(figure, tables)


def by_age(
    axis: Axes, rows: pd.DataFrame, column: str, prefix: str = "", rare: float = RARE
) -> None:
    """Draw a curve for each fate. A change from one age to the next needs survivors at both."""
    for fate, (dashes, colour) in FATES.items():
        alive, values = (rows[f"{prefix}{fate}_{key}"] for key in ("survivorship", column))
        if column == "size_change":
            alive = alive * rows[f"{prefix}{fate}_survival"]
        if column != "survivorship":
            values = values[alive >= rare]
        axis.plot(rows["age"][values.index], values, dashes, color=colour, label=fate.capitalize())


def fate_legend(figure: Figure, axis: Axes, meaning: str) -> None:
    handles, _ = axis.get_legend_handles_labels()
    labels = [f"Lucky: {meaning}", "Unlucky: the rest"]
    figure.legend(handles, labels, loc="outside lower center", ncols=2)


def fates(species: Species, tables: Tables, prefix: str = "") -> Figure:
    """Draw the Lucky beside the Unlucky. Lucky is a size, or a count if `prefix` is "count_"."""
    threshold, ages = species.value(tables, "lucky_size"), species.table(tables, "by_age")
    figure, axes = style.panels(2, 2, 5.0)
    alive, size, growth, change = axes.flat
    for axis, column, label in (
        (alive, "survivorship", "Share still alive"),
        (size, "size", f"Mean {species.size} (cm)"),
        (change, "size_change", f"Change in mean {species.size}\n(cm per year)"),
    ):
        by_age(axis, ages, column, prefix)
        axis.set(xlabel="Age (years)", ylabel=label)
    moving = ages[[f"{prefix}{fate}_size_change" for fate in FATES]].abs().max(axis=1)
    last = min(1.5 * ages["age"][moving > 0.05 * moving.max()].max(), ages["age"].max())
    change.set_xlim(-0.05 * last, 1.05 * last)  # the rest is flat
    style.whole_numbers(change.xaxis)
    sizes = species.table(tables, "by_size").query("size < @threshold")
    for fate, (dashes, colour) in FATES.items():
        rows = sizes[sizes[f"{prefix}{fate}_survival"] > 0]
        values = rows[f"{prefix}{fate}_growth"]
        growth.plot(rows["size"], values, dashes, color=colour, label=fate.capitalize())
    growth.set(xlabel=species.size_label, ylabel="Mean growth of survivors\n(cm per year)")
    style.whole_numbers(growth.xaxis)
    for axis in (growth, change):
        axis.axhline(0, color=style.PALE, linewidth=0.6, zorder=0)
    if species.smallest:
        growth.axvline(species.smallest, color=style.GREY, linestyle=":", linewidth=0.8)
        place = {"transform": growth.get_xaxis_transform(), "va": "top", "size": "small"}
        growth.text(
            species.smallest, 0.99, " End of the seedling stages", color=style.GREY, **place
        )
    count = f"{species.value(tables, 'lucky_count'):g} {species.counted}"
    fate_legend(figure, alive, f"those that reach {count if prefix else f'{threshold:g} cm'}")
    return species.headed(figure, tables)


def per_centimetre(rows: pd.DataFrame, column: str) -> tuple[np.ndarray, np.ndarray]:
    """Sum a column over size classes 1 cm wide. Return their midpoints and the sums."""
    edges = np.append(rows["size"] - rows["width"] / 2, (rows["size"] + rows["width"] / 2).max())
    classes = np.arange(round(edges[0]), round(edges[-1]) + 1)
    totals = np.interp(classes, edges, np.append(0, rows[column].cumsum()))
    return classes[1:] - 0.5, np.diff(totals)


def elasticities(species: Species, tables: Tables) -> Figure:
    sizes, ages = species.table(tables, "by_size"), species.table(tables, "by_age")
    sizes = sizes[sizes["size"].between(species.smallest, species.value(tables, "lucky_size"))]
    matters = ages["elasticity_survival"] >= 0.002 * ages["elasticity_survival"].max()
    ages = ages[ages["age"] <= ages["age"][matters].max()]
    figure, ((left, right),) = style.panels(1, 2, 3.0)
    for (rate, label), dashes in zip(RATES.items(), style.DASHES, strict=False):
        left.plot(*per_centimetre(sizes, f"elasticity_{rate}"), dashes, label=label)
        right.plot(ages["age"], ages[f"elasticity_{rate}"], dashes, label=label)
    left.set(xlabel=species.size_label, ylabel="Elasticity (per cm)")
    right.set(xlabel="Age (years)", ylabel="Elasticity (per year of age)")
    style.whole_numbers(left.xaxis)
    figure.legend(
        *left.get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3,
        title="Elasticity of the probability of becoming Lucky to",
    )
    return species.headed(figure, tables)


def count_ticks(axis: Axis, cap: int) -> None:
    """Label an axis of counts, on which the last stands for that many or more."""
    ticks = range(0, cap - 2, 5) if cap > 10 else range(cap)
    axis.set_ticks([*ticks, cap], [*map(str, ticks), f"{cap}+"])


def at_death(species: Species, tables: Tables) -> Figure:
    deaths, sizes = tables[f"{species.case}_by_count"], species.table(tables, "by_size")
    by_size = deaths.groupby("size")["death"].sum()[sizes["size"]]
    counts = deaths.groupby("count")["death"].sum().iloc[1:]
    figure, ((left, right),) = style.panels(1, 2, 2.9)
    left.plot(sizes["size"], by_size.to_numpy() / sizes["width"])
    left.set(xlabel=f"{species.size.capitalize()} at death (cm)", ylabel="Share of deaths (per cm)")
    at_least = counts[::-1].cumsum()[::-1]
    cap = counts.index[at_least >= 0.005 * counts.sum()].max()
    counts = counts.groupby(np.minimum(counts.index, cap)).sum()
    right.bar(counts.index, counts / counts.sum())
    right.set(
        xlabel=f"{species.counted.capitalize()} in a lifetime",
        ylabel="Share of those with at least one",
        ylim=(0, None),
    )
    count_ticks(right.xaxis, cap)
    return species.headed(figure, tables)
