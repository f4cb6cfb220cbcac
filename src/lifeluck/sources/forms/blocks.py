"""Cut a sheet into its matrices, each under the name that its heading gives."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice
from lifeluck.sources.containers.items import Matrix, Names, Row, Sheet, same_name
from lifeluck.sources.forms.matrix_names import label_in
from lifeluck.sources.forms.model_table import (
    ModelTable,
    is_about_models,
    is_about_time,
    is_context,
    is_detail,
)
from lifeluck.sources.forms.square import is_value, read_square
from lifeluck.sources.record import MAX_STAGES

MAX_BLOCK_ROWS = 5 * MAX_STAGES
_DIGITS = {"one": "1", "two": "2", "three": "3", "four": "4", "five": "5", "six": "6", "ten": "10"}
_NUMBER_WORDS = re.compile("|".join(_DIGITS))
_LENGTH = rf"(\d+(?:\.\d+)?|{_NUMBER_WORDS.pattern})[- ]?(year|yr|month|week|day)s?"
_STEP = r"(?:time[- ]?steps?|steps?|(?:projection|census|time) intervals?)"
_STEP_IN_TITLE = re.compile(
    r"(?i)\b(daily|weekly|monthly) (?:\w+ )?(?:matri|transition|time[- ]?step)"
    rf"|(?<![-–\d.])\b{_LENGTH} (?:{_STEP}|intervals?|transition|age (?:class|group))"
    rf"|\b{_STEP} (?:of|is) {_LENGTH}"
)
YEAR = re.compile(r"(19|20)\d\d")


def blocks(sheet: Sheet) -> Iterator[Matrix | Sheet]:
    """Yield the matrices, and as loose sheets what lines such as "Interval: 5" say about them.

    A block that is no square becomes a matrix of size 0, whose `load` gives the reason.
    """
    yield from _time_step_outside(sheet)
    if is_about_models(sheet):
        yield from details(sheet, [row for row in sheet.top if row.number], sheet.names[:-1])
        return
    if sheet.height > MAX_BLOCK_ROWS:
        fault = Notice(
            "too_many_rows",
            "{rows:,} rows are too many for matrices of at most {stages} stages, and no header of "
            "a long table was found",
            rows=sheet.height,
            stages=MAX_STAGES,
        )
        yield _faulty(sheet, InputError(fault.at(sheet.place)))
        return
    models: dict[str, dict[tuple[str, str], tuple[str, Matrix]]] = {}
    about: dict[str, list[Row]] = {}
    title, lines = "", []
    pieces = list(_pieces(sheet))
    lone = [" ".join(row.filled) for above, _ in pieces for row in above]
    has_halves = any(is_label(text) and label_in(text).matrix in "UF" for text in lone)
    for above, matrix in pieces:
        lines += above
        if matrix is None:
            continue
        texts = [" ".join(row.filled) for row in above]
        matrix = replace(matrix, caption=" ".join([*texts[-3:], matrix.caption]))
        labels = [text for text in texts if is_label(text)]
        heading = max(labels, key=lambda text: label_in(text).rank, default="")
        if label_in(heading).rest and not has_halves:  # "Site A" is a title, like "Site B"
            heading = ""
        texts = texts[: texts.index(heading)] if heading else texts
        if texts and texts[-1] in models:
            title = texts[-1]
        elif not models or label_in(heading)[:2] in models[title]:  # the next model begins
            title = texts[-1] if texts else str(len(models) + 1)
        if label_in(heading)[:2] in models.setdefault(title, {}):
            title = f"{title} {len(models) + 1}"
        models.setdefault(title, {})[label_in(heading)[:2]] = heading, matrix
        lines = [row for row in lines if detail(row)]
        about[title] = list(lines)
    if not models:
        yield _faulty(sheet, InputError(f"{sheet.place}: no table of numbers was found"))
        yield from details(sheet, lines, sheet.names[:-1])
    about[title] = lines
    for title, found in models.items():
        names = (*sheet.names, title) if len(models) > 1 else sheet.names
        yield from details(sheet, about[title], names)
        for heading, matrix in found.values():
            yield replace(matrix, names=(*names, heading) if heading else names)


def _time_step_outside(sheet: Sheet) -> Iterator[Sheet]:
    """Yield a line such as "Interval: 5" that a range leaves out, if it is the only one."""
    lines = [row for row in sheet.outside if detail(row) and is_about_time(detail(row)[0])]
    if len({tuple(detail(row)) for row in lines}) == 1:
        yield from details(sheet, lines, sheet.names[:-1])


def detail(row: Row) -> list[str]:
    """Return the name and value of a line such as "Interval: 5", in one cell or two."""
    if not 0 < len(row.filled) <= 3:
        return []
    stated = _STEP_IN_TITLE.search(row.filled[0][:300])
    if stated:
        text = " ".join(filter(None, stated.groups())).lower()
        return ["interval", _NUMBER_WORDS.sub(lambda word: _DIGITS[word[0]], text)]
    pair = [part.strip("# ") for part in re.split("[:=]", " ".join(row.filled), maxsplit=1)]
    if len(pair) < 2:
        pair = [] if is_detail(row.filled[-1]) else row.filled  # two names are a header
    return pair if len(pair) == 2 and is_detail(pair[0]) else []


def details(sheet: Sheet, rows: list[Row], names: Names) -> Iterator[Sheet]:
    pairs = dict(filter(None, map(detail, rows)))
    if pairs:
        columns = [[value] for value in pairs.values()]
        yield Sheet.of_columns(sheet.place, names, list(pairs), columns, loose=True)


def is_label(text: str) -> bool:
    """Return True if a line names a matrix. In a sentence, "a" or "survival" is just a word."""
    label = label_in(text)
    return bool(label.matrix) and (" " not in label.rest or label.rank[1])


def _pieces(sheet: Sheet) -> Iterator[tuple[list[Row], Matrix | None]]:
    """Yield each matrix with the lines above it, and at the end the lines below the last."""
    rows = _one_below_the_other(sheet.rows)
    is_wide = any(len(row.filled) > 1 for row in rows)
    above: list[Row] = []
    body: list[Row] = []
    for position, row in enumerate([*rows, Row(0, [""])]):
        cells = row.filled or [""]
        if len(cells) == 2 and row[0] in ("U", "F") and not (row[1] or is_value(cells[1])):
            row, cells = Row(row.number, cells[:1]), cells[:1]  # a label, and a remark far from it
        is_year = is_wide and YEAR.fullmatch(cells[0])
        is_line = detail(row) or (len(cells) == 1 and (is_year or not is_value(cells[0])))
        is_line = is_line or (len(cells) == 2 and "matrix" in " ".join(cells).lower().split())
        is_corner = not is_line and _is_corner(row, rows[position + 1 : position + len(cells)])
        if is_line or is_corner:
            if any(is_value(cell) for line in body for cell in line.filled):
                for matrix in _squares(sheet, body):
                    yield above, matrix
                    above = []
                body = []
            elif is_corner or is_label(" ".join(cells)):
                body = []
            above.append(row if is_line else Row(row.number, cells[:1]))
        if not is_line:
            body.append(row)
    yield above, None


def _is_corner(row: Row, below: list[Row]) -> bool:
    """Return True if a row is a label or year, and then the names of the rows below it."""
    corner, *names = row.filled
    if not (is_label(corner) or YEAR.fullmatch(corner)):
        return False
    return sorted(map(same_name, names)) == sorted(same_name(line.filled[0]) for line in below)


def _one_below_the_other(rows: list[Row]) -> list[Row]:
    """Return the rows with matrices that stand side by side, under labels or years, stacked."""
    for position, row in enumerate(rows):
        are_years = all(map(YEAR.fullmatch, row.filled))
        if any(map(is_value, row.filled)) and not are_years:
            break
        starts = [column for column, cell in enumerate(row.cells) if cell]
        apart = len(starts) > 1 and all(b - a > 1 for a, b in pairwise(starts))
        if apart and (are_years or all(map(is_label, row.filled))):
            spans = pairwise([0, *starts[1:], max(len(line.cells) for line in rows)])
            cut = (
                Row(r.number, [""] * a + r.cells[a:b]) for a, b in spans for r in rows[position:]
            )
            return rows[:position] + [line for line in cut if line.filled]
    return rows


def _squares(sheet: Sheet, rows: list[Row]) -> list[Matrix]:
    """Return one matrix, or several that are parted only by empty lines or their headers."""
    try:
        return [read_square(sheet, rows)]
    except InputError as error:
        fault = error
    numeric = [any(map(is_value, row.filled)) for row in rows]
    cuts = [
        k
        for k in range(1, len(rows))
        if numeric[k - 1] and (not numeric[k] or rows[k].number > rows[k - 1].number + 1)
    ]
    try:
        found = [read_square(sheet, rows[a:b]) for a, b in pairwise([0, *cuts, len(rows)])]
    except InputError:
        return [_faulty(sheet, fault)]
    return found if min(matrix.size for matrix in found) > 1 else [_faulty(sheet, fault)]


def _faulty(sheet: Sheet, error: InputError) -> Matrix:
    def load() -> Array:
        raise error

    return Matrix(sheet.place, sheet.names, 0, load)


def keyed_blocks(table: ModelTable) -> list[Matrix | Sheet]:
    """Return the matrices under one header, which first columns such as year tell apart."""
    sheet, header = table.sheet, [same_name(cell) for cell in table.header.cells]
    first = next((row for row in sheet.top if row.number > table.header.number), table.header)
    side = next((k for k in range(1, len(header)) if same_name(first[k]) in header[k + 1 :]), 0)
    if not side:  # no stage names: only columns that are known to tell models apart
        side = next((k for k, cell in enumerate(header) if not is_context(cell)), 0)
        if len(header) - side < 2 or not all(map(is_value, first.cells[side:])):
            return []
    if not side or not first[side] or not any(header[:side]):
        return []
    groups: dict[Names, list[Row]] = {}
    names = ("",) * side
    for row in table.rows:
        names = tuple(row[k] or names[k] if header[k] else "" for k in range(side))
        groups.setdefault(names, []).append(row)
    found: list[Matrix | Sheet] = []
    for names, rows in groups.items():
        path = (*sheet.names, *filter(None, names))
        cut = [Row(row.number, [""] * side + row.cells[side:]) for row in (table.header, *rows)]
        area = range(table.header.number, rows[-1].number + 1), range(len(header))
        found += [replace(matrix, names=path, area=area) for matrix in _squares(sheet, cut)]
        headings, columns = table.header.cells[:side], [[name] for name in names]
        found.append(Sheet.of_columns(sheet.place, path, headings, columns, loose=True))
    return found if any(getattr(item, "size", 0) > 1 for item in found) else []
