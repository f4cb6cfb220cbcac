"""The options of `read`: which were given, which were applied, and how to write them down."""

import json
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.base.notices import COMMAND, PYTHON, Notice, Option, Wording
from lifeluck.sources.containers.items import cell_text
from lifeluck.sources.table.ranges import CellRange
from lifeluck.sources.table.table import positions_named

Ranges = str | Sequence[str] | Mapping[str, str]
Columns = Mapping[str, str | Sequence[str]]

SPLITS = {
    "first_row": "the first row is offspring",
    "first_row_off_diagonal": "the first row is offspring, except for staying in the first stage",
    "above_diagonal": "everything above the diagonal is offspring, and nobody shrinks",
    "last_column": "the last column is offspring, and breeding is fatal",
}
TIMINGS = ("census", "textbook")
READING = (
    *("range", "columns", "split", "transposed"),
    *("clonal", "timing", "encoding", "blank_is_zero"),
)
# What a user may say that a column is.
LIFE_TABLE_ROLES = (
    *("age", "age_class", "duration", "px", "px_into", "qx", "hazard", "lx", "nx", "dx"),
    *("mx", "births", "multiplier"),
)
ROLES = (
    *LIFE_TABLE_ROLES,
    *("from", "to", "value", "matrix", "U", "F", "A", "C"),
    *("id", "species", "site", "year", "season", "treatment", "interval", "sample_size", "ignore"),
)
_OTHER_NAMES = {
    "x": "age",
    "sx": "px",
    "survival": "px",
    "mortality": "qx",
    "survivorship": "lx",
    "model_id": "id",
    **dict.fromkeys(("fx", "bx", "fertility", "fecundity"), "mx"),
    **dict.fromkeys(("maturity", "sex_ratio"), "multiplier"),
    **{spelling: x for x in "UFAC" for spelling in (x.lower(), f"mat{x.lower()}")},
}
_MAY_REPEAT = ("ignore", "multiplier", "hazard")
_FACTOR = re.compile(r"(.+?) ?([*/]) ?(\d*\.?\d+)")


class NamedColumn(NamedTuple):
    """What the user says a column is. Its numbers are multiplied by `factor`, if one is given."""

    role: str
    factor: float | None = None


@dataclass
class Choices:
    """The options of `read`. A form takes those that it applies, so the rest can be reported.

    Attributes
    ----------
    files
        The files that are read, by argument. With `model_options`, they complete a command.
    has_formulas
        True if cells are formulas, whose parameters are given by options that are not held here.
    """

    range: Ranges | None = None
    columns: Columns | None = None
    split: str | None = None
    transposed: bool | None = None
    clonal: bool = False
    timing: str | None = None
    encoding: str | None = None
    blank_is_zero: bool = False
    interval: float | None = None
    files: dict[str, str] = field(default_factory=dict)
    model_options: dict[str, Any] = field(default_factory=dict)
    has_formulas: bool = False
    taken: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        for name, allowed in (("split", tuple(SPLITS)), ("timing", TIMINGS)):
            value = getattr(self, name)
            if value not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")
        self.ranges = _parsed_ranges(self.range)
        self.headings = _headings_by_role(self.columns)

    def take(self, name: str) -> Any:
        self.taken.add(name)
        return getattr(self, name)

    @property
    def unused(self) -> list[str]:
        return [name for name in READING if getattr(self, name) and name not in self.taken]

    @cached_property
    def all_headings(self) -> list[str]:
        return [heading for own in self.headings.values() for heading in own]

    def named_columns(self, header: list[str]) -> dict[int, NamedColumn] | None:
        """Return the columns that the user names, by position; None if a header lacks one."""
        found = {}
        for role, texts in self.headings.items():
            for text in texts:
                positions, factor = find_column(text, header)
                if len(positions) != 1 or positions[0] in found:
                    return None
                found[positions[0]] = NamedColumn(role, factor)
        return found

    def changed(self, options: Mapping[str, Any]) -> "Choices":
        """Return the choices with further options. A column's new role replaces its old one."""
        options = dict(options)
        if "columns" in options:
            options["columns"] = _merged(self.headings, _headings_by_role(options["columns"]))
        return replace(self, taken=set(), **options)

    def command(self) -> Wording:
        """Return the call of `read`, and the command, that make these choices."""
        given = {name: getattr(self, name) for name in READING}
        if self.has_formulas:  # a whole command would lack the parameters
            options = written(given)
            return Wording(f"add {options.python}", f"add {options.command}")
        options = written(given | self.model_options)
        arguments, words = [], ["lifeluck analyse"]
        for name, file in self.files.items():
            text = json.dumps(file, ensure_ascii=False) if file else "..."
            arguments.append(text if name == "path" else f"{name}={text}")
            words.append(shlex.quote(file) if name == "path" else f"--{name} {shlex.quote(file)}")
        python = f"lifeluck.read({', '.join(filter(None, [*arguments, options.python]))})"
        return Wording(python, " ".join([*words, options.command]).strip())


