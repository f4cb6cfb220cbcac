"""The criteria of screening. Each gives every record its reason for failing, or "" if it passes."""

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
from lifeluck.screening.stage_names import males_beside_females
from lifeluck.sources.record import Record

Criterion = Callable[[list[Record]], Sequence[str]]
_GRAPH_FAULTS = {
    "irreducible": "some stage is never reached, or never leads back to birth, as after menopause",
    "primitive": "the life cycle is strictly periodic, as when all breed at one age",
}


def reject_if(test: Callable[[Any], Any], reason: str) -> Criterion:
    """Make a criterion that rejects, with one reason, each record of which `test` is true."""
    return lambda records: [reason if test(record) else "" for record in records]


def one_at_a_time(reason: Callable[[Any], str]) -> Criterion:
    """Make a criterion from a function that gives one record's reason, or ""."""
    return lambda records: [reason(record) for record in records]


def _measured(records: list[Any], measure: Callable[[Array, Array], Array]) -> list[Any]:
    """Return a value for each record, from a function of stacks of U and F."""
    values = [None] * len(records)
    for rows in stacks(records, lambda record: len(record.U)):
        U = np.array([records[row].U for row in rows])
        F = np.array([records[row].F for row in rows])
        for row, value in zip(rows, measure(U, F).tolist(), strict=True):
            values[row] = value
    return values


def _reject_matrices_if(test: Callable[[Array, Array], Any], reason: str) -> Criterion:
    return lambda records: [reason if fails else "" for fails in _measured(records, test)]


def one_of(name: str, allowed: Sequence[str], required: bool = False) -> Criterion:
    """Pass a record whose metadata has an allowed value or, unless `required`, lacks the name."""
    wanted = {str(value).casefold() for value in allowed}

    def reason(record: Record) -> str:
        if name not in record.metadata and not required:
            return ""
        value = record.metadata.get(name)
        if str(value).casefold() in wanted:
            return ""
        return f"{name} is {value or 'unknown'}, not {' or '.join(map(str, allowed))}"

    return one_at_a_time(reason)


def missing_values(also_in_a: bool, records: list[Record]) -> list[str]:
    """Reject a record with a missing value in U or F and, if asked, in its stored matrix A."""
    in_u_or_f = _measured(records, lambda U, F: np.isnan(U + F).any(axis=(1, 2)))
    reasons = []
    for record, is_missing in zip(records, in_u_or_f, strict=True):
        if is_missing:
            reasons.append("a value of U or F is missing")
        elif also_in_a and record.metadata.get("incomplete"):
            reasons.append("a value of the whole matrix A is missing")
        else:
            reasons.append("")
    return reasons


def invalid_rates(records: list[Record]) -> list[str]:
    """Give the objection of `Model` itself, which names the stage and the value."""

    def out_of_range(U: Array, F: Array) -> Array:
        fine = (U >= 0) & (F >= 0) & np.isfinite(F)
        return ~fine.all(axis=(1, 2)) | (U.sum(axis=1).max(axis=1) > 1 + SURVIVAL_TOLERANCE)

    reasons = [""] * len(records)
    for row, is_suspect in enumerate(_measured(records, out_of_range)):
        if is_suspect or records[row].options:  # making every model would be slow
            try:
                records[row].model()
            except InputError as error:
                reasons[row] = str(error)
    return reasons


def reproducing() -> Criterion:
    """Reject a record whose F has no positive entry."""
    reason = "the model has no reproduction (F is all 0)"
    return _reject_matrices_if(lambda _, F: ~(F > 0).any(axis=(1, 2)), reason)


def graph_is(name: str, test: Callable[[Array], Array]) -> Criterion:
    """Reject a life cycle that is not irreducible, or not primitive."""
    reason = f"{_GRAPH_FAULTS[name]} (U + F is not {name})"
    return _reject_matrices_if(lambda U, F: ~test(U + F), reason)


def growth_rates_of(records: list[Record]) -> list[float]:
    """Return each record's λ per time step."""
    return _measured(records, lambda U, F: growth_rates(U + F))


def growth_rate_within(low: float, high: float, records: list[Record]) -> list[str]:
    """Reject a record whose λ per time step lies outside a range."""
    return [
        ""
        if low <= rate <= high
        else f"the growth rate λ is {rate:.6g}, outside {low:g} to {high:g}"
        for rate in growth_rates_of(records)
    ]


def other_interval(years: float, record: Record) -> str:
    """Reject a record whose time step is not this many years."""
    if record.interval != years:
        return f"the time step is {record.interval:g} years, not {years:g}"
    return ""


def too_few_stages(least: int, record: Any) -> str:
    """Reject a record with fewer stages than this."""
    if len(record.U) < least:
        return f"the model has fewer than {least} stages: {len(record.U)}"
    return ""


def with_male_stages(record: Record) -> str:
    """Reject a model with stages of both sexes, whose males would count as childless."""
    males = males_beside_females(record.stages)
    return f"males have stages of their own, such as {males[0]}" if males else ""


def is_one_season(record: Record) -> bool:
    """Return True for one season's matrix, which would be applied all the year round."""
    return record.metadata.get("MatrixSeasonal") == "Yes" and (record.interval or 0) < 1


def mortal() -> Criterion:
    """Reject a record in which some stage has no way to death. Its I - U is singular."""

    def some_never_die(U: Array, _: Array) -> Any:
        return Kernel(U[:, None], death_chances(U[:, None])).trapped.any(axis=(1, 2))

    return _reject_matrices_if(some_never_die, "some individuals never die (I − U is singular)")


def condition_at_most(most: float, records: list[Record]) -> list[str]:
    """Reject a record whose I - U has a larger condition number than this."""
    conditions = _measured(records, lambda U, _: np.linalg.cond(np.eye(U.shape[-1]) - U))
    reason = "some individuals almost never die (I − U has a condition number of {:.3g})"
    return [reason.format(condition) if condition > most else "" for condition in conditions]


def _lro_moments(records: list[Record]) -> Array:
    """Return the mean, variance and kurtosis of raw LRO, in a row for each record."""
    models = [record.model() for record in records]
    found = np.empty((len(records), 3))
    for rows in stacks(models, lambda model: model.n_stages, lambda model: model.census):
        chain = stack([models[row] for row in rows])
        moments = LifetimeTotal(chain, chain.clutches).moments
        found[rows] = np.column_stack([moments[0], moments[1], kurtosis(moments)])
    return found


def childless(records: list[Record]) -> list[str]:
    """Reject a record whose newborns never have offspring."""
    reason = "no newborn ever has offspring (mean LRO is 0)"
    return ["" if mean > 0 else reason for mean in _lro_moments(records)[:, 0]]


def outliers(fence: float, records: list[Record]) -> list[str]:
    """Reject moments of LRO above Q3 + fence x (Q3 - Q2) of their group (Varas Enríquez et al.)."""
    moments = _lro_moments(records)
    groups = np.array([record.metadata["group"] for record in records])
    limits = np.empty_like(moments)
    for group in set(groups):
        median, upper = np.quantile(np.nan_to_num(moments[groups == group]), [0.5, 0.75], axis=0)
        limits[groups == group] = upper + fence * (upper - median)
    reasons = [""] * len(records)
    for row, k in np.argwhere(moments > limits):
        if not reasons[row]:
            name = ("mean", "variance", "kurtosis")[k]
            reasons[row] = (
                f"an outlier: the {name} of LRO is {moments[row, k]:.4g}, "
                f"above its group's limit of {limits[row, k]:.4g}"
            )
    return reasons
