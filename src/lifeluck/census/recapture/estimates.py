"""Maximise the likelihood, and find how well it fixes each chance."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.recapture.design import Design
from lifeluck.census.recapture.likelihood import Likelihood

Objective = Callable[[Array], tuple[float, Array]]  # a value to maximise, and its gradient

STARTS = ((0.6, 0.6), (0.9, 0.2), (0.4, 0.9))  # survival and detection: there may be local maxima
LARGEST_LOGIT = 20.0
EDGE = 1e-4  # a chance this near to 0 or 1 may be on the boundary
FLAT = 1e-6  # the likelihood is flat where its scaled curvature is below this
Z = 1.959963984540054  # a 95% interval reaches this many standard errors to each side
ON_BOUNDARY, UNIDENTIFIED = "on the boundary", "cannot be identified"


class Estimates:
    """The maximum-likelihood estimates of a design.

    Attributes
    ----------
    values : the estimate of each of the design's chances.
    on_boundary : marks those that are estimated as 0 or 1.
    unidentified : marks those that can change without changing the likelihood.
    identified : how many parameters the histories fix.
    converged : whether the search ended at a maximum.
    """

    def __init__(self, design: Design, likelihoods: Sequence[Likelihood]) -> None:
        self.design = design
        self._likelihoods = likelihoods
        found = [_maximum(self._log_likelihood, design.start(*start)) for start in STARTS]
        self.log_likelihood, self._logits = max(found, key=lambda pair: pair[0])
        self.values = design.values(self._logits)
        information = _curvature(self._log_likelihood, self._logits)

        # On the boundary, the data hold less than a hundredth of an event of the other kind.
        size = design.size
        near_edge = np.minimum(self.values, 1 - self.values)[:size] < EDGE
        held = near_edge & (np.abs(np.diag(information)) < 0.01)
        self.on_boundary = np.append(held, np.zeros(len(self.values) - size, bool))
        covariance, flat = _inverse(information[np.ix_(~held, ~held)])
        self.identified = size - flat.shape[1]
        slopes = self._slopes(self._logits)[:, ~held]
        self._errors = np.sqrt(np.maximum(((slopes @ covariance) * slopes).sum(axis=1), 0))
        spread = self.values * (1 - self.values)
        self.unidentified = np.linalg.norm(slopes @ flat, axis=1) > 0.01 * spread + 1e-12
        gradient = self._log_likelihood(self._logits)[1][~held]
        self.converged = bool(gradient @ covariance @ gradient < 0.01)
        is_move = (design.chances["rate"] == "move").to_numpy()
        self.values = np.where(self.on_boundary & ~is_move, self.values.round(), self.values)

    def _log_likelihood(self, logits: Array) -> tuple[float, Array]:
        return self.design.log_likelihood(logits, self._likelihoods)

    def _log_posterior(self, logits: Array) -> tuple[float, Array]:
        likelihood, by_likelihood = self._log_likelihood(logits)
        prior, by_prior = self.design.log_prior(logits)
        return likelihood + prior, by_likelihood + by_prior

    def _slopes(self, logits: Array) -> Array:
        """Return the derivative of each chance by each logit."""
        values = self.design.values(logits)
        return np.array([self.design.by_logits(values, one) for one in np.eye(len(values))])

    @cached_property
    def _posterior(self) -> tuple[Array, Array]:
        """Return the mean of the logits' normal approximation, and a root of its covariance.

        The weak prior keeps it finite where an estimate is 0 or 1, or is not identified.
        """
        _, mode = _maximum(self._log_posterior, np.clip(self._logits, -6, 6))
        curvatures, directions = np.linalg.eigh(_curvature(self._log_posterior, mode))
        return mode, directions / np.sqrt(np.maximum(curvatures, 0.05))

    def draw(self, random: np.random.Generator) -> Array:
        """Return values of the chances that the histories allow."""
        mode, root = self._posterior
        return self.design.values(mode + root @ random.standard_normal(len(mode)))

    @cached_property
    def table(self) -> pd.DataFrame:
        """The design's chances with their `estimate`, `se`, `low`, `high` and a `note`.

        Intervals are symmetric on the logit scale, as in MARK. That fails on the boundary, where
        the other end comes from the distribution of the draws.
        """
        low, high = _logit_interval(self.values, self._errors)
        errors, notes = self._errors.copy(), np.full(len(low), "", object)
        if self.on_boundary.any():
            mode, root = self._posterior
            spread = np.linalg.norm(self._slopes(mode) @ root, axis=1)
            least, most = _logit_interval(self.design.values(mode), spread)
            low = np.where(self.on_boundary, np.minimum(least, self.values), low)
            high = np.where(self.on_boundary, np.maximum(most, self.values), high)
        notes[self.on_boundary] = ON_BOUNDARY
        notes[self.unidentified] = UNIDENTIFIED
        errors[self.on_boundary | self.unidentified] = np.nan
        low[self.unidentified], high[self.unidentified] = 0, 1
        return self.design.chances.assign(
            estimate=self.values, se=errors, low=low, high=high, note=notes
        )


def _maximum(objective: Objective, start: Array) -> tuple[float, Array]:
    """Return the greatest value of the objective, and where it is."""
    scale = max(1.0, abs(objective(start)[0]) / 100)  # so that the first step is a modest one

    def loss(logits: Array) -> tuple[float, Array]:
        value, gradient = objective(logits)
        return -value / scale, -gradient / scale

    found = scipy.optimize.minimize(
        loss,
        start,
        jac=True,
        method="L-BFGS-B",
        bounds=[(-LARGEST_LOGIT, LARGEST_LOGIT)] * len(start),
        options={"ftol": 1e-15, "gtol": 1e-7 / scale, "maxcor": 30, "maxiter": 2000},
    )
    return -found.fun * scale, found.x


def _curvature(objective: Objective, logits: Array) -> Array:
    """Return minus the second derivatives, from central differences of the exact gradient."""
    step = 1e-4
    shifts = step * np.eye(len(logits))
    rows = np.array([objective(logits - h)[1] - objective(logits + h)[1] for h in shifts])
    return (rows + rows.T) / (4 * step)


def _inverse(information: Array) -> tuple[Array, Array]:
    """Return the covariance of what is identified, and as columns the directions that are not."""
    scale = np.sqrt(np.maximum(np.diag(information), 0.01))
    curvatures, directions = np.linalg.eigh(information / np.outer(scale, scale))
    directions /= scale[:, None]
    flat = curvatures < FLAT
    curved = directions[:, ~flat]
    unit_length = directions[:, flat] / np.linalg.norm(directions[:, flat], axis=0)
    return (curved / curvatures[~flat]) @ curved.T, unit_length


def _logit_interval(values: Array, errors: Array) -> tuple[Array, Array]:
    reach = Z * ratio(errors, values * (1 - values))
    logits = scipy.special.logit(values)
    return scipy.special.expit(logits - reach), scipy.special.expit(logits + reach)
