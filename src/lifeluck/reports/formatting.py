"""How numbers, sentences and notices are written, alike in text and on a page."""

from collections.abc import Iterable, Iterator
from numbers import Integral, Real
from string import Formatter
from typing import Any

from lifeluck.base.notices import COMMAND, Note, Notice
from lifeluck.pages.words import number, percent
from lifeluck.reports.section import (
    Block,
    Interval,
    ModelNote,
    PageOnly,
    Percent,
    Report,
    Sentence,
    Signed,
)

MOST_NOTICES = 30  # in text and on a page, shared among their kinds
FEWEST_OF_A_KIND = 3
LEVELS = {"alarm": "Warning (do not trust this result)", "warning": "Warning", "note": "Note"}


class _Fields(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return format(value, format_spec) if format_spec else written(value)


def written(value: Any) -> str:
    """Return a cell, a sentence or a notice as text.

    Examples
    --------
    >>> written(Sentence("{mean} ({ends})", mean=2798.4, ends=Interval(Percent(0.1), Percent(0.5))))
    '2,798 (10.0% to 50.0%)'
    """
    match value:
        case None:
            return "-"
        case bool():
            return "yes" if value else "no"
        case Integral():
            return f"{value:,}"
        case Real():
            return number(float(value))
        case Percent():
            return percent(value.value)
        case Signed():
            return f"+{number(value.value)}" if value.value > 0 else number(value.value)
        case Interval():
            return f"{written(value.low)} to {written(value.high)}"
        case Sentence():
            return _Fields().format(value.template, **value.fields)
        case Notice():
            return value.sentence(COMMAND)
    return str(value)


def labelled(notice: Notice) -> str:
    """Return a notice's sentence, opened by "Warning" or "Note"."""
    return f"{LEVELS[notice.level]}: {written(notice)}"


def notices_to_show(report: Report) -> list[Notice]:
    """Return the first few of each kind of the report's notices, and a count of the others."""
    kinds: dict[tuple[str, str], list[Notice]] = {}
    for notice in report.all_notices():
        kinds.setdefault((notice.level, notice.code), []).append(notice)
    most = max(MOST_NOTICES // max(len(kinds), 1), FEWEST_OF_A_KIND)
    shown = []
    for notices in kinds.values():
        shown += notices[:most]
        if len(notices) > most:
            template = "there are {count:,} more of this kind. --csv and --json list them all."
            shown.append(type(notices[0])("more", template, count=len(notices) - most))
    return shown


def blocks_to_show(report: Report, on_a_page: bool) -> list[list[Block]]:
    """Return the blocks of each section, with each fact of a model's note given only once."""
    warned = set()
    for notice in notices_to_show(report):
        if "count" not in notice.fields:  # One warning for many models does not name them all.
            warned.update(_facts(notice.fields.get("in_note", "")))
    noted: set[tuple[str, str]] = set()

    def new_facts(note: ModelNote) -> list[str]:
        facts = []
        for fact in _facts(note.text):
            if fact not in warned and (note.about, fact) not in noted:
                facts.append(fact)
        noted.update((note.about, fact) for fact in facts)
        return facts

    def shown(blocks: Iterable[Block]) -> Iterator[Block]:
        for block in blocks:
            if isinstance(block, PageOnly):
                if on_a_page:
                    yield from shown(block.blocks())
            elif isinstance(block, ModelNote):
                facts = new_facts(block)
                if facts:
                    yield _as_notice(block, facts)
            else:
                yield block

    return [list(shown(section.blocks)) for section in report.sections]


def _facts(note: str) -> list[str]:
    return note.split("; ") if note else []


def _as_notice(note: ModelNote, facts: list[str]) -> Notice:
    notice = Note("note", "{facts}", facts="; ".join(facts))
    return notice.about(note.about) if note.is_named else notice
