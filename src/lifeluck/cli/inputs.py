"""The options that say which models to read, shared by the commands that take models."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from lifeluck.base.errors import InputError
from lifeluck.base.notices import COMMAND, as_notice

if TYPE_CHECKING:
    from lifeluck.models.model import Model
    from lifeluck.sources.collection import Collection
    from lifeluck.sources.reading import Edit

FORMS = """FILE may be text (also .gz), .xlsx, .xls, .ods, or an R or MATLAB file, with:
  matrices named U and F (or A with one of them, or A alone with --split)
  a long table: model_id, matrix (U or F), from, to, value
  a life table: age, survival (px), survivorship (lx) or number alive (nx), fertility (mx)
  a table with the columns matU and matF, holding strings like [0 1.5; 0.3 0.8]
or COMADRE or COMPADRE, a PADRINO folder, or a collection saved by lifeluck.

The roles for --column are those of a life table (age, px, qx, hazard, lx, nx, dx, mx, px_into,
births, multiplier, duration, age_class), those of a long table (from, to, value, matrix, U, F, A,
C), and id, species, site, year, season, treatment, interval, sample_size and ignore.
"""
MODELLING = ("interval", "birth", "clutch", "census")


def _weights(text: str) -> list[float]:
    try:
        return [float(weight) for weight in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers with commas between") from None


def _role_and_heading(text: str) -> tuple[str, str]:
    role, _, heading = text.partition("=")
    if not (role and heading):
        raise argparse.ArgumentTypeError(f"{text!r} is not ROLE=HEADING, as in px=s_a")
    return role.strip(), heading


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("input").add_argument
    add("file", nargs="?", metavar="FILE", help="one or many models, in a form listed below")
    for label, meaning in (
        ("U", "survival and growth; entry (i, j) is from stage j to i"),
        ("F", "mean offspring per time step, laid out like U; repeat both for more models"),
        ("A", "the whole matrix U + F, with --U, --F or --split"),
    ):
        flags = (f"--{label}", f"--{label.lower()}")
        add(*flags, action="append", default=[], metavar="FILE", help=meaning)
    add(
        "--range",
        action="append",
        metavar="CELLS",
        help="where the model is: A3:D6, Sheet2!A3:D6, a sheet or an R object; "
        "or twice, as U=A3:D6 and F=A9:D12",
    )
    add(
        "--column",
        action="append",
        type=_role_and_heading,
        metavar="ROLE=HEADING",
        help="what a column is, as in px=s_a, mx=eggs/2 or ignore=maturity; may be repeated",
    )
    add("--blank-is-zero", action="store_true", help="empty cells and dashes in a matrix mean 0")
    add(
        "--split",
        metavar="RULE",
        help="which entries of A are offspring: first_row, first_row_off_diagonal, "
        "above_diagonal or last_column",
    )
    add("--clonal", action="store_true", help="count clonal offspring: add the matrix C to F")
    add(
        "--timing",
        choices=["census", "textbook"],
        help="when a life table counts offspring: at the next census (default), or at birth as in "
        "textbooks",
    )
    add(
        "--transposed",
        action=argparse.BooleanOptionalAction,
        help="the rows of U and F are the stage now, and the columns the next",
    )
    add(
        "--encoding",
        metavar="NAME",
        help="the text encoding, if it is not Unicode or Western European",
    )
    add("--id", action="append", default=[], help="only this model; may be repeated")
    add(
        "--species",
        action="append",
        default=[],
        metavar="NAME",
        help="only species with this in their name, besides any models chosen by --id",
    )

    add = parser.add_argument_group("model").add_argument
    add(
        "--interval",
        type=float,
        metavar="Y",
        help="years per time step (default: the file's, or 1)",
    )
    add(
        "--birth",
        type=_weights,
        metavar="W,W,..",
        help="the share of newborns that start in each stage",
    )
    add(
        "--clutch",
        metavar="LAW",
        help="how the number of offspring in a time step varies: poisson (default), bernoulli, "
        "fixed or negative_binomial:SIZE",
    )
    add(
        "--census",
        choices=["pre", "post"],
        help="pre: all breed before they risk death (default); post: only survivors breed",
    )


def files(options: argparse.Namespace) -> list[str]:
    return [*filter(None, [options.file]), *options.A, *options.U, *options.F]


def _sources(options: argparse.Namespace) -> list[dict[str, str]]:
    """Return the files of each model, or of all."""
    given = {
        "path": [*filter(None, [options.file])],
        "A": options.A,
        "U": options.U,
        "F": options.F,
    }
    given = {name: paths for name, paths in given.items() if paths}
    if set(given) in (set(), {"U"}, {"F"}):
        raise InputError(
            "give a FILE, or both --U and --F: luck needs the matrix A split into survival and "
            "growth (U) and offspring (F). See lifeluck analyse --help"
        )
    if "path" in given and (len(given) > 2 or "A" in given):
        raise InputError("give a FILE, or its matrices as --U and --F, but not both")
    if len({len(paths) for paths in given.values()}) > 1:
        counts = " and ".join(f"{len(paths)} of {name}" for name, paths in given.items())
        raise InputError(f"each model needs its own files, but there are {counts}")
    return [dict(zip(given, paths, strict=True)) for paths in zip(*given.values(), strict=True)]


def read_collection(options: argparse.Namespace, edit: Edit | None = None) -> Collection:
    """Return all that the files hold. `edit` changes each file's contents before they are read."""
    from lifeluck.sources.reading import READING, read_sources

    columns: dict[str, list[str]] = {}
    for role, heading in options.column or ():
        columns.setdefault(role, []).append(heading)
    names = [name for name in (*READING, *MODELLING) if name != "columns"]
    given = {name: getattr(options, name) for name in names} | {"columns": columns or None}
    given = {name: value for name, value in given.items() if value is not None}
    return read_sources(_sources(options), edit, **given)


