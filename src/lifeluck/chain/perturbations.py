"""Derivatives of U by survival, mean growth and the variability of growth."""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import members_of, models_by_environment
from lifeluck.models.expansions import Life
from lifeluck.models.model import Model, Perturbation

RATES = ("survival", "growth_mean", "growth_sd")


def tilted(U: Array, sizes: Array) -> dict[str, Perturbation]:
    """Return derivatives for any matrix: growth is tilted exponentially in size and its square.

    For normal growth that is a change of its mean or standard deviation. One moves while the
    other stays; where growth has too few outcomes for that, the derivative is 0.
    """
    survival = U.sum(axis=0)
    growth = ratio(U, survival)
    mean = sizes @ growth
    gap = sizes[:, None] - mean
    variance, third, fourth = ((growth * gap**k).sum(axis=0) for k in (2, 3, 4))
    outcomes = np.count_nonzero(growth, axis=0)
    square = gap**2 - variance - ratio(third, variance) * gap  # uncorrelated with size
    spread = np.where(outcomes > 2, fourth - variance**2 - ratio(third**2, variance), 0)
    by_variance = U * ratio(square, np.where(spread > 1e-12 * fourth, spread, 0))
    by_mean = U * ratio(gap, variance * (outcomes > 1)) - by_variance * ratio(third, variance)
    sd = np.sqrt(variance)
    return {
        "survival": Perturbation(survival, growth),
        "growth_mean": Perturbation(mean, by_mean),
        "growth_sd": Perturbation(sd, by_variance * 2 * sd),
    }


def _of_model(model: Model) -> dict[str, Perturbation]:
    return tilted(model.U, model.sizes) | dict(model.perturbations() if model.perturbations else {})


def perturbations(life: Life) -> dict[str, Perturbation]:
    """Return each rate's values and derivatives, stacked over trait values and environments."""
    grid = [[_of_model(m) for m in models_by_environment(member)] for member in members_of(life)]
    return {
        rate: Perturbation(
            *(np.array([[cell[rate][part] for cell in row] for row in grid]) for part in (0, 1))
        )
        for rate in RATES
    }
