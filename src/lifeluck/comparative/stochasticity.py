"""Now `demographic_outcomes`."""

from lifeluck.comparative.demographic_outcomes import *  # noqa: F403
