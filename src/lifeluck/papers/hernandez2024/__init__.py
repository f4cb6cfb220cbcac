"""Hernández et al. (2024): The natural history of luck."""

from lifeluck.pipeline.declare import STUDY_TABLES, Paper

PAPER = Paper(
    citation="Hernández et al. (2024)",
    title="The natural history of luck",
    analysis="natural_history",
    tables=STUDY_TABLES
    | {
        "flags": "Kept models that are implausible, entered twice or perhaps wrongly built.",
        "correlations": (
            "Kendall's τ between measures of luck and traits: with each model as a point, as in "
            "the paper, and with each species as one."
        ),
        "species_correlations": (
            "The correlations of Figures 1 and 2 with 95% intervals from resampling species, τ on "
            "species medians, and p-values that take species as the unit, corrected by Holm's "
            "method."
        ),
        "regressions": (
            "Log-log regressions, ordinary and robust, for each group and its commonest classes "
            "or growth forms."
        ),
        "mixed_models": (
            "The log-log slopes between species and within them, with random intercepts for a "
            "higher taxon and for species within it."
        ),
        "given_mean": "Log-log slopes among species, with and without mean LRO held fixed.",
        "raw_luck": "The kinds of luck in the variance of raw LRO, for each kept model.",
        "shares": (
            "Each kind of luck as a share of its model's variance, skewness and third moment."
        ),
        "quartiles": (
            "Quartiles of the shares of LRO variance, in bins of each trait that hold equal "
            "numbers of models."
        ),
        "quantiles": "Every fifth percentile of the main measures over the kept models.",
        "environments": (
            "The partition of LRO when a population's yearly matrices are its equally likely "
            "environments."
        ),
        "drivers": (
            "The elasticity of the variance of lifespan and of LRO to each vital rate, summed "
            "over stages, for each kept model."
        ),
        "driver_species": "Each species' median generation time, and its median elasticities.",
        "driver_summary": (
            "For each vital rate: the median elasticity among species, its trend with generation "
            "time, and the share of species in which it is the largest."
        ),
        "treatments": (
            "The measures of each manipulated matrix divided by those of its study's unmanipulated "
            "matrices, or the reason why it has no such control."
        ),
        "treatment_species": "Each species' median ratio of treatment to control.",
        "treatment_summary": (
            "The median ratio of treatment to control over species, with 95% intervals from "
            "resampling species."
        ),
        "ipm_integration": (
            "Each luck measure of the kept IPMs under the midpoint rule and under bin-to-bin "
            "integration, and its relative change."
        ),
        "robustness": (
            "The main correlations, among species and among models, when one analysis choice "
            "changes at a time."
        ),
        "robustness_full": (
            "The main correlations, among species and among models, under every combination of "
            "six analysis choices."
        ),
        "variant_luck": (
            "The models that each variant of the analysis adds or drops, and the values that it "
            "changes."
        ),
        "phylogenetic": (
            "Log-log regressions among species that allow for their phylogeny, with the "
            "phylogenetic signal (Pagel's lambda)."
        ),
        "phylogenetic_species": "Each species, and its tip on the phylogeny if it has one.",
        "make_up": (
            "The share of each group's models, and of its species, in each of its commonest taxa."
        ),
    },
)
