"""Account for the columns that no meaning claims.

Most are harmless, and are only named. One that may say who is dead, unseen or to be left out, or
how many individuals a row stands for, stops the reading until the user says what it is. Such a
column shows itself by its words, or in any language by where its values stand in the lives.
"""

from typing import NoReturn

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.codes import DEAD, NO, WORDS, YES, folded
from lifeluck.census.gaps import first_rows, last_rows
from lifeluck.census.headings import HEADINGS, IGNORE
from lifeluck.census.rows import Rows
from lifeluck.census.table import Table, column_option, first
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import key
from lifeluck.sources.table.table import in_brief
from lifeluck.sources.table.units import words

DEATH = {
    *("dead", "died", "death", "deaths", "deceased", "killed", "predated", "mortality", "mort"),
    *("tot", "morte", "morto", "muerto", "muerta", "dood", "død", "död", "shot", "roadkill"),
}
LOSS = {"censored", "censor", "cens", "removed", "lost", "emigrated", "harvested", "escaped"}
STATUS = {"status", "outcome", "event", "condition", "fate", "alive", "live", "living", "survival"}
SEEN = {"seen", "detected", "captured", "caught", "present", "observed", "found", "sighted"}
LEAVE_OUT = {"discard", "discarded", "exclude", "excluded", "omit", "invalid", "outlier"}
DURATION = {"duration", "interval", "exposure", "timestep", "dt", "censusinterval", "steplength"}
FEW_VALUES = 20  # A column of codes has no more.
BY_CHANCE = 1e-4  # A pattern that is less likely than this is taken as no accident.


def unused_headings(table: Table, used: list[str]) -> list[str]:
    """Return the columns that are neither read nor declared harmless, and name all in a note."""
    chosen = [table.heading(name, "only") for name in table.options.only or {} if _has(table, name)]
    unused = [heading for heading in table.cells if heading not in (*used, *chosen)]
    if table.is_part:  # The column that made the group has one value in it.
        unused = [heading for heading in unused if len(table.cells[heading].values) > 1]
    if unused:
        table.note(f"The rates do not use these columns: {in_brief(unused)}.")
    ignored = table.named_columns(IGNORE)
    return [] if table.is_part else [heading for heading in unused if heading not in ignored]


def _has(table: Table, name: str) -> bool:
    return key(str(name)) in map(key, table.cells)


def account_for_columns(rows: Rows, steps: pd.DataFrame) -> None:
    """Name the unused columns, and stop at one that could change the meaning of the records."""
    table = rows.table
    unused = unused_headings(table, rows.used)
    _refuse_unread_fates(rows, steps, unused)
    for heading in unused:
        refuse_marks_to_leave_out(table, heading)
        _refuse_duration(table, heading)
        _refuse_count(rows, steps, heading)
        column = table.cells[heading]
        codes = column.codes[steps["position"]]
        if (codes == codes[0]).all():
            continue
        if len(column.values) <= FEW_VALUES:
            _refuse_words(rows, steps, heading, codes)
            _check_last_rows(rows, steps, heading, codes)
            continue
        _refuse_filled_at_the_end(rows, steps, heading, codes)
        if not column.is_numeric:
            _warn_of_remarks(rows, steps, heading, codes)


def _ignoring(heading: str) -> Option:
    return column_option(IGNORE, heading)


