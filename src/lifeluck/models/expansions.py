"""State expansions: models that go wherever a `Model` goes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lifeluck.base import arrays
from lifeluck.base.arrays import Array, frozen
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model


class _Expansion:
    """Several models on the same stages."""

    note = ""
    problem = ""

    def __init__(self, models: Sequence[Any], unit: str, kinds: tuple[type, ...]) -> None:
        self.models = tuple(models)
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
        self.n_stages: int = first.n_stages
        self.interval: float = first.interval
        self.census: str = first.census
        self.sizes: Array = first.sizes
        self.stage_name = first.stage_name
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
        birth: ArrayLike | None = None,
        *,
        start: ArrayLike | None = None,
    ) -> None:
        super().__init__(models, "environment", (Model,))
        self.n_environments = count = len(self.models)
        self.transitions = _stochastic(frozen(transitions, "transitions"), count)
        if start is None:
            self.start = _stationary(self.transitions)
            self.offspring_transitions = self.transitions
        else:
            self.start = arrays.weights(start, count, "start", "environment")
            self.offspring_transitions = np.outer(self.start, np.ones(count))
        if birth is None and all(model.birth is not None for model in self.models):
            birth = self.start @ np.array([model.birth for model in self.models])
        self.birth = (
            None if birth is None else arrays.weights(birth, self.n_stages, "birth", "stage")
        )

    @classmethod
    def equally_likely(
        cls, models: Sequence[Model], autocorrelation: float = 0.0
    ) -> "Environments":
        """Environments of equal frequency: keep the last with that chance, else draw anew."""
        count = len(models)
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

    def __init__(self, models: Sequence[Model], birth: ArrayLike | None = None) -> None:
        count = max(len(models), 1)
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


def _stochastic(transitions: Array, count: int) -> Array:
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
