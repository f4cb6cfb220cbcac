"""What a column of records can mean, and the headings that are known without being told."""

# For each meaning, the first of these headings that a table has is taken.
HEADINGS = {
    "id": ("id", "individual", "individualid", "indiv", "ind", "tag", "ring", "band", "plant"),
    "year": ("year", "census", "time", "occasion", "yr", "month", "week", "day", "date"),
    "stage": ("stage", "state", "class", "stageclass", "from"),
    "size": ("size", "z", "logsize"),
    "age": ("age",),
    "offspring": (
        *("offspring", "young", "fledglings", "chicks", "births", "recruits", "fecundity"),
        *("clutch", "clutchsize", "eggs", "seeds", "fruits"),
    ),
    "fate": ("fate", "nextstage", "stagenext", "to"),
    "next_size": ("nextsize", "sizenext", "z1", "sizet1"),
    "survived": ("survived", "surv", "survival", "survives"),
    "alive": ("alive",),
    "count": ("count", "n", "freq", "frequency"),
    "sex": ("sex", "gender"),
    "history": ("ch", "capturehistory", "encounterhistory", "history", "eh"),
    # These are never guessed, as their headings could be read in two ways.
    "dead": (),  # 1 if it was dead at this census
    "died": (),  # 1 if it died before the next census
    "censored": (),  # 1 if it was not followed beyond this census
    "seen": (),  # 0 if it was not seen at this census
}
# These are taken only if a table has none of the above.
RARER_HEADINGS = {
    "id": (
        "indid",
        "individ",
        "animalid",
        "birdid",
        "plantid",
        "tagid",
        "ringnumber",
        "bandnumber",
    ),
    "year": ("yeart",),
    "offspring": ("fec",),
}
IGNORE = "ignore"  # the meaning of a column that the user declares harmless

# The meanings that are also options of their own, as in year="season".
OWN_OPTIONS = (
    *("id", "year", "stage", "size", "age", "offspring", "fate", "next_size", "survived"),
    *("alive", "count"),
)
