"""Posterior draws in an R file, as coda, jagsUI, R2jags, NIMBLE and rstan arrange them."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, warn
from lifeluck.sources import rdata
from lifeluck.sources.containers.opening import file_bytes
from lifeluck.sources.containers.r_objects import axis_names
from lifeluck.sources.rdata import RObject

Draws = dict[str, Array]  # by parameter


def _numbers(value: Any) -> Array | None:
    """Return an R vector, matrix or array of real numbers in its shape, or else None."""
    if not (isinstance(value, RObject) and isinstance(value.values, np.ndarray)):
        return None
    if value.values.dtype.kind != "f" or "levels" in value.attributes:
        return None
    if "dim" in value.attributes:
        return value.values.reshape(value.attributes["dim"].values.astype(int), order="F")
    return value.values


def _chain(value: Any) -> Draws | None:
    """Read a matrix of draws x parameters, or an array of draws x chains x parameters."""
    numbers = _numbers(value)
    if numbers is None or numbers.ndim not in (2, 3):
        return None
    rows, *_, names = axis_names(value.attributes.get("dimnames")) or [None, None]
    if not names or (rows and not rows[0].isdigit()):  # Named rows are a summary's parameters.
        return None
    return {name: numbers[..., k].ravel(order="F") for k, name in enumerate(names)}


def _by_parameter(members: dict[str, Any]) -> Draws | None:
    """Read a list with each parameter's draws, in which a matrix `psi` holds psi[1], psi[2], ..."""
    draws = {}
    for name, member in members.items():
        numbers = _numbers(member)
        if numbers is None or any(axis_names(member.attributes.get("dimnames"))):
            return None
        for place in np.ndindex(numbers.shape[1:]):
            index = ",".join(str(k + 1) for k in place)
            draws[f"{name}[{index}]" if place else name] = numbers[:, *place]
    if len({len(values) for values in draws.values()}) != 1:
        return None
    return draws


def _candidates(value: Any, name: str) -> Iterator[tuple[str, Draws]]:
    """Yield each set of draws within an object, with the path that leads to it in R."""
    draws = _chain(value)
    if draws:
        yield name, draws
    if not (isinstance(value, RObject) and value.is_list) or "row.names" in value.attributes:
        return  # A data frame is read as any other table is.
    members = value.fields()
    if "call" in members or "terms" in members:  # a fitted model, whose matrices are no draws
        return
    chains = [_chain(member) or {} for member in value.values]
    if chains[0] and all(chain.keys() == chains[0].keys() for chain in chains):
        yield name, {key: np.concatenate([chain[key] for chain in chains]) for key in chains[0]}
        return
    draws = _by_parameter(members)
    if draws:
        yield name, draws
        return
    for key, member in members.items() or enumerate(value.values, 1):
        yield from _candidates(member, f"{name}${key}".removeprefix("$"))


def _named_vector(value: Any) -> Draws:
    """Read estimates such as those of coef() or fixef()."""
    numbers = _numbers(value)
    if numbers is None or numbers.ndim != 1 or "names" not in value.attributes:
        return {}
    return {name: numbers[k : k + 1] for k, name in enumerate(value.attributes["names"].values)}


def _count(draws: Draws) -> int:
    return len(next(iter(draws.values())))


def draws_in_r_file(path: Path) -> Draws:
    """Return the file's draws or its vector of estimates, or none if it has only other tables."""
    data = file_bytes(path)
    if not data.startswith(rdata.HEADERS):
        return {}
    value, is_workspace = rdata.load(data, str(path))
    if is_workspace and len(value.values) == 1:
        value = value.values[0]
    found = {name: draws for name, draws in _candidates(value, "") if _count(draws) > 1}
    if not found:
        return _named_vector(value)
    chosen = max(found, key=lambda name: _count(found[name]))
    for name, draws in found.items():  # A fit may keep the same draws in several arrangements.
        shared = sorted(draws.keys() & found[chosen].keys())
        own = [np.mean(draws[key]) for key in shared]
        of_chosen = [np.mean(found[chosen][key]) for key in shared]
        is_sizeable = _count(draws) >= _count(found[chosen]) / 10  # It is no summary.
        if is_sizeable and not np.allclose(own, of_chosen, equal_nan=True):
            raise InputError(f"{path}: {chosen} and {name} hold different draws. Save just one")
    if chosen and len(value.values) > 1:
        warn(Note("draws_used", "the draws are those of {name}", name=chosen).at(path))
    return found[chosen]
