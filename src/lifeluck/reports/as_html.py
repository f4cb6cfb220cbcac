"""A report as one HTML file, with its pictures inside it."""

import base64
import tempfile
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

from lifeluck.base.notices import Notice
from lifeluck.pages.render import render
from lifeluck.plots import style
from lifeluck.reports.as_figure import narrow_figure
from lifeluck.reports.common import IN_GLOSSARY
from lifeluck.reports.formatting import blocks_to_show, labelled, notices_to_show, written
from lifeluck.reports.section import Block, Heading, Picture, Report, Sentence

MOST_ROWS = 1000  # of a table
MOST_PICTURES = 60  # of a section


def as_html(report: Report) -> str:
    """Return a page that needs no other file. It opens with any alarm, and the findings."""
    runs = [_runs(blocks, report.title) for blocks in blocks_to_show(report, on_a_page=True)]
    return render(
        "report.html",
        title=report.title,
        notices=notices_to_show(report),
        sections=list(zip(report.sections, runs, strict=True)),
        terms=[term for term in report.all_terms() if term not in IN_GLOSSARY],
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


def _runs(blocks: Sequence[Block], title: str) -> list[tuple[str, list[Block]]]:
    """Return the blocks in runs of one kind, so that neighbouring pictures can share a row."""
    shown: list[Block] = []
    pictures = 0
    for block in blocks:
        if block == Heading(title):  # The page has that heading already.
            continue
        if isinstance(block, Picture):
            pictures += 1
            if pictures > MOST_PICTURES:
                continue
        shown.append(block)
    if pictures > MOST_PICTURES:
        template = "Only the first {shown} of {count} pictures are drawn."
        shown.append(Sentence(template, shown=MOST_PICTURES, count=pictures))
    return [(kind, list(run)) for kind, run in groupby(shown, _kind)]


def _kind(block: Block) -> str:
    return "Notice" if isinstance(block, Notice) else type(block).__name__
