"""`fit_ipm`: an integral projection model from records of size, by regression."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.census.fitted import Fit, dispersed
from lifeluck.census.options import Options
from lifeluck.census.regressions import Given, Regression
from lifeluck.census.table import open_table
from lifeluck.census.wide import lengthened
from lifeluck.models.clutch import Clutch
from lifeluck.models.ipm import IPM
from lifeluck.models.quadrature import Normal
from lifeluck.models.rates import Rate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARGIN = 0.1  # of the range of sizes, by which the mesh reaches beyond it
CLASS = 20  # time steps of like size, among which the test exchanges offspring
FEWEST = 10  # records for a regression, or of an event
# The column of the steps that each rate explains, its name in formulas, and its family
RATES = {
    "survival": ("survived", "survived", "Binomial"),
    "growth": ("next", "next_size", "Gaussian"),
    "growth_sd": ("squared", "squared_residual", "Poisson"),
    "fecundity": ("offspring", "offspring", "Poisson"),
}
DEFAULTS = {"survival": "size", "growth": "size", "growth_sd": "1", "fecundity": "size"}


class SizeFit(Fit):
    """`regressions` holds the statsmodels result of each rate, or what was given in its place."""

    model: IPM

    def _fitted(
        self,
        rates: Mapping[str, Rate],
        clutch: str | Clutch = "observed",
        birth: Any = None,
        lower: float | None = None,
        upper: float | None = None,
        **mesh: Any,
    ) -> IPM:
        steps, self._asked, self._birth = self._steps, rates, birth
        self._single = (
            clutch in ("observed", "bernoulli")
            and steps["offspring"].isin([0, 1]).sum() == steps["offspring"].count()
        )
        self._law, self._recruits = clutch, steps.dropna(subset="birth")
        if birth is not None:
            self.warnings[:] = [w for w in self.warnings if not w.startswith("There are no recr")]
        elif self._recruits["birth"].nunique() < 2:
            self.fail(
                "the records have no two recruits of different sizes. Give the distribution of "
                "size at birth, as by birth=ll.Normal(mean, sd)"
            )
        least, most = (
            steps[["state", "next"]].min(axis=None),
            steps[["state", "next"]].max(axis=None),
        )
        margin = MARGIN * (most - least)
        bottom = least - margin if least <= 0 else max(least - margin, least / 2)
        self._mesh: dict[str, Any] = mesh | {
            "lower": bottom if lower is None else lower,
            "upper": most + margin if upper is None else upper,
        }
        try:
            self._rates = self._regress(steps)
            model = self._model(self._rates, clutch)
        except InputError as error:
            self.fail(str(error))
        self.regressions = {name: rate.result for name, rate in self._rates.items()}
        if (lost := model.evicted["offspring"].max()) > 0.05:
            self.warnings.append(f"{lost:.0%} of the sizes at birth fall outside the mesh.")
        return model

    def _regress(self, steps: pd.DataFrame, pooled: Mapping[str, Given] = {}) -> dict[str, Given]:
        """`pooled` has the rates to fall back on."""
        rates = dict(pooled)
        aliases = {
            role: self._table.column(role)
            for role in ("size", "next_size", "survived", "offspring")
        }
        for name, (column, response, family) in RATES.items():
            if name == "growth_sd":
                grown = rates["growth"]
                points = grown.points.assign(
                    squared=(grown.points["next_size"] - grown.fitted) ** 2
                )
            else:
                points = steps.rename(columns={"state": "size"})
            points = (
                points[["individual", "size", column]].dropna().rename(columns={column: response})
            )
            family = "Binomial" if name == "fecundity" and self._single else family
            asked = self._asked[name]
            with suppress(*[InputError] * bool(pooled)):
                if not isinstance(asked, str):
                    rates[name] = Given(name, asked, points)
                elif len(points) < FEWEST or (
                    points[response].nunique() < 2 and name != "growth_sd"
                ):
                    raise InputError(
                        f"{name} cannot be fitted: {len(points)} records give it, with "
                        f"{points[response].nunique()} different values. Give {name}= a number "
                        "or a function of size"
                    )
                else:
                    rates[name] = Regression(name, asked, points, family, aliases)
        return rates

    def _model(
        self,
        rates: Mapping[str, Given],
        law: str | Clutch,
        weights: Array | None = None,
        shifts: Mapping[str, Array] = {},
    ) -> IPM:
        weights = np.ones(self.individuals) if weights is None else weights
        at = {name: partial(rate.at, shift=shifts.get(name, 0.0)) for name, rate in rates.items()}
        power = 0.5 if isinstance(rates["growth_sd"], Regression) else 1
        if law == "observed" and self._single:
            law = "bernoulli"
        elif law in ("observed", "negative_binomial"):
            points, mean = rates["fecundity"].points, rates["fecundity"].fitted
            squares = (points["offspring"].to_numpy() - mean) ** 2
            law = dispersed(mean, squares, weights[points["individual"]])
        if (birth := self._birth) is None:
            sizes, own = self._recruits["birth"].to_numpy(), weights[self._recruits["individual"]]
            birth = Normal(np.average(sizes, weights=own), np.sqrt(np.cov(sizes, aweights=own)))
        return IPM(
            survival=at["survival"],
            growth=Normal(at["growth"], partial(_raised, at["growth_sd"], power)),
            fecundity=at["fecundity"],
            offspring=birth,
            clutch=law,
            interval=self._histories.interval,
            **self._mesh,
        )

    def _reweighted(self, weights: Array, observed: bool, random: Any) -> Iterator[IPM]:
        shifts = {name: rate.shifts(weights) for name, rate in self._rates.items()}
        for k, own in enumerate(weights):
            moved = {name: shift[k] for name, shift in shifts.items()}
            yield self._model(self._rates, "observed" if observed else self._law, own, moved)

    def _by_census(self, censuses: Array) -> Iterator[IPM]:
        for census in censuses:
            rates = self._regress(self._steps[self._steps["census"] == census], self._rates)
            model = self._model(rates, self._law)
            if borrowed := [name for name, rate in rates.items() if rate is self._rates[name]]:
                model.note = f"from all years: {', '.join(borrowed)}"
            yield model

    def _classes(self) -> Array:
        sizes = self._steps["state"].where(self._steps["offspring"].notna())
        return ((sizes.rank(method="min") - 1) // CLASS).to_numpy()

    def _shared(self) -> dict[str, Any]:
        return self._mesh

    def _doubts(self) -> list[str]:
        given = [name for name, rate in self._rates.items() if not isinstance(rate, Regression)]
        events = {
            "deaths": (self._steps["survived"] == 0).sum(),
            "clutches": (self._steps["offspring"] > 0).sum(),
            "recruits": len(self._recruits) if self._birth is None else FEWEST,
        }
        doubts = [
            f"only {count} {name} were seen" for name, count in events.items() if count < FEWEST
        ]
        return doubts + [f"what was given is held fixed ({', '.join(given)})"] * bool(given)

    def to_frame(self) -> pd.DataFrame:
        """A row for each coefficient: its `rate`, `term`, `estimate` and the `scale` of that."""
        rows = [
            (name, term, value, "log of variance" if name == "growth_sd" else rate.link)
            for name, rate in self._rates.items()
            if isinstance(rate, Regression)
            for term, value in rate.result.params.items()
        ]
        if self._birth is None:
            sizes = self._recruits["birth"]
            rows += [("birth", "mean", sizes.mean(), "size"), ("birth", "sd", sizes.std(), "size")]
        if hasattr(self.model.clutch, "size"):
            rows.append(("clutch", "negative binomial size", self.model.clutch.size, ""))
        return pd.DataFrame(rows, columns=["rate", "term", "estimate", "scale"])

    def plot(self, ax: Any = None, rate: str | None = None) -> Any:
        """The records and the fit of "survival", "growth", "fecundity" or "birth".

        By default all four are drawn, in a new figure or on four axes; on one axis, growth is.
        """
        from lifeluck.plots import records as draw

        names = ("survival", "growth", "fecundity", "birth")
        if rate not in (None, *names):
            raise InputError(f"rate must be one of {', '.join(names)}, not {rate!r}")
        if rate is None and (ax is None or np.size(ax) > 1):
            axes = draw.grid(2, 2) if ax is None else ax
            for axis, name in zip(np.ravel(axes), names, strict=True):
                self.plot(axis, name)
            return axes
        return self._plot(ax, rate or "growth")

    def _plot(self, ax: "Axes | None", name: str) -> "Axes":
        from lifeluck.plots import records as draw

        if name == "birth":
            born = self.model.F.sum(axis=1)
            density = born / (born.sum() or 1) / self.model.mesh.width
            return draw.recruits(ax, self._recruits["birth"].to_numpy(), self.model.sizes, density)
        rate, spread = self._rates[name], self._rates["growth_sd"]
        x, y = rate.points.iloc[:, 1:].to_numpy().T
        sizes = np.linspace(self._steps["state"].min(), self._steps["state"].max(), 200)
        sd = spread.at(sizes) ** (0.5 if isinstance(spread, Regression) else 1)
        return draw.regression(
            ax, name, x, y, sizes, rate.at(sizes), sd if name == "growth" else None
        )


def _raised(rate: Any, power: float, sizes: Array) -> Array:
    return rate(sizes) ** power


def fit_ipm(
    records: Any,
    *,
    survival: Rate = DEFAULTS["survival"],
    growth: Rate = DEFAULTS["growth"],
    growth_sd: Rate = DEFAULTS["growth_sd"],
    fecundity: Rate = DEFAULTS["fecundity"],
    birth: Any = None,
    clutch: str | Clutch = "observed",
    lower: float | None = None,
    upper: float | None = None,
    bins: int = 100,
    eviction: str | tuple[str, str] = "rescale",
    **options: Any,
) -> SizeFit:
    """An integral projection model from records of size. docs/records.md is a tutorial.

    Parameters
    ----------
    records : as for `fit`, with `size` in place of `stage`, and `next_size` of `fate`. Sizes are
        used as they are, so take logarithms first if growth is proportional.
    survival, growth, growth_sd, fecundity : a formula, such as "size + I(size**2)"; or a model
        that you fitted on size, a function of size, or a number. `growth` is the mean next size.
    birth : the distribution of size at birth. By default a normal one, fitted to the recruits.
    clutch : a law as for `Model`. "observed" is Bernoulli if no clutch exceeds 1; else a fitted
        negative binomial, or Poisson if clutches vary no more than that.
    lower, upper, bins, eviction : as for `IPM`. By default the mesh reaches a tenth of the range
        of sizes beyond it.
    options : as for `fit`, with `size` and `next_size` naming your columns.

    Returns
    -------
    A `Fit` whose `.model` is an `IPM`. `.plot()` draws each regression over its records, and
    `.regressions` holds the results of statsmodels.

    Notes
    -----
    Formulas are fitted as generalised linear models: survival is logistic, the next size normal,
    and the logarithms of its variance and of fecundity are linear in the terms. Fecundity is
    logistic where the clutch law is Bernoulli.

    Examples
    --------
    >>> import lifeluck as ll
    >>> herb = ll.IPM(0, 8, 0.75, ll.Normal(lambda z: 1 + 0.7 * z, 0.4), 0.3, ll.Normal(1, 0.2))
    >>> found = fit_ipm(ll.simulate(herb, 1000))
    >>> found.regressions["growth"].params.round(1).tolist()
    [1.0, 0.7]
    """
    rates = dict(zip(RATES, (survival, growth, growth_sd, fecundity), strict=True))
    table = lengthened(open_table(records, Options.of(options)), cells="size")
    mesh: dict[str, Any] = {"lower": lower, "upper": upper, "bins": bins, "eviction": eviction}
    return SizeFit(table, "size", rates=rates, clutch=clutch, birth=birth, **mesh).warned()
