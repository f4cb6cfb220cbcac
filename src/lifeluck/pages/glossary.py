"""The words that pages use, each explained once."""

import re

# Each entry has a pattern, a heading and a meaning. A page shows it if the pattern is in its text.
GLOSSARY = [
    (
        "luck",
        "Luck",
        "The spread of outcomes among individuals who all have the same rates of survival, growth "
        "and reproduction. It is also called individual stochasticity.",
    ),
    (
        "lro",
        "LRO",
        "Lifetime reproductive output: the offspring of a whole life. Raw LRO counts every "
        "offspring. Weighted LRO counts each by its own chance of breeding, so that seeds and "
        "calves can be compared.",
    ),
    (
        "(survival|growth|fecundity|environment) luck",
        "Kinds of luck",
        "The parts of the variance that come from who survives (survival luck), which stage or "
        "size a survivor reaches (growth), how many offspring it has in a time step (fecundity), "
        "which stage it is born in (birth state), and good and bad years (environment).",
    ),
    (
        "pluck|trait variation|quality",
        "Trait variation (pluck)",
        "Differences among individuals that last for life, such as in quality.",
    ),
    (
        "the lucky",
        "The Lucky and the Unlucky",
        "Those who reach a large size or a high count of offspring in their lives, and the rest.",
    ),
    (
        "longevity",
        "Lifespan and longevity",
        "Lifespan is over all newborns, most of whom may die young. Longevity is the mean "
        "lifespan of those that breed and survive their first breeding.",
    ),
    ("time step", "Time step", "The time from one census to the next: a year, unless stated."),
    (
        "clutch",
        "Clutch",
        "An individual's offspring in one time step. The clutch law is the distribution that is "
        "assumed for that number. A fixed clutch does not vary, a Poisson one has a variance equal "
        "to its mean, and an overdispersed one varies more.",
    ),
    (
        "crowding",
        "Crowding",
        "The area of a plant's neighbours of its own species, weighted by their nearness.",
    ),
    (
        "skew",
        "Skewness",
        "How lopsided an outcome is. It is large where a few get far more than the rest.",
    ),
    (
        "gini",
        "Gini index",
        "Inequality: 0 if all have equally many offspring, near 1 if one has them all.",
    ),
    (
        "opportunity",
        "Opportunity for selection",
        "The variance in raw LRO over its squared mean: the spread, relative to the average.",
    ),
    (
        "precocity",
        "Precocity",
        "1 − age at maturity / longevity: the share of a breeder's life spent mature.",
    ),
    (
        "iteropar",
        "Iteroparity",
        "How widely breeding is spread over ages, as an entropy in natural-log units (nats). It is "
        "0 if all breeding is at one age.",
    ),
    ("λ", "Growth rate λ", "The factor by which the population grows per time step."),
    ("elastic", "Elasticity", "The % change in a measure for 1% more of a vital rate."),
    (
        "effective (population )?size|ne per adult",
        "Effective population size, Ne",
        "The size of an ideal population with as much genetic drift. Where it is small, drift is "
        "strong.",
    ),
    (
        "stationary",
        "Stationary population",
        "One whose fecundity is scaled so that it neither grows nor shrinks.",
    ),
    ("τ", "Kendall's τ", "A correlation of ranks, from −1 to 1."),
    (
        "screen(ing|ed)",
        "Record and model",
        "A record is one entry of a source: a matrix model or an integral projection model (IPM). "
        "Screening keeps the records that suit the analysis.",
    ),
    (
        "the null",
        "Null",
        "What the same calculation gives where there is nothing to find: from its assumptions "
        "alone, from shuffled data or from identical simulated individuals.",
    ),
    ("semelparous", "Semelparous", "Breeding once, and then dying."),
    (
        "geometric lifespan",
        "Geometric lifespan",
        "The lifespan of adults that have the same chance of dying every year.",
    ),
    (
        "stand-in",
        "Stand-in",
        "A model that takes the place of one whose published inputs are not available. It shows "
        "the method, and is no test of the paper.",
    ),
]

# What it means to fail a step of screening, where the reason is in the databases' own terms
STEPS = {
    "composite": (
        "The study keeps only some types of matrix. An Individual one is of one population and "
        "period, a Pooled one is from combined data, and a Mean one is an average of matrices."
    ),
    "split into U and F": (
        "The matrix does not tell survival from reproduction, and luck needs both."
    ),
    "treatment": "The study keeps only the treatments that its settings name.",
    "one state variable": (
        "This integral projection model has more than one state, as with a seed bank."
    ),
    "not indexed": "This integral projection model has a kernel for each year or site.",
    "not clonal": "Where plants also spread by ramets, it is unclear what one life is.",
}


def words_in(page: str) -> dict[str, str]:
    """Return the meaning of each word that a page's HTML uses.

    Examples
    --------
    >>> list(words_in("<p>Its Gini index</p> <img src='skew.png'>"))
    ['Gini index']
    """
    text = re.sub("<[^>]*>", " ", page).lower()
    return {word: meaning for pattern, word, meaning in GLOSSARY if re.search(pattern, text)}
