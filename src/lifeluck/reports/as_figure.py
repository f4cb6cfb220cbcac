"""A report's pictures as Matplotlib figures: narrow ones for a page, and one sheet for --plot."""

from collections.abc import Callable, Sequence
from functools import partial
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.errors import InputError
from lifeluck.plots import style
from lifeluck.reports.formatting import labelled
from lifeluck.reports.section import Picture, Report

NARROW = 3.5  # inches. On a screen of 320 px, text of 8 points is then 9 px high
MOST_PANELS = 9


def narrow_figure(picture: Picture) -> Figure:
    """Return a picture at the width of a phone, with its keys below it."""
    figure, grid = style.panels(picture.panels, 1, picture.height * picture.panels, NARROW)
    axes = list(grid.flat)
    _draw(picture, axes, letters=36)
    keys: dict[str, Any] = {}
    for axis in axes:
        keys |= _take_key(axis)
        axis.set_xlabel(_refilled(axis.get_xlabel(), 36))
    if keys:
        columns = 2 if max(map(len, keys)) <= 22 else 1
        symbols = list(keys.values())
        legend = figure.legend(symbols, list(keys), loc="outside lower center", ncols=columns)
        for text in legend.get_texts():
            text.set_parse_math(False)
        figure.set_figheight(figure.get_figheight() + 0.18 * len(keys) / columns)
    return figure


def sheet_of(report: Report) -> Callable[[], Figure]:
    """Return the function that draws the report for --plot."""
    if len(report.sections) == 1 and report.sections[0].sheet:
        return report.sections[0].sheet
    pictures = []
    for section in report.sections:
        pictures += [block for block in section.blocks if isinstance(block, Picture)]
    count = sum(picture.panels for picture in pictures)
    if count == 0:
        raise InputError("--plot has nothing to draw. Leave it out to see the reason")
    if count > MOST_PANELS:
        raise InputError(
            f"--plot draws up to {MOST_PANELS} panels, but there are {count}. Ask about fewer "
            "models or measures, or give --html for a page with all the pictures"
        )
    return partial(_sheet, pictures)


def stamp_of(report: Report) -> str:
    """Return the warning that heads the sheet: the first alarm, if there is one."""
    for notice in report.all_notices():
        if notice.level == "alarm":
            return fill(labelled(notice), 100)
    return ""


def _sheet(pictures: Sequence[Picture]) -> Figure:
    heights = [picture.height for picture in pictures for _ in range(picture.panels)]
    figure, grid = style.panels(len(heights), 1, sum(heights), height_ratios=heights)
    axes = list(grid.flat)
    for picture in pictures:
        _draw(picture, axes[: picture.panels], letters=80)
        axes = axes[picture.panels :]
    return figure


def _draw(picture: Picture, axes: Sequence[Axes], letters: int) -> None:
    picture.draw(*axes)
    titles = [style.title_of(axis) for axis in axes]
    titles[0] = titles[0] or picture.title
    for axis, title in zip(axes, titles, strict=True):
        axis.set_title(_refilled(title, letters), parse_math=False)


def _take_key(axis: Axes) -> dict[str, Any]:
    """Remove an axis's legend, and return its symbols by label."""
    legend = axis.get_legend()
    if legend is None:
        return {}
    labels = [text.get_text() for text in legend.get_texts()]
    legend.remove()
    return dict(zip(labels, legend.legend_handles, strict=True))


def _refilled(text: str, letters: int) -> str:
    return fill(" ".join(text.split()), letters)
