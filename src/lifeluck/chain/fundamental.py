"""Products with the fundamental matrix N = (I - U)^-1, from one factorisation."""

from typing import Protocol

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.chain.kernel import Kernel, flat, rows_times

SMALL = 150  # states up to which elimination is free of subtraction
CACHED_ENTRIES = 2**15  # of the matrices eliminated at once; more would spill from the CPU's cache
DENSE = 1500  # states up to which the whole matrix of a changing environment is formed


class Fundamental(Protocol):
    """Arguments are arrays over states, with at most one more leading axis."""

    def rows(self, values: Array) -> Array:
        """Return values N, which is the lifetime sum of `values` by starting state."""

    def columns(self, cohort: Array) -> Array:
        """Return N cohort, which is the cohort's expected visits to each state."""


def fundamental(kernel: Kernel) -> Fundamental:
    """Return the solver that suits the kernel's size and structure."""
    kernel = kernel.without_traps()
    if kernel.environment is not None and (kernel.environment == kernel.environment[..., :1]).all():
        return _Independent(kernel, kernel.environment[..., :1])
    if kernel.n_states <= SMALL:
        return _Small(kernel)
    if kernel.environment is not None and not np.triu(kernel.environment, 1).any():
        return _ByAge(kernel, kernel.environment)
    if kernel.environment is not None and kernel.n_states > DENSE:
        return _Iterative(kernel)
    return _Factorised(kernel)


