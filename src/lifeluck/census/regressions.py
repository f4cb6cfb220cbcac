"""One vital rate as a regression on size, which can be refitted cheaply to reweighted records."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice
from lifeluck.census.headings import HEADINGS
from lifeluck.models.rates import Rate, at_sizes
from lifeluck.sources.containers.items import key

FUNCTIONS = {"np": np, "exp": np.exp, "log": np.log, "sqrt": np.sqrt}  # for formulas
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
        self.scale = SCALES[family]  # of the coefficients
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
        try:
            with warnings.catch_warnings(action="ignore"):
                model = _glm(f"{response} ~ {terms}", data, family)
                if np.linalg.matrix_rank(model.exog) < model.exog.shape[1]:
                    raise ValueError("the records cannot tell its terms apart")
                result = model.fit()
        except _formula_errors() as error:
            reason = str(error).partition("\n")[0].rstrip(".")
            raise InputError(
                f"{name} cannot be fitted as {formula!r} to {len(data)} records: {reason}. "
                "A formula may use the size alone"
            ) from None
        super().__init__(name, result, points)
        self._design = getattr(model.data, "model_spec", None) or model.data.design_info

    def _frame(self, sizes: Array) -> pd.DataFrame:
        return pd.DataFrame(dict.fromkeys(self._size_names, sizes))

    def _evaluated(self, sizes: Array) -> Array:
        """Return the design matrix at these sizes."""
        import patsy

        frame = self._frame(sizes)
        try:
            with np.errstate(all="ignore"):
                if isinstance(self._design, patsy.DesignInfo):
                    return np.asarray(patsy.dmatrix(self._design, frame, NA_action="raise"))
                # statsmodels was set to read formulas with formulaic.
                return np.asarray(self._design.get_model_matrix(frame, context=FUNCTIONS))
        except _formula_errors():
            template = (
                "{rate} is undefined at some size from {least:.4g} to {most:.4g}: narrow the mesh "
                "by lower= and upper="
            )
            about = {"rate": self.name, "least": sizes.min(), "most": sizes.max()}
            raise InputError(Notice("rate_undefined", template, **about)) from None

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


def growth_sd_at(rate: GivenRate, sizes: Array, shift: Array | float = 0.0) -> Array:
    """Return the standard deviation of the next size. A regression is of its square."""
    if isinstance(rate, Regression):
        return np.sqrt(rate.at(sizes, shift))
    return rate.at(sizes)


def _glm(formula: str, data: pd.DataFrame, family: str) -> Any:
    """Return the model, unfitted."""
    import patsy
    import statsmodels.api as sm

    scope = patsy.EvalEnvironment([FUNCTIONS])
    law = getattr(sm.families, family)()
    return sm.GLM.from_formula(formula, data, family=law, eval_env=scope, missing="raise")


def _formula_errors() -> tuple[type[Exception], ...]:
    """Return what a bad formula raises, under either library that statsmodels may use for it."""
    import patsy

    errors = (patsy.PatsyError, ValueError, NotImplementedError)
    try:
        from formulaic.errors import FormulaicError
    except ImportError:
        return errors
    return (*errors, FormulaicError)
