"""A stack of equally sized life cycles, in the form that the engine works on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.measures import OUTCOMES
from lifeluck.chain import spectrum
from lifeluck.chain.fundamental import Fundamental, fundamental
from lifeluck.chain.kernel import Kernel, column_sums, death_chances, flat, normalised, rows_times
from lifeluck.models.clutch import Clutch, Fixed
from lifeluck.models.expansions import Environments, Life, OneLife, Traits, one_life
from lifeluck.models.model import Model

NEGLIGIBLE = 1e-30  # an eigenvector's entries below this are rounding


@dataclass(frozen=True)
class Reward:
    """What one step adds to a lifetime total.

    Attributes
    ----------
    mean : the mean reward by state, among those who collect it.
    laws : one law for all, or one for each member and environment.
    after_survival : whether only survivors of the step collect.
    """

    mean: Array
    laws: Sequence[Clutch]
    after_survival: bool = False

    def _by_law(self, method: str, *arguments: Any) -> Any:
        if len(self.laws) == 1:
            return getattr(self.laws[0], method)(self.mean, *arguments)
        means = self.mean.reshape(len(self.laws), -1)
        parts = [
            getattr(law, method)(mean, *arguments)
            for law, mean in zip(self.laws, means, strict=True)
        ]
        return np.stack(parts, axis=-2).reshape(-1, *self.mean.shape)

    @cached_property
    def moments(self) -> Sequence[Array]:
        return self._by_law("moments")

    @cached_property
    def none_and_some(self) -> Sequence[Array]:
        return self._by_law("none_and_some")

    def pmf(self, max_count: int) -> Array:
        return self._by_law("pmf", max_count)


class Rewards(NamedTuple):
    """Rewards that are collected at the same point of a step, along a new first axis."""

    moments: Sequence[Array]
    after_survival: bool


@dataclass(frozen=True)
class Population:
    """The growth rate, stable structure and reproductive value of each member."""

    growth_rate: Array
    structure: Array
    value: Array


@dataclass(frozen=True)
class Chain:
    """Life cycles that share their numbers of stages and environments, and their census.

    Attributes
    ----------
    survival : the moves and deaths.
    fertility : F, and the environments that offspring enter.
    start : (members, environments), the environments at birth.
    given_birth : each member's own stages at birth, or None.
    laws : one clutch law for all, or one for each member and environment.
    after_survival : whether only survivors of a step breed.
    weights : if set, the members are the values of one trait and not separate models.
    start_by_stage : (members, n, environments), if `start` depends on the stage at birth.
    """

    survival: Kernel
    fertility: Kernel
    start: Array
    given_birth: Sequence[Array | None]
    laws: Sequence[Clutch]
    after_survival: bool = False
    weights: Array | None = None
    start_by_stage: Array | None = None

    @cached_property
    def kernel(self) -> Kernel:
        """`survival`, in which a state that nobody ever dies from ends the life at once."""
        return self.survival.without_traps()

    @cached_property
    def lifetime(self) -> Fundamental:
        """The fundamental matrix N = (I - U)^-1."""
        return fundamental(self.kernel)

    @cached_property
    def fecundity(self) -> Array:
        return column_sums(self.fertility.U)

    @cached_property
    def population(self) -> Population:
        shape = self.fecundity.shape
        n = self.survival.n_states
        if self.survival.environment is not None and n > spectrum.ITERATIVE and shape[0] == 1:
            pairs = [spectrum.arnoldi(step, n) for step in (self._project, self._project_back)]
            if pairs[0] and pairs[1]:
                vectors = (pairs[0][1].reshape(shape), pairs[1][1].reshape(shape))
                return Population(np.array([pairs[0][0]]), *vectors)
        root, right, left = spectrum.eigentriples(self.survival.dense() + self.fertility.dense())
        return Population(root, right.reshape(shape), left.reshape(shape))

    @cached_property
    def repeated_root(self) -> Array:
        """For each plain model, whether λ is a repeated eigenvalue, so that w is not unique."""
        # Only a repeated eigenvalue makes this solve fail, whatever is solved for.
        anything = np.cos(np.indices(self.fecundity.shape)[-1])
        solved = self.through_structure(anything, slice(None))
        return np.asarray(np.isnan(solved).any(axis=(1, 2)))

    def through_structure(self, by_structure: Array, members: Array | slice) -> Array:
        """Carry derivatives by the stable structure back to A = U + F, for some plain models."""
        return spectrum.through_structure(
            (self.survival.U + self.fertility.U)[members],
            self.population.growth_rate[members],
            self.population.structure[members],
            by_structure[members],
        )

    def _project(self, cohort: Array) -> Array:
        cohort = cohort.reshape(self.fecundity.shape)
        return (self.survival.push(cohort) + self.fertility.push(cohort)).ravel()

    def _project_back(self, values: Array) -> Array:
        values = values.reshape(self.fecundity.shape)
        return (self.survival.pull(values) + self.fertility.pull(values)).ravel()

    @cached_property
    def birth(self) -> Array:
        """The stages at birth, (members, n). Unless they were given, c = Fw / sum(Fw).

        Where the stable population has no offspring, c follows the row sums of F; where F is
        zero, life starts in the first stage.
        """
        birth = np.einsum("beij->bi", self.fertility.U)
        open_choice = (birth > 0).sum(axis=-1) > 1
        open_choice &= [given is None for given in self.given_birth]
        if open_choice.any():
            stable = rows_times(self.population.structure, self.fertility.U.mT).sum(axis=1)
            birth = np.where((stable.sum(axis=-1) > NEGLIGIBLE)[:, None], stable, birth)
        birth[~birth.any(axis=-1), 0] = 1
        birth = normalised(birth)
        for member, given in enumerate(self.given_birth):
            if given is not None:
                birth[member] = given
        return birth

    @property
    def start_given_stage(self) -> Array:
        """The environments at birth, given the stage: (members, n or 1, environments)."""
        if self.start_by_stage is None:
            return self.start[:, None, :]
        return self.start_by_stage

    @cached_property
    def newborns(self) -> Array:
        """Each member's cohort at birth, over states."""
        return self.start_given_stage.mT * self.birth[:, None, :]

    @cached_property
    def cohort(self) -> Array:
        """`newborns`, weighted by trait frequency where there is a trait."""
        if self.weights is None:
            return self.newborns
        return self.newborns * self.weights[:, None, None]

    @cached_property
    def visits(self) -> Array:
        """The cohort summed over all ages: N c."""
        return self.lifetime.columns(self.cohort)

    @cached_property
    def immortal(self) -> Array:
        """The states that the cohort can reach and then never die from."""
        trapped = self.survival.trapped
        return trapped & self.survival.reachable(self.cohort) if trapped.any() else trapped

    def with_clutch(self, law: Clutch) -> "Chain":
        """Return the same life cycles under another clutch law, keeping what is already solved."""
        other = replace(self, laws=[law])
        solved = vars(self)  # where `cached_property` keeps its values
        for name in ("kernel", "lifetime", "population", "birth", "cohort", "visits", "immortal"):
            if name in solved:
                vars(other)[name] = solved[name]
        return other

    def total(self, values: Array) -> Array:
        """Sum over states: one number for each model, or one for all values of a trait."""
        return self._pooled(flat(values).sum(axis=-1))

    def expected(self, values: Array, cohort: Array) -> Array:
        """Return the sum of `values` over the cohort, for each model."""
        return self._pooled(np.vecdot(flat(values), flat(cohort)))

    def _pooled(self, totals: Array) -> Array:
        return totals if self.weights is None else totals.sum(axis=-1, keepdims=True)

    def averaged(self, by_member: Array) -> Array:
        """Return one number for each model, or the mean over the values of a trait."""
        return by_member if self.weights is None else np.array([self.weights @ by_member])

    def _offspring(self, mean: Array) -> Reward:
        mean = ratio(mean, self.survival.survival) if self.after_survival else mean
        return Reward(mean, self.laws, self.after_survival)

    @cached_property
    def clutches(self) -> Reward:
        """The reward that adds up to raw LRO."""
        return self._offspring(self.fecundity)

    def collecting(self, reward: Reward) -> Array:
        """Return the chance of collecting the reward at all in a step."""
        return self.survival.survival if reward.after_survival else np.ones(reward.mean.shape)

    def until_rewarded(self, reward: Reward) -> Fundamental:
        """Return N0, the fundamental matrix of the life up to its first reward."""
        if reward is self.clutches:
            return self.until_breeding
        return fundamental(self.survival.leaving(*reward.none_and_some))

    @cached_property
    def until_breeding(self) -> Fundamental:
        return fundamental(self.survival.leaving(*self.clutches.none_and_some))

    def until_rewarding_state(self, reward: Reward) -> Fundamental:
        """Return the fundamental matrix of the life up to its first state with a reward."""
        if reward is self.clutches:
            return self.until_breeding_stage
        return self._until_reaching(reward.mean > 0)

    @cached_property
    def until_breeding_stage(self) -> Fundamental:
        return self._until_reaching(self.clutches.mean > 0)

    def _until_reaching(self, states: Array) -> Fundamental:
        return fundamental(self.survival.leaving(1.0 * ~states, 1.0 * states))

    @cached_property
    def p_die_before_breeding_stage(self) -> Array:
        """For each model, the chance that a newborn never reaches a stage with offspring."""
        dies = self.survival.exit * (self.fecundity == 0)
        return self.expected(self.until_breeding_stage.rows(dies), self.cohort)

    @cached_property
    def ever_breeds(self) -> Array:
        """The chance B of at least one offspring, by starting state."""
        breeds = self.collecting(self.clutches) * self.clutches.none_and_some[1]
        return np.minimum(self.until_breeding.rows(breeds), 1)

    @cached_property
    def weighted_fecundity(self) -> Array:
        """The offspring of a time step, each weighted by its own chance of breeding: B F."""
        return self.fertility.pull(self.ever_breeds)

    def reward(self, outcome: str) -> Reward:
        """Return what one time step adds to an outcome."""
        if outcome == "lifespan":
            return Reward(np.ones(self.fecundity.shape), [Fixed()])
        if outcome == "lro":
            return self._offspring(self.weighted_fecundity)
        if outcome == "lro_raw":
            return self.clutches
        raise InputError(f"unknown outcome {outcome!r}: use one of {', '.join(OUTCOMES)}")


