"""Recognise files that hold no table: code, documents and other programs' formats."""

import re
from pathlib import PurePath

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice

_AS_CSV = "Save the table as CSV or .xlsx"
_FIRST_BYTES = {
    b"\x28\xb5\x2f\xfd": (
        "compressed with zstd, as R can do since version 4.5",
        'Save it again with compress = "gzip", or unpack it with `zstd -d`',
    ),
    b"%PDF-": ("a PDF document", _AS_CSV),
    b"{\\rtf": ("a word processor's document", _AS_CSV),
    b"\x89HDF": ("an HDF5 file", _AS_CSV),
    b"\x93NUMPY": ("a NumPy array", "Pass numpy.load(file) to lifeluck.read"),
    b"SQLite format": ("an SQLite database", _AS_CSV),
    b"$FL2": ("an SPSS data file", _AS_CSV),
    b"<stata_dta>": ("a Stata data file", _AS_CSV),
    b"7z\xbc\xaf": ("a 7-Zip archive", "Unpack it"),
    b"Rar!\x1a": ("a RAR archive", "Unpack it"),
    b"version https://git-lfs": ("a Git LFS pointer, not the data", "Fetch it with `git lfs pull`"),
}
_FIRST_WORDS = {
    r"Metapopulation input file|RAMAS\b.*(file|version)|.*\bRAMAS Stage": (
        "a RAMAS file",
        "Copy its stage matrix into a table of its own. Its constraints matrix says what share of "
        "each entry is survival",
    ),
    r"<!doctype html|<html": ("a web page", _AS_CSV),
    r"<\?xml": ("an XML file, such as a Vortex project", _AS_CSV),
    r'\{\s*"cells"\s*:': ("a Jupyter notebook", "Run it, and save the matrices as CSV"),
    r'\[?\s*\{\s*"[^"\n]*"\s*:': ("a JSON file", _AS_CSV),
    r"#NEXUS": ("a NEXUS file", _AS_CSV),
}
_IN_R = 'Run it, and save the matrices: saveRDS(list(U = U, F = F), "model.rds"), or write.csv(A)'
_ELSEWHERE = "Run it, and save the matrices as CSV"
# For each language: its endings, how a line of it looks, and how to get the matrices out.
_LANGUAGES = {
    "R": (
        (".r", ".rmd", ".qmd", ".rnw", ".jags", ".bug"),
        r"[\w.\"`$\[\], ]+<-(?!-)|(library|require|source|setwd)\(|[\w.]+ ?= ?(matrix|c|[rc]bind)\("
        r"|structure\(|for ?\(\w+ in ",
        _IN_R,
    ),
    "Python": (
        (".py",),
        r"import \w+|from [\w.]+ import |def \w+\(|\w+ ?= ?(np|numpy|pd)\.",
        _ELSEWHERE,
    ),
    "MATLAB": (
        (".m",),
        r"function .*\(|clear( all)?;?$|for \w+ ?= ?\w+:|[\w\[\], ]+= ?\w+\(.*\);|\w+\(.*\) ?=.*;"
        r"|\w+ ?= ?\[.*[a-df-z].*;",
        "Run it, and save the matrices: save('model.mat', 'U', 'F', '-v7')",
    ),
    "ULM": ((".ulm",), r"def(mod|mat|vec|var) ", "Copy the matrix's values into a table"),
    "Julia": ((".jl",), r"using [A-Z]\w+$", _ELSEWHERE),
    "C++ or Stan": ((".cpp", ".c", ".stan"), r"#include ?[<\"]|(data|parameters) ?\{", _ELSEWHERE),
    "LaTeX": ((".tex",), r"\\(begin|end|documentclass)\b", _AS_CSV),
}
_PRINTED_BY_R = re.compile(r"(?m)^\s*\[1,\]")
_MATLAB_MATRIX = re.compile(r"(?m)^\s*(\w+) ?= ?\[[-+\d.,;eE\s]*;[-+\d.,;eE\s]*\]")
_SAMPLE = 20_000  # characters


def not_a_table(file: str, kind: str, advice: str) -> InputError:
    notice = Notice("foreign_file", "it is {kind}. {advice}", kind=kind, advice=advice)
    return InputError(notice.at(file))


def check_first_bytes(data: bytes, file: str) -> None:
    for start, (kind, advice) in _FIRST_BYTES.items():
        if data.startswith(start):
            raise not_a_table(file, kind, advice)
    if data.startswith(b"PAR1") and data.endswith(b"PAR1"):
        raise not_a_table(file, "a Parquet file", _AS_CSV)


def check_text(text: str, file: str) -> None:
    """Refuse text that is code or another program's input, whatever numbers it holds."""
    sample = text[:_SAMPLE].lstrip()
    for start, (kind, advice) in _FIRST_WORDS.items():
        if re.match(start, sample[:200], re.IGNORECASE):
            raise not_a_table(file, kind, advice)
    if _PRINTED_BY_R.search(sample) or _has_fixed_matlab_matrices(sample):
        return
    lines = [line.strip()[:200] for line in sample.splitlines()]
    ending = PurePath(file).suffix.lower()
    for language, (endings, pattern, advice) in _LANGUAGES.items():
        code = [line for line in lines if re.match(pattern, line)]
        builds_matrix = any("matrix(" in line or "structure(" in line for line in code)
        if len(code) > 1 or (code and (ending in endings or builds_matrix)):
            raise not_a_table(file, f"{language} code, which lifeluck never runs", advice)


def _has_fixed_matlab_matrices(sample: str) -> bool:
    """Return True for lines like A = [0 2; 0.4 0.8], if no other line changes those matrices."""
    names = _MATLAB_MATRIX.findall(sample)
    for name in names:
        if len(re.findall(rf"\b{name}(\([^=\n]*\))? ?=(?!=)", sample)) > 1:
            return False
    return bool(names)
