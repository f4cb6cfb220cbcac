"""The words that every page uses, each explained once."""

GLOSSARY = {
    "Luck": (
        "The spread of outcomes among individuals who all have the same rates of survival, growth "
        "and reproduction. It is also called individual stochasticity."
    ),
    "LRO": (
        "Lifetime reproductive output: the offspring of a whole life. Raw LRO counts every "
        "offspring. Weighted LRO counts each by its own chance of breeding, so that seeds and "
        "calves can be compared."
    ),
    "Survival, growth, fecundity and birth-state luck": (
        "The parts of the variance that come from who survives, which stage or size a survivor "
        "reaches, how many offspring it has in a time step, and which stage it is born in. "
        "Environment luck comes from good and bad years."
    ),
    "Trait variation (pluck)": "Differences among individuals that last for life.",
    "Lifespan and longevity": (
        "Lifespan is over all newborns, most of whom may die young. Longevity is the mean "
        "lifespan of those that breed and survive their first breeding."
    ),
    "Skewness": "How lopsided an outcome is. It is large where a few get far more than the rest.",
    "Gini index": "Inequality: 0 if all have equally many offspring, near 1 if one has them all.",
    "Precocity": "1 − age at maturity / longevity: the share of a breeder's life spent mature.",
    "Iteroparity": (
        "How widely breeding is spread over ages, as an entropy in natural-log units (nats). It is "
        "0 if all breeding is at one age."
    ),
    "Growth rate λ": "The factor by which the population grows per time step.",
    "Kendall's τ": "A correlation of ranks, from −1 to 1.",
    "Record and model": (
        "A record is one entry of a source: a matrix model or an integral projection model (IPM). "
        "Screening keeps the records that suit the analysis."
    ),
}
