"""A paper's declarations, as the workflow and the pages use them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifeluck.pipeline.declare import Paper

_NUMBERED = re.compile(r"fig([A-Z]?)(\d+)")


@dataclass(frozen=True)
class Figure:
    """The arguments of `declare.figure`, with the name and the file of its function."""

    name: str
    module: Path
    tables: Sequence[str]
    caption: str
    title: str = ""
    finding: str = ""
    new: bool = False
    files: Sequence[str] = ()

    @property
    def label(self) -> str:
        """As the paper numbers it; empty for a figure that the paper does not have."""
        return f"Figure {self.name[3:]}" if _NUMBERED.fullmatch(self.name) else ""

    def order(self) -> tuple[bool, str, int]:
        """The main figures, then the appendices, then the rest."""
        found = _NUMBERED.fullmatch(self.name)
        return (False, found[1], int(found[2])) if found else (True, "", 0)


@dataclass(frozen=True)
class Case:
    """A worked example: its module, and the caption of each of its tables."""

    module: Path
    tables: Mapping[str, str]
    random: bool = False
    partial: bool = False

    @property
    def name(self) -> str:
        return self.module.stem


@dataclass(frozen=True)
class Contents:
    folder: Path
    paper: Paper
    figures: Sequence[Figure]
    cases: Sequence[Case]

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def claims(self) -> Path:
        """It need not exist."""
        return self.folder / "claims.csv"

    @property
    def tables(self) -> dict[str, str]:
        """The caption of every table, by name."""
        declared = [self.paper.tables, *(case.tables for case in self.cases)]
        return {name: caption for tables in declared for name, caption in tables.items()}
