"""The structured population model: the value type that every layer shares."""

from collections.abc import Callable, Iterable, Mapping, Sized
from typing import Any, NamedTuple

import numpy as np

from lifeluck.base.arrays import Array, frozen, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.reticulate import with_dimnames
from lifeluck.models.clutch import Clutch, Poisson, clutch_law
from lifeluck.models.clutch.law import law_problem
from lifeluck.models.stages import ByStage, Matrix, Staged, frame_names, square

SURVIVAL_TOLERANCE = 1e-9  # how far rounding may lift a column of U above 1
EULER_LOTKA = "lambda_euler_lotka"  # in the metadata of a life table: its λ from lx and mx


def joined_notes(*notes: str) -> str:
    return "; ".join(filter(None, notes))


class Perturbation(NamedTuple):
    """A vital rate: its `value` by stage, and in column j the `derivative` of U by value[j]."""

    value: Array
    derivative: Array


class Model(Staged):
    """A life cycle: how individuals survive, change stage and breed in one time step.

    Entry (i, j) of each matrix is from stage j to stage i. DataFrames are aligned by their labels,
    which become the names of the stages.

    Parameters
    ----------
    U : (n, n) array or DataFrame
        The chances of surviving a time step and moving between stages.
    F : (n, n) array or DataFrame
        Mean offspring per time step.
    interval : float
        Years per time step.
    birth : (n,) weights, a dict or Series of them by stage, or one stage's name; optional
        The stages at birth. By default those of the offspring of the stable population.
    clutch : {"poisson", "bernoulli", "fixed", "negative_binomial"} or Clutch
        How the offspring of one time step vary around their mean.
    census : {"pre", "post"}
        Whether individuals breed and then may die, or only survivors breed.
    C : (n, n) array or DataFrame, optional
        Clonal offspring, to be counted with the others: the model's F is then F + C.
    stages : n names, optional
        For DataFrames, their labels in the order wanted, or wholly new names.
    sizes : (n,) numbers, or a dict or Series of them by stage; optional
        By default 1, 2, ...
    metadata : dict, optional
        Such as `model_id`, `species`, `group` and `source`.
    note : str
        A caveat, which follows the model into `luck_table`.
    perturbations : callable, optional
        A function that gives derivatives of U by name, as an `IPM` does for growth.

    Raises
    ------
    InputError
        If the input is not a life cycle. The message names the stage and the value.

    Notes
    -----
    The population goes from x to (U + F) x (Caswell 2001). One life is an absorbing Markov chain
    with transitions U, in which the chance of death is 1 less the column sum.

    Examples
    --------
    >>> import lifeluck as ll, pandas as pd
    >>> U = pd.DataFrame({"young": [0.2, 0.4], "adult": [0, 0.8]}, index=["young", "adult"])
    >>> F = pd.DataFrame({"adult": [0, 1.5], "young": [0, 0]}, index=["adult", "young"])
    >>> model = ll.Model(U, F, birth="young")
    >>> model.stages, model.F.tolist()
    (('young', 'adult'), [[0.0, 1.5], [0.0, 0.0]])
    """

    def __init__(
        self,
        U: Matrix,
        F: Matrix,
        interval: float = 1.0,
        birth: ByStage | None = None,
        clutch: str | Clutch = "poisson",
        census: str = "pre",
        *,
        C: Matrix | None = None,
        stages: Iterable[str] | None = None,
        sizes: ByStage | None = None,
        metadata: Mapping[str, Any] | None = None,
        note: str = "",
        perturbations: Callable[[], Mapping[str, Perturbation]] | None = None,
    ) -> None:
        given = {"U": U, "F": F}
        if C is not None:
            given["C"] = C
        given = {name: with_dimnames(matrix) for name, matrix in given.items()}
        order = frame_names(given.values())
        names = _texts(stages)
        if order and names and set(order) & set(names):  # else `stages` renames the labels
            order = names
        matrices = {name: square(matrix, name, order) for name, matrix in given.items()}
        self._U = matrices["U"]
        self._F = matrices["F"]
        for name, matrix in matrices.items():
            if len(matrix) != len(self._U):
                raise InputError(f"U has {len(self._U)} stages, but {name} has {len(matrix)}")
        if names is None:
            names = order
        self._describe(len(self._U), interval, birth, clutch, census, names, sizes)
        if C is not None:
            problem = self._bad_entry("F", self._F) or self._bad_entry("C", matrices["C"])
            if problem:
                raise InputError(problem)
            self._F = frozen(self._F + matrices["C"], "F")
        self.metadata = dict(metadata or {})
        self.note = note
        self.perturbations = perturbations
        problem = self._check()
        if problem:
            raise InputError(problem)

    def _describe(
        self,
        n_stages: int,
        interval: float = 1.0,
        birth: ByStage | None = None,
        clutch: str | Clutch = "poisson",
        census: str = "pre",
        stages: Iterable[str] | None = None,
        sizes: ByStage | None = None,
    ) -> None:
        try:
            self.interval = float(interval)
        except (TypeError, ValueError):
            self.interval = np.nan
        if not 0 < self.interval < np.inf:
            raise InputError(f"the interval must be a number of years above 0, not {interval!r}")
        if census not in ("pre", "post"):
            raise InputError(f'the census must be "pre" or "post", not {census!r}')
        self.n_stages = n_stages
        self.clutch = clutch_law(clutch)
        self.census = census
        self.stages = _texts(stages)
        self._count("stages", self.stages)
        self._sizes = None if sizes is None else self.by_stage(sizes, "sizes", missing=None)
        self._count("sizes", self._sizes)
        self.birth = None if birth is None else self.birth_weights(birth)
        self.clutch = self.clutch.for_stages(self)

    def _count(self, name: str, entries: Sized | None) -> None:
        if entries is not None and len(entries) != self.n_stages:
            raise InputError(f"{name} has {len(entries)} entries for {self.n_stages} stages")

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

    def replace(self, **changes: Any) -> "Model":
        """Return a copy with some arguments changed, and check it anew."""
        names = ("U", "F", "interval", "birth", "clutch", "census", "stages", "metadata", "note")
        arguments: dict[str, Any] = {name: getattr(self, name) for name in names}
        arguments["sizes"] = self._sizes
        arguments["perturbations"] = None if "U" in changes else self.perturbations
        for name in ("U", "F", "C"):
            if changes.get(name) is not None and self.stages and "stages" not in changes:
                changes[name] = square(changes[name], name, self.stages)
        if changes.keys() & {"U", "F", "C"}:
            arguments["metadata"] = {k: v for k, v in self.metadata.items() if k != EULER_LOTKA}
        return Model(**arguments | changes)

    def _check(self) -> str:
        """Say why the matrices are no life cycle, or return "" if they are one."""
        U = self.U
        F = self.F
        if not (np.minimum(U, F).min() >= 0 and F.max() < np.inf):
            return self._bad_entry("U", U) or self._bad_entry("F", F)
        survival = U.sum(axis=0)
        if max(survival.tolist()) > 1 + SURVIVAL_TOLERANCE:
            stage = int(np.argmax(survival > 1 + SURVIVAL_TOLERANCE))
            total = f"{survival[stage]:.10g}"
            return self._bad_entry("U", U) or (
                f"survival above 1: the column of U for {self.stage_name(stage)} sums to {total}"
            )
        if self.census == "pre" and isinstance(self.clutch, Poisson):
            return ""
        mean = F.sum(axis=0)
        if self.census == "post":
            impossible = (mean > 0) & (survival == 0)
            if impossible.any():
                stage = int(impossible.argmax())
                return (
                    f"{self.stage_name(stage)} has {mean[stage]:.10g} offspring but no survivors, "
                    'and with census="post" only survivors breed'
                )
            mean = ratio(mean, survival)
        return law_problem(self.clutch, mean, self.stage_name)

    def _bad_entry(self, name: str, matrix: Array) -> str:
        """Name the first entry that is negative or missing, or return ""."""
        bad = np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))
        if len(bad) == 0:
            return ""
        i, j = bad[0]
        value = "missing (NaN)" if np.isnan(matrix[i, j]) else f"{matrix[i, j]:.10g}"
        return f"{name} from {self.stage_name(j)} to {self.stage_name(i)} is {value}"

    def __repr__(self) -> str:
        label = " ".join(filter(None, [self.id, self.metadata.get("species")]))
        if label:
            return f"<Model {label}, {self.n_stages} stages>"
        return f"<Model {self.n_stages} stages>"


