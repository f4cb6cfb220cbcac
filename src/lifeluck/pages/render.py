"""Fill a template. Every value is escaped, so that names from data stay text."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemBytecodeCache, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from lifeluck import __version__
from lifeluck.base.measures import KIND_LABELS
from lifeluck.pages.glossary import words_in
from lifeluck.pages.words import MOST_ROWS, number, percent

FOLDER = Path(__file__).parent


def _italics(text: str) -> Markup:
    """Set in italics what stands between asterisks, as Latin names do in figures.yaml."""
    return Markup(re.sub(r"\*(\w[^*]*)\*", r"<i>\1</i>", str(escape(text))))


def _compiled() -> FileSystemBytecodeCache | None:
    """Compiling templates is a seventh of a page's job, so jobs share it in a temporary folder."""
    try:
        return FileSystemBytecodeCache()
    except (OSError, RuntimeError):  # there is no private one
        return None


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader([FOLDER / "templates", FOLDER / "assets"]),
        bytecode_cache=_compiled(),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, percent=percent, italics=_italics, words_in=words_in)
    environment.globals.update(version=__version__, lucks=KIND_LABELS, MOST_ROWS=MOST_ROWS)
    return environment


def render(template: str, **values: Any) -> str:
    """Return the text of a page, from a file in the folder `templates`."""
    return _environment().get_template(template).render(values)
