"""Snyder and Ellner (2018): Pluck or luck."""

from lifeluck.pipeline.declare import Paper

PAPER = Paper(
    citation="Snyder and Ellner (2018)",
    title="Pluck or luck",
)
