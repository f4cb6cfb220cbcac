"""Make the records of the models that were found in a file, or in a file for each matrix."""

from collections import Counter
from dataclasses import replace

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, Notice, Option, warn
from lifeluck.sources.containers.items import Item, Matrix, Names, Position, Sheet
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.containers.opening import Contents
from lifeluck.sources.forms import database, pairing, unused, whole_matrices
from lifeluck.sources.forms.choices import Choices, find_column
from lifeluck.sources.forms.drafts import Draft, with_remedies
from lifeluck.sources.forms.inventory import Inventory
from lifeluck.sources.forms.matrix_names import matrix_label
from lifeluck.sources.forms.model_table import FIT, is_about_models
from lifeluck.sources.forms.square import WHERE_AND_WHAT
from lifeluck.sources.record import MAX_STAGES, Record, check_entries, check_stages
from lifeluck.sources.table.ranges import CellRange

Models = dict[Names, pairing.Parts]
_FORMS = Notice(
    "forms",
    "A model is: matrices named U and F; a matrix A, with {split}; a long table (columns matrix, "
    "from, to, value); a life table (age, lx or px, mx); or columns matU and matF of strings like "
    "[0 1.5; 0.3 0.8]. {where}. For records of individuals, use {fit}",
    split=Option("split"),
    where=WHERE_AND_WHAT,
    fit=FIT,
)


def read_files(files: dict[str, Contents], choices: Choices) -> list[Record]:
    """Return the records of one file, under the key ""; or of the files of U, F and A."""
    choices.take("range")
    labelled = {label: cells for label, cells in choices.ranges if label}
    if "" in files and labelled:
        files = dict.fromkeys(labelled, files[""])
    elif not labelled.keys() <= files.keys():
        lacking = " and ".join(label for label in labelled if label not in files)
        raise InputError(f"a range is given for {lacking}, but no file for that matrix")
    cut = {}
    for label, contents in files.items():
        ranges = [cells for own, cells in choices.ranges if own in ("", label)]
        cut[label] = _selected(contents, ranges)
    return _read_one_file(cut[""], choices) if "" in cut else _read_file_for_each(cut, choices)


def _selected(contents: Contents, ranges: list[CellRange]) -> Contents:
    """Return the parts of a file that the ranges name. A range of cells has no name of its own."""
    items: list[Item] = []
    for number, cells in enumerate(ranges, 1):
        chosen = cells.select(contents.items, contents.file)
        if not cells.is_whole_sheet:
            chosen = [replace(chosen[0], names=(Position(number) if len(ranges) > 1 else "",))]
        items += chosen
    about = [x for x in contents.items if is_about_models(x) and x not in items]
    return replace(contents, items=items + about) if ranges else contents


def _read_one_file(contents: Contents, choices: Choices) -> list[Record]:
    found = Inventory.of(contents.items, choices)
    if choices.all_headings and "columns" not in choices.taken and not found.faults:
        raise _no_such_columns(contents, choices)
    matrices = whole_matrices.without_derived(found.matrices)
    models, squares = pairing.gather(matrices, bool(choices.split))
    has_split = any(len(parts) > 1 for parts in models.values())
    if choices.split or not (has_split or found.tables or found.databases):
        wholes = _whole_matrices(contents, found, squares, has_no_other_models=not models)
        models |= {pairing.plain(matrix.names): {"A": matrix} for matrix in wholes}
        order = {id(matrix): position for position, matrix in enumerate(found.matrices)}
        firsts = {names: min(order[id(x)] for x in own.values()) for names, own in models.items()}
        models = {names: models[names] for names in sorted(models, key=firsts.__getitem__)}
    if not (models or found.tables or found.databases):
        raise _no_model(contents, found)
    records, described = _records(contents, found, models)
    if not all(record.problem for record in records):
        used = [matrix for parts in models.values() for matrix in parts.values()]
        unused.report_unused(contents.file, found, used, described)
    return records


