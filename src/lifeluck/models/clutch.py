"""Clutch laws: how the offspring of one step vary around their mean.

A law is a family indexed by its mean, which comes from F. Stages are the last axis of `mean`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lifeluck.base.arrays import Array, frozen, ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.models.rates import Rate, at_sizes, depends_on_size

TOLERANCE = 1e-9
_CHANCE = "the breeding probability"


class Clutch(ABC):
    """A clutch law: the distribution of the offspring of one time step, given its mean.

    Notes
    -----
    The mean comes from F, and stages are its last axis. For a law of your own, subclass this and
    write the four abstract methods.

    Examples
    --------
    >>> isinstance(Poisson(), Clutch)
    True
    """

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

    def for_stages(self, model: Any) -> "Clutch":
        """This law, with what it has by stage or size in the order of the model's stages."""
        return self


def _counts(mean: Array, max_count: int) -> Array:
    return np.arange(max_count + 1.0).reshape(-1, *[1] * mean.ndim)


def _first_problem(wrong: Array, values: Array, message: str) -> str:
    for stage in np.flatnonzero(wrong):
        return f"stage {stage + 1} " + message.format(f"{values[stage]:.10g}")
    return ""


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

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        # -expm1(mean (z - 1)) by real functions of the half angle, which are five times as fast.
        shrink, tangent = np.expm1(mean * (z.real - 1)), np.tan(mean * (z.imag / 2))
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
        return (k == 0) * none + (k == 1) * one

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return mean * (1 - z)

    def problem(self, mean: Array) -> str:
        message = "has a mean clutch of {}, but a Bernoulli clutch is at most 1"
        return _first_problem(mean > 1 + TOLERANCE, mean, message)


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

    @staticmethod
    def counts(mean: Array) -> Array:
        """The means as whole numbers, which they must be."""
        counts = np.round(mean)
        for place in np.argwhere(np.abs(mean - counts) > TOLERANCE * mean):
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


def _mixture_moments(chances: Array, parts: Iterable[Array]) -> list[Array]:
    """Central moments of a mixture, from those of its parts, which lie along the first axis."""
    means, second, third, fourth = parts
    mean = (chances * means).sum(axis=0)
    gap = means - mean
    square = gap * gap
    about_mean = (
        second + square,
        third + gap * (3 * second + square),
        fourth + 4 * third * gap + square * (6 * second + square),
    )
    return [mean, *((chances * moment).sum(axis=0) for moment in about_mean)]


