"""One look for every figure: journal sizes, colour-blind-safe colours, stable bytes."""

import gc
import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from string import ascii_uppercase
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
import pandas as pd
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, FigureBase, SubFigure

from lifeluck.plots.look import DEFAULT, Look, settings
from lifeluck.plots.reuse import reusing
from lifeluck.plots.saving import save

Tables = Mapping[str, pd.DataFrame]

WIDTH = 7.2  # inches: two journal columns. `render` scales this to the configured width
# Places in the current colour cycle, named for their colours in the default palette
PALETTE = BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "C0", "C1", "C2", "C3", "C4", "C5"
GREY, PALE = "#555555", "#C8C8C8"
MARKERS = "o^sDvP"
DASHES = ("-", "--", "-.", ":")
LUCK_COLOURS = {"survival": BLUE, "growth": GREEN, "fecundity": VERMILION, "birth": PURPLE}
ENVIRONMENT = ORANGE  # the colour of environment luck
HALO = [patheffects.withStroke(linewidth=2.8, foreground="white")]  # lifts a line off points
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def group_colour(group: str) -> str:
    """Animals and plants keep their colours, and other groups share a third."""
    return {"animals": VERMILION, "plants": BLUE}.get(group, GREEN)


def new_figure(height: float, width: float = WIDTH) -> Figure:
    """An empty figure for `render`. Sizes are in inches, on a page of `WIDTH`."""
    figure = Figure((width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def panels(
    rows: int, columns: int, height: float, width: float = WIDTH, **options: Any
) -> tuple[Figure, Any]:
    """A new figure and its 2-D array of axes. `options` go to `Figure.subplots`."""
    figure = new_figure(height, width)
    return figure, figure.subplots(rows, max(columns, 1), squeeze=False, **options)


def stacked(figure: Figure, *heights: float) -> list[SubFigure]:
    """Parts of a figure, one below the other, that are laid out on their own."""
    return list(figure.subfigures(len(heights), 1, squeeze=False, height_ratios=heights).flat)


def whole_numbers(axis: Any, most: int = 8) -> None:
    axis.set_major_locator(ticker.MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))


def title_of(axis: Axes) -> str:
    """The title, wherever the current settings put titles."""
    return axis.get_title(mpl.rcParams["axes.titlelocation"])


def letter(axes: Iterable[Axes]) -> None:
    """Put (A), (B)... before the titles."""
    for axis, name in zip(axes, ascii_uppercase, strict=False):
        axis.set_title(f"({name}) {title_of(axis)}".strip())


def say(axis: Axes, text: str = "Too few models to draw") -> None:
    axis.text(0.5, 0.5, text, ha="center", va="center", color=GREY, transform=axis.transAxes)
    axis.set(xticks=[], yticks=[])


def message(text: str = "Too few models to draw this figure") -> Figure:
    figure, axes = panels(1, 1, 1.5, 4)
    say(axes[0, 0], text)
    axes[0, 0].set_axis_off()
    return figure


def power_of_ten(value: float, _: object = None) -> str:
    if 1.5e-4 < value < 10000:
        return f"{value:g}"
    exponent = math.floor(math.log10(value) + 1e-9)
    lead = f"{value / 10.0**exponent:g}"
    return (lead + "×") * (lead != "1") + "10" + str(exponent).translate(_SUPERSCRIPT)


class _Decades(ticker.LogLocator):
    """Up to about six round values, which never skip 1."""

    def __call__(self) -> Any:
        low, high = sorted(self.axis.get_view_interval())  # type: ignore[union-attr]
        first, last = math.log10(low) - 1e-9, math.log10(high) + 1e-9
        ticks: Any
        if (decades := last - first) < 1:
            ticks = ticker.MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high)
        else:
            stride = math.ceil(decades / 6)
            powers = 10.0 ** (stride * np.arange(first // stride, last // stride + 1))
            ticks = np.outer(
                powers, [1] if decades > 2.7 else [1, 3] if decades > 1.5 else [1, 2, 5]
            ).ravel()
        return [tick for tick in ticks if 10**first <= tick <= 10**last]


def log_ticks(axis: Any) -> None:
    """A few plain labels, and no minor ticks, which are slow to draw."""
    axis.set_major_locator(_Decades())
    axis.set_major_formatter(lambda value, _: power_of_ten(value) if value > 0 else "")
    axis.set_minor_locator(ticker.NullLocator())


def log_scale(axis: Axes, which: str) -> None:
    """Make the axes in `which` ("x", "y" or "xy") logarithmic, once the data are drawn."""
    for name in which:
        axis.set(**{f"{name}scale": "log"})
        log_ticks(getattr(axis, f"{name}axis"))


def percent(axis: Any) -> None:
    axis.set_major_formatter(lambda value, _: f"{100 * value:.4g}".replace("-", "−"))


def colour_bar(figure: FigureBase, mappable: Any, axes: Any, label: str, **options: Any) -> None:
    options.setdefault("aspect", 25)
    bar = figure.colorbar(mappable, ax=list(np.ravel(axes)), label=label, **options)
    if isinstance(mappable.norm, mpl.colors.LogNorm):
        log_ticks(bar.long_axis)
        if options.get("ticks") is not None:
            bar.long_axis.set_ticks(options["ticks"])


def flagged(figure: Figure, table: pd.DataFrame, context: str = "Not the paper's inputs") -> Figure:
    """Head the figure with a warning if its table was made from stand-in inputs."""
    if label := table["stand_in"].iloc[0]:
        _stamp(figure, f"{context}: {label}")
    return figure


def _stamp(figure: Figure, text: str) -> None:
    figure.suptitle(text, color=VERMILION, fontweight="bold", fontsize="medium", style="normal")


def render(
    draw: Callable[[], Figure],
    paths: Iterable[str | os.PathLike[str]],
    stamp: str = "",
    look: Look = DEFAULT,
) -> float:
    """Draw a figure once, and write it in the format of each path.

    Parameters
    ----------
    draw : callable
        Returns a figure made by `new_figure` or `panels`.
    paths : iterable of path
        Each ends with a format, such as .png, .pdf or .svg.
    stamp : str
        A warning to head the figure with.
    look : mapping
        The `figures:` section of config.yaml.

    Returns
    -------
    float
        The size of the text as a share of that asked for. It is under 1 only where large text
        would overlap on a narrow page.
    """
    with ExitStack() as stack:
        stack.enter_context(mpl.style.context(["default", settings(look)]))
        stack.enter_context(reusing())
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in another script
        warnings.filterwarnings("ignore", "constrained_layout not applied")  # text is too large
        if gc.isenabled():  # a figure is many small objects, none of them garbage until it is saved
            gc.disable()
            stack.callback(gc.enable)
        files, page = list(paths), look.get("width", DEFAULT["width"]) / 25.4
        asked, safe = mpl.rcParams["font.size"], DEFAULT["font_size"] * page / WIDTH
        while True:
            figure, size = draw(), mpl.rcParams["font.size"]
            if stamp:
                figure.set_figheight(figure.get_figheight() + 0.2)
                _stamp(figure, f"{stamp}\n{figure.get_suptitle()}".strip())
            _resize(figure, page)
            if save(figure, files, if_clear=size > 1.01 * safe):
                return size / asked
            mpl.rcParams["font.size"] = max(0.87 * size, safe)


def _resize(figure: Figure, page: float) -> None:
    """Scale to a page of this many inches. Text that is large for the page gets more height."""
    width, height = figure.get_size_inches()
    scale, text = page / WIDTH, mpl.rcParams["font.size"] / DEFAULT["font_size"]
    figure.set_size_inches(min(width, WIDTH) * scale, height * max(scale, math.sqrt(scale * text)))
