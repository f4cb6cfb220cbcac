"""Survival and movement between states, kept as the factors stage and environment."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifeluck.base.arrays import Array, ratio

ROUNDING = 1e-15  # a chance of death below this is rounding, as in 0.33 + 0.56 + 0.11


def rows_times(rows: Array, matrices: Array) -> Array:
    """Return rows (..., n) times matrices (..., n, m). `rows` may have one more leading axis."""
    if rows.ndim < matrices.ndim:
        return (rows[..., None, :] @ matrices)[..., 0, :]
    order = (*range(1, rows.ndim - 1), 0, -1)
    moved = rows.shape[:-1]
    product = np.empty((*moved, matrices.shape[-1]))
    np.matmul(rows.transpose(order), matrices, out=product.transpose(order))
    return product


def flat(values: Array) -> Array:
    """Return an array over states, with environment and stage as one axis."""
    return values.reshape(*values.shape[:-2], -1)


def column_sums(matrices: Array) -> Array:
    """Return the column sums. For small matrices this is five times as fast as `sum`."""
    return np.einsum("...ij->...j", matrices)


def death_chances(U: Array) -> Array:
    """Return 1 - the column sums, without the rounding error that would swamp a tiny chance."""
    coarse = U + 2.0**26
    coarse -= 2.0**26  # multiples of 2^-26, whose sums are exact
    death = 1 - column_sums(coarse)
    death -= column_sums(np.subtract(U, coarse, out=coarse))
    return np.where(death < ROUNDING, 0.0, death)


@dataclass(frozen=True)
class Kernel:
    """One step: move by U or leave, then change environment.

    Attributes
    ----------
    U : (members, environments, n, n), the chances of each move.
    exit : the chance of leaving from each state.
    environment : (members, environments, environments), or None if there is only one.
    """

    U: Array
    exit: Array
    environment: Array | None = None

    @property
    def n_states(self) -> int:
        return self.exit[0].size

    @cached_property
    def survival(self) -> Array:
        return np.minimum(column_sums(self.U), 1)

    @cached_property
    def growth(self) -> Array:
        """The chances of each move, given survival."""
        totals = column_sums(self.U)[..., None, :]
        return self.U / np.where(totals == 0, 1, totals)

    def after_environment(self, values: Array) -> Array:
        """Return values at the next census, averaged over its environment."""
        return values if self.environment is None else self.environment.mT @ values

    def pull(self, values: Array) -> Array:
        """Return the expected value at the next census, by state. Those who leave count 0."""
        return rows_times(self.after_environment(values), self.U)

    def push(self, cohort: Array) -> Array:
        """Return the cohort one step later."""
        moved = rows_times(cohort, self.U.mT)
        return moved if self.environment is None else self.environment @ moved

    def dense(self) -> Array:
        """Return the whole matrices (members, states, states), with stages within environments."""
        if self.environment is None:
            return self.U[:, 0]
        blocks = np.einsum("bfe,beij->bfiej", self.environment, self.U)
        return blocks.reshape(-1, self.n_states, self.n_states)

    def leaving(self, stay: Array, leave: Array) -> "Kernel":
        """Return this kernel with a further way to leave; stay + leave = 1 in each state."""
        exit = self.exit + self.survival * leave
        return Kernel(self.U * stay[..., None, :], exit, self.environment)

    @cached_property
    def trapped(self) -> Array:
        """The states from which there is no way out."""
        return ~_closure(self.exit > 0, self.pull)

    def reachable(self, cohort: Array) -> Array:
        """Mark the states that the cohort is in or can reach."""
        return _closure(cohort > 0, self.push)

    def without_traps(self) -> "Kernel":
        """Return a kernel whose trapped states end the life at once, so that I - U is solvable."""
        if not self.trapped.any():
            return self
        exit = np.where(self.trapped, 1.0, self.exit)
        return Kernel(self.U * ~self.trapped[..., None, :], exit, self.environment)


def _closure(marked: Array, step: Callable[[Array], Array]) -> Array:
    """Mark all the states that repeated steps join to those that are marked."""
    before = 0
    count = int(np.count_nonzero(marked))
    while before < count < marked.size:
        marked = marked | (step(1.0 * marked) > 0)
        before = count
        count = int(np.count_nonzero(marked))
    return marked


def normalised(cohort: Array) -> Array:
    """Scale to a sum of 1 over the last axis. Zeros stay zeros."""
    return ratio(cohort, cohort.sum(axis=-1, keepdims=True))
