"""First passage between all pairs of stages, by halving the stages and without subtraction.

A `Paths` array (3, to, from) holds, for k = 0, 1, 2, the sum over some paths of their chance
x (their length)^k / k!. Joining paths multiplies these as polynomials. Watching only half of the
stages gives a smaller chain whose steps are paths, so that all pairs together cost O(n³).
"""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.fundamental import fundamental
from lifeluck.chain.kernel import Kernel, death_chances

Paths = Array
NOISE = 1e-13  # a variance below this share of the squared mean is rounding


def first_passage(U: Array) -> tuple[Array, Array, Array]:
    """Return in [i, j] the chance of reaching i from j, and the steps' mean and variance."""
    chance, first, second = _first_arrivals(np.array([U, U, U / 2]), death_chances(U))
    mean = ratio(first, chance, np.nan)
    variance = 2 * ratio(second, chance, np.nan) - mean**2
    return np.minimum(chance, 1), mean, np.where(variance < NOISE * mean**2, 0, variance)


def _joined(later: Paths, earlier: Paths) -> Paths:
    return np.array([sum(later[j] @ earlier[k - j] for j in range(k + 1)) for k in range(3)])


def _first_arrivals(steps: Paths, exit: Array) -> Paths:
    n = len(exit)
    arrivals = np.zeros(steps.shape)
    if n == 1:
        arrivals[0] = 1
        return arrivals
    halves = slice(n // 2), slice(n // 2, n)
    for kept, hidden in (halves, halves[::-1]):
        entering, lost = _ways_out(steps[:, hidden, hidden], steps[:, kept, hidden], exit[hidden])
        watched = steps[:, kept, kept] + _joined(entering, steps[:, hidden, kept])
        within = _first_arrivals(watched, exit[kept] + lost @ steps[0, hidden, kept])
        arrivals[:, kept, kept] = within
        arrivals[:, kept, hidden] = _joined(within, entering)
    return arrivals


def _ways_out(inner: Paths, outward: Paths, exit: Array) -> tuple[Paths, Array]:
    """Return the paths from each hidden stage to the first kept one, and the chance of none."""
    kernel = Kernel(inner[0][None, None], (exit + outward[0].sum(axis=0))[None, None])
    solver = fundamental(kernel)
    paths = np.zeros(outward.shape)
    for k in range(3):
        source = outward[k] + sum(paths[j] @ inner[k - j] for j in range(k))
        paths[k] = solver.rows(source[:, None, None])[:, 0, 0]
    return paths, solver.rows(np.where(kernel.trapped, 1, exit))[0, 0]
