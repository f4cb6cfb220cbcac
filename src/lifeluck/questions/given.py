"""Distributions given the start of a life, and what its outcome says about its start."""

from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.counted import Counted
from lifeluck.chain.kernel import normalised
from lifeluck.chain.recursion import pmf_by_recursion
from lifeluck.chain.stack import mortal_chain, user_axes
from lifeluck.models.expansions import Environments, Life, Traits
from lifeluck.questions.distribution import checked_count, distribution

AUTOMATIC = {"tail": 1e-6, "cap": 2047}  # for a support that the caller leaves open


class Conditional(NamedTuple):
    """`given[k]` is a distribution given an outcome of k, all 0 if k is impossible.

    `chance[k]` is the chance of k. What a row lacks of 1 lies beyond its last entry.
    """

    given: Array
    chance: Array


def _support(life: Life, outcome: str, count: int | None) -> int:
    if count is None:
        return len(distribution(life, outcome, **AUTOMATIC).pmf) - 1  # type: ignore[arg-type]
    return checked_count(count)


def pmf_by_state(model: Life, outcome: str = "lro_raw", max_count: int | None = None) -> Array:
    """The chance of each total, along the first axis, by starting (trait, environment,) stage."""
    chain, count = mortal_chain(model), _support(model, outcome, max_count)
    return user_axes(model, pmf_by_recursion(chain, chain.reward(outcome), count))


def trait_given(model: Life, outcome: str = "lro_raw", max_count: int | None = None) -> Conditional:
    """The distribution of the trait given the outcome (Snyder & Ellner 2018, Eq. 2).

    For `Environments` the trait is the environment at birth; for a `Model`, the stage at birth.
    """
    chain, count = mortal_chain(model), _support(model, outcome, max_count)
    joint = pmf_by_recursion(chain, chain.reward(outcome), count) * chain.cohort
    axis = 1 if isinstance(model, Traits) else 2 if isinstance(model, Environments) else 3
    joint = joint.sum(axis=tuple({1, 2, 3} - {axis}))
    return Conditional(normalised(joint), joint.sum(axis=1))


def lifespan_given_lro(
    model: Life, max_count: int, max_steps: int | None = None, outcome: str = "lro_raw"
) -> Conditional:
    """`given[k, a]` is the chance of having lived a steps, given k offspring."""
    chain, steps = mortal_chain(model), _support(model, "lifespan", max_steps)
    counted = Counted(chain, chain.reward(outcome), checked_count(max_count) + 1)
    joint, cohort = np.zeros((max_count + 1, steps + 1)), counted.cohort
    for age in range(1, steps + 1):
        joint[:, age] = counted.deaths(cohort)[:-1].sum(axis=(1, 2, 3))
        cohort = counted.push(cohort)
    chance = counted.deaths(counted.columns(counted.cohort))[:-1].sum(axis=(1, 2, 3))
    return Conditional(joint / np.where(chance > 0, chance, 1)[:, None], chance)


def life_course(model: Life, ages: int) -> dict[str, Array]:
    """At ages 0, 1, ... steps: survivorship, and the survival, size and fecundity of the living."""
    chain = mortal_chain(model)
    values = np.broadcast_arrays(1.0, chain.kernel.survival, model.sizes, chain.fecundity)
    per_state, cohort = np.reshape(values, (4, -1)), chain.cohort
    sums = np.empty((4, checked_count(ages, "ages")))
    for age in range(ages):
        sums[:, age], cohort = per_state @ cohort.ravel(), chain.kernel.push(cohort)
    means = dict(zip(("survival", "size", "fecundity"), ratio(sums[1:], sums[0]), strict=True))
    return {"age": np.arange(ages), "survivorship": sums[0]} | means
