"""Snyder & Ellner (2016): what sets the lucky few apart. Figures 2-12 and D1-D4."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables


class Species(NamedTuple):
    key: str
    name: str
    size: str
    growth: str
    age: str = "Age (years)"
    counted: str = ""
    largest: float = np.inf  # the last size worth drawing


DACRYDIUM = Species(
    "dacrydium",
    "Dacrydium elatum",
    "Diameter (cm)",
    "Mean growth (cm a year)",
    counted="Flowering years",
    largest=80,
)
ARTEMISIA = Species(
    "artemisia",
    "Artemisia ordosica",
    "Height (cm)",
    "Mean growth (cm a year)",
    counted="Seedlings",
    largest=80,
)
CEDRELA = Species(
    "cedrela",
    "Cedrela odorata",
    "Size class (10 cm)",
    "Mean growth (classes a decade)",
    "Age (decades)",
)
RATES = {"growth_mean": "Expected next size", "growth_sd": "S.d. of growth", "survival": "Survival"}
RARE = 1e-9  # means over fewer of a fate's individuals than this are not drawn


class View(NamedTuple):
    """One species' tables."""

    species: Species
    tables: Tables

    def __call__(self, name: str) -> pd.DataFrame:
        table = self.tables[f"{self.species.key}_{name}"]
        return table[table["size"] <= self.species.largest] if "size" in table else table

    def value(self, measure: str) -> float:
        return self("summary").set_index("measure")["value"][measure]


def _drawn(
    tables: Tables, species: Species, draw: Callable[..., Figure], *arguments: str
) -> Figure:
    figure = draw(View(species, tables), *arguments)
    plots = [axis for axis in figure.axes if axis.get_label() != "<colorbar>"]
    style.letter(plots if len(plots) > 1 else [])
    figure.suptitle(species.name, style="italic", size=9)
    return style.flagged(figure, tables[f"{species.key}_summary"], f"In place of {species.name}")


def life_cycle(view: View) -> Figure:
    rows, species = view("by_size"), view.species
    rows = rows[rows["size"] > 1] if species is DACRYDIUM else rows
    figure, axes = style.panels(2, 2, 5.0)
    rates, remaining, stable, parents = axes.flat
    rates.plot(rows["size"], rows["survival"], label="Survival")
    rates.plot(
        rows["size"],
        rows["yearly_count"],
        "--",
        label="Flowering" if species is DACRYDIUM else "Seedlings",
    )
    rates.set_ylabel("Chance a year" if species is DACRYDIUM else "Chance, or mean number, a year")
    remaining.plot(rows["size"], rows["count_mean"], label="Mean")
    remaining.plot(rows["size"], rows["count_sd"], "--", label="S.d.")
    remaining.set_ylabel(f"{species.counted} still to come")
    width = np.diff(rows["size"])[-1]
    stable.plot(rows["size"], rows["stable"] / width)
    stable.set_ylabel("Stable size distribution (per cm)")
    style.log_scale(stable, "y" * (species is DACRYDIUM))
    parents.plot(rows["size"], rows["parents"] / width)
    parents.set_ylabel("Size distribution of parents (per cm)")
    for axis in axes.flat:
        axis.set_xlabel(species.size)
    rates.legend()
    remaining.legend()
    return figure


def _both_fates(axis: Axes, rows: pd.DataFrame, x: str, y: str, prefix: str) -> None:
    weight = "visits" if x == "size" else "survivorship"
    for fate, look, colour in (("lucky", "-", style.BLUE), ("unlucky", "--", style.VERMILION)):
        seen = (rows[f"{prefix}{fate}_{weight}"] > RARE) & (rows[f"{prefix}{fate}_survival"] > 0)
        axis.plot(
            rows[x],
            rows[f"{prefix}{fate}_{y}"].where(seen | (y == "survivorship")),
            look,
            color=colour,
            label=fate.capitalize(),
        )


