"""Meshes and quadrature, for turning continuous sizes into stages."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy

from lifeluck.base.arrays import Array, whole
from lifeluck.base.errors import InputError
from lifeluck.models.rates import Rate, at_sizes, depends_on_size


def is_bin_to_bin(integration: str) -> bool:
    if integration not in ("midpoint", "bin_to_bin"):
        raise InputError(f"integration must be midpoint or bin_to_bin, not {integration!r}")
    return integration == "bin_to_bin"


@dataclass(frozen=True)
class Mesh:
    """Equal bins from `lower` to `upper`."""

    lower: float
    upper: float
    bins: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "bins", whole(self.bins, "bins", 1))
        if not 0 < self.upper - self.lower < math.inf:
            raise InputError(
                f"the mesh from {self.lower:g} to {self.upper:g} in {self.bins} bins is empty"
            )

    @property
    def width(self) -> float:
        return (self.upper - self.lower) / self.bins

    @cached_property
    def edges(self) -> Array:
        return np.linspace(self.lower, self.upper, self.bins + 1)

    @cached_property
    def midpoints(self) -> Array:
        return self.lower + (np.arange(self.bins) + 0.5) * self.width

    def nodes(self, count: int) -> Iterator[tuple[Array, float]]:
        """Return Gauss-Legendre points within every bin, with weights that sum to 1."""
        offsets, weights = np.polynomial.legendre.leggauss(count)
        for offset, weight in zip(offsets, weights, strict=True):
            yield self.midpoints + offset * self.width / 2, weight / 2


class _Parameters(NamedTuple):
    loc: Any
    scale: Any


class Normal(_Parameters):
    """A normal distribution of size, for an `IPM`.

    Parameters
    ----------
    loc, scale : the mean and the standard deviation. Each is a number, an array or Series over
        starting sizes, a function of size, or a regression fitted on size.

    Notes
    -----
    This is the part of scipy.stats.norm that a kernel needs, without its second of import time.
    Calling it with sizes gives the distribution at those sizes.

    Examples
    --------
    >>> growth = Normal(lambda size: 1 + 0.8 * size, 0.3)
    >>> growth(np.array([0.0, 5.0])).mean()
    array([1., 5.])
    """

    __slots__ = ()

    def __new__(cls, loc: Rate, scale: Rate) -> "Normal":
        return super().__new__(cls, _unlabelled(loc), _unlabelled(scale))

    def __call__(self, sizes: Array) -> "Normal":
        names = ("the mean of a Normal", "the standard deviation of a Normal")
        loc, scale = (
            at_sizes(value, sizes, name) if depends_on_size(value) or np.ndim(value) else value
            for value, name in zip(self, names, strict=True)
        )
        return Normal(loc, scale)

    def pdf(self, x: Array) -> Array:
        exponent = np.square((x - self.loc) / self.scale)
        exponent *= -0.5
        return np.exp(exponent) / (self.scale * math.sqrt(2 * math.pi))

    def cdf(self, x: Array) -> Array:
        return scipy.special.ndtr((x - self.loc) / self.scale)

    def sf(self, x: Array) -> Array:
        return scipy.special.ndtr((self.loc - x) / self.scale)

    def mean(self) -> Any:
        return self.loc

    def std(self) -> Any:
        return self.scale


def _unlabelled(value: Rate) -> Rate:
    """Turn a Series or a single column into an array, as its labels would misalign a kernel."""
    return np.asarray(value, float).squeeze() if hasattr(value, "iloc") else value
