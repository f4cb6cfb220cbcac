"""What the papers' folders hold. Planning reads this, so it imports no code that computes."""

import importlib
from functools import cache
from pathlib import Path
from typing import Any

from lifeluck.base.yaml_files import load_yaml
from lifeluck.papers import NAMES
from lifeluck.pipeline.contents import Case, Contents, Figure

FOLDER = Path(__file__).resolve().parent


@cache
def papers() -> dict[str, Contents]:
    return {name: contents(name) for name in NAMES}


def paper_of(case: str) -> str:
    """Return the name of the paper that has a worked example."""
    return next(name for name in NAMES if case in _entries(FOLDER / name / "cases.yaml"))


@cache
def contents(name: str) -> Contents:
    """Read a paper's `PAPER`, and its figures.yaml and cases.yaml if it has them."""
    folder = FOLDER / name
    figures = []
    for function, fields in _entries(folder / "figures.yaml").items():
        module = folder / f"{fields.pop('module')}.py"
        figures.append(Figure(function, module, **fields))
    cases = [
        Case(folder / f"{case}.py", **fields)
        for case, fields in _entries(folder / "cases.yaml").items()
    ]
    paper = importlib.import_module(f"lifeluck.papers.{name}").PAPER
    return Contents(folder, paper, sorted(figures, key=Figure.order), cases)


def _entries(path: Path) -> dict[str, dict[str, Any]]:
    return load_yaml(path) if path.exists() else {}
