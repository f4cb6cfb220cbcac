"""What luck does to a population's genes: demographic variance and effective size."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.measures import DRIFT_COLUMNS, KIND_LABELS
from lifeluck.chain import spectrum
from lifeluck.chain.drift import DriftTerms, both_sexes, drift_terms, made_stationary, renews
from lifeluck.chain.lineage import lineages_ever
from lifeluck.chain.stack import Chain, chain_of
from lifeluck.models.expansions import Life, Lives, OneModel, lives_of, one_life
from lifeluck.models.model import Model
from lifeluck.questions.rows import Columns, tabulate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NOT_ONE_MODEL = (
    "drift and extinction need one constant life cycle, without environments, seasons or traits: "
    "shared weather and inherited traits break their assumption of independent, like individuals"
)
NOBODY_BREEDS = "nobody breeds, so there is no next generation to drift"
NO_RENEWAL = "the stable population has no offspring that add to it, so drift is undefined"
NOT_UNIQUE = (
    "there is no unique stable population, because separate parts of the life cycle grow "
    "equally fast"
)
NOT_STATIONARY = (
    "it cannot be made stationary: some stage never dies, or its clutch law rules out the "
    "larger clutches that are needed"
)
NO_CHANCE = "nothing is left to chance, so there is no drift and Ne is infinite"
PERIODIC = (
    "the life cycle is periodic, so its cohorts never interbreed: "
    "Ne is the sum over these separate lines"
)
NOT_WHOLE = "a lineage's extinction needs fixed clutches that are whole numbers"


def constant_model(given: OneModel) -> Model:
    """Return the one model that was given, which may not have environments or traits."""
    life: Life = one_life(given)
    if not isinstance(life, Model):
        raise InputError(f"{NOT_ONE_MODEL}. Choose one of .models")
    if life.problem:
        raise InputError(life.problem)
    return life


def _is_tied(chain: Chain) -> Array:
    return chain.repeated_root & (chain.population.growth_rate > 0)


def _is_periodic(chain: Chain) -> Array:
    """Say for each model whether its newborns recur only at multiples of some number of steps."""
    population = chain.population
    renewing = ((population.structure > 0) & (population.value > 0))[:, 0]
    A = (chain.survival.U + chain.fertility.U)[:, 0]
    stays = (np.diagonal(A, axis1=1, axis2=2) > 0) & renewing
    periodic = np.zeros(len(A), bool)
    for member in np.flatnonzero(renewing.any(axis=1) & ~stays.any(axis=1)):
        stages = np.flatnonzero(renewing[member])
        periodic[member] = not spectrum.primitive(A[member][np.ix_(stages, stages)])
    return periodic


def _terms(model: Model, stationary: bool) -> DriftTerms:
    """Return the terms of one model, or raise an error that says why it has none."""
    chain = chain_of(model)
    if not chain.fecundity.any():
        raise InputError(NOBODY_BREEDS)
    if stationary:
        chain, possible = made_stationary(chain)
        if not possible[0]:
            raise InputError(NOT_STATIONARY if renews(chain)[0] else NO_RENEWAL)
    if _is_tied(chain)[0]:
        raise InputError(NOT_UNIQUE)
    if not renews(chain)[0]:
        raise InputError(NO_RENEWAL)
    return drift_terms(chain)


class Drift:
    """How strongly a population drifts, as `drift` returns it.

    Attributes
    ----------
    demographic_variance : float
        The variance, per time step, of an individual's contribution to the population.
    parts : dict of float
        Its parts `fecundity`, `survival` and `growth`, which add up to it.
    by_stage : DataFrame
        The same parts with a row for each stage, and their `total`.
    ne_over_n : float
        The effective size Ne over the number of individuals in all stages, seeds and eggs too.
    ne_over_adults : float
        Ne over the number in stages that have offspring.
    growth_rate, generation_time : float
        λ per time step, and the generation time in years.
    note : str
        A caveat, if there is one.

    Examples
    --------
    Annual plants with Poisson seed numbers are the ideal population that defines Ne.

    >>> import lifeluck as ll
    >>> ll.drift(ll.Model([[0]], [[1]]))
    <Drift: demographic variance 1, Ne/N 1, Ne/adults 1>
    """

    def __init__(self, terms: DriftTerms, sexes: dict[str, Model], note: str) -> None:
        self._sexes = sexes
        self.demographic_variance = float(terms.variance[0])
        self.parts = {kind: float(part.sum()) for kind, part in terms.parts.items()}
        self.ne_over_n = float(terms.ne_over_n[0])
        self.ne_over_adults = float(terms.ne_over_adults[0])
        self.growth_rate = float(terms.growth_rate[0])
        self.generation_time = float(terms.generation_time[0]) * sexes["female"].interval
        self.note = note
        stages = [(sex, stage) for sex, model in sexes.items() for stage in model.stage_labels]
        table = pd.DataFrame(stages, columns=["sex", "stage"])
        if len(sexes) == 1:
            table = table.drop(columns="sex")
        parts = {kind: part[0] for kind, part in terms.parts.items()}
        self.by_stage = table.assign(**parts, total=sum(parts.values()))

    def to_frame(self) -> pd.DataFrame:
        """Return a copy of `by_stage`: `stage, fecundity, survival, growth, total`."""
        return self.by_stage.copy()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw what each kind of luck adds to the demographic variance in each stage."""
        from lifeluck.plots.results import by_stage

        stages = self.by_stage["stage"]
        sizes = self._sexes["female"].sizes
        if "sex" in self.by_stage:
            stages = self.by_stage["sex"] + " " + stages
            sizes = np.arange(1, len(stages) + 1)
        series = {KIND_LABELS[kind]: self.by_stage[kind].to_numpy() for kind in self.parts}
        return by_stage(ax, list(stages), sizes, series, "Demographic variance (per time step)")

    def __repr__(self) -> str:
        return (
            f"<Drift: demographic variance {self.demographic_variance:.4g}, "
            f"Ne/N {self.ne_over_n:.4g}, Ne/adults {self.ne_over_adults:.4g}>"
        )


