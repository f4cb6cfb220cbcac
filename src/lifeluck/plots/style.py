"""One look for every figure: journal sizes, colour-blind-safe colours, stable bytes."""

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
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

from lifeluck.base.notices import Notice, warn
from lifeluck.plots.fonts import fonts_with, keep_letters_apart, missing_characters
from lifeluck.plots.look import DEFAULT, Look, settings
from lifeluck.plots.saving import is_crowded, lay_out, save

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
    """Return a group's colour. Animals and plants have their own, and others share a third."""
    return {"animals": VERMILION, "plants": BLUE}.get(group, GREEN)


def new_figure(height: float, width: float = WIDTH) -> Figure:
    """Return an empty figure for `render`. Sizes are in inches, on a page of `WIDTH`."""
    figure = Figure((width, height), layout="constrained")
    FigureCanvasAgg(figure)
    return figure


def panels(
    rows: int, columns: int, height: float, width: float = WIDTH, **options: Any
) -> tuple[Figure, Any]:
    """Return a new figure and its 2-D array of axes. `options` go to `Figure.subplots`."""
    figure = new_figure(height, width)
    return figure, figure.subplots(rows, max(columns, 1), squeeze=False, **options)


def stacked(figure: Figure, *heights: float) -> list[SubFigure]:
    """Split a figure into parts, one below the other, that are laid out on their own."""
    return list(figure.subfigures(len(heights), 1, squeeze=False, height_ratios=heights).flat)


def whole_numbers(axis: Any, most: int = 8) -> None:
    """Put the ticks of an x or y axis at whole numbers."""
    axis.set_major_locator(ticker.MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))


def title_of(axis: Axes) -> str:
    """Return the title, wherever the current settings put titles."""
    return axis.get_title(mpl.rcParams["axes.titlelocation"])


def letter(axes: Iterable[Axes]) -> None:
    """Put (A), (B)... before the titles."""
    for axis, name in zip(axes, ascii_uppercase, strict=False):
        axis.set_title(f"({name}) {title_of(axis)}".strip())


def say(axis: Axes, text: str = "Too few models to draw") -> None:
    """Write a remark in place of a panel's data."""
    axis.text(0.5, 0.5, text, ha="center", va="center", color=GREY, transform=axis.transAxes)
    axis.set(xticks=[], yticks=[])


def message(text: str = "Too few models to draw this figure") -> Figure:
    """Return a figure that holds only a remark."""
    figure, axes = panels(1, 1, 1.5, 4)
    say(axes[0, 0], text)
    axes[0, 0].set_axis_off()
    return figure


def power_of_ten(value: float, _: object = None) -> str:
    """Write a positive number, with a power of ten if it is very large or very small."""
    if 1.5e-4 < value < 10000:
        return f"{value:g}"
    exponent = math.floor(math.log10(value) + 1e-9)
    factor = f"{value / 10.0**exponent:g}"
    power = "10" + str(exponent).translate(_SUPERSCRIPT)
    return power if factor == "1" else f"{factor}×{power}"


