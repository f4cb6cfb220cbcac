"""Lives made of several models, by environment, age or trait, and the checks of a life given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from numbers import Real
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from lifeluck.base import arrays
from lifeluck.base.arrays import Array, frozen, ratio
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model
from lifeluck.models.random_effects import call_with, normal_values
from lifeluck.models.seasons import equal_seasons, newborns_by_season
from lifeluck.models.stages import ByStage, Matrix, Names, Staged, quoted_list
from lifeluck.models.transitions import checked_transitions, long_run_shares

Member = TypeVar("Member", bound="Model | Environments")


def _members(models: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(lives_of(models))


def _misplaced(own: Names, others: Names) -> bool:
    """Say whether a stage has another place among the others. Names alone may differ."""
    if set(own) == set(others):
        return own != others
    once = {name for name in own if own.count(name) == others.count(name) == 1}
    return any(a != b and a in once for a, b in zip(own, others, strict=True))


class _Expansion(Staged, Generic[Member]):
    """Several models on the same stages."""

    note = ""
    problem = ""

    def __init__(self, models: Iterable[Any], unit: str, kinds: tuple[type, ...]) -> None:
        self.models: tuple[Member, ...] = _members(models)
        if not self.models:
            raise InputError(f"there must be at least one {unit}")
        first = self.models[0]
        for number, model in enumerate(self.models, 1):
            if not isinstance(model, kinds):
                raise InputError(f"{unit} {number} is a {type(model).__name__}, not a Model")
            problem = getattr(model, "problem", "")
            if problem:
                raise InputError(f"{unit} {number}: {problem}")
            for name in ("n_stages", "interval", "census", "n_environments"):
                own = getattr(model, name, 1)
                expected = getattr(first, name, 1)
                if own != expected:
                    raise InputError(f"{unit} {number} has {name} {own}, the first has {expected}")
        named = [model.stages for model in self.models if model.stages]
        self.stages = named[0] if named else None
        for number, model in enumerate(self.models, 1):
            if model.stages and _misplaced(model.stages, named[0]):
                raise InputError(
                    f"{unit} {number} has its stages in the order {quoted_list(model.stages)}, "
                    f"but an earlier one has {quoted_list(named[0])}"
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


class Environments(_Expansion[Model]):
    """A life in weather that changes, as a Markov chain, after growth in each time step.

    Parameters
    ----------
    models : k Models
        One for each environment, on the same stages.
    transitions : (k, k) array or DataFrame
        Entry (i, j) is the chance of moving from environment j to i. A DataFrame goes by the
        models' ids if it is labelled with them, and else by the order of its columns.
    birth : optional
        The stages at birth, as for `Model`. By default the models' own, or else the stages of
        the offspring of the mean population.
    start : (k,) weights, optional
        The environments at birth. By default the stationary distribution, and offspring then
        share their parent's next environment.

    Notes
    -----
    A state is a stage and an environment. The chance of going from stage j in e to stage i in f
    is transitions[f, e] x U_e[i, j] (Snyder & Ellner 2018).

    Examples
    --------
    >>> import lifeluck as ll
    >>> wet, dry = ll.Model([[0.9]], [[1]]), ll.Model([[0.5]], [[0.2]])
    >>> ll.Environments([wet, dry], transitions=[[0.8, 0.6], [0.2, 0.4]]).start
    array([0.75, 0.25])
    """

    start_by_stage: Array | None = None  # (n, k), where `start` depends on the stage at birth

    def __init__(
        self,
        models: "Models",
        transitions: Matrix,
        birth: ByStage | None = None,
        *,
        start: ArrayLike | None = None,
    ) -> None:
        super().__init__(models, "environment", (Model,))
        count = len(self.models)
        self.n_environments = count
        self.transitions = checked_transitions(transitions, self.environment_labels)
        if start is None:
            self.start = long_run_shares(self.transitions)
            self.offspring_transitions = self.transitions
        else:
            self.start = arrays.weights(start, count, "start", "environment")
            self.offspring_transitions = np.outer(self.start, np.ones(count))
        if birth is None and all(model.birth is not None for model in self.models):
            birth = self.start @ np.array([model.birth for model in self.models])
        self.birth = None if birth is None else self.birth_weights(birth)

    @classmethod
    def equally_likely(cls, models: "Models", autocorrelation: float = 0.0) -> "Environments":
        """Return environments that are all equally frequent, such as the years of a study.

        Parameters
        ----------
        models : k Models
        autocorrelation : float
            The chance r that a time step repeats the last environment, rather than draw anew
            from all k. From -1 / (k - 1), where none follows itself, to below 1.

        Returns
        -------
        Environments
            With transitions r I + (1 - r) / k.

        Examples
        --------
        >>> import lifeluck as ll
        >>> years = [ll.Model([[0.9]], [[1]]), ll.Model([[0.5]], [[0.2]])]
        >>> ll.Environments.equally_likely(years, autocorrelation=0.5).transitions
        array([[0.75, 0.25],
               [0.25, 0.75]])
        """
        members = _members(models)
        count = len(members)
        least = -1 / max(count - 1, 1)
        if not (isinstance(autocorrelation, Real) and least <= autocorrelation < 1):
            raise InputError(
                f"with {count} environments the autocorrelation must be at least {least:.3g} "
                f"and below 1, not {autocorrelation}"
            )
        transitions = autocorrelation * np.eye(count) + (1 - autocorrelation) / max(count, 1)
        return cls(members, np.maximum(transitions, 0))

    @classmethod
    def seasons(cls, models: "Models", birth: ByStage | None = None) -> "Environments":
        """Return seasons, which follow each other in the same order every year.

        Parameters
        ----------
        models : k Models
            One for each season, in order. Each lasts 1/k of a year, unless they have intervals
            other than 1.
        birth : optional
            The stages at birth, as for `Model`.

        Returns
        -------
        Environments
            Its time step is a season, and it has no environment luck. Life starts where the stable
            population's offspring appear: in the season after the one whose F produces them. If
            there are several, which one is `birth_environment` luck.

        Examples
        --------
        >>> import lifeluck as ll
        >>> summer = ll.Model([[0, 0], [0.6, 0.9]], [[0, 2], [0, 0]])
        >>> winter = ll.Model([[0, 0], [0.3, 0.6]], [[0, 0], [0, 0]])
        >>> row = ll.luck_table(ll.Environments.seasons([summer, winter])).iloc[0]
        >>> print(f"{row.interval} {row.lambda_annual:.2f} {row.lro_raw_mean:.4f}")
        0.5 1.14 1.3043
        """
        members = equal_seasons(lives_of(models))
        following = np.roll(np.eye(len(members)), 1, axis=0)
        year = Environments(members, following, birth)
        newborns = newborns_by_season(members)
        year.start = newborns.sum(axis=1)
        if birth is None:
            year.birth = newborns.sum(axis=0)
            year.start_by_stage = ratio(newborns, year.birth).T
            year.start_by_stage[year.birth == 0] = year.start
        return year

    @property
    def environment_labels(self) -> tuple[str, ...]:
        """The models' ids if these differ, and else "environment 1", "environment 2", ..."""
        ids = tuple(model.id for model in self.models)
        distinct = all(ids) and len(set(ids)) == len(ids)
        return ids if distinct else tuple(f"environment {k + 1}" for k in range(len(ids)))