def _texts(names: Iterable[str] | None) -> tuple[str, ...] | None:
    if names is not None and not np.iterable(names):
        raise InputError(f"stages must be a list of names, not {names!r}")
    return None if names is None else tuple(map(str, names))


class DeferredModel(Model):
    """A published model whose matrices `build` makes on use: U, F and clonal reproduction C.

    The matrices are as published. If they are no life cycle, `problem` says why and the engine
    computes nothing from them. With `clonal`, clonal offspring are counted in F, and C is 0.
    """

    def __init__(
        self,
        build: Callable[[], tuple[Array, Array, Array]],
        n_stages: int,
        *,
        metadata: Mapping[str, Any],
        note: str = "",
        clonal: bool = False,
        **description: Any,
    ) -> None:
        self._build = build
        self._note = note
        self._clonal = clonal
        self._describe(n_stages, **description)
        self.metadata = dict(metadata)
        self.perturbations = None

    @property
    def U(self) -> Array:
        return self._build()[0]

    @property
    def F(self) -> Array:
        _, F, C = self._build()
        return F + C if self._clonal else F

    @property
    def C(self) -> Array:
        C = self._build()[2]
        return np.zeros_like(C) if self._clonal else C

    @property
    def problem(self) -> str:
        try:
            return self._check()
        except InputError as error:
            return str(error)

    @property
    def note(self) -> str:  # type: ignore[override]
        return joined_notes(self._note, self.problem)
