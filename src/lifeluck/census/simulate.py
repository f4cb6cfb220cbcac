"""`simulate`: the records that a census of a model's individuals would give."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Chain, members_of, mortal_chain
from lifeluck.models import clutch
from lifeluck.models.expansions import AgeStages, Life, OneLife, Traits, one_life
from lifeluck.models.ipm import IPM
from lifeluck.models.model import Model

MAX_ROWS = 100_000_000


class _Choice:
    """Draws an outcome for each of many individuals, from the row of chances that it is in."""

    def __init__(self, chances: Array) -> None:
        rows = np.cumsum(chances.reshape(-1, chances.shape[-1]), axis=1)
        self.width = rows.shape[1]
        self.bounds = (ratio(rows, rows[:, -1:], 1.0) + np.arange(len(rows))[:, None]).ravel()

    def __call__(self, rows: Array, random: np.random.Generator) -> Array:
        points = np.minimum(rows + random.random(len(rows)), np.nextafter(rows + 1.0, 0))
        return np.searchsorted(self.bounds, points, side="right") - rows * self.width


def simulate(
    life: OneLife,
    individuals: int,
    seed: int = 0,
    *,
    cohorts: int = 1,
    years: int | None = None,
    shared_years: bool = False,
) -> pd.DataFrame:
    """Records of lives that are drawn at random from a model, in the form that `fit` reads.

    Parameters
    ----------
    life : a `Model`, `IPM`, `Environments`, `AgeStages` or `Traits`.
    individuals : how many are born.
    seed : the same seed gives the same records.
    cohorts : they are born in equal numbers in this many years, counted from 0.
    years : the study ends after this many censuses. By default every life runs to its end.
    shared_years : in `Environments`, all live through one sequence of environments, as in the
        field. By default each has its own, as in `partition` and `distribution`.

    Returns
    -------
    A row for each individual alive at a census: `id`, `year`, `age` (in time steps), `stage` (its
    name, or its number from 1), `offspring`, and whether it `survived` the time step that starts
    then. An IPM adds `size`, drawn evenly within the bin; `Environments` add `environment`,
    counted from 1, and `Traits` the value of the `trait`.

    Notes
    -----
    In a time step an individual breeds, survives or dies, and then changes stage. With
    census="post", only survivors breed. Offspring are counted, not followed. `year` counts time
    steps; their length goes to `fit` in the table's `attrs`, but not into a file.

    Examples
    --------
    >>> import lifeluck as ll
    >>> U, F = [[0, 0], [1, 0]], [[0, 3], [0, 0]]
    >>> simulate(ll.Model(U, F, clutch="fixed", stages=["seed", "herb"]), 1)
       id  year  age stage  offspring  survived
    0   1     0    0  seed          0      True
    1   1     1    1  herb          3     False
    """
    life = one_life(life)
    individuals = whole(individuals, "individuals", 1, MAX_ROWS)
    cohorts = whole(cohorts, "cohorts", 1)
    end = np.inf if years is None else whole(years, "years", cohorts)
    random = np.random.default_rng(whole(seed, "seed"))
    chain = mortal_chain(life)
    lifespan = float(LifetimeTotal(chain, chain.reward("lifespan"), order=1).moments[0][0])
    if individuals * min(lifespan, end) > MAX_ROWS:
        raise InputError(
            f"{individuals:,} lives of {lifespan:.3g} time steps make over {MAX_ROWS:,} rows: "
            "take fewer individuals, or end the study by years="
        )
    n_environments = chain.cohort.shape[1]
    if shared_years and (isinstance(members_of(life)[0], AgeStages) or n_environments == 1):
        raise InputError("shared_years is for a life in two or more Environments")

    born = np.arange(individuals) * cohorts // individuals
    who, age, state, survived = _live(chain, born, cohorts, end, shared_years, random)
    offspring = _offspring(chain.laws, chain.clutches.mean, state, random)
    if chain.after_survival:
        offspring[~survived] = 0
    columns = {"id": who + 1, "year": born[who] + age, "age": age}
    columns |= _state_columns(life, np.unravel_index(state, chain.cohort.shape), random)
    columns |= {"offspring": offspring, "survived": survived}
    records = pd.DataFrame(columns, copy=False)
    records.attrs = {"interval": life.interval, "offspring_followed": False}
    return records


def _live(
    chain: Chain,
    born: Array,
    cohorts: int,
    end: float,
    shared_years: bool,
    random: np.random.Generator,
) -> tuple[Array, Array, Array, Array]:
    """Return the individual, age, state and survival of every time step, by individual.

    A state is (trait value, environment, stage) as one number, and a setting is the first two.
    """
    _, n_environments, n_stages = chain.cohort.shape
    kernel = chain.survival
    draw_fate = _Choice(np.concatenate([kernel.U.mT, kernel.exit[..., None]], axis=-1))
    draw_environment = None if kernel.environment is None else _Choice(kernel.environment.mT)
    state = _Choice(chain.cohort.ravel())(np.zeros(len(born), int), random)
    weather = [state[0] // n_stages % n_environments]  # the environment of each shared year
    who = np.arange(len(born))
    by_age: list[tuple[Array, Array, Array]] = []
    while len(who):
        age = len(by_age)
        if shared_years and draw_environment:
            while len(weather) < cohorts + age:
                weather.append(draw_environment(np.array(weather[-1:]), random)[0])
            own_environment = state // n_stages % n_environments
            state += (np.take(weather[age:], born[who]) - own_environment) * n_stages
        next_stage = draw_fate(state, random)
        survived = next_stage < n_stages
        by_age.append((who, state, survived))
        seen_again = survived & (born[who] + age + 1 < end)
        who = who[seen_again]
        setting = state[seen_again] // n_stages
        if draw_environment:
            setting += draw_environment(setting, random) - setting % n_environments
        state = setting * n_stages + next_stage[seen_again]

    ages = np.repeat(np.arange(len(by_age)), [len(alive) for alive, _, _ in by_age])
    who, state, survived = map(np.concatenate, zip(*by_age, strict=True))
    order = np.argsort(who, kind="stable")
    return who[order], ages[order], state[order], survived[order]


def _state_columns(
    life: Life, states: Sequence[Array], random: np.random.Generator
) -> dict[str, Any]:
    """Return the columns stage, size, environment and trait, as far as the life has them."""
    member, environment, stage = states
    first: Any = members_of(life)[0]
    model = first if isinstance(first, Model) else first.models[0]
    columns = {"stage": np.array(life.stage_labels, object)[stage] if life.stages else stage + 1}
    if isinstance(model, IPM):
        columns["size"] = model.mesh.edges[stage] + model.mesh.width * random.random(len(stage))
    elif not np.array_equal(life.sizes, np.arange(1, life.n_stages + 1)):
        columns["size"] = life.sizes[stage]
    if not isinstance(first, Model | AgeStages):
        columns["environment"] = environment + 1
    if isinstance(life, Traits):
        columns["trait"] = life.values[member]
    return columns


def _offspring(
    laws: Sequence[clutch.Clutch], means: Array, state: Array, random: np.random.Generator
) -> Array:
    """Draw every clutch. There is one law, or one for each trait value and environment."""
    n = means.shape[-1]
    offspring = np.zeros(len(state), int)
    for setting, rows in pd.Series(state).groupby(state // n).indices.items():
        law, mean = laws[setting % len(laws)], means.reshape(-1, n)[setting]
        offspring[rows] = _clutches(law, mean, state[rows] % n, random)
    return offspring


def _clutches(law: clutch.Clutch, mean: Array, stage: Array, random: np.random.Generator) -> Array:
    if type(law) is clutch.Poisson:
        return random.poisson(mean[stage])
    if type(law) is clutch.NegativeBinomial:
        return random.poisson(random.gamma(law.size, mean[stage] / law.size))
    if type(law) is clutch.Fixed:
        return law.counts(mean)[stage]
    if type(law) is clutch.Breeding:
        chance = np.broadcast_to(law.probability, mean.shape)
        breeds = random.random(len(stage)) < chance[stage]
        return breeds * _clutches(law.law, ratio(mean, chance), stage, random)
    most = 15
    pmf = law.pmf(mean, most)
    while pmf.sum(axis=0).min() < 1 - 1e-8 and most < 2**20:
        most = 4 * most + 3
        pmf = law.pmf(mean, most)
    return _Choice(pmf.T)(stage, random)
