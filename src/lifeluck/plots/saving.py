"""Lay a figure out once, and write it in each format with the same bytes every time."""

import os
import struct
import textwrap
import zlib
from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure, SubFigure
from matplotlib.legend import Legend
from matplotlib.text import Text
from PIL import Image

from lifeluck.base.files import replacing
from lifeluck.plots.shortcuts import shortcuts

PRINT_DPI = 300  # the least that journals take, for what a PDF or SVG holds as pixels
_NO_DATES: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def save(figure: Figure, paths: Sequence[str | os.PathLike[str]], if_clear: bool = False) -> bool:
    """Write a figure of `style.new_figure` in the format that each path ends with.

    With `if_clear`, a figure that is `crowded` is not written. Returns whether it was.
    """
    kinds = [Path(path).suffix[1:].lower() for path in paths]
    with shortcuts(figure, "pdf" in kinds):
        _lay_out(figure)
        if if_clear and crowded(figure):
            return False
        for path, kind in zip(paths, kinds, strict=True):
            with replacing(path) as partial:
                if kind == "png":
                    partial.write_bytes(_png(figure))
                else:
                    dpi = max(figure.dpi, PRINT_DPI)
                    figure.savefig(partial, format=kind, dpi=dpi, metadata=_NO_DATES.get(kind))
    return True


def crowded(figure: Figure) -> bool:
    """Whether any upright text touches another, or leaves the page."""
    figure.draw_without_rendering()  # puts every text in its place
    texts = [text for part in _parts(figure) for text in part.texts]
    texts += [text for legend in figure.findobj(Legend) for text in legend.get_texts()]
    axes: Any
    for axes in figure.axes:
        texts += [axes.title, axes._left_title, *axes.texts]
        for axis in (axes.xaxis, axes.yaxis) if axes.axison else ():
            ticks = axis._update_ticks()
            texts += [axis.label, *(text for t in ticks for text in (t.label1, t.label2))]
    shown = (t for t in texts if t.get_visible() and t.get_text() and t.get_rotation() % 90 == 0)
    boxes = np.reshape([text.get_window_extent().get_points() for text in shown], (-1, 2, 2))
    slack = np.array([0, 0.1 * mpl.rcParams["font.size"] * figure.dpi / 72])  # between lines
    low, high = boxes[:, 0] + slack, boxes[:, 1] - slack
    touching = ((low[:, None] < high) & (high[:, None] > low)).all(axis=2)
    outside = (low < -1) | (high - 1 > figure.bbox.max)
    return bool(np.triu(touching, 1).any() or outside.any())


def _parts(figure: Figure) -> list[Figure | SubFigure]:
    return [figure, *figure.subfigs]


def _lay_out(figure: Figure) -> None:
    engine: Any = figure.get_layout_engine()
    for axes in figure.axes:
        axes.spines[:].set_in_layout(False)  # slow to measure, and inside the labels anyway
    figure.align_ylabels([axes for axes in figure.axes if axes.get_ylabel()])
    for part in _parts(figure):
        for legend in part.legends:
            _shrink(legend, part.bbox.width)
    engine.execute(figure)
    if sum(_wrap(*label) for label in _labels(figure)):
        engine.execute(figure)
    with mpl.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)  # with any engine, even "none", saving draws twice


def _shrink(legend: Legend, room: float) -> None:
    """Make the text of a key smaller if it would run off the page."""
    if (excess := legend.get_window_extent().width - room) > 0:
        words = sum(text.get_window_extent().width for text in legend.get_texts())
        for text in legend.get_texts():
            text.set_fontsize(float(text.get_fontsize()) * max(1 - excess / words, 0.5))


def _labels(figure: Figure) -> Iterator[tuple[Text, float]]:
    """Each title and axis label, and the pixels that it may run to."""
    boxes = [axes.bbox.frozen() for axes in figure.axes]
    for part in _parts(figure):
        yield from ((text, 0.98 * part.bbox.width) for text in part.texts)
    for axes, box in zip(figure.axes, boxes, strict=True):
        beside = [b.x0 for b in boxes if b.x0 >= box.x1 and b.y0 < box.y1 and b.y1 > box.y0]
        room = min([*beside, figure.bbox.width]) - box.x0 - 0.04 * figure.dpi
        yield axes._left_title, room  # type: ignore[attr-defined]
        yield axes.title, room
        yield axes.xaxis.label, min(2 * room - box.width, 1.25 * box.width)
        yield axes.yaxis.label, 1.25 * box.height


def _wrap(text: Text, room: float) -> bool:
    """Break a text that is too long, as under a large font or a narrow page. Whether it was."""
    if not (whole := text.get_text()) or not text.get_visible():
        return False
    length = text.get_window_extent().size[int(text.get_rotation() == 90)]
    if length > room > 0:
        lines = whole.splitlines()
        most = max(int(0.95 * max(map(len, lines)) * room / length), 8)
        text.set_text("\n".join(textwrap.fill(s, most, break_long_words=False) for s in lines))
    return text.get_text() != whole


def _png(figure: Figure) -> bytes:
    """Pillow tries five filters on each row. With none, a plot is smaller, and much faster."""
    figure.savefig(BytesIO(), format="rgba")
    canvas: Any = figure.canvas
    pixels = np.asarray(canvas.buffer_rgba())
    height, width, _ = pixels.shape
    mode, code = ("RGB", 2) if pixels[0, 0, 3] == 255 else ("RGBA", 6)  # is the page opaque?
    packed = np.frombuffer(Image.fromarray(pixels).tobytes("raw", mode), np.uint8)
    rows = np.pad(packed.reshape(height, -1), ((0, 0), (1, 0)))  # a row starts with its filter, 0
    per_metre = round(canvas.renderer.dpi / 0.0254)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, code, 0, 0, 0),  # 8 bits a channel
        b"pHYs" + struct.pack(">2IB", per_metre, per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, 3),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
