"""What every model that is fitted to records can be asked."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NoReturn, Self

import numpy as np
import pandas as pd

from lifeluck.base.arrays import STACK_ENTRIES, Array, whole
from lifeluck.census.beyond import BeyondLuck, judge
from lifeluck.census.histories import Histories, link
from lifeluck.census.lasting import Resemblance, batches
from lifeluck.census.lives import Comparison
from lifeluck.census.options import listed
from lifeluck.census.table import Table
from lifeluck.chain.stack import chain_of, immortality, mortal_chain
from lifeluck.models.clutch import Clutch, NegativeBinomial, Poisson
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.questions.table import MEASURES, luck_table

FEW = 30  # individuals, below which no resampling is to be trusted


class RecordsWarning(UserWarning):
    """The records put a result in doubt. `Fit.warnings` lists the same messages.

    Examples
    --------
    >>> import warnings
    >>> import lifeluck as ll
    >>> records = ll.simulate(ll.Model([[0.5]], [[1]]), 10)
    >>> with warnings.catch_warnings(action="ignore", category=ll.RecordsWarning):
    ...     ll.fit(records).intervals(20)["note"][0].partition(":")[0]
    'unreliable, and probably too narrow'
    """


class Fit(ABC):
    """A model that was fitted to records of individuals, by `fit` or `fit_ipm`.

    Attributes
    ----------
    model : the `Model`, or the `IPM`.
    counts : where every row went.
    notes : how the records were read, and what is assumed.
    warnings : what puts the result in doubt.

    Examples
    --------
    >>> import lifeluck as ll
    >>> bird = ll.Model([[0, 0], [0.5, 0.8]], [[0, 1], [0, 0]], stages=["young", "adult"])
    >>> found = ll.fit(ll.simulate(bird, 2000))
    >>> found.model.U.round(1)
    array([[0. , 0. ],
           [0.5, 0.8]])
    """

    model: Model

    def __init__(self, table: Table, kind: str, **choices: Any) -> None:
        self._source = replace(table, notes=[*table.notes], cautions=[*table.cautions], counts={})
        self._kind, self._choices = kind, choices
        self._histories: Histories = link(table, kind)
        self._table, self._steps = self._histories.table, self._histories.steps
        self.counts, self.notes = self._table.counts, self._table.notes
        self.warnings = self._table.cautions
        self.model = self._fitted(**choices)
        self._compared = Comparison(self._steps, self.model)
        self._check_assumptions()
        self.model.note = "; ".join(warning.rstrip(".") for warning in self.warnings)
        name = "records" if table.place == "the records" else Path(table.place).stem
        self.model.metadata["model_id"] = name

    @abstractmethod
    def _fitted(self, *arguments: Any, **choices: Any) -> Model: ...

    @abstractmethod
    def _reweighted(self, weights: Array, observed: bool, random: Any) -> Iterable[Model]:
        """A model for each row of weights on individuals; `observed` overrides a named law."""

    @abstractmethod
    def _by_census(self, censuses: Array) -> Iterable[Model]:
        """A model for each census, with pooled rates where it has none of its own."""

    @abstractmethod
    def _classes(self) -> Array:
        """For each time step, a number that it shares with those of the same expected clutch."""

    @abstractmethod
    def _doubts(self) -> list[str]:
        """Why intervals may be too narrow."""

    @abstractmethod
    def to_frame(self) -> pd.DataFrame:
        """The fitted rates."""

    @abstractmethod
    def plot(self, ax: Any = None) -> Any:
        """A picture of the fit."""

    @property
    def individuals(self) -> int:
        return self._histories.individuals

    def _check_assumptions(self) -> None:
        if (chain := chain_of(self.model)).immortal.any():
            self.warnings.append(
                f"The model is {immortality(self.model, chain.immortal)}, as no such death was "
                "seen. Join stages by merge=, or say how a death is marked by dead=."
            )
        known = self._steps.assign(group=self._classes())
        known = known.dropna(subset=["state", "offspring", "survived"])
        pair = known[["offspring", "survived"]]
        x, y = (pair - pair.groupby(known["group"]).transform("mean")).to_numpy().T
        if abs(x @ y) > 4 * np.linalg.norm(x * y):
            self.warnings.append(
                f"Those that die have {'fewer' if x @ y > 0 else 'more'} offspring in that time "
                "step than survivors like them. The model takes the two as independent, and so "
                'misjudges the variance of LRO; within="fate" allows for this in the test.'
            )

    def fail(self, message: str) -> NoReturn:
        """Raise an error that says which records it is about."""
        self._table.fail(message)

    def warned(self) -> Self:
        """This fit, after raising its `warnings` as Python's."""
        for warning in self.warnings:
            warnings.warn(f"{self._table.place}: {warning}", RecordsWarning, stacklevel=3)
        return self

    def _resampled(self, resamples: int, random: Any, observed: bool = False) -> Iterator[Model]:
        for count in batches(resamples, max(self.individuals, self.model.U.size)):
            weights = random.standard_exponential((count, self.individuals))
            yield from self._reweighted(weights, observed, random)

    def intervals(self, resamples: int = 1000, seed: int = 0) -> pd.DataFrame:
        """How well the records fix each luck measure.

        Returns
        -------
        A row for each `measure` (a column of `luck_table`), with its `estimate` and the `low` and
        `high` ends of a 95% interval. `note` says why an interval may be too narrow, if it may.

        Notes
        -----
        Individuals are resampled with their whole histories, by the Bayesian bootstrap (Rubin
        1981): each gets a random weight, so that no resample loses a rare stage altogether.
        """
        resamples, random = whole(resamples, "resamples", 2), _random(seed)
        models, parts = self._resampled(resamples, random), []
        held = max(1, STACK_ENTRIES // max(self.model.U.size, 2048))
        while some := list(islice(models, held)):
            parts.append(luck_table(some)[list(MEASURES)])
        with warnings.catch_warnings(action="ignore"):  # of measures that are never defined
            low, high = np.nanquantile(pd.concat(parts), [0.025, 0.975], axis=0, method="weibull")
        estimate = luck_table(self.model)[list(MEASURES)].iloc[0].to_numpy()
        doubts = [f"there are only {self.individuals} individuals"] * (self.individuals < FEW)
        note = "; ".join(doubts + self._doubts())
        if note := note and f"unreliable, and probably too narrow: {note}":
            warnings.warn(f"The intervals are {note}.", RecordsWarning, stacklevel=2)
        low, high = (np.where(np.isnan(estimate), np.nan, end) for end in (low, high))
        columns = {"measure": MEASURES, "estimate": estimate, "low": low, "high": high}
        return pd.DataFrame(columns | {"note": note})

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
        permutations, random = whole(permutations, "permutations", 19), _random(seed)
        within, steps = tuple(listed(within)), self._steps
        mortal_chain(self.model)
        keys = [self._classes(), *map(self._key, within)]
        classes = steps.groupby(keys, dropna=False).ngroup().to_numpy()
        known = (steps["state"].notna() & steps["offspring"].notna()).to_numpy()
        columns = (steps["individual"].to_numpy(), classes, steps["offspring"].to_numpy())
        found = Resemblance(*(column[known] for column in columns))
        numbers: dict[str, float] = {}
        if found.repeated > 1:
            [model] = self._reweighted(np.ones((1, self.individuals)), True, None)
            count = int(np.clip(STACK_ENTRIES // self.model.U.size, 20, 200))
            others = list(self._resampled(count, random, observed=True))
            numbers = judge(found, model, others, permutations, random)
        return BeyondLuck(self._compared, found.repeated, within, **numbers)

    def _key(self, name: str) -> Array:
        steps = self._steps
        if name == "fate":
            onward = steps["next"].fillna(-1) if self._kind != "size" else 0
            return (steps["survived"] * (2 + onward)).to_numpy()
        if name in ("year", "age"):
            if steps[name].isna().all():
                self._table.fail(f"within: the records do not give the {name}")
            return steps[name].to_numpy()
        return self._table.groups(self._table.heading(name, "within"))[0][steps["position"]]

    @property
    def lives(self) -> pd.DataFrame:
        """The `observed` and `expected` shares of lives with each `value` of each `outcome`.

        The lives are those seen from birth. Where the study cut them short, the model's are cut
        likewise. Lifespan is in years. The last row of an outcome is that value `or_more`.
        """
        return self._compared.shares

    @property
    def moments(self) -> pd.DataFrame:
        """The observed and expected mean and variance of the same lives, a row an outcome."""
        return self._compared.moments

    def years(self, autocorrelation: float = 0.0) -> Environments:
        """A model for each year with known fates, as equally likely `Environments`.

        A rate that a year's records do not give is that of all years, and its model's note says
        so. Sampling error makes years look more different than they are. `autocorrelation` is
        the chance that a year repeats the last.
        """
        rows, steps = self._histories.rows, self._steps
        if not rows.unit:
            self._table.fail("years are fitted apart only if a column is named by year=")
        years = steps[steps["survived"].notna() & steps["state"].notna()].groupby("census")["year"]
        models = list(self._by_census(years.first().index.to_numpy()))
        for model, year in zip(models, years.first(), strict=True):
            model.metadata |= {"model_id": rows.when(year), "year": rows.when(year)}
        return Environments.equally_likely(models, autocorrelation)

    def by(self, column: str) -> dict[str, Self]:
        """A fit for each value of a column, such as a site or treatment, by that value.

        Each group has its own first and last census, and the stages that it was seen in.
        """
        source, rows = self._source, self._histories.rows
        heading = source.heading(column, "by")
        codes, labels = source.groups(heading)
        source.require(codes >= 0, heading, "is empty")
        own = self._table.groups(heading)[0][self._steps["position"]]
        moved = (np.diff(own, prepend=0) != 0) & (self._steps["individual"].diff() == 0).to_numpy()
        if moved.any():
            source.fail(
                f"{self._histories.example(moved)} changes its {heading}. If those are two "
                f"individuals, give id={[heading, *rows.ids]}; to fit years apart, use years()"
            )
        fits = {}
        for code, label in enumerate(labels):
            part = source.part(codes == code, f"{heading} {label}")
            part.count("rows read", len(part.frame))
            fits[label] = type(self)(part, self._kind, **self._choices | self._shared())
            fits[label].model.metadata |= {"model_id": label, str(heading): label}
            fits[label].warned()
        return fits

    @abstractmethod
    def _shared(self) -> dict[str, Any]:
        """The choices that make the models of groups comparable."""

    def __repr__(self) -> str:
        steps, kind = len(self._steps), "bins" if self._kind == "size" else "stages"
        return (
            f"<Fit of {self.model.n_stages} {kind} to {steps:,} time steps of "
            f"{self.individuals:,} individuals>"
        )


def _random(seed: int) -> np.random.Generator:
    return np.random.default_rng(whole(seed, "seed"))


def dispersed(mean: Array, squares: Array, weights: Array) -> Clutch:
    """The negative binomial with these squared residuals; Poisson if they are no larger."""
    excess = weights @ (squares - mean)
    return NegativeBinomial(float(weights @ mean**2 / excess)) if excess > 0 else Poisson()
