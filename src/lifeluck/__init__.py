"""Measure luck in the lives of plants and animals from structured population models.

>>> import lifeluck as ll
>>> model = ll.Model(U=[[0.2, 0.0], [0.4, 0.8]], F=[[0.0, 1.5], [0.0, 0.0]])
>>> round(ll.partition(model).mean, 2)
3.75
"""

from functools import cache
from typing import Any

__version__ = "1.0.0"


# The names in __init__.pyi load on first use, so that the command and each job start quickly.
@cache
def _public_names() -> tuple[Any, Any, list[str]]:
    import lazy_loader  # not at the top: a user's own Snakemake plans the workflow without it

    return lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    load, _, names = _public_names()
    return names if name == "__all__" else load(name)


def __dir__() -> list[str]:
    return list(_public_names()[2])
