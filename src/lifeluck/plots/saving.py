"""Lay a figure out once, and write it in each format with the same bytes every time."""

import os
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure, SubFigure
from matplotlib.legend import Legend
from matplotlib.text import Text

from lifeluck.base.files import replacing

PRINT_DPI = 300  # the least that journals take, for what a PDF or SVG holds as pixels
_NO_DATES: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def lay_out(figure: Figure) -> None:
    """Place the panels and wrap long labels, and then fix the layout for all formats."""
    engine = figure.get_layout_engine()
    if engine is None:
        return
    for axes in figure.axes:
        axes.spines[:].set_in_layout(False)  # slow to measure, and inside the labels anyway
    figure.align_ylabels([axes for axes in figure.axes if axes.get_ylabel()])
    for part in _parts(figure):
        for legend in part.legends:
            _shrink(legend, part.bbox.width)
    engine.execute(figure)
    wrapped = [_wrap(text, room) for text, room in _labels(figure)]
    if any(wrapped):
        engine.execute(figure)
    with mpl.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)  # with any engine, even "none", saving draws twice


def save(figure: Figure, paths: Sequence[str | os.PathLike[str]]) -> None:
    """Write a figure in the format that each path ends with."""
    for path in paths:
        kind = Path(path).suffix[1:].lower()
        with replacing(path) as partial:
            if kind == "png":
                figure.savefig(partial, format=kind, pil_kwargs={"compress_level": 3})
            else:
                dpi = max(figure.dpi, PRINT_DPI)
                figure.savefig(partial, format=kind, dpi=dpi, metadata=_NO_DATES.get(kind))


def is_crowded(figure: Figure) -> bool:
    """Return True if any upright text touches another, or leaves the page."""
    figure.draw_without_rendering()  # puts every text in its place
    corners = [
        text.get_window_extent().get_points()
        for text in _texts(figure)
        if text.get_visible() and text.get_text() and text.get_rotation() % 90 == 0
    ]
    boxes = np.reshape(corners, (-1, 2, 2))
    between_lines = np.array([0, 0.1 * mpl.rcParams["font.size"] * figure.dpi / 72])
    low, high = boxes[:, 0] + between_lines, boxes[:, 1] - between_lines
    touching = ((low[:, None] < high) & (high[:, None] > low)).all(axis=2)
    outside = (low < -1) | (high - 1 > figure.bbox.max)
    return bool(np.triu(touching, 1).any() or outside.any())


def titles(axes: Axes) -> list[Text]:
    """Return a panel's titles. Matplotlib has one each for the left, the centre and the right."""
    return [
        child
        for child in axes.get_children()
        if isinstance(child, Text) and child not in axes.texts
    ]


def _parts(figure: Figure) -> list[Figure | SubFigure]:
    return [figure, *figure.subfigs]


def _texts(figure: Figure) -> Iterator[Text]:
    for part in _parts(figure):
        yield from part.texts
    for legend in figure.findobj(Legend):
        yield from legend.get_texts()
    for axes in figure.axes:
        yield from titles(axes)
        yield from axes.texts
        if axes.axison:
            for axis in (axes.xaxis, axes.yaxis):
                yield axis.label
                yield from _tick_labels(axis)


def _tick_labels(axis: Axis) -> Iterator[Text]:
    """Yield the labels of the ticks that are drawn. An axis also has ticks beyond its limits."""
    low, high = sorted(axis.get_view_interval())
    rounding = 1e-10 * (high - low)
    for place, tick in zip(axis.get_majorticklocs(), axis.get_major_ticks(), strict=True):
        if low - rounding <= place <= high + rounding:
            yield from (tick.label1, tick.label2)


def _shrink(legend: Legend, room: float) -> None:
    """Make the text of a key smaller if it would run off the page."""
    excess = legend.get_window_extent().width - room
    if excess > 0:
        words = sum(text.get_window_extent().width for text in legend.get_texts())
        for text in legend.get_texts():
            text.set_fontsize(float(text.get_fontsize()) * max(1 - excess / words, 0.5))


def _labels(figure: Figure) -> Iterator[tuple[Text, float]]:
    """Yield each title and axis label, with the length in pixels that it may have."""
    for part in _parts(figure):
        for text in part.texts:
            yield text, 0.98 * part.bbox.width
    boxes = [axes.bbox.frozen() for axes in figure.axes]
    for axes, box in zip(figure.axes, boxes, strict=True):
        to_the_right = [b.x0 for b in boxes if b.x0 >= box.x1 and b.y0 < box.y1 and b.y1 > box.y0]
        room = min([*to_the_right, figure.bbox.width]) - box.x0 - 0.04 * figure.dpi
        for title in titles(axes):
            yield title, room
        yield axes.xaxis.label, min(2 * room - box.width, 1.25 * box.width)
        yield axes.yaxis.label, 1.25 * box.height


def _wrap(text: Text, room: float) -> bool:
    """Break a text into lines if it is longer than `room`. Return True if it was changed."""
    before = text.get_text()
    if not before or not text.get_visible():
        return False
    box = text.get_window_extent()
    length = box.height if text.get_rotation() == 90 else box.width
    if length > room > 0:
        lines = before.splitlines()
        longest = max(len(line) for line in lines)
        letters = max(int(0.95 * longest * room / length), 8)
        lines = [textwrap.fill(line, letters, break_long_words=False) for line in lines]
        text.set_text("\n".join(lines))
    return text.get_text() != before
