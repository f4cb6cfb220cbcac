"""What the names of a model's stages say about them. Numbered stages say nothing."""

import re
from collections.abc import Sequence

from lifeluck.sources.soundness import male_stages

SEED = re.compile(
    r"(?!.*(germinat|seedling)).*\b(seeds?|seed ?banks?\d*|semillas?)\b", re.IGNORECASE
)
NEWBORN = re.compile(
    r"\b(newborns?|neonates?|eggs?|hatchlings?|chicks?|fledglings?|pups?|age 0|0 y(ea)?rs?)\b",
    re.IGNORECASE,
)
_ADULT = re.compile(r"\b(adults?|breeders?|breeding|mature|reproductive)\b", re.IGNORECASE)
_NOT_YET = re.compile(r"\b(sub|pre|non|not|post|immature|juveniles?)\b", re.IGNORECASE)


def is_adult(name: str) -> bool:
    """Return True for a stage that is named as adult, and not as sub-adult or the like."""
    return bool(_ADULT.search(name)) and not _NOT_YET.search(name)


def males_beside_females(stages: Sequence[str] | None) -> list[str]:
    """Return the stages of males alone, if the model also has stages of females."""
    if any("female" in name.casefold() for name in stages or ()):
        return male_stages(stages)
    return []
