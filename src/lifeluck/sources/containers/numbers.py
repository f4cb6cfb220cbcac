"""Numbers as people write them: with decimal points or commas, and marks between thousands."""

import math
import re
import unicodedata
from collections.abc import Set

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice

_BLANKS = {"", ".", "...", "--", *"-–—−…"}
_MISSING = {"na", "n/a", "#n/a", "nan", "null", "none", "?", *_BLANKS}
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{other} '][0-9]{{3}})+)(?:[{mark}][0-9]*)?"
        rf"|[{mark}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}
# Shortcuts for most cells: in any table, and in one without decimal commas.
_USUAL = re.compile(r"[0-9]+|(?:0\.[0-9]+|[0-9]\.[0-9]+(?=e))(?:e-[0-9]+)?")
_POINTED = re.compile(r"[0-9]+(?:\.[0-9]+)?(?:e-[0-9]+)?")


def _plain(text: str) -> str:
    if text.isascii():
        return text
    if any(unicodedata.category(letter) == "No" for letter in text):  # 10² is not 102
        return text
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u2019", "'")


def _readings(text: str) -> list[str]:
    """Return the decimal marks under which the text is a number."""
    return [mark for mark, form in _FORMS.items() if form.fullmatch(text)]


def is_number(text: str) -> bool:
    return bool(_USUAL.fullmatch(text) or (_readings(_plain(text)) and not text.endswith(",")))


def is_missing(text: str) -> bool:
    return text.casefold() in _MISSING


def is_blank(text: str) -> bool:
    """Return True for an empty cell, a dash or a dot, which printed tables often have for 0."""
    return text in _BLANKS


def is_spreadsheet_error(text: str) -> bool:
    """Return True for a cell such as #DIV/0!, #NAME? or #N/A."""
    return re.fullmatch(r"#N/A|#[A-Z][A-Z0/_]*[!?]", text) is not None


def is_ambiguous(text: str) -> bool:
    """Return True for a text like 1.234, whose point may be decimal or between thousands."""
    return ("." in text or "," in text) and len(_readings(text)) == 2


def decimal_mark(text: str) -> str:
    """Return the decimal mark that the text proves, if any."""
    if _USUAL.fullmatch(text):
        return "." if "." in text else ""
    readings = _readings(_plain(text))
    return readings[0] if len(readings) == 1 and text[-1].isdigit() else ""


def parse(text: str, marks: Set[str]) -> float:
    """Return a finite number. `marks` are the decimal marks that the rest of its table proves."""
    if (_USUAL if "," in marks else _POINTED).fullmatch(text) and len(text) < 300:
        return float(text)
    plain = _plain(text)
    readings = _readings(plain)
    if not readings:
        raise InputError(_why_not(text))
    mark = readings[0]
    if len(readings) == 2 and ("," in plain or ("." in plain and "," in marks)):
        mark = "," if "," in plain else "."
        if marks & {".", ","} != {mark} and not (mark == "." and "." in marks):
            raise InputError(
                f'"{text}" is ambiguous: is "{mark}" a decimal mark, or between thousands? '
                f"Write {plain.replace(mark, '')} or {plain}0"
            )
    number = float(re.sub(rf"[^-+0-9eE{mark}]", "", plain).replace(",", "."))
    if not math.isfinite(number):
        raise InputError(f'"{text}" is too large')
    return number


def _why_not(text: str) -> Notice | str:
    if is_missing(text):
        found = f'"{text}"' if text else "an empty cell"
        code = "blank_cell" if is_blank(text) else "missing_value"
        return Notice(code, "a value is missing ({found})", found=found)
    if text.endswith("%"):
        return f'"{text}" is a percentage. Write proportions, such as 0.25 for 25%'
    if is_spreadsheet_error(text):
        return f'"{text[:40]}" is a spreadsheet\'s error, where a number should be'
    return Notice("text_for_number", '"{text}" is text where a number should be', text=text[:40])
