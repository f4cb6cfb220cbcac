"""The criteria. Each takes the records still in, and gives a reason, or "", for each."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array, stacks
from lifeluck.base.errors import InputError
from lifeluck.chain.kernel import Kernel, death_chances
from lifeluck.chain.moments import LifetimeTotal, kurtosis
from lifeluck.chain.spectrum import growth_rates
from lifeluck.chain.stack import stack
from lifeluck.models.model import SURVIVAL_TOLERANCE
from lifeluck.sources.record import Record

Criterion = Callable[[list[Record]], Sequence[str]]
_GRAPH_FAULTS = {
    "irreducible": "some stage is never reached, or never leads back to birth, as after menopause",
    "primitive": "the life cycle is strictly periodic, as when all breed at one age",
}


def each(reason: Callable[[Any], Any]) -> Criterion:
    """From a function of one record that gives its reason, or anything false."""
    return lambda records: [reason(record) or "" for record in records]


def stacked(measure: Callable[[Array, Array], Any], reason: Callable[[Any], Any]) -> Criterion:
    """From a measure of stacks of U and F, and the reason that a value gives, if any."""

    def criterion(records: list[Any]) -> list[str]:
        reasons = [""] * len(records)
        for rows in stacks(records, lambda record: len(record.U)):
            U, F = (np.array([getattr(records[row], name) for row in rows]) for name in "UF")
            for row, value in zip(rows, measure(U, F).tolist(), strict=True):
                reasons[row] = reason(value) or ""
        return reasons

    return criterion


def listed(name: str, allowed: Sequence[str], required: bool = False) -> Criterion:
    """A record passes with an allowed value or, unless `required`, if its source has none."""
    wanted = {str(value).casefold() for value in allowed}

    def reason(record: Record) -> str:
        value = record.metadata.get(name)
        if str(value).casefold() in wanted or not (required or name in record.metadata):
            return ""
        return f"{name} is {value or 'unknown'}, not {' or '.join(map(str, allowed))}"

    return each(reason)


def missing_values(also_in_a: bool, records: list[Record]) -> list[str]:
    in_parts = stacked(lambda U, F: np.isnan(U + F).any(axis=(1, 2)), lambda nan: nan and "U or F")
    in_whole = each(lambda record: also_in_a and record.metadata.get("incomplete") and "A")
    matrices = [a or b for a, b in zip(in_parts(records), in_whole(records), strict=True)]
    return [matrix and f"a value of {matrix} is missing" for matrix in matrices]


def invalid_rates(records: list[Record]) -> list[str]:
    """The engine's own objection, which names the stage and the value."""

    def suspect(U: Array, F: Array) -> Array:
        fine = (U >= 0) & (F >= 0) & np.isfinite(F)
        return ~fine.all(axis=(1, 2)) | (U.sum(axis=1).max(axis=1) > 1 + SURVIVAL_TOLERANCE)

    def objection(record: Record) -> str:
        try:
            record.model()
        except InputError as error:
            return str(error)
        return ""

    flags = stacked(suspect, lambda flag: flag and "suspect")(records)
    pairs = zip(records, flags, strict=True)
    return [objection(record) if flag or record.options else "" for record, flag in pairs]


def reproducing() -> Criterion:
    return stacked(
        lambda _, F: (F > 0).any(axis=(1, 2)), lambda some: not some and "no reproduction"
    )


def graph_is(name: str, test: Callable[[Array], Array]) -> Criterion:
    reason = f"{_GRAPH_FAULTS[name]} (U + F is not {name})"
    return stacked(lambda U, F: test(U + F), lambda holds: not holds and reason)


def growth_rate_within(low: float, high: float) -> Criterion:
    def reason(root: float) -> str:
        return "" if low <= root <= high else f"λ is {root:.6g}, outside {low:g} to {high:g}"

    return stacked(lambda U, F: growth_rates(U + F), reason)


def interval_of(years: float) -> Criterion:
    return each(
        lambda r: r.interval != years and f"time step of {r.interval:g} years, not {years:g}"
    )


def stages_at_least(least: int) -> Criterion:
    return each(lambda r: len(r.U) < least and f"{len(r.U)} stages, fewer than {least}")


def mortal() -> Criterion:
    """I - U is singular exactly when some stage has no way to death."""

    def some_never_die(U: Array, _: Array) -> Any:
        return Kernel(U[:, None], death_chances(U[:, None])).trapped.any(axis=(1, 2))

    return stacked(some_never_die, lambda some: some and "some never die (I - U is singular)")


def condition_at_most(most: float) -> Criterion:
    def reason(condition: float) -> str:
        return f"I - U has a condition number of {condition:.3g}" if condition > most else ""

    return stacked(lambda U, _: np.linalg.cond(np.eye(U.shape[-1]) - U), reason)


def lro_moments(records: list[Record]) -> Array:
    """The mean, variance and kurtosis of raw LRO: a row for each record."""
    models, found = [record.model() for record in records], np.empty((len(records), 3))
    for rows in stacks(models, lambda model: model.n_stages, lambda model: model.census):
        chain = stack([models[row] for row in rows])
        moments = LifetimeTotal(chain, chain.clutches).moments
        found[rows] = np.array([*moments[:2], kurtosis(moments)]).T
    return found


def childless(records: list[Record]) -> list[str]:
    return ["" if mean > 0 else "mean LRO is 0" for mean in lro_moments(records)[:, 0]]


def outliers(fence: float) -> Criterion:
    """Above Q3 + fence x (Q3 - Q2) within its group, in one pass (Varas Enríquez et al. 2022)."""

    def criterion(records: list[Record]) -> list[str]:
        values, reasons = lro_moments(records), [""] * len(records)
        groups = np.array([record.metadata["group"] for record in records])
        for group in set(groups):
            median, upper = np.quantile(np.nan_to_num(values[groups == group]), [0.5, 0.75], axis=0)
            limits = upper + fence * (upper - median)
            for row, k in np.argwhere((values > limits) & (groups == group)[:, None])[::-1]:
                name = ("mean", "variance", "kurtosis")[k]
                reasons[row] = f"outlier: LRO {name} {values[row, k]:.4g} is above {limits[k]:.4g}"
        return reasons

    return criterion
