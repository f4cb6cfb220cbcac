"""Read a table of parameters: a row for each draw, or a row for each parameter's estimate."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, warn
from lifeluck.models.stages import quoted_list
from lifeluck.sources.containers.items import Matrix, Row, Sheet
from lifeluck.sources.containers.numbers import is_missing, is_number, is_spreadsheet_error
from lifeluck.sources.containers.opening import is_path, open_contents
from lifeluck.sources.parameters.r_draws import draws_in_r_file
from lifeluck.sources.table.column import Column, factorised
from lifeluck.sources.table.summaries import summary_rows
from lifeluck.sources.table.table import note_unused_rows

# The headings of a table of estimates, in lower case and without punctuation.
HEADINGS = {
    "parameter": ("parameter", "name", "term", "variable", "param", "label", ""),
    "estimate": ("estimate", "est", "mean", "value", "beta", "x"),
    "se": ("se", "stderr", "stderror", "standarderror", "esterror", "sd"),
    "scale": ("scale", "link"),
}


@dataclass
class Parameters:
    """What a table says of the parameters.

    Attributes
    ----------
    place : the file, for messages.
    values : each parameter's draws, or its one estimate.
    faults : why a column holds no numbers. It is an error only if a formula needs that column.
    errors : the standard errors, if the table has them.
    scales : the scale on which each estimate is given, if the table says.
    """

    place: str
    values: dict[str, Array] = field(default_factory=dict)
    faults: dict[str, InputError] = field(default_factory=dict)
    errors: dict[str, float] = field(default_factory=dict)
    scales: dict[str, str] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return list(self.values | self.faults)

    def own_name(self, name: str) -> str | None:
        """Return the table's name for a parameter. R's read.csv turns `phi[1]` into `phi.1.`."""
        if name in self.values or name in self.faults:
            return name
        alike = [own for own in self.names if _as_r_reads(own) == _as_r_reads(name)]
        return alike[0] if len(alike) == 1 else None

    def unknown(self, name: str) -> str:
        """Return the message for a name that the table lacks."""
        message = f"{self.place} has no parameter {name!r}"
        close = get_close_matches(name, self.names, 1)
        if close:
            message += f" (did you mean {close[0]!r}?)"
        return f"{message}. It has {quoted_list(self.names)}"


def _as_r_reads(name: str) -> str:
    return re.sub(r"[^\w.]", ".", name.replace(" ", "")).rstrip(".")


def header_and_rows(sheet: Sheet) -> tuple[Row, list[Row]]:
    """Return a sheet's header and the rows below it, without titles or empty last columns."""
    lines = [row for row in sheet.rows if not _is_comment(row)] or sheet.rows
    width = max(_width(row) for row in lines)
    lines = [Row(row.number, row.cells[:width]) for row in lines]
    above_numbers = takewhile(lambda row: not any(map(is_number, row.cells)), lines)
    header = max(above_numbers, key=lambda row: len(row.filled), default=lines[0])
    start = lines.index(header)
    note_unused_rows(sheet.place, {row.number: " ".join(row.filled) for row in lines[:start]})
    rows = lines[start + 1 :]
    if rows and all(len(row.cells) == len(header.cells) + 1 for row in rows):
        header = Row(header.number, ["", *header.cells])  # R's write.table heads no row names.
    for row in rows:
        sheet.check_width(row, len(header.cells))
    return header, rows


def _is_comment(row: Row) -> bool:
    """Return True for a line that starts with #, as Stan writes them."""
    return row[0].startswith("#") and not is_spreadsheet_error(row[0])


def _width(row: Row) -> int:
    """Return the number of cells up to the last that is not empty."""
    width = len(row.cells)
    while not row.cells[width - 1]:
        width -= 1
    return width


def numbers_in(sheet: Sheet, rows: Sequence[Row], column: int) -> Array:
    """Return a column's numbers, with NaN where one is missing."""
    try:
        return np.array([row[column] for row in rows], float)
    except ValueError:  # This is slower, but knows decimal commas and names a bad cell.
        return np.array([_number(sheet, row, column) for row in rows])


def _number(sheet: Sheet, row: Row, column: int) -> float:
    if is_missing(row[column]):
        return np.nan
    return sheet.number(row, column)


def sheets_of(source: Any) -> list[Sheet]:
    """Return the tables of a file or a DataFrame, with the names of rows as a first column."""
    if isinstance(source, pd.DataFrame):
        named_rows = pd.api.types.is_string_dtype(source.index)
        frame = source.reset_index(names="") if named_rows else source
        columns = [column.tolist() for _, column in frame.items()]
        return [Sheet.of_columns("the DataFrame", ("",), list(map(str, frame.columns)), columns)]
    sheets = []
    for item in open_contents(source).items:
        if isinstance(item, Sheet):
            sheets.append(item)
        elif isinstance(item, Matrix) and item.rows and item.columns:
            header = ["", *item.columns]
            columns = [item.rows, *item.load().T.tolist()]
            sheets.append(Sheet.of_columns(item.place, item.names, header, columns))
        elif isinstance(item, Matrix):
            sheets.append(item.as_sheet())
    if not sheets:
        raise InputError(
            f"{source}: it holds no table. Of a fitted model in R, save the coefficients and their "
            "covariance, as by write.csv(coef(fit), ...) and write.csv(vcov(fit), ...)"
        )
    return sheets


