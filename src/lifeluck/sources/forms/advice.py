"""Turn a refusal into commands. Each is tried first, and shown only if it gives a model."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording, collect
from lifeluck.sources.containers.items import Database, Matrix, Sheet
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.containers.opening import Contents
from lifeluck.sources.forms import regions
from lifeluck.sources.forms.choices import Choices, written
from lifeluck.sources.forms.drafts import Remedy, remedies_of, with_general_advice, with_remedies
from lifeluck.sources.forms.life_table.columns import LifeColumns
from lifeluck.sources.forms.life_table.proposals import readings
from lifeluck.sources.forms.matrix_names import is_derived, label_in
from lifeluck.sources.forms.model_table import ModelTable
from lifeluck.sources.forms.recognise import read_files
from lifeluck.sources.forms.whole_matrices import are_variables, may_be_life_cycle
from lifeluck.sources.table.ranges import CellRange, item_name

MOST_TRIALS = 40
MOST_COMMANDS = 6
MOST_STEPS = 4  # remedies in one command: a range, blanks, columns, a multiplier
_SIGNS_OF_A_WRONG_RULE = {
    *("stasis_as_offspring", "shrinkage_as_offspring"),
    *("offspring_as_survival", "stages_out_of_order"),
}
_NO_FORM = ("no_model", "not_square", "several_matrices", "needs_split")
_FORMULA = re.compile(r"=?[\w.()\[\] +-]*[A-Za-z][\w.()\[\] +-]*\*[\w.()\[\] +*/^-]+")
_BLANKS = Remedy("blank cells and dashes mean 0", {"blank_is_zero": True})


def with_commands(notice: Notice, files: dict[str, Contents], choices: Choices) -> Notice:
    """Return a refusal followed by each command that reads the file, under its condition."""
    if not _is_small(files):
        return with_remedies(notice)
    trials = _Trials(files)
    distinct: dict[Wording, tuple[tuple[str, ...], Choices]] = {}
    for conditions, working in trials.working(notice, choices, ()):
        distinct.setdefault(working.command(), (conditions, working))
    found = list(distinct.values())[:MOST_COMMANDS]
    if not found:
        if trials.failure and notice.code not in _NO_FORM:
            options, reason = trials.failure
            template = "{fact}. With {options}, it stops at: {reason}"
            return Notice(notice.code, template, fact=notice, options=options, reason=reason)
        if choices.has_formulas:
            return with_general_advice(notice)
        return _with_hint_of_formulas(with_general_advice(notice), files)
    python, command = "", ""
    for conditions, working in found:
        call = working.command()
        python += f"\nIf {', and '.join(conditions)}:\n  {call.python}"
        command += f"\nIf {', and '.join(conditions)}:\n  {call.command}"
    commands = [working for _, working in found]
    advice = Wording(python, command)
    return Notice(notice.code, "{fact}.{advice}", fact=notice, advice=advice, commands=commands)


def _with_hint_of_formulas(notice: Notice, files: dict[str, Contents]) -> Notice:
    sheets = [x for contents in files.values() for x in contents.items[:50] if isinstance(x, Sheet)]
    cells = (cell for x in sheets for row in x.top[1:] for cell in row.cells if len(cell) < 80)
    formula = next((cell for cell in cells if "*" in cell and _FORMULA.fullmatch(cell)), None)
    if formula is None:
        return notice
    template = '{fact}. For formulas such as "{formula}", give their values with {option}'
    return Notice(notice.code, template, fact=notice, formula=formula, option=Option("parameters"))


def _is_small(files: dict[str, Contents]) -> bool:
    cells = 0
    for item in (item for contents in files.values() for item in contents.items):
        if isinstance(item, Database):
            return False
        cells += item.size**2 if isinstance(item, Matrix) else 10 * item.height
    return cells <= regions.MOST_CELLS


class _Trials:
    """Reads files under one remedy after another, up to a limit."""

    def __init__(self, files: dict[str, Contents]) -> None:
        self.files = files
        self.left = MOST_TRIALS
        self.failure: tuple[Wording, Notice] | None = None  # of the first remedy that is no range

    def working(
        self, notice: Notice, choices: Choices, conditions: tuple[str, ...]
    ) -> Iterator[tuple[tuple[str, ...], Choices]]:
        """Yield the choices that cure a refusal: by its own remedies, or else by the layout."""
        if len(conditions) == MOST_STEPS:
            return
        own = [_BLANKS] if notice.code == "blank_cell" else remedies_of(notice)
        by_columns = self._column_readings(choices) if notice.code in _NO_FORM else ()
        for remedies in (
            own,
            self._matrix_ranges(choices),
            by_columns,
            self._table_ranges(choices),
        ):
            found = [x for remedy in remedies for x in self._follow(remedy, choices, conditions)]
            if found:
                yield from found
                return

    def _follow(
        self, remedy: Remedy, choices: Choices, conditions: tuple[str, ...]
    ) -> Iterator[tuple[tuple[str, ...], Choices]]:
        is_given = all(getattr(choices, name) == value for name, value in remedy.options.items())
        if is_given or not self.left:
            return
        self.left -= 1
        conditions = (*conditions, remedy.condition)
        try:
            choices = choices.changed(remedy.options)
            with collect():
                records = read_files(self.files, choices)
            usable = [record for record in records if not record.problem]
            refusals = [record.refusal for record in records if record.refusal]
            if refusals and not any(x.F is not None and x.F.any() for x in usable):
                raise InputError(refusals[0])
        except InputError as error:
            if len(conditions) == 1 and "range" not in remedy.options and not self.failure:
                self.failure = written(remedy.options), error.notice
            yield from self.working(error.notice, choices, conditions)
            return
        if not any(x.code in _SIGNS_OF_A_WRONG_RULE for x in usable[0].cautions):
            unused: dict[str, Any] = {"split": None} if "split" in choices.unused else {}
            yield conditions, choices.changed(unused)

    def _sheets(self) -> list[Sheet]:
        items = self.files[""].items if "" in self.files else []
        return [x for x in items[:50] if isinstance(x, Sheet) and x.top]

    def _column_readings(self, choices: Choices) -> Iterator[Remedy]:
        """Yield the ways in which a table with unknown headings could be a life table."""
        if choices.columns or len(choices.ranges) > 1 or any(x for x, _ in choices.ranges):
            return
        items = self.files[""].items if "" in self.files else []
        with suppress(InputError):
            frames = [
                x.as_sheet() for x in items if isinstance(x, Matrix) and x.columns and not x.rows
            ]
            sheets: list[Any] = self._sheets() + frames  # a data frame may be square by chance
            if choices.ranges:
                sheets = choices.ranges[0][1].select(sheets, "")
            if len(sheets) != 1:
                return
            headers = [row for row in sheets[0].top if not any(map(is_number, row.cells))]
            headers = [row for row in headers if len(row.filled) > 2]
            if headers:
                yield from readings(LifeColumns(ModelTable.below(sheets[0], headers[0], choices)))

    def _matrix_ranges(self, choices: Choices) -> Iterator[Remedy]:
        """Yield the blocks of a worksheet that may be a model's matrices."""
        if choices.ranges:
            return
        if "" not in self.files:
            yield from self._range_in_each_file()
            return
        sheets = [sheet for sheet in self._sheets() if regions.is_searchable(sheet)]
        has_several = len(self.files[""].items) > 1
        squares = [x for sheet in sheets for x in _squares(sheet, has_several)]
        yield from _pair(squares) or map(_whole, filter(_may_be_whole, squares))

    def _table_ranges(self, choices: Choices) -> Iterator[Remedy]:
        """Yield the blocks of a worksheet that have headings, and are no matrix."""
        if choices.ranges or "" not in self.files:
            return
        has_several = len(self.files[""].items) > 1
        for sheet in filter(regions.is_searchable, self._sheets()):
            matrices = [x.body for x in _squares(sheet, False) if x.values.diagonal(-1).max() <= 1]
            for cells in regions.tables(sheet):
                if not any(regions.overlap(cells, body) for body in matrices):
                    text = _as_text(cells, sheet, has_several)
                    yield Remedy(f"the table is in {text}", {"range": text})

    def _range_in_each_file(self) -> Iterator[Remedy]:
        found = {}
        for label, contents in self.files.items():
            sheets = [
                x for x in contents.items if isinstance(x, Sheet) and regions.is_searchable(x)
            ]
            squares = [x for sheet in sheets for x in _squares(sheet, len(contents.items) > 1)]
            if len(squares) != 1:
                return
            found[label] = squares[0]
        yield _by_label(found)


