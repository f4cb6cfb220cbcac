"""The population that a life cycle gives rise to."""

import numpy as np

from lifeluck.chain.spectrum import growth_rates
from lifeluck.chain.stack import chain_of
from lifeluck.models.expansions import Life
from lifeluck.models.model import Model


def growth_rate(model: Life) -> float:
    """λ, a step. That of a PADRINO model counts clonal offspring too."""
    if isinstance(model, Model):
        return float(growth_rates((model.U + model.F + getattr(model, "C", 0))[None])[0])
    chain = chain_of(model)
    return float(np.average(chain.population.growth_rate, weights=chain.weights))
