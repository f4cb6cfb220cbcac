"""How a paper's folder says what it holds. docs/development.md has an example of each.

The workflow reads `figure` and `case` from the text of a module, because importing it would add
seconds to every start. So their arguments must be plain literals.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

Function = TypeVar("Function", bound=Callable)

# The captions of the tables that every comparative study has
STUDY_TABLES = {
    "screening": (
        "Every record of every source: whether it is kept, and if not, the first criterion that "
        "it fails."
    ),
    "funnel": "The number of records left after each screening criterion.",
    "luck": (
        "For each kept model: moments of lifespan and of lifetime reproductive output (LRO), "
        "their partition into kinds of luck, and life-history traits. An undefined value is "
        "empty, and the note says why."
    ),
    "distributions": (
        "The exact distribution of raw LRO for each kept model: childlessness, inequality, modes,"
        " chances by class, and the mass beyond the last count."
    ),
    "summary": "Counts of models and species, and median shares of each kind of luck.",
    "uncertainty": (
        "95% intervals of each luck measure, from simulated resamples of the rates at the sample "
        "size in the configuration."
    ),
}


@dataclass(frozen=True)
class Paper:
    """The `PAPER` of a folder's `__init__.py`.

    A comparative paper names its `analysis`, which any study in config.yaml may choose, and gives
    the caption of each of its `tables`. A paper of worked examples has cases instead.
    """

    citation: str
    title: str
    analysis: str = ""
    tables: Mapping[str, str] = field(default_factory=dict)


def figure(
    *,
    tables: Sequence[str],
    caption: str,
    title: str = "",
    finding: str = "",
    new: bool = False,
    files: Sequence[str] = (),
) -> Callable[[Function], Function]:
    """Mark a function from result tables to a Matplotlib figure, which takes its name.

    `title` is a heading of a few words, and `finding` says in a sentence what the figure shows.
    A number in the finding is written `{table.column[name=value;name=value]:format}`, and is
    looked up in one of the study's tables. `new` marks a result that is not the paper's.
    `files` are the keys of a partial case's `files` without which the figure is left out;
    each such set costs a job.
    """
    return lambda function: function


def case(
    *, tables: Mapping[str, str], random: bool = False, partial: bool = False
) -> Callable[[Function], Function]:
    """Mark the function `tables(parameters, records, seed)` of a worked example.

    The case takes its module's name, and its parameters are in the YAML file of that name.
    `tables` gives the caption of each table that the function returns. Only a `random` case gets
    the configured seed, so that another seed reruns no other. A `partial` case runs with those of
    its `files` that can be had, if any can.
    """
    return lambda function: function
