"""Read capture histories: a column of strings such as 0110, or a table of codes."""

import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Option
from lifeluck.census import codes
from lifeluck.census.census_calendar import years_per_step
from lifeluck.census.headings import IGNORE
from lifeluck.census.options import as_list
from lifeluck.census.recapture import captures as symbol
from lifeluck.census.recapture.captures import MOST_OCCASIONS, Captures
from lifeluck.census.rows import refuse_needless_options
from lifeluck.census.stage_labels import StateReader
from lifeluck.census.table import Table, column_option, first
from lifeluck.census.times import Clock, is_even, read_times, uneven_censuses
from lifeluck.census.unused_columns import (
    DEATH,
    LOSS,
    may_be_counts,
    refuse_counts,
    refuse_marks_to_leave_out,
    unused_headings,
)
from lifeluck.census.wide import UNSEEN, time_column
from lifeluck.sources.containers.numbers import is_missing
from lifeluck.sources.table.units import words

NOT_SOUGHT = "."  # as in MARK
NO_USE_HERE = ("last_census", "censused_by", "cohort", "blank_is_zero", "duplicates")
SYMBOLS = {  # by what a cell says in place of a stage
    codes.EMPTY: symbol.NOT_SOUGHT,
    codes.DEAD: symbol.FOUND_DEAD,
    codes.ALIVE: symbol.SEEN_STAGE_UNKNOWN,
    codes.UNKNOWN: symbol.SEEN_STAGE_UNKNOWN,
    codes.UNSEEN: symbol.UNSEEN,
}


def read_histories(table: Table) -> Captures:
    """Read a table that has a column of histories, or a column of codes for each occasion."""
    refuse_needless_options(table, "stage")
    for name in NO_USE_HERE:
        if getattr(table.options, name):
            template = "{option} does not apply to capture histories"
            table.refuse("needless_option", template, option=Option(name))
    if table.occasions:
        used = list(table.occasions.values())
        cells, labels = _from_columns(table, used)
        times, clock = _times(table)
    else:
        used = as_list(table.column("history"))
        cells, labels = _from_strings(table, used[0])
        times, clock = np.arange(1.0, cells.shape[1] + 1), Clock("year")
    symbols, stages = _symbols(table, cells, labels)
    symbols, occasions, step = _on_even_occasions(table, symbols, times, clock)
    counts, count_headings = _counts(table)
    censored = table.column("censored")
    removed = (counts < 0) | (codes.Codes(table).truths(censored) == 1)
    _account_for_columns(table, [*used, *count_headings, *as_list(censored)], symbols)
    _warn_of_repeated_id(table)
    _end_at_death(table, symbols)
    _stop_following(table, symbols, removed, np.abs(counts))
    interval = years_per_step(table, clock, step)
    captures = Captures(symbols, np.abs(counts), np.arange(len(table)), stages, occasions, interval)
    table.count("left out: a count of 0", counts == 0)
    return captures.part(counts != 0)


def _from_strings(table: Table, heading: str) -> tuple[Array, list[str]]:
    """Return the number of each occasion's label, a row a history, and the labels."""
    column = table.cells[heading]
    histories: list = column.texts
    if any("," in text or " " in text for text in histories):
        histories = [re.split(r"\s*,\s*|\s+", text) for text in histories]
    lengths = np.array([len(history) for history in histories])[column.codes]
    has_zero_in_front = any(text.startswith("0") for text in column.texts)
    usual = Counter(lengths.tolist()).most_common(1)[0][0] if has_zero_in_front else lengths.max()
    if (lengths != usual).any():
        position = first(lengths != usual)
        problem = f"has {lengths[position]} occasions, but others have {usual}"
        if not has_zero_in_front and column.is_numeric:
            problem += (
                ". Histories that were stored as numbers lose their leading zeros: store them as "
                'text, as by colClasses = "character" in R or dtype=str in pandas'
            )
        table.fail(f'the history "{column.text(position)}" {problem}', position)
    if not 1 < usual <= MOST_OCCASIONS:
        table.fail(
            f"a history needs from 2 to {MOST_OCCASIONS:,} occasions, but these have {usual}"
        )
    if isinstance(histories[0], str):
        letters = np.array(histories, f"U{usual}").view(np.uint32)
        numbers, distinct = pd.factorize(letters)
        labels = [chr(letter) for letter in distinct]
    else:
        numbers, distinct = pd.factorize(np.array(histories, object).ravel())
        labels = list(distinct)
    cells = numbers.astype(np.int16).reshape(len(histories), usual)[column.codes]
    declared = _declared_codes(table)
    for number, label in enumerate(labels):
        if not (label.isalnum() or label == NOT_SOUGHT or label in declared):
            position = first((cells == number).any(axis=1))
            table.fail(
                f'the history "{column.text(position)}" holds "{label}". Write 0 for not seen, a '
                "letter or digit for a stage, and a dot if nobody looked",
                position,
            )
    _refuse_live_dead_pairs(table, cells, labels)
    return cells, labels


