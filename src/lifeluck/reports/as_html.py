"""A report as one HTML file, with its pictures inside it."""

import base64
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

from lifeluck.base.notices import Notice
from lifeluck.pages.render import render
from lifeluck.pages.words import LRO
from lifeluck.plots import style
from lifeluck.reports.as_figure import narrow_figure
from lifeluck.reports.formatting import labelled, notices_to_show, written
from lifeluck.reports.section import Block, PageOnly, Picture, Report, Sentence

MOST_ROWS = 1000  # of a table
MOST_PICTURES = 60  # of a section


def as_html(report: Report) -> str:
    """Return a page that needs no other file. It opens with any alarm, and the findings."""
    return render(
        "report.html",
        title=report.title,
        notices=notices_to_show(report),
        sections=[(section, _runs(section.blocks)) for section in report.sections],
        terms=[term for term in report.all_terms() if term != LRO],  # The glossary has that one.
        written=written,
        labelled=labelled,
        image=image,
        most_rows=MOST_ROWS,
    )


def image(picture: Picture) -> str:
    """Return the drawn picture as a data URL."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "picture.png")
        style.render(partial(narrow_figure, picture), [path])
        return f"data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}"


def _runs(blocks: Sequence[Block]) -> list[tuple[str, list[Block]]]:
    """The blocks in runs of one kind, so that neighbouring pictures can share a row."""
    shown: list[Block] = []
    pictures = 0
    for block in _unfolded(blocks):
        if isinstance(block, Picture):
            pictures += 1
            if pictures > MOST_PICTURES:
                continue
        shown.append(block)
    if pictures > MOST_PICTURES:
        template = "Only the first {shown} of {count} pictures are drawn."
        shown.append(Sentence(template, shown=MOST_PICTURES, count=pictures))
    return [(kind, list(run)) for kind, run in groupby(shown, _kind)]


def _unfolded(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, PageOnly):
            yield from _unfolded(block.blocks())
        else:
            yield block


def _kind(block: Block) -> str:
    return "Notice" if isinstance(block, Notice) else type(block).__name__
