"""`Fit`: what every estimator is. It gives `.model` and `.draws`, and all else follows."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn, Self

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, whole
from lifeluck.base.errors import InputError
from lifeluck.base.measures import MEASURES
from lifeluck.base.notices import InputWarning, Notice, as_notice, warn
from lifeluck.census.observed_lives import MOMENT_COLUMNS, SHARE_COLUMNS
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.questions.intervals import intervals

if TYPE_CHECKING:
    from lifeluck.census.beyond_luck import BeyondLuck

UNNAMED = "the records"  # the place of records that come from no file
BATCH = 2**21  # numbers held at once
EFFECTS = ("year", "age", "sex")  # on fecundity, which the test for lasting differences removes
FEW = 30  # Fewer individuals than this make intervals too narrow,
RARE = 5  # and so does a transition that was seen fewer times than this.


class RecordsWarning(InputWarning):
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


@dataclass(frozen=True)
class Method:
    """Sentences for a paper's methods, and the full references that they cite."""

    text: str = ""
    references: tuple[str, ...] = ()


class Fit(ABC):
    """A model that was fitted to records of individuals, by `fit` or `fit_ipm`.

    Attributes
    ----------
    model : the `Model`, or the `IPM`.
    individuals : how many the records hold.
    counts : where every row went.
    notes : how the records were read, and what is assumed.
    warnings : what puts the result in doubt, as sentences. `notices` holds the same as data.

    Notes
    -----
    For an estimator of your own, subclass this, pass your model to `__init__` and write `draws`.
    Intervals and the report need nothing else.

    Examples
    --------
    >>> import lifeluck as ll
    >>> bird = ll.Model([[0, 0], [0.5, 0.8]], [[0, 1], [0, 0]], stages=["young", "adult"])
    >>> found = ll.fit(ll.simulate(bird, 2000))
    >>> found.model.U.round(1)
    array([[0. , 0. ],
           [0.5, 0.8]])
    >>> len(list(found.draws(5)))
    5
    """

    has_offspring = True  # If it is false, the model says nothing but lifespan.
    in_recruits = False  # whether its offspring are only those that recruit
    has_test = False  # whether it has `beyond_luck`
    usual_draws = 1000  # how many a report takes, unless it is told

    def __init__(
        self,
        model: Model,
        *,
        individuals: int = 0,
        place: str = UNNAMED,
        counts: Mapping[str, int] | None = None,
        notes: Iterable[str] = (),
        notices: Iterable[Notice | str] = (),
    ) -> None:
        self.model = model
        self.individuals = individuals
        self.place = place
        self.counts = dict(counts or {})
        self.notes = list(notes)
        self.notices = [as_notice(notice) for notice in notices]
        model.metadata.setdefault("model_id", "records" if place == UNNAMED else Path(place).stem)
        if self.notices:
            model.note = note_of(self.notices)

    @abstractmethod
    def draws(self, n: int, seed: int = 0) -> Iterable[Model]:
        """Return `n` models that the records allow. The same seed gives the same models."""

    @property
    def warnings(self) -> list[str]:
        return [str(notice) for notice in self.notices]

    def warned(self) -> Self:
        """Issue the notices as Python's warnings, and return this fit."""
        for notice in self.notices:
            warn(notice.at(self.place), RecordsWarning, stacklevel=3)
        return self

    def fail(self, message: str | Notice) -> NoReturn:
        """Raise an error that says which records it is about."""
        raise InputError(as_notice(message).at(self.place)) from None

    def intervals(self, resamples: int = 1000, seed: int = 0) -> pd.DataFrame:
        """How well do the records fix each luck measure?

        Returns
        -------
        The table of `ll.intervals`, from this many `draws`: a row for each `measure`, with its
        `estimate` and the `low` and `high` ends of a 95% interval. `note` says why an interval may
        be too narrow, if it may.
        """
        draws = self.draws(whole(resamples, "resamples", 2), seed)
        table = self.qualified(intervals(draws, self.model))
        for notice in self.interval_notices():
            warn(notice, RecordsWarning)
        return table

    def qualified(self, table: pd.DataFrame) -> pd.DataFrame:
        """Return intervals with this fit's doubts noted, and without what it cannot know."""
        for notice in self.interval_notices():
            table = table.assign(note=notice.fields["note"])
        if not self.has_offspring:
            of_lifespan = [MEASURES[name].outcome == "lifespan" for name in table["measure"]]
            table = table[of_lifespan].reset_index(drop=True)
        return table

    def interval_notices(self) -> list[Notice]:
        """Return a notice if the intervals are unreliable."""
        doubts = self.doubts()
        if not doubts:
            return []
        note = f"unreliable, and probably too narrow: {'; '.join(doubts)}"
        return [Notice("unreliable_intervals", "The intervals are {note}.", note=note)]

    # An estimator overrides what follows, as far as it has something to say.

    def doubts(self) -> list[str]:
        """Return the reasons why intervals may be too narrow."""
        if 0 < self.individuals < FEW:
            return [f"there are only {self.individuals} individuals"]
        return []

    def method(self) -> Method:
        """Return what was done to get the model and its draws."""
        return Method()

    def to_frame(self) -> pd.DataFrame:
        """Return the fitted rates, a row for each stage."""
        rates = {"stage": self.model.stage_labels, "survival": self.model.U.sum(axis=0)}
        if self.has_offspring:
            rates["offspring_mean"] = self.model.F.sum(axis=0)
        return pd.DataFrame(rates)

    def extra_tables(self) -> dict[str, pd.DataFrame]:
        """Return further tables for the report, by their keys in its JSON."""
        return {}

    def extra_numbers(self) -> dict[str, float]:
        """Return further numbers for the report, by their keys in its JSON."""
        return {}

    @property
    def lives(self) -> pd.DataFrame:
        """The `observed` and `expected` shares of lives with each `value` of each `outcome`.

        The lives are those seen from birth. Where the study cut them short, the model's are cut
        likewise. Lifespan is in years. The last row of an outcome is that value `or_more`.
        """
        return pd.DataFrame(columns=SHARE_COLUMNS)

    @property
    def moments(self) -> pd.DataFrame:
        """The observed and expected mean and variance of the same lives, a row an outcome."""
        return pd.DataFrame(columns=MOMENT_COLUMNS)

    def beyond_luck(
        self,
        seed: int = 0,
        *,
        within: str | Iterable[str] = (),
        allow_for: str | Iterable[str] = EFFECTS,
        permutations: int = 999,
    ) -> "BeyondLuck":
        """Test whether individuals differ in fecundity for life."""
        self.fail("the test for lasting differences needs records in which the living are all seen")

    def years(self, autocorrelation: float = 0.0) -> Environments:
        """Return a model for each year."""
        self.fail("this kind of fit cannot be split into years")

    def by(self, column: str) -> Mapping[str, "Fit"]:
        """Return a fit for each value of a column."""
        self.fail("this kind of fit cannot be split into groups")

    def plot(self, ax: Any = None) -> Any:
        """Draw the fit."""
        self.fail("this kind of fit has no picture")

    def __repr__(self) -> str:
        return f"<Fit of {self.model.n_stages} stages to {self.individuals:,} individuals>"


