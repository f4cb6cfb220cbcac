"""Sheets and matrices from nested data: the lists, frames and arrays of R, MATLAB and Python."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import (
    MAX_CELLS,
    MAX_ROWS,
    Database,
    Item,
    Matrix,
    Names,
    Position,
    Sheet,
    cell_text,
    too_large,
)


class Members(NamedTuple):
    """A list, struct or data frame. A member without a name goes by its position."""

    values: Sequence[Any]
    names: Sequence[str | None] = ()
    is_frame: bool = False
    row_names: list[str] | None = None


class Values(NamedTuple):
    """An array of numbers or text, dense or sparse, with the names along each of its axes."""

    array: Any
    names: Sequence[list[str] | None] = ()


# What a container's own object is; None for what holds no data, such as a function.
View = Callable[[Any], Members | Values | Database | None]


def walk(value: Any, view: View, file: str, names: Names) -> Iterator[Item]:
    return _items(view(value), view, file, names)


def _items(node: Any, view: View, file: str, names: Names) -> Iterator[Item]:
    place = f"{file}, {'$'.join(filter(None, names))}" if any(names) else file
    if isinstance(node, Database):
        yield replace(node, place=place, names=names)
    elif isinstance(node, Values):
        yield from _arrays(node, place, names)
    elif isinstance(node, Members):
        vectors: dict[int, list[tuple[str, Array]]] = defaultdict(list)
        named = len(node.names) == len(node.values)
        for number, member in enumerate(map(view, node.values)):
            name = cell_text(node.names[number]) if named else ""
            member = _unlisted(member, view)
            if isinstance(member, Values) and member.array.ndim == 1:
                is_number = member.array.size == 1 and member.array.dtype.kind in "fiu"
                if not (is_number and name in ("matU", "matF")):
                    vectors[len(member.array)].append((name, member.array))
                    continue
                member = Values(member.array.reshape(1, 1))  # R drops the shape of one stage
            yield from _items(member, view, file, (*names, name or Position(number + 1)))
        for height, columns in vectors.items():
            header, arrays = map(list, zip(*columns, strict=True))
            if node.is_frame and len(arrays) == len(node.values):
                yield _frame(place, names, header if named else None, arrays, node.row_names)
            elif height and named:
                yield Sheet.of_columns(place, names, header, arrays, loose=True)


def _unlisted(node: Any, view: View) -> Any:
    """Return a list of single values without names, as a vector."""
    if not isinstance(node, Members) or node.names or not node.values:
        return node
    values = []
    for member in map(view, node.values):
        if not (isinstance(member, Values) and member.array.shape == (1,)):
            return node
        values.append(member.array[0])
    return Values(np.array(values, object))


def _frame(
    place: str, names: Names, header: list[str] | None, columns: Any, rows: list[str] | None
) -> Item:
    height = len(columns[0])
    if len(columns) == height and all(column.dtype.kind in "fiu" for column in columns):
        return Matrix(place, names, height, lambda: np.array(columns, float).T, rows, header)
    if rows and len(rows) == height:
        header, columns = header and ["", *header], [rows, *columns]
    return Sheet.of_columns(place, names, header, columns)


def _arrays(node: Values, place: str, names: Names) -> Iterator[Item]:
    array, shape = node.array, node.array.shape
    given = dict(enumerate(node.names))
    axes = [given[k] if len(given.get(k) or ()) == n else None for k, n in enumerate(shape)]
    if len(shape) < 2 or not all(shape):
        return
    if len(shape) > 2:  # a stack of matrices: along the last axis, unless only the first fits
        sets = [set(own or ()) for own in axes]
        first = shape[0] != shape[1] or (sets[-1] and sets[0] != sets[-2] == sets[-1])
        along = 0 if first and shape[-2] == shape[-1] else len(shape) - 1
        labels, others = axes[along], axes[:along] + axes[along + 1 :]
        if math.prod(shape) // shape[-2] ** 2 > MAX_ROWS or shape[along] > MAX_ROWS:
            raise too_large(place)
        for k, layer in enumerate(np.moveaxis(array, along, 0)):
            name = labels[k] if labels else Position(k + 1)
            yield from _arrays(Values(layer, others), f"{place}[{name}]", (*names, name))
    elif shape[0] == shape[1] and array.dtype.kind in "fiu":
        yield Matrix(place, names, shape[0], lambda: _dense(array, place), axes[0], axes[1])
    elif isinstance(array, np.ndarray) and shape[1] ** 2 <= MAX_CELLS:
        yield _frame(place, names, axes[1], array.T, axes[0])


def _dense(array: Any, place: str) -> Array:
    if isinstance(array, np.ndarray):
        return array.astype(float)
    try:
        if hasattr(array, "check_format"):
            array.check_format()  # SciPy trusts the indices otherwise, and may crash
        return array.toarray().astype(float)
    except ValueError as error:
        raise InputError(f"{place}: the sparse matrix is damaged ({error})") from None


def is_frame(value: Any) -> bool:
    """Return True for a DataFrame, which is known without importing pandas."""
    return hasattr(value, "columns") and hasattr(value, "index")


def python_view(value: Any) -> Members | Values | None:
    """Return a DataFrame, array, dictionary or list as nested data."""
    if isinstance(value, Mapping):
        return Members(list(value.values()), list(map(cell_text, value)))
    if is_frame(value):
        return _data_frame(value)
    if hasattr(value, "toarray"):
        return Values(value)
    if hasattr(value, "isna"):  # a column
        if value.dtype.kind in "fiu":
            return Values(value.to_numpy(float, na_value=np.nan))
        value = list(map(plain_cell, value.astype(object).where(value.notna(), None)))
    if isinstance(value, np.ndarray) and value.ndim == 3 and value.shape[1] == value.shape[2]:
        return Members(list(value))  # NumPy stacks along the first axis
    if isinstance(value, list | tuple):
        if all(item is None or np.isscalar(item) or hasattr(item, "year") for item in value):
            return Values(np.array(value, object))
        if all(isinstance(row, list | tuple) and all(map(np.isscalar, row)) for row in value):
            is_grid = len(set(map(len, value))) == 1
            return Values(np.array(value)) if is_grid else None
        return Members(value)
    return Values(np.atleast_1d(value)) if np.isscalar(value) or hasattr(value, "shape") else None


def plain_cell(cell: Any) -> Any:
    """Return a cell, with pandas' spans of time and intervals as people write them."""
    if hasattr(cell, "total_seconds"):
        return f"{cell.total_seconds() / 86400:.12g} days"
    return f"{cell.left}-{cell.right}" if hasattr(cell, "closed_left") else cell


def _data_frame(frame: Any) -> Members:
    def labels(index: Any) -> list[str] | None:
        texts = [" ".join(map(cell_text, x if isinstance(x, tuple) else [x])) for x in index]
        return None if texts == list(map(str, range(len(texts)))) else texts

    rows = labels(frame.index)
    is_data = any(frame.index.names) or frame.index.nlevels > 1
    if is_data and sorted(rows or ()) != sorted(labels(frame.columns) or ("",)):
        frame, rows = frame.reset_index(allow_duplicates=True), None
    return Members([column for _, column in frame.items()], labels(frame.columns) or (), True, rows)
