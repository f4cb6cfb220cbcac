"""Fingerprints of code, so that editing a module reruns the jobs that import it and no others."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
PLOTS = PACKAGE / "plots"
PUBLIC_NAMES = PACKAGE / "__init__.pyi"
CATALOGUE = PACKAGE / "papers/catalogue.py"  # it imports the papers by their names
# Results of these packages import `plots` only when a user calls their `.plot()`.
DRAW_ON_REQUEST = (PACKAGE / "questions", PACKAGE / "census")


def fingerprint(*files: Path) -> str:
    """Return a checksum of these files and of all the package's code that they import."""
    return _checksum(imported_files(*files))


def package_fingerprint() -> str:
    """Return a checksum of all the package's code."""
    files = PACKAGE.rglob("*.py")
    return _checksum(file for file in files if not file.is_relative_to(PACKAGE / "_project"))


def imported_files(*files: Path) -> set[Path]:
    """Return these files, and each file of the package that they import, directly or not.

    Imports inside functions count too. The one exception is the drawing code behind `.plot()`,
    which counts only for jobs that draw. So restyling a figure does not screen the models again.
    """
    found = _follow_imports(files, draws=False)
    if any(file.is_relative_to(PLOTS) for file in found):
        return _follow_imports(files, draws=True)
    return found


def _follow_imports(files: Iterable[Path], draws: bool) -> set[Path]:
    found: set[Path] = set()
    waiting = list(files)
    while waiting:
        file = waiting.pop()
        if file not in found:
            found.add(file)
            waiting.extend(_direct_imports(file, draws))
    return found


@cache
def _direct_imports(file: Path, draws: bool) -> list[Path]:
    """Return the files that importing this one runs, or that its functions import."""
    found = [folder / "__init__.py" for folder in file.parents if folder.is_relative_to(PACKAGE)]
    if file == CATALOGUE:
        found += PACKAGE.glob("papers/*/__init__.py")
    skips_plots = not draws and any(file.is_relative_to(folder) for folder in DRAW_ON_REQUEST)
    for statement, in_function in _import_statements(file):
        for imported in _files_named(statement, file):
            if not (skips_plots and in_function and imported.is_relative_to(PLOTS)):
                found.append(imported)
    return [path for path in found if path.is_file()]


@cache
def _import_statements(file: Path) -> list[tuple[ast.Import | ast.ImportFrom, bool]]:
    """Return each import statement of a file, and whether it is inside a function."""
    found = []
    waiting: list[tuple[ast.AST, bool]] = [(ast.parse(_text(file), file), False)]
    while waiting:
        node, in_function = waiting.pop()
        if isinstance(node, ast.Import | ast.ImportFrom):
            found.append((node, in_function))
        in_function = in_function or isinstance(node, ast.FunctionDef)
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):  # an expression holds no statements
                waiting.append((child, in_function))
    return found


def _files_named(statement: ast.Import | ast.ImportFrom, importer: Path) -> Iterator[Path]:
    """Yield the files of the package that an import statement may refer to."""
    if isinstance(statement, ast.Import):
        for alias in statement.names:
            yield from _module_files(alias.name)
            if alias.name == "lifeluck":
                yield PUBLIC_NAMES
        return
    module = statement.module or ""
    if statement.level:  # a relative import
        start = importer.parents[statement.level - 1].relative_to(PACKAGE.parent)
        module = ".".join([*start.parts, module]).rstrip(".")
    yield from _module_files(module)
    for alias in statement.names:
        submodule = _module_files(f"{module}.{alias.name}")
        yield from submodule
        if module == "lifeluck" and not submodule and alias.name != "__version__":
            yield PUBLIC_NAMES


def _module_files(module: str) -> list[Path]:
    """Return the file of a module of the package, or nothing if the name is not such a module."""
    package, *parts = module.split(".")
    if package != "lifeluck":
        return []
    path = PACKAGE.joinpath(*parts)
    return [file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()]


def _checksum(files: Iterable[Path]) -> str:
    texts = sorted(f"{file.name}\n{_text(file)}" for file in files)
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")
