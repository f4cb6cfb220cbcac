"""A linear model with random intercepts for taxa and for species within them.

Nested intercepts have a closed-form likelihood in the species' means, so a fit is linear in the
number of models. statsmodels' MixedLM, which the tests compare it with, is not: it holds a dense
matrix of models by species.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from lifeluck.base.arrays import Array

# Where the search starts: standard deviations of taxa and of species, over that of the residuals
STARTS = ((0.3, 0.3), (1, 1), (10, 10))


class MixedFit(NamedTuple):
    """A fitted mixed model."""

    coefficients: Array  # the intercept, then the slopes
    errors: Array  # their standard errors
    variances: Array  # among taxa, among species, and of the residuals


def nested_fit(y: Array, predictors: Sequence[Array], species: Array, taxa: Array) -> MixedFit:
    """Fit y to the predictors by restricted maximum likelihood (REML).

    Parameters
    ----------
    y : array, (models,)
    predictors : sequence of such arrays
    species, taxa : arrays, (models,)
        Numbered from 0 without gaps. Each species lies in one taxon.

    Returns
    -------
    MixedFit

    Raises
    ------
    ArithmeticError
        If the likelihood has no maximum that can be found.
    """
    data = np.column_stack([np.ones(len(y)), *predictors, y])
    sizes = np.bincount(species)
    degrees_of_freedom = len(y) - len(predictors) - 1
    means = _sums(species, data) / sizes[:, None]
    within = (data - means[species]).T @ (data - means[species])
    taxon = taxa[np.unique(species, return_index=True)[1]]

    def factored(spreads: Array) -> tuple[Array, float]:
        """Return the Cholesky factor of data' V⁻¹ data, and log |V|, for residual variance 1."""
        of_taxa, of_species = spreads**2
        precision = 1 / (of_species + 1 / sizes)
        totals = _sums(taxon, precision[:, None] * means)
        inflation = 1 + of_taxa * totals[:, 0]
        products = within + (means.T * precision) @ means
        products -= (totals.T * of_taxa / inflation) @ totals
        determinant = np.log1p(sizes * of_species).sum() + np.log(inflation).sum()
        return np.linalg.cholesky(products), determinant

    def deviance(spreads: Array) -> float:
        factor, determinant = factored(spreads)
        logs = 2 * np.log(factor.diagonal())
        return (determinant + logs[:-1].sum() + degrees_of_freedom * logs[-1]) / degrees_of_freedom

    try:
        # Where slopes between and within species differ, a single slope has a peak near each.
        fits = [minimize(deviance, start, method="Nelder-Mead", tol=1e-6) for start in STARTS]
        best = min(fits, key=lambda fit: fit.fun)
        factor = factored(best.x)[0]
    except np.linalg.LinAlgError:
        raise ArithmeticError("y is fitted exactly, or a predictor does not vary") from None
    if not best.success:
        raise ArithmeticError(best.message)
    inverse = np.linalg.inv(factor[:-1, :-1])
    residual = factor[-1, -1] ** 2 / degrees_of_freedom
    errors = np.sqrt(residual * (inverse**2).sum(axis=0))
    return MixedFit(factor[-1, :-1] @ inverse, errors, residual * np.append(best.x**2, 1))


def _sums(groups: Array, values: Array) -> Array:
    return np.column_stack([np.bincount(groups, column) for column in values.T])