def read_models(options: argparse.Namespace) -> tuple[list[Model], list[dict]]:
    """Return the models asked for, and a row for each such record that is no model."""
    collection = read_collection(options)
    models, rejected = _chosen(collection, options.id, options.species)
    collection.warn_of(models)
    return models, rejected


def _chosen(
    collection: Collection, ids: list[str], species: list[str]
) -> tuple[list[Model], list[dict]]:
    from lifeluck.sources.record import Record
    from lifeluck.sources.soundness import UNDIVIDED, is_undivided

    if ids or species:
        models = [model for model_id in ids for model in collection.with_id(model_id)]
        records = [record for record in collection.rejected_records if record.id in ids]
    else:
        models, records = list(collection), collection.rejected_records
    for name in species:
        usable, rejected = collection.by_species(name), collection.rejected_of_species(name)
        if not usable and not rejected:
            raise InputError(f'{collection.name}: no species has "{name}" in its name')
        models += usable
        records += rejected
    whole = [model for model in models if is_undivided(model)]
    if whole:
        models = [model for model in models if not is_undivided(model)]
        records = records + [Record(model.metadata, problem=UNDIVIDED) for model in whole]
    rows = [
        {name: record.metadata.get(name) for name in ("source", "model_id", "group", "species")}
        | {"note": f"rejected: {as_notice(record.refusal or record.problem).sentence(COMMAND)}"}
        for record in records
    ]
    if not models:
        first = records[0].refusal if records else None
        shown = rows[:1] if first and "commands" in first.fields else rows[:10]
        reasons = "".join(f"\n  {row['model_id']}: {row['note']}" for row in shown)
        raise InputError(f"{collection.name}: no model can be used{reasons}")
    for life in models:
        if hasattr(life, "models"):
            raise InputError(
                f"{collection.name}: it holds {type(life).__name__}, which the commands do not "
                "take. Use lifeluck.read in Python, or save its .models and use --years"
            )
    return list(dict.fromkeys(models)), rows
