"""Selection and drift when success is partly luck (Snyder & Ellner 2018, Eqs. 9-11)."""

from numbers import Real
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import OneLife, Traits, one_life

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class _Change(NamedTuple):
    expected: float
    variance: float
    against_luck: float


class Selection(_Change):
    """The tuple (expected, variance, against_luck), which also has `variance_full`."""

    variance_full: float

    def to_frame(self) -> "pd.DataFrame":
        """Return one row: `expected, variance, against_luck, variance_full`."""
        import pandas as pd

        return pd.DataFrame([self._asdict() | {"variance_full": self.variance_full}])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the two expected changes beside the standard deviation of drift."""
        from lifeluck.plots.results import bars

        names = ["Selection", "Selection against luck", "Drift (s.d.)"]
        values = np.array([self.expected, self.against_luck, self.variance_full**0.5])
        return bars(ax, names, {"": values}, "Change of the mean trait in one generation")

    def __repr__(self) -> str:
        parts = self._asdict() | {"variance_full": self.variance_full}
        return f"<Selection: {', '.join(f'{name} {value:.4g}' for name, value in parts.items())}>"


def selection(model: OneLife, population_size: float, outcome: str = "lro_raw") -> Selection:
    """How far does the mean trait move in one generation by selection, and how far by drift?

    Parameters
    ----------
    model : Traits
        An asexual population whose offspring inherit `model.values` exactly.
    population_size : float
        N, the number of parents. Results hold to first order in 1 / N.
    outcome : {"lro_raw", "lro", "lifespan"}
        What counts as fitness.

    Returns
    -------
    Selection
        expected
            The expected change: Eq. 9 of Snyder & Ellner (2018).
        variance
            Its variance, the drift: their Eq. 10. **It assumes that the trait varies little**,
            and can be less than half of the truth otherwise.
        against_luck
            What adds to `expected` if luck itself varies with the trait, which the paper leaves
            out: selection against variance in offspring number.
        variance_full
            The drift without that assumption. The result unpacks as the first three.

    Notes
    -----
    For a trait x with mean x̄, let fitness have mean w(x) and variance V(x). Let A = E[w], and
    c = Cov(x, w) / A. Then expected = c (1 + E[V] / A²N), variance = E[V] Var(x) / A²N,
    against_luck = -Cov(x, V) / A²N, and variance_full = E[V (x - x̄ - c)²] / A²N, which is the
    variance of their Eq. S28.

    Examples
    --------
    >>> import lifeluck as ll
    >>> models = [ll.Model([[0, 0], [0.4, 0]], [[0, x / 0.4], [0, 0]]) for x in (1, 2)]
    >>> ll.selection(ll.Traits(models, weights=[9, 1], values=[1, 2]), population_size=400)
    <Selection: expected 0.08233, variance 0.0005671, against_luck -0.001023, variance_full 0.00126>
    """
    life = one_life(model)
    if not isinstance(life, Traits):
        raise InputError(f"selection needs Traits, not {type(life).__name__}")
    if not (isinstance(population_size, Real) and population_size >= 1):
        raise InputError(f"selection needs a population of at least 1, not {population_size!r}")
    chain = mortal_chain(life)
    fitness, luck = LifetimeTotal(chain, chain.reward(outcome), order=2).by_member
    weights = life.weights
    gap = life.values - life.weights @ life.values
    mean = weights @ fitness
    if mean == 0:
        raise InputError("nobody has offspring, so there is no next generation")
    shift = weights @ (gap * fitness) / mean
    per_individual = 1 / (mean**2 * population_size)
    found = Selection(
        expected=float(shift * (1 + weights @ luck * per_individual)),
        variance=float((weights @ luck) * (weights @ gap**2) * per_individual),
        against_luck=float(-weights @ (gap * luck) * per_individual),
    )
    found.variance_full = float(weights @ (luck * (gap - shift) ** 2) * per_individual)
    return found
