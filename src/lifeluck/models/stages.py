"""Stages by name: labelled matrices and vectors put in one order, and a stage found by name."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from numbers import Real
from typing import Any, Protocol, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from lifeluck.base.arrays import Array, frozen, weights
from lifeluck.base.errors import InputError


class SupportsArray(Protocol):
    """An array or a DataFrame."""

    def __array__(self) -> Any: ...


Stage = str | SupportsFloat  # a name, or a position from 0
Stages = Stage | Iterable[Stage]
ByStage = ArrayLike | Mapping[Any, float]
Matrix = Sequence[Sequence[float] | SupportsArray] | SupportsArray
Names = tuple[str, ...]


class Staged:
    """What every life knows about its stages."""

    n_stages: int
    stages: Names | None

    @property
    def stage_labels(self) -> Names:
        """A distinct label for each stage: its name, or else "stage 1", "stage 2", ..."""
        names = self.stages or ("",) * self.n_stages
        counts = Counter(names)
        return tuple(
            name if name and counts[name] == 1 else self.stage_name(position)
            for position, name in enumerate(names)
        )

    def stage_name(self, stage: int) -> str:
        """Return what a message calls the stage at a position: its number from 1, and its name."""
        name = self.stages[stage] if self.stages else ""
        if name in ("", str(stage + 1)):
            return f"stage {stage + 1}"
        return f"stage {stage + 1} ({name})"

    def stage_index(self, stage: Stage, argument: str = "stage") -> int:
        """Return the position of a stage. Text is always a name, and a number a position from 0."""
        return self._position(stage, self.stage_labels, argument)

    def _position(self, stage: Stage, labels: Names, argument: str) -> int:
        """Do as `stage_index` does, with labels that were made once for many stages."""
        if isinstance(stage, str) and stage in labels:
            return labels.index(stage)
        if isinstance(stage, Real) and not isinstance(stage, bool) and stage in range(len(labels)):
            return int(float(stage))
        shown = repr(str(stage)) if isinstance(stage, str) else str(stage)
        if isinstance(stage, str) and self.stages:
            close = get_close_matches(stage, labels, 1)
            if close:
                shown += f" (did you mean {close[0]!r}?)"
        raise InputError(
            f"{argument}: there is no stage {shown}. "
            f"Use one of {quoted_list(labels)}, or a position from 0 to {len(labels) - 1}"
        )

    def stage_indices(self, stages: Stages, argument: str = "stages") -> list[int]:
        """Return the positions of one stage, of several, or of those that a mask marks True."""
        if isinstance(stages, str) or not np.iterable(stages):
            return [self.stage_index(stages, argument)]
        given: Any = stages
        values = list(given.values() if isinstance(given, Mapping) else given)
        if values and all(isinstance(value, bool | np.bool_) for value in values):
            mask = self.by_stage(given if hasattr(given, "keys") else values, argument)
            if len(mask) != self.n_stages:
                raise InputError(f"{argument}: a mask needs {self.n_stages} entries: {len(mask)}")
            return np.flatnonzero(mask).tolist()
        labels = self.stage_labels
        return [self._position(stage, labels, argument) for stage in values]

    def by_stage(self, values: ByStage, argument: str, missing: float | None = 0.0) -> Array:
        """Return numbers in the order of the stages, from a list, or from a dict or Series by name.

        A stage that is left out gets `missing`; if that is None, it is an error.
        """
        given: Any = values
        if _is_frame(given):
            given = given.squeeze()
        if _is_frame(given) or not hasattr(given, "keys") or self._in_order(given):
            return frozen(given, argument).ravel()
        keys = list(given.keys())
        labels = self.stage_labels
        if all(_text(key) in labels for key in keys):  # Names may be numbers, such as ages.
            keys = list(map(_text, keys))
        positions = [self._position(key, labels, argument) for key in keys]
        counts = np.bincount(np.array(positions, int), minlength=self.n_stages)
        wrong = counts != 1 if missing is None else counts > 1
        if wrong.any():
            stage = int(wrong.argmax())
            raise InputError(f"{argument} has {counts[stage]} entries for {self.stage_name(stage)}")
        ordered = np.full(self.n_stages, missing or 0.0)
        ordered[positions] = frozen([value for _, value in given.items()], argument)
        return frozen(ordered, argument)

    def birth_weights(self, birth: ByStage | str) -> Array:
        """Return a distribution over the stages, from weights or from one stage's name."""
        given = {birth: 1.0} if isinstance(birth, str) else birth
        return weights(self.by_stage(given, "birth"), self.n_stages, "birth", "stage")

    def _in_order(self, series: Any) -> bool:
        """Say whether this is a Series whose labels cannot say which stage is which."""
        labels = _names(series.keys())
        if isinstance(series, Mapping) or set(labels) <= set(self.stage_labels):
            return False
        shuffled = set(labels) <= set(map(str, range(self.n_stages)))
        return _are_positions(labels) or not (self.stages or shuffled)


