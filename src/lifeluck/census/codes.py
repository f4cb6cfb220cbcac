"""Cells that hold a code in place of a value: dead, not seen, or unknown."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.census.options import as_list
from lifeluck.census.table import Table, first
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import cell_text, same_name
from lifeluck.sources.table.column import likely_missing_codes

# What a cell can say in place of a value.
VALUE, EMPTY, DEAD, ALIVE, UNKNOWN, UNSEEN = range(6)
WORDS = {
    **dict.fromkeys(("dead", "died", "death"), DEAD),
    **dict.fromkeys(("alive", "survived"), ALIVE),
    **dict.fromkeys(("unknown", "unk", "not recorded", "no data", "n.d"), UNKNOWN),
    **dict.fromkeys(("inconnu", "unbekannt", "desconocido", "desconhecido", "onbekend"), UNKNOWN),
}
YES = ("true", "t", "yes", "y")
NO = ("false", "f", "no", "n")
BLANK = "NA"  # as a code, this stands for every empty cell of the state
NO_CODES = "none"  # as a code for missing, this says that every number is real


def label_of(value: Any) -> str:
    """Return a cell or an option as a label. The number 2.0 is the label 2."""
    return re.sub(r"^(-?\d+)[.,]0{1,2}$", r"\1", cell_text(value))


def folded(value: Any) -> str:
    """Return a label as it is compared: without letter case, doubled spaces or leading zeros."""
    return re.sub(r"^0+(?=\d)", "", same_name(" ".join(label_of(value).split())))


def code_of(text: str) -> str:
    """Return a cell as a code: "" if it is missing, and a whole number as plain digits."""
    if numbers.is_missing(text):
        return ""
    if numbers.is_number(text) and "," not in text and _plain_number(text) % 1 == 0:
        return f"{_plain_number(text):.0f}"
    return text


class Codes:
    """Reads cells in the light of the options `dead`, `unseen` and `missing`."""

    def __init__(self, table: Table) -> None:
        self.table = table
        options = table.options
        missing = [cell_text(code) for code in as_list(options.missing)]
        self.all_real = NO_CODES in map(str.casefold, missing)
        self._missing = [code for code in missing if code.casefold() != NO_CODES]
        self._of_state = {folded(code): DEAD for code in as_list(options.dead)}
        self._of_state |= {folded(code): UNSEEN for code in as_list(options.unseen)}

    def given(self, heading: str, is_state: bool) -> dict[str, int]:
        """Return the user's codes for a column. "eggs=99" is a code for one column alone.

        A number marks the dead or the unseen only in the column that gives the state.
        """
        codes = dict(self._of_state)
        if not is_state:
            codes = {code: says for code, says in codes.items() if _is_word(code)}
        for entry in self._missing:
            column, _, code = entry.rpartition("=")
            if not column or folded(column) == folded(heading):
                codes[folded(code)] = UNKNOWN
        return codes

    def meaning_of_empty(self) -> int:
        """Return what an empty state says, which is nothing unless the user gives NA a meaning."""
        return self.given("", is_state=True).get(folded(BLANK), EMPTY)

    def warn_of_unmatched(self) -> None:
        """Warn of each code that the user gives, but that no cell holds."""
        options = self.table.options
        given = {"dead": options.dead, "unseen": options.unseen, "missing": self._missing}
        for name, codes in given.items():
            for code in as_list(codes):
                if not self._occurs(folded(str(code).rpartition("=")[2])):
                    template = "{option} matches no cell of the records."
                    self.table.caution("unmatched_code", template, option=Option(name, code))

    def _occurs(self, code: str) -> bool:
        if code == folded(BLANK):
            return True
        for column in sorted(self.table.cells.values(), key=lambda column: len(column.values)):
            if numbers.is_number(code) and (column.numbers_or_nan == _plain_number(code)).any():
                return True
            if not column.is_stored_as_numbers and code in map(folded, column.texts):
                return True
        histories = self.table.column("history")
        texts = self.table.cells[histories].texts if histories else []
        return any(code in text.casefold() for text in texts)

    def numbers(self, heading: str | None, is_state: bool = False) -> tuple[Array, Array]:
        """Return a column's numbers, and what each cell says. Where it gives none, it is NaN."""
        if heading is None:
            return np.full(len(self.table), np.nan), np.full(len(self.table), EMPTY)
        column = self.table.cells[heading]
        codes = self.given(heading, is_state)
        values = column.numbers_or_nan.copy()
        self.table.require(~np.isinf(values), heading, "is not finite")
        says = np.where(np.isnan(values), EMPTY, VALUE)
        if not column.is_stored_as_numbers:
            words = np.zeros(len(column.texts), int)
            for code in np.unique(column.codes[np.isnan(values)]):
                words[code] = self._word(heading, code, WORDS | codes)
            says = words[column.codes]
        for code, meaning in codes.items():
            if numbers.is_number(code):
                says[values == _plain_number(code)] = meaning
        values[says != VALUE] = np.nan
        return values, says

    def _word(self, heading: str, code: int, words: dict[str, int]) -> int:
        """Return what a cell that is no number says."""
        column = self.table.cells[heading]
        text = column.texts[code]
        if folded(text) in words:
            return words[folded(text)]
        try:
            if not numbers.is_missing(text) or text.casefold() == "none":
                numbers.parse(text, column.decimal_marks)  # which says why it is none
        except InputError as error:
            self.table.refuse(
                "not_a_number",
                "{heading}: {why}. If it stands for an unknown value, give {missing}; if for a "
                "death, {dead}",
                at=first(column.codes == code),
                heading=heading,
                why=error.notice,
                missing=Option("missing", text),
                dead=Option("dead", text),
            )
        return EMPTY

    def refuse_likely_codes(self, heading: str | None, values: Array) -> None:
        """Stop at a number such as -99 or 999, which is more likely a code than a value."""
        suspects = [] if self.all_real else _suspects(values)
        if heading is None or not suspects:
            return
        code = f"{suspects[0]:g}"
        others = values[np.isfinite(values) & ~np.isin(values, suspects)]
        self.table.refuse(
            "likely_code",
            "{heading} {code} looks like a code, as the other values lie from {low:g} to {high:g}. "
            "If it stands for an unknown value, give {missing}; if it is real, {real}",
            at=first(values == suspects[0]),
            heading=heading,
            code=code,
            low=others.min(),
            high=others.max(),
            missing=Option("missing", f"{heading}={code}"),
            real=Option("missing", NO_CODES),
        )

    def truths(self, heading: str | None, yes: int = VALUE) -> Array:
        """Return 1 for yes, 0 for no and NaN for an unknown cell.

        `yes` is ALIVE or DEAD in a column that may also hold words for the living and the dead.
        """
        if heading is None:
            return np.full(len(self.table), np.nan)
        values = self.table.converted(heading, self._truth(heading, yes))
        is_truth = np.isin(values, (0, 1)) | np.isnan(values)
        if ((values > 0) & (values < 1)).any() and not (values > 1).any():
            self.table.refuse(
                "models_not_records",
                "{heading} {value} is a rate, where records of individuals have 0 or 1. For a life "
                "table, use {reader}",
                at=first(~is_truth),
                heading=heading,
                value=self.table.text(heading, first(~is_truth)),
                reader=Wording(python="ll.read", command="lifeluck analyse"),
            )
        self.table.require(is_truth, heading, "is neither 0 nor 1")
        return values

    def _truth(self, heading: str, yes: int) -> Callable[[str], float]:
        column = self.table.cells[heading]
        words = WORDS | self.given(heading, is_state=False)
        # Where the user has named this column's words for death, any other word is for the living.
        others_live = any(self._of_state.get(folded(text)) == DEAD for text in column.texts)

        def truth(text: str) -> float:
            word = folded(text)
            says = words.get(word, EMPTY if numbers.is_missing(text) else VALUE)
            if says in (EMPTY, UNKNOWN, UNSEEN):
                return np.nan
            if says != VALUE and yes != VALUE:
                return float(says == yes)
            if word in YES or word in NO:
                return float(word in YES)
            if numbers.is_number(text):
                return numbers.parse(text, column.decimal_marks)
            if others_live and yes != VALUE:
                return float(yes == ALIVE)
            raise InputError(
                Notice(
                    "not_yes_or_no",
                    '"{text}" is neither yes nor no. Name each word for death, as by {dead}, and '
                    "the others are taken as alive; {missing} marks an unknown value",
                    text=text,
                    dead=Option("dead"),
                    missing=Option("missing"),
                )
            )

        return truth


def _is_word(code: str) -> bool:
    return not (numbers.is_number(code) or numbers.is_missing(code))


def _plain_number(text: str) -> float:
    return numbers.parse(text, {"."})


def _suspects(values: Array) -> list[float]:
    return likely_missing_codes(values) or _lone_negative(values) or _lone_giant(values)


def _lone_giant(values: Array) -> list[float]:
    """Find a code such as 88: whole, repeated, and ten times the next of several values."""
    distinct, counts = np.unique(values[values > 0], return_counts=True)
    if len(distinct) < 4 or not 3 <= counts[-1] < counts.sum() / 4 or distinct[-1] % 1:
        return []
    return [distinct[-1]] if distinct[-1] > 10 * distinct[-2] else []


def _lone_negative(values: Array) -> list[float]:
    """Find a code such as -1: the one negative value, whole and repeated, among many others."""
    negative = values[values < 0]
    if len(negative) < 3 or (negative != negative[0]).any() or negative[0] % 1:
        return []
    return [negative[0]] if len(np.unique(values[values > 0])) >= 20 else []
