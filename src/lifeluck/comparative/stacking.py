"""Group many models into stacks of one shape, which the engine computes together."""

from collections.abc import Iterator, Sequence

from lifeluck.base.arrays import stacks
from lifeluck.chain.stack import Chain, stack
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model


def chains(models: Sequence[Model]) -> Iterator[tuple[list[int], Chain]]:
    """Yield the models in stacks, each with the positions of its models."""
    for rows in stacks(models, lambda model: model.n_stages, lambda model: model.census):
        yield rows, stack([models[row] for row in rows])


def alike(lives: Sequence[Environments]) -> Iterator[list[int]]:
    """Yield the positions of lives that have the same census and numbers of stages and years."""
    return stacks(
        lives,
        size=lambda life: life.n_stages * life.n_environments,
        kind=lambda life: (life.n_stages, life.census),
    )