def drift(model: OneModel, stationary: bool = False, male: OneModel | None = None) -> Drift:
    """What is the effective size of the population, and which luck makes it drift?

    Parameters
    ----------
    model : Model
        It counts females and their daughters, with any clutch law and census. An IPM is a model.
    stationary : bool
        Whether to divide F by R0 first, so that the population neither grows nor shrinks, as the
        program AgeNe does. Otherwise growth raises Ne, since the next generation is larger.
    male : Model, optional
        The males' survival and the offspring that they sire. Both sexes are then made stationary.
        Without it, males are taken to live and breed as females do.

    Returns
    -------
    Drift
        Its ratios are for a diploid population with random mating and an even sex ratio at birth.
        Multiply one by the count of both sexes to get Ne.

    Notes
    -----
    Scale the stable structure w to sum to 1, and the reproductive values v so that vw = 1. Let W be
    the sum of v over an individual's offspring and, if it survives, itself. The demographic
    variance is Σ_j w_j Var(W | j) (Engen et al. 2009). Ne / N is λ² over the demographic variance
    and the generation time in steps. With λ = 1 and one stage at birth this is the formula of Hill
    (1972), and with `male` that of AgeNe (Waples et al. 2011). Swings in population size and
    lasting differences among individuals are left out. Both lower Ne.

    Examples
    --------
    >>> import lifeluck as ll
    >>> U = [[0.2, 0, 0], [0.3, 0.4, 0.1], [0, 0.3, 0.75]]
    >>> ll.drift(ll.Model(U, [[0, 0.3, 1.2], [0, 0, 0.2], [0, 0, 0]]))
    <Drift: demographic variance 0.5379, Ne/N 0.3918, Ne/adults 0.7032>
    """
    sexes = {"female": constant_model(model)}
    terms = _terms(sexes["female"], stationary or male is not None)
    if male is not None:
        try:
            sexes["male"] = constant_model(male)
            males = _terms(sexes["male"], stationary=True)
        except InputError as error:
            raise error.at("the males") from None
        if sexes["male"].interval != sexes["female"].interval:
            raise InputError(
                f"the males' time step is {sexes['male'].interval:g} years, but the females' is "
                f"{sexes['female'].interval:g}: both need the same"
            )
        terms = both_sexes(terms, males)
    note = ""
    if terms.variance[0] == 0:
        note = NO_CHANCE
    elif all(_is_periodic(chain_of(sex))[0] for sex in sexes.values()):
        note = PERIODIC
    return Drift(terms, sexes, note)


