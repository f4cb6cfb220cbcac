"""Make a record's U and F from whichever of U, F, A and C were given, in any form."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.sources.containers.items import Matrix
from lifeluck.sources.forms import matrix_checks, splitting, stage_names
from lifeluck.sources.forms.choices import SPLITS, Choices
from lifeluck.sources.forms.drafts import caution
from lifeluck.sources.record import CLONAL_NOTE, Record
from lifeluck.sources.table.units import YEARS

ROUNDING = 1e-12


def assemble(
    record: Record,
    parts: dict[str, Matrix],
    choices: Choices,
    *,
    directed: bool = False,
    may_be_transposed: bool = True,
    from_database: bool = False,
) -> None:
    """Fill a record from its matrices.

    Parameters
    ----------
    directed
        True if each entry says which stage is "from", so that nothing can be transposed.
    may_be_transposed
        False if the form leaves no doubt about rows and columns.
    from_database
        True for an export of COMADRE or COMPADRE, whose life cycles are taken as they stand.
    """
    place = next(iter(parts.values())).place
    has_both = parts.keys() >= {"U", "F"}
    if "A" not in parts and not has_both:
        raise InputError(f"{place}: it holds only {' and '.join(parts)}. {splitting.NEEDS_SPLIT}")
    stored_whole = parts.get("A") if has_both else None
    parts = {label: parts[label] for label in ("UFC" if has_both else "AUFC") if label in parts}
    transposed = None if directed else choices.take("transposed")
    matrices = AlignedMatrices(parts, record.stages, bool(transposed))
    matrices.check_finite()
    if stored_whole and stored_whole.size:
        _compare_with_whole(record, parts, stored_whole)
    if transposed is None and any(map(stage_names.rows_are_from, parts.values())):
        raise matrix_checks.looks_transposed(place, "its rows are labelled 'from', so it is")
    if not from_database:
        matrix_checks.check_captions(record, parts, is_oriented=directed or transposed is not None)
        matrices.drop_death(record)
    stages = matrices.stages
    by_rule = not parts.keys() & {"U", "F"}
    U, F = divide(record, matrices.values, choices, place, stages)
    record.U = U = matrix_checks.rescaled_if_rounded(record, U, stages)
    matrix_checks.check_rates(U, F, stages, matrices.locate, by_rule)
    if may_be_transposed and not (directed or from_database) and transposed is None:
        matrix_checks.check_orientation(U, F, matrices.locate, by_rule)
    if not from_database:
        matrix_checks.check_unnamed_death(U, F, stages, place)
    if by_rule:
        splitting.check_split(record, U, F, stages, choices.split or "")
    if stages and not from_database and choices.interval is None:
        caption = " ".join(part.caption for part in parts.values())
        _take_interval_from_ages(record, U, stages, caption, place)
    record.stages = None if stages and stages[0] in ("[1,]", "[,1]") else stages


class AlignedMatrices:
    """A model's matrices with their stages in one order. Each entry still knows its cell."""

    def __init__(self, parts: dict[str, Matrix], names: list[str] | None, transposed: bool) -> None:
        self.parts, self.transposed = parts, transposed
        self.values = {label: part.load() for label, part in parts.items()}
        self.stages, self.orders = stage_names.alignment(parts)
        size = len(next(iter(self.values.values())))
        if not self.stages and names and all(names) and len(names) == size:
            self.stages = names
        for label, order in self.orders.items():
            self.values[label] = self.values[label][np.ix_(*order)]
        if transposed:
            self.values = {label: matrix.T for label, matrix in self.values.items()}
        self.kept = list(range(size))

    def locate(self, label: str, i: int, j: int) -> str:
        """Return the cell that holds entry (i, j) of a matrix, or of A if it was not given."""
        label = label if label in self.parts else "A"
        i, j = self.kept[i], self.kept[j]
        if self.transposed:
            i, j = j, i
        if label in self.orders:
            rows, columns = self.orders[label]
            i, j = rows[i], columns[j]
        return self.parts[label].cell(i, j)

    def check_finite(self) -> None:
        for label, matrix in self.values.items():
            if label != "C" and not np.isfinite(matrix).all():
                cell = self.locate(label, *np.argwhere(~np.isfinite(matrix))[0])
                raise InputError(f"{cell}: a value of {label} is missing or infinite")

    def drop_death(self, record: Record) -> None:
        """Take out a stage called "dead": death is what is left when a column of U is summed."""
        stages = self.stages or []
        dead = [k for k, name in enumerate(stages) if stage_names.is_death(name)]
        living = [k for k in range(len(stages)) if k not in dead]
        if not dead or not living:
            return
        for label, matrix in self.values.items():
            if np.nan_to_num(matrix[np.ix_(living, dead)]).any():
                raise matrix_checks.looks_transposed(
                    self.parts[label].place,
                    f'entries lead from "{stages[dead[0]]}" to living stages, so {label} looks',
                )
        self.values = {x: matrix[np.ix_(living, living)] for x, matrix in self.values.items()}
        self.stages, self.kept = [stages[k] for k in living], living
        record.add_note(f'"{stages[dead[0]]}" is read as death, not as a stage of life')