def fates(view: View, prefix: str = "") -> Figure:
    species, by_age, by_size = view.species, view("by_age"), view("by_size")
    figure, axes = style.panels(2, 2, 5.0)
    plots = [
        (by_age, "age", "survivorship", "Share still alive"),
        (by_age, "age", "size", f"Mean {species.size[0].lower()}{species.size[1:]}"),
        (by_size, "size", "growth", species.growth),
        (by_age, "age", "growth", species.growth),
    ]
    slots = list(axes.flat)
    if species is CEDRELA:
        slots[0].bar(by_size["size"], by_size["death"])
        slots.pop(0).set(xlabel=f"{species.size} at death", ylabel="Share of deaths")
        del plots[2]
    for axis, (rows, x, y, label) in zip(slots, plots, strict=True):
        if x == "size":
            rows = rows[rows["size"] < view.value("lucky_size")]
        _both_fates(axis, rows, x, y, prefix)
        axis.set(xlabel=species.age if x == "age" else species.size, ylabel=label)
    if species is DACRYDIUM:
        slots[2].axvline(1, color=style.GREY, linestyle=":", linewidth=0.8)
    meaning = "the first adult class" if species is CEDRELA else f"{view.value('lucky_size'):g} cm"
    meaning = f"{view.value('lucky_count'):g} {species.counted.lower()}" if prefix else meaning
    figure.legend(
        *slots[0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=2,
        title=f"Lucky: reaching {meaning}",
    )
    return figure


def elasticities(view: View) -> Figure:
    species, by_size = view.species, view("by_size")
    by_size = by_size[by_size["size"].between(species is DACRYDIUM, view.value("lucky_size"))]
    figure, axes = style.panels(1, 2, 3.0)
    for axis, rows, x in zip(axes[0], (by_size, view("by_age")), ("size", "age"), strict=True):
        for (rate, label), dashes in zip(RATES.items(), style.DASHES, strict=False):
            axis.plot(rows[x], rows[f"elasticity_{rate}"], dashes, label=label)
        unit = "a size bin" if x == "size" else "a year of age"
        axis.set(
            xlabel=species.size if x == "size" else species.age,
            ylabel=f"Elasticity of P(Lucky), {unit}",
        )
    figure.legend(*axis.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def survival_elasticities(view: View) -> Figure:
    figure, axes = style.panels(1, 2, 2.8)
    by_age, by_size = view("by_age").iloc[:16], view("by_size")
    axes[0, 0].bar(by_age["age"] + 1, by_age["elasticity_survival"])
    axes[0, 1].bar(by_size["size"], by_size["elasticity_survival"])
    for axis, label in zip(axes[0], ("Age class (decades)", view.species.size), strict=True):
        axis.set(xlabel=label, ylabel="Elasticity of P(Lucky) to survival")
        style.whole_numbers(axis.xaxis)
    return figure


def birth_size(view: View) -> Figure:
    rows = view("by_size").query("size < 25")
    figure, axes = style.panels(1, 1, 3.0, 4.8)
    axes[0, 0].axhline(0, color=style.PALE, linewidth=0.6)
    axes[0, 0].plot(rows["size"], rows["elasticity_birth"])
    axes[0, 0].set(
        xlabel=f"{view.species.size} at birth", ylabel="Elasticity of P(Lucky), a size bin"
    )
    return figure


def at_death(view: View) -> Figure:
    rows, species = view.tables[f"{view.species.key}_by_count"], view.species
    sizes, counts = (
        rows.groupby("size")["death"].sum(),
        rows.groupby("count")["death"].sum().iloc[1:],
    )
    sizes = sizes[(sizes.index <= species.largest) & (sizes > 0)]
    figure, axes = style.panels(1, 2, 2.9)
    axes[0, 0].plot(sizes.index, sizes)
    axes[0, 0].set(xlabel=f"{species.size} at death", ylabel="Chance, a size bin")
    style.log_scale(axes[0, 0], "y" * (species is DACRYDIUM))
    axes[0, 1].bar(counts.index, counts / counts.sum())
    axes[0, 1].set(
        xlabel=f"{species.counted} at death ({counts.index[-1]}: or more)",
        ylabel="Chance, given at least one",
    )
    return figure


def chances(view: View) -> Figure:
    grid = view("by_count").pivot(index="count", columns="size", values="chance")
    grid = grid.loc[: view.value("lucky_count") - 1, :60]
    figure, axes = style.panels(1, 1, 3.4, 5.2)
    filled = axes[0, 0].contourf(
        grid.columns, grid.index, grid, np.linspace(0, 1, 11), cmap="viridis"
    )
    axes[0, 0].set(xlabel=view.species.size, ylabel=f"{view.species.counted} so far")
    style.whole_numbers(axes[0, 0].yaxis)
    style.colour_bar(figure, filled, axes, f"Chance of reaching {view.value('lucky_count'):g}")
    return figure


def visits(view: View) -> Figure:
    grid = (
        view("by_count")
        .pivot(index="count", columns="size", values="visits_from_flowering_size")
        .loc[:, 5:60]
    )
    figure, axes = style.panels(1, 1, 3.4, 5.2)
    image = axes[0, 0].pcolormesh(
        grid.columns, grid.index, grid, norm=PowerNorm(0.5), cmap="viridis", rasterized=True
    )
    axes[0, 0].set(
        xlabel=view.species.size,
        ylabel=f"{view.species.counted} so far ({grid.index[-1]}: or more)",
    )
    style.colour_bar(figure, image, axes, "Expected years, a size bin (square-root scale)")
    return figure


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: vital rates, breeding still to come, and the sizes of a stable "
        "population and its parents. The inputs are a stand-in, unless you have supplied the "
        "published ones."
    ),
)
def fig2(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, life_cycle)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age", "artemisia_by_count"],
    caption=(
        "*Artemisia ordosica*: vital rates, breeding still to come, and the sizes of a stable "
        "population and its parents. The model is a synthetic shrub, unless you have supplied the"
        " published one."
    ),
)
def fig3(tables: Tables) -> Figure:
    return _drawn(tables, ARTEMISIA, life_cycle)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: survival and growth of the Lucky and the Unlucky by age and size, "
        "where Lucky is a size. The inputs are a stand-in, unless you have supplied the published"
        " ones."
    ),
)
def fig4(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, fates)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age", "artemisia_by_count"],
    caption=(
        "*Artemisia ordosica*: survival and growth of the Lucky and the Unlucky by age and size, "
        "where Lucky is a size. The model is a synthetic shrub, unless you have supplied the "
        "published one."
    ),
)
def fig5(tables: Tables) -> Figure:
    return _drawn(tables, ARTEMISIA, fates)


