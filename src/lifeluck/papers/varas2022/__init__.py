"""Varas Enríquez et al. (2022): individual stochasticity across animals and plants."""

from lifeluck.pipeline.declare import STUDY_TABLES, Paper

PAPER = Paper(
    citation="Varas Enríquez et al. (2022)",
    title="Individual stochasticity in the life history strategies of animals and plants",
    analysis="stochasticity",
    tables=STUDY_TABLES
    | {
        "flags": "Kept models that are implausible, entered twice or perhaps wrongly built.",
        "outcomes": "The sixteen demographic outcomes of each kept model, with raw offspring.",
        "table1": "Table 1: quantiles of the outcomes over models.",
        "table2": (
            "Table 2: loadings of the standardised outcomes on the first three principal axes. "
            "The largest loading of each axis is positive."
        ),
        "pca_variance": "The share of variance on each principal axis.",
        "pca_scores": "Each model's position on the first three principal axes.",
        "pearson": (
            "Pearson's r between the outcomes, as logarithms where all their values are above 0."
        ),
        "table4": (
            "Table 4: the variance among individuals within populations and between them, and K, "
            "the share between."
        ),
        "pca_influence": (
            "For each principal axis, the one model whose removal turns it most, and the loadings "
            "without that model."
        ),
        "make_up": (
            "The share of each group's models, and of its species, in each of its commonest taxa."
        ),
    },
)
