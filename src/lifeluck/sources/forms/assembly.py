"""Make a record's U and F from whichever of U, F, A and C were given, in any form."""

import re

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import COMMAND, PYTHON, Notice, Option, Reader, Wording
from lifeluck.models.model import SURVIVAL_TOLERANCE
from lifeluck.sources.containers.items import Matrix, same_name
from lifeluck.sources.forms.drafts import SPLITS, Choices
from lifeluck.sources.forms.matrix_checks import check_orientation, check_rates
from lifeluck.sources.record import CLONAL_NOTE, Record

NEEDS_SPLIT = "Luck needs the matrix A split into survival and growth (U) and offspring (F)"
ROUNDING = 1e-12


class Unsplit(InputError):
    """A whole matrix without a rule to split it. `rules` says what each rule would give."""

    rules = Wording("", "")


def assemble(
    record: Record,
    parts: dict[str, Matrix],
    choices: Choices,
    *,
    directed: bool = False,
    doubt: bool = True,
) -> None:
    """`directed` entries say which stage is "from". With `doubt`, refuse what looks transposed."""
    if "A" not in parts and not parts.keys() >= {"U", "F"}:
        place = next(iter(parts.values())).place
        raise InputError(f"{place}: it holds only {' and '.join(parts)}. {NEEDS_SPLIT}")
    needed = "UFC" if parts.keys() >= {"U", "F"} else "AUFC"
    parts = {label: parts[label] for label in needed if label in parts}
    values = {label: part.load() for label, part in parts.items()}
    stages, orders = alignment(parts)
    if not stages and record.stages and all(record.stages):
        stages = record.stages if len(record.stages) == len(next(iter(values.values()))) else None
    transposed = None if directed else choices.take("transposed")
    for label, order in orders.items():
        values[label] = values[label][np.ix_(*order)]
    values = {label: matrix.T if transposed else matrix for label, matrix in values.items()}

    def locate(label: str, i: int, j: int) -> str:
        label, (i, j) = label if label in parts else "A", (j, i) if transposed else (i, j)
        rows, columns = orders.get(label) or (range(i + 1), range(j + 1))
        return parts[label].cell(rows[i], columns[j])

    for label in values.keys() - {"C"}:
        finite = np.isfinite(values[label])
        if not finite.all():
            i, j = np.argwhere(~finite)[0]
            raise InputError(f"{locate(label, i, j)}: a value of {label} is missing or infinite")
    place = next(iter(parts.values())).place
    U, F = divide(record, values, choices, place)
    check_rates(U, F, stages, locate, by_rule=not parts.keys() & {"U", "F"})
    if doubt and not directed and transposed is None:
        check_orientation(U, F, locate)
    record.stages = None if stages and stages[0] in ("[1,]", "[,1]") else stages


def divide(
    record: Record, values: dict[str, Array], choices: Choices, place: str
) -> tuple[Array, Array]:
    """Set the record's U and F. Clonal offspring are never survivors, and count only on request."""
    C = np.nan_to_num(values["C"]) if "C" in values else 0.0
    has_clones = "C" in values and bool(np.any(C))
    if values.keys() >= {"U", "F"}:
        U, F = values["U"], values["F"]
    elif "U" in values or "F" in values:
        given, other = ("U", "F") if "U" in values else ("F", "U")
        rest = values["A"] - values[given] - C
        rest[np.abs(rest) < ROUNDING * np.abs(values["A"])] = 0
        U, F = (values["U"], rest) if given == "U" else (rest, values["F"])
        subtracted = f"{given} - C" if has_clones else given
        record.add_note(f"{other} is A - {subtracted}")
    elif choices.split:
        rule = choices.take("split")
        U, F = _split(values["A"] - C, rule)
        record.add_note(f"A was split by the rule {rule}: {SPLITS[rule]}")
    else:
        notice = Notice(
            "needs_split",
            "it holds a whole matrix, without its split. {why}. Give {F} or {U} as well, or a "
            "rule with {split}",
            why=NEEDS_SPLIT,
            F=Option("F"),
            U=Option("U"),
            split=Option("split"),
        )
        error = Unsplit(notice.at(place))
        A = values["A"] - C
        error.rules = Wording(_what_rules_give(A, PYTHON), _what_rules_give(A, COMMAND))
        raise error
    record.metadata["clonal"] = has_clones
    if "C" in values and choices.take("clonal") and has_clones:
        F, record.metadata["clonal"] = F + values["C"], False
        record.add_note(CLONAL_NOTE)
    record.U, record.F = U, F
    return U, F


