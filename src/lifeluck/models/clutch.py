"""Clutch laws: how the offspring of one step vary around their mean.

A law is a family indexed by its mean, which comes from F. Stages are the last axis of `mean`.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lifeluck.base.arrays import Array, frozen, ratio
from lifeluck.base.errors import InputError

TOLERANCE = 1e-9


class Clutch(ABC):
    """The distribution of one step's offspring, given its mean."""

    by_stage = False  # whether it has parameters by stage, and so needs the means of all

    @abstractmethod
    def moments(self, mean: Array) -> list[Array]:
        """The mean, then the second, third and fourth central moments."""

    @abstractmethod
    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        """The chances of no offspring and of some, each accurate when tiny."""

    @abstractmethod
    def pmf(self, mean: Array, max_count: int) -> Array:
        """The chances of 0..max_count offspring, along a new first axis."""

    @abstractmethod
    def pgf_complement(self, mean: Array, z: Array) -> Array:
        """1 - E[z^clutch], for complex z with |z| < 1 that broadcasts against `mean`."""

    def problem(self, mean: Array) -> str:
        """Why this law cannot have these means by stage; empty if it can."""
        return ""


def _counts(mean: Array, max_count: int) -> Array:
    return np.arange(max_count + 1.0).reshape(-1, *[1] * mean.ndim)


def _first_problem(wrong: Array, values: Array, message: str) -> str:
    for stage in np.flatnonzero(wrong):
        return f"stage {stage + 1} " + message.format(f"{values[stage]:.10g}")
    return ""


@dataclass(frozen=True)
class Poisson(Clutch):
    """Variance equal to the mean."""

    def moments(self, mean: Array) -> list[Array]:
        return [mean, mean, mean, mean + 3 * mean**2]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return np.exp(-mean), -np.expm1(-mean)

    def pmf(self, mean: Array, max_count: int) -> Array:
        k = _counts(mean, max_count)
        return np.exp(scipy.special.xlogy(k, mean) - mean - scipy.special.gammaln(k + 1))

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return -np.expm1(mean * (z - 1))


@dataclass(frozen=True)
class Bernoulli(Clutch):
    """One offspring or none."""

    def moments(self, mean: Array) -> list[Array]:
        variance = mean * np.maximum(1 - mean, 0)
        return [mean, variance, variance * (1 - 2 * mean), variance * (1 - 3 * variance)]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return np.maximum(1 - mean, 0), np.minimum(mean, 1)

    def pmf(self, mean: Array, max_count: int) -> Array:
        k = _counts(mean, max_count)
        none, one = self.none_and_some(mean)
        return (k == 0) * none + (k == 1) * one

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return mean * (1 - z)

    def problem(self, mean: Array) -> str:
        message = "has a mean clutch of {}, but a Bernoulli clutch is at most 1"
        return _first_problem(mean > 1 + TOLERANCE, mean, message)


@dataclass(frozen=True)
class Fixed(Clutch):
    """Exactly the mean. Moments take any mean; distributions need whole numbers."""

    def moments(self, mean: Array) -> list[Array]:
        return [mean, *[np.zeros_like(mean)] * 3]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return 1.0 * (mean == 0), 1.0 * (mean > 0)

    def pmf(self, mean: Array, max_count: int) -> Array:
        return 1.0 * (_counts(mean, max_count) == self._whole(mean))

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return 1 - z ** self._whole(mean)

    @staticmethod
    def _whole(mean: Array) -> Array:
        whole = np.round(mean)
        for place in np.argwhere(np.abs(mean - whole) > TOLERANCE * mean):
            raise InputError(
                f"stage {place[-1] + 1} has a fixed clutch of {mean[tuple(place)]:.10g}, "
                "but a distribution of offspring needs whole numbers"
            )
        return whole


@dataclass(frozen=True)
class NegativeBinomial(Clutch):
    """Overdispersed: the variance is mean + mean² / size."""

    size: float = 1.0

    def __post_init__(self) -> None:
        if not 0 < self.size < np.inf:
            raise InputError(f"a negative binomial's size must be above 0, not {self.size}")

    def moments(self, mean: Array) -> list[Array]:
        variance = mean + mean**2 / self.size
        fourth = variance + (6 / self.size + 3) * variance**2
        return [mean, variance, variance * (1 + 2 * mean / self.size), fourth]

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        return Poisson().none_and_some(self.size * np.log1p(mean / self.size))

    def pmf(self, mean: Array, max_count: int) -> Array:
        k, special = _counts(mean, max_count), scipy.special
        log_ways = -special.betaln(self.size, k + 1) - np.log(self.size + k)
        log_none = -self.size * np.log1p(mean / self.size)
        return np.exp(log_ways + log_none + special.xlogy(k, mean / (mean + self.size)))

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return -np.expm1(-self.size * scipy.special.log1p(mean * (1 - z) / self.size))


def _mixture_moments(chances: list[Array], parts: list[list[Array]]) -> list[Array]:
    """Central moments of a mixture, from those of its parts."""
    mean = sum(chance * part[0] for chance, part in zip(chances, parts, strict=True))
    moments = [np.asarray(mean), *np.zeros((3, *np.shape(mean)))]
    for chance, (part_mean, second, third, fourth) in zip(chances, parts, strict=True):
        gap = part_mean - mean
        moments[1] += chance * (second + gap**2)
        moments[2] += chance * (third + 3 * second * gap + gap**3)
        moments[3] += chance * (fourth + 4 * third * gap + 6 * second * gap**2 + gap**4)
    return moments


