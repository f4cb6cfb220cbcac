"""The source uses libraries as their manuals show, and avoids a few tricks that stop a reader."""

import ast
import sys
from functools import cache

import pytest
from support import ROOT

FOLDERS = ("src", "scripts", "envs", "benchmarks")
MAY_IMPORT_SNAKEMAKE = "snakemake_internals.py"
DOCUMENTED = {"_asdict", "_fields", "_make", "_replace", "_exit"}  # of named tuples, and of os
TESTS_OF_TRUTH = {"all", "any", "bool", "isinstance", "startswith", "endswith", "exists", "empty"}
PREFIXES_OF_TRUTH = ("is_", "has_", "can_")


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def is_library(module):
    return module.split(".")[0] not in {*sys.stdlib_module_names, "lifeluck", "benchmarks"}


def last_name(node):
    """Return `c` for `c`, `a.b.c` and `a.b.c()`."""
    node = node.func if isinstance(node, ast.Call) else node
    return getattr(node, "attr", None) or getattr(node, "id", "")


def first_name(node):
    while isinstance(node, ast.Attribute):
        node = node.value
    return getattr(node, "id", "")


def defined_names(nodes):
    names = set()
    for node in nodes:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        elif isinstance(node, ast.Attribute) and first_name(node) == "self":
            names.add(node.attr)
    return names


def library_imports(nodes):
    """Yield the line, the dotted name and the local name of each import from a library."""
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                if is_library(alias.name):
                    yield node.lineno, alias.name, alias.asname or alias.name.split(".")[0]
        elif isinstance(node, ast.ImportFrom) and not node.level and is_library(node.module):
            for alias in node.names:
                yield node.lineno, f"{node.module}.{alias.name}", alias.asname or alias.name


def is_chosen_by_multiplying(sequence, times):
    """Return True for text or a list times a truth value. Words are never repeated by a count."""
    is_text = isinstance(sequence, ast.Constant) and isinstance(sequence.value, str)
    if not is_text and not isinstance(sequence, ast.JoinedStr | ast.List | ast.Tuple):
        return False
    if isinstance(times, ast.Compare | ast.BoolOp | ast.UnaryOp):
        return True
    if last_name(times) in TESTS_OF_TRUTH or last_name(times).startswith(PREFIXES_OF_TRUTH):
        return True
    has_words = isinstance(sequence, ast.JoinedStr) or (
        is_text and any(character.isalpha() for character in sequence.value)
    )
    return has_words and not isinstance(times, ast.Constant) and last_name(times) != "len"


def faults(nodes, own_names=frozenset(), file_name=""):
    """Yield the line and the kind of each fault among the nodes of a file."""
    from_libraries = set()
    for line, dotted, local in library_imports(nodes):
        from_libraries.add(local)
        parts = dotted.split(".")
        if any(is_private(part) or part == "internals" for part in parts):
            yield line, "private name"
        if parts[0] == "snakemake" and file_name != MAY_IMPORT_SNAKEMAKE:
            yield line, "private name"
    for node in nodes:
        if isinstance(node, ast.NamedExpr):
            yield node.lineno, ":="
        elif isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult):
            sides = (node.left, node.right)
            if is_chosen_by_multiplying(*sides) or is_chosen_by_multiplying(*reversed(sides)):
                yield node.lineno, "times a truth value"
        elif isinstance(node, ast.Attribute):
            of_library = first_name(node) in from_libraries
            if of_library and not isinstance(node.ctx, ast.Load):
                yield node.lineno, "patch"
            elif is_private(node.attr) and (of_library or node.attr not in own_names):
                yield node.lineno, "private name"
        elif isinstance(node, ast.Call) and last_name(node) in ("getattr", "setattr"):
            owner, name = node.args[:2]
            text = name.value if isinstance(name, ast.Constant) else ""
            if last_name(node) == "setattr" and first_name(owner) in from_libraries:
                yield node.lineno, "patch"
            elif is_private(text) and text not in own_names:
                yield node.lineno, "private name"


@cache
def source_faults():
    files = [file for folder in FOLDERS for file in sorted((ROOT / folder).rglob("*.py"))]
    nodes = {file: list(ast.walk(ast.parse(file.read_bytes()))) for file in files}
    own_names = DOCUMENTED.union(*map(defined_names, nodes.values()))
    return [
        (kind, f"{file.relative_to(ROOT)}:{line}")
        for file in files
        for line, kind in faults(nodes[file], own_names, file.name)
    ]


@pytest.mark.xdist_group("plain code")
@pytest.mark.parametrize("kind", ["patch", "private name", "times a truth value", ":="])
def test_the_source_has_none(kind):
    assert [place for found, place in source_faults() if found == kind] == []


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("from matplotlib.text import Text; Text.draw = print", "patch"),
        ("import matplotlib.text as t; setattr(t.Text, 'draw', print)", "patch"),
        ("from matplotlib import _api", "private name"),
        ("from pandas.api.internals import create_dataframe_from_blocks", "private name"),
        ("from snakemake.logging import logger", "private name"),
        ("axes._children", "private name"),
        ("getattr(axes, '_children')", "private name"),
        ("'s' * (count > 1)", "times a truth value"),
        ("'Simulated' * options.simulated", "times a truth value"),
        ("(not done) * [study]", "times a truth value"),
        ("[study] * plan.is_stored(study)", "times a truth value"),
        ("print(x := 1)", ":="),
        ("'-' * width, [0] * len(rows), x * (x > 0)", None),
    ],
)
def test_the_check_knows_each_kind(code, kind):
    found = [found for _, found in faults(list(ast.walk(ast.parse(code))))]
    assert found == ([kind] if kind else [])
