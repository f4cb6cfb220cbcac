"""The principal axes of the sixteen outcomes, their intervals, and the most influential model."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative.bootstrap import Bootstrap, Resamples, interval
from lifeluck.comparative.demographic_outcomes import SIXTEEN
from lifeluck.comparative.variables import FEWEST_MODELS, TOO_FEW, by_group, by_species

AXES = 3  # that have loadings and scores
AT_ONCE = 2000  # models whose influence is computed together, which bounds memory
_AXES = [f"pc{axis + 1}" for axis in range(AXES)]
_BOUNDS = [f"{name}_{end}" for name in _AXES for end in ("low", "high")]
_MODEL = ["source", "model_id", "species"]
COLUMNS = {
    "pca_variance": ["group", "axis", "share", "note", "low", "high"],
    "table2": ["group", "outcome", *_AXES, *_BOUNDS],
    "pca_scores": ["source", "model_id", "group", *_AXES],
    "pca_influence": ["group", "axis", *_MODEL, "cosine", "outcome", "loading"],
}


def standardised(values: Array) -> Array:
    """Scale each column to mean 0 and standard deviation 1, or to all 0 if it does not vary."""
    spread = np.where(np.ptp(values, axis=0) > 0, values.std(axis=0, ddof=1), 0)
    return ratio(values - values.mean(axis=0), spread)


def principal_axes(values: Array) -> tuple[Array, Array, Array]:
    """Return the shares of variance, loadings and scores of the standardised columns.

    The largest loading of each axis is made positive, so that runs agree.
    """
    points = standardised(values)
    _, singular, axes = np.linalg.svd(points, full_matrices=False)
    axes *= np.sign(axes[np.arange(len(axes)), np.abs(axes).argmax(axis=1)])[:, None]
    return ratio(singular**2, (singular**2).sum(), np.nan), axes, points @ axes.T


def _axes_like(axes: Array, means: Array, products: Array) -> tuple[Array, Array]:
    """Return the shares and loadings of several samples, from their means of z and of z z'.

    Each axis takes the direction nearer to that of the same rank in `axes`.
    """
    covariances = products - means[:, :, None] * means[:, None, :]
    variances = covariances.diagonal(axis1=1, axis2=2)
    spreads = np.sqrt(np.where(variances > 1e-12, variances, 0))
    roots, vectors = np.linalg.eigh(ratio(covariances, spreads[:, :, None] * spreads[:, None, :]))
    found = vectors.mT[:, ::-1][:, : len(axes)]
    found = found * np.where((found * axes).sum(axis=-1, keepdims=True) < 0, -1, 1)
    return ratio(roots[:, ::-1], roots.sum(axis=1, keepdims=True), np.nan), found


def _resampled(points: Array, axes: Array, resamples: Resamples) -> tuple[Array, Array]:
    means = resamples.means(points)
    products = np.stack([resamples.means(points * column[:, None]) for column in points.T], axis=1)
    shares, loadings = _axes_like(axes, np.nan_to_num(means), np.nan_to_num(products))
    return shares, np.where(np.isnan(shares[:, :1, None]), np.nan, loadings)


def _without_each(points: Array, axes: Array) -> Array:
    """Return the loadings, (models, axes, outcomes), when each model in turn is left out."""
    total = points.T @ points
    others = len(points) - 1
    found = []
    for some in np.split(points, range(AT_ONCE, len(points), AT_ONCE)):
        products = total - some[:, :, None] * some[:, None, :]
        found.append(_axes_like(axes, -some / others, products / others)[1])
    return np.concatenate(found)


def pca(outcomes: pd.DataFrame, bootstrap: Bootstrap) -> dict[str, pd.DataFrame]:
    """Along which axes do the outcomes of a group's models vary most?

    Parameters
    ----------
    outcomes : DataFrame
        outcomes.csv. They are standardised but not logged, as in Varas Enríquez et al. (2022).
    bootstrap : Bootstrap

    Returns
    -------
    dict of DataFrame
        The tables `pca_variance`, `table2`, `pca_scores` and `pca_influence` (docs/results.md).
    """
    rows: dict[str, list[tuple]] = {name: [] for name in COLUMNS}
    for group, models in by_group(by_species(outcomes)):
        models = models.dropna(subset=list(SIXTEEN))
        if len(models) < FEWEST_MODELS:
            rows["pca_variance"].append((group, 1, np.nan, TOO_FEW, np.nan, np.nan))
            continue
        values = models[list(SIXTEEN)].to_numpy(float)
        shares, axes, scores = principal_axes(values)
        axes = axes[:AXES]
        points = standardised(values)
        resamples = bootstrap.of(models.index)
        resampled_shares, resampled_axes = _resampled(points, axes, resamples)
        for axis, share in enumerate(shares):
            low, high = interval(resampled_shares[:, axis])
            rows["pca_variance"].append((group, axis + 1, share, "", low, high))
        for k, outcome in enumerate(SIXTEEN):
            bounds = np.ravel([interval(loadings) for loadings in resampled_axes[:, :, k].T])
            rows["table2"].append((group, outcome, *axes[:, k], *bounds))
        names = models[["source", "model_id", "group"]].itertuples(index=False)
        for name, score in zip(names, scores, strict=True):
            rows["pca_scores"].append((*name, *score[:AXES]))
        for axis, without_one in enumerate(_without_each(points, axes).swapaxes(0, 1)):
            cosines = without_one @ axes[axis]
            most_influential = cosines.argmin()
            about = (
                group,
                axis + 1,
                *models[_MODEL].iloc[most_influential],
                cosines[most_influential],
            )
            for outcome, loading in zip(SIXTEEN, without_one[most_influential], strict=True):
                rows["pca_influence"].append((*about, outcome, loading))
    return {name: pd.DataFrame(rows[name], columns=columns) for name, columns in COLUMNS.items()}
