"""The exact distribution of lifespan or of lifetime reproductive output."""

import math
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from lifeluck.base.arrays import Array, whole
from lifeluck.base.errors import InputError
from lifeluck.base.measures import outcome_label
from lifeluck.chain import generating, inequality
from lifeluck.chain.moments import LifetimeTotal, skewness
from lifeluck.chain.recursion import pmf_by_recursion
from lifeluck.chain.stack import Chain, Reward, mortal_chain
from lifeluck.models.expansions import OneLife, one_life
from lifeluck.questions.results import tidy, unit_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

TAIL = 1e-10
MAX_COUNT = 2**20 - 1
MAX_COUNT_LARGE = 2**13 - 1  # where the transform would be slower than the recursion
RECURSION_COUNT = 1023  # up to here every chance is accurate to rounding, however tiny
TRANSFORM_STATES = 150
TRANSFORM_WORK = 30**3  # the cost of eliminating this many fully connected states


class Distribution:
    """The chance of each lifetime total, as `distribution` returns it.

    Attributes
    ----------
    pmf : (max_count + 1,) array
        pmf[k] is the chance of k offspring, or of living k time steps.
    tail : float
        The chance of more.
    values : (max_count + 1,) array
        The totals. Here, and in `mean`, `variance` and `quantile`, lifespan is in years.
    mean, variance, skewness : float
        These are exact, and so they include the tail.
    p_zero, p_die_before_breeding_stage : float
        The chances of a total of 0, and of dying before any stage that has offspring.
    gini : float
        Inequality, from 0 (all alike) to 1 (one has all): 1 - Σ_k P(total > k)² / mean.

    Examples
    --------
    >>> import lifeluck as ll
    >>> lifespan = ll.distribution(ll.Model([[0.9]], [[0]]), "lifespan")
    >>> lifespan.quantile(0.5), round(lifespan.gini, 3)
    (7.0, 0.474)
    """

    def __init__(
        self, life: OneLife, outcome: str, max_count: float | None, tail: float, cap: float
    ) -> None:
        life = one_life(life)
        self.outcome = outcome
        self.unit = unit_of(life, outcome)
        self._life = life
        self._chain = mortal_chain(life)
        self._reward = self._chain.reward(outcome)
        self._automatic = max_count is None
        if max_count is None:
            self.pmf, self.tail = self._long_enough(tail, checked_count(cap, "cap"))
        else:
            self.pmf, self.tail = self._up_to(checked_count(max_count))

    def _up_to(self, max_count: int, tail: float | None = None) -> tuple[Array, float]:
        """Return the pmf and the mass beyond. It may end sooner, well inside a given `tail`."""
        chain = self._chain
        reward = self._reward
        if max_count > RECURSION_COUNT and _suits_transform(chain, reward):
            exceeds = generating.exceedance(chain, reward, max_count)
            return np.append(1 - exceeds[0], np.abs(np.diff(exceeds))), float(exceeds[-1])
        some = self._chance_of_some
        enough = math.inf if tail is None else some * (1 - tail / 2)
        by_state = pmf_by_recursion(chain, reward, max_count, enough)
        pmf = by_state.reshape(len(by_state), -1) @ chain.cohort.ravel()
        return pmf, max(float(some - pmf[1:].sum()), 0.0)

    def _long_enough(self, tail: float, cap: int) -> tuple[Array, float]:
        """Return the pmf and the mass beyond, to the first count that leaves at most `tail`."""
        if not (isinstance(tail, Real) and 1e-13 <= tail < 1):
            raise InputError(f"the tail mass must be from 1e-13 to below 1, not {tail!r}")
        mean, variance = self._moments
        if not _suits_transform(self._chain, self._reward):
            cap = min(cap, MAX_COUNT_LARGE)
        # Guess as if the totals above 0 were exponential, with the same two moments.
        guess = (variance / mean + mean) / 2 * -math.log(tail) if mean > 0 else 0
        count = 2 ** int(min(guess, MAX_COUNT) + 8).bit_length() - 1
        while True:
            count = min(count, cap)
            pmf, beyond = self._up_to(count, tail)
            exceeds = inequality.exceeds(pmf, beyond)
            small = np.flatnonzero(exceeds <= tail * exceeds[0])
            if small.size:
                return pmf[: small[0] + 1], float(exceeds[small[0]])
            if count == cap:
                return pmf, beyond
            count = 4 * count + 3

    @cached_property
    def _chance_of_some(self) -> float:
        chain = self._chain
        reward = self._reward
        now = chain.collecting(reward) * reward.none_and_some[1]
        return float((chain.until_rewarded(reward).rows(now) * chain.cohort).sum())

    @cached_property
    def _moments(self) -> list[float]:
        total = LifetimeTotal(self._chain, self._reward, order=2)
        return [float(moment[0]) for moment in total.moments]

    @cached_property
    def _whole(self) -> "Distribution":
        """The distribution to its end, so that summaries do not depend on `max_count`."""
        if self._automatic or self.tail <= TAIL * self.pmf[1:].sum():
            return self
        return distribution(self._life, self.outcome)

    @property
    def _known(self) -> tuple[Array, float, float]:
        """The pmf, tail and mean, as the functions of `inequality` take them."""
        return self._whole.pmf, self._whole.tail, self._moments[0]

    @property
    def values(self) -> Array:
        return np.arange(len(self.pmf)) * self.unit

    @property
    def mean(self) -> float:
        return self._moments[0] * self.unit

    @property
    def variance(self) -> float:
        return self._moments[1] * self.unit**2

    @cached_property
    def skewness(self) -> float:
        total = LifetimeTotal(self._chain, self._reward, order=3)
        return float(skewness(total.moments)[0]) if self.mean else math.nan

    @property
    def p_zero(self) -> float:
        return float(self.pmf[0])

    @property
    def p_die_before_breeding_stage(self) -> float:
        return float(self._chain.p_die_before_breeding_stage[0])

    @property
    def modes(self) -> list[int]:
        """The counts that are likelier than their neighbours."""
        return inequality.modes(*self._known[:2])

    @property
    def bimodal(self) -> bool:
        """Whether there are two modes or more, counting one that must lie in the tail."""
        return len(self.modes) + inequality.has_mode_beyond(*self._known) > 1

    @cached_property
    def _gini(self) -> tuple[float, float]:
        return inequality.gini(*self._known)

    @property
    def gini(self) -> float:
        return self._gini[0]

    @property
    def gini_error(self) -> float:
        """How far the unknown shape of the tail could move `gini`."""
        return self._gini[1]

    def top_share(self, fraction: float = 0.01) -> float:
        """Return the share of all offspring, or of all years lived, that the top `fraction` has."""
        return inequality.top_share(*self._known, _probability(fraction))

    def lorenz(self) -> tuple[Array, Array]:
        """Return cumulative shares of individuals, from the least successful, and of the total."""
        return inequality.lorenz(self._whole.pmf, self._moments[0])

    def quantile(self, q: float) -> float:
        """Return the least value whose cumulative chance reaches q, or NaN if in the tail."""
        exceeds = inequality.exceeds(*self._known[:2])
        reached = (exceeds <= (1 - _probability(q)) * (1 + 1e-12)) & (self._whole.pmf > 0)
        return float(reached.argmax()) * self.unit if reached.any() else math.nan

    def kullback_leibler(self, other: "Distribution") -> float:
        """Return the divergence from `other`, in nats, with this one's tail as a last class."""
        p, p_tail = self._known[:2]
        q, q_tail = other._up_to(len(p) - 1)
        tails = (p_tail, q_tail) if min(p_tail, q_tail) > 1e-14 else (0, 0)  # else rounding
        return inequality.kullback_leibler(np.append(p, tails[0]), np.append(q, tails[1]))

    def gram_charlier(self) -> Array:
        """Return the curve that mean, variance and skewness alone would give for `pmf`."""
        if not self.variance:
            raise InputError(f"{self.outcome} is certain, so it has no Gram-Charlier curve")
        counts = np.arange(len(self.pmf))
        return inequality.gram_charlier(counts, self._moments[0], self._moments[1], self.skewness)

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each total: its `value`, `probability`, and chance to `exceed` it."""
        columns = {"probability": self.pmf, "exceed": inequality.exceeds(self.pmf, self.tail)}
        return tidy({"value": self.values}, columns)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the chances on a logarithmic scale, and the mean."""
        from lifeluck.plots.results import chances

        return chances(ax, self.values, self.pmf, self.mean, outcome_label(self.outcome))

    def __repr__(self) -> str:
        return f"<Distribution of {self.outcome} on 0..{len(self.pmf) - 1}, tail {self.tail:.2g}>"


