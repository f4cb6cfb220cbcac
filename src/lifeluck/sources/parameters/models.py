"""A model for each draw of the parameters, from a matrix of formulas."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array, whole
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, Notice, Option, warn
from lifeluck.models.model import Model
from lifeluck.models.stages import quoted_list
from lifeluck.sources.collection import Collection
from lifeluck.sources.parameters.cells import Cell, Read, Template, find_formulas
from lifeluck.sources.parameters.estimates import Parameters, read_parameters
from lifeluck.sources.parameters.sampling import (
    SCALES,
    Scale,
    covariance_of,
    normal_draws,
    scales_of,
)
from lifeluck.sources.record import Record, check_entries

DRAWS = 1000


class ModelDraws(Collection):
    """A model for each draw of the parameters. A draw that is no valid model is in `rejected`.

    Attributes
    ----------
    estimate : the model at the estimates, or at the means of a posterior.
    origin : "estimates" for one model, "normal" for draws from a covariance, or "posterior".
    """

    def __init__(self, records: Iterable[Record], estimate: Model, origin: str) -> None:
        super().__init__(records, estimate.id)
        self.estimate = estimate
        self.origin = origin


class _Values:
    """The values of the parameters that the formulas need, back-transformed from their scales."""

    def __init__(self, table: Parameters, scale: Scale) -> None:
        self.table = table
        self.scales = scales_of(table, scale)

    def needed_by(self, cells: Iterable[Cell]) -> list[str]:
        """Return the table's names of the parameters in these cells, in the table's order."""
        used = {self.table.own_name(name) for cell in cells for name in cell.formula.names}
        for name, fault in self.table.faults.items():
            if name in used:
                raise fault
        return [name for name in self.table.values if name in used]

    def of(self, cell: Cell, given: Mapping[str, Array]) -> Array:
        """Return a cell's value in each draw of the given parameters."""
        values = {}
        for name in cell.formula.names:
            own = str(self.table.own_name(name))
            values[name] = SCALES[self.scales.get(own, "identity")](given[own])
        return cell.formula.evaluate(values)

    def centre(self, names: Iterable[str]) -> dict[str, Array]:
        """Return each parameter's estimate, or the mean of its draws."""
        centre = {}
        for name in names:
            draws = self.table.values[name]
            if not np.isfinite(draws).any():
                raise InputError(f"{self.table.place}: the parameter {name!r} has no value")
            centre[name] = draws[np.isfinite(draws)].mean(keepdims=True)
        return centre

    def is_transformed(self, name: str) -> bool:
        return self.scales.get(str(self.table.own_name(name)), "identity") != "identity"

    def check_scales(self, cell: Cell) -> None:
        """Refuse to back-transform a parameter twice, and warn of a sum of coefficients."""
        scaled = [name for name in cell.formula.names if self.is_transformed(name)]
        twice = [name for name in scaled if name in cell.formula.names_under_a_link()]
        if twice:
            raise InputError(
                f"{cell.place}: {cell.text!r} back-transforms {twice[0]!r}, and naming "
                "its scale does that a second time. Give no scale for this parameter"
            )
        if cell.formula.is_sum_of_names() and scaled == cell.formula.names:
            message = (
                "the terms of {text!r} are each back-transformed before they are added. If they "
                "are coefficients of one regression, give no scale, and use plogis() or exp()"
            )
            warn(Notice("sum_of_scaled", message, text=cell.text).at(cell.place))

    def at_centre(self, cell: Cell) -> float:
        self.check_scales(cell)
        return float(self.of(cell, self.centre(self.needed_by([cell])))[0])


def _matrices(template: Template, values: _Values, given: Mapping[str, Array]) -> Array:
    """Return U and F for each draw, as one array (draws, 2, n, n)."""
    model = template.model
    count = len(next(iter(given.values())))
    check_entries(values.table.place, count * model.U.size)
    matrices = np.tile([model.U, model.F], (count, 1, 1, 1))
    for cell, (matrix, i, j) in zip(template.cells, template.entries, strict=True):
        matrices[:, matrix, i, j] = values.of(cell, given)
    return matrices


