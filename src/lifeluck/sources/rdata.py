"""Read R's XDR serialisation (.RData, .rda, .rds) as data. Code is passed over, never run.

The `rdata` package reads the same format far more slowly: see docs/benchmarks.md.
"""

import struct
from collections import defaultdict, deque
from contextlib import suppress
from typing import Any

import numpy as np

from lifeluck.base.arrays import R_MISSING
from lifeluck.base.errors import InputError

MAX_DEPTH = 200
MAX_ITEMS = 10_000_000  # list elements, strings and members of compact sequences, in all

SYMBOL, PAIRLIST, CHARS, LOGICAL, INTEGER, REAL, COMPLEX = 1, 2, 9, 10, 13, 14, 15
STRINGS, LIST, POINTER, RAW, S4, ALTREP, NULL, REFERENCE = 16, 19, 22, 24, 25, 238, 254, 255
_HAS_ATTRIBUTES, _HAS_TAG, _LATIN1 = 1 << 9, 1 << 10, 1 << 14
_CODES = {LOGICAL: ">i4", INTEGER: ">i4", REAL: ">f8", COMPLEX: ">c16", RAW: "u1"}
_DTYPES = {kind: np.dtype(code) for kind, code in _CODES.items()}
CLOSURE, ENVIRONMENT, PROMISE, CALL, BYTE_CODE, EXPRESSION, WEAK_REFERENCE = 3, 4, 5, 6, 21, 20, 23
_CELLS = {PAIRLIST, CLOSURE, PROMISE, CALL, 17}  # all stored like a pairlist
_SINGLETONS = {NULL, 241, 242, 250, 251, 252, 253}  # such as the global environment
_PRIMITIVES, _PACKAGES = {7, 8}, {247, 248, 249}
_SHARED_CELL, _SHARED_CELL_AGAIN, _CELLS_WITH_ATTRIBUTES = 244, 243, {239, 240}  # in byte code
HEADERS = (b"RDX2\nX\n", b"RDX3\nX\n", b"X\n\0\0")
_WINDOWS_LETTERS = {k: bytes([k]).decode("cp1252", "ignore") or chr(k) for k in range(128, 160)}
_NONE: dict[str, Any] = {}
_read_int = struct.Struct(">i").unpack_from
_read_length = struct.Struct(">I").unpack_from
_read_two_ints = struct.Struct(">ii").unpack_from


class RObject:
    """An R vector, list or S4 object: its values, and its attributes or slots."""

    __slots__ = ("attributes", "values")

    def __init__(self, values: Any, attributes: dict[str, Any]) -> None:
        self.values = values
        self.attributes = attributes

    def fields(self) -> dict[str, Any]:
        """Return the named elements of a list, or the slots of an S4 object."""
        names = self.attributes.get("names")
        if isinstance(self.values, list) and isinstance(names, RObject):
            return dict(zip(names.values, self.values, strict=False))
        return self.attributes if self.values is None else {}

    @property
    def is_list(self) -> bool:
        values = self.values
        return isinstance(values, list) and not all(x is None or type(x) is str for x in values)


def fields(value: Any) -> dict[str, Any]:
    return value.fields() if isinstance(value, RObject) else {}


def load(data: bytes, file: str) -> tuple[Any, bool]:
    """Return an .rds file's object, or a workspace as a named list; and True for a workspace."""
    if not data.startswith(HEADERS):
        raise InputError(
            f"{file}: not a binary R data file. Write it with save() or saveRDS() and their "
            "default options"
        )
    try:
        return _Stream(data).contents()
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except RecursionError:
        raise InputError(f"{file}: too deep: objects are nested too many levels") from None
    except (struct.error, ValueError, TypeError, LookupError, AttributeError, OverflowError):
        raise InputError(f"{file}: the R data are truncated or damaged") from None


