"""The column headings that are recognised without being named by the user."""

# For each role, the first of these that a table has is taken.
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
}
