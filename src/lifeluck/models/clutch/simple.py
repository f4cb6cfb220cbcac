"""The clutch laws that are alike in every stage, and so have names."""

import re
from dataclasses import dataclass

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.clutch.law import (
    TOLERANCE,
    Clutch,
    StageName,
    first_problem,
    thinned_successes,
)


def _counts(mean: Array, max_count: int) -> Array:
    return np.arange(max_count + 1.0).reshape(-1, *[1] * mean.ndim)


@dataclass(frozen=True)
class Poisson(Clutch):
    """Offspring that come independently of each other. This is the default law.

    Notes
    -----
    With mean m, the chance of k offspring is exp(-m) m^k / k!, and the variance is m.

    Examples
    --------
    >>> Poisson().pmf(np.array([1.0]), 2).ravel().round(3)
    array([0.368, 0.368, 0.184])
    """

    def moments(self, mean: Array) -> list[Array]:
        return [mean, mean, mean, mean + 3 * mean**2]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return np.exp(-mean), -np.expm1(-mean)

    def pmf(self, mean: Array, max_count: int) -> Array:
        k = _counts(mean, max_count)
        return np.exp(scipy.special.xlogy(k, mean) - mean - scipy.special.gammaln(k + 1))

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        none, some = self.none_and_some(mean * chance)
        return none, some, mean * none

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        exponent = mean * (z.real - 1)
        if (exponent < -40).all():  # 1 - exp(-40) rounds to 1. Large clutches mostly end here.
            return np.ones(exponent.shape, complex)
        # -expm1(mean (z - 1)) by real functions of the half angle, which are five times as fast.
        shrink = np.expm1(exponent)
        tangent = np.tan(mean * (z.imag / 2))
        sine = 2 * (shrink + 1) * tangent / (1 + tangent * tangent)
        return sine * (tangent - 1j) - shrink


@dataclass(frozen=True)
class Bernoulli(Clutch):
    """One offspring or none.

    Notes
    -----
    The mean m is the chance of one, and so at most 1. The variance is m (1 - m).

    Examples
    --------
    >>> Bernoulli().pmf(np.array([0.3]), 2).ravel()
    array([0.7, 0.3, 0. ])
    """

    def moments(self, mean: Array) -> list[Array]:
        variance = mean * np.maximum(1 - mean, 0)
        return [mean, variance, variance * (1 - 2 * mean), variance * (1 - 3 * variance)]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return np.maximum(1 - mean, 0), np.minimum(mean, 1)

    def pmf(self, mean: Array, max_count: int) -> Array:
        k = _counts(mean, max_count)
        none, one = self.none_and_some(mean)
        return np.select([k == 0, k == 1], [none, one])

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        return thinned_successes(self, mean, chance)

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return mean * (1 - z)

    def problem_by_name(self, mean: Array, stage_name: StageName) -> str:
        message = "has a mean clutch of {}, but a Bernoulli clutch is at most 1"
        return first_problem(mean > 1 + TOLERANCE, mean, message, stage_name)


@dataclass(frozen=True)
class Fixed(Clutch):
    """Always exactly the mean, so that there is no fecundity luck.

    Notes
    -----
    Moments take any mean; distributions and simulations need whole numbers.

    Examples
    --------
    >>> Fixed().pmf(np.array([2.0]), 2).ravel()
    array([0., 0., 1.])
    """

    def moments(self, mean: Array) -> list[Array]:
        return [mean, *[np.zeros_like(mean)] * 3]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return 1.0 * (mean == 0), 1.0 * (mean > 0)

    def pmf(self, mean: Array, max_count: int) -> Array:
        return 1.0 * (_counts(mean, max_count) == self.counts(mean))

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return 1 - z ** self.counts(mean)

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        counts = np.round(mean)
        counts = np.where(np.abs(mean - counts) > TOLERANCE * mean, np.nan, counts)
        log_none = scipy.special.xlog1py(counts, -chance)
        slope = counts * (1 - chance) ** np.maximum(counts - 1, 0)
        return np.exp(log_none), -np.expm1(log_none), slope

    @staticmethod
    def counts(mean: Array) -> Array:
        """Return the means as whole numbers, which they must be."""
        counts = np.round(mean)
        fractional = np.argwhere(np.abs(mean - counts) > TOLERANCE * mean)
        if len(fractional):
            place = fractional[0]
            raise InputError(
                f"stage {place[-1] + 1} has a fixed clutch of {mean[tuple(place)]:.10g}, "
                "but a distribution of offspring needs whole numbers"
            )
        return counts


@dataclass(frozen=True)
class NegativeBinomial(Clutch):
    """Clutches that vary more than Poisson ones.

    Parameters
    ----------
    size : above 0, as in R's dnbinom. The smaller it is, the more clutches vary.

    Notes
    -----
    With mean m, the variance is m + m² / size.

    Examples
    --------
    >>> NegativeBinomial(size=0.5).moments(np.array([2.0]))[1]
    array([10.])
    """

    size: float = 1.0

    def __post_init__(self) -> None:
        if isinstance(self.size, str) or not 0 < self.size < np.inf:
            raise InputError(f"a negative binomial's size must be above 0, not {self.size}")

    def moments(self, mean: Array) -> list[Array]:
        variance = mean + mean**2 / self.size
        fourth = variance + (6 / self.size + 3) * variance**2
        return [mean, variance, variance * (1 + 2 * mean / self.size), fourth]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return Poisson().none_and_some(self.size * np.log1p(mean / self.size))

    def pmf(self, mean: Array, max_count: int) -> Array:
        k = _counts(mean, max_count)
        special = scipy.special
        log_ways = -special.betaln(self.size, k + 1) - np.log(self.size + k)
        log_none = -self.size * np.log1p(mean / self.size)
        return np.exp(log_ways + log_none + special.xlogy(k, mean / (mean + self.size)))

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        none, some = self.none_and_some(mean * chance)
        return none, some, mean * none / (1 + mean * chance / self.size)

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return -np.expm1(-self.size * scipy.special.log1p(mean * (1 - z) / self.size))


_NAMED: dict[str, Clutch] = {
    "poisson": Poisson(),
    "bernoulli": Bernoulli(),
    "fixed": Fixed(),
    "negative_binomial": NegativeBinomial(),
}


def clutch_law(law: "str | Clutch") -> Clutch:
    """Return a law from its name. "negative_binomial:0.5" sets the size, which is 1 by default."""
    if isinstance(law, Clutch):
        return law
    name, _, size = str(law).lower().partition(":")
    if name in _NAMED and not size:
        return _NAMED[name]
    if name == "negative_binomial" and re.fullmatch(r" *(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", size):
        return NegativeBinomial(float(size))
    raise InputError(f"unknown clutch law {law!r}: use {', '.join(_NAMED)} or a Clutch")