class Breeding(Clutch):
    """Breed with `probability` (one number, or one a stage), then draw a clutch from `law`.

    F holds the overall mean: the probability times the mean clutch of a breeder.
    """

    by_stage = True

    def __init__(self, probability: ArrayLike, law: "str | Clutch" = "poisson") -> None:
        self.probability = frozen(probability, "the breeding probability")
        self.law = clutch_law(law)

    def moments(self, mean: Array) -> list[Array]:
        breeders = self.law.moments(ratio(mean, self.probability))
        others = [np.zeros_like(mean)] * 4
        return _mixture_moments([self.probability, 1 - self.probability], [breeders, others])

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        none, some = self.law.none_and_some(ratio(mean, self.probability))
        return 1 - self.probability + self.probability * none, self.probability * some

    def pmf(self, mean: Array, max_count: int) -> Array:
        pmf = self.probability * self.law.pmf(ratio(mean, self.probability), max_count)
        pmf[0] += 1 - self.probability
        return pmf

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return self.probability * self.law.pgf_complement(ratio(mean, self.probability), z)

    def problem(self, mean: Array) -> str:
        if self.probability.shape not in ((), mean.shape):
            return f"{self.probability.size} breeding probabilities for {mean.size} stages"
        chance = np.broadcast_to(self.probability, mean.shape)
        outside = ~((chance >= 0) & (chance <= 1))
        return (
            _first_problem(outside, chance, "has a breeding probability of {}")
            or _first_problem((chance == 0) & (mean > 0), mean, "never breeds, but F gives {}")
            or self.law.problem(ratio(mean, chance))
        )


class ClutchTable(Clutch):
    """`probabilities[k, j]` is the chance of k offspring in stage j.

    At a lower mean, as for weighted offspring, each offspring is kept with one same chance.
    """

    by_stage = True

    def __init__(self, probabilities: ArrayLike) -> None:
        self.probabilities = frozen(probabilities, "the clutch table")
        if self.probabilities.ndim != 2:
            raise InputError("a clutch table needs a row for each count and a column a stage")
        self.mean = np.arange(len(self.probabilities)) @ self.probabilities

    def _thinned(self, mean: Array) -> Array:
        kept = np.minimum(ratio(mean, self.mean), 1)
        kept[kept > 1 - TOLERANCE] = 1
        pmf = np.zeros((len(self.probabilities), *mean.shape))
        for row in self.probabilities[::-1]:  # Horner's rule on the generating function
            pmf[1:] = pmf[1:] * (1 - kept) + pmf[:-1] * kept
            pmf[0] = pmf[0] * (1 - kept) + row
        return pmf

    def moments(self, mean: Array) -> list[Array]:
        pmf = self._thinned(mean)
        parts = [Fixed().moments(np.full(mean.shape, float(k))) for k in range(len(pmf))]
        return _mixture_moments(list(pmf), parts)

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        pmf = self._thinned(mean)
        return pmf[0], pmf[1:].sum(axis=0)

    def pmf(self, mean: Array, max_count: int) -> Array:
        pmf = self._thinned(mean)[: max_count + 1]
        return np.concatenate([pmf, np.zeros((max_count + 1 - len(pmf), *mean.shape))])

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return np.asarray(sum(row * (1 - z**k) for k, row in enumerate(self._thinned(mean))))

    def problem(self, mean: Array) -> str:
        if self.mean.shape != mean.shape:
            return f"the clutch table has {self.mean.size} columns for {mean.size} stages"
        least, total = self.probabilities.min(axis=0), self.probabilities.sum(axis=0)
        differs = ~np.isclose(self.mean, mean, rtol=TOLERANCE, atol=0)
        return (
            _first_problem(~(least >= 0), least, "has a clutch probability of {}")
            or _first_problem(abs(total - 1) > TOLERANCE, total, "has clutch chances summing to {}")
            or _first_problem(differs, self.mean, "has a mean of {} in the clutch table, unlike F")
        )


_NAMED: dict[str, Clutch] = {
    "poisson": Poisson(),
    "bernoulli": Bernoulli(),
    "fixed": Fixed(),
    "negative_binomial": NegativeBinomial(),
}


def clutch_law(law: "str | Clutch") -> Clutch:
    """A law from its name. "negative_binomial:0.5" sets the size, which is 1 by default."""
    if isinstance(law, Clutch):
        return law
    name, _, size = str(law).lower().partition(":")
    if name in _NAMED and not size:
        return _NAMED[name]
    if name == "negative_binomial" and size.replace(".", "", 1).isdecimal():
        return NegativeBinomial(float(size))
    raise InputError(f"unknown clutch law {law!r}: use {', '.join(_NAMED)} or a Clutch")


_STORED: dict[str, type[Clutch]] = {
    law.__name__: law
    for law in (Poisson, Bernoulli, Fixed, NegativeBinomial, Breeding, ClutchTable)
}


def to_data(law: Clutch) -> dict[str, Any]:
    """A law as its class and arguments, for a saved collection."""
    if _STORED.get(type(law).__name__) is not type(law):
        raise InputError(f"a clutch law of your own ({type(law).__name__}) cannot be saved")
    arguments = {name: value for name, value in vars(law).items() if name != "mean"}
    return {"class": type(law).__name__} | arguments


def from_data(data: dict[str, Any]) -> Clutch:
    arguments = {name: from_data(x) if isinstance(x, dict) else x for name, x in data.items()}
    return _STORED[str(arguments.pop("class"))](**arguments)
