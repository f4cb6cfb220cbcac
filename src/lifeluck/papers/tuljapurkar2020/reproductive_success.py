"""The two tables that each example of Tuljapurkar et al. (2020) has."""

from typing import Any

import numpy as np
import pandas as pd

from lifeluck.models.expansions import Life
from lifeluck.papers.cases import measures
from lifeluck.questions.distribution import distribution


def summary_and_distribution(model: Life, **labels: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Tabulate the summary statistics and the whole distribution of raw LRO."""
    found = distribution(model)
    approximate = found.gram_charlier()
    slopes = np.diff(np.maximum(approximate, 0), prepend=0, append=0)
    summary = {
        "mean": found.mean,
        "sd": found.variance**0.5,
        "mu3": found.skewness * found.variance**1.5,
        "mean_plus_sd": found.mean + found.variance**0.5,
        "p_zero": found.p_zero,
        "p_die_before_breeding_stage": found.p_die_before_breeding_stage,
        "p_zero_after_breeding_stage": found.p_zero - found.p_die_before_breeding_stage,
        "modes": len(found.modes),
        "last_mode": found.modes[-1],
        "gini": found.gini,
        "top1_share": found.top_share(),
        "tail": found.tail,
        "gram_charlier_modes": np.sum(np.diff(np.sign(slopes[slopes != 0])) == -2),
    }
    individuals, offspring = (shares[1:-1] for shares in found.lorenz())
    columns = {
        "count": np.arange(len(found.pmf)),
        "probability": found.pmf,
        "gram_charlier": approximate,
        "individuals": individuals,
        "offspring": offspring,
    }
    return measures(summary, **labels), pd.DataFrame(labels | columns)
