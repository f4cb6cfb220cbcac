"""Read the cells that give an individual's state: a stage, a size, or a word for death."""

from dataclasses import replace
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.census.options import as_list
from lifeluck.census.table import Table, number, text_of
from lifeluck.sources.containers.items import same_name

DEAD, LIVING = -np.inf, np.inf  # states that say no more than that
MARKS = {"dead": DEAD, "died": DEAD, "death": DEAD, "alive": LIVING, "survived": LIVING}


class StateReader:
    """Reads sizes, or stages, which it numbers as they come. `names` lists the stages."""

    def __init__(self, table: Table, kind: str) -> None:
        options = table.options
        self.table = table
        self.kind = kind
        self.marks = MARKS | {text_of(label).casefold(): DEAD for label in as_list(options.dead)}
        merged = (options.merge or {}).items()
        self.merged = {text_of(old).casefold(): text_of(new) for old, new in merged}
        self.unused_merges = set(self.merged)
        self.names = [text_of(stage) for stage in as_list(options.stages)]
        if len(set(self.names)) < len(self.names):
            table.refuse(
                "stage_twice",
                "{option} names a stage twice: {names}",
                option=Option("stages"),
                names=", ".join(self.names),
            )
        # Letter case tells stages apart only if the user's list has it so.
        case_matters = len(set(map(_folded, self.names))) < len(self.names)
        self.fold = str if case_matters else _folded
        self.codes = {self.fold(name): code for code, name in enumerate(self.names)}

    def states(self) -> Array:
        """Return the state of each row at its own census."""
        if self.kind == "age":
            return self._deaths_alone()
        heading = self.table.column(self.kind)
        if heading is None:
            template = "no column is called {kind}. Name it by {option}"
            if self.kind == "stage":
                template += ", or give {by_age}"
            self.table.refuse(
                "no_state",
                template + ". {headings}",
                kind=self.kind,
                option=Option(self.kind),
                by_age=Option("stage", "age"),
                headings=self.table.headings,
            )
        return self._read(heading)

    def fates(self, heading: Any) -> Array:
        """Return the state of each row at the next census. Call this after `states`."""
        fates = self.table.numbers(None) if heading is None else self._read(heading)
        if self.unused_merges:
            self.table.refuse(
                "unmatched_merge",
                "{option} names {label}, which is no stage of these records",
                option=Option("merge"),
                label=min(self.unused_merges),
            )
        return fates

    def _read(self, heading: Any) -> Array:
        if self.kind != "size":
            return self.table.converted(heading, self._stage)
        if self.table.options.dead:  # a number may mark a death
            return self.table.converted(heading, self.number_or_mark)
        return self.table.numbers(heading, self.number_or_mark)

    def _deaths_alone(self) -> Array:
        """Where age is the state, a column of stages can still mark the dead."""
        states = self.table.numbers(None)
        options = replace(self.table.options, stage=None)
        heading = replace(self.table, options=options).column("stage")
        if heading is not None:
            marks = self.table.converted(heading, lambda text: self.marks.get(text.casefold(), 0))
            states[marks == DEAD] = DEAD
        return states

    def number_or_mark(self, text: str) -> float:
        return self.marks.get(text.casefold()) or number(text)

    def _stage(self, text: str) -> float:
        self.unused_merges.discard(text.casefold())
        text = self.merged.get(text.casefold(), text)
        name = self.fold(text)
        if name not in self.codes:
            mark = self.marks.get(text.casefold()) or self.marks.get(_folded(text))
            if mark:
                return mark
            if self.table.options.stages:
                raise InputError(self._unlisted(text))
            self.codes[name] = len(self.names)
            self.names.append(text)
        spelling = self.names[self.codes[name]]
        if text != spelling and self.kind == "stage":
            self.table.note(f'"{text}" is read as the stage "{spelling}".')
        return self.codes[name]

    def _unlisted(self, text: str) -> Notice:
        return Notice(
            "unlisted_stage",
            '"{text}" is not among the stages, {names}. Add it to {stages}, join it to another '
            "by {merge}, or name it in {dead}",
            text=text,
            names=", ".join(self.names),
            stages=Option("stages"),
            merge=Option("merge"),
            dead=Option("dead"),
        )


def _folded(label: str) -> str:
    """Return a label as the stages of models are compared, and without doubled spaces."""
    return same_name(" ".join(label.split()))
