"""The names of a matrix's stages: align matrices by them, and read what they say."""

import re

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Matrix, key, same_name
from lifeluck.sources.table import units
from lifeluck.sources.table.labels import label_key

Orders = dict[str, tuple[list[int], list[int]]]
_DEATH = (
    *("dead", "death", "deaths", "died", "die", "dies", "deceased", "mortality", "mort", "morte"),
    *("morts", "muerto", "muerta", "muertos", "muerte", "morto", "tot", "dood", "död"),
)
_AGE_WORDS = {"a", "x", "age", "ages", "class", "group", "old"}
_AGE_CLASS = re.compile(
    r"(?i)(?:[^\W\d]+[ ._]?){0,2}[\[(]?(\d+(?:\.\d+)?)(?:(?: ?(?:[-–—_]|to|,) ?)(\d+(?:\.\d+)?))?"
    r"[\])]? ?\+?[ ._]?[^\W\d]*\.?\+?"
)


def is_death(name: str) -> bool:
    return key(name) in _DEATH


def alignment(parts: dict[str, Matrix]) -> tuple[list[str] | None, Orders]:
    """Return the stage names, and each named matrix's rows and columns in their order."""
    (first, reference), *others = parts.items()
    for label, part in others:
        if part.size != reference.size:
            raise InputError(
                f"unequal sizes: {first} in {reference.place} is {reference.size} x "
                f"{reference.size}, but {label} in {part.place} is {part.size} x {part.size}"
            )
    if not any(part.rows or part.columns for part in parts.values()):
        return None, {}
    own = {label: _best([part.rows, part.columns]) for label, part in parts.items()}
    stages = _best(list(own.values()))
    orders = {}
    for label, part in parts.items():
        names = own[label]
        if not (stages and names):
            continue
        as_given = list(range(part.size))
        order = positions(names, stages)
        if order is None and not (are_numbered(names) or are_numbered(stages)):
            raise _differing(f"{label} in {part.place}", names, stages, "the other matrices")
        rows = _axis(part.rows, names, part.place) or as_given
        columns = _axis(part.columns, names, part.place) or as_given
        order = order or as_given
        orders[label] = [rows[k] for k in order], [columns[k] for k in order]
    return stages, orders


def are_numbered(names: list[str]) -> bool:
    """Return True for names that only count: 1, 2 or V1, V2, or COMPADRE's U1, U2 and F1, F2."""
    if all(re.fullmatch(r"(?i)[vx]?\d+|\[[\d,]+\]", name) for name in names):
        return True
    letter = names[0][:1]
    return letter in "UFAC" and names == [f"{letter}{k + 1}" for k in range(len(names))]


def _best(candidates: list[list[str] | None]) -> list[str] | None:
    """Return the first names that are more than V1, V2, ...; or else the first."""
    return min(filter(None, candidates), key=are_numbered, default=None)


def _as_in_r(name: str) -> str:
    """Return a name as it is compared with R's, whose read.csv makes "X2.yr" of "2 yr"."""
    return re.sub(r"^x(?=[\d.])", "", re.sub(r"[\W_]", ".", same_name(name))).rstrip(".")


def positions(names: list[str], wanted: list[str]) -> list[int] | None:
    """Return where each wanted name is among the names; None if they are not the same set."""
    for plain in (str, same_name, _as_in_r, label_key):
        own, theirs = list(map(plain, names)), list(map(plain, wanted))
        if own == theirs and (plain is str or len(set(own)) == len(own)):
            return list(range(len(own)))
        index = {name: position for position, name in enumerate(own)}
        if len(index) == len(own) == len(theirs) and index.keys() == set(theirs):
            return [index[name] for name in theirs]
    return None


def _axis(names: list[str] | None, stages: list[str], place: str) -> list[int] | None:
    """Return where the stages are on an axis; None if it has other names, such as "from young"."""
    if not names:
        return None
    order = positions(names, stages)
    if order:
        return order
    index = {same_name(stage): position for position, stage in enumerate(stages)}
    moved = any(index.get(same_name(name), k) != k for k, name in enumerate(names))
    if moved and not are_numbered(names):
        raise _differing(place, names, stages, "the other axis")
    return None


def _differing(place: str, names: list[str], expected: list[str], other: str) -> InputError:
    known = set(map(same_name, expected))
    odd = next((name for name in names if same_name(name) not in known), names[0])
    return InputError(
        f'{place}: the stage names differ from those of {other}: "{odd}" is not one of '
        f"{', '.join(expected[:12])}, or is there twice. Give each stage one name"
    )


def rows_are_from(matrix: Matrix) -> bool:
    """Return True if the labels say that the rows are the stages moved from."""
    if not (matrix.rows and matrix.columns):
        return False
    from_rows = all(re.match(r"(?i)from[\W_]", name) for name in matrix.rows)
    return from_rows and all(re.match(r"(?i)to[\W_]", name) for name in matrix.columns)


def is_by_age(U: Array) -> bool:
    """Return True if all survivors move on by one class, except perhaps in the last."""
    others = U - np.diag(U.diagonal(-1), -1)
    others[-1, -1] = 0
    return len(U) > 1 and not others.any()


def age_steps(stages: list[str]) -> Array | None:
    """Return the gaps between the ages at which classes such as 0-4 and 5-9 start."""
    if all(re.fullmatch(r"X\d+\.\d*", name) for name in stages):  # R's read.csv made X0.4 of 0-4
        stages = [name.replace(".", "-").rstrip("-") for name in stages]
    starts = []
    for name in stages:
        found = _AGE_CLASS.fullmatch(re.sub(r"^[<≤] ?", "0-", name).lstrip(">≥= "))
        if re.match(r"(?i)[dhwy]\d", name):  # D1 or H2 is a name, and no day or hour
            return None
        words = set(units.words(name)) - _AGE_WORDS - units.YEARS.keys()
        if not found or (words and not found[2] and "+" not in name):  # L1 and L3 may be instars
            return None
        starts.append(float(found[1]))
    steps = np.diff(starts)
    return steps if (steps > 0).all() else None


def unit_of(stages: list[str], caption: str) -> float | None:
    """Return the unit of time of age classes, in years: from their names or the lines above."""
    named = {units.YEARS[word] for word in units.words(" ".join(stages)) if word in units.YEARS}
    return named.pop() if len(named) == 1 else units.stated_unit(caption)


def are_sizes(stages: list[str], caption: str) -> bool:
    words = set(units.words(" ".join([*stages, caption])))
    return bool(words & {"cm", "mm", "kg", "dbh", "size", "length"}) and "age" not in words
