"""Hernández et al. (2024): luck against life-history traits. Figures 2 and S7-S15."""

from matplotlib.figure import Figure

from lifeluck.base.names import short
from lifeluck.comparative.variables import LIFE_HISTORY, PACE, RESPONSES, STRATEGY
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import finish, main_groups
from lifeluck.pipeline import declare
from lifeluck.plots import heatmap, style
from lifeluck.plots.style import Tables

FISH = {"fish": "Fish", "non-fish": "Other animals"}
UNITS = {"models": ("tau", "p", "n"), "species": ("tau_species", "p_species", "n_species")}


def correlation_grids(tables: Tables) -> Figure:
    taus, groups = tables["correlations"], list(main_groups(tables["luck"]))
    species = taus.assign(tau=taus["tau_species"], p=taus["p_species"])
    figure, axes = style.panels(3, 1, 6.6, height_ratios=[5, 4, 4])
    heatmap.tau_grid(axes[0, 0], taus, LIFE_HISTORY[:-1], LIFE_HISTORY[1:], groups)
    heatmap.tau_grid(axes[1, 0], taus, RESPONSES, LIFE_HISTORY, groups)
    heatmap.tau_grid(axes[2, 0], species, RESPONSES, LIFE_HISTORY, groups)
    axes[0, 0].set_title("Among traits, over models")
    axes[1, 0].set_title("Luck against traits, over models")
    axes[2, 0].set_title("Luck against traits, over the medians of species")
    figure.supxlabel(heatmap.key_to(groups))
    heatmap.colour_bar(figure, axes, "Kendall's τ", shrink=0.45)
    return finish(figure, axes.flat, tables["luck"])


def fish(tables: Tables) -> Figure:
    taus = tables["correlations"].query("x == 'lifespan_skew' and group != 'animals'")
    taus = taus[taus["y"].isin(LIFE_HISTORY)]
    others = taus[~taus["group"].isin(FISH)]
    groups = [*(group for group in FISH if (taus["group"] == group).any()), *main_groups(others)]
    figure, axes = style.panels(2, 1, 1.6 + 0.7 * len(groups), 6.4)
    for axis, (unit, columns) in zip(axes.flat, UNITS.items(), strict=True):
        rows = taus.loc[taus["group"].isin(groups), ["group", "y", *columns]]
        entries = [
            (LIFE_HISTORY.index(y) - 0.46, groups.index(group), 0.92, tau, p < heatmap.SIGNIFICANCE)
            for group, y, tau, p, _ in rows.itertuples(index=False)
        ]
        heatmap.cells(axis, entries)
        counts = rows.groupby("group")[columns[-1]].max()
        names = [f"{FISH.get(g, g.capitalize())}\n{counts[g]:,} {unit}" for g in groups]
        heatmap.label_grid(axis, names, [heatmap.two_lines(short(name)) for name in LIFE_HISTORY])
        axis.set_title(f"Lifespan skewness against traits, over {unit}")
    figure.supxlabel(heatmap.key_to([]))
    heatmap.colour_bar(figure, axes, "Kendall's τ", shrink=0.7)
    return finish(figure, axes.flat, others)


