"""The structured population model: the value type that every layer shares."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifeluck.base.arrays import Array, frozen, ratio, weights
from lifeluck.base.errors import InputError
from lifeluck.models.clutch import Clutch, Poisson, clutch_law

SURVIVAL_TOLERANCE = 1e-9  # how far rounding may lift a column of U above 1


def joined_notes(*notes: str) -> str:
    return "; ".join(filter(None, notes))


class Perturbation(NamedTuple):
    """A vital rate: its `value` by stage, and in column j the `derivative` of U by value[j]."""

    value: Array
    derivative: Array


class Model:
    """A life cycle. Entry (i, j) of each matrix is from stage j to stage i.

    Parameters
    ----------
    U : (n, n) chances of surviving a step and moving between stages.
    F : (n, n) mean offspring a step.
    interval : years a step.
    birth : weights over the stages at birth. By default, the stages of the offspring of a
        population at its stable structure.
    clutch : "poisson", "bernoulli", "fixed", "negative_binomial" or a `Clutch`.
    census : "pre" if individuals breed and then may die; "post" if only survivors breed.
    stages, sizes : a name and a number for each stage; both default to 1, 2, ...
    metadata : such as `model_id`, `species`, `group` and `source`.
    note : a caveat, which follows the model into `luck_table`.
    perturbations : gives derivatives of U by name, as an `IPM` does for growth.

    Raises
    ------
    ValueError, naming the stage and the value, if the input is not a life cycle.
    """

    def __init__(
        self,
        U: ArrayLike,
        F: ArrayLike,
        interval: float = 1.0,
        birth: ArrayLike | None = None,
        clutch: str | Clutch = "poisson",
        census: str = "pre",
        *,
        stages: Sequence[str] | None = None,
        sizes: ArrayLike | None = None,
        metadata: Mapping[str, Any] | None = None,
        note: str = "",
        perturbations: Callable[[], Mapping[str, Perturbation]] | None = None,
    ) -> None:
        self._U, self._F = frozen(U, "U"), frozen(F, "F")
        for name, matrix in (("U", self._U), ("F", self._F)):
            if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
                raise InputError(f"{name} must be a square matrix, but has shape {matrix.shape}")
        if len(self._U) != len(self._F):
            raise InputError(f"U has {len(self._U)} stages, but F has {len(self._F)}")
        self._describe(len(self._U), interval, birth, clutch, census, stages, sizes)
        self.metadata, self.note, self.perturbations = dict(metadata or {}), note, perturbations
        if problem := self._check():
            raise InputError(problem)

    def _describe(
        self,
        n_stages: int,
        interval: float = 1.0,
        birth: ArrayLike | None = None,
        clutch: str | Clutch = "poisson",
        census: str = "pre",
        stages: Sequence[str] | None = None,
        sizes: ArrayLike | None = None,
    ) -> None:
        try:
            self.interval = float(interval)
        except (TypeError, ValueError):
            self.interval = np.nan
        if not 0 < self.interval < np.inf:
            raise InputError(f"the interval must be a number of years above 0, not {interval!r}")
        if census not in ("pre", "post"):
            raise InputError(f'the census must be "pre" or "post", not {census!r}')
        self.n_stages, self.clutch, self.census = n_stages, clutch_law(clutch), census
        self.birth = None if birth is None else weights(birth, n_stages, "birth", "stage")
        self.stages = None if stages is None else tuple(map(str, stages))
        self._sizes = None if sizes is None else frozen(sizes, "sizes").ravel()
        for name, labels in (("stages", self.stages), ("sizes", self._sizes)):
            if labels is not None and len(labels) != n_stages:
                raise InputError(f"{name} has {len(labels)} entries for {n_stages} stages")

    @property
    def U(self) -> Array:
        return self._U

    @property
    def F(self) -> Array:
        return self._F

    @property
    def sizes(self) -> Array:
        return np.arange(1.0, self.n_stages + 1) if self._sizes is None else self._sizes

    @property
    def id(self) -> str:
        return str(self.metadata.get("model_id", ""))

    @property
    def problem(self) -> str:
        """Why no luck can be computed. Only a `DeferredModel` can have such a reason."""
        return ""

    def stage_name(self, stage: int) -> str:
        """A stage for a message, counted from 1."""
        return f"stage {stage + 1}" + (f" ({self.stages[stage]})" if self.stages else "")

    def replace(self, **changes: Any) -> "Model":
        """A copy with some arguments changed, checked anew."""
        names = ("U", "F", "interval", "birth", "clutch", "census", "stages", "metadata", "note")
        arguments: dict[str, Any] = {name: getattr(self, name) for name in names}
        arguments["sizes"] = self._sizes
        arguments["perturbations"] = None if "U" in changes else self.perturbations
        return Model(**arguments | changes)

    def _check(self) -> str:
        U, F = self.U, self.F
        survival = U.sum(axis=0) if U.min() >= 0 else None
        if survival is None or not (0 <= F.min() <= F.max() < np.inf > survival.max()):
            return self._bad_entry("U", U) or self._bad_entry("F", F)
        if survival.max() > 1 + SURVIVAL_TOLERANCE:
            stage = int(np.argmax(survival > 1 + SURVIVAL_TOLERANCE))
            total = f"{survival[stage]:.10g}"
            return f"survival above 1: the column of U for {self.stage_name(stage)} sums to {total}"
        if self.census == "pre" and isinstance(self.clutch, Poisson):
            return ""
        mean = F.sum(axis=0)
        if self.census == "post":
            for stage in map(int, np.flatnonzero((mean > 0) & (survival == 0))):
                return (
                    f"{self.stage_name(stage)} has {mean[stage]:.10g} offspring but no survivors, "
                    'and with census="post" only survivors breed'
                )
            mean = ratio(mean, survival)
        return self.clutch.problem(mean)

    def _bad_entry(self, name: str, matrix: Array) -> str:
        for i, j in np.argwhere(~(np.isfinite(matrix) & (matrix >= 0))):
            value = "missing (NaN)" if np.isnan(matrix[i, j]) else f"{matrix[i, j]:.10g}"
            return f"{name} from {self.stage_name(j)} to {self.stage_name(i)} is {value}"
        return ""

    def __repr__(self) -> str:
        label = " ".join(filter(None, [self.id, self.metadata.get("species")]))
        return f"<Model {label + ', ' if label else ''}{self.n_stages} stages>"


class DeferredModel(Model):
    """A published model whose matrices `build` makes on use: U, F and clonal reproduction C.

    The matrices are as published. If they are no life cycle, `problem` says why and the engine
    computes nothing from them.
    """

    def __init__(
        self,
        build: Callable[[], tuple[Array, Array, Array]],
        n_stages: int,
        *,
        metadata: Mapping[str, Any],
        note: str = "",
        **description: Any,
    ) -> None:
        self._build, self._note = build, note
        self._describe(n_stages, **description)
        self.metadata, self.perturbations = dict(metadata), None

    @property
    def U(self) -> Array:
        return self._build()[0]

    @property
    def F(self) -> Array:
        return self._build()[1]

    @property
    def C(self) -> Array:
        return self._build()[2]

    @property
    def problem(self) -> str:
        try:
            return self._check()
        except InputError as error:
            return str(error)

    @property
    def note(self) -> str:  # type: ignore[override]
        return joined_notes(self._note, self.problem)
