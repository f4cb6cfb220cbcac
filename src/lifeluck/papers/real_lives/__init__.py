"""Real lives beside those that luck alone predicts. No paper has these results."""

from lifeluck.pipeline.declare import Paper

PAPER = Paper(
    citation="Records of individuals",
    title="Real lives against luck alone",
)
