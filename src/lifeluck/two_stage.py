"""Pluck or luck in two-stage life cycles, in closed form (Snyder & Ellner 2018).

A juvenile matures with chance `s`. Clutches have mean `F` and are "fixed" or "poisson". Every
parameter may be an array. A trait's share is V_T / (V_T + V_L) of Eq. 1: the variance of
LRO (lifetime reproductive output) that is from trait variation (pluck), over that and luck.

Examples
--------
>>> from lifeluck.two_stage import Iteroparous
>>> print(Iteroparous(s=0.8, F=2, L=10).trait_share("F", cv=0.3).round(3))
0.055
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError

Numbers = float | Array

# The variance of the number of clutches given its mean L, and of a clutch given its mean F.
LIFESPANS = {
    "constant": lambda L: 0 * L,
    "geometric": lambda L: L * (L - 1),
    "gaussian": lambda L: (0.3 * L) ** 2,
}
CLUTCHES = {"fixed": lambda F: 0 * F, "poisson": lambda F: F}


def _named(options: Mapping[str, Any], name: str, what: str) -> Any:
    if name not in options:
        raise InputError(f"unknown {what} {name!r}: use one of {', '.join(options)}")
    return options[name]


@dataclass(frozen=True)
class _TwoStage:
    s: Numbers
    F: Numbers

    def moments(self) -> tuple[Any, Any]:
        """Return the mean and variance of LRO, given the traits."""
        raise NotImplementedError

    def elasticities(self) -> dict[str, Any]:
        """Return the elasticity of mean LRO to each trait."""
        raise NotImplementedError

    def _check_trait(self, trait: str) -> None:
        _named(self.elasticities(), trait, "trait")

    def _scaled(self, trait: str, factor: float) -> Self:
        self._check_trait(trait)
        return replace(self, **{trait: getattr(self, trait) * factor})

    def trait_share(self, trait: str, cv: float) -> Any:
        """What share of the variance in LRO is from one trait that varies normally?

        Parameters
        ----------
        trait : {"s", "F", "L", "b", "d"}
        cv : float
            Its coefficient of variation.

        Returns
        -------
        float or array
            V_T / (V_T + V_L), in the shape of the parameters.

        Notes
        -----
        The share is exact for s, L and F: the moments are at most quadratic in these, so that only
        the trait's mean and CV matter. For b and d the normal distribution is cut at 3 standard
        deviations.
        """
        nodes = np.array([-1.0, 1.0])
        weights = np.array([0.5, 0.5])
        if trait in ("b", "d"):
            nodes, weights = np.polynomial.legendre.leggauss(60)
            weights = weights * np.exp(-4.5 * nodes**2)  # the normal density at 3 x the nodes
            nodes = 3 * nodes
        moments = [np.broadcast_arrays(*self._scaled(trait, 1 + cv * z).moments()) for z in nodes]
        means, variances = np.moveaxis(np.array(moments), 1, 0)
        mean, luck = (np.average(values, 0, weights) for values in (means, variances))
        pluck = np.average((means - mean) ** 2, 0, weights)
        return pluck / (pluck + luck)

    def small_variance_share(
        self, cv: Mapping[str, float], correlation: Mapping[tuple[str, str], float] | None = None
    ) -> Any:
        """How large is trait variation beside luck, if several traits each vary a little?

        Parameters
        ----------
        cv : dict
            The coefficient of variation of each trait.
        correlation : dict, optional
            The correlation of each pair of traits, as in `{("s", "F"): -0.5}`.

        Returns
        -------
        float or array
            V_T / V_L, to first order in the traits' variances.

        Notes
        -----
        V_T = mean² Σ_ij e_i e_j cv_i cv_j r_ij, for the elasticities e. That is Eq. 3, or Eq. 4 as
        it should read: in print it attaches the coefficients of plain covariances to scaled ones.
        """
        elasticities = self.elasticities()
        effects = {trait: _named(elasticities, trait, "trait") * cv[trait] for trait in cv}
        bracket = sum(effect**2 for effect in effects.values())
        for (first, second), r in (correlation or {}).items():
            self._check_trait(first)
            self._check_trait(second)
            bracket = bracket + 2 * r * effects.get(first, 0) * effects.get(second, 0)
        mean, variance = self.moments()
        return bracket * mean**2 / variance


@dataclass(frozen=True)
class Iteroparous(_TwoStage):
    """A life cycle whose adults breed again and again.

    Parameters
    ----------
    s, F, L : float or array
        The chance of maturing, the mean clutch, and an adult's mean number of clutches.
    lifespan : {"geometric", "constant", "gaussian"}
        How that number varies. A Gaussian one has a CV of 0.3.
    clutch : {"poisson", "fixed"}

    Notes
    -----
    LRO has mean sLF and variance s [L Var(clutch) + F² Var(clutches)] + s (1 - s) (LF)²
    (Snyder & Ellner 2018, Appendix A).

    Examples
    --------
    >>> Iteroparous(s=0.5, F=2, L=3, lifespan="constant").moments()
    (3.0, 12.0)
    """

    L: Numbers
    lifespan: str = "geometric"
    clutch: str = "poisson"

    def moments(self) -> tuple[Any, Any]:
        s, F, L = self.s, self.F, self.L
        clutch_variance = _named(CLUTCHES, self.clutch, "clutch law")(F)
        lifespan_variance = _named(LIFESPANS, self.lifespan, "law of lifespan")(L)
        adult = L * clutch_variance + F**2 * lifespan_variance
        return s * L * F, s * adult + s * (1 - s) * (L * F) ** 2

    def elasticities(self) -> dict[str, Any]:
        return {"s": 1, "F": 1, "L": 1}


@dataclass(frozen=True)
class Semelparous(_TwoStage):
    """A life cycle whose adults breed once, and die.

    Parameters
    ----------
    s, F : float or array
        The chance of maturing, and the mean clutch.
    b, d : float or array
        An adult's chances each year of breeding, and of dying without.
    clutch : {"poisson", "fixed"}

    Notes
    -----
    The chance of breeding is p = sb / (b + d). LRO has mean pF and variance
    p (1 - p) F² + p Var(clutch) (Snyder & Ellner 2018, Appendix A).

    Examples
    --------
    >>> Semelparous(s=0.5, F=8, b=0.25, d=0.25).moments()
    (2.0, 14.0)
    """

    b: Numbers
    d: Numbers
    clutch: str = "poisson"

    def moments(self) -> tuple[Any, Any]:
        p = self.s * self.b / (self.b + self.d)
        clutch_variance = _named(CLUTCHES, self.clutch, "clutch law")(self.F)
        return p * self.F, p * (1 - p) * self.F**2 + p * clutch_variance

    def elasticities(self) -> dict[str, Any]:
        k = self.d / (self.b + self.d)
        return {"s": 1, "F": 1, "b": k, "d": -k}
