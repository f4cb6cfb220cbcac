"""Which vital rates drive luck: sensitivities and elasticities."""

from difflib import get_close_matches
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.measures import MEASURES, WITH_DERIVATIVES, WITH_DERIVATIVES_IN_BRIEF
from lifeluck.base.notices import Notice, Option
from lifeluck.chain import rates
from lifeluck.chain.adjoint import Gradient, gradient
from lifeluck.chain.stack import Chain, chain_of, mortal_chain
from lifeluck.models.expansions import OneModel, one_model
from lifeluck.models.model import Model

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Sensitivity:
    """The derivatives of one measure by a model's rates. `sensitivity` makes it.

    Attributes
    ----------
    measure : str
    value : float
        The measure itself, as in `luck_table`.
    U, F : (n, n) arrays
        The derivative by each entry of U and of F, with all other entries fixed.
    stages : tuple of str
        The labels of their rows and columns.

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.sensitivity(ll.Model([[0.5]], [[1.0]]), "lro_raw_mean").by_rate().elasticity.tolist()
    [1.0, 0.0, 0.0, 1.0]
    """

    def __init__(self, model: Model, measure: str) -> None:
        chain, self._slopes = differentiated(model, measure)
        if np.isnan(self._slopes.U).all():
            message = "{measure} has no derivative, because λ is a repeated eigenvalue"
            if measure not in ("lambda", "lambda_annual"):
                message += ". Give the stages at birth by {option}: the default is not unique here"
            raise InputError(Notice("tied_root", message, measure=measure, option=Option("birth")))
        self._model = model
        self._birth = chain.birth[0]
        self.measure = measure
        self.stages = model.stage_labels
        self.value = float(self._slopes.value[0])
        self.U: Array = self._slopes.U[0]
        self.F: Array = self._slopes.F[0]

    def by_rate(self) -> pd.DataFrame:
        """Return a row for each stage and rate: `stage, rate, value, sensitivity, elasticity`.

        The rates are `survival` (the column sum of U, with the survivors' fates fixed), `growth`
        and `shrinkage` (the survivors' chances of moving to later and to earlier stages, traded
        against staying) and `fecundity` (the column sum of F). An elasticity of 2 means that 1%
        more of the rate gives 2% more of the measure; it is NaN if the measure is 0.

        A rate of 0 has an elasticity of 0. Its sensitivity is that to survivors who stay, to
        moves to the neighbouring stage, or to offspring who are born like the others.
        """
        U = self._model.U
        F = self._model.F
        values, slopes = rates.sensitivities(self._slopes, U, F, self._birth)
        elasticities = rates.elasticities(self._slopes, U, F)
        return rate_table(self.stages, value=values, sensitivity=slopes, elasticity=elasticities)

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each entry: `matrix, from, to, value, sensitivity, elasticity`."""
        names = ["matrix", "from", "to"]
        index = pd.MultiIndex.from_product([["U", "F"], self.stages, self.stages], names=names)
        values = np.ravel([self._model.U.T, self._model.F.T])
        slopes = np.ravel([self.U.T, self.F.T])
        elasticities = ratio(np.where(values > 0, values * slopes, 0), self.value, np.nan)
        return index.to_frame(index=False).assign(
            value=values, sensitivity=slopes, elasticity=elasticities
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the elasticity to each rate, stage by stage."""
        from lifeluck.plots.drivers import elasticities

        return elasticities(ax, self.by_rate(), self.measure)

    def __repr__(self) -> str:
        totals = self.by_rate().groupby("rate", sort=False)["elasticity"].sum(min_count=1)
        parts = ", ".join(f"{rate} {total:.3g}" for rate, total in totals.items())
        return f"<Sensitivity of {self.measure} = {self.value:.4g}; elasticity to {parts}>"


def sensitivity(model: OneModel, measure: str = "lro_raw_var") -> Sensitivity:
    """Which rates does a measure of luck depend on, and how strongly?

    Parameters
    ----------
    model : Model
        With any clutch law and census. An IPM is a model.
    measure : str
        A column of `luck_table`: `lifespan`, `lro` (weighted lifetime reproductive output) or
        `lro_raw`, followed by `_mean`, `_var` or `_skew`; a kind of luck in the variance, such as
        `lro_var_survival` or `lro_raw_var_fecundity`; `p_breed`; `lambda`; or `lambda_annual`.

    Returns
    -------
    Sensitivity
        `.U` and `.F` hold the (n, n) derivatives by entry, and `.by_rate()` those by vital rate.

    Notes
    -----
    The derivatives are analytic. Each moment solves m = r + mU for some r, so a measure that
    depends on m with weights g has the derivative m[i] (N g)[j] by U[i, j] through it, where
    N = (I - U)⁻¹. A birth distribution that was not given, and the weights of `lro`, move with
    the rates. A given one is fixed, and so are the clutch law's own parameters. A `ClutchTable`
    changes its mean as it does for weighted offspring: each offspring is kept with equal chance.

    At an entry of 0 the derivative is that for raising it. Three such changes are jumps, which
    no derivative shows: a `Fixed` clutch that starts to breed, the first offspring of a stable
    population without any, and, with `census="post"`, offspring in a stage that nobody survives.
    An entry that would let some live for ever has the derivative NaN.

    Examples
    --------
    With constant survival s, the mean lifespan is 1 / (1 - s), whose derivative is its square.

    >>> import lifeluck as ll
    >>> found = ll.sensitivity(ll.Model([[0.75]], [[0.5]]), "lifespan_mean")
    >>> found.U
    array([[16.]])
    >>> found
    <Sensitivity of lifespan_mean = 4; elasticity to survival 3, growth 0, shrinkage 0, fecundity 0>
    """
    return Sensitivity(one_model(model, "sensitivity"), checked_measure(measure))


def checked_measure(measure: str) -> str:
    """Return the name of a measure, if it has derivatives."""
    if measure in WITH_DERIVATIVES:
        return measure
    shown = repr(measure)
    close = get_close_matches(str(measure), WITH_DERIVATIVES, 1, 0.8)
    if close:
        shown += f" (did you mean {close[0]!r}?)"
    raise InputError(f"there are no derivatives of {shown}. Use {WITH_DERIVATIVES_IN_BRIEF}")


def differentiated(model: Model, measure: str) -> tuple[Chain, Gradient]:
    """Return the gradient of one model, in which the measure must be defined."""
    chain = mortal_chain(model) if MEASURES[measure].outcome else chain_of(model)
    slopes = gradient(chain, measure, np.array([model.interval]))
    if MEASURES[measure].statistic == "skew" and np.isnan(slopes.birth).all():
        raise InputError(f"{measure} has no derivative, because the outcome is certain")
    return chain, slopes


def rate_table(stages: tuple[str, ...], **columns: Array) -> pd.DataFrame:
    """Return arrays that end in (stage, rate), as a row for each."""
    index = pd.MultiIndex.from_product([stages, rates.RATES], names=["stage", "rate"])
    return index.to_frame(index=False).assign(**{k: x.ravel() + 0.0 for k, x in columns.items()})
