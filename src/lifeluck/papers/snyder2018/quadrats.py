"""Read the Idaho field files, in which a row is one plant in one year.

Their layout is fixed, and `sources.table`, which would guess it, takes four times as long.
"""

import csv
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError

KEY = ["quad", "year", "trackID"]
DECIMALS = 6  # of an area. The files hold 0.25 as 0.2499999 and 0.2500001 too, which must tie


class Rule(NamedTuple):
    """What every cell of a column must be."""

    meaning: str
    test: Callable[[pd.Series], pd.Series]
    numeric: bool = True


NAME = Rule("a name", lambda x: ~x.isin(["", "NA"]), numeric=False)
COUNT = Rule("a whole number above 0", lambda x: (x > 0) & (x % 1 == 0))
AREA = Rule("an area above 0", lambda x: x.round(DECIMALS) > 0)
CROWDING = Rule("a number of 0 or more", lambda x: x >= 0)
FLAG = Rule("0 or 1", lambda x: x.isin([0, 1]))
PLANT_YEAR = {"quad": NAME, "year": COUNT, "trackID": NAME}


def _lines(path: str) -> Iterator[tuple[int, list[str]]]:
    try:
        with open(path, encoding="utf-8-sig", newline="") as file:
            reader = csv.reader(file)
            yield from ((reader.line_num, cells) for cells in reader if cells)
    except (OSError, UnicodeError, csv.Error) as error:
        raise InputError(f"{path}: not a CSV file in UTF-8 ({error})") from None


def _read(path: str, rules: Mapping[str, Rule]) -> pd.DataFrame:
    """Read the columns that have rules. Rows are numbered as in a spreadsheet."""
    rows = dict(_lines(path))
    if len(rows) < 2:
        raise InputError(f"{path}: it has no rows of data")
    header = rows.pop(min(rows))
    columns = {}
    for name in rules:
        if header.count(name) != 1:
            found = ", ".join(header)[:200]
            raise InputError(f"{path}: it needs one column {name}, and its columns are {found}")
    for row, cells in rows.items():
        if len(cells) != len(header):
            raise InputError(f"{path}: row {row} has {len(cells)} cells, not {len(header)}")
    for name, rule in rules.items():
        position = header.index(name)
        text = pd.Series([cells[position].strip() for cells in rows.values()], list(rows))
        values = text
        if rule.numeric:
            values = pd.to_numeric(text, errors="coerce").replace([-np.inf, np.inf], np.nan)
        bad = text[~rule.test(values)]
        if len(bad):
            place = f"{path}: column {name}, row {bad.index[0]}"
            raise InputError(f"{place}: {bad.iloc[0]!r} is not {rule.meaning}")
        columns[name] = values
    table = pd.DataFrame(columns)
    repeated = table[table.duplicated(KEY)]
    if len(repeated):
        plant = ", ".join(f"{name} {repeated[name].iloc[0]}" for name in KEY)
        raise InputError(f"{path}: row {repeated.index[0]}: {plant} is there twice")
    return table


def in_first_year(table: pd.DataFrame) -> pd.Series:
    """Mark the rows from the first year in which their quadrat appears in this table."""
    return table["year"] == table.groupby("quad")["year"].transform("min")


def read_survival(path: str, code: str, seedling_area: float) -> pd.DataFrame:
    """Read a survival file, and class its `plants` as seedlings, older or doubtful.

    A small plant is doubtful if the year before was not mapped, as it may not be new.
    """
    rules = PLANT_YEAR | {"Group": NAME, "age": COUNT, "area": AREA, f"W.{code}": CROWDING}
    rules |= {"survives": FLAG, "seedling": FLAG}
    rules["species"] = Rule(code, lambda x: x == code, numeric=False)
    table = _read(path, rules).rename(columns={f"W.{code}": "W"}).round({"area": DECIMALS})
    mapped = pd.MultiIndex.from_frame(table[["quad", "year"]])
    after_gap = ~pd.MultiIndex.from_arrays([table["quad"], table["year"] - 1]).isin(mapped)
    small = (table["age"] == 1) & (table["area"] <= seedling_area)
    doubtful = in_first_year(table) | (after_gap & (table["seedling"] == 0))
    plants = np.select([~small, doubtful], ["older", "doubtful"], "seedlings")
    return table.assign(plants=plants, z=np.log(table["area"]))


def read_growth(path: str, survival: pd.DataFrame) -> pd.DataFrame:
    """Add next year's log area, `next_z`, to the survivors away from a quadrat's edge."""
    table = _read(path, PLANT_YEAR | {"area.t1": AREA, "allEdge": FLAG}).query("allEdge == 0")
    known = pd.MultiIndex.from_frame(table[KEY]).isin(pd.MultiIndex.from_frame(survival[KEY]))
    if not known.all():
        row, quad, year, plant = next(table.loc[~known, KEY].itertuples())
        raise InputError(
            f"{path}: column trackID, row {row}: the survival file has no plant {plant!r} in "
            f"quad {quad} in year {year}"
        )
    return survival.merge(table.assign(next_z=np.log(table["area.t1"].round(DECIMALS))), on=KEY)
