"""Each model's luck under other laws of clutch size, which no database model states."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.measures import KINDS
from lifeluck.chain.drift import drift_terms, made_stationary
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Chain
from lifeluck.comparative.stacking import chains
from lifeluck.comparative.variables import KEY
from lifeluck.models.clutch import Fixed, NegativeBinomial, Poisson
from lifeluck.models.model import Model
from lifeluck.questions.rows import labels

# With a mean clutch m, their variances are m, 0 and m + m².
LAWS = {"poisson": Poisson(), "fixed": Fixed(), "overdispersed": NegativeBinomial(1)}
RAW_PARTS = [f"lro_raw_var_{kind}" for kind in KINDS]
LRO_COLUMNS = ["lro_mean", "lro_var", *(f"lro_var_{kind}" for kind in KINDS)]
LRO_COLUMNS += ["lro_raw_mean", "lro_raw_var", *RAW_PARTS]
DIGITS = 6  # The table is stored with lifeluck, and more digits would double its size.


@np.errstate(all="ignore")  # An overflow becomes an undefined value.
def lro_measures(chain: Chain) -> dict[str, Array]:
    """Return the `LRO_COLUMNS` of a stack: means, variances and their kinds of luck."""
    found = {}
    for outcome in ("lro", "lro_raw"):
        total = LifetimeTotal(chain, chain.reward(outcome), order=2)
        parts = total.parts("variance")
        found[f"{outcome}_mean"] = total.moments[0]
        found[f"{outcome}_var"] = parts["total"]
        for kind in KINDS:
            found[f"{outcome}_var_{kind}"] = parts[kind]
    return found


def raw_luck(models: Sequence[Model]) -> pd.DataFrame:
    """Return raw_luck.csv: the kinds of luck in the variance of raw LRO, which luck.csv lacks."""
    values = np.full((len(models), len(RAW_PARTS)), np.nan)
    for rows, chain in chains(models):
        found = lro_measures(chain)
        values[rows] = np.column_stack([found[name] for name in RAW_PARTS])
    return pd.DataFrame(labels(models))[KEY].join(pd.DataFrame(values, columns=RAW_PARTS))


def clutch_laws(models: Sequence[Model]) -> pd.DataFrame:
    """Return clutch_laws.csv: a row for each model under each of `LAWS`, in place of its own."""
    columns = ["p_breed", *LRO_COLUMNS, "ne_over_adults", "ne_over_adults_stationary"]
    values = np.full((len(models), len(LAWS), len(columns)), np.nan)
    for rows, chain in chains(models):
        stationary, possible = made_stationary(chain.with_clutch(Poisson()))
        for place, law in enumerate(LAWS.values()):
            chain = chain.with_clutch(law)
            stationary = stationary.with_clutch(law)
            found = lro_measures(chain)
            found["p_breed"] = chain.expected(chain.ever_breeds, chain.cohort)
            found["ne_over_adults"] = drift_terms(chain).ne_over_adults
            ne_if_stationary = drift_terms(stationary).ne_over_adults
            found["ne_over_adults_stationary"] = np.where(possible, ne_if_stationary, np.nan)
            values[rows, place] = np.column_stack([found[name] for name in columns])
    names = pd.DataFrame(labels(models))[KEY].merge(pd.DataFrame({"clutch": [*LAWS]}), how="cross")
    return names.join(pd.DataFrame(rounded(values.reshape(-1, len(columns))), columns=columns))


def rounded(values: Array) -> Array:
    """Round to `DIGITS` significant digits. An infinite value becomes undefined."""
    finite = np.where(np.isfinite(values), values, np.nan)
    digits = [float(f"{value:.{DIGITS}g}") for value in finite.ravel().tolist()]
    return np.reshape(digits, finite.shape)
