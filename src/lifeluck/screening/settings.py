"""The choices that screening takes from `config.yaml`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Screening:
    """The settings, which `config.yaml` explains. The defaults reject only unusable records."""

    taxa: Mapping[str, Sequence[str]] = field(default_factory=dict)
    join_subspecies: bool = False
    synonyms: Mapping[str, str] = field(default_factory=dict)
    complete_a: bool = False
    split: Sequence[str] | None = None
    clonal: bool = True
    irreducible: bool = False
    primitive: bool = False
    two_sex: bool = True
    male_stages: bool = True
    seasonal: bool = True
    treatment: Sequence[str] | None = None
    composite: Sequence[str] | None = None
    lambda_range: Sequence[float] | None = None
    interval: str | float = "any"
    min_stages: int = 1
    max_condition: float | None = None
    immortality: str = "ignore"
    immortality_threshold: float = 0.99
    ipm_stable_share: float = 0.99
    ipm_integration: str = "midpoint"
    childless: bool = True
    repeated_means: bool = True
    birth: str = "stable"
    clutch: str | None = None
    census: str | None = None
    outlier_fence: float | None = None
    flagged: str = "keep"
    exclude: Sequence[Mapping[str, Any]] = ()
    exclude_file: str | None = None
