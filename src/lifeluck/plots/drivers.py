"""Drawings of what drives luck: values by stage and vital rate, and the weather's share."""

from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lifeluck.base.measures import OUTCOMES, capitalised, in_words, rate_label
from lifeluck.plots import style
from lifeluck.plots.results import MOST_NAMED, axis_or_new

RATE_COLOURS = style.LUCK_COLOURS | {"shrinkage": style.SKY, "clutch": style.ORANGE}
# These differ from the colours of the vital rates, which may stand on the same page.
OUTCOME_COLOURS = {"lifespan": style.PALE, "lro_raw": style.ENVIRONMENT, "lro": style.PURPLE}


def elasticities(axis: Axes | None, by_rate: pd.DataFrame, measure: str) -> Axes:
    return _by_stage(axis, by_rate, "elasticity", f"Elasticity of {in_words(measure)}")


def contributions(axis: Axes | None, parts: pd.DataFrame, measure: str) -> Axes:
    label = f"Contribution to the difference in {in_words(measure, with_unit=True)}"
    return _by_stage(axis, parts, "contribution", label)


def _by_stage(axis: Axes | None, table: pd.DataFrame, column: str, label: str) -> Axes:
    axis = axis_or_new(axis)
    wide = table.pivot_table(column, "stage", "rate", sort=False, dropna=False)
    wide = wide.loc[:, wide.abs().max() > 1e-9 * wide.abs().max(axis=None)]
    if wide.empty:
        style.say(axis, "All are 0 or undefined")
        axis.set_xlabel(fill(label, 64))
        return axis
    if len(wide) <= MOST_NAMED:
        _bars(axis, wide, label)
    else:
        _lines(axis, wide, label)
    axis.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return axis


def _bars(axis: Axes, wide: pd.DataFrame, label: str) -> None:
    """Draw a group of bars for each stage."""
    rows = np.arange(len(wide))
    height = 0.8 / wide.shape[1]
    for k, (rate, values) in enumerate(wide.fillna(0).items()):
        colour = RATE_COLOURS.get(str(rate), style.GREY)
        places = rows - 0.4 + height * (k + 0.5)
        axis.barh(places, values, height, color=colour, label=rate_label(str(rate)))
    axis.hlines(rows[1:] - 0.5, 0, 1, style.PALE, lw=0.5, transform=axis.get_yaxis_transform())
    axis.axvline(0, color=style.GREY, linewidth=0.6)
    axis.set_yticks(rows, [fill(stage, 18) for stage in wide.index], parse_math=False)
    axis.set(xlabel=fill(label, 64), ylim=(len(wide) - 0.5, -0.5))


def _lines(axis: Axes, wide: pd.DataFrame, label: str) -> None:
    """Draw a line along the stages for each rate, and name a part that belongs to no stage."""
    for k, (rate, column) in enumerate(wide.items()):
        name = rate_label(str(rate))
        values = column.dropna()
        if len(values) == 1:
            axis.plot([], [], " ", label=f"{name}, all stages: {values.iloc[0]:+.3g}")
            continue
        colour = RATE_COLOURS[str(rate)]
        dashes = style.DASHES[k % len(style.DASHES)]
        axis.plot(np.arange(1, len(values) + 1), values, dashes, color=colour, label=name)
    axis.axhline(0, color=style.GREY, linewidth=0.6)
    axis.set(xlabel="Stage, counted from 1", ylabel=fill(label, 36))
    style.whole_numbers(axis.xaxis)


def environment_shares(axis: Axes, table: pd.DataFrame, names: list[str]) -> None:
    """Draw a group of bars for each population, with the share from sampling error where known."""
    outcomes = list(OUTCOME_COLOURS)
    rows = np.arange(len(table))
    height = 0.8 / len(outcomes)
    places = rows - 0.4 + height * (np.arange(len(outcomes))[:, None] + 0.5)
    for at, (outcome, colour) in zip(places, OUTCOME_COLOURS.items(), strict=True):
        shares = table[f"{outcome}_environmental_share"]
        axis.barh(at, shares, height, color=colour, label=capitalised(OUTCOMES[outcome]))
    if "lifespan_sampling_share" in table:
        typical = table.reindex(columns=[f"{name}_sampling_share" for name in outcomes])
        high = table.reindex(columns=[f"{name}_sampling_high" for name in outcomes])
        typical = typical.to_numpy().T.ravel()
        high = high.to_numpy().T.ravel()
        label = "Sampling error alone:\nmean, to 95th percentile"
        axis.plot(typical, places.ravel(), "o", color="black", markersize=3, label=label)
        axis.hlines(places.ravel(), typical, high, "black", linewidth=0.8)
    axis.set_yticks(rows, [fill(name, 16, max_lines=4) for name in names], parse_math=False)
    axis.set(xlabel="Environment luck (% of the variance)")
    axis.set_ylim(len(table) - 0.5, -0.5)
    style.percent(axis.xaxis)
    axis.legend(loc="upper left", bbox_to_anchor=(1, 1))
