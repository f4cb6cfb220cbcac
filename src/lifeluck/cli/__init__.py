"""The `lifeluck` command. Nothing heavy is imported until the arguments are understood."""

import argparse
import logging
import os
import sys
from collections.abc import Sequence

from lifeluck import __version__
from lifeluck.base.errors import InputError
from lifeluck.base.measures import capitalised
from lifeluck.base.notices import COMMAND
from lifeluck.cli import analyse, contrast, fit

# Each has SUMMARY, add_arguments(parser) and run(options), and imports what is heavy in run.
COMMANDS = {"analyse": analyse, "contrast": contrast, "fit": fit}
ALIASES = {"analyse": ["analyze"]}


def parser() -> argparse.ArgumentParser:
    raw = argparse.RawDescriptionHelpFormatter
    top = argparse.ArgumentParser(
        "lifeluck",
        description="Measure luck in the lives of plants and animals.",
        epilog=analyse.EXAMPLES
        + "  lifeluck contrast plots.csv --by treatment      why the luck of two models differs\n"
        + "  lifeluck fit records.csv --html report.html     field records: is it more than luck?\n"
        + "  lifeluck run --cores 2                          regenerate the five papers",
        formatter_class=raw,
    )
    top.add_argument("--version", action="version", version=f"lifeluck {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        command = commands.add_parser(
            name,
            aliases=ALIASES.get(name, []),
            help=module.SUMMARY,
            description=f"{capitalised(module.SUMMARY)}.",
            formatter_class=raw,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    commands.add_parser("run", help="run the whole workflow here, with Snakemake's options")
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    logging.basicConfig(format="lifeluck: %(message)s")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show
    try:
        if arguments[:1] == ["run"]:
            from lifeluck.cli.run import run_workflow

            return run_workflow(arguments[1:])
        options = parser().parse_args(arguments)
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"lifeluck: error: {error.notice.sentence(COMMAND)}", file=sys.stderr)
        return 1
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit would flush again
        if not isinstance(error, BrokenPipeError):  # a reader, such as `head`, has had enough
            place = error.filename or "the output cannot be written"
            print(f"lifeluck: error: {place}: {error.strerror or error}", file=sys.stderr)
            return 1
    except KeyboardInterrupt:
        return 130
    return 0
