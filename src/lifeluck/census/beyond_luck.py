"""The answer to "is it more than luck?"."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.observed_lives import Comparison
from lifeluck.census.resemblance import LEVEL, Resemblance
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Reward, stack
from lifeluck.models.clutch import Fixed
from lifeluck.models.model import Model
from lifeluck.questions.intervals import interval_ends

if TYPE_CHECKING:
    from matplotlib.axes import Axes

REGULAR = 0.005  # strict, since nobody set out to test this side
LIMITS = (
    "The test sees any lasting difference in fecundity, whether of genes, of site, or of a state "
    "that the model lacks. Lasting differences in survival cannot be told from ageing by such "
    "records, and are not tested."
)


def trait_shares(models: Sequence[Model], variance: Array | float) -> Array:
    """The share of Var(raw LRO) from a lifelong factor q on fecundity, of mean 1 and this variance.

    A model's clutches are those of all individuals together, so they hold q's effect within a
    time step already. What q adds is Var(q) times the products of the means of different steps.
    """
    chain = stack(models)
    mean, total = LifetimeTotal(chain, chain.clutches, order=2).moments
    of_means = LifetimeTotal(chain, Reward(chain.fecundity, [Fixed()]), order=2).moments[1]
    products = of_means + mean**2 - chain.total(chain.visits * chain.fecundity**2)
    variance = np.clip(variance, 0, 1e100)
    return np.minimum(ratio(variance * mean**2, total + variance * products), 1)


@dataclass(frozen=True, repr=False)
class BeyondLuck:
    """Whether individuals differ in fecundity for life, and how much that matters.

    Attributes
    ----------
    p : the chance, under luck alone, that an individual's time steps resemble each other this much.
    p_regular : the chance that they resemble each other this little, as when a good year is paid
        for by a poor one. If it is small, lasting differences may be hidden.
    trait_share, low, high : the share of the variance in raw LRO that is trait variation (pluck),
        and its 95% interval. NaN if nobody was seen in two time steps in which it could breed.
    detectable_share : the smallest share that such records show, at p <= 0.05, in 80% of studies.
    trait_cv : the coefficient of variation among individuals in mean fecundity.
    repeated : the number of individuals that the test rests on.
    within : what else than the stage was held fixed.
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
    >>> found.p, found.low < 0.08 < found.high
    (0.001, True)
    """

    _compared: Comparison = field(compare=False)
    repeated: int
    within: tuple[str, ...]
    p: float = 1.0
    p_regular: float = 1.0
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
        """The result in words."""
        if not self.within:
            return self._finding()
        same = " and ".join(self.within)
        return f"{self._finding()} Only time steps of the same stage and {same} are compared."

    def _finding(self) -> str:
        if np.isnan(self.trait_share):
            return (
                "These records cannot tell: too few individuals were seen in two time steps in "
                "which they could breed."
            )
        if self.p_regular <= REGULAR:
            return (
                "Individuals breed more regularly than luck would have it: a good time step goes "
                f"with poor ones (p = {self.p_regular:.2g}). That hides lasting differences, so "
                "these records cannot tell how large they are. A stage for having just bred may "
                "help."
            )
        share = f"{self.trait_share:.1%} of the variance in raw LRO"
        share += f" (95% interval {self.low:.1%} to {self.high:.1%})"
        if self.p <= LEVEL:
            found = f"More than luck: individuals differ in fecundity for life (p = {self.p:.2g})."
            found += f" That explains {share}."
        else:
            found = f"Luck alone could give these records (p = {self.p:.2g}), which does not show "
            found += f"that individuals are alike. Lasting differences may explain {share}."
        least = f"{self.detectable_share:.1%}"
        return f"{found} The smallest share that such records would usually reveal is {least}."

    def to_frame(self) -> pd.DataFrame:
        """One row, with a column for each number above."""
        row = {name: getattr(self, name) for name in list(self.__annotations__)[1:]}
        return pd.DataFrame([row | {"within": " ".join(self.within)}])

    def plot(self, ax: "Axes | None" = None, outcome: str = "lro_raw") -> "Axes":
        """Observed "lro_raw" or "lifespan", beside the exact distribution under luck alone."""
        from lifeluck.plots.records import lives

        return lives(ax, self.lives, outcome)

    def __repr__(self) -> str:
        if np.isnan(self.trait_share):
            return "<BeyondLuck: these records cannot tell>"
        return (
            f"<BeyondLuck: p = {self.p:.2g}; trait share {self.trait_share:.1%} "
            f"({self.low:.1%} to {self.high:.1%}), detectable from {self.detectable_share:.1%}>"
        )


def judge(
    found: Resemblance,
    model: Model,
    resampled: Sequence[Model],
    permutations: int,
    random: np.random.Generator,
) -> dict[str, float]:
    """The numbers of `BeyondLuck`. `resampled` are other models that the records allow."""
    permuted, variance = found.permuted(permutations, random), found.variance
    share, detectable = trait_shares([model], np.array([variance, found.detectable(permuted)]))
    # About an estimate below zero, an interval could shrink to nothing, and so claim too much.
    variances = found.plausible(5 * len(resampled), random).reshape(5, -1)
    low, _ = interval_ends(trait_shares(resampled, variances).ravel())
    _, high = interval_ends(trait_shares(resampled, variances - min(variance, 0)).ravel())
    return {
        "p": found.p(permuted),
        "p_regular": found.p(permuted, side=-1),
        "trait_share": float(share),
        "low": float(min(low, share)),
        "high": float(max(high, share)),
        "detectable_share": float(detectable),
        "trait_cv": max(variance, 0) ** 0.5,
    }
