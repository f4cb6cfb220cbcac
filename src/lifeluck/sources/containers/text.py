"""Split text into cells, whatever its encoding and delimiter."""

import codecs
import csv
import io
import re
from functools import lru_cache

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, warn
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import MAX_BYTES, MAX_CELLS, MAX_ROWS, cell_text, too_large

BRACKETED = re.compile(r"\[[^\[\]]*\]")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Separators inside a bracketed matrix are swapped for private characters while cells are split.
_HIDE = str.maketrans(";, \t\n", "\ue000\ue001\ue002\ue003\ue004")
_SHOW = {hidden: shown for shown, hidden in _HIDE.items()}


def decode(data: bytes, path: str, encoding: str | None) -> str:
    """Return a file's text. Without an encoding, it is Unicode or else Western European."""
    head = data[:2000]
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), encoding)
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8", "strict" if encoding else "surrogateescape")
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{path}: cannot be read as {encoding} text: {error}") from None
    if len(re.findall(r"[\x00-\x08\x0e-\x1a]", text[:2000])) > 3 + len(text[:2000]) / 50:
        raise InputError(
            f"{path}: not a text table, workbook, R or MATLAB file, or saved collection"
        )
    text, strays = re.subn("[\udc80-\udcff]", _western, text)
    if strays:
        notice = Notice(
            "not_unicode",
            "it is not UTF-8, so its names are read as Western European (cp1252). "
            "If they look wrong, give {option}",
            option=Option("encoding"),
        )
        warn(notice.at(path))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _western(stray: re.Match[str]) -> str:
    return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace")


def cells(text: str, path: str, delimiter: str = "") -> list[list[str]]:
    """Return the cells of each line. An empty `delimiter` is found from the text."""
    text = re.sub(r"(?m)^```.*$", "", text)
    declared = re.match(r'(?i)"?sep=(.)"?[ ,;\t]*$', text.partition("\n")[0])
    if declared:
        delimiter, text = declared[1], text[declared.end() :]
    text = re.sub(r"\[[^\[\]\"]*\]", _hidden_if_matrix, text)
    if text.count("\n") > MAX_ROWS or sum(map(text.count, ",;\t")) > 2 * MAX_CELLS:
        raise too_large(path)
    try:
        rows = _split(text, delimiter or _likeliest_delimiter(text[: 2**16]))
    except csv.Error as error:
        raise InputError(f"{path}: cannot be split into cells: {error}") from None
    if sum(map(len, rows)) > MAX_CELLS:
        raise too_large(path)
    return rows


def _hidden_if_matrix(brackets: re.Match[str]) -> str:
    return brackets[0].translate(_HIDE) if re.search(r"\d|NA", brackets[0]) else brackets[0]


def _split(text: str, delimiter: str) -> list[list[str]]:
    csv.field_size_limit(MAX_BYTES)
    lines = io.StringIO(text.replace("\0", ""))
    lines_in = (line.strip() for line in lines) if delimiter == " " else lines
    reader = csv.reader(lines_in, delimiter=delimiter, skipinitialspace=True)
    tidy = lru_cache(2**16)(lambda cell: cell_text(cell.translate(_SHOW)))  # most cells recur
    return [list(map(tidy, row)) for row in reader]


def _likeliest_delimiter(sample: str) -> str:
    """Return the delimiter that sets most numbers free, among those that give a regular table.

    Spaces count half, as names hold them too.
    """
    tables = {x: [row for row in _split(sample, x)[:200] if any(row)] for x in "\t;,| "}

    def score(delimiter: str) -> float:
        rows = [row for row in tables[delimiter] if len(row) > 1]
        found = sum(numbers.is_number(c) or bool(BRACKETED.fullmatch(c)) for r in rows for c in r)
        return (found + len(rows) / 1000) / (2.01 if delimiter == " " else 1)

    regular = [delimiter for delimiter, rows in tables.items() if _is_regular(rows)]
    return max(tables if regular in ([], [" "]) else regular, key=score)


def _is_regular(rows: list[list[str]]) -> bool:
    """Return True if a header of words, and all the rows below it, have the same width."""
    start = next((k for k, row in enumerate(rows) if len(row) > 1), len(rows))
    table = rows[start:-1] if len(rows) - start > 20 else rows[start:]  # the sample may end mid-row
    if len(table) < 2 or any(re.search(r"(?<![\w.])\d", cell) for cell in table[0]):
        return False
    return all(len(row) == len(table[0]) for row in table)
