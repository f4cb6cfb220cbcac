"""`fit`: a matrix model from records, by counting."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.census.fitted import Fit, dispersed
from lifeluck.census.options import Options
from lifeluck.census.table import Table, open_table
from lifeluck.census.wide import lengthened
from lifeluck.models.clutch import Clutch, ClutchTable, clutch_law
from lifeluck.models.model import Model
from lifeluck.models.stages import ByStage, listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_STAGES = 500
MAX_CLUTCH = 10_000  # the largest that an observed law holds
RARE = 5  # a fate seen fewer times makes intervals too narrow


class StageFit(Fit):
    """Every estimate is a ratio of counts, which are kept as a table with a column a stage.

    Its rows are the moves to each stage, survivals, deaths, recruits, and each clutch size.
    """

    def _fitted(
        self, clutch: str | Clutch = "observed", birth: Any = None, order: Iterable[str] = ()
    ) -> Model:
        steps, names = self._steps, self._histories.stages
        if len(names) > MAX_STAGES:
            self.fail(f"there are {len(names)} stages. For sizes use fit_ipm; ages, max_age=")
        if order:  # a group keeps the order of all, and only the stages that it has
            used = {
                names[int(k)] for k in pd.concat([steps["state"], steps["next"]]).dropna().unique()
            }
            kept = [name for name in order if name in used] if self._kind == "stage" else names
            codes = {names.index(name): float(code) for code, name in enumerate(kept)}
            for column in ("state", "next", "birth"):
                steps[column] = steps[column].map(codes)
            names = kept
        self._names, n = names, len(names)
        offspring = steps["offspring"].to_numpy()
        self._unseen = steps["offspring"].groupby(steps["state"]).agg(_next_record).to_numpy()
        if np.isnan(offspring).all():
            self.fail("no offspring are known. If empty cells mean none, give blank_is_zero=True")
        self._sizes = np.unique(np.append(offspring[~np.isnan(offspring)], self._unseen))
        clutches = np.where(np.isnan(offspring), np.nan, np.searchsorted(self._sizes, offspring))
        state, recruit = steps["state"].to_numpy(), steps["birth"].to_numpy()
        cells = [
            steps["next"].to_numpy() * n + state,
            (n + 1 - steps["survived"].to_numpy()) * n + state,
            (n + 2) * n + recruit,
            (n + 3 + clutches) * n + state,
        ]
        self._rows = np.concatenate([np.flatnonzero(~np.isnan(cell)) for cell in cells])
        self._cells = np.concatenate([cell[~np.isnan(cell)] for cell in cells]).astype(int)
        self._by_individual = self._tally(steps["individual"].to_numpy())
        self._counts = self._by_individual.sum(axis=0).reshape(-1, n)
        self._require_rates()
        self._law, self._birth = self._chosen_law(clutch), self._chosen_birth(birth)
        try:
            return self._model(self._counts, self._law)
        except InputError as error:
            self.fail(str(error))

    def _tally(self, groups: Array) -> Any:
        n = len(self._names)
        entries = (np.ones(len(self._rows)), (groups[self._rows], self._cells))
        return scipy.sparse.csr_array(entries, (groups.max() + 1, (n + 3 + len(self._sizes)) * n))

    def _parts(self, counts: Array) -> list[Array]:
        """Views of the moves, the survivals and deaths, the recruits and the clutches."""
        return np.split(counts, len(self._names) + np.array([0, 2, 3]))

    def _require_rates(self) -> None:
        moves, fates, _, clutches = self._parts(self._counts)
        unknown = (fates.sum(axis=0) == 0) | ((fates[0] > 0) & (moves.sum(axis=0) == 0))
        join = "max_age=" if self._kind == "age" else "merge="
        for stage in np.flatnonzero(unknown | (clutches.sum(axis=0) == 0)):
            name, steps = self._names[stage], self._steps
            if (own := (steps["state"] == stage) | (steps["next"] == stage)).any():
                seen = f"{self._histories.example(own)} is in it or enters it"
            else:
                self.fail(f'nobody is in stage "{name}": leave it out of stages=, or see {join}')
            if unknown[stage]:
                self.fail(
                    f'stage "{name}" has no known fate: {seen}, and no later census shows what '
                    f"follows. Join it to another stage by {join}; if it marks a death, give "
                    "dead=; if the study went on and found nobody, give last_census= or "
                    "complete=True"
                )
            self.fail(
                f'the offspring of stage "{name}" are never known: {seen}. An empty cell is '
                f"unknown. If it means none, give blank_is_zero=True; or join stages by {join}"
            )

    def _chosen_law(self, clutch: str | Clutch) -> str | Clutch:
        self._observed = "observed"
        if (broken := self._steps["offspring"] % 1 > 0).any() or self._sizes[-1] > MAX_CLUTCH:
            self._observed = "negative_binomial"
        if clutch != "observed":
            return clutch if clutch == "negative_binomial" else clutch_law(clutch)
        if broken.any():
            value = self._steps["offspring"][broken].iloc[0]
            self.fail(
                f"{self._histories.example(broken)} has {value:g} offspring. "
                'For other than whole numbers name a law, as by clutch="poisson"'
            )
        if self._observed != "observed":
            self.warnings.append(
                f"Clutches exceed {MAX_CLUTCH:,}, so a negative binomial is fitted."
            )
        return self._observed

    def _chosen_birth(self, birth: Any) -> Any:
        """None if it is to come from the recruits."""
        moves, _, recruits, _ = self._parts(self._counts)
        if birth is not None:
            self.warnings[:] = [w for w in self.warnings if not w.startswith("There are no recr")]
        if birth is not None or recruits.any():
            return birth
        entered = (moves - np.diag(np.diag(moves))).any(axis=1)
        stage = self._names[int(entered.argmin())]
        self.warnings.append(
            f'No recruit can be told, so life is taken to start in stage "{stage}". '
            "Say where it does by birth=."
        )
        return stage

    def _model(self, counts: Array, law: str | Clutch, note: str = "") -> Model:
        moves, fates, recruits, clutches = self._parts(counts)
        U = ratio(moves, moves.sum(axis=0)) * (fates[0] / fates.sum(axis=0))
        chances = clutches / clutches.sum(axis=0)
        mean = self._sizes @ chances
        if law == "observed":
            table = np.zeros((int(self._sizes[-1]) + 1, len(mean)))
            table[self._sizes.astype(int)] = chances
            law = ClutchTable(table[: np.flatnonzero(table.any(axis=1))[-1] + 1])
        elif law == "negative_binomial":
            law = dispersed(mean, self._sizes**2 @ chances - mean**2, clutches.sum(axis=0))
        birth = recruits[0] / max(recruits.sum(), 1e-300)
        if self._birth is not None:
            birth = Model(U, U, stages=self._names).birth_weights(self._birth)
        interval = self._histories.interval
        return Model(U, np.outer(birth, mean), interval, birth, law, stages=self._names, note=note)

    def _prior(self) -> Array:
        """Counts that each resample adds on average, as what is rare is more often under-counted.

        A stage gets one individual, shared among the fates that were seen, and two clutches: one
        as small as any, and one beyond the largest, since the records miss the tail of the law.
        That one goes twice into half of the resamples, so that it does not lift the lower ends.
        """
        prior = 1.0 * (self._counts > 0)
        moves, fates, recruits, clutches = self._parts(prior)
        fates[0] = recruits[:] = 0
        kinds = moves.sum(axis=0) + fates[1]
        moves /= kinds
        fates /= kinds
        clutches *= np.cumsum(clutches, axis=0) == 1
        clutches[np.searchsorted(self._sizes, self._unseen), range(len(kinds))] += 1
        return prior

    def _reweighted(self, weights: Array, observed: bool, random: Any) -> Iterator[Model]:
        prior = self._prior()
        cells, beyond = np.nonzero(prior), self._sizes[:, None] >= self._unseen
        for counts in weights @ self._by_individual:
            counts, added = counts.reshape(prior.shape), np.zeros(prior.shape)
            if random:
                added[cells] = random.gamma(prior[cells])
                moves, fates, _, clutches = self._parts(added)
                clutches *= np.where(beyond, 2 * random.integers(2), 1)
                fates[0] = moves.sum(axis=0)
            counts += added
            yield self._model(counts, self._observed if observed else self._law)

    def _by_census(self, censuses: Array) -> Iterator[Model]:
        tally = self._tally(self._steps["census"].to_numpy())
        for census in censuses:
            counts = tally[[census]].toarray().reshape(self._counts.shape)
            own, pooled = self._parts(counts), self._parts(self._counts)
            lacking = [part.sum(axis=0) == 0 for part in own]
            lacking[2][:] = True  # recruits come from all years
            for part, everyone, stages in zip(own, pooled, lacking, strict=True):
                part[:, stages] = everyone[:, stages]
            borrowed = np.array(self._names, object)[lacking[1] | lacking[3]]
            note = f"rates of {listed(borrowed)} are from all years" if len(borrowed) else ""
            yield self._model(counts, self._law, note)

    def _classes(self) -> Array:
        return self._steps["state"].to_numpy()

    def _shared(self) -> dict[str, Any]:
        return {"order": self._names}

    def _doubts(self) -> list[str]:
        moves, fates, _, clutches = self._parts(self._counts)
        names, doubts = [*self._names, "death"], []
        seen = np.vstack([moves, fates[1:]])
        if len(rare := np.argwhere((seen > 0) & (seen < RARE))):
            to, start = rare[0]
            doubts.append(
                f"transitions seen fewer than {RARE} times: {len(rare)}, such as from "
                f"{names[start]} to {names[to]}"
            )
        breeders = clutches[self._sizes > 0].sum(axis=0)
        stuck = (moves.sum(axis=0) == np.diag(moves)) & (breeders == 0) & breeders.any()
        for stages, problem in (
            ((fates[1] == 0) & (np.diag(moves) > 0), "no death was seen in"),
            (stuck & (np.diag(moves) > 0), "nobody was seen to breed in or move on from"),
            ((breeders > 0) & (breeders < RARE), f"fewer than {RARE} clutches were seen in"),
        ):
            doubts += [f"{problem} {listed(np.array(self._names, object)[stages])}"] * bool(
                stages.any()
            )
        return doubts

    def to_frame(self) -> pd.DataFrame:
        """A row for each `stage`: its rates, and the numbers of records behind them."""
        _, fates, recruits, clutches = self._parts(self._counts)
        mean = self.model.F.sum(axis=0)
        return pd.DataFrame(
            {
                "stage": self._names,
                "known_fates": fates.sum(axis=0).astype(int),
                "survival": fates[0] / fates.sum(axis=0),
                "known_clutches": clutches.sum(axis=0).astype(int),
                "offspring_mean": mean,
                "offspring_var": ((self._sizes[:, None] - mean) ** 2 * clutches).sum(axis=0)
                / clutches.sum(axis=0),
                "recruits": recruits[0].astype(int),
                "birth": self.model.birth,
            }
        )

    def plot(self, ax: "Axes | None" = None, outcome: str = "lro_raw") -> "Axes":
        """Observed "lro_raw" or "lifespan", beside the model's exact distribution."""
        from lifeluck.plots.records import lives

        return lives(ax, self.lives, outcome)