def divide(
    record: Record,
    values: dict[str, Array],
    choices: Choices,
    place: str,
    stages: list[str] | None = None,
) -> tuple[Array, Array]:
    """Set the record's U and F. Clonal offspring are never survivors, and count only on request."""
    C = np.nan_to_num(values["C"]) if "C" in values else 0.0
    has_clones = "C" in values and bool(np.any(C))
    if values.keys() >= {"U", "F"}:
        U, F = values["U"], values["F"]
    elif "U" in values or "F" in values:
        given, other = ("U", "F") if "U" in values else ("F", "U")
        rest = values["A"] - values[given] - C
        rest[np.abs(rest) < ROUNDING * np.abs(values["A"])] = 0
        U, F = (values["U"], rest) if given == "U" else (rest, values["F"])
        subtracted = f"{given} - C" if has_clones else given
        record.add_note(f"{other} is A - {subtracted}")
    elif choices.split:
        rule = choices.take("split")
        U, F = splitting.split(values["A"] - C, rule)
        record.add_note(f"A was split by the rule {rule}: {SPLITS[rule]}")
    else:
        raise splitting.unsplit(values["A"] - C, place, stages)
    record.metadata["clonal"] = has_clones
    if "C" in values and choices.take("clonal") and has_clones:
        F, record.metadata["clonal"] = F + values["C"], False
        record.add_note(CLONAL_NOTE)
    record.U, record.F = U, F
    return U, F


def _compare_with_whole(record: Record, parts: dict[str, Matrix], whole: Matrix) -> None:
    """Warn if the file's own A is not the sum of its U, F and C, beyond their rounding."""
    try:
        values = AlignedMatrices(parts | {"A": whole}, None, transposed=False).values
    except InputError as error:
        caution(record, "whole_differs", f"A is not used, and cannot be checked: {error}")
        return
    A = values.pop("A")
    total = np.sum([np.nan_to_num(matrix) for matrix in values.values()], axis=0)
    rounding = 1.5 * 10.0 ** -max(matrix_checks.decimals(A[np.isfinite(A)]), 2)
    with np.errstate(invalid="ignore"):
        differs = np.abs(A - total) > rounding + 1e-3 * total
    if differs.any():
        i, j = np.argwhere(differs)[0]
        reason = (
            f"the file's A is not {' + '.join(values)}: entry ({i + 1}, {j + 1}) is {A[i, j]:.6g}, "
            f"but those matrices sum to {total[i, j]:.6g}. A is not used"
        )
        caution(record, "whole_differs", reason)


def _take_interval_from_ages(
    record: Record, U: Array, stages: list[str], caption: str, place: str
) -> None:
    """In a Leslie matrix, the time step is the width of an age class."""
    if not stage_names.is_by_age(U) or stage_names.are_sizes(stages, caption):
        return
    steps = stage_names.age_steps(stages)
    if steps is None or steps[0] > 100:
        return
    names = ", ".join(stages[:4])
    if not np.allclose(steps, steps[0], rtol=1e-3):
        reason = f"the age classes ({names}, ...) differ in width, but each lasts one time step"
        if record.interval is None:
            template = "{reason}. Give its length in years with {option}"
            notice = Notice("unequal_ages", template, reason=reason, option=Option("interval"))
            raise InputError(notice.at(place))
        caution(record, "unequal_ages", reason)
        return
    unit = stage_names.unit_of(stages, caption)
    years = float(steps[0]) * (unit or 1)
    if years == 1:
        return
    if record.interval is None:
        record.interval = years
        record.add_note(f"the time step is {years:.4g} years, the width of the age classes")
        return
    possible = [steps[0] * years_each for years_each in ([unit] if unit else YEARS.values())]
    if not np.isclose(record.interval, possible, rtol=0.05).any():
        reason = f"the time step is {record.interval:.4g} years, but the age classes are {names}"
        caution(record, "interval_against_labels", reason)
