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
from lifeluck.base.notices import collect
from lifeluck.sources.containers import isolation


def saved(write):
    buffer = io.BytesIO()
    write(buffer)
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
        page = table.Table(name=name)
        book.spreadsheet.addElement(page)
        for row in rows:
            line = table.TableRow()
            page.addElement(line)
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


def written(folder, form, container, seed, write=None):
    """Two random life cycles, each of a kind that the form can hold."""
    rng, models = np.random.default_rng(seed), {}
    for year in (2001, 2002):
        n = int(rng.integers(2, 6))
        U, F = rng.uniform(0.01, 1 / n, (n, n)), rng.uniform(0.1, 3, (n, n))
        if form in ("A", "life table"):
            U[0], F[1:] = 0, 0
        models[year] = np.diag(U.diagonal(-1), -1) if form == "life table" else U, F
    source = (write or CONTAINERS[container])(FORMS[form](models, rng))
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


@pytest.mark.filterwarnings("ignore::lifeluck.InputWarning")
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


@pytest.mark.parametrize("container", ["xlsx", "xls", "ods"])
def test_a_spreadsheets_error_is_never_an_empty_cell(tmp_path, container):
    """A blank before the first breeding age would count as 0."""
    rows = [["age", "lx", "mx"], [0, 1, ""], [1, 0.5, "#DIV/0!"], [2, 0.2, 3]]
    content = CONTAINERS[container]({"lives": rows})
    if container == "xls":
        book = xlwt.Workbook()
        page = book.add_sheet("lives", cell_overwrite_ok=True)
        for i, j in np.ndindex(4, 3):
            page.write(i, j, rows[i][j])
        page.row(2).set_cell_error(2, "#DIV/0!")
        content = saved(book.save)
    if container == "ods":  # as LibreOffice stores an error
        cell = b'office:value-type="string"><text:p>#DIV/0!'
        error = b'office:string-value="" calcext:value-type="error" ' + cell
        old, copy = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
        assert cell in old.read("content.xml")
        with zipfile.ZipFile(copy, "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(cell, error))
        content = copy.getvalue()
    (tmp_path / "book").write_bytes(content)
    with pytest.raises(ll.InputError, match='row 3, column 3: "#DIV/0!" is a spreadsheet'):
        ll.read(tmp_path / "book")


def test_merged_cells_stand_in_each_of_their_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["id", "age", "px", "mx"], ["a", 0, 0.5, 0], [None, 1, 0, 2], ["b", 0, 0.25, 0]]:
        book.active.append(row)
    book.active.append([None, 1, 0, 3])
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("A4:A5")
    book.save(tmp_path / "book.xlsx")
    assert {x.id: x.U[1, 0] for x in ll.read(tmp_path / "book.xlsx")} == {"a": 0.5, "b": 0.25}


def with_extra_column(rows, rng):
    heading = str(rng.choice(["weight", "Reife", "observer", "extra"]))
    values = rng.uniform(0, rng.choice([1, 50]), len(rows)).round(2).tolist()
    return [[*row, value] for row, value in zip(rows, [heading, *values], strict=False)]


def with_extra_row(rows, rng):
    return [
        *rows,
        [str(rng.choice(["Total", "lambda", "R0", "counted"])), float(rng.uniform(0, 9))],
    ]


def with_block_below(rows, rng):
    size = int(rng.integers(1, 4))
    return [*rows, [""], ["Checks"], *rng.uniform(0, rng.choice([1, 50]), (size, size)).tolist()]


def with_block_beside(rows, rng):
    return [[*row, "", *rng.uniform(0, 50, 2).tolist()] if k else row for k, row in enumerate(rows)]


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=40)
@given(
    seed=st.integers(0, 2**32),
    add=st.sampled_from([with_extra_column, with_extra_row, with_block_below, with_block_beside]),
)
def test_what_is_added_to_a_valid_file_is_reported(tmp_path_factory, form, seed, add):
    """The file is refused; or the addition is named, and no model has other values."""

    def as_csv_with_addition(sheets):
        rng = np.random.default_rng(seed)
        name = str(rng.choice(list(sheets)))
        return as_csv(sheets | {name: add(sheets[name], rng)})

    folder = tmp_path_factory.getbasetemp()
    models, path, options = written(folder, form, "csv", seed, as_csv_with_addition)
    with collect() as notices:
        try:
            found = ll.read(path, **options)
        except ll.InputError:
            return
    for model in found:
        is_original = any(
            model.U.shape == U.shape and np.allclose(model.U, U) and np.allclose(model.F, F)
            for U, F in models.values()
        )
        assert is_original, (model.id, path.read_text())
    is_total = "Total" in path.read_text()
    assert notices or found.rejected or (is_total and len(found) == 2), path.read_text()