def _next_record(offspring: pd.Series) -> float:
    """A clutch as far beyond the largest as the five largest are, on average, beyond the sixth."""
    top = np.sort(offspring.dropna())[-6:]
    return (
        float(top[-1] + np.round(np.mean(top[1:] - top[0])))
        if len(top) > 5
        else max(top, default=0)
    )


def state_kind(table: Table) -> str:
    """Whether the records go by "stage", "age" or "size"."""
    if table.options.stage == "age":
        return "age"
    if table.options.size and not table.options.stage:
        return "size"
    if table.column("stage") is not None:
        return "stage"
    return next((kind for kind in ("size", "age") if table.column(kind) is not None), "stage")


def fit(
    records: Any,
    *,
    clutch: str | Clutch = "observed",
    birth: ByStage | str | None = None,
    **options: Any,
) -> StageFit:
    """A matrix model from records of marked individuals. docs/records.md is a tutorial.

    Parameters
    ----------
    records : a path or a DataFrame, with a row for each individual alive at a census (`id`,
        `year`, `stage`, and the `offspring` of the time step that starts then); or a stage-fate
        table (`stage`, `fate`, `offspring`); or a row for each individual and a column a census.
    clutch : "observed" frequencies by stage, or a law as for `Model`. The size of a
        "negative_binomial" is estimated unless it is given.
    birth : the stage at birth, or weights over stages. By default those of the recruits.
    id, year, stage, age, offspring, fate, survived, alive, count : the names of your columns.
        `id` may be several. stage="age" makes age the stage.
    table, encoding : the sheet or R object to read, and the encoding of text that is not Unicode.
    cells : what the columns of a wide table hold: "stage", "size" or "offspring".
    stages : their order. By default that of first appearance.
    merge : stages to rename, such as {"old": "adult"}.
    dead : labels that mean death, besides "dead".
    max_age : ages from this on are one stage. By default the greatest age at death.
    last_census : its year, if it found nobody alive.
    complete, cohort : true if every life was followed to its end; from its birth.
    gaps : for one that vanishes and returns: "fill" takes it as alive in its last stage,
        "dormant" as in a stage of that name, and "split" as two individuals.
    duplicates : of rows for one individual and census keep the "first" or "last", or "sum" them.
    blank_is_zero : an empty `offspring` is 0. By default it is unknown.
    interval : years per time step. By default from the spacing of the censuses.

    Returns
    -------
    A `Fit`, with `.model`, `.intervals()`, `.beyond_luck()`, `.years()` and `.by(column)`.

    Notes
    -----
    U[i, j] = (moves from j to i) / (individuals in j with a known fate), and F[:, j] is the birth
    distribution times the mean offspring of stage j. The living are assumed to be always seen: an
    individual that is never seen again died, unless no census followed. Those first seen after
    the first census are recruits.

    Examples
    --------
    >>> records = pd.DataFrame(
    ...     [(1, 1, "adult", 2), (1, 2, "adult", 0), (2, 2, "young", 0), (2, 3, "adult", 1)],
    ...     columns=["id", "year", "stage", "offspring"],
    ... )
    >>> fit(records, stages=["young", "adult"]).model.U
    array([[0. , 0. ],
           [1. , 0.5]])
    """
    table = lengthened(open_table(records, Options.of(options)))
    if (kind := state_kind(table)) == "size":
        table.fail(
            'the records have sizes and no stages: use fit_ipm, or give stage= or stage="age"'
        )
    return StageFit(table, kind, clutch=clutch, birth=birth).warned()
