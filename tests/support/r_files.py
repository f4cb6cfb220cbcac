"""Write R's serialisation, so that the reader can be tested without R or the databases."""

import struct

import numpy as np


def ints(*values):
    return struct.pack(f">{len(values)}i", *values)


NULL = ints(254)


def chars(text):
    return ints(9, -1) if text is None else ints(9 | 8 << 12, len(text.encode())) + text.encode()


def pairs(**items):
    cells = (ints(2 | 1 << 10, 1) + chars(name) + value for name, value in items.items())
    return b"".join(cells) + NULL


def _vector(kind, length, body, attributes):
    flags = kind | bool(attributes) << 9
    return ints(flags, length) + body + (pairs(**attributes) if attributes else b"")


def strings(values, **attributes):
    return _vector(16, len(values), b"".join(map(chars, values)), attributes)


def integers(values, **attributes):
    return _vector(13, len(values), ints(*values), attributes)


def reals(values, **attributes):
    return _vector(14, len(values), np.array(values, ">f8").tobytes(), attributes)


def matrix(rows, stages=None):
    names = {"dimnames": r_list(strings(stages), strings(stages))} if stages else {}
    return reals(np.array(rows).T.ravel(), dim=integers(np.shape(rows)), **names)


def r_list(*items, **named):
    names = {"names": strings(list(named))} if named else {}
    return _vector(19, len(items or named), b"".join(items or named.values()), names)


def s4(**slots):
    return ints(25 | 1 << 9) + pairs(**slots)


def sequence(first, count):
    """1:n, as version 3 stores it."""
    cells = (ints(1) + chars("compact_intseq"), ints(1) + chars("base"), integers([13]))
    about = b"".join(ints(2) + cell for cell in cells) + NULL
    return ints(238) + about + reals([count, first, 1]) + NULL


def rds(value):
    return b"X\n" + ints(3, 0x40200, 0x30500, 5) + b"UTF-8" + value


def workspace(**objects):
    return b"RDX2\nX\n" + ints(2, 0x30400, 0x20300) + pairs(**objects)


def database(U, F, as_s4=False):
    """Three records: a whole one, one without matF, and one with a missing fecundity."""
    missing = np.where(np.array(F) > 0, np.nan, 0)
    parts = [{"matU": U, "matF": F}, {"matU": U}, {"matU": U, "matF": missing}]
    make = s4 if as_s4 else r_list
    mat = r_list(*(make(**{name: matrix(m) for name, m in part.items()}) for part in parts))
    columns = {
        "MatrixID": sequence(101, 3),
        "SpeciesAccepted": integers([1, 2, 1], levels=strings(["Poa_annua", "Erigeron é"])),
        "Kingdom": strings(["Plantae"] * 3),
        "ProjectionInterval": strings(["0.5", "1", None]),
    }
    return (
        s4(data=r_list(**columns, mat=mat))
        if as_s4
        else r_list(metadata=r_list(**columns), mat=mat)
    )


def data_frame(header, rows):
    columns = {
        name: strings(column) if isinstance(column[0], str) else reals(column)
        for name, column in zip(header, zip(*rows, strict=True), strict=True)
    }
    attributes = {"names": strings(header), "row.names": integers([-(2**31), -len(rows)])}
    return _vector(19, len(columns), b"".join(columns.values()), attributes)
