"""A clutch law as plain data, for a saved collection."""

from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.models.clutch.by_stage import Breeding, ClutchTable
from lifeluck.models.clutch.law import Clutch
from lifeluck.models.clutch.simple import Bernoulli, Fixed, NegativeBinomial, Poisson

_STORED: dict[str, type[Clutch]] = {
    law.__name__: law
    for law in (Poisson, Bernoulli, Fixed, NegativeBinomial, Breeding, ClutchTable)
}


def to_data(law: Clutch) -> dict[str, Any]:
    """Return a law as its class and arguments, for a saved collection."""
    if _STORED.get(type(law).__name__) is not type(law):
        raise InputError(f"a clutch law of your own ({type(law).__name__}) cannot be saved")
    arguments = {
        name: value for name, value in vars(law).items() if name != "mean" and name[0] != "_"
    }
    return {"class": type(law).__name__} | arguments


def from_data(data: dict[str, Any]) -> Clutch:
    arguments = {name: from_data(x) if isinstance(x, dict) else x for name, x in data.items()}
    return _STORED[str(arguments.pop("class"))](**arguments)
