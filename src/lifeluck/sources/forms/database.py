"""Records from COMADRE and COMPADRE releases, and from the subsets that R users save."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from lifeluck.base.arrays import R_MISSING, Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice
from lifeluck.sources.containers.items import Database, Matrix
from lifeluck.sources.containers.r_objects import axis_names
from lifeluck.sources.forms.assembly import divide
from lifeluck.sources.forms.choices import Choices
from lifeluck.sources.forms.periodicity import interval_of
from lifeluck.sources.forms.stage_names import alignment
from lifeluck.sources.rdata import RObject, fields, number_texts
from lifeluck.sources.record import DATABASE_NAMES, MAX_STAGES, Record

_ANIMAL_DATABASE = {"Animalia", "Bacteria", "Viruses"}  # the kingdoms that COMADRE holds
_NUMBERED = re.compile(r"[AUFCV]?\d+")
_WHOLE_DIFFERS = Notice(
    "whole_differs",
    "in the database, its matA is not the sum of its matU, matF and matC. Luck is computed from "
    "matU and matF",
)


class Entries(NamedTuple):
    """The entries of one matrix of every record, end to end, and where each record's start."""

    values: Array
    starts: list[int]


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
    kingdoms = columns.get("Kingdom")
    if kingdoms:
        animals = sum(kingdom in _ANIMAL_DATABASE for kingdom in kingdoms) > count / 2
        columns["group"] = [
            "animals" if (k in _ANIMAL_DATABASE if k else animals) else "plants" for k in kingdoms
        ]
    parts = list(map(fields, matrices.values))
    A, U, F, C = (_entries(parts, f"mat{label}") for label in "AUFC")
    columns["clonal"] = _any_entry(C.values > 0, C.starts)
    columns["incomplete"] = _any_entry(np.isnan(A.values), A.starts)
    classes = database["matrixClass"].values if "matrixClass" in database else []
    classes = classes if len(classes) == count else [own.get("matrixClass") for own in parts]
    names = [fields(table).get("MatrixClassAuthor") for table in classes]
    stages = {vector: [name or "" for name in _texts(vector)] for vector in set(names)}
    records, blank = [], dict.fromkeys(columns)
    rows = zip(*columns.values(), strict=True)
    pairs = zip(_matrices(parts, "matU", U), _matrices(parts, "matF", F), strict=True)
    for row, own, pair, vector in zip(rows, parts, pairs, names, strict=True):
        metadata = blank.copy()  # faster than a dictionary that grows
        metadata.update(zip(columns, row, strict=True))
        record = _record(metadata, *pair, stages[vector])
        records.append(record)
        by_name = not record.problem and _share_names(own["matU"], own["matF"])
        if by_name or choices.transposed or choices.split or choices.clonal:
            try:
                _apply(choices, record, own, by_name)
            except InputError as error:
                record.reject(error)
    for k in _not_the_sum(A, [U, F, C]):
        if records[k].metadata.get("split") in (None, "Divided"):
            records[k].cautions += (_WHOLE_DIFFERS,)
    return records


def _not_the_sum(whole: Entries, parts: list[Entries]) -> list[int]:
    """Return the records whose matA differs from the sum of its parts by more than rounding."""
    sizes = np.diff(whole.starts)
    rest = whole.values.copy()
    is_comparable = np.ones(len(sizes), bool)
    for part in parts:
        own_sizes = np.diff(part.starts)
        fits = own_sizes == sizes
        is_comparable &= fits | (own_sizes == 0)
        if fits.all():
            rest -= np.nan_to_num(part.values)
        else:
            rest[np.repeat(fits, sizes)] -= np.nan_to_num(part.values[np.repeat(fits, own_sizes)])
    differs = _any_entry(np.abs(rest) > 0.015 + 1e-3 * np.abs(whole.values), whole.starts)
    return np.flatnonzero(is_comparable & differs).tolist()


