"""MATLAB's variables, as nested data."""

import io
from typing import Any

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.isolation import isolated
from lifeluck.sources.containers.nested import Members, Values


def read_matlab(data: bytes, file: str) -> Members:
    from scipy.io import loadmat

    def read(data: bytes) -> Members:
        variables = loadmat(io.BytesIO(data))
        names = [name for name in variables if not name.startswith("__")]
        return Members([_node(variables[name]) for name in names], names)

    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{file}: MATLAB's format 7.3 is not read. Use save(..., '-v7')")
    return isolated(read, data, f"{file}: not a readable MATLAB file ({{}}). Use save(..., '-v7')")


def _node(value: Any) -> Members | Values | None:
    if hasattr(value, "toarray"):
        return Values(value)
    if type(value) is not np.ndarray:  # a function, or an object such as a table
        return None
    fields = value.dtype.names
    if fields:
        structs = [Members([_node(x[name]) for name in fields], fields) for x in value.ravel("F")]
        return structs[0] if len(structs) == 1 else Members(structs)
    if value.dtype.kind == "O":  # cells; if each holds a single value, they are an array
        cells = [_node(cell) for cell in value.ravel("F")]
        single = [c.array for c in cells if isinstance(c, Values) and c.array.shape in ((0,), (1,))]
        if len(single) < len(cells):
            return Members(cells)
        flat = np.array([array[0] if array.size else None for array in single], object)
        value = flat.reshape(value.shape, order="F")
    return Values(value.ravel() if value.size in (0, max(value.shape, default=1)) else value)