class _Small:
    """Elimination after Grassmann, Taksar and Heyman: pivots are sums of chances of leaving.

    Every entry of N is accurate to rounding however close survival is to 1, and impossible
    visits are exactly 0. LAPACK subtracts and loses digits: see docs/benchmarks.md.
    """

    def __init__(self, kernel: Kernel) -> None:
        U = kernel.dense()
        exit = flat(kernel.exit)
        self.N = np.empty(U.shape)
        step = max(CACHED_ENTRIES // U[0].size, 1)
        for first in range(0, len(U), step):
            some = slice(first, first + step)
            self.N[some] = self._eliminate(U[some], exit[some])

    @staticmethod
    def _eliminate(U: Array, exit: Array) -> Array:
        n = U.shape[-1]
        # Moves into each state, then exits, then the visits made in states already eliminated.
        # NumPy's loops are fast when they are long, so the longer axis varies fastest in memory.
        table = np.empty((2 * n + 1, n, len(U)))
        few = len(U) <= n
        if few:
            table = table.reshape(len(U), 2 * n + 1, n).transpose(1, 2, 0)
        table[:n] = U.transpose(1, 2, 0)
        table[n] = exit.T
        table[n + 1 :] = np.eye(n)[..., None]
        for k in range(n):
            live = table[k + 1 : n + k + 2]
            ways_out = live[: n - k, k]  # `sum` would add those of a few in another order
            column = live[:, k] / (np.add.accumulate(ways_out)[-1] if few else ways_out.sum(axis=0))
            live += column[:, None] * table[k]
            live[:, k] = column
        return table[n + 1 :].transpose(2, 0, 1)

    def rows(self, values: Array) -> Array:
        return rows_times(flat(values), self.N).reshape(values.shape)

    def columns(self, cohort: Array) -> Array:
        return rows_times(flat(cohort), self.N.mT).reshape(cohort.shape)


class _Factorised:
    """One LU factorisation a member."""

    def __init__(self, kernel: Kernel) -> None:
        self.factors = []
        for U, exit in zip(kernel.dense(), flat(kernel.exit), strict=True):
            matrix = np.negative(U, order="F")
            np.fill_diagonal(matrix, 0)
            np.fill_diagonal(matrix, exit - matrix.sum(axis=0))
            self.factors.append(scipy.linalg.lu_factor(matrix, True, check_finite=False))

    def _solve(self, values: Array, transposed: bool) -> Array:
        # LAPACK directly: SciPy's checks take as long as a solve of 300 states.
        given = flat(values)
        solved = np.empty(flat(values).shape)
        for member, (lu, pivots) in enumerate(self.factors):
            found, _ = scipy.linalg.lapack.dgetrs(
                lu, pivots, given[..., member, :].T, int(transposed)
            )
            solved[..., member, :] = found.T
        return solved.reshape(values.shape)

    def rows(self, values: Array) -> Array:
        return self._solve(values, transposed=True)

    def columns(self, cohort: Array) -> Array:
        return self._solve(cohort, transposed=False)


class _Independent:
    """For environments that are drawn anew at each step, with the same `chances` whatever the last.

    After its first step a life then follows the mean of the matrices, and only that is solved.
    """

    def __init__(self, kernel: Kernel, chances: Array) -> None:
        self.U = kernel.U
        self.chances = chances  # (members, environments, 1)
        mean_U = (chances[..., None] * kernel.U).sum(axis=1, keepdims=True)
        self.mean = fundamental(Kernel(mean_U, self._averaged(kernel.exit)))

    def _averaged(self, values: Array) -> Array:
        return self.chances.mT @ values

    def rows(self, values: Array) -> Array:
        later = self.mean.rows(self._averaged(values))
        return values + rows_times(np.broadcast_to(later, values.shape), self.U)

    def columns(self, cohort: Array) -> Array:
        moved = rows_times(cohort, self.U.mT).sum(axis=-2, keepdims=True)
        return cohort + self.chances * self.mean.columns(moved)


class _ByAge:
    """Block substitution, for an environment that never goes back, such as age."""

    def __init__(self, kernel: Kernel, environment: Array) -> None:
        self.U = kernel.U
        self.environment = environment
        self.repeats: dict[int, Fundamental] = {}
        for age in range(environment.shape[-1]):
            stay = environment[:, age, age, None, None]
            if stay.any():
                block = Kernel(kernel.U[:, age, None], kernel.exit[:, age, None])
                move_on = environment[:, age + 1 :, age].sum(axis=-1)[:, None, None]
                self.repeats[age] = fundamental(block.leaving(stay, move_on))

    def rows(self, values: Array) -> Array:
        totals = np.zeros(values.shape)
        for age in reversed(range(values.shape[-2])):
            here = slice(age, age + 1)
            later = self.environment[:, :, here].mT @ totals
            block = values[..., here, :] + rows_times(later, self.U[:, here])
            totals[..., here, :] = self.repeats[age].rows(block) if age in self.repeats else block
        return totals

    def columns(self, cohort: Array) -> Array:
        visits = np.zeros(cohort.shape)
        moved = np.zeros(cohort.shape)
        for age in range(cohort.shape[-2]):
            here = slice(age, age + 1)
            block = cohort[..., here, :] + self.environment[:, here] @ moved
            block = self.repeats[age].columns(block) if age in self.repeats else block
            visits[..., here, :] = block
            moved[..., here, :] = rows_times(block, self.U[:, here].mT)
        return visits


class _Iterative:
    """GMRES on the factored kernel. Accurate relative to the largest entry of a solution."""

    def __init__(self, kernel: Kernel) -> None:
        self.kernel = kernel
        self.fallback: _Factorised | None = None

    def _solve(self, values: Array, transposed: bool) -> Array:
        shape = self.kernel.exit.shape
        if values.shape != shape:
            return np.stack([self._solve(one, transposed) for one in values])
        if self.fallback is None:
            step = self.kernel.pull if transposed else self.kernel.push
            linalg = scipy.sparse.linalg
            operator = linalg.LinearOperator(
                (values.size,) * 2, lambda x: x - step(x.reshape(shape)).ravel(), dtype=float
            )
            solved, failed = linalg.gmres(
                operator, values.ravel(), rtol=1e-12, restart=150, maxiter=4
            )
            if not failed:
                solved = solved.reshape(shape)
                return np.maximum(solved, 0) if values.min() >= 0 else solved
            self.fallback = _Factorised(self.kernel)
        return self.fallback._solve(values, transposed)

    def rows(self, values: Array) -> Array:
        return self._solve(values, transposed=True)

    def columns(self, cohort: Array) -> Array:
        return self._solve(cohort, transposed=False)
