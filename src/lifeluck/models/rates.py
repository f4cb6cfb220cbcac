"""A vital rate at given sizes, from a constant, a function or a fitted regression."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array, frozen
from lifeluck.base.errors import InputError

Rate = Any  # a number, a function of an array of sizes, or a regression with `predict`


def depends_on_size(rate: Rate) -> bool:
    return callable(rate) or hasattr(rate, "predict")


def at_sizes(rate: Rate, sizes: Array, name: str) -> Array:
    """Return the rate at each size. A Series or a single column is taken by position."""
    if hasattr(rate, "predict"):
        rate = _predicted(rate, sizes, name)
    elif callable(rate):
        rate = _called(rate, sizes)
    values = frozen(rate, name)
    if values.size != 1 and values.shape not in (sizes.shape, (sizes.size, 1)):
        raise InputError(f"{name} gives values of shape {values.shape} for {sizes.size} sizes")
    return np.broadcast_to(values.ravel(), sizes.shape)


def _called(function: Callable, sizes: Array) -> Any:
    """Call the function with all sizes, or one by one if it uses `if` or `math.exp`."""
    try:
        return function(sizes)
    except (TypeError, ValueError) as error:
        try:
            return [function(size) for size in sizes.tolist()]
        except Exception:
            raise error from None


def _predicted(regression: Any, sizes: Array, name: str) -> Any:
    """Predict by a formula of statsmodels, or by any regression that takes a column of sizes."""
    model = getattr(regression, "model", None)
    advice = "give a function of size that calls its predict"
    if not hasattr(model, "formula"):
        try:
            return regression.predict(sizes[:, None])
        except ValueError:
            raise InputError(f"{name}: the regression needs more than sizes: {advice}") from None
    terms = str(model.formula).partition("~")[2]  # type: ignore[union-attr]
    columns = model.data.frame  # type: ignore[union-attr]
    used = [c for c in columns if re.search(rf"(?<![\w.]){re.escape(str(c))}(?![\w.(])", terms)]
    if len(used) > 1:
        raise InputError(f"{name} depends on {' and '.join(used)}, not on size alone: {advice}")
    import pandas as pd

    return regression.predict(pd.DataFrame(dict.fromkeys(used or ["size"], sizes)))
