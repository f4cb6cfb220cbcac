"""Pluck or luck in two-stage life cycles, in closed form (Snyder & Ellner 2018).

A juvenile matures with chance `s`. Clutches have mean `F` and are "fixed" or "poisson". Every
parameter may be an array. A trait's share is V_T / (V_T + V_L) of Eq. 1.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from lifeluck.base.errors import InputError

# The variance of the number of clutches given its mean L, and of a clutch given its mean F.
LIFESPANS = {
    "constant": lambda L: 0 * L,
    "geometric": lambda L: L * (L - 1),
    "gaussian": lambda L: (0.3 * L) ** 2,
}
CLUTCHES = {"fixed": lambda F: 0 * F, "poisson": lambda F: F}


def _law(laws: Mapping[str, Any], name: str) -> Any:
    if name not in laws:
        raise InputError(f"unknown law {name!r}: use one of {', '.join(laws)}")
    return laws[name]


@dataclass(frozen=True)
class _TwoStage:
    s: Any
    F: Any

    def moments(self) -> tuple[Any, Any]:
        """The mean and variance of LRO, given the traits."""
        raise NotImplementedError

    def elasticities(self) -> dict[str, Any]:
        """Of the mean LRO, to each trait."""
        raise NotImplementedError

    def _scaled(self, trait: str, factor: float) -> Self:
        if trait not in self.elasticities():
            raise InputError(f"unknown trait {trait!r}: use {', '.join(self.elasticities())}")
        return replace(self, **{trait: getattr(self, trait) * factor})

    def trait_share(self, trait: str, cv: float) -> Any:
        """The exact share if one trait varies, normally.

        The moments are at most quadratic in s, L and F, so that only the trait's mean and CV
        matter. For b and d the normal distribution is cut at 3 standard deviations.
        """
        nodes, weights = np.array([-1.0, 1.0]), np.array([0.5, 0.5])
        if trait in ("b", "d"):
            nodes, weights = np.polynomial.legendre.leggauss(60)
            nodes, weights = 3 * nodes, weights * np.exp(-4.5 * nodes**2)
        moments = [np.broadcast_arrays(*self._scaled(trait, 1 + cv * z).moments()) for z in nodes]
        means, variances = np.moveaxis(np.array(moments), 1, 0)
        mean, luck = (np.average(values, 0, weights) for values in (means, variances))
        pluck = np.average((means - mean) ** 2, 0, weights)
        return pluck / (pluck + luck)

    def small_variance_share(
        self, cv: Mapping[str, float], correlation: Mapping[tuple[str, str], float] | None = None
    ) -> Any:
        """V_T / V_L to first order in the traits' variances: Eq. 3, or Eq. 4 as it should read.

        The printed Eq. 4 attaches the coefficients of plain covariances to scaled ones.
        """
        elasticities = self.elasticities()
        effects = {trait: _law(elasticities, trait) * value for trait, value in cv.items()}
        bracket = sum(effect**2 for effect in effects.values())
        for (first, second), r in (correlation or {}).items():
            bracket = bracket + 2 * r * effects.get(first, 0) * effects.get(second, 0)
        mean, variance = self.moments()
        return bracket * mean**2 / variance


@dataclass(frozen=True)
class Iteroparous(_TwoStage):
    """An adult has on average `L` clutches; their number is constant, geometric or Gaussian."""

    L: Any
    lifespan: str = "geometric"
    clutch: str = "poisson"

    def moments(self) -> tuple[Any, Any]:
        s, F, L = self.s, self.F, self.L
        adult = L * _law(CLUTCHES, self.clutch)(F) + F**2 * _law(LIFESPANS, self.lifespan)(L)
        return s * L * F, s * adult + s * (1 - s) * (L * F) ** 2

    def elasticities(self) -> dict[str, Any]:
        return {"s": 1, "F": 1, "L": 1}


@dataclass(frozen=True)
class Semelparous(_TwoStage):
    """Each year an adult breeds, fatally, with chance `b`, or else dies with chance `d`."""

    b: Any
    d: Any
    clutch: str = "poisson"

    def moments(self) -> tuple[Any, Any]:
        p = self.s * self.b / (self.b + self.d)
        return p * self.F, p * (1 - p) * self.F**2 + p * _law(CLUTCHES, self.clutch)(self.F)

    def elasticities(self) -> dict[str, Any]:
        k = self.d / (self.b + self.d)
        return {"s": 1, "F": 1, "b": k, "d": -k}
