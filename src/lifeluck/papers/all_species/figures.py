"""A figure for each of our findings. Each shows its null, the large taxa and the clutch laws."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measures import MEASURES, label
from lifeluck.comparative.variables import by_species, species_medians
from lifeluck.papers.all_species import forest
from lifeluck.papers.all_species.forest import Panel
from lifeluck.papers.study_figures import finish, main_groups, screening_funnel
from lifeluck.plots import cloud, style
from lifeluck.plots.style import Tables

MEDIAN = "Median species, with 95% interval"
ESTIMATE = "Estimate, with 95% interval"
SHARE = "% of variance"
TAU = "Kendall's τ"
SCATTER_HEIGHT = 2.3  # inches


def funnel(tables: Tables) -> Figure:
    return screening_funnel(tables)


def never_breed(tables: Tables) -> Figure:
    panels = [Panel("never_breed", "", "Newborns that never breed (%)", "share")]
    return _forest(tables, panels, MEDIAN, "Null: LRO is Poisson, with the same mean", width=5.4)


def kinds_of_luck(tables: Tables) -> Figure:
    panels = [
        Panel("lro_raw_share_survival", "Raw LRO:\nsurvival luck", SHARE, "share"),
        Panel("lro_raw_share_fecundity", "Raw LRO:\nfecundity luck", SHARE, "share"),
        Panel("lro_share_survival", "Weighted LRO:\nsurvival luck", SHARE, "share"),
        Panel("lro_share_fecundity", "Weighted LRO:\nfecundity luck", SHARE, "share"),
    ]
    return _forest(tables, panels, MEDIAN, "Null: what Poisson clutches give by assumption")


def variance_link(tables: Tables) -> Figure:
    panels = [
        Panel("lro_tau_lifespan_var", "Weighted LRO", TAU, "plain"),
        Panel("lro_raw_tau_lifespan_var", "Raw LRO", TAU, "plain"),
        Panel("lro_slope_given_mean", "Weighted LRO,\nmean held fixed", "Log-log slope", "plain"),
        Panel("lro_raw_slope_given_mean", "Raw LRO,\nmean held fixed", "Log-log slope", "plain"),
    ]
    scatters = (tables["luck"], [("lifespan_var", "lro_var"), ("lro_mean", "lro_var")])
    return _forest(tables, panels, ESTIMATE, "Null: what mean LRO alone gives", scatters=scatters)


def growth(tables: Tables) -> Figure:
    titles = {
        "lro_var_growing_within": "Weighted LRO,\nwithin species",
        "lro_raw_var_growing_within": "Raw LRO,\nwithin species",
        "lifespan_var_growing_within": "Lifespan,\nwithin species",
        "lro_var_growing_among": "Weighted LRO,\namong species",
    }
    ratio = "Variance, growing\nover shrinking"
    panels = [
        Panel(f"{measure}_given_mean", title, ratio, "ratio", beside=measure)
        for measure, title in titles.items()
    ]
    return _forest(tables, panels, "At the same mean LRO, with 95% interval", "As observed")


def years(tables: Tables) -> Figure:
    share = "Variance due to years (%)"
    panels = [
        Panel("lro_raw_share_years", "Raw LRO", share, "small share"),
        Panel("lro_share_years", "Weighted LRO", share, "small share"),
        Panel(
            "lro_raw_share_years_where_cut",
            "Raw LRO, where some\nyears are extreme",
            share,
            "small share",
        ),
    ]
    null = "Null: sampling error alone (A, B); without the extreme years (C)"
    return _forest(tables, panels, MEDIAN, null)


def treatments(tables: Tables) -> Figure:
    ratio = "Inequality, treated / control"
    panels = [
        Panel("treatment_all", "All pairs", ratio, "ratio"),
        Panel("treatment_lower_lambda", "λ below the control's", ratio, "ratio"),
        Panel("treatment_higher_lambda", "λ above the control's", ratio, "ratio"),
    ]
    return _forest(tables, panels, MEDIAN, "Null (placebo): untreated matrices, paired alike")


def drift(tables: Tables) -> Figure:
    panels = [
        Panel("ne_tau_lambda", "As published:\ngrowth rate λ", TAU, "plain"),
        Panel("ne_stationary_tau_lambda", "Stationary:\nformer λ", TAU, "plain"),
        Panel("ne_stationary_tau_longevity", "Stationary:\nlongevity", TAU, "plain"),
        Panel("ne_stationary_tau_iteroparity", "Stationary:\niteroparity", TAU, "plain"),
    ]
    ratios = tables["drift"][["source", "model_id", "ne_over_adults", "ne_over_adults_stationary"]]
    models = tables["luck"].merge(ratios)
    pairs = [("lambda", "ne_over_adults"), ("iteroparity", "ne_over_adults_stationary")]
    return _forest(tables, panels, ESTIMATE, "Null: species shuffled", scatters=(models, pairs))


def _forest(
    tables: Tables,
    panels: list[Panel],
    ours: str,
    null: str,
    width: float = style.WIDTH,
    scatters: tuple[pd.DataFrame, list[tuple[str, str]]] | None = None,
) -> Figure:
    """Draw a forest plot, below a row of scatter plots of species if those are given."""
    findings = tables["findings"]
    rows = forest.rows_of(findings, panels[0].measure)
    if rows.empty:
        return style.message("Too few species to draw this figure")
    height = forest.height_of(rows)
    if scatters is None:
        figure = style.new_figure(height, width)
        above: list[Axes] = []
        below = list(figure.subplots(1, len(panels), squeeze=False).flat)
    else:
        models, pairs = scatters
        figure = style.new_figure(SCATTER_HEIGHT + height, width)
        top, bottom = style.stacked(figure, SCATTER_HEIGHT, height - 0.3)
        above = list(top.subplots(1, len(pairs), squeeze=False).flat)
        below = list(bottom.subplots(1, len(panels), squeeze=False).flat)
        for axis, (x, y) in zip(above, pairs, strict=True):
            _scatter(axis, models, x, y)
    forest.draw(below, findings, rows, panels)
    groups = list(main_groups(findings)) if above else []
    lettered = above + below if len(panels) > 1 else []
    return finish(figure, lettered, findings, forest.key(ours, null, groups))


def _scatter(axis: Axes, models: pd.DataFrame, x: str, y: str) -> None:
    """Draw each species' medians of two measures."""
    species = {
        group: species_medians(by_species(rows)[[x, y]].astype(float).dropna())
        for group, rows in main_groups(models).items()
    }
    across = cloud.Span.of(*(points[x] for points in species.values()), log=MEASURES[x].logarithmic)
    up = cloud.Span.of(*(points[y] for points in species.values()))
    for group, points in species.items():
        colour = style.group_colour(group)
        cloud.dots(axis, points[x], points[y], across, up, color=colour)
    cloud.frame(axis, across, up)
    axis.set(xlabel=label(x), ylabel=label(y))