def quoted_list(names: Iterable[str], most: int = 8) -> str:
    """Return the names in quotes, leaving out the middle of a long list."""
    shown = [repr(name) for name in names]
    return ", ".join(shown if len(shown) <= most else [*shown[: most - 2], "...", shown[-1]])


def frame_names(matrices: Iterable[Any]) -> Names | None:
    """Return the first DataFrame's labels: those of its columns, or else of its rows."""
    for frame in filter(_is_frame, matrices):
        for labels in map(_names, (frame.columns, frame.index)):
            if not _are_positions(labels):
                return labels
    return None


def square(matrix: Matrix, name: str, stages: Names | None, unit: str = "stage") -> Array:
    """Return a square matrix. A DataFrame's rows and columns are put in the order of `stages`."""
    given: Any = matrix
    labelled = _is_frame(given)
    if labelled and given.shape[1] == given.shape[0] + 1:
        raise InputError(
            f"{name} must be a square matrix, but has shape {given.shape}. If its column "
            f"{given.columns[0]!r} names the rows, read it with index_col=0"
        )
    array = frozen(given, name)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or not array.size:
        raise InputError(f"{name} must be a square matrix, but has shape {array.shape}")
    if not (stages and labelled):
        return array
    rows, columns = (
        _matched(_names(labels), stages, f"the {axis} of {name}", unit)
        for axis, labels in (("rows", given.index), ("columns", given.columns))
    )
    # An axis without labels is in the order of the other.
    order = rows or columns or range(len(array))
    return frozen(array[np.ix_(order, columns or order)], name)


def _matched(labels: Names, stages: Names, place: str, unit: str) -> list[int]:
    """Return where each stage is among the labels, or nothing if they only number the rows."""
    if _only_number(labels) and set(labels) != set(stages):
        return []
    for label, count in Counter(labels).items():
        if count > 1:
            raise InputError(f"{place} name the {unit} {label!r} {count} times")
    faults = []
    absent = [stage for stage in stages if stage not in labels]
    if absent:
        faults.append(f"lack {quoted_list(absent)}")
    unknown = [label for label in labels if label not in stages]
    if unknown:
        faults.append(f"have the unknown {quoted_list(unknown)}")
    if faults:
        said = " and ".join(faults)
        raise InputError(
            f"{place} {said}. The {unit}s are {quoted_list(stages)}: use the same labels "
            "everywhere, or pass .to_numpy() to go by order alone"
        )
    return [labels.index(stage) for stage in stages]


def _is_frame(matrix: Any) -> bool:
    return hasattr(matrix, "columns") and hasattr(matrix, "index")


def _text(label: Any) -> str:
    return str(int(label) if isinstance(label, float) and label.is_integer() else label)


def _names(labels: Iterable[Any]) -> Names:
    return tuple(map(_text, labels))


def _are_positions(labels: Sequence[str]) -> bool:
    return all(label == str(position) for position, label in enumerate(labels))


def _are_defaults(labels: Sequence[str]) -> bool:
    """Say whether the labels are R's V1, V2, ... or COMPADRE's U1, U2, ..., which name nothing."""
    prefix = re.fullmatch("([UFCAVX])1", labels[0]) if labels else None
    if prefix is None:
        return False
    return all(label == f"{prefix[1]}{number}" for number, label in enumerate(labels, 1))


def _only_number(labels: Sequence[str]) -> bool:
    """Say whether the labels just count the stages in order, from 0 or as R does."""
    from_one = all(label == str(number) for number, label in enumerate(labels, 1))
    return from_one or _are_positions(labels) or _are_defaults(labels)
