"""The `lifeluck` command. Nothing heavy is imported until the arguments are understood."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence

from lifeluck import __version__
from lifeluck.errors import InputError

EXAMPLES = """examples:
  lifeluck analyse --U u.csv --F f.csv            two square tables; columns are "from"
  lifeluck analyse model.xlsx --plot luck.pdf     a workbook with sheets U and F
  lifeluck analyse life_table.csv --compare animals
  lifeluck analyse many.csv --csv luck.csv        every column, for every model
  lifeluck analyse COMPADRE_v.6.23.5.0.RData --species "Tsuga canadensis"
"""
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


def parser() -> argparse.ArgumentParser:
    raw = argparse.RawDescriptionHelpFormatter
    top = argparse.ArgumentParser(
        "lifeluck",
        description="Measure luck in the lives of plants and animals.",
        epilog=EXAMPLES
        + "  lifeluck run --cores 2                          regenerate the five papers",
        formatter_class=raw,
    )
    top.add_argument("--version", action="version", version=f"lifeluck {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    analyse = commands.add_parser(
        "analyse",
        aliases=["analyze"],
        help="how much of a model's life is luck",
        description="How much of a life is luck, and of which kind.",
        epilog=f"{FORMS}\n{EXAMPLES}",
        formatter_class=raw,
    )
    commands.add_parser("run", help="the whole workflow, in this folder; takes Snakemake's options")

    add = analyse.add_argument_group("input").add_argument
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

    add = analyse.add_argument_group("model").add_argument
    add("--interval", type=float, metavar="Y", help="years a step (default: the file's, or 1)")
    add("--birth", type=_weights, metavar="W,W,..", help="weights of the stages at birth")
    add(
        "--clutch",
        metavar="LAW",
        help="poisson (default), bernoulli, fixed, negative_binomial:SIZE",
    )
    add("--census", choices=["pre", "post"], help="post: only survivors of a step breed")

    output = analyse.add_argument_group("output")
    add = output.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print every column, an object a model")
    add("--csv", metavar="OUT", help="write every column, a row a model; - prints them")
    output.add_argument(
        "--plot", metavar="OUT", help="draw one model on a page: .pdf, .png or .svg"
    )
    output.add_argument(
        "--compare", choices=["plants", "animals"], help="place it among published models"
    )
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments[:1] == ["run"]:
        from lifeluck.cli.run import run_workflow

        return run_workflow(arguments[1:])
    options = parser().parse_args(arguments)
    logging.basicConfig(format="lifeluck: %(message)s")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show
    try:
        from lifeluck.cli.analyse import analyse

        analyse(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"lifeluck: error: {error}", file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
