"""What the fits by stage and by size share: both assume that the living are always seen."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Self

import numpy as np
import pandas as pd

from lifeluck.base.arrays import STACK_ENTRIES, Array, whole
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording, as_notice
from lifeluck.census.beyond_luck import BeyondLuck, judge
from lifeluck.census.estimator import Fit, batch_sizes, seeded
from lifeluck.census.histories import link
from lifeluck.census.observed_lives import Comparison
from lifeluck.census.options import as_list
from lifeluck.census.resemblance import Resemblance
from lifeluck.census.table import Table
from lifeluck.chain.stack import chain_of, immortality, mortal_chain
from lifeluck.models.clutch import Clutch, NegativeBinomial, Poisson
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model

FEW = 30  # individuals, below which no resampling is to be trusted


class AlwaysSeenFit(Fit):
    """A fit to records in which an individual that is never seen again has died.

    `kind` says what an individual's state is: its "stage", "age" or "size".
    """

    has_test = True

    def __init__(self, table: Table, kind: str) -> None:
        self._unread = replace(table, notes=[*table.notes], cautions=[*table.cautions], counts={})
        self._kind = kind
        self._histories = link(table, kind)
        self._table = self._histories.table
        self._steps = self._histories.steps
        self._options = self._table.options
        self.place = self._table.place
        self.notices = [as_notice(caution) for caution in self._table.cautions]
        if self._options.birth is not None:
            self.notices = [notice for notice in self.notices if notice.code != "no_recruits"]
        model = self._fit_model()
        self._compared = Comparison(self._steps, model)
        super().__init__(
            model,
            individuals=self._histories.individuals,
            place=self.place,
            counts=self._table.counts,
            notes=self._table.notes,
            notices=[*self.notices, *_immortality(model), *self._breeding_and_death()],
        )

    @abstractmethod
    def _fit_model(self) -> Model:
        """Return the model that fits best."""

    @abstractmethod
    def _reweighted(
        self, weights: Array, random: np.random.Generator | None, observed_law: bool
    ) -> Iterable[Model]:
        """Return a model for each row of weights on individuals.

        With `observed_law`, clutches follow the records even if the user has named a law.
        """

    @abstractmethod
    def _models_by_census(self, censuses: Array) -> Iterable[Model]:
        """Return a model for each census, with pooled rates where it has none of its own."""

    @abstractmethod
    def _classes(self) -> Array:
        """Return a number for each time step, shared by those of the same expected clutch."""

    @abstractmethod
    def _fit_group(self, table: Table) -> Self:
        """Return the fit to a part of the records, with stages or a mesh like those of all."""

    def _breeding_and_death(self) -> list[Notice]:
        """Return a notice if offspring go with survival, which the model takes as independent."""
        known = self._steps.assign(group=self._classes())
        known = known.dropna(subset=["state", "offspring", "survived"])
        pair = known[["offspring", "survived"]]
        residuals = pair - pair.groupby(known["group"]).transform("mean")
        products = (residuals["offspring"] * residuals["survived"]).to_numpy()
        if abs(products.sum()) <= 4 * np.linalg.norm(products):
            return []
        return [
            Notice(
                "breeding_and_death",
                "Those that die have {how_many} offspring in that time step than survivors like "
                "them. The model takes the two as independent, and so misjudges the variance of "
                "LRO; {within} allows for this in the test.",
                how_many="fewer" if products.sum() > 0 else "more",
                within=Option("within", "fate"),
            )
        ]

    def draws(self, n: int, seed: int = 0) -> Iterator[Model]:
        """Yield `n` models that the records allow. The same seed gives the same models.

        Individuals are resampled with their whole histories, by the Bayesian bootstrap (Rubin
        1981): each gets a random weight, so that no resample loses a rare stage altogether.
        """
        return self._resampled(whole(n, "the number of draws", 1), seeded(seed))

    def _resampled(
        self, n: int, random: np.random.Generator, observed_law: bool = False
    ) -> Iterator[Model]:
        for count in batch_sizes(n, max(self.individuals, self.model.U.size)):
            weights = random.standard_exponential((count, self.individuals))
            yield from self._reweighted(weights, random, observed_law)

    def doubts(self) -> list[str]:
        if self.individuals < FEW:
            return [f"there are only {self.individuals} individuals"]
        return []

    def beyond_luck(
        self, seed: int = 0, *, within: str | Iterable[str] = (), permutations: int = 999
    ) -> BeyondLuck:
        """Test whether individuals differ in fecundity for life, by more than their stages say.

        Parameters
        ----------
        within : compare only time steps that also agree in "year", "age", "fate" (the next
            stage, or death) or any column of the records. What these explain is then not counted.
        permutations : the least p is 1 / (permutations + 1).

        Notes
        -----
        Under luck alone, an individual's offspring in two time steps are independent given its
        stages. The statistic sums, over individuals, the products of their residuals in different
        time steps, and p comes from shuffling offspring within stages. That assumes no clutch
        law, and holds however lives are cut short.
        """
        permutations = whole(permutations, "permutations", 19)
        random = seeded(seed)
        within = tuple(as_list(within))
        mortal_chain(self.model)
        steps = self._steps
        keys = [self._classes(), *map(self._values_of, within)]
        classes = steps.groupby(keys, dropna=False).ngroup().to_numpy()
        known = (steps["state"].notna() & steps["offspring"].notna()).to_numpy()
        columns = (steps["individual"].to_numpy(), classes, steps["offspring"].to_numpy())
        found = Resemblance(*(column[known] for column in columns))
        if found.repeated < 2:
            return BeyondLuck(self._compared, found.repeated, within)
        [model] = self._reweighted(np.ones((1, self.individuals)), None, observed_law=True)
        count = int(np.clip(STACK_ENTRIES // self.model.U.size, 20, 200))
        others = list(self._resampled(count, random, observed_law=True))
        numbers = judge(found, model, others, permutations, random)
        return BeyondLuck(self._compared, found.repeated, within, **numbers)

    def _values_of(self, name: str) -> Array:
        """Return each time step's "fate", "year" or "age", or its code in a column."""
        steps = self._steps
        if name == "fate":
            next_stage = 0 if self._kind == "size" else steps["next"].fillna(-1)
            return (steps["survived"] * (2 + next_stage)).to_numpy()  # 0 is death
        if name in ("year", "age"):
            if steps[name].isna().all():
                self.fail(f"within: the records do not give the {name}")
            return steps[name].to_numpy()
        codes, _ = self._table.groups(self._table.heading(name, "within"))
        return codes[steps["position"]]

    @property
    def lives(self) -> pd.DataFrame:
        return self._compared.shares

    @property
    def moments(self) -> pd.DataFrame:
        return self._compared.moments

    def years(self, autocorrelation: float = 0.0) -> Environments:
        """Return a model for each year with known fates, as equally likely `Environments`.

        A rate that a year's records do not give is that of all years, and its model's note says
        so. Sampling error makes years look more different than they are. `autocorrelation` is
        the chance that a year repeats the last.
        """
        rows = self._histories.rows
        if not rows.unit:
            template = "years are fitted apart only if a column is named by {option}"
            self.fail(Notice("no_years", template, option=Option("year")))
        known = self._steps.dropna(subset=["survived", "state"])
        years = known.groupby("census")["year"].first()
        models = list(self._models_by_census(years.index.to_numpy()))
        for model, year in zip(models, years, strict=True):
            model.metadata |= {"model_id": rows.when(year), "year": rows.when(year)}
        return Environments.equally_likely(models, autocorrelation)

    def by(self, column: str) -> dict[str, Self]:
        """Return a fit for each value of a column, such as a site or treatment, by that value.

        Each group has its own first and last census, and the stages that it was seen in.
        """
        source = self._unread
        heading = source.heading(column, "by")
        codes, labels = source.groups(heading)
        source.require(codes >= 0, heading, "is empty")
        self._require_lifelong(heading)
        fits = {}
        for code, label in enumerate(labels):
            part = source.part(codes == code, f"{heading} {label}")
            part.counts["rows read"] = int((codes == code).sum())
            fits[label] = self._fit_group(part)
            fits[label].model.metadata |= {"model_id": label, str(heading): label}
            fits[label].warned()
        return fits

    def _require_lifelong(self, heading: str) -> None:
        codes = self._table.groups(heading)[0][self._steps["position"]]
        same_individual = (self._steps["individual"].diff() == 0).to_numpy()
        moved = same_individual & (np.diff(codes, prepend=0) != 0)
        if moved.any():
            notice = Notice(
                "changes_group",
                "{who} changes its {heading}. If those are two individuals, give {ids}; "
                "to fit years apart, {years}",
                who=self._histories.example(moved),
                heading=heading,
                ids=Option("id", [heading, *self._histories.rows.ids]),
                years=Wording(python="use years()", command="give --years"),
            )
            raise InputError(notice.at(self.place))


def _immortality(model: Model) -> list[Notice]:
    immortal = chain_of(model).immortal
    if not immortal.any():
        return []
    return [
        Notice(
            "no_death_seen",
            "The model is {immortal}, as no such death was seen. Join stages by {merge}, or say "
            "how a death is marked by {dead}.",
            immortal=immortality(model, immortal),
            merge=Option("merge"),
            dead=Option("dead"),
        )
    ]


def negative_binomial(mean: Array, squared_residuals: Array, weights: Array) -> Clutch:
    """Return the negative binomial with this spread, or Poisson if clutches vary no more."""
    excess = weights @ (squared_residuals - mean)
    if excess > 0:
        return NegativeBinomial(float(weights @ mean**2 / excess))
    return Poisson()
