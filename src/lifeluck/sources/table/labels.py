"""Labels, such as ids, stages and groups. They stay text, so 1.1 and 1.10 are two labels."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from lifeluck.sources.containers.numbers import is_missing

_UNKNOWN = ("unknown", "unk", "missing", "not recorded", "no data", "n.d.")
_LEADING_ZEROS = re.compile(r"(?<![0-9.,])0+(?=[0-9])")


def is_missing_label(text: str) -> bool:
    """Return True for an empty cell or a code such as NA. "None" may be a treatment."""
    word = text.casefold()
    return word in _UNKNOWN or (word != "none" and is_missing(text))


def label_key(text: str) -> str:
    """Return a label without its letter case, spaces and leading zeros."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text)
    if "0" in text:
        text = _LEADING_ZEROS.sub("", text)
    if " " in text:  # "plot 1 12" and "plot 11 2" stay apart
        text = re.sub(r"(?<![0-9]) | (?![0-9])", "", text)
    return text.casefold()


def similar_labels(labels: Iterable[str]) -> list[list[str]]:
    """Return the groups of labels that differ only by letter case, spaces or leading zeros."""
    spellings = defaultdict(list)
    for label in dict.fromkeys(labels):
        spellings[label_key(label)].append(label)
    return [group for group in spellings.values() if len(group) > 1]
