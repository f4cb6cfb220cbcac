"""Records of birds, made without the product's own simulator, and their exact moments."""

import numpy as np
import pandas as pd

U, F = [[0, 0], [0.5, 0.8]], np.array([[0, 1.0], [0, 0]])
STAGES = ["young", "adult"]
ADULT_YEARS, ADULT_YEARS_SQUARED = 2.5, 22.5  # their means, over all newborns
LAWS = {
    "poisson": lambda random, mean: random.poisson(mean),
    "overdispersed": lambda random, mean: random.poisson(random.gamma(1, mean)),
    "all or none": lambda random, mean: 4 * (random.random(len(mean)) < mean / 4),
}


def birds(seed, count, cv=0.0, law="poisson", cohorts=1, years=np.inf):
    """Each lays one egg a year on average, times its own gamma-distributed quality."""
    random = np.random.default_rng(seed)
    quality = random.gamma(cv**-2, cv**2, count) if cv else np.ones(count)
    spans = 1 + (random.random(count) < 0.5) * random.geometric(0.2, count)
    bird = np.repeat(np.arange(count), spans)
    age = np.arange(len(bird)) - np.repeat(np.cumsum(spans) - spans, spans)
    records = pd.DataFrame({"id": bird, "year": age + bird % cohorts})
    records["stage"] = np.where(age > 0, "adult", "young")
    records["offspring"] = LAWS[law](random, quality[bird] * (age > 0))
    return records[records["year"] < years]


def trait_share(cv):
    """With Poisson clutches, by the law of total variance."""
    variance = ADULT_YEARS + (1 + cv**2) * ADULT_YEARS_SQUARED - ADULT_YEARS**2
    return (cv * ADULT_YEARS) ** 2 / variance
