"""The kinds of figure that the species of Snyder & Ellner (2016) share."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import by_measure, finish, mark, rule
from lifeluck.plots import style
from lifeluck.plots.style import Tables

FATES = {"lucky": ("-", style.BLUE), "unlucky": ("--", style.VERMILION)}
RATES = {
    "growth_mean": "Growth (mean next size)",
    "survival": "Survival",
    "growth_sd": "S.d. of growth",
}
LARGEST = 80  # cm: the last size worth drawing
RARE = 1e-6  # a curve by age is faint where a smaller share of its fate is alive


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
        return by_measure(self.table(tables, "summary"))[measure]

    def headed(self, figure: Figure, tables: Tables) -> Figure:
        """Letter the panels, and name the species or what stands in for it."""
        finish(figure)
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
        "Share of seedlings (per cm)",
    )
    for axis, label in zip(axes.flat, labels, strict=True):
        axis.set(xlabel=species.size_label, ylabel=label)
    threshold = species.value(tables, "lucky_size")
    parents.set_xlabel(f"{species.size.capitalize()} of the parent (cm)")
    for axis, measure, words in (
        (stable, "large_share_of_population", "{:.0%} of plants"),
        (parents, "large_share_of_parents", "bear {:.0%} of seedlings"),
    ):
        axis.margins(y=0.2)  # room for the words
        share = species.value(tables, measure)
        rule(axis, threshold, f"{threshold:g} cm or more:\n{words.format(share)}")
    parents.set_ylim(0, None)
    rates.legend()
    remaining.legend()
    return species.headed(figure, tables)


def by_age(
    axis: Axes, rows: pd.DataFrame, column: str, prefix: str = "", rare: float = RARE
) -> None:
    """Draw a curve for each fate, faintly where under a share `rare` of that fate is alive."""
    for fate, (dashes, colour) in FATES.items():
        alive = rows[f"{prefix}{fate}_survivorship"]
        if column == "size_change":  # a change needs survivors at the next age too
            alive = alive * rows[f"{prefix}{fate}_survival"]
        curve = rows.set_index("age")[f"{prefix}{fate}_{column}"]
        common = curve
        if column != "survivorship":
            common = curve[alive.to_numpy() >= rare]
            rest = curve[alive.to_numpy() > 0].iloc[max(len(common) - 1, 0) :]
            axis.plot(rest, dashes, color=colour, alpha=0.3, label=f"_rare {fate}")
        axis.plot(common, dashes, color=colour, label=fate.capitalize())


def fate_legend(figure: Figure, axis: Axes, share: float, threshold: str) -> None:
    handles, _ = axis.get_legend_handles_labels()
    labels = [f"Lucky: the {100 * share:.2g}% that reach {threshold}", "Unlucky: the rest"]
    figure.legend(handles, labels, loc="outside lower center", ncols=2)


def fates(species: Species, tables: Tables, age: int, prefix: str = "") -> Figure:
    """Draw the Lucky beside the Unlucky, with their values at one `age`.

    Lucky means reaching a size, or a count of offspring if `prefix` is "count_".
    """
    ages = species.table(tables, "by_age")
    figure, axes = style.panels(2, 2, 5.0)
    alive, size, growth, change = axes.flat
    for axis, column, label in (
        (alive, "survivorship", "Share still alive"),
        (size, "size", f"Mean {species.size} (cm)"),
        (change, "size_change", f"Change in mean {species.size}\n(cm per year)"),
    ):
        by_age(axis, ages, column, prefix)
        axis.set(xlabel="Age (years)", ylabel=label)
    if age in ages["age"].to_numpy():
        _quote_age(alive, size, ages.set_index("age").loc[age], age, prefix)

    moving = ages[[f"{prefix}{fate}_size_change" for fate in FATES]].abs().max(axis=1)
    last = min(1.5 * ages["age"][moving > 0.05 * moving.max()].max(), ages["age"].max())
    change.set_xlim(-0.05 * last, 1.05 * last)  # the rest is flat
    style.whole_numbers(change.xaxis)
    _growth_by_size(growth, species, tables, prefix)
    for axis in (growth, change):
        axis.axhline(0, color=style.PALE, linewidth=0.6, zorder=0)

    if prefix:
        share = species.value(tables, "p_lucky_by_count")
        threshold = f"{species.value(tables, 'lucky_count'):g} {species.counted}"
    else:
        share = species.value(tables, "p_lucky_by_size")
        threshold = f"{species.value(tables, 'lucky_size'):g} cm"
    fate_legend(figure, alive, share, threshold)
    return species.headed(figure, tables)


def _quote_age(alive: Axes, size: Axes, row: pd.Series, age: int, prefix: str) -> None:
    share = row[f"{prefix}unlucky_survivorship"]
    mark(alive, age, share, f"{share:.1%} at age {age}")
    lucky, unlucky = row[f"{prefix}lucky_size"], row[f"{prefix}unlucky_size"]
    size.margins(y=0.35)  # room for the words
    rule(size, age, f"At age {age}: Lucky {lucky:.1f} cm,\nUnlucky {unlucky:.1f} cm")
    size.set_ylim(0, None)


def _growth_by_size(axis: Axes, species: Species, tables: Tables, prefix: str) -> None:
    sizes = species.table(tables, "by_size")
    sizes = sizes[sizes["size"] < species.value(tables, "lucky_size")]
    for fate, (dashes, colour) in FATES.items():
        rows = sizes[sizes[f"{prefix}{fate}_survival"] > 0]
        values = rows[f"{prefix}{fate}_growth"]
        axis.plot(rows["size"], values, dashes, color=colour, label=fate.capitalize())
    axis.set(xlabel=species.size_label, ylabel="Mean growth of survivors\n(cm per year)")
    style.whole_numbers(axis.xaxis)
    if species.smallest:
        rule(axis, species.smallest, "End of the seedling stages")


def per_centimetre(rows: pd.DataFrame, column: str) -> tuple[np.ndarray, np.ndarray]:
    """Sum a column over size classes 1 cm wide. Return their midpoints and the sums."""
    edges = np.append(rows["size"] - rows["width"] / 2, (rows["size"] + rows["width"] / 2).max())
    classes = np.arange(round(edges[0]), round(edges[-1]) + 1)
    totals = np.interp(classes, edges, np.append(0, rows[column].cumsum()))
    return classes[1:] - 0.5, np.diff(totals)


def elasticities(species: Species, tables: Tables) -> Figure:
    sizes = species.table(tables, "by_size")
    ages = species.table(tables, "by_age")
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
    deaths = tables[f"{species.case}_by_count"]
    sizes = species.table(tables, "by_size")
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
    right.set_title(f"Without the {species.value(tables, 'p_count_zero'):.1%} that have none")
    return species.headed(figure, tables)
