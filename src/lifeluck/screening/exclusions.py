"""The user's list of models to leave out, from `config.yaml` and from a table."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, collect, warn
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record
from lifeluck.sources.table.reading import read_table
from lifeluck.sources.table.table import in_brief

ID_HEADINGS = ("model_id", "model", "id", "MatrixID", "model_name", "name")
_RANGE = re.compile(r"(?P<prefix>\D*)(?P<first>\d{1,9})-(?P=prefix)(?P<last>\d{1,9})")


class Exclusion(NamedTuple):
    """An id, or a range such as aaa144-aaa309. Without a source it applies in every source."""

    model_id: str
    reason: str
    source: str
    place: str  # where the user wrote it

    def ids(self) -> list[str]:
        """Return the id as it is written and, if it is a range, each id in that."""
        ends = _RANGE.fullmatch(self.model_id)
        if not ends or not 0 < int(ends["last"]) - int(ends["first"]) < 10**6:
            return [self.model_id]
        numbers = range(int(ends["first"]), int(ends["last"]) + 1)
        digits = len(ends["first"])
        return [self.model_id, *(f"{ends['prefix']}{number:0{digits}d}" for number in numbers)]


class Exclusions:
    """All of a study's exclusions. `notices` holds what reading their file had to say."""

    def __init__(self, settings: Screening) -> None:
        self.entries = [
            Exclusion(str(entry["model_id"]), entry["reason"], entry.get("source") or "", "exclude")
            for entry in settings.exclude
        ]
        with collect() as self.notices:
            if settings.exclude_file:
                self.entries += _read(Path(settings.exclude_file))
        self._reasons = {
            (entry.source, model_id): entry.reason
            for entry in self.entries
            for model_id in entry.ids()
        }

    def reason(self, record: Record) -> str:
        """Say why a record is excluded, or return "" if it is not."""
        for source in (record.metadata.get("source", ""), ""):
            for model_id in _ids_of(record):
                if (source, model_id) in self._reasons:
                    return f"on the exclusion list: {self._reasons[source, model_id]}"
        return ""


def unmatched(entries: Sequence[Exclusion], records: Sequence[Record]) -> list[Notice]:
    """Return warnings that name every exclusion which leaves out none of the records."""
    sources_of: dict[str, set[str]] = {}
    for record in records:
        for model_id in _ids_of(record):
            sources_of.setdefault(model_id, set()).add(record.metadata.get("source", ""))
    unknown: dict[str, list[str]] = {}  # by place
    elsewhere: dict[tuple[str, str, str], list[str]] = {}
    for entry in entries:
        sources = {source for name in entry.ids() for source in sources_of.get(name, ())}
        if not sources:
            unknown.setdefault(entry.place, []).append(entry.model_id)
        elif entry.source and entry.source not in sources:
            where = (entry.place, entry.source, in_brief(sorted(sources)))
            elsewhere.setdefault(where, []).append(entry.model_id)
    notices = []
    for place, ids in unknown.items():
        text = "no model has the id {ids}, so nothing is left out for it"
        notices.append(Notice("unknown_exclusion", text, ids=in_brief(ids)).at(place))
    for (place, given, actual), ids in elsewhere.items():
        text = (
            "{ids} is not left out, because its source is given as {given!r} and the model is in "
            "{actual}. A source is a name under `sources` in config.yaml, or is left empty"
        )
        notice = Notice("exclusion_source", text, ids=in_brief(ids), given=given, actual=actual)
        notices.append(notice.at(place))
    return notices


def _ids_of(record: Record) -> list[str]:
    """Return a record's own id and, for one level of an indexed IPM, the id of that IPM."""
    if record.metadata.get("ipm_id"):
        return [record.id, record.metadata["ipm_id"]]
    return [record.id]


def _read(path: Path) -> list[Exclusion]:
    if not path.is_file():
        raise InputError(f"{path}: the exclusion list does not exist")
    table = read_table(path, known=[*ID_HEADINGS, "reason", "source"])
    ids = table.find(*ID_HEADINGS)
    reasons = table.find("reason")
    sources = table.find("source")
    if ids is None or reasons is None:
        raise InputError(
            f"{path}: an exclusion list needs the columns model_id and reason, "
            f"but this has {in_brief(table.headings)}"
        )
    table.report_unused()
    entries = []
    for row in range(len(table)):
        if not ids.text(row):
            warn(Notice("no_id", "the id is empty, so nothing is left out").at(ids.where(row)))
            continue
        reason = reasons.text(row) or "no reason given"
        source = sources.text(row) if sources is not None else ""
        if source == "NA":  # as R writes an empty cell
            source = ""
        entries.append(Exclusion(ids.text(row), reason, source, str(path)))
    return entries
