"""From derivatives by matrix entry to vital rates: at one model, and on the way to another.

Tables by rate end in the axes (stage, rate).
"""

from collections.abc import Callable

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.adjoint import Gradient

RATES = ("survival", "growth", "shrinkage", "fecundity")
REACH = 3.2  # of the tanh-sinh rule: its outermost nodes are 2e-17 from the ends
FINEST = 10  # halvings of its step
TOLERANCE = 1e-8  # on the change in one halving, which then leaves far less
ROUGH = 1e-5  # what is accepted at the finest step, where rounding in the derivatives prevails


def effects(slopes: Gradient, by_survival: Array, moves: Array, offspring: Array) -> Array:
    """Return what changes in each stage's rates do to the measure, to first order.

    `by_survival` is the change of U that comes from survival. `moves` is the change of U that
    comes from the survivors' fates, in which staying takes up the balance. `offspring` is the
    change of F.
    """

    def effect(change: Array, slope: Array) -> Array:
        return np.where(change == 0, 0, change * slope).sum(axis=-2)

    traded = slopes.U - np.diagonal(slopes.U, axis1=-2, axis2=-1)[..., None, :]
    changes = (by_survival, np.tril(moves, -1), np.triu(moves, 1), offspring)
    return np.stack(list(map(effect, changes, (slopes.U, traded, traded, slopes.F))), axis=-1)


def elasticities(slopes: Gradient, U: Array, F: Array) -> Array:
    """Return the relative change of the measure for a relative change of each rate."""
    return ratio(effects(slopes, U, U, F), slopes.value[:, None, None], np.nan)


def sensitivities(slopes: Gradient, U: Array, F: Array, birth: Array) -> tuple[Array, Array]:
    """Return the rates of one model, and the derivatives by them.

    A rate's entries keep their proportions. If it is 0, survivors would stay, movers would go to
    the neighbouring stage, and offspring would be born like the others.
    """
    n = len(U)
    survival = U.sum(axis=0)
    entries = (U, np.tril(U, -1), np.triu(U, 1), F)
    if_absent = (np.eye(n), np.eye(n, k=-1), np.eye(n, k=1), birth[:, None])
    totals = [part.sum(axis=0) for part in entries]
    fates, later, earlier, young = (
        np.where(total > 0, ratio(part, total), otherwise)
        for part, total, otherwise in zip(entries, totals, if_absent, strict=True)
    )
    values = np.stack([survival, *ratio(totals[1:3], survival), totals[3]], axis=-1)
    return values, effects(slopes, fates, (later + earlier) * survival, young)[0]


def integral(weighted_sum: Callable[[Array, Array], Array], noise: float) -> Array:
    """Return the integral over a path from 0 to 1, by the tanh-sinh rule.

    `weighted_sum` gets nodes (k, 2), each as 1 - t and t, and their weights. The nodes crowd
    towards both ends, where survival near 1 or a fecundity of 0 makes derivatives peak.
    `scipy.integrate.quad_vec` takes one node at a time: see benchmarks/drivers.py.
    """
    total = np.zeros(())
    for level in range(FINEST + 1):
        step = REACH / 2 ** (level + 3)
        k = np.arange(-(2 ** (level + 3)), 2 ** (level + 3) + 1)
        u = step * (k[1::2] if level else k)
        nodes = 1 / (1 + np.exp(np.pi * np.outer(np.sinh(u), [1, -1])))
        weights = step * np.pi * np.cosh(u) * nodes.prod(axis=1)
        previous = total
        total = total / 2 + weighted_sum(nodes, weights)
        if not np.isfinite(total).all():
            break
        allowed = (TOLERANCE if level < FINEST else ROUGH) * np.abs(total).sum() + noise
        if level and np.abs(total - previous).sum() <= allowed:
            return total
    raise InputError("the integral does not converge")
