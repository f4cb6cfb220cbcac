"""Fill a sentence's numbers from result tables, so that no page states one by hand."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import pandas as pd

from lifeluck.base.tidy import read_table, select
from lifeluck.pages.words import number

_FIELD = re.compile(r"\{(\w+)\.([^\[\]{}:]+)(?:\[([^{}]*)\])?(?::([^{}]*))?\}")


class Tables(Mapping[str, pd.DataFrame]):
    """The tables in a study's folder, or those `named`. Each is read when first asked for."""

    def __init__(self, study_folder: str | Path, named: Iterable[str] | None = None) -> None:
        self.folder = Path(study_folder) / "tables"
        names = (path.stem for path in self.folder.glob("*.csv")) if named is None else named
        self._tables: dict[str, pd.DataFrame | None] = dict.fromkeys(names)

    def __getitem__(self, name: str) -> pd.DataFrame:
        table = self._tables[name]
        if table is None:
            table = read_table(self.folder / f"{name}.csv")
            self._tables[name] = table
        return table

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)


def fill(sentence: str, tables: Mapping[str, pd.DataFrame]) -> str:
    """Replace each `{table.column[name=value;name=value]:format}` by the value that it names.

    Parameters
    ----------
    sentence : str
        The brackets choose rows, and may be left out. The format is any of Python's; without
        one, a number gets three significant digits.
    tables : mapping of DataFrame

    Returns
    -------
    str

    Raises
    ------
    LookupError
        If a field does not name exactly one value.

    Examples
    --------
    >>> shares = pd.DataFrame({"group": ["animals", "plants"], "survival": [0.62, 0.25]})
    >>> fill("{shares.survival[group=plants]:.0%} in plants", {"shares": shares})
    '25% in plants'
    """
    rest = _FIELD.sub("", sentence)
    if "{" in rest or "}" in rest:
        raise LookupError(f"a field is not written as table.column[rows]:format, in {rest!r}")
    return _FIELD.sub(lambda field: _value(field, tables), sentence)


def sources_of(
    sentences: Iterable[str], tables: Mapping[str, pd.DataFrame]
) -> list[dict[str, str]]:
    """List each value that these sentences quote, with its table, column and rows.

    Examples
    --------
    >>> shares = pd.DataFrame({"group": ["animals", "plants"], "survival": [0.62, 0.25]})
    >>> sources_of(["{shares.survival[group=plants]:.0%} in plants"], {"shares": shares})
    [{'value': '25%', 'table': 'shares', 'column': 'survival', 'rows': 'group = plants'}]
    """
    fields = {field[0]: field for sentence in sentences for field in _FIELD.finditer(sentence)}
    sources = []
    for field in fields.values():
        table, column, where, _ = field.groups("")
        rows = re.sub("([<>!=]+)", r" \1 ", where).replace(";", ", ")
        value = _value(field, tables)
        sources.append({"value": value, "table": table, "column": column, "rows": rows})
    return sources


def _value(field: re.Match[str], tables: Mapping[str, pd.DataFrame]) -> str:
    table, column, where, form = field.groups("")
    try:
        values = select(tables[table], where)[column].drop_duplicates()
    except KeyError as error:
        raise LookupError(f"{field[0]}: there is no table or column {error}") from None
    except ValueError:
        raise LookupError(f"{field[0]}: {where!r} does not choose rows of that table") from None
    if len(values) != 1 or values.isna().any():
        raise LookupError(f"{field[0]} names {values.count()} values, not one")
    value = values.iloc[0]
    if isinstance(value, str):
        return value
    if form.endswith("d"):
        value = round(value)
    text = format(value, form) if form else number(value)
    return re.sub(r"^-", "−", text)
