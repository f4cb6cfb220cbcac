"""Name the likely mistake behind matrices that are no life cycle."""

import re
from collections.abc import Callable

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.models.model import SURVIVAL_TOLERANCE
from lifeluck.sources.containers.items import Matrix
from lifeluck.sources.forms.drafts import Remedy, caution, refusal
from lifeluck.sources.forms.matrix_names import is_derived
from lifeluck.sources.forms.splitting import MOST_ROUNDED, possible_rules
from lifeluck.sources.record import Record

Locate = Callable[[str, int, int], str]  # the cell that holds entry (i, j) of "U" or "F"
_FROM_BESIDE_TO_ABOVE = re.compile(r"(?i)\bfrom ?[\\/] ?to\b|^to\W*$|\brows?\W+(are |is )?from\b")
_MOST = 1 + SURVIVAL_TOLERANCE
_CONVENTION = "each column must be the stage moved from, and each row the stage moved to"


def decimals(values: Array) -> int:
    """Return the number of decimals with which some numbers were written, up to 12."""
    for count in range(12):
        if np.allclose(values, values.round(count), rtol=1e-13, atol=1e-13):
            return count
    return 12


def rescaled_if_rounded(record: Record, U: Array, stages: list[str] | None) -> Array:
    """Scale down to 1 each column of U that exceeds it by no more than the rounding of its digits.

    Numbers with one decimal are taken to be exact to two.
    """
    survival = U.sum(axis=0)
    for j in np.flatnonzero((survival > _MOST) & (survival <= MOST_ROUNDED + 1e-12)).tolist():
        rounding = np.count_nonzero(U[:, j]) * 0.5 * 10.0 ** -max(decimals(U[:, j]), 2)
        if survival[j] <= _MOST + rounding:
            U = U.copy()
            U[:, j] /= survival[j]
            reason = (
                f"survival in {_stage(j, stages)} sums to {survival[j]:.10g}, which is within the "
                "rounding of its digits, so it is scaled down to 1"
            )
            caution(record, "survival_rescaled", reason)
    return U


def _stage(j: int, stages: list[str] | None) -> str:
    return f"stage {j + 1} ({stages[j]})" if stages else f"stage {j + 1}"


def check_rates(
    U: Array, F: Array, stages: list[str] | None, locate: Locate, by_rule: bool
) -> None:
    """Refuse a negative entry or survival above 1. `by_rule` says that a rule has split A."""
    for name, matrix in (("U", U), ("F", F)):
        if matrix.min() < 0:
            i, j = np.argwhere(matrix < 0)[0]
            raise InputError(f"{locate(name, i, j)}: {name} is negative: {matrix[i, j]:.10g}")
    survival = U.sum(axis=0)
    if survival.max() <= _MOST:
        return
    j = int(np.argmax(survival > _MOST))
    notice = Notice(
        "survival_above_1",
        "survival above 1: the column of U for {stage} sums to {total:.10g}{cause}",
        stage=_stage(j, stages),
        total=survival[j],
        cause=_likely_cause(U, F, by_rule),
        remedies=_other_rules(U + F) if by_rule else [],
    )
    raise InputError(notice.at(locate("U", int(U[:, j].argmax()), j)))


def _other_rules(A: Array) -> list[Remedy]:
    if _is_transposed_leslie(A):
        return [Remedy("the rows are the stages moved from", {"transposed": True})]
    return possible_rules(A)


def _likely_cause(U: Array, F: Array, by_rule: bool) -> Notice | str:
    if U.sum(axis=1).max() <= _MOST:
        return f". Its rows sum to 1 at most, so U may be transposed: {_CONVENTION}"
    if U.max() > 2 and decimals(U) == 0 and np.tril(U, -1).max() > 1:
        return ". These may be counts of individuals or percentages: write proportions"
    if by_rule:
        template = ". The rule leaves offspring among the survivors. If no rule fits, give {F}"
        return Notice("wrong_rule", template, F=Option("F"))
    if F.any() and (U >= F).all() and (U - F).sum(axis=0).max() <= _MOST:
        template = ". It looks like the whole matrix A = U + F: give it as {A}, with F or a split"
        return Notice("whole_matrix_as_U", template, A=Option("A"))
    if U.max() > 1.5 and U.sum(axis=0).max() <= 100 * _MOST:
        return ". These may be percentages: write proportions, such as 0.25 for 25%"
    return ""


