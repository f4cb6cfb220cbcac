"""A model's place among the published models of plants or of animals."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.tidy import read_table

GROUPS = ("animals", "plants")
COMPARED = (
    "lifespan_var",
    "lifespan_skew",
    "lro_raw_var",
    "lro_var",
    "lro_skew",
    "longevity",
    "generation_time",
)


@dataclass(frozen=True)
class Published:
    """The models of one group that the main study keeps.

    `quantiles` holds the group's rows of quantiles.csv, with the measure as their index.
    """

    group: str
    quantiles: pd.DataFrame

    @property
    def count(self) -> int:
        return int(self.quantiles["n"].max())

    def median(self, measure: str) -> float:
        return self.quantiles["p50"][measure]

    def percentile(self, value: Any, measure: str) -> Any:
        """Return the percentage of models below a value, interpolated between every fifth."""
        known = self.quantiles.loc[measure].filter(regex=r"^p\d+$")
        return np.interp(value, known.to_numpy(float), [int(name[1:]) for name in known.index])


def read_published(project: Path) -> dict[str, Published]:
    """Return the published models of each group, from the results that ship with lifeluck."""
    table = read_table(project / "results/snapshot/quantiles.csv").set_index("measure")
    return {group: Published(group, table[table["group"] == group]) for group in GROUPS}