def _share_names(U: RObject, F: RObject) -> bool:
    """Return True if U and F share a stage name. The releases' U1, U2, F1, F2 name no stages."""
    return not _names(U.attributes.get("dimnames")).isdisjoint(_names(F.attributes.get("dimnames")))


@lru_cache(maxsize=256)
def _names(dimnames: RObject | None) -> frozenset[str]:
    axes = (axis.values for axis in dimnames.values if axis) if dimnames else ()
    return frozenset(name for axis in axes for name in axis if not _NUMBERED.fullmatch(str(name)))


def _entries(parts: list[dict[str, Any]], name: str) -> Entries:
    arrays: list[Any] = [getattr(own.get(name), "values", None) for own in parts]
    arrays = [x if isinstance(x, np.ndarray) and x.dtype.kind != "c" else () for x in arrays]
    entries = np.concatenate(arrays, dtype=np.float64)
    entries += 0.0
    entries[entries == R_MISSING] = np.nan
    return Entries(entries, [0, *accumulate(map(len, arrays))])


def _any_entry(is_true: Array, starts: list[int]) -> list[bool]:
    """Return for each record whether a test is true of any of its entries."""
    return (np.diff(np.searchsorted(np.flatnonzero(is_true), starts)) > 0).tolist()


def _matrices(parts: list[dict[str, Any]], name: str, found: Entries) -> Iterator[Array | str]:
    """Yield each record's matrix of that name, or why it has none."""
    entries, starts = found
    for own, (start, stop) in zip(parts, pairwise(starts), strict=True):
        if start == stop:
            yield f"the record has no numeric {name}"
            continue
        n, dim = math.isqrt(stop - start), own[name].attributes.get("dim")
        shape = dim.values.tolist() if dim else [stop - start, 1]
        if shape != [n, n] or n * n != stop - start:
            yield f"{name} is not a square matrix of real numbers: its shape is {shape}"
        elif n > MAX_STAGES:
            yield f"{name} has {n} stages, over the limit of {MAX_STAGES}"
        else:
            yield entries[start:stop].reshape(n, n).T


def _texts(column: Any) -> list[Any]:
    """Return a column as text, with None for NA; empty if it is no plain vector."""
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

    return interval_of(positive(years), positive(per_year))


def _record(metadata: dict[str, Any], U: Array | str, F: Array | str, stages: list[str]) -> Record:
    years = metadata.get("ProjectionInterval") or metadata.get("interval")
    interval, note = _interval(years, metadata.get("AnnualPeriodicity"))
    if isinstance(U, str) or isinstance(F, str):
        problem = U if isinstance(U, str) else str(F)
    elif len(U) != len(F):
        problem = f"matU has {len(U)} stages, but matF has {len(F)}"
    else:
        names = stages if len(stages) == len(U) else None
        return Record(metadata, U, F, interval, names, note=note)
    return Record(metadata, interval=interval, note=note, problem=problem)


def _apply(choices: Choices, record: Record, parts: dict[str, Any], by_name: bool) -> None:
    """Align a record's stages by name, and apply the options. A split is only for a whole A."""
    if record.U is None or record.F is None:
        return
    found = {x: next(_matrices([parts], f"mat{x}", _entries([parts], f"mat{x}"))) for x in "AC"}
    values = {x: m for x, m in found.items() if not isinstance(m, str) and len(m) == len(record.U)}
    undivided = record.metadata.get("split") == "Indivisible" or np.isnan(record.U).all()
    if not (undivided and "A" in values and choices.take("split")):
        values |= {"U": record.U, "F": record.F}
    if by_name:
        n = len(record.U)
        axes: Any = {x: axis_names(parts[f"mat{x}"].attributes.get("dimnames")) for x in values}
        stages, orders = alignment(
            {x: Matrix(f"mat{x}", (), n, values[x].copy, *axes[x]) for x in "UFAC" if x in values}
        )
        values |= {x: values[x][np.ix_(*order)] for x, order in orders.items()}
        record.stages = record.stages or stages
    if choices.take("transposed"):
        values = {label: matrix.T for label, matrix in values.items()}
    divide(record, values, choices, "")
