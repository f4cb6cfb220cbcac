"""The options that would get past a refusal of records, to be shown as a whole command."""

from lifeluck.base.notices import Notice, Option

# In the refusals with these codes, the first option that has a value is the likeliest remedy.
WITH_REMEDY = (
    *("two_candidates", "no_form", "no_state", "no_offspring_column", "unknown_cells"),
    *("unclear_column", "unclear_stage", "stage_or_death", "size_or_death", "dead_parent"),
    *("likely_code", "negative_offspring", "not_a_number", "several_tables"),
    *("gap_in_life", "duplicate_row", "several_visits", "uneven_censuses", "early_last_census"),
    *("dead_returns", "fates_from_sightings", "fates_partly_known"),
)


def _is_placeholder(value: object) -> bool:
    return "HEADING" in (value.values() if isinstance(value, dict) else [value])


def remedy_of(notice: Notice) -> list[Option]:
    """Return the options to add to a command that was refused, or none if there are no such."""
    if notice.code not in WITH_REMEDY:
        return []
    if "together" in notice.fields:  # several options that are needed at once
        return notice.fields["together"]
    for option in notice.fields.values():
        if isinstance(option, Option) and option.value is not None:
            return [] if _is_placeholder(option.value) else [option]
    return []
