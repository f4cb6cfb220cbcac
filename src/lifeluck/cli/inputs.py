"""The options that say which models to read, shared by the commands that take models."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from lifeluck.base.errors import InputError

if TYPE_CHECKING:
    from lifeluck.models.model import Model
    from lifeluck.sources.collection import Collection

FORMS = """FILE may be:
  matrices U and F, as sheets of a workbook or one below the other, each under its name
  a long table: model_id, matrix (U or F), from, to, value
  a life table: age, survival (px) or survivorship (lx), fertility (mx)
  a table with the columns matU and matF, holding strings like [0 1.5; 0.3 0.8]
  an R file (.RData, .rda, .rds), a PADRINO folder, or a collection saved by lifeluck
"""


def _weights(text: str) -> list[float]:
    try:
        return [float(weight) for weight in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers with commas between") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("file", nargs="?", metavar="FILE", help="one or many models, in a form listed below")
    add("--U", "--u", metavar="FILE", help="survival and growth; entry (i, j) is from stage j to i")
    add("--F", "--f", metavar="FILE", help="mean offspring a step, laid out like U")
    add("--transposed", action=argparse.BooleanOptionalAction, help='rows are "from" in U and F')
    add("--encoding", metavar="NAME", help="of a file that is not Unicode or Western European")
    add("--id", action="append", default=[], help="only this model; may be repeated")
    add(
        "--species",
        action="append",
        default=[],
        metavar="NAME",
        help="only species with this in their name",
    )

    add = parser.add_argument_group("model").add_argument
    add("--interval", type=float, metavar="Y", help="years a step (default: the file's, or 1)")
    add("--birth", type=_weights, metavar="W,W,..", help="weights of the stages at birth")
    add(
        "--clutch",
        metavar="LAW",
        help="poisson (default), bernoulli, fixed, negative_binomial:SIZE",
    )
    add("--census", choices=["pre", "post"], help="post: only survivors of a step breed")


def files(options: argparse.Namespace) -> list[str]:
    return [path for path in (options.file, options.U, options.F) if path]


def read_models(options: argparse.Namespace) -> tuple[list[Model], list[dict]]:
    """The models asked for, and a row for each such record that is no model."""
    from lifeluck.sources.reading import read

    if options.file and options.U:
        raise InputError("give a FILE, or --U and --F, but not both")
    if not options.file and not (options.U and options.F):
        raise InputError(
            "give a FILE, or both --U and --F: luck needs the matrix A split into survival and "
            "growth (U) and offspring (F). See lifeluck analyse --help"
        )
    given = {name: getattr(options, name) for name in ("interval", "birth", "clutch", "census")}
    collection = read(
        options.file or options.U,
        options.F,
        transposed=options.transposed,
        encoding=options.encoding,
        **{name: value for name, value in given.items() if value is not None},
    )
    return _chosen(collection, options.id, options.species)


def _chosen(
    collection: Collection, ids: list[str], species: list[str]
) -> tuple[list[Model], list[dict]]:
    if ids or species:
        models, records = [collection.by_id(model_id) for model_id in ids], []
    else:
        models, records = list(collection), collection.rejected_records
    for name in species:
        usable, rejected = collection.by_species(name), collection.rejected_of_species(name)
        if not usable and not rejected:
            raise InputError(f'{collection.name}: no species has "{name}" in its name')
        models += usable
        records += rejected
    rows = [
        {name: record.metadata.get(name) for name in ("source", "model_id", "group", "species")}
        | {"note": f"rejected: {record.problem}"}
        for record in records
    ]
    if not models:
        reasons = "".join(f"\n  {row['model_id']}: {row['note']}" for row in rows[:10])
        raise InputError(f"{collection.name}: no model can be used{reasons}")
    return list(dict.fromkeys(models)), rows
