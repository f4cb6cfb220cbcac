"""Capture histories as numbers: what is known of each individual at each occasion."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array

# What an occasion can show. The symbols from FIRST_STAGE on also give the stage.
UNSEEN = 0
NOT_SOUGHT = 1  # nobody looked for it, or it was not released again
SEEN_STAGE_UNKNOWN = 2
FOUND_DEAD = 3
KNOWN_ALIVE = 4  # not seen, but the fate in its row of the occasion before says that it lived
KNOWN_DEAD = 5  # that fate says that it died
FIRST_STAGE = 6

MOST_OCCASIONS = 1000


def seen_in(stage: Array) -> Array:
    """Return the symbol for a sighting in a stage, which is counted from 0."""
    return FIRST_STAGE + 2 * stage


def known_in(stage: Array) -> Array:
    """Return the symbol for an individual that was not seen, but whose fate gives its stage."""
    return FIRST_STAGE + 2 * stage + 1


def stage_of(symbols: Array) -> Array:
    """Return the stage that each symbol gives. It is negative where the symbol gives none."""
    return (symbols - FIRST_STAGE) // 2


def is_sighting(symbols: Array) -> Array:
    return (symbols == SEEN_STAGE_UNKNOWN) | ((symbols >= FIRST_STAGE) & (symbols % 2 == 0))


@dataclass(frozen=True)
class Captures:
    """The histories of a study.

    Attributes
    ----------
    symbols : a row for each history, and a column for each occasion.
    weights : how many individuals have each history.
    positions : where each history starts in the table of records.
    stages, occasions : their names.
    interval : years from one occasion to the next.
    clutches : a row for each sighting with known offspring: history, occasion, stage, offspring.
        None if the records hold no offspring.
    possible : entry (i, j) says whether stage j can lead to stage i. None if the histories are
        to show that.
    newborn : whether each history starts at birth. None if the records do not say.
    """

    symbols: Array
    weights: Array
    positions: Array
    stages: list[str]
    occasions: list[str]
    interval: float
    clutches: pd.DataFrame | None = None
    possible: Array | None = None
    newborn: Array | None = None

    def sampled(self) -> Array:
        """Mark the occasions at which anybody was seen alive."""
        return np.array([is_sighting(column).any() for column in self.symbols.T])

    def first_occasions(self) -> Array:
        """Return the first occasion at which each individual's stage is known."""
        return np.argmax(self.symbols >= FIRST_STAGE, axis=1)

    def first_stages(self) -> Array:
        return stage_of(self.symbols[np.arange(len(self.symbols)), self.first_occasions()])

    def direct_moves(self) -> Array:
        """Count the moves from stage j to stage i that were seen at successive occasions."""
        n = len(self.stages)
        counts = np.zeros((n, n))
        for occasion in range(len(self.occasions) - 1):
            start, end = stage_of(self.symbols[:, occasion : occasion + 2]).T
            both = (start >= 0) & (end >= 0)
            np.add.at(counts, (end[both], start[both]), self.weights[both])
        return counts

    def by_stage_and_occasion(self) -> Array:
        """Count those known to be in each stage, with a row for each occasion."""
        counts = np.zeros((len(self.occasions), len(self.stages)))
        for occasion, row in enumerate(counts):
            stage = stage_of(self.symbols[:, occasion])
            row += np.bincount(stage[stage >= 0], self.weights[stage >= 0], len(row))
        return counts

    def part(self, chosen: Array) -> "Captures":
        """Return the histories that are marked True."""
        clutches = self.clutches
        if clutches is not None:
            clutches = clutches[chosen[clutches["history"]]]
            clutches = clutches.assign(history=(np.cumsum(chosen) - 1)[clutches["history"]])
        return replace(
            self,
            symbols=self.symbols[chosen],
            weights=self.weights[chosen],
            positions=self.positions[chosen],
            clutches=clutches,
            newborn=None if self.newborn is None else self.newborn[chosen],
        )
