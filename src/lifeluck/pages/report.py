"""A report in one HTML file, with its figures inside it."""

import base64
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd
from matplotlib.figure import Figure

from lifeluck.pages.render import render
from lifeluck.plots import style


@dataclass(frozen=True)
class Picture:
    """A figure and its caption. `draw` is called under lifeluck's style."""

    draw: Callable[[], Figure]
    caption: str

    @property
    def address(self) -> str:
        """The drawn figure, as a data URL."""
        with tempfile.TemporaryDirectory() as folder:
            style.render(self.draw, [path := Path(folder, "figure.png")])
            return f"data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}"


@dataclass(frozen=True)
class KeyNumbers:
    """A few numbers in large type, each as its label and its text."""

    values: Mapping[str, str]


@dataclass(frozen=True)
class Notice:
    """A warning that a reader must not miss."""

    text: str


@dataclass(frozen=True)
class SideBySide:
    """A table of models, each a row as `side_by_side.listed` gives it."""

    rows: Sequence[Mapping[str, object]]


Block: TypeAlias = str | pd.DataFrame | Picture | KeyNumbers | Notice | SideBySide


def report(title: str, lead: str, sections: Mapping[str, Sequence[Block]]) -> str:
    """The text of a page that needs no other file.

    Parameters
    ----------
    title, lead : str
        The heading, and the sentence or two under it.
    sections : mapping
        The blocks under each heading; an empty heading is not shown. A string is a paragraph. A
        table is shown without its index, and its numbers with three significant digits.

    Returns
    -------
    str

    Examples
    --------
    >>> page = report("Herb", "It is invented.", {"Lives": [KeyNumbers({"Mean age": "3 < 4"})]})
    >>> "3 &lt; 4" in page
    True
    """
    return render("report.html", title=title, lead=lead, sections=sections)