class _Stream:
    """A cursor over one serialised stream."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        self.position = 0
        self.references: list[Any] = []
        self.items_left = MAX_ITEMS
        self.last_members: dict[int, dict[int, tuple[bytes, Any, int]]] = defaultdict(dict)
        self.recent_attributes: dict[int, deque] = defaultdict(lambda: deque(maxlen=8))

    def contents(self) -> tuple[Any, bool]:
        is_workspace = self.data.startswith(b"RDX")
        self.position = 7 if is_workspace else 2
        version = self.integer()
        if version not in (2, 3):
            raise InputError(f"R serialisation version {version} is not supported, only 2 and 3")
        self.position += 8  # the writer's and the oldest reader's R versions
        if version == 3:
            encoding_length = self.length(1)
            self.position += encoding_length
        top = self.item(0)
        if not is_workspace:
            return top, False
        objects = {name: value for name, value in top or () if not name.startswith(".")}
        return RObject(list(objects.values()), {"names": RObject(list(objects), {})}), True

    def integer(self) -> int:
        self.position += 4
        return _read_int(self.data, self.position - 4)[0]

    def length(self, bytes_each: int) -> int:
        """Return a vector's length, after checking it against the bytes that remain."""
        length = self.integer()
        if not 0 <= length * bytes_each <= len(self.data) - self.position:
            raise InputError("the R data are truncated or damaged")
        return length

    def spend(self, count: int) -> int:
        self.items_left -= abs(count)
        if self.items_left < 0:
            raise InputError(f"too large: it holds over {MAX_ITEMS:,} items")
        return count

    def strings(self, count: int) -> list[str | None]:
        """Return `count` strings. A database's come in runs, whose length is found by doubling."""
        data, position = self.data, self.position
        strings: list[str | None] = []
        known: dict[bytes, str | None] = {}
        left = self.spend(count)
        while left > 0:
            flags, length = _read_two_ints(data, position)
            size = 8 + length if length > 0 else 8
            encoded, run = data[position : position + size], 1
            if encoded not in known:
                if flags & 0xFF != CHARS or len(encoded) < size:
                    raise InputError("the R data are truncated or damaged")
                known[encoded] = None if length < 0 else _decoded(encoded[8:], flags)
            while 2 * run <= left and data.startswith(encoded * run, position + run * size):
                run *= 2
            strings += [known[encoded]] * run
            position, left = position + run * size, left - run
        self.position = position
        return strings

    def members(self, count: int, depth: int) -> list[Any]:
        """Return a list's elements. One that repeats the previous list's is not parsed again."""
        data, last, members = self.data, self.last_members[depth], []
        for slot in range(self.spend(count)):
            start = self.position
            if slot in last and data.startswith(last[slot][0], start):
                encoded, member, cost = last[slot]
                self.position += len(encoded)
                self.spend(cost)
            else:
                known, left = len(self.references), self.items_left
                member = self.item(depth)
                if count < 16 and self.position - start < 2**16 and len(self.references) == known:
                    last[slot] = data[start : self.position], member, left - self.items_left
            members.append(member)
        return members

    def item(self, depth: int) -> Any:
        flags = _read_int(self.data, self.position)[0]
        kind = flags & 0xFF
        if kind in _DTYPES and depth <= MAX_DEPTH:  # most items, so first
            length = _read_length(self.data, self.position + 4)[0]
            values = np.frombuffer(self.data, _DTYPES[kind], length, self.position + 8)
            self.position += 8 + values.nbytes
            has_attributes = flags & _HAS_ATTRIBUTES
            return RObject(values, self.attributes(length, depth + 1) if has_attributes else _NONE)
        self.position += 4
        if kind == REFERENCE:
            return self.references[(flags >> 8 or self.integer()) - 1]
        if kind in _SINGLETONS:
            return None
        if depth > MAX_DEPTH:
            raise InputError(f"too deep: objects are nested over {MAX_DEPTH} levels")
        if kind in _CELLS:
            cells = self.pairlist(flags, depth + 1)
            return cells if kind == PAIRLIST else None
        if kind == ENVIRONMENT or kind in _PACKAGES:
            return self.skip_environment(kind, depth + 1)
        if kind == SYMBOL:
            self.references.append(self.strings(1)[0])
            return self.references[-1]
        if kind == ALTREP:
            return self.altrep(depth + 1)
        values = self.values(kind, depth + 1)
        if not flags & _HAS_ATTRIBUTES:
            return RObject(values, _NONE)
        return RObject(values, self.attributes(-1 if values is None else len(values), depth + 1))

    def attributes(self, length: int, depth: int) -> dict[str, Any]:
        """Return an object's attributes. Most repeat those of a recent object of its length."""
        recent = self.recent_attributes[length]
        for encoded, attributes in recent:
            if self.data.startswith(encoded, self.position):
                self.position += len(encoded)
                return attributes
        start, n_references = self.position, len(self.references)
        attributes = dict(self.item(depth) or ())
        if len(self.references) == n_references and self.position - start < 2**16:
            recent.appendleft((self.data[start : self.position], attributes))
        return attributes

    def values(self, kind: int, depth: int) -> Any:
        if kind == STRINGS:
            return self.strings(self.length(8))
        if kind in (LIST, EXPRESSION):
            return self.members(self.length(4), depth)
        if kind == POINTER:  # every data.table has one; it holds no data
            self.references.append(None)
            self.item(depth)
            self.item(depth)
        elif kind == WEAK_REFERENCE:
            self.references.append(None)
        elif kind in _PRIMITIVES:
            name_length = self.length(1)
            self.position += name_length
        elif kind == BYTE_CODE:
            self.integer()
            self.skip_byte_code(depth)
        elif kind != S4:
            raise InputError(f"the R data are damaged: no R object is of type {kind}")
        return None

    def skip_environment(self, kind: int, depth: int) -> None:
        self.references.append(None)
        self.integer()
        if kind == ENVIRONMENT:  # its parent, variables, hash table and attributes
            for _ in range(4):
                self.item(depth)
        else:
            self.strings(self.length(8))

    def skip_byte_code(self, depth: int) -> None:
        self.item(depth)
        for _ in range(self.spend(self.length(4))):
            kind = self.integer()
            if kind == BYTE_CODE:
                self.skip_byte_code(depth + 1)
            else:
                self.skip_constant(kind, depth + 1)

    def skip_constant(self, kind: int, depth: int) -> None:
        while kind in (PAIRLIST, CALL, _SHARED_CELL, *_CELLS_WITH_ATTRIBUTES):
            if kind == _SHARED_CELL:
                self.integer()
                kind = self.integer()
            if kind in _CELLS_WITH_ATTRIBUTES:
                self.item(depth)
            self.item(depth)
            self.skip_constant(self.integer(), depth + 1)
            kind = self.integer()
        if kind == _SHARED_CELL_AGAIN:
            self.integer()
        else:
            self.item(depth)

    def pairlist(self, flags: int, depth: int) -> list[tuple[Any, Any]]:
        """Return (tag, value) cells. They are walked in a loop, so length is not depth."""
        cells = []
        while flags & 0xFF in _CELLS:
            self.spend(1)
            if flags & _HAS_ATTRIBUTES:
                self.item(depth)
            tag = self.item(depth) if flags & _HAS_TAG else None
            cells.append((tag, self.item(depth)))
            flags = self.integer()
        if flags & 0xFF != NULL:
            self.position -= 4
            cells.append((None, self.item(depth)))
        return cells

    def altrep(self, depth: int) -> RObject | None:
        """Expand one of R's compact representations."""
        name = str(self.item(depth)[0][1])
        state = self.item(depth)
        attributes = dict(self.item(depth) or ())
        if name in ("compact_intseq", "compact_realseq"):
            count, first, step = map(float, state.values)
            with np.errstate(all="ignore"):
                return RObject(first + step * np.arange(self.spend(int(count))), attributes)
        if name.startswith("wrap_"):
            return RObject(state[0][1].values, attributes)
        if name == "deferred_string":
            numbers = state[0][1].values
            self.spend(len(numbers))
            return RObject(number_texts(numbers), attributes)
        return None


def _decoded(raw: bytes, flags: int) -> str:
    """Return a string. What R marks as Latin-1, or Windows leaves unmarked, is code page 1252."""
    if not flags & _LATIN1:
        with suppress(UnicodeDecodeError):
            return raw.decode("utf-8")
    return raw.decode("latin-1").translate(_WINDOWS_LETTERS)


def number_texts(numbers: np.ndarray) -> list[str | None]:
    """Return numbers as R would print them, with None for NA."""
    values = numbers.tolist()
    texts = {x: f"{x:.15g}" for x in set(values) if x == x and x != R_MISSING}
    return list(map(texts.get, values))
