"""Log-log relationships: ordinary fits by taxon, and mixed models that allow for kinship."""

import warnings

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS
from statsmodels.regression.mixed_linear_model import MixedLM, VCSpec

from lifeluck.base.arrays import Array
from lifeluck.comparative import variables
from lifeluck.comparative.variables import FEWEST_MODELS, LOG_LOG_PAIRS, by_group

HIGHLIGHTED = {"animals": 3, "plants": 4}  # the commonest taxa that the paper fits
_FIT = ["slope", "low", "high", "intercept", "p", "n"]


def _positive(rows: pd.DataFrame, x: str, y: str) -> tuple[pd.DataFrame, Array, Array]:
    rows = rows[(rows[x] > 0) & (rows[y] > 0)]
    log_x, log_y = (np.log10(rows[name].to_numpy(float)) for name in (x, y))
    return rows, np.column_stack([np.ones(len(rows)), log_x]), log_y


def _estimates(fit: object) -> dict[str, float]:
    params, interval, p = (np.asarray(v) for v in (fit.params, fit.conf_int(), fit.pvalues))  # type: ignore[attr-defined]
    low, high = interval[1]
    return {"slope": params[1], "low": low, "high": high, "intercept": params[0], "p": p[1]}


def regressions(luck: pd.DataFrame) -> pd.DataFrame:
    """log10 y on log10 x, for each group and its commonest taxa. Only values above 0 count."""
    table = []
    for group, models in by_group(luck):
        for taxon in ("all", *variables.commonest_taxa(models, HIGHLIGHTED.get(group, 3))):
            chosen = models if taxon == "all" else models[variables.taxa(models) == taxon]
            for x, y in LOG_LOG_PAIRS:
                rows, design, response = _positive(chosen, x, y)
                note = variables.why_no_correlation(rows, x, y)
                row = {"group": group, "taxon": taxon, "x": x, "y": y, "n": len(rows), "note": note}
                if not note:
                    fit = OLS(response, design).fit()
                    row |= _estimates(fit) | {"r2": fit.rsquared}
                    row |= {"x_min": rows[x].min(), "x_max": rows[x].max()}
                table.append(row)
    return pd.DataFrame(
        table, columns=["group", "taxon", "x", "y", *_FIT, "r2", "x_min", "x_max", "note"]
    )


def mixed_models(luck: pd.DataFrame, higher_taxon: str) -> pd.DataFrame:
    """The same relationships by REML, with random intercepts for the taxon and species in it."""
    table = [
        {"group": group, "x": x, "y": y, "higher_taxon": higher_taxon, "converged": False}
        | _mixed(models, x, y, higher_taxon)
        for group, models in by_group(luck)
        for x, y in LOG_LOG_PAIRS
    ]
    variances = ["var_taxon", "var_species", "var_residual"]
    names = ["group", "x", "y", "higher_taxon", "converged", *_FIT, "n_species", "n_taxa"]
    return pd.DataFrame(table, columns=[*names, *variances, "note"])


def _mixed(models: pd.DataFrame, x: str, y: str, higher_taxon: str) -> dict:
    rows, design, response = _positive(models, x, y)
    species, taxa = variables.species_of(rows).to_numpy(str), rows[higher_taxon].to_numpy(str)
    counts = {"n": len(rows), "n_species": len(set(species)), "n_taxa": len(set(taxa))}
    if note := variables.why_no_correlation(rows, x, y):
        return counts | {"note": note}
    if counts["n_taxa"] < 3 or not FEWEST_MODELS <= counts["n_species"] < len(rows):
        return counts | {"note": "too few taxa, species or models a species for a mixed model"}
    within = [species[taxa == taxon] for taxon in sorted(set(taxa))]
    names = [sorted(set(members)) for members in within]
    indicators = [1.0 * (m[:, None] == np.array(n)) for m, n in zip(within, names, strict=True)]
    model = MixedLM(
        response, design, taxa, np.ones((len(rows), 1)), VCSpec(["species"], [names], [indicators])
    )
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            fit = model.fit(method=["lbfgs", "powell"])
            estimates = _estimates(fit)
    except (np.linalg.LinAlgError, ValueError) as error:
        return counts | {"note": f"the fit did not converge: {error}"}
    if not (fit.converged and np.isfinite(list(estimates.values())).all()):
        return counts | {"note": "the fit did not converge"}
    boundary = any("boundary" in str(warning.message) for warning in caught)
    estimates |= {
        "var_taxon": fit.cov_re[0, 0],
        "var_species": fit.vcomp[0],
        "var_residual": fit.scale,
    }
    return counts | estimates | {"converged": True, "note": "a variance is near 0" * boundary}
