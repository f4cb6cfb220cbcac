"""The options of `lifeluck analyse` for a matrix of formulas, with estimates from elsewhere."""

from __future__ import annotations

import argparse
from functools import partial
from typing import TYPE_CHECKING

from lifeluck.base.errors import InputError
from lifeluck.cli import inputs

if TYPE_CHECKING:
    from lifeluck.models.model import Model
    from lifeluck.reports.uncertainty import Uncertainty


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("matrices whose cells are formulas").add_argument
    add(
        "--parameters",
        metavar="TABLE",
        help="the formulas' parameters: estimates, or a row for each posterior draw",
    )
    add("--covariance", metavar="TABLE", help="the covariance of those estimates, for intervals")
    add(
        "--scale",
        action="append",
        default=[],
        metavar="[NAME=]SCALE",
        help="the scale of the estimates and their covariance: logit, log, probit, cloglog or sin "
        "(default: as the formulas use them); may be repeated",
    )


def files(options: argparse.Namespace) -> list[str]:
    return [path for path in (options.parameters, options.covariance) if path]


def check(options: argparse.Namespace) -> None:
    """Refuse options that would be ignored."""
    if not options.parameters:
        if options.covariance or options.scale:
            raise InputError("--covariance and --scale go with --parameters")
        return
    for name in ("sample_size", "years", "seasons", "id", "species"):
        if getattr(options, name, None):
            raise InputError(f"--{name.replace('_', '-')} does not go with --parameters")


def _scale(texts: list[str]) -> str | dict[str, str] | None:
    if len(texts) == 1 and "=" not in texts[0]:
        return texts[0]
    if not all("=" in text for text in texts):
        raise InputError("give one --scale for all parameters, or --scale NAME=SCALE for each")
    return dict(text.rsplit("=", 1) for text in texts) or None


def read_estimate(options: argparse.Namespace) -> tuple[Model, Uncertainty | None]:
    """Return the model at the estimates, and its draws if the parameters give any."""
    from lifeluck.reports.section import Sentence
    from lifeluck.reports.uncertainty import Uncertainty
    from lifeluck.sources.parameters.models import read_formulas

    draws = read_formulas(
        partial(inputs.read_collection, options),
        options.parameters,
        options.covariance,
        _scale(options.scale),
        options.resamples,
        options.seed,
    )
    if len(draws) == 1:
        return draws.estimate, None
    if draws.origin == "posterior":
        origin = (
            "the draws in the table. An estimate beside an interval is the median over them, and "
            "other numbers are of the model at the parameters' means"
        )
    else:
        origin = "drawn from a normal distribution with the estimates' covariance"
    method = Sentence(
        "The intervals hold 95% of {count} models, {origin}. They cover the error in the "
        "parameters alone: the formulas and any plain numbers are taken as right.",
        count=len(draws),
        origin=origin,
    )
    return draws.estimate, Uncertainty(lambda _: draws, method, draws.origin == "posterior")
