"""What a paper's `__init__.py` declares. Its figures and cases are in YAML files beside that."""

from collections.abc import Mapping
from dataclasses import dataclass, field

# The captions of the tables that every comparative study has
STUDY_TABLES = {
    "screening": (
        "Every record of every source: whether it is kept, and if not, the first criterion that "
        "it fails."
    ),
    "funnel": "The number of records left after each screening criterion.",
    "luck": (
        "For each kept model: moments of lifespan and of lifetime reproductive output (LRO), "
        "their partition into kinds of luck, and life-history traits. An undefined value is "
        "empty, and the note says why."
    ),
    "distributions": (
        "The exact distribution of raw LRO for each kept model: childlessness, inequality, modes,"
        " chances by class, and the mass beyond the last count."
    ),
    "summary": "Counts of models and species, and median shares of each kind of luck.",
    "uncertainty": (
        "95% intervals of each luck measure, from simulated resamples of the rates at the sample "
        "size in the configuration."
    ),
}


@dataclass(frozen=True)
class Paper:
    """The `PAPER` of a folder's `__init__.py`.

    A comparative paper names its `analysis`, which any study in config.yaml may choose, and gives
    the caption of each of its `tables`. A paper of worked examples has cases instead.
    """

    citation: str
    title: str
    analysis: str = ""
    tables: Mapping[str, str] = field(default_factory=dict)
