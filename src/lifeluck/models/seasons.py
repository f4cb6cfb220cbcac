"""A year of seasons: their time step, and when and in which stage life starts."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, warn
from lifeluck.models.model import Model


def equal_seasons(seasons: Sequence[Any]) -> list[Model]:
    """Return the seasons' models with a time step that they all share."""
    if len(seasons) < 2 or not all(isinstance(season, Model) for season in seasons):
        raise InputError("seasons needs at least two models, one for each season in order")
    lengths = [season.interval for season in seasons]
    if set(lengths) == {1}:
        return [season.replace(interval=1 / len(seasons)) for season in seasons]
    if len(set(lengths)) == 1:
        return list(seasons)
    mean = sum(lengths) / len(lengths)
    message = (
        "The seasons differ in length, but ages and lifespans count each as {mean:.3g} years. "
        "They can be out by part of a year. LRO and the annual growth rate are exact."
    )
    warn(Notice("unequal_seasons", message, mean=mean), stacklevel=3)
    return [season.replace(interval=mean) for season in seasons]


def _stable_numbers(seasons: Sequence[Model]) -> list[Array]:
    """Return the stable population at the start of each season, with its growth taken out."""
    year = np.eye(seasons[0].n_stages)
    for season in seasons:
        year = (season.U + season.F) @ year
    roots, vectors = np.linalg.eig(year)
    dominant = roots.real.argmax()
    growth = max(roots[dominant].real, 0) ** (1 / len(seasons))
    if growth == 0:
        return [np.zeros(len(year))] * len(seasons)
    structure = np.abs(vectors[:, dominant])
    numbers = [np.where(structure > 1e-14 * structure.max(), structure, 0)]  # less is rounding
    for season in seasons[:-1]:
        numbers.append((season.U + season.F) @ numbers[-1] / growth)
    return numbers


def newborns_by_season(seasons: Sequence[Model]) -> Array:
    """Return the shares of newborns by their first season (rows) and stage (columns).

    They are the stable population's offspring, which appear at the start of the season after the
    one that produced them. As in a single model, they follow the row sums of F where the stable
    population has none, and start in the first stage where nobody has any.
    """
    numbers = _stable_numbers(seasons)
    produced = np.array([season.F @ own for season, own in zip(seasons, numbers, strict=True)])
    if not produced.any():
        produced = np.array([season.F.sum(axis=1) for season in seasons])
    if not produced.any():
        produced[-1, 0] = 1
    for place, season in enumerate(seasons):
        if season.birth is not None:
            produced[place] = produced[place].sum() * season.birth
    return np.roll(produced, 1, axis=0) / produced.sum()
