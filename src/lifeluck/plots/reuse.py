"""Reuse the words, letters, ticks and dots that Matplotlib would make from nothing each time.

They are a third of a figure's time. Like `shortcuts`, this needs private names, and does nothing
under a version that has not been checked. tests/plots/test_saving.py compares the pictures: a
letter may lie a fraction of a pixel away.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from functools import lru_cache, partialmethod
from itertools import groupby
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager, ft2font
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.ft2font import LoadFlags
from matplotlib.transforms import Affine2D

from lifeluck.plots import shortcuts

_EM = 100  # text without hinting has one shape at every size, so it is shaped once, at this one
_NEEDED: dict[Any, Any] = {
    "text.hinting": "no_hinting",
    "text.antialiased": True,
    "text.parse_math": False,
    "text.language": None,
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
}


@contextmanager
def reusing() -> Iterator[None]:
    from matplotlib.backends.backend_pdf import RendererPdf as Pdf

    changes: list[tuple[type, str, Any]] = [
        (Pdf, "draw_path_collection", partialmethod(_stamp, Pdf.draw_path_collection)),
        (Pdf, "draw_image", partialmethod(_cut_out, Pdf.draw_image)),
        (Axis, "get_major_ticks", partialmethod(_copy_ticks, Axis.get_major_ticks)),
    ]
    if _NEEDED.items() <= mpl.rcParams.items():  # a style file may change them
        changes.append((RendererAgg, "draw_text", _paint))
        changes.append((Pdf, "draw_text", _write))
        changes += [(to, "get_text_width_height_descent", _measure) for to in (RendererAgg, Pdf)]
    with ExitStack() as stack:
        for owner, name, new in changes * (mpl.__version_info__[:2] == shortcuts.CHECKED):
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, new)
        yield


class _Shape(NamedTuple):
    letters: list
    extent: tuple[float, ...]  # width, height and descent


def _shape(text: str, font: Any) -> _Shape:
    manager: Any = font_manager.fontManager
    return _shape_in(font_manager.get_font(manager._find_fonts_by_props(font)), text)


@lru_cache(8192)
def _shape_in(face: Any, text: str) -> _Shape:
    face.clear()
    face.set_size(_EM, 72)
    face.set_text(text, 0.0, flags=LoadFlags.NO_HINTING)
    extent = tuple(length / 64 for length in (*face.get_width_height(), face.get_descent()))
    return _Shape(face._layout(text, LoadFlags.NO_HINTING), extent)


def _measure(renderer: Any, text: str, font: Any, ismath: bool) -> tuple[float, ...]:
    scale = renderer.points_to_pixels(font.get_size_in_points()) / _EM
    return tuple(scale * length for length in _shape(text, font).extent)


def _turn(angle: float) -> tuple[float, float]:
    return math.cos(math.radians(angle)), math.sin(math.radians(angle))


def _paint(
    agg: Any, gc: Any, x: float, y: float, text: str, font: Any, angle: float, **_: Any
) -> None:
    size, paint = agg.points_to_pixels(font.get_size_in_points()), agg._renderer.draw_text_image
    cos, sin = (part * size / _EM for part in _turn(angle))
    for letter in _shape(text, font).letters:
        across, right = divmod(round(4 * (x + letter.x * cos - letter.y * sin)), 4)
        up, above = divmod(round(4 * (agg.height - y + letter.x * sin + letter.y * cos)), 4)
        ink, left, bottom = _glyph(letter.ft_object, letter.glyph_index, size, angle, right, above)
        paint(ink, across + left, int(agg.height) - up - bottom, 0, gc)


@lru_cache(16384)
def _glyph(face: Any, index: int, size: float, angle: float, x: int, y: int) -> tuple:
    """A letter's pixels, and their left and bottom. x and y are quarters of a pixel."""
    cos, sin = (round(0x10000 * part) for part in _turn(angle))
    face.set_size(size, 72)
    face._set_transform(np.array([[cos, -sin], [sin, cos]]), [16 * x, 16 * y])
    bitmap = face._render_glyph(index, LoadFlags.NO_HINTING, ft2font.RenderMode.NORMAL)
    return bitmap.buffer.copy(), bitmap.left, bitmap.top - len(bitmap.buffer)


