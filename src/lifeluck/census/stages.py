"""A matrix model from records of stage or age, by counting."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.census import references
from lifeluck.census.always_seen import AlwaysSeenFit
from lifeluck.census.clutches import (
    MAX_CLUTCH,
    closest_to_observed,
    fitted_clutches,
    law_in_words,
    next_largest,
)
from lifeluck.census.estimator import RARE, Method, birth_shares, rare_transitions
from lifeluck.census.table import Table
from lifeluck.models.clutch import Clutch, clutch_law
from lifeluck.models.model import Model
from lifeluck.models.stages import quoted_list

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_STAGES = 500


@dataclass(frozen=True)
class Counts:
    """What was seen, in one `table` with a column for each stage. The parts are views of it."""

    table: Array

    @property
    def moves(self) -> Array:
        """A row for each stage that survivors moved to."""
        return self.table[: self.table.shape[1]]

    @property
    def survivals(self) -> Array:
        return self.table[self.table.shape[1]]

    @property
    def deaths(self) -> Array:
        return self.table[self.table.shape[1] + 1]

    @property
    def recruits(self) -> Array:
        return self.table[self.table.shape[1] + 2]

    @property
    def clutches(self) -> Array:
        """A row for each clutch size."""
        return self.table[self.table.shape[1] + 3 :]

    @property
    def fates(self) -> Array:
        return self.survivals + self.deaths


class StageFit(AlwaysSeenFit):
    """A fit in which every estimate is a ratio of counts.

    `order` is for a group: the stages of all the records, of which it keeps those that it has.
    """

    _resampling = ", with a weak prior of one fate and two clutches in each stage"

    def __init__(self, table: Table, kind: str, order: Sequence[str] = ()) -> None:
        self._order = order
        super().__init__(table, kind)

    def _fit_group(self, table: Table) -> Self:
        return type(self)(table, self._kind, self._names)

    def _fit_model(self) -> Model:
        self._names = self._stage_names()
        offspring = self._steps["offspring"]
        if offspring.isna().all():
            template = "no offspring are known. If empty cells mean none, give {option}"
            self.fail(Notice("no_offspring", template, option=Option("blank_is_zero", True)))
        self._unseen_clutch = offspring.groupby(self._steps["state"]).agg(next_largest).to_numpy()
        self._clutch_sizes = np.unique(np.append(offspring.dropna(), self._unseen_clutch))
        self._by_individual = self._tally(self._steps["individual"].to_numpy())
        self._counts = Counts(self._by_individual.sum(axis=0).reshape(-1, len(self._names)))
        self._require_rates()
        self._law = self._chosen_law()
        self._birth = self._chosen_birth()
        self._fitted = self._model(self._counts, self._law)
        return self._fitted

    def _stage_names(self) -> list[str]:
        """Return the stages. For a group, also renumber them in the time steps."""
        steps, names = self._steps, self._histories.stages
        if len(names) > MAX_STAGES:
            self.fail(
                Notice(
                    "too_many_stages",
                    "there are {count} stages, and the limit is {most}. If they are sizes, "
                    "{sizes}; if ages, join the oldest by {ages}",
                    most=MAX_STAGES,
                    count=len(names),
                    sizes=Wording(python="use fit_ipm", command="name the column by --size"),
                    ages=Option("max_age"),
                )
            )
        if not self._order or self._kind != "stage":
            return names
        codes_seen = pd.concat([steps["state"], steps["next"]]).dropna().unique()
        seen = {names[int(code)] for code in codes_seen}
        kept = [name for name in self._order if name in seen]
        new_codes = {names.index(name): float(code) for code, name in enumerate(kept)}
        for column in ("state", "next", "birth"):
            steps[column] = steps[column].map(new_codes)
        return kept

    def _tally(self, groups: Array) -> Any:
        """Return a sparse matrix with the flattened `Counts` of each group of time steps."""
        steps, n = self._steps, len(self._names)
        stage, offspring = steps["state"].to_numpy(), steps["offspring"].to_numpy()
        clutch = np.searchsorted(self._clutch_sizes, offspring)
        clutch = np.where(np.isnan(offspring), np.nan, clutch)
        rows_and_stages = [  # Each time step adds to these four cells, where it knows them.
            (steps["next"].to_numpy(), stage),
            (n + 1 - steps["survived"].to_numpy(), stage),
            (n + 2, steps["birth"].to_numpy()),
            (n + 3 + clutch, stage),
        ]
        weights = steps["weight"].to_numpy()
        shape = (groups.max() + 1, (n + 3 + len(self._clutch_sizes)) * n)
        tally = scipy.sparse.csr_array(shape)
        for row, column in rows_and_stages:
            cells = row * n + column
            known = ~np.isnan(cells)
            places = (groups[known], cells[known].astype(int))
            tally += scipy.sparse.csr_array((weights[known], places), shape)
        return tally

    def _require_rates(self) -> None:
        """Refuse a stage whose fate or offspring the records never show."""
        counts = self._counts
        no_fate = (counts.fates == 0) | ((counts.survivals > 0) & (counts.moves.sum(axis=0) == 0))
        lacking = np.flatnonzero(no_fate | (counts.clutches.sum(axis=0) == 0))
        if len(lacking) == 0:
            return
        stage = lacking[0]
        about = {
            "stage": self._names[stage],
            "join": Option("max_age" if self._kind == "age" else "merge"),
        }
        in_stage = (self._steps["state"] == stage) | (self._steps["next"] == stage)
        if not in_stage.any():
            template = (
                'nobody is in stage "{stage}". Leave it out of {stages}, or join it to another '
                "stage by {join}"
            )
            self.fail(Notice("empty_stage", template, stages=Option("stages"), **about))
        about["who"] = self._histories.example(in_stage)
        if no_fate[stage]:
            self.fail(
                Notice(
                    "no_known_fate",
                    'stage "{stage}" has no known fate: {who} is in it or enters it, and no later '
                    "census shows what follows. Join it to another stage by {join}; if it marks a "
                    "death, give {dead}; if the study went on and found nobody, give {last} or "
                    "{complete}",
                    dead=Option("dead"),
                    last=Option("last_census"),
                    complete=Option("complete", True),
                    **about,
                )
            )
        self.fail(
            Notice(
                "no_known_clutch",
                'the offspring of stage "{stage}" are never known: {who} is in it or enters it. '
                "An empty cell is unknown. If it means none, give {zero}; or join stages by {join}",
                zero=Option("blank_is_zero", True),
                **about,
            )
        )

    def _chosen_law(self) -> str | Clutch:
        """Return the law, or the name of one that is to be estimated."""
        asked = self._options.clutch
        if asked == "negative_binomial":
            return asked
        if asked != "observed":
            return clutch_law(asked)
        fractional = self._steps["offspring"] % 1 > 0
        if fractional.any():
            self.fail(
                Notice(
                    "fractional_offspring",
                    "{who} has {value:g} offspring, which is not a whole number. To use such "
                    "numbers, name a clutch law, as by {option}",
                    who=self._histories.example(fractional),
                    value=self._steps["offspring"][fractional].iloc[0],
                    option=Option("clutch", "poisson"),
                )
            )
        law = closest_to_observed(self._clutch_sizes)
        if law != "observed":
            template = (
                "Clutches may exceed {most:,}, so a negative binomial takes the place of their "
                "observed frequencies."
            )
            self.notices.append(Notice("huge_clutches", template, most=MAX_CLUTCH))
        return law

    def _chosen_birth(self) -> Array | None:
        """Return the share of each stage at birth, or None if the recruits give it."""
        birth = self._options.birth
        if birth is None and self._counts.recruits.any():
            return None
        if birth is None:
            moves = self._counts.moves
            entered = (moves - np.diag(np.diag(moves))).any(axis=1)
            birth = self._names[int(entered.argmin())]
            template = (
                "The records do not show which individuals are recruits, so life is taken to start "
                'in stage "{stage}". Say where it does by {option}.'
            )
            self.notices.append(
                Notice("birth_stage_assumed", template, stage=birth, option=Option("birth"))
            )
        return birth_shares(birth, self._names)

    def _model(self, counts: Counts, law: str | Clutch, note: str = "") -> Model:
        survival = counts.survivals / counts.fates
        U = ratio(counts.moves, counts.moves.sum(axis=0)) * survival
        fecundity, law = fitted_clutches(self._clutch_sizes, counts.clutches, law)
        birth = self._birth
        if birth is None:
            birth = counts.recruits / counts.recruits.sum()
        F = np.outer(birth, fecundity)
        return Model(U, F, self._histories.interval, birth, law, stages=self._names, note=note)

    def _prior(self) -> Array:
        """Return the counts that a resample adds on average, since rare events are under-counted.

        A stage gets one individual, shared among the fates that were seen, and two clutches: one
        as small as any, and one beyond the largest, since the records miss the tail of the law.
        """
        seen = Counts(self._counts.table > 0)
        prior = Counts(np.zeros(seen.table.shape))
        fates_seen = seen.moves.sum(axis=0) + seen.deaths
        prior.moves[:] = seen.moves / fates_seen
        prior.deaths[:] = seen.deaths / fates_seen
        stages = np.arange(len(self._names))
        prior.clutches[seen.clutches.argmax(axis=0), stages] += 1
        prior.clutches[np.searchsorted(self._clutch_sizes, self._unseen_clutch), stages] += 1
        return prior.table

    def _reweighted(
        self, weights: Array, random: np.random.Generator | None, observed_law: bool
    ) -> Iterator[Model]:
        law = closest_to_observed(self._clutch_sizes) if observed_law else self._law
        prior = self._prior()
        cells = np.nonzero(prior)
        unseen = self._clutch_sizes[:, None] >= self._unseen_clutch
        for counts in weights @ self._by_individual:
            added = Counts(np.zeros(prior.shape))
            if random:
                added.table[cells] = random.gamma(prior[cells])
                # The large clutch goes twice into half of the resamples, and so lifts only the
                # upper ends of the intervals.
                added.clutches[unseen] *= 2 * random.integers(2)
                added.survivals[:] = added.moves.sum(axis=0)
            yield self._model(Counts(counts.reshape(prior.shape) + added.table), law)

    def _models_by_census(self, censuses: Array) -> Iterator[Model]:
        tally, pooled = self._tally(self._steps["census"].to_numpy()), self._counts
        for census in censuses:
            own = Counts(tally[[census]].toarray().reshape(pooled.table.shape))
            no_move = own.moves.sum(axis=0) == 0
            no_fate = own.fates == 0
            no_clutch = own.clutches.sum(axis=0) == 0
            own.moves[:, no_move] = pooled.moves[:, no_move]
            own.survivals[no_fate] = pooled.survivals[no_fate]
            own.deaths[no_fate] = pooled.deaths[no_fate]
            own.clutches[:, no_clutch] = pooled.clutches[:, no_clutch]
            own.recruits[:] = pooled.recruits  # Life starts in the same stages in every year.
            note = ""
            if (no_fate | no_clutch).any():
                note = f"the rates of {self._named(no_fate | no_clutch)} are from all years"
            yield self._model(own, self._law, note)

    def _named(self, stages: Array) -> str:
        return quoted_list(np.array(self._names, object)[stages])

    def _classes(self) -> Array:
        return self._steps["state"].to_numpy()

    def _estimation(self) -> Method:
        law = "kept the frequencies that were observed in each stage"
        if self._law != "observed":
            law = f"followed {law_in_words(self._fitted.clutch)}"
        birth = "the stages of the recruits"
        if self._birth is not None:
            birth = quoted_list(np.array(self._names, object)[self._fitted.birth != 0])
        text = (
            f"It is a matrix model (Caswell 2001) of {len(self._names)} "
            f"{'age classes' if self._kind == 'age' else 'stages'}, whose transitions are the "
            "shares of the known fates and whose fecundities are the mean offspring. Clutches "
            f"{law}. Life started in {birth}."
        )
        return Method(text, (references.CASWELL,))

    def doubts(self) -> list[str]:
        counts, doubts = self._counts, super().doubts()
        transitions = np.vstack([counts.moves, counts.deaths])
        is_rare = (transitions > 0) & (transitions < RARE)
        doubts += rare_transitions(is_rare, [*self._names, "death"])
        clutches = counts.clutches[self._clutch_sizes > 0].sum(axis=0)
        stays = np.diag(counts.moves)
        only_stays = (stays > 0) & (counts.moves.sum(axis=0) == stays)
        dead_end = only_stays & (clutches == 0) & clutches.any()
        problems = {
            "no death was seen in": (counts.deaths == 0) & (stays > 0),
            "nobody was seen to breed in or move on from": dead_end,
            f"fewer than {RARE} clutches were seen in": (clutches > 0) & (clutches < RARE),
        }
        for problem, stages in problems.items():
            if stages.any():
                doubts.append(f"{problem} {self._named(stages)}")
        return doubts

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each `stage`: its rates, and the numbers of records behind them."""
        counts = self._counts
        known_clutches = counts.clutches.sum(axis=0)
        mean = self._clutch_sizes @ counts.clutches / known_clutches
        squares = (self._clutch_sizes[:, None] - mean) ** 2
        return pd.DataFrame(
            {
                "stage": self._names,
                "known_fates": counts.fates.astype(int),
                "survival": counts.survivals / counts.fates,
                "known_clutches": known_clutches.astype(int),
                "offspring_mean": mean,
                "offspring_var": (squares * counts.clutches).sum(axis=0) / known_clutches,
                "recruits": counts.recruits.astype(int),
                "birth": self._fitted.birth,
            }
        )

    def plot(self, ax: "Axes | None" = None, outcome: str = "lro_raw") -> "Axes":
        """Draw the observed "lro_raw" or "lifespan" beside the model's exact distribution."""
        from lifeluck.plots.records import lives

        return lives(ax, self.lives, outcome)

    def __repr__(self) -> str:
        return (
            f"<Fit of {self.model.n_stages} stages to {len(self._steps):,} time steps of "
            f"{self.individuals:,} individuals>"
        )
