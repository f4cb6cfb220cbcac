"""The memory and time that a job asks a cluster for. The benchmark `large` checks them."""

import math
import os
from collections.abc import Callable, Iterable

Resources = dict[str, Callable[..., int]]

# Megabytes of memory, and minutes, for each megabyte of input
OWN_FILE = (60, 0.5)  # which may be compressed, and becomes Python objects
RESULTS = {".zip": (20, 0.1), ".csv": (10, 0.1)}  # others, such as pictures, are not read


def _growth(files: Iterable[str]) -> tuple[float, float]:
    megabytes = minutes = 0.0
    for file in files:
        size, suffix = os.path.getsize(file) / 1e6, os.path.splitext(file)[1]
        memory, time = RESULTS.get(suffix, (0, 0)) if file.startswith("results/") else OWN_FILE
        megabytes, minutes = megabytes + memory * size, minutes + time * size
    return megabytes, minutes


def needs(megabytes: int, minutes: int = 5, grows: bool = True) -> Resources:
    """These, and more for a large input; all doubled at each further attempt."""

    def asked(base: int, kind: int) -> Callable[..., int]:
        def amount(wildcards: object, input: Iterable[str], attempt: int) -> int:
            return math.ceil(base + _growth(input if grows else ())[kind]) * 2 ** (attempt - 1)

        return amount

    return {"mem_mb": asked(megabytes, 0), "runtime": asked(minutes, 1)}


def batch_needs(batch_size: int, minutes_a_thousand: int) -> Resources:
    """A batch is read on its own, however large the study."""
    minutes = minutes_a_thousand * max(batch_size // 1000, 1)
    return needs(600 + batch_size // 20, minutes, grows=False)
