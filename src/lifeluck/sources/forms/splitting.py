"""Split a whole matrix A into U and F by the user's rule, and say which rules could fit."""

import re

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.sources.forms.choices import SPLITS
from lifeluck.sources.forms.drafts import Remedy, caution
from lifeluck.sources.record import Record

NEEDS_SPLIT = "Luck needs the matrix A split into survival and growth (U) and offspring (F)"
MOST_ROUNDED = 1.02  # the most that a sum of rounded chances is taken to reach
_NOT_IN_ORDER = "The rules need the stages in order from young to old: reorder them"
_NO_OFFSPRING = "no column sums to more than 1, so the matrix may hold no offspring at all"
_NEWBORN = re.compile(r"(?i)seed|sdl|egg|hatchling|newborn|neonate|recruit|larva|calf|calves|pup\b")
_YOUNG = re.compile(rf"{_NEWBORN.pattern}|juv|young|immature|small")
_GROWN = re.compile(r"(?i)(adult|flower|reproduct|breed|mature|large)")


def split(A: Array, rule: str) -> tuple[Array, Array]:
    i, j = np.ogrid[: len(A), : len(A)]
    offspring = {
        "first_row": i == 0,
        "first_row_off_diagonal": (i == 0) & (j > 0),
        "above_diagonal": i < j,
        "last_column": j == len(A) - 1,
    }[rule]
    return np.where(offspring, 0.0, A), np.where(offspring, A, 0.0)


def possible_rules(A: Array) -> list[Remedy]:
    """Return the rules that leave survival at 1 or less, each with what it gives."""
    remedies: list[Remedy] = []
    seen: list[Array] = []
    for rule in sorted(SPLITS, key=lambda rule: rule == "above_diagonal"):  # the widest comes last
        meaning = SPLITS[rule]
        U, F = split(A, rule)
        is_possible = F[:, 1:].any() and U.sum(axis=0).max() <= MOST_ROUNDED
        if rule == "last_column" and (A[-1, -1] or A[0, 1:-1].any()):
            is_possible = False  # the last stage survives, or is not the only one to breed
        if is_possible and not any(np.array_equal(F, other) for other in seen):
            seen.append(F)
            rates = f"survival {_first_few(U.sum(axis=0))}; offspring {_first_few(F.sum(axis=0))}"
            remedies.append(Remedy(f"{meaning} (by stage, {rates})", {"split": rule}))
    return remedies


def unsplit(A: Array, place: str, stages: list[str] | None) -> InputError:
    """Return the refusal of a whole matrix for which no rule was given."""
    remedies = possible_rules(A)
    doubt = ""
    if _starts_with_adults(stages):
        remedies, doubt = [], f". {_NOT_IN_ORDER}"
    elif A.sum(axis=0).max() <= 1:
        doubt = f". {_NO_OFFSPRING.capitalize()}"
    notice = Notice(
        "needs_split",
        "it holds a whole matrix, without its split. {why}: give {F} or {U} as well, or a rule "
        "with {split}{doubt}",
        why=NEEDS_SPLIT,
        F=Option("F"),
        U=Option("U"),
        split=Option("split"),
        doubt=doubt,
        remedies=remedies,
        otherwise="No rule seems to fit this matrix",
    )
    return InputError(notice.at(place))


def _starts_with_adults(stages: list[str] | None) -> bool:
    if not stages or not _GROWN.match(stages[0]) or _YOUNG.search(stages[0]):
        return False
    return any(_YOUNG.search(stage) for stage in stages[1:])


def check_split(record: Record, U: Array, F: Array, stages: list[str] | None, rule: str) -> None:
    """Warn where a matrix or its labels suggest that the rule does not fit."""
    names = stages or [f"stage {k + 1}" for k in range(len(U))]
    if _starts_with_adults(stages):
        caution(record, "stages_out_of_order", f'the first stage is "{names[0]}". {_NOT_IN_ORDER}')
    if (U + F).sum(axis=0).max() <= 1 and F.any():
        caution(record, "only_survival", _NO_OFFSPRING)
    if len(U) < 3:
        return
    shrinking = [i for i in range(1, len(U) - 1) if 0 < F[i, i + 1] < 1]
    shrinking = [i for i in shrinking if U[:, i + 1].any() and not _NEWBORN.search(names[i])]
    if rule == "above_diagonal" and shrinking:
        i = shrinking[0]
        reason = (
            f"{F[i, i + 1]:.4g} from {names[i + 1]} to {names[i]} is counted as offspring, but may "
            "be shrinkage. If it is, give another rule, or F"
        )
        caution(record, "shrinkage_as_offspring", reason)
    if rule == "first_row" and 0 < F[0, 0] < 1 and not F[0, 1] and F[0, 2:].any():
        caution(
            record,
            "stasis_as_offspring",
            f"{F[0, 0]:.4g} from {names[0]} to itself is counted as offspring, although "
            f"{names[1]} has none",
            [Remedy("it is staying in that stage", {"split": "first_row_off_diagonal"})],
        )
    for i in range(1, len(U) - 1):
        breeders = [j for j in range(i + 1, len(U)) if U[i, j] and F[:, j].any()]
        if breeders and (_NEWBORN.search(names[i]) or _is_proportional(U[i], F[0], breeders)):
            j = breeders[-1]
            reason = (
                f"{U[i, j]:.4g} from {names[j]} to {names[i]} is counted as survival, but looks "
                "like offspring. If it is, give F in place of a rule"
            )
            caution(record, "offspring_as_survival", reason)
            return


def _is_proportional(row: Array, first_row: Array, columns: list[int]) -> bool:
    """Return True if a row is a fixed share of the first, as when offspring have two sizes."""
    if len(columns) < 3 or not first_row[columns].all():
        return False
    shares = row[columns] / first_row[columns]
    return bool(np.allclose(shares, shares.mean(), rtol=0.05, atol=0))


def _first_few(values: Array) -> str:
    text = " ".join(f"{value:.3g}" for value in values[:8])
    return f"{text} ..." if len(values) > 8 else text
