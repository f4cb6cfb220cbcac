"""Regressions among species that allow for their kinship: GLS with Pagel's λ."""

from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative import variables
from lifeluck.comparative.phylogeny import Node, tips_of
from lifeluck.comparative.variables import (
    FEWEST_MODELS,
    LIFE_HISTORY,
    RESPONSES,
    by_group,
    why_no_correlation,
)

# Luck is fitted to a trait, and otherwise the second of a pair to the first.
PAIRS = (
    *(pair for pair in variables.FIGURE_PAIRS if pair not in product(RESPONSES, LIFE_HISTORY)),
    *((trait, luck) for luck, trait in product(RESPONSES, LIFE_HISTORY)),
    variables.RAW_PAIR,
)
TOO_FEW = f"too few species on the tree: fewer than {FEWEST_MODELS}"
GRID, ZOOMS = 21, 5  # each zoom finds λ ten times more closely
COLUMNS = ["group", "x", "y", "n_species", "pagel_lambda", "slope", "se", "p", "p_holm"]
COLUMNS += ["intercept", "n", "n_not_positive", "note"]


def matched_species(luck: pd.DataFrame, tree: list[Node]) -> pd.DataFrame:
    """phylogenetic_species.csv: each species of luck.csv, and its tip on the tree if it has one."""
    table = luck.groupby(["group", "species"]).size().rename("n").reset_index()
    names = {s: tree[k].name for s, k in tips_of(table["species"], tree).items() if k is not None}
    table["tip"] = [names.get(species, "") for species in table["species"]]
    return table.assign(matched=table["tip"] != "")


def phylogenetic(luck: pd.DataFrame, tree: list[Node]) -> pd.DataFrame:
    """Do luck and life history go together among species, beyond what their kinship explains?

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
    """A row for each pair, from models that are indexed by their tips."""
    rows, samples = [], []
    for x, y in PAIRS:
        positive = variables.logged(models[[x, y]], x, y)
        medians = variables.species_medians(positive)
        row: dict[str, Any] = {"x": x, "y": y, "n_species": len(medians), "n": len(positive)}
        row["n_not_positive"] = len(models[[x, y]].dropna()) - len(positive)
        row["note"] = TOO_FEW if len(medians) < FEWEST_MODELS else why_no_correlation(medians, x, y)
        rows.append(row)
        samples += [medians] * (not row["note"])
    fits = iter(pagel_fits(tree, samples) if samples else [])
    return [row if row["note"] else row | next(fits) for row in rows]


def pagel_fits(tree: list[Node], samples: list[pd.DataFrame]) -> list[dict[str, float]]:
    """Fit y to x in each sample by generalised least squares, with λ by maximum likelihood.

    Parameters
    ----------
    tree : list of Node
    samples : list of DataFrame
        Each has the columns x and y, and is indexed by the positions of tips in `tree`.

    Returns
    -------
    list of dict
        `pagel_lambda`, `intercept`, and `slope` with its `se` and the `p` of a t test.

    Notes
    -----
    Residuals covary as λ times the path that two species share, from the common ancestor of the
    sample; 0 ≤ λ ≤ 1 (Pagel 1999). This equals R's `gls` with `corPagel` on an ultrametric tree.
    """
    joined = pd.concat(samples, axis=1)
    values = joined.to_numpy().reshape(len(joined), len(samples), 2)
    tips = dict(zip(joined.index.astype(int), values.transpose(0, 2, 1)[..., None], strict=True))
    counts, each = np.array([len(sample) for sample in samples]), np.arange(len(samples))
    best, reach = np.full(len(samples), 0.5), 0.5
    for _ in range(ZOOMS):
        grid = np.clip(best[:, None] + np.linspace(-reach, reach, GRID), 0, 1)
        means, (xx, xy, yy), determinant = _contrasts(tree, tips, counts[:, None], grid)
        residual = np.maximum(yy - xy**2 / xx, 1e-300)
        at = each, np.argmin(counts[:, None] * np.log(residual) + determinant, axis=1)
        best, reach = grid[at], 2 * reach / (GRID - 1)
    slope, se = xy[at] / xx[at], np.sqrt(residual[at] / (counts - 2) / xx[at])
    fits = {"pagel_lambda": best, "slope": slope, "se": se}
    fits["p"] = 2 * stdtr(counts - 2, -np.abs(slope / se))
    return pd.DataFrame(fits | {"intercept": means[1][at] - slope * means[0][at]}).to_dict(
        "records"
    )


def _contrasts(
    tree: list[Node], tips: dict[int, Array], counts: Array, lambdas: Array
) -> tuple[Array, Array, Array]:
    """The GLS means of x and y, sums of xx, xy and yy about them, and log |V|, by sample and λ.

    Felsenstein's pruning: one pass from the tips to the root, with no matrix of species.
    """
    origin, least = _common_depths(tree, tips, counts), 1e-12 * max(node.depth for node in tree)
    sums, determinant = np.zeros((3, *lambdas.shape)), np.zeros(lambdas.shape)
    waiting: list[tuple[Array, Array] | None] = []  # the precision and mean of each open subtree
    for position, node in enumerate(tree):
        below = [part for _ in range(node.children) if (part := waiting.pop())]
        shared = np.maximum(node.depth - node.length - origin, 0)  # of the path to this branch
        whole = np.maximum(node.depth - origin, 0)
        if position in tips:
            present, variance = ~np.isnan(tips[position][0]), whole - lambdas * shared + least
            determinant += present * np.log(variance)
            waiting.append((present / variance, np.nan_to_num(tips[position])))
        elif below:
            precision, mean = below.pop()
            for other, other_mean in below:
                share, gap = ratio(other, precision + other), other_mean - mean
                sums += precision * share * gap[[0, 0, 1]] * gap[[0, 1, 1]]
                precision, mean = precision + other, mean + share * gap
            widening = 1 + lambdas * (whole - shared) * precision
            determinant += np.log(widening)
            waiting.append((precision / widening, mean))
        else:
            waiting.append(None)
    return waiting[0][1], sums, determinant  # type: ignore[index]


def _common_depths(tree: list[Node], tips: dict[int, Array], counts: Array) -> Array:
    """The depth of each sample's last common ancestor."""
    depths, waiting = np.zeros(counts.shape), []  # type: ignore[var-annotated]
    for position, node in enumerate(tree):
        held = sum(waiting.pop() for _ in range(node.children))
        waiting.append(held + (~np.isnan(tips[position][0]) if position in tips else 0))
        depths = np.maximum(depths, node.depth * (waiting[-1] == counts))
    return depths
