"""A model's place among the published models of plants or of animals."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

GROUPS = ("animals", "plants")
COMPARED = ["lifespan_var", "lifespan_skew", "lro_raw_var", "lro_var", "lro_skew"]
COMPARED += ["longevity", "generation_time"]


@dataclass(frozen=True)
class Published:
    """`quantiles` holds a group's rows of quantiles.csv, with the measure as their index."""

    group: str
    quantiles: pd.DataFrame

    @property
    def name(self) -> str:
        return f"{self.quantiles['n'].max():,} published models of {self.group}"

    def median(self, measure: str) -> float:
        return self.quantiles["p50"][measure]

    def percentile(self, value: Any, measure: str) -> Any:
        """The percentage of models below a value, interpolated between every fifth."""
        known = self.quantiles.loc[measure].filter(regex=r"^p\d+$")
        return np.interp(value, known.to_numpy(float), [int(name[1:]) for name in known.index])

    def place(self, value: float, measure: str) -> str:
        """The percentile in words, without precision that the extremes do not have."""
        if not math.isfinite(value):
            return "-"
        share = self.percentile(value, measure)
        return "under 5%" if share < 5 else "over 95%" if share > 95 else f"{share:.0f}%"
