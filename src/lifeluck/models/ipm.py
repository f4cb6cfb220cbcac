"""Integral projection models from vital-rate functions."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from lifeluck.base.arrays import Array, ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.models.clutch import Breeding
from lifeluck.models.model import SURVIVAL_TOLERANCE, Model, Perturbation
from lifeluck.models.quadrature import Mesh, Normal, is_bin_to_bin
from lifeluck.models.rates import Rate, at_sizes

if TYPE_CHECKING:
    import pandas as pd

EVICTIONS = ("rescale", "extremes", "death")
MAX_BINS = 8000


class Discretisation:
    """Turns a distribution of next size into chances by bin, and deals with what falls outside.

    `integration` and `eviction` are as for `IPM`.
    """

    def __init__(
        self,
        mesh: Mesh,
        integration: str = "bin_to_bin",
        eviction: str | tuple[str, str] = "rescale",
    ) -> None:
        self.mesh = mesh
        self.exact = is_bin_to_bin(integration)
        self.sides = (eviction, eviction) if isinstance(eviction, str) else tuple(eviction)
        if len(self.sides) != 2 or not set(self.sides) <= set(EVICTIONS):
            raise InputError(f"eviction must be one or two of {', '.join(EVICTIONS)}: {eviction!r}")

    def outside(self, law: Any) -> Array:
        """Return the mass below and above the mesh."""
        return np.array(
            [np.atleast_1d(x) for x in (law.cdf(self.mesh.lower), law.sf(self.mesh.upper))]
        )

    def _raw(self, law: Any) -> Array:
        if not self.exact:
            return law.pdf(self.mesh.midpoints[:, None]) * self.mesh.width
        below = law.cdf(self.mesh.edges[:, None])
        above = law.sf(self.mesh.edges[:, None])
        return np.where(below[1:] < 0.5, below[1:] - below[:-1], above[:-1] - above[1:])

    def _placed(self, inside: Array, outside: Array) -> tuple[Array, Array]:
        """Return the chances with "extremes" applied, and the mass that dies."""
        dead = np.zeros(outside.shape[1])
        for end, side, mass in zip((0, -1), self.sides, outside, strict=True):
            if side == "extremes":
                inside[end] += mass
            elif side == "death":
                dead += mass
        return inside, dead

    def chances(self, law: Any) -> Array:
        """Return the chance of each bin (rows) from each of the law's starting sizes (columns)."""
        chances, dead = self._placed(self._raw(law), self.outside(law))
        if self.sides == ("death", "death"):
            return chances
        return ratio(chances, chances.sum(axis=0), np.nan) * (1 - dead)

    def derivatives(self, law: Any, of_cdfs: list[Array]) -> Iterator[Array]:
        """Yield a derivative of `chances` for each derivative of the cdf at the bins' edges."""
        chances, dead = self._placed(self._raw(law), self.outside(law))
        total = chances.sum(axis=0)
        shares = ratio(chances, total)
        for of_cdf in of_cdfs:
            outside = np.array([of_cdf[0], -of_cdf[-1]])
            change, dying = self._placed(np.diff(of_cdf, axis=0), outside)
            if self.sides == ("death", "death"):
                yield change
            else:
                rescaled = ratio(change - shares * change.sum(axis=0), total)
                yield rescaled * (1 - dead) - shares * dying


