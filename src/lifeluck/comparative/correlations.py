"""Kendall's τ between measures of luck and life-history traits."""

from itertools import chain, product
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import kendalltau, norm

from lifeluck.comparative import variables
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.kendall import resampled_tau
from lifeluck.comparative.variables import FIGURE_PAIRS, LIFE_HISTORY, RESPONSES, by_group, holm

_OTHER_PAIRS = (variables.RAW_PAIR, *product(RESPONSES, ("lambda", "n_stages")))
_TRENDS = (  # those of Figures 1D, 4 and 5
    ("lifespan_var", "skew_over_poisson"),
    *product(("precocity", "iteroparity", "clutch_size", "longevity"), ["survival_share"]),
    *product(("generation_time", "longevity"), ["fecundity_share"]),
)
_COLUMNS = [*RESPONSES, *LIFE_HISTORY, "lro_raw_var", "lambda", "n_stages"]
BY_SPECIES = ["tau_species", "species_low", "species_high", "p_species"]


def _p(rows: pd.DataFrame, x: str, y: str) -> float:
    """Of τ = 0, if the rows were independent."""
    rows = rows[[x, y]].dropna()
    return np.nan if variables.why_no_correlation(rows, x, y) else kendalltau(*rows.to_numpy().T)[1]


def both_levels(models: pd.DataFrame, x: str, y: str, bootstrap: Bootstrap) -> dict[str, Any]:
    """τ with each model as a point, as in the paper, and with each species' medians as one.

    Parameters
    ----------
    models : DataFrame
        Indexed by species (`variables.by_species`).
    x, y : str
        Its columns.
    bootstrap : Bootstrap

    Returns
    -------
    dict
        The cells of a row of correlations.csv, with `p_bootstrap` and `se`.
    """
    each, p = across, p_across = resampled_tau(models, x, y, bootstrap), _p(models, x, y)
    if not models.index.is_unique:
        medians = variables.species_medians(models[[x, y]])
        across, p_across = resampled_tau(medians, x, y, bootstrap), _p(medians, x, y)
    cells = each._asdict() | {"p": p, "p_bootstrap": each.p}
    return cells | dict(zip(BY_SPECIES, [*across[:3], p_across], strict=True))


def correlations(luck: pd.DataFrame, bootstrap: Bootstrap) -> dict[str, pd.DataFrame]:
    """Do luck and life history go together, among models and among species?

    Parameters
    ----------
    luck : DataFrame
        luck.csv. IPMs have no number of stages.
    bootstrap : Bootstrap

    Returns
    -------
    dict of DataFrame
        The tables `correlations` and `species_correlations` (docs/results.md).
    """
    luck = variables.by_species(luck.assign(n_stages=luck["n_stages"].where(luck["kind"] == "mpm")))
    shares = {
        f"{k}_share": luck[f"lro_var_{k}"] / luck["lro_var"] for k in ("survival", "fecundity")
    }
    over_poisson = luck["lro_skew"] * luck["lro_var"] ** 0.5
    luck = luck[["group", "class", *_COLUMNS]].assign(**shares, skew_over_poisson=over_poisson)
    splits = chain(
        product(by_group(luck), FIGURE_PAIRS + _OTHER_PAIRS + _TRENDS),
        product(variables.by_fish(luck), product(["lifespan_skew"], LIFE_HISTORY)),
    )
    rows = [
        {"group": group, "x": x, "y": y} | both_levels(models, x, y, bootstrap)
        for (group, models), (x, y) in splits
    ]
    columns = ["group", "x", "y", "tau", "p", "n", "note", "low", "high", "n_species", *BY_SPECIES]
    table = pd.DataFrame(rows, columns=[*columns, "p_bootstrap", "se"])
    in_figures = [(row["x"], row["y"]) in FIGURE_PAIRS for row in rows]
    main = table[table["group"].isin(luck["group"]) & np.array(in_figures, bool)]
    # The bootstrap's own p is at least 2 / resamples, too coarse to survive a correction.
    with np.errstate(divide="ignore", invalid="ignore"):
        z = (main["tau"].abs() / main["se"]).astype(float)
    main = main.assign(p_clustered=2 * norm.sf(z), p_medians_holm=holm(main["p_species"]))
    main["p_holm"] = holm(main["p_clustered"])
    main = main.rename(columns={"tau_species": "tau_medians", "p_species": "p_medians"})
    names = "group x y tau low high p p_holm p_bootstrap tau_medians p_medians p_medians_holm"
    names += " n n_species note species_low species_high p_clustered"
    return {"correlations": table[columns], "species_correlations": main[names.split()]}
