"""The options of `lifeluck fit`."""

import argparse
from typing import Any

from lifeluck.census.options import CELLS, DUPLICATES, GAPS, Options

SUMMARY = "from records of individuals to a model: is the spread more than luck?"
EXAMPLES = """RECORDS may be text, a workbook or an R file, with:
  a row for each individual and census: id, year, stage (or size), offspring
  a stage-fate table: stage, fate, offspring, and if you have them id and year
  a row for each individual and a column for each census: stage_2020, offspring_2020, ...

examples:
  lifeluck fit birds.csv --html birds.html
  lifeluck fit birds.xlsx --id ring --stage age --offspring fledged --within year
  lifeluck fit plants.csv --id plot --id tag --gaps dormant --by site --save models.zip
"""
COLUMNS = {
    "year": "the census",
    "stage": "the stage; --stage age makes age the stage",
    "size": "the size, for an integral projection model",
    "age": "the age",
    "offspring": "offspring in the time step that starts at the census",
    "fate": "the stage at the next census, or dead",
    "next-size": "the size at the next census",
    "survived": "1 if alive at the next census, else 0",
    "alive": "1 if alive at this census, else 0",
    "count": "how many individuals a row of a stage-fate table stands for",
}


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _renaming(text: str) -> list[str]:
    if text.count("=") != 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not OLD=NEW")
    return text.split("=")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLES
    parser.add_argument("records", metavar="RECORDS", help="in a form listed below")
    add = parser.add_argument_group("your names for the columns").add_argument
    add("--id", action="append", metavar="NAME", help="the individual; repeat for plot and tag")
    for role, meaning in COLUMNS.items():
        add(f"--{role}", metavar="NAME", help=meaning)

    add = parser.add_argument_group("reading").add_argument
    add("--table", metavar="NAME", help="the sheet or R object")
    add("--encoding", metavar="NAME", help="of a file that is not Unicode or Western European")
    add("--cells", choices=CELLS, help="what the column of each census holds")
    add("--dead", action="append", metavar="LABEL", help="a stage or fate that means death")
    add("--gaps", choices=GAPS, help="for one that vanishes and returns")
    add("--duplicates", choices=DUPLICATES, help="for rows of one individual and census")
    add("--last-census", metavar="YEAR", help="if it found nobody alive")
    add("--complete", action="store_true", help="every life was followed to its end")
    add("--cohort", action="store_true", help="everybody was first seen at birth")
    add("--blank-is-zero", action="store_true", help="empty offspring are none, not unknown")

    add = parser.add_argument_group("model and test").add_argument
    add("--stages", type=_names, metavar="A,B,..", help="their order")
    add("--merge", type=_renaming, action="append", metavar="OLD=NEW", help="join two stages")
    add("--max-age", type=float, metavar="AGE", help="ages from this on are one stage")
    add("--birth", metavar="STAGE", help="where life starts (default: as the recruits do)")
    add("--clutch", default="observed", metavar="LAW", help="observed (default), poisson, ...")
    add("--interval", type=float, metavar="Y", help="years per time step")
    add("--by", metavar="NAME", help="fit the groups of this column apart")
    add("--years", action="store_true", help="also fit each year, for environment luck")
    add("--within", action="append", metavar="NAME", help="test within year, age, fate or a column")
    add("--resamples", type=int, metavar="N", help="for intervals (default 1000; for sizes 200)")
    add("--seed", type=int, default=0, help="of the resamples and the test")

    add = parser.add_argument_group("output").add_argument
    add("--html", metavar="OUT", help="write a report in one file, with pictures")
    add("--json", action="store_true", help="print every number, and the matrices")
    add("--save", metavar="OUT", help="save the models, for lifeluck analyse and ll.read")


def reading_options(options: argparse.Namespace) -> dict[str, Any]:
    given = {name: getattr(options, name) for name in (*Options.__annotations__, "clutch", "birth")}
    return given | {"merge": dict(options.merge or ())}


def run(options: argparse.Namespace) -> None:
    from lifeluck.cli.fitting import fit_records

    fit_records(options, reading_options(options))
