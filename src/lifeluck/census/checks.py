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
from lifeluck.census.offspring_checks import check_offspring
from lifeluck.census.rows import Rows
from lifeluck.census.table import column_option, first
from lifeluck.census.unused_columns import BY_CHANCE, DEATH, survival_classes
from lifeluck.sources.containers.items import key
from lifeluck.sources.table.table import in_brief
from lifeluck.sources.table.units import words

DEATH_CODES = ("d", "x", "m", "0", "†", "+")
MOST_SITES = 2000
MOST_SURVIVAL = 0.9  # No higher survival is counted on, so that a few deaths never seem impossible.


def check_lives(rows: Rows, steps: pd.DataFrame, calendar: Calendar | None) -> None:
    """Stop or warn at each such pattern. `calendar` is None if individuals cannot be followed."""
    check_offspring(rows, steps)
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
    if rows.fates_given:
        _refuse_alive_as_survived(rows, steps)
    if rows.unit != "age" and not rows.table.options.complete:
        last_is_partial = _warn_of_partial_census(rows, steps, calendar)
        if not last_is_partial and not rows.fates_given:
            _warn_of_site_censuses(rows, steps, calendar)


def refuse_stage_for_death(rows: Rows, steps: pd.DataFrame, ended: Array) -> None:
    """Stop at a "stage" that others lead to, in which nobody breeds, and which nobody leaves.

    A real last stage is like that too. But it has no name such as D, and not all lives end in it.
    `ended` marks the last rows of those that were not seen at a later census.
    """
    if rows.table.options.stages:
        return
    is_last, is_first = last_rows(steps), first_rows(steps)
    stages = steps["state"].to_numpy()
    stays = ~is_last & (np.roll(stages, -1) == stages)
    lively = (steps["offspring"] > 0) | (~stays & (~is_last | (steps["survived"] == 1)))
    for stage in np.setdiff1d(stages[~is_first & ~np.isnan(stages)], stages[lively]):
        marked, label = stages == stage, rows.stages[int(stage)]
        enters = marked & ~is_first & ~np.roll(stays, 1)
        sources = len(np.unique(np.roll(stages, 1)[enters]))
        ends_nearly_all = enters.sum() >= 5 and (ended & ~marked).sum() <= 0.1 * enters.sum()
        says_dead = bool(set(words(label)) & DEATH)
        is_repeated = (marked & stays).any()  # as the dead are in some records, and adults in all
        if is_repeated:
            others_breed = (steps["offspring"] > 0).any()
            is_death = says_dead or (ends_nearly_all and sources > 1 and others_breed)
        else:
            is_code = folded(label) in DEATH_CODES and _is_odd_one_out(label, rows.stages)
            counted = steps["offspring"].notna()
            never_counted = counted.any() and not counted[marked].any()
            is_death = says_dead or is_code or never_counted or (ends_nearly_all and sources > 1)
        if is_death:
            rows.table.refuse(
                "stage_or_death",
                'nobody breeds in or leaves stage "{label}", so it may mark a death. If so, give '
                "{dead}. If it is a stage of the living, list all stages by {stages}",
                at=steps["position"].iloc[first(marked)],
                label=label,
                dead=Option("dead", label),
                stages=Option("stages", ",".join(rows.stages)),
            )
        if not is_repeated and enters.sum() >= 5 and (ends_nearly_all or sources > 2):
            rows.table.caution(
                "stage_or_death",
                'Nobody survives or breeds in stage "{label}". If it marks a death, give {dead}; '
                "if it is a stage of the living, list all stages by {stages}.",
                label=label,
                dead=Option("dead", label),
                stages=Option("stages"),
            )


def _is_odd_one_out(label: str, stages: list[str]) -> bool:
    """Return False for the D of the stages A, B, C, D."""
    return not (label.upper() == "D" and [name.upper() for name in sorted(stages)] == [*"ABCD"])


def _refuse_alive_as_survived(rows: Rows, steps: pd.DataFrame) -> None:
    """Stop if a column such as "survival" seems to be about this census, and not the next."""
    table, heading = rows.table, rows.table.column("survived")
    if heading is None or "survived" in table.named or key(heading) == "survived":
        return
    dies, is_first = steps["survived"] == 0, first_rows(steps)
    if (dies & (is_first | (steps["offspring"] > 0) | steps["next"].notna())).any():
        return
    if (1 - dies.mean()) ** is_first.sum() < BY_CHANCE:
        table.refuse(
            "unclear_column",
            "{heading} is never 0 in an individual's first row, nor beside offspring. If 0 means "
            "dead at this census, give {alive}; if dead by the next, {survived}",
            at=steps["position"].iloc[first(dies)],
            heading=heading,
            alive=column_option("alive", heading),
            survived=column_option("survived", heading),
        )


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
    """Warn, and return True, if far fewer survive the last time step than any other."""
    known = steps["survived"].notna()
    if not known.any() or calendar.followed[:, -1].any():
        return False
    last = steps["census"][known].max()
    in_last = known & (steps["census"] == last)
    classes = survival_classes(rows, steps)
    usual = steps["survived"].where(~in_last).groupby(classes).transform("mean")
    judged = known & usual.notna()
    if not (judged & in_last).any() or last < len(calendar.years) - 2:
        return False
    totals = pd.DataFrame({"found": steps["survived"], "expected": usual, "rows": 1})[judged]
    totals = totals.groupby(steps["census"]).sum()
    found, expected, count = totals.loc[last]
    others = totals.drop(index=last).query("expected >= 10")
    least = (others["found"] / others["expected"]).min() if len(others) > 2 else 0
    if found >= expected * max(0.25, 0.75 * least):
        return False
    survival = min(expected / count, MOST_SURVIVAL)
    if scipy.special.bdtr(int(found), int(count), survival) >= BY_CHANCE:
        return False
    last_year = rows.when(calendar.years[-1])
    rows.table.caution(
        "partial_census",
        "The time step from {when} has {found} survivors, where other years lead one to expect "
        "{expected:.0f}. The rest are read as deaths. If the last census was only partly done, or "
        "its fates are not yet known, give {option}.",
        when=rows.when(calendar.years[last]),
        found=int(found),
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
        by_site = pd.Series(census).groupby(site)
        start, end = by_site.min(), by_site.max()
        patterns = [
            ("end", "mass death", end, _sudden_ends(rows, steps, site, end)),
            ("start", "a wave of recruits", start, _sudden_starts(rows, steps, site, start)),
        ]
        for verb, reading, edge, sudden in patterns:
            if len(sudden):
                table.caution(
                    "site_not_censused",
                    "The records of {heading} {sites} {verb} in {when}, all at once. That is read "
                    "as {reading}. If it was not censused in all years, give {option}.",
                    heading=heading,
                    sites=in_brief((column.texts[code] for code in sudden), 5),
                    verb=verb,
                    when=rows.when(calendar.years[edge[sudden[0]]]),
                    reading=reading,
                    option=Option("censused_by", heading),
                )


def _sudden_ends(rows: Rows, steps: pd.DataFrame, site: Array, last: pd.Series) -> Array:
    """Return the sites whose last individuals are too many to have died together by chance."""
    at_end = (steps["census"] == last[site].to_numpy()) & (steps["survived"] == 0)
    usual = (
        steps["survived"].where(~at_end).groupby(survival_classes(rows, steps)).transform("mean")
    )
    all_die = (1 - usual[at_end].clip(upper=MOST_SURVIVAL)).groupby(site[at_end]).prod()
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