def _write(
    pdf: Any, gc: Any, x: float, y: float, text: str, font: Any, angle: float, **_: Any
) -> None:
    pdf.check_gc(gc, gc._rgb)
    size, (cos, sin) = font.get_size_in_points(), _turn(angle)
    track, letters = pdf.file._character_tracker.track_glyph, _shape(text, font).letters
    coded = [(one, *track(one.ft_object, one.char, one.glyph_index)) for one in letters]
    content = b"q %.6f %.6f %.6f %.6f %.4f %.4f cm BT " % (cos, sin, -sin, cos, x, y)
    for (face, subset, rise), some in groupby(coded, lambda c: (c[0].ft_object, c[1], c[0].y)):
        (first, _subset, code), *rest = some
        name = pdf.file.fontName(font_manager.FontPath(face.fname, face.face_index), subset)
        start = name.pdfRepr(), size, first.x * size / _EM, rise * size / _EM, code
        content += b"%s %.4f Tf 1 0 0 1 %.4f %.4f Tm [<%04x" % start
        for letter, _subset, code in rest:
            kern = round(-1000 * letter.prev_kern / _EM)
            content += b">%d<" % kern * bool(kern) + b"%04x" % code
        content += b">] TJ "
    pdf.file.write(content + b"ET Q\n")


def _stamp(pdf: Any, plain: Callable, gc: Any, *collection: Any, **options: Any) -> None:
    """Write dots that differ only in place and colour, without a change of state for each."""
    master, shapes, sizes, places, to_page, fills, _edges, widths, *_ = collection
    alike = len(shapes) == len(sizes) == 1 and not np.any(widths) and gc.get_hatch() is None
    if not (alike and len(places) == len(fills) > 1 and (fills[:, 3] == 1).all()):
        return plain(pdf, gc, *collection, **options)
    pdf.check_gc(gc, tuple(fills[0]))
    look = True, False, 0, gc.get_joinstyle(), gc.get_capstyle()
    name = pdf.file.markerObject(shapes[0], Affine2D(sizes[0]) + master, *look).pdfRepr()
    moves = np.diff(to_page.transform(places).round(3), axis=0, prepend=0)
    dot = b"%.3f %.3f %.3f rg 1 0 0 1 %.3f %.3f cm " + name + b" Do\n"
    numbers = tuple(np.hstack([fills[:, :3], moves]).ravel().tolist())
    pdf.file.write(b"q\n" + dot * len(moves) % numbers + b"Q\n")


def _cut_out(
    pdf: Any, plain: Callable, gc: Any, x: float, y: float, image: Any, *more: Any
) -> None:
    """A cloud's pixels are a view of a whole page, which the PDF would keep until it is closed."""
    plain(pdf, gc, x, y, image.copy(), *more)


def _copy_ticks(axis: Axis, plain: Callable, numticks: int | None = None) -> list:
    """Matplotlib builds each tick anew, and then gives it the look of the first."""
    count = len(axis.get_majorticklocs()) if numticks is None else numticks
    ticks: Any = axis.majorTicks
    while 0 < len(ticks) < count:
        ticks.append(tick := _twin(ticks[0]))
        for name in ("tick1line", "tick2line", "gridline", "label1", "label2"):
            setattr(tick, name, _twin(getattr(tick, name)))
        for label in (tick.label1, tick.label2):
            label._fontproperties = copy(label._fontproperties)
    return plain(axis, count)


def _twin(artist: Any) -> Any:
    """Unlike `copy`, keeps what an artist leaves out when it is pickled."""
    twin = object.__new__(type(artist))
    vars(twin).update(vars(artist))
    return twin
