"""`lifeluck fit`: fit, resample, test and write."""

import json
import re
import sys
import warnings
from argparse import Namespace
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.files import write_text
from lifeluck.census.fitted import RecordsWarning
from lifeluck.census.options import Options
from lifeluck.census.source import fit_any, groups_of
from lifeluck.pages.records import Findings, page
from lifeluck.sources.store import save

_NAMES = "|".join([*Options.__annotations__, "birth", "clutch", "within"])
_OPTION = re.compile(rf'\b({_NAMES})=(True|\[.*?\]|"\w+")?')


def as_flags(message: str) -> str:
    """The library's advice, such as gaps="fill", in the command's spelling."""

    def flag(found: re.Match[str]) -> str:
        name, values = f"--{found[1].replace('_', '-')}", re.findall(r"[\"'](.*?)[\"']", found[0])
        return " ".join(f"{name} {value}" for value in values) or name

    return _OPTION.sub(flag, message).replace("use years()", "give --years")


def fit_records(options: Namespace, reading: dict[str, Any]) -> None:
    outputs = [Path(path).resolve() for path in (options.html, options.save) if path]
    for output in outputs:
        if output == Path(options.records).resolve() or outputs.count(output) > 1:
            raise InputError(f"{output} is named twice, and would be overwritten")
    try:
        whole = fit_any(options.records, **reading)
        fits = list(groups_of(whole, options.by).values()) if options.by else [whole]
        asked = (options.resamples, options.seed, options.within or (), options.years)
        with warnings.catch_warnings(action="ignore", category=RecordsWarning):
            found = [Findings.of(fit, *asked) for fit in fits]
    except InputError as error:
        raise InputError(as_flags(str(error))) from None
    for each in found:
        each.warnings[:] = map(as_flags, each.warnings)
    if options.json:
        described = [each.to_data() for each in found]
        print(json.dumps(described if options.by else described[0], indent=2, allow_nan=False))
        for each in found:
            sys.stderr.writelines(f"lifeluck: warning: {warning}\n" for warning in each.warnings)
    else:
        print("\n\n".join(each.to_text() for each in found))
    if options.html:
        write_text(options.html, page(Path(options.records).name, found))
        print(f"Wrote {options.html}", file=sys.stderr)
    if options.save:
        save([model for each in found for model in each.models], options.save)
        print(f"Wrote {options.save}", file=sys.stderr)