def _whole_matrices(
    contents: Contents, found: Inventory, squares: list[Matrix], has_no_other_models: bool
) -> list[Matrix]:
    """Return those of the squares without a label that are models, and no scraps."""
    is_one_number = len(found.matrices) == 1 and all(x.height == 1 for x in found.others)
    squares = [x for x in squares if x.size > 1 or (x.size and is_one_number)]
    check_entries(contents.file, sum(x.size**2 for x in squares))
    if any(x.size > MAX_STAGES for x in squares):
        return squares
    among_other_numbers = not has_no_other_models or bool(found.tables or found.faults)
    if contents.kind in ("text", "workbook") and not found.choices.ranges:
        own = (
            unused.numbers_outside(x, [m for m in squares if m.place == x.place])
            for x in found.others
        )
        among_other_numbers = among_other_numbers or (bool(squares) and sum(map(len, own)) > 3)
    return whole_matrices.projection_matrices(squares, among_other_numbers)


def _read_file_for_each(files: dict[str, Contents], choices: Choices) -> list[Record]:
    """Return the records of files that each hold one matrix of a model: U, F or A."""
    found = Inventory(choices)
    models: Models = {}
    by_file = []
    for label, contents in files.items():
        own = Inventory.of(contents.items, choices)
        found.beside += own.beside
        if label == "U" and "U" not in choices.files and _is_called_whole(contents, own):
            label = "A"
        matrices = _matrices_of(label, contents, own)
        by_file.append((contents, own, list(matrices.values())))
        in_one_object = len({names[:1] for names in matrices}) == 1
        for names, matrix in matrices.items():
            own_names = names[1:] if in_one_object else names
            models.setdefault(() if len(matrices) == 1 else own_names, {})[label] = matrix
    records, described = _records(next(iter(files.values())), found, models)
    if not all(record.problem for record in records):
        for contents, own, used in by_file:
            if len({other.file for other in files.values()}) == len(files) or choices.ranges:
                unused.report_unused(contents.file, own, used, described)
    return records


def _is_called_whole(contents: Contents, found: Inventory) -> bool:
    """Return True if the matrix in a file, or else the file, is named A."""
    labels = {pairing.labelled(matrix.names)[0].matrix for matrix in found.matrices} - {""}
    is_ranged = any(label for label, _ in found.choices.ranges)
    called = labels or {matrix_label(contents.stem)}
    return called == {"A"} and contents.stem != "a" and not is_ranged


def _matrices_of(label: str, contents: Contents, found: Inventory) -> dict[Names, Matrix]:
    """Return the matrices with a label; failing those, the unlabelled ones, or the first fault."""
    matrices = whole_matrices.without_derived(found.matrices)
    named = [(*pairing.labelled(matrix.names), matrix) for matrix in matrices]
    with_label = {names: matrix for own, names, matrix in named if own.matrix == label}
    if label == "F" and found.choices.ranges and not any(x.size > 1 for x in matrices):
        first_row = _as_first_row(found.others)
        if first_row:
            return {(): first_row}
    squares = [x for x in matrices if x.size > 1] or [x for x in matrices if x.size]
    if label == "A" and not with_label and squares:
        squares = _whole_matrices(contents, found, squares, has_no_other_models=True)
        matrices = [x for x in matrices if not x.size]
    chosen = with_label or {pairing.plain(x.names): x for x in squares or matrices[:1]}
    if not chosen:
        held = unused.describe_all(contents.items)
        raise InputError(f"{contents.file}: there is no matrix {label} in it. It holds {held}")
    return chosen


def _as_first_row(sheets: list[Sheet]) -> Matrix | None:
    """Return F from a range of one row or column: each stage's offspring, all in the first."""
    if len(sheets) != 1:
        return None
    sheet = sheets[0]
    cells = [(row, k) for row in sheet.rows for k, cell in enumerate(row.cells) if is_number(cell)]
    rows, columns = {row.number for row, _ in cells}, {k for _, k in cells}
    if not 1 < len(cells) <= MAX_STAGES or min(len(rows), len(columns)) > 1:
        return None
    F = np.zeros((len(cells), len(cells)))
    F[0] = [sheet.number(*cell) for cell in cells]
    note = Note("offspring_in_first_stage", "F is one line of numbers: all offspring enter stage 1")
    warn(note.at(sheet.place))
    area = range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1)
    return Matrix(sheet.place, (), len(F), F.copy, area=area)


