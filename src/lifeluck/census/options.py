"""The options of `fit`, each described once.

The flags of `lifeluck fit` and the docstrings of `fit` and `fit_ipm` are made from these fields.
"""

# ruff: noqa: RUF009 (`_option` and `_switch` return a `field`)

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from lifeluck.base.errors import InputError

COLUMNS, READING, MODEL = "your names for the columns", "reading the records", "the model"
CELLS = ("stage", "size", "offspring", "captures")


@dataclass(frozen=True)
class Description:
    """What an option means, and how the command takes it.

    group : the heading under which the command's help lists it.
    value : what stands for its value in that help.
    form : "text", "number", "switch", "repeated" (the flag may be given several times),
        "list" (values separated by commas), "pairs" (repeated, each as KEY=VALUE), or
        "repeated pairs" (in which a repeated key collects its values).
    flag : the flag, if it is not the option's name with hyphens.
    """

    group: str
    meaning: str
    value: str = "NAME"
    form: str = "text"
    choices: tuple[str, ...] = ()
    flag: str = ""


def _option(*description: Any, default: Any = None, **details: Any) -> Any:
    return field(default=default, metadata={"description": Description(*description, **details)})


def _switch(group: str, meaning: str) -> Any:
    return _option(group, meaning, form="switch", default=False)


@dataclass(frozen=True)
class Options:
    """How records are read and fitted."""

    id: str | Sequence[str] | None = _option(
        COLUMNS, "the individual; give several if a tag is unique only in its plot", form="repeated"
    )
    year: str | None = _option(COLUMNS, "the census")
    stage: str | None = _option(COLUMNS, 'the stage; "age" makes age the stage')
    size: str | None = _option(COLUMNS, "the size, for an integral projection model")
    age: str | None = _option(COLUMNS, "the age")
    offspring: str | None = _option(COLUMNS, "offspring in the time step that starts at the census")
    fate: str | None = _option(COLUMNS, 'the stage at the next census, or "dead"')
    next_size: str | None = _option(COLUMNS, "the size at the next census")
    survived: str | None = _option(COLUMNS, "1 if alive at the next census, else 0")
    alive: str | None = _option(COLUMNS, "1 if alive at this census, else 0")
    count: str | None = _option(COLUMNS, "the individuals that a row of a stage-fate table counts")
    columns: Mapping[str, Any] | None = _option(
        COLUMNS,
        "what a column is, as in alive=status, sex=gender or ignore=notes",
        "MEANING=HEADING",
        "repeated pairs",
        flag="--column",
    )

    table: str | None = _option(READING, "the sheet or R object that holds the records")
    range: str | None = _option(READING, "the cells that hold the records", "A3:F200")
    encoding: str | None = _option(
        READING, "the encoding of a text file that is not Unicode or Western European"
    )
    cells: str | None = _option(
        READING,
        "what the cells hold, in a table with a column for each census",
        choices=CELLS,
    )
    dead: Any = _option(
        READING, 'a stage or fate that means death, besides "dead"', "LABEL", "repeated", default=()
    )
    missing: Any = _option(
        READING,
        'a code that means unknown, such as -99; "none" takes every value as it stands',
        "CODE",
        "repeated",
        default=(),
    )
    unseen: Any = _option(
        READING,
        "a stage or size that means not seen at this census",
        "LABEL",
        "repeated",
        default=(),
    )
    only: Mapping[str, Any] | None = _option(
        READING,
        "keep only the rows with this value in this column",
        "COLUMN=VALUE",
        "repeated pairs",
    )
    skip_census: Any = _option(
        READING, "a partial census, to be left out", "YEAR", "repeated", default=()
    )
    censused_by: str | None = _option(
        READING, "a column, such as the site, whose groups each have their own censuses"
    )
    gaps: str | None = _option(
        READING,
        'for an individual that vanishes and returns: "fill" takes it as alive in its last stage, '
        '"dormant" as in a stage of that name, and "split" as two individuals',
        choices=("fill", "dormant", "split"),
    )
    duplicates: str | None = _option(
        READING,
        'of several rows for one individual and census, keep the "first" or "last", or "sum" them',
        choices=("first", "last", "sum"),
    )
    last_census: Any = _option(READING, "the year of the last census, if it found nobody", "YEAR")
    complete: bool = _switch(READING, "every life was followed to its end")
    cohort: bool = _switch(READING, "every individual was first seen at birth")
    blank_is_zero: bool = _switch(READING, "an empty cell of offspring means none, not unknown")

    stages: Sequence[Any] | None = _option(
        MODEL, "the order of the stages; by default that of first appearance", "A,B,..", "list"
    )
    merge: Mapping[Any, Any] | None = _option(
        MODEL, "stages to rename, which joins them to others", "OLD=NEW", "pairs"
    )
    max_age: float | None = _option(
        MODEL,
        "ages from this on are one stage; by default the greatest age at death",
        "AGE",
        "number",
    )
    birth: Any = _option(
        MODEL,
        "the stage at birth; in Python also weights over stages or, for sizes, a distribution. "
        "By default life starts as the recruits do",
        "STAGE",
    )
    clutch: Any = _option(
        MODEL,
        'the distribution of the offspring in one time step: "observed" (the default) follows the '
        'records; or "poisson", "bernoulli", "fixed", or "negative_binomial", whose size is '
        "estimated",
        "LAW",
        default="observed",
    )
    recruitment: float | str | None = _option(
        MODEL,
        'the chance that a counted offspring becomes a recruit in the records; "observed" takes '
        "the recruits over the offspring. LRO is then counted in recruits",
        "CHANCE",
    )
    fatal_breeding: bool = _switch(MODEL, "whoever breeds dies, as monocarpic plants do")
    interval: float | None = _option(
        MODEL, "years per time step; by default the spacing of the censuses", "YEARS", "number"
    )

    def __post_init__(self) -> None:
        for name, description in DESCRIPTIONS.items():
            value = getattr(self, name)
            if description.choices and value not in (None, *description.choices):
                allowed = ", ".join(description.choices)
                raise InputError(f"{name} must be one of {allowed}, not {value!r}")

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        """Return the options in a mapping, and refuse any unknown name."""
        unknown = sorted(given.keys() - DESCRIPTIONS.keys())
        if unknown:
            raise InputError(f"records have no option {unknown[0]}: use {', '.join(DESCRIPTIONS)}")
        return cls(**given)

    @classmethod
    def among(cls, arguments: Mapping[str, Any], unknown: Mapping[str, Any]) -> "Options":
        """Return the options among the arguments of a function, and refuse the `unknown` ones."""
        known = {name: value for name, value in arguments.items() if name in DESCRIPTIONS}
        return cls.of({**known, **unknown})


# These two choose and serve the capture-recapture estimator, and so are not options of `fit_ipm`.
RECAPTURE = {
    "detection": Description(
        "imperfect detection",
        'fit a capture-recapture model, in which the chance of being seen is "constant", or goes '
        'by "stage" (the default for capture histories) or by "year"',
        choices=("constant", "stage", "year"),
    ),
    "fecundity": Description(
        "imperfect detection",
        "a stage's mean offspring per time step, where capture histories hold none",
        "STAGE=MEAN",
        "pairs",
    ),
}
DESCRIPTIONS: dict[str, Description] = {
    option.name: option.metadata["description"] for option in fields(Options)
}


def as_list(value: Any) -> list[Any]:
    """Return the values of an option that takes none, one or several."""
    if value is None:
        return []
    if isinstance(value, str | int | float):
        return [value]
    return list(value)
