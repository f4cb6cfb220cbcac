"""No paper: our own findings, from every species whose luck can soundly be computed."""

from lifeluck.pipeline.declare import STUDY_TABLES, Paper

SHARED = ("screening", "funnel", "luck", "distributions", "summary")

PAPER = Paper(
    citation="Our own findings",
    title="Luck in all species",
    analysis="findings",
    tables={name: STUDY_TABLES[name] for name in SHARED}
    | {
        "flags": "Kept models that are implausible, entered twice or perhaps wrongly built.",
        "given_mean": "Log-log slopes among species, with and without mean LRO held fixed.",
        "findings": (
            "Every number of our findings with its interval, its number of species and its null: "
            "for each group, under three clutch laws, and within the large taxa."
        ),
        "clutch_laws": "Each model's LRO and drift with Poisson, fixed and overdispersed clutches.",
        "years": (
            "The share of the variance in LRO that good and bad years make in each population, "
            "beside what sampling error alone would give."
        ),
        "treatment_pairs": (
            "Each treated matrix over its controls and, as a placebo, each untreated one over the "
            "other untreated ones."
        ),
        "drift": (
            "Each model's demographic variance, its effective size over its census size, and the "
            "chance that a newborn's lineage dies out."
        ),
        "drift_placebo": (
            "Kendall's τ of growth with effective size, when net reproductive rates are shuffled "
            "among species."
        ),
    },
)
