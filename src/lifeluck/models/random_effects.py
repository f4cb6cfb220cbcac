"""Normally distributed individual effects, as a few weighted values (Gauss-Hermite quadrature)."""

import inspect
import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array, frozen, whole
from lifeluck.base.errors import InputError
from lifeluck.models.stages import frame_names, square

NODES = {1: 25, 2: 15, 3: 9, 4: 5}  # for each effect, by the number of effects; else 3
MOST_VALUES = 20_000


def normal_values(covariance: Any, nodes: int | None) -> tuple[Array, Array]:
    """Return a row of effects for each value of the trait, and the weights of the values."""
    if np.ndim(covariance) == 0:
        matrix = frozen([[covariance]], "the covariance")
    else:
        matrix = square(covariance, "the covariance", frame_names([covariance]), "effect")
    if not (np.isfinite(matrix).all() and np.allclose(matrix, matrix.T, rtol=1e-6, atol=0)):
        raise InputError("the covariance must be a symmetric matrix without missing values")
    variances, directions = np.linalg.eigh(matrix)
    rounding = 1e-9 * np.abs(variances).max()
    if variances.min() < -rounding:
        raise InputError("the covariance has a negative variance, or correlations beyond ±1")
    varies = variances > rounding  # A mixed model often has a variance of 0 or a correlation of 1.
    count = int(varies.sum())
    nodes = NODES.get(count, 3) if nodes is None else whole(nodes, "nodes", 2, 100)
    if nodes**count > MOST_VALUES:
        raise InputError(
            f"{nodes} nodes for each of {count} effects make over {MOST_VALUES:,} models: use fewer"
        )
    points, weights = np.polynomial.hermite_e.hermegauss(nodes)
    grid = np.array(list(itertools.product(range(nodes), repeat=count)), int)
    spread = directions[:, varies] * np.sqrt(variances[varies])
    return points[grid] @ spread.T, weights[grid].prod(axis=1)


def call_with(make_model: Callable[..., Any], effects: Array, covariance: Any) -> Any:
    """Call the user's function with one individual's effects, in the form that it asks for."""
    if np.ndim(covariance) == 0:
        return make_model(float(effects[0]))
    arguments = inspect.signature(make_model).parameters.values()
    required = [one for one in arguments if one.default is one.empty]
    if len(effects) > 1 and len(required) == len(effects):
        return make_model(*effects)
    names = frame_names([covariance])
    if names:
        return make_model(dict(zip(names, effects, strict=True)))
    return make_model(effects)
