"""The chance events of a life, and what each adds to the central moments of what follows it.

`later` holds the mean and central moments of what is still to come once the event is known.
Just before the event, the moment of order k is expect(later[k - 1]) + added(k, later), and
`added` needs only lower orders. No raw moments are subtracted, so near-certain fates keep their
digits and certain ones have a variance of exactly 0.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.chain.kernel import rows_times

NOISE = 1e-14  # outcomes whose means differ by less than this share differ only by rounding
NOTHING = np.zeros(())


class Event(Protocol):
    def expect(self, values: Array) -> Array:
        """Average over the event's outcomes."""

    def added(self, order: int, later: Sequence[Array]) -> Array:
        """Return the event's own contribution to a moment. Orders are asked for in turn, from 1."""


class Collect:
    """Add an independent reward with the given mean and central moments."""

    def __init__(self, moments: Sequence[Array]) -> None:
        self.moments = moments

    def expect(self, values: Array) -> Array:
        return values

    def added(self, order: int, later: Sequence[Array]) -> Array:
        own = self.moments[order - 1]
        return own + 6 * self.moments[1] * later[1] if order == 4 else own


class Survive:
    """Live on, or get nothing more."""

    def __init__(self, survival: Array, death: Array) -> None:
        self.survival = survival
        self.death = death

    def expect(self, values: Array) -> Array:
        return self.survival * values

    def added(self, order: int, later: Sequence[Array]) -> Array:
        if order == 1:
            return NOTHING
        s = self.survival
        d = self.death
        mean = later[0]
        if order == 2:
            return s * d * mean * mean
        if order == 3:
            return s * d * mean * (3 * later[1] + mean * mean * (d - s))
        cubes = mean * mean * mean * (d * d * d + s * s * s)
        return s * d * mean * (4 * later[2] + 6 * later[1] * d * mean + cubes)


class Branch:
    """Move along one axis of the state: chances[..., i, j] is from j to i."""

    def __init__(self, chances: Array, axis: int) -> None:
        self.chances = chances
        self.axis = axis

    def _average(self, values: Array, matrices: Array) -> Array:
        if self.axis == -1:
            return rows_times(values, matrices)
        return rows_times(values.swapaxes(self.axis, -1), matrices).swapaxes(self.axis, -1)

    def expect(self, values: Array) -> Array:
        return self._average(values, self.chances)

    def added(self, order: int, later: Sequence[Array]) -> Array:
        if order == 1:
            return NOTHING
        if order == 2:
            return self._spread(later[0])
        if order == 3:
            added = 3 * self._average(later[1], self.by_gap) + self._sum(self.gap)
        else:
            added = 4 * self._average(later[2], self.by_gap)
            added += 6 * self._average(later[1], self.by_square) + self._sum(self.gap, self.gap)
            del self.gap, self.by_gap, self.by_square  # as large as U, and no longer needed
        return added * self.uncertain

    def _spread(self, means: Array) -> Array:
        mean = self.expect(means)
        outcomes = means.swapaxes(self.axis, -1)
        before = mean.swapaxes(self.axis, -1)
        self.gap = outcomes[..., :, None] - before[..., None, :]
        self.by_gap = self.chances * self.gap
        self.by_square = self.by_gap * self.gap
        variance = self._sum()
        self.uncertain = np.abs(variance) > (NOISE * mean) ** 2
        return variance * self.uncertain

    def _sum(self, *factors: Array) -> Array:
        """Return the sum over outcomes of chance x gap² x the factors."""
        subscripts = ",".join(["...ij"] * (len(factors) + 1)) + "->...j"
        return np.einsum(subscripts, self.by_square, *factors).swapaxes(self.axis, -1)
