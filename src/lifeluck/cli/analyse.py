"""The command `lifeluck analyse`: its options, and which of them go together."""

import argparse
from collections.abc import Iterable

from lifeluck.base.errors import InputError
from lifeluck.base.measures import WITH_DERIVATIVES_IN_BRIEF
from lifeluck.cli import delivery, inputs, parameters

SUMMARY = "measure the luck in a model's lives, its kinds, and what drives it"
EXAMPLES = """examples:
  lifeluck analyse --U u.csv --F f.csv            two matrices; columns are the stage now
  lifeluck analyse model.xlsx --plot luck.pdf     a workbook with sheets U and F
  lifeluck analyse life_table.csv --compare animals
  lifeluck analyse many.csv --csv luck.csv        every column, for every model
  lifeluck analyse model.xlsx --sample-size 50    intervals, if 50 were followed in each stage
  lifeluck analyse formulas.csv --parameters posterior.rds
  lifeluck analyse model.xlsx --drivers           the vital rates that luck depends on
  lifeluck analyse model.xlsx --drift             Ne/N, and how many founders are needed
  lifeluck analyse yearly.csv --years             the weather's share
  lifeluck analyse seasonal.csv --seasons         a matrix for each season of the year
  lifeluck analyse COMPADRE_v.6.23.5.0.RData --species "Tsuga canadensis"
"""
RESAMPLES = 1000


def _counts(text: str) -> list[int]:
    problem = argparse.ArgumentTypeError(f"{text!r} is not whole numbers above 0, with commas")
    try:
        counts = [float(count) for count in text.split(",")]
    except ValueError:
        raise problem from None
    if not all(1 <= count <= 1e9 and count.is_integer() for count in counts):
        raise problem
    return [int(count) for count in counts]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{inputs.FORMS}\n{EXAMPLES}"
    inputs.add_arguments(parser)
    parameters.add_arguments(parser)

    add = parser.add_argument_group("questions, which may be combined").add_argument
    add("--luck", action="store_true", help="how much lives differ, and why (the default)")
    add(
        "--compare", choices=["plants", "animals"], help="also place the model among published ones"
    )
    add("--drivers", action="store_true", help="the elasticity of luck to each vital rate")
    add(
        "--years",
        action="store_true",
        help="the share of luck that comes from differences between yearly models",
    )
    add("--drift", action="store_true", help="effective population size, and extinction")
    add("--seasons", action="store_true", help="luck in a year that has a model for each season")
    add(
        "--measure",
        action="append",
        metavar="NAME",
        help=f"for --drivers, and may be repeated: {WITH_DERIVATIVES_IN_BRIEF} "
        "(default: lifespan_var, lro_raw_var)",
    )
    add(
        "--autocorrelation",
        type=float,
        metavar="R",
        help="for --years: the correlation between one year and the next (default: 0)",
    )

    add = parser.add_argument_group("intervals").add_argument
    add(
        "--sample-size",
        type=_counts,
        metavar="N[,N,..]",
        help="the number of individuals followed in every stage, or in each stage in turn. With "
        "--years it is per year, and gives the share of sampling error (default: the file's)",
    )
    add(
        "--resamples",
        type=int,
        metavar="N",
        help=f"the models to draw for an interval (default: {RESAMPLES})",
    )
    add("--seed", type=int, metavar="N", help="the random seed of the draws (default: 0)")
    delivery.add_arguments(parser)


def chosen_measures(names: Iterable[str]) -> list[str]:
    """Return the measures of --measure, once each."""
    from lifeluck.questions.sensitivity import checked_measure

    return [checked_measure(name) for name in dict.fromkeys(names)]


def run(options: argparse.Namespace) -> None:
    _settle(options)
    delivery.check(options, inputs.files(options) + parameters.files(options))
    from lifeluck.cli.analyse_sections import report_of

    delivery.deliver(report_of(options), options)


def _settle(options: argparse.Namespace) -> None:
    """Refuse an option that would be ignored, and fill in the defaults that depend on others."""
    if options.measure and not options.drivers:
        raise InputError("--measure goes with --drivers")
    if options.autocorrelation is not None and not options.years:
        raise InputError("--autocorrelation goes with --years")
    if options.seasons:
        _refuse_with_seasons(options)
        options.luck = False  # The seasons section is the luck of the whole year.
    elif options.compare or not (options.drivers or options.years or options.drift):
        options.luck = True
    parameters.check(options)
    has_draws = options.parameters or (options.sample_size and not options.years)
    if not has_draws and (options.resamples is not None or options.seed is not None):
        raise InputError(
            "--resamples and --seed go with the intervals of --sample-size or --covariance"
        )
    if options.resamples is None and not options.parameters:
        options.resamples = RESAMPLES
    # Fewer than 40 draws have no 2.5% quantile.
    if options.resamples is not None and not 40 <= options.resamples <= 1_000_000:
        raise InputError(f"--resamples must be from 40 to 1,000,000, not {options.resamples}")
    options.seed = options.seed or 0
    if options.seed < 0:
        raise InputError(f"--seed must be 0 or more, not {options.seed}")
    options.measure = chosen_measures(options.measure or ["lifespan_var", "lro_raw_var"])


def _refuse_with_seasons(options: argparse.Namespace) -> None:
    if options.years:
        raise InputError("the models are either --years or --seasons: give one of the two")
    for name in ("compare", "drivers", "drift"):
        if getattr(options, name):
            raise InputError(
                f"--{name} needs one matrix for every time step, so it does not go with --seasons"
            )
