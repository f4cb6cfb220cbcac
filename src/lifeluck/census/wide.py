"""Turn a row for each individual, with a column for each census, into a row for each census."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.notices import Option
from lifeluck.census.headings import HEADINGS
from lifeluck.census.options import CELLS, as_list
from lifeluck.census.table import Table, day_of, text_of
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import cell_text, key

_HEADING = re.compile(r"(?P<before>\D*?)[\W_]*(?P<time>\d+)[\W_]*(?P<after>\D*)")
_PLAIN = ("", "x", "y", "t", "v", *HEADINGS["year"])  # these only say when


def _split(heading: Any) -> tuple[str, Any] | None:
    """What a column holds and when, as in stage_2001; None if it names no census."""
    text = cell_text(heading)
    day = day_of(text)
    if not np.isnan(day):
        return "date", str(np.datetime64(int(day), "D"))
    found = _HEADING.fullmatch(text)
    return (key(found["before"] + found["after"]), int(found["time"])) if found else None


def lengthened(table: Table, cells: str | None = None) -> Table:
    """The table itself, unless it is wide. `cells` is what unnamed columns hold by default."""
    is_long = table.column("year") is not None or table.options.fate or table.options.next_size
    families: dict[str, dict[Any, Any]] = {}
    for heading in () if is_long else table.frame:
        parts = _split(heading)
        if parts:
            if parts[1] in families.setdefault(parts[0], {}):
                table.fail(f"two columns are for {heading}")
            families[parts[0]][parts[1]] = heading
    families = {name: columns for name, columns in families.items() if len(columns) > 1}
    roles, clock = _roles(table, families, table.options.cells or cells)
    if not roles:
        if table.options.cells:
            template = "{option} is for a table with a column for each census. {headings}"
            table.refuse("not_wide", template, option=Option("cells"), headings=table.headings)
        return table
    frame, options = table.frame, table.options
    times = sorted({time for columns in roles.values() for time in columns})
    long = frame.drop(columns=[h for columns in families.values() for h in columns.values()])
    if options.id is None and table.column("id") is None:
        long = long.assign(id=frame.index)
    long = long.iloc[np.repeat(np.arange(len(frame)), len(times))].copy()
    long[clock] = np.tile(np.array(times), len(frame))
    for role, columns in roles.items():
        lacking = set(times) - set(columns)
        if lacking and role in ("stage", "size"):
            table.fail(f"the census {min(lacking)} has no column for the {role}")
        own = frame[list(columns.values())].set_axis(list(columns), axis=1)
        long[role] = own.reindex(columns=times).to_numpy().ravel()
    named: dict[str, Any] = dict.fromkeys(roles) | {"age" if clock == "age" else "year": clock}
    if options.stage == "age" or not roles.keys() & {"stage", "size"}:
        named["stage"] = "age"
    table.notes.append(f"A column for each of {len(times)} censuses holds {' and '.join(roles)}.")
    table.counts["cells for a census"] = len(long)
    return replace(table, frame=long, options=replace(options, **named))


def _roles(
    table: Table, families: dict[str, dict], cells: str | None
) -> tuple[dict[str, dict], str]:
    """The columns of each role by census, and the name of what their headings count."""
    roles: dict[str, dict] = {}
    for role in (*CELLS, "age", "alive", "survived", "fate"):
        given = [key(name) for name in as_list(getattr(table.options, role)) if name != "age"]
        present = [name for name in given or HEADINGS[role] if name in families]
        if present:
            roles[role] = families[present[0]]
    if not roles.keys() & set(CELLS) and not families.keys() & set(_PLAIN):
        # Alone, age_1 and age_2 say when; beside others they hold the age at a census.
        if "age" not in roles:
            return {}, "year"
        return {cells or _guessed(table, roles["age"]): roles["age"]}, "age"
    name = next((name for name in _PLAIN if name in families), None)
    if name is not None:
        role = cells or _guessed(table, families[name])
        if role in roles:
            template = "two sets of columns hold the {role}: say what {name}... holds, by {option}"
            table.refuse("two_sets", template, role=role, name=name, option=Option("cells"))
        clock = name if name in HEADINGS["year"] else "year"
        return roles | {role: families[name]}, clock
    return roles, "year"


def _guessed(table: Table, columns: dict[Any, Any]) -> str:
    """Words are stages. Numbers with both zeros and blanks are offspring."""
    texts = set(map(text_of, pd.unique(table.frame[list(columns.values())].to_numpy().ravel())))
    if sum(map(numbers.is_number, texts)) < len(texts - {""}) / 2:
        return "stage"
    choices: dict[str, Any] = {role: Option("cells", role) for role in CELLS}
    if not {"0", ""} <= texts or table.options.stages or table.options.dead:
        table.refuse(
            "unknown_cells",
            "the columns for the censuses hold numbers. Say what they are, by {stage}, {size} or "
            "{offspring}",
            **choices,
        )
    table.caution(
        "guessed_cells",
        "The cells are read as offspring, and an empty cell as not alive. Confirm that by "
        "{offspring}, or give {stage}.",
        **choices,
    )
    return "offspring"