def _split(A: Array, rule: str) -> tuple[Array, Array]:
    i, j = np.ogrid[: len(A), : len(A)]
    offspring = {
        "first_row": i == 0,
        "first_row_off_diagonal": (i == 0) & (j > 0),
        "above_diagonal": i < j,
        "last_column": j == len(A) - 1,
    }[rule]
    return np.where(offspring, 0.0, A), np.where(offspring, A, 0.0)


def _what_rules_give(A: Array, reader: Reader) -> str:
    def first_few(values: Array) -> str:
        text = " ".join(f"{value:.3g}" for value in values[:8])
        return f"{text} ..." if len(values) > 8 else text

    lines = []
    for rule, meaning in SPLITS.items():
        survival, offspring = (matrix.sum(axis=0) for matrix in _split(A, rule))
        fault = " (above 1, so impossible)" if survival.max() > 1 + SURVIVAL_TOLERANCE else ""
        lines.append(
            f"\n  {Option('split', rule).sentence(reader)}: {meaning}\n      by stage, survival "
            f"{first_few(survival)}{fault}; offspring {first_few(offspring)}"
        )
    return "".join(lines)


def alignment(
    parts: dict[str, Matrix],
) -> tuple[list[str] | None, dict[str, tuple[list[int], list[int]]]]:
    """The stage names, and for each matrix that has any, its rows and columns in their order."""
    (first, reference), *others = parts.items()
    for label, part in others:
        if part.size != reference.size:
            raise InputError(
                f"unequal sizes: {first} in {reference.place} has {reference.size} stages, but "
                f"{label} in {part.place} has {part.size}"
            )
    if not any(part.rows or part.columns for part in parts.values()):
        return None, {}
    own = {label: _best([part.rows, part.columns]) for label, part in parts.items()}
    stages = _best(list(own.values()))
    orders = {}
    for label, part in parts.items():
        names = own[label]
        if stages and names:
            same = list(range(part.size))
            order = _positions(names, stages)
            if order is None and not (_are_numbered(names) or _are_numbered(stages)):
                raise _differing(f"{label} in {part.place}", names, stages, "the other matrices")
            rows, columns = (
                _axis(axis, names, part.place) or same for axis in (part.rows, part.columns)
            )
            orders[label] = [rows[k] for k in order or same], [columns[k] for k in order or same]
    return stages, orders


def _are_numbered(names: list[str]) -> bool:
    return all(re.fullmatch(r"(?i)[vx]?\d+|\[[\d,]+\]", name) for name in names)


def _best(candidates: list[list[str] | None]) -> list[str] | None:
    """The first names that are more than V1, V2, ...; or else the first."""
    return min(filter(None, candidates), key=_are_numbered, default=None)


def _as_in_r(name: str) -> str:
    """R's read.csv makes "X2.yr" of the heading "2 yr"."""
    return re.sub(r"^x(?=[\d.])", "", re.sub(r"[\W_]", ".", same_name(name))).rstrip(".")


def _positions(names: list[str], wanted: list[str]) -> list[int] | None:
    for plain in (same_name, _as_in_r):
        own, theirs = list(map(plain, names)), list(map(plain, wanted))
        if own == theirs:
            return list(range(len(own)))
        index = {name: position for position, name in enumerate(own)}
        if len(index) == len(own) and index.keys() == set(theirs):
            return [index[name] for name in theirs]
    return None


def _axis(names: list[str] | None, stages: list[str], place: str) -> list[int] | None:
    """Where the stages are on an axis; None if it names them otherwise, such as "from young"."""
    if not names:
        return None
    order = _positions(names, stages)
    if order:
        return order
    index = {same_name(stage): position for position, stage in enumerate(stages)}
    moved = any(index.get(same_name(name), k) != k for k, name in enumerate(names))
    if moved and not _are_numbered(names):
        raise _differing(place, names, stages, "the other axis")
    return None


def _differing(place: str, names: list[str], expected: list[str], other: str) -> InputError:
    known = set(map(same_name, expected))
    odd = next((name for name in names if same_name(name) not in known), names[0])
    return InputError(
        f'{place}: the stage names differ from those of {other}: "{odd}" is not one of '
        f"{', '.join(expected[:12])}, or is there twice. Give each stage one name"
    )
