"""The options of `lifeluck analyse`."""

import argparse

from lifeluck.cli import inputs

SUMMARY = "how much of a model's life is luck, and of which kind"
EXAMPLES = """examples:
  lifeluck analyse --U u.csv --F f.csv            two square tables; columns are "from"
  lifeluck analyse model.xlsx --plot luck.pdf     a workbook with sheets U and F
  lifeluck analyse life_table.csv --compare animals
  lifeluck analyse many.csv --csv luck.csv        every column, for every model
  lifeluck analyse COMPADRE_v.6.23.5.0.RData --species "Tsuga canadensis"
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{inputs.FORMS}\n{EXAMPLES}"
    inputs.add_arguments(parser)
    output = parser.add_argument_group("output")
    add = output.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print every column, an object a model")
    add("--csv", metavar="OUT", help="write every column, a row a model; - prints them")
    output.add_argument(
        "--plot", metavar="OUT", help="draw one model on a page: .pdf, .png or .svg"
    )
    output.add_argument(
        "--compare", choices=["plants", "animals"], help="place it among published models"
    )


def run(options: argparse.Namespace) -> None:
    from lifeluck.cli.analysis import analyse

    analyse(options)
