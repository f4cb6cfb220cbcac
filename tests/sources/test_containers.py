"""Every form, in every container: written at random and read back, whole and damaged."""

import csv
import gzip
import io
import os
import signal
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf import opendocument, table, text
from pytest import approx
from support import r_files as r

import lifeluck as ll
from lifeluck.sources.containers import isolation
from lifeluck.sources.tables import read_tables


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def as_csv(sheets):
    lines = io.StringIO()
    for name, rows in sheets.items():
        csv.writer(lines).writerows([[name], *rows] if len(sheets) > 1 else rows)
    return lines.getvalue().encode()


def as_xlsx(sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    return saved(book.save)


def as_xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        page = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                page.write(i, j, value)
    return saved(book.save)


def as_ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(page := table.Table(name=name))
        for row in rows:
            page.addElement(line := table.TableRow())
            for value in row:
                kind = {"valuetype": "float", "value": value}
                cell = table.TableCell(**{"valuetype": "string"} if type(value) is str else kind)
                cell.addElement(text.P(text=str(value)))
                line.addElement(cell)
    return saved(book.save)


def is_matrix(rows):
    return rows[0][0] == ""


def as_r(sheets):
    objects = {
        name: r.matrix([row[1:] for row in rows[1:]], rows[0][1:])
        if is_matrix(rows)
        else r.data_frame(rows[0], rows[1:])
        for name, rows in sheets.items()
    }
    return r.workspace(**objects)


def as_frames(sheets):
    frames = {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in sheets.items()}
    return {name: x.set_index("") if "" in x else x for name, x in frames.items()}


def as_matlab(sheets):
    def variable(frame):
        if frame.index.name is None:
            return {name: column.to_numpy() for name, column in frame.items()}
        return frame.sort_index().sort_index(axis=1).to_numpy()  # MATLAB has no stage names

    variables = {name: variable(frame) for name, frame in as_frames(sheets).items()}
    return saved(lambda file: scipy.io.savemat(file, variables))


CONTAINERS = {
    "csv": as_csv,
    "csv.gz": lambda sheets: gzip.compress(as_csv(sheets)),
    "xlsx": as_xlsx,
    "xls": as_xls,
    "ods": as_ods,
    "RData": as_r,
    "mat": as_matlab,
    "DataFrame": as_frames,
}


def grid(matrix, order):
    names = [f"s{k}" for k in order]
    rows = matrix[np.ix_(order, order)].tolist()
    return [["", *names], *([name, *row] for name, row in zip(names, rows, strict=True))]


def matrices(labels):
    def form(models, rng):
        """The first of a model's matrices sets the order of the stages; the next is shuffled."""
        return {
            f"{label}_{year}": grid({"U": U, "F": F, "A": U + F}[label], order(len(U)))
            for year, (U, F) in models.items()
            for label, order in zip(labels, (np.arange, rng.permutation), strict=False)
        }

    return form


def long(models, _):
    rows = [
        [year, label, f"s{j}", f"s{i}", value]
        for year, pair in models.items()
        for label, matrix in zip("UF", pair, strict=True)
        for j, column in enumerate(matrix.T.tolist())
        for i, value in enumerate(column)
    ]
    return {"entries": [["year", "matrix", "from", "to", "value"], *rows]}


def bracketed(models, _):
    def string(matrix):
        return f"[{'; '.join(' '.join(map(str, row)) for row in matrix.tolist())}]"

    rows = [[year, string(U), string(F)] for year, (U, F) in models.items()]
    return {"models": [["id", "matU", "matF"], *rows]}


def life_table(models, _):
    rows = [
        [year, age, float(U[:, age].sum()), float(F[0, age])]
        for year, (U, F) in models.items()
        for age in range(len(U))
    ]
    return {"lives": [["cohort", "age", "px", "fertility"], *rows]}


FORMS = {
    "U and F": matrices("UF"),
    "A and F": matrices("AF"),
    "A and U": matrices("AU"),
    "A": matrices("A"),
    "long": long,
    "bracketed": bracketed,
    "life table": life_table,
}


def written(folder, form, container, seed):
    """Two random life cycles, each of a kind that the form can hold."""
    rng, models = np.random.default_rng(seed), {}
    for year in (2001, 2002):
        n = int(rng.integers(2, 6))
        U, F = rng.uniform(0.01, 1 / n, (n, n)), rng.uniform(0.1, 3, (n, n))
        if form in ("A", "life table"):
            U[0], F[1:] = 0, 0
        models[year] = np.diag(U.diagonal(-1), -1) if form == "life table" else U, F
    source = CONTAINERS[container](FORMS[form](models, rng))
    if isinstance(source, bytes):
        (folder / f"models.{container}").write_bytes(source)
        source = folder / f"models.{container}"
    return models, source, {"split": "first_row"} if form == "A" else {}


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=2)
@given(seed=st.integers(0, 2**32))
def test_random_models_come_back(tmp_path_factory, form, container, seed):
    models, source, options = written(tmp_path_factory.getbasetemp(), form, container, seed)
    found = ll.read(source, **options)
    assert [model.id[-4:] for model in found] == ["2001", "2002"] and not found.rejected
    for model, (U, F) in zip(found, models.values(), strict=True):
        assert approx(U, abs=1e-14) == model.U and approx(F, abs=1e-14) == model.F


