"""Which matrix a name such as "matU", "Fmat", "T" or "U_2019" stands for."""

import re
from functools import lru_cache
from typing import NamedTuple

from lifeluck.sources.containers.items import key
from lifeluck.sources.table import units

_WORDS = {
    "U": ("u", "p", "t", "survival", "surv", "transition", "transitions", "survivalgrowth"),
    "F": ("f", "fecundity", "fertility", "fec", "fert", "reproduction", "repro", "r"),
    "A": ("a", "projection"),
    "C": ("c", "clonal"),
}
_LABELS = {word: label for label, words in _WORDS.items() for word in words}
_AFFIXES = "matrices|matrix|mats|mat|list|array"
_TOKEN = re.compile(r"[A-Z](?:[a-z]+|[A-Z]*(?![a-z]))|[^\W\d_A-Z]+|\d+")
_DERIVED = re.compile(
    r"sensitiv|elastici|\b(sens|elas|elast|vcov|cov|corr|stderr|stdev|ltre)\b|variance|correlation"
    r"|standard (error|deviation)|fundamental|identity|constraint|contribution|eigen|inverse"
)
_SPREAD = {"se", "sd", "var", "cv", "ci", "lcl", "ucl"}


class Label(NamedTuple):
    """`rest` is what else the name says. Of rival names, the one of highest `rank` wins."""

    matrix: str = ""
    rest: str = ""
    rank: tuple[bool, ...] = ()

    @property
    def is_sure(self) -> bool:
        """Whether it has "mat", U or F in it. T1 and P2 may as well be a treatment and a plot."""
        return any(self.rank[:2])


def _label(text: str, rest: str) -> Label:
    word = re.sub(f"^(?:{_AFFIXES})|(?:{_AFFIXES})$|(?<=^[ufa])s$", "", key(text))
    matrix = _LABELS.get(word, "")
    if not matrix:
        return Label()
    rank = (not rest and "mat" in key(text), word in "uf", not rest, word == matrix.lower())
    return Label(matrix, rest, (rank[0], rank[1], matrix in "UF", *rank[2:]))


@lru_cache(maxsize=4096)
def matrix_label(text: str) -> str:
    """Return which of U, F, A and C a whole heading names, or "" if none."""
    return _label(text, "").matrix


@lru_cache(maxsize=4096)
def label_in(name: str) -> Label:
    """Return the label that a name is, or that it holds beside the name of a model."""
    whole = _label(name, "")
    if whole.matrix:
        return whole._replace(rest=" ".join(re.findall(r"\b\d+\b", name)))  # U (2019)
    words = _TOKEN.findall(name[:200])
    if "and" in words:  # "A and F" holds the two, and is neither
        return Label()
    words = [word for word in words if not re.fullmatch(_AFFIXES, word.lower())]
    found = [_label(word, " ".join(words[:k] + words[k + 1 :])) for k, word in enumerate(words)]
    return max(found, key=lambda label: label.rank, default=Label())


def is_derived(name: str) -> bool:
    """Return True for a name such as "Elasticities" or "U_se": a result, and no life cycle."""
    words = units.words(name)
    is_spread = bool(_SPREAD & set(words)) and (len(words) == 1 or bool(label_in(name).matrix))
    return is_spread or _DERIVED.search(" ".join(words)) is not None
