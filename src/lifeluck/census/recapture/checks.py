"""What capture histories cannot show, and where they contradict the model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.notices import Alarm, Option
from lifeluck.census import assumptions
from lifeluck.census.estimator import RARE, rare_transitions
from lifeluck.census.recapture import captures as symbol
from lifeluck.census.recapture.captures import Captures
from lifeluck.census.recapture.estimates import ON_BOUNDARY, UNIDENTIFIED
from lifeluck.census.table import Table, first
from lifeluck.models.model import Model
from lifeluck.models.stages import quoted_list
from lifeluck.sources.table.table import in_brief

CLEAR = 3.3  # standard errors, which chance exceeds in one direction once in 2,000 studies


def usable(table: Table, captures: Captures) -> Captures:
    """Leave out the histories without a sighting, and the stages that nobody is in."""
    never_seen = captures.symbols.max(axis=1) < symbol.FIRST_STAGE
    if never_seen.all():
        table.fail("no history holds a sighting in a known stage")
    if never_seen.any():
        table.count("left out: never seen in a known stage", captures.weights[never_seen])
        table.caution(
            "never_seen",
            "Histories without a sighting in a known stage are left out ({count} in all), such as "
            "that of row {row}.",
            count=int(never_seen.sum()),
            row=table.row_numbers[captures.positions[first(never_seen)]],
        )
        captures = captures.part(~never_seen)
    has_fates = np.isin(captures.symbols, (symbol.KNOWN_DEAD, symbol.KNOWN_ALIVE)).any()
    if captures.sampled().sum() < 3 and not has_fates:
        table.fail(
            "survival cannot be identified apart from detection without sightings at three "
            f"occasions or more, and these records have {captures.sampled().sum()}"
        )
    seen = captures.by_stage_and_occasion()
    table.count("individuals", captures.weights)
    table.count("sightings in a known stage", seen)
    is_used = seen.sum(axis=0) > 0
    if is_used.all() or captures.possible is not None:
        return captures
    unused = quoted_list(np.array(captures.stages, object)[~is_used])
    table.note(f"These stages are left out, as nobody was seen in them: {unused}.")
    return _only_stages(captures, is_used)


def _only_stages(captures: Captures, kept: Array) -> Captures:
    number = np.cumsum(kept) - 1
    stage = symbol.stage_of(captures.symbols)
    dropped_before = np.where(stage >= 0, stage - number[np.maximum(stage, 0)], 0)
    clutches = captures.clutches
    if clutches is not None:
        clutches = clutches.assign(stage=number[clutches["stage"]])
    return replace(
        captures,
        symbols=(captures.symbols - 2 * dropped_before).astype(captures.symbols.dtype),
        stages=[name for name, is_kept in zip(captures.stages, kept, strict=True) if is_kept],
        clutches=clutches,
    )


def require_estimable(table: Table, captures: Captures, moves: Array) -> None:
    """Refuse histories that can give no survival at all, or none for some stage."""
    if not moves.any():
        table.fail("survival cannot be identified, as nobody was seen a second time")
    released = captures.by_stage_and_occasion()[:-1].sum(axis=0)
    no_fate = (released == 0) & ~moves.any(axis=0) & moves.any(axis=1)
    no_fate |= (released == 0) & (captures.possible is None)
    if no_fate.any():
        table.refuse(
            "no_known_fate",
            'the survival of stage "{stage}" cannot be identified, as it is seen only at the last '
            "occasion. Join it to another stage by {join}; if it marks a death, give {dead}",
            stage=captures.stages[first(no_fate)],
            join=Option("merge" if captures.possible is None else "max_age"),
            dead=Option("dead", captures.stages[first(no_fate)]),
        )


def require_every_stage(table: Table, heading: str, groups: dict[str, Captures]) -> None:
    """Refuse to fit groups together if one of them lacks a stage."""
    for label, captures in groups.items():
        lacking = captures.by_stage_and_occasion().sum(axis=0) == 0
        if lacking.any() and captures.possible is None:
            table.refuse(
                "stage_not_in_group",
                'nobody of {heading} {label} was seen in stage "{stage}", so the groups cannot '
                "share their detection. Fit them apart, or join stages by {merge}",
                heading=heading,
                label=label,
                stage=captures.stages[first(lacking)],
                merge=Option("merge"),
            )


def newborns(table: Table, captures: Captures, moves: Array) -> Array:
    """Count the first captures that are taken as births, by stage.

    A first capture need not be a birth, so ages or the life cycle decide where they can.
    """
    n = len(captures.stages)
    stages, weights = captures.first_stages(), captures.weights
    if n == 1:
        table.note("With one stage, lifespan is counted from the age at which individuals enter.")
        return np.ones(1)
    if captures.possible is not None:  # the stages are ages
        return np.eye(n)[0]
    if table.options.cohort:
        return np.bincount(stages, weights, n)
    if captures.newborn is not None and captures.newborn.any():
        table.note("Life starts in the stages in which the youngest were first seen.")
        return np.bincount(stages, weights * captures.newborn, n)
    is_entered = (moves & ~np.eye(n, dtype=bool)).any(axis=1)
    if not is_entered.all():
        names = quoted_list(np.array(captures.stages, object)[~is_entered])
        table.note(f"Life is taken to start in {names}, to which no other stage leads.")
        return np.bincount(stages, weights, n) * ~is_entered
    later = captures.first_occasions() > 0
    counts = np.bincount(stages, weights * later if later.any() else weights, n)
    if np.count_nonzero(counts) > 1:
        table.caution(
            "birth_stage_assumed",
            "The histories do not show in which stage life starts, so it is taken to start as the "
            "first captures do. Say where it does, as by {option}.",
            option=Option("birth", captures.stages[counts.argmax()]),
        )
    return counts


def judge(
    table: Table,
    captures: Captures,
    moves: Array,
    rates: pd.DataFrame,
    converged: bool,
    model: Model,
) -> None:
    """Add a caution for each thing that puts the estimates in doubt."""
    _note_unsampled(table, captures)
    _warn_of_limits(table, rates)
    _warn_of_transients(table, captures)
    if not converged:
        template = "The search for the greatest likelihood did not converge, so rates may be wrong."
        table.caution("not_converged", template)
    for stage in np.flatnonzero(~moves.any(axis=0)):
        table.caution(
            "never_seen_again",
            'Nobody in stage "{stage}" was seen again, so its survival is taken as 0. If it marks '
            "a death, give {dead}.",
            stage=captures.stages[stage],
            dead=Option("dead", captures.stages[stage]),
        )
    unseen_moves = np.argwhere((moves & (captures.direct_moves() == 0)).T)
    if len(unseen_moves):
        table.caution(
            "unseen_moves",
            "These moves were never seen from one occasion to the next, and are inferred from the "
            "gaps: {moves}. A stage that is never seen cannot be fitted here.",
            moves=in_brief(
                f"{captures.stages[a]} to {captures.stages[b]}" for a, b in unseen_moves
            ),
        )
    table.cautions += assumptions.no_death_seen(model)


def _note_unsampled(table: Table, captures: Captures) -> None:
    unsampled = np.array(captures.occasions, object)[~captures.sampled()]
    if len(unsampled):
        table.note(f"Nobody was seen at occasion {in_brief(unsampled)}, so detection there is 0.")


def _named(rates: pd.DataFrame) -> str:
    names = rates["rate"] + " (" + rates["level"] + ")"
    return in_brief(names.str.removesuffix(" (all)"), 8)


def _warn_of_limits(table: Table, rates: pd.DataFrame) -> None:
    unidentified = rates[rates["note"] == UNIDENTIFIED]
    if unidentified["rate"].isin(["survival", "move"]).any():
        table.cautions.append(
            Alarm(
                "unidentified",
                "These rates cannot be identified, as other values fit the histories equally well: "
                "{rates}. Their estimates, and the luck measures, are arbitrary. Give {constant}, "
                "or join stages by {merge}.",
                rates=_named(unidentified),
                constant=Option("detection", "constant"),
                merge=Option("merge"),
            )
        )
    elif len(unidentified):
        template = "These rates cannot be identified, which does not affect survival: {rates}."
        table.caution("unidentified", template, rates=_named(unidentified))
    on_boundary = rates[rates["note"] == ON_BOUNDARY]
    if (on_boundary["rate"] == "survival").any():
        template = "These estimates are on the boundary, at 0 or 1, and may be far off: {rates}."
        table.caution("on_boundary", template, rates=_named(on_boundary))
    elif len(on_boundary):
        table.note(f"These estimates are on the boundary, at 0 or 1: {_named(on_boundary)}.")


def _warn_of_transients(table: Table, captures: Captures) -> None:
    """Warn if the newly marked are seen again less often than others of their stage and occasion.

    This is the Mantel-Haenszel form of the test that MARK and U-CARE call 3.SR.
    """
    n, occasions = len(captures.stages), len(captures.occasions)
    first_seen = captures.first_occasions()
    last_seen = occasions - 1 - symbol.is_sighting(captures.symbols)[:, ::-1].argmax(axis=1)
    is_followed = captures.symbols[:, -1] != symbol.NOT_SOUGHT
    excess = variance = 0.0
    for occasion in range(1, occasions - 1):
        stage = symbol.stage_of(captures.symbols[:, occasion])
        here = (stage >= 0) & is_followed
        cell = 4 * stage[here] + 2 * (first_seen[here] == occasion) + (last_seen[here] == occasion)
        counts = np.bincount(cell, captures.weights[here], 4 * n).reshape(n, 2, 2)
        total, new, lost = counts.sum(axis=(1, 2)), counts[:, 1].sum(1), counts[..., 1].sum(1)
        excess += (counts[:, 1, 1] - ratio(new * lost, total)).sum()
        variance += ratio(new * lost * (total - new) * (total - lost), total**2 * (total - 1)).sum()
    if excess >= RARE and excess > CLEAR * np.sqrt(variance) > 0:
        table.caution(
            "transients",
            "The newly marked are seen again less often than others of their stage: {excess:.0f} "
            "more vanish than expected (z = {z:.1f}). They may be passing through, or be young. "
            "The model averages over them, and so misjudges lifespan. Give first captures a stage "
            "of their own.",
            excess=excess,
            z=excess / np.sqrt(variance),
        )


def doubts(captures: Captures, moves: Array, rates: pd.DataFrame) -> list[str]:
    """Return the reasons, in the rates, why intervals may be too narrow."""
    has_choice = moves.sum(axis=0) > 1  # A stage's only move is certain, however seldom it is seen.
    found = rare_transitions(moves & has_choice & (captures.direct_moves() < RARE), captures.stages)
    of_life = rates[rates["rate"].isin(["survival", "move"])]
    if (of_life["note"] == UNIDENTIFIED).any():
        found.append("some rates cannot be identified")
    return found
