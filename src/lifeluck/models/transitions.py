"""The Markov chain by which one environment follows another."""

import numpy as np

from lifeluck.base.arrays import Array, frozen
from lifeluck.base.errors import InputError
from lifeluck.models.stages import Matrix, frame_names, square


def checked_transitions(given: Matrix, ids: tuple[str, ...]) -> Array:
    """Return the chances of each change of environment, whose columns must sum to 1.

    A DataFrame goes by the models' ids if it is labelled with them, and else by its columns.
    """
    count = len(ids)
    labels = frame_names([given])
    order = ids if labels and set(labels) == set(ids) else labels
    transitions = square(given, "transitions", order, "environment")
    if transitions.shape != (count, count):
        raise InputError(f"transitions must be {count} x {count}, not {transitions.shape}")
    if not (transitions >= 0).all():
        i, j = np.argwhere(~(transitions >= 0))[0]
        raise InputError(f"the chance from environment {j + 1} to {i + 1} is {transitions[i, j]}")
    totals = transitions.sum(axis=0)
    not_one = np.abs(totals - 1) > 1e-9
    if not_one.any():
        j = not_one.argmax()
        raise InputError(
            f"transitions from environment {j + 1} sum to {totals[j]:.10g}, not 1 "
            "(entry (i, j) is from j to i, so each column sums to 1)"
        )
    return frozen(transitions / totals, "transitions")


def long_run_shares(transitions: Array) -> Array:
    """Return the long-run distribution from equal weights, which is unique for any chain."""
    settled = (transitions + np.eye(len(transitions))) / 2  # the same limit, without a period
    for _ in range(60):
        before = settled
        settled = settled @ settled
        settled /= settled.sum(axis=0)
        if (settled == before).all():
            break
    return frozen(settled.mean(axis=1), "start")