def _refuse_live_dead_pairs(table: Table, cells: Array, labels: list[str]) -> None:
    """Stop at MARK's LDLD format, in which every second digit is a recovery of the dead."""
    if set(labels) != {"0", "1"} or cells.shape[1] % 2 or cells.shape[1] < 6:
        return
    ones = cells == labels.index("1")
    followed = ones & (np.cumsum(ones[:, ::-1], axis=1)[:, ::-1] > 1)
    starts = ones.argmax(axis=1)
    if len(cells) > 5 and followed.any() and not followed[:, 1::2].any() and not (starts % 2).any():
        table.refuse(
            "live_dead_format",
            "the histories seem to have two digits for each occasion, for the living and the dead "
            "(MARK's LDLD format). Write one character for each occasion, with D at the first "
            "occasion after a death, and give {option}",
            option=Option("dead", "D"),
        )


def _from_columns(table: Table, headings: list[str]) -> tuple[Array, list[str]]:
    labels: dict[str, int] = {}
    cells = np.empty((len(table), len(headings)), np.int16)
    declared = pd.to_numeric(pd.Series(_declared_codes(table), dtype=object), errors="coerce")
    for occasion, heading in enumerate(headings):
        column = table.cells[heading]
        if len(column.texts) > 500:
            table.fail(f"{heading} has {len(column.texts)} different codes, too many for stages")
        numbers = [labels.setdefault(codes.code_of(text), len(labels)) for text in column.texts]
        cells[:, occasion] = np.array(numbers)[column.codes]
        values = column.numbers_or_nan
        is_declared = np.isin(values, declared.dropna())
        is_label = np.array([_is_label(text) for text in column.texts])[column.codes]
        is_whole = (values >= 0) & (values % 1 == 0)
        is_code = np.where(np.isnan(values), is_label, is_whole | is_declared)
        problem = "is not a capture code: write 0 for not seen, or else the stage"
        table.require(is_code, heading, problem)
    return cells, list(labels)


def _is_label(text: str) -> bool:
    """Return False for a spreadsheet's error, such as #DIV/0!."""
    return is_missing(text) or not text.startswith("#")


def _declared_codes(table: Table) -> list[Any]:
    """Return the codes that the user gives for the dead, the unknown and the unseen."""
    options = table.options
    return [*as_list(options.dead), *as_list(options.missing), *as_list(options.unseen)]


def _times(table: Table) -> tuple[Array, Clock]:
    family = table.occasions
    return read_times(table, time_column(table, list(family), family))


def _symbols(table: Table, cells: Array, labels: list[str]) -> tuple[Array, list[str]]:
    """Return the symbol of each cell, and the names of the stages in their natural order."""
    reader = StateReader(table, "stage")
    given = {UNSEEN: codes.UNSEEN} | reader.codes.given("", is_state=True)
    has_zeros = UNSEEN in labels
    found = np.zeros(len(labels), np.int16)
    for number in sorted(range(len(labels)), key=lambda k: (len(labels[k]), labels[k])):
        try:
            stage = reader.stage(labels[number], given)
        except InputError as error:
            table.fail(error.notice, first((cells == number).any(axis=1)))
        if stage >= 0:
            found[number] = symbol.seen_in(np.array(stage))
        elif stage == -codes.EMPTY and not has_zeros:
            found[number] = symbol.UNSEEN
        else:
            found[number] = SYMBOLS[-stage]
    reader.refuse_unused_merges()
    if symbol.NOT_SOUGHT in found:
        table.note("A dot or an empty cell means that nobody looked for that individual then.")
    _warn_of_stray_codes(table, cells, labels, found)
    return found[cells], reader.names


def _warn_of_stray_codes(table: Table, cells: Array, labels: list[str], found: Array) -> None:
    """Warn of a code that stands in only one or two of many histories, as a slip would."""
    uses = np.bincount(cells.ravel(), minlength=len(labels))
    for number in np.flatnonzero((found >= symbol.FIRST_STAGE) & (uses <= 2)):
        if uses[found >= symbol.FIRST_STAGE].sum() >= 30 and not table.options.stages:
            table.caution(
                "rare_code",
                'The code "{label}" is rare (see row {row}), and is read as a stage of its own. If '
                "it is a slip, correct it, or join it to another stage by {merge}.",
                label=labels[number],
                row=table.row_numbers[first((cells == number).any(axis=1))],
                merge=Option("merge"),
            )