def _as_text(cells: CellRange, sheet: Sheet, with_name: bool) -> str:
    return str(replace(cells, sheet=item_name(sheet) if with_name else ""))


def _squares(sheet: Sheet, with_name: bool) -> list[regions.Square]:
    """Return the squares of a sheet that are no results, with the sheet's name if it is needed."""
    name = item_name(sheet) if with_name else ""
    return [
        square._replace(cells=replace(square.cells, sheet=name), title=square.title or name)
        for square in regions.squares(sheet)
        if not is_derived(square.title) and not are_variables(square.headings)
    ]


def _pair(squares: list[regions.Square]) -> list[Remedy]:
    """Return the remedy for one square that is titled U and a square or row that is titled F."""
    for square in squares:
        if square.offspring:
            row = square._replace(cells=replace(square.offspring, sheet=square.cells.sheet))
            return [_by_label({"U": square, "F": row})]
    U, F = ([x for x in squares if label_in(x.title).matrix == label] for label in "UF")
    return [_by_label({"U": U[0], "F": F[0]})] if len(U) == len(F) == 1 else []


def _by_label(squares: dict[str, regions.Square]) -> Remedy:
    ranges = {label: str(square.cells) for label, square in squares.items()}
    condition = " and ".join(f"{label} is in {cells}" for label, cells in ranges.items())
    return _with_blanks(Remedy(condition, {"range": ranges}), list(squares.values()))


def _may_be_whole(square: regions.Square) -> bool:
    label = label_in(square.title)
    is_part = (
        label.matrix in ("U", "F") and not label.rest and "transition" not in square.title.lower()
    )
    is_labelled = square.cells.first_row < square.body.first_row and len(square.values) > 2
    has_zeros = not square.values.all()
    return (
        not is_part
        and may_be_life_cycle(square.values)
        and (has_zeros or is_labelled or _is_framed(square))
    )


def _is_framed(square: regions.Square) -> bool:
    cells, body = square.cells, square.body
    return cells.first_row < body.first_row and cells.first_column < body.first_column


def _whole(square: regions.Square) -> Remedy:
    is_telling = square.title != square.cells.sheet and not is_number(square.title)
    title = f' ("{square.title[:40]}")' if square.title and is_telling else ""
    remedy = Remedy(f"the matrix is in {square.cells}{title}", {"range": str(square.cells)})
    return _with_blanks(remedy, [square])


def _with_blanks(remedy: Remedy, squares: list[regions.Square]) -> Remedy:
    if not any(square.has_blanks for square in squares):
        return remedy
    return Remedy(f"{remedy.condition}, and {_BLANKS.condition}", remedy.options | _BLANKS.options)
