"""A last look at the linked lives, for patterns that betray a misreading."""

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.census_calendar import Calendar
from lifeluck.census.codes import BLANK, EMPTY, Codes, folded
from lifeluck.census.gaps import first_rows, last_rows
from lifeluck.census.headings import IGNORE
from lifeluck.census.rows import Rows
from lifeluck.census.table import column_option, first
from lifeluck.census.unused_columns import BY_CHANCE, DEATH, survival_classes
from lifeluck.sources.table.table import in_brief
from lifeluck.sources.table.units import words

DEATH_CODES = ("d", "x", "m", "0", "†", "+")
MOST_SITES = 2000


def check_lives(rows: Rows, steps: pd.DataFrame, calendar: Calendar | None) -> None:
    """`calendar` is None if individuals cannot be followed through time."""
    note_sexes(rows, steps)
    if rows.table.is_part:
        return
    if rows.kind == "size":
        _refuse_size_for_death(rows, steps)
    if calendar is None:
        return
    if rows.kind != "age" and not rows.fates_given:
        _refuse_empty_for_death(rows, steps)
    if rows.kind == "stage":
        refuse_stage_for_death(rows, steps, steps["survived"].to_numpy() == 0)
    if rows.unit != "age" and not rows.fates_given and not rows.table.options.complete:
        last_is_partial = _warn_of_partial_census(rows, steps, calendar)
        if not last_is_partial:
            _warn_of_site_censuses(rows, steps, calendar)


def refuse_stage_for_death(rows: Rows, steps: pd.DataFrame, ended: Array) -> None:
    """Stop at a "stage" that others lead to, in which nobody breeds, and which nobody survives.

    A real last stage is like that too. But it has no name such as D, and not all lives end in it.
    `ended` marks the last rows of those that were not seen at a later census.
    """
    if rows.table.options.stages:
        return
    is_last, is_first = last_rows(steps), first_rows(steps)
    stages = steps["state"].to_numpy()
    lively = ~is_last | (steps["offspring"] > 0) | (steps["survived"] == 1)
    for stage in np.setdiff1d(stages[~is_first & ~np.isnan(stages)], stages[lively]):
        marked, label = stages == stage, rows.stages[int(stage)]
        sources = len(np.unique(np.roll(stages, 1)[marked & ~is_first]))
        ends_here = (marked & ended).sum()
        ends_nearly_all = ends_here >= 5 and ends_here >= 0.9 * ended.sum()
        is_word = folded(label) in DEATH_CODES or bool(set(words(label)) & DEATH)
        never_counted = steps["offspring"][marked].isna().all() and steps["offspring"].notna().any()
        if (
            never_counted
            or (is_word and _is_odd_one_out(label, rows.stages))
            or (ends_nearly_all and sources > 1)
        ):
            rows.table.refuse(
                "stage_or_death",
                'nobody survives or breeds in stage "{label}", so it may mark a death. If so, give '
                "{dead}. If it is a stage of the living, list all stages by {stages}",
                at=steps["position"].iloc[first(marked)],
                label=label,
                dead=Option("dead", label),
                stages=Option("stages", ",".join(rows.stages)),
            )
        if ends_here >= 5 and (ends_nearly_all or sources > 2):
            rows.table.caution(
                "stage_or_death",
                'Nobody survives or breeds in stage "{label}". If it marks a death, give {dead}; '
                "listing the stages by {stages} confirms that it is one of the living.",
                label=label,
                dead=Option("dead", label),
                stages=Option("stages"),
            )


def _is_odd_one_out(label: str, stages: list[str]) -> bool:
    """Return False for the D of the stages A, B, C, D."""
    return not (label.upper() == "D" and [name.upper() for name in sorted(stages)] == [*"ABCD"])


def _refuse_empty_for_death(rows: Rows, steps: pd.DataFrame) -> None:
    """Stop if a row without a state is nearly always the last of its life."""
    if Codes(rows.table).meaning_of_empty() != EMPTY:
        return
    known = steps["survived"].notna() & ~first_rows(steps)
    is_empty = known & steps["state"].isna() & ~(steps["offspring"] > 0)
    empty, ending = int(is_empty.sum()), int((steps["survived"][is_empty] == 0).sum())
    usual = (steps["survived"][known & ~is_empty] == 0).mean()
    if ending < max(3, 0.8 * empty) or scipy.special.bdtrc(ending - 1, empty, usual) > BY_CHANCE:
        return
    rows.table.refuse(
        "stage_or_death",
        "{ending} of the {empty} rows without a {kind} end a life, so they may mark deaths. If so, "
        "give {dead}; if the individual was not found, {unseen}; if it was alive, {missing}",
        at=steps["position"].iloc[first(is_empty)],
        ending=ending,
        empty=empty,
        kind=rows.kind,
        dead=Option("dead", BLANK),
        unseen=Option("unseen", BLANK),
        missing=Option("missing", BLANK),
    )


def _refuse_size_for_death(rows: Rows, steps: pd.DataFrame) -> None:
    """Stop at a size of 0 that many reach, but that nobody survives or breeds at."""
    if Codes(rows.table).all_real:
        return
    at_zero, to_zero = steps["state"] == 0, steps["next"] == 0
    lively = (steps["offspring"] > 0) | ((steps["survived"] == 1) & ~to_zero)
    others = steps["state"][~at_zero]
    if to_zero.sum() >= 3 and not (at_zero & lively).any() and others.nunique() > 5:
        rows.table.refuse(
            "size_or_death",
            "{count} individuals shrink to a size of 0, and none then grows or breeds. If that "
            "marks a death, give {dead}; if a size that was not measured, {missing}; if it is a "
            "real size, {real}",
            at=steps["position"].iloc[first(to_zero)],
            count=int(to_zero.sum()),
            dead=Option("dead", "0"),
            missing=Option("missing", f"{rows.table.column('size')}=0"),
            real=Option("missing", "none"),
        )


