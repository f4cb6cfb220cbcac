"""The small fits of Appendix C: size at age 2, the change in crowding, and Kendall's test."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.quadrature import Normal
from lifeluck.papers.snyder2018.idaho import student_density


def _likeliest(density: Callable[..., Array], start: Sequence[float], what: str) -> Array:
    """Find the parameters of greatest likelihood, among those that give a valid density."""

    def loss(parameters: Array) -> float:
        with np.errstate(all="ignore"):
            return float(np.nan_to_num(-np.log(density(*parameters)).sum(), nan=np.inf))

    options = {"xatol": 1e-6, "fatol": 1e-8, "maxfev": 5000}
    found = scipy.optimize.minimize(loss, start, method="Nelder-Mead", options=options)
    if not found.success:
        raise InputError(f"the fit of {what} does not converge")
    return found.x


def mixture_density(z: Array, small: Normal, f: float, d: float, sigma: float) -> Array:
    """A share `f` is still too small to measure, and the rest are normal."""
    return f * small.pdf(z) + (1 - f) * Normal(d, sigma).pdf(z)


def second_size(z: Array, small: Normal) -> dict[str, float]:
    """Fit a row of Table C2, from the log areas at age 2."""

    def density(logit: float, d: float, log_sigma: float) -> Array:
        return mixture_density(z, small, scipy.special.expit(logit), d, np.exp(log_sigma))

    logit, d, log_sigma = _likeliest(density, [0.1, np.quantile(z, 0.8), 0.1], "size at age 2")
    return {"f": scipy.special.expit(logit), "d": d, "sigma": np.exp(log_sigma)}


def crowding_change(w: Array, next_w: Array) -> dict[str, float]:
    """Fit a row of Table C4: Student's t, whose centre and scale are linear in this year's w."""

    def density(a: float, b: float, a_scale: float, b_scale: float, df: float) -> Array:
        return student_density(next_w, a + b * w, a_scale + b_scale * w, df)

    slope, intercept = np.polyfit(w, next_w, 1)
    start = [intercept, slope, np.std(next_w - slope * w), 0.01, 4]
    found = _likeliest(density, start, "the change in crowding")
    return dict(zip(["a_W", "b_W", "a_sigma", "b_sigma", "df"], found, strict=True))


def kendall(x: Array, y: Array) -> dict[str, float]:
    """Return τ-b and its two-sided p, as R's Kendall package gives them.

    That package ties values that are equal in single precision, and corrects p for continuity,
    which scipy.stats.kendalltau cannot.
    """
    signs = [np.sign(v[:, None] - v).astype(float) for v in np.array([x, y], np.float32)]
    n = len(x)
    score = (signs[0] * signs[1]).sum() / 2
    # The variance of the score under ties needs the untied pairs and triples of x and of y.
    pairs = [np.square(s).sum() for s in signs]
    triples = [np.square(s.sum(axis=1)).sum() - p for s, p in zip(signs, pairs, strict=True)]
    if not all(pairs):
        raise InputError("all seedlings have the same crowding, or the same size at age 2")
    variance = (math.prod(triples) / (n - 2) + math.prod(pairs) / 2) / (n * (n - 1))
    return {
        "tau": 2 * score / math.sqrt(math.prod(pairs)),
        "p": math.erfc(max(abs(score) - 1, 0) / math.sqrt(2 * variance)),
    }
