"""Tell which forms a container's items have, and make their records."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording, warn
from lifeluck.sources.containers.items import Database, Item, Matrix, Names, Sheet, key
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.containers.opening import Contents
from lifeluck.sources.forms import blocks, database, one_row, pairing
from lifeluck.sources.forms.assembly import Unsplit
from lifeluck.sources.forms.drafts import Choices, Draft
from lifeluck.sources.forms.headings import role
from lifeluck.sources.forms.life_table import LifeTable, is_life_table, runs_across
from lifeluck.sources.forms.long import LongTable, is_long
from lifeluck.sources.forms.matrix_names import matrix_label
from lifeluck.sources.forms.model_table import ModelTable
from lifeluck.sources.record import Record, check_entries, check_stages

_EXPECTED = Notice(
    "forms",
    "Give it one of these forms: matrices named U and F; a matrix A, with {split}; a long table "
    "(columns matrix, from, to, value); a life table (age, lx or px, mx); or columns matU and matF "
    "of strings like [0 1.5; 0.3 0.8]. For records of individuals, use {fit}",
    split=Option("split"),
    fit=Wording(python="lifeluck.fit", command="`lifeluck fit`"),
)
# The forms that go by the names of a table's columns: how to know one, and how to read it.
_FORMS: list[tuple[Callable[[ModelTable], bool], Callable[[ModelTable], list[Draft]]]] = [
    (one_row.is_one_row, one_row.drafts),
    (is_long, lambda table: LongTable(table).drafts()),
    (is_life_table, lambda table: LifeTable(table).drafts()),
]


@dataclass
class Findings:
    """A container's items, sorted by form. `faults` are why some tables are no models after all."""

    tables: list[tuple[Names, list[Draft]]] = field(default_factory=list)
    matrices: list[Matrix] = field(default_factory=list)
    databases: list[Database] = field(default_factory=list)
    beside: list[Sheet] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)

    @classmethod
    def of(cls, contents: Contents, choices: Choices) -> "Findings":
        found = cls()
        for item in contents.items:
            try:
                found.add(item, choices)
            except InputError as error:
                found.faults.append(error)
        return found

    def add(self, item: Item, choices: Choices) -> None:
        if isinstance(item, Database):
            self.databases.append(item)
        elif isinstance(item, Sheet):
            self._add_sheet(item, choices)
        elif not (_may_be_table(item) and self._add_table(item.as_sheet(), choices)):
            self.matrices.append(item)

    def _add_sheet(self, sheet: Sheet, choices: Choices) -> None:
        try:
            if self._add_table(sheet.turned() if runs_across(sheet) else sheet, choices):
                return
        except InputError:  # but a table of rates may stand above the matrices made from it
            if not any(row.filled in (["U"], ["matU"]) for row in sheet.top):
                raise
        if not (sheet.top and sheet.top[0].number and blocks.detail(sheet.top[0])):
            self.beside.append(sheet)
        if not sheet.loose:
            self._add_blocks([*(one_row.assignments(sheet) or blocks.blocks(sheet))])

    def _add_blocks(self, items: list[Matrix | Sheet]) -> None:
        self.matrices += [item for item in items if isinstance(item, Matrix)]
        self.beside += [item for item in items if isinstance(item, Sheet)]

    def _add_table(self, sheet: Sheet, choices: Choices) -> bool:
        """Whether a sheet has a form that goes by the names of its columns."""
        for position, header in enumerate(sheet.top):
            if any(map(is_number, header.cells)) or (sheet.loose and position):
                continue
            table = ModelTable.below(sheet, header, choices)
            form = next((form for fits, form in _FORMS if fits(table)), None)
            if form:
                if sheet.loose and sheet.height < 2 and form is not one_row.drafts:
                    continue  # a workspace's single numbers, which may be called i, j and x
                for own in _sections(table):
                    names = pairing.plain(own.sheet.names)
                    self.tables.append((names, form(own)))
                self.beside += blocks.details(
                    sheet, sheet.top[:position], pairing.plain(sheet.names)
                )
                return True
            keyed = [] if sheet.loose else blocks.keyed_blocks(table)
            if keyed:
                self._add_blocks(keyed)
                return True
        return False


