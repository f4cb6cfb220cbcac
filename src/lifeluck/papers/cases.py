"""A case's parameter file, and the pieces that several cases share."""

import importlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.yaml_files import load_yaml
from lifeluck.models.quadrature import Mesh
from lifeluck.papers.catalogue import paper_of
from lifeluck.questions.given import Conditional
from lifeluck.sources import store
from lifeluck.sources.record import Record

FORMAT_VERSION = 1
Tables = dict[str, pd.DataFrame]
Records = Mapping[str, Record]
Parts = Iterator[tuple[str, pd.DataFrame]]  # some rows of a table, after that table's name


class Parameters(dict[str, Any]):
    """The values of a parameter file. Asking for a missing key is an error that names it."""

    def __init__(self, values: Mapping[str, Any], place: str = "") -> None:
        super().__init__({key: _nested(value, f"{place}{key}.") for key, value in values.items()})
        self.place = place

    def __missing__(self, key: str) -> Any:
        raise InputError(f"{self.place}{key} is missing")


def _nested(value: Any, place: str) -> Any:
    if isinstance(value, list):
        return [_nested(item, place) for item in value]
    return Parameters(value, place) if isinstance(value, Mapping) else value


def load_parameters(path: Path) -> Parameters:
    values = load_yaml(path)
    if not isinstance(values, dict) or values.get("format_version") != FORMAT_VERSION:
        raise InputError(f"{path}: not a parameter file with format_version: {FORMAT_VERSION}")
    return Parameters(values)


def case_tables(
    case: str,
    path: Path,
    record_files: Iterable[str],
    seed: int,
    files: Mapping[str, str] | None = None,
) -> Tables:
    """Compute the tables of a worked example from the parameter file at `path`.

    Every table gets the column `stand_in`, which is empty where the inputs are the paper's.
    `files` gives the path of each data file that the parameters name.
    """
    parameters = load_parameters(path)
    if files:
        parameters["files"] = Parameters(files, "files.")
    records = {record.id: record for file in record_files for record in store.load(file)}
    module = importlib.import_module(f"lifeluck.papers.{paper_of(case)}.{case}")
    try:
        tables = module.tables(parameters, records, seed)
        label = parameters["stand_in"] or ""
    except InputError as error:
        raise error.at(path) from None
    except (TypeError, ValueError, LookupError) as error:
        raise InputError(f"{path}: a value has the wrong type or length ({error})") from None
    for name, table in tables.items():
        if "stand_in" not in table:
            tables[name] = table.assign(stand_in=label)
    return tables


def record_of(records: Records, model_id: int | str) -> Any:
    if str(model_id) not in records:
        raise InputError(f"its source has no model {model_id}")
    return records[str(model_id)]


def measures(values: Mapping[str, Any], **labels: Any) -> pd.DataFrame:
    """Return a table with a row for each named value, and a constant column for each label."""
    return pd.DataFrame(
        labels | {"measure": list(values), "value": np.array(list(values.values()), float)}
    )


def joined(parts: Parts, columns: Mapping[str, Sequence[str]]) -> Tables:
    """Join the parts of each table, and keep its `columns`. A table with no parts has no rows."""
    found: dict[str, list[pd.DataFrame]] = {name: [] for name in columns}
    for name, part in parts:
        found[name].append(part)
    tables = {}
    for name, its_parts in found.items():
        table = pd.concat(its_parts) if its_parts else pd.DataFrame()
        tables[name] = table.reindex(columns=columns[name])
    return tables


def line(coefficients: Sequence[float], x: Array) -> Array:
    intercept, slope = coefficients
    return intercept + slope * x


def logistic(x: Array) -> Array:
    return np.exp(-np.logaddexp(0, -x))


def mesh_of(grid: Mapping[str, Any]) -> Mesh:
    return Mesh(grid["lower"], grid["upper"], grid["bins"])


def standard_normal(grid: Mapping[str, Any]) -> tuple[Array, Array]:
    """Return equally spaced values of a standard normal trait, and their relative weights."""
    values = np.linspace(-grid["reach"], grid["reach"], grid["values"])
    return values, np.exp(-(values**2) / 2)


def long_table(name: str, values: Array, **axes: Array) -> pd.DataFrame:
    """Return a row for each entry of an array, with a column for each of its axes."""
    index = pd.MultiIndex.from_product(list(axes.values()), names=list(axes))
    return pd.DataFrame({name: values.ravel()}, index).reset_index()


def trait_density(found: Conditional, traits: Array) -> pd.DataFrame:
    """Tabulate the density of an equally spaced trait given LRO, and the cumulative LRO."""
    counts = np.arange(len(found.chance))
    table = long_table("density", found.given / np.diff(traits)[0], lro=counts, trait=traits)
    return table.assign(cumulative=np.repeat(np.cumsum(found.chance), len(traits)))