class AgeStages(Environments):
    """A life whose rates depend on both age and stage.

    Parameters
    ----------
    models : Models
        One for each age from 0, in time steps. The last holds from then on.
    birth : optional
        The stages at birth, as for `Model`.

    Notes
    -----
    Age is an environment that advances for certain, so the whole matrix of age x stage is never
    formed (Tuljapurkar et al. 2020).

    Examples
    --------
    >>> import lifeluck as ll
    >>> life = ll.AgeStages([ll.Model([[0.5]], [[0]]), ll.Model([[0.75]], [[1]])])
    >>> ll.partition(life, "lifespan").mean
    3.0
    """

    def __init__(self, models: "Models", birth: ByStage | None = None) -> None:
        members = _members(models)
        count = max(len(members), 1)
        ageing = np.eye(count, k=-1)
        ageing[-1, -1] = 1
        super().__init__(members, ageing, birth, start=np.eye(count)[0])


class Traits(_Expansion[Model | Environments]):
    """Individuals that differ for life, in a trait that their offspring inherit.

    Parameters
    ----------
    models : k Models, or k Environments
        One for each value of the trait, on the same stages.
    weights : (k,) array
        The frequency of each value at birth.
    values : (k,) array, optional
        The values themselves, for `selection` and for labels; 0, 1, ... by default.

    Notes
    -----
    The variance among the means of the k lives is trait variation (pluck), and the mean of their
    variances is luck (Snyder & Ellner 2018, Eq. 1).

    Examples
    --------
    >>> import lifeluck as ll
    >>> varied = ll.Traits([ll.Model([[0.5]], [[f]]) for f in (1, 2)], weights=[1, 1])
    >>> ll.partition(varied).variance["trait"]
    1.0
    """

    def __init__(
        self,
        models: Iterable["Model | Environments | Sequence[Model]"],
        weights: ArrayLike,
        values: ArrayLike | None = None,
    ) -> None:
        super().__init__(models, "trait value", (Model, Environments))
        count = len(self.models)
        self.weights = arrays.weights(weights, count, "weights", "trait value")
        self.values = frozen(np.arange(count) if values is None else values, "values")
        if self.values.shape != (count,):
            raise InputError(f"values has {self.values.size} entries for {count} models")

    @classmethod
    def normal(
        cls, make_model: Callable[..., Any], covariance: Any, nodes: int | None = None
    ) -> "Traits":
        """Return individuals whose lasting effects are normal with mean 0, as in a mixed model.

        Parameters
        ----------
        make_model : function
            It returns the model of an individual with given effects, which it adds to the linear
            predictors. It gets a number for one variance, an array for a matrix, and a dict for a
            labelled DataFrame. It may instead have an argument for each effect.
        covariance : a variance, or a (d, d) array or DataFrame
            The covariance of the random effects among individuals, such as lme4's `VarCorr`. These
            are variances, and not standard deviations.
        nodes : int, optional
            The values taken of each effect: by default 25 of one, 15 of two, and 9 of three.
            Try more where a variance is above 1, and see that the results stay.

        Returns
        -------
        Traits
            Its `values` are those of the first effect. The distribution is that among newborns.

        Examples
        --------
        >>> import lifeluck as ll
        >>> def bird(effect):
        ...     return ll.Model([[0.5]], [[np.exp(effect)]])
        >>> round(ll.partition(ll.Traits.normal(bird, 0.25)).variance["trait"], 4)
        1.4588
        """
        effects, weights = normal_values(covariance, nodes)
        models = []
        for own in effects:
            try:
                models.append(call_with(make_model, own, covariance))
            except InputError as error:
                shown = ", ".join(f"{effect:.3g}" for effect in own)
                raise error.at(f"an individual with the effects {shown}") from None
        return cls(models, weights, effects[:, 0])


