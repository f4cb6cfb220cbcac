"""The answer to "is it more than luck?"."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.observed_lives import Comparison
from lifeluck.census.resemblance import FAR, LAG_COLUMNS, LEVEL, Resemblance
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Reward, stack
from lifeluck.models.clutch import Fixed
from lifeluck.models.model import Model
from lifeluck.questions.intervals import interval_ends

if TYPE_CHECKING:
    from matplotlib.axes import Axes

UNPLANNED = 0.005  # the level for a pattern that nobody set out to test
LIMITS = (
    "Only fecundity is tested. A lasting difference may be of genes, of site, or of a state that "
    "the model lacks. Differences in survival cannot be told from ageing by such records."
)
NUMBERS = (
    *("p", "p_regular", "trait_share", "low", "high", "detectable_share", "trait_cv"),
    *("p_fading", "p_far"),
)


def trait_shares(models: Sequence[Model], variance: Array | float) -> Array:
    """Return the share of Var(raw LRO) from a lifelong factor q on fecundity, with this variance.

    The mean of q is 1. A model's clutches are those of all individuals together, so they hold q's
    effect within a time step already. What q adds is Var(q) times the products of the means of
    different time steps.
    """
    chain = stack(models)
    mean, total = LifetimeTotal(chain, chain.clutches, order=2).moments
    of_means = LifetimeTotal(chain, Reward(chain.fecundity, [Fixed()]), order=2).moments[1]
    products = of_means + mean**2 - chain.total(chain.visits * chain.fecundity**2)
    variance = np.clip(variance, 0, 1e100)
    return np.minimum(ratio(variance * mean**2, total + variance * products), 1)


def _no_lags() -> pd.DataFrame:
    return pd.DataFrame(columns=LAG_COLUMNS)


@dataclass(frozen=True, repr=False)
class BeyondLuck:
    """Whether individuals differ in fecundity for life, and how much that matters.

    Attributes
    ----------
    pattern : how an individual's time steps resemble each other in offspring. "none": no more than
        by luck. "lasting": more, however far apart they are. "fading": more, but less so with
        time. "regular": less than by luck. "unknown": the records cannot tell.
    by_lag : the `correlation` of an individual's residuals at each `lag`, in time steps, with the
        `low` and `high` ends of its 95% interval and the number of `pairs`.
    p : the chance, under luck alone, that an individual's time steps resemble each other this much.
    p_regular : the chance that they resemble each other this little, as when a good year is paid
        for by a poor one. If it is small, lasting differences may be hidden.
    p_fading : the chance of so large a fall from lag 1 to lags of 3 or more, if nothing fades.
    p_far : the chance of so much resemblance at lags of 3 or more, if there is none.
    trait_share, low, high : the share of the variance in raw LRO that is trait variation (pluck),
        and its 95% interval. Where the resemblance fades, it is that of lags of 3 or more. It is
        NaN if too few individuals bred twice.
    detectable_share : the smallest share that such records show, at p <= 0.05, in 80% of studies.
    trait_cv : the coefficient of variation among individuals in mean fecundity.
    repeated : the number of individuals that the test rests on.
    allowed_for : those of year, age and sex whose effects were removed first.
    of_unknown_age : the individuals left out because fecundity changes with age.
    within : what, besides the stage, the time steps that were compared agree in.
    lives, moments : observed beside expected, as in `Fit.lives` and `Fit.moments`.

    Notes
    -----
    The share is Var(E[LRO | trait]) / Var(LRO), from Eq. 1 of Snyder & Ellner (2018), for a trait
    that multiplies fecundity in all stages. It does not depend on the trait's distribution.

    Examples
    --------
    >>> import lifeluck as ll
    >>> bird = ll.Model([[0, 0], [0.5, 0.8]], [[0, 1], [0, 0]])
    >>> birds = ll.Traits([bird.replace(F=bird.F * q) for q in (0.4, 1.6)], [1, 1])
    >>> found = ll.fit(ll.simulate(birds, 500)).beyond_luck()
    >>> found.pattern, found.p, found.low < 0.08 < found.high
    ('lasting', 0.001, True)
    """

    _compared: Comparison = field(compare=False)
    repeated: int
    within: tuple[str, ...]
    allowed_for: tuple[str, ...] = ()
    of_unknown_age: int = 0
    permutations: int = 0
    pattern: str = "unknown"
    by_lag: pd.DataFrame = field(default_factory=_no_lags, compare=False)
    p: float = 1.0
    p_regular: float = 1.0
    p_fading: float = np.nan
    p_far: float = np.nan
    trait_share: float = np.nan
    low: float = np.nan
    high: float = np.nan
    detectable_share: float = np.nan
    trait_cv: float = np.nan

    @property
    def lives(self) -> pd.DataFrame:
        return self._compared.shares

    @property
    def moments(self) -> pd.DataFrame:
        return self._compared.moments

    @property
    def verdict(self) -> str:
        """The result in words, and what was allowed for."""
        if np.isnan(self.trait_share):
            return (
                "These records cannot tell whether individuals differ in fecundity: too few were "
                "seen to breed twice."
            )
        sentences = [self._finding()]
        if self.allowed_for:
            sentences.append(f"The effects of {_and(self.allowed_for)} are allowed for.")
        if self.within:
            same = _and(["stage", *self.within])
            sentences.append(f"Only time steps of the same {same} are compared.")
        if self.of_unknown_age:
            sentences.append(
                "Fecundity changes with age, so the individuals of unknown age "
                f"({self.of_unknown_age:,} in all) are left out."
            )
        return " ".join(sentences)

    def _finding(self) -> str:
        share = (
            f"{self.trait_share:.1%} of the variance in raw LRO "
            f"(95% interval {self.low:.1%} to {self.high:.1%})"
        )
        detectable = (
            "The smallest share that such records would usually reveal is "
            f"{self.detectable_share:.1%}."
        )
        if self.pattern == "lasting":
            return (
                f"More than luck: individuals differ in fecundity for life (p = {self.p:.2g}). "
                f"That explains {share}. {detectable}"
            )
        if self.pattern == "fading":
            return (
                "Individuals have runs of good and poor time steps, but the resemblance fades with "
                f"time ({_p(self.p_fading)}). That points to a passing state which the model "
                f"lacks, such as condition. If the resemblance of time steps that are {FAR} or "
                f"more apart faded no further, it would explain {share}."
            )
        if self.pattern == "regular":
            return (
                "Individuals breed more regularly than luck would have it: a time step with many "
                "offspring tends to be followed by one with few. That hides lasting differences, "
                "so these records cannot tell how large they are. A stage for having just bred "
                "may help."
            )
        if self.pattern == "unknown":
            return (
                f"An individual's time steps resemble each other (p = {self.p:.2g}), but these "
                f"records cannot tell whether that lasts beyond {FAR - 1} time steps. If it does, "
                f"it explains {share}."
            )
        return (
            f"Luck alone could give these records (p = {self.p:.2g}), which does not show that "
            f"individuals are alike. Lasting differences may explain {share}. {detectable}"
        )

    def to_frame(self) -> pd.DataFrame:
        """Return one row, with a column for each number above and for the pattern."""
        row: dict[str, Any] = {"repeated": self.repeated, "within": " ".join(self.within)}
        row |= {name: getattr(self, name) for name in NUMBERS}
        row |= {"pattern": self.pattern, "allowed_for": " ".join(self.allowed_for)}
        return pd.DataFrame([row])

    def plot(self, ax: "Axes | None" = None, outcome: str = "lro_raw") -> "Axes":
        """Draw the observed "lro_raw" or "lifespan" beside its distribution under luck alone."""
        from lifeluck.plots.records import lives

        return lives(ax, self.lives, outcome)

    def plot_lags(self, ax: "Axes | None" = None) -> "Axes":
        """Draw `by_lag`."""
        from lifeluck.plots.records import lags

        return lags(ax, self.by_lag)

    def __repr__(self) -> str:
        if np.isnan(self.trait_share):
            return "<BeyondLuck: these records cannot tell>"
        return (
            f"<BeyondLuck: {self.pattern}, p = {self.p:.2g}; trait share {self.trait_share:.1%} "
            f"({self.low:.1%} to {self.high:.1%}), detectable from {self.detectable_share:.1%}>"
        )


def _and(words: Sequence[str]) -> str:
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} and {words[-1]}"


def _p(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.2g}"


def pattern_of(found: Resemblance, permuted: Array) -> str:
    """Return the `pattern` of `BeyondLuck`."""
    if found.p(permuted, side=-1) <= UNPLANNED:
        return "regular"
    if found.p(permuted) <= LEVEL:
        if not found.has_far_lags:
            return "unknown"
        if found.p_fading() <= LEVEL:
            return "fading"
        keeps_half = found.far.variance >= found.adjacent.variance / 2
        return "lasting" if keeps_half and found.p_far() <= LEVEL else "unknown"
    # All lags together can look like luck, though the first does not.
    if found.has_far_lags:
        adjacent = found.adjacent.variance
        if adjacent > 0 and found.p_fading() <= UNPLANNED:
            return "fading"
        if adjacent < 0 and 1 - found.p_fading() <= UNPLANNED / 10:
            return "regular"
    return "none"


def judge(
    found: Resemblance,
    model: Model,
    resampled: Sequence[Model],
    permutations: int,
    random: np.random.Generator,
) -> dict[str, Any]:
    """Return the results of `BeyondLuck`. `resampled` are other models that the records allow."""
    permuted = found.permuted(permutations, random)
    pattern = pattern_of(found, permuted)
    pairs = found.far if pattern == "fading" else found.all
    variance = pairs.variance
    share, detectable = trait_shares([model], np.array([variance, found.detectable(permuted)]))
    variances = pairs.plausible(5 * len(resampled), random).reshape(5, -1)
    low, _ = interval_ends(trait_shares(resampled, variances).ravel())
    # About an estimate below zero, an interval could shrink to nothing, and so claim too much.
    _, high = interval_ends(trait_shares(resampled, variances - min(variance, 0)).ravel())
    results = {
        "pattern": pattern,
        "by_lag": found.by_lag(),
        "p": found.p(permuted),
        "p_regular": found.p(permuted, side=-1),
        "trait_share": float(share),
        "low": float(min(low, share)),
        "high": float(max(high, share)),
        "detectable_share": float(detectable),
        "trait_cv": max(variance, 0) ** 0.5,
    }
    if found.has_far_lags:
        results |= {"p_fading": found.p_fading(), "p_far": found.p_far()}
    return results
