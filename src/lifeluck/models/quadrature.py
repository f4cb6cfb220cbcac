"""Meshes and quadrature, for turning continuous sizes into stages."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError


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
        if not (self.bins >= 1 and 0 < self.upper - self.lower < math.inf):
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
        """Gauss-Legendre points within every bin, with weights that sum to 1."""
        offsets, weights = np.polynomial.legendre.leggauss(count)
        for offset, weight in zip(offsets, weights, strict=True):
            yield self.midpoints + offset * self.width / 2, weight / 2


class Normal(NamedTuple):
    """The part of scipy.stats.norm that a kernel needs, without its second of import time."""

    loc: Any
    scale: Any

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