def note_of(notices: Iterable[Notice]) -> str:
    """Return the notices as the `note` that follows a model into tables."""
    return "; ".join(str(notice).rstrip(".") for notice in notices)


def birth_shares(birth: Any, stages: Sequence[str]) -> Array:
    """Return the share of newborns in each stage, from a stage's name or from weights."""
    nothing = np.zeros((len(stages), len(stages)))
    return Model(nothing, nothing, stages=stages).birth_weights(birth)


def rare_transitions(is_rare: Array, names: Sequence[str]) -> list[str]:
    """Return a doubt if any transition is marked. Entry (i, j) is from `names[j]` to `names[i]`."""
    if not is_rare.any():
        return []
    end, start = np.argwhere(is_rare)[0]
    example = f"from {names[start]} to {names[end]}"
    if is_rare.sum() == 1:
        return [f"the transition {example} was seen fewer than {RARE} times"]
    return [f"{is_rare.sum()} transitions were seen fewer than {RARE} times, such as {example}"]


def seeded(seed: int) -> np.random.Generator:
    """Return a generator of random numbers, and refuse a seed that is no whole number."""
    return np.random.default_rng(whole(seed, "seed"))


def batch_sizes(total: int, numbers_each: int) -> Iterator[int]:
    """Split `total` items into batches that are small enough to hold in memory."""
    most = max(1, BATCH // max(numbers_each, 1))
    for done in range(0, total, most):
        yield min(most, total - done)
