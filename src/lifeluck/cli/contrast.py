"""The command `lifeluck contrast`."""

import argparse

from lifeluck.base.errors import InputError
from lifeluck.base.measures import WITH_DERIVATIVES_IN_BRIEF
from lifeluck.base.notices import collect
from lifeluck.cli import delivery, inputs
from lifeluck.cli.analyse import chosen_measures

SUMMARY = "find the vital rates and stages that make luck differ between two models"
EXAMPLES = """examples:
  lifeluck contrast many.csv --id north --id south
  lifeluck contrast plots.csv --by treatment --measure lifespan_var --plot why.pdf
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{inputs.FORMS}\n{EXAMPLES}"
    inputs.add_arguments(parser)
    add = parser.add_argument_group(
        "which models (or give --id A --id B, for B minus A)"
    ).add_argument
    add(
        "--by",
        choices=["treatment", "site", "year"],
        help="compare each with the control, or else with the first; the years of a treatment or "
        "site are averaged",
    )
    add(
        "--measure",
        action="append",
        metavar="NAME",
        help=f"what to compare, and may be repeated: {WITH_DERIVATIVES_IN_BRIEF} "
        "(default: lro_raw_var)",
    )
    delivery.add_arguments(parser)


def run(options: argparse.Namespace) -> None:
    from lifeluck.reports.contrast import contrast_section
    from lifeluck.reports.contrast_pairs import pair_of, pairs_by
    from lifeluck.reports.section import Report
    from lifeluck.sources.collection import models_to_choose

    delivery.check(options, inputs.files(options))
    measures = chosen_measures(options.measure or ["lro_raw_var"])
    with collect() as notices:
        models, rejected = inputs.read_models(options)
        if options.by:
            pairs = pairs_by(models, options.by)
        elif len(models) == 2:
            pairs = [pair_of(*models)]
        else:
            raise InputError(
                f"a contrast is of two models, not {len(models)}: give --id A --id B, or --by "
                f"treatment. The ids are:{models_to_choose(models)}"
            )
        section = contrast_section(pairs, measures, rejected)
    delivery.deliver(Report(section.title, [section], notices), options)
