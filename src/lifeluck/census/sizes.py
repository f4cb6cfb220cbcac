"""An integral projection model from records of size, by regression."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Wording
from lifeluck.census.always_seen import AlwaysSeenFit, negative_binomial
from lifeluck.census.regressions import GivenRate, Regression
from lifeluck.census.table import Table
from lifeluck.models.clutch import Clutch, NegativeBinomial
from lifeluck.models.ipm import IPM
from lifeluck.models.quadrature import Normal
from lifeluck.models.rates import Rate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARGIN = 0.1  # of the range of sizes, by which the mesh reaches beyond it
CLASS = 20  # time steps of like size, among which the test exchanges offspring
FEWEST = 10  # records for a regression, or of an event

Rates = dict[str, GivenRate]


@dataclass(frozen=True)
class SizeOptions:
    """The arguments that `fit_ipm` has beyond those of `fit`. It describes them."""

    survival: Rate = "size"
    growth: Rate = "size"
    growth_sd: Rate = "1"
    fecundity: Rate = "size"
    breeding: Rate | None = None
    lower: float | None = None
    upper: float | None = None
    bins: int = 100
    eviction: str | tuple[str, str] = "rescale"


class SizeFit(AlwaysSeenFit):
    """`regressions` holds the statsmodels result of each rate, or what was given in its place."""

    model: IPM
    usual_draws = 200

    def __init__(self, table: Table, asked: SizeOptions) -> None:
        self._asked = asked
        super().__init__(table, "size")

    def _fit_group(self, table: Table) -> Self:
        return type(self)(table, replace(self._asked, lower=self._lower, upper=self._upper))

    def _fit_model(self) -> IPM:
        steps, law = self._steps, self._options.clutch
        at_most_one = steps["offspring"].dropna().isin([0, 1]).all()
        self._bernoulli = at_most_one and law in ("observed", "bernoulli")
        self._recruits = steps.dropna(subset="birth")
        if self._options.birth is None and self._recruits["birth"].nunique() < 2:
            self.fail(
                Notice(
                    "no_recruit_sizes",
                    "the records have no two recruits of different sizes. Give the distribution "
                    "of size at birth, {how}",
                    how=Wording(
                        python="as by birth=ll.Normal(mean, sd)",
                        command="in Python: ll.fit_ipm(records, birth=ll.Normal(mean, sd))",
                    ),
                )
            )
        self._lower, self._upper = self._mesh_ends()
        try:
            self._rates = self._regress(steps)
            model = self._model(self._rates, law)
        except InputError as error:
            self.fail(error.notice)
        self.regressions = {name: rate.result for name, rate in self._rates.items()}
        evicted = model.evicted["offspring"].max()
        if evicted > 0.05:
            template = "{share:.0%} of the sizes at birth fall outside the mesh."
            self.notices.append(Notice("births_off_mesh", template, share=evicted))
        return model

    def _mesh_ends(self) -> tuple[float, float]:
        sizes = self._steps[["state", "next"]]
        least, most = sizes.min(axis=None), sizes.max(axis=None)
        margin = MARGIN * (most - least)
        lower, upper = least - margin, most + margin
        if least > 0:  # Sizes that are all positive stay so.
            lower = max(lower, least / 2)
        if self._asked.lower is not None:
            lower = self._asked.lower
        if self._asked.upper is not None:
            upper = self._asked.upper
        return lower, upper

    def _regress(self, steps: pd.DataFrame, pooled: Rates | None = None) -> Rates:
        """Fit every rate to some time steps. One that cannot be fitted is taken from `pooled`."""
        steps = steps.rename(columns={"state": "size", "next": "next_size"})

        def fitted(name: str, points: pd.DataFrame, response: str, family: str) -> GivenRate:
            try:
                return self._rate(name, points[["individual", "size", response]].dropna(), family)
            except InputError:
                if pooled is None:
                    raise
                return pooled[name]

        survival = fitted("survival", steps, "survived", "Binomial")
        growth = fitted("growth", steps, "next_size", "Gaussian")
        squares = (growth.points["next_size"] - growth.fitted) ** 2
        residuals = growth.points.assign(squared_residual=squares)
        return {
            "survival": survival,
            "growth": growth,
            "growth_sd": fitted("growth_sd", residuals, "squared_residual", "Poisson"),
            "fecundity": fitted(
                "fecundity", steps, "offspring", "Binomial" if self._bernoulli else "Poisson"
            ),
        }

    def _rate(self, name: str, points: pd.DataFrame, family: str) -> GivenRate:
        """Fit one rate to `points`, whose last column is the response, unless it is given."""
        asked = getattr(self._asked, name)
        if not isinstance(asked, str):
            return GivenRate(name, asked, points)
        values = points.iloc[:, -1].nunique()
        if len(points) < FEWEST or (values < 2 and name != "growth_sd"):
            raise InputError(
                Notice(
                    "too_few_records",
                    "{rate} cannot be fitted: {records} records give it, with {values} different "
                    "values. {how} a number or a function of size",
                    rate=name,
                    records=len(points),
                    values=values,
                    how=Wording(f"Give {name}=", f"In Python, give fit_ipm's {name}="),
                )
            )
        roles = ("size", "next_size", "survived", "offspring")
        headings = {role: self._table.column(role) for role in roles}
        return Regression(name, asked, points, family, headings)

    def _model(
        self,
        rates: Rates,
        law: str | Clutch,
        weights: Array | None = None,
        shifts: Mapping[str, Array] | None = None,
    ) -> IPM:
        """Return the IPM, for a resample with these `weights` and `shifts` of the coefficients."""
        if weights is None:
            weights = np.ones(self._histories.individuals)
        shifts = shifts or {}
        at = {name: partial(rate.at, shift=shifts.get(name, 0.0)) for name, rate in rates.items()}
        growth_sd = partial(_growth_sd, rates["growth_sd"], shift=shifts.get("growth_sd", 0.0))
        return IPM(
            self._lower,
            self._upper,
            survival=at["survival"],
            growth=Normal(at["growth"], growth_sd),
            fecundity=at["fecundity"],
            offspring=self._size_at_birth(weights),
            bins=self._asked.bins,
            eviction=self._asked.eviction,
            clutch=self._clutch_law(law, rates["fecundity"], weights),
            interval=self._histories.interval,
        )

    def _clutch_law(self, law: str | Clutch, fecundity: GivenRate, weights: Array) -> str | Clutch:
        if law == "observed" and self._bernoulli:
            return "bernoulli"
        if law not in ("observed", "negative_binomial"):
            return law
        points, mean = fecundity.points, fecundity.fitted
        squares = (points["offspring"].to_numpy() - mean) ** 2
        return negative_binomial(mean, squares, weights[points["individual"]])

    def _size_at_birth(self, weights: Array) -> Any:
        if self._options.birth is not None:
            return self._options.birth
        sizes = self._recruits["birth"].to_numpy()
        weights = weights[self._recruits["individual"]]
        return Normal(np.average(sizes, weights=weights), np.sqrt(np.cov(sizes, aweights=weights)))

    def _reweighted(
        self, weights: Array, random: np.random.Generator | None, observed_law: bool
    ) -> Iterator[IPM]:
        law = "observed" if observed_law else self._options.clutch
        shifts = {name: rate.shifts(weights) for name, rate in self._rates.items()}
        for draw, own_weights in enumerate(weights):
            own_shifts = {name: shift[draw] for name, shift in shifts.items()}
            yield self._model(self._rates, law, own_weights, own_shifts)

    def _models_by_census(self, censuses: Array) -> Iterator[IPM]:
        for census in censuses:
            rates = self._regress(self._steps[self._steps["census"] == census], self._rates)
            model = self._model(rates, self._options.clutch)
            borrowed = [name for name, rate in rates.items() if rate is self._rates[name]]
            if borrowed:
                model.note = f"from all years: {', '.join(borrowed)}"
            yield model

    def _classes(self) -> Array:
        sizes = self._steps["state"].where(self._steps["offspring"].notna())
        return ((sizes.rank(method="min") - 1) // CLASS).to_numpy()

    def doubts(self) -> list[str]:
        doubts = super().doubts()
        events = {
            "deaths": (self._steps["survived"] == 0).sum(),
            "clutches": (self._steps["offspring"] > 0).sum(),
        }
        if self._options.birth is None:
            events["recruits"] = len(self._recruits)
        for name, count in events.items():
            if count < FEWEST:
                doubts.append(f"only {count} {name} were seen")
        given = [name for name, rate in self._rates.items() if not isinstance(rate, Regression)]
        if given:
            doubts.append(f"what was given is held fixed ({', '.join(given)})")
        return doubts

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each coefficient: its `rate`, `term`, `estimate` and `scale`."""
        rows = []
        for name, rate in self._rates.items():
            if isinstance(rate, Regression):
                scale = "log of variance" if name == "growth_sd" else rate.scale
                rows += [(name, term, value, scale) for term, value in rate.result.params.items()]
        if self._options.birth is None:
            sizes = self._recruits["birth"]
            rows += [("birth", "mean", sizes.mean(), "size"), ("birth", "sd", sizes.std(), "size")]
        if isinstance(self.model.clutch, NegativeBinomial):
            rows.append(("clutch", "negative binomial size", self.model.clutch.size, ""))
        return pd.DataFrame(rows, columns=["rate", "term", "estimate", "scale"])

    def pictures(self) -> dict[str, str]:
        """Return what `plot` can draw: each `rate`, and its name in words."""
        return {
            "survival": "Survival",
            "growth": "Growth",
            "fecundity": "Fecundity",
            "birth": "Size at birth",
        }

    def plot(self, ax: Any = None, rate: str | None = None) -> Any:
        """Draw the records and the fit of "survival", "growth", "fecundity" or "birth".

        By default all four are drawn, in a new figure or on four axes; on one axis, growth is.
        """
        from lifeluck.plots import records as draw

        names = list(self.pictures())
        if rate not in (None, *names):
            raise InputError(f"rate must be one of {', '.join(names)}, not {rate!r}")
        if rate is None and (ax is None or np.size(ax) > 1):
            axes = draw.grid(2, 2) if ax is None else ax
            for axis, name in zip(np.ravel(axes), names, strict=True):
                self._plot(axis, name)
            return axes
        return self._plot(ax, rate or "growth")

    def _plot(self, ax: "Axes | None", name: str) -> "Axes":
        from lifeluck.plots import records as draw

        if name == "birth":
            born = self.model.F.sum(axis=1)
            density = born / (born.sum() or 1) / self.model.mesh.width
            return draw.recruits(ax, self._recruits["birth"].to_numpy(), self.model.sizes, density)
        rate = self._rates[name]
        x, y = rate.points.iloc[:, 1:].to_numpy().T
        sizes = np.linspace(self._steps["state"].min(), self._steps["state"].max(), 200)
        sd = _growth_sd(self._rates["growth_sd"], sizes) if name == "growth" else None
        return draw.regression(ax, name, x, y, sizes, rate.at(sizes), sd)

    def __repr__(self) -> str:
        return (
            f"<Fit of {self.model.n_stages} bins to {len(self._steps):,} time steps of "
            f"{self.individuals:,} individuals>"
        )


def _growth_sd(rate: GivenRate, sizes: Array, shift: Array | float = 0.0) -> Array:
    """Return the standard deviation of the next size. A regression is of its square."""
    if isinstance(rate, Regression):
        return np.sqrt(rate.at(sizes, shift))
    return rate.at(sizes)
