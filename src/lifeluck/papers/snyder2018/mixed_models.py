"""Regressions with random effects and splines, as R's mgcv fits them by default.

Each is a block of columns with a ridge penalty, and the penalties minimise an estimate of the
error of prediction: UBRE for survival and GCV for size.
The mixed models of statsmodels use other criteria, and so do not give the paper's Table C1.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.papers.cases import logistic

LOG_PENALTIES = (-4, 14)  # from no penalty to no effect; beyond, a search stalls on flat ground


class Fit(NamedTuple):
    """The intercept and the slopes, and the expected response of each row with all its effects."""

    coefficients: Array
    fitted: Array


def random_effect(groups: pd.Series, slope: pd.Series | None = None) -> Array:
    """Return a column for each group, for its own intercept or for its own slope."""
    columns = pd.get_dummies(groups).to_numpy(float)
    return columns if slope is None else columns * slope.to_numpy()[:, None]


def spline(x: pd.Series) -> Array:
    """Return a column for a change of slope at each decile."""
    return np.maximum(x.to_numpy()[:, None] - np.unique(x.quantile(np.arange(1, 10) / 10)), 0)


class _Ridge:
    """A penalised regression. Each fit starts from the coefficients of the one before."""

    def __init__(self, y: Array, blocks: Sequence[Array], binary: bool) -> None:
        self.y = y
        self.X = np.hstack(blocks)
        self.binary = binary
        self.members = np.repeat(np.eye(len(blocks)), [b.shape[1] for b in blocks], axis=1)[1:]
        self.beta = np.zeros(self.X.shape[1])
        self.gram = self.X.T @ self.X

    def mean(self) -> Array:
        return logistic(self.X @ self.beta) if self.binary else self.X @ self.beta

    def _refit(self, ridge: Array) -> Array:
        """Update the coefficients by Newton's method, and return the inverse penalised Hessian."""
        for _ in range(50):
            mean = self.mean()
            if self.binary:
                scaled = self.X * np.sqrt(mean * (1 - mean))[:, None]
                self.gram = scaled.T @ scaled
            inverse = np.linalg.inv(self.gram + np.diag(ridge))
            score = self.X.T @ (self.y - mean) - ridge * self.beta
            step = inverse @ score
            if not self.binary or step @ score < 1e-4:
                self.beta += step
                break
            now = self._loss(self.beta, ridge)
            while self._loss(self.beta + step, ridge) > now:
                step /= 2
            self.beta += step
        return inverse

    def _loss(self, beta: Array, ridge: Array | float = 0) -> float:
        """Return the deviance plus the penalty."""
        linear = self.X @ beta
        penalty = (ridge * beta) @ beta
        if self.binary:
            return 2 * np.logaddexp(0, (1 - 2 * self.y) * linear).sum() + penalty
        return np.square(self.y - linear).sum() + penalty

    def criterion(self, log_penalties: Array) -> tuple[float, Array]:
        """Return the estimated error of prediction, and its gradient in the log penalties."""
        by_block = np.exp(log_penalties)[:, None] * self.members
        ridge = by_block.sum(axis=0)
        inverse = self._refit(ridge)
        mean = self.mean()
        moves = -inverse @ (by_block * self.beta).T  # of the coefficients, by each log penalty
        spread = (inverse * ridge) @ inverse
        freedom = len(ridge) - ridge @ np.diag(inverse)
        by_freedom = by_block @ np.diag(spread - inverse)
        n = len(mean)
        deviance = self._loss(self.beta)
        by_deviance = -2 * (ridge * self.beta) @ moves
        if self.binary:
            leverage = np.einsum("ij,ij->i", self.X @ spread, self.X)
            by_freedom += (leverage * mean * (1 - mean) * (1 - 2 * mean)) @ self.X @ moves
            return deviance + 2 * freedom, by_deviance + 2 * by_freedom
        value = np.log(deviance) - 2 * np.log(n - freedom)
        return n * value, n * (by_deviance / deviance + 2 * by_freedom / (n - freedom))


def fit(y: pd.Series, slopes: pd.DataFrame, blocks: Sequence[Array], binary: bool = False) -> Fit:
    """Regress `y` on the columns of `slopes` and on penalised `blocks`; logistic if `binary`."""
    fixed = np.column_stack([np.ones(len(y)), slopes])
    model = _Ridge(y.to_numpy(float), [fixed, *blocks], binary)
    best = scipy.optimize.minimize(
        model.criterion,
        np.full(len(blocks), 2.0),
        jac=True,
        bounds=[LOG_PENALTIES] * len(blocks),
        options={"gtol": 0.01},
    )
    model.criterion(best.x)
    return Fit(model.beta[: fixed.shape[1]], model.mean())
