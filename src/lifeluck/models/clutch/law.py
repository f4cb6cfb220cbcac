"""What every clutch law offers the engine."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array, ratio

TOLERANCE = 1e-9

StageName = Callable[[int], str]  # what a message calls the stage at a position


class Clutch(ABC):
    """A clutch law: the distribution of the offspring of one time step, given its mean.

    Notes
    -----
    The mean comes from F, and stages are its last axis. For a law of your own, subclass this and
    write the four abstract methods.

    Examples
    --------
    >>> import lifeluck as ll
    >>> isinstance(ll.Poisson(), ll.Clutch)
    True
    """

    by_stage = False  # whether it has parameters by stage, and so needs the means of all

    @abstractmethod
    def moments(self, mean: Array) -> list[Array]:
        """Return the mean, then the second, third and fourth central moments."""

    @abstractmethod
    def none_and_some(self, mean: Array) -> tuple[Array, Array]:
        """Return the chances of no offspring and of some, each accurate when tiny."""

    @abstractmethod
    def pmf(self, mean: Array, max_count: int) -> Array:
        """Return the chances of 0..max_count offspring, along a new first axis."""

    @abstractmethod
    def pgf_complement(self, mean: Array, z: Array) -> Array:
        """Return 1 - E[z^clutch], for complex z in the unit circle that broadcasts with `mean`."""

    def successes(self, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
        """Let each offspring succeed with this chance, independently of the others.

        Return the chances that none succeeds and that some do, and the derivative of the latter.
        """
        step = 1e-20  # A function's imaginary part, over this tiny step, is its derivative.
        complement = self.pgf_complement(mean, 1 - chance - step * 1j)
        return 1 - complement.real, complement.real, complement.imag / step

    def problem(self, mean: Array) -> str:
        """Say why this law cannot have these means by stage, or return "" if it can."""
        return self.problem_by_name(mean, lambda stage: f"stage {stage + 1}")

    def problem_by_name(self, mean: Array, stage_name: StageName) -> str:
        """Do as `problem` does, and call each stage by its name."""
        return ""

    def for_stages(self, model: Any) -> "Clutch":
        """Return this law, with what it has by stage or size in the order of the model's stages."""
        return self


def thinned_successes(law: Clutch, mean: Array, chance: Array) -> tuple[Array, Array, Array]:
    """Return `successes` for a law whose successes follow the same law, with a lower mean."""
    none, some = law.none_and_some(mean * chance)
    exactly_one = law.pmf(mean * chance, 1)[1]
    return none, some, np.where(chance > 0, ratio(exactly_one, chance), mean)


def law_problem(law: Clutch, mean: Array, stage_name: StageName) -> str:
    """Say why a law cannot have these means, naming the stage if the law knows how."""
    problem = law.problem(mean)
    if not problem:
        return ""
    return law.problem_by_name(mean, stage_name) or problem


def first_problem(wrong: Array, values: Array, message: str, stage_name: StageName) -> str:
    """Return the message for the first stage that is wrong, with its value filled in."""
    if not wrong.any():
        return ""
    stage = int(wrong.argmax())
    return f"{stage_name(stage)} " + message.format(f"{values[stage]:.10g}")
