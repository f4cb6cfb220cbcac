"""Spare Matplotlib the work that it repeats while it lays out and saves a finished figure.

For one figure it works out each axis's ticks 14 times and each text's shape 8 times, parses the
whole font for every PDF, and formats a scatter plot's points one by one. It has no settings for
these, so they are replaced here for the length of a `with` block. That needs its private names:
under a version that has not been checked, nothing is replaced and drawing is only slower.
tests/plots/test_saving.py proves that the pictures are the same either way.
"""

import string
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import lru_cache, partialmethod
from io import BytesIO
from types import SimpleNamespace
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontManager, get_font
from matplotlib.text import Text

CHECKED = (3, 11)
_USUAL = string.printable + "−–×·²≤≥⁻⁰¹³⁴⁵⁶⁷⁸⁹λτσρﬀﬁﬂﬃ"


@contextmanager
def shortcuts(figure: Figure, pdf: bool) -> Iterator[None]:
    """Within the block, `figure` may be laid out and saved, but not changed."""
    with ExitStack() as stack:

        def replace(owner: Any, name: str, new: Any) -> None:
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, new)

        if mpl.__version_info__[:2] == CHECKED:
            for owner, name, key in (
                (Axis, "_update_ticks", _ticks_key),
                (Axis, "_get_ticklabel_bboxes", _labels_key),
                (Text, "_get_layout", _text_key),
                (FontManager, "_find_fonts_by_props", _font_key),
            ):
                replace(owner, name, _remembering(getattr(owner, name), key))
            if pdf:
                from matplotlib.backends import _backend_pdf_ps
                from matplotlib.backends.backend_pdf import RendererPdf as Pdf

                replace(_backend_pdf_ps, "get_glyphs_subset", _font_subset)
                replace(Pdf, "draw_markers", partialmethod(_pdf_markers, Pdf.draw_markers))
            _pin_titles(figure.axes)
        yield


def _remembering(method: Callable, key: Callable) -> Callable:
    """`key` gives the slot to remember a call in, and the state in which its answer holds."""
    memory: dict[Any, tuple[Any, Any]] = {}

    def remembered(*arguments: Any, **options: Any) -> Any:
        slot, state = key(*arguments, **options)
        if (known := memory.get(slot)) is None or known[0] != state:
            known = memory[slot] = state, method(*arguments, **options)
        return known[1]

    return remembered


def _ticks_key(axis: Any) -> tuple[Any, Any]:
    box = axis.axes.bbox  # its length decides how many ticks an automatic locator gives
    inches = np.round(box.size / axis.axes.figure.dpi, 6).tolist()
    return axis, (inches, axis.get_view_interval().tolist(), axis.major.locator)


def _labels_key(axis: Axis, ticks: list, renderer: Any) -> tuple[Any, Any]:
    return axis, (ticks, axis.axes.bbox.bounds, renderer)


def _text_key(text: Any, renderer: Any) -> tuple[Any, Any]:
    if text.get_wrap():
        return text, object()  # its lines depend on where it is
    place = (text._horizontalalignment, text._verticalalignment, text._multialignment)
    turn = (text.get_rotation(), text._rotation_mode, text._linespacing)
    font = (hash(text._fontproperties), text._parse_math, text._usetex)
    return (text._text, place, turn, font, text.figure.dpi, renderer), None


def _font_key(_: FontManager, font: Any, *more: Any, **options: Any) -> tuple[Any, Any]:
    return hash(font), (more, options)


def _pin_titles(panels: Iterable[Any]) -> None:
    """A title need only look for room if there are labels or a multiplier above its axes."""
    for axes in panels:
        axes.yaxis._update_ticks()
        twins = axes._twinned_axes.get_siblings(axes)
        above = any(twin.xaxis.get_tick_params().get("labeltop") for twin in twins)
        if not (above or axes.child_axes or axes.yaxis.major.formatter.get_offset()):
            axes._autotitlepos = False


def _font_subset(file: Any, glyphs: Iterable[int]) -> Any:
    """Every PDF embeds the usual characters, so that most can share one cut of the font."""
    usual = map(get_font(file).get_char_index, map(ord, _USUAL))
    return nullcontext(_cut_font(file, frozenset([*glyphs, *usual])))


@lru_cache(16)
def _cut_font(file: Any, glyphs: frozenset[int]) -> SimpleNamespace:
    from fontTools import subset

    options = subset.Options(font_number=file.face_index, hinting=False, notdef_outline=True)
    # The glyphs of a PDF are already chosen and placed
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "kern", "FFTM", "meta"]
    cutter = subset.Subsetter(options)
    cutter.populate(gids=glyphs)
    with subset.load_font(file, options, dontLoadGlyphNames=True) as font:
        cutter.subset(font)
        font.save(cut := BytesIO())
    saved = SimpleNamespace(save=lambda to, **_: to.write(cut.getvalue()))
    return SimpleNamespace(font=saved, glyph_index_map=cutter.glyph_index_map)


def _pdf_markers(
    pdf: Any,
    plain: Callable,
    gc: Any,
    marker: Any,
    shape: Any,
    path: Any,
    to_page: Any,
    face: Any = None,
) -> None:
    if len(path) < 20:
        return plain(pdf, gc, marker, shape, path, to_page, face)
    pdf.check_gc(gc, face)
    style = gc.fill(face), gc.stroke(), pdf.gc._linewidth, gc.get_joinstyle(), gc.get_capstyle()
    name = pdf.file.markerObject(marker, shape, *style).pdfRepr()
    places = to_page.transform(path.vertices).round(3)
    page = 72 * np.array([pdf.file.width, pdf.file.height])
    moves = np.diff(places[((places >= 0) & (places <= page)).all(axis=1)], axis=0, prepend=0)
    stamp = b"1 0 0 1 %.3f %.3f cm " + name + b" Do\n"
    pdf.file.write(b"q\n" + stamp * len(moves) % tuple(moves.ravel().tolist()) + b"Q\n")
