"""Integral projection models from vital-rate functions."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.models.model import SURVIVAL_TOLERANCE, Model, Perturbation
from lifeluck.models.quadrature import Mesh, is_bin_to_bin

if TYPE_CHECKING:
    import pandas as pd

EVICTIONS = ("rescale", "extremes", "death")
MAX_BINS = 8000
Rate = Callable[[Array], Any] | float


class Discretisation:
    """Turns a distribution of next size into chances by bin, and deals with what falls outside.

    eviction : for both ends, or (lower, upper). "rescale" spreads that mass over the mesh,
    "extremes" puts it in the end bin, and "death" loses it.
    """

    def __init__(
        self,
        mesh: Mesh,
        integration: str = "bin_to_bin",
        eviction: str | tuple[str, str] = "rescale",
    ) -> None:
        self.mesh, self.exact = mesh, is_bin_to_bin(integration)
        self.sides = (eviction, eviction) if isinstance(eviction, str) else tuple(eviction)
        if len(self.sides) != 2 or not set(self.sides) <= set(EVICTIONS):
            raise InputError(f"eviction must be one or two of {', '.join(EVICTIONS)}: {eviction!r}")

    def outside(self, law: Any) -> Array:
        """The mass below and above the mesh."""
        return np.array(
            [np.atleast_1d(x) for x in (law.cdf(self.mesh.lower), law.sf(self.mesh.upper))]
        )

    def _raw(self, law: Any) -> Array:
        if not self.exact:
            return law.pdf(self.mesh.midpoints[:, None]) * self.mesh.width
        below, above = law.cdf(self.mesh.edges[:, None]), law.sf(self.mesh.edges[:, None])
        return np.where(below[1:] < 0.5, below[1:] - below[:-1], above[:-1] - above[1:])

    def _placed(self, inside: Array, outside: Array) -> tuple[Array, Array]:
        """The chances with "extremes" applied, and the mass that dies."""
        dead = np.zeros(outside.shape[1])
        for end, side, mass in zip((0, -1), self.sides, outside, strict=True):
            inside[end] += mass * (side == "extremes")
            dead += mass * (side == "death")
        return inside, dead

    def chances(self, law: Any) -> Array:
        """(bins, starting sizes), for a law whose parameters are arrays over starting sizes."""
        chances, dead = self._placed(self._raw(law), self.outside(law))
        if self.sides == ("death", "death"):
            return chances
        return ratio(chances, chances.sum(axis=0), np.nan) * (1 - dead)

    def derivative(self, law: Any, of_cdf: Array) -> Array:
        """That of `chances`, from that of the distribution function at the edges."""
        chances, dead = self._placed(self._raw(law), self.outside(law))
        change, dying = self._placed(np.diff(of_cdf, axis=0), np.array([of_cdf[0], -of_cdf[-1]]))
        if self.sides == ("death", "death"):
            return change
        total = chances.sum(axis=0)
        shares = ratio(chances, total)
        return ratio(change - shares * change.sum(axis=0), total) * (1 - dead) - shares * dying


class IPM(Model):
    """A size-structured model, discretised. It is a `Model` whose stages are the bins.

    Each vital rate is a function of an array of sizes, or a constant.

    Parameters
    ----------
    lower, upper, bins : the mesh.
    survival : the chance of surviving a step.
    growth : the distribution of next size, such as `lambda z: Normal(0.9 * z + 1, 0.3)` or a
        frozen distribution of scipy.stats.
    fecundity : mean offspring a step.
    offspring : the distribution of their size. What falls outside the mesh is rescaled, unless
        `eviction` is "extremes".
    integration : "bin_to_bin" averages over the starting bin at `nodes` Gauss-Legendre points
        and is exact over the target (Snyder & Ellner 2016, Appendix B); or "midpoint".
    eviction : see `Discretisation`.
    options : `interval`, `clutch`, `census` and the like, as for `Model`.

    Attributes
    ----------
    evicted : by bin, the chance that "growth" and "offspring" fall outside the mesh.
    """

    def __init__(
        self,
        lower: float,
        upper: float,
        survival: Rate,
        growth: Any,
        fecundity: Rate,
        offspring: Any,
        *,
        bins: int = 100,
        integration: str = "bin_to_bin",
        nodes: int = 7,
        eviction: str | tuple[str, str] = "rescale",
        **options: Any,
    ) -> None:
        if not (isinstance(bins, int | np.integer) and bins <= MAX_BINS and nodes >= 1):
            raise InputError(f"an IPM takes 1 to {MAX_BINS} bins and 1 node or more, not {bins}")
        rates = (lower, upper, survival, growth, fecundity, offspring)
        self._rebuild = partial(
            IPM, *rates, integration=integration, nodes=nodes, eviction=eviction
        )
        self._options, self._survival, self._growth = options, survival, growth
        self.mesh = Mesh(lower, upper, bins)
        self._rule = Discretisation(self.mesh, integration, eviction)
        self._nodes = list(self.mesh.nodes(nodes if self._rule.exact else 1))
        lower_side, upper_side = (s.replace("death", "rescale") for s in self._rule.sides)
        births = Discretisation(self.mesh, integration, (lower_side, upper_side))
        self.evicted: dict[str, Array] = {}
        U = self._integrate("survival", survival, "growth", growth, self._rule)
        F = self._integrate("fecundity", fecundity, "offspring", offspring, births)
        if (overshoot := U.sum(axis=0).max()) > 1 + SURVIVAL_TOLERANCE:
            raise InputError(
                f"the midpoint rule lifts survival to {overshoot:.6g}: use more bins, "
                'integration="bin_to_bin" or eviction="rescale"'
            )
        analytic = self._rule.exact and hasattr(_at(growth, self.mesh.midpoints), "std")
        own: dict[str, Any] = {
            "sizes": self.mesh.midpoints,
            "perturbations": self._derivatives if analytic else None,
        }
        super().__init__(U, F, **own | options)
        self.metadata.setdefault("kind", "ipm")

    def _integrate(
        self, name: str, rate: Rate, law_name: str, law: Any, rule: Discretisation
    ) -> Array:
        kernel, evicted = np.zeros((self.mesh.bins,) * 2), np.zeros(self.mesh.bins)
        for sizes, weight in self._nodes:
            values = np.broadcast_to(_at(rate, sizes), sizes.shape)
            most = 1 if name == "survival" else np.finfo(float).max
            for k in np.flatnonzero(~((values >= 0) & (values <= most))):
                raise InputError(f"{name} at size {sizes[k]:.6g} is {values[k]:.6g}")
            next_size = _at(law, sizes)
            with np.errstate(invalid="ignore", divide="ignore"):
                chances = np.where(values > 0, rule.chances(next_size), 0)
                evicted += weight * np.nan_to_num(rule.outside(next_size).sum(axis=0))
            for k in np.flatnonzero(~(chances >= 0).all(axis=0)):
                raise InputError(
                    f"{law_name} from size {sizes[k]:.6g} is no distribution on the mesh: its "
                    "parameters are invalid, or all its mass lies outside or between midpoints"
                )
            kernel += chances * (weight * values)
        self.evicted[law_name] = evicted
        return kernel

    def _derivatives(self) -> dict[str, Perturbation]:
        """For a shift of the growth distribution, and a stretch about its mean."""
        edges, middle = self.mesh.edges[:, None], _at(self._growth, self.mesh.midpoints)
        by_mean, by_sd = np.zeros((2, self.mesh.bins, self.mesh.bins))
        for sizes, weight in self._nodes:
            law, scale = _at(self._growth, sizes), weight * _at(self._survival, sizes)
            shift = -law.pdf(edges)
            by_mean += scale * self._rule.derivative(law, shift)
            by_sd += scale * self._rule.derivative(law, shift * (edges - law.mean()) / law.std())
        ones = np.ones(self.mesh.bins)
        return {
            "growth_mean": Perturbation(middle.mean() * ones, by_mean),
            "growth_sd": Perturbation(middle.std() * ones, by_sd),
        }

    def eviction_report(self) -> dict[str, float]:
        """The worst chance by bin of leaving the mesh, and the expected number of times a life."""
        from lifeluck.chain.stack import mortal_chain

        chain = mortal_chain(self)
        survivors = chain.visits.ravel() * chain.kernel.survival.ravel()
        births = chain.visits.ravel() * chain.fecundity.ravel()
        return {
            "growth_worst": float(self.evicted["growth"].max()),
            "growth_per_life": float(survivors @ self.evicted["growth"]),
            "offspring_worst": float(self.evicted["offspring"].max()),
            "offspring_share": float(ratio(births @ self.evicted["offspring"], births.sum())),
        }

    def remeshed(self, bins: int, **changes: Any) -> "IPM":
        """The same vital rates on another mesh."""
        return self._rebuild(bins=bins, **self._options | changes)

    def convergence(self, tolerance: float = 0.01) -> "pd.DataFrame":
        """Each luck measure on this mesh and on one twice as fine, and whether they agree.

        `change` is relative; for a part of a partition, relative to the total.
        """
        from lifeluck.questions.table import compare_measures, luck_table

        coarse, fine = luck_table([self]), luck_table([self.remeshed(2 * self.mesh.bins)])
        table = compare_measures(coarse, fine, ("value", "finer")).drop(columns="model_id")
        return table.assign(converged=~(table["change"].abs() > tolerance))


def _at(rate: Any, sizes: Array) -> Any:
    return rate(sizes) if callable(rate) else rate
