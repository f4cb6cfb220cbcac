"""Read the cells that give an individual's state: a stage, a size, or a code for neither."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.census.codes import DEAD, EMPTY, VALUE, WORDS, Codes, folded, label_of
from lifeluck.census.options import as_list
from lifeluck.census.table import Table
from lifeluck.sources.containers import numbers
from lifeluck.sources.table.labels import label_key

# These could stand for the dead, for the unseen or for an unknown stage, so the user must say.
UNCLEAR = (
    *("missing", "not found", "notfound", "not seen", "notseen", "unseen", "absent", "lost"),
    *("gone", "removed", "censored", "emigrated", "-9", "-99", "-999", "-9999", "999", "9999"),
)


class StateReader:
    """Reads sizes, or stages, which it numbers as they come. `names` lists the stages."""

    def __init__(self, table: Table, kind: str) -> None:
        options = table.options
        self.table = table
        self.kind = kind
        self.codes = Codes(table)
        self._merged = {folded(old): label_of(new) for old, new in (options.merge or {}).items()}
        self._unused_merges = set(self._merged)
        self.names = [label_of(stage) for stage in as_list(options.stages)]
        if len(set(self.names)) < len(self.names):
            table.refuse(
                "stage_twice",
                "{option} names a stage twice: {names}",
                option=Option("stages"),
                names=", ".join(self.names),
            )
        # Letter case tells stages apart only if the user's list has it so.
        case_matters = len(set(map(_stage_key, self.names))) < len(self.names)
        self._key = str if case_matters else _stage_key
        self._numbers = {self._key(name): number for number, name in enumerate(self.names)}

    def read(self, heading: str | None) -> tuple[Array, Array]:
        """Return the state in each cell, which is NaN if it has none, and what the cell says."""
        if heading is None or self.kind == "size":
            sizes, says = self.codes.numbers(heading, is_state=True)
            self.codes.refuse_likely_codes(heading, sizes)
            return sizes, says
        given = self.codes.given(heading, is_state=True)
        found = self.table.converted(heading, lambda text: self.stage(text, given))
        return np.where(found >= 0, found, np.nan), np.maximum(-found, VALUE).astype(int)

    def read_deaths(self) -> Array:
        """Return what each row says where age is the state: a column of stages can mark deaths."""
        heading = self.table.column("stage")
        if heading is None:
            return np.full(len(self.table), EMPTY)
        words = WORDS | self.codes.given(heading, is_state=True)
        is_dead = self.table.converted(heading, lambda text: words.get(folded(text)) == DEAD)
        return np.where(is_dead, DEAD, EMPTY)

    def refuse_unused_merges(self) -> None:
        if self._unused_merges:
            self.table.refuse(
                "unmatched_merge",
                "{option} names {label}, which is not a stage of these records",
                option=Option("merge"),
                label=min(self._unused_merges),
            )

    def stage(self, text: str, given: dict[str, int]) -> int:
        """Return the number of a cell's stage. If it has none, return minus what it says."""
        self._unused_merges.discard(folded(text))
        text = self._merged.get(folded(text), label_of(text))
        name = self._key(text)
        if name not in self._numbers:
            says = given.get(folded(text)) or WORDS.get(folded(text))
            if says:
                return -says
            if numbers.is_missing(text) and text.casefold() != "none":
                return -EMPTY
            if self.table.options.stages:
                raise InputError(self._unlisted(text))
            if folded(text) in UNCLEAR and self.kind == "stage":
                raise InputError(_unclear_label(text))
            self._numbers[name] = len(self.names)
            self.names.append(text)
        spelling = self.names[self._numbers[name]]
        if text != spelling and self.kind == "stage":
            self.table.note(f'"{text}" is read as the stage "{spelling}".')
        return self._numbers[name]

    def _unlisted(self, text: str) -> Notice:
        return Notice(
            "unlisted_stage",
            '"{text}" is not among the stages, {names}. Add it to {stages}, join it to another '
            "by {merge}, or give {dead} if it marks a death",
            text=text,
            names=", ".join(self.names),
            stages=Option("stages"),
            merge=Option("merge"),
            dead=Option("dead", text),
        )


def _unclear_label(text: str) -> Notice:
    return Notice(
        "unclear_stage",
        '"{text}" may not be a stage. Give {dead} if it marks a death, {unseen} if the '
        "individual was not found, or {missing} if its stage or fate is unknown. If it is a stage, "
        "list all stages by {stages}",
        text=text,
        dead=Option("dead", text),
        unseen=Option("unseen", text),
        missing=Option("missing", text),
        stages=Option("stages"),
    )


def _stage_key(label: str) -> str:
    return label_key(folded(label))
