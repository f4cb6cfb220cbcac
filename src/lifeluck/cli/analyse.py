"""The options of `lifeluck analyse`."""

import argparse
from functools import reduce

from lifeluck.base.errors import InputError
from lifeluck.cli import inputs

SUMMARY = "how much of a model's life is luck, of which kind, and what drives it"
EXAMPLES = """examples:
  lifeluck analyse --U u.csv --F f.csv            two square tables; columns are "from"
  lifeluck analyse model.xlsx --plot luck.pdf     a workbook with sheets U and F
  lifeluck analyse life_table.csv --compare animals
  lifeluck analyse many.csv --csv luck.csv        every column, for every model
  lifeluck analyse model.xlsx --drivers           the vital rates that luck depends on
  lifeluck analyse yearly.csv --years             the weather's share
  lifeluck analyse COMPADRE_v.6.23.5.0.RData --species "Tsuga canadensis"
"""
MEASURES = (
    "lifespan, lro (weighted) or lro_raw with _mean, _var or _skew; a kind of luck, as in "
    "lro_var_survival; p_breed; or lambda"
)
# The options that belong to one question
NEEDS = {"measure": "drivers", "sample_size": "years", "autocorrelation": "years"}


def _counts(text: str) -> list[int]:
    try:
        counts = [float(count) for count in text.split(",")]
    except ValueError:
        counts = [0]
    if not all(1 <= count <= 1e9 and float(count).is_integer() for count in counts):
        raise argparse.ArgumentTypeError(f"{text!r} is not whole numbers above 0, with commas")
    return list(map(int, counts))


def add_outputs(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    output = parser.add_argument_group("output")
    add = output.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print every column, an object for each row")
    add("--csv", metavar="OUT", help="write every column as a table; - prints it")
    output.add_argument("--plot", metavar="OUT", help="draw the result: .pdf, .png or .svg")
    output.add_argument("--html", metavar="OUT", help="write a report, in one file")
    return output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{inputs.FORMS}\n{EXAMPLES}"
    inputs.add_arguments(parser)
    questions = parser.add_argument_group("other questions")
    add = questions.add_argument
    add("--compare", choices=["plants", "animals"], help="place it among published models")
    add("--drivers", action="store_true", help="the elasticity of luck to each vital rate")
    add("--years", action="store_true", help="combine each population's yearly models")
    add(
        "--measure",
        action="append",
        metavar="NAME",
        help=f"for --drivers, and may be repeated: {MEASURES} (default: lifespan_var, lro_raw_var)",
    )
    add(
        "--sample-size",
        type=_counts,
        metavar="N[,N,..]",
        help="for --years: individuals followed each year, in every stage or stage by stage "
        "(default: the file's)",
    )
    add(
        "--autocorrelation",
        type=float,
        metavar="R",
        help="for --years: the chance that a year repeats the last, not drawn anew (default: 0)",
    )
    add_outputs(parser)


def run(options: argparse.Namespace) -> None:
    for option, question in NEEDS.items():
        if getattr(options, option) is not None and not getattr(options, question):
            raise InputError(f"--{option.replace('_', '-')} goes with --{question}")
    asked = [question for question in ("years", "drivers") if getattr(options, question)]
    if asked and options.compare:
        raise InputError(f"--compare and --{asked[0]} are separate questions: ask one at a time")
    if len(asked) > 1 and (options.json or options.csv):
        raise InputError("--years and --drivers have different tables: write one at a time")
    from lifeluck.cli import output

    output.check(options)
    if not asked:
        from lifeluck.cli.analysis import analyse

        return analyse(options)
    from lifeluck.cli import drivers, years

    questions = {"years": years.answer, "drivers": drivers.answer}
    models, rejected = inputs.read_models(options)
    answers = [questions[name](models, rejected, options) for name in asked]
    output.deliver(reduce(output.Answer.followed_by, answers), options)
