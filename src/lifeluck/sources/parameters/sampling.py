"""From estimates with a covariance to draws, and from a named scale back to the parameter's own."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, frozen
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, warn
from lifeluck.models.stages import quoted_list
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.containers.opening import is_path
from lifeluck.sources.parameters.estimates import Parameters, header_and_rows, numbers_in, sheets_of
from lifeluck.sources.parameters.formulas import inverse_logit, inverse_probit

# How a value on each scale is back-transformed. "sin" is the default link of the program MARK.
SCALES: dict[str, Callable[[Array], Array]] = {
    "identity": lambda value: value,
    "logit": inverse_logit,
    "log": np.exp,
    "probit": inverse_probit,
    "cloglog": lambda value: -np.expm1(-np.exp(value)),
    "sin": lambda value: (np.sin(value) + 1) / 2,
}
ROUNDING = 1e-3  # A printed covariance may be this far from valid, counted in correlations.

Scale = str | Mapping[str, str] | None


def scales_of(table: Parameters, scale: Scale) -> dict[str, str]:
    """Return the scale of each parameter that has one, from the table and from the option."""
    given: dict[str, str] = {}
    if isinstance(scale, str):
        given = dict.fromkeys(table.names, scale)
    elif scale:
        for name, own in scale.items():
            if table.own_name(name) is None:
                raise InputError(f"scale: {table.unknown(name)}")
            given[str(table.own_name(name))] = own
    scales: dict[str, str] = {}
    for name, own in [*table.scales.items(), *given.items()]:
        own = own.strip().lower()
        if own not in SCALES:
            raise InputError(
                f"{table.place}: the scale of {name!r} is {own!r}. Use one of {', '.join(SCALES)}"
            )
        if scales.setdefault(name, own) != own:
            message = "it gives {name!r} on the {own} scale, but {option} says {other}"
            fields = {"name": name, "own": scales[name], "other": own, "option": Option("scale")}
            raise InputError(Notice("two_scales", message, **fields).at(table.place))
    return scales


def _labelled_covariance(source: Any) -> tuple[str, list[str] | None, Array]:
    """Return the source's name, the names of its parameters if it has them, and the matrix."""
    if isinstance(source, pd.DataFrame) and isinstance(source.columns, pd.RangeIndex):
        source = source.to_numpy()
    if not (is_path(source) or isinstance(source, pd.DataFrame)):
        return "covariance", None, np.atleast_2d(frozen(source, "covariance"))
    sheet, *others = sheets_of(source)
    if others:
        raise InputError(f"{source}: it holds several tables. Save the covariance on its own")
    header, rows = header_and_rows(sheet)
    headings = header.cells
    if len(rows) == len(headings) - 1 and is_number(headings[0]):  # It has no header.
        columns = [numbers_in(sheet, [header, *rows], k) for k in range(len(headings))]
        return sheet.place, None, np.transpose(columns)
    first = len(headings) - len(rows)  # 1 if a first column names the rows
    names_its_rows = any(row[0] in headings[1:] for row in rows)
    if first not in (0, 1) or (first == 0 and names_its_rows):
        raise InputError(
            f"{sheet.place}: a covariance needs a row and a column for each parameter, and no "
            "others, such as totals or units"
        )
    names = headings[first:]
    row_names = [row[0] for row in rows]
    if first == 1 and set(row_names) == set(names):
        rows = sorted(rows, key=lambda row: names.index(row[0]))
    elif first == 1 and not all(map(str.isdigit, row_names)):
        _check_same_order(sheet.place, row_names, names)
    columns = [numbers_in(sheet, rows, k) for k in range(first, len(headings))]
    if names == [f"V{k + 1}" for k in range(len(names))]:  # R's headings for nameless columns
        return sheet.place, None, np.transpose(columns)
    return sheet.place, names, np.transpose(columns)


def _check_same_order(place: str, rows: list[str], columns: list[str]) -> None:
    """Refuse rows and columns whose names differ by more than punctuation, which R changes."""
    for row, column in zip(rows, columns, strict=True):
        if [*filter(str.isalnum, row)] != [*filter(str.isalnum, column)]:
            raise InputError(f"{place}: the row {row!r} does not match the column {column!r}")


def covariance_of(table: Parameters, source: Any, needed: list[str]) -> Array:
    """Return the covariance of the needed parameters, in their order."""
    if source is None:
        message = (
            "the estimates are taken as independent. Those of one fit are often "
            "correlated, which changes the intervals: give their covariance by {option}"
        )
        if len(needed) > 1:
            warn(Notice("independent_errors", message, option=Option("covariance")).at(table.place))
        return np.diag([table.errors[name] ** 2 for name in needed])
    place, names, matrix = _labelled_covariance(source)
    if names is None:
        names = table.names
    if matrix.shape != (len(names), len(names)):
        raise InputError(
            f"{place}: it has no names, and {' x '.join(map(str, matrix.shape))} numbers for the "
            f"{len(names)} parameters of {table.place}"
        )
    own = [table.own_name(name) for name in names]
    absent = [name for name in needed if name not in own]
    if absent:
        raise InputError(
            f"{place}: it lacks {quoted_list(absent)}. For a parameter that is known exactly, add "
            "a row and a column of zeros, or write its value in the matrix"
        )
    order = [own.index(name) for name in needed]
    matrix = matrix[np.ix_(order, order)]
    _check_covariance(place, needed, matrix, table.errors)
    return (matrix + matrix.T) / 2


def _check_covariance(
    place: str, names: list[str], matrix: Array, errors: dict[str, float]
) -> None:
    for k, name in enumerate(names):
        if not np.isfinite(matrix[k]).all() or matrix[k, k] < 0:
            raise InputError(
                f"{place}: the row of {name!r} has a missing value, or a negative variance"
            )
        own = np.sqrt(matrix[k, k])
        if name in errors and not np.isclose(own, errors[name], rtol=0.1):
            raise InputError(
                f"{place}: it gives {name!r} a standard error of {own:.3g}, but the estimates say "
                f"{errors[name]:.3g}. Both must be on the same scale, and in the same order"
            )
    spread = np.sqrt(np.diag(matrix))
    spread[spread == 0] = 1
    correlation = matrix / np.outer(spread, spread)
    uneven = np.argwhere(np.abs(correlation - correlation.T) > ROUNDING)
    if len(uneven):
        i, j = uneven[0]
        raise InputError(
            f"{place}: it is not symmetric: the covariance of {names[i]!r} and {names[j]!r} is "
            f"both {matrix[i, j]:g} and {matrix[j, i]:g}"
        )
    if np.linalg.eigvalsh(correlation).min() < -ROUNDING:
        raise InputError(
            f"{place}: it is not a valid covariance matrix (not positive semi-definite): its "
            "correlations cannot all be true"
        )


def normal_draws(means: Array, covariance: Array, count: int, seed: int) -> Array:
    """Return a row for each draw from the multivariate normal distribution."""
    variances, directions = np.linalg.eigh(covariance)
    root = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    return means + np.random.default_rng(seed).standard_normal((count, len(means))) @ root
