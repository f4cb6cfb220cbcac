"""The fit of the multistate Cormack-Jolly-Seber model to records in which some are missed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, whole
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.census import references
from lifeluck.census.clutches import MAX_CLUTCH
from lifeluck.census.codes import label_of
from lifeluck.census.estimator import Fit, Method, birth_shares, seeded
from lifeluck.census.recapture import checks
from lifeluck.census.recapture.captures import Captures, is_sighting, stage_of
from lifeluck.census.recapture.design import NONE, Design, possible_moves
from lifeluck.census.recapture.estimates import UNIDENTIFIED, Estimates
from lifeluck.census.recapture.from_histories import read_histories
from lifeluck.census.recapture.from_rows import read_sightings
from lifeluck.census.recapture.likelihood import Likelihood
from lifeluck.census.recapture.offspring import GivenOffspring, ObservedOffspring
from lifeluck.census.recruitment import OBSERVED, checked_recruitment, thinned
from lifeluck.census.table import Table
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_PARAMETERS = 600
DETECTIONS = {"constant": "constant", "stage": "by stage", "year": "by occasion"}  # in words


def fit_recapture(table: Table, detection: str | None, fecundity: Any) -> "RecaptureFit":
    """Fit capture histories, or any other records with ids and years."""
    options = table.options
    if detection not in (None, *DETECTIONS):
        table.fail(f"detection must be one of {', '.join(DETECTIONS)}, not {detection!r}")
    for name in ("gaps", "complete", "fatal_breeding"):
        if getattr(options, name):
            template = "{option} does not apply where the chance of being seen is estimated"
            table.refuse("needless_option", template, option=Option(name))
    if table.occasions or (table.capture_histories and table.column("history") is not None):
        captures = read_histories(table)
    else:
        table, captures = read_sightings(table, _kind(table))
    return RecaptureFit(table, captures, detection or "stage", fecundity)


def _kind(table: Table) -> str:
    if table.options.stage == "age":
        return "age"
    if table.options.size and not table.options.stage:
        table.fail("the chance of being seen is estimated for stages. Sort the sizes into classes")
    if table.column("stage") is None and table.column("age") is not None:
        return "age"
    if table.column("stage") is None and table.candidates("size"):
        template = "Sizes are not used, so all are in one stage. Name size classes by {option}."
        table.caution("sizes_unused", template, option=Option("stage"))
    return "stage"


class RecaptureFit(Fit):
    """A model that was fitted with a chance of being seen.

    Attributes
    ----------
    detection : the chance of being seen, for each `level`, with its 95% interval.
    rates : the same for every `rate`: survival, moves given survival, detection and recovery.
    log_likelihood : at the estimates, given each individual's first capture.
    aic : Akaike's information criterion, to compare fits to the same histories.
    """

    def __init__(
        self,
        table: Table,
        captures: Captures,
        detection: str,
        fecundity: Any,
        shared: tuple[Estimates, int] | None = None,
    ) -> None:
        """`shared` holds estimates that were made for several groups, and this group's number."""
        self._unread = table.with_own_account()
        self._table, self._by, self._fecundity = table, detection, fecundity
        self.place = table.place
        self._captures = captures = checks.usable(table, captures)
        self._likelihood = Likelihood(captures)
        self._moves = possible_moves(captures, self._likelihood)
        if shared is None:
            checks.require_estimable(table, captures, self._moves)
            shared = self._estimate([self._likelihood]), 0
        self._estimates, self._group = shared
        self.log_likelihood = self._estimates.log_likelihood
        self.aic = 2 * (self._estimates.identified - self.log_likelihood)
        self.rates = self._labelled(self._estimates, self._group)
        self.detection = self._rates_of("detection")
        try:
            self._offspring = self._chosen_offspring()
            self._recruitment = self._chosen_recruitment()
            self._birth, self._newborns = self._chosen_birth()
            model = self._model(self._estimates.design.U(self._estimates.values, self._group))
        except InputError as error:
            self.fail(error.notice)
        checks.judge(table, captures, self._moves, self.rates, self._estimates.converged, model)
        table.note(
            "Rates are the same at every occasion, and individuals in a stage are alike. Leaving "
            "for good counts as death."
        )
        super().__init__(
            model,
            individuals=int(captures.weights.sum()),
            place=table.place,
            counts=table.counts,
            notes=table.notes,
            notices=table.cautions,
        )

    def _estimate(self, likelihoods: list[Likelihood], yearly: bool = False) -> Estimates:
        design = Design(self._captures, self._moves, self._by, len(likelihoods), yearly)
        if design.size > MOST_PARAMETERS:
            self.fail(
                Notice(
                    "too_many_parameters",
                    "the model has {size:,} parameters, and the limit is {most}. Join stages by "
                    "{merge} or {max_age}, or give {constant}",
                    size=design.size,
                    most=MOST_PARAMETERS,
                    merge=Option("merge"),
                    max_age=Option("max_age"),
                    constant=Option("detection", "constant"),
                )
            )
        return Estimates(design, likelihoods)

    def _labelled(self, estimates: Estimates, group: int) -> pd.DataFrame:
        """Return a group's estimates, with the names of their stages and occasions."""
        stages, occasions = self._captures.stages, self._captures.occasions
        table = estimates.table[estimates.table["group"].isin([group, NONE])]
        order = table["rate"].map({"survival": 0, "move": 1, "detection": 2, "recovery": 3})
        table = table.assign(order=order).sort_values(["order", "stage", "to", "occasion"])
        is_only_move = (table["rate"] == "move") & (table["estimate"] == 1)
        levels = []
        for row in table.itertuples():
            words = [stages[stage] for stage in (row.stage, row.to) if stage != NONE]
            when = [] if row.occasion == NONE else [occasions[row.occasion]]
            levels.append(", ".join(filter(None, [" to ".join(words), *when])) or "all")
        columns = ["rate", "level", "estimate", "se", "low", "high", "note"]
        return table.assign(level=levels)[~is_only_move][columns].reset_index(drop=True)

    def _rates_of(self, rate: str) -> pd.DataFrame:
        return self.rates[self.rates["rate"] == rate].drop(columns="rate").reset_index(drop=True)

    def _chosen_offspring(self) -> GivenOffspring | ObservedOffspring:
        table, captures = self._table, self._captures
        clutch = table.options.clutch
        if captures.clutches is not None and self._fecundity is None:
            table.note(
                "Offspring are those of the occasions at which an individual was seen, and the "
                "unseen are taken to breed like the seen of their stage."
            )
            seen = ObservedOffspring(captures, captures.clutches, clutch)
            if seen.law != clutch:
                table.caution(
                    "clutches_not_tabulated",
                    "Some numbers of offspring are not whole, or may exceed {most:,}, so a "
                    "negative binomial takes the place of their observed frequencies. To choose "
                    "the clutch law yourself, give {option}.",
                    most=MAX_CLUTCH,
                    option=Option("clutch"),
                )
            return seen
        if captures.clutches is not None:
            template = "the records give their own offspring, so {option} does not apply"
            raise InputError(Notice("needless_option", template, option=Option("fecundity")))
        if self._fecundity is None:
            self.has_offspring = False
            table.note(
                "The histories hold no offspring, so the results are for lifespan alone. Give the "
                "fecundity of the stages to get the rest."
            )
            if clutch != "observed" or table.options.recruitment is not None:
                template = "a clutch law or recruitment needs offspring: give {option}"
                raise InputError(Notice("needless_option", template, option=Option("fecundity")))
            return GivenOffspring({}, captures.stages, clutch)
        if clutch == "negative_binomial":
            template = (
                "the size of a negative binomial cannot be estimated, as the histories hold no "
                "offspring. Give it too, as by {option}"
            )
            option = Option("clutch", "negative_binomial:2")
            raise InputError(Notice("size_not_given", template, option=option))
        given = GivenOffspring(self._fecundity, captures.stages, clutch)
        law = "Clutches are taken to be Poisson. " if clutch == "observed" else ""
        table.note(
            f"{law}The fecundity that was given is taken as exact, and as 0 in other stages."
        )
        return given

    def _chosen_recruitment(self) -> float:
        chance = checked_recruitment(self._table.options.recruitment)
        if chance == OBSERVED:
            template = (
                "recruits cannot be counted where some are missed. Give the chance that an "
                "offspring is recruited, as by {option}"
            )
            raise InputError(Notice("needless_option", template, option=Option("recruitment", 0.2)))
        if chance is not None:
            self.in_recruits = True
            self._table.note(f"Offspring are counted as recruits, each with a chance of {chance}.")
        elif self.has_offspring:
            self._table.note("For λ and weighted LRO, every offspring is taken to start a life.")
        return float(chance or 1)

    def _chosen_birth(self) -> tuple[Array, Array | None]:
        """Return the stages at birth, and the counts behind them unless the user gives them."""
        birth, stages = self._table.options.birth, self._captures.stages
        if birth is None:
            newborns = checks.newborns(self._table, self._captures, self._moves)
            return newborns / newborns.sum(), newborns
        if isinstance(birth, int | float) and label_of(birth) in stages:
            birth = label_of(birth)
        return birth_shares(birth, stages), None

    def _model(self, U: Array, random: np.random.Generator | None = None) -> Model:
        """Return the model with this U, and with the estimate or a draw of all else."""
        birth = self._birth
        means, law = self._offspring.draw(random) if random else self._offspring.estimate()
        if random and self._newborns is not None:
            birth = random.gamma(self._newborns)
            birth /= birth.sum()
        stages, interval = self._captures.stages, self._captures.interval
        model = Model(U, np.outer(birth, means), interval, birth, law, stages=stages)
        return thinned(model, self._recruitment)

    def draws(self, n: int, seed: int = 0) -> Iterator[Model]:
        """Yield `n` models that the histories allow. The same seed gives the same models.

        The logits of survival and moves are drawn from the normal approximation to the likelihood,
        times Jeffreys' prior. Offspring come from resampling the individuals.
        """
        return self._draws(whole(n, "the number of draws", 1), seeded(seed))

    def _draws(self, n: int, random: np.random.Generator) -> Iterator[Model]:
        for _ in range(n):
            values = self._estimates.draw(random)
            yield self._model(self._estimates.design.U(values, self._group), random)

    def doubts(self) -> list[str]:
        return super().doubts() + checks.doubts(self._captures, self._moves, self.rates)

    def method(self) -> Method:
        captures = self._captures
        name = "multistate " if len(captures.stages) > 1 else ""
        text = (
            f"We fitted a {name}Cormack-Jolly-Seber model (Lebreton et al. 2009) by maximum "
            f"likelihood to the capture histories of {self.individuals:,} individuals over "
            f"{len(captures.occasions)} occasions, conditional on first capture. Survival was "
            f"constant over time, and detection was {DETECTIONS[self._by]}. Permanent emigration "
            "counts as death. For intervals, we drew the rates on the logit scale from a normal "
            "approximation to their posterior under Jeffreys' prior."
        )
        if isinstance(self._offspring, ObservedOffspring):
            text += " Offspring were those of the individuals seen, resampled by individual."
        elif self.has_offspring:
            text += " Mean offspring by stage were given, and taken as exact."
        if self._recruitment != 1:
            text += f" Each offspring became a recruit with a chance of {self._recruitment:g}."
        return Method(text, (references.LEBRETON,))

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each `stage`, with its `sightings` and rates. `rates` has intervals."""
        frame = super().to_frame()
        frame.insert(1, "sightings", self._captures.by_stage_and_occasion().sum(axis=0).astype(int))
        return frame.assign(birth=self.model.birth)

    def sightings(self) -> pd.DataFrame:
        """Return a row for each sighting in a known stage: `id`, `year` (from 1) and `stage`."""
        captures = self._captures
        symbols = np.repeat(captures.symbols, captures.weights.astype(int), axis=0)
        individual, occasion = np.nonzero(is_sighting(symbols) & (stage_of(symbols) >= 0))
        stages = np.array(captures.stages, object)[stage_of(symbols[individual, occasion])]
        return pd.DataFrame({"id": individual + 1, "year": occasion + 1, "stage": stages})

    def extra_tables(self) -> dict[str, pd.DataFrame]:
        tables = {}
        for rate in self.rates["rate"].unique():
            table = self._rates_of(rate).drop(columns="se")
            tables[rate] = table if table["note"].any() else table.drop(columns="note")
        return tables

    def extra_numbers(self) -> dict[str, float]:
        return {"log_likelihood": self.log_likelihood, "AIC": self.aic}

    def by(self, column: str, shared_detection: bool = False) -> dict[str, "RecaptureFit"]:
        """Return a fit for each value of a column, such as the sex, by that value.

        An individual belongs to the group of its first row. With `shared_detection`, the groups
        have one chance of being seen, and each reports the log-likelihood of all.
        """
        source = self._unread
        heading = source.heading(column, "by")
        codes, labels = source.groups(heading)
        own = codes[self._captures.positions]
        has_group = np.ones(len(source), bool)
        has_group[self._captures.positions[own < 0]] = False
        source.require(has_group, heading, "is empty")
        parts = {labels[code]: self._captures.part(own == code) for code in np.unique(own)}
        estimates = None
        if shared_detection:
            checks.require_every_stage(source, heading, parts)
            estimates = self._estimate([Likelihood(part) for part in parts.values()])
        fits = {}
        for group, (label, part) in enumerate(parts.items()):
            table = replace(source.with_own_account(), place=f"{source.place}, {heading} {label}")
            shared = None if estimates is None else (estimates, group)
            fit = RecaptureFit(table, part, self._by, self._fecundity, shared)
            fit.model.metadata |= {"model_id": label, heading: label}
            fits[label] = fit.warned()
        return fits

    def years(self, autocorrelation: float = 0.0) -> Environments:
        """Return a model for each time step, as equally likely `Environments`.

        Each has its own survival. Moves and offspring are those of all years. A year whose survival
        cannot be identified, such as the last if detection also goes by year, is left out.
        Sampling error makes years look more different than they are.
        """
        estimates = self._estimate([self._likelihood], yearly=True)
        captures, models = self._captures, []
        survival = estimates.table[estimates.table["rate"] == "survival"]
        for step, year in enumerate(captures.occasions[:-1]):
            own = survival[survival["occasion"] == step]
            unknown = own["stage"][own["note"] == UNIDENTIFIED].to_numpy()
            if len(unknown) == len(own):
                continue
            U = estimates.design.U(estimates.values, step=step)
            U[:, unknown] = self.model.U[:, unknown]
            model = self._model(U)
            model.metadata |= {"model_id": year, "year": year}
            if len(unknown):
                names = ", ".join(captures.stages[stage] for stage in unknown)
                model.note = f"the survival of {names} is from all years"
            models.append(model)
        if not models:
            self.fail("no single year's survival can be identified")
        return Environments.equally_likely(models, autocorrelation)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw survival, moves and detection, with their 95% intervals."""
        from lifeluck.plots.recapture import rates

        return rates(ax, self.rates)

    def __repr__(self) -> str:
        return (
            f"<Capture-recapture fit of {self.model.n_stages} stages to {self.individuals:,} "
            f"individuals over {len(self._captures.occasions)} occasions>"
        )
