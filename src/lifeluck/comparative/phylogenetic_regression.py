"""Regressions among species that allow for their phylogeny: GLS with Pagel's λ."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative import variables
from lifeluck.comparative.given_mean import mean_of, partialled, positive_logs
from lifeluck.comparative.phylogeny import Node, tips_of
from lifeluck.comparative.variables import (
    FEWEST_MODELS,
    LIFE_HISTORY,
    RESPONSES,
    by_group,
    why_no_correlation,
)

# Each is (x, y). Where one is a measure of luck and the other a trait, luck is y.
PAIRS = (
    *(pair for pair in variables.FIGURE_PAIRS if pair not in product(RESPONSES, LIFE_HISTORY)),
    *((trait, luck) for luck, trait in product(RESPONSES, LIFE_HISTORY)),
    variables.RAW_PAIR,
)
TOO_FEW = f"too few species on the tree: fewer than {FEWEST_MODELS}"
GRID = 21  # values of Pagel's λ that are tried at once
ZOOMS = 5  # Each finds it ten times more closely, with a finer grid around the best value.
COLUMNS = ["group", "x", "y", "n_species", "pagel_lambda", "slope", "se", "p", "p_holm"]
COLUMNS += ["intercept", "n", "n_not_positive", "note", "slope_given_mean", "se_given_mean"]


def matched_species(luck: pd.DataFrame, tree: list[Node]) -> pd.DataFrame:
    """Return phylogenetic_species.csv: each species, and its tip on the tree if it has one."""
    table = luck.groupby(["group", "species"]).size().rename("n").reset_index()
    tips = tips_of(table["species"], tree)
    names = {species: tree[tip].name for species, tip in tips.items() if tip is not None}
    table["tip"] = [names.get(species, "") for species in table["species"]]
    return table.assign(matched=table["tip"] != "")


def phylogenetic(luck: pd.DataFrame, tree: list[Node]) -> pd.DataFrame:
    """Do luck and life history go together among species, beyond what shared ancestry explains?

    Parameters
    ----------
    luck : DataFrame
        luck.csv.
    tree : list of Node
        From `read_tree`.

    Returns
    -------
    DataFrame
        phylogenetic.csv (docs/results.md).

    Notes
    -----
    The points are species' medians of log10 x and log10 y, over models in which both are above 0.
    """
    tip = luck["species"].map(tips_of(luck["species"].unique(), tree)).astype(float)
    table = [
        {"group": group} | row
        for group, models in by_group(luck.set_axis(tip))
        for row in _fitted(models[models.index.notna()], tree)
    ]
    found = pd.DataFrame(table, columns=COLUMNS)
    return found.assign(p_holm=variables.holm(found["p"]))


def _fitted(models: pd.DataFrame, tree: list[Node]) -> list[dict[str, Any]]:
    """Fit each pair of variables, in models that are indexed by their tips."""
    rows, rows_to_fit, samples = [], [], []
    for x, y in PAIRS:
        positive = variables.logged(models[[x, y]], x, y)
        medians = variables.species_medians(positive)
        row: dict[str, Any] = {"x": x, "y": y, "n_species": len(medians), "n": len(positive)}
        row["n_not_positive"] = len(models[[x, y]].dropna()) - len(positive)
        row["note"] = TOO_FEW if len(medians) < FEWEST_MODELS else why_no_correlation(medians, x, y)
        rows.append(row)
        if not row["note"]:
            rows_to_fit.append(row)
            samples.append(medians)
    if samples:
        for row, fit in zip(rows_to_fit, pagel_fits(tree, samples), strict=True):
            row.update(fit)
    _add_slopes_given_mean(rows_to_fit, models, tree)
    return rows


def _add_slopes_given_mean(rows: list[dict], models: pd.DataFrame, tree: list[Node]) -> None:
    """Fit each variance of LRO again, with its mean held fixed."""
    rows_to_fit, samples = [], []
    for row in rows:
        if row["y"] in ("lro_var", "lro_raw_var"):
            logs = positive_logs(models, [mean_of(row["y"]), row["x"], row["y"]])
            medians = variables.species_medians(logs)
            if len(medians) >= FEWEST_MODELS and np.linalg.matrix_rank(medians.cov()) == 3:
                rows_to_fit.append(row)
                samples.append(medians)
    if samples:
        for row, fit in zip(rows_to_fit, pagel_fits(tree, samples), strict=True):
            row.update(slope_given_mean=fit["slope"], se_given_mean=fit["se"])


def pagel_fits(tree: list[Node], samples: list[pd.DataFrame]) -> list[dict[str, float]]:
    """Fit y to x in each sample by generalised least squares, with λ by maximum likelihood.

    Parameters
    ----------
    tree : list of Node
    samples : list of DataFrame
        Each is indexed by the positions of tips in `tree`. Its last two columns are x and y, and
        any before them are held fixed.

    Returns
    -------
    list of dict
        `pagel_lambda`, and `slope` with its `se` and the `p` of a t test. The `intercept` is at the
        mean of whatever is held fixed.

    Notes
    -----
    Residuals covary as λ times the path that two species share, from the common ancestor of the
    sample; 0 ≤ λ ≤ 1 (Pagel 1999). This equals R's `gls` with `corPagel` on an ultrametric tree.
    """
    joined = pd.concat(samples, axis=1)
    n_variables = samples[0].shape[1]
    values = joined.to_numpy().reshape(len(joined), len(samples), n_variables)
    tips = dict(zip(joined.index.astype(int), values.transpose(0, 2, 1)[..., None], strict=True))
    counts = np.array([len(sample) for sample in samples])
    best = np.full(len(samples), 0.5)
    reach = 0.5
    for _ in range(ZOOMS):
        grid = np.clip(best[:, None] + np.linspace(-reach, reach, GRID), 0, 1)
        means, products, determinant = _contrasts(tree, tips, counts[:, None], grid)
        left = partialled(np.moveaxis(products, (0, 1), (-2, -1)))
        xx, xy, yy = left[..., 0, 0], left[..., 0, 1], left[..., 1, 1]
        residual = np.maximum(yy - xy**2 / xx, 1e-300)
        deviance = counts[:, None] * np.log(residual) + determinant
        at_best = (np.arange(len(samples)), deviance.argmin(axis=1))
        best = grid[at_best]
        reach = 2 * reach / (GRID - 1)
    slope = xy[at_best] / xx[at_best]
    se = np.sqrt(residual[at_best] / (counts - n_variables) / xx[at_best])
    fits = pd.DataFrame({"pagel_lambda": best, "slope": slope, "se": se})
    fits["p"] = 2 * stdtr(counts - n_variables, -np.abs(slope / se))
    fits["intercept"] = means[-1][at_best] - slope * means[-2][at_best]
    return fits.to_dict("records")


def _contrasts(
    tree: list[Node], tips: dict[int, Array], counts: Array, lambdas: Array
) -> tuple[Array, Array, Array]:
    """Return the GLS means of the variables, their sums of products about those, and log |V|.

    Each is by sample and λ. Felsenstein's pruning takes one pass from the tips to the root, and
    needs no matrix of species.
    """
    origin = _common_depths(tree, tips, counts)
    least_variance = 1e-12 * max(node.depth for node in tree)
    n_variables = len(next(iter(tips.values())))
    sums = np.zeros((n_variables, n_variables, *lambdas.shape))
    determinant = np.zeros(lambdas.shape)
    waiting: list[tuple[Array, Array] | None] = []  # the precision and mean of each open subtree
    for position, node in enumerate(tree):
        children = [waiting.pop() for _ in range(node.children)]
        below = [child for child in children if child is not None]
        shared = np.maximum(node.depth - node.length - origin, 0)  # of the path to this branch
        whole = np.maximum(node.depth - origin, 0)
        if position in tips:
            present = ~np.isnan(tips[position][0])
            variance = whole - lambdas * shared + least_variance
            determinant += present * np.log(variance)
            waiting.append((present / variance, np.nan_to_num(tips[position])))
        elif below:
            precision, mean = below.pop()
            for other, other_mean in below:
                share = ratio(other, precision + other)
                gap = other_mean - mean
                sums += precision * share * gap[:, None] * gap[None, :]
                precision = precision + other
                mean = mean + share * gap
            widening = 1 + lambdas * (whole - shared) * precision
            determinant += np.log(widening)
            waiting.append((precision / widening, mean))
        else:
            waiting.append(None)
    return waiting[0][1], sums, determinant  # type: ignore[index]


def _common_depths(tree: list[Node], tips: dict[int, Array], counts: Array) -> Array:
    """Return the depth of each sample's last common ancestor."""
    depths = np.zeros(counts.shape)
    waiting: list[Any] = []  # how many of each sample's species each open subtree holds
    for position, node in enumerate(tree):
        held = sum(waiting.pop() for _ in range(node.children))
        if position in tips:
            held = held + ~np.isnan(tips[position][0])
        waiting.append(held)
        depths = np.where(held == counts, np.maximum(depths, node.depth), depths)
    return depths
