"""Life tables kept as two grids, of survival and of fertility, by age and by year or site."""

import re
from collections import defaultdict

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Item, Matrix, Names, Sheet
from lifeluck.sources.containers.numbers import is_missing, is_number
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.life_table.ages import age_parts

Grid = dict[str, dict[str, str]]  # the cell of each model and age
_YEAR = re.compile(r"X?(1[6-9]|20)\d\d(\D.*)?")


def joined_grids(items: list[Item]) -> list[Item]:
    """Return the items, with each set of grids such as px and fx made into one life table."""
    sets: dict[Names, dict[str, tuple[Item, Grid]]] = defaultdict(dict)
    for item in items:
        role = headings.role(item.names[-1]) if item.names else ""
        if role in (*headings.SURVIVALS, *headings.FERTILITIES):
            grid = _grid(item)
            if grid:
                sets[item.names[:-1]][item.names[-1]] = item, grid
    for names, members in sets.items():
        roles = {headings.role(name) for name in members}
        if roles & {*headings.SURVIVALS} and roles & {*headings.FERTILITIES}:
            parts = [item for item, _ in members.values()]
            grids = {name: grid for name, (_, grid) in members.items()}
            place = f"{parts[0].place} with {', '.join(list(members)[1:])}"
            items = [item for item in items if not any(item is part for part in parts)]
            items.append(_life_table(place, names, grids))
    return items


def _grid(item: Item) -> Grid | None:
    """Return the cells of a table with ages along one side, and other names along the other."""
    if isinstance(item, Matrix):
        if not (item.rows and item.columns) or item.rows == item.columns:
            return None
        cells = [row.cells for row in item.as_sheet().rows[1:]]
        side, top = item.rows, item.columns
    elif isinstance(item, Sheet) and not item.loose and 2 < item.height < 2000:
        header, *rows = [row for row in item.rows if len(row.filled) > 1] or item.rows
        top = header.filled[1:] if header[0] else header.filled
        side = [row[0] for row in rows]
        cells = [[row[k + 1] for k in range(len(top))] for row in rows]
    else:
        return None
    if not all(is_number(cell) or is_missing(cell) for row in cells for cell in row):
        return None
    if any(headings.role(name) in (*headings.SURVIVALS, *headings.FERTILITIES) for name in top):
        return None
    if _are_ages(side) and not _are_ages(top):
        cells = [list(column) for column in zip(*cells, strict=True)]
        side, top = top, side
    elif _are_ages(side) or not _are_ages(top):
        return None
    if len(set(side)) < len(side) or len(set(top)) < len(top):
        return None
    return {name: dict(zip(top, row, strict=True)) for name, row in zip(side, cells, strict=True)}


def _are_ages(names: list[str]) -> bool:
    return len(names) > 1 and all(age_parts(name) and not _YEAR.fullmatch(name) for name in names)


def _life_table(place: str, names: Names, grids: dict[str, Grid]) -> Sheet:
    first, *others = grids.values()
    if any(grid.keys() != first.keys() for grid in others):
        raise InputError(f"{place}: survival and fertility are not for the same years or sites")
    by_year = all(_YEAR.fullmatch(model) for model in first)
    cells = [["model_id", "year" if by_year else "", "age", *grids]]
    for model in first:
        ages = dict.fromkeys(age for grid in grids.values() for age in grid[model])
        for age in ages:
            rates = [grid[model].get(age, "") for grid in grids.values()]
            cells.append([model, model if by_year else "", age, *rates])
    return Sheet.of_cells(place, names or ("",), cells)
