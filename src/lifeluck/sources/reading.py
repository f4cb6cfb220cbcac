"""`read`: tell what a source holds, and hand it to the reader of that kind."""

import gc
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, warn
from lifeluck.sources import store
from lifeluck.sources.collection import Collection
from lifeluck.sources.containers.opening import Contents, is_path, open_contents
from lifeluck.sources.forms.advice import with_commands
from lifeluck.sources.forms.choices import READING as READING
from lifeluck.sources.forms.choices import Choices, Columns, Ranges
from lifeluck.sources.forms.drafts import with_remedies
from lifeluck.sources.forms.recognise import read_files
from lifeluck.sources.padrino import tables as padrino
from lifeluck.sources.record import Record
from lifeluck.sources.soundness import UNDIVIDED, is_undivided

Edit = Callable[[Contents], Contents]


def read(
    path: Any = None,
    F: Any = None,
    *,
    U: Any = None,
    A: Any = None,
    range: Ranges | None = None,
    columns: Columns | None = None,
    split: str | None = None,
    transposed: bool | None = None,
    clonal: bool = False,
    timing: str | None = None,
    encoding: str | None = None,
    blank_is_zero: bool = False,
    parameters: Any = None,
    covariance: Any = None,
    scale: str | Mapping[str, str] | None = None,
    draws: int | None = None,
    seed: int = 0,
    **options: Any,
) -> Collection:
    """Return the models in a file, DataFrame or PADRINO folder, in any form of docs/inputs.md.

    Parameters
    ----------
    path
        Text, a workbook, an R or MATLAB file, a saved collection, or PADRINO's folder; or a
        DataFrame, an (n, n) array, or a dictionary or list of these.
    F, U, A
        Any two of the matrices, each in a source of its own: offspring, survival and growth, and
        their sum. Beside `F`, `path` is U; beside `U`, it is A.
    range
        Where the model is: "A3:D6", "Sheet2!A3:D6", or the name of a sheet or R object. A list
        gives several models, and {"U": "A3:D6", "F": "A9:D12"} the matrices of one.
    columns
        What some columns are, as in {"px": "s_a", "mx": "births/2", "ignore": ["maturity"]}.
        docs/inputs.md lists the roles.
    split
        Which entries of a whole matrix A are offspring: "first_row", "first_row_off_diagonal",
        "above_diagonal" or "last_column". It is never guessed.
    transposed
        Whether rows are the stages moved from. By default columns are, and a matrix that looks
        otherwise is refused.
    clonal
        Whether to add clonal offspring, the matrix C, to F.
    timing
        For a life table. By default, "census", individuals breed and then survive. With
        "textbook" they survive and then breed, so that λ solves the Euler-Lotka equation.
    encoding
        The encoding of a text file that is neither Unicode nor Western European.
    blank_is_zero
        Whether empty cells and dashes in a matrix, or in a column of fertility, mean 0.
    parameters
        For matrices whose cells are formulas: a file, DataFrame or dictionary of estimates or of
        posterior draws, as in docs/how-to/outside-estimates.md. The result then has a model for
        each draw, and `.estimate`, the model at the estimates.
    covariance, draws, seed
        The covariance of the estimates; the number of normal draws (1,000); and their seed.
    scale
        The scale of the estimates, such as "logit"; or a dictionary of each parameter's scale.
    **options
        `interval`, `birth`, `clutch` or `census` for every model, and for PADRINO `integration`:
        "midpoint" or "bin_to_bin".

    Returns
    -------
    Collection
        Among several models, one that cannot be used goes to its `.rejected`. An `InputWarning`
        names each part of the source that is not used, and each option that applies to nothing.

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
    sources = [{"path": path, "A": A, "U": U, "F": F}]
    options |= {"range": range, "columns": columns, "split": split, "transposed": transposed}
    options |= {"clonal": clonal, "timing": timing, "encoding": encoding}
    options |= {"blank_is_zero": blank_is_zero}
    if any(given is not None for given in (parameters, covariance, scale, draws)):
        from lifeluck.sources.parameters.models import read_formulas

        read_edited = partial(read_sources, sources, **options)
        return read_formulas(read_edited, parameters, covariance, scale, draws, seed)
    collection = read_sources(sources, **options)
    collection.warn_of(collection)
    return collection


def read_sources(
    sources: list[dict[str, Any]], edit: Edit | None = None, **options: Any
) -> Collection:
    """Return one collection from several sets of `path`, `A`, `U` and `F`.

    The options are those of `read`. `edit` changes each file's contents before they are read.
    """
    reading = {name: options.pop(name) for name in READING if name in options}
    reading |= {"interval": options.get("interval"), "model_options": options}
    name = next((_name(x) for own in sources for x in own.values() if x is not None), "")
    with _no_garbage_collection():
        records = [x for own in sources for x in read_records(**own, edit=edit, **reading)]
        for record in filter(is_undivided, records):
            record.add_note(UNDIVIDED)
        collection = Collection(records, name, **options)
    if "integration" in options and not any(record.recipe for record in records):
        _warn_unused(name, "integration")
    if len(records) == 1 and collection.rejected:
        error = InputError(collection.rejected_records[0].refusal or "")
        if records[0].refusal:  # a form's reason names its file and cell
            raise error
        raise error.at(f"model {records[0].id}").at(name)
    return collection


def read_records(
    path: Any = None,
    F: Any = None,
    *,
    U: Any = None,
    A: Any = None,
    edit: Edit | None = None,
    **options: Any,
) -> list[Record]:
    """Return every record of a source, usable or not. `options` are the fields of `Choices`."""
    given = {"path": path, "A": A, "U": U, "F": F}
    files = {name: str(x) if is_path(x) else "" for name, x in given.items() if x is not None}
    choices = Choices(**options, files=files, has_formulas=edit is not None)
    sources = _by_matrix(path, {"A": A, "U": U, "F": F})
    first = next(iter(sources.values()))
    try:
        with _no_garbage_collection():
            records, stem = _records(sources, choices, edit)
    except OSError as error:
        raise InputError(f"{error.filename or first}: cannot be read: {error.strerror}") from None
    if not all(record.problem for record in records):
        for option in choices.unused:
            _warn_unused(_name(first), option)
    for record in records:
        record.metadata.setdefault("source", stem)
    return records


def _by_matrix(path: Any, named: dict[str, Any]) -> dict[str, Any]:
    """Return the sources by the matrix that each holds; or under "", the one that holds it all."""
    named = {label: source for label, source in named.items() if source is not None}
    if path is not None and named.keys() in (set(), {"U"}, {"F"}):
        if "F" in named:
            return {"U": path} | named
        if "U" in named:
            return {"A": path} | named
        return {"": path}
    if path is None and ("A" in named or len(named) == 2):
        return named
    raise InputError("give one file or table, or two of the matrices U, F and A, or A and a split")


def _records(
    sources: dict[str, Any], choices: Choices, edit: Edit | None
) -> tuple[list[Record], str]:
    """Return the records, and the name of their source."""
    if is_path(sources.get("")):
        path = Path(sources[""])
        if path.is_dir():
            return padrino.read_folder(path, choices.take("clonal")), path.resolve().name
        if store.is_store(path):
            return store.load_checked(path), path.stem
    files = {label: open_contents(source, choices.encoding) for label, source in sources.items()}
    if edit:
        files = {label: edit(contents) for label, contents in files.items()}
    if any(contents.kind == "text" for contents in files.values()):
        choices.take("encoding")
    return _read_or_advise(files, choices), next(iter(files.values())).stem


def _read_or_advise(files: dict[str, Contents], choices: Choices) -> list[Record]:
    """Return the records. Where none is usable, the first reason gains the commands that work."""
    try:
        records = read_files(files, choices)
    except InputError as error:
        raise InputError(with_commands(error.notice, files, choices)) from None
    refusals = [record.refusal for record in records if record.refusal]
    if records and len(refusals) == len(records):
        unsplit = [notice for notice in refusals if notice.code == "needs_split"]
        if unsplit:
            raise InputError(with_commands(unsplit[0], files, choices))
        records[0].refusal = with_commands(refusals[0], files, choices)
        return records
    for record in records:
        if record.refusal:
            record.refusal = with_remedies(record.refusal)
    return records


def _name(source: Any) -> str:
    return str(source) if is_path(source) else type(source).__name__


def _warn_unused(name: str, option: str) -> None:
    template = "the option {option} applies to nothing in it, and has no effect"
    flag = "--column" if option == "columns" else ""
    warn(Notice("unused_option", template, option=Option(option, flag=flag)).at(name))


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Pause the search for cycles, which finds none and takes 7% of the time to read COMPADRE."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
