"""Warnings of screening options that match no record, which are often typing mistakes."""

import difflib
from collections.abc import Collection, Iterable, Sequence

from lifeluck.base.notices import Notice
from lifeluck.screening import exclusions
from lifeluck.screening.settings import Screening
from lifeluck.screening.species import binomial
from lifeluck.sources.record import Record


def unmatched_options(
    records: Sequence[Record], settings: Screening, unchecked: Collection[str] = ()
) -> list[Notice]:
    """Which exclusions, taxa, treatments and synonyms match none of a study's records?

    Parameters
    ----------
    records : sequence of Record
    settings : Screening
    unchecked : collection of str
        Options that the user did not write, and which need not fit these records.

    Returns
    -------
    list of Notice
        These also say which columns and rows of the exclusion list were not used.
    """
    listed = exclusions.Exclusions(settings)
    entries = [entry for entry in listed.entries if entry.place not in unchecked]
    notices = [*listed.notices, *exclusions.unmatched(entries, records)]
    for column, wanted in settings.taxa.items():
        notices += _unmatched_values(f"taxa.{column}", column, wanted, records)
    for column in ("split", "treatment", "composite"):
        wanted = getattr(settings, column)
        if wanted and column not in unchecked:
            notices += _unmatched_values(column, column, wanted, records)
    if "synonyms" not in unchecked:
        species = {binomial(record.metadata.get("species") or "") for record in records}
        notices += _absent("synonyms", "species", map(binomial, settings.synonyms), species)
    return notices


def _unmatched_values(
    option: str, column: str, wanted: Iterable[str], records: Sequence[Record]
) -> list[Notice]:
    present = {str(record.metadata[column]) for record in records if column in record.metadata}
    if present:
        return _absent(option, column, wanted, present)
    columns = {name for record in records for name in record.metadata}
    text = "no record has a column {column!r}{hint}"
    return [Notice("unknown_column", text, column=column, hint=_hint(column, columns)).at(option)]


def _absent(option: str, column: str, wanted: Iterable[str], present: set[str]) -> list[Notice]:
    known = {value.casefold() for value in present}
    text = "no record has the {column} {value!r}{hint}"
    notices = []
    for value in map(str, wanted):
        if value.casefold() not in known:
            hint = _hint(value, present)
            notice = Notice("unknown_value", text, column=column, value=value, hint=hint)
            notices.append(notice.at(option))
    return notices


def _hint(word: str, known: set[str]) -> str:
    close = difflib.get_close_matches(word, sorted(known), n=1)
    return f". Did you mean {close[0]!r}?" if close else ""