def _refuse_unread_fates(rows: Rows, steps: pd.DataFrame, unused: list[str]) -> None:
    """Stop at columns such as Survival_t1 and size_t1, if they tell of the last time step too."""
    table = rows.table
    if rows.fates_given:
        return
    last = steps["position"][steps["census"] == steps["census"].max()]
    state = None if rows.kind == "age" else table.column(rows.kind)
    stem = key(state or "").removesuffix("t0").removesuffix("t")
    found = {}
    for heading in unused:
        column = table.cells[heading]
        cells = {folded(column.texts[code]) for code in np.unique(column.codes[last])[:50]}
        cells = {cell for cell in cells if not numbers.is_missing(cell)}
        if "surv" in key(heading) and "survey" not in key(heading) and cells:
            if cells <= {"0", "1", *YES, *NO}:
                found["survived"] = heading
        elif stem and cells and key(heading) in (f"{stem}t1", f"{stem}next", f"{stem}tnext"):
            found["next_size" if rows.kind == "size" else "fate"] = heading
    if found:
        table.refuse(
            "unclear_column",
            "{headings} may say what became of an individual by the next census. If so, give "
            "{fates}; if not, {ignore} for each",
            headings=" and ".join(found.values()),
            fates=Option("columns", found, flag="--column"),
            ignore=_ignoring(next(iter(found.values()))),
        )


def refuse_marks_to_leave_out(table: Table, heading: str) -> None:
    column = table.cells[heading]
    if set(words(heading)) & LEAVE_OUT and len(column.values) > 1:
        commonest = column.texts[np.bincount(column.codes).argmax()]
        table.refuse(
            "unclear_column",
            "the column {heading} may mark rows to leave out. Say which to keep, as by {only}, or "
            "give {ignore} to keep all",
            heading=heading,
            only=Option("only", {heading: commonest}),
            ignore=_ignoring(heading),
        )


def _refuse_duration(table: Table, heading: str) -> None:
    if key(heading) in DURATION and table.options.interval is None:
        table.refuse(
            "unclear_column",
            "the column {heading} may give the length of a time step. Give that in years by "
            "{interval}, or {ignore} if it is something else",
            heading=heading,
            interval=Option("interval"),
            ignore=_ignoring(heading),
        )


def may_be_counts(table: Table, heading: str) -> bool:
    """Return True if a column holds whole numbers that are not all 1, nor the rows' numbers."""
    values = table.cells[heading].numbers_or_nan
    are_whole = bool((values % 1 == 0).all())
    return are_whole and values.max() > 1 and not (np.diff(values) == 1).all()


def refuse_counts(table: Table, heading: str) -> NoReturn:
    table.refuse(
        "unclear_column",
        "the column {heading} may say how many individuals each row stands for. If so, give "
        "{count}; if not, {ignore}",
        heading=heading,
        count=column_option("count", heading),
        ignore=_ignoring(heading),
    )


def _refuse_count(rows: Rows, steps: pd.DataFrame, heading: str) -> None:
    """Stop at whole numbers beside a stage-fate table in which no row repeats another."""
    table = rows.table
    if rows.kind == "size" or not first_rows(steps).all() or (steps["weight"] != 1).any():
        return
    if rows.ids:
        if key(heading) in HEADINGS["count"] and may_be_counts(table, heading):
            table.refuse(
                "unclear_column",
                "the column {heading} may say how many individuals each row stands for, but "
                "{ids} names single ones. Give {not_ids} to count them, or else {ignore}",
                heading=heading,
                ids=rows.ids[0],
                not_ids=_ignoring(rows.ids[0]),
                ignore=_ignoring(heading),
            )
        return
    others = {name: column.codes for name, column in table.cells.items() if name != heading}
    labels = {
        name: codes
        for name, codes in others.items()
        if name in rows.used or not table.cells[name].is_numeric
    }
    if not pd.DataFrame(labels).duplicated().any() and may_be_counts(table, heading):
        refuse_counts(table, heading)


