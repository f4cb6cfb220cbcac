"""Which chances the model estimates, and how a vector of logits gives them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.recapture.captures import FOUND_DEAD, Captures
from lifeluck.census.recapture.likelihood import Likelihood, Rates

NONE = -1  # in place of a parameter's number: that chance is 0


def possible_moves(captures: Captures, likelihood: Likelihood) -> Array:
    """Mark the moves that were seen, and the fewest others that the histories cannot do without.

    An individual that was missed may have made a move that nobody saw. All such moves are given a
    tiny chance, and one that is still expected to have happened is added, until none is left.
    """
    n, occasions = len(captures.stages), len(captures.occasions)
    allowed = np.ones((n, n), bool) if captures.possible is None else captures.possible
    moves = captures.direct_moves() > 0
    detection, recovery = np.full((occasions, n), 0.5), np.full(occasions, 0.5)
    while True:
        U = 0.9 * ratio(moves, moves.sum(axis=0)) + 1e-12 * allowed
        by_step = np.broadcast_to(U, (occasions - 1, n, n))
        _, slopes = likelihood(Rates(by_step, detection, recovery))
        expected = np.where(moves, 0, U * slopes.U.sum(axis=0))
        if expected.max() < 0.01:
            return moves
        moves[np.unravel_index(expected.argmax(), expected.shape)] = True


class Design:
    """The parameters of one model, for one or several groups of individuals.

    Survival goes by the stage that is left, and moves are given survival. Groups have their own
    survival and moves, and share detection.

    Attributes
    ----------
    chances : a row for each estimated chance: its `rate`, `group`, `stage`, the stage that a move
        goes `to`, and the `occasion`. These are numbers, and NONE where they do not apply.
    size : the number of logits. A stage's commonest move has none, as it takes what is left.
    """

    def __init__(
        self, captures: Captures, moves: Array, detection: str, groups: int, yearly: bool
    ) -> None:
        n, occasions = len(captures.stages), len(captures.occasions)
        self._rows: list[tuple[str, int, int, int, int]] = []
        self._survival = np.full((groups, occasions - 1, n), NONE)
        self._moves = np.full((groups, n, n), NONE)
        self._detection = np.full((occasions, n), NONE)
        self._recovery = np.full(occasions, NONE)

        for group in range(groups):
            for stage in np.flatnonzero(moves.any(axis=0)).tolist():
                if yearly:
                    for step in range(occasions - 1):
                        number = self._add("survival", group, stage, occasion=step)
                        self._survival[group, step, stage] = number
                else:
                    self._survival[group, :, stage] = self._add("survival", group, stage)
        self._add_detection(detection, np.flatnonzero(moves.any(axis=1)), captures.sampled())
        if (captures.symbols == FOUND_DEAD).any():
            self._recovery[:] = self._add("recovery")

        seen = captures.direct_moves()
        commonest = np.where(moves, seen, -1).argmax(axis=0)
        is_commonest = moves & (np.arange(n)[:, None] == commonest)
        self._add_moves(moves & ~is_commonest)
        self.size = len(self._rows)
        self._add_moves(is_commonest)
        self.chances = pd.DataFrame(
            self._rows, columns=["rate", "group", "stage", "to", "occasion"]
        )
        # The alternatives of a move are the other moves from its stage.
        self._is_move = (self.chances["rate"] == "move").to_numpy()
        moving = self.chances[self._is_move]
        self._origin = (moving["group"] * n + moving["stage"]).to_numpy()
        self._first_guess = seen[moving["to"], moving["stage"]] + 0.5
        self._first_guess /= seen[commonest, np.arange(n)][moving["stage"]] + 0.5

    def _add(
        self, rate: str, group: int = NONE, stage: int = NONE, to: int = NONE, occasion: int = NONE
    ) -> int:
        self._rows.append((rate, group, stage, to, occasion))
        return len(self._rows) - 1

    def _add_moves(self, moves: Array) -> None:
        for group, numbers in enumerate(self._moves):
            for stage, to in np.argwhere(moves.T):
                numbers[to, stage] = self._add("move", group, stage, to)

    def _add_detection(self, detection: str, entered: Array, sampled: Array) -> None:
        """A stage that nobody enters has no detection, as first captures are taken as given."""
        if detection == "constant":
            self._detection[:] = self._add("detection")
        elif detection == "stage":
            for stage in entered:
                self._detection[:, stage] = self._add("detection", stage=stage)
        else:
            for occasion in np.flatnonzero(sampled)[1:].tolist():
                self._detection[occasion] = self._add("detection", occasion=occasion)
        self._detection[~sampled] = NONE

    def start(self, survival: float, detection: float) -> Array:
        """Return logits from which to search. Moves start as they were seen."""
        is_survival = self.chances["rate"] == "survival"
        logits = scipy.special.logit(np.where(is_survival, survival, detection))
        logits[self._is_move] = np.log(self._first_guess)
        return logits[: self.size]

    def values(self, logits: Array) -> Array:
        """Return the value of each row of `chances`."""
        padded = np.append(logits, np.zeros(len(self.chances) - self.size))
        values = scipy.special.expit(padded)
        odds = np.exp(np.minimum(padded[self._is_move], 500))
        values[self._is_move] = odds / np.bincount(self._origin, odds)[self._origin]
        return values

    def by_logits(self, values: Array, by_values: Array) -> Array:
        """Turn the derivatives of something by the values into those by the logits."""
        slopes = by_values * values * (1 - values)
        moves, by_moves = values[self._is_move], by_values[self._is_move]
        average = np.bincount(self._origin, moves * by_moves)[self._origin]
        slopes[self._is_move] = moves * (by_moves - average)
        return slopes[: self.size]

    def U(self, values: Array, group: int = 0, step: int = 0) -> Array:
        padded = np.append(values, 0.0)  # which NONE picks
        return padded[self._moves[group]] * padded[self._survival[group, step]]

    def log_likelihood(
        self, logits: Array, likelihoods: Sequence[Likelihood]
    ) -> tuple[float, Array]:
        """Return the log-likelihood of all groups, and its gradient."""
        values = self.values(logits)
        padded = np.append(values, 0.0)
        total, by_values = 0.0, np.zeros_like(padded)
        for group, likelihood in enumerate(likelihoods):
            survival, moves = padded[self._survival[group]], padded[self._moves[group]]
            U = moves * survival[:, None, :]
            own, slopes = likelihood(Rates(U, padded[self._detection], padded[self._recovery]))
            total += own
            np.add.at(by_values, self._survival[group], (slopes.U * moves).sum(axis=1))
            np.add.at(by_values, self._moves[group], (slopes.U * survival[:, None, :]).sum(axis=0))
            np.add.at(by_values, self._detection, slopes.detection)
            np.add.at(by_values, self._recovery, slopes.recovery)
        return total, self.by_logits(values, by_values[:-1])

    def log_prior(self, logits: Array) -> tuple[float, Array]:
        """Return the log density of Jeffreys' prior: half an individual for each outcome."""
        values = self.values(logits)
        others = np.where(self._is_move, 1.0, 1 - values)
        by_values = 0.5 / values - np.where(self._is_move, 0.0, 0.5 / others)
        return 0.5 * float(np.log(values * others).sum()), self.by_logits(values, by_values)