def breeding_is_reachable(U: Array, F: Array) -> bool:
    reached, breeds = F.any(axis=1), F.any(axis=0)
    while not (reached & breeds).any():
        further = reached | (U @ reached > 0)
        if (further == reached).all():
            return False
        reached = further
    return True


def _is_transposed_leslie(A: Array) -> bool:
    """Return True if each stage leads only to the one before, and the first leads to others."""
    if len(A) < 3 or np.tril(A, -1)[:, 1:].any():
        return False
    return bool(A.diagonal(1).all() and A[2:, 0].any())


def check_orientation(U: Array, F: Array, locate: Locate, by_rule: bool) -> None:
    """Refuse tables whose sums are in order, but which read better the other way round."""
    if by_rule and _is_transposed_leslie(U + F):
        raise looks_transposed(locate("A", 0, 1), "only the first stage ever grows, so A looks")
    first_column = not F[:, 1:].any() and F[1:, 0].any()
    if not first_column and breeding_is_reachable(U, F):
        return
    to, start = U.nonzero()
    grows, shrinks = (to > start).any(), (to < start).any()
    if shrinks and not grows and first_column:
        name, sign = "U", "nobody grows and only the first stage breeds, so U and F look"
    elif breeding_is_reachable(U, F):
        if shrinks or not grows:
            return
        name, sign = "F", "only the first stage breeds, so F looks"
    elif breeding_is_reachable(U.T, F):
        name = "F" if first_column else "U"
        sign = f"no newborn can reach a breeding stage, so {name} looks"
    else:
        return
    matrix = U if name == "U" else F
    i, j = np.argwhere(matrix - np.diag(matrix.diagonal()))[0]
    raise looks_transposed(locate(name, i, j), sign)


def check_captions(record: Record, parts: dict[str, Matrix], is_oriented: bool) -> None:
    """Object if the words above a matrix say that it is something else, or the other way round."""
    for label, part in parts.items():
        is_only_name = len(part.caption.split()) <= 4 and "analys" not in part.caption.lower()
        if is_derived(part.caption) and is_only_name:
            raise InputError(
                f'{part.place}: the matrix is headed "{part.caption.strip()}", so it does not hold '
                "survival and offspring. Give the projection matrix itself"
            )
        if is_derived(part.caption):
            title = part.caption.strip()[:60]
            reason = f'{label} is headed "{title}", so it may not hold survival and offspring'
            caution(record, "derived_matrix", reason)
        if not is_oriented and _FROM_BESIDE_TO_ABOVE.search(part.caption.strip()):
            reason = f'{label} is headed "{part.caption.strip()[-60:]}", but {_CONVENTION}'
            remedy = Remedy("its rows are the stages moved from", {"transposed": True})
            caution(record, "headed_as_transposed", reason, [remedy])


def looks_transposed(place: str, sign: str) -> InputError:
    remedies = [
        Remedy("the rows of every matrix are the stages moved from", {"transposed": True}),
        Remedy("the matrices are meant as they stand", {"transposed": False}),
    ]
    return refusal("looks_transposed", place, f"{sign} transposed: {_CONVENTION}", remedies)


def check_unnamed_death(U: Array, F: Array, stages: list[str] | None, place: str) -> None:
    """Refuse a model in which nobody dies, except by entering a last, barren stage from several."""
    if len(U) < 3 or not np.allclose(U[:, :-1].sum(axis=0), 1, atol=0.011):
        return
    is_dead_end = not (U[:-1, -1].any() or F[:, -1].any() or F[-1].any()) and U[-1, -1] in (0, 1)
    if is_dead_end and np.count_nonzero(U[-1, :-1]) > 1:
        raise InputError(
            f"{place}: all survive in every stage until they enter {_stage(len(U) - 1, stages)}, "
            'which looks like death. Call it "dead", or take out its row and column'
        )
