"""Count things once: give each species one name, and reject means that repeat kept matrices."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from lifeluck.sources.record import Record


def binomial(name: str) -> str:
    """Return a species' genus and epithet, without any subspecies or variety.

    Examples
    --------
    >>> [binomial(name) for name in ("Homo sapiens sapiens", "Silene_Ciliata", "Otus Otus scops")]
    ['Homo sapiens', 'Silene ciliata', 'Otus scops']
    """
    words = [word for word in name.replace("_", " ").split() if not word.startswith("(")]
    # A genus that is typed twice has a capital the second time, unlike in Gorilla gorilla gorilla.
    if len(words) > 2 and words[1] == words[0].capitalize():
        words = words[1:]
    # A hybrid, or an unnamed species such as "Poa sp. A", needs its third word.
    needs_three = len(words) > 2 and words[1].casefold() in ("x", "×", "sp.", "sp", "cf.", "aff.")
    return " ".join(words[: 3 if needs_three else 2]).capitalize()


def join_names(records: list[Record], subspecies: bool, synonyms: Mapping[str, str]) -> None:
    """Rename the records' species by `synonyms` and, if asked, join subspecies. Notes say so."""
    accepted = {binomial(old): new for old, new in synonyms.items()}
    for record in records:
        given = record.metadata.get("species") or ""
        name = binomial(given) if subspecies else given
        name = accepted.get(binomial(given), name)
        if name != given:
            record.metadata = record.metadata | {"species": name}
            record.add_note(f"the source calls it {given}")


class _Coverage(NamedTuple):
    """The sites and years whose data a matrix holds. An empty set means that they are unknown."""

    model_id: str
    is_mean: bool
    sites: frozenset[str]
    years: frozenset[int]

    def repeats(self, other: "_Coverage") -> bool:
        """Return True if this mean matrix holds the other's data."""
        if other.is_mean:  # Of two means, only the one that covers more is rejected.
            is_wider = self.sites > other.sites or self.years > other.years
            return is_wider and self.sites >= other.sites and self.years >= other.years
        return _may_overlap(self.sites, other.sites) and _may_overlap(self.years, other.years)


def _may_overlap(some: frozenset, others: frozenset) -> bool:
    return not some or not others or not some.isdisjoint(others)


def _coverage(record: Record) -> _Coverage:
    metadata = record.metadata
    sites = {site.strip() for site in str(metadata.get("site") or "").casefold().split(";")}
    first = str(metadata.get("year") or "")
    last = str(metadata.get("MatrixEndYear") or first)
    years: range = range(0)
    if re.fullmatch(r"\d{4}", first) and re.fullmatch(r"\d{4}", last):
        years = range(int(first), max(int(last), int(first) + 1))  # the years in which steps start
    is_mean = metadata.get("composite") == "Mean"
    return _Coverage(record.id, is_mean, frozenset(sites - {"", "mean"}), frozenset(years))


def repeated_means(records: list[Any]) -> list[str]:
    """Reject a mean matrix if a matrix that it averages, of the same study and site, is kept."""
    coverages = [_coverage(record) for record in records]
    studies = [
        (*(record.metadata.get(name) for name in ("source", "species", "study")), len(record.U))
        for record in records
    ]
    of_study: dict[tuple, list[_Coverage]] = {}
    for study, coverage in zip(studies, coverages, strict=True):
        of_study.setdefault(study, []).append(coverage)
    reasons = [""] * len(records)
    for row, coverage in enumerate(coverages):
        if coverage.is_mean:
            repeated = [other for other in of_study[studies[row]] if coverage.repeats(other)]
            if repeated:
                reasons[row] = f"a mean that repeats the data of model {repeated[0].model_id}"
    return reasons
