"""The options of `lifeluck contrast`."""

import argparse

from lifeluck.cli import analyse, inputs

SUMMARY = "which vital rates, in which stages, make luck differ between two models"
EXAMPLES = """examples:
  lifeluck contrast many.csv --id north --id south
  lifeluck contrast plots.csv --by treatment --measure lifespan_var --plot why.pdf
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{inputs.FORMS}\n{EXAMPLES}"
    inputs.add_arguments(parser)
    add = parser.add_argument_group("question (or --id A --id B, for B minus A)").add_argument
    add(
        "--by",
        choices=["treatment", "site", "year"],
        help="compare each with the control, or else with the first; years are averaged",
    )
    add(
        "--measure",
        action="append",
        metavar="NAME",
        help=f"may be repeated: {analyse.MEASURES} (default: lro_raw_var)",
    )
    analyse.add_outputs(parser)


def run(options: argparse.Namespace) -> None:
    from lifeluck.cli import differences, output

    output.check(options)
    output.deliver(differences.answer(options), options)
