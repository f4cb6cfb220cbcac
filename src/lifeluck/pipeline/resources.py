"""The memory and time that a job asks a cluster for."""

from collections.abc import Callable


def needs(megabytes: int, minutes: int = 5) -> dict[str, Callable[..., int]]:
    """Snakemake's `resources`: these at the first attempt, and doubled at each further one."""
    return {
        "mem_mb": lambda wildcards, attempt: megabytes * 2 ** (attempt - 1),
        "runtime": lambda wildcards, attempt: minutes * 2 ** (attempt - 1),
    }


def batch_needs(batch_size: int, minutes_a_thousand: int) -> dict[str, Callable[..., int]]:
    return needs(600 + batch_size // 20, minutes_a_thousand * max(batch_size // 1000, 1))
