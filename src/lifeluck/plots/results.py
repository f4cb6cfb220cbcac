"""The drawings behind the `plot` method of a result. Given no axis, they make their own."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from lifeluck.base.arrays import Array
from lifeluck.base.measures import KIND_LABELS
from lifeluck.plots import style

_OTHER_KINDS = {
    "environment": style.ENVIRONMENT,
    "birth_environment": style.SKY,
    "trait": style.GREY,
}
KIND_COLOURS = style.LUCK_COLOURS | _OTHER_KINDS
_COLOURS_BY_LABEL = {KIND_LABELS[kind]: colour for kind, colour in KIND_COLOURS.items()}
COLUMN_LABELS = {
    "survivorship": "Share still alive",
    "survival": "Survival (per time step)",
    "size": "Mean size",
    "growth": "Mean growth of survivors (per time step)",
    "fecundity": "Offspring (per time step)",
    "visits": "Expected number of censuses",
}
MOST_NAMED = 16  # stages or classes that are named one by one
MOST_BARS = 40  # More than this are drawn as lines.


def axis_or_new(axis: Axes | None) -> Axes:
    """Return the axis, or that of a new pyplot figure if it is None."""
    if axis is not None:
        return axis
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def _names(labels: Sequence[Any] | Array, width: int = 22) -> list[str]:
    return [fill(x, width) if isinstance(x, str) else f"{x:.4g}" for x in labels]


def _series(series: Mapping[str, Array]) -> list[tuple[Array, dict[str, Any]]]:
    """Give each series its colour and label. Too many for the palette go along a colour map."""
    count = len(series)
    colours: Any = style.PALETTE
    if count > len(colours):
        colours = mpl.colormaps[mpl.rcParams["image.cmap"]](np.linspace(0, 0.95, count))
    in_legend = np.linspace(0, count - 1, min(count, len(style.PALETTE))).round()
    styled = []
    for place, (name, values) in enumerate(series.items()):
        colour = _COLOURS_BY_LABEL.get(name, colours[place])
        styled.append((values, {"color": colour, "label": name if place in in_legend else ""}))
    return styled


def _legend(axis: Axes, **place: Any) -> Axes:
    if axis.get_legend_handles_labels()[0]:
        for text in axis.legend(**place).get_texts():
            text.set_parse_math(False)
    return axis


def lines(axis: Axes | None, x: Array, series: Mapping[str, Array], **labels: str) -> Axes:
    """Draw a line for each series. `labels` are `xlabel` and `ylabel`."""
    axis = axis_or_new(axis)
    dashes = style.DASHES if len(series) <= len(style.PALETTE) else ["-"]
    marker = "." if len(x) <= MOST_NAMED else ""
    for place, (values, look) in enumerate(_series(series)):
        axis.plot(x, values, linestyle=dashes[place % len(dashes)], marker=marker, **look)
    axis.set(**{name: fill(label, 40) for name, label in labels.items()})
    return _legend(axis)


def by_age(axis: Axes | None, years: Array, series: Mapping[str, Array], label: str) -> Axes:
    return lines(axis, years, series, xlabel="Age (years)", ylabel=label)


def bars(axis: Axes | None, names: Sequence[str], series: Mapping[str, Array], label: str) -> Axes:
    """Draw a group of bars for each name, from the top down."""
    axis = axis_or_new(axis)
    rows = np.arange(len(names))
    height = 0.75 / len(series)
    for k, (values, look) in enumerate(_series(series)):
        drawn = axis.barh(rows + height * (k + 0.5) - 0.375, values, height, **look)
        if len(series) * len(names) <= MOST_NAMED:
            noise = 1e-10 * np.abs(np.nan_to_num(values)).max()
            texts = [f"{0 if abs(value) <= noise else value:.3g}" for value in values]
            axis.bar_label(drawn, texts, padding=2, size="small")
    axis.set_yticks(rows, _names(names), parse_math=False)
    axis.set(xlabel=label, ylim=(len(names) - 0.5, -0.5), xmargin=0.25)
    return _legend(axis, loc="upper left", bbox_to_anchor=(1, 1))


def by_stage(
    axis: Axes | None, stages: Sequence[str], sizes: Array, series: Mapping[str, Array], label: str
) -> Axes:
    """Draw bars for a few stages, and lines along the sizes for many."""
    if len(stages) <= MOST_NAMED and len(stages) * len(series) <= MOST_BARS:
        return bars(axis, stages, series, label)
    name, places = _along_stages(sizes)
    axis = lines(axis, places, series, xlabel=name.capitalize(), ylabel=label)
    if places.dtype == int:
        style.whole_numbers(axis.xaxis)
    return axis


def between_stages(
    axis: Axes | None, stages: Sequence[str], sizes: Array, values: Array, label: str
) -> Axes:
    """Draw a heat map of values[to, from]."""
    name, places = ("stage", stages) if len(stages) <= MOST_NAMED else _along_stages(sizes)
    return grid(axis, values, {f"To {name}": places, f"From {name}": places}, label)


def _along_stages(sizes: Array) -> tuple[str, Array]:
    numbers = np.arange(1, len(sizes) + 1)
    if np.array_equal(sizes, numbers) or (np.diff(sizes) <= 0).any():
        return "stage, counted from 1", numbers
    return "size", sizes


def by_kind(axis: Axes | None, parts: Mapping[str, float], label: str) -> Axes:
    """Draw a bar for each kind of luck, in its own colour."""
    names = [KIND_LABELS[kind] for kind in parts]
    axis = bars(axis, names, {"": np.array([*parts.values()])}, label)
    for bar, kind in zip(axis.containers[-1], parts, strict=True):
        bar.set_color(KIND_COLOURS[kind])
    return axis


def shares_by_kind(axis: Axes, names: Sequence[str], shares: Sequence[Mapping[str, float]]) -> None:
    """Draw a bar for each name, split into the kinds of luck that make its variance."""
    rows = np.arange(len(shares))
    left = np.zeros(len(shares))
    for kind, colour in KIND_COLOURS.items():
        if not any(kind in own for own in shares):
            continue
        widths = np.array([100 * own.get(kind, 0) for own in shares])
        drawn = axis.barh(rows, widths, 0.7, left, color=colour, label=KIND_LABELS[kind])
        texts = [f"{width:.0f}" if width >= 7 else "" for width in widths]
        axis.bar_label(drawn, texts, label_type="center", color="white", weight="bold")
        left += widths
    for row in np.flatnonzero(left == 0).tolist():
        axis.text(1, row, "No variance to split", va="center", color=style.GREY)
    labels = [name if len(name) <= 20 else f"{name[:9]}…{name[-10:]}" for name in names]
    axis.set_yticks(rows, labels, parse_math=False)
    axis.set(xlabel="Share of the variance (%)", xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5))
    _legend(axis, loc="center left", bbox_to_anchor=(1.01, 0.5))


def relative_intervals(axis: Axes, names: Sequence[str], ends: Array) -> None:
    """Draw a line for each name, between its two `ends`, which are multiples of its estimate."""
    if len(names) == 0:
        style.say(axis, "No interval to draw")
        return
    rows = np.arange(len(names))
    axis.hlines(rows, ends[:, 0], ends[:, 1], color=style.BLUE, linewidth=3)
    axis.axvline(1, color=style.GREY, linewidth=0.6)
    axis.set_yticks(rows, _names(names, 17), parse_math=False)
    axis.set(xlabel="95% interval ÷ estimate", ylim=(len(rows) - 0.5, -0.5))
    style.log_scale(axis, "x")


def chances(axis: Axes | None, values: Array, pmf: Array, mean: float, label: str) -> Axes:
    """Draw a distribution on a log scale, without the last 0.1% of the values above 0."""
    axis = axis_or_new(axis)
    above = np.cumsum(pmf[1:])
    last = int(np.searchsorted(above, 0.999 * above[-1])) + 2 if above.size else 1
    shown = np.flatnonzero(pmf[:last] > 1e-12 * pmf.max())
    size = 4 if last < 80 else 2
    axis.plot(values[shown], pmf[shown], "o", markersize=size, rasterized=last > 5000)
    axis.axvline(mean, color=style.GREY, linestyle="--", linewidth=0.9, label=f"Mean {mean:.3g}")
    axis.set(xlabel=label, ylabel="Probability")
    if (values == values.round()).all():
        style.whole_numbers(axis.xaxis)
    if shown.size:
        style.log_scale(axis, "y")
    return _legend(axis)


def grid(
    axis: Axes | None, values: Array, labels: Mapping[str, Sequence[Any] | Array], label: str
) -> Axes:
    """Draw a heat map of values[y, x], blank where NaN. `labels` names the y, then the x axis."""
    axis = axis_or_new(axis)
    image = axis.imshow(values, vmin=0, origin="lower", aspect="auto", interpolation="nearest")
    axis.figure.colorbar(image, ax=axis, label=label)
    for side, (name, ticks) in zip((axis.yaxis, axis.xaxis), labels.items(), strict=True):
        text = isinstance(ticks[0], str)
        places = np.arange(len(ticks))
        if len(ticks) > (MOST_NAMED if text else 10):
            places = np.array(MaxNLocator(6, integer=True).tick_values(0, len(ticks)), int)
            places = places[places < len(ticks)]
        side.set_ticks(places, _names([ticks[k] for k in places.tolist()]), parse_math=False)
        side.set_label_text(name)
        if text and side is axis.xaxis:
            for tick in side.get_ticklabels():
                tick.set(rotation=35, ha="right", rotation_mode="anchor")
    if max(values.shape) <= 8:
        for (y, x), value in np.ndenumerate(values):
            if np.isfinite(value):
                dark = np.dot(image.cmap(image.norm(value))[:3], [0.3, 0.6, 0.1]) < 0.5
                colour = "white" if dark else "black"
                axis.text(x, y, f"{value:.3g}", ha="center", va="center", size="small", c=colour)
    return axis
