"""Records from COMADRE and COMPADRE releases, and from what their R users save."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources import rdata
from lifeluck.sources.containers.opening import file_bytes
from lifeluck.sources.rdata import NA_INTEGER, RObject
from lifeluck.sources.record import MAX_STAGES, Record

# Our name for a column of the databases. Every column is also kept under its own name.
NAMES = {
    "species": "SpeciesAccepted",
    "study": "SpeciesAuthor",
    "class": "Class",
    "order": "Order",
    "family": "Family",
    "growth_form": "OrganismType",
    "sex": "StudiedSex",
    "treatment": "MatrixTreatment",
    "composite": "MatrixComposite",
    "split": "MatrixSplit",
    "site": "MatrixPopulation",
    "year": "MatrixStartYear",
}
_ANIMAL_DATABASE = {"Animalia", "Bacteria", "Viruses"}  # the kingdoms that COMADRE holds


def read_r_file(path: Path) -> list[Record]:
    """Every record of the database in an R file, or of a list with matU and matF, or of several."""
    top, is_workspace = rdata.load(file_bytes(path), str(path))
    objects = top.fields() if is_workspace else {"": top}
    try:
        for candidate in (*map(_fields, objects.values()), objects):
            if records := _records(candidate):
                return records
        for value in objects.values():
            if records := _bare_models(value):
                return records
    except (TypeError, ValueError, AttributeError, LookupError) as error:
        raise InputError(f"{path}: the database in it is damaged ({error})") from None
    raise InputError(
        f"{path}: holds no COMADRE or COMPADRE database, CompadreDB, or list with matU and matF"
    )


def _fields(value: Any) -> dict[str, Any]:
    return value.fields() if isinstance(value, RObject) else {}


def _records(database: dict[str, Any]) -> list[Record]:
    if "matU" in database or "matA" in database:
        return [_record({"model_id": "1"}, database, None)]
    table = _fields(database.get("metadata") or database.get("data")) or dict(database)
    matrices = database.get("mat") or table.get("mat")
    if matrices is None:
        return []
    count = len(matrices.values)
    columns = {name.replace(".", "_"): _texts(column) for name, column in table.items()}
    columns = {name: texts for name, texts in columns.items() if len(texts) == count}
    columns |= {ours: columns[theirs] for ours, theirs in NAMES.items() if theirs in columns}
    columns["species"] = [(x or "").replace("_", " ") for x in columns.get("species", [""] * count)]
    ids = columns.get("MatrixID", [None] * count)
    columns["model_id"] = [given or str(row) for row, given in enumerate(ids, 1)]
    if kingdoms := columns.get("Kingdom"):
        animals = sum(kingdom in _ANIMAL_DATABASE for kingdom in kingdoms) > count / 2
        columns["group"] = [
            "animals" if (k in _ANIMAL_DATABASE if k else animals) else "plants" for k in kingdoms
        ]
    classes = database["matrixClass"].values if "matrixClass" in database else []
    classes = classes if len(classes) == count else [None] * count
    rows = zip(*columns.values(), strict=True)
    return [
        _record(dict(zip(columns, row, strict=True)), _fields(parts), labels)
        for row, parts, labels in zip(rows, matrices.values, classes, strict=True)
    ]


def _bare_models(value: Any) -> list[Record]:
    members = value.values if isinstance(value, RObject) and isinstance(value.values, list) else []
    if not any("matU" in _fields(member) for member in members):
        return []
    names = list(value.fields())
    ids = names if len(names) == len(members) else map(str, range(1, len(members) + 1))
    return [_record({"model_id": i}, _fields(m), None) for i, m in zip(ids, members, strict=True)]


def _texts(column: Any) -> list[Any]:
    """A column as text, with None for NA; empty if it is no plain vector."""
    values = column.values if isinstance(column, RObject) else None
    if isinstance(values, np.ndarray):
        if "levels" not in column.attributes:
            return rdata.number_texts(values)
        levels = [None, *_texts(column.attributes["levels"])]
        return [levels[max(code, 0)] for code in values.tolist()]
    if not values or isinstance(values[0], RObject):
        return []
    return [text and text.strip() for text in values]


def _interval(metadata: dict[str, Any]) -> float | None:
    """Years a step. The early releases' AnnualPeriodicity is the reverse: steps a year."""
    try:
        if "ProjectionInterval" in metadata:
            years = float(metadata["ProjectionInterval"])
        else:
            years = 1 / float(metadata["AnnualPeriodicity"])
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return None
    return years if 0 < years < math.inf else None


def _matrix(parts: dict[str, Any], name: str) -> Array:
    value = parts.get(name)
    if not isinstance(value, RObject) or not isinstance(value.values, np.ndarray):
        raise InputError(f"the record has no numeric {name}")
    values = value.values
    n = math.isqrt(values.size)
    dim = value.attributes.get("dim")
    shape = dim.values.tolist() if dim else [values.size, 1]
    if shape != [n, n] or n * n != values.size or not n or values.dtype.kind == "c":
        raise InputError(f"{name} is not a square matrix of real numbers: its shape is {shape}")
    if n > MAX_STAGES:
        raise InputError(f"{name} has {n} stages, over the limit of {MAX_STAGES}")
    if values.dtype.kind == "i":
        values = np.where(values == NA_INTEGER, np.nan, values)
    return values.reshape(n, n).T


def _record(metadata: dict[str, Any], parts: dict[str, Any], labels: Any) -> Record:
    record = Record(metadata, interval=_interval(metadata))
    try:
        U, F = _matrix(parts, "matU"), _matrix(parts, "matF")
        if U.shape != F.shape:
            raise InputError(f"matU has {len(U)} stages, but matF has {len(F)}")
    except InputError as error:
        record.problem = str(error)
        return record
    with np.errstate(invalid="ignore"):  # R's NA is a signalling NaN
        record.U, record.F = U + 0.0, F + 0.0
        clonal, whole = (_optional(parts, name) for name in ("matC", "matA"))
        metadata["clonal"] = bool((clonal > 0).any())
        metadata["incomplete"] = bool(np.isnan(whole).any())
    names = _fields(labels or parts.get("matrixClass")).get("MatrixClassAuthor")
    if len(stages := _texts(names)) == len(U):
        record.stages = [stage or "" for stage in stages]
    return record


def _optional(parts: dict[str, Any], name: str) -> Array:
    values = getattr(parts.get(name), "values", None)
    return values if isinstance(values, np.ndarray) else np.zeros(0)
