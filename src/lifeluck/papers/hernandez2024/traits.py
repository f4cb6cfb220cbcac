"""Hernández et al. (2024): luck against life-history traits. Figures 2 and S7-S15."""

from matplotlib.figure import Figure

from lifeluck.base.names import short
from lifeluck.comparative.variables import LIFE_HISTORY, PACE, RESPONSES, STRATEGY
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import finish, main_groups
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


def fig2(tables: Tables) -> Figure:
    return correlation_grids(tables)


def figS7(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in PACE])


def figS8(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in STRATEGY])


def figS9(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in STRATEGY])


def figS10(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in PACE])


def figS11(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in PACE])


def figS12(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in STRATEGY])


def figS13(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in PACE])


def figS14(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in STRATEGY])


def figS15(tables: Tables) -> Figure:
    return fish(tables)
