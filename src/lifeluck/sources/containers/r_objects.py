"""What R's objects are, as nested data."""

from datetime import UTC, datetime, timedelta, tzinfo
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np

from lifeluck.base.arrays import R_MISSING, Array
from lifeluck.sources.containers.items import Database, cell_text
from lifeluck.sources.containers.nested import Members, Values
from lifeluck.sources.rdata import RObject, fields

_ABOUT = ("interval", "species")  # attributes of a list that count as its members


def r_view(value: Any) -> Members | Values | Database | None:
    if not isinstance(value, RObject):
        return None
    parts, attributes = value.fields(), value.attributes
    if _is_database(parts):
        return Database("", (), parts)
    if "call" in parts or "terms" in parts:  # a fitted model, whose matrices are no life cycles
        return None
    if "POSIXlt" in (_texts(attributes.get("class")) or ()):
        return Values(_calendar_times(parts))
    if value.values is None:
        if "Dim" in parts:
            return _matrix_package(parts)
        return Members(list(parts.values()), list(parts))
    if value.is_list:
        rows: Any = attributes.get("row.names")
        named = rows is not None and isinstance(rows.values, list)
        names = _texts(attributes.get("names")) or ()
        members = value.values
        about = [name for name in _ABOUT if name in attributes]
        if names and rows is None and about:
            members, names = [*members, *map(attributes.get, about)], [*names, *about]
        return Members(members, names, rows is not None, _texts(rows) if named else None)
    array = _vector(value)
    if "dim" in attributes:
        array = array.reshape(attributes["dim"].values.astype(int), order="F")
    return Values(array, axis_names(attributes.get("dimnames")))


def _is_database(parts: dict[str, Any]) -> bool:
    table = fields(parts.get("metadata") or parts.get("data")) or parts
    matrices = parts.get("mat") or table.get("mat")
    members = matrices.values if isinstance(matrices, RObject) and matrices.is_list else ()
    return any("matU" in fields(member) for member in members)


def _texts(vector: Any) -> list[str] | None:
    return list(map(cell_text, _vector(vector))) if isinstance(vector, RObject) else None


def axis_names(dimnames: Any) -> list[list[str] | None]:
    return [_texts(axis) for axis in dimnames.values] if dimnames else []


def _vector(vector: RObject) -> Array:
    values, attributes = vector.values, vector.attributes
    if isinstance(values, list):
        return np.array(values, object)
    if "levels" in attributes:
        levels = np.array([None, *attributes["levels"].values], object)
        return levels[np.maximum(values, 0).astype(int)]
    if values.dtype.kind == "c":
        return values
    with np.errstate(invalid="ignore"):  # R's NA is a signalling NaN
        numbers = np.where(values == R_MISSING, np.nan, values + 0.0)
        classes = _texts(attributes.get("class")) or ()
        if "Date" in classes:
            return numbers.astype("datetime64[D]").astype(object)
    if "POSIXct" in classes:
        return _clock_times(numbers, _texts(attributes.get("tzone")))
    if "difftime" in classes:
        unit = attributes["units"].values[0]
        return np.array([cell_text(x) and f"{cell_text(x)} {unit}" for x in numbers], object)
    return numbers


def _clock_times(seconds: Array, zone_names: list[str] | None) -> Array:
    """Return R's POSIXct as text: in its time zone if it names one, and otherwise in UTC."""
    try:
        zone: tzinfo = ZoneInfo(zone_names[0]) if zone_names and zone_names[0] else UTC
    except (KeyError, ValueError, OSError):
        zone = UTC
    start = datetime(1970, 1, 1, tzinfo=UTC)
    texts = {}
    for second in np.unique(seconds[np.abs(seconds) < 3e10]).tolist():  # within 900 years
        time = (start + timedelta(seconds=second)).astimezone(zone)
        texts[second] = time.strftime("%Y-%m-%d %H:%M:%S").removesuffix(" 00:00:00")
    return np.array([texts.get(second) for second in seconds.tolist()], object)


def _calendar_times(parts: dict[str, Any]) -> Array:
    """Return R's POSIXlt, a list of the parts of each time, as text."""
    names = ("year", "mon", "mday", "hour", "min", "sec")
    texts: list[str | None] = []
    for time in np.column_stack([_vector(parts[name]) for name in names]):
        if np.isfinite(time).all():
            year, month, day, hour, minute, second = map(int, time)
            text = f"{year + 1900}-{month + 1:02}-{day:02} {hour:02}:{minute:02}:{second:02}"
            texts.append(text.removesuffix(" 00:00:00"))
        else:
            texts.append(None)
    return np.array(texts, object)


def _matrix_package(slots: dict[str, Any]) -> Values | None:
    """Return a dense, diagonal, triangular, symmetric or sparse matrix of the package Matrix."""
    from scipy import sparse

    kind, (n, m) = slots["class"].values[0], slots["Dim"].values.tolist()
    if n != m or "x" not in slots or n > 10**6:
        return None
    x = _vector(slots["x"])
    upper = "uplo" in slots and slots["uplo"].values == ["U"]
    i: Any = slots["i"].values if "i" in slots else None
    j: Any = slots["j"].values if "j" in slots else None
    if "p" in slots:
        counts = np.diff(slots["p"].values.astype(int))
        if counts.min() < 0 or counts.sum() != len(x):
            raise ValueError("its index is damaged")
        runs = np.repeat(np.arange(n), counts)
        i, j = (runs, j) if i is None else (i, runs)
    elif kind == "ddiMatrix":
        i = j = np.arange(len(x))
    elif i is None:
        if len(x) not in (n * n, n * (n + 1) // 2):
            raise ValueError("its size is damaged")
        j, i = np.divmod(np.arange(n * n), n)
        if "uplo" in slots:
            stored = i <= j if upper else i >= j
            i, j, x = i[stored], j[stored], x[stored] if len(x) == n * n else x
    matrix = sparse.coo_array((x, (i.astype(int), j.astype(int))), shape=(n, n)).tocsr()
    if kind[1] in "sp":  # symmetric: one half is stored
        matrix = matrix + matrix.T - sparse.diags_array(matrix.diagonal())
    if "diag" in slots and slots["diag"].values == ["U"]:
        matrix = matrix + sparse.diags_array(1 - matrix.diagonal())
    return Values(matrix, axis_names(slots.get("Dimnames")))
