"""Beyond the papers: whole distributions, environment luck and uncertainty, across taxa."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.base.names import LABELS
from lifeluck.comparative.variables import RESPONSES, commonest_taxa, taxa
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import colours_of, finish, main_groups, screening_funnel
from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

Taxa = list[tuple[str, str, pd.DataFrame]]  # label, colour and rows

MEDIAN: dict[str, Any] = {"ls": "", "marker": "o", "ms": 4, "color": "white", "mec": "black"}
FEWEST = 5  # models or populations that a range needs
WHOLE = Span(-0.03, 1.03, log=False)


def _main_taxa(table: pd.DataFrame) -> Taxa:
    found, groups = [], main_groups(table)
    for group, rows in groups.items():
        common, names = commonest_taxa(rows, 4), taxa(rows)
        parts = {taxon: rows[names == taxon] for taxon in common}
        parts[f"Other {group}" if common else group.capitalize()] = rows[~names.isin(common)]
        colour = colours_of(groups)[group]
        found += [
            (f"{name} ({len(part):,})", colour, part) for name, part in parts.items() if len(part)
        ]
    return found


def _label_taxa(row: np.ndarray, found: Taxa) -> None:
    for axis in row:
        axis.set(yticks=[], ylim=(max(len(found), 1) - 0.5, -0.5))
    row[0].set_yticks(range(len(found)), [name for name, _, _ in found])


def _ranges(axis: Axes, found: Taxa, column: str, span: Span | None = None) -> None:
    """Medians, quartiles and the middle 90%. Without a `span`, the quartiles set the axis."""
    levels = [0.05, 0.25, 0.5, 0.75, 0.95]
    ends = np.array([rows[column].quantile(levels) for *_, rows in found]).reshape(-1, 5)
    few = np.array([len(rows) < FEWEST for *_, rows in found], bool)
    ends[few] = ends[few, 2:3]
    if span is None:
        inner = Span.of(np.append(ends[:, 1:4], 0), log=False, tail=0)
        reach = (inner.high - inner.low) / 2
        outer = np.clip(ends, inner.low - reach, inner.high + reach)
        span = Span.of(np.append(outer, 0), log=False, tail=0)
    places, colours = np.arange(len(found)), [colour for _, colour, _ in found]
    axis.hlines(places, ends[:, 0], ends[:, 4], colours, linewidths=0.8)
    axis.hlines(places, ends[:, 1], ends[:, 3], colours, linewidths=4)
    axis.plot(ends[:, 2], places, label="Median", **MEDIAN)
    for beyond, edge, arrow in (
        (ends[:, 0] < span.low, span.low, "<"),
        (ends[:, 4] > span.high, span.high, ">"),
    ):
        if beyond.any():
            at = np.full(beyond.sum(), edge), places[beyond]
            axis.plot(*at, arrow, ms=3.5, color=style.GREY, clip_on=False, label="Off scale")
    axis.set_xlim(span.low, span.high)


def _ranges_key() -> list[Line2D]:
    return [
        Line2D([], [], label="Median", **MEDIAN),
        Line2D([], [], color=style.GREY, linewidth=4, solid_capstyle="butt", label="Middle 50%"),
        Line2D([], [], color=style.GREY, linewidth=0.8, label="Middle 90%"),
    ]


def _groups_key(groups: scatter.Groups) -> list[Line2D]:
    return [
        Line2D(
            [], [], color=colours_of(groups)[group], marker=marker, ms=3, label=group.capitalize()
        )
        for group, marker in zip(groups, "osD", strict=False)
    ]


def _against_moment(row: np.ndarray, groups: scatter.Groups, x: str) -> None:
    across = scatter.span(x, *groups.values())
    for axis in row:
        cloud.frame(axis, across, WHOLE)
        axis.set(xlabel=LABELS[x], yticks=[0, 0.5, 1])
    off_scale = 0
    for (group, models), marker in reversed(list(zip(groups.items(), "osD", strict=False))):
        rows = models.dropna(subset=[x])
        look: dict[str, Any] = {"marker": marker, "color": colours_of(groups)[group]}
        cloud.dots(row[0], rows[x], rows["gini"], across, WHOLE, **look)
        off_scale += cloud.dots(row[1], rows[x], rows["p_zero"], across, WHOLE, **look)
        tenths = rows.groupby(np.clip(len(rows) // 10, 1, 10) * (rows[x].rank() - 1) // len(rows))
        row[2].plot(tenths[x].median(), tenths["bimodal"].mean(), markersize=3, **look)
    for axis in row[:2]:
        axis.set_title(f"{off_scale:,} models off scale" * bool(off_scale))


def distributions(tables: Tables) -> Figure:
    key = ["source", "model_id"]
    measures = tables["distributions"][[*key, "gini", "p_zero", "bimodal"]]
    models = scatter.models_of(tables).merge(measures, on=key)
    models = models.dropna(subset=["gini"]).astype({"bimodal": float})
    if models.empty:
        return style.message()
    found, groups = _main_taxa(models), main_groups(models)
    heights = 1.1 + 0.17 * len(found), 4.6
    top, bottom = style.stacked(figure := style.new_figure(sum(heights)), *heights)
    upper, lower = top.subplots(1, 3), bottom.subplots(2, 3)
    _ranges(upper[0], found, "gini", WHOLE)
    _ranges(upper[1], found, "p_zero", WHOLE)
    shares = [rows["bimodal"].mean() for *_, rows in found]
    upper[2].barh(range(len(found)), shares, 0.6, color=[colour for _, colour, _ in found])
    _label_taxa(upper, found)
    _against_moment(lower[0], groups, "lro_raw_var")
    _against_moment(lower[1], groups, "lro_raw_skew")
    names = ("Gini index of raw LRO", "Probability of no offspring", "Share with several peaks")
    for above, below, name in zip(upper, lower.T, names, strict=True):
        above.set(xlabel=name, xlim=(0, WHOLE.high), xticks=[0, 0.5, 1])
        for axis in below:
            axis.set_ylabel(name)
    top.legend(handles=_ranges_key(), loc="outside lower center", ncols=3)
    marks = [*_groups_key(groups), *scatter.key(figure)]
    bottom.legend(handles=marks, loc="outside lower center", ncols=len(marks))
    return finish(figure, [*upper, *lower.flat], models)


def environments(tables: Tables) -> Figure:
    table = tables["environments"].dropna(subset=["var"])
    if table.empty:
        return style.message("No kept population has enough yearly models")
    figure, axes = style.panels(2, 3, 2.4 + 0.3 * len(_main_taxa(table)))
    measures = {"var": "variance", "skew": "skewness", "mu3": "third central moment"}
    for row, outcome, name in zip(axes, ("lro", "lro_raw"), ("Weighted", "Raw"), strict=True):
        found = _main_taxa(table[table["outcome"] == outcome])
        for axis, (measure, word) in zip(row, measures.items(), strict=True):
            _ranges(axis, found, f"{measure}_environmental_share")
            axis.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
            axis.set(title=f"{name} LRO:\n{word}", xlabel="Environment luck (%)")
            axis.locator_params("x", nbins=5)
            style.percent(axis.xaxis)
        _label_taxa(row, found)
    cut = any(line.get_label() == "Off scale" for axis in axes.flat for line in axis.lines)
    return finish(figure, axes.flat, table, _ranges_key() + [cloud.off_scale_key()] * cut)


def uncertainty(tables: Tables) -> Figure:
    figure, axes = style.panels(2, 2, 5.6)
    groups, up = main_groups(tables["uncertainty"]), Span(0.01, 100, log=True)
    for axis, measure in zip(axes.flat, RESPONSES, strict=True):
        shown = {
            group: rows[(rows["measure"] == measure) & (rows["estimate"] > 0) & rows["low"].notna()]
            for group, rows in groups.items()
        }
        count, across = (
            sum(map(len, shown.values())),
            Span.of(*(rows["estimate"] for rows in shown.values())),
        )
        cloud.frame(axis, across, up)
        faint = float(np.clip((100 / max(count, 1)) ** 0.3, 0.1, 0.8))
        for group, rows in reversed(shown.items()):
            axis.vlines(
                across.clip(rows["estimate"]),
                *(up.clip(rows[end] / rows["estimate"]) for end in ("low", "high")),
                np.where(rows["reliable"], colours_of(groups)[group], "#999999"),
                linewidth=faint,
                alpha=faint,
                rasterized=count > cloud.MOST_VECTORS,
            )
        axis.axhline(1, color=style.GREY, linewidth=0.6)
        axis.set(xlabel=LABELS[measure], ylabel="95% interval / estimate", title=f"n = {count:,}")
    key = [Line2D([], [], color=colours_of(groups)[g], label=g.capitalize()) for g in groups]
    key += [Line2D([], [], color="#999999", label="Unreliable: too few events were seen")]
    return finish(figure, axes.flat, tables["uncertainty"], key)


def funnel(tables: Tables) -> Figure:
    return screening_funnel(tables)
