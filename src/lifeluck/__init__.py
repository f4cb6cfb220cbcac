"""Measure luck in the lives of plants and animals from structured population models.

>>> import lifeluck as ll
>>> model = ll.Model(U=[[0.2, 0.0], [0.4, 0.8]], F=[[0.0, 1.5], [0.0, 0.0]])
>>> round(ll.partition(model).mean, 2)
3.75
"""

import importlib
from typing import Any

__version__ = "1.0.0"

# Modules load on first use, so that the command line and each workflow job start quickly.
_EXPORTS = {
    "errors": "InputError",
    "model": "Model",
    "expansions": "AgeStages Environments Traits",
    "clutch": "Bernoulli Breeding Clutch ClutchTable Fixed NegativeBinomial Poisson",
    "quadrature": "Normal",
    "ipm": "IPM",
    "table": "luck_table",
    "sources.collection": "Collection",
    "sources.reading": "read",
    "sources.store": "save",
    "chain.measures": "growth_rate",
    "chain.partition": "Partition moments_by_state partition",
    "chain.outcomes": "Distribution distribution",
    "chain.given": "life_course lifespan_given_lro pmf_by_state trait_given",
    "chain.lucky": "LuckyFew lucky_few",
    "chain.selection": "selection",
}
_MODULES = {name: module for module, names in _EXPORTS.items() for name in names.split()}
__all__ = sorted(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'lifeluck' has no attribute {name!r}")
    globals()[name] = getattr(importlib.import_module(f"lifeluck.{_MODULES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
