"""The two tables that each example of Tuljapurkar et al. (2020) has."""

from typing import Any

import numpy as np
import pandas as pd

from lifeluck.models.expansions import Life
from lifeluck.papers.cases import measures
from lifeluck.questions.distribution import distribution


def summary_and_distribution(model: Life, **labels: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    found = distribution(model)
    summary = {
        "mean": found.mean,
        "sd": found.variance**0.5,
        "mu3": found.skewness * found.variance**1.5,
        "p_zero": found.p_zero,
        "p_die_before_breeding_stage": found.p_die_before_breeding_stage,
        "modes": len(found.modes),
        "last_mode": found.modes[-1],
        "gini": found.gini,
        "top1_share": found.top_share(),
        "tail": found.tail,
    }
    individuals, offspring = (shares[1:-1] for shares in found.lorenz())
    columns = {"count": np.arange(len(found.pmf)), "probability": found.pmf}
    columns |= {
        "gram_charlier": found.gram_charlier(),
        "individuals": individuals,
        "offspring": offspring,
    }
    return measures(summary, **labels), pd.DataFrame(labels | columns)
