"""Decide which squares of numbers are projection matrices, when no name U or F says so."""

import re
from contextlib import suppress
from dataclasses import replace
from enum import IntEnum
from functools import cache

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Matrix, key
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.matrix_names import is_derived
from lifeluck.sources.forms.splitting import MOST_ROUNDED
from lifeluck.sources.forms.stage_names import are_numbered, positions

_VARIABLE = re.compile(
    r"(?i)^(mean|estimate|value|median|lower|upper|year|time|parameter)$"
    r"|surviv(al|orship)|fecundity|fertility|mortality|births|probability|\brate\b"
)


class Evidence(IntEnum):
    """How sure it is that a square of numbers is a projection matrix."""

    NONE = 0
    POSSIBLE = 1  # its numbers could be a life cycle
    SHAPED = 2  # and some of its transitions do not occur
    LABELLED = 3  # it has the same stages along both sides


def without_derived(matrices: list[Matrix]) -> list[Matrix]:
    """Return the matrices that are not named as results, or all if that leaves none."""
    names = {name.upper() for matrix in matrices for name in matrix.names}
    sites = {"SE"} if names & {"NE", "NW", "SW"} else set()
    kept = [
        matrix
        for matrix in matrices
        if not any(is_derived(name) and name.upper() not in sites for name in matrix.names)
    ]
    return kept if any(matrix.size for matrix in kept) else matrices


def may_be_life_cycle(A: Array) -> bool:
    """Return True if some individuals grow and others return, and growth could be a chance."""
    if len(A) < 2 or not np.isfinite(A).all() or A.min() < 0 or is_result(A):
        return False
    if len(A) > 2 and np.array_equal(A, A.T):  # such as distances or correlations
        return False
    forward, back = np.tril(A, -1), np.triu(A, 1)
    growth = min(forward.sum(axis=0).max(), back.sum(axis=1).max())  # it may be transposed
    return bool(forward.any() and back.any() and growth <= MOST_ROUNDED)


def is_result(A: Array) -> bool:
    """Return True for elasticities or sensitivities, which their numbers give away."""
    out_of, into, total = A.sum(axis=0), A.sum(axis=1), A.sum()
    # Elasticities sum to 1, and to the same along each stage's row and column.
    if len(A) > 1 and abs(total - 1) < 0.025 and np.allclose(out_of, into, atol=0.011):
        return True
    # Sensitivities are the product of two vectors.
    if len(A) < 3 or not (np.isfinite(total) and (A > 0).all()):
        return False
    return bool(np.allclose(A, np.outer(into / total, out_of), rtol=0.02, atol=0.001))


def evidence(matrix: Matrix) -> Evidence:
    rows, columns = matrix.rows, matrix.columns
    is_labelled = bool(rows and columns and not are_numbered(rows) and positions(rows, columns))
    try:
        A = matrix.load()
    except InputError:
        return Evidence.LABELLED if is_labelled else Evidence.NONE
    has_growth = np.tril(A, -1).any() or not np.isfinite(A).all()
    if is_labelled and has_growth and not is_result(A):
        return Evidence.LABELLED
    if are_variables(columns) or _is_table_by_age(matrix, A) or not may_be_life_cycle(A):
        return Evidence.NONE
    if A.all():
        return Evidence.NONE if _have_unrelated_names(rows, columns) else Evidence.POSSIBLE
    return Evidence.SHAPED


def are_variables(names: list[str] | None) -> bool:
    """Return True for headings such as survival or estimate, whose table is square by chance."""
    rates = (*headings.SURVIVALS, *headings.FERTILITIES)
    names = [name for name in names or () if len(name) > 1]
    return any(headings.role(name) in rates or _VARIABLE.search(name) for name in names)


def _is_table_by_age(matrix: Matrix, A: Array) -> bool:
    """Return True if "age" heads the rows, the columns are words, and the shape is not Leslie's."""
    if not (matrix.rows and matrix.columns and matrix.caption.strip()):
        return False
    is_by_age = headings.role(matrix.caption.split()[-1]) in ("age", "time")
    has_words = not re.search(r"\d", "".join(matrix.columns))
    is_leslie = len(A) > 2 and not np.tril(A, -2).any()
    return is_by_age and has_words and are_numbered(matrix.rows) and not is_leslie


def _have_unrelated_names(rows: list[str] | None, columns: list[str] | None) -> bool:
    """Return True unless one side's names could be short for the other's, or are missing."""
    if not rows or not columns or are_numbered(rows) or are_numbered(columns):
        return False

    def initials(names: list[str]) -> list[str]:
        return [key(re.sub(r"(?i)^(from|to)[\W_]", "", name))[:1] for name in names]

    return initials(rows) != initials(columns)


def projection_matrices(squares: list[Matrix], among_other_numbers: bool) -> list[Matrix]:
    """Return the squares that are models, in their order.

    A square that is labelled or shaped like a life cycle is one, and so are others of its size
    and stages. Failing those, squares count only if the file holds no other numbers.
    """
    loaded = [replace(matrix, load=cache(matrix.load)) for matrix in squares]
    levels = [evidence(matrix) for matrix in loaded]
    sure = [x for x, level in zip(loaded, levels, strict=True) if level >= Evidence.SHAPED]
    kinds = {(x.size, tuple(x.columns or ())) for x in sure}
    lists = {x.names[:-1] for x in sure if x.area is None and len(x.names) > 1}
    is_one_kind = len({(x.size, tuple(x.columns or ())) for x in squares}) == 1
    chosen = []
    for square, matrix, level in zip(squares, loaded, levels, strict=True):
        if level >= Evidence.SHAPED:
            is_model = True
        elif _is_no_model(matrix):
            is_model = False
        elif sure:
            is_alike = (matrix.size, tuple(matrix.columns or ())) in kinds
            is_model = matrix.names[:-1] in lists or (is_alike and _may_be_sibling(matrix, level))
        elif matrix.area is None and level > 0:  # an object of R, MATLAB or Python
            is_model = not among_other_numbers
        else:
            is_model = not among_other_numbers and (is_one_kind or all(levels))
        if is_model:
            chosen.append(square)
    return chosen


def _may_be_sibling(matrix: Matrix, level: Evidence) -> bool:
    """Return True unless a 2 x 2 square is neither a life cycle nor a year without offspring."""
    with suppress(InputError):
        return level > Evidence.NONE or matrix.size > 2 or not matrix.load()[0, 1]
    return True


def _is_no_model(matrix: Matrix) -> bool:
    """Return True for a square that cannot be even a faulty or barren life cycle."""
    if are_variables(matrix.columns):
        return True
    try:
        A = matrix.load()
    except InputError:
        return False
    if _is_table_by_age(matrix, A):
        return True
    steps = np.diff(A[:, 0])
    if len(A) > 2 and steps[0] >= 1 and (steps == steps[0]).all():  # a column of ages or years
        return True
    if A.all() and _have_unrelated_names(matrix.rows, matrix.columns):
        return True
    return len(A) > 1 and (is_result(A) or not (np.tril(A, -1).any() or np.isnan(A).any()))
