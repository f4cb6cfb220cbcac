"""Warnings and errors as data: a code with fields, whose sentence is made last.

A notice is written where it is raised. Whatever comes from the user goes in a field, never in the
template, and an option is an `Option`, which Python and the command spell differently.

>>> notice = Notice(
...     "gap_in_life",
...     "{individual!r} vanishes and returns. Say what that means, as by {option}",
...     individual="age=2",
...     option=Option("gaps", "fill"),
... )
>>> print(notice)
'age=2' vanishes and returns. Say what that means, as by gaps="fill"
>>> print(notice.sentence(COMMAND))
'age=2' vanishes and returns. Say what that means, as by --gaps fill
"""

import json
import shlex
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Final, Literal

Reader = Literal["python", "command"]
PYTHON: Final = "python"
COMMAND: Final = "command"


@dataclass(frozen=True)
class Option:
    """An argument of a function, which is also a flag of the command.

    Attributes
    ----------
    name
        The argument's name in Python.
    value
        A value to suggest. In the command, a list or a dictionary repeats the flag.
    flag
        The flag, if it is not the name with hyphens.
    """

    name: str
    value: Any = None
    flag: str = ""

    def sentence(self, reader: Reader) -> str:
        if reader == PYTHON:
            return f"{self.name}={self._python_value()}"
        flag = self.flag or "--" + self.name.replace("_", "-")
        if self.value is None or self.value is True:
            return flag
        if isinstance(self.value, dict):
            values = [f"{key}={value}" for key, value in self.value.items()]
        elif isinstance(self.value, list | tuple):
            values = [str(value) for value in self.value]
        else:
            values = [str(self.value)]
        return " ".join(f"{flag} {shlex.quote(value)}" for value in values)

    def _python_value(self) -> str:
        if self.value is None:
            return ""
        if isinstance(self.value, bool):
            return str(self.value)
        return json.dumps(self.value, ensure_ascii=False, default=str)


@dataclass(frozen=True)
class Wording:
    """Advice that differs between Python and the command by more than an option's spelling."""

    python: str
    command: str

    def sentence(self, reader: Reader) -> str:
        return self.python if reader == PYTHON else self.command


class Notice:
    """Something that the reader should know, as a warning or as the reason for an error.

    Parameters
    ----------
    code
        A short name for this kind of notice. Programs and tests read it, and never the sentence.
    template
        The sentence, with `{field}` as in `str.format`.
    **fields
        The facts. A field may be an `Option`, a `Wording` or another notice.
    """

    level = "warning"

    def __init__(self, code: str, template: str, /, **fields: Any) -> None:
        self.code = code
        self.template = template
        self.fields = fields
        self.places: tuple[str, ...] = ()

    def at(self, place: object) -> "Notice":
        """Return the same notice, opened by the file, model or stage that it is about."""
        placed = type(self)(self.code, self.template, **self.fields)
        placed.places = (str(place), *self.places)
        return placed

    def about(self, model_id: str, place: str = "") -> "Notice":
        """Return the same notice as one about a model, whose rows carry it in a report."""
        placed = self.at(place or f"model {model_id}")
        placed.fields["model_id"] = model_id
        return placed

    def sentence(self, reader: Reader = PYTHON) -> str:
        """Return the notice in words, with options spelled for Python or for the command."""
        return ": ".join([*self.places, self.template.format(**self.spelled_fields(reader))])

    def spelled_fields(self, reader: Reader) -> dict[str, Any]:
        """Return the fields, with options and inner notices turned into words."""
        spelled = dict(self.fields)
        for name, value in self.fields.items():
            if isinstance(value, Option | Wording | Notice):
                spelled[name] = value.sentence(reader)
        return spelled

    def __str__(self) -> str:
        return self.sentence()

    def __repr__(self) -> str:
        return f"<{self.level} {self.code}: {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Notice) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))


class Note(Notice):
    """A fact about how the input was read, such as a column that was left unused."""

    level = "note"


class Alarm(Notice):
    """A warning that the result cannot be true. Reports show it before everything else."""

    level = "alarm"


def as_notice(message: "str | Notice") -> Notice:
    """Return a notice unchanged, and plain text as a notice with the code "message"."""
    if isinstance(message, Notice):
        return message
    return Notice("message", "{text}", text=str(message))


class InputWarning(UserWarning):
    """The input was used, but something about it deserves a look. `.notice` holds the facts.

    Examples
    --------
    To stop wherever lifeluck would warn of its input:

    >>> import warnings
    >>> import lifeluck as ll
    >>> with warnings.catch_warnings(action="error", category=ll.InputWarning):
    ...     len(ll.read([[0, 1.5], [0.4, 0.7]], split="first_row"))
    1
    """

    def __init__(self, message: str | Notice = "", *more: object) -> None:
        super().__init__(str(message), *more)
        self.notice = as_notice(message)


_collected: ContextVar[list[Notice] | None] = ContextVar("collected", default=None)


def warn(notice: Notice, category: type[InputWarning] = InputWarning, stacklevel: int = 2) -> None:
    """Hand the notice to `collect`, or issue it as a Python warning if nothing is collecting."""
    collected = _collected.get()
    if collected is None:
        warnings.warn(category(notice), stacklevel=stacklevel + 1)
    else:
        collected.append(notice)


@contextmanager
def collect() -> Iterator[list[Notice]]:
    """Gather the notices given to `warn` in a list, once each, in place of Python warnings.

    >>> with collect() as notices:
    ...     warn(Note("unused", "the column {name!r} was not used", name="site").at("birds.csv"))
    >>> notices
    [<note unused: birds.csv: the column 'site' was not used>]
    """
    notices: list[Notice] = []
    token = _collected.set(notices)
    try:
        yield notices
    finally:
        _collected.reset(token)
        notices[:] = dict.fromkeys(notices)
