"""What a report is made of. Numbers stay numbers here, and only the renderers format them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import pandas as pd

from lifeluck.base.notices import Notice


@dataclass(frozen=True)
class Percent:
    """A share from 0 to 1, to be shown as a percentage."""

    value: float


@dataclass(frozen=True)
class Signed:
    """A difference, to be shown with its sign."""

    value: float


@dataclass(frozen=True)
class Interval:
    """The two ends of an interval."""

    low: float | Percent
    high: float | Percent


class Sentence:
    """Words with numbers in them. As in a notice, users' labels go in fields.

    A field is shown as a table's cell would be, unless the template gives it a format.

    Examples
    --------
    >>> Sentence("{share} die young (p = {p:.2g}).", share=Percent(0.25), p=0.01234).fields["p"]
    0.01234
    """

    def __init__(self, template: str, /, **fields: Any) -> None:
        self.template = template
        self.fields = fields

    @classmethod
    def joined(cls, sentences: Sequence["str | Sentence"]) -> "Sentence":
        """Return these sentences as one paragraph."""
        fields = {f"part_{place}": sentence for place, sentence in enumerate(sentences)}
        return cls(" ".join("{" + name + "}" for name in fields), **fields)


# A plain number is shown with three significant digits, and None as a dash.
Cell: TypeAlias = str | float | Percent | Signed | Interval | Sentence | None


@dataclass(frozen=True)
class Heading:
    """A heading within a section. One of level 2 stands under one of level 1."""

    text: str | Sentence
    level: int = 1


@dataclass(frozen=True)
class Table:
    """Rows of cells under their headings. The first `labels` columns name the rows."""

    headings: Sequence[str | Sentence]
    rows: Sequence[Sequence[Cell]]
    labels: int = 1

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "Table":
        """Return the table of a DataFrame whose column names are fit for a reader."""
        return cls(list(frame.columns), frame.astype(object).to_numpy().tolist())


@dataclass(frozen=True)
class ModelNote:
    """The `note` of one model, or of several together. Its facts are joined by "; ".

    A fact is not shown again if a warning has given it, or an earlier note `about` the same model.
    `is_named` opens the note with that id, for where no heading above it names the model.
    """

    text: str
    about: str
    is_named: bool = False


@dataclass(frozen=True)
class KeyNumbers:
    """A few numbers by label, which a page shows in large type. Text leaves them out."""

    values: Mapping[str, Cell]


@dataclass(frozen=True)
class Picture:
    """A picture, which is drawn only for a page or a plot. On a page it is as wide as a phone.

    Attributes
    ----------
    draw
        A function that is given one empty Matplotlib axis for each panel, and draws in them.
    caption
        What the picture shows.
    height
        The height of each panel, in inches.
    panels
        The number of panels, which stand one below the other.
    title
        A title for the first panel, if `draw` gives it none.
    """

    draw: Callable[..., object]
    caption: str | Sentence
    height: float = 2.4
    panels: int = 1
    title: str = ""


@dataclass(frozen=True)
class PageOnly:
    """Blocks that only a page shows. They are computed only if a page is made."""

    blocks: Callable[[], Sequence["Block"]]


# Plain text and a sentence are paragraphs.
Block: TypeAlias = (
    str | Sentence | Heading | Table | KeyNumbers | Picture | Notice | ModelNote | PageOnly
)


@dataclass(frozen=True)
class Section:
    """The answer to one question.

    Attributes
    ----------
    name
        Its name in JSON and CSV, where it stands beside other sections.
    title
        Its heading.
    finding
        The answer in a sentence or two. It comes first, in text and on a page.
    blocks
        What a reader sees next, in order.
    rows
        Every number, as a tidy table. This is the CSV, and also the JSON unless there is `data`.
    notices
        Its warnings, which every format shows. One with the field `model_id` is about that model.
    terms
        Explanations of its terms and methods. Each is shown once, at the end of the report.
    data
        The JSON, if that is not `rows`: a dictionary or a list of them, which may hold DataFrames.
    sheet
        A function that returns the figure for --plot of this section alone, if not its pictures.
    """

    name: str
    title: str
    finding: str | Sentence
    blocks: Sequence[Block]
    rows: pd.DataFrame
    notices: Sequence[Notice] = ()
    terms: Sequence[str | Sentence] = ()
    data: Any = None
    sheet: Callable[[], Any] | None = None


@dataclass(frozen=True)
class Report:
    """Any sections together, with the notices that concern them all, such as those on the input."""

    title: str
    sections: Sequence[Section]
    notices: Sequence[Notice] = ()

    def all_notices(self) -> list[Notice]:
        """Return the notices of the report and of its sections, once each, the gravest first."""
        notices = list(self.notices)
        for section in self.sections:
            notices += section.notices
        levels = ["alarm", "warning", "note"]
        return sorted(dict.fromkeys(notices), key=lambda notice: levels.index(notice.level))

    def all_terms(self) -> list[str | Sentence]:
        """Return the sections' explanations of terms, once each."""
        return list(dict.fromkeys(term for section in self.sections for term in section.terms))