def _warn_of_partial_census(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> bool:
    """Warn, and return True, if the last census found under a quarter of those expected."""
    known = steps["survived"].notna().to_numpy()
    last = len(calendar.years) - 1
    before_last = known & (steps["census"] == last - 1).to_numpy()
    usual = (
        steps["survived"]
        .where(~before_last)
        .groupby(survival_classes(rows, steps))
        .transform("mean")
    )
    judged = before_last & usual.notna().to_numpy()
    expected, found = usual[judged].sum(), int(steps["survived"][judged].sum())
    if found >= expected / 4 or calendar.followed[:, last].any():
        return False
    if scipy.special.bdtr(found, judged.sum(), expected / judged.sum()) >= BY_CHANCE:
        return False
    last_year = rows.when(calendar.years[last])
    rows.table.caution(
        "partial_census",
        "The census of {when} found {found} survivors, where other years lead one to expect "
        "{expected:.0f}. The rest are read as deaths. If that census was only partly done, give "
        "{option}.",
        when=last_year,
        found=found,
        expected=expected,
        option=Option("skip_census", last_year),
    )
    return True


def _warn_of_site_censuses(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> None:
    """Warn of a group, such as a site, that leaves the records or enters them all at once."""
    table = rows.table
    if table.options.censused_by is not None:
        return
    ignored = table.named_columns(IGNORE)
    candidates = [name for name in table.cells if name not in (*rows.used, *ignored)]
    is_first, census = first_rows(steps), steps["census"].to_numpy()
    for heading in [*candidates, *rows.ids[:-1]]:
        column = table.cells[heading]
        if not 1 < len(column.values) <= min(MOST_SITES, is_first.sum() / 3):
            continue
        site = column.codes[steps["position"]]
        moves = (site != np.roll(site, 1)) & ~is_first
        if moves.sum() > 0.1 * (~is_first).sum():
            continue
        span = pd.Series(census).groupby(site).agg(["min", "max"])
        for wording, sudden in (
            ("end in", _sudden_ends(rows, steps, site, span["max"])),
            ("start in", _sudden_starts(rows, steps, site, span["min"])),
        ):
            if len(sudden):
                edge = span["max" if wording == "end in" else "min"]
                table.caution(
                    "site_not_censused",
                    "The records of {heading} {sites} {wording} {when}, all at once. That is read "
                    "as {reading}. If it was not censused in all years, give {option}.",
                    heading=heading,
                    sites=in_brief((column.texts[code] for code in sudden), 5),
                    wording=wording,
                    when=rows.when(calendar.years[edge[sudden[0]]]),
                    reading="mass death" if wording == "end in" else "a wave of recruits",
                    option=Option("censused_by", heading),
                )


def _sudden_ends(rows: Rows, steps: pd.DataFrame, site: Array, last: pd.Series) -> Array:
    """Return the sites whose last individuals are too many to have died together by chance."""
    at_end = (steps["census"] == last[site].to_numpy()) & (steps["survived"] == 0)
    usual = (
        steps["survived"].where(~at_end).groupby(survival_classes(rows, steps)).transform("mean")
    )
    all_die = (1 - usual[at_end].clip(upper=0.9)).groupby(site[at_end]).prod()
    # A column such as the year of death ends every group at once, and is no site.
    goes_on = (steps["census"] == steps["census"].max()).groupby(site).any()
    ever_dies = ((steps["survived"] == 0) & ~at_end).groupby(site).any()
    if not (goes_on & ever_dies).any():
        return np.array([], int)
    return all_die.index[all_die < BY_CHANCE / len(last)].to_numpy()


def _sudden_starts(rows: Rows, steps: pd.DataFrame, site: Array, start: pd.Series) -> Array:
    """Return the sites that open with several recruits of a kind that no other recruit is."""
    if rows.kind == "age":
        return np.array([], int)
    opening = (steps["census"] == start[site].to_numpy()) & steps["birth"].notna()
    usual = steps["birth"][~opening].dropna()
    if len(usual) < 20:
        return np.array([], int)
    unusual = ~steps["birth"].isin(usual) if rows.kind == "stage" else steps["birth"] > usual.max()
    counts = (opening & unusual).groupby(site).sum()
    return counts.index[counts >= 5].to_numpy()


def note_sexes(rows: Rows, steps: pd.DataFrame) -> None:
    """Say that the sexes share one model, and warn if only one of them has offspring."""
    table, heading = rows.table, rows.table.column("sex")
    if heading is None or steps["sex"].nunique() < 2:
        return
    labels = table.groups(heading)[1]
    by_sex = steps["offspring"].groupby(steps["sex"])
    breeding = [labels[int(code)] for code, total in by_sex.sum().items() if total > 0]
    if len(breeding) == 1:
        table.caution(
            "both_sexes",
            "Only {heading} {breeding} has offspring, and yet all individuals share one model, so "
            "that the other sex counts as luck. Give {only} for the sex that breeds, or {ignore} "
            "to pool them all the same.",
            heading=heading,
            breeding=breeding[0],
            only=Option("only", {heading: breeding[0]}),
            ignore=column_option(IGNORE, heading),
        )
    elif breeding:
        table.note(
            "The sexes share one model. An offspring that is entered for both of its parents "
            "counts twice in λ."
        )