def _sections(table: ModelTable) -> list[ModelTable]:
    """A table; or several below one another, each with a title and then the same header."""
    sheet, rows = table.sheet, table.sheet.rows
    starts = [
        k - 1
        for k, row in enumerate(rows)
        if k and row.cells == table.header.cells and len(rows[k - 1].filled) == 1
    ]
    if len(starts) < 2 or rows[starts[0] + 1] != table.header:
        return [table]
    found = []
    for start, stop in pairwise([*starts, len(rows)]):
        lines = [(row.number, row.cells) for row in rows[start:stop]]
        own = Sheet(sheet.place, (*sheet.names, *rows[start].filled), len(lines), lines.copy)
        found.append(ModelTable.below(own, rows[start + 1], table.choices))
    return found


def _may_be_table(matrix: Matrix) -> bool:
    """A data frame of numbers may be square by chance."""
    columns = matrix.columns or []
    named = any(
        role(name) == "age" or key(name) in ("from", "row", "a11", "u11") for name in columns
    )
    return named and columns != matrix.rows


def read_records(contents: Contents, choices: Choices) -> list[Record]:
    """The records in one container."""
    found = Findings.of(contents, choices)
    models, others = pairing.gather(found.matrices, bool(choices.split))
    squares = [matrix for matrix in others if matrix.size > 1 or len(contents.items) == 1]
    has_split = any(len(parts) > 1 for parts in models.values())
    if choices.split or not (has_split or found.tables or found.databases):
        models |= {pairing.plain(x.names): {"A": x} for x in squares if x.size}
        order = {id(matrix): position for position, matrix in enumerate(found.matrices)}
        models = dict(
            sorted(models.items(), key=lambda x: min(order[id(m)] for m in x[1].values()))
        )
    used = {id(matrix) for parts in models.values() for matrix in parts.values()}
    records = _records(contents, found, models, choices)
    if not records:
        raise _unrecognised(contents, found, choices)
    for fault in found.faults:
        warn(Notice("passed_over", "passed over: {reason}", reason=fault.notice))
    unused = [x for x in others if id(x) not in used and (x.size > 1 or choices.split)]
    if unused:
        template = "passed over, as no model's U, F or A: {held}"
        warn(Notice("unused_matrices", template, held=_listed(unused)).at(contents.file))
    return records


def read_pair(files: dict[str, Contents], choices: Choices, may_be_whole: bool) -> list[Record]:
    """The records of containers that each hold one matrix of a model: U, F or A.

    With `may_be_whole`, that of U holds A instead if the matrix or its file is so named.
    """
    found, sides = Findings(), {}
    for label, contents in files.items():
        own = Findings.of(contents, choices)
        found.beside += own.beside
        named = [(*pairing.labelled(matrix.names), matrix) for matrix in own.matrices]
        called = {x.matrix for x, _, _ in named if x.matrix} or {matrix_label(contents.stem)}
        if label == "U" and may_be_whole and called == {"A"} and contents.stem != "a":
            label = "A"
        sides[label] = (
            {names: matrix for x, names, matrix in named if x.matrix == label}
            or {pairing.plain(m.names): m for m in own.matrices if m.size}
            or {x.names: x for x in own.matrices[:1]}
        )
        if not sides[label]:
            raise InputError(
                f"{contents.file}: it holds no matrix {label}, but {_listed(contents.items)}"
            )
    models: dict[Names, pairing.Parts] = {}
    for label, matrices in sides.items():
        in_one_object = len({names[:1] for names in matrices}) == 1
        for names, matrix in matrices.items():
            own_names = names[1:] if in_one_object else names
            models.setdefault(() if len(matrices) == 1 else own_names, {})[label] = matrix
    return _records(next(iter(files.values())), found, models, choices)


