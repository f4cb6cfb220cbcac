"""Tuljapurkar et al. (2020): Skewed distributions of lifetime reproductive success."""

from lifeluck.pipeline.declare import Paper

PAPER = Paper(
    citation="Tuljapurkar et al. (2020)",
    title="Skewed distributions of lifetime reproductive success",
)