def _refuse_words(rows: Rows, steps: pd.DataFrame, heading: str, codes: Array) -> None:
    """Stop at a column whose cells or heading speak of deaths, losses or sightings."""
    table, texts = rows.table, rows.table.cells[heading].texts
    in_heading = set(words(heading))
    not_yet_dead = (steps["survived"] != 0).to_numpy()
    for code in np.unique(codes):
        marked = codes == code
        position = steps["position"].iloc[first(marked)]
        cell = folded(texts[code])
        in_cell = set(words(cell)) if len(words(cell)) <= 2 else set()
        is_no = cell in (*NO, "0")
        is_yes = not is_no and not numbers.is_missing(cell) and len(texts) <= 3
        says_dead = in_cell & DEATH or (in_heading & DEATH and is_yes)
        if says_dead and _may_end_lives(steps, marked) and (marked & not_yet_dead).any():
            _refuse_deaths(rows, steps, heading, marked, texts[code])
        if (in_cell & LOSS or (in_heading & LOSS and is_yes)) and _may_end_lives(steps, marked):
            _refuse_losses(table, heading, texts[code], position, is_flag=not in_cell & LOSS)
        if in_heading & SEEN and is_no and not (steps["offspring"][marked] > 0).any():
            table.refuse(
                "unclear_column",
                'the column {heading} holds "{cell}". If that means that the individual was not '
                "seen at this census, give {seen}; if it does not bear on that, {ignore}",
                at=position,
                heading=heading,
                cell=texts[code],
                seen=column_option("seen", heading),
                ignore=_ignoring(heading),
            )


def _may_end_lives(steps: pd.DataFrame, marked: Array) -> bool:
    """Return True if a mark, once made, nearly always stays to the end of the life.

    A word such as "predated" that comes and goes is about a nest, and not about the individual.
    """
    unmarked_later = marked & ~last_rows(steps) & ~np.roll(marked, -1)
    return bool(unmarked_later.sum() <= 0.1 * marked.sum())


def survival_classes(rows: Rows, steps: pd.DataFrame) -> Array:
    """Return a number that rows share if their individuals should survive alike."""
    if rows.kind == "stage":
        return steps["state"].fillna(-1).to_numpy(int) + 1
    if rows.kind == "size":
        return (5 * steps["state"].rank(pct=True)).fillna(6).to_numpy(int)
    age = steps["age"].fillna(steps.groupby("individual").cumcount())
    return pd.factorize(age)[0]


def _check_last_rows(rows: Rows, steps: pd.DataFrame, heading: str, codes: Array) -> None:
    """Look for a value, in any language, that an individual takes on and then keeps to its end."""
    is_last = last_rows(steps)
    can_go_on = (steps["census"] < steps["census"].max()).to_numpy()
    can_go_on = can_go_on & steps["survived"].isna().to_numpy()
    taken_on = ~first_rows(steps) & (codes != np.roll(codes, 1)) & can_go_on
    state = survival_classes(rows, steps)
    ending = pd.Series(is_last).where(can_go_on).groupby(state).transform("mean").to_numpy()
    for code in np.unique(codes[taken_on]):
        marked = codes == code
        if (marked & ~is_last).any():
            continue
        by_chance = np.prod(ending[marked & taken_on])
        if by_chance > (0.5 if set(words(heading)) & STATUS else BY_CHANCE):
            continue
        cell = rows.table.cells[heading].texts[code]
        with_offspring = (steps["offspring"][marked] > 0).mean()
        if with_offspring == 0:
            _refuse_deaths(rows, steps, heading, marked, cell)
        if with_offspring < 0.9 and (is_last & can_go_on & ~marked).any():  # not fatal breeding
            rows.table.caution(
                "marks_last_rows",
                'In the column {heading}, "{cell}" stands only in the last row of an individual. '
                "These are read as deaths. If they were lost or removed alive, mark them by 1 in a "
                "column, and name it by {censored}; {ignore} confirms the deaths.",
                heading=heading,
                cell=cell,
                censored=column_option("censored", "HEADING"),
                ignore=_ignoring(heading),
            )


