"""One vital rate as a regression on size, which can be refitted cheaply to reweighted records."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.census.headings import HEADINGS
from lifeluck.models.rates import Rate, at_sizes
from lifeluck.sources.containers.items import key

SCALES = {"Binomial": "logit", "Gaussian": "size", "Poisson": "log"}


class GivenRate:
    """A rate that the user supplies, and that no resample changes.

    `points` has the columns individual, size and the response, which is last.
    """

    def __init__(self, name: str, rate: Rate, points: pd.DataFrame) -> None:
        self.name, self.result, self.points = name, rate, points
        self._known: dict[bytes, Array] = {}

    def _evaluated(self, sizes: Array) -> Array:
        return at_sizes(self.result, sizes, self.name)

    def _cached(self, sizes: Array) -> Array:
        """Evaluate once for each array of sizes, since every resample asks at the same ones."""
        place = sizes.tobytes()
        if place not in self._known:
            self._known[place] = self._evaluated(sizes)
        return self._known[place]

    def at(self, sizes: Array, shift: Array | float = 0.0) -> Array:
        return self._cached(sizes)

    def shifts(self, weights: Array) -> Array:
        """Return how the coefficients change, for each row of weights on individuals."""
        return np.zeros(len(weights))

    @property
    def fitted(self) -> Array:
        return self._evaluated(self.points["size"].to_numpy())


class Regression(GivenRate):
    """A generalised linear model of statsmodels. `headings` are the user's, by their role."""

    def __init__(
        self, name: str, formula: str, points: pd.DataFrame, family: str, headings: dict[str, Any]
    ) -> None:
        import patsy
        import statsmodels.api as sm

        self._family = family
        response = str(points.columns[-1])
        left, _, terms = formula.rpartition("~")
        names = (*HEADINGS.get(response, ()), name, str(headings.get(response)))
        if left.strip() and not (left.strip().isidentifier() and key(left) in map(key, names)):
            raise InputError(
                f'{name}: write "{response} ~ ..." or the terms alone, not {formula!r}'
            )
        self._size_names = ["size", str(headings["size"])]
        data = self._frame(points["size"].to_numpy()).assign(
            **{response: points[response].to_numpy()}
        )
        scope = patsy.EvalEnvironment([{"np": np, "log": np.log, "exp": np.exp, "sqrt": np.sqrt}])
        try:
            with warnings.catch_warnings(action="ignore"):
                model = sm.GLM.from_formula(
                    f"{response} ~ {terms}",
                    data,
                    family=getattr(sm.families, family)(),
                    eval_env=scope,
                    missing="raise",
                )
                if np.linalg.matrix_rank(model.exog) < model.exog.shape[1]:
                    raise ValueError("the records cannot tell its terms apart")
                result = model.fit()
        except (patsy.PatsyError, ValueError) as error:
            reason = str(error).partition("\n")[0]
            raise InputError(
                f"{name} cannot be fitted as {formula!r} to {len(data)} records: {reason}. "
                "A formula may use the size alone"
            ) from None
        super().__init__(name, result, points)
        self._design = getattr(model.data, "model_spec", None) or model.data.design_info

    @property
    def scale(self) -> str:
        """The scale of the coefficients."""
        return SCALES[self._family]

    def _frame(self, sizes: Array) -> pd.DataFrame:
        return pd.DataFrame(dict.fromkeys(self._size_names, sizes))

    def _evaluated(self, sizes: Array) -> Array:
        import patsy

        try:
            with np.errstate(all="ignore"):
                return np.asarray(
                    patsy.dmatrix(self._design, self._frame(sizes), NA_action="raise")
                )
        except (patsy.PatsyError, NotImplementedError):
            raise InputError(
                f"{self.name} is undefined at some size from {sizes.min():.4g} to "
                f"{sizes.max():.4g}: narrow the mesh by lower= and upper="
            ) from None

    def at(self, sizes: Array, shift: Array | float = 0.0) -> Array:
        return self.result.family.fitted(self._cached(sizes) @ (self.result.params.values + shift))

    @property
    def fitted(self) -> Array:
        return np.asarray(self.result.mu)

    def shifts(self, weights: Array) -> Array:
        """Take one step of Fisher scoring from the estimate, which is close to a whole refit."""
        X, mean = self.result.model.exog, self.fitted
        rows = (self.points["individual"].to_numpy(), np.arange(len(X)))
        own = scipy.sparse.csr_array((np.ones(len(X)), rows), (weights.shape[1], len(X)))
        products = (self.result.family.weights(mean)[:, None] * X)[:, :, None] * X[:, None, :]
        information = weights @ (own @ products.reshape(len(X), -1))
        score = weights @ (own @ ((self.result.model.endog - mean)[:, None] * X))  # canonical links
        inverse = np.linalg.pinv(information.reshape(-1, *products.shape[1:]), hermitian=True)
        return (inverse @ score[..., None])[..., 0]
