"""Name the likely mistake behind matrices that are no life cycle."""

from collections.abc import Callable

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.model import SURVIVAL_TOLERANCE

Locate = Callable[[str, int, int], str]  # the cell that holds entry (i, j) of "U" or "F"
_CONVENTION = "each column must be the stage moved from, and each row the stage moved to"


def check_rates(
    U: Array, F: Array, stages: list[str] | None, locate: Locate, by_rule: bool
) -> None:
    for name, matrix in (("U", U), ("F", F)):
        for i, j in np.argwhere(matrix < 0) if matrix.min() < 0 else ():
            raise InputError(f"{locate(name, i, j)}: {name} is negative: {matrix[i, j]:.10g}")
    survival, most = U.sum(axis=0), 1 + SURVIVAL_TOLERANCE
    for j in (survival > most).nonzero()[0].tolist():
        stage = f"stage {j + 1}" + (f" ({stages[j]})" if stages else "")
        if U.sum(axis=1).max() <= most:
            hint = f". Its rows sum to 1 at most, so U may be transposed: {_CONVENTION}"
        elif by_rule:
            hint = (
                ". The rule leaves offspring among the survivors: try another, or give F (--F). "
                "If rows are the stages moved from, say so (--transposed)"
            )
        elif F.any() and (U >= F).all() and (U - F).sum(axis=0).max() <= most:
            hint = (
                ". It looks like the whole matrix A = U + F: give it as A (--A), with F or a split"
            )
        elif U.max() > 1.5 and survival.max() <= 100 * most:
            hint = ". These may be percentages: write proportions, such as 0.25 for 25%"
        else:
            hint = ""
        raise InputError(
            f"{locate('U', int(U[:, j].argmax()), j)}: survival above 1: the column of U for "
            f"{stage} sums to {survival[j]:.10g}{hint}"
        )


def _breeding_is_reachable(U: Array, F: Array) -> bool:
    reached, breeds, count = F.any(axis=1), F.any(axis=0), 0
    while not (reached & breeds).any():
        if count == (count := int(reached.sum())):
            return False
        reached |= U @ reached > 0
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
    raise InputError(
        f"{locate(name, i, j)}: {sign} transposed: {_CONVENTION}. Say transposed (--transposed) "
        "if both tables are, or not transposed (--no-transposed) if they are meant as they stand"
    )