@declare.figure(
    tables=["luck", "correlations"],
    title="Luck and life history",
    caption=(
        "Kendall's τ (A) among life-history traits and (B) between those traits and the measures "
        "of luck, with each model as a point, as in the paper. (C) As B, with each species as a "
        "point. Hatched values are not significant, with no correction for the number of tests. "
        "LRO and clutch size are weighted: each offspring counts by its own chance of breeding."
    ),
    finding=(
        "Over species, longevity goes closely with variance in lifespan (τ is "
        "{correlations.tau_species[group=animals;x=lifespan_var;y=longevity]:.2f} in "
        "animals and "
        "{correlations.tau_species[group=plants;x=lifespan_var;y=longevity]:.2f} in "
        "plants), but hardly with variance in weighted LRO "
        "({correlations.tau_species[group=animals;x=lro_var;y=longevity]:.2f} and "
        "{correlations.tau_species[group=plants;x=lro_var;y=longevity]:.2f})."
    ),
)
def fig2(tables: Tables) -> Figure:
    return correlation_grids(tables)


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Variance in lifespan and the pace of life",
    caption=(
        "Variance in lifespan against longevity (the mean lifespan of those that breed), age at "
        "maturity and generation time. Each point is a model, the line is a running median, "
        "crosses are models flagged as implausible, and arrowheads lie off scale. Kendall's τ is "
        "given over all models, and over the medians of species."
    ),
    finding=(
        "Long-lived species have more variable lifespans: τ over species is "
        "{correlations.tau_species[group=animals;x=lifespan_var;y=longevity]:.2f} in "
        "animals and "
        "{correlations.tau_species[group=plants;x=lifespan_var;y=longevity]:.2f} in "
        "plants."
    ),
)
def figS7(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in PACE])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Variance in lifespan and reproductive strategy",
    caption=(
        "Variance in lifespan against precocity (how early in life breeding starts), iteroparity "
        "(how widely it is spread over ages) and weighted clutch size (offspring per time step, "
        "each counted by its chance of breeding). Each point is a model, the line is a running "
        "median, crosses are models flagged as implausible, and arrowheads lie off scale. "
        "Kendall's τ is given over all models, and over the medians of species."
    ),
    finding=(
        "More iteroparous species have more variable lifespans: τ over species is "
        "{correlations.tau_species[group=animals;x=lifespan_var;y=iteroparity]:.2f} in "
        "animals and "
        "{correlations.tau_species[group=plants;x=lifespan_var;y=iteroparity]:.2f} in "
        "plants."
    ),
)
def figS8(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Variance in weighted LRO and reproductive strategy",
    caption=(
        "Variance in weighted LRO against precocity (how early in life breeding starts), "
        "iteroparity (how widely it is spread over ages) and weighted clutch size (offspring per "
        "time step, each counted by its chance of breeding). Each point is a model, the line is a "
        "running median, crosses are models flagged as implausible, and arrowheads lie off scale. "
        "Kendall's τ is given over all models, and over the medians of species."
    ),
    finding=(
        "Species with larger weighted clutches have more variable weighted LRO: τ over species is "
        "{correlations.tau_species[group=animals;x=lro_var;y=clutch_size]:.2f} in animals "
        "and {correlations.tau_species[group=plants;x=lro_var;y=clutch_size]:.2f} in "
        "plants."
    ),
)
def figS9(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Variance in weighted LRO and the pace of life",
    caption=(
        "Variance in weighted LRO against longevity (the mean lifespan of those that breed), age "
        "at maturity and generation time. Each point is a model, the line is a running median, "
        "crosses are models flagged as implausible, and arrowheads lie off scale. Kendall's τ is "
        "given over all models, and over the medians of species."
    ),
    finding=(
        "Plant species with longer generations have less variable weighted LRO: τ over species is "
        "{correlations.tau_species[group=plants;x=lro_var;y=generation_time]:.2f}, against "
        "{correlations.tau_species[group=animals;x=lro_var;y=generation_time]:.2f} in "
        "animals."
    ),
)
def figS10(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in PACE])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Skewness of lifespan and the pace of life",
    caption=(
        "Skewness of lifespan against longevity (the mean lifespan of those that breed), age at "
        "maturity and generation time. Each point is a model, the line is a running median, "
        "crosses are models flagged as implausible, and arrowheads lie off scale. Kendall's τ is "
        "given over all models, and over the medians of species."
    ),
    finding=(
        "Long-lived plant species have more skewed lifespans (τ over species is "
        "{correlations.tau_species[group=plants;x=lifespan_skew;y=longevity]:.2f}), and "
        "animals show no such trend "
        "({correlations.tau_species[group=animals;x=lifespan_skew;y=longevity]:.2f})."
    ),
)
def figS11(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in PACE])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Skewness of lifespan and reproductive strategy",
    caption=(
        "Skewness of lifespan against precocity (how early in life breeding starts), iteroparity "
        "(how widely it is spread over ages) and weighted clutch size (offspring per time step, "
        "each counted by its chance of breeding). Each point is a model, the line is a running "
        "median, crosses are models flagged as implausible, and arrowheads lie off scale. "
        "Kendall's τ is given over all models, and over the medians of species."
    ),
    finding=(
        "Plant species with larger weighted clutches have less skewed lifespans (τ over species is "
        "{correlations.tau_species[group=plants;x=lifespan_skew;y=clutch_size]:.2f}), and "
        "animals show no clear trend "
        "({correlations.tau_species[group=animals;x=lifespan_skew;y=clutch_size]:.2f})."
    ),
)
def figS12(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Skewness of weighted LRO and the pace of life",
    caption=(
        "Skewness of weighted LRO against longevity (the mean lifespan of those that breed), age "
        "at maturity and generation time. Each point is a model, the line is a running median, "
        "crosses are models flagged as implausible, and arrowheads lie off scale. Kendall's τ is "
        "given over all models, and over the medians of species."
    ),
    finding=(
        "Plant species with longer generations have more skewed weighted LRO: τ over species is "
        "{correlations.tau_species[group=plants;x=lro_skew;y=generation_time]:.2f}, "
        "against {correlations.tau_species[group=animals;x=lro_skew;y=generation_time]:.2f}"
        " in animals."
    ),
)
def figS13(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in PACE])


@declare.figure(
    tables=["luck", "flags", "correlations"],
    title="Skewness of weighted LRO and reproductive strategy",
    caption=(
        "Skewness of weighted LRO against precocity (how early in life breeding starts), "
        "iteroparity (how widely it is spread over ages) and weighted clutch size (offspring per "
        "time step, each counted by its chance of breeding). Each point is a model, the line is a "
        "running median, crosses are models flagged as implausible, and arrowheads lie off scale. "
        "Kendall's τ is given over all models, and over the medians of species."
    ),
    finding=(
        "Plant species with larger weighted clutches have less skewed weighted LRO: τ over species "
        "is {correlations.tau_species[group=plants;x=lro_skew;y=clutch_size]:.2f}, against "
        "{correlations.tau_species[group=animals;x=lro_skew;y=clutch_size]:.2f} in animals."
    ),
)
def figS14(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in STRATEGY])


@declare.figure(
    tables=["correlations"],
    title="Fish apart from other animals",
    caption=(
        "Kendall's τ between skewness of lifespan and each life-history trait, with fish apart "
        "from other animals: (A) with each model as a point, as in the paper, and (B) over the "
        "medians of species. Hatched values are not significant. Weighted clutch size counts each "
        "offspring by its chance of breeding."
    ),
    finding=(
        "Over species, lifespan skewness rises with generation time in fish (τ is "
        "{correlations.tau_species[group=fish;x=lifespan_skew;y=generation_time]:.2f}) and does "
        "not fall with it in other animals "
        "({correlations.tau_species[group=non-fish;x=lifespan_skew;y=generation_time]:.2f}), as it "
        "does when each model is a point "
        "({correlations.tau[group=non-fish;x=lifespan_skew;y=generation_time]:.2f})."
    ),
)
def figS15(tables: Tables) -> Figure:
    return fish(tables)
