"""The memory and time that a job asks a cluster for. The benchmark `large` checks them."""

import math
import os
from collections.abc import Callable, Iterable
from typing import NamedTuple

Resources = dict[str, Callable[..., int]]


class Cost(NamedTuple):
    megabytes: float
    minutes: float


# What each megabyte of input adds. Results of other kinds, such as pictures, are not read.
COST_OF_OWN_FILE = Cost(60, 0.5)  # it may be compressed, and becomes Python objects
COST_OF_RESULT = {".zip": Cost(20, 0.1), ".csv": Cost(10, 0.1)}


def _cost_of_reading(files: Iterable[str]) -> Cost:
    megabytes = minutes = 0.0
    for file in files:
        size = os.path.getsize(file) / 1e6
        if file.startswith("results/"):
            cost = COST_OF_RESULT.get(os.path.splitext(file)[1], Cost(0, 0))
        else:
            cost = COST_OF_OWN_FILE
        megabytes += cost.megabytes * size
        minutes += cost.minutes * size
    return Cost(megabytes, minutes)


def needs(megabytes: int, minutes: int = 5, grows: bool = True) -> Resources:
    """Ask for this memory and time, and more for a large input. Each retry asks for double."""

    def memory(wildcards: object, input: Iterable[str], attempt: int) -> int:
        extra = _cost_of_reading(input).megabytes if grows else 0
        return math.ceil(megabytes + extra) * 2 ** (attempt - 1)

    def time(wildcards: object, input: Iterable[str], attempt: int) -> int:
        extra = _cost_of_reading(input).minutes if grows else 0
        return math.ceil(minutes + extra) * 2 ** (attempt - 1)

    return {"mem_mb": memory, "runtime": time}


def batch_needs(batch_size: int, minutes_a_thousand: int) -> Resources:
    """Ask for what one batch needs. That does not grow with the study."""
    minutes = minutes_a_thousand * max(batch_size // 1000, 1)
    return needs(600 + batch_size // 20, minutes, grows=False)
