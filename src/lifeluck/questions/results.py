"""What results share: labels for the states of a life, and columns that can show themselves.

pandas and Matplotlib load only when a table or a picture is asked for.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.measures import OUTCOME_UNITS, OUTCOMES, capitalised
from lifeluck.chain.stack import members_of
from lifeluck.models.expansions import AgeStages, Environments, Life, Traits

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Labels = dict[str, Sequence[Any] | Array]


def about(template: str, outcome: str) -> str:
    """Return a label with the {outcome} and its {unit} filled in."""
    return capitalised(template.format(outcome=OUTCOMES[outcome], unit=OUTCOME_UNITS[outcome]))


def unit_of(life: Life, outcome: str) -> float:
    """Return what one count of an outcome is worth: a time step in years, or one offspring."""
    return life.interval if outcome == "lifespan" else 1.0


def state_labels(life: Life) -> Labels:
    """Return the labels along each axis of the states: trait, environment or age, and stage."""
    labels: Labels = {"trait": life.values} if isinstance(life, Traits) else {}
    first = members_of(life)[0]
    if isinstance(first, AgeStages):
        labels["age"] = np.arange(first.n_environments)
    elif isinstance(first, Environments):
        labels["environment"] = first.environment_labels
    return labels | {"stage": life.stage_labels}


def tidy(labels: Labels, columns: Mapping[str, Array]) -> "pd.DataFrame":
    """Return a row for each combination of labels, which follow the axes of the `columns`."""
    import pandas as pd

    rows = pd.MultiIndex.from_product(list(labels.values()), names=list(labels))
    return rows.to_frame(index=False).assign(**{k: np.ravel(v) for k, v in columns.items()})


def chosen(options: Mapping[str, Any], name: str, argument: str) -> Any:
    """Return the option of this name, or raise an error that lists the names."""
    if name not in options:
        raise InputError(f"{argument} must be one of {', '.join(options)}, not {name!r}")
    return options[name]


def plot_by_stage(ax: "Axes | None", life: Life, series: Mapping[str, Array], label: str) -> "Axes":
    """Draw arrays by stage. One by trait or environment too makes a series for each of these."""
    from lifeluck.plots.results import by_stage

    labels = state_labels(life)
    split = {}
    for name, values in series.items():
        for place in np.ndindex(values.shape[:-1]):
            parts = [_named(axis, labels[axis][k]) for axis, k in zip(labels, place, strict=False)]
            key = ", ".join(filter(None, [name, *parts]))
            while key in split:  # Two trait values can round to the same label.
                key += " "
            split[key] = values[place]
    return by_stage(ax, life.stage_labels, life.sizes, split, label)


def _named(axis: str, label: Any) -> str:
    return label if isinstance(label, str) else f"{axis} {label:.4g}"


class Columns(dict[str, Array]):
    """A dict of arrays over ages or stages, which also has `to_frame` and `plot`."""

    def __init__(self, columns: Mapping[str, Array], life: Life) -> None:
        super().__init__(columns)
        self._life = life

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each age, in time steps, or for each stage."""
        rows: Labels = {"age": self["age"]} if "age" in self else {"stage": self._life.stage_labels}
        return tidy(rows, self)

    def plot(self, ax: "Axes | None" = None, column: str | None = None) -> "Axes":
        """Draw one column, by default survivorship or visits."""
        from lifeluck.plots.results import COLUMN_LABELS, by_age

        column = column or ("survivorship" if "age" in self else "visits")
        values = {"": chosen(self, column, "column")}
        label = COLUMN_LABELS.get(column, column)
        if "age" in self:
            return by_age(ax, self["age"] * self._life.interval, values, label)
        return plot_by_stage(ax, self._life, values, label)

    def __repr__(self) -> str:
        count = len(next(iter(self.values())))
        unit = "ages" if "age" in self else "stages"
        return f"<Columns for {count} {unit}: {', '.join(self)}>"
