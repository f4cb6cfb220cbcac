"""`read`: tell what a source holds, and hand it to the reader of that kind."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, warn
from lifeluck.sources import store
from lifeluck.sources.collection import Collection
from lifeluck.sources.containers.opening import is_path, open_contents
from lifeluck.sources.forms import recognise
from lifeluck.sources.forms.drafts import Choices
from lifeluck.sources.padrino import tables as padrino
from lifeluck.sources.record import Record

READING = ("split", "transposed", "clonal", "timing", "encoding")


def read(
    path: Any = None,
    F: Any = None,
    *,
    U: Any = None,
    A: Any = None,
    split: str | None = None,
    transposed: bool | None = None,
    clonal: bool = False,
    timing: str | None = None,
    encoding: str | None = None,
    **options: Any,
) -> Collection:
    """The models in a file, DataFrame or PADRINO folder, in any form of docs/inputs.md.

    Parameters
    ----------
    path : text, a workbook, an R or MATLAB file, a saved collection, or PADRINO's folder; or a
        DataFrame, an (n, n) array, or a dictionary or list of these.
    F, U, A : any two of the matrices, each in a source of its own: offspring, survival and growth,
        and their sum. Beside `F`, `path` is U; beside `U`, it is A.
    split : which entries of a whole matrix A are offspring: "first_row", "first_row_off_diagonal",
        "above_diagonal" or "last_column". It is never guessed.
    transposed : whether rows are the stages moved from. By default columns are, and a matrix
        that looks otherwise is refused.
    clonal : whether to add clonal offspring, the matrix C, to F.
    timing : of a life table. By default, "census", individuals breed and then survive. With
        "textbook" they survive and then breed, so that λ solves the Euler-Lotka equation.
    encoding : of a text file that is neither Unicode nor Western European.
    options : `interval`, `birth`, `clutch` or `census` for every model, and for PADRINO
        `integration`: "midpoint" or "bin_to_bin".

    Returns
    -------
    A `Collection`. Among several models, one that cannot be used goes to its `.rejected`.
    An option that applies to nothing in the source is named in a warning.

    Raises
    ------
    InputError, a ValueError, if the source cannot be read, or if its only model cannot.

    Examples
    --------
    >>> import pandas as pd
    >>> table = pd.DataFrame({"age": [0, 1, 2], "lx": [1, 0.5, 0.2], "mx": [0, 1, 3]})
    >>> read(table)[0].U.sum(axis=0)
    array([0.5, 0.4, 0. ])
    >>> (model,) = read([[0, 1.5], [0.4, 0.7]], split="first_row")
    >>> model.F.tolist()
    [[0.0, 1.5], [0.0, 0.0]]
    """
    reading = {"split": split, "transposed": transposed, "clonal": clonal, "timing": timing}
    sources = {"path": path, "A": A, "U": U, "F": F}
    return read_sources([sources], encoding=encoding, **reading, **options)


def read_sources(sources: list[dict[str, Any]], **options: Any) -> Collection:
    """One collection from several sets of `path`, `A`, `U` and `F`, with the options of `read`."""
    reading = {name: options.pop(name) for name in READING if name in options}
    names = [_name(x) for own in sources for x in own.values() if x is not None]
    with _no_garbage_collection():
        parts = [
            read_records(**own, **reading, interval=options.get("interval")) for own in sources
        ]
        records = [record for part in parts for record in part]
        collection = Collection(records, names[0], **options)
    if "integration" in options and not any(record.recipe for record in records):
        _warn_unused(names[0], "integration")
    if len(records) == 1 and collection.rejected:
        error = InputError(collection.rejected_records[0].refusal or "")
        if records[0].refusal:  # a form's reason names its file and cell
            raise error
        raise error.at(f"model {records[0].id}").at(names[0])
    return collection


def read_records(
    path: Any = None, F: Any = None, *, U: Any = None, A: Any = None, **options: Any
) -> list[Record]:
    """Every record of a source, usable or not. `options` are the fields of `Choices`."""
    choices = Choices(**options)
    sources = _by_matrix(path, {"A": A, "U": U, "F": F})
    first = next(iter(sources.values()))
    try:
        with _no_garbage_collection():
            records, stem = _records(sources, choices, may_be_whole=U is None)
    except OSError as error:
        raise InputError(f"{error.filename or first}: cannot be read: {error.strerror}") from None
    if not all(record.problem for record in records):
        for option in choices.unused:
            _warn_unused(_name(first), option)
    for record in records:
        record.metadata.setdefault("source", stem)
    return records


def _by_matrix(path: Any, named: dict[str, Any]) -> dict[str, Any]:
    """The sources by the matrix that each holds; or under "", the one that holds it all."""
    named = {label: source for label, source in named.items() if source is not None}
    if path is not None and named.keys() in (set(), {"U"}, {"F"}):
        if "F" in named:
            return {"U": path} | named
        return {"A": path} | named if named else {"": path}
    if path is None and ("A" in named or len(named) == 2):
        return named
    raise InputError("give one source, or two of the matrices U, F and A, or A and a split")


def _records(
    sources: dict[str, Any], choices: Choices, may_be_whole: bool
) -> tuple[list[Record], str]:
    if is_path(sources.get("")):
        path = Path(sources[""])
        if path.is_dir():
            return padrino.read_folder(path, choices.take("clonal")), path.resolve().name
        if store.is_store(path):
            return store.load_checked(path), path.stem
    files = {label: open_contents(source, choices.encoding) for label, source in sources.items()}
    if any(contents.kind == "text" for contents in files.values()):
        choices.take("encoding")
    stem = next(iter(files.values())).stem
    if "" in files:
        return recognise.read_records(files[""], choices), stem
    return recognise.read_pair(files, choices, may_be_whole), stem


def _name(source: Any) -> str:
    return str(source) if is_path(source) else type(source).__name__


def _warn_unused(name: str, option: str) -> None:
    template = "the option {option} applies to nothing in it, and has no effect"
    warn(Notice("unused_option", template, option=Option(option)).at(name))


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A database is a million small objects without cycles: looking for some doubles the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
