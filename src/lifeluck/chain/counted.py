"""A life whose state also counts its rewards so far: the size x offspring model.

Arrays have the count as their first axis. The last count stands for that many or more. Counts
never fall, so the model is block triangular and its matrix is never formed.
"""

from functools import cached_property

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.chain.stack import Chain, Reward

MAX_STATES = 2**24


class Counted:
    """A chain with a count of its rewards, from 0 up to `cap` or more."""

    def __init__(self, chain: Chain, reward: Reward, cap: int) -> None:
        if (cap + 1) * reward.mean.size > MAX_STATES:
            raise InputError(f"counting to {cap} would make over {MAX_STATES:,} states")
        self.chain = chain
        self.kernel = chain.kernel
        self.reward = reward
        self.cap = cap
        chances = reward.pmf(2 * cap + 50)
        beyond = 1 - chances.sum(axis=0)
        chances[-1] += np.where(beyond > 1e-13, beyond, 0)
        self.chances = chances[:cap]
        self.at_least = np.cumsum(chances[::-1], axis=0)[: -cap - 2 : -1]
        self.sizes = [k for k in range(cap) if chances[k].any()]  # the rewards that can happen
        self.cohort = np.zeros((cap + 1, *reward.mean.shape))
        self.cohort[0] = chain.cohort

    def collect(self, cohort: Array) -> Array:
        """Return the cohort once this step's rewards are counted."""
        after = np.zeros(cohort.shape)
        for k in self.sizes:
            after[k:-1] += self.chances[k] * cohort[: self.cap - k]
        after[-1] = (self.at_least[::-1] * cohort).sum(axis=0)
        return after

    def before_collecting(self, values: Array) -> Array:
        """Return values by count, averaged over this step's rewards."""
        before = self.at_least[::-1] * values[-1]
        for k in self.sizes:
            before[: self.cap - k] += self.chances[k] * values[k:-1]
        return before

    def push(self, cohort: Array) -> Array:
        return self.kernel.push(self.collect(cohort))

    def by_age(self, values: Array, ages: int) -> Array:
        """Return the cohort's sum of each of the `values`, with ages along a last axis."""
        per_state = values.reshape(-1, self.cohort.size)
        cohort = self.cohort
        sums = np.empty((len(per_state), ages))
        for age in range(ages):
            sums[:, age] = per_state @ cohort.ravel()
            cohort = self.push(cohort)
        return sums.reshape(*values.shape[: -self.cohort.ndim], ages)

    def pull(self, values: Array) -> Array:
        return self.before_collecting(self.kernel.pull(values))

    def deaths(self, cohort: Array) -> Array:
        """Return those who die in this step, by their final count."""
        return (cohort if self.reward.after_survival else self.collect(cohort)) * self.kernel.exit

    @cached_property
    def visits(self) -> Array:
        """The newborn cohort's expected visits to each count and state."""
        return self.columns(self.cohort)

    @cached_property
    def all_deaths(self) -> Array:
        """The newborn cohort's deaths over all ages, by final count and state."""
        return self.deaths(self.visits)

    def if_dying(self, by_final_count: Array) -> Array:
        """Return the expected value of the final count for one who dies in this step."""
        values = np.broadcast_to(by_final_count.reshape(-1, 1, 1, 1), self.cohort.shape)
        return values if self.reward.after_survival else self.before_collecting(values)

    @cached_property
    def _within_count(self) -> list:
        return [self.chain.until_rewarded(self.reward)] * self.cap + [self.chain.lifetime]

    def rows(self, values: Array) -> Array:
        """Return the lifetime sum of `values`, by starting count and state."""
        totals = np.zeros(values.shape)
        later = np.zeros(values.shape)
        for count in reversed(range(self.cap + 1)):
            gap = self.cap - count
            higher = np.einsum("k...,k...->...", self.chances[1:gap], later[count + 1 : -1])
            higher += self.at_least[gap] * later[-1]
            totals[count] = self._within_count[count].rows(values[count] + higher)
            later[count] = self.kernel.pull(totals[count])
        return totals

    def columns(self, cohort: Array) -> Array:
        """Return the cohort's expected visits to each count and state."""
        visits = np.zeros(cohort.shape)
        for count in range(self.cap + 1):
            jumps = (self.at_least if count == self.cap else self.chances)[count:0:-1]
            arriving = self.kernel.push(np.einsum("k...,k...->...", jumps, visits[:count]))
            visits[count] = self._within_count[count].columns(cohort[count] + arriving)
        return visits

    def sparse(self) -> "scipy.sparse.csr_array":
        """Return the whole kernel, with states in the order of a flattened array."""
        sparse = scipy.sparse
        U = sparse.block_diag([sparse.csr_array(member) for member in self.kernel.dense()])
        blocks: list[list] = [[None] * (self.cap + 1) for _ in range(self.cap + 1)]
        for count in range(self.cap + 1):
            jumps = {count + k: self.chances[k] for k in self.sizes if count + k < self.cap}
            jumps |= {self.cap: self.at_least[self.cap - count]}
            for target, chance in ({count: 0 * self.at_least[0]} | jumps).items():
                blocks[target][count] = U @ sparse.diags_array(chance.ravel())
        return sparse.block_array(blocks, format="csr")
