"""`life_history`: the classical summaries of a life cycle, a row for each model."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.chain.history import history_measures
from lifeluck.models.expansions import Lives, lives_of
from lifeluck.questions.rows import NO_RENEWAL, Columns, tabulate

COLUMNS = (
    "lambda",
    "r0",
    "generation_time",
    "generation_time_r0",
    "generation_time_cohort",
    "lifespan_mean",
    "keyfitz_entropy",
    "opportunity",
    "p_mature",
    "mature_age",
)


def life_history(models: Lives) -> pd.DataFrame:
    """How fast is the life cycle, how does mortality change with age, how unequal is success?

    Parameters
    ----------
    models : Model, Environments or Traits, or any number of them

    Returns
    -------
    DataFrame
        A row for each model, with the labels of `luck_table` and these columns. Times are in
        years. An undefined value is NaN, and `note` says why.

        lambda
            The growth rate λ, per time step.
        r0
            The net reproductive rate: growth per generation, the largest eigenvalue of FN.
        generation_time
            The mean age of the parents in the stable population, from 1: λ vw / vFw.
        generation_time_r0
            The time to grow by a factor of R0: ln R0 / ln λ, or its limit where λ = 1.
        generation_time_cohort
            The mean age at which a cohort has its offspring, from 0: Σ a f U^a c / f N c.
        lifespan_mean
            Life expectancy at birth: the sum of N c.
        keyfitz_entropy
            Life expectancy lost at death over that at birth: Σ_a (l_a - l_(a+1)) e_a / e_0, for
            survivorship l and life expectancy e by age. It is 1 for constant mortality, and less
            where mortality rises with age (de Vries et al. 2023).
        opportunity
            The opportunity for selection: the variance of raw LRO over its squared mean.
        p_mature, mature_age
            The chance of reaching a stage that has offspring, and among those who do, the mean
            age then, with the first census as 1.

    Notes
    -----
    N = (I - U)^-1, and f is the column sums of F. w, v and c are those of
    `stable_population` (Caswell 2001, chapter 5). For `Traits`, λ, R0 and `generation_time` are
    means over the values of the trait.

    Examples
    --------
    >>> import lifeluck as ll
    >>> row = ll.life_history(ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])).iloc[0]
    >>> print(f"{row.r0:.2f} {row.generation_time_cohort:.2f} {row.p_mature:.2f}")
    3.75 5.25 0.50
    """
    return tabulate(lives_of(models), COLUMNS, history_measures, _causes)


def _causes(measures: Columns, immortal: Array) -> tuple[Columns, Columns]:
    childless = measures["p_mature"] == 0
    undefined = {
        "nobody breeds, so ages at breeding and the opportunity are undefined": childless,
        NO_RENEWAL: np.isnan(measures["generation_time"]) | (measures["r0"] == 0),
        "Keyfitz's entropy did not converge": ~immortal & np.isnan(measures["keyfitz_entropy"]),
    }
    return undefined, {}