Life = Model | Environments | Traits
OneLife = Life | Sequence[Life]  # or a collection of one
OneModel = Model | Sequence[Model]
Models = Iterable[OneModel] | Mapping[Any, Model]
Lives = Life | Iterable[OneLife] | Mapping[Any, Life]


def one_life(given: OneLife) -> Life:
    """Return the life that an argument stands for: itself, or the only one of a collection."""
    if isinstance(given, Life):
        return given
    if isinstance(given, Sequence) and all(isinstance(life, Life) for life in given):
        if len(given) == 1:
            return given[0]
        rejected = getattr(given, "rejected", ())
        hint = ""
        if given:
            hint = ": choose one, as in models[0]"
        elif rejected:
            hint = f": {rejected[0].id} was rejected: {rejected[0].reason}"
        raise InputError(f"expected one model, but there are {len(given)}{hint}")
    raise InputError(
        f"expected a Model, Environments or Traits, not {type(given).__name__}: "
        "make one with Model(U, F) or read(file)"
    )


def one_model(given: OneLife, asker: str) -> Model:
    """Do as `one_life` does, for a function (the `asker`) that needs one pair of matrices."""
    life = one_life(given)
    if not isinstance(life, Model):
        raise InputError(f"{asker} takes a Model, not {type(life).__name__}: choose one of .models")
    if life.problem:
        raise InputError(life.problem)
    return life


def lives_of(given: Lives) -> list[Life]:
    """Return a list of the one or many lives given. The keys of a dict become their ids."""
    if isinstance(given, Mapping) and all(isinstance(life, Life) for life in given.values()):
        return [_with_id(life, str(name)) for name, life in given.items()]
    if isinstance(given, Life | str) or hasattr(given, "keys") or not np.iterable(given):
        return [one_life(given)]  # type: ignore[arg-type]
    return [one_life(life) for life in given]


def _with_id(life: Life, name: str) -> Life:
    renamed = copy(life)
    renamed.metadata = life.metadata | {"model_id": name}
    return renamed
