"""The likelihood of the multistate Cormack-Jolly-Seber model, and its exact gradient.

A life is a hidden Markov chain on the stages, "just died" and "dead for longer". Whenever an
individual's stage is known, its past no longer matters. So each history falls into pieces, from
one known stage to the next, and the likelihood is a product over the distinct pieces. Their number
depends on the stages and occasions, and hardly on the number of individuals.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.census.recapture import captures as symbol
from lifeluck.census.recapture.captures import Captures

TINY = 1e-290  # stands for a chance of 0, so that its logarithm is finite


class Rates(NamedTuple):
    """The chances of the model, or the derivatives of the log-likelihood by them.

    U : (time steps, stages, stages).
    detection : (occasions, stages), the chance that a living individual is seen.
    recovery : (occasions,), the chance that one that has just died is found.
    """

    U: Array
    detection: Array
    recovery: Array


@dataclass(frozen=True)
class _Step:
    """The distinct endings of pieces from one occasion on, and who set out on them.

    An ending is a symbol and then an ending of the next occasion, or -1 if the piece stops here.
    At the occasion before, `released` individuals were in the stage `start` and had the ending
    `ending` ahead of them.
    """

    symbols: Array
    then: Array
    ending: Array
    start: Array
    released: Array


class Likelihood:
    """The log-likelihood of some histories, given each individual's first capture."""

    def __init__(self, captures: Captures) -> None:
        self.n_stages = n = len(captures.stages)
        self._constant, self._slope = _chances_of_symbols(n)
        self._steps: list[_Step] = []
        kinds = len(self._constant)
        endings = np.full(len(captures.symbols), -1)
        for occasion in range(len(captures.occasions) - 1, 0, -1):
            now = captures.symbols[:, occasion]
            then = np.where(now >= symbol.FIRST_STAGE, -1, endings)
            endings, distinct = pd.factorize(then * kinds + now)
            start = symbol.stage_of(captures.symbols[:, occasion - 1])
            known = start >= 0
            released = np.bincount(endings[known] * n + start[known], captures.weights[known])
            pairs = np.flatnonzero(released)
            step = _Step(
                distinct % kinds, distinct // kinds, pairs // n, pairs % n, released[pairs]
            )
            self._steps.insert(0, step)

    def __call__(self, rates: Rates) -> tuple[float, Rates]:
        """Return the log-likelihood, and its derivatives by the rates."""
        n, steps = self.n_stages, self._steps
        moves = _with_death(rates.U)
        noticed = np.column_stack([rates.detection, rates.recovery, np.zeros(len(steps) + 1)])

        # Backward in time: the chance of each ending, given the state at its first occasion
        # (`ahead`) and given the state one occasion earlier (`before`, whose last row is for -1).
        log_likelihood = 0.0
        nothing_more = np.ones((1, n + 2))
        before = nothing_more
        kept = []
        for t in reversed(range(len(steps))):
            step = steps[t]
            shown = (self._constant + self._slope * noticed[t + 1])[step.symbols]
            later = before[step.then]
            ahead = shown * later
            before = np.concatenate([ahead @ moves[t], nothing_more])
            chances = np.maximum(before[step.ending, step.start], TINY)
            log_likelihood += step.released @ np.log(chances)
            kept.append((shown, later, ahead, chances))
        kept.reverse()

        # Forward in time: the chain rule through the same products.
        by_moves, by_noticed = np.zeros_like(moves), np.zeros_like(noticed)
        by_before = np.zeros((len(steps[0].symbols) + 1, n + 2))
        for t, step in enumerate(steps):
            shown, later, ahead, chances = kept[t]
            by_before[step.ending, step.start] += step.released / chances
            by_moves[t] = ahead.T @ by_before[:-1]
            by_ahead = by_before[:-1] @ moves[t].T
            by_noticed[t + 1] = (by_ahead * later * self._slope[step.symbols]).sum(axis=0)
            if t + 1 < len(steps):
                by_before = np.zeros((len(steps[t + 1].symbols) + 1, n + 2))
                np.add.at(by_before, step.then, by_ahead * shown)
        by_U = by_moves[:, :n, :n] - by_moves[:, n : n + 1, :n]  # who survives does not die
        return float(log_likelihood), Rates(by_U, by_noticed[:, :n], by_noticed[:, n])


def _with_death(U: Array) -> Array:
    """Add the states "just died" and "dead for longer" to each matrix."""
    steps, n, _ = U.shape
    moves = np.zeros((steps, n + 2, n + 2))
    moves[:, :n, :n] = U
    moves[:, n, :n] = np.maximum(1 - U.sum(axis=1), 0)
    moves[:, n + 1, n:] = 1
    return moves


def _chances_of_symbols(n: int) -> tuple[Array, Array]:
    """Return two tables, with a row for each symbol and a column for each state.

    The chance of a symbol is the first plus the second times the chance of being noticed.
    """
    stages, just_died = np.arange(n), n
    constant, slope = np.zeros((2, symbol.FIRST_STAGE + 2 * n, n + 2))
    constant[symbol.UNSEEN], slope[symbol.UNSEEN] = 1, -1
    constant[symbol.NOT_SOUGHT] = 1
    slope[symbol.SEEN_STAGE_UNKNOWN, stages] = 1
    slope[symbol.FOUND_DEAD, just_died] = 1
    constant[symbol.KNOWN_ALIVE, stages], slope[symbol.KNOWN_ALIVE, stages] = 1, -1
    constant[symbol.KNOWN_DEAD, just_died] = 1
    slope[symbol.seen_in(stages), stages] = 1
    constant[symbol.known_in(stages), stages], slope[symbol.known_in(stages), stages] = 1, -1
    return constant, slope
