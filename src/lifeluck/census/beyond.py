"""The answer to "is it more than luck?"."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.lasting import LEVEL, Resemblance
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Reward, stack
from lifeluck.models.clutch import Fixed
from lifeluck.models.model import Model

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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

    p: float
    trait_share: float
    low: float
    high: float
    detectable_share: float
    trait_cv: float
    repeated: int
    within: tuple[str, ...]
    _compare: Callable[[], tuple[pd.DataFrame, pd.DataFrame]] = field(compare=False)

    @cached_property
    def lives(self) -> pd.DataFrame:
        return self._compare()[0]

    @cached_property
    def moments(self) -> pd.DataFrame:
        return self._compare()[1]

    @property
    def verdict(self) -> str:
        """The result in words."""
        if np.isnan(self.trait_share):
            return (
                "These records cannot tell: too few individuals were seen in two time steps in "
                "which they could breed."
            )
        share = f"{self.trait_share:.1%} of the variance in raw LRO"
        share += f" (95% interval {self.low:.1%} to {self.high:.1%})"
        if self.p <= LEVEL:
            found = f"More than luck: individuals differ in fecundity for life (p = {self.p:.2g})."
            found += f" That explains {share}."
        else:
            found = f"Luck alone could give these records (p = {self.p:.2g}), which does not show "
            found += f"that individuals are alike. Lasting differences may explain {share}."
        return f"{found} Such records usually show a share of {self.detectable_share:.1%} or more."

    def to_frame(self) -> pd.DataFrame:
        """One row, with a column for each number above."""
        row = {name: getattr(self, name) for name in list(self.__annotations__)[:-1]}
        return pd.DataFrame([row | {"within": " ".join(self.within)}])

    def plot(self, ax: "Axes | None" = None, outcome: str = "lro_raw") -> "Axes":
        """Observed "lro_raw" or "lifespan", beside the exact distribution under luck alone."""
        from lifeluck.plots.records import lives

        return lives(ax, self.lives, outcome)

    def __repr__(self) -> str:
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
) -> tuple[float, float, float, float, float, float]:
    """The first six fields of `BeyondLuck`. `resampled` are other models that the records allow."""
    permuted = found.permuted(permutations, random)
    share, detectable = trait_shares(
        [model], np.array([found.variance, found.detectable(permuted)])
    )
    variances = found.plausible(5 * len(resampled), random).reshape(5, -1)
    low, high = np.quantile(trait_shares(resampled, variances), [LEVEL / 2, 1 - LEVEL / 2])
    shares = map(float, (share, min(low, share), max(high, share), detectable))
    return found.p(permuted), *shares, max(found.variance, 0) ** 0.5  # type: ignore[return-value]