def read_parameters(source: Any) -> Parameters:
    """Read a file, a DataFrame, or a dict or Series of numbers by name."""
    if isinstance(source, pd.Series | Mapping):
        columns = {str(name): np.ravel(values) for name, values in source.items()}
        if len({len(column) for column in columns.values()}) != 1:
            raise InputError("parameters: every parameter needs the same number of draws")
        source = pd.DataFrame(columns)
    if not (is_path(source) or isinstance(source, pd.DataFrame)):
        raise InputError("parameters must be a file, a DataFrame, or a dict of numbers by name")
    if isinstance(source, pd.DataFrame) and source.empty:
        raise InputError("parameters: the DataFrame is empty")
    if is_path(source):
        draws = draws_in_r_file(Path(source))
        if draws:
            return Parameters(str(source), draws)
    tables = [_table(sheet) for sheet in sheets_of(source)]
    return _chains_joined(tables, str(source) if is_path(source) else "the table of parameters")


def _table(sheet: Sheet) -> Parameters:
    header, rows = header_and_rows(sheet)
    headings = header.cells
    if not rows:
        return Parameters(sheet.place)
    plain = [re.sub(r"\W|_", "", heading.lower()) for heading in headings]
    columns = {}
    for meaning, spellings in HEADINGS.items():
        found = [plain.index(spelling) for spelling in spellings if spelling in plain]
        if found:
            columns[meaning] = found[0]
    if {"parameter", "estimate"} <= set(columns) and not rows[0][columns["parameter"]].isdigit():
        unused = [name for k, name in enumerate(headings) if name and k not in columns.values()]
        if unused:
            message = "columns not used: {columns}"
            warn(Note("unused_columns", message, columns=quoted_list(unused)).at(sheet.place))
        return _estimates(sheet, rows, columns)
    return _draws(sheet, headings, rows)


def _estimates(sheet: Sheet, rows: list[Row], columns: dict[str, int]) -> Parameters:
    """Read a table with a row for each parameter."""
    table = Parameters(sheet.place)
    for row in rows:
        name = row[columns["parameter"]]
        if name in table.values:
            raise InputError(
                f"{sheet.cell(row, columns['parameter'])}: the parameter {name!r} comes twice. "
                "For draws, give each parameter a column and each draw a row"
            )
        table.values[name] = numbers_in(sheet, [row], columns["estimate"])
        if not np.isfinite(table.values[name]).all():
            place = sheet.cell(row, columns["estimate"])
            table.faults[name] = InputError(f"{place}: {name!r} has no estimate")
        if "se" in columns:
            error = _number(sheet, row, columns["se"])
            if not 0 <= error < np.inf:
                table.faults[name] = InputError(
                    f"{sheet.cell(row, columns['se'])}: the standard error of {name!r} is "
                    f"{row[columns['se']]!r}. Write 0 for a parameter that is known exactly"
                )
            table.errors[name] = error
        if "scale" in columns and row[columns["scale"]]:
            table.scales[name] = row[columns["scale"]]
    return table


def _draws(sheet: Sheet, headings: list[str], rows: list[Row]) -> Parameters:
    """Read a table with a column for each parameter."""
    table = Parameters(sheet.place)
    rows = _without_summaries(sheet, rows)
    for column, name in enumerate(headings):
        if not name:
            continue
        if headings.count(name) > 1:
            table.faults[name] = InputError(f"{sheet.place}: two columns are named {name!r}")
            continue
        try:
            table.values[name] = numbers_in(sheet, rows, column)
        except InputError as error:
            table.faults[name] = error
    return table


def _without_summaries(sheet: Sheet, rows: list[Row]) -> list[Row]:
    """Return the rows of draws, without last rows that are called "Mean", "SD" or the like."""
    row_numbers = np.array([row.number for row in rows])
    first_column = Column(sheet.place, "", 0, *factorised([row[0] for row in rows]), row_numbers)
    labels = summary_rows([first_column])
    note_unused_rows(sheet.place, {rows[k].number: label for k, label in labels.items()})
    return [row for k, row in enumerate(rows) if k not in labels]


def _chains_joined(tables: list[Parameters], place: str) -> Parameters:
    """Join the chains of a posterior: the tables that have the same columns as the longest."""

    def length(table: Parameters) -> int:
        return max((len(draws) for draws in table.values.values()), default=0)

    longest = max(tables, key=length)
    if not longest.values and not longest.faults:
        raise InputError(f"{place}: it needs the parameters' names, and rows of numbers below them")
    chains = [table for table in tables if set(table.names) == set(longest.names)]
    if length(longest) > 1:  # A summary has the same names as the draws, but is no chain.
        chains = [table for table in chains if length(table) > 1]
    if len(chains) > 1 and length(longest) == 1:
        places = "; ".join(chain.place for chain in chains)
        raise InputError(f"there are several sets of estimates ({places}). Save the one to use")
    if len(chains) > 1:
        message = "{count} tables with the same columns were joined, as chains of one posterior"
        warn(Note("chains_joined", message, count=len(chains)).at(place))
    for table in tables:
        if not any(table is chain for chain in chains):
            warn(Note("unused_table", "this table was not used").at(table.place))
    joined = Parameters(place, errors=longest.errors, scales=longest.scales)
    for chain in chains:
        joined.faults |= chain.faults
    for name in longest.values:
        if all(name in chain.values for chain in chains):
            joined.values[name] = np.concatenate([chain.values[name] for chain in chains])
    return joined
