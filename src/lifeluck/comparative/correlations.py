"""Kendall's τ between measures of luck and life-history traits."""

from itertools import chain, product

import numpy as np
import pandas as pd
from scipy.stats import kendalltau
from statsmodels.stats.multitest import multipletests

from lifeluck.comparative import variables
from lifeluck.comparative.bootstrap import species_interval
from lifeluck.comparative.variables import FIGURE_PAIRS, LIFE_HISTORY, RESPONSES, by_group

_OTHER_PAIRS = (("lifespan_var", "lro_raw_var"), *product(RESPONSES, ("lambda", "n_stages")))


def _kendall(rows: pd.DataFrame, x: str, y: str) -> dict:
    rows = rows[[x, y]].dropna()
    note = variables.why_no_correlation(rows, x, y)
    tau, p = (np.nan, np.nan) if note else kendalltau(rows[x], rows[y])
    return {"x": x, "y": y, "tau": tau, "p": p, "n": len(rows), "note": note}


def correlations(luck: pd.DataFrame) -> pd.DataFrame:
    """With each model as an independent point, as in the paper. IPMs have no stage count."""
    luck = luck.assign(n_stages=luck["n_stages"].where(luck["kind"] == "mpm"))
    splits = chain(
        product(by_group(luck), FIGURE_PAIRS + _OTHER_PAIRS),
        product(variables.by_fish(luck), product(["lifespan_skew"], LIFE_HISTORY)),
    )
    rows = [{"group": group} | _kendall(models, *pair) for (group, models), pair in splits]
    return pd.DataFrame(rows, columns=["group", "x", "y", "tau", "p", "n", "note"])


def _holm(p: pd.Series) -> pd.Series:
    tested = p.dropna().astype(float)
    return pd.Series(multipletests(tested, method="holm")[1] if len(tested) else [], tested.index)


def species_correlations(luck: pd.DataFrame, resamples: int, seed: int) -> pd.DataFrame:
    """The correlations of Figures 1 and 2, allowing for species and for the number of tests."""
    rows = []
    for group, models in by_group(luck):
        medians = models[[*RESPONSES, *LIFE_HISTORY]].groupby(variables.species_of(models)).median()
        for x, y in FIGURE_PAIRS:
            interval, of_medians = (
                species_interval(models, x, y, resamples, seed),
                _kendall(medians, x, y),
            )
            rows.append(
                {"group": group, "x": x, "y": y}
                | interval._asdict()
                | {"p": _kendall(models, x, y)["p"], "p_bootstrap": interval.p}
                | {"tau_medians": of_medians["tau"], "p_medians": of_medians["p"]}
            )
    columns = "group x y tau low high p p_holm p_bootstrap tau_medians p_medians p_medians_holm"
    table = pd.DataFrame(rows, columns=[*columns.split(), "n", "n_species", "note"])
    return table.assign(p_holm=_holm(table["p"]), p_medians_holm=_holm(table["p_medians"]))
