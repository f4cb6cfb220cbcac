"""What the fits by stage and by size share: both assume that the living are always seen."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Self

import numpy as np
import pandas as pd

from lifeluck.base.arrays import STACK_ENTRIES, Array, whole
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.census import assumptions, references
from lifeluck.census.beyond_luck import BeyondLuck, judge
from lifeluck.census.estimator import EFFECTS, Fit, Method, batch_sizes, note_of, seeded
from lifeluck.census.fatal_breeding import with_fatal_breeding
from lifeluck.census.histories import Histories, link
from lifeluck.census.observed_lives import Comparison
from lifeluck.census.options import as_list
from lifeluck.census.recruitment import (
    APART,
    OBSERVED,
    Recruitment,
    checked_recruitment,
    thinned,
)
from lifeluck.census.table import Table
from lifeluck.census.tested_steps import TestedSteps
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model

MOST_COUNTED = 2_000_000  # individuals that the counts of a table by size may stand for


class AlwaysSeenFit(Fit):
    """A fit to records in which an individual that is never seen again has died.

    `kind` says what an individual's state is: its "stage", "age" or "size".
    """

    has_test = True
    _resampling: str  # what `method` adds about the resamples

    def __init__(self, table: Table, kind: str) -> None:
        self._unread = table.with_own_account()
        self._kind = kind
        self._histories = link(table, kind)
        if kind == "size":
            self._histories = _a_row_each(self._histories)
        self._table = self._histories.table
        self._steps = self._histories.steps
        self._options = self._table.options
        self.place = self._table.place
        self.notices = list(self._table.cautions)
        if self._options.birth is not None:
            self.notices = [notice for notice in self.notices if notice.code != "no_recruits"]
        self._weights = self._histories.weights
        self._recruitment = Recruitment.of(self._steps, self._classes())
        try:
            self._asked_recruitment = checked_recruitment(self._options.recruitment)
            self.in_recruits = self._asked_recruitment is not None
            self._refuse_impossible_options()
            fitted = self._fit_model()
            as_counted = self._as_counted(fitted)
            model = self._best_in_recruits(as_counted)
        except InputError as error:
            if error.notice.places:
                raise
            self.fail(error.notice)
        self._compared = Comparison(self._steps, as_counted, kind)
        super().__init__(
            model,
            individuals=round(self._weights.sum()),
            place=self.place,
            counts=self._table.counts,
            notes=[*self._table.notes, *self._notes()],
            notices=[*self.notices, *self._contradictions(as_counted)],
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

    @abstractmethod
    def _estimation(self) -> Method:
        """Return how the rates were estimated."""

    def _refuse_impossible_options(self) -> None:
        """Refuse `recruitment` and `fatal_breeding` where the records do not allow them."""
        totals = self._recruitment.totals()
        if self._asked_recruitment == OBSERVED and 0 in totals.values():
            template = (
                "{option} needs recruits and the offspring of the time step before them, but the "
                "records hold {recruits:,} recruits from {offspring:,} offspring. Give the chance "
                "as a number"
            )
            option = Option("recruitment", OBSERVED)
            self.fail(Notice("no_recruitment_seen", template, option=option, **totals))
        lived_on = (self._steps["offspring"] > 0) & (self._steps["survived"] == 1)
        if self._options.fatal_breeding and lived_on.any():
            self.fail(
                Notice(
                    "breeder_survived",
                    "{who} bred and survived (there are {count:,} such time steps), so breeding is "
                    "not fatal. Correct those rows, or leave out {option}",
                    who=self._histories.example(lived_on),
                    count=int(lived_on.sum()),
                    option=Option("fatal_breeding", True),
                )
            )

    def _as_counted(self, model: Model) -> Model:
        """Return the life whose offspring are those that the records count."""
        return with_fatal_breeding(model) if self._options.fatal_breeding else model

    def _chance_of_recruiting(self, weights: Array | None = None) -> float:
        """Return the chance that a counted offspring is kept, with weights on individuals."""
        if self._asked_recruitment != OBSERVED:
            return float(self._asked_recruitment or 1)
        return self._recruitment.chance(np.ones(len(self._weights)) if weights is None else weights)

    def _best_in_recruits(self, as_counted: Model) -> Model:
        return thinned(as_counted, self._chance_of_recruiting())

    def _contradictions(self, as_counted: Model) -> list[Notice]:
        """Return a notice for each assumption that the records contradict."""
        notices = assumptions.no_death_seen(as_counted)
        misfits = [] if notices else self._compared.misfits()  # Immortal lives have no moments.
        notices += assumptions.blanks_for_none(self._steps, by_stage=self._kind != "size")
        if not self._options.fatal_breeding:
            notices += assumptions.breeding_and_death(self._steps, self._classes())
        if self._table.attrs.get("offspring_followed", True):
            notices += assumptions.offspring_and_recruits(
                self._recruitment, self._asked_recruitment
            )
        return notices + misfits

    def _notes(self) -> list[str]:
        notes = []
        totals = self._recruitment.totals()
        if self.in_recruits:
            notes.append(
                f"LRO is counted in recruits: an offspring becomes one with chance "
                f"{self._chance_of_recruiting():.3g}. The observed and expected lives count all "
                "offspring."
            )
        elif self._recruitment.disagree(APART) and not self._recruitment.far_apart():
            notes.append(
                f"λ and weighted LRO take every offspring for a recruit, though the records hold "
                f"{totals['recruits']:,} recruits from {totals['offspring']:,} offspring."
            )
        if self._options.fatal_breeding:
            notes.append(
                "Breeding is fatal, so breeders have stages of their own, and the luck of when to "
                "breed counts as growth luck."
            )
        return notes

    def method(self) -> Method:
        counted = self._estimation()
        sentences = [
            f"We fitted a model to {self._steps['weight'].sum():,.0f} records of "
            f"{self.individuals:,} individuals, with a time step of {self._histories.interval:.3g} "
            f"{'year' if self._histories.interval == 1 else 'years'}. We assumed that the living "
            "were always seen, so emigration counts as death.",
            counted.text,
        ]
        if self._options.fatal_breeding:
            sentences.append("Breeding was taken to be fatal.")
        if self.in_recruits:
            origin = "which we set"
            if self._asked_recruitment == OBSERVED:
                totals = self._recruitment.totals()
                origin = (
                    f"from {totals['recruits']:,} recruits and {totals['offspring']:,} offspring"
                )
            sentences.append(
                "Offspring were counted as recruits, by keeping each with a chance of "
                f"{self._chance_of_recruiting():.3g} ({origin})."
            )
        sentences.append(
            "We resampled individuals with their whole histories, by the Bayesian bootstrap "
            f"(Rubin 1981){self._resampling}."
        )
        return Method(" ".join(sentences), (*counted.references, references.RUBIN))

    def draws(self, n: int, seed: int = 0) -> Iterator[Model]:
        """Yield `n` models that the records allow. The same seed gives the same models.

        Individuals are resampled with their whole histories, by the Bayesian bootstrap (Rubin
        1981): each gets a random weight, so that no resample loses a rare stage altogether.
        """
        return self._resampled(whole(n, "the number of draws", 1), seeded(seed))

    def _resampled(
        self, n: int, random: np.random.Generator, observed_law: bool = False
    ) -> Iterator[Model]:
        individuals = len(self._weights)
        for count in batch_sizes(n, max(individuals, self.model.U.size)):
            # A row that stands for k individuals gets the mean of k exponential weights.
            weights = random.standard_gamma(self._weights, (count, individuals)) / self._weights
            yield from self._in_recruits(weights, random, observed_law)

    def _in_recruits(
        self, weights: Array, random: np.random.Generator | None, observed_law: bool
    ) -> Iterator[Model]:
        """Yield the models of `_reweighted`, with fatal breeding and recruitment applied."""
        models = self._reweighted(weights, random, observed_law)
        for model, own_weights in zip(models, weights, strict=True):
            yield thinned(self._as_counted(model), self._chance_of_recruiting(own_weights))

    def beyond_luck(
        self,
        seed: int = 0,
        *,
        within: str | Iterable[str] = (),
        allow_for: str | Iterable[str] = EFFECTS,
        permutations: int = 999,
    ) -> BeyondLuck:
        """Test whether individuals differ in fecundity for life, by more than their stages say.

        Parameters
        ----------
        within : compare only time steps that also agree in "year", "age", "fate" (the next
            stage, or death) or any column of the records. What these explain is then not counted.
        allow_for : which of "year", "age" and "sex" multiply the expected offspring, as far as the
            records give them. That costs less power than `within`.
        permutations : the least p is 1 / (permutations + 1).

        Notes
        -----
        Under luck alone, an individual's offspring in two time steps are independent given its
        stages. The statistic sums, over individuals, the products of their residuals in different
        time steps, and p comes from shuffling residuals within stages. That assumes no clutch
        law, and holds however lives are cut short. The resemblance is called lasting only if it is
        also found at lags of 3 or more, and is neither significantly weaker there than at lag 1
        nor under half as strong.
        """
        permutations = whole(permutations, "permutations", 19)
        random = seeded(seed)
        within = tuple(as_list(within))
        mortal_chain(self.model)
        tested = TestedSteps.of(self._histories, self._classes(), within, as_list(allow_for))
        found = tested.resemblance()
        asked = (self._compared, found.repeated, within, tested.effects, tested.of_unknown_age)
        if found.all.individuals < 2 or not tested.some_bred_twice:
            return BeyondLuck(*asked)
        [model] = self._in_recruits(np.ones((1, len(self._weights))), None, observed_law=True)
        count = int(np.clip(STACK_ENTRIES // self.model.U.size, 20, 200))
        others = list(self._resampled(count, random, observed_law=True))
        return BeyondLuck(*asked, permutations, **judge(found, model, others, permutations, random))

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
        if self._options.fatal_breeding:
            template = "years cannot be fitted apart with {option}. Give breeders a stage instead"
            self.fail(Notice("fatal_years", template, option=Option("fatal_breeding", True)))
        known = self._steps.dropna(subset=["survived", "state"])
        years = known.groupby("census")["year"].first()
        models = self._models_by_census(years.index.to_numpy())
        models = [thinned(model, self._chance_of_recruiting()) for model in models]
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
        # Offspring may recruit into another group, so only all together can show a mismatch.
        own_codes = {notice.code for notice in self.notices}
        fits = {}
        for code, label in enumerate(labels):
            part = source.part(codes == code, f"{heading} {label}")
            fits[label] = self._fit_group(part)
            fits[label].model.metadata |= {"model_id": label, str(heading): label}
            fits[label]._drop_notices(assumptions.RECRUITMENT_CODES - own_codes)
            fits[label].warned()
        return fits

    def _drop_notices(self, codes: set[str]) -> None:
        self.notices = [notice for notice in self.notices if notice.code not in codes]
        self.model.note = note_of(self.notices)

    def _require_lifelong(self, heading: str) -> None:
        codes = self._table.groups(heading)[0][self._steps["position"]]
        same_individual = (self._steps["individual"].diff() == 0).to_numpy()
        moved = same_individual & (np.diff(codes, prepend=0) != 0)
        if moved.any():
            notice = Notice(
                "changes_group",
                "{who} changes its {heading}, so it belongs to no one group. If those are two "
                "individuals, give {ids}. To fit each year apart, {years}",
                who=self._histories.example(moved),
                heading=heading,
                ids=Option("id", [heading, *self._histories.rows.ids]),
                years=Wording(python="use years()", command="give --years"),
            )
            self.fail(notice)


def _a_row_each(histories: Histories) -> Histories:
    """Return the histories with a row that counts individuals repeated, as regressions need."""
    steps = histories.steps
    if (steps["weight"] == 1).all():
        return histories
    if steps["weight"].sum() > MOST_COUNTED:
        histories.table.fail(f"a fit by size takes counts of at most {MOST_COUNTED:,} individuals")
    steps = steps.loc[steps.index.repeat(steps["weight"].astype(int))].reset_index(drop=True)
    return replace(histories, steps=steps.assign(individual=steps.index, weight=1.0))
