"""Who each row is: its id, its sex, and how many individuals it stands for."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.census.codes import folded
from lifeluck.census.table import Table
from lifeluck.sources.table.labels import is_missing_label, label_key

UNKNOWN_SEX = ("u", "?", "undetermined", "unsexed")


def individuals_of(table: Table, headings: list[str], year: Array) -> Array:
    """Number the individuals from 0. Without ids, each row is one.

    Ids that differ only by letter case, spaces or leading zeros are one individual, unless two
    such ids meet at one census. That shows that the spelling matters.
    """
    if not headings:
        return np.arange(len(table))
    as_written, alike = np.zeros((2, len(table)), int)
    for heading in headings:
        column = table.cells[heading]
        if column.is_stored_as_numbers:
            table.require(~np.isnan(column.numbers_or_nan), heading, "is empty")
            similar = np.arange(len(column.values))
        else:
            is_given = [text[-1:].isdigit() or not is_missing_label(text) for text in column.texts]
            table.require(np.array(is_given)[column.codes], heading, "is empty")
            lines = "\n".join(text.removesuffix(".0") for text in column.texts)
            keys = label_key(lines).split("\n")  # There may be a million, so all go at once.
            similar = pd.factorize(np.array(keys, object))[0]
        as_written = pd.factorize(as_written * len(similar) + column.codes)[0]
        alike = pd.factorize(alike * len(similar) + similar[column.codes])[0]
    if alike.max() == as_written.max():
        return as_written
    spellings = pd.DataFrame({"alike": alike, "written": as_written, "year": year})
    distinct = spellings.drop_duplicates(["written", "year"])
    clashes = distinct[distinct.duplicated(["alike", "year"], keep=False)]
    if len(clashes):
        example = _two_spellings(table, headings, clashes)
        table.note(f"Ids such as {example} occur at one census, so they are read as two.")
        return as_written
    example = _two_spellings(table, headings, distinct)
    table.note(
        "Ids that differ only by letter case, spaces or leading zeros are read as one individual, "
        f"such as {example}."
    )
    table.count("ids joined to another spelling", as_written.max() - alike.max())
    return alike


def _two_spellings(table: Table, headings: list[str], spellings: pd.DataFrame) -> str:
    each = spellings.drop_duplicates("written")
    again = each["alike"][each.duplicated("alike")].iloc[0]
    positions = each.index[each["alike"] == again][:2]
    ids = [" ".join(table.text(heading, row) for heading in headings) for row in positions]
    return f'"{ids[0]}" and "{ids[1]}"'


def counts_of(table: Table, heading: str | None) -> Array:
    """Return how many individuals each row stands for."""
    if heading is None:
        return np.ones(len(table))
    counts = table.cells[heading].numbers()
    is_count = (counts >= 0) & (counts < 1e15) & (counts % 1 == 0)
    table.require(is_count, heading, "is not a whole number of individuals")
    table.note(
        f"The column {heading} says how many individuals a row stands for. Each of them has the "
        "row's offspring."
    )
    table.count("individuals that the rows stand for", counts)
    return counts


def sexes_of(table: Table, heading: str | None) -> Array:
    """Return the number of each row's label for its sex, which is NaN if it is unknown."""
    if heading is None:
        return np.full(len(table), np.nan)
    codes, labels = table.groups(heading)
    unknown = [code for code, label in enumerate(labels) if folded(label) in UNKNOWN_SEX]
    return np.where(np.isin(codes, [-1, *unknown]), np.nan, codes)
