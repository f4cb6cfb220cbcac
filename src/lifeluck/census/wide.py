"""Tables with a row for each individual and a column for each census."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.notices import Option
from lifeluck.census.codes import code_of, label_of
from lifeluck.census.headings import HEADINGS, IGNORE
from lifeluck.census.options import as_list
from lifeluck.census.table import Table, column_option
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import key
from lifeluck.sources.table import dates, units
from lifeluck.sources.table.column import Column, factorised

Family = dict[str, str]  # the headings of the columns that hold one thing, by the census's time

STATES = ("stage", "size", "offspring")
UNSEEN = "0"  # in a table of capture codes
_HEADING = re.compile(
    r"(?P<before>\D*?)[\W_]*(?P<time>\d{4}[-/–_]\d\d(?:\d\d)?|\d+)[\W_]*(?P<after>\D*)"
)
_DATED = re.compile(r"(?P<before>[^\W\d_]*)[\W_]*(?P<time>\d.*)")
_PLAIN = ("", "x", "y", "t", "v", *HEADINGS["year"])  # these only say when
_CLOCKS = (*HEADINGS["year"], *units.YEARS)


def lengthened(table: Table, cells: str | None = None, recaptures: bool = False) -> Table:
    """Return a wide table with a row for each individual and census, and any other as it is.

    `cells` is what columns that name only their census hold, unless the user says.
    A table of capture codes also stays as it is, but is marked as one. If `recaptures` are
    to be fitted, digits among zeros are such codes even where some cells are empty.
    """
    given = table.options.cells
    if _has_history_column(table):
        return replace(table, capture_histories=True)
    families = {} if _is_long(table) else _families(table)
    meanings = _meanings(table, families)
    unnamed = _unnamed_family(families, meanings)
    if unnamed is not None:
        _refuse_stray_census(table, families[unnamed])
        holds = given or cells or _guessed(table, families[unnamed], unnamed, recaptures)
        if holds == "captures" and "offspring" not in meanings:
            return replace(table, capture_histories=True, occasions=families[unnamed])
        holds = "stage" if holds == "captures" else holds
        if holds in meanings:
            table.refuse(
                "two_sets",
                "two sets of columns seem to hold the {holds}. Say what the columns such as "
                "{heading} hold, by {option}",
                holds=holds,
                heading=next(iter(families[unnamed].values())),
                option=Option("cells"),
            )
        meanings = {meaning: name for meaning, name in meanings.items() if name != unnamed}
        meanings[holds] = unnamed
    if not meanings.keys() & set(STATES):
        if given:
            template = "{option} is for a table with a column for each census. {headings}"
            table.refuse("not_wide", template, option=Option("cells"), headings=table.headings)
        return table
    if "stage" in meanings and (given == "captures" or _has_unseen(table, families, meanings)):
        if "offspring" not in meanings:
            return replace(table, capture_histories=True, occasions=families[meanings["stage"]])
        options = replace(table.options, unseen=[*as_list(table.options.unseen), UNSEEN])
        table = replace(table, options=options, capture_histories=True)
    return _long(table, families, meanings, unnamed)


def _has_header(table: Table) -> bool:
    return any(column.heading for column in table.cells.values())


def _has_history_column(table: Table) -> bool:
    """Return True if a column of capture histories is named, or is there in place of years."""
    if "history" in table.named:
        return True
    return bool(table.candidates("history")) and not _is_long(table)


def _is_long(table: Table) -> bool:
    """Return True if one column says when, and another says in what state."""
    if "year" in table.named:
        return True
    if any(name in table.named and _has_one_column(table, name) for name in ("fate", "next_size")):
        return True
    return bool(table.candidates("year")) and any(
        _has_one_column(table, meaning) for meaning in (*STATES, "fate")
    )


def _has_one_column(table: Table, meaning: str) -> bool:
    if meaning not in table.named:
        return bool(table.candidates(meaning))
    return key(table.named[meaning][0]) in map(key, table.cells)


def _split(heading: str) -> tuple[str, str] | None:
    """Return what a column holds and when, as in stage_2001. Return None if it names no census."""
    if dates.is_date(heading) and not _HEADING.fullmatch(heading):
        return "date", heading
    found = _HEADING.fullmatch(heading)
    if found and found["before"].strip(" _-.").casefold() and dates.is_month(heading):
        return "date", heading  # such as May 2015
    if found:
        time = found["time"]
        return key(found["before"] + found["after"]), str(int(time)) if time.isdecimal() else time
    found = _DATED.fullmatch(heading)
    if found and dates.is_date(found["time"]):
        return key(found["before"]), found["time"]
    return None


def _families(table: Table) -> dict[str, Family]:
    """Group the columns that name a census by what they hold."""
    named = [name for meaning in ("id", "count", IGNORE) for name in table.named.get(meaning, ())]
    taken = table.positions_of(named)
    free = {name: column for name, column in table.cells.items() if column.position not in taken}
    if not _has_header(table):
        return _in_order(_occasions_without_header(free))
    families: dict[str, Family] = {}
    for heading, column in free.items():
        parts = _split(code_of(column.heading))
        if parts is not None:
            holds, time = parts
            if time in families.setdefault(holds, {}):
                table.fail(f"two columns are for the same census as {column.heading}")
            families[holds][time] = heading
    families = {name: family for name, family in families.items() if len(family) > 1}
    if families:
        return families
    months = [name for name in free if key(name) in dates.MONTHS]
    if len(months) > 2:
        steps = np.diff([dates.MONTHS[key(name)] for name in months]) % 12
        times = np.append(1, 1 + np.cumsum(steps))
        return {"month": dict(zip(map(str, times), months, strict=True))}
    if table.options.cells == "captures":  # The headings say nothing, so only their order counts.
        short = {x: c for x, c in free.items() if all(len(code_of(t)) < 3 for t in c.texts)}
        return _in_order(_occasions_without_header(short))
    return {}


def _in_order(headings: list[str]) -> dict[str, Family]:
    return {"": {str(time): name for time, name in enumerate(headings, 1)}} if headings else {}


def _occasions_without_header(columns: dict[str, Column]) -> list[str]:
    """Return the columns that hold censuses, between any ids before them and any counts after.

    They are those with zeros or empty cells, and before them those with no other codes: everybody
    may have been seen at the first census, but not at the last.
    """
    labels = {name: set(map(code_of, column.texts)) for name, column in columns.items()}
    names = list(labels)
    sparse = [k for k, name in enumerate(names) if labels[name] & {UNSEEN, ""}]
    if not sparse:
        return []
    start, codes = sparse[0], set().union(*(labels[names[k]] for k in sparse))
    while start > 0:
        before = labels[names[start - 1]]
        are_repeated_numbers = len(before) < len(columns[names[0]]) / 2 and "" in codes
        if not (before <= codes or (are_repeated_numbers and columns[names[start - 1]].is_numeric)):
            break
        start -= 1
    return names[start : sparse[-1] + 1]


def _refuse_stray_census(table: Table, family: Family) -> None:
    """Stop at a column that looks like its neighbours, but whose heading is not like theirs."""
    labels = _labels_in(table, family)
    positions = [table.cells[heading].position for heading in family.values()]
    named = [key(name) for names in table.named.values() for name in names]
    for heading, column in table.cells.items():
        is_beside = column.position in (min(positions) - 1, max(positions) + 1)
        if not is_beside or key(heading) in named or key(column.heading) in named:
            continue
        own = set(map(code_of, column.texts))
        has_no_name = not code_of(column.heading) or re.search(r"\d", column.heading)
        if has_no_name and len(own) > 1 and own <= labels and _has_header(table):
            table.refuse(
                "unclear_column",
                "the column {heading} looks like one more census, but its heading is not like the "
                "others. Correct it, or give {ignore}",
                heading=heading,
                ignore=column_option(IGNORE, heading),
            )


def _meanings(table: Table, families: dict[str, Family]) -> dict[str, str]:
    """Return the name of the family that has each meaning."""
    meanings = {}
    ignored = [key(name) for name in table.named.get(IGNORE, ())]
    for meaning in HEADINGS.keys() - {"id", "year", "count", "history"}:
        names = [key(name) for name in table.named.get(meaning, ())] or HEADINGS[meaning]
        present = [name for name in names if name in families and name not in ignored]
        if present:
            meanings[meaning] = present[0]
    return dict(sorted(meanings.items()))


def _unnamed_family(families: dict[str, Family], meanings: dict[str, str]) -> str | None:
    """Return the family whose headings say only when, if there is one."""
    for name in _PLAIN:
        if name in families and name not in meanings.values():
            return name
    if meanings.keys() & set(STATES):
        return None
    # Alone, age_1 and age_2 say when. Beside others they hold the age at a census.
    if "age" in meanings:
        return meanings["age"]
    if len(families) == 1 and len(next(iter(families.values()))) > 2:
        return next(iter(families))
    return None


def _labels_in(table: Table, family: Family) -> set[str]:
    texts = {text for heading in family.values() for text in table.cells[heading].texts}
    return set(map(code_of, texts))


def _has_unseen(table: Table, families: dict[str, Family], meanings: dict[str, str]) -> bool:
    """Return True if zeros fill the cells that are not stages, and nobody says what they are."""
    options = table.options
    said = [*as_list(options.stages), *as_list(options.dead), *(options.merge or {})]
    labels = _labels_in(table, families[meanings["stage"]])
    return UNSEEN in labels and "" not in labels and UNSEEN not in map(label_of, said)


def _guessed(table: Table, family: Family, name: str, recaptures: bool) -> str:
    """Words are stages, and codes among zeros are captures. Numbers with blanks are offspring."""
    labels = _labels_in(table, family)
    given = labels - {""}
    # Where empty cells mark the dead, the last census has some.
    last_has_empty = "" in map(code_of, table.cells[list(family.values())[-1]].texts)
    zero_is_unseen = UNSEEN in labels and (recaptures or not last_has_empty)
    if sum(map(numbers.is_number, given)) < len(given) / 2:
        return "captures" if zero_is_unseen else "stage"
    are_few = len(given) < 6 and not _has_header(table)
    is_short = all(len(label) == 1 for label in given) or are_few
    if zero_is_unseen and is_short and name != "age":
        return "captures"
    if given == {"1"}:
        return "captures"
    choices: dict[str, Any] = {holds: Option("cells", holds) for holds in (*STATES, "captures")}
    if not {UNSEEN, ""} <= labels or table.options.stages or table.options.dead:
        table.refuse(
            "unknown_cells",
            "the columns for the censuses hold numbers. Say what they are, by {stage}, {size}, "
            "{offspring} or {captures}",
            **choices,
        )
    table.caution(
        "guessed_cells",
        "The cells are read as offspring, and an empty cell as not alive. Confirm that by "
        "{offspring}, or give {stage}, or {captures} if 0 means not seen.",
        **choices,
    )
    return "offspring"


def time_column(table: Table, times: list[str], family: Family, rows: int = 1) -> Column:
    """Return the times of the censuses as a column, under the word that their headings use."""
    heading = table.cells[next(iter(family.values()))].heading
    words = units.words(heading)
    unit = next((word for word in words if word in _CLOCKS and len(word) > 1), "")
    if key(heading) in dates.MONTHS:
        unit = "month"
    name = "age" if words[:1] == ["age"] else "census"
    codes = np.tile(np.arange(len(times)), rows)
    row_numbers = np.repeat(table.row_numbers[:rows], len(times))
    return Column(table.place, name, 0, codes, times, row_numbers, unit)


def _long(
    table: Table, families: dict[str, Family], meanings: dict[str, str], unnamed: str | None
) -> Table:
    """Stack each family into one column, and repeat the other columns."""
    used = [families[name] for name in meanings.values()]
    times = list(dict.fromkeys(time for family in used for time in family))
    if all(time.isdecimal() for time in times):
        times.sort(key=int)
    state = next(meaning for meaning in STATES if meaning in meanings)
    lacking = [time for time in times if time not in families[meanings[state]]]
    if lacking and state != "offspring":
        table.fail(f"the census {lacking[0]} has no column for the {state}")

    rows = np.repeat(np.arange(len(table)), len(times))
    row_numbers = table.row_numbers[rows]
    stacked = {name: family for name, family in families.items() if family.keys() & set(times)}
    in_families = {heading for family in stacked.values() for heading in family.values()}
    cells = {
        heading: replace(column, codes=column.codes[rows], row_numbers=row_numbers)
        for heading, column in table.cells.items()
        if heading not in in_families
    }
    named = {meaning: names for meaning, names in table.named.items() if meaning not in meanings}

    beyond = 1 + max(column.position for column in table.cells.values())

    def add(heading: str, column: Column, meaning: str | None) -> None:
        while heading in cells:
            heading += "*"
        position = beyond + len(cells)
        cells[heading] = replace(column, heading=heading, position=position)
        if meaning is not None:
            named[meaning] = [heading]

    meaning_of = {name: meaning for meaning, name in meanings.items()}
    for name, family in stacked.items():
        heading = meaning_of[name] if name == unnamed else name
        add(heading, _stacked(table, family, times), meaning_of.get(name))
    clock = time_column(table, times, families[meanings[state]], len(table))
    add(clock.heading, clock, "age" if clock.heading == "age" else "year")
    if not table.ids():
        if table.column("count") is not None:
            table.refuse(
                "counts_in_wide",
                "{heading} may count the individuals of a row, but each needs a row of its own. "
                "If it counts something else, give {option}",
                heading=table.column("count"),
                option=column_option(IGNORE, str(table.column("count"))),
            )
        add("row", Column(table.place, "", 0, rows, table.row_numbers, row_numbers), "id")
    options = table.options
    if state == "offspring":
        options = replace(options, stage="age")
    held = " and ".join(meaning for meaning in (*STATES, "fate", "age") if meaning in meanings)
    table.note(f"A column for each of {len(times)} censuses holds {held}.")
    table.counts["cells for a census"] = len(rows)
    return replace(table, cells=cells, row_numbers=row_numbers, named=named, options=options)


def _stacked(table: Table, family: Family, times: list[str]) -> Column:
    """Return a family's cells as one column, row after row."""
    texts = [""]  # for a census that the family lacks
    codes = np.zeros((len(table), len(times)), int)
    for k, time in enumerate(times):
        if time in family:
            column = table.cells[family[time]]
            codes[:, k] = len(texts) + column.codes
            texts += column.texts
    recoded, distinct = factorised(texts)
    # Stages are numbered in the order in which the rows name them.
    codes, order = pd.factorize(recoded[codes.ravel()])
    values = [distinct[code] for code in order]
    row_numbers = np.repeat(table.row_numbers, len(times))
    return replace(column, codes=codes, values=values, row_numbers=row_numbers)
