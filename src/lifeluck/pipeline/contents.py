"""What a paper's folder holds: its figures, worked examples and tables."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifeluck.pipeline.declare import Paper

_NUMBERED = re.compile(r"fig([A-Z]?)(\d+)")


@dataclass(frozen=True)
class Figure:
    """An entry of a paper's figures.yaml.

    Attributes
    ----------
    name, module
        The function that draws the figure from result tables, and the file that holds it.
    tables
        The result tables that the function is given.
    caption, title
        The full caption, and a heading of a few words.
    finding
        A sentence on what the figure shows. A number in it is written
        `{table.column[name=value;name=value]:format}`, and is looked up in the study's tables.
    new
        Whether the result is ours rather than the paper's.
    files
        Keys of a partial case's `files`. The figure is left out if one of them is missing.
    """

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
        """The paper's own label, such as "Figure 2". It is empty if the paper lacks the figure."""
        return f"Figure {self.name[3:]}" if _NUMBERED.fullmatch(self.name) else ""

    def order(self) -> tuple[bool, str, int]:
        """Return a key that sorts the main figures first, then the appendices, then the rest."""
        found = _NUMBERED.fullmatch(self.name)
        return (False, found[1], int(found[2])) if found else (True, "", 0)


@dataclass(frozen=True)
class Case:
    """An entry of a paper's cases.yaml: a worked example.

    Attributes
    ----------
    module
        The file with the function `tables(parameters, records, seed)`. The parameters are in the
        YAML file of the same name.
    tables
        The caption of each table that the function returns.
    random
        Whether it uses the seed. Changing the seed reruns only such cases.
    partial
        Whether it can run on just those of its `files` that are available.
    """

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
        """The file of published claims, which need not exist."""
        return self.folder / "claims.csv"

    @property
    def tables(self) -> dict[str, str]:
        """The caption of every table, by name."""
        declared = [self.paper.tables, *(case.tables for case in self.cases)]
        return {name: caption for tables in declared for name, caption in tables.items()}
