"""The chance of each lifetime total, by a recursion over totals that has no subtraction.

With κ_k the chance of a reward of k, and N0 the fundamental matrix up to the first reward,
P_r = [κ_r ∘ d + Σ_{k=1..r} κ_k ∘ (P_{r-k} U)] N0  (Tuljapurkar et al. 2020). It is substitution
in the block-triangular model of stage x total, whose matrix is never formed.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lifeluck.base.arrays import Array
from lifeluck.chain.stack import Chain, Reward

BLOCK_STATES = 128  # a small model is advanced by as many totals at once as fill this many states


def pmf_by_recursion(
    chain: Chain, reward: Reward, max_count: int, enough: float = math.inf
) -> Array:
    """Return P(total = r) for r = 0..max_count along the first axis, by starting state.

    It may end sooner, once the cohort's chances of totals above 0 add up to `enough`.
    """
    recursion = _Recursion(chain, reward, max_count)
    if reward.after_survival:
        last_step = np.zeros(recursion.chances.shape)
        last_step[0] = chain.survival.exit
    else:
        last_step = recursion.chances * chain.survival.exit
    length = min(BLOCK_STATES // chain.survival.n_states, math.isqrt(max_count // 2))
    if length < 3 or len(chain.start) > 1:
        return recursion.one_by_one(last_step, enough)
    return recursion.in_blocks(last_step, length)


class _Recursion:
    def __init__(self, chain: Chain, reward: Reward, max_count: int) -> None:
        self.kernel = chain.survival
        self.solver = chain.until_rewarded(reward)
        self.cohort = chain.cohort
        self.chances = reward.pmf(max_count)
        possible = np.flatnonzero(self.chances.reshape(max_count + 1, -1).any(axis=1))
        self.largest = int(possible.max(initial=0))

    def one_by_one(self, source: Array, enough: float) -> Array:
        """Solve for each total in turn, until those above 0 have `enough` chance together."""
        totals = np.empty(source.shape)
        next_step = np.empty(source.shape)
        backwards = self.chances[self.largest : 0 : -1].copy()
        for r in range(len(source)):
            k = min(r, self.largest)
            earlier = np.einsum(
                "k...,k...->...", backwards[self.largest - k :], next_step[r - k : r]
            )
            totals[r] = self.solver.rows(source[r] + earlier)
            next_step[r] = self.kernel.pull(totals[r])
            if r > 0:
                enough -= float(np.vdot(totals[r], self.cohort))
                if enough <= 0:
                    return totals[: r + 1]
        return totals

    def in_blocks(self, source: Array, length: int) -> Array:
        """Solve `length` totals at a time. One block's response serves for every block."""
        count = len(source)
        n = self.kernel.n_states
        response = self._response(length)
        U = self.kernel.dense()[0]
        padded = -(-count // length) * length
        chances, totals, next_step = np.zeros((3, n, padded + length))
        chances[:, :count], totals[:, :count] = (
            values.reshape(count, n).T for values in (self.chances, source)
        )
        # [state, -k, i] is κ_{k+i}. A copy, as BLAS takes no overlapping windows.
        windows = sliding_window_view(chances, length, axis=1)[:, self.largest : 0 : -1].copy()
        for first in range(0, count, length):
            k = min(first, self.largest)
            block = totals[:, first : first + length]
            if k:
                block += (next_step[:, None, first - k : first] @ windows[:, -k:])[:, 0]
            block[:] = (block.reshape(-1) @ response).reshape(n, length)
            next_step[:, first : first + length] = U.T @ block
        return totals[:, :count].T.reshape(source.shape)

    def _response(self, length: int) -> Array:
        """Return what a unit source at (state, r) adds to (start, r'), a total r' - r higher."""
        shape = self.kernel.exit.shape
        n = self.kernel.n_states
        N0 = self.solver.rows(np.eye(n).reshape(n, *shape)).reshape(n, n)
        steps = self.kernel.dense()[0] * self.chances[1:length].reshape(-1, 1, n) @ N0
        lagged = np.zeros((n, 2 * length - 1, n))  # negative lags first, which stay 0
        lagged[:, length - 1] = N0
        backwards = steps[::-1].reshape(-1, n)
        for lag in range(1, length):
            known = lagged[:, length - 1 : length - 1 + lag].reshape(n, -1)
            lagged[:, length - 1 + lag] = known @ backwards[-lag * n :]
        return sliding_window_view(lagged, length, axis=1)[:, ::-1].reshape(n * length, -1)
