"""Hernández et al. (2024): how the four measures of luck relate. Figures 1 and S1-S6."""

import numpy as np
from matplotlib.figure import Figure

from lifeluck.base.names import LABELS
from lifeluck.comparative.variables import RESPONSES, by_group, taxa
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.pipeline import declare
from lifeluck.plots import heatmap, style
from lifeluck.plots.style import Tables

VARIANCES = ("lifespan_var", "lro_var")
SKEWNESSES = ("lifespan_skew", "lro_skew")


def overview(tables: Tables) -> Figure:
    luck = tables["luck"]
    groups = dict(by_group(luck))
    figure = style.new_figure(2.7 + 2.3 * len(groups))
    top, bottom = style.stacked(figure, 1.9, 0.8 + 2.3 * len(groups))
    grid = top.subplots()
    heatmap.tau_grid(grid, tables["correlations"], RESPONSES[:-1], RESPONSES[1:], list(groups))
    grid.set_title(f"(A) {heatmap.key_to(list(groups))}")
    style.colour_bar(top, heatmap.SCALE, grid, "Kendall's τ", aspect=10)
    axes = bottom.subplots(len(groups), 3, squeeze=False)
    layout = ((*VARIANCES, "lambda"), (*SKEWNESSES, ""), ("lro_var", "lro_skew", "lifespan_var"))
    for column, name, (x, y, by) in zip(axes.T, "BCD", layout, strict=True):
        scale = scatter.colour_scale(luck, by) if by else None
        for axis, (group, models) in zip(column, groups.items(), strict=True):
            scatter.points(axis, group, models, x, y, by, scale)
            axis.set_title(f"({name}) {axis.get_title('left')}")
            if name != "B":
                scatter.guide(axis, *((1, "1:1") if name == "C" else (-0.5, "Poisson")))
        if by:
            style.colour_bar(
                bottom,
                scale,
                column,
                LABELS[by],
                location="bottom",
                extend="both",
                aspect=15,
                pad=0.02,
            )
    return figure


def by_taxon(x: str, y: str, tables: Tables) -> Figure:
    groups, fits = list(by_group(tables["luck"])), tables["regressions"]
    figure, axes = style.panels(1, len(groups), 4.2, 3.6 * len(groups))
    for axis, (group, models) in zip(axes[0], groups, strict=True):
        shown = scatter.drawable(models, x, y)
        own = fits[
            (fits["group"] == group)
            & (fits["x"] == x)
            & (fits["y"] == y)
            & (fits["taxon"] != "all")
        ]
        others = shown[~taxa(shown).isin(own["taxon"])]
        axis.plot(
            others[x],
            others[y],
            marker="o",
            color=style.PALE,
            label=f"Others, n = {len(others)}",
            **scatter.DOT,
        )
        for fit, colour, marker in zip(
            own.itertuples(), style.PALETTE, style.MARKERS, strict=False
        ):
            rows, label = shown[taxa(shown) == fit.taxon], f"{fit.taxon}, n = {fit.n}"
            label += f", slope {fit.slope:.2f}".replace("-", "−") if np.isfinite(fit.slope) else ""
            axis.plot(
                rows[x], rows[y], marker=marker, color=colour, alpha=0.6, label=label, **scatter.DOT
            )
            ends = np.array([fit.x_min, fit.x_max], float)
            axis.plot(
                ends,
                10**fit.intercept * ends**fit.slope,
                color=colour,
                zorder=3,
                path_effects=style.HALO,
            )
        scatter.frame(axis, shown, x, y, group.capitalize())
        axis.legend(loc="upper left", bbox_to_anchor=(0, -0.17), markerscale=2)
    style.letter(axes.flat)
    return figure


def coloured(x: str, y: str, by: str, tables: Tables) -> Figure:
    luck = tables["luck"]
    groups = [group for group, _ in by_group(luck)]
    luck = luck[luck["kind"] == "mpm"] if by == "n_stages" else luck
    figure, axes = style.panels(1, len(groups), 3.1, 0.8 + 3.2 * len(groups))
    scale = scatter.colour_scale(luck, by)
    for axis, group in zip(axes[0], groups, strict=True):
        scatter.points(axis, group, luck[luck["group"] == group], x, y, by, scale)
    style.colour_bar(figure, scale, axes, LABELS[by], extend="both")
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption=(
        "(A) Kendall's τ among the four measures of luck. (B) The two variances, coloured by "
        "growth rate. (C) The two skewnesses. (D) Skewness against variance of LRO, coloured by "
        "variance in lifespan, with the line of a Poisson distribution. Each point is a model; "
        "values of 0 or less cannot be shown on a log axis."
    ),
)
def fig1(tables: Tables) -> Figure:
    return overview(tables)


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption=(
        "The variances of lifespan and LRO, with log-log fits for the commonest classes and "
        "growth forms."
    ),
)
def figS1(tables: Tables) -> Figure:
    return by_taxon(*VARIANCES, tables)


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption=(
        "The variances of lifespan and LRO, coloured by the number of stages. IPMs are left out."
    ),
)
def figS2(tables: Tables) -> Figure:
    return coloured(*VARIANCES, "n_stages", tables)


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption=(
        "The skewnesses of lifespan and LRO, with log-log fits for the commonest classes and "
        "growth forms."
    ),
)
def figS3(tables: Tables) -> Figure:
    return by_taxon(*SKEWNESSES, tables)


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption="The skewnesses of lifespan and LRO, coloured by growth rate.",
)
def figS4(tables: Tables) -> Figure:
    return coloured(*SKEWNESSES, "lambda", tables)


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption=(
        "The skewnesses of lifespan and LRO, coloured by the number of stages. IPMs are left out."
    ),
)
def figS5(tables: Tables) -> Figure:
    return coloured(*SKEWNESSES, "n_stages", tables)


@declare.figure(
    tables=["luck", "correlations", "regressions"],
    caption=(
        "Skewness against variance, for lifespan and LRO. Each point is a model; values of 0 or "
        "less cannot be shown on a log axis."
    ),
)
def figS6(tables: Tables) -> Figure:
    return scatter.pair_grid(
        tables,
        [("lifespan_var", "lifespan_skew"), ("lifespan_var", "lro_skew"), ("lro_var", "lro_skew")],
    )
