"""`lifeluck fit`: from records of individuals to a model and its report."""

import argparse
import shlex
import sys
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import COMMAND, Notice, Option, collect
from lifeluck.census.options import DESCRIPTIONS, RECAPTURE, Description
from lifeluck.cli import delivery

OPTIONS = DESCRIPTIONS | RECAPTURE
SUMMARY = "fit a model to records of individuals, and test whether they differ by more than luck"
EXAMPLES = """RECORDS may be text, a workbook or an R file, with:
  a row for each individual and census: id, year, stage (or size), offspring
  a stage-fate table: stage, fate, offspring, and if you have them id and year
  a row for each individual and a column for each census: stage_2020, offspring_2020, ...
  capture histories, such as 0110 or 0AAB, in a column ch or in MARK's .inp file

examples:
  lifeluck fit birds.csv --html birds.html
  lifeluck fit birds.xlsx --id ring --stage age --offspring fledged --within year
  lifeluck fit plants.csv --id plot --id tag --gaps dormant --by site --save models.zip
  lifeluck fit histories.inp --detection year --fecundity B=0.5
"""


def _comma_list(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.rpartition("=")
    if not (key and sign):
        raise argparse.ArgumentTypeError(f"{text!r} is not two things joined by =")
    return key, value


# How argparse takes each form of option
FORMS: dict[str, dict[str, Any]] = {
    "text": {},
    "number": {"type": float},
    "switch": {"action": "store_true"},
    "repeated": {"action": "append"},
    "list": {"type": _comma_list},
    "pairs": {"type": _pair, "action": "append"},
    "repeated pairs": {"type": _pair, "action": "append"},
}


def _settings(option: Description) -> dict[str, Any]:
    """Return the arguments of `add_argument` for an option of `ll.fit`."""
    settings = FORMS[option.form] | {"help": option.meaning.replace("%", "%%"), "default": None}
    if option.choices:
        settings["choices"] = option.choices
    elif option.form != "switch":
        settings["metavar"] = option.value
    return settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EXAMPLES
    parser.add_argument("records", metavar="RECORDS", help="the file, in a form listed below")
    groups = {}
    for name, option in OPTIONS.items():
        if option.group not in groups:
            groups[option.group] = parser.add_argument_group(option.group)
        flag = option.flag or "--" + name.replace("_", "-")
        groups[option.group].add_argument(flag, dest=name, **_settings(option))

    add = parser.add_argument_group("the analysis").add_argument
    add("--by", metavar="NAME", help="fit a model to each group in this column")
    add("--years", action="store_true", help="also fit each year, for environment luck")
    add(
        "--within",
        action="append",
        metavar="NAME",
        help="in the test for lasting differences, compare only time steps that share this: year, "
        "age, fate or a column",
    )
    add(
        "--allow-for",
        type=_comma_list,
        default=["year", "age", "sex"],
        metavar="A,B,..",
        help="the effects that the test removes first: any of year,age,sex (default: all), or none",
    )
    add("--drift", action="store_true", help="also the effective population size, and extinction")
    add(
        "--resamples",
        type=int,
        metavar="N",
        help="the models to draw for an interval (default: 1000, or 200 with sizes)",
    )
    add("--seed", type=int, default=0, metavar="N", help="the random seed (default: 0)")
    add("--save", metavar="OUT", help="save the models, for lifeluck analyse and ll.read")
    delivery.add_arguments(parser)


def _given(options: argparse.Namespace) -> dict[str, Any]:
    """Return the options of `ll.fit` that the user gave."""
    given = {}
    for name, option in OPTIONS.items():
        value = getattr(options, name)
        if value is None:
            continue
        if option.form in ("pairs", "repeated pairs"):
            value = _mapping(name, value, repeats=option.form == "repeated pairs")
        given[name] = value
    return given


def _mapping(name: str, pairs: list[tuple[str, str]], repeats: bool) -> dict[str, Any]:
    """Return KEY=VALUE pairs by key. If a key may repeat, its several values become a list."""
    values: dict[str, list[str]] = {}
    for key, value in pairs:
        values.setdefault(key, []).append(value)
        if len(values[key]) > 1 and not repeats:
            raise InputError(f"--{name} names {key!r} twice")
    return {key: found if len(found) > 1 else found[0] for key, found in values.items()}


def _with_command(error: InputError, options: argparse.Namespace) -> InputError:
    """Return the error, and the command that reads the records with its first remedy, if any."""
    from lifeluck.census.remedies import remedy_of

    remedy = remedy_of(error.notice)
    if not remedy:
        return error
    given = []
    for name, option in OPTIONS.items():
        value = getattr(options, name)
        if value is None:
            continue
        if option.form == "list":
            value = ",".join(value)
        elif option.form in ("pairs", "repeated pairs"):
            value = ["=".join(pair) for pair in value]
        given.append(Option(name, value, option.flag))
    flags = [option.sentence(COMMAND) for option in [*given, *remedy]]
    command = " ".join(["lifeluck fit", shlex.quote(options.records), *flags])
    template = "{why}.\nThe command for the first of these is:\n  {command}"
    return InputError(Notice(error.notice.code, template, why=error.notice, command=command))


def run(options: argparse.Namespace) -> None:
    from lifeluck.census.fit import fit_any
    from lifeluck.census.source import groups_of
    from lifeluck.reports.fit import fit_section, fitted_drift_section
    from lifeluck.reports.fit_results import FitResults
    from lifeluck.reports.section import Report
    from lifeluck.sources.store import save

    delivery.check(options, [options.records], others=[options.save])
    with collect() as notices:
        try:
            whole = fit_any(options.records, **_given(options))
        except InputError as error:
            raise _with_command(error, options) from None
        fits = list(groups_of(whole, options.by).values()) if options.by else [whole]
        asked = {
            "resamples": options.resamples,
            "seed": options.seed,
            "within": options.within or (),
            "years": options.years,
            "allow_for": [] if options.allow_for == ["none"] else options.allow_for,
        }
        found = [FitResults.of(fit, **asked) for fit in fits]
        sections = [fit_section(found, options.by or "")]
        if options.drift:
            sections.append(fitted_drift_section(found))
    delivery.deliver(Report(f"Luck in {Path(options.records).name}", sections, notices), options)
    if options.save:
        save([model for each in found for model in each.models_to_save()], options.save)
        print(f"Wrote {options.save}", file=sys.stderr)