def damaged(content, rng):
    content = bytearray(content)
    for position in rng.integers(len(content), size=rng.integers(1, 4)):
        content[position] ^= 1 << int(rng.integers(8))
    return bytes(content[: rng.integers(len(content))] if rng.random() < 0.2 else content)


def damaged_inside(content, rng):
    """A zip's checksums would catch nearly every flip, before the reader that is being tested."""

    def write(file):
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
            target = max(old.infolist(), key=lambda member: member.file_size * rng.random())
            for member in old.infolist():
                data = old.read(member)
                new.writestr(member.filename, damaged(data, rng) if member is target else data)

    return saved(write)


@pytest.mark.parametrize("container", [*list(CONTAINERS)[:-1], "saved"])
def test_damaged_copies_are_read_or_refused(tmp_path, container):
    rng = np.random.default_rng(int(os.environ.get("FUZZ_SEED", 0)))
    rounds = int(os.environ.get("FUZZ_ROUNDS", 2))
    for form in FORMS:
        _, path, options = written(tmp_path, form, container.replace("saved", "csv"), 1)
        if container == "saved":
            ll.save(ll.read(path, **options), path)
        content = path.read_bytes()
        for k in range(rounds):
            inside = k % 2 and content.startswith(b"PK")
            path.write_bytes((damaged_inside if inside else damaged)(content, rng))
            try:
                models = ll.read(path, **options)
            except ll.InputError as error:
                assert path.name in str(error)
            else:
                assert all(np.isfinite(model.U + model.F).all() for model in models)


def spin(_):
    while True:
        pass


@pytest.mark.parametrize("reader", [lambda _: os.kill(os.getpid(), signal.SIGSEGV), spin])
def test_a_reader_that_crashes_or_loops_is_an_input_error(monkeypatch, reader):
    monkeypatch.setattr(isolation, "SECONDS", 0.05)
    with pytest.raises(ll.InputError, match=r"x\.mat: it is damaged"):
        isolation.isolated(reader, b"", "x.mat: {}")


def test_hidden_sheets_are_skipped_with_a_warning(tmp_path):
    book = openpyxl.Workbook()
    for page, survival in ((book.active, 0.9), (book.create_sheet("new"), 0.5)):
        for row in (["age", "px", "mx"], [0, survival, 0], [1, 0, 2]):
            page.append(row)
    book.active, book["Sheet"].sheet_state = 1, "hidden"
    book.save(tmp_path / "book.xlsx")
    with pytest.warns(UserWarning, match="hidden sheets are skipped: Sheet"):
        (model,) = ll.read(tmp_path / "book.xlsx")
    assert model.U[1, 0] == 0.5


def test_matlab_cells_structs_and_sparse_matrices(tmp_path):
    U, F = np.array([[0, 0], [0.4, 0.7]]), np.array([[0, 1.5], [0, 0]])
    cells = np.empty((2, 2), object)
    cells[0, :], cells[1, :] = [U, U / 2], [scipy.sparse.csc_array(F)] * 2
    variables = {"herb": {"U": cells[0], "F": cells[1], "species": "Poa", "interval": 2}}
    scipy.io.savemat(tmp_path / "herb.mat", variables, do_compression=True)
    first, second = ll.read(tmp_path / "herb.mat")
    assert (first.F.tolist(), second.U.tolist()) == (F.tolist(), (U / 2).tolist())
    assert (second.interval, second.metadata["species"]) == (2, "Poa")


def test_plain_tables_keep_ids_and_convert_numbers(tmp_path):
    (tmp_path / "t.csv").write_bytes("Données\n\nID;size;fate\n007;1,5;é\n8;NA;\n".encode("cp1252"))
    (frame,) = read_tables(tmp_path / "t.csv", columns=["id"]).values()
    assert frame.astype(object).fillna(-1).to_dict("index") == {
        4: {"ID": "007", "size": 1.5, "fate": "é"},
        5: {"ID": "8", "size": -1, "fate": -1},
    }
