"""Array helpers that every layer shares."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from numbers import Real
from typing import Any, SupportsFloat, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lifeluck.base.errors import InputError

Array = NDArray[Any]
Item = TypeVar("Item")

R_MISSING = -(2**31)  # R's missing integer, as it arrives through reticulate
STACK_ENTRIES = 2**19  # matrix entries in one stack: this bounds the engine's memory


@np.errstate(all="ignore")
def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """Return top / bottom, with `otherwise` where bottom is 0."""
    quotient = np.divide(top, bottom)
    zero = np.equal(bottom, 0)
    if np.count_nonzero(zero):
        return np.where(zero, otherwise, quotient)
    return np.asarray(quotient)


def frozen(values: ArrayLike, name: str) -> Array:
    """Return a read-only copy as floats. Masked entries and R's NA become NaN."""
    try:
        array = np.array(values.toarray() if hasattr(values, "toarray") else values, order="C")
        if array.dtype.kind == "c":
            raise TypeError("it holds complex numbers")
        is_integer = array.dtype.kind == "i"
        array = array.astype(float, copy=False)
        if is_integer or hasattr(values, "columns"):
            array[array == R_MISSING] = np.nan
        if hasattr(values, "recordmask"):  # a masked array, known without importing numpy.ma
            array[np.broadcast_to(values.recordmask, array.shape)] = np.nan
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be numbers in rows of equal length: {error}") from None
    array.setflags(write=False)
    return array


def whole(value: SupportsFloat, name: str, least: int = 0, most: int | None = None) -> int:
    """Return a whole number, which may come as a float, as every number does from R."""
    if isinstance(value, Real) and not isinstance(value, bool) and float(value).is_integer():
        number = int(value)  # type: ignore[call-overload]
        if least <= number and (most is None or number <= most):
            return number
    span = f"of at least {least}" if most is None else f"from {least} to {most}"
    shown = repr(value) if isinstance(value, str) else value
    raise InputError(f"{name} must be a whole number {span}, not {shown}")


def weights(values: ArrayLike, count: int, name: str, unit: str) -> Array:
    """Return `count` weights, scaled to sum to 1. None may be negative."""
    array = frozen(values, name).ravel()
    if array.size != count:
        raise InputError(f"{name} has {array.size} weights, but needs one for each {unit}: {count}")
    valid = np.isfinite(array) & (array >= 0)
    if not valid.all():
        position = valid.argmin()
        raise InputError(f"{name}: the weight of {unit} {position + 1} is {array[position]:g}")
    if not array.any():
        raise InputError(f"{name}: every weight is 0")
    return frozen(array / array.sum(), name)


def stack_entries(n_stages: int) -> int:
    """Return the memory that a model takes while it is measured, counted in matrix entries."""
    return max(n_stages**2, 256)


def stacks(
    items: Sequence[Item],
    size: Callable[[Item], int],
    kind: Callable[[Item], Hashable] = lambda _: None,
) -> Iterator[list[int]]:
    """Yield the items' positions, in groups of one size and kind that are small enough to stack."""
    groups: dict[tuple[int, Hashable], list[int]] = {}
    for position, item in enumerate(items):
        groups.setdefault((size(item), kind(item)), []).append(position)
    for (n, _), positions in groups.items():
        depth = max(1, STACK_ENTRIES // stack_entries(n))
        for first in range(0, len(positions), depth):
            yield positions[first : first + depth]
