"""Snyder and Ellner (2016): We happy few."""

from lifeluck.pipeline.declare import Paper

PAPER = Paper(
    citation="Snyder and Ellner (2016)",
    title="We happy few",
)