class _Decades(ticker.LogLocator):
    """Ticks at up to about six round values, which never skip 1."""

    def __call__(self) -> Any:
        low, high = sorted(self.axis.get_view_interval())  # type: ignore[union-attr]
        first, last = math.log10(low) - 1e-9, math.log10(high) + 1e-9
        decades = last - first
        ticks: Any
        if decades < 1:
            ticks = ticker.MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(low, high)
        else:
            stride = math.ceil(decades / 6)
            powers = 10.0 ** (stride * np.arange(first // stride, last // stride + 1))
            if decades > 2.7:
                factors = [1]
            elif decades > 1.5:
                factors = [1, 3]
            else:
                factors = [1, 2, 5]
            ticks = np.outer(powers, factors).ravel()
        return [tick for tick in ticks if 10**first <= tick <= 10**last]


def log_ticks(axis: Any) -> None:
    """Give a logarithmic axis a few plain labels, and no minor ticks, which are slow to draw."""
    axis.set_major_locator(_Decades())
    axis.set_major_formatter(lambda value, _: power_of_ten(value) if value > 0 else "")
    axis.set_minor_locator(ticker.NullLocator())


def log_scale(axis: Axes, which: str) -> None:
    """Make the axes in `which` ("x", "y" or "xy") logarithmic, once the data are drawn."""
    for name in which:
        axis.set(**{f"{name}scale": "log"})
        log_ticks(getattr(axis, f"{name}axis"))


def percent(axis: Any) -> None:
    """Label the shares on an x or y axis as percentages."""
    axis.set_major_formatter(lambda value, _: f"{100 * value:.4g}".replace("-", "−"))


def colour_bar(figure: FigureBase, mappable: Any, axes: Any, label: str, **options: Any) -> None:
    """Put a colour bar beside some panels. `options` go to `Figure.colorbar`."""
    options.setdefault("aspect", 25)
    bar = figure.colorbar(mappable, ax=list(np.ravel(axes)), label=label, **options)
    if isinstance(mappable.norm, mpl.colors.LogNorm):
        log_ticks(bar.long_axis)
        if options.get("ticks") is not None:
            bar.long_axis.set_ticks(options["ticks"])


def flagged(figure: Figure, table: pd.DataFrame, context: str = "Not the paper's inputs") -> Figure:
    """Head the figure with a warning if its table was made from stand-in inputs."""
    label = table["stand_in"].iloc[0]
    if label:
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

    Warns
    -----
    InputWarning
        If no installed font has some of the characters.
    """
    files = list(paths)
    page_width = look.get("width", DEFAULT["width"]) / 25.4
    with mpl.style.context(["default", settings(look)]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # one notice, below, names them all
        warnings.filterwarnings("ignore", "constrained_layout not applied")  # text is too large
        figure = _on_page(draw(), stamp, page_width)

        missing = missing_characters(figure)
        more_fonts = fonts_with(missing) if missing else []
        if more_fonts:
            mpl.rcParams["font.family"] = [*mpl.rcParams["font.family"], *more_fonts]
            figure = _on_page(draw(), stamp, page_width)
            missing = missing_characters(figure)

        asked_size = mpl.rcParams["font.size"]
        safe_size = DEFAULT["font_size"] * page_width / WIDTH  # every figure is designed for this
        while mpl.rcParams["font.size"] > 1.01 * safe_size and is_crowded(figure):
            mpl.rcParams["font.size"] = max(0.87 * mpl.rcParams["font.size"], safe_size)
            figure = _on_page(draw(), stamp, page_width)

        save(figure, files)
        share_of_size = mpl.rcParams["font.size"] / asked_size

    # An SVG holds its text as text, for which the viewer finds a font.
    if missing and any(Path(file).suffix.lower() != ".svg" for file in files):
        warn(
            Notice(
                "missing_characters",
                "no installed font has the characters {characters}, so the picture shows boxes "
                "in their place. Install a font that has them, such as a Noto font, and delete "
                "Matplotlib's list of fonts in {cache}; or save the picture as .svg",
                characters=" ".join(sorted(missing)[:20]),
                cache=mpl.get_cachedir(),
            )
        )
    return share_of_size


def _on_page(figure: Figure, stamp: str, page_width: float) -> Figure:
    """Stamp a figure, scale it to a page of this many inches, and lay it out."""
    if stamp:
        figure.set_figheight(figure.get_figheight() + 0.2)
        _stamp(figure, f"{stamp}\n{figure.get_suptitle()}".strip())
    width, height = figure.get_size_inches()
    page_scale = page_width / WIDTH
    text_scale = mpl.rcParams["font.size"] / DEFAULT["font_size"]
    height_scale = max(page_scale, math.sqrt(page_scale * text_scale))  # large text needs height
    figure.set_size_inches(min(width, WIDTH) * page_scale, height * height_scale)
    keep_letters_apart(figure)
    lay_out(figure)
    return figure
