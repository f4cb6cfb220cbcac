"""Name the likely mistake behind matrices that are no life cycle."""

from collections.abc import Callable

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.models.model import SURVIVAL_TOLERANCE

Locate = Callable[[str, int, int], str]  # the cell that holds entry (i, j) of "U" or "F"
_MOST = 1 + SURVIVAL_TOLERANCE
_CONVENTION = "each column must be the stage moved from, and each row the stage moved to"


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
        stage=f"stage {j + 1} ({stages[j]})" if stages else f"stage {j + 1}",
        total=survival[j],
        cause=_likely_cause(U, F, by_rule),
    )
    raise InputError(notice.at(locate("U", int(U[:, j].argmax()), j)))


def _likely_cause(U: Array, F: Array, by_rule: bool) -> Notice | str:
    if U.sum(axis=1).max() <= _MOST:
        return f". Its rows sum to 1 at most, so U may be transposed: {_CONVENTION}"
    if by_rule:
        return Notice(
            "wrong_rule",
            ". The rule leaves offspring among the survivors: try another, or give {F}. "
            "If rows are the stages moved from, give {transposed}",
            F=Option("F"),
            transposed=Option("transposed", True),
        )
    if F.any() and (U >= F).all() and (U - F).sum(axis=0).max() <= _MOST:
        template = ". It looks like the whole matrix A = U + F: give it as {A}, with F or a split"
        return Notice("whole_matrix_as_U", template, A=Option("A"))
    if U.max() > 1.5 and U.sum(axis=0).max() <= 100 * _MOST:
        return ". These may be percentages: write proportions, such as 0.25 for 25%"
    return ""


def _breeding_is_reachable(U: Array, F: Array) -> bool:
    reached, breeds = F.any(axis=1), F.any(axis=0)
    while not (reached & breeds).any():
        further = reached | (U @ reached > 0)
        if (further == reached).all():
            return False
        reached = further
    return True


def check_orientation(U: Array, F: Array, locate: Locate) -> None:
    """Refuse tables whose sums are in order, but which read better the other way round."""
    first_column = not F[:, 1:].any() and F[1:, 0].any()
    if not first_column and _breeding_is_reachable(U, F):
        return
    to, start = U.nonzero()
    grows, shrinks = (to > start).any(), (to < start).any()
    if shrinks and not grows and first_column:
        name, sign = "U", "nobody grows and only the first stage breeds, so U and F look"
    elif _breeding_is_reachable(U, F):
        if shrinks or not grows:
            return
        name, sign = "F", "only the first stage breeds, so F looks"
    elif _breeding_is_reachable(U.T, F):
        name = "F" if first_column else "U"
        sign = f"no newborn can reach a breeding stage, so {name} looks"
    else:
        return
    matrix = U if name == "U" else F
    i, j = np.argwhere(matrix - np.diag(matrix.diagonal()))[0]
    notice = Notice(
        "looks_transposed",
        "{sign} transposed: {convention}. Give {yes} if both tables are, or {no} if they are "
        "meant as they stand",
        sign=sign,
        convention=_CONVENTION,
        yes=Option("transposed", True),
        no=Wording(python="transposed=False", command="--no-transposed"),
    )
    raise InputError(notice.at(locate(name, i, j)))
