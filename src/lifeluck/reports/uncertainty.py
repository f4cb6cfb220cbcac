"""Where a report's intervals come from."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from lifeluck.base.notices import Notice, warn
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.questions.sampling import each_draw, sampling_doubt
from lifeluck.reports.section import Sentence


@dataclass(frozen=True)
class Uncertainty:
    """The models that the data allow.

    Attributes
    ----------
    draws
        A function from a model to the models that could stand in its place.
    method
        A paragraph that says how they were drawn, and what they cover.
    by_median
        Whether an estimate is the median over the draws, as for a posterior.
    """

    draws: Callable[[Any], Iterable[Any]]
    method: str | Sentence = ""
    by_median: bool = False


def from_sample_size(sizes: Sequence[int], count: int, seed: int) -> Uncertainty:
    """Return the sampling error of matrices from this many individuals, in all stages or each."""
    sample_size = sizes[0] if len(sizes) == 1 else sizes

    def draws(life: Model | Environments) -> Iterable[Model | Environments]:
        if isinstance(life, Environments):  # Each season has a sample of its own.
            by_season = [draws(season) for season in life.models]
            return map(Environments.seasons, zip(*by_season, strict=False))
        doubt = sampling_doubt(life, sample_size)
        if doubt:
            template = "the intervals may be unreliable, because {doubt}"
            warn(Notice("small_sample", template, doubt=doubt).about(life.id))
        return each_draw(life, sample_size, count, seed)

    method = Sentence(
        "The intervals hold 95% of {count} models, drawn as if {sizes} individuals had been "
        "followed for one time step in {stages} (Jeffreys' prior). They cover sampling error "
        "alone: the stages are taken as right, and any move or fecundity of 0 stays 0.",
        count=count,
        sizes=", ".join(map(str, sizes)),
        stages="each stage" if len(sizes) == 1 else "the stages in turn",
    )
    return Uncertainty(draws, method)
