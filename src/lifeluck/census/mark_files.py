"""Read the input files of Program MARK (.inp) as a table of capture histories."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import PYTHON, Note, Notice, Option, Wording, warn
from lifeluck.sources.containers import text as text_files
from lifeluck.sources.containers.opening import file_bytes, is_path
from lifeluck.sources.table.column import Column, factorised
from lifeluck.sources.table.ranges import column_letter
from lifeluck.sources.table.table import Table

_COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
_SUMMARY = re.compile(r"(?i)recovery matrix|known fate(?= group)|nest survival(?= group)")
_RECORD = re.compile(r"[0-9A-Za-z.]{2,}(\s+[-+.0-9eE]+)+\s*;")


def is_mark_file(source: Any) -> bool:
    """Return True for a name that ends in .inp, or for a .txt file that starts as such files do."""
    suffixes = [suffix.lower() for suffix in Path(source).suffixes] if is_path(source) else []
    if suffixes[-1:] != [".txt"]:
        return ".inp" in suffixes[-2:]
    start = file_bytes(Path(source))[:4000].decode("latin-1")
    lines = [line.strip() for line in _COMMENT.sub("", start).splitlines() if line.strip()]
    return bool(lines) and all(_RECORD.fullmatch(line) for line in lines[:3])


def read_mark_file(path: Any, encoding: str | None, count_columns: list[str]) -> Table:
    """Return the columns ch and freq, then group if there are several, and any covariates.

    After its history a record has a count for each group, and then its covariates.
    `count_columns` holds the letters of the counts, from B, if the user gives them.
    """
    place = str(path)
    lines, histories, numbers = _records(place, encoding)
    letters = [column_letter(k + 1) for k in range(numbers.shape[1])]
    if count_columns and count_columns != letters[: len(count_columns)]:
        raise InputError(
            f"{place}: name the columns of counts by their letters, in order: the history is A, "
            "and the numbers after it are B, C and so on"
        )
    groups = len(count_columns) or _number_of_groups(numbers)
    counts, covariates = numbers[:, :groups], numbers[:, groups:]
    if (counts % 1 != 0).any():
        record, group = np.argwhere(counts % 1 != 0)[0]
        raise InputError(
            f"{place}, row {lines[record]}: the count {counts[record, group]:g} is not a whole "
            "number"
        )
    if len(letters) > 1 and not count_columns:
        warn(_reading_of_numbers(letters, groups, covariates))
    record, group = np.nonzero(counts)
    codes, texts = factorised(histories)
    columns = [Column(place, "ch", 0, codes, texts, lines).take(record)]
    values = {"freq": counts[record, group]}
    if groups > 1:
        values["group"] = group + 1
    for k, covariate in enumerate(covariates.T, 1):
        values[f"covariate {k}"] = covariate[record]
    for position, (heading, cells) in enumerate(values.items(), 1):
        distinct, codes = np.unique(cells, return_inverse=True)
        columns.append(Column(place, heading, position, codes, distinct, lines[record]))
    return Table(place, "", columns, lines[record])


def _records(place: str, encoding: str | None) -> tuple[Array, list[str], Array]:
    """Return each record's line, its history, and the numbers that follow the history."""
    text = text_files.decode(file_bytes(Path(place)), place, encoding)
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n") + " ", text)
    summary = _SUMMARY.search(text)
    if summary:
        raise InputError(
            f'{place}: it holds MARK\'s "{summary[0]}" format, and only capture histories are '
            "read. Fit it in MARK, and give lifeluck the estimates"
        )
    lines: list[int] = []
    histories: list[str] = []
    numbers: list[list[float]] = []
    record: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        if "/*" in line:
            raise InputError(f"{place}, row {number}: a comment is opened by /* and never closed")
        for word in line.replace(";", " ; ").split():
            if word != ";":
                if not record:
                    lines.append(number)
                record.append(word)
            elif record:
                histories.append(record[0])
                numbers.append(_numbers(record, numbers, f"{place}, row {lines[-1]}"))
                record = []
    if record:
        raise InputError(f'{place}, row {lines[-1]}: "{" ".join(record[:4])}" lacks its final ;')
    if not histories:
        raise InputError(f"{place}: it holds no capture histories")
    return np.array(lines), histories, np.array(numbers)


def _numbers(record: list[str], earlier: list[list[float]], place: str) -> list[float]:
    problem = ""
    try:
        numbers = [float(word) for word in record[1:]]
    except ValueError:
        numbers = []
    if not numbers or not abs(sum(numbers)) < np.inf:
        problem = "is not a history followed by a count for each group"
    elif earlier and len(numbers) != len(earlier[0]):
        problem = (
            f"has {len(numbers)} numbers after its history, but the first record has "
            f"{len(earlier[0])}. Each record must end in ;"
        )
    elif len(record[1:]) > 2 and any(_is_history(word, record[0]) for word in record[2:]):
        problem = "runs on into the next record. Each record must end in ;"
    if problem:
        raise InputError(f'{place}: "{" ".join(record[:6])}" {problem}')
    return numbers


def _is_history(word: str, history: str) -> bool:
    return len(word) == len(history) > 3 and set(word) <= set(history) | {"0", "1"}


def _number_of_groups(numbers: Array) -> int:
    """Tell the counts from the covariates, which the file itself does not.

    Records with covariates are single individuals, so their counts hold one 1 among zeros.
    """
    is_whole = (numbers % 1 == 0).all(axis=0)
    whole = max(1, int(np.argmin(np.append(is_whole, False))))
    individuals = np.cumsum(np.abs(numbers[:, :whole]), axis=1)
    one_each = np.flatnonzero((individuals == 1).all(axis=0))
    return int(one_each[-1]) + 1 if len(one_each) else whole


def _reading_of_numbers(letters: list[str], groups: int, covariates: Array) -> Notice:
    """Say how the numbers were read. That is in doubt where a covariate could be a count."""
    reading = "The number after each history is read as a count"
    if groups > 1:
        reading = (
            f"The {groups} numbers after each history are read as the counts of {groups} groups"
        )
    if not covariates.size:
        return Note("mark_groups", "{reading}", reading=reading)
    reading += ", and what follows as covariates"
    if (covariates[:, 0] % 1 != 0).any():
        return Note("mark_groups", "{reading}", reading=reading)
    return Notice(
        "mark_groups",
        "{reading}. Confirm that by {these}, or name more columns of counts.",
        reading=reading,
        these=Wording(
            python=Option("columns", {"count": letters[:groups]}).sentence(PYTHON),
            command=" ".join(f"--column count={letter}" for letter in letters[:groups]),
        ),
    )