class Breeding(Clutch):
    """Breed with some probability, and then draw a clutch from another law.

    Parameters
    ----------
    probability : one number; one for each stage, in order or by name; a function of size; or a
        regression fitted on size.
    law : the law of a breeder's clutch, by name or as a `Clutch`.

    Notes
    -----
    F holds the overall mean: the probability times the mean clutch of a breeder.

    Examples
    --------
    >>> Breeding(0.25, "fixed").pmf(np.array([0.5]), 2).ravel()
    array([0.75, 0.  , 0.25])
    """

    by_stage = True

    def __init__(self, probability: Rate, law: "str | Clutch" = "poisson") -> None:
        self._given, self.law = probability, clutch_law(law)
        if isinstance(probability, dict) or depends_on_size(probability):
            probability = np.nan  # until a model says what its stages are
        self.probability = frozen(probability, _CHANCE)

    def averaged(self, nodes: Iterable[tuple[Array, float]]) -> "Breeding":
        """With a function of size replaced by its mean over some (sizes, weight)."""
        if not depends_on_size(self._given):
            return self
        chance = sum(weight * at_sizes(self._given, sizes, _CHANCE) for sizes, weight in nodes)
        return Breeding(np.where(np.abs(chance - 1) < 1e-14, 1, chance), self.law)

    def for_stages(self, model: Any) -> "Breeding":
        given, law = self._given, self.law.for_stages(model)
        if hasattr(given, "keys"):
            given = model.by_stage(given, _CHANCE)
        if given is self._given and law is self.law and not depends_on_size(given):
            return self
        return Breeding(given, law).averaged([(model.sizes, 1.0)])

    def moments(self, mean: Array) -> list[Array]:
        chance = np.broadcast_to(self.probability, mean.shape)
        breeders = self.law.moments(ratio(mean, chance))
        parts = (np.array([moment, np.zeros_like(moment)]) for moment in breeders)
        return _mixture_moments(np.array([chance, 1 - chance]), parts)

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
    """Clutches that follow a table of chances, such as the frequencies seen in the field.

    Parameters
    ----------
    probabilities : (counts, n); entry [k, j] is the chance of k offspring in stage j. In a
        DataFrame, the index holds the counts and the columns may name the stages.

    Notes
    -----
    F must have the table's means. At a lower mean, as for weighted offspring, each offspring is
    kept with one same chance.

    Examples
    --------
    >>> ClutchTable([[1, 0.2], [0, 0.3], [0, 0.5]]).mean
    array([0. , 1.3])
    """

    by_stage = True

    def __init__(self, probabilities: ArrayLike) -> None:
        self._frame: Any = None
        if hasattr(probabilities, "columns"):
            probabilities = self._frame = _every_count(probabilities)
        self.probabilities = frozen(probabilities, "the clutch table")
        if self.probabilities.ndim != 2:
            raise InputError("a clutch table needs a row for each count and a column a stage")
        self.mean = np.arange(len(self.probabilities)) @ self.probabilities
        self._possible = np.flatnonzero(self.probabilities.any(axis=1))

    def for_stages(self, model: Any) -> "ClutchTable":
        if self._frame is None:
            return self
        rows = self._frame.iterrows()
        return ClutchTable([model.by_stage(row, "the clutch table", None) for _, row in rows])

    def _kept(self, mean: Array) -> Array:
        kept = ratio(mean, self.mean)
        return np.where(kept > 1 - TOLERANCE, 1, kept)

    def _rows(self, ndim: int) -> tuple[Array, Array]:
        """The possible counts and their chances, along an axis before `ndim` others."""
        shape = (len(self._possible), *[1] * (ndim - 1), -1)
        return self._possible.reshape(shape), self.probabilities[self._possible].reshape(shape)

    def moments(self, mean: Array) -> list[Array]:
        counts, chances = self._rows(mean.ndim)
        one = Bernoulli().moments(self._kept(mean))
        parts = [counts * moment for moment in one]
        parts[3] += 3 * counts * (counts - 1) * one[1] ** 2
        return _mixture_moments(chances, parts)

    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        counts, chances = self._rows(mean.ndim)
        log_none = scipy.special.xlog1py(counts, -self._kept(mean))
        return (chances * np.exp(log_none)).sum(axis=0), (chances * -np.expm1(log_none)).sum(axis=0)

    def pmf(self, mean: Array, max_count: int) -> Array:
        kept, padded = self._kept(mean), np.zeros((max_count + 1, *mean.shape))
        pmf = padded[: len(self.probabilities)]
        for row in self.probabilities[::-1]:  # Horner's rule on the generating function
            pmf[1:] = pmf[1:] * (1 - kept) + pmf[:-1] * kept
            pmf[0] = pmf[0] * (1 - kept) + row
        return padded

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        one = 1 - self._kept(mean) * (1 - z)
        return np.asarray(sum(self.probabilities[k] * (1 - one**k) for k in self._possible))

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


def _every_count(frame: Any) -> Any:
    counts = [whole(count, "a count in the index of a clutch table") for count in frame.index]
    if len(set(counts)) < len(counts):
        raise InputError("the index of a clutch table holds a count twice")
    return frame.set_axis(counts).reindex(range(max(counts, default=0) + 1), fill_value=0.0)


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
    arguments = {
        name: value for name, value in vars(law).items() if name != "mean" and name[0] != "_"
    }
    return {"class": type(law).__name__} | arguments


def from_data(data: dict[str, Any]) -> Clutch:
    arguments = {name: from_data(x) if isinstance(x, dict) else x for name, x in data.items()}
    return _STORED[str(arguments.pop("class"))](**arguments)
