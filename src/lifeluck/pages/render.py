"""Fill a template. Every value is escaped, so that names from data stay text."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from lifeluck import __version__
from lifeluck.base.names import LUCKS
from lifeluck.pages.glossary import GLOSSARY
from lifeluck.pages.words import number, percent

FOLDER = Path(__file__).parent


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader([FOLDER / "templates", FOLDER / "assets"]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, percent=percent)
    environment.globals.update(version=__version__, lucks=LUCKS, glossary=GLOSSARY)
    return environment


def render(template: str, **values: Any) -> str:
    """The text of a page, from a file in the folder `templates`."""
    return _environment().get_template(template).render(values)
