"""Tell apart the models of a table that has several rows for each."""

from collections.abc import Callable, Hashable

from lifeluck.base.errors import InputError
from lifeluck.base.notices import warn
from lifeluck.sources.containers.items import Names, Row
from lifeluck.sources.forms.model_table import IDS, ModelTable
from lifeluck.sources.table.column import joined_note
from lifeluck.sources.table.labels import label_key, similar_labels

Groups = dict[Names, list[Row]]
_CONTEXT = ("species", "site", "year", "season", "treatment")


def rows_by_model(
    table: ModelTable,
    rows: list[Row],
    entry: Callable[[Row], Hashable],
    data: set[int],
    by_context: bool = False,
) -> Groups:
    """Group rows by id or species, and then by any column that tells repeated entries apart.

    Parameters
    ----------
    entry
        Which entry of a model a row is, such as its age.
    data
        The columns that hold the entries, and so name no model.
    by_context
        True if site, year and treatment part models even where no entry is repeated.
    """
    named = table.column(*IDS, "species", "speciesaccepted")
    groups: Groups = {(): rows}
    if named is not None:
        for row in rows:
            if not row[named]:
                raise InputError(f"{table.sheet.cell(row, named)}: the model is not named")
        groups = _parted(groups, named)
        _note_joined_labels(table, rows, named)
    entries = {row.number: entry(row) for row in rows}

    def count_repeats(groups: Groups) -> int:
        return sum(len(own) - len({entries[row.number] for row in own}) for own in groups.values())

    context = {k for name in _CONTEXT for k in table.described[name]} if by_context else set()
    ignored = {k for k, column in table.named.items() if column.role == "ignore"}
    others = sorted(set(range(len(table.keys))) - data - ignored - {named})
    variety = {k: len({row[k] for row in rows}) for k in others}
    repeats = count_repeats(groups)
    for k in sorted(others, key=lambda k: (k not in context, variety[k])):
        if variety[k] == 1 or not (repeats or k in context):
            continue
        finer = _parted(groups, k)
        single_rows = sum(len(own) == 1 for own in finer.values())
        # Within a named model, a context that only one row has is a slip of the pen.
        is_context = k in context and (named is None or not single_rows)
        most_single_rows = len(finer) / 4 if k in table.described_columns else 0
        helps = count_repeats(finer) < repeats and single_rows <= most_single_rows
        if len(finer) > len(groups) and (is_context or helps):
            groups, repeats = finer, count_repeats(finer)
            table.used.add(k)
            _note_joined_labels(table, rows, k)
    return groups


def _parted(groups: Groups, column: int) -> Groups:
    """Part each group by a column. An empty cell, as if merged, is like the one above."""
    finer: Groups = {}
    for names, rows in groups.items():
        spellings: dict[str, str] = {}
        parts: dict[str, list[Row]] = {}
        name = ""
        for row in rows:
            if row[column] and row[column] != name:
                name = spellings.setdefault(label_key(row[column]).rstrip("."), row[column])
            parts.setdefault(name, []).append(row)
        finer |= {(*names, name): part for name, part in parts.items()}
    return finer


def _note_joined_labels(table: ModelTable, rows: list[Row], column: int) -> None:
    groups = similar_labels(row[column] for row in rows)
    if groups:
        warn(joined_note(table.mention(column), groups).at(table.sheet.place))