@declare.figure(
    tables=["cedrela_summary", "cedrela_by_size", "cedrela_by_age"],
    caption=(
        "*Cedrela odorata*: size at death, and survival and growth of the Lucky and the Unlucky "
        "by age."
    ),
)
def fig6(tables: Tables) -> Figure:
    return _drawn(tables, CEDRELA, fates)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: elasticities of the chance of becoming Lucky, by size and by age. "
        "The inputs are a stand-in, unless you have supplied the published ones. The ripples "
        "below 20 cm come from nearly certain growth meeting a sharp threshold."
    ),
)
def fig7(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, elasticities)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age", "artemisia_by_count"],
    caption=(
        "*Artemisia ordosica*: elasticities of the chance of becoming Lucky, by size and by age. "
        "The model is a synthetic shrub, unless you have supplied the published one."
    ),
)
def fig8(tables: Tables) -> Figure:
    return _drawn(tables, ARTEMISIA, elasticities)


@declare.figure(
    tables=["cedrela_summary", "cedrela_by_size", "cedrela_by_age"],
    caption=(
        "*Cedrela odorata*: elasticities of the chance of becoming Lucky to survival, by age and "
        "by size."
    ),
)
def fig9(tables: Tables) -> Figure:
    return _drawn(tables, CEDRELA, survival_elasticities)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: size and flowering years at death. The inputs are a stand-in, unless"
        " you have supplied the published ones."
    ),
)
def fig10(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, at_death)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: the chance of becoming Lucky, by size and flowering years so far. "
        "The inputs are a stand-in, unless you have supplied the published ones."
    ),
)
def fig11(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, chances)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: survival and growth of the Lucky and the Unlucky by age and size, "
        "where Lucky is a number of flowering years. The inputs are a stand-in, unless you have "
        "supplied the published ones."
    ),
)
def fig12(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, fates, "count_")


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age", "artemisia_by_count"],
    caption=(
        "*Artemisia ordosica*: the elasticity of the chance of becoming Lucky to the share born "
        "at each size. The model is a synthetic shrub, unless you have supplied the published "
        "one."
    ),
)
def figD1(tables: Tables) -> Figure:
    return _drawn(tables, ARTEMISIA, birth_size)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age", "artemisia_by_count"],
    caption=(
        "*Artemisia ordosica*: size and seedlings at death. The model is a synthetic shrub, "
        "unless you have supplied the published one."
    ),
)
def figD2(tables: Tables) -> Figure:
    return _drawn(tables, ARTEMISIA, at_death)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age", "artemisia_by_count"],
    caption=(
        "*Artemisia ordosica*: survival and growth of the Lucky and the Unlucky by age and size, "
        "where Lucky is a number of seedlings. The model is a synthetic shrub, unless you have "
        "supplied the published one."
    ),
)
def figD3(tables: Tables) -> Figure:
    return _drawn(tables, ARTEMISIA, fates, "count_")


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age", "dacrydium_by_count"],
    caption=(
        "*Dacrydium elatum*: expected years by size and flowering years, for a tree about to "
        "reach flowering size. The inputs are a stand-in, unless you have supplied the published "
        "ones."
    ),
)
def figD4(tables: Tables) -> Figure:
    return _drawn(tables, DACRYDIUM, visits)