def _refuse_filled_at_the_end(rows: Rows, steps: pd.DataFrame, heading: str, codes: Array) -> None:
    """Stop at a column, such as a date of death, that is filled in only as a life ends."""
    column = rows.table.cells[heading]
    if column.is_stored_as_numbers:
        filled = ~np.isnan(column.values)[codes]
    else:
        filled = np.array([not numbers.is_missing(text) for text in column.texts])[codes]
    open_ended = steps["survived"].isna().to_numpy()
    telling = filled & open_ended & ~first_rows(steps) & (steps["census"] < steps["census"].max())
    if (filled & ~last_rows(steps)).any() or (steps["offspring"][filled] > 0).any():
        return
    if telling.sum() >= 10:
        rows.table.refuse(
            "unclear_column",
            "the column {heading} is filled in only in the last row of a life, so those rows may "
            'be of dead individuals. If so, write "dead" as their {kind}. If they were alive at '
            "that census, give {ignore}",
            at=steps["position"].iloc[first(telling)],
            heading=heading,
            kind="size" if rows.kind == "size" else "stage",
            ignore=_ignoring(heading),
            together=[],
        )


def _refuse_deaths(
    rows: Rows, steps: pd.DataFrame, heading: str, marked: Array, cell: str
) -> NoReturn:
    """Stop at a cell that may mark a death, and offer the readings that the records allow."""
    word = folded(cell)
    is_death_word = WORDS.get(word) == DEAD
    if is_death_word or word in (*NO, "0"):
        now, later = column_option("alive", heading), column_option("survived", heading)
    else:
        now, later = column_option("dead", heading), column_option("died", heading)
    is_plain = is_death_word or word in (*NO, *YES, "0", "1")  # Such a cell needs no option `dead`.
    label = [] if is_plain else [Option("dead", cell)]
    also = "" if is_plain else " {label}"
    template = 'the column {heading} holds "{cell}", which may mark a death. '
    together = [later, *label]
    if (marked & ~last_rows(steps) & first_rows(steps)).any():
        template += "It stands in all of an individual's rows: keep it in the last row alone. "
        together = []
    elif not (steps["offspring"][marked] > 0).any():
        template += "If the individual was already dead at that census, give {now}" + also + ". "
        together = [now, *label]
    template += "If it was alive then, and died before the next census, give {later}" + also
    rows.table.refuse(
        "unclear_column",
        template + ". If the column does not bear on survival, give {ignore}",
        at=steps["position"].iloc[first(marked)],
        heading=heading,
        cell=cell,
        now=now,
        later=later,
        label=Option("dead", cell),
        ignore=_ignoring(heading),
        together=together,
    )


def _refuse_losses(table: Table, heading: str, cell: str, position: int, is_flag: bool) -> NoReturn:
    template = 'the column {heading} holds "{cell}", which may mark an individual that was lost or '
    if is_flag:
        template += "removed alive. If so, give {censored}, and its fate is unknown. "
    else:
        template += "removed alive. If so, mark those by 1 in a column, and give {censored}. "
    table.refuse(
        "unclear_column",
        template + "If they are to count as deaths, give {ignore}",
        at=position,
        heading=heading,
        cell=cell,
        censored=column_option("censored", heading if is_flag else "HEADING"),
        ignore=_ignoring(heading),
    )


def _warn_of_remarks(rows: Rows, steps: pd.DataFrame, heading: str, codes: Array) -> None:
    """Warn where free text speaks of a death in the last row of a life, which counts as alive."""
    texts = rows.table.cells[heading].texts
    at_the_end = last_rows(steps) & ~(steps["offspring"] > 0) & (steps["survived"] != 0)
    speaking = [code for code in np.unique(codes[at_the_end]) if "dead" in texts[code].casefold()]
    marked = at_the_end & np.isin(codes, speaking)
    if marked.any():
        position = steps["position"].iloc[first(marked)]
        rows.table.caution(
            "remark_on_death",
            'The column {heading} speaks of a death in {count} rows, such as row {row} ("{cell}"), '
            'but they are read as of living individuals. Write "dead" as their stage if they were '
            "dead at that census; {ignore} confirms that they were alive.",
            heading=heading,
            count=int(marked.sum()),
            row=rows.table.row_numbers[position],
            cell=rows.table.text(heading, position)[:40],
            ignore=_ignoring(heading),
        )