def models_by_environment(member: Model | Environments) -> Sequence[Model]:
    return member.models if isinstance(member, Environments) else [member]


def members_of(life: Life) -> Sequence[Model | Environments]:
    return life.models if isinstance(life, Traits) else [life]


def stack(members: Sequence[Any], weights: Array | None = None) -> Chain:
    """Stack `Model`s, or `Environments`, of one shape and census."""
    models = [model for member in members for model in models_by_environment(member)]
    shape = (len(members), -1, *[models[0].n_stages] * 2)
    U = np.concatenate([model.U for model in models]).reshape(shape)
    F = np.concatenate([model.F for model in models]).reshape(shape)
    laws = [model.clutch for model in models]
    start = np.ones((len(members), 1))
    transitions = offspring_transitions = start_by_stage = None
    if U.shape[1] > 1:
        start = np.array([member.start for member in members])
        transitions = np.array([member.transitions for member in members])
        offspring_transitions = np.array([member.offspring_transitions for member in members])
        if all(member.start_by_stage is not None for member in members):
            start_by_stage = np.array([member.start_by_stage for member in members])
    death = death_chances(U)
    return Chain(
        survival=Kernel(U, death, transitions),
        fertility=Kernel(F, np.zeros_like(death), offspring_transitions),
        start=start,
        given_birth=[member.birth for member in members],
        laws=laws[:1] if laws.count(laws[0]) == len(laws) else laws,
        after_survival=members[0].census == "post",
        weights=weights,
        start_by_stage=start_by_stage,
    )


def chain_of(life: Life) -> Chain:
    return stack(members_of(life), life.weights if isinstance(life, Traits) else None)


def immortality(life: Life, immortal: Array) -> str:
    """Name the stages that never die, given the mask over a life's states."""
    stages = np.flatnonzero(immortal.reshape(-1, life.n_stages).any(axis=0))
    names = ", ".join(life.stage_name(int(stage)) for stage in stages[:5])
    if len(stages) > 5:
        names += ", ..."
    return f"immortal: nobody ever dies from {names}"


def mortal_chain(life: OneLife) -> Chain:
    """Return the chain of one life, which must end."""
    life = one_life(life)
    if life.problem:
        raise InputError(life.problem)
    chain = chain_of(life)
    if chain.immortal.any():
        raise InputError(immortality(life, chain.immortal))
    return chain


def user_axes(life: Life, values: Array) -> Array:
    """Drop the trait and environment axes of an array over states, where the life has none."""
    if not isinstance(members_of(life)[0], Environments):
        values = values[..., 0, :]
        return values if isinstance(life, Traits) else values[..., 0, :]
    return values if isinstance(life, Traits) else values[..., 0, :, :]
