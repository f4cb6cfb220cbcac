"""The clutch laws that have parameters of their own in each stage."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lifeluck.base.arrays import Array, frozen, ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.models.clutch.law import (
    TOLERANCE,
    Clutch,
    StageName,
    first_problem,
    law_problem,
    thinned_successes,
)
from lifeluck.models.clutch.simple import Bernoulli, clutch_law
from lifeluck.models.rates import Rate, at_sizes, depends_on_size

_CHANCE = "the breeding probability"


def _mixture_moments(chances: Array, parts: Iterable[Array]) -> list[Array]:
    """Return a mixture's central moments, from those of its parts along the first axis."""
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
        self._given = probability
        self.law = clutch_law(law)
        if isinstance(probability, dict) or depends_on_size(probability):
            probability = np.nan  # until a model says what its stages are
        self.probability = frozen(probability, _CHANCE)

    def __repr__(self) -> str:
        chance = self.probability
        shown = f"{chance:.4g}" if chance.ndim == 0 and not np.isnan(chance) else "by stage"
        return f"<Breeding: chance {shown}, then {self.law!r}>"

    def averaged(self, nodes: Iterable[tuple[Array, float]]) -> "Breeding":
        """Return this law, with a chance that depends on size averaged over (sizes, weight)."""
        if not depends_on_size(self._given):
            return self
        chance = sum(weight * at_sizes(self._given, sizes, _CHANCE) for sizes, weight in nodes)
        return Breeding(np.where(np.abs(chance - 1) < 1e-14, 1, chance), self.law)

    def for_stages(self, model: Any) -> "Breeding":
        given = self._given
        law = self.law.for_stages(model)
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

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        breeds = self.probability
        none, some, slope = self.law.successes(ratio(mean, breeds), chance)
        return 1 - breeds + breeds * none, breeds * some, breeds * slope

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        return self.probability * self.law.pgf_complement(ratio(mean, self.probability), z)

    def problem_by_name(self, mean: Array, stage_name: StageName) -> str:
        if self.probability.shape not in ((), mean.shape):
            return f"{self.probability.size} breeding probabilities for {mean.size} stages"
        chance = np.broadcast_to(self.probability, mean.shape)
        outside = ~((chance >= 0) & (chance <= 1))
        barren = (chance == 0) & (mean > 0)
        return (
            first_problem(outside, chance, "has a breeding probability of {}", stage_name)
            or first_problem(barren, mean, "never breeds, but F gives {}", stage_name)
            or law_problem(self.law, ratio(mean, chance), stage_name)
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
    kept with equal chance.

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
            raise InputError("a clutch table needs counts as its rows and stages as its columns")
        self.mean = np.arange(len(self.probabilities)) @ self.probabilities
        self._possible = np.flatnonzero(self.probabilities.any(axis=1))

    def __repr__(self) -> str:
        counts, stages = self.probabilities.shape
        return f"<ClutchTable: 0 to {counts - 1} offspring, {stages} stages>"

    def for_stages(self, model: Any) -> "ClutchTable":
        if self._frame is None:
            return self
        rows = self._frame.iterrows()
        return ClutchTable([model.by_stage(row, "the clutch table", None) for _, row in rows])

    def _kept(self, mean: Array) -> Array:
        kept = ratio(mean, self.mean)
        return np.where(kept > 1 - TOLERANCE, 1, kept)

    def _rows(self, ndim: int) -> tuple[Array, Array]:
        """Return the possible counts and their chances, along an axis before `ndim` others."""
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
        kept = self._kept(mean)
        padded = np.zeros((max_count + 1, *mean.shape))
        pmf = padded[: len(self.probabilities)]
        for row in self.probabilities[::-1]:  # Horner's rule on the generating function
            pmf[1:] = pmf[1:] * (1 - kept) + pmf[:-1] * kept
            pmf[0] = pmf[0] * (1 - kept) + row
        return padded

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        return thinned_successes(self, mean, chance)

    def pgf_complement(self, mean: Array, z: Array) -> Array:
        one = 1 - self._kept(mean) * (1 - z)
        return np.asarray(sum(self.probabilities[k] * (1 - one**k) for k in self._possible))

    def problem_by_name(self, mean: Array, stage_name: StageName) -> str:
        if self.mean.shape != mean.shape:
            return f"the clutch table has {self.mean.size} columns for {mean.size} stages"
        least = self.probabilities.min(axis=0)
        total = self.probabilities.sum(axis=0)
        not_one = abs(total - 1) > TOLERANCE
        differs = ~np.isclose(self.mean, mean, rtol=TOLERANCE, atol=0)
        unlike = "has a mean of {} in the clutch table, unlike F"
        return (
            first_problem(~(least >= 0), least, "has a clutch probability of {}", stage_name)
            or first_problem(not_one, total, "has clutch chances summing to {}", stage_name)
            or first_problem(differs, self.mean, unlike, stage_name)
        )


def _every_count(frame: Any) -> Any:
    counts = [whole(count, "a count in the index of a clutch table") for count in frame.index]
    if len(set(counts)) < len(counts):
        raise InputError("the index of a clutch table holds a count twice")
    return frame.set_axis(counts).reindex(range(max(counts, default=0) + 1), fill_value=0.0)
