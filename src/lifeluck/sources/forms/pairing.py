"""Gather matrices into models by their names, with what the tables beside them say."""

from collections import defaultdict
from functools import partial

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Matrix, Names, Position, Sheet, same_name
from lifeluck.sources.forms.assembly import assemble
from lifeluck.sources.forms.choices import Choices
from lifeluck.sources.forms.drafts import Draft, Step
from lifeluck.sources.forms.matrix_names import Label, label_in
from lifeluck.sources.forms.model_table import (
    IDS,
    SAMPLE_SIZES,
    STAGES,
    ModelTable,
    is_about_models,
)
from lifeluck.sources.record import Record

Parts = dict[str, Matrix]


def labelled(names: Names) -> tuple[Label, Names]:
    """Return the best label among the names, and the model's own names: all the rest."""
    labels = [label_in(name) for name in names]
    best = max(range(len(names)), key=lambda k: (labels[k].rank, k), default=0)
    if not names or not labels[best].matrix:
        return Label(), plain(names)
    return labels[best], plain((*names[:best], labels[best].rest, *names[best + 1 :]))


def plain(names: Names) -> Names:
    return tuple(filter(None, names))


def gather(matrices: list[Matrix], are_whole: bool) -> tuple[dict[Names, Parts], list[Matrix]]:
    """Return the models whose matrices are labelled, and the other matrices.

    If the user says that they `are_whole`, names like "high survival" are no labels.
    """
    groups: dict[Names, list[tuple[Label, Matrix]]] = defaultdict(list)
    spellings: dict[Names, Names] = {}
    others = []
    for matrix in matrices:
        label, names = labelled(matrix.names)
        if label.matrix in ("U", "F", "C") and are_whole and label.rest and not label.is_sure:
            label = Label()
        if label.matrix:
            names = spellings.setdefault(tuple(map(same_name, names)), names)
            groups[names].append((label, matrix))
        else:
            others.append(matrix)
    _join_only_halves(groups)
    others += _take_out_whole_transitions(groups)
    _share_halves(groups)
    # Beside a matrix "site B", the A of "site A" is part of a name and not a label.
    as_a = {(*x.names[:-1], x.names[-1].replace("B", "A")) for x in others if x.names}
    models = {}
    for names, members in groups.items():
        found = {label.matrix for label, _ in members}
        in_series = "U" not in found and any(x.names in as_a for _, x in members)
        is_model = len(found - {"C"}) > 1 or any(label.is_sure for label, _ in members)
        if found == {"A"} and len(members) == 1 and not in_series:
            label, matrix = members[0]
            models[names if names and not label.rest else plain(matrix.names)] = {"A": matrix}
        elif is_model and not in_series:
            models[names] = _best(members)
            others += [x for label, x in members if x is not models[names][label.matrix]]
        else:
            others += [matrix for _, matrix in members]
    return models, others


def _best(members: list[tuple[Label, Matrix]]) -> Parts:
    """Return one matrix of each kind: of rivals such as matF and matR, the more plainly named."""
    best: dict[str, tuple[Label, Matrix]] = {}
    for label, matrix in sorted(members, key=lambda pair: pair[0].rank, reverse=True):
        rival, chosen = best.setdefault(label.matrix, (label, matrix))
        if chosen is not matrix and rival.rank == label.rank:
            raise InputError(
                f"{matrix.place}: a second matrix {label.matrix}, beside {chosen.place}. "
                "Keep one, or give each model's matrices names like U_2019 and F_2019"
            )
    return {label: matrix for label, (_, matrix) in best.items()}


def _join_only_halves(groups: dict[Names, list[tuple[Label, Matrix]]]) -> None:
    """Pair a file's only U with its only F, if the rest of their names is words, not years."""
    halves = [
        (x, names) for names, members in groups.items() for x, _ in members if x.matrix in "UF"
    ]
    if sorted(label.matrix for label, _ in halves) == ["F", "U"]:
        (_, first), (_, second) = halves
        if first != second and not any(map(str.isdigit, "".join(x.rest for x, _ in halves))):
            shared = tuple(a for a, b in zip(first, second, strict=False) if a == b)
            groups[shared] = groups.pop(first) + groups.pop(second) + groups.get(shared, [])