def distribution(
    model: OneLife,
    outcome: str = "lro_raw",
    max_count: float | None = None,
    *,
    tail: float = TAIL,
    cap: float = MAX_COUNT,
) -> Distribution:
    """What is the exact chance of each number of offspring, or of each length of life?

    Parameters
    ----------
    model : Model, Environments or Traits
    outcome : {"lro_raw", "lro", "lifespan"}
        Raw LRO (lifetime reproductive output), weighted LRO, or lifespan in time steps.
    max_count : int, optional
        The last total. Without it, totals go on until at most `tail` of those above 0 lie
        beyond, or until `cap`.
    tail : float
        The share of the totals above 0 that may be left beyond the last.
    cap : int
        The last total at most. For a large model it is never above 8,191.

    Returns
    -------
    Distribution

    Notes
    -----
    With κ_k the chance of a clutch of k and d that of death, the chance of a total of r by
    starting stage is P_r = [κ_r ∘ d + Σ_(k=1..r) κ_k ∘ (P_(r-k) U)] (I - U diag κ_0)^-1
    (Tuljapurkar et al. 2020), accurate however tiny. Past 1,023 totals, a small model uses a
    Fourier transform of the generating function, accurate to about 1e-12.

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.distribution(ll.Model([[0.5]], [[1]]), max_count=2).pmf.round(4)
    array([0.2254, 0.2762, 0.2004])
    """
    return Distribution(model, outcome, max_count, tail, cap)


def checked_count(count: float, name: str = "max_count") -> int:
    """Return a number of offspring or of ages, which must be whole and small enough to hold."""
    return whole(count, name, most=4 * MAX_COUNT)


def _probability(value: float) -> float:
    if not (isinstance(value, Real) and 0 <= value <= 1):
        raise InputError(f"a share must be from 0 to 1, not {value!r}")
    return value


def _suits_transform(chain: Chain, reward: Reward) -> bool:
    """Say whether the states with a reward are few or sparse enough to solve at every point."""
    if chain.survival.n_states > TRANSFORM_STATES:
        return False
    rewarding = np.count_nonzero(reward.mean) / len(reward.mean)
    moves = np.count_nonzero(chain.survival.U) / chain.survival.exit.size
    return bool(rewarding * min(moves * len(chain.start[0]), rewarding) ** 2 <= TRANSFORM_WORK)
