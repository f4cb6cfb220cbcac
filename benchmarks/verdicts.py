"""How often the verdict on lasting differences is right, and how often a fit is called poor.

Run it by itself, with the number of studies of each kind. The default takes about ten minutes.
"""

import sys
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd

import lifeluck as ll

BIRD = ll.Model([[0, 0], [0.5, 0.8]], [[0, 1], [0, 0]], stages=["young", "adult"])
Random = np.random.Generator


def whole_lives(seed: int) -> tuple[pd.DataFrame, dict]:
    """500 birds, born over 10 years and followed to their deaths."""
    return ll.simulate(BIRD, 500, seed, cohorts=10), {"complete": True}


def twelve_years(seed: int) -> tuple[pd.DataFrame, dict]:
    """About 500 birds in a 12-year study, whose first adults are of unknown age."""
    return ll.simulate(BIRD, 35 * 27, seed, cohorts=27, years=27).query("year >= 15"), {}


def runs(records: pd.DataFrame, random: Random, good: float, kept: float = 0.75) -> np.ndarray:
    """Each bird passes between good and poor years, whose means lie equally far from 2."""
    new_bird = records["id"].diff() != 0
    switches = random.random(len(records)) < np.where(new_bird, 0.5, 1 - kept)
    return np.where(np.cumsum(switches) % 2, good, 4 - good)


def quality(records: pd.DataFrame, random: Random, cv: float) -> np.ndarray:
    return random.gamma(cv**-2, cv**2, records["id"].max() + 1)[records["id"]]


# An adult's mean clutch, in each of its years
MEANS: dict[str, Callable[[pd.DataFrame, Random], object]] = {
    "luck": lambda rows, random: 1.0,
    "luck, overdispersed": lambda rows, random: random.gamma(1, 1, len(rows)),
    "ageing": lambda rows, random: 2 * np.exp(-0.15 * rows["age"]),
    "a trend": lambda rows, random: np.exp(
        0.1 * (rows["year"] - rows["year"].median()).clip(-9, 9)
    ),
    "year effects": lambda rows, random: random.lognormal(0, 0.6, 200)[rows["year"]],
    "strong runs": lambda rows, random: runs(rows, random, 3.6),
    "weak runs": lambda rows, random: runs(rows, random, 2.8),
    "a CV of 0.35": lambda rows, random: quality(rows, random, 0.35),
}


def study(design: Callable[[int], tuple[pd.DataFrame, dict]], cause: str, seed: int) -> ll.Fit:
    records, options = design(seed)
    random = np.random.default_rng([seed, 1])
    mean = np.where(records["stage"] == "adult", MEANS[cause](records, random), 0)
    records = records[["id", "year", "stage"]].assign(offspring=random.poisson(mean))
    return ll.fit(records, **options)


def rates(studies: int) -> pd.DataFrame:
    """Return the share of studies with each pattern, and with a warning of a poor fit."""
    rows = []
    for design in (whole_lives, twelve_years):
        for cause in MEANS:
            for seed in range(studies):
                fit = study(design, cause, seed)
                pattern = fit.beyond_luck(seed, permutations=199).pattern
                poor = any(notice.code == "poor_fit" for notice in fit.notices)
                rows.append({"design": design.__name__, "cause": cause, pattern: 1, "poor": poor})
    return pd.DataFrame(rows).fillna(0).groupby(["design", "cause"], sort=False).mean()


if __name__ == "__main__":
    warnings.simplefilter("ignore", ll.RecordsWarning)
    print((100 * rates(int(sys.argv[1]) if len(sys.argv) > 1 else 200)).round(1).to_string())