def _take_out_whole_transitions(groups: dict[Names, list[tuple[Label, Matrix]]]) -> list[Matrix]:
    """Take out and return matrices called "transition", which are A if there is no F or A."""
    members = [member for own in groups.values() for member in own]
    if not all(x.matrix == "U" and "transition" in " ".join(m.names).lower() for x, m in members):
        return []
    groups.clear()
    return [matrix for _, matrix in members]


def _share_halves(groups: dict[Names, list[tuple[Label, Matrix]]]) -> None:
    """Give one F to each of a list of U beside it, and one U to each of a list of F."""
    only = {names: own[0] for names, own in groups.items() if len(own) == 1}
    shared = set()
    for names, (label, matrix) in only.items():
        outer = only.get(names[:-1])
        if names and outer and not (label.rest or outer[0].rest):
            is_member = matrix.names[-1] == names[-1]
            if is_member and {label.matrix, outer[0].matrix} == {"U", "F"}:
                groups[names].append(outer)
                shared.add(names[:-1])
    for names in shared:
        del groups[names]


def drafts(models: dict[Names, Parts], choices: Choices) -> list[Draft]:
    return [
        Draft(names, max(x.size for x in parts.values()), [partial(_fill, parts, choices)])
        for names, parts in models.items()
    ]


def _fill(parts: Parts, choices: Choices, record: Record) -> None:
    assemble(record, parts, choices)


def annotate(drafts: list[Draft], sheets: list[Sheet], choices: Choices) -> list[Sheet]:
    """Let each model read the tables beside it: a row for it, for all, or for each stage.

    Returns the tables that some model reads.
    """
    used: list[Sheet] = []
    below: dict[Names, list[Draft]] = defaultdict(list)
    for draft in drafts:
        for depth in range(len(draft.names) + 1):
            below[draft.names[:depth]].append(draft)
    for sheet in sorted(sheets, key=lambda sheet: -len(sheet.names)):  # the nearest comes last
        names = plain(sheet.names)
        names = names if sheet.loose and not is_about_models(sheet) else names[:-1]
        members = below.get(names) or below.get(labelled(names)[1], [])
        if not members or not sheet.top:
            continue
        table = ModelTable(sheet, sheet.top[0], choices)
        height = sheet.height - 1 if table.header.number else sheet.height
        about_models = sheet.loose or is_about_models(sheet)
        positions = _rows_of(members, len(names), height)
        for k, draft in enumerate(members):
            steps: list[Step] = []
            if about_models and positions:
                is_own = height > 1 or len(members) == 1
                steps.append(partial(_describe, table, positions[k], is_own))
            elif about_models and table.has_interval:
                note = f"{height} intervals are given for {len(members)} models, so none is used"
                steps.append(partial(Record.add_note, note=note))
            if height in (1, draft.size) and set(table.keys) & {*STAGES, *SAMPLE_SIZES}:
                steps.append(partial(_describe_stages, table, draft.size))
            draft.steps[:0] = steps
            if steps and not (used and used[-1] is sheet):
                used.append(sheet)
    return used


def _rows_of(drafts: list[Draft], depth: int, height: int) -> list[int]:
    """Return each model's row in a table beside them, by its place in a list with any gaps."""
    if height == 1:
        return [0] * len(drafts)
    places = [x.names[-1] for x in drafts if len(x.names) > depth]
    rows = [int(place) - 1 for place in places if isinstance(place, Position)]
    if len(set(rows)) == len(drafts) and max(rows) < height:
        return rows
    return list(range(height)) if height == len(drafts) else []


def _describe(table: ModelTable, position: int, is_own: bool, record: Record) -> None:
    rows = table.sheet.rows[1:][position : position + 1]
    table.describe(record, rows)
    column = table.column(*IDS) if is_own and rows else None
    if column is not None and rows[0][column]:
        record.metadata["model_id"] = rows[0][column]


def _describe_stages(table: ModelTable, size: int, record: Record) -> None:
    column = table.column(*STAGES)
    if column is not None:
        record.stages = [row[column] for row in table.sheet.rows[1:]]
    column = table.column(*SAMPLE_SIZES)
    if column is not None:
        counts = [table.sheet.number(row, column) for row in table.rows]
        record.metadata["sample_sizes"] = counts * size if len(counts) == 1 else counts
