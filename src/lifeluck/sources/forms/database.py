"""Records from COMADRE and COMPADRE releases, and from the subsets that R users save."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Database
from lifeluck.sources.forms import units
from lifeluck.sources.forms.assembly import divide
from lifeluck.sources.forms.drafts import Choices
from lifeluck.sources.rdata import NA_INTEGER, RObject, fields, number_texts
from lifeluck.sources.record import DATABASE_NAMES, Record, check_stages

_ANIMAL_DATABASE = {"Animalia", "Bacteria", "Viruses"}  # the kingdoms that COMADRE holds


def records(database: Database, choices: Choices) -> list[Record]:
    try:
        with np.errstate(invalid="ignore"):  # R's NA is a signalling NaN
            return _records(database.fields, choices)
    except (TypeError, ValueError, AttributeError, LookupError) as error:
        raise InputError(f"{database.place}: the database is damaged ({error})") from None


def _records(database: dict[str, Any], choices: Choices) -> list[Record]:
    table = fields(database.get("metadata") or database.get("data")) or database
    matrices = database.get("mat") or table["mat"]
    count = len(matrices.values)
    columns = {str(name).replace(".", "_"): _texts(column) for name, column in table.items()}
    columns = {name: texts for name, texts in columns.items() if len(texts) == count}
    columns |= {ours: columns[x] for ours, x in DATABASE_NAMES.items() if x in columns}
    columns["species"] = [(x or "").replace("_", " ") for x in columns.get("species", [""] * count)]
    ids = columns.get("MatrixID", [None] * count)
    columns["model_id"] = [given or str(row) for row, given in enumerate(ids, 1)]
    if kingdoms := columns.get("Kingdom"):
        animals = sum(kingdom in _ANIMAL_DATABASE for kingdom in kingdoms) > count / 2
        columns["group"] = [
            "animals" if (k in _ANIMAL_DATABASE if k else animals) else "plants" for k in kingdoms
        ]
    parts = list(map(fields, matrices.values))
    columns["clonal"] = _any_entry(parts, "matC", lambda entries: entries > 0)
    columns["incomplete"] = _any_entry(parts, "matA", np.isnan)
    classes = database["matrixClass"].values if "matrixClass" in database else []
    classes = classes if len(classes) == count else [own.get("matrixClass") for own in parts]
    names = [fields(table).get("MatrixClassAuthor") for table in classes]
    stages = {vector: [name or "" for name in _texts(vector)] for vector in set(names)}
    rows = zip(*columns.values(), strict=True)
    return [
        _record(dict(zip(columns, row, strict=True)), own, stages[vector], choices)
        for row, own, vector in zip(rows, parts, names, strict=True)
    ]


def _any_entry(
    parts: list[dict[str, Any]], name: str, test: Callable[[Array], Array]
) -> list[bool]:
    """For each record, whether its matrix of that name has an entry that passes the test."""
    arrays = [getattr(own.get(name), "values", None) for own in parts]
    arrays = [array if isinstance(array, np.ndarray) else () for array in arrays]
    ends = np.cumsum([0, *map(len, arrays)])
    passing = np.flatnonzero(test(np.concatenate(arrays)))
    return (np.diff(np.searchsorted(passing, ends)) > 0).tolist()


def _texts(column: Any) -> list[Any]:
    """A column as text, with None for NA; empty if it is no plain vector."""
    values = column.values if isinstance(column, RObject) else None
    if isinstance(values, np.ndarray):
        if "levels" not in column.attributes:
            return number_texts(values)
        levels = [None, *_texts(column.attributes["levels"])]
        return [levels[max(code, 0)] for code in values.tolist()]
    if not values or isinstance(values[0], RObject):
        return []
    stripped = {text: text and text.strip() for text in set(values)}
    return list(map(stripped.get, values))


@lru_cache(maxsize=256)
def _interval(years: str | None, per_year: str | None) -> tuple[float | None, str]:
    def positive(text: Any) -> float | None:
        try:
            return float(text) if 0 < float(text) < math.inf else None
        except (TypeError, ValueError):
            return None

    return units.interval_of(positive(years), positive(per_year))


def _matrix(parts: dict[str, Any], name: str) -> Array:
    value = parts.get(name)
    if not isinstance(value, RObject) or not isinstance(value.values, np.ndarray):
        raise InputError(f"the record has no numeric {name}")
    values = value.values
    n = math.isqrt(values.size)
    dim = value.attributes.get("dim")
    shape = dim.values.tolist() if dim else [values.size, 1]
    kind = values.dtype.kind
    if shape != [n, n] or n * n != values.size or not n or kind == "c":
        raise InputError(f"{name} is not a square matrix of real numbers: its shape is {shape}")
    check_stages(name, n)
    if kind == "i":
        values = np.where(values == NA_INTEGER, np.nan, values)
    return values.reshape(n, n).T + 0.0


def _record(
    metadata: dict[str, Any], parts: dict[str, Any], stages: list[str], choices: Choices
) -> Record:
    years = metadata.get("ProjectionInterval") or metadata.get("interval")
    interval, note = _interval(years, metadata.get("AnnualPeriodicity"))
    record = Record(metadata, interval=interval, note=note)
    try:
        U, F = _matrix(parts, "matU"), _matrix(parts, "matF")
        if U.shape != F.shape:
            raise InputError(f"matU has {len(U)} stages, but matF has {len(F)}")
        record.U, record.F = U, F
        if choices.transposed or choices.split or choices.clonal:
            _apply(choices, record, {"U": U, "F": F}, parts)
    except InputError as error:
        record.problem = str(error)
    else:
        record.stages = stages if len(stages) == len(U) else None
    return record


def _apply(
    choices: Choices, record: Record, values: dict[str, Array], parts: dict[str, Any]
) -> None:
    """The user's options. A split is for the records that the database could not divide."""
    undivided = record.metadata.get("split") == "Indivisible" or np.isnan(values["U"]).all()
    if choices.take("split") and undivided:
        values = {"A": _matrix(parts, "matA")}
    if choices.take("clonal") or "A" in values:
        values |= {"C": _matrix(parts, "matC")} if record.metadata["clonal"] else {}
    if choices.take("transposed"):
        values = {label: matrix.T for label, matrix in values.items()}
    clonal = record.metadata["clonal"]
    divide(record, values, choices, "")
    record.metadata["clonal"] = clonal and not choices.clonal