def _on_even_occasions(
    table: Table, symbols: Array, times: Array, clock: Clock
) -> tuple[Array, list[str], float]:
    """Put the columns in order, and add one for each occasion that the table passes over."""
    if len(np.unique(times)) < len(times):
        table.fail("two columns of codes are of one census. Join them into one column")
    order = np.argsort(times)
    times, symbols = times[order], symbols[:, order]
    step = float(np.diff(times).min())
    if not is_even(times):
        table.fail(uneven_censuses(times, clock))
    ticks = ((times - times[0]) / step).round().astype(int)
    names = [clock.name(times[0] + step * tick) for tick in range(ticks[-1] + 1)]
    if len(ticks) < len(names):
        every = np.full((len(symbols), len(names)), symbol.NOT_SOUGHT, symbols.dtype)
        every[:, ticks] = symbols
        symbols = every
    for census in as_list(table.options.skip_census):
        if codes.label_of(census) not in names:
            table.refuse(
                "unmatched_census",
                "{option} names no occasion. They are {names}",
                option=Option("skip_census", census),
                names=", ".join(names),
            )
        symbols[:, names.index(codes.label_of(census))] = symbol.NOT_SOUGHT
    return symbols, names, step


def _counts(table: Table) -> tuple[Array, list[str]]:
    """Return how many individuals each row stands for, and the columns that say so.

    As in MARK, a count is negative for individuals that were not released again.
    """
    headings = table.named_columns("count") or as_list(table.column("count"))
    counts = np.zeros(len(table)) if headings else np.ones(len(table))
    for heading in headings:
        own = table.cells[heading].numbers()
        is_count = (own % 1 == 0) & (np.abs(own) < 1e15)
        table.require(is_count, heading, "is not a whole number of individuals")
        table.require(own * counts >= 0, heading, "differs in sign from another count of its row")
        counts += own
    return counts, headings


def _account_for_columns(table: Table, used: list[str], symbols: Array) -> None:
    has_counts = table.column("count") is not None
    for heading in unused_headings(table, [*used, *table.ids()]):
        refuse_marks_to_leave_out(table, heading)
        column = table.cells[heading]
        if not has_counts and not table.ids() and may_be_counts(table, heading):
            is_summary = len(np.unique(symbols, axis=0)) > 0.9 * len(symbols) and len(table) < 500
            if is_summary or not column.heading:
                refuse_counts(table, heading)
        said = {word for text in [heading, *column.texts[:20]] for word in words(text)}
        if said & (DEATH | LOSS) and 1 < len(column.values) <= 20:
            table.refuse(
                "unclear_column",
                "the column {heading} may mark individuals that died in the hand or were removed. "
                "If it is 1 for those that were not released after their last capture, give "
                "{censored}; if it does not bear on that, {ignore}",
                heading=heading,
                censored=column_option("censored", heading),
                ignore=column_option(IGNORE, heading),
            )


def _warn_of_repeated_id(table: Table) -> None:
    ids = table.ids()
    if not ids:
        return
    repeated = pd.DataFrame({name: table.cells[name].codes for name in ids}).duplicated()
    position = first(repeated)
    if repeated.any() and table.text(ids[-1], position):
        table.caution(
            "id_twice",
            "{heading} {id} has a second history, in row {row}. Each is taken as an individual.",
            heading=ids[-1],
            id=table.text(ids[-1], position),
            row=table.row_numbers[position],
        )


def _end_at_death(table: Table, symbols: Array) -> None:
    """Mark the occasions after a death. Its code may be repeated, but no sighting may follow."""
    found_dead = symbols == symbol.FOUND_DEAD
    if not found_dead.any():
        return
    after_death = np.roll(np.logical_or.accumulate(found_dead, axis=1), 1, axis=1)
    after_death[:, 0] = False
    returns = (after_death & symbol.is_sighting(symbols)).any(axis=1)
    if returns.any():
        table.fail("an individual is seen alive after it was found dead", first(returns))
    symbols[after_death] = symbol.NOT_SOUGHT


def _stop_following(table: Table, symbols: Array, removed: Array, counts: Array) -> None:
    """Mark the occasions after the last capture of those that were not released again."""
    table.count("individuals not released after their last capture", counts[removed])
    own = symbols[removed]
    met = symbol.is_sighting(own) | (own == symbol.FOUND_DEAD)
    met_later = np.logical_or.accumulate(met[:, ::-1], axis=1)[:, ::-1]
    symbols[removed] = np.where(met_later, own, symbol.NOT_SOUGHT)