def _records(
    contents: Contents, found: Inventory, models: Models
) -> tuple[list[Record], list[Sheet]]:
    """Return a record for each model, and the tables beside them that were read."""
    choices = found.choices
    paired = pairing.drafts(models, choices)
    drafts = [
        draft._replace(names=(*pairing.plain(table.sheet.names), *draft.names))
        for table, own in found.tables
        for draft in own
    ]
    drafts += paired
    check_entries(contents.file, sum(draft.size**2 for draft in drafts))
    described = pairing.annotate(drafts, found.beside, choices)
    records = []
    for draft, model_id in zip(drafts, _ids(found, paired, contents), strict=True):
        record = Record({"model_id": model_id})
        try:
            check_stages(f"{contents.file}, model {model_id}", draft.size)
            for step in draft.steps:
                step(record)
        except InputError as error:
            record.reject(error)
            record.problem = str(with_remedies(error.notice))
        if contents.kind != "R":  # R's bare matrices have no interval, and others one year
            record.interval = record.interval or 1.0
        records.append(record)
    for item in found.databases:
        own = database.records(item, choices)
        if len(found.databases) > 1:
            for record in own:
                record.metadata["model_id"] = " ".join((*pairing.plain(item.names), record.id))
        records += own
    return records, described


def _ids(found: Inventory, paired: list[Draft], contents: Contents) -> list[str]:
    """Return each model's own names; with those of its sheet or object, where that is needed."""
    counts = Counter(names for _, drafts in found.tables for names in {x.names for x in drafts})
    is_single = sum(len(drafts) for _, drafts in found.tables) == 1 and not (paired or found.faults)
    ids = []
    for table, drafts in found.tables:
        for draft in drafts:
            is_clear = is_single or (draft.names and counts[draft.names] == 1)
            ids.append(
                draft.names if is_clear else (*pairing.plain(table.sheet.names), *draft.names)
            )
    in_one_object = False
    if len({draft.names[:1] for draft in paired}) == 1 and not ids:
        in_one_object = any(item.names[:1] == paired[0].names[:1] for item in contents.items)
    ids += [draft.names[1:] if in_one_object else draft.names for draft in paired]
    unnamed = "1" if contents.kind in ("R", "Python") else contents.stem
    return [" ".join(names) or unnamed for names in ids]


def _no_such_columns(contents: Contents, choices: Choices) -> InputError:
    sheets = [x.as_sheet() if isinstance(x, Matrix) else x for x in contents.items[:50]]
    rows = [row for x in sheets if isinstance(x, Sheet) for row in x.top]

    def lacking(cells: list[str]) -> list[str]:
        return [text for text in choices.all_headings if len(find_column(text, cells)[0]) != 1]

    headers = [row.cells for row in rows if len(row.filled) > 1] or [[]]
    header = min(headers, key=lambda cells: (len(lacking(cells)), any(map(is_number, cells))))
    held = ", ".join(cell[:30] for cell in header[:20] if cell)
    if lacking(header):
        names = " or ".join(f'"{text}"' for text in lacking(header))
        return InputError(
            f"{contents.file}: no single column is called {names}. The nearest header has {held}. "
            "A column may also be named by its letter"
        )
    template = "the columns that you named do not make a model. The header has {held}. {forms}"
    return InputError(Notice("no_model", template, held=held, forms=_FORMS).at(contents.file))


def _no_model(contents: Contents, found: Inventory) -> InputError:
    held = unused.describe_all(contents.items)
    if found.faults:
        fault = found.faults[0]
        if len(contents.items) == 1:
            return fault
        template = "{reason}. The file holds {held}"
        advice = {x: y for x, y in fault.notice.fields.items() if x in ("remedies", "otherwise")}
        return InputError(Notice("no_model", template, reason=fault.notice, held=held, **advice))
    if len(found.matrices) == 1:
        try:
            found.matrices[0].load()
        except InputError as error:
            if found.choices.split or error.notice.code in ("too_many_rows", "several_matrices"):
                return error
    notice = Notice("no_model", "no model was found. It holds {held}", held=held, otherwise=_FORMS)
    return InputError(notice.at(contents.file))
