"""Hernández et al. (2024): luck against life-history traits. Figures 2 and S7-S15."""

from matplotlib.figure import Figure

from lifeluck.base.names import short
from lifeluck.comparative.variables import LIFE_HISTORY, PACE, RESPONSES, STRATEGY, by_group
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.pipeline import declare
from lifeluck.plots import heatmap, style
from lifeluck.plots.style import Tables


def correlation_grids(tables: Tables) -> Figure:
    taus, groups = tables["correlations"], [group for group, _ in by_group(tables["luck"])]
    figure, axes = style.panels(2, 1, 5.2, gridspec_kw={"height_ratios": [5, 4], "hspace": 0.08})
    heatmap.tau_grid(axes[0, 0], taus, LIFE_HISTORY[:-1], LIFE_HISTORY[1:], groups)
    heatmap.tau_grid(axes[1, 0], taus, RESPONSES, LIFE_HISTORY, groups)
    axes[0, 0].set_title(f"Among traits. {heatmap.key_to(groups)}")
    axes[1, 0].set_title("Luck against traits")
    style.letter(axes.flat)
    style.colour_bar(figure, heatmap.SCALE, axes, "Kendall's τ", shrink=0.6)
    return figure


def fish(tables: Tables) -> Figure:
    taus = tables["correlations"]
    taus = taus[
        (taus["x"] == "lifespan_skew") & taus["y"].isin(LIFE_HISTORY) & (taus["group"] != "animals")
    ]
    counts = taus.groupby("group")["n"].max()
    groups = sorted(counts.index, key=lambda group: (group != "non-fish", group))
    figure, axes = style.panels(1, 1, 2.2, 6)
    entries = [
        (LIFE_HISTORY.index(row.y) - 0.46, groups.index(row.group), 0.92, row.tau, row.p < 0.05)
        for row in taus.itertuples()
    ]
    heatmap.cells(axes[0, 0], entries, size=7)
    names = [f"{group.capitalize()}, n = {counts[group]}" for group in groups]
    heatmap.label_grid(axes[0, 0], names, [heatmap.two_lines(short(name)) for name in LIFE_HISTORY])
    axes[0, 0].set_title("Lifespan skewness against traits. Grey: p ≥ 0.05")
    style.colour_bar(figure, heatmap.SCALE, axes, "Kendall's τ", aspect=12)
    return figure


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Kendall's τ (A) among life-history traits and (B) between those traits and the measures "
        "of luck."
    ),
)
def fig2(tables: Tables) -> Figure:
    return correlation_grids(tables)


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Variance in lifespan against longevity, age at maturity and generation time. Each point "
        "is a model; values of 0 or less cannot be shown on a log axis."
    ),
)
def figS7(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in PACE])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Variance in lifespan against precocity, iteroparity and clutch size. Each point is a "
        "model; values of 0 or less cannot be shown on a log axis."
    ),
)
def figS8(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_var") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Variance in LRO against precocity, iteroparity and clutch size. Each point is a model; "
        "values of 0 or less cannot be shown on a log axis."
    ),
)
def figS9(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Variance in LRO against longevity, age at maturity and generation time. Each point is a "
        "model; values of 0 or less cannot be shown on a log axis."
    ),
)
def figS10(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_var") for trait in PACE])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Skewness of lifespan against longevity, age at maturity and generation time. Each point "
        "is a model; values of 0 or less cannot be shown on a log axis."
    ),
)
def figS11(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in PACE])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Skewness of lifespan against precocity, iteroparity and clutch size. Each point is a "
        "model; values of 0 or less cannot be shown on a log axis."
    ),
)
def figS12(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lifespan_skew") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Skewness of LRO against longevity, age at maturity and generation time. Each point is a "
        "model; values of 0 or less cannot be shown on a log axis."
    ),
)
def figS13(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in PACE])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Skewness of LRO against precocity, iteroparity and clutch size. Each point is a model; "
        "values of 0 or less cannot be shown on a log axis."
    ),
)
def figS14(tables: Tables) -> Figure:
    return scatter.pair_grid(tables, [(trait, "lro_skew") for trait in STRATEGY])


@declare.figure(
    tables=["luck", "correlations"],
    caption=(
        "Kendall's τ between skewness of lifespan and each trait, with fish apart from other "
        "animals."
    ),
)
def figS15(tables: Tables) -> Figure:
    return fish(tables)
