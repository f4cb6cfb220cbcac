"""Open a file or DataFrame of records, and apply the options that choose its rows."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Option, Wording, collect
from lifeluck.census import mark_files
from lifeluck.census.codes import Codes, code_of, label_of
from lifeluck.census.headings import HEADINGS, IGNORE, OWN_OPTIONS
from lifeluck.census.options import Options, as_list
from lifeluck.census.table import Table
from lifeluck.sources.containers.items import Row, cell_text, key
from lifeluck.sources.containers.numbers import is_missing, is_number
from lifeluck.sources.table import table as typed
from lifeluck.sources.table.labels import label_key
from lifeluck.sources.table.ranges import column_letter
from lifeluck.sources.table.reading import read_table

_MODEL_HEADINGS = (
    ("matrix", "from", "to"),
    ("from", "to", "value"),
    ("lx", "mx"),
    ("matu", "matf"),
)
_HISTORY = re.compile(r"(?=.*0|1+$)[0-9A-Z]{3,}")


def open_table(records: Any, options: Options) -> Table:
    """Open a path or a DataFrame."""
    named = _named_columns(options)
    with collect() as notices:
        source = _typed_table(records, options, named)
        source.used = {column.position for column in source.columns}  # see unused_columns.py
        source.report_unused()
    cells = {}
    for column in source.columns:
        heading = column.heading
        if not heading or heading in cells:  # the user can name any column by its letter
            heading = column_letter(column.position)
        while heading in cells:
            heading += "'"
        cells[heading] = column
    if named.get("stage") == ["age"]:  # that makes age the state, and names no column
        options = replace(options, stage=named.pop("stage")[0])
    own: dict[str, Any] = {name: named[name][0] for name in named if name in OWN_OPTIONS}
    own.pop("id", None)  # It may be several columns, and is read from `named` alone.
    table = Table(cells, source.row_numbers, source.place, replace(options, **own), named)
    table.keep_notices(notices)
    if isinstance(records, pd.DataFrame):
        table.attrs = dict(records.attrs)
    if not len(table) or not cells:
        table.fail("there are no rows of records")
    _refuse_models(table)
    table.count("rows read", len(table) + len(source.summaries))
    table.count("left out: totals and other summaries", len(source.summaries))
    empty = _empty_rows(table)
    if table.count("empty rows", empty):
        table = table.take(~empty)
    if not len(table):
        table.fail("there are no rows of records")
    Codes(table).warn_of_unmatched()
    for name, values in (options.only or {}).items():
        table = _only(table, table.heading(name, "only"), as_list(values))
    return table


def _empty_rows(table: Table) -> Array:
    """Mark the rows that hold nothing but marks for missing, such as NA or a dash."""
    empty = np.ones(len(table), bool)
    for column in sorted(table.cells.values(), key=lambda column: len(column.values)):
        if column.is_stored_as_numbers:
            empty &= np.isnan(column.numbers_or_nan)
        else:
            empty &= np.array([is_missing(text) for text in column.texts])[column.codes]
        if not empty.any():
            break
    return empty


def _refuse_models(table: Table) -> None:
    """Stop at a table of matrix entries or a life table, which hold rates and no individuals."""
    headings = set(map(key, table.cells))
    if not table.named and any(set(names) <= headings for names in _MODEL_HEADINGS):
        table.refuse(
            "models_not_records",
            "this holds the rates of a model, and no records of individuals. Use {reader}",
            reader=Wording(python="ll.read", command="lifeluck analyse"),
        )


def _named_columns(options: Options) -> dict[str, list[str]]:
    """Gather the columns that the user names, by their meaning."""
    meanings = [*HEADINGS, IGNORE]
    named = {meaning: as_list(getattr(options, meaning)) for meaning in OWN_OPTIONS}
    for meaning, headings in (options.columns or {}).items():
        if str(meaning).replace("-", "_") not in meanings:
            raise InputError(
                f'a column of records cannot mean "{meaning}". The meaning comes first, as in '
                f"stage=Stadium, and is one of {', '.join(meanings)}"
            )
        meaning = meaning.replace("-", "_")
        named[meaning] = named.get(meaning, []) + as_list(headings)
    named = {meaning: list(map(cell_text, names)) for meaning, names in named.items() if names}
    for meaning, names in named.items():
        if len(names) > 1 and meaning not in ("id", "count", IGNORE):
            raise InputError(f"only one column can be the {meaning}, not {' and '.join(names)}")
    return named


def _typed_table(records: Any, options: Options, named: dict[str, list[str]]) -> typed.Table:
    if isinstance(records, pd.DataFrame) and options.range is None:
        return typed.Table.of_frame(records, "the records")
    if mark_files.is_mark_file(records):
        return mark_files.read_mark_file(records, options.encoding, named.pop("count", []))
    where = "!".join(filter(None, [options.table, options.range])) or None
    known = [name for names in (*named.values(), *HEADINGS.values()) for name in names]
    table = read_table(records, known=known, range=where, encoding=options.encoding)
    if _lacks_header(table):
        where = where or table.name or None
        titles = [row for row in table.titles if len(row.filled) < len(table.columns) / 2]
        table = read_table(records, range=where, header=False, encoding=options.encoding)
        table = _without_header(table, titles)
        histories = [column for column in table.columns if _holds_histories(column.texts)]
        of_codes = [x for x in table.columns if all(len(code_of(t)) < 2 for t in x.texts[:50])]
        if histories and len(of_codes) < min(len(histories[-1].texts[0]), 4):
            named.setdefault("history", [column_letter(histories[-1].position)])
    return table


def _without_header(table: typed.Table, titles: list[Row]) -> typed.Table:
    """Set the titles aside, and leave the columns to be named by their letters."""
    table = table.take(~np.isin(table.row_numbers, [row.number for row in titles]))
    columns = [replace(column, heading="") for column in table.columns]
    return replace(table, columns=columns, titles=titles)


def _lacks_header(table: typed.Table) -> bool:
    """Return True if the row that was taken for the header is itself a history or a life."""
    cells = [code_of(heading) for heading in table.headings]
    codes = [cell for cell in cells if len(cell) == 1 or is_number(cell)]
    are_most = len(codes) + cells.count("") > len(cells) / 2
    if len(codes) > 2 and len(set(codes)) < len(codes) and are_most:
        return True
    if any(key(heading) in HEADINGS["history"] for heading in table.headings):
        return False
    first_columns = table.columns[:2]
    return any(_holds_histories([c.heading, *c.texts]) for c in first_columns if len(c))


def _holds_histories(texts: list[str]) -> bool:
    some = texts[:200]
    is_mostly_zeros = sum(text.count("0") for text in some) > sum(map(len, some)) / 5
    same_length = len(set(map(len, some))) == 1
    return same_length and is_mostly_zeros and all(_HISTORY.fullmatch(text) for text in some)


def _only(table: Table, heading: str, values: list[Any]) -> Table:
    """Keep the rows with one of the values, and the same individuals' rows that have none."""
    codes, labels = table.groups(heading)
    keys = [label_key(label_of(label)) for label in labels]
    kept = np.zeros(len(table), bool)
    for value in values:
        if label_key(label_of(value)) not in keys:
            table.refuse(
                "unmatched_only",
                "{option} matches no row. That column holds {labels}",
                option=Option("only", {heading: value}),
                labels=typed.in_brief(labels),
            )
        kept |= codes == keys.index(label_key(label_of(value)))
    empty = codes < 0
    if empty.any() and table.ids():
        individuals = _same_ids(table)
        kept |= empty & np.isin(individuals, individuals[kept])
        empty &= ~np.isin(individuals, individuals[~empty])
    if empty.any():
        table.caution(
            "only_drops_empty",
            "{count} rows have no {heading}, and are left out. If those are individuals that died "
            "before it could be recorded, survival is overestimated.",
            count=int(empty.sum()),
            heading=heading,
        )
    table.count(f"left out: {heading} is not {' or '.join(map(label_of, values))}", ~kept)
    return table.take(kept)


def _same_ids(table: Table) -> Array:
    ids = pd.DataFrame({heading: table.cells[heading].codes for heading in table.ids()})
    return ids.groupby(list(ids)).ngroup().to_numpy()