def drift_table(models: Lives) -> pd.DataFrame:
    """How strongly does each of many populations drift, and how likely is a lineage to die out?

    Parameters
    ----------
    models : Model, or any number of them

    Returns
    -------
    DataFrame
        A row for each model, with the labels of `luck_table`. The columns are those of `drift`,
        two of them also `_stationary`, and `p_lineage_extinct`: the chance that a newborn's lineage
        ever dies out. An undefined value is NaN and `note` says why. No model stops the others.

    Examples
    --------
    >>> import lifeluck as ll
    >>> table = ll.drift_table([ll.Model([[0.5]], [[1]]), ll.Model([[0.5]], [[0]])])
    >>> table[["ne_over_n", "ne_over_n_stationary", "p_lineage_extinct"]].round(3)
       ne_over_n  ne_over_n_stationary  p_lineage_extinct
    0        1.2                 0.667              0.356
    1        NaN                   NaN              1.000
    """
    table = tabulate(lives_of(models), DRIFT_COLUMNS, _drift_measures, _causes)
    return table.drop(columns=_FLAGS, errors="ignore")


_FLAGS = ["breeds", "tied", "periodic"]  # These only tell `_causes` what to say.


def _drift_measures(chain: Chain, interval: Array) -> Columns:
    if chain.survival.environment is not None or chain.weights is not None:
        raise InputError(NOT_ONE_MODEL)
    terms = drift_terms(chain)
    stationary_chain, possible = made_stationary(chain)
    stationary = drift_terms(stationary_chain)
    parts = {f"demographic_variance_{kind}": part.sum(axis=1) for kind, part in terms.parts.items()}
    return parts | {
        "lambda": chain.population.growth_rate,
        "generation_time": terms.generation_time * interval,
        "demographic_variance": terms.variance,
        "ne_over_n": terms.ne_over_n,
        "ne_over_adults": terms.ne_over_adults,
        "ne_over_n_stationary": np.where(possible, stationary.ne_over_n, np.nan),
        "ne_over_adults_stationary": np.where(possible, stationary.ne_over_adults, np.nan),
        "p_lineage_extinct": 1 - chain.expected(lineages_ever(chain).lasts, chain.cohort),
        "breeds": chain.total(chain.fecundity) > 0,
        "tied": _is_tied(chain),
        "periodic": _is_periodic(chain),
    }


def _causes(measures: Columns, immortal: Array) -> tuple[Columns, Columns]:
    breeds, tied, periodic = (measures[flag] == 1 for flag in _FLAGS)
    answered = ~np.isnan(measures["demographic_variance"])
    no_chance = measures["demographic_variance"] == 0
    undefined = {
        NOBODY_BREEDS: ~breeds,
        NO_RENEWAL: breeds & ~tied & ~answered,
        NOT_UNIQUE: breeds & tied,
        NO_CHANCE: no_chance,
        NOT_STATIONARY: answered & ~no_chance & np.isnan(measures["ne_over_n_stationary"]),
        NOT_WHOLE: np.isnan(measures["p_lineage_extinct"]),
    }
    return undefined, {PERIODIC: answered & periodic}