class IPM(Model):
    """An integral projection model (IPM): a life in which the rates depend on size.

    It is a `Model` whose stages are the bins of a mesh. A rate is a constant, a function of an
    array of sizes, or a regression fitted on size, such as a result of statsmodels.

    Parameters
    ----------
    lower, upper : the least and the greatest size.
    bins : how many equal bins the mesh between them has.
    survival : the chance of surviving a time step.
    growth : the distribution of next size: `Normal(mean, sd)` with rates for both, or a function
        of size that gives a `Normal` or a frozen distribution of scipy.stats.
    fecundity : mean offspring per time step.
    offspring : the distribution of their size. What falls outside the mesh is rescaled, unless
        `eviction` is "extremes".
    integration : "bin_to_bin" averages over the starting bin at `nodes` Gauss-Legendre points
        and is exact over the target (Snyder & Ellner 2016, Appendix B); or "midpoint".
    nodes : the number of those points.
    eviction : what becomes of growth beyond the mesh, for both ends or as (lower, upper):
        "rescale" spreads it over the mesh, "extremes" puts it in the end bin, "death" loses it.
    options : `interval`, `clutch`, `census` and the like, as for `Model`.

    Attributes
    ----------
    evicted : by bin, the chance that "growth" and "offspring" fall outside the mesh.

    Notes
    -----
    U[i, j] is the mean, over sizes z in bin j, of survival(z) times the chance that growth(z)
    falls in bin i. F is made likewise from fecundity and offspring.

    Examples
    --------
    >>> from lifeluck import Normal
    >>> herb = IPM(0, 8, 0.75, Normal(lambda z: 1 + 0.7 * z, 0.4), lambda z: z / 8, Normal(1, 0.2))
    >>> herb.U.shape, round(float(herb.U[:, 30].sum()), 6)
    ((100, 100), 0.75)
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
        bins = whole(bins, "bins", 1, MAX_BINS)
        nodes = whole(nodes, "nodes", 1)
        rates = (lower, upper, survival, growth, fecundity, offspring)
        self._rebuild = partial(
            IPM, *rates, integration=integration, nodes=nodes, eviction=eviction
        )
        self._options = options
        self._survival = survival
        self._growth = growth
        self.mesh = Mesh(lower, upper, bins)
        self._rule = Discretisation(self.mesh, integration, eviction)
        self._nodes = list(self.mesh.nodes(nodes if self._rule.exact else 1))
        # Offspring that fall outside the mesh are never lost.
        lower_side, upper_side = (s.replace("death", "rescale") for s in self._rule.sides)
        births = Discretisation(self.mesh, integration, (lower_side, upper_side))
        self.evicted: dict[str, Array] = {}
        U = self._integrate("survival", survival, "growth", growth, self._rule)
        F = self._integrate("fecundity", fecundity, "offspring", offspring, births)
        overshoot = U.sum(axis=0).max()
        if overshoot > 1 + SURVIVAL_TOLERANCE:
            raise InputError(
                f"the midpoint rule lifts survival to {overshoot:.6g}: use more bins, "
                'integration="bin_to_bin" or eviction="rescale"'
            )
        analytic = self._rule.exact and hasattr(_at(growth, self.mesh.midpoints), "std")
        own: dict[str, Any] = {
            "sizes": self.mesh.midpoints,
            "perturbations": self._derivatives if analytic else None,
        }
        clutch = options.get("clutch")
        if isinstance(clutch, Breeding):
            options = options | {"clutch": clutch.averaged(self._nodes)}
        super().__init__(U, F, **own | options)
        self.metadata.setdefault("kind", "ipm")

    def _integrate(
        self, name: str, rate: Rate, law_name: str, law: Any, rule: Discretisation
    ) -> Array:
        """Return U or F from a rate and a law of next size, and record what is evicted."""
        kernel = np.zeros((self.mesh.bins,) * 2)
        evicted = np.zeros(self.mesh.bins)
        for sizes, weight in self._nodes:
            values = at_sizes(rate, sizes, name)
            most = 1 if name == "survival" else np.finfo(float).max
            valid = (values >= 0) & (values <= most)
            if not valid.all():
                k = valid.argmin()
                raise InputError(f"{name} at size {sizes[k]:.6g} is {values[k]:.6g}")
            next_size = _at(law, sizes)
            if not hasattr(next_size, "cdf"):
                raise InputError(f"{law_name} must be a distribution, such as Normal(mean, sd)")
            if isinstance(next_size, Normal):  # rescaling would hide the sign
                spread = np.broadcast_to(next_size.scale, sizes.shape)
                negative = (spread < 0) & (values > 0)
                if negative.any():
                    k = negative.argmax()
                    raise InputError(
                        f"{law_name} from size {sizes[k]:.6g} has a standard deviation "
                        f"of {spread[k]:.6g}"
                    )
            with np.errstate(invalid="ignore", divide="ignore"):
                chances = np.where(values > 0, rule.chances(next_size), 0)
                evicted += weight * np.nan_to_num(rule.outside(next_size).sum(axis=0))
            valid = np.asarray((chances >= 0).all(axis=0))
            if not valid.all():
                k = valid.argmin()
                raise InputError(
                    f"{law_name} from size {sizes[k]:.6g} is no distribution on the mesh: its "
                    "parameters are invalid, or all its mass lies outside or between midpoints"
                )
            kernel += chances * (weight * values)
        self.evicted[law_name] = evicted
        return kernel

    def _derivatives(self) -> dict[str, Perturbation]:
        """Return the derivatives of U by a shift of growth, and by a stretch about its mean."""
        edges = self.mesh.edges[:, None]
        middle = _at(self._growth, self.mesh.midpoints)
        by_mean, by_sd = np.zeros((2, self.mesh.bins, self.mesh.bins))
        for sizes, weight in self._nodes:
            law = _at(self._growth, sizes)
            scale = weight * at_sizes(self._survival, sizes, "survival")
            shift = -law.pdf(edges)
            stretch = shift * (edges - law.mean()) / law.std()
            by_shift, by_stretch = self._rule.derivatives(law, [shift, stretch])
            by_mean += scale * by_shift
            by_sd += scale * by_stretch
        ones = np.ones(self.mesh.bins)
        return {
            "growth_mean": Perturbation(middle.mean() * ones, by_mean),
            "growth_sd": Perturbation(middle.std() * ones, by_sd),
        }

    def eviction_report(self) -> dict[str, float]:
        """Return how much falls outside the mesh, which shows whether it is wide enough.

        Returns
        -------
        `growth_worst` and `offspring_worst`, the greatest chance by bin of falling outside it;
        `growth_per_life`, how often one life does; `offspring_share`, the share born outside.
        """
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
        """Return the same vital rates in other `bins`. `changes` are arguments of `IPM`."""
        return self._rebuild(bins=bins, **self._options | changes)

    def convergence(self, tolerance: float = 0.01) -> "pd.DataFrame":
        """Return each luck measure on this mesh and on one twice as fine, and whether they agree.

        Returns
        -------
        A row for each measure: `value`, `finer`, `change`, and `converged` if that is within
        `tolerance`. `change` is relative; for a part of a partition, relative to the total.
        """
        from lifeluck.questions.table import compare_measures, luck_table

        coarse = luck_table([self])
        fine = luck_table([self.remeshed(2 * self.mesh.bins)])
        table = compare_measures(coarse, fine, ("value", "finer")).drop(columns="model_id")
        return table.assign(converged=~(table["change"].abs() > tolerance))


def _at(law: Any, sizes: Array) -> Any:
    return law(sizes) if callable(law) else law
