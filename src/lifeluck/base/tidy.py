"""Result tables as tidy UTF-8 CSV, in which text from users' files stays text."""

import os
import re
from pathlib import Path

import pandas as pd

from lifeluck.base.files import replacing

# A spreadsheet would run these as formulas. A leading apostrophe stops it; reading undoes that.
_FORMULA = re.compile(r"'*(?![-+]?\d*\.?\d+(?:e[-+]?\d+)?$)[-=+@\t\r]")
_TEXT = ["source", "model_id", "group", "kind", "species", "class", "order", "family"]
_TEXT += ["growth_form", "taxon", "reason", "note", "step", "stand_in"]


def _escaped(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def to_csv(table: pd.DataFrame) -> str:
    """Twelve significant digits, and an empty cell for an undefined value."""
    text = table.select_dtypes(exclude=["number", "bool"])
    safe = table.assign(**{name: text[name].map(_escaped) for name in text})
    return safe.to_csv(index=False, float_format="%.12g", lineterminator="\n")


def write_table(table: pd.DataFrame, path: str | os.PathLike[str]) -> None:
    with replacing(path) as partial:
        partial.write_bytes(to_csv(table).encode())


def read_table(path: str | os.PathLike[str]) -> pd.DataFrame:
    table = pd.read_csv(
        Path(path), dtype=dict.fromkeys(_TEXT, str), keep_default_na=False, na_values=[""]
    )
    for name in table.columns.intersection(_TEXT):
        table[name] = table[name].fillna("").str.replace(r"^'('*[-=+@\t\r])", r"\1", regex=True)
    return table
