"""The arithmetic of life tables. `survival[x]` is from age x to the next."""

import math

import numpy as np

from lifeluck.base.arrays import Array


def leslie(survival: Array, fertility: Array) -> tuple[Array, Array]:
    """Return U and F by age. Survivors of the last age stay in it."""
    U, F = np.diag(survival[:-1], -1), np.zeros((len(survival),) * 2)
    U[-1, -1], F[0] = survival[-1], fertility
    return U, F


def survivorship(survival: Array) -> Array:
    return np.cumprod(np.append(1, survival[:-1]))


def euler_lotka(survival: Array, fertility: Array) -> float | None:
    """Return the λ of Σ lx mx λ^-x = 1, with x in time steps from 0; None if there is none."""
    births = survivorship(survival) * fertility
    ages = np.flatnonzero(births)
    staying = float(survival[-1]) if births[-1] else 0.0  # the last age's births recur, as a series
    if births[0] >= 1 or not (ages.any() or staying):
        return None
    terms = list(zip(ages.tolist(), births[ages].tolist(), strict=True))

    # The log of the sum falls and is convex in r = log λ, so Newton's steps from below never
    # overshoot. They start where a single term is 1, or just above the pole of the series.
    r = max((math.log(value) / age for age, value in terms if age), default=-700.0)
    r = max(r, math.log(staying) + 1e-13) if staying else r
    for _ in range(200):
        again = staying * math.exp(-r)
        *early, last = (math.exp(math.log(value) - r * age) for age, value in terms)
        parts = [*early, last / (1 - again)]
        slope = sum(x * age for x, (age, _) in zip(parts, terms, strict=True))
        slope += parts[-1] * again / (1 - again)
        step = max(math.log(sum(parts)), 0) * sum(parts) / slope
        r += step
        if step < 1e-15:
            break
    return math.exp(r)


def is_death_rate(rates: Array, survival: Array, widths: Array, likely: bool) -> bool:
    """Return True if a column mx is the demographers' death rate: deaths per time lived.

    Wherever in a class the deaths fall, that lies between q and q / (1 - q). Fertility may too, by
    chance. So unless a death rate is `likely`, the deaths must fall near the middle of the class.
    """
    ages = np.flatnonzero((survival[: len(widths)] > 0) & ~np.isnan(rates[: len(widths)]))
    dying = 1 - survival[ages]
    if len(ages) < (2 if likely else 3) or not rates[ages].any():
        return False
    if np.count_nonzero(dying[rates[ages] == 0] > 0.005) >= len(ages) / 10:
        return False  # deaths at a rate of 0
    low, high = 0.9 * dying, 1.1 * dying / survival[ages]
    if not likely:  # but for infants, who die early in their class
        low[1:] = 0.98 * dying[1:] / (1 - 0.45 * dying[1:])
        high[1:] = 1.02 * np.maximum(-np.log(survival[ages]), dying / (1 - 0.6 * dying))[1:]
    low, high = low - 0.005, high + 0.005  # allows for rounding
    readings = (rates[ages] * factor for factor in (1, widths[ages], widths[ages] / 1000))
    agree = [(low <= x) & (x <= high) & ((x > 0) | (dying == 0)) for x in readings]
    return any(x.mean() > 0.9 for x in [*agree, abs(rates[ages] - dying) < 0.001])


def is_computed_from(column: Array, fertility: Array, survival: Array) -> bool:
    """Return True for a cohort's total offspring, or the first row of a Leslie matrix."""
    column, fertility = np.nan_to_num(column), np.nan_to_num(fertility)
    totals = survivorship(survival) * fertility
    if not (column.any() and totals.any()) or np.allclose(column, fertility):
        return False
    following = np.append(fertility[1:], 0)
    shapes = [survival * fertility, survival * following, totals]
    if column.sum() > fertility.sum():  # a cohort of any size
        shapes.append(totals * column.sum() / totals.sum())
    return any(np.allclose(column, shape, 0.02, 0.01 * column.max()) for shape in shapes)