def _records(model: Model, matrices: Array) -> Iterator[Record]:
    options = {name: getattr(model, name) for name in ("birth", "clutch", "census", "note")}
    for number, (U, F) in enumerate(matrices, 1):
        metadata = dict(model.metadata)
        if len(matrices) > 1:
            metadata["model_id"] = f"draw {number}"
        stages = list(model.stages) if model.stages else None
        yield Record(metadata, U, F, model.interval, stages, options)


def read_formulas(
    read: Read,
    parameters: Any,
    covariance: Any = None,
    scale: Scale = None,
    draws: int | None = None,
    seed: int = 0,
) -> ModelDraws:
    """Return the models of a source whose cells are formulas. `ll.read` explains the arguments."""
    if parameters is None:
        message = "a covariance, a scale or a number of draws can only be given with {option}"
        raise InputError(Notice("no_parameters", message, option=Option("parameters")))
    table = read_parameters(parameters)
    values = _Values(table, scale)
    try:
        template = find_formulas(read, table, values.at_centre)
    except InputError as error:
        raise InputError(_with_hint_of_scale(error.notice, values)) from None
    needed = values.needed_by(template.cells)
    given = {name: table.values[name] for name in needed}
    origin = "posterior" if len(given[needed[0]]) > 1 else "estimates"
    if origin == "posterior" and covariance is not None:
        raise InputError(f"{table.place}: it holds draws, but a covariance goes with estimates")
    if covariance is not None or table.errors:
        origin = "normal"
        means = np.concatenate(list(given.values()))
        count = DRAWS if draws is None else whole(draws, "draws", 2, 1_000_000)
        matrix = covariance_of(table, covariance, needed)
        drawn = normal_draws(means, matrix, count, whole(seed, "seed"))
        given = dict(zip(needed, drawn.T, strict=True))
    elif draws is not None:
        raise InputError(f"{table.place}: a number of draws needs standard errors or a covariance")
    U, F = _matrices(template, values, values.centre(needed))[0]
    estimate = template.model.replace(U=U, F=F)
    models = ModelDraws(_records(estimate, _matrices(template, values, given)), estimate, origin)
    _report(models, values, needed)
    return models


def _with_hint_of_scale(notice: Notice, values: _Values) -> Notice:
    """Return a refusal. A rate out of its range may be a logit or a log that was taken as it is."""
    is_out_of_range = notice.code in ("survival_above_1", "impossible_rate")
    if not is_out_of_range or all(map(values.is_transformed, values.table.names)):
        return notice
    template = (
        "{fact}\nIf {table} has estimates on the logit or log scale, say so: in a column `scale`, "
        "or as by {option}"
    )
    option = Option("scale", "logit")
    return Notice(notice.code, template, fact=notice, table=values.table.place, option=option)


def _report(models: ModelDraws, values: _Values, needed: list[str]) -> None:
    """Say which parameters are unused or look wrongly scaled, and how many draws are no model."""
    place = values.table.place
    unused = [name for name in values.table.names if name not in needed]
    if unused:
        note = Note("unused_parameters", "no formula uses {names}", names=quoted_list(unused))
        warn(note.at(place))
    logits = [name for name in needed if values.scales.get(name) == "logit"]
    if len(logits) > 1 and all(0 < centre[0] < 1 for centre in values.centre(logits).values()):
        message = (
            "{names} are said to be logits, but all lie between 0 and 1. If they are probabilities "
            "already, as MARK's real estimates are, give no scale"
        )
        warn(Notice("logits_like_chances", message, names=quoted_list(logits)).at(place))
    if not models.rejected:
        return
    first = models.rejected[0]
    if not models:
        raise InputError(f"{place}: no draw gives a valid model. In {first.id}, {first.reason}")
    message = (
        "{bad} of the {count} draws give no valid model and are left out, which makes the "
        "intervals too narrow. In {first}, {reason}"
    )
    if models.origin == "normal":
        message += ". To avoid this, give the estimates on the logit or log scale"
    bad = len(models.rejected)
    fields = {"bad": bad, "count": bad + len(models), "first": first.id, "reason": first.reason}
    warn(Notice("invalid_draws", message, **fields).at(place))
