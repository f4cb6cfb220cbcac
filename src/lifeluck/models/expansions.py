"""State expansions: models that go wherever a `Model` goes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeluck.base import arrays
from lifeluck.base.arrays import Array, frozen
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model
from lifeluck.models.stages import ByStage, Staged, frame_names, listed, square


class _Expansion(Staged):
    """Several models on the same stages."""

    note = ""
    problem = ""

    def __init__(self, models: Sequence[Any], unit: str, kinds: tuple[type, ...]) -> None:
        self.models: tuple[Any, ...] = tuple(lives_of(models))
        if not self.models:
            raise InputError(f"there must be at least one {unit}")
        first = self.models[0]
        for number, model in enumerate(self.models, 1):
            if not isinstance(model, kinds):
                raise InputError(f"{unit} {number} is a {type(model).__name__}, not a Model")
            if problem := getattr(model, "problem", ""):
                raise InputError(f"{unit} {number}: {problem}")
            for name in ("n_stages", "interval", "census", "n_environments"):
                own, expected = getattr(model, name, 1), getattr(first, name, 1)
                if own != expected:
                    raise InputError(f"{unit} {number} has {name} {own}, the first has {expected}")
        named = [model.stages for model in self.models if model.stages]
        self.stages = named[0] if named else None
        for number, model in enumerate(self.models, 1):
            if model.stages and model.stages != named[0] and set(model.stages) == set(named[0]):
                raise InputError(
                    f"{unit} {number} has its stages in the order {listed(model.stages)}, "
                    f"but an earlier one has {listed(named[0])}"
                )
        self.n_stages: int = first.n_stages
        self.interval: float = first.interval
        self.census: str = first.census
        self.sizes: Array = first.sizes
        self.metadata: dict[str, Any] = {
            key: value
            for key, value in first.metadata.items()
            if key in ("source", "group", "kind", "species")
        }

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.models)} models of {self.n_stages} stages>"


class Environments(_Expansion):
    """A life in an environment that changes, as a Markov chain, after growth in each step.

    Parameters
    ----------
    models : one model for each environment.
    transitions : entry (i, j) is the chance of moving from environment j to i.
    birth : weights over the stages at birth. By default the models' own, or else the stages of
        the offspring of the mean population.
    start : weights over the environments at birth. By default the stationary distribution, and
        offspring then share their parent's next environment.
    """

    def __init__(
        self,
        models: Sequence[Model],
        transitions: ArrayLike,
        birth: ByStage | None = None,
        *,
        start: ArrayLike | None = None,
    ) -> None:
        super().__init__(models, "environment", (Model,))
        self.n_environments = count = len(self.models)
        self.transitions = _stochastic(transitions, [model.id for model in self.models])
        if start is None:
            self.start = _stationary(self.transitions)
            self.offspring_transitions = self.transitions
        else:
            self.start = arrays.weights(start, count, "start", "environment")
            self.offspring_transitions = np.outer(self.start, np.ones(count))
        if birth is None and all(model.birth is not None for model in self.models):
            birth = self.start @ np.array([model.birth for model in self.models])
        self.birth = None if birth is None else self.birth_weights(birth)

    @classmethod
    def equally_likely(
        cls, models: Sequence[Model], autocorrelation: float = 0.0
    ) -> "Environments":
        """Environments of equal frequency: keep the last with that chance, else draw anew."""
        count = len(models := lives_of(models))  # type: ignore[assignment]
        least = -1 / max(count - 1, 1)
        if not least <= autocorrelation < 1:
            raise InputError(
                f"with {count} environments the autocorrelation must be at least {least:.3g} "
                f"and below 1, not {autocorrelation:g}"
            )
        transitions = autocorrelation * np.eye(count) + (1 - autocorrelation) / max(count, 1)
        return cls(models, np.maximum(transitions, 0))


class AgeStages(Environments):
    """An age x stage model: one model for each age, of which the last holds from then on.

    Age is an environment that advances for certain, so the whole matrix is never formed.
    """

    def __init__(self, models: Sequence[Model], birth: ByStage | None = None) -> None:
        count = max(len(models := lives_of(models)), 1)  # type: ignore[assignment]
        ageing = np.eye(count, k=-1)
        ageing[-1, -1] = 1
        super().__init__(models, ageing, birth, start=np.eye(count)[0])


class Traits(_Expansion):
    """Individuals that differ for life, in a trait that their offspring inherit.

    Parameters
    ----------
    models : a `Model`, or `Environments`, for each value of the trait.
    weights : the frequency of each value at birth.
    values : the values themselves, which only `selection` needs; 0, 1, ... by default.
    """

    def __init__(
        self,
        models: Sequence[Model | Environments],
        weights: ArrayLike,
        values: ArrayLike | None = None,
    ) -> None:
        super().__init__(models, "trait value", (Model, Environments))
        count = len(self.models)
        self.weights = arrays.weights(weights, count, "weights", "trait value")
        self.values = frozen(np.arange(count) if values is None else values, "values")
        if self.values.shape != (count,):
            raise InputError(f"values has {self.values.size} entries for {count} models")


Life = Model | Environments | Traits
OneLife = Life | Sequence[Life]  # or a collection of one
OneModel = Model | Sequence[Model]


def one_life(given: OneLife) -> Life:
    """The life that an argument stands for: itself, or the only one of a collection."""
    if isinstance(given, Life):
        return given
    if isinstance(given, Sequence) and all(isinstance(life, Life) for life in given):
        if len(given) == 1:
            return given[0]
        hint = ": choose one, as in models[0]" if given else ""
        for rejected in () if given else getattr(given, "rejected", ())[:1]:
            hint = f": {rejected.id} was rejected: {rejected.reason}"
        raise InputError(f"expected one model, but there are {len(given)}{hint}")
    raise InputError(
        f"expected a Model, Environments or Traits, not {type(given).__name__}: "
        "make one with Model(U, F) or read(file)"
    )


def one_model(given: OneLife, asker: str) -> Model:
    """`one_life`, for an `asker` that needs a single pair of matrices."""
    life = one_life(given)
    if not isinstance(life, Model):
        raise InputError(f"{asker} takes a Model, not {type(life).__name__}: choose one of .models")
    if life.problem:
        raise InputError(life.problem)
    return life


def lives_of(given: Life | Iterable[OneLife]) -> list[Life]:
    """The lives of an argument that takes one or many."""
    if isinstance(given, Life | str) or hasattr(given, "keys") or not np.iterable(given):
        return [one_life(given)]  # type: ignore[arg-type]
    return [one_life(life) for life in given]


def _stochastic(given: ArrayLike, ids: list[str]) -> Array:
    """A DataFrame goes by the models' ids if it is labelled with them, and else by its columns."""
    count, labels = len(ids), frame_names([given])
    order = tuple(ids) if labels and set(labels) == set(ids) else labels
    transitions = square(given, "transitions", order, "environment")
    if transitions.shape != (count, count):
        raise InputError(f"transitions must be {count} x {count}, not {transitions.shape}")
    for i, j in np.argwhere(~(transitions >= 0)):
        raise InputError(f"the chance from environment {j + 1} to {i + 1} is {transitions[i, j]}")
    totals = transitions.sum(axis=0)
    for j in np.flatnonzero(np.abs(totals - 1) > 1e-9):
        raise InputError(
            f"transitions from environment {j + 1} sum to {totals[j]:.10g}, not 1 "
            "(entry (i, j) is from j to i, so each column sums to 1)"
        )
    return frozen(transitions / totals, "transitions")


def _stationary(transitions: Array) -> Array:
    """The long-run distribution from equal weights, which is unique for any chain."""
    settled = (transitions + np.eye(len(transitions))) / 2  # the same limit, without a period
    for _ in range(60):
        settled = settled @ settled
        settled /= settled.sum(axis=0)
    return frozen(settled.mean(axis=1), "start")
