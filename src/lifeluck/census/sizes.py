"""An integral projection model from records of size, by regression."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.census.always_seen import AlwaysSeenFit
from lifeluck.census.clutches import law_in_words, negative_binomial
from lifeluck.census.estimator import Method
from lifeluck.census.recruitment import thinned_law
from lifeluck.census.regressions import GivenRate, Regression, growth_sd_at
from lifeluck.census.size_clutches import Function, Hurdle, best_hurdle
from lifeluck.census.size_options import SizeOptions
from lifeluck.census.table import Table
from lifeluck.models.clutch import Breeding, Clutch, NegativeBinomial
from lifeluck.models.ipm import IPM
from lifeluck.models.model import Model
from lifeluck.models.quadrature import Normal

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CLASS = 20  # time steps of like size, among which the test exchanges offspring
FEWEST = 10  # records for a regression, or of an event

Rates = dict[str, GivenRate]


class SizeFit(AlwaysSeenFit):
    """`regressions` holds the statsmodels result of each rate, or what was given in its place.

    Where it has "breeding", the chance of any offspring, "fecundity" is a breeder's mean clutch.
    """

    usual_draws = 200
    _resampling = ", and refitted each regression by one step of Fisher scoring"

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
        sizes = steps[["state", "next"]]
        self._lower, self._upper = self._asked.mesh_ends(sizes.min(axis=None), sizes.max(axis=None))
        self._hurdle = self._chosen_hurdle()
        if self._options.fatal_breeding and not (self._hurdle or self._bernoulli):
            template = (
                "{fatal} needs a chance of breeding. That can be fitted only to {fewest} or more "
                "breeders with whole numbers of offspring, and without {clutch}"
            )
            options = {"fatal": Option("fatal_breeding", True), "clutch": Option("clutch")}
            self.fail(Notice("fatal_without_chance", template, fewest=FEWEST, **options))
        self._rates = self._regress(steps)
        model = self._fitted = self._model(self._rates, law)
        self.regressions = {name: rate.result for name, rate in self._rates.items()}
        evicted = model.evicted["offspring"].max()
        if evicted > 0.05:
            template = "{share:.0%} of the sizes at birth fall outside the mesh."
            self.notices.append(Notice("births_off_mesh", template, share=evicted))
        return model

    def _chosen_hurdle(self) -> Hurdle | None:
        """Return the law of a breeder's clutch, or None if one regression fits all offspring."""
        steps = self._steps.rename(columns={"state": "size"}).dropna(subset=["size", "offspring"])
        offspring = steps["offspring"].to_numpy()
        counted = self._options.clutch == "observed" and (offspring % 1 == 0).all()
        required = self._asked.breeding is not None
        if required and not counted:
            template = "{breeding} needs whole numbers of offspring, and no law named by {clutch}"
            options = {"breeding": Option("breeding"), "clutch": Option("clutch")}
            self.fail(Notice("breeding_with_law", template, **options))
        if not required and (self._bernoulli or not isinstance(self._asked.fecundity, str)):
            return None
        if not counted or (not required and np.count_nonzero(offspring) < FEWEST):
            return None
        breeding = self._rate("breeding", steps.assign(bred=np.sign(offspring)), "bred", "Binomial")
        clutch = self._rate("fecundity", steps[offspring > 0], "offspring", "Poisson")
        single = None
        if not (required or self._options.fatal_breeding):
            single = self._rate("fecundity", steps, "offspring", "Poisson").fitted
        sizes = steps["size"].to_numpy()
        terms = len(breeding.result.params) if isinstance(breeding, Regression) else 0
        return best_hurdle(offspring, breeding.at(sizes), clutch.at(sizes), single, terms)

    def _regress(self, steps: pd.DataFrame, pooled: Rates | None = None) -> Rates:
        """Fit every rate to some time steps. One that cannot be fitted is taken from `pooled`."""
        steps = steps.rename(columns={"state": "size", "next": "next_size"})
        rates: Rates = {}

        def fit(name: str, rows: pd.DataFrame, response: str, family: str) -> None:
            try:
                rates[name] = self._rate(name, rows, response, family)
            except InputError:
                if pooled is None:
                    raise
                rates[name] = pooled[name]

        at_risk = steps[steps["offspring"] == 0] if self._options.fatal_breeding else steps
        fit("survival", at_risk, "survived", "Binomial")
        fit("growth", steps, "next_size", "Gaussian")
        grown = rates["growth"].points
        squares = (grown["next_size"] - rates["growth"].fitted) ** 2
        fit("growth_sd", grown.assign(squared_residual=squares), "squared_residual", "Poisson")
        if self._hurdle:
            fit("breeding", steps.assign(bred=np.sign(steps["offspring"])), "bred", "Binomial")
            fit("fecundity", steps[steps["offspring"] > 0], "offspring", "Poisson")
        else:
            fit("fecundity", steps, "offspring", "Binomial" if self._bernoulli else "Poisson")
        return rates

    def _rate(self, name: str, rows: pd.DataFrame, response: str, family: str) -> GivenRate:
        """Fit one rate to the rows that give its response, unless the user has given the rate."""
        points = rows[["individual", "size", response]].dropna()
        asked = self._asked.rate(name)
        if not isinstance(asked, str):
            return GivenRate(name, asked, points)
        values = points[response].unique()
        constant_allowed = name in ("breeding", "fecundity") and (values > 0).all()
        if len(points) >= FEWEST and len(values) == 1 and constant_allowed:
            return GivenRate(name, float(values[0]), points)
        if len(points) < FEWEST or (len(values) < 2 and name != "growth_sd"):
            raise InputError(
                Notice(
                    "too_few_records",
                    "{rate} cannot be fitted from {records} records with {values} different "
                    "values. {how} a number or a function of size",
                    rate=name,
                    records=len(points),
                    values=len(values),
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
        recruited: float = 1.0,
        recruits_law: Clutch | None = None,
    ) -> IPM:
        """Return the IPM, for a resample with these `weights` and `shifts` of the coefficients."""
        if weights is None:
            weights = np.ones(len(self._weights))
        shifts = shifts or {}
        at = {name: partial(rate.at, shift=shifts.get(name, 0.0)) for name, rate in rates.items()}
        growth_sd = partial(growth_sd_at, rates["growth_sd"], shift=shifts.get("growth_sd", 0.0))
        fecundity, clutch = self._reproduction(at, rates["fecundity"], law, weights)

        def survival(sizes: Array) -> Array:
            if not self._options.fatal_breeding:
                return at["survival"](sizes)
            return at["survival"](sizes) * (1 - at.get("breeding", at["fecundity"])(sizes))

        return IPM(
            self._lower,
            self._upper,
            survival=survival,
            growth=Normal(at["growth"], growth_sd),
            fecundity=lambda sizes: recruited * fecundity(sizes),
            offspring=self._size_at_birth(weights),
            bins=self._asked.bins,
            eviction=self._asked.eviction,
            clutch=recruits_law or clutch,
            interval=self._histories.interval,
        )

    def _best_in_recruits(self, as_counted: Model) -> Model:
        """Thin the offspring in such a way that the model is still an `IPM`."""
        chance = self._chance_of_recruiting()
        if chance == 1 or not isinstance(as_counted, IPM):
            return super()._best_in_recruits(as_counted)
        law = thinned_law(as_counted.clutch, as_counted.F.sum(axis=0), chance)
        changed = None if law is as_counted.clutch else law
        return self._model(
            self._rates, self._options.clutch, recruited=chance, recruits_law=changed
        )

    def _reproduction(
        self, at: Mapping[str, Function], fecundity: GivenRate, law: str | Clutch, weights: Array
    ) -> tuple[Function, str | Clutch]:
        """Return the mean offspring as a function of size, and the clutch law."""
        offspring, mean = fecundity.points["offspring"].to_numpy(), fecundity.fitted
        weights = weights[fecundity.points["individual"]]
        if self._hurdle:
            hurdle = self._hurdle.fitted(offspring, mean, weights)

            def clutch(sizes: Array) -> Array:
                return hurdle.bounded(at["fecundity"](sizes))

            return (
                lambda sizes: at["breeding"](sizes) * clutch(sizes),
                hurdle.law(at["breeding"], clutch),
            )
        if law == "observed" and self._bernoulli:
            law = "bernoulli"
        elif law in ("observed", "negative_binomial"):
            law = negative_binomial(mean, (offspring - mean) ** 2, weights)
        return at["fecundity"], law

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
                model.note = f"these rates are from all years: {', '.join(borrowed)}"
            yield model

    def _classes(self) -> Array:
        sizes = self._steps["state"].where(self._steps["offspring"].notna())
        return ((sizes.rank(method="min") - 1) // CLASS).to_numpy()

    def _law_in_words(self) -> str:
        if self._hurdle:
            return (
                "a logistic chance of breeding times a breeder's clutch, with a log-linear mean "
                f"and {self._hurdle.name}"
            )
        mean = "logistic" if self._bernoulli else "log-linear"
        if not isinstance(self._asked.fecundity, str):
            mean = "given"
        return f"{law_in_words(self._fitted.clutch)} with a {mean} mean"

    def _notes(self) -> list[str]:
        return [f"The offspring of a time step follow {self._law_in_words()}.", *super()._notes()]

    def _estimation(self) -> Method:
        terms = {name: self._asked.rate(name) for name in self._rates}
        formulas = "; ".join(
            f"{name} ~ {rate.rpartition('~')[2].strip()}"
            if isinstance(rate, str)
            else f"{name} given"
            for name, rate in terms.items()
        )
        birth = "normal, as in the recruits" if self._options.birth is None else "given"
        text = (
            f"It is an integral projection model with {self._asked.bins} bins from "
            f"{self._lower:.3g} to {self._upper:.3g}, from regressions on size ({formulas}). "
            f"Survival was logistic, the next size normal, and size at birth {birth}. Offspring "
            f"followed {self._law_in_words()}."
        )
        return Method(text)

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
        given = [name for name in self._rates if not isinstance(self._asked.rate(name), str)]
        if given:
            doubts.append(f"the rates that were given are held fixed ({', '.join(given)})")
        return doubts

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each coefficient: its `rate`, `term`, `estimate` and `scale`."""
        rows = []
        for name, rate in self._rates.items():
            if isinstance(rate, Regression):
                scale = "log of variance" if name == "growth_sd" else rate.scale
                rows += [(name, term, value, scale) for term, value in rate.result.params.items()]
            elif isinstance(self._asked.rate(name), str):  # The records hold only this one value.
                rows.append((name, "constant", rate.result, ""))
        if self._options.birth is None:
            sizes = self._recruits["birth"]
            rows += [("birth", "mean", sizes.mean(), "size"), ("birth", "sd", sizes.std(), "size")]
        law = self._fitted.clutch
        count = law.law if isinstance(law, Breeding) else law
        if isinstance(count, NegativeBinomial):
            rows.append(("clutch", "negative binomial size", count.size, ""))
        return pd.DataFrame(rows, columns=["rate", "term", "estimate", "scale"])

    def pictures(self) -> dict[str, str]:
        """Return what `plot` can draw: each `rate`, and its name in words."""
        words = {"survival": "Survival", "growth": "Growth", "fecundity": "Offspring"}
        words["birth"] = "Size at birth"
        if self._options.fatal_breeding:
            words["survival"] = "Survival of non-breeders"
        if self._hurdle:
            words |= {"fecundity": "Offspring of a breeder", "breeding": "Chance of breeding"}
        return words

    def plot(self, ax: Any = None, rate: str | None = None) -> Any:
        """Draw the records and the fit of "survival", "growth", "fecundity" or "birth".

        By default all four are drawn, in a new figure or on four axes; on one axis, growth is.
        Where the chance of "breeding" is fitted apart, it comes fifth.
        """
        from lifeluck.plots import records as draw

        names = list(self.pictures())
        if rate not in (None, *names):
            raise InputError(f"rate must be one of {', '.join(names)}, not {rate!r}")
        if rate is None and (ax is None or np.size(ax) > 1):
            axes = ax
            if ax is None:
                axes = draw.grid(2, 2) if len(names) == 4 else draw.grid(1, len(names))
            for axis, name in zip(np.ravel(axes), names, strict=False):
                self._plot(axis, name)
            return axes
        return self._plot(ax, rate or "growth")

    def _plot(self, ax: "Axes | None", name: str) -> "Axes":
        from lifeluck.plots import records as draw

        if name == "birth":
            born = self._fitted.F.sum(axis=1)
            density = born / (born.sum() or 1) / self._fitted.mesh.width
            return draw.recruits(
                ax, self._recruits["birth"].to_numpy(), self._fitted.sizes, density
            )
        rate = self._rates[name]
        x, y = rate.points.iloc[:, 1:].to_numpy().T
        sizes = np.linspace(self._steps["state"].min(), self._steps["state"].max(), 200)
        sd = growth_sd_at(self._rates["growth_sd"], sizes) if name == "growth" else None
        mean, label = rate.at(sizes), self.pictures()[name]
        if name == "fecundity" and self._hurdle:
            mean = self._hurdle.bounded(mean)
        return draw.regression(
            ax, "Next size" if name == "growth" else label, x, y, sizes, mean, sd
        )

    def __repr__(self) -> str:
        return (
            f"<Fit of {self._fitted.n_stages} bins to {len(self._steps):,} time steps of "
            f"{self.individuals:,} individuals>"
        )
