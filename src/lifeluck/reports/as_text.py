"""A report as text for a terminal."""

import textwrap
from collections.abc import Sequence

from lifeluck.base.notices import Notice
from lifeluck.reports.formatting import blocks_to_show, labelled, notices_to_show, written
from lifeluck.reports.section import Block, Heading, Report, Sentence, Table

WIDTH = 88


def as_text(report: Report) -> str:
    """Return the notices, then each section's finding, words and tables, and then the terms."""
    paragraphs = [_notice(notice) for notice in notices_to_show(report)]
    shown = blocks_to_show(report, on_a_page=False)
    for section, blocks in zip(report.sections, shown, strict=True):
        if len(report.sections) > 1:
            paragraphs.append(f"{section.title}\n{'=' * len(section.title)}")
        paragraphs += _paragraphs([section.finding, *blocks])
    paragraphs += [_wrapped(written(term)) for term in report.all_terms()]
    return "\n\n".join(paragraphs)


def aligned(table: Table) -> str:
    """Return a table in columns, with its labels to the left and its numbers to the right.

    Examples
    --------
    >>> print(aligned(Table(["Stage", "mean"], [["seed", 0.5], ["juvenile", 12.345]])))
    Stage       mean
      seed       0.5
      juvenile  12.3
    """
    lines = [[written(heading) for heading in table.headings]]
    for first, *others in table.rows:
        lines.append([f"  {written(first)}", *map(written, others)])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    texts = []
    for line in lines:
        labels = map(str.ljust, line[: table.labels], widths)
        numbers = map(str.rjust, line[table.labels :], widths[table.labels :])
        texts.append("  ".join([*labels, *numbers]).rstrip())
    return "\n".join(texts)


def _paragraphs(blocks: Sequence[Block]) -> list[str]:
    """Join each heading to the paragraph below it, or leave it out if only pictures follow."""
    paragraphs = []
    headings: list[Heading] = []
    for block in blocks:
        if isinstance(block, Heading):
            headings = [heading for heading in headings if heading.level < block.level] + [block]
            continue
        text = _text(block)
        if text:
            paragraphs.append("\n".join([*(written(heading.text) for heading in headings), text]))
            headings = []
    return paragraphs


def _text(block: Block) -> str:
    if isinstance(block, Table):
        return aligned(block) if block.rows else ""
    if isinstance(block, Notice):
        return _notice(block)
    if isinstance(block, str | Sentence):
        return _wrapped(written(block))
    return ""


def _notice(notice: Notice) -> str:
    # It is not wrapped, so that a command in it can be copied.
    if notice.level == "alarm":
        return "\n".join(["!" * WIDTH, labelled(notice), "!" * WIDTH])
    return labelled(notice)


def _wrapped(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_on_hyphens=False, break_long_words=False)
