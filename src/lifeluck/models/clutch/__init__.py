"""Clutch laws: how the offspring of one step vary around their mean.

A law is a family indexed by its mean, which comes from F. Stages are the last axis of `mean`.
"""

from lifeluck.models.clutch.by_stage import Breeding, ClutchTable
from lifeluck.models.clutch.law import Clutch
from lifeluck.models.clutch.simple import Bernoulli, Fixed, NegativeBinomial, Poisson, clutch_law
from lifeluck.models.clutch.stored import from_data, to_data

__all__ = [
    "Bernoulli",
    "Breeding",
    "Clutch",
    "ClutchTable",
    "Fixed",
    "NegativeBinomial",
    "Poisson",
    "clutch_law",
    "from_data",
    "to_data",
]
