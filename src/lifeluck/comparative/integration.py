"""Now `ipm_integration`."""

from lifeluck.comparative.ipm_integration import *  # noqa: F403
