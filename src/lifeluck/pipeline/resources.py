"""The memory and time that a job asks a cluster for. The benchmark `large` checks them."""

import math
import os
from collections.abc import Callable, Iterable

Resources = dict[str, Callable[..., int]]

# For each megabyte of input. A saved collection is compressed, and becomes Python objects.
MEGABYTES: dict[str, float] = {".zip": 60, ".csv": 10}
MINUTES = {".zip": 0.5, ".csv": 0.1}
OTHER_MEGABYTES, OTHER_MINUTES = 60, 0.5


def _growing(base: float, rates: dict[str, float], other: float) -> Callable[..., int]:
    def amount(wildcards: object, input: Iterable[str], attempt: int) -> int:
        rate = [rates.get(os.path.splitext(file)[1], other) for file in input]
        more = sum(r * os.path.getsize(file) / 1e6 for r, file in zip(rate, input, strict=True))
        return math.ceil(base + more) * 2 ** (attempt - 1)

    return amount


def needs(megabytes: int, minutes: int = 5) -> Resources:
    """These, and more for a large input; all doubled at each further attempt."""
    return {
        "mem_mb": _growing(megabytes, MEGABYTES, OTHER_MEGABYTES),
        "runtime": _growing(minutes, MINUTES, OTHER_MINUTES),
    }


def batch_needs(batch_size: int, minutes_a_thousand: int) -> Resources:
    """A batch is read on its own, however large the study."""
    return {
        "mem_mb": _growing(600 + batch_size // 20, {}, 0),
        "runtime": _growing(minutes_a_thousand * max(batch_size // 1000, 1), {}, 0),
    }
