"""What derivatives and contrasts cost."""

from collections.abc import Callable
from functools import partial
from unittest import mock

import numpy as np
import scipy
from measuring import Rows, duration, seconds, speedup

import lifeluck as ll
from lifeluck.base.measures import WITH_DERIVATIVES


def shrub(bins: int, vigour: float = 1.0) -> ll.IPM:
    return ll.IPM(
        0,
        10,
        survival=lambda z: 0.95 / (1 + np.exp(1 - 0.6 * vigour * z)),
        growth=lambda z: ll.Normal(vigour + 0.85 * z, 0.6),
        fecundity=lambda z: 0.02 * z**2,
        offspring=lambda z: ll.Normal(1.5 + 0.05 * z, 0.4),
        bins=bins,
    )


def _by_quad_vec(weighted_sum: Callable[..., np.ndarray], noise: float) -> np.ndarray:
    """Integrate on the logit scale, without which SciPy steps over peaks at the ends."""

    def integrand(u: float) -> np.ndarray:
        node = scipy.special.expit([[-u, u]])
        return weighted_sum(node, node.prod(axis=1))

    return scipy.integrate.quad_vec(integrand, -38, 38, epsabs=noise, epsrel=1e-8)[0]


def drivers() -> Rows:
    for bins, repeats in ((10, 7), (100, 3), (500, 2)):
        model = shrub(bins)
        row = seconds(partial(ll.luck_table, model), 2 * repeats)
        worst = max(
            seconds(partial(ll.sensitivity, model, name), repeats) for name in WITH_DERIVATIVES
        )
        yield (
            f"All derivatives of the slowest measure, for a {bins}-bin IPM",
            f"{worst / row:.1f} rows of `luck_table` ({duration(worst)} against {duration(row)})",
        )
    work = partial(ll.contrast, shrub(10), shrub(10, 1.3), "lro_var")
    ours = seconds(work)
    with mock.patch("lifeluck.chain.rates.integral", _by_quad_vec):
        theirs = seconds(work, 2)
    yield speedup("`contrast` on 10 stages, against `scipy.integrate.quad_vec`", ours, theirs)
