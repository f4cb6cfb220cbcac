"""What the papers' folders declare, found without importing their heavy modules."""

import ast
import importlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lifeluck.base.yaml_files import load_yaml
from lifeluck.papers import NAMES
from lifeluck.pipeline.contents import Case, Contents, Figure

FOLDER = Path(__file__).parent


@cache
def papers() -> dict[str, Contents]:
    return {name: contents(name) for name in NAMES}


def paper_of(case: str) -> str:
    """The name of the paper with a worked example."""
    return next(name for name in NAMES if (FOLDER / name / f"{case}.yaml").exists())


@cache
def contents(name: str) -> Contents:
    folder, figures, cases = FOLDER / name, [], []
    for function, fields in _entries(folder / "figures.yaml").items():
        module = folder / f"{fields.pop('module')}.py"
        figures.append(Figure(function, module, **fields))
    for case, fields in _entries(folder / "cases.yaml").items():
        cases.append(Case(folder / f"{case}.py", **fields))
    for module in sorted(folder.glob("*.py")):
        for kind, function, arguments in declarations(module):
            if kind == "figure":
                figures.append(Figure(function, module, **arguments))
            else:
                cases.append(Case(module, **arguments))
    paper = importlib.import_module(f"lifeluck.papers.{name}").PAPER
    return Contents(folder, paper, sorted(figures, key=Figure.order), cases)


def _entries(path: Path) -> dict[str, dict[str, Any]]:
    return load_yaml(path) if path.exists() else {}


def declarations(module: Path) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The kind, the function and the arguments of each `@declare.…` in a module."""
    text = module.read_text("utf-8")
    for function in ast.parse(text).body if "@declare." in text else ():
        if not isinstance(function, ast.FunctionDef):
            continue
        for decorator in function.decorator_list:
            match decorator:
                case ast.Call(ast.Attribute(ast.Name("declare"), kind), _, keywords):
                    try:
                        arguments = {str(k.arg): ast.literal_eval(k.value) for k in keywords}
                    except ValueError:
                        place = f"{module}, line {decorator.lineno}"
                        raise TypeError(f"{place}: declare.{kind} takes only literals") from None
                    yield kind, function.name, arguments
