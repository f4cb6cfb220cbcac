"""Now `variant_luck`."""

from lifeluck.comparative.variant_luck import *  # noqa: F403