def written(options: Mapping[str, Any]) -> Wording:
    """Return options as Python's arguments, and as the command's flags."""
    python, command = [], []
    for name, value in options.items():
        if value is None or (value is False and name != "transposed"):
            continue
        python.append(Option(name, value).sentence(PYTHON))
        if name == "columns":
            pairs = _headings_by_role(value).items()
            value = [f"{role}={heading}" for role, own in pairs for heading in own]
        if name == "birth" and isinstance(value, list):
            value = ",".join(f"{weight:g}" for weight in value)
        if value is False:
            command.append("--no-transposed")
        else:
            flag = "--column" if name == "columns" else ""
            command.append(Option(name, value, flag).sentence(COMMAND))
    return Wording(", ".join(python), " ".join(command))


def find_column(text: str, header: list[str]) -> tuple[list[int], float | None]:
    """Return the columns that a text such as "ASFR" or "ASFR/1000" names, and its factor."""
    headings = dict(enumerate(header))
    scaled = _FACTOR.fullmatch(text)
    if text in header or not scaled or not float(scaled[3]):
        return positions_named(text, headings), None
    factor = float(scaled[3]) if scaled[2] == "*" else 1 / float(scaled[3])
    return positions_named(scaled[1], headings), factor


def _parsed_ranges(given: Ranges | None) -> list[tuple[str, CellRange]]:
    """Return each range, with the matrix that it is said to hold, if any."""
    if given is None:
        return []
    pairs: list[tuple[str, Any]]
    if isinstance(given, Mapping):
        pairs = [(str(label), text) for label, text in given.items()]
    else:
        pairs = []
        for text in given if isinstance(given, list | tuple) else [given]:
            labelled = re.fullmatch(r"(?i)([UFAC])=(.+)", str(text))
            pairs.append((labelled[1], labelled[2]) if labelled else ("", text))
    labels = [label.upper() for label, _ in pairs]
    if any(labels) and not (set(labels) <= set("UFAC") and len(set(labels)) == len(labels)):
        raise InputError("named ranges make one model: give each of U, F, A and C at most once")
    return [(label.upper(), CellRange.parse(text)) for label, text in pairs]


def _headings_by_role(given: Columns | None) -> dict[str, list[str]]:
    option = Option("columns", {"px": "s_a"}, flag="--column")
    if given is not None and not isinstance(given, Mapping):
        raise InputError(Notice("bad_columns", "name columns as in {option}", option=option))
    found: dict[str, list[str]] = {}
    for name, headings in (given or {}).items():
        role = _OTHER_NAMES.get(str(name).lower(), str(name).lower())
        if role not in ROLES:
            template = (
                'a column cannot be "{role}". Write its role and then its heading, as in {option}. '
                "The roles are {roles}"
            )
            fields = {"role": name, "option": option, "roles": ", ".join(ROLES)}
            raise InputError(Notice("bad_columns", template, **fields))
        own = headings if isinstance(headings, list | tuple) else [headings]
        found.setdefault(role, []).extend(cell_text(heading) for heading in own)
        if len(found[role]) > 1 and role not in _MAY_REPEAT:
            raise InputError(f"only one column can be {role}, not {' and '.join(found[role])}")
    return found


def _merged(old: dict[str, list[str]], new: dict[str, list[str]]) -> Columns:
    def bare(text: str) -> str:
        scaled = _FACTOR.fullmatch(text)
        return scaled[1] if scaled else text

    renamed = {bare(text) for own in new.values() for text in own}
    merged = {}
    for role in ROLES:
        kept = [text for text in old.get(role, []) if bare(text) not in renamed]
        own = kept + new.get(role, []) if role in _MAY_REPEAT else new.get(role, kept)
        if own:
            merged[role] = own[0] if len(own) == 1 else own
    return merged
