"""Each data set as records for `fit`, with the choices that its design dictates."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.sources.table.reading import read_tables


@dataclass(frozen=True)
class Cohort:
    """One organism's records, with the `unit` of their time steps and the `options` of `fit`.

    Each of `tests` is a value of `within` for `beyond_luck`. `group` is the column of a known,
    lifelong difference. `stops_breeding` is true if a life can go on long after its last offspring.
    """

    records: pd.DataFrame
    unit: str
    tests: list[list[str]]
    group: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    left_out: dict[str, int] = field(default_factory=dict)
    stops_breeding: bool = False


def _table(path: str, columns: list[str]) -> pd.DataFrame:
    for table in read_tables(path, known=columns):
        frame = table.to_frame()
        if set(columns) <= set(frame):
            return frame
    raise InputError(f"{path} has no table with the columns {', '.join(columns)}")


def _day_of(text: str) -> float:
    """Return the days since 1970 of a date that ends or starts with its year, or else NaN."""
    if not re.search(r"^\d{4}|\d{4}$", text):
        return np.nan
    date = pd.to_datetime(text.replace("_", " "), errors="coerce")
    return np.nan if pd.isna(date) else (date - pd.Timestamp(0)).days


def rotifers(path: str) -> Cohort:
    """Read a table for each age of the mother. A row is a female, and a column is a day."""
    tables = {}
    for table in read_tables(path, header=False):
        mother_age = re.search(r"_M(\d+)_", table.name)
        if mother_age:
            days = pd.DataFrame(table.to_frame().to_numpy())
            days = days.rename_axis(index="female", columns="age")
            tables[int(mother_age[1])] = days.stack().dropna()
    if not tables:
        raise InputError(f"{path} has no table named as F1_M3_AL is")
    records = pd.concat(dict(sorted(tables.items())), names=["mother_age"])
    tests = [["fate"], ["fate", "mother_age"]]
    options = {"id": ["mother_age", "female"]}
    rows = records.rename("offspring").reset_index()
    return Cohort(rows, "days", tests, "mother_age", options, stops_breeding=True)


def with_post_reproductive_stage(cohort: Cohort) -> pd.DataFrame:
    """Return records whose stage is the age until the last offspring, and then "stopped"."""
    records = cohort.records
    life = records.groupby(cohort.options["id"]).ngroup()
    still_to_come = records["offspring"][::-1].groupby(life).cumsum()[::-1]
    stage = ("age " + records["age"].astype(str)).where(still_to_come > 0, "stopped")
    columns = {"id": life, "year": records["age"], "stage": stage}
    return pd.DataFrame(columns | {"offspring": records["offspring"]})


def duckweed(path: str) -> Cohort:
    """A row is a frond and a column a date. Death is unseen: life ends at the last offspring."""
    fronds = _table(path, ["id", "strain", "date_birth", "discard", "uncertain_repro"])
    days = pd.Series({heading: _day_of(str(heading)) for heading in fronds}).dropna()
    offspring = fronds[days.index].to_numpy(float)
    doubtful = fronds[["discard", "uncertain_repro"]].astype(str).isin(["TRUE", "1.0"]).any(axis=1)
    barren = ~doubtful & ~offspring.any(axis=1)
    born = fronds["date_birth"].map(cache(_day_of)).to_numpy()
    ages = days.to_numpy() - born[:, None]
    to_come = np.cumsum(offspring[:, ::-1], axis=1)[:, ::-1]
    frond, day = np.nonzero((ages >= 0) & (to_come > 0) & ~doubtful.to_numpy()[:, None])
    records = fronds[["id", "strain"]].iloc[frond]
    records = records.assign(age=ages[frond, day], offspring=offspring[frond, day])
    before_birth = (ages < 0) & ~doubtful.to_numpy()[:, None]
    left_out = {
        "fronds left out: marked discard or uncertain_repro": doubtful.sum(),
        "fronds left out: no offspring, so no end of life": barren.sum(),
        "offspring left out: before the birth date": offspring[before_birth].sum(),
    }
    return Cohort(records, "days", [["fate"], ["fate", "strain"]], "strain", left_out=left_out)


def aquilegia(path: str) -> Cohort:
    """Read a stage-fate table. Fruits stand for offspring, and life starts as a recruit."""
    records = _table(path, ["plot", "plant", "year", "stage", "fate", "fruits"])
    options = {"id": ["plot", "plant"], "offspring": "fruits", "birth": "recruit"}
    return Cohort(records, "years", [["fate"], ["fate", "year"]], options=options)


READERS = {"rotifers": rotifers, "duckweed": duckweed, "aquilegia": aquilegia}
