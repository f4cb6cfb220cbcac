"""Log-log relationships: ordinary fits by taxon, and mixed models that allow for taxonomy."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative import variables
from lifeluck.comparative.bootstrap import Bootstrap, interval
from lifeluck.comparative.mixed_effects import MixedFit, nested_fit
from lifeluck.comparative.variables import FEWEST_MODELS, LOG_LOG_PAIRS, by_group, logged

HIGHLIGHTED = {"animals": 3, "plants": 4}  # the commonest taxa that the paper fits
MOST_PAIRS = 200_000  # for a robust slope; more are sampled
_FIT = ["slope", "low", "high", "intercept", "p", "n"]
_VARIANCES = ["var_taxon", "var_species", "var_residual"]
_BETWEEN = ["slope_between", "between_low", "between_high", "p_between"]
_WITHIN = ["slope_within", "within_low", "within_high"]


def regressions(luck: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """Fit straight lines of log10 y on log10 x, for each group and its commonest taxa.

    Parameters
    ----------
    luck : DataFrame
        luck.csv. Only values above 0 count.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        regressions.csv (docs/results.md).
    """
    table = []
    for group, models in by_group(variables.by_species(luck)):
        for taxon in ("all", *variables.commonest_taxa(models, HIGHLIGHTED.get(group, 3))):
            chosen = models if taxon == "all" else models[variables.taxa(models) == taxon]
            table += [
                {"group": group, "taxon": taxon, "x": x, "y": y} | _line(chosen, x, y, bootstrap)
                for x, y in LOG_LOG_PAIRS
            ]
    columns = ["group", "taxon", "x", "y", *_FIT, "r2", "x_min", "x_max", "note", "n_species"]
    columns += ["species_low", "species_high", "robust_slope", "robust_intercept"]
    return pd.DataFrame(table, columns=columns)


def _line(models: pd.DataFrame, x: str, y: str, bootstrap: Bootstrap) -> dict[str, Any]:
    rows = logged(models[[x, y]], x, y)
    resamples = bootstrap.of(rows.index)
    note = variables.why_no_correlation(rows, x, y)
    row: dict[str, Any] = {"n": len(rows), "n_species": resamples.n_species, "note": note}
    if note:
        return row
    log_x, log_y = rows.to_numpy().T
    fit = stats.linregress(log_x, log_y)
    margin = fit.stderr * stats.t.ppf(0.975, len(rows) - 2)
    row |= {"slope": fit.slope, "low": fit.slope - margin, "high": fit.slope + margin}
    row |= {"intercept": fit.intercept, "p": fit.pvalue, "r2": fit.rvalue**2}
    row["x_min"], row["x_max"] = 10 ** log_x.min(), 10 ** log_x.max()
    row["species_low"], row["species_high"] = interval(resamples.slopes(log_x, log_y))
    row["robust_slope"] = _median_slope(log_x, log_y, bootstrap.seed)
    return row | {"robust_intercept": np.median(log_y - row["robust_slope"] * log_x)}


def _median_slope(x: Array, y: Array, seed: int) -> float:
    """Return the Theil-Sen slope. scipy's takes every pair, which needs too much memory."""
    if len(x) * (len(x) - 1) <= 2 * MOST_PAIRS:
        first, second = np.triu_indices(len(x), 1)
    else:
        first, second = np.random.default_rng(seed).integers(len(x), size=(2, MOST_PAIRS))
    return np.nanmedian(ratio(y[first] - y[second], x[first] - x[second], np.nan))


def mixed_models(luck: pd.DataFrame, higher_taxon: str, bootstrap: Bootstrap) -> pd.DataFrame:
    """Fit the same lines between species, and among the models of one species.

    Parameters
    ----------
    luck : DataFrame
        luck.csv. Only values above 0 count.
    higher_taxon : str
        The column that has a random intercept, above that of species.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        mixed_models.csv (docs/results.md).

    Notes
    -----
    x is split into its species' mean and the deviation from that, each with a slope (van de Pol &
    Wright 2009). Slopes within species vary, so their interval comes from resampling species.
    """
    table = [
        {"group": group, "x": x, "y": y, "higher_taxon": higher_taxon, "converged": False}
        | _mixed(logged(models[[x, y, higher_taxon]], x, y), bootstrap)
        for group, models in by_group(variables.by_species(luck))
        for x, y in LOG_LOG_PAIRS
    ]
    names = ["group", "x", "y", "higher_taxon", "converged", *_FIT, "n_species", "n_taxa"]
    return pd.DataFrame(table, columns=[*names, *_VARIANCES, "note", *_BETWEEN, *_WITHIN])


def _mixed(rows: pd.DataFrame, bootstrap: Bootstrap) -> dict[str, Any]:
    """Fit one slope, and then one between and one within species."""
    x, y, higher_taxon = rows.columns
    resamples = bootstrap.of(rows.index)
    taxa = pd.factorize(rows[higher_taxon])[0]
    row: dict[str, Any] = {
        "n": len(rows),
        "n_species": resamples.n_species,
        "n_taxa": len(set(taxa)),
    }
    note = variables.why_no_correlation(rows, x, y)
    if note:
        return row | {"note": note}
    if row["n_taxa"] < 3 or not FEWEST_MODELS <= resamples.n_species < len(rows):
        return row | {"note": "too few taxa, species, or models per species for a mixed model"}
    species = rows.groupby([taxa, rows.index], observed=True).ngroup().to_numpy()
    values = rows[[x, y]].to_numpy()
    means = rows[[x, y]].groupby(species).transform("mean").to_numpy()
    at_mean = np.isclose(values, means, rtol=0, atol=1e-12)
    within_x, within_y = np.where(at_mean, 0, values - means).T
    between_and_within = [means[:, 0], within_x] if within_x.any() else [means[:, 0]]
    try:
        one_slope = nested_fit(values[:, 1], [values[:, 0]], species, taxa)
        two_slopes = nested_fit(values[:, 1], between_and_within, species, taxa)
    except ArithmeticError as error:
        return row | {"note": f"the fit did not converge: {error}"}
    row |= dict(zip(["slope", "low", "high", "p"], _first_slope(one_slope), strict=True))
    row |= dict(zip(_BETWEEN, _first_slope(two_slopes), strict=True))
    row |= dict(zip(_VARIANCES, one_slope.variances, strict=True))
    if within_x.any():
        within = ratio(resamples.sums(within_x * within_y), resamples.sums(within_x**2), np.nan)
        row |= dict(zip(_WITHIN, [two_slopes.coefficients[2], *interval(within)], strict=True))
    if one_slope.variances.min() < 1e-4 * one_slope.variances.sum():
        note = "the variance among taxa, among species or of the residuals is near 0"
    return row | {"intercept": one_slope.coefficients[0], "converged": True, "note": note}


def _first_slope(fit: MixedFit) -> tuple[float, float, float, float]:
    """Return the first slope of a fit, with Wald's 95% interval and p."""
    slope, error = fit.coefficients[1], fit.errors[1]
    margin = error * stats.norm.ppf(0.975)
    return slope, slope - margin, slope + margin, 2 * stats.norm.sf(abs(slope) / error)
