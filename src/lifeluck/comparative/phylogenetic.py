"""Now `phylogenetic_regression`."""

from lifeluck.comparative.phylogenetic_regression import *  # noqa: F403
