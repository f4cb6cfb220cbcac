"""Result tables as tidy UTF-8 CSV, in which text from users' files stays text."""

import math
import operator
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd

from lifeluck.base.files import replacing

# A spreadsheet would run these as formulas. A leading apostrophe stops it; reading undoes that.
_FORMULA = re.compile(r"'*(?![-+]?\d*\.?\d+(?:e[-+]?\d+)?$)[-=+@\t\r]")
# The columns that stay text even where they look like numbers.
_TEXT = [
    *("source", "model_id", "group", "kind", "species", "class", "order", "family"),
    *("growth_form", "taxon", "reason", "note", "step", "stand_in", "flag", "detail", "variant"),
    *("common_name", "authors", "published", "journal", "doi", "site", "country", "year"),
    *("treatment", "composite", "tip", "control_ids", "model_ids", "matched_on", "sex"),
]
_RELATIONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_RELATION = re.compile(f"({'|'.join(_RELATIONS)})")


def _escaped(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def _cells(column: pd.Series) -> object:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind == "f":
        # This is four times as fast as pandas' own formatting.
        return ["" if math.isnan(value) else f"{value:.12g}" for value in column.tolist()]
    if column.dtype.kind in "iubf":
        return column.array
    return [_escaped(cell) for cell in column.tolist()]


def to_csv(table: pd.DataFrame) -> str:
    """Return the table as CSV, with twelve digits and an empty cell for an undefined value."""
    cells = {place: _cells(column) for place, (_, column) in enumerate(table.items())}
    header = [_escaped(str(name)) for name in table.columns]
    return pd.DataFrame(cells).to_csv(
        index=False, header=header, float_format="%.12g", lineterminator="\n"
    )


def write_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    with replacing(path) as partial:
        partial.write_bytes(to_csv(table).encode())


def read_table(path: str | os.PathLike[str]) -> pd.DataFrame:
    table = pd.read_csv(
        Path(path), dtype=dict.fromkeys(_TEXT, str), keep_default_na=False, na_values=[""]
    )
    for name in table.columns.intersection(_TEXT):
        texts = table[name].fillna("")
        table[name] = texts
        if any(text.startswith("'") for text in texts.unique()):  # rare, and slow to undo
            table[name] = texts.str.replace(r"^'('*[-=+@\t\r])", r"\1", regex=True)
    return table


def select(table: pd.DataFrame, where: str) -> pd.DataFrame:
    """Return the rows that meet conditions such as `group=animals;age>=2;age<10`."""
    chosen = np.ones(len(table), bool)
    for condition in filter(None, where.split(";")):
        name, relation, value = _RELATION.split(condition, maxsplit=1)
        column, holds = table[name], _RELATIONS[relation]
        if column.dtype.kind in "iuf":
            chosen &= holds(column.to_numpy(float, na_value=np.nan), float(value))
        else:
            chosen &= holds(column.to_numpy(object, na_value="").astype(str), value)
    return table[chosen]