def _records(
    contents: Contents, found: Findings, models: dict[Names, pairing.Parts], choices: Choices
) -> list[Record]:
    groups = [
        (names, [x._replace(names=(*names, *x.names)) for x in own]) for names, own in found.tables
    ]
    paired = pairing.drafts(models, choices)
    drafts = [draft for _, own in groups for draft in own] + paired
    check_entries(contents.file, sum(draft.size**2 for draft in drafts))
    pairing.annotate(drafts, found.beside, choices)
    ids = _ids(found, paired, contents)
    records, unsplit = [], []
    for draft, model_id in zip(drafts, ids, strict=True):
        # R's bare matrices have always had no interval, and others one year.
        record = Record({"model_id": model_id}, interval=None if contents.kind == "R" else 1.0)
        try:
            check_stages(f"{contents.file}, model {model_id}", draft.size)
            for step in draft.steps:
                step(record)
        except InputError as error:
            record.reject(error)
            if isinstance(error, Unsplit):
                unsplit.append(error)
        records.append(record)
    if unsplit and not found.databases and all(record.problem for record in records):
        several = ""
        if len(unsplit) > 1:
            several = (
                f" The file holds {_listed(found.matrices)}. If these are U and F, name them so. "
                "For the first, the rules give:"
            )
        notice = Notice(
            "needs_split",
            "{reason}.{several}{rules}",
            reason=unsplit[0].notice,
            several=several,
            rules=unsplit[0].rules,
        )
        raise InputError(notice)
    for item in found.databases:
        own = database.records(item, choices)
        if len(found.databases) > 1:
            for record in own:
                record.metadata["model_id"] = " ".join((*pairing.plain(item.names), record.id))
        records += own
    return records


def _ids(found: Findings, paired: list[Draft], contents: Contents) -> list[str]:
    """A model's own names; with those of its sheet or object, where that is needed."""
    own = [(names, draft.names) for names, drafts in found.tables for draft in drafts]
    tables = Counter(name for _, drafts in found.tables for name in {x.names for x in drafts})
    ids = [names if names and tables[names] == 1 else (*outer, *names) for outer, names in own]
    if len(ids) == 1 and not (paired or found.faults):
        ids = [own[0][1]]
    shared = len({draft.names[:1] for draft in paired}) == 1 and not ids
    in_object = any(item.names[:1] == paired[0].names[:1] for item in contents.items if paired)
    ids += [draft.names[1:] if shared and in_object else draft.names for draft in paired]
    unnamed = "1" if contents.kind in ("R", "Python") else contents.stem
    return [" ".join(names) or unnamed for names in ids]


def _listed(items: list[Item] | list[Matrix]) -> str:
    def described(item: Item) -> str:
        name = "$".join(pairing.plain(item.names))
        if isinstance(item, Sheet):
            first = ", ".join(cell[:30] for row in item.top[:1] for cell in row.filled[:10])
            shape = f"{item.height} x {max((len(row.cells) for row in item.top), default=0)}"
            return f"{name or 'a table'} ({shape}, headed {first})"
        if isinstance(item, Matrix):
            shape = f"{item.size} x {item.size}" if item.size else "not square"
            return f"{name or 'a matrix'} ({shape})"
        return f"{name} (a database)"

    more = f"; and {len(items) - 8} more" if len(items) > 8 else ""
    return "; ".join(map(described, items[:8])) + more or "no table or matrix"


def _unrecognised(contents: Contents, found: Findings, choices: Choices) -> InputError:
    if found.faults:
        if len(contents.items) == 1:
            return found.faults[0]
        template = "{reason}. The file holds {held}"
        reason = found.faults[0].notice
        return InputError(Notice("no_model", template, reason=reason, held=_listed(contents.items)))
    if found.matrices:
        try:
            found.matrices[0].load()
        except InputError as error:
            if choices.split or error.notice.code in ("too_many_rows", "several_matrices"):
                return error
    template = "no model was found. It holds {held}. {forms}"
    notice = Notice("no_model", template, held=_listed(contents.items), forms=_EXPECTED)
    return InputError(notice.at(contents.file))
